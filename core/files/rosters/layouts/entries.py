"""What every layout comes down to."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from core.files.reading.account import HEADING, Account, Claim, Lines, Verdict, set_aside, used
from core.files.reading.language.roster_words import Field, field_named
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import Day
from core.files.reading.values.stretches import has_hours

Cells = tuple[tuple[Field, Cell], ...]

NAMES, COUNT = used("a name", is_data=False), set_aside("a total or a head count")
NO_USE = set_aside("CallRoster has no use for this")
_EDGES = (Field.START, Field.END)
_MOST_TITLES = 6
_SAMPLE_ROWS = 300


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
    spans: tuple[Lines, Lines] | None = None  # its rows and columns, if it has several cells

    @property
    def source(self) -> tuple[Lines, Lines]:
        return self.spans or (self.row, self.column)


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
    claims: list[Claim] = field(default_factory=list)  # on all but the entries' own cells
    slipped: list[str] = field(default_factory=list)  # places where a row seems to have moved

    def claim(self, rows: Lines, columns: Lines, verdict: Verdict) -> None:
        self.claims.append(Claim(rows, columns, verdict))

    def claim_others(self, rows: Sequence[int], headings: Sequence[int]) -> None:
        """The columns that have a heading, and no hours. Those that are read are claimed after."""
        cells = self.view.rows
        columns = [
            column
            for column in range(len(cells[0]))
            if any(cells[at][column] is not None for at in headings)
            and not any(field_named(str(cells[at][column])) in _EDGES for at in headings)
            and not any(has_hours(cells[at][column]) for at in rows[:_SAMPLE_ROWS])
        ]
        self.claims[:0] = [
            Claim(headings, range(len(cells[0])), HEADING),
            Claim(rows, columns, NO_USE),
        ]

    def claim_in(self, account: Account) -> None:
        for claim in self.claims:
            account.claim(self.view, *claim)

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
