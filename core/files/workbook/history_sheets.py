"""The History sheet, with a row for each day and measure, and the days that the user has marked."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

import numpy as np

from core.files.workbook import kinds
from core.files.workbook.book import Book, put_numbers
from core.files.workbook.queue_sheets import QUEUE
from core.files.workbook.records import HEADING_ROW, Field, Record, Sheets, Table, check_each_once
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

QUEUE_HISTORY = Table(
    "Queue history",
    "Each queue's forecast is learned from this, and the opening hours from the History sheet.",
    (QUEUE, *HISTORY.fields),
)

_LEARN = Field("Learn from it", kinds.YES_NO, width=16)
_FOR_QUEUE = Field("Only for the queue", kinds.TEXT.or_blank(""), width=22, optional=True)
MARKED_DAYS = Table(
    "History days",
    "Days to leave out, and unusual days to learn from all the same.",
    (_DATE, _LEARN, _FOR_QUEUE),
)


def _on(table: Table, grid: WeekGrid) -> Table:
    between = {field for minute, field in _TIMES.items() if minute % grid.interval_minutes}
    return replace(table, fields=[field for field in table.fields if field not in between])


def write_history(book: Book, history: History) -> None:
    _write(book, _on(HISTORY, history.grid), [("", history)])
    if history.parts:
        _write(book, _on(QUEUE_HISTORY, history.grid), history.parts)
    marks = (
        {_DATE: day, _LEARN: learn, _FOR_QUEUE: name}
        for name, own in (("", history), *history.parts)
        for day, learn in sorted(
            [(day, False) for day in own.excluded] + [(day, True) for day in own.included]
        )
    )
    fields = MARKED_DAYS.fields if history.parts else (_DATE, _LEARN)
    book.table(replace(MARKED_DAYS, fields=fields), marks)


def _write(book: Book, table: Table, histories: Sequence[tuple[str, History]]) -> None:
    rows = [
        ({QUEUE: name, _DATE: day, _MEASURE: measure}, values)
        for name, history in histories
        for measure in ALL_MEASURES
        if getattr(history, measure) is not None
        for day, values in zip(history.days, getattr(history, measure), strict=True)
    ]
    sheet = book.table(table, (labels for labels, _ in rows), boxed=False)
    for row, (_, values) in enumerate(rows, HEADING_ROW + 1):
        put_numbers(sheet, row, table.fields.index(_MEASURE) + 1, values.tolist())


def read_history(sheets: Sheets) -> History | None:
    if HISTORY.sheet not in sheets:
        return None
    _, columns = HISTORY.find(sheets[HISTORY.sheet])
    minutes = [minute for minute, field in _TIMES.items() if field in columns]
    grid = WeekGrid(int(np.gcd.reduce([max(INTERVAL_CHOICES), *minutes])))
    if not (rows := _on(HISTORY, grid).read(sheets)):
        return None
    marks = MARKED_DAYS.read_if_there(sheets)
    by_queue: dict[str, list[Record]] = {}
    for row in _on(QUEUE_HISTORY, grid).read_if_there(sheets):
        by_queue.setdefault(row[QUEUE], []).append(row)
    parts = tuple((name, _history(own, grid, marks, name)) for name, own in by_queue.items())
    return replace(_history(rows, grid, marks), parts=parts)


def _history(rows: list[Record], grid: WeekGrid, marks: list[Record], queue: str = "") -> History:
    check_each_once(rows, _DATE, lambda row: (row[_DATE], row[_MEASURE]))
    days = {day: index for index, day in enumerate(sorted({row[_DATE] for row in rows}))}
    measures = {
        measure: np.full((len(days), grid.per_day), np.nan)
        for measure in {"calls", *(row[_MEASURE] for row in rows)}
    }
    times = [(time, rows[0].cells[time][1]) for time in _on(HISTORY, grid).fields[2:]]
    for row in rows:
        cells = row.sheet.rows[row.cells[_DATE][0]]
        measures[row[_MEASURE]][days[row[_DATE]]] = [
            n if type(n := cells[at]) is float and 0 <= n < inf else row[time] for time, at in times
        ]
    marks = [mark for mark in marks if mark[_FOR_QUEUE] == queue]
    return History(
        grid,
        tuple(days),
        parts=(),
        **measures,
        excluded=frozenset(mark[_DATE] for mark in marks if not mark[_LEARN]),
        included=frozenset(mark[_DATE] for mark in marks if mark[_LEARN]),
    )
