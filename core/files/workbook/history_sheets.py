"""The History sheet, with a row for each day and measure, and the days that the user has marked."""

from dataclasses import replace
from math import inf

import numpy as np

from core.files.workbook import kinds
from core.files.workbook.book import Book, put_numbers
from core.files.workbook.records import HEADING_ROW, Field, Sheets, Table, check_each_once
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
    measures = [measure for measure in ALL_MEASURES if getattr(history, measure) is not None]
    rows = ({_DATE: day, _MEASURE: measure} for measure in measures for day in history.days)
    sheet = book.table(_table(history.grid), rows, boxed=False)
    by_day = (values for measure in measures for values in getattr(history, measure))
    for row, values in enumerate(by_day, HEADING_ROW + 1):
        put_numbers(sheet, row, 2, values.tolist())
    marks = [(day, False) for day in history.excluded] + [(day, True) for day in history.included]
    book.table(MARKED_DAYS, ({_DATE: day, _LEARN: learn} for day, learn in sorted(marks)))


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
    times = [(time, columns[time]) for time in table.fields[2:]]
    for row in rows:
        cells = row.sheet.rows[row.cells[_DATE][0]]
        measures[row[_MEASURE]][days[row[_DATE]]] = [
            n if type(n := cells[at]) is float and 0 <= n < inf else row[time] for time, at in times
        ]
    marks = MARKED_DAYS.read(sheets) if MARKED_DAYS.sheet in sheets else []
    return History(
        grid,
        tuple(days),
        parts=(),
        **measures,
        excluded=frozenset(mark[_DATE] for mark in marks if not mark[_LEARN]),
        included=frozenset(mark[_DATE] for mark in marks if mark[_LEARN]),
    )
