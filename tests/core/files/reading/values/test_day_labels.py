"""Which day a figure is for: nights past midnight, runs of days, and dates written briefly."""

from datetime import date, timedelta

import numpy as np
import pytest

from core.files.reading.choices import Question
from core.model.week import DAYS
from tests.call_files import MONDAY, by_day, laid_out, week

WEEK = week()
HOURS = ["08:00", "09:00", "10:00", "11:00"]


def hourly(reading):
    return np.reshape(reading.calls.calls, (7, 24))


def at_eight(reading):
    return hourly(reading)[:, 8].tolist()


def rows_for(**calls):
    rows = [[day.replace("_", "-"), hour, n] for day, n in calls.items() for hour in HOURS]
    return [["Day", "Time", "Calls"], *rows]


@pytest.mark.parametrize(
    "spelt",
    ["{}:00".format, lambda hour: timedelta(hours=hour), lambda hour: 100 * hour, int],
    ids=["text", "duration", "hhmm", "hour"],
)
def test_times_past_24_are_on_the_next_day(from_book, spelt):
    rows = [[day, spelt(hour), hour] for day in ("Sat", "Sun") for hour in range(20, 27)]
    reading = from_book([["Day", "Time", "Calls"], *rows])
    calls = hourly(reading)
    assert calls[5, 20:].tolist() == [20, 21, 22, 23]
    assert calls[6, :4].tolist() == calls[0, :4].tolist() == [24, 25, 26, 0]
    assert reading.total_calls == 2 * sum(range(20, 27))


def test_a_night_under_one_label_goes_on_into_the_next_day(from_text):
    night = {"22:00": 1, "23:00": 2, "00:00": 3, "01:00": 4}
    rows = [[day, hour, calls] for day in ("Fri", "Sat") for hour, calls in night.items()]
    calls = hourly(from_text([["Day", "Time", "Calls"], *rows]))
    assert calls[4:, 1].tolist() == [0, 4, 4]


def test_small_hours_that_come_first_stay_on_their_day(from_text):
    rows = [[day, hour, 5] for day in ("Fri", "Sat") for hour in ("00:00", "01:00", "23:00")]
    assert hourly(from_text([["Day", "Time", "Calls"], *rows]))[4:, 1].tolist() == [5, 5, 0]


def test_a_row_for_several_days_is_for_each_of_them(from_text):
    assert at_eight(from_text(rows_for(Mon_Fri=9, Sat=4))) == [9, 9, 9, 9, 9, 4, 0]
    assert at_eight(from_text(rows_for(Weekday=9, Weekend=4))) == [9, 9, 9, 9, 9, 4, 4]


def test_a_day_with_rows_of_its_own_keeps_them(from_text):
    reading = from_text(rows_for(Mon_Fri=9, Wed=4))
    assert at_eight(reading) == [9, 9, 4, 9, 9, 0, 0]
    assert any("rows of their own" in warning for warning in reading.warnings)


def test_beside_a_date_weekend_is_only_a_kind_of_day(from_text):
    rows = [
        [i.start.date(), "Weekend" if i.day > 4 else "Weekday", i.start.time(), i.calls]
        for i in WEEK
    ]
    reading = from_text([["Date", "Kind", "Time", "Calls"], *rows])
    assert reading.calls.calls == pytest.approx(laid_out(WEEK))


@pytest.mark.parametrize("packed", ["{:%m%d%Y}", "{:%d%m%Y}"])
def test_a_date_may_be_packed_with_its_year_last(from_text, packed):
    rows = [[packed.format(i.start), i.start.time(), i.calls] for i in WEEK]
    forecast = from_text([["Date", "Period", "Calls"], *rows]).calls
    assert (forecast.monday, forecast.calls) == (MONDAY, pytest.approx(laid_out(WEEK)))


@pytest.mark.parametrize("name", ["{:%d-%m}", "{:%d.%m}", "{:%d%m%Y}"])
def test_a_sheet_may_be_dated_without_a_slash(from_book, name):
    sheets = {
        name.format(day[0].start): [["Time", "Calls"], *([i.start.time(), i.calls] for i in day)]
        for day in by_day()
    }
    forecast = from_book(sheets, year=2026).calls
    assert (forecast.monday, forecast.calls) == (MONDAY, pytest.approx(laid_out(WEEK)))


def test_a_lone_sheet_named_in_figures_is_not_taken_for_a_date(from_book):
    with pytest.raises(Question, match="names no day"):
        from_book({"8-12": [["Time", "Calls"], *([hour, 5] for hour in HOURS)]})


@pytest.mark.parametrize("is_dated", [True, False])
def test_week_numbers_beside_the_days_of_a_grid_are_no_queues(from_text, is_dated):
    rows = [
        [19 + day // 7, MONDAY + timedelta(day) if is_dated else DAYS[day % 7], *[10 + day] * 4]
        for day in range(21)
    ]
    history = from_text([["Week", "Day", *HOURS], *rows]).calls
    assert history.calls[:, 8].tolist() == list(range(10, 31))


def test_a_note_beside_a_day_is_no_queue(from_text):
    rows = [[date(2026, 5, 4 + day), "Mailing" * (day == 1), 5, 6, 7, 8] for day in range(7)]
    assert len(from_text([["Date", "Notes", *HOURS], *rows]).queues) <= 1


def test_an_hour_written_once_is_carried_down_its_minutes(from_book):
    rows = [
        [None if i.start.minute else i.start.hour, i.start.minute, i.calls]
        for i in by_day(minutes=15)[0]
    ]
    forecast = from_book({"Monday": [["Hour", "Minute", "Calls"], *rows]}).calls
    assert forecast.calls == pytest.approx(laid_out(by_day(minutes=15)[0], 15))


def test_beside_monday_to_friday_do_is_a_sunday(from_text):
    grid = [["Hora", "Lu-Vi", "Sa", "Do"], *([hour, 9, 4, 2] for hour in HOURS)]
    for rows in (grid, rows_for(Lu_Vi=9, Sa=4, Do=2)):
        assert at_eight(from_text(rows)) == [9, 9, 9, 9, 9, 4, 2]
