"""Finds each day's calls, for a file whose intervals have only their share of the day."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import measure_named, says_total, says_week, unit_named
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, Sheet, cell_text
from core.files.reading.values.days import Day, each_day, read_day, read_run
from core.files.reading.values.moments import read_moment
from core.files.reading.values.numbers import read_count, read_duration, read_share

_MOST_ROWS, _MOST_COLUMNS = 3_000, 800
_REACH = 6  # lines on either side of the days, unless the days are headings


@dataclass(frozen=True)
class DayTotals:
    calls: dict[Day, float]
    handle_seconds: dict[Day, float]
    place: str


@dataclass(frozen=True)
class _Line:
    """A figure for each day."""

    label: str
    cells: dict[Day, Cell]
    place: str


def whole_of(shares: Sequence[float]) -> float | None:
    """1 or 100, if that is what they add up to, give or take their rounding."""
    return next((whole for whole in (1, 100) if abs(sum(shares) / whole - 1) <= 0.03), None)


def find_day_totals(sheets: Sequence[Sheet]) -> DayTotals | None:
    """Across or down, on any sheet. They may themselves be shares of a figure for the week."""
    found: list[tuple[int, DayTotals]] = []
    for sheet in sheets:
        rows = [row[:_MOST_COLUMNS] for row in sheet.rows[:_MOST_ROWS]]
        for view in (View(sheet, rows), View(sheet, list(zip(*rows, strict=True)), across=True)):
            for lines in _lines_by_days(view):
                for line in lines:
                    if (rank := _rank(line, lines)) is not None and (calls := _calls(line, sheets)):
                        found.append((rank, DayTotals(calls, _handle_seconds(lines), line.place)))
    return min(found, key=lambda each: each[0])[1] if found else None


def _lines_by_days(view: View) -> Iterator[list[_Line]]:
    """For each row of days, the other rows that have a figure under most of them."""
    for at, row in enumerate(view.rows):
        for days in _runs_of_days(row):
            first = min(days)
            lines = []
            for other, cells in enumerate(view.rows):
                near = [cell for cell in cells[max(first - 2, 0) : first] if cell is not None]
                label = cell_text(near[-1]) if near else ""
                is_interval = bool(near) and (
                    read_moment(near[-1]) or _number(near[-1]) is not None
                )
                is_near = other != at and (label or abs(other - at) <= _REACH)
                if is_near and not is_interval and (by_day := _one_for_each_day(days, cells)):
                    lines.append(_Line(label, by_day, view.place(other, first)))
            yield lines


def _runs_of_days(row: Sequence[Cell]) -> Iterator[dict[int, Day]]:
    def day(cell: Cell) -> Day | None:
        moment = read_moment(cell)
        return None if moment and moment.minute else read_run(cell) or read_day(cell)

    named = {column: found for column, cell in enumerate(row) if cell and (found := day(cell))}
    for _, run in groupby(enumerate(named), lambda pair: pair[1] - pair[0]):
        days = {column: named[column] for _, column in run}
        if len(set(days.values())) > 1:
            yield days


def _one_for_each_day(days: dict[int, Day], cells: Sequence[Cell]) -> dict[Day, Cell]:
    """A day's total may be written on each of its rows, but then it is the same on each."""
    pairs = {(day, cells[c]) for c, day in days.items() if _is_figure(cells[c])}
    by_day = {day: cells[c] for c, day in days.items() if (day, cells[c]) in pairs}
    return by_day if len(by_day) == len(pairs) > len(set(days.values())) / 2 else {}


def _rank(line: _Line, lines: list[_Line]) -> int | None:
    """The lowest is the likeliest to be the calls."""
    role, shares = (
        measure_named(line.label),
        [read_share(cell) or 0 for cell in line.cells.values()],
    )
    if whole_of(shares) and (max(shares) < 1 or role is not Role.CALLS):
        return 3
    if all(whole_of([share]) for share in shares if share):
        return None  # each day's shares, added up
    if role is Role.CALLS:
        return 0
    if role is None:
        return 1 if says_total(line.label) else 2 if len(lines) == 1 else None
    return None


def _calls(line: _Line, sheets: Sequence[Sheet]) -> dict[Day, float]:
    figures = {one: _number(c) or 0 for day, c in line.cells.items() for one in each_day(day)}
    if _rank(line, [line]) != 3:
        return figures
    shares = {day: read_share(cell) or 0 for day, cell in line.cells.items()}
    week = next(_weekly_calls(sheets), 0) / sum(shares.values())
    return {
        one: week * share / day.run
        for day, share in shares.items()
        for one in each_day(day)
        if week
    }


def _weekly_calls(sheets: Sequence[Sheet]) -> Iterator[float]:
    """Such as "Calls a week", 5200."""
    for row in (row for sheet in sheets for row in sheet.rows[:_MOST_ROWS]):
        for label, cell in pairwise(row):
            if isinstance(label, str) and (number := _number(cell)) and number > 103:
                is_weekly = says_week(label) or "weekly" in label.lower()
                if measure_named(label) is Role.CALLS or (is_weekly and says_total(label)):
                    yield number


def _handle_seconds(lines: list[_Line]) -> dict[Day, float]:
    """Only where they are plainly seconds, or say their unit."""
    for line in (line for line in lines if measure_named(line.label) is Role.HANDLE):
        read = {day: read_duration(c, ".", unit_named(line.label)) for day, c in line.cells.items()}
        seconds = {one: d[0] for day, d in read.items() if d for one in each_day(day)}
        return {day: value for day, value in seconds.items() if 45 < value < 3600}
    return {}


def _is_figure(cell: Cell) -> bool:
    return cell is not None and (
        read_share(cell) is not None or bool(read_duration(cell, ".", None))
    )


def _number(cell: Cell) -> float | None:
    """A day's calls are never 1.250 of one."""
    if isinstance(cell, str) and re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", cell):
        return float(re.sub(r"\D", "", cell))
    number = read_count(cell, ".")
    return read_count(cell, ",") if number is None else number
