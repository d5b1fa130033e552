"""The History sheet, with a row for each day and measure, and the days that the user has marked."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.records import Field, Sheets, Table, check_each_once
from core.model.history import ALL_MEASURES, History
from core.model.week import DAY_MINUTES, INTERVAL_CHOICES, WeekGrid, format_clock

_DATE = Field("Date", kinds.DATE)
_MEASURE_NAMES = (
    "Calls",
    "Handle time (seconds)",
    "Abandoned",
    "Total wait (seconds)",
    "Your forecast",
    "Absence (share)",
)
_MEASURE = Field(
    "Measure", kinds.one_of(dict(zip(_MEASURE_NAMES, ALL_MEASURES, strict=True))), width=22
)
_AMOUNT = kinds.NUMBER.within(0, np.finfo(float).max).or_blank(np.nan)
_TIMES = {
    minute: Field(format_clock(minute), _AMOUNT, width=8)
    for minute in range(0, DAY_MINUTES, min(INTERVAL_CHOICES))
}
HISTORY = Table(
    "History",
    "What really came. An empty cell is not known, which is not the same as 0.",
    (_DATE, _MEASURE, *_TIMES.values()),
)

_LEARN = Field("Learn from it", kinds.YES_NO, width=16)
MARKED_DAYS = Table(
    "History days",
    "Days to leave out, and unusual days to learn from all the same.",
    (_DATE, _LEARN),
)


def _table(grid: WeekGrid) -> Table:
    times = [field for minute, field in _TIMES.items() if minute % grid.interval_minutes == 0]
    return replace(HISTORY, fields=(_DATE, _MEASURE, *times))


def write_history(book: Book, history: History) -> None:
    table = _table(history.grid)
    book.table(table, _rows(history, table), boxed=False)
    marks = [(day, False) for day in history.excluded] + [(day, True) for day in history.included]
    book.table(MARKED_DAYS, ({_DATE: day, _LEARN: learn} for day, learn in sorted(marks)))


def _rows(history: History, table: Table) -> Iterator[dict[Field, Any]]:
    for measure in ALL_MEASURES:
        if (by_day := getattr(history, measure)) is not None:
            for day, values in zip(history.days, by_day, strict=True):
                yield dict(zip(table.fields, (day, measure, *values.tolist()), strict=True))


def read_history(sheets: Sheets) -> History | None:
    if HISTORY.sheet not in sheets:
        return None
    _, columns = HISTORY.find(sheets[HISTORY.sheet])
    minutes = [minute for minute, field in _TIMES.items() if field in columns]
    grid = WeekGrid(int(np.gcd.reduce([max(INTERVAL_CHOICES), *minutes])))
    table = _table(grid)
    if not (rows := table.read(sheets)):
        return None
    check_each_once(rows, _DATE, lambda row: (row[_DATE], row[_MEASURE]))
    days = {day: index for index, day in enumerate(sorted({row[_DATE] for row in rows}))}
    measures = {
        measure: np.full((len(days), grid.per_day), np.nan)
        for measure in {"calls", *(row[_MEASURE] for row in rows)}
    }
    for row in rows:
        measures[row[_MEASURE]][days[row[_DATE]]] = [row[time] for time in table.fields[2:]]
    marks = MARKED_DAYS.read(sheets) if MARKED_DAYS.sheet in sheets else []
    return History(
        grid,
        tuple(days),
        parts=(),
        **measures,
        excluded=frozenset(mark[_DATE] for mark in marks if not mark[_LEARN]),
        included=frozenset(mark[_DATE] for mark in marks if mark[_LEARN]),
    )
