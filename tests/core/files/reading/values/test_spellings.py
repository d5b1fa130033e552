"""Days, times and headings as other systems and languages write them."""

from datetime import timedelta

import numpy as np
import pytest

from core.files.reading.choices import Question
from core.model.week import DAYS
from tests.call_files import MONDAY, by_day, by_time, laid_out, week

WEEK = week()
CALLS = laid_out(WEEK)
SECONDS = laid_out(WEEK, figure="aht")


def handle_seconds(reading):
    return [value or 0 for value in reading.calls.handle_seconds]


def grid(names, days=range(7)):
    rows = ([row[0].start.time(), *(row[day].calls for day in days)] for row in by_time())
    return [["Time", *names], *rows]


@pytest.mark.parametrize(
    "names",
    [
        "Mo,Tu,We,Th,Fr,Sa,Su",
        "M,Tu,W,Th,F,Sa,Su",
        "M,T,W,R,F,S,U",
        "Po,Út,St,Čt,Pá,So,Ne",
        "Pn,Wt,Śr,Cz,Pt,So,Nd",
        "2ª feira,3ª feira,4ª-feira,5ª,6.ª,Sábado,Domingo",
    ],
)
def test_no_day_is_lost_for_the_way_it_is_shortened(from_text, names):
    assert from_text(grid(names.split(","))).calls.calls == pytest.approx(CALLS)


@pytest.mark.parametrize(
    "stamp",
    [
        "{:%a %b %d %Y %H:%M:%S} GMT+0200 (Central European Summer Time)",
        "{:%d-%b-%Y %I.%M.%S.000000 %p}",
        "{:%Y-%m-%d %H.%M.%S}",
        "{:%Y-%m-%d} klo {:%H.%M}",
        "{:%B %d, %Y} at {:%I:%M %p}",
        "{:%Y-%m-%d %H:%M} (UTC)",
        "{0.year}年{0.month}月{0.day}日 {0:%H:%M}",
    ],
)
def test_a_timestamp_is_read_however_it_is_spelt(from_text, stamp):
    rows = [["Start", "Calls"], *([stamp.format(i.start, i.start), i.calls] for i in WEEK)]
    assert from_text(rows).calls.calls == pytest.approx(CALLS)


@pytest.mark.parametrize(
    "times",
    [
        ("11 AM", "Noon", "1 PM"),
        ("11:00 π.μ.", "12:00 μ.μ.", "1:00 μ.μ."),
        ("kl. 11.00", "kl. 12.00", "kl. 13.00"),
        ("de 11h à 12h", "de 12h à 13h", "de 13h à 14h"),
    ],
)
def test_a_time_may_be_in_words(from_text, times):
    rows = [["Day", "Time", "Calls"], *(["Mon", time, 5 + n] for n, time in enumerate(times))]
    assert from_text(rows).calls.calls[11:14] == (5, 6, 7)


def test_cells_wrapped_as_text_for_excel_are_unwrapped(from_text):
    rows = [[f'="{i.start:%Y-%m-%d}"', f'="{i.start:%H:%M}"', i.calls] for i in WEEK]
    assert from_text([["Date", "Time", "Calls"], *rows]).calls.calls == pytest.approx(CALLS)


def test_a_week_number_beside_the_date_changes_nothing(from_book):
    rows = [[19, i.start.date(), i.start.time(), i.calls] for i in WEEK]
    forecast = from_book([["Week", "Date", "Time", "Calls"], *rows]).calls
    assert forecast.calls == pytest.approx(CALLS)
    assert forecast.monday == MONDAY


def test_a_figure_under_each_days_name_does_not_make_the_days_queues(from_book):
    headings, *rows = grid(DAYS)
    assert from_book([headings, [None, *range(4, 11)], *rows]).calls.calls == pytest.approx(CALLS)


class TestRunsOfDays:
    EXPECTED = CALLS.reshape(7, -1)[[0, 0, 0, 0, 0, 5, 5]].ravel()

    @pytest.mark.parametrize(
        "names", [("Mon-Fri", "Sat-Sun"), ("Weekdays", "Weekend"), ("Mo bis Fr", "Sa/So")]
    )
    def test_a_column_is_for_each_day_of_its_run(self, from_text, names):
        assert from_text(grid(names, (0, 5))).calls.calls == pytest.approx(self.EXPECTED)

    def test_so_is_a_sheet(self, from_book):
        sheets = {"Monday to Friday": grid(["Calls"], [0]), "Weekend": grid(["Calls"], [5])}
        assert from_book(sheets).calls.calls == pytest.approx(self.EXPECTED)

    def test_beside_its_own_days_a_run_is_a_total(self, from_text):
        rows = grid([*DAYS, "Mon-Fri"], [*range(7), 0])
        assert from_text(rows).calls.calls == pytest.approx(CALLS)


class TestFigures:
    def table(self, **figures):
        rows = ([i.start, *(figure(i) for figure in figures.values())] for i in WEEK)
        return [["Start", *(name.replace("_", " ") for name in figures)], *rows]

    def test_acd_calls_offered_are_offered_and_a_stated_average_is_preferred(self, from_text):
        reading = from_text(
            self.table(
                ACD_calls_offered=lambda i: i.calls,
                ACD_calls_handled=lambda i: i.answered,
                Calls_interflowed=lambda i: 1,
                Handling_time=lambda i: 9999,
                Average_handling_time=lambda i: i.aht,
            )
        )
        assert reading.calls.calls == pytest.approx(CALLS)
        assert handle_seconds(reading) == pytest.approx(SECONDS)

    def test_calls_take_the_handle_time_of_the_same_name(self, from_text):
        rows = self.table(
            Forecast_calls=lambda i: i.calls,
            Actual_calls=lambda i: i.calls + 3,
            Actual_AHT=lambda i: 500,
            Forecast_AHT=lambda i: i.aht,
        )
        assert handle_seconds(from_text(rows, queues=("Forecast",))) == pytest.approx(SECONDS)

    def test_calls_that_stay_just_under_others_are_not_added_to_them(self, from_text):
        with pytest.raises(Question, match="Which are the calls offered"):
            from_text(self.table(Gauti_calls=lambda i: i.calls, Priimti_calls=lambda i: i.answered))

    def test_a_heading_that_is_not_understood_is_named_if_handle_time_is_missing(self, from_text):
        (warning,) = from_text(self.table(Calls=lambda i: i.calls, Trukmė=lambda i: i.aht)).warnings
        assert "C2 (Trukmė)" in warning

    def test_shares_of_the_day_do_not_pass_for_calls(self, from_text):
        totals = [sum(i.calls for i in day) for day in by_day()]
        rows = [[i.start, round(100 * i.calls / totals[i.day], 2)] for i in WEEK]
        (warning,) = from_text([["Start", "Volume"], *rows]).warnings
        assert "shares of the day" in warning


class TestListsOfCalls:
    @staticmethod
    def arrivals(intervals):
        return [i.start + timedelta(seconds=3 + 16 * n) for i in intervals for n in range(i.calls)]

    def test_a_row_may_have_several_timestamps(self, from_text):
        waits = [timedelta(seconds=seconds) for seconds in (0, 9, 250)]
        rows = [[1, "In", *(at + wait for wait in waits)] for at in self.arrivals(WEEK)]
        reading = from_text([["ID", "Type", "Start time", "Answer time", "End time"], *rows])
        assert reading.calls.calls == pytest.approx(CALLS)

    def test_the_date_and_the_time_may_stand_apart(self, from_text):
        rows = [[at.date(), at.time(), "x", "00:04:00"] for at in self.arrivals(WEEK)]
        reading = from_text([["Date", "Time", "Caller", "Talk time"], *rows])
        assert reading.calls.calls == pytest.approx(CALLS)

    def test_calls_in_every_minute_are_not_one_minute_intervals(self, from_text):
        busy = WEEK[6:10]
        rows = [[at, 240] for at in self.arrivals(busy)]
        calls = from_text([["Start time", "Handle time"], *rows]).calls.calls
        assert np.array_equal(calls, laid_out(busy))
