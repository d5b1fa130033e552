from dataclasses import replace

import pytest

from core.model.errors import InputError
from core.model.hours import Span
from core.model.solving import SolverSettings
from core.rostering.build import build_roster
from core.rostering.changes import changes_between
from core.rostering.checks import broken_rules
from core.rostering.editing import edits, locks, publishing
from core.rostering.editing.bookings import add_meeting, set_away
from tests.plans import staffed_office
from tests.rostered_team import rostered_team

ONE, TWO, THREE, PART_TIMER = (f"Sample 00{n}" for n in range(1, 5))
PLAN = rostered_team(4)


def by_hand(plan, hours):
    return locks.held(plan, edits.set_hours(plan, hours))


def held_days(plan, name):
    return [day for day in range(7) if locks.is_held(plan.roster.line(name), day)]


@pytest.mark.parametrize("desk", [rostered_team, staffed_office], ids=["contracts", "shift types"])
def test_a_typed_shift_a_swap_and_a_day_off_survive_a_build(desk, few_fresh_weeks):
    plan = replace(desk(6), settings=SolverSettings(scenarios=30, gap_percent=10))
    edited = by_hand(plan, {(ONE, 0): Span(490, 1000), (PART_TIMER, 2): None})
    edited = locks.held(edited, edits.swap_shifts(edited, [((TWO, 3), (THREE, 3))]))
    made = changes_between(plan.roster, edited.roster)
    assert len(made) == 4
    rebuilt = changes_between(edited.roster, build_roster(edited).roster)
    assert {(c.name, c.day) for c in made}.isdisjoint((c.name, c.day) for c in rebuilt)


@pytest.fixture
def few_fresh_weeks(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 100)


def test_only_the_days_that_changed_are_held_and_one_command_releases_them():
    hours = {(ONE, 0): Span(540, 1050), (ONE, 1): None, (ONE, 2): Span(480, 990)}
    plan = by_hand(PLAN, hours)
    assert (held_days(plan, ONE), held_days(plan, TWO)) == ([0, 1], [])
    assert locks.release_all(plan) == edits.set_hours(PLAN, hours)


def test_a_day_away_needs_no_hold():
    assert held_days(locks.held(PLAN, set_away(PLAN, [(ONE, 1)], "Sick")), ONE) == []


def test_releasing_one_day_of_a_locked_week_keeps_its_other_days_off_too():
    plan = locks.hold_days(edits.lock_lines(PLAN, [PART_TIMER]), [(PART_TIMER, 1)], holding=False)
    assert held_days(plan, PART_TIMER) == [0, 2, 3, 4, 5, 6]


def test_agreed_overtime_follows_the_hours_and_lapses_with_them():
    longer = edits.set_hours(PLAN, {(ONE, 0): Span(480, 1050)})
    plan = edits.with_lines(longer, [locks.agreed(PLAN, longer.roster.line(ONE))])
    assert (plan.roster.line(ONE).agreed_overtime, broken_rules(plan)) == (60, ())
    ends = (1080, 990)
    after = [by_hand(plan, {(ONE, 0): Span(480, end)}).roster.line(ONE) for end in ends]
    assert [line.agreed_overtime for line in after] == [90, None]


def test_swapped_weeks_leave_each_their_own_contract():
    plan = edits.swap_weeks(PLAN, ONE, PART_TIMER)
    assert {fault.name for fault in broken_rules(plan)} == {ONE, PART_TIMER}


def test_a_refused_change_takes_back_only_what_made_up_its_hours():
    hours = {(ONE, 0): Span(480, 1050), (ONE, 1): Span(480, 930), (ONE, 2): Span(540, 1050)}
    plan = edits.set_hours(PLAN, hours)
    longer, _, later = changes_between(PLAN.roster, plan.roster)
    refused = locks.refuse(plan, PLAN.roster, longer)
    assert changes_between(PLAN.roster, refused.roster) == [later]
    assert (held_days(refused, ONE), broken_rules(refused)) == ([0, 1], ())
    assert len(changes_between(PLAN.roster, locks.refuse(plan, PLAN.roster, later).roster)) == 2


def test_a_sick_day_cannot_be_refused():
    sick = set_away(PLAN, [(ONE, 1)], "Sick")
    with pytest.raises(InputError, match="Remove the absence first"):
        locks.refuse(sick, PLAN.roster, changes_between(PLAN.roster, sick.roster)[0])


def test_a_version_is_published_only_when_somebody_has_something_new_to_hear():
    first = publishing.publish(PLAN)
    assert publishing.publish(edits.lock_lines(first, [ONE])).published == (PLAN.roster,)
    edited = add_meeting(by_hand(first, {(TWO, 0): None}), "Huddle", [THREE], 0, Span(900, 930))
    second = publishing.publish(edited)
    assert [publishing.is_published(plan) for plan in (first, edited, second)] == [1, 0, 1]
    assert publishing.people_to_tell(edited) == publishing.people_to_tell(second) == [TWO, THREE]
    assert second.published[0] == PLAN.roster
