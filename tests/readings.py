"""A plain week as a table and as a grid, and what the reader said or asked about it."""

import pytest

from core.files.reading.choices import Question
from core.model.week import DAYS
from tests.call_files import by_time, week

WEEK = week()
TOTAL = sum(i.calls for i in WEEK)
TUESDAY_NOON = 28  # in WEEK; the row is 30, and the interval of the week 72


def long_table(intervals=WEEK, stamp="{:%Y-%m-%d %H:%M}"):
    return [
        ["Start", "Calls", "AHT"],
        *([stamp.format(i.start), i.calls, i.aht] for i in intervals),
    ]


def grid():
    return [["", *DAYS], *([row[0].start.time(), *(i.calls for i in row)] for row in by_time())]


def said(reading, *words):
    return any(all(word in warning for word in words) for warning in reading.warnings)


def asked(reading, *arguments, **choices):
    with pytest.raises(Question) as raised:
        reading(*arguments, **choices)
    return raised.value


def beside(left, right, gap=1):
    def padded(rows):
        width = max(map(len, rows))
        return [[*row, *[None] * width][:width] for row in [*rows, *[[]] * len(left + right)]]

    rows = zip(padded(left), padded(right), strict=False)
    return [[*a, *[None] * gap, *b] for a, b in rows][: max(len(left), len(right))]
