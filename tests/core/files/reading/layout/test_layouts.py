"""However a week is laid out, it is read the same."""

import json
from datetime import date

import numpy as np
import pytest

from core.model.week import DAYS
from tests.call_files import MONDAY, by_day, laid_out, read
from tests.call_layouts import CALLS_ONLY, WEEK, WITH_AHT, across, grid


def assert_is_the_week(forecast, has_aht):
    assert forecast.calls == pytest.approx(laid_out(WEEK))
    seconds = [value or 0 for value in forecast.handle_seconds]
    assert seconds == pytest.approx(laid_out(WEEK, figure="aht") if has_aht else [], abs=0.01)


@pytest.mark.parametrize("layout", WITH_AHT + CALLS_ONLY, ids=lambda layout: layout.__name__)
@pytest.mark.parametrize("kind", ["from_text", "from_book"])
def test_every_layout_gives_the_same_week(layout, kind, request):
    reading = request.getfixturevalue(kind)(layout())
    assert_is_the_week(reading.calls, layout in WITH_AHT)
    assert reading.total_calls == sum(i.calls for i in WEEK)
    assert reading.calls.monday in (None, MONDAY)
    assert not [warning for warning in reading.warnings if "left out" in warning]


def test_calls_and_handle_time_may_be_on_separate_sheets(from_book):
    sheets = {"Read me": [["Open 08:00"], ["Close 18:00"]], "AHT": grid("aht"), "Volume": across()}
    assert_is_the_week(from_book(sheets).calls, has_aht=True)


@pytest.mark.parametrize("name", ["{:%A}", "{:%d.%m.%Y}", "{:%a %d %b}", "Calls {:%Y-%m-%d}"])
def test_a_sheet_a_day_is_named_for_its_day(from_book, name):
    sheets = {
        name.format(day[0].start): [["Time", "Calls"], *([i.start.time(), i.calls] for i in day)]
        for day in by_day()
    }
    assert_is_the_week(from_book(sheets).calls, has_aht=False)


def test_a_hidden_sheet_is_read_only_when_chosen(from_book):
    sheets = {"Plan": grid(), "Old": grid("aht")}
    assert_is_the_week(from_book(sheets, hidden=["Old"]).calls, has_aht=False)
    assert from_book(sheets, hidden=["Old"], sheet="old").total_calls == sum(i.aht for i in WEEK)


def test_a_title_dates_the_week(from_book):
    assert from_book([["Week commencing 4 May 2026"], *grid()]).calls.monday == MONDAY
    assert from_book([["Week ending", date(2026, 5, 10)], [], *grid()]).calls.monday == MONDAY


def test_a_night_that_runs_past_midnight_goes_on_into_the_next_day(from_text):
    rows = [["", "Sat", "Sun"], ["22:00", 1, 5], ["23:00", 2, 6], ["00:00", 3, 7], ["01:00", 4, 8]]
    calls = np.reshape(from_text(rows).calls.calls, (7, 24))
    assert (calls[5, 22], calls[6, 0], calls[6, 23], calls[0, 1]) == (1, 3, 6, 8)


def test_the_range_and_the_columns_can_be_corrected(from_book):
    rows = [["Day", "Time", "Calls", "Mine"]] + [
        [DAYS[i.day], i.start.time(), 1, i.calls] for i in WEEK
    ]
    assert_is_the_week(from_book(rows, columns=("D=offered",)).calls, has_aht=False)
    assert from_book(rows, cell_range="A1:C21").total_calls == 20


def test_the_reference_files_are_read_as_expected(shared):
    for name, expected in json.loads((shared / "inputs" / "expected.json").read_text()).items():
        forecast = read(shared / "inputs" / name).calls
        assert forecast.grid.interval_minutes == expected["interval_minutes"], name
        assert forecast.calls == pytest.approx(np.ravel(expected["calls"])), name
        seconds = [value or 0 for value in forecast.handle_seconds]
        mean = round(np.average(seconds, weights=forecast.calls), 2) if seconds else None
        assert mean == expected["mean_aht_seconds"], name
