"""Workbooks that people work in have more in them than the calls."""

import json
from datetime import timedelta

import numpy as np
import pytest
import xlsxwriter

from core.files.reading.choices import Choices
from core.model.errors import InputError
from core.model.history import History
from core.model.week import DAYS
from tests.call_files import DATES, MONDAY, by_day, by_time, laid_out, read, week
from tests.readings import WEEK, asked, beside, grid, long_table, said

CALLS = laid_out(WEEK)
DAY_TOTALS = [sum(i.calls for i in day) for day in by_day()]


def by_name():
    return [["Day", "Time", "Calls"], *([DAYS[i.day], i.start.time(), i.calls] for i in WEEK)]


@pytest.mark.parametrize(
    "heading",
    [
        "Offered (excl. short calls)",
        "Calls offered net of short abandons",
        "Offered w/o transfers",
        "Offered (short calls removed)",
        "Offered - short calls",
        "Angeboten ohne Kurzaufleger",
        "Received (incl. overflow)",
        "Presented (>5 secs)",
    ],
)
def test_what_a_heading_leaves_out_does_not_hide_the_calls(from_text, heading):
    rows = [[i.start, i.calls // 2, i.calls, i.answered, 1] for i in WEEK]
    reading = from_text([["Start", "Mobile calls", heading, "Answered", "Short calls"], *rows])
    assert reading.calls.calls == pytest.approx(CALLS)


def test_a_likely_column_is_not_passed_over_in_silence(from_text):
    rows = [[i.start, i.calls // 2, i.calls] for i in WEEK]
    assert said(from_text([["Start", "Mobile calls", "Offered unique"], *rows]), "C2", "not taken")


@pytest.mark.parametrize("main", [by_name, grid, long_table])
@pytest.mark.parametrize("days", [DATES, DAYS, [MONDAY + timedelta(n) for n in range(14)]])
@pytest.mark.parametrize(("gap", "is_left"), [(1, False), (0, False), (1, True)])
def test_a_daily_summary_beside_the_intervals_is_no_part_of_them(
    from_book, main, days, gap, is_left
):
    summary = [["Date", "Calls"], *([day, 900] for day in days), ["Total", 6300]]
    rows = beside(summary, main(), gap) if is_left else beside(main(), summary, gap)
    assert from_book(rows).calls.calls == pytest.approx(CALLS)


@pytest.mark.parametrize("unfilled", [None, 0])
@pytest.mark.parametrize("gap", [0, 2])
def test_dates_that_are_not_filled_in_yet_are_passed_over(from_book, unfilled, gap):
    dates = [MONDAY + timedelta(day) for day in range(21)]

    def block(figure, later):
        rows = [[r[0].start.time(), *(getattr(i, figure) for i in r), *later] for r in by_time()]
        return [[figure.upper(), *dates], *rows]

    forecast = from_book(
        beside(block("calls", [unfilled] * 14), block("aht", [300] * 14), gap)
    ).calls
    assert (forecast.calls, forecast.monday) == (pytest.approx(CALLS), MONDAY)
    assert [s or 0 for s in forecast.handle_seconds] == pytest.approx(laid_out(WEEK, figure="aht"))


@pytest.mark.parametrize(
    "numbers", [range(1, 9), [None, *range(2, 9)], ["Col", *range(1, 8)], range(8)]
)
@pytest.mark.parametrize("at", [0, 1])
def test_a_row_of_column_numbers_is_passed_over(from_book, numbers, at):
    rows = grid()
    rows.insert(at, list(numbers))
    assert from_book(rows).calls.calls == pytest.approx(CALLS)


def test_another_table_s_figures_are_not_offered_as_calls(from_book):
    other = [["Time", "Desks", "Free"], *([row[1], 14, 3] for row in by_name()[1:21])]
    reading = from_book(beside(by_name(), other))
    assert reading.calls.calls == pytest.approx(CALLS)
    assert said(reading, "not taken for calls", "Desks")


def one_day(day, scale=1):
    return [["Time", "Calls"], *([i.start.time(), scale * i.calls] for i in by_day()[day])]


def test_a_sheet_that_names_no_day_is_asked_about_for_the_days_that_have_none(from_book):
    sheets = {"Standard": one_day(0, 2), "Sat": one_day(5), "Feiertag": one_day(6)}
    question = asked(from_book, sheets)
    choices = question.answered(Choices(), "Monday to Friday")
    totals = np.reshape(from_book(sheets, days=choices.days).calls.calls, (7, -1)).sum(axis=1)
    assert totals.tolist() == [2 * DAY_TOTALS[0]] * 5 + [DAY_TOTALS[5], 0]


def test_of_two_kinds_of_weekday_one_is_picked_and_saturday_stays(from_book):
    sheets = {"Quiet day": one_day(0), "Peak day": one_day(0, 2), "Sat": one_day(5)}
    reading = from_book(sheets, days="Mon-Sat", queues=("Peak day",))
    assert reading.total_calls == 10 * DAY_TOTALS[0] + DAY_TOTALS[5]


@pytest.mark.parametrize("in_columns", [True, False])
def test_planned_and_actual_calls_of_several_queues_are_two_answers(from_text, in_columns):
    if in_columns:
        rows = [[i.start, q, i.calls + 3, i.calls] for i in WEEK for q in "ABC"]
        rows = [["Start", "Queue", "Planned calls", "Actual calls"], *rows]
    else:
        kinds = {"Planned": 3, "Actual": 0}
        rows = [[i.start, k, q, i.calls + n] for i in WEEK for q in "ABC" for k, n in kinds.items()]
        rows = [["Start", "Kind", "Queue", "Calls"], *rows]
    _, actual, _ = asked(from_text, rows).answers.values()
    for queues in (actual, ("actual",)):
        assert from_text(rows, queues=queues).calls.calls == pytest.approx(3 * CALLS)


def test_weeks_of_actual_calls_keep_their_forecast_and_their_absence(from_text):
    last = MONDAY + timedelta(21)
    rows = [
        [i.start, i.calls + 3, *([i.calls, "4,5%"] if i.start.date() < last else [None, None])]
        for i in week(days=28)
    ]
    history = from_text([["Start", "Forecast", "Offered", "Absence %"], *rows], ";").calls
    assert isinstance(history, History)
    assert (len(history.days), len(history.days_with_calls)) == (28, 21)
    assert np.nan_to_num(history.calls[:7]).ravel() == pytest.approx(CALLS)
    assert np.nansum(history.forecasts[21:]) == CALLS.sum() + 3 * len(WEEK)
    assert np.nanmin(history.absence) == np.nanmax(history.absence) == pytest.approx(0.045)


class TestFormulasThatWereNeverCalculated:
    def written(self, path, value_of_day):
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for at, (day, start, calls) in enumerate(by_name()):
                sheet.write_row(at, 0, [day, str(start), calls])
                if day in value_of_day:
                    sheet.write_formula(at, 2, f"={calls}", None, value_of_day[day] * calls)
        return read(path)

    def test_a_saved_zero_does_not_close_the_day(self, tmp_path):
        reading = self.written(tmp_path / "a.xlsx", {"Fri": 0})
        assert np.reshape(reading.calls.calls, (7, -1))[4].sum() > 0
        assert said(reading, "no saved value", "Sheet1!C82")

    def test_beside_formulas_that_have_results_a_zero_is_kept_and_named(self, tmp_path):
        reading = self.written(tmp_path / "a.xlsx", {"Thu": 1, "Sun": 0})
        assert reading.total_calls == sum(DAY_TOTALS[:6])
        assert said(reading, "may never have been calculated", "Sheet1!C122")


def test_a_cell_over_the_limit_of_calls_is_refused(from_text):
    rows = long_table()
    rows[5][1] = 2_000_000
    with pytest.raises(InputError, match=r"B6 has 2,000,000 calls .* the most is 1,000,000"):
        from_text(rows)


def test_the_shared_cases_from_the_field_are_read_as_expected(shared):
    flags = {"--day-one": "day_one", "--days": "days", "--queue": "queues"}
    for name, expected in json.loads((shared / "field" / "expected.json").read_text()).items():
        flag, value = expected.get("flags", ("--days", None))
        choices = {flags[flag]: (value,) if flag == "--queue" else value}
        forecast = read(shared / "field" / name, **choices).calls
        assert forecast.calls == pytest.approx(np.ravel(expected["calls"])), name
