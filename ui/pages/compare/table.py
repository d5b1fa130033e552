"""A study's table, with a button on each row whose roster can be adopted."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QPushButton, QTableWidget, QTableWidgetItem

from core.model.study import Study, Unit
from ui.grid.clipboard import copy_cells
from ui.grid.sheet import Cell
from ui.kit import formats
from ui.kit.widgets import button

ADOPT, IN_USE = "Adopt", "In use"
_FLAT = """
QPushButton { padding: 0; min-height: 0; border: none; text-align: center }
QPushButton:disabled { background: transparent; color: palette(link); font-weight: 600 }
"""


class StudyTable(QTableWidget):
    """It is as tall as its rows, so that only the page scrolls up and down."""

    adopt_requested = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._cells: list[list[Cell]] = []
        self.setAccessibleName("Table of the answer")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)

    def show_study(self, study: Study, offers: Sequence[str]) -> None:
        """`offers` is each row's button: ADOPT, IN_USE or "". The buttons stand first."""
        self.setRowCount(len(study.rows))
        self.setColumnCount(len(study.columns) + 1)
        self.setHorizontalHeaderItem(0, QTableWidgetItem(""))
        self._cells = [[Cell(column.heading) for column in study.columns]]
        self._cells += [
            [Cell(formats.cell(value, c.unit)) for value, c in zip(row, study.columns, strict=True)]
            for row in study.rows
        ]
        for place, column in enumerate(study.columns):
            self.setHorizontalHeaderItem(place + 1, _item(_two_lines(column.heading), column.unit))
            for row, cells in enumerate(self._cells[1:]):
                self.setItem(row, place + 1, _item(cells[place].text, column.unit))
        for row, offer in enumerate(offers):
            self._show_offer(row, offer)
        self.setColumnHidden(0, not any(offers))
        self._fit()

    def offer(self, row: int) -> QPushButton | None:
        widget = self.cellWidget(row, 0)
        return widget if isinstance(widget, QPushButton) else None

    def copy(self) -> None:
        """The whole table, for Excel or an e-mail."""
        copy_cells(self._cells)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        offer = self.offer(self.currentRow())
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif offer and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            offer.click()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _show_offer(self, row: int, text: str) -> None:
        """Buttons are kept as the table fills, so that one is never replaced in mid-click."""
        if not text:
            self.removeCellWidget(row, 0)
            return
        if (offer := self.offer(row)) is None:
            offer = button(text, partial(self.adopt_requested.emit, row))
            offer.setProperty("role", "link")
            offer.setStyleSheet(_FLAT)
            offer.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            offer.setToolTip("Make this the plan's roster (Enter). Undo brings the old one back.")
            self.setCellWidget(row, 0, offer)
        offer.setText(text)
        offer.setEnabled(text == ADOPT)
        offer.setAccessibleName(f"{text}: {self._cells[row + 1][0].text}")

    def _fit(self) -> None:
        """Each column gets what it needs, and an equal share of any room that is left."""
        header, shown = self.horizontalHeader(), range(1, self.columnCount())
        needs = [max(header.sectionSizeHint(c), self.sizeHintForColumn(c) + 4) for c in shown]
        self.setColumnWidth(0, self.fontMetrics().horizontalAdvance(IN_USE) + 20)
        spare = self.width() - 2 * self.frameWidth() - self.columnWidth(0) - sum(needs)
        for column, need in zip(shown, needs, strict=True):
            self.setColumnWidth(column, need + max(spare, 0) // len(needs))
        height = header.sizeHint().height() + self.verticalHeader().length() + 2 * self.frameWidth()
        self.setFixedHeight(height + (spare < 0) * self.horizontalScrollBar().sizeHint().height())


def _item(text: str, unit: Unit) -> QTableWidgetItem:
    side = Qt.AlignmentFlag.AlignLeft if unit is Unit.TEXT else Qt.AlignmentFlag.AlignRight
    item = QTableWidgetItem(text)
    item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
    return item


def _two_lines(heading: str) -> str:
    """Broken at the space nearest its middle."""
    spaces = [place for place, letter in enumerate(heading) if letter == " "]
    if not spaces:
        return heading
    middle = min(spaces, key=lambda place: abs(2 * place - len(heading)))
    return f"{heading[:middle]}\n{heading[middle + 1 :]}"
