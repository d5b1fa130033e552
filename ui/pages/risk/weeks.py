"""The possible weeks as a table that can be sorted, and from which one can be picked."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from core.analysis.scoring import Score
from core.model.week import Floats
from ui.kit import formats, theme

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_COLUMNS: tuple[tuple[str, Callable[[float], str]], ...] = (
    ("Week", lambda number: str(int(number))),
    ("Calls", formats.number),
    ("Level", lambda level: formats.percent(level, 1)),
    ("Penalty", formats.money),
)
_LEVEL = 2


class WeeksTable(QTableView):
    """The worst week comes first. A picked week stays picked through sorting and editing."""

    picked = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.week: int | None = None  # its row in Score.weeks
        self._weeks = _Weeks()
        self.setModel(self._weeks)
        self.setAccessibleName("Possible weeks")
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for column in range(_LEVEL + 1):  # the penalty has what is left
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Fixed)
            header.resizeSection(column, self.fontMetrics().horizontalAdvance("▾ Week") + 14)
        header.resizeSection(1, self.fontMetrics().horizontalAdvance("000,000") + 10)
        header.setHighlightSections(False)
        header.setDefaultAlignment(_RIGHT)
        self.setSortingEnabled(True)
        header.setSortIndicatorShown(False)  # Qt draws it over a heading that is set to the right
        self.sortByColumn(_LEVEL, Qt.SortOrder.AscendingOrder)
        self.selectionModel().selectionChanged.connect(self._take_selection)
        self._weeks.modelReset.connect(self._restore_selection)

    def show_score(self, score: Score | None, calls: Floats | None = None) -> None:
        """`calls` are each week's, where they are not simply those of `score.weeks`."""
        self._weeks.load(score, calls)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Escape lets go of the week. Space sorts by the column that the cursor is in."""
        column = max(self.currentIndex().column(), 0)
        if event.key() == Qt.Key.Key_Escape:
            self.clearSelection()
        elif event.key() == Qt.Key.Key_Space:
            rising = self._weeks.sorting != (column, Qt.SortOrder.AscendingOrder)
            self.sortByColumn(column, Qt.SortOrder(0 if rising else 1))
            self.setCurrentIndex(self._weeks.index(0, column))
        else:
            super().keyPressEvent(event)

    def _take_selection(self) -> None:
        rows = self.selectionModel().selectedRows()
        week = int(self._weeks.order[rows[0].row()]) if rows else None
        if week != self.week:
            self.week = week
            self.picked.emit()

    def _restore_selection(self) -> None:
        self.setAutoScroll(False)
        for place in np.flatnonzero(self._weeks.order == self.week):
            self.selectRow(int(place))
        self.setAutoScroll(True)


class _Weeks(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.sorting = (0, Qt.SortOrder.AscendingOrder)
        self.load(None)

    def load(self, score: Score | None, calls: Floats | None = None) -> None:
        self._missed = score.margins < 0 if score else np.empty(0, bool)
        self._columns = np.empty((len(_COLUMNS), 0))
        if score:
            numbers = np.arange(len(score.levels)) + 1
            calls = score.weeks.sum(axis=1) if calls is None else calls
            self._columns = np.stack([numbers, calls, score.levels, score.penalties])
        self.sort(*self.sorting)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.beginResetModel()
        self.sorting = column, order
        sign = 1 if order == Qt.SortOrder.AscendingOrder else -1
        self.order = np.argsort(sign * self._columns[column], kind="stable")
        self.endResetModel()

    def rowCount(self, parent: _Index | None = None) -> int:
        return len(self.order)

    def columnCount(self, parent: _Index | None = None) -> int:
        return len(_COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal or role != _Role.DisplayRole:
            return None
        column, order = self.sorting
        arrow = "▴ " if order == Qt.SortOrder.AscendingOrder else "▾ "
        return (arrow if section == column else "") + _COLUMNS[section][0]

    def data(self, index: _Index, role: int = 0) -> Any:
        if role == _Role.TextAlignmentRole:
            return _RIGHT
        if role == _Role.DisplayRole:
            column = index.column()
            return _COLUMNS[column][1](self._columns[column, self.order[index.row()]])
        if role == _Role.ForegroundRole and index.column() == _LEVEL:
            missed = self._missed[self.order[index.row()]]
            return QColor(theme.colours().warning) if missed else None
        return None
