"""A grid's first column, kept in sight while the rest scrolls sideways."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtWidgets import QFrame, QTableView

from ui.grid.delegate import CellDelegate
from ui.grid.view import Grid


class PinnedColumn(QTableView):
    """It is only a picture: a click on it takes the grid back to the real cell."""

    def __init__(self, grid: Grid) -> None:
        super().__init__(grid)
        self._grid = grid
        self.setModel(grid.cells)
        self.setItemDelegate(CellDelegate(grid.cells, self))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSelectionMode(self.SelectionMode.NoSelection)
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setAutoScroll(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setStyleSheet("QTableView { border: none }")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.hide()
        self.pressed.connect(self._go_back)
        self.verticalScrollBar().valueChanged.connect(self._lead)
        grid.verticalScrollBar().valueChanged.connect(self._follow)
        grid.horizontalScrollBar().valueChanged.connect(self._follow)
        grid.selectionModel().currentChanged.connect(
            self._uncover, Qt.ConnectionType.QueuedConnection
        )
        grid.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and watched is not self.viewport():
            self._follow()
        return super().eventFilter(watched, event)

    def _follow(self) -> None:
        grid = self._grid
        if grid.horizontalScrollBar().value() == 0:
            self.hide()
            return
        header, cells, width = grid.horizontalHeader(), grid.viewport(), grid.columnWidth(0)
        self.horizontalHeader().setFixedHeight(header.height())
        self.verticalHeader().setDefaultSectionSize(grid.verticalHeader().defaultSectionSize())
        self.setColumnWidth(0, width)
        self.setGeometry(cells.x(), header.y(), width, header.height() + cells.height())
        self.show()
        self.verticalScrollBar().setValue(grid.verticalScrollBar().value())

    def _lead(self, value: int) -> None:
        if self.underMouse():
            self._grid.verticalScrollBar().setValue(value)

    def _uncover(self) -> None:
        grid, column = self._grid, self._grid.place()[1]
        covered = grid.columnWidth(0) - grid.columnViewportPosition(column)
        if covered > 0 and len(grid.selected()) == 1:
            grid.horizontalScrollBar().setValue(grid.horizontalScrollBar().value() - covered)

    def _go_back(self, index: QModelIndex) -> None:
        self._grid.setFocus()
        self._grid.select((index.row(), 0))
