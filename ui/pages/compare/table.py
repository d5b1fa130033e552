"""A study's table, with a button on each row whose roster can be adopted."""

import textwrap
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QPushButton, QTableWidget, QTableWidgetItem

from core.model.study import Study, Unit
from ui.grid.clipboard import copy_cells
from ui.grid.sheet import Cell
from ui.kit import formats
from ui.kit.widgets import button, tooltip

ADOPT, IN_USE = "Adopt", "In use"
_MOST_HEADING_LINES = 3
_FLAT = """
QPushButton { padding: 0; min-height: 0; border: none; text-align: center }
QPushButton:disabled { background: transparent; color: palette(link); font-weight: 600 }
"""


class StudyTable(QTableWidget):
    """It is as tall as its rows, as far as it is given the room."""

    adopt_requested = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._cells: list[list[Cell]] = []
        self._room = 10_000
        self.setAccessibleName("Table of the answer")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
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
            list(map(Cell, map(formats.column_cell, row, study.columns))) for row in study.rows
        ]
        for place, column in enumerate(study.columns):
            heading = _item(column.heading, column.unit)
            heading.setToolTip(tooltip(column.tip))
            self.setHorizontalHeaderItem(place + 1, heading)
            for row, cells in enumerate(self._cells[1:]):
                self.setItem(row, place + 1, _item(cells[place].text, column.unit))
        for row, offer in enumerate(offers):
            self._show_offer(row, offer)
        self.setColumnHidden(0, not any(offers))
        self._fit()

    def keep_within(self, height: int) -> None:
        self._room = height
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
        """Each column gets what it needs, and an equal share of any room that is left.

        Headings take as few lines as let the columns fit.
        """
        header, shown = self.horizontalHeader(), range(1, self.columnCount())
        advance = self.fontMetrics().horizontalAdvance
        self.setColumnWidth(0, advance(IN_USE) + 14)
        for lines in range(1, _MOST_HEADING_LINES + 1):
            for column in shown:
                if heading := self.horizontalHeaderItem(column):
                    heading.setText(_in_lines(self._cells[0][column - 1].text, lines))
            needs = [max(header.sectionSizeHint(c), self.sizeHintForColumn(c) + 4) for c in shown]
            frame = 2 * self.frameWidth()
            height = header.sizeHint().height() + self.verticalHeader().length() + frame
            bar = self.verticalScrollBar().sizeHint().width() * (height > self._room)
            spare = self.width() - frame - bar - self.columnWidth(0) - sum(needs)
            if spare >= 0:
                break
        for column, need in zip(shown, needs, strict=True):
            self.setColumnWidth(column, need + max(spare, 0) // len(needs))
        height += (spare < 0) * self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(max(min(height, self._room), 0))


def _item(text: str, unit: Unit) -> QTableWidgetItem:
    side = Qt.AlignmentFlag.AlignLeft if unit is Unit.TEXT else Qt.AlignmentFlag.AlignRight
    item = QTableWidgetItem(text)
    item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
    return item


def _in_lines(heading: str, most: int) -> str:
    """As narrow as it can be in so many lines."""
    widths = range(1, len(heading) + 2)
    wrapped = (textwrap.wrap(heading, width, break_long_words=False) for width in widths)
    return "\n".join(next(lines for lines in wrapped if len(lines) <= most))
