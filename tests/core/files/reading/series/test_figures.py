"""Which figures are the calls and the handle time, where the layout leaves room for doubt."""

import numpy as np
import pytest

from core.files.reading.choices import Question
from core.model.week import DAYS
from tests.call_files import by_day, by_time, laid_out, week

WEEK = week()
TOTAL = sum(i.calls for i in WEEK)
DAILY_AHT = [240, 250, 260, 270, 280, 290, 300]


def grid(times=1):
    rows = ([row[0].start.time(), *(times * i.calls for i in row)] for row in by_time())
    return [["Time", *DAYS], *rows]


def aht_at_noon(reading):
    assert reading.calls.calls == pytest.approx(laid_out(WEEK))
    return np.reshape(reading.calls.handle_seconds, (7, 48))[:, 24].tolist()


def long_table(headings, figures):
    return [["Start", "Calls", *headings], *([i.start, i.calls, *figures] for i in WEEK)]


def test_a_row_under_a_grid_gives_each_days_handle_time(from_book):
    rows = [*grid(), ["Total", *[999] * 7], ["AHT (s)", *DAILY_AHT]]
    assert aht_at_noon(from_book(rows)) == DAILY_AHT


def test_a_column_beside_the_days_gives_each_days_handle_time(from_text):
    rows = [[DAYS[n], DAILY_AHT[n], *(i.calls for i in day)] for n, day in enumerate(by_day())]
    headings = ["Day", "AHT", *(i.start.time() for i in by_day()[0])]
    assert aht_at_noon(from_text([headings, *rows])) == DAILY_AHT


def test_one_handle_time_above_a_grid_is_for_every_interval(from_book):
    reading = from_book([["AHT (minutes)", 4.5], ["Service level", 0.8], [], *grid()])
    assert aht_at_noon(reading) == [270] * 7
    assert any("given once" in warning and "B1" in warning for warning in reading.warnings)


def test_handle_time_by_interval_outranks_one_for_the_sheet(from_book):
    assert aht_at_noon(from_book([["AHT", 500], [], *long_table(["AHT"], [240])])) == [240] * 7


@pytest.mark.parametrize(
    ("headings", "figures", "seconds"),
    [
        (["Avg call duration"], [200], 200),
        (["Avg call duration", "Avg wrap-up time"], [200, 30], 230),
        (["Avg call duration", "Avg handle time"], [200, 245], 245),
        (["Avg handle time", "Avg wrap-up time"], [245, 30], 245),
        (["Průměrná doba hovoru"], [200], 200),
    ],
)
def test_a_calls_duration_leaves_out_its_wrap_up(from_text, headings, figures, seconds):
    assert aht_at_noon(from_text(long_table(headings, figures))) == [seconds] * 7


def test_an_average_that_looks_like_times_of_day_starts_no_table(from_text):
    rows = [[DAYS[i.day], i.start.time(), i.calls, f"1:{5 * (i.calls % 3):02d}", 12] for i in WEEK]
    headings = ["Day", "Time", "Calls", "Avg Extn Out Time", "Other"]
    assert from_text([headings, *rows]).calls.calls == pytest.approx(laid_out(WEEK))


def test_sheets_that_add_up_to_a_total_sheet_are_queues(from_book):
    assert (
        from_book({"Sales": grid(), "Billing": grid(2), "Total": grid(3)}).total_calls == 3 * TOTAL
    )
    with pytest.raises(Question):
        from_book({"Sales": grid(), "Billing": grid(2), "Total": grid(4)})


def test_names_under_a_heading_for_queues_are_added_where_times_run_across(from_book):
    rows = [
        [name, DAYS[day[0].day], *(times * i.calls for i in day)]
        for times, name in enumerate(["Hotline", "Technik"], 1)
        for day in by_day()
    ]
    headings = ["Skill", "Day", *(i.start.time() for i in by_day()[0])]
    assert from_book([headings, *rows]).total_calls == 3 * TOTAL
