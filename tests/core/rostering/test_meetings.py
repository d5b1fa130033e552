from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from core.analysis.scoring import Scorer
from core.model.break_table import ORDINARY_BREAKS
from core.model.hours import Span
from core.model.roster import Pause, Roster
from core.model.time_off import Absence, Activity
from core.rostering.build import build_roster
from core.rostering.checks import Rule, broken_rules
from core.rostering.meetings import MeetingPlacer, is_at_work, possible_starts, sessions_in
from core.rostering.time_off import with_time_off
from core.solver.table import read_off
from tests.by_hours import desk
from tests.plans import staffed_office

WEEKDAYS = frozenset(range(5))


def names(plan, count):
    return tuple(person.name for person in plan.team[:count])


def cost_of(plan, curves, starts, minutes):
    """With every break left out, as breaks make way for meetings."""
    on_duty = plan.roster.on_shift(plan.grid) - plan.grid.cover((at, minutes) for at in starts)
    return read_off(curves, on_duty).sum()


def convex_curves(seed):
    return np.random.default_rng(seed).uniform(1, 9, (336, 1)) * (16 - np.arange(16.0)) ** 2


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("at_once", [None, 1, 2])
def test_sessions_are_those_of_trying_every_time_for_every_person(seed, at_once):
    plan, curves = staffed_office(), convex_curves(seed)
    who = names(plan, 3)
    activity = Activity("Training", 60, frozenset({1, 2}), Span(480, 690), who, at_once=at_once)
    plan = replace(plan, activities=(activity,))
    starts = possible_starts(activity)
    free = [starts[is_at_work(plan.roster.line(name), starts, 60)].tolist() for name in who]
    sessions = -(-3 // (at_once or 3))
    allowed = [
        times
        for times in product(*free)
        if len(set(times)) == sessions
        and max(map(times.count, times)) <= (at_once or 3)
        and all(abs(a - b) >= 60 for a, b in combinations(set(times), 2))
    ]
    placed = MeetingPlacer(plan, curves).best()[activity]
    assert tuple(placed[name] for name in who) in allowed
    best = min(cost_of(plan, curves, times, 60) for times in allowed)
    assert cost_of(plan, curves, placed.values(), 60) == pytest.approx(best)


def test_a_build_puts_a_meeting_where_scoring_every_time_would():
    plan = desk()
    meeting = Activity("Briefing", 60, frozenset({1, 2}), Span(600, 1020), names(plan, 4))
    built = build_roster(replace(plan, activities=(meeting,)))
    [(start, *_)] = {(*set(sessions_in(built)[meeting].values()),)}
    scorer, costs = Scorer(), {}
    for at in possible_starts(meeting).tolist():
        if all(is_at_work(built.roster.line(name), np.array(at), 60) for name in meeting.people):
            moved = with_time_off(built, {meeting: dict.fromkeys(meeting.people, at)})
            costs[at] = scorer.score(moved).expected_cost
    assert costs[start] == pytest.approx(min(costs.values()), rel=2e-4)
    assert broken_rules(built) == ()


def test_everyone_is_rostered_in_for_a_fixed_meeting_and_for_one_to_ones():
    plan = desk(break_table=ORDINARY_BREAKS)
    team = Activity("Team meeting", 60, frozenset({3}), Span(1020, 1080), teams=("Team 1",))
    singly = Activity("One-to-one", 30, WEEKDAYS, Span(540, 1020), at_once=1)
    built = build_roster(replace(plan, activities=(team, singly)))
    assert broken_rules(built) == ()
    times = sessions_in(built)[singly]
    assert len(set(times.values())) == len(built.team)
    meetings = [b for s in built.roster.shifts() for b in s.pauses if b.name == "Team meeting"]
    assert sum(b.minutes for b in meetings) == 60 * len(sessions_in(built)[team]) > 0


def test_hours_away_leave_the_phones_move_a_break_and_never_say_why():
    plan = staffed_office()
    dentist = Absence("Dentist", frozenset({3}), hours=Span(660, 780))
    away = with_time_off(
        replace(plan, team=(replace(plan.team[0], absences=(dentist,)), *plan.team[1:]))
    )
    shift = away.roster.lines[0].on(3)
    assert [(b.name, b.offset, b.minutes) for b in shift.pauses if b.kind is Pause.ABSENCE] == [
        ("Away", 180, 120)
    ]
    assert {b.name for b in shift.pauses} == {"Break", "Lunch", "Away"}
    assert (plan.roster.on_duty(plan.grid) - away.roster.on_duty(plan.grid)).sum() == pytest.approx(
        4
    )
    assert with_time_off(away) is away
    back = with_time_off(replace(away, team=plan.team))
    assert all(b.kind is Pause.BREAK for s in back.roster.shifts() for b in s.pauses)


def test_someone_who_is_off_for_their_meeting_breaks_a_rule():
    plan = staffed_office()
    meeting = Activity("Briefing", 30, frozenset({5}), Span(600, 630), names(plan, 1))
    [broken] = broken_rules(with_time_off(replace(plan, activities=(meeting,))))
    assert (broken.rule, broken.day) == (Rule.MEETING, 5)
    assert not broken_rules(replace(plan, roster=Roster(), team=()))


def test_a_meeting_at_exactly_someone_s_lunch_moves_the_lunch():
    plan = staffed_office()
    meeting = Activity("Briefing", 30, frozenset({0}), Span(690, 720), names(plan, 1))
    shift = with_time_off(replace(plan, activities=(meeting,))).roster.lines[0].on(0)
    offsets = {pause.name: pause.offset for pause in shift.pauses}
    assert offsets["Briefing"] == 210 < offsets["Lunch"]
