"""What a grid shows of a plan, and how text typed into its cells makes a new plan."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtGui import QColor

from core.model.plan import Plan

Place = tuple[int, int]
"""A cell's row and column."""

Block = list[list[str]]
"""Rows of text, all of one length."""


@dataclass(frozen=True)
class Column:
    heading: str
    tip: str = ""
    width: int = 8  # in characters, at least; columns share any room that is left
    choices: tuple[str, ...] = ()  # offered in the menu of its cells
    editable: bool = True


@dataclass(frozen=True)
class Cell:
    text: str = ""
    entry: str | None = None  # to edit, copy and fill, where that differs from `text`
    number: float | None = None  # sets the cell to the right, and lets it be scaled
    tip: str = ""
    muted: bool = False  # a value that comes from elsewhere, or does not count
    flagged: bool = False  # breaks a rule; `tip` says which
    tint: QColor | None = None  # laid over the background, so give it some transparency
    assumed: bool = False  # nobody stated it, so it is set in italics

    @property
    def as_typed(self) -> str:
        return self.text if self.entry is None else self.entry


class Sheet(ABC):
    """Typing, pasting, filling, clearing and scaling all end in one call of `write`."""

    subject = "the table"  # completes "Paste into …" on the undo stack
    new_row = ""  # the hint on an empty last row. Empty: rows cannot be added or removed

    @property
    def removable(self) -> bool:
        """A list that is added to in some other way may still let rows go."""
        return bool(self.new_row)

    @abstractmethod
    def columns(self, plan: Plan) -> Sequence[Column]: ...

    @abstractmethod
    def rows(self, plan: Plan) -> Sequence[str]:
        """A heading for each row. Asked for once for each plan, before any of its cells."""

    @abstractmethod
    def cell(self, plan: Plan, row: int, column: int) -> Cell: ...

    @abstractmethod
    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        """The plan with these entries, given in reading order. "" clears a cell.

        Rows past the last are new. Raises InputError, and the grid finds the cell at fault.
        """

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        """The plan without these rows. Only a sheet that is `removable` is asked."""
        raise NotImplementedError

    def paste(self, plan: Plan, block: Block, corner: Place) -> Plan | None:
        """A chance to read a pasted block as a whole, headings and all. None: cell by cell."""
        return None
