"""Random plans are built, and checked minute by minute by rules written again here."""

from collections import Counter
from dataclasses import replace
from itertools import groupby

import numpy as np
from hypothesis import HealthCheck, Phase, assume, given, settings
from hypothesis import strategies as st

from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.rules import Rules
from core.model.shift_types import BreakRule, ShiftType
from core.model.solving import SolverSettings
from core.rostering.build import build_roster
from core.rostering.obstacles import NoRoster
from tests.plans import FULL_TIME, OFFICE_HOURS, PART_TIME, forecast
from tests.teams import mixed_team

DAY, WEEK = 1440, 10080
CROWDED = (BreakRule("Tea", 10, 60, 200), BreakRule("Meal", 45, 100, 215, paid=False))
KINDS = (
    FULL_TIME,
    PART_TIME,
    ShiftType("Long", 3, 720, breaks=CROWDED, max_people=4),
    ShiftType("Six", 6, 360, earliest_start=22 * 60, latest_start=14 * 60, step_minutes=120),
)
LATE_HOURS = WeeklyHours((Span(7 * 60 + 15, 26 * 60),) * 6 + (None,))


@st.composite
def plans(draw):
    hours = draw(st.sampled_from([WeeklyHours(), OFFICE_HOURS, LATE_HOURS]))
    kinds = draw(st.lists(st.sampled_from(KINDS), min_size=1, max_size=3, unique=True))
    rules = Rules(
        confidence_percent=draw(st.sampled_from([None, None, 80])),
        opening_hours=hours,
        shift_types=tuple(kinds),
        min_agents=draw(st.integers(0, 2)),
        max_per_tour=draw(st.sampled_from([None, None, 3])),
        max_hires=draw(st.sampled_from([0, 3, None])),
        min_rest_hours=draw(st.sampled_from([8, 11, 14])),
        max_days_in_row=draw(st.integers(4, 7)),
        max_weekly_hours=draw(st.sampled_from([37, 48])),
    )
    team = mixed_team(draw(st.sampled_from([0, 5, 18])), kinds, draw(st.integers(0, 999)))
    calls = forecast(draw(st.integers(5, 40)), hours, draw(st.sampled_from([30, 60])))
    return Plan(calls, rules, team, settings=SolverSettings(scenarios=10, gap_percent=30))


def minutes_of(day, start, length):
    return {(day * DAY + start + minute) % WEEK for minute in range(length)}


def minutes_within(hours):
    spans = [minutes_of(day, s.start, s.minutes) for day, s in enumerate(hours.days) if s]
    return set().union(*spans)


def check_line(plan, line):
    rules, person = plan.rules, plan.person(line.name)
    kind = rules.shift_type(line.shift_type)
    worked = [minutes_of(shift.day, shift.start, shift.minutes) for shift in line.shifts]
    every_minute = set().union(*worked)
    assert every_minute <= minutes_within(rules.opening_hours)

    for shift in line.shifts:
        rest = minutes_of(shift.day, shift.start + shift.minutes, int(60 * rules.min_rest_hours))
        assert not rest & every_minute
        assert shift.minutes == kind.minutes
        assert (shift.start - kind.earliest_start) % DAY <= (
            kind.latest_start - kind.earliest_start
        ) % DAY
        for rule, pause in zip(kind.breaks, shift.pauses, strict=True):
            assert (pause.name, pause.minutes, pause.paid) == (rule.name, rule.minutes, rule.paid)
            assert rule.earliest <= pause.offset <= rule.latest
    fortnight = [line.on(day % 7) is not None for day in range(14)]
    longest = max((len(list(run)) for works, run in groupby(fortnight) if works), default=0)
    assert min(longest, 7) <= rules.max_days_in_row
    unpaid = sum(rule.minutes for rule in kind.breaks if not rule.paid)
    assert len(worked) * (kind.minutes - unpaid) <= 60 * rules.max_weekly_hours

    due = max(kind.days - len(person.leave if person else ()), 0)
    excused = any("Fewer shifts" in note or "No shifts" in note for note in plan.report.notes)
    excused = excused or line.locked  # it is kept as an earlier build left it
    assert len(worked) == due or (len(worked) < due and person and excused)
    if person:
        assert kind.name in person.shift_types
        assert every_minute <= minutes_within(person.availability)
        assert not {minute // DAY for minute in every_minute} & person.leave
        if person.last_shift_end is not None and line.shifts:
            assert line.shifts[0].first_minute - person.last_shift_end >= 60 * rules.min_rest_hours


def check_roster(plan):
    rules, lines = plan.rules, plan.roster.lines
    for line in lines:
        check_line(plan, line)
    assert [line.name for line in lines[: len(plan.team)]] == [p.name for p in plan.team]
    if plan.team and rules.max_hires is not None:
        assert len(lines) <= len(plan.team) + rules.max_hires
    working = [line for line in lines if line.shifts]
    for kind, people in Counter(line.shift_type for line in working).items():
        assert people <= (rules.shift_type(kind).max_people or people)
    whole = [line for line in working if line.locked or not any(s.locked for s in line.shifts)]
    tours = Counter((k.shift_type, *((s.day, s.start) for s in k.shifts)) for k in whole)
    assert max(tours.values(), default=0) <= (rules.max_per_tour or len(lines))

    present = np.zeros(WEEK)
    for shift in plan.roster.shifts():
        present[list(minutes_of(shift.day, shift.start, shift.minutes))] += 1
    wanted = np.zeros(WEEK)
    wanted[list(minutes_within(rules.opening_hours))] = rules.min_agents
    lacking = (wanted - present).reshape(plan.grid.size, -1).sum(axis=1).max() > 0
    assert not lacking or (plan.team and any("Below the minimum" in n for n in plan.report.notes))


def built_or_discarded(plan):
    try:
        return build_roster(plan)
    except NoRoster:
        assume(False)


# Each example is a whole build, which is too slow to shrink.
SLOW = {"suppress_health_check": list(HealthCheck), "phases": [Phase.generate]}


@given(plans())
@settings(max_examples=8, **SLOW)
def test_no_built_roster_breaks_a_rule(plan):
    check_roster(built_or_discarded(plan))


@given(plans(), st.randoms(use_true_random=False))
@settings(max_examples=3, **SLOW)
def test_a_rebuild_keeps_what_is_locked_and_breaks_no_rule(plan, pick):
    lines = []
    for line in built_or_discarded(plan).roster.lines:
        shifts = tuple(replace(shift, locked=pick.random() < 0.2) for shift in line.shifts)
        lines.append(replace(line, shifts=shifts, locked=pick.random() < 0.2))
    later = replace(plan.forecast, calls=tuple(1.3 * calls for calls in plan.forecast.calls))
    rebuilt = built_or_discarded(replace(plan, forecast=later, roster=Roster(tuple(lines))))
    check_roster(rebuilt)
    for line in lines:
        locked = {shift for shift in line.shifts if shift.locked}
        assert not line.locked or rebuilt.roster.line(line.name) == line
        assert not locked or locked <= set(rebuilt.roster.line(line.name).shifts)
