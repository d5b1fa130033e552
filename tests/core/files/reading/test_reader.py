"""Queues, weeks, intervals and time zones."""

from datetime import date, datetime, timedelta

import numpy as np
import pytest

from core.files.reading.choices import Choices
from core.model.errors import InputError
from core.model.history import History
from core.model.week import DAYS
from tests.call_files import MONDAY, laid_out, week
from tests.readings import TOTAL, WEEK, asked, grid, long_table, said


def test_a_clean_file_has_no_warnings(from_text):
    assert from_text(long_table()).warnings == ()


class TestQueues:
    def rows(self, heading="Queue", names=("Sales", "Support")):
        return [[heading, "Start", "Calls", "AHT"]] + [
            [name, i.start, calls, aht]
            for name, calls, aht in zip(names, (10, 30, 40), (100, 200, 175), strict=False)
            for i in WEEK
        ]

    @pytest.mark.parametrize("heading", ["Queue", "Brand"])
    def test_they_are_added_with_handle_time_weighted_by_calls(self, from_text, heading):
        reading = from_text(self.rows(heading))
        assert (reading.calls.calls[16], reading.calls.handle_seconds[16]) == (40, 175)
        assert said(reading, "added", "Sales", "Support")

    def test_one_can_be_picked(self, from_text):
        reading = from_text(self.rows(), queues=("sales",))
        assert (reading.calls.calls[16], reading.calls.handle_seconds[16]) == (10, 100)
        assert [queue.used for queue in reading.queues] == [True, False]

    def test_a_wrong_name_is_answered_with_the_right_ones(self, from_text):
        with pytest.raises(InputError, match="Sales, Support"):
            from_text(self.rows(), queues=("Billing",))

    @pytest.mark.parametrize("third", ["Total", "All queues", "Chat", "Outbound"])
    def test_totals_and_other_channels_are_not_added(self, from_text, third):
        reading = from_text(self.rows(names=("Sales", "Support", third)))
        assert reading.calls.calls[16] == 40
        assert said(reading, "Left out", third)

    def test_numbered_skills_are_queues_and_not_calls(self, from_text):
        assert from_text(self.rows("Skill", (101, 102))).calls.calls[16] == 40

    def test_each_column_of_calls_has_its_own_handle_time(self, from_text):
        heading = ["Start", "Sales calls", "Sales AHT", "Care calls", "Care AHT", "Total calls"]
        forecast = from_text([heading, *([i.start, 10, 100, 30, 200, 40] for i in WEEK)]).calls
        assert (forecast.calls[16], forecast.handle_seconds[16]) == (40, 175)

    def test_a_sheet_for_each_queue_is_added(self, from_book):
        small = [["Start", "Calls"], *([i.start, 1] for i in WEEK)]
        assert from_book({"Sales": long_table(), "Care": small}).total_calls == TOTAL + len(WEEK)

    def test_forecast_and_actual_are_never_added_unasked(self, from_text):
        rows = [["Start", "Forecast calls", "Actual calls"], *([i.start, 5, 9] for i in WEEK)]
        question = asked(from_text, rows)
        choices = question.answered(Choices(), next(iter(question.answers)))
        assert from_text(rows, queues=choices.queues).total_calls == 5 * len(WEEK)

    def test_a_copy_of_the_sheet_is_never_added_unasked(self, from_book):
        assert asked(from_book, {"Raw": long_table(), "Tidy": long_table()}).field == "queues"


class TestOffered:
    def test_answered_calls_alone_are_asked_about(self, from_text):
        rows = [["Start", "Calls answered"], *([i.start, i.answered] for i in WEEK)]
        assert list(asked(from_text, rows).answers.values()) == [("B=offered",)]

    def test_answered_and_abandoned_add_up_to_offered(self, from_text):
        rows = [["Start", "Handled", "Lost"], *([i.start, i.answered, i.abandoned] for i in WEEK)]
        assert from_text(rows).total_calls == TOTAL

    def test_a_list_of_single_calls_is_counted(self, from_text):
        rng = np.random.default_rng(0)
        calls = [
            [f"c{n}", i.start + timedelta(seconds=int(rng.integers(1799))), "Inbound", i.aht - 9, 9]
            for i in WEEK[:40]
            for n in range(i.calls)
        ]
        heading = ["Call ID", "Timestamp", "Direction", "Talk time", "Wrap-up time"]
        forecast = from_text([heading, *calls, ["x", calls[5][1], "Outbound", 60, 0]]).calls
        assert forecast.calls == pytest.approx(laid_out(WEEK[:40]))
        assert forecast.handle_seconds[16] == WEEK[0].aht


class TestWeeks:
    def test_several_are_a_history_with_no_figure_where_there_is_no_row(self, from_text):
        history = from_text(long_table(week(days=21))).calls
        assert isinstance(history, History)
        assert (len(history.days), np.nansum(history.calls)) == (21, 3 * TOTAL)
        assert np.isnan(history.calls[:, :16]).all()

    def test_one_can_be_picked_by_any_of_its_days(self, from_text):
        reading = from_text(long_table(week(days=21)), week=MONDAY + timedelta(9))
        assert reading.calls.monday == reading.mondays[1] == MONDAY + timedelta(7)
        assert reading.calls.calls == pytest.approx(laid_out(WEEK))

    def test_a_week_from_sunday_is_one_week(self, from_text):
        reading = from_text(long_table(week(monday=MONDAY - timedelta(1))))
        assert reading.calls.calls == pytest.approx(laid_out(WEEK))
        assert reading.calls.monday == MONDAY

    def test_numbered_weeks_are_a_history(self, from_text):
        rows = [[n, DAYS[i.day], i.start.time(), n] for n in (51, 52, 1) for i in WEEK]
        history = from_text([["Week", "Day", "Time", "Calls"], *rows]).calls
        assert history.calls[::7, 16].tolist() == [51, 52, 1]

    def test_dated_grids_under_each_other_are_a_history(self, from_book):
        rows = [row for day in (4, 11, 18) for row in ([f"W/C {day} May 2026"], *grid(), [])]
        assert from_book(rows).calls.days[::7] == tuple(date(2026, 5, day) for day in (4, 11, 18))

    def test_a_slip_in_one_year_does_not_make_a_history(self, from_text):
        rows = long_table()
        rows[29][0] = rows[29][0].replace("2026", "2062")
        reading = from_text(rows)
        assert reading.calls.monday == MONDAY
        assert said(reading, "out of step", "B30")


class TestIntervals:
    @pytest.mark.parametrize(("given", "planned"), [(5, 15), (10, 30), (20, 60)])
    def test_short_ones_are_added_up_and_the_user_is_told(self, from_text, given, planned):
        reading = from_text(long_table(week(minutes=given)))
        assert reading.calls.calls == pytest.approx(laid_out(week(minutes=given), planned))
        assert said(reading, f"{given}-minute", f"{planned}-minute")

    def test_hours_can_be_shared_out_over_half_hours(self, from_text):
        calls = from_text(long_table(week(minutes=60)), interval_minutes=30).calls.calls
        assert calls == pytest.approx(np.repeat(laid_out(week(minutes=60), 60), 2) / 2)

    def test_two_hours_are_refused(self, from_text):
        with pytest.raises(InputError, match="120 minutes apart"):
            from_text(long_table(week(minutes=120)))

    @pytest.mark.parametrize("last", ["24:00", "00:00"])
    def test_days_from_one_to_midnight_are_labelled_by_their_ends(self, from_text, last):
        rows = [[f"{hour:02d}:00" if hour < 24 else last, hour, 50] for hour in range(1, 25)]
        assert from_text([["Time", "Mon", "Tue"], *rows]).calls.calls[:25] == (*range(1, 25), 50)


class TestTimeZones:
    def test_utc_is_kept_and_the_user_is_told(self, from_text):
        reading = from_text(long_table(stamp="{:%Y-%m-%dT%H:%M}:00Z"))
        assert reading.calls.calls == pytest.approx(laid_out(WEEK))
        assert said(reading, "UTC")

    @pytest.mark.parametrize(
        ("zone", "halves"),
        [("Europe/Berlin", 4), ("Asia/Kolkata", 11), ("America/Los_Angeles", -14)],
    )
    def test_a_chosen_zone_moves_the_calls(self, from_text, zone, halves):
        reading = from_text(long_table(stamp="{:%Y-%m-%dT%H:%M}:00Z"), time_zone=zone)
        assert reading.calls.calls == pytest.approx(np.roll(laid_out(WEEK), halves))

    def round_the_clock(self, start):
        return [
            ["Start (UTC)", "Calls"],
            *([start + timedelta(hours=n), 10] for n in range(21 * 24)),
        ]

    def test_the_hour_that_comes_twice_is_not_doubled(self, from_text):
        reading = from_text(self.round_the_clock(datetime(2026, 10, 12)), time_zone="Europe/Berlin")
        assert np.nanmax(reading.calls.calls) == 10
        assert said(reading, "twice", "2026-10-25 02:00-03:00")

    def test_the_hour_that_never_comes_is_not_zero(self, from_text):
        reading = from_text(self.round_the_clock(datetime(2026, 3, 16)), time_zone="Europe/Berlin")
        assert np.isnan(reading.calls.calls[reading.calls.days.index(date(2026, 3, 29)), 2])

    def test_a_local_hour_that_comes_twice_is_no_duplicate(self, from_text):
        rows = self.round_the_clock(datetime(2026, 10, 12))
        rows[0][0] = "Start"
        history = from_text([*rows, [datetime(2026, 10, 25, 2), 20]]).calls
        assert history.calls[13, 2] == 15

    def test_an_unknown_zone_is_refused(self, from_text):
        with pytest.raises(InputError, match="Europe/Berlin"):
            from_text(long_table(), time_zone="../Mars")
