"""A sheet of raw cells, and their addresses as Excel shows them."""

import re
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from unicodedata import normalize

from core.model.errors import InputError
from core.model.limits import MAX_CELLS, MAX_ROWS

Cell = None | str | float | time | date | datetime | timedelta

UNSAVED = "#NO SAVED VALUE"
"""Stands for a formula that no spreadsheet has worked out yet."""

_RANGE = re.compile(r"([A-Z]{1,3})([1-9][0-9]{0,6}):([A-Z]{1,3})([1-9][0-9]{0,6})?")


@dataclass(frozen=True, eq=False)
class Sheet:
    """Rows of equal length, from A1. Text is trimmed, and an empty cell is None."""

    name: str
    rows: list[list[Cell]]
    hidden: bool = False
    separator: str | None = None  # None in a workbook
    guessed_encoding: str | None = None
    doubtful_zeros: frozenset[tuple[int, int]] = frozenset()  # formulas that may be uncalculated

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    @property
    def prefix(self) -> str:
        """What stands before an address. A text file has only one sheet, so it needs nothing."""
        return "" if self.separator else f"{self.name}!"

    def place(self, row: int, column: int) -> str:
        return f"{self.prefix}{column_letters(column)}{row + 1}"

    def within(self, cell_range: str) -> "Sheet | None":
        """Only a range such as "B3:H50", or "B3:H" down to the end. Addresses stay as they are."""
        match = _RANGE.fullmatch(cell_range.upper().replace("$", "").replace(" ", ""))
        if not match:
            raise InputError(f'"{cell_range}" is not a range of cells. Write it like B3:H50.')
        left, right = sorted((column_index(match[1]), column_index(match[3])))
        top, bottom = int(match[2]) - 1, int(match[4] or len(self.rows))
        if top >= min(bottom, len(self.rows)) or left >= self.width:
            return None
        margin: list[Cell] = [None] * left
        kept = [margin + row[left : right + 1] for row in self.rows[top:bottom]]
        above: list[Cell] = [None] * len(kept[0])
        return replace(self, rows=[above] * top + kept)


def cell_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.12g}"
    if isinstance(cell, time | datetime):
        return str(cell.replace(microsecond=0)).removesuffix(":00")
    return "" if cell is None else str(cell)


def printable(name: str) -> str:
    """The same in every file. Joiners have no width, and are part of a Persian or Hindi name."""
    letters = (c if c.isprintable() or c in "\u200c\u200d" else " " for c in normalize("NFC", name))
    return " ".join("".join(letters).split())


def column_letters(column: int) -> str:
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    return sum(26**power * (ord(letter) - 64) for power, letter in enumerate(letters[::-1])) - 1


def check_size(name: str, rows: int, columns: int = 1, most_cells: int = MAX_CELLS) -> None:
    if rows > MAX_ROWS:
        raise InputError(
            f"{name} has more than {MAX_ROWS:,} rows. Export fewer weeks or fewer queues."
        )
    if rows * columns > most_cells:
        raise InputError(
            f"{name} reaches to row {rows:,} and column {column_letters(columns - 1)}, which is "
            f"more than {most_cells:,} cells. Delete the rows and columns that are not needed."
        )
