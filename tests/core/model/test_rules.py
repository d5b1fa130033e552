import pytest

from core.model.errors import InputError
from core.model.rules import Rules
from core.model.shift_types import PRESETS, BreakRule, ShiftType, Tour, TourCap
from tests.plans import FULL_TIME


def test_the_presets_are_the_papers_sets_each_adding_one_type():
    sizes = [(5, 8), (4, 10), (4, 8), (5, 6), (5, 4)]
    for count, letter in enumerate("ABCDE", 1):
        assert [(kind.days, kind.minutes / 60) for kind in PRESETS[letter]] == sizes[:count]


def test_only_unpaid_breaks_come_off_the_paid_minutes():
    assert FULL_TIME.paid_minutes == 480


def test_breaks_are_kept_in_the_order_in_which_they_come():
    assert ShiftType("Any", 5, 510, breaks=FULL_TIME.breaks[::-1]).breaks == FULL_TIME.breaks


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ShiftType(" ", 5, 480), "needs a name"),
        (lambda: ShiftType("Days ", 5, 480), "stray space"),
        (lambda: ShiftType("a\tb", 5, 480), "line break"),
        (lambda: ShiftType("x" * 201, 5, 480), "at most 200"),
        (lambda: ShiftType("Early, late", 5, 480), "comma"),
        (lambda: ShiftType("Days", 8, 480), "days of Days is 8"),
        (lambda: ShiftType("Days", 5, 1500), "length of Days is 25 h"),
        (lambda: BreakRule("Tea", 15, 120, 60), "latest start of Tea"),
        (
            lambda: ShiftType("Days", 5, 240, breaks=(BreakRule("Tea", 15, 60, 226),)),
            "past the end",
        ),
        (
            lambda: ShiftType("Days", 5, 240, breaks=(BreakRule("Tea", 15, 60, 74),) * 2),
            "windows apart",
        ),
        (lambda: TourCap(Tour("Days", (), 0), 1), "working days"),
        (lambda: TourCap(Tour("Days", (1, 1), 0), 1), "each once"),
        (lambda: TourCap(Tour("Days", (0, 2), 510), -1), "cap on Days, Mon Wed, from 08:30"),
        (lambda: Rules(target_percent=100), "target is 100%; it must be from 1 to 99.9%"),
        (lambda: Rules(wage=float("inf")), "The wage"),
        (lambda: Rules(shrinkage_percent=91), "Shrinkage"),
        (lambda: Rules(shift_types=()), "number of shift types"),
        (
            lambda: Rules(shift_types=(ShiftType("a", 5, 60), ShiftType("A", 4, 60))),
            "Two shift types",
        ),
        (lambda: Rules(tour_caps=(TourCap(Tour("Days", (0,), 0), 1),)), "no such shift type"),
    ],
)
def test_what_could_not_be_worked_is_refused_with_the_reason(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_breaks_may_touch_each_other_and_the_end_of_the_shift():
    assert (
        ShiftType("Days", 5, 90, breaks=(BreakRule("Tea", 15, 60, 75, False),) * 2).paid_minutes
        == 60
    )


def test_the_rules_give_the_target_as_said_and_as_a_share():
    rules = Rules(target_percent=82.5, target_seconds=15, shrinkage_percent=30)
    assert (rules.target, rules.goal, rules.productive_share) == ("82.5/15", 0.825, 0.7)
