"""A table that is walked and selected as in Excel. It knows nothing of editing."""

from typing import TypeAlias

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QRect,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QShowEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from ui.grid.delegate import faded
from ui.grid.model import Index
from ui.grid.sheet import Place
from ui.kit import theme

_Move: TypeAlias = QAbstractItemView.CursorAction
_Select: TypeAlias = QItemSelectionModel.SelectionFlag
_HANDLE = 6


class CursorTable(QTableView):
    """Ctrl and an arrow jump to the edge. Tab leaves from the end of a row, so it is no trap."""

    handle_dragged = Signal(object)  # the places that were selected before the drag

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._tabbed_from: Place | None = None  # the row and column at which a run of Tabs began
        self._dragged_from: list[Place] = []
        self._corner = QPersistentModelIndex()  # the cell that had the handle last
        self._last_command = _Select.ClearAndSelect
        self.setMouseTracking(True)
        for header in (self.verticalHeader(), self.horizontalHeader()):
            header.viewport().installEventFilter(self)

    def place(self) -> Place:
        """The cursor's."""
        return max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)

    def selected(self) -> list[Place]:
        """In reading order. With no selection, the cursor's cell."""
        parts = self.selectionModel().selection()
        places = {
            (row, column)
            for part in map(parts.at, range(parts.count()))
            for row in range(part.top(), part.bottom() + 1)
            for column in range(part.left(), part.right() + 1)
        }
        return sorted(places) or ([self.place()] if self.model().rowCount() else [])

    def select(self, first: Place, last: Place | None = None) -> None:
        """Put the cursor on `first`, and select from there to `last`."""
        model, replacing = self.model(), _Select.ClearAndSelect
        self._last_command = replacing
        row, column = last or first
        end = model.index(min(row, model.rowCount() - 1), min(column, model.columnCount() - 1))
        self.selectionModel().setCurrentIndex(model.index(*first), replacing)
        self.selectionModel().select(QItemSelection(model.index(*first), end), replacing)

    def step_down(self, rows: int) -> None:
        """What Enter does: after a run of Tabs, back to the column at which it began."""
        row, column = self.place()
        if self._tabbed_from and self._tabbed_from[0] == row:
            column = self._tabbed_from[1]
        self._tabbed_from = None
        self.select((min(max(row + rows, 0), self.model().rowCount() - 1), column))

    def focusNextPrevChild(self, forwards: bool) -> bool:
        row, column = self.place()
        beside = column + (1 if forwards else -1)
        if not (self.hasFocus() and self.model().index(row, beside).isValid()):
            return QWidget.focusNextPrevChild(self, forwards)
        if not self._tabbed_from or self._tabbed_from[0] != row:
            self._tabbed_from = row, column
        self.select((row, beside))
        return True

    def moveCursor(self, move: _Move, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        self._tabbed_from = None
        (row, column), model = self.place(), self.model()
        edges = {
            _Move.MoveUp: (0, column),
            _Move.MoveDown: (model.rowCount() - 1, column),
            _Move.MoveLeft: (row, 0),
            _Move.MoveRight: (row, model.columnCount() - 1),
        }
        if modifiers & Qt.KeyboardModifier.ControlModifier and move in edges:
            return model.index(*edges[move])
        return super().moveCursor(move, modifiers)

    def selectionCommand(self, index: Index, event: QEvent | None = None) -> _Select:
        """Qt takes Ctrl and an arrow to move without selecting; Excel selects.

        With no event Qt is asking whether a range is being stretched. It would go by whether Shift
        is down by now, which is wrong after Shift+Tab, and for a quick typist.
        """
        if event is None:
            return self._last_command
        command = super().selectionCommand(index, event)
        if isinstance(event, QKeyEvent) and command == _Select.NoUpdate:
            extending = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            command = _Select.SelectCurrent if extending else _Select.ClearAndSelect
        self._last_command = command
        return command

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """A click on a heading reaches `selectionCommand` with no event, so its keys are noted."""
        if event.type() == QEvent.Type.MouseButtonPress and isinstance(event, QMouseEvent):
            keys = Qt.KeyboardModifier
            ways = {keys.ShiftModifier: _Select.SelectCurrent, keys.ControlModifier: _Select.Toggle}
            if isinstance(watched.parent(), QHeaderView):
                self._last_command = ways.get(event.modifiers(), _Select.ClearAndSelect)
        return super().eventFilter(watched, event)

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        """Qt repaints the cells that join or leave a selection. The handle may be on neither."""
        super().selectionChanged(selected, deselected)
        parts, was_at = self.selectionModel().selection(), self._corner
        self._corner = QPersistentModelIndex(
            parts.at(0).bottomRight() if parts.count() else QModelIndex()
        )
        for corner in (was_at, self._corner):
            self.viewport().update(self.visualRect(corner))

    def showEvent(self, event: QShowEvent) -> None:
        """A style sheet takes this away, and without it each scroll paints every cell again."""
        super().showEvent(event)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), self.palette().base())
        super().paintEvent(event)
        if self.currentIndex().isValid():
            colour = theme.colours().accent
            with QPainter(self.viewport()) as painter:
                pen = QPen(faded(colour, 1 if self.hasFocus() else 0.45), 2)
                pen.setJoinStyle(Qt.PenJoinStyle.MiterJoin)
                painter.setPen(pen)
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(1, 1, -1, -1))
                painter.fillRect(self.fill_handle(), faded(colour, 1))

    def fill_handle(self) -> QRect:
        """The square on the selection's corner, dragged to repeat it down or to the right."""
        parts = self.selectionModel().selection()
        if parts.count() != 1 or not self.hasFocus():
            return QRect()
        corner = self.visualRect(parts.at(0).bottomRight()).bottomRight()
        return QRect(corner.x() - _HANDLE + 1, corner.y() - _HANDLE + 1, _HANDLE, _HANDLE)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed_from = None
        if event.button() == Qt.MouseButton.LeftButton and self._is_on_handle(event):
            self._dragged_from = self.selected()
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not self._dragged_from:
            shape = Qt.CursorShape
            self.viewport().setCursor(
                shape.CrossCursor if self._is_on_handle(event) else shape.ArrowCursor
            )
            super().mouseMoveEvent(event)
        elif (index := self.indexAt(event.position().toPoint())).isValid():
            first, (bottom, right) = self._dragged_from[0], self._dragged_from[-1]
            down, across = max(index.row() - bottom, 0), max(index.column() - right, 0)
            self.select(
                first, (bottom + down, right) if down >= across else (bottom, right + across)
            )
            self.scrollTo(index)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        source, self._dragged_from = self._dragged_from, []
        if not source:
            super().mouseReleaseEvent(event)
        elif source != self.selected():
            self.handle_dragged.emit(source)

    def _is_on_handle(self, event: QMouseEvent) -> bool:
        handle = self.fill_handle()
        return handle.isValid() and handle.adjusted(-2, -2, 2, 2).contains(
            event.position().toPoint()
        )
