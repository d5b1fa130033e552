from dataclasses import replace

import pytest

from core.model.errors import InputError
from core.model.hours import Span
from core.model.team import Person
from core.rostering.checks import Rule, broken_rules
from core.rostering.editing import edits
from core.rostering.editing.swaps import swap_partners
from tests.plans import staffed_office

ONE, TWO, THREE = "Sample 001", "Sample 002", "Sample 003"
PLAN = staffed_office(3)


def line(plan, name):
    return plan.roster.line(name)


def names(plan):
    return [line.name for line in plan.roster.lines]


def test_a_moved_shift_takes_its_breaks_and_leaves_the_rest_alone():
    moved = edits.set_hours(PLAN, {(ONE, 2): Span(540, 1050)})
    assert line(moved, ONE).on(2) == replace(line(PLAN, ONE).on(2), start=540)
    assert edits.set_hours(moved, {(ONE, 2): Span(480, 990)}) == PLAN


def test_a_new_shift_gets_its_types_breaks_within_their_windows():
    plan = edits.set_hours(PLAN, {(ONE, 2): None})
    assert line(plan, ONE).on(2) is None
    tea, lunch = line(edits.set_hours(plan, {(ONE, 2): Span(540, 1050)}), ONE).on(2).pauses
    assert 90 <= tea.offset <= 150
    assert 210 <= lunch.offset <= 300


def test_someone_with_no_line_gets_one_with_their_first_shift():
    plan = replace(PLAN, team=(*PLAN.team, Person("Di", shift_types=("Part time",))))
    plan = edits.set_hours(plan, {("Di", 0): Span(540, 780)})
    assert (line(plan, "Di").shift_type, line(plan, "Di").paid_hours) == ("Part time", 4)


def test_leave_clears_the_shift_and_can_be_cancelled():
    away = edits.set_leave(PLAN, [(TWO, 3), (TWO, 4)])
    assert (away.person(TWO).leave, len(line(away, TWO).shifts)) == ({3, 4}, 3)
    assert edits.set_leave(away, [(TWO, 3)], on_leave=False).person(TWO).leave == {4}


def test_swapped_weeks_trade_shifts_and_leave_the_cover_as_it_was():
    swapped = edits.swap_weeks(edits.lock_lines(PLAN, [ONE]), ONE, TWO)
    assert line(swapped, ONE) == replace(line(PLAN, TWO), name=ONE, locked=True)
    assert (swapped.roster.on_duty(PLAN.grid) == PLAN.roster.on_duty(PLAN.grid)).all()


def test_a_shift_can_be_swapped_with_a_day_off():
    swapped = edits.swap_shifts(PLAN, [((ONE, 0), (ONE, 5))])
    assert [shift.day for shift in line(swapped, ONE).shifts] == [1, 2, 3, 4, 5]
    assert line(swapped, ONE).on(5).pauses == line(PLAN, ONE).on(0).pauses


def test_partners_with_whom_a_swap_breaks_no_rule_come_first():
    plan = edits.set_leave(PLAN, [(TWO, 0)])
    partners = swap_partners(plan, ONE, [0])
    assert [partner.line.name for partner in partners] == [THREE, TWO]
    for partner in partners:
        swapped = edits.swap_shifts(plan, [((ONE, 0), (partner.line.name, 0))])
        assert partner.broken == broken_rules(swapped)
    assert partners[1].broken[0].rule is Rule.LEAVE


def test_unlocking_one_shift_of_a_locked_line_keeps_its_other_shifts_locked():
    plan = edits.lock_shifts(edits.lock_lines(PLAN, [ONE]), [(ONE, 1)], locked=False)
    assert not line(plan, ONE).locked
    assert [shift.locked for shift in line(plan, ONE).shifts] == [True, False, True, True, True]
    assert edits.lock_lines(plan, [ONE], locked=False) == PLAN


def test_a_break_cannot_be_put_on_top_of_another():
    shift = line(PLAN, ONE).on(0)
    assert edits.with_break_at(shift, 0, 195).breaks[0].offset == 195
    with pytest.raises(InputError, match="on top of another break"):
        edits.with_break_at(shift, 0, 200)


def test_an_open_line_can_be_given_to_someone_who_has_no_shifts():
    plan = edits.rename_lines(PLAN, {TWO: ""})
    assert names(plan) == [ONE, "Open 1", THREE]
    assert edits.rename_lines(plan, {"Open 1": TWO.upper()}) == PLAN
    with pytest.raises(InputError, match="Sample 001 already has shifts"):
        edits.rename_lines(plan, {"Open 1": ONE})


def test_a_new_open_line_takes_the_first_free_number():
    plan = edits.remove_lines(edits.add_open_line(edits.add_open_line(PLAN)), ["Open 1"])
    assert names(edits.add_open_line(plan))[3:] == ["Open 2", "Open 1"]


def test_a_line_follows_its_persons_new_name():
    team = (replace(PLAN.team[0], name="Ann"), *PLAN.team[1:])
    assert line(edits.with_team(PLAN, team, {ONE: "Ann"}), "Ann").shifts == line(PLAN, ONE).shifts


def test_pasting_the_same_people_in_another_order_moves_nobodys_shifts():
    team = PLAN.team[::-1]
    assert edits.with_team(PLAN, team, {ONE: THREE, THREE: ONE}).roster == PLAN.roster


def test_the_line_of_someone_who_leaves_stays_as_an_open_one():
    plan = edits.with_team(edits.lock_lines(PLAN, [TWO]), [PLAN.team[0], PLAN.team[2]])
    assert plan.roster.lines[1] == replace(line(PLAN, TWO), name="Open 1")
