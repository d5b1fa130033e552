"""A sheet and a plan, as Qt's views want them."""

from collections.abc import Sequence

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt

from core.model.plan import Plan
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.kit.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_TOP = QModelIndex()
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


class SheetModel(QAbstractTableModel):
    """Read-only: edits go to the document and come back through `show`."""

    def __init__(self, sheet: Sheet, plan: Plan, parent: QObject) -> None:
        super().__init__(parent)
        self.sheet, self.plan = sheet, plan
        self.columns: Sequence[Column] = ()
        self.headings: Sequence[str] = ()
        self._row_count = 0
        self._cells: dict[Place, Cell] = {}

    def show(self, sheet: Sheet, plan: Plan, in_sight: range) -> None:
        """Rows come and go at the end, which keeps the selection and the scroll position.

        Of the rows `in_sight`, only the cells that differ are announced, and so painted again.
        """
        seen = {place: cell for place, cell in self._cells.items() if place[0] in in_sight}
        columns_before, headings_before = self.columns, self.headings
        columns, headings = sheet.columns(plan), sheet.rows(plan)
        before, after = self._row_count, len(headings) + bool(sheet.new_row)

        def take() -> None:
            self.sheet, self.plan, self.columns, self.headings = sheet, plan, columns, headings
            self._row_count, self._cells = after, {}

        if len(columns) != len(self.columns):
            self.beginResetModel()
            take()
            self.endResetModel()
        elif after > before:
            self.beginInsertRows(_TOP, before, after - 1)
            take()
            self.endInsertRows()
        elif after < before:
            self.beginRemoveRows(_TOP, after, before - 1)
            take()
            self.endRemoveRows()
        else:
            take()
        if columns != columns_before:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)
        if headings != headings_before and after:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, after - 1)
        for place, cell in seen.items():
            if place[0] < after and place[1] < len(columns) and self.cell(*place) != cell:
                self.dataChanged.emit(self.index(*place), self.index(*place))

    def cell(self, row: int, column: int) -> Cell:
        if row >= len(self.headings):
            return Cell(self.sheet.new_row if column == 0 else "", entry="", muted=True)
        if (row, column) not in self._cells:
            self._cells[row, column] = self.sheet.cell(self.plan, row, column)
        return self._cells[row, column]

    def identity(self, row: int) -> tuple[str, str] | None:
        """What tells a row from any other that may take its place."""
        if row >= self._row_count:
            return None
        return self.headings[row] if row < len(self.headings) else "", self.cell(row, 0).as_typed

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE if self.columns[index.column()].editable else _READ_ONLY

    def data(self, index: Index, role: int = _Role.DisplayRole) -> str | None:
        cell = self.cell(index.row(), index.column())
        match role:
            case _Role.DisplayRole:
                return cell.text
            case _Role.EditRole:
                return cell.as_typed
            case _Role.ToolTipRole:
                return tooltip(cell.tip)
            case _Role.AccessibleDescriptionRole:
                return cell.tip
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> str | None:
        across = orientation is Qt.Orientation.Horizontal
        if role == _Role.DisplayRole and across:
            return self.columns[section].heading
        if role == _Role.DisplayRole:
            return self.headings[section] if section < len(self.headings) else "+"
        if role == _Role.ToolTipRole and across:
            return tooltip(self.columns[section].tip)
        return None
