import pytest

from core.model.errors import InputError
from core.model.hours import Span
from core.model.roster import Break, Line, Roster, Shift
from core.model.week import WeekGrid

TEA, LUNCH = Break("Tea", 130, 15), Break("Lunch", 240, 30, paid=False)


def test_the_order_in_which_shifts_and_breaks_are_given_does_not_matter():
    monday, friday = Shift(0, 480, 510, (TEA, LUNCH)), Shift(4, 480, 240)
    assert Shift(0, 480, 510, (LUNCH, TEA)) == monday
    assert Line("A", "Days", (friday, monday)) == Line("A", "Days", (monday, friday))


def test_a_line_is_paid_for_all_but_its_unpaid_breaks():
    line = Line("A", "Days", (Shift(0, 480, 510, (TEA, LUNCH)), Shift(4, 480, 255)))
    assert (line.paid_hours, line.on(4).minutes, line.on(1)) == (12.25, 255, None)


def test_a_sunday_night_and_its_break_fall_on_monday_morning():
    roster, grid = Roster((Line("A", "Nights", (Shift(6, 1320, 270, (TEA,)),)),)), WeekGrid(60)
    night = [-2, -1, 0, 1, 2, 3]
    assert roster.on_shift(grid)[night].tolist() == [1, 1, 1, 1, 0.5, 0]
    assert roster.on_duty(grid)[night].tolist() == [1, 1, 0.75, 1, 0.5, 0]


def test_a_line_whose_days_differ_counts_once_for_each_set_of_hours():
    early = Shift(0, 480, 480), Shift(1, 480, 480)
    roster = Roster((Line("A", "Days", (*early, Shift(2, 600, 480))), Line("B", "Days", early)))
    assert roster.tour_counts() == {(Span(480, 960), (0, 1)): 2, (Span(600, 1080), (2,)): 1}


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Shift(7, 0, 60), "day"),
        (lambda: Shift(0, 1440, 60), "start"),
        (lambda: Shift(0, 0, 14), "length"),
        (
            lambda: Shift(2, 480, 269, (LUNCH,)),
            "Lunch on Wednesday lies outside the shift 08:00-12:29",
        ),
        (lambda: Shift(0, 480, 480, (TEA, Break("Talk", 144, 5))), "on top of another"),
        (lambda: Shift(0, 480, 480, (Break("Early", -1, 5),)), "outside the shift"),
        (lambda: Line("A", "Days", (Shift(0, 0, 60), Shift(0, 600, 60))), "A has two shifts"),
        (lambda: Roster((Line("Zoë", "Days"), Line("ZOË", "Days"))), 'called "ZOË"'),
    ],
)
def test_what_could_not_be_worked_is_refused_with_the_reason(make, message):
    with pytest.raises(InputError, match=message):
        make()
