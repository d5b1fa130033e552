"""The week's circle, and hours on it."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.week import WeekGrid, format_clock, format_end
from tests.random_plans import grids, weekly_hours

WEEK = 7 * 1440


def minutes_of(hours):
    """Counted one by one."""
    spans = [(1440 * day, span) for day in range(7) for span in hours.spans(day)]
    return {(first + m) % WEEK for first, span in spans for m in range(span.start, span.end)}


def test_midnight_starts_at_00_00_and_ends_at_24_00():
    assert (format_clock(1440), format_end(1440), format_end(1500)) == ("00:00", "24:00", "01:00")
    assert str(Span(1320, 1800)) == "22:00-06:00"


def test_a_grid_has_only_the_intervals_that_can_be_planned():
    assert [WeekGrid(minutes).size for minutes in (15, 30, 60)] == [672, 336, 168]
    with pytest.raises(InputError, match="Use 15, 30 or 60"):
        WeekGrid(20)


def test_an_interval_is_labelled_by_its_start():
    assert [WeekGrid(15).label(n) for n in (0, 98, 671)] == ["Mon 00:00", "Tue 00:30", "Sun 23:45"]


@given(grids, st.lists(st.tuples(st.integers(0, WEEK + 1440), st.integers(1, 1440)), max_size=4))
def test_cover_agrees_with_counting_minutes_round_the_circle(grid, stretches):
    counted = np.zeros(grid.size)
    for first, length in stretches:
        for minute in range(first, first + length):
            counted[minute % WEEK // grid.interval_minutes] += 1
    assert np.allclose(grid.cover(stretches), counted / grid.interval_minutes)


def test_intervals_are_described_by_their_hours_and_days():
    chosen = np.zeros((7, 24), dtype=bool)
    chosen[:, 23] = chosen[:2, 7] = chosen[5, 9:13] = True
    words = "Mon, Tue 07:00-08:00; every day 23:00-24:00; "
    assert WeekGrid(60).describe(chosen.ravel()) == words + "Sat 09:00-13:00"
    assert WeekGrid(60).describe(chosen.ravel(), most=2) == words + "and 1 more"


@pytest.mark.parametrize(("start", "end"), [(-1, 60), (1440, 1500), (600, 600), (600, 2041)])
def test_hours_start_within_the_day_and_last_up_to_24_hours(start, end):
    with pytest.raises(InputError):
        Span(start, end)


def test_weekly_hours_are_24x7_unless_each_of_the_seven_days_is_given():
    assert WeeklyHours().always
    assert not WeeklyHours((ALL_DAY,) * 6 + (Span(0, 1439),)).always
    with pytest.raises(InputError, match="seven days"):
        WeeklyHours((ALL_DAY,) * 5)


def test_sunday_nights_hours_run_into_monday_and_count_for_part_of_an_interval():
    share = WeeklyHours((None,) * 6 + (Span(1380, 1530),)).share(WeekGrid(60))
    assert (share[-1], share[0], share[1], share.sum()) == (1, 1, 0.5, 2.5)


@given(weekly_hours, st.integers(0, WEEK - 1), st.integers(1, 1440))
def test_hours_contain_work_only_if_they_contain_each_minute_of_it(hours, first, length):
    worked = {minute % WEEK for minute in range(first, first + length)}
    assert hours.contain(first, length) == (worked <= minutes_of(hours))


def test_hours_that_cover_calls_bridge_a_short_lull_and_keep_a_night_with_its_evening():
    wanted = np.zeros((7, 24), dtype=bool)
    wanted[0, 8:12] = wanted[0, 14:18] = wanted[4, 20:] = wanted[5, :2] = True
    days = WeeklyHours.covering(WeekGrid(60), wanted.ravel()).days
    assert days == (Span(480, 1080), None, None, None, Span(1200, 1560), None, None)


@given(weekly_hours, grids)
def test_hours_that_cover_intervals_leave_none_of_them_out(hours, grid):
    wanted = hours.share(grid) > 0
    assert (WeeklyHours.covering(grid, wanted).share(grid)[wanted] == 1).all()
