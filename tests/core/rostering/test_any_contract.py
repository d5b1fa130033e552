"""Random teams by hours are built, and checked minute by minute by rules written again here."""

from dataclasses import replace
from itertools import groupby
from random import Random

import pytest

from core.model.break_table import BREAK_PRESETS
from core.model.contract_text import parse_pattern
from core.model.contracts import Range, Terms
from core.model.hours import Span, WeeklyHours
from core.model.premiums import Premiums
from core.model.roster import Pause, Roster
from core.model.solving import SolverSettings
from core.model.team import Person
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from core.rostering.impossible import impossible_terms
from tests.by_hours import SIX_DAYS, desk
from tests.plans import forecast

DAY, WEEK = 1440, 10080
LATE = WeeklyHours((Span(7 * 60 + 15, 25 * 60 + 45),) * 6 + (None,))
TWICE_A_DAY = WeeklyHours.of([(Span(480, 780), Span(960, 1200))] * 7)
AVAILABLE = (WeeklyHours(), WeeklyHours(), WeeklyHours((Span(420, 1140),) * 7), TWICE_A_DAY)


def random_person(pick, number):
    low = pick.choice([720, 1200, 1350, 1800, 2250, 2280, 2310, 2400, 2208])
    terms = Terms(
        Range(low, low + pick.choice([0, 0, 0, 240])),
        pick.choice([None, Range(3, 5), Range(5, 5)]),
        pick.choice([None, Range(180, 600), Range(240, 510)]),
        pick.choice([None, 0, 60, 180, DAY]),
        pick.choice([None, True, False]),
        split_shifts=pick.random() < 0.15,
        overtime_minutes=pick.choice([None, None, 120]),
    )
    if pick.random() < 0.1:
        terms = Terms(pattern=parse_pattern("Mon-Thu 9-15:15"))
    return Person(
        f"Sample {number}",
        wage=pick.choice([None, 12]),
        availability=pick.choice(AVAILABLE),
        leave=frozenset(pick.sample(range(5), pick.choice([0, 0, 0, 1, 2]))),
        preferred_days_off=frozenset(pick.choice([(), (2,)])),
        last_shift_end=pick.choice([None, -60]),
        terms=terms if pick.random() < 0.9 else Terms(),
    )


def random_plan(seed):
    pick = Random(seed)
    plan = desk(
        [random_person(pick, number) for number in range(8)],
        opening_hours=(hours := pick.choice([SIX_DAYS, LATE, WeeklyHours()])),
        break_table=pick.choice([*BREAK_PRESETS.values()]),
        premiums=pick.choice([Premiums(), Premiums(20, night_percent=40, saturday_percent=25)]),
        confidence_percent=pick.choice([None, None, 80]),
        max_hires=pick.choice([0, 0, 2]),
        min_rest_hours=pick.choice([11, 13]),
        max_days_in_row=pick.choice([5, 6]),
    )
    return replace(
        plan,
        forecast=forecast(pick.randint(5, 25), hours, pick.choice([15, 30, 60])),
        team=tuple(each for each in plan.team if not impossible_terms(plan, each.name)),
        settings=SolverSettings(scenarios=10, gap_percent=100, seed=seed),
    )


def minutes_of(day, start, length):
    return {(day * DAY + start + minute) % WEEK for minute in range(length)}


def minutes_within(hours):
    spans = [minutes_of(day, s.start, s.minutes) for day in range(7) for s in hours.spans(day)]
    return set().union(*spans)


def check_firm_rules(plan, person, line):
    rules, present = plan.rules, set()
    for shift in line.shifts:
        present |= minutes_of(shift.day, shift.start, shift.minutes)
        for gap in (pause for pause in shift.pauses if pause.kind is Pause.SPLIT):
            assert person.terms.split_shifts
            present -= minutes_of(shift.day, shift.start + gap.offset, gap.minutes)
    assert present <= minutes_within(rules.opening_hours) & minutes_within(person.availability)
    assert not {minute // DAY for minute in present} & person.leave
    for shift in line.shifts:
        rest = minutes_of(shift.day, shift.start + shift.minutes, int(60 * rules.min_rest_hours))
        assert not rest & present
        if len(shift.parts) == 1:
            due = [
                row.rule.minutes for row in rules.break_table if shift.minutes > row.over_minutes
            ]
            assert sorted(pause.minutes for pause in shift.pauses) == sorted(due)
    fortnight = [line.on(day % 7) is not None for day in range(14)]
    runs = [len(list(run)) for works, run in groupby(fortnight) if works]
    assert max(runs, default=0) <= rules.max_days_in_row


def check_contract(plan, person, line):
    terms, away = person.terms, len(person.leave)
    paid = [s.minutes - sum(b.minutes for b in s.pauses if not b.paid) for s in line.shifts]
    share = max(1 - away / plan.owed(person.name).terms.days.high, 0)
    low, high = (round(share * end) for end in terms.weekly_minutes)
    assert low <= sum(paid) <= high + (terms.overtime_minutes or 0)
    assert not terms.days or terms.days.low - away <= len(paid) <= terms.days.high - away
    assert not terms.shift_minutes or all(map(terms.shift_minutes.holds, paid))
    starts = [shift.start for shift in line.shifts] or [0]
    assert terms.start_spread is None or max(starts) - min(starts) <= terms.start_spread
    marks = "".join("w" if line.on(day) else "-" for day in range(7)) * 2
    assert not terms.days_off_together or "--" in marks


def check_roster(plan):
    """A contract may give only for someone whom the build names."""
    named = " ".join(note for note in plan.report.notes if " for Sample" in note)
    excused = {each.name for each in plan.team if each.name in named}
    for person in plan.team:
        line = plan.roster.line(person.name)
        check_firm_rules(plan, person, line)
        if person.terms.weekly_minutes and person.name not in excused:
            check_contract(plan, person, line)
    assert {each.name for each in broken_rules(plan)} <= excused
    return excused


@pytest.mark.parametrize("seed", range(1, 5))
def test_no_build_breaks_a_rule_and_no_rebuild_moves_what_is_locked(seed):
    built = build_roster(random_plan(seed))
    assert len(check_roster(built)) <= 3
    pick, lines = Random(seed), []
    for line in built.roster.lines:
        shifts = tuple(replace(shift, locked=pick.random() < 0.2) for shift in line.shifts)
        lines.append(replace(line, shifts=shifts, locked_off=frozenset({pick.randrange(7)})))
    busier = replace(built.forecast, calls=tuple(1.3 * calls for calls in built.forecast.calls))
    rebuilt = build_roster(replace(built, forecast=busier, roster=Roster(tuple(lines))))
    check_roster(rebuilt)
    for line in lines[: len(built.team)]:
        again = rebuilt.roster.line(line.name)
        assert {shift for shift in line.shifts if shift.locked} <= set(again.shifts)
        assert again.locked_off == line.locked_off
