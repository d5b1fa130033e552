"""Calls by month, from a table that has a month and a number on each row or in each column."""

import re
from calendar import month_abbr
from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path

from core.files.reading.findings import Findings
from core.files.reading.sources.cells import Cell
from core.files.reading.sources.sheets import read_sheets
from core.files.reading.values.numbers import decimal_mark, read_count
from core.model.errors import InputError
from core.model.hiring import MonthCalls

_NAMES = [name.casefold() for name in month_abbr]
_WRITTEN = (
    r"(?P<year>\d{4})[-/.](?P<month>\d\d?)(-\d\d)?",
    r"(0?1[-/.])?(?P<month>\d\d?)[-/.](?P<year>\d{4})",
    r"(?P<month>[a-z]{3})[a-z]*[-/. ]+(?P<year>\d{4}|\d\d)",
)


def read_month(cell: Cell) -> date | None:
    """Its first day, from a date or from text such as 2027-03, 03/2027 or March 2027."""
    if isinstance(cell, date):
        return date(cell.year, cell.month, 1)
    for pattern in _WRITTEN if isinstance(cell, str) else ():
        if found := re.fullmatch(pattern, str(cell).strip().casefold()):
            month, year = found["month"], int(found["year"])
            with suppress(ValueError):
                number = int(month) if month.isdigit() else _NAMES.index(month)
                return date(year + 2000 * (year < 100), number, 1)
    return None


def read_volumes(path: Path) -> tuple[MonthCalls, ...]:
    """From the first sheet that has months. Each one's calls are in the next filled cell."""
    for sheet in read_sheets(path):
        rows = [[(r, c) for c in range(sheet.width)] for r in range(len(sheet.rows))]
        ways = (_pairs(sheet.rows, lines) for lines in (rows, [*zip(*rows, strict=True)]))
        if not (pairs := max(ways, key=len)):
            continue
        cells = [sheet.rows[row][column] for _, (row, column) in pairs]
        mark, found = decimal_mark(cells, (), sheet.separator, Findings()), {}
        for (month, place), cell in zip(pairs, cells, strict=True):
            where = f"{path.name}, {sheet.place(*place)}"
            if month in found or not (calls := read_count(cell, mark)) or calls < 1:
                why = "is listed twice" if month in found else f'needs its calls, not "{cell}"'
                raise InputError(f"{where}: {month:%B %Y} {why}.")
            found[month] = MonthCalls(month, calls)
        return tuple(found.values())
    raise InputError(f"{path.name} has no calls by month. Write rows such as: 2027-03, 41200.")


def _pairs(
    cells: list[list[Cell]], lines: Sequence[Sequence[tuple[int, int]]]
) -> list[tuple[date, tuple[int, int]]]:
    """Each line's month, with the place of what follows it."""
    pairs = []
    for line in lines:
        filled = [(read_month(cells[r][c]), (r, c)) for r, c in line if cells[r][c] is not None]
        months = [at for at, (month, _) in enumerate(filled[:-1]) if month]
        if months and not filled[months[0] + 1][0] and (month := filled[months[0]][0]):
            pairs.append((month, filled[months[0] + 1][1]))
    return pairs
