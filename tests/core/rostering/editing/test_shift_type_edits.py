from dataclasses import replace

import pytest

from core.model.errors import InputError
from core.model.shift_types import PRESETS, Tour, TourCap
from core.model.team import Person
from core.rostering.editing.shift_type_edits import with_shift_types
from tests.plans import FULL_TIME, PART_TIME, staffed_office


@pytest.fixture
def plan():
    plan = staffed_office(3)
    works = [("Full time",), ("Part time",), ("Full time", "Part time")]
    team = tuple(Person(p.name, shift_types=w) for p, w in zip(plan.team, works, strict=True))
    cap = TourCap(Tour("Full time", (0, 1, 2, 3, 4), 480), 2)
    return replace(plan, team=team, rules=replace(plan.rules, tour_caps=(cap,)))


def works(plan):
    return [person.shift_types for person in plan.team]


def test_a_new_name_reaches_the_team_the_caps_and_the_roster(plan):
    kinds = (replace(FULL_TIME, name="Day"), PART_TIME)
    plan = with_shift_types(plan, kinds, {"Full time": "Day"})
    assert works(plan) == [("Day",), ("Part time",), ("Day", "Part time")]
    assert plan.rules.tour_caps[0].tour.shift_type == "Day"
    assert {line.shift_type for line in plan.roster.lines} == {"Day"}


def test_people_follow_their_shift_type_when_two_names_are_swapped(plan):
    kinds = (replace(FULL_TIME, name="Part time"), replace(PART_TIME, name="Full time"))
    plan = with_shift_types(plan, kinds, {"Full time": "Part time", "Part time": "Full time"})
    assert works(plan)[:2] == [("Part time",), ("Full time",)]


def test_a_removed_type_takes_its_caps_and_leaves_the_shifts(plan):
    after = with_shift_types(plan, [PART_TIME])
    assert works(after) == [("Part time",)] * 3
    assert after.rules.tour_caps == ()
    assert list(after.roster.shifts()) == list(plan.roster.shifts())
    assert {line.shift_type for line in after.roster.lines} == {"Part time"}


def test_under_a_preset_a_part_timer_stays_a_part_timer(plan):
    assert works(with_shift_types(plan, PRESETS["E"])) == [("5x8",), ("5x4",), ("5x8", "5x4")]


def test_the_last_shift_type_cannot_be_removed(plan):
    with pytest.raises(InputError, match="at least one shift type"):
        with_shift_types(plan, [])
