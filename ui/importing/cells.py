"""The file's own cells, with the sheet and the range to read."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QSplitter, QTableView, QVBoxLayout, QWidget

from core.files.reading.choices import Choices
from core.files.reading.sources.cells import Sheet, cell_text, column_letters
from ui.importing.controls import Choice, captioned
from ui.kit import widgets

_Index = QModelIndex | QPersistentModelIndex
_DISPLAY = Qt.ItemDataRole.DisplayRole
_ROWS_MEASURED, _COLUMNS_MEASURED = 20, 200


class FileCells(QWidget):
    chosen = Signal(object)  # Choices

    def __init__(self, any_sheet: str, above: QTableView | None = None) -> None:
        super().__init__()
        self._choices, self._any_sheet = Choices(), any_sheet
        self.sheet = Choice(self._choose_sheet)
        self._sheet_caption = captioned("&Sheet", self.sheet)
        self.cell_range = QLineEdit(placeholderText="All, or such as B3:H50")
        self.cell_range.editingFinished.connect(self._choose_range)
        self.use_selection = widgets.button("&Use selected cells", self._use_selection)
        self.use_selection.setAutoDefault(False)
        self._model = _SheetModel(self)
        self.cells = QTableView()
        self.cells.setModel(self._model)
        self.cells.setAccessibleName("The file's cells")
        self.cells.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.cells.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for table in (self.cells,) if above is None else (above, self.cells):
            table.setTabKeyNavigation(False)
            table.setWordWrap(False)
            halves.addWidget(table)
        caption = captioned("&Range", self.cell_range)
        self.controls = widgets.row(
            self._sheet_caption, self.sheet, caption, self.cell_range, self.use_selection
        )
        layout = QVBoxLayout(self)
        layout.addLayout(self.controls)
        layout.addWidget(halves)

    def show_cells(self, sheets: Sequence[Sheet], choices: Choices, used: str | None) -> None:
        """`used` names the sheet to show where none was chosen."""
        self._choices = choices
        names = [sheet.name for sheet in sheets]
        self.sheet.offer([(self._any_sheet, None), *zip(names, names, strict=True)], choices.sheet)
        for part in (self.sheet, self._sheet_caption):
            part.setVisible(len(names) > 1)
        self.cell_range.setText(choices.cell_range or "")
        self._show_sheet(next((s for s in sheets if s.name == (choices.sheet or used)), sheets[0]))

    def _show_sheet(self, sheet: Sheet) -> None:
        """Columns widen until a whole timestamp shows, but not to the length of a title."""
        if sheet is self._model.sheet:
            return
        self._model.show(sheet)
        usual = self.cells.horizontalHeader().defaultSectionSize()
        self.cells.horizontalHeader().setResizeContentsPrecision(_ROWS_MEASURED)
        for column in range(min(sheet.width, _COLUMNS_MEASURED)):
            wanted = self.cells.sizeHintForColumn(column)
            self.cells.setColumnWidth(column, min(max(wanted, usual), 2 * usual))

    def _choose_sheet(self, name: str | None) -> None:
        self.chosen.emit(replace(self._choices, sheet=name, cell_range=None, columns=(), queues=()))

    def _choose_range(self) -> None:
        if (text := self.cell_range.text().strip().upper() or None) != self._choices.cell_range:
            self._choices = replace(self._choices, cell_range=text)
            self.chosen.emit(self._choices)

    def _use_selection(self) -> None:
        selection, sheet = self.cells.selectionModel().selection(), self._model.sheet
        if selection.isEmpty():
            self.cells.setFocus()
            return
        part = selection.first()
        # A range that reaches the last row is left open, since next week's file may be longer.
        bottom = "" if part.bottom() == len(sheet.rows) - 1 else part.bottom() + 1
        text = (
            f"{column_letters(part.left())}{part.top() + 1}:{column_letters(part.right())}{bottom}"
        )
        name = sheet.name if self.sheet.count() > 2 else None
        self.chosen.emit(replace(self._choices, sheet=name, cell_range=text))


class _SheetModel(QAbstractTableModel):
    sheet = Sheet("", [])

    def show(self, sheet: Sheet) -> None:
        if sheet is not self.sheet:
            self.beginResetModel()
            self.sheet = sheet
            self.endResetModel()

    def rowCount(self, parent: _Index | None = None) -> int:
        return len(self.sheet.rows)

    def columnCount(self, parent: _Index | None = None) -> int:
        return self.sheet.width

    def data(self, index: _Index, role: int = _DISPLAY) -> str | None:
        return cell_text(self.sheet.rows[index.row()][index.column()]) if role == _DISPLAY else None

    def headerData(self, section: int, way: Qt.Orientation, role: int = _DISPLAY) -> str | None:
        if role != _DISPLAY:
            return None
        return column_letters(section) if way is Qt.Orientation.Horizontal else str(section + 1)
