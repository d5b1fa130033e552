"""What every layout comes down to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from core.files.reading.language.roster_words import Field
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import Day

Cells = tuple[tuple[Field, Cell], ...]

_MOST_TITLES = 6


class Who(NamedTuple):
    name: str
    number: str = ""
    team: str = ""
    contract: str = ""  # or a shift type
    is_open: bool = False  # a line that nobody has yet


class Entry(NamedTuple):
    """With no cells, it only says that the roster covers that person on that day."""

    who: Who
    day: Day
    cells: Cells
    row: int
    column: int
    is_piece: bool = False  # of a shift, which other entries continue, perhaps past midnight
    mark: str = ""  # in a grid of marked times


@dataclass
class Block:
    """One table of a roster."""

    view: View
    layout: str  # in words
    titles: tuple[Cell, ...]  # the nearest first, and last the sheet's name
    columns: range
    rows: set[int] = field(default_factory=set)  # those that hold people
    entries: list[Entry] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    is_our_export: bool = False

    def place(self, entry: Entry) -> str:
        return self.view.place(entry.row, entry.column)

    def covers(self, row: int, column: int) -> bool:
        """For a cell of the sheet, whichever way round the table runs."""
        if self.view.across:
            row, column = column, row
        return row in self.rows and column in self.columns


def filled(row: Sequence[Cell], columns: Iterable[int] | None = None) -> list[Cell]:
    cells = row if columns is None else (row[column] for column in columns)
    return [cell for cell in cells if cell is not None]


def titles_above(view: View, top: int, limit: int = 0) -> tuple[Cell, ...]:
    """The sparse rows above a table, as far as `limit`. On a turned sheet, those at its top."""
    rows = view.sheet.rows[:4] if view.across else view.rows[limit:top]
    lines = (cells for row in reversed(rows) if 0 < len(cells := filled(row)) <= 4)
    titles = (c[0] if len(c) == 1 else " ".join(map(str, c)) for c in lines)
    return (*islice(titles, _MOST_TITLES), view.sheet.name)
