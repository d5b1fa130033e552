"""A grid of figures that can be selected and copied, but not changed."""

from collections.abc import Mapping, Sequence

from PySide6.QtGui import QKeySequence

from core.model.plan import Plan
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.grid.view import Grid
from ui.kit.widgets import yielding
from ui.state.document import Document


class _Figures(Sheet):
    def __init__(self, columns: Sequence[Column], cells: Sequence[Sequence[Cell]]) -> None:
        self._columns, self._cells = columns, cells

    def columns(self, plan: Plan) -> Sequence[Column]:
        return self._columns

    def rows(self, plan: Plan) -> Sequence[str]:
        return [""] * len(self._cells)

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        return self._cells[row][column]

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        return plan


class Readout(Grid):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__(document, _Figures((), ()), name)
        for action in self.actions():  # nothing can be pasted here, so the page may have the key
            if QKeySequence(QKeySequence.StandardKey.Paste) in action.shortcuts():
                self.removeAction(action)
        self.verticalHeader().hide()
        self.setMinimumHeight(70)
        yielding(self)

    def show_cells(self, columns: Sequence[Column], cells: Sequence[Sequence[Cell]]) -> None:
        fixed = [Column(c.heading, c.tip, c.width, editable=False) for c in columns]
        self.set_sheet(_Figures(fixed, cells))
