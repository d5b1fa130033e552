"""What became of every filled cell of a file: used, set aside, or not understood.

A reader claims the cells that it knows. One that nobody claims is not understood if it looks like
the data that was read, and is otherwise a title or a note. So a layout that no rule knows cannot
be lost in silence.
"""

from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from itertools import islice
from typing import NamedTuple

import numpy as np

from core.files.reading.findings import Findings, quoted
from core.files.reading.language.vocabulary import says_total
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, Sheet
from core.files.reading.values.days import read_day
from core.files.reading.values.moments import read_moment
from core.files.reading.values.numbers import is_figure
from core.files.reading.values.stretches import find_hours
from core.model.limits import MAX_NAME_LENGTH

Lines = int | Sequence[int]
"""Rows or columns, from 0."""

LONGEST_SHIFT_HOURS, LONGEST_WEEK_HOURS = 16, 72  # beyond which a reading is doubted
LONG_NAMES = f"These names were cut to their first {MAX_NAME_LENGTH} characters"
_MOST_UNCLAIMED = 20_000  # filled cells of one sheet that are looked at one by one
_MOST_SAMPLED = 2_000
_MOST_WORDS_WITH_HOURS = 3  # any more, and they are a remark


class Fate(StrEnum):
    USED = "used"
    SET_ASIDE = "set aside"
    NOT_UNDERSTOOD = "not understood"


class Verdict(NamedTuple):
    fate: Fate
    words: str  # as what it was used, or why it was not
    is_data: bool = False  # as against a heading or a label

    def __str__(self) -> str:
        return f"{self.fate}{' as' if self.fate is Fate.USED else ':'} {self.words}"


class Claim(NamedTuple):
    """On every cell in some rows and columns of a view."""

    rows: Lines
    columns: Lines
    verdict: Verdict


def used(what: str, is_data: bool = True) -> Verdict:
    return Verdict(Fate.USED, what, is_data)


def set_aside(why: str) -> Verdict:
    return Verdict(Fate.SET_ASIDE, why)


def not_understood(why: str) -> Verdict:
    return Verdict(Fate.NOT_UNDERSTOOD, why)


HEADING = used("a heading", is_data=False)
NOTE = set_aside("a title or a note")
STRAY = not_understood("it looks like data, and was not used")
_NOT_READ = set_aside("it is not on a sheet, or in a range, that was read")


class Account:
    """A later claim on a cell goes before an earlier one."""

    def __init__(self, sheets: Iterable[Sheet] = ()) -> None:
        """`sheets` are those that are read, each cut to any range that was chosen."""
        self._sheets = {sheet.name: sheet for sheet in sheets}
        self._claimed = {
            name: np.zeros((len(sheet.rows), sheet.width), dtype=np.int32)
            for name, sheet in self._sheets.items()
        }
        self._numbers = {NOTE: 1}  # 0 stands for no claim
        self._doubts = Findings()

    def claim(self, view: View, rows: Lines, columns: Lines, verdict: Verdict) -> None:
        if (grid := self._claimed.get(view.sheet.name)) is None:
            return
        number = self._numbers.setdefault(verdict, len(self._numbers) + 1)
        down, along = _index(rows), _index(columns)
        if isinstance(down, list) and isinstance(along, list):
            for column in along:
                (grid.T if view.across else grid)[down, column] = number
        else:
            (grid.T if view.across else grid)[down, along] = number

    def doubt(self, lead: str, places: Sequence[str] | None = None) -> None:
        """Of a result that is not plausible. With `places`, only if there are any."""
        if places is None:
            self._doubts.say(lead)
        else:
            self._doubts.point_at(lead, places, len(places))

    def close(self) -> "Account":
        """Judges the cells that nobody has claimed."""
        looks = {look for cell in self._data() if (look := _look(cell))}
        for sheet in self._sheets.values():
            view, strays = View(sheet, sheet.rows), list(self._strays(sheet, looks))
            for row, column in strays:
                self.claim(view, row, column, STRAY)
            places = (f"{sheet.place(r, c)} ({quoted(sheet.rows[r][c])})" for r, c in strays)
            lead = "These cells look like data, and were not used"
            self._doubts.point_at(lead, places, len(strays))
        return self

    @property
    def doubts(self) -> tuple[str, ...]:
        """While there are any, the file is not to be imported in silence."""
        return self._doubts.warnings

    @property
    def first_sheet(self) -> str | None:
        """Of those on which anything was used."""
        return next((sheet.name for sheet, _, _ in self.places(Fate.USED)), None)

    def verdict(self, sheet: str, row: int, column: int) -> Verdict:
        """For a filled cell."""
        own = self._sheets.get(sheet)
        if not own or row >= len(own.rows) or column >= own.width or own.rows[row][column] is None:
            return _NOT_READ
        return list(self._numbers)[max(self._claimed[sheet][row, column] - 1, 0)]

    def places(self, fate: Fate) -> Iterator[tuple[Sheet, int, int]]:
        """Of the filled cells that were claimed so, in reading order."""
        return self._where([n for verdict, n in self._numbers.items() if verdict.fate is fate])

    def _where(self, numbers: list[int]) -> Iterator[tuple[Sheet, int, int]]:
        for name, sheet in self._sheets.items():
            chosen = np.isin(self._claimed[name], numbers)
            for row in np.flatnonzero(chosen.any(axis=1)):
                cells = sheet.rows[row]
                for column in np.flatnonzero(chosen[row]).tolist() if any(cells) else ():
                    if cells[column] is not None:
                        yield sheet, int(row), column

    def _data(self) -> Iterator[Cell]:
        places = self._where([n for verdict, n in self._numbers.items() if verdict.is_data])
        return (sheet.rows[row][column] for sheet, row, column in islice(places, _MOST_SAMPLED))

    def _strays(self, sheet: Sheet, looks: set[object]) -> Iterator[tuple[int, int]]:
        """A date, a number or a word alone on its row is a title, and figures may be totals."""
        grid, seen = self._claimed[sheet.name], 0
        looks = looks if grid.any() else looks & {_HOURS}  # another sheet has its own figures
        for row in np.flatnonzero((grid == 0).any(axis=1)).tolist():
            cells = sheet.rows[row]
            if cells.count(None) == len(cells):
                continue
            free = [c for c in np.flatnonzero(grid[row] == 0).tolist() if cells[c] is not None]
            alike = [c for c in free if _look(cells[c]) in looks]
            if any(map(says_total, cells[: min(alike, default=0)])):
                alike = [c for c in alike if _look(cells[c]) is _HOURS]
            is_in_table = len(cells) - cells.count(None) - len(free) > 1
            hours = [c for c in alike if _look(cells[c]) is _HOURS]
            yield from ((row, c) for c in (alike if len(alike) > 1 or is_in_table else hours))
            if (seen := seen + len(free)) > _MOST_UNCLAIMED:
                return


_HOURS, _TIME, _DATE, _NUMBER = object(), object(), object(), object()


def _look(cell: Cell) -> object:
    """The kind of value that a cell holds. A word is only like itself."""
    if isinstance(cell, str) and (hours := find_hours(cell)):
        words = f"{hours[0].before} {hours[-1].after}".split()
        if len(words) <= _MOST_WORDS_WITH_HOURS and not any(map(str.isdigit, words)):
            return _HOURS if not words or hours[0].before[-1:] != ":" else None
    if read_moment(cell):
        return _TIME
    if (day := read_day(cell)) and day.numbers:
        return _DATE
    return _NUMBER if is_figure(cell) else str(cell).casefold()


def _index(lines: Lines) -> int | slice | list[int]:
    if isinstance(lines, range):
        return slice(lines.start, lines.stop)
    return lines if isinstance(lines, int) else list(lines)
