from datetime import datetime, time, timedelta

import pytest

from core.files.reading.values.stretches import find_hours, read_clock, read_minutes, stretch
from core.model.week import format_clock


def hours(text, twelve_hour=False):
    spans = (stretch(each.start, each.end, twelve_hour) for each in find_hours(text))
    return [(format_clock(start), (end - start) / 60) for start, end in spans]


@pytest.mark.parametrize(
    ("text", "start", "length"),
    [
        ("9-5", "09:00", 8),
        ("9-5:30", "09:00", 8.5),
        ("7-7", "07:00", 12),
        ("12-8", "12:00", 8),
        ("1-9pm", "13:00", 8),
        ("9-5pm", "09:00", 8),
        ("10p-6a", "22:00", 8),
        ("noon to midnight", "12:00", 12),
        ("22-6", "22:00", 8),
        ("16-24", "16:00", 8),
        ("12:00-00:00", "12:00", 12),
        ("11:00-01:00", "11:00", 14),
        ("09:00-05:30", "09:00", 8.5),
        ("07:00-07:00", "07:00", 24),
        ("18:00-26:00", "18:00", 8),
        ("16:00-23:59", "16:00", 8),
        ("8.5-17", "08:30", 8.5),
        ("8.30-16.45", "08:30", 8.25),
        ("830-1700", "08:30", 8.5),
        ("0030-0800", "00:30", 7.5),
        ("F1 06:00-14:00", "06:00", 8),
        ("2026-05-04 09:00 - 2026-05-04 17:00", "09:00", 8),
    ],
)
def test_hours_are_read_as_a_scheduler_means_them(text, start, length):
    assert hours(text) == [(start, length)]


def test_an_early_start_is_after_noon_only_on_a_twelve_hour_clock():
    assert hours("2-10") == [("02:00", 8)]
    assert hours("2-10", twelve_hour=True) == [("14:00", 8)]


@pytest.mark.parametrize(
    "text", ["2026-05-04", "04-05-26", "OFF", "9", "09:00", "9:75-17", "50-60"]
)
def test_a_date_or_a_lone_time_is_not_hours(text):
    assert hours(text) == []


@pytest.mark.parametrize(
    "cell",
    [830.0, "0830", 8.5, "8,5", 8.3, 8.5 / 24, 46146 + 8.5 / 24, time(8, 30), "8h30", "8:30 AM",
     timedelta(hours=8.5), datetime(2026, 5, 4, 8, 30)],
)  # fmt: skip
def test_a_start_may_be_any_kind_of_cell(cell):
    assert read_clock(cell).minute == 510


@pytest.mark.parametrize("cell", [0.5, 30.0, "30 min", "0:30", time(0, 30), "0,5 h"])
def test_a_break_may_be_in_hours_or_minutes(cell):
    assert read_minutes(cell) == 30
