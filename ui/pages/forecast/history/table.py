"""A short table of text that is read, not typed in."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from core.model.text import format_days
from core.model.week import DAYS
from ui.kit import formats

_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def full_date(day: date) -> str:
    """A history can run over several years."""
    return f"{formats.short_date(day)} {day.year}"


def days_text(days: Sequence[int]) -> str:
    """Such as "Mon–Fri" or "Tue, Thu"."""
    is_run = len(days) > 2 and days[-1] - days[0] == len(days) - 1
    return f"{DAYS[days[0]]}–{DAYS[days[-1]]}" if is_run else format_days(tuple(days))


class TextTable(QTableWidget):
    """The first `left` columns hold words and align left; the rest hold numbers.

    The `stretched` one takes the room that is left, or gives way.
    """

    def __init__(
        self, name: str, headings: Sequence[str], left: int = 1, stretched: int = 0
    ) -> None:
        super().__init__(0, len(headings))
        self._alignments = [_LEFT if column < left else _RIGHT for column in range(len(headings))]
        self.setAccessibleName(name)
        for column, text in enumerate(headings):
            heading = QTableWidgetItem(text)
            heading.setTextAlignment(self._alignments[column])
            self.setHorizontalHeaderItem(column, heading)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setMinimumHeight(6 * self.fontMetrics().height() + 20)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setResizeContentsPrecision(-1)  # every row, seen or not
        header.setSectionResizeMode(stretched, QHeaderView.ResizeMode.Stretch)

    def sizeHint(self) -> QSize:
        """A page scrolls as soon as it is smaller than its parts would like, so ask for little."""
        return QSize(super().sizeHint().width(), self.minimumHeight())

    def sizeHintForColumn(self, column: int) -> int:
        """With room for a tick box, which the theme draws wider than Qt allows for."""
        return super().sizeHintForColumn(column) + self.fontMetrics().averageCharWidth()

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        """The cells are reused, so the cursor and the scroll position stay where they were."""
        self.setRowCount(len(rows))
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                self.cell(row, column).setText(text)

    def cell(self, row: int, column: int) -> QTableWidgetItem:
        if (item := self.item(row, column)) is None:
            item = QTableWidgetItem()
            item.setTextAlignment(self._alignments[column])
            self.setItem(row, column, item)
        return item
