"""The second tab: the file's own cells, the range to read, and what each column is taken for."""

from dataclasses import replace

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QLineEdit,
    QSplitter,
    QTableView,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from core.files.reading.choices import Choices
from core.files.reading.language.roles import Role
from core.files.reading.layout.summary import Taken
from core.files.reading.sources.cells import Sheet, cell_text, column_letters
from ui.importing.controls import Choice, captioned
from ui.importing.preview import Preview
from ui.kit import widgets

_Index = QModelIndex | QPersistentModelIndex
_DISPLAY = Qt.ItemDataRole.DisplayRole
_ROWS_MEASURED = 20
_MOST_COLUMNS_LISTED = 200


class Source(QWidget):
    chosen = Signal(object)  # Choices

    def __init__(self) -> None:
        super().__init__()
        self._choices = Choices()
        self._taken: tuple[Taken, ...] = ()
        self.sheet = Choice(self._choose_sheet)
        self._sheet_caption = captioned("&Sheet", self.sheet)
        self.cell_range = QLineEdit(placeholderText="Found by itself, or B3:H50")
        self.cell_range.editingFinished.connect(self._choose_range)
        self.use_selection = widgets.button("&Use selected cells", self._use_selection)
        self.use_selection.setAutoDefault(False)

        self.columns = QTableWidget(0, 4)
        self.columns.setAccessibleName("What each column is taken for")
        self.columns.setHorizontalHeaderLabels(["Where", "Heading", "First cell", "Taken for"])
        self.columns.verticalHeader().hide()
        self.columns.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.columns.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.columns.horizontalHeader().setSectionResizeMode(
            0, QHeaderView.ResizeMode.ResizeToContents
        )
        self._model = _SheetModel(self)
        self.cells = QTableView()
        self.cells.setModel(self._model)
        self.cells.setAccessibleName("The file's cells")
        self.cells.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.cells.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for table in (self.columns, self.cells):
            table.setTabKeyNavigation(False)
            table.setWordWrap(False)
            halves.addWidget(table)
        layout = QVBoxLayout(self)
        caption = captioned("&Range", self.cell_range)
        layout.addLayout(
            widgets.row(
                self._sheet_caption, self.sheet, caption, self.cell_range, self.use_selection
            )
        )
        layout.addWidget(halves)

    def show_preview(self, preview: Preview) -> None:
        choices = self._choices = preview.request.choices
        names = [sheet.name for sheet in preview.sheets]
        self.sheet.offer([("All with calls", None), *zip(names, names, strict=True)], choices.sheet)
        for part in (self.sheet, self._sheet_caption):
            part.setVisible(len(names) > 1)
        self.cell_range.setText(choices.cell_range or "")
        wanted = choices.sheet or next((taken.sheet for taken in preview.taken), None)
        self._show_sheet(next((s for s in preview.sheets if s.name == wanted), preview.sheets[0]))
        self._list_columns(preview.taken[:_MOST_COLUMNS_LISTED])

    def role_box(self, row: int) -> QComboBox:
        box = self.columns.cellWidget(row, 3)
        assert isinstance(box, Choice)
        return box

    def _show_sheet(self, sheet: Sheet) -> None:
        """Columns widen until a whole timestamp shows, but not to the length of a title."""
        if sheet is self._model.sheet:
            return
        self._model.show(sheet)
        usual = self.cells.horizontalHeader().defaultSectionSize()
        self.cells.horizontalHeader().setResizeContentsPrecision(_ROWS_MEASURED)
        for column in range(min(sheet.width, _MOST_COLUMNS_LISTED)):
            wanted = self.cells.sizeHintForColumn(column)
            self.cells.setColumnWidth(column, min(max(wanted, usual), 2 * usual))

    def _list_columns(self, taken: tuple[Taken, ...]) -> None:
        """Boxes are kept from one reading to the next, so that the keyboard keeps its place."""
        self._taken = taken
        self.columns.setRowCount(len(taken))
        for row, column in enumerate(taken):
            for at, text in enumerate((column.place, column.heading, column.example)):
                item = QTableWidgetItem(text)
                item.setToolTip(widgets.tooltip(text))
                self.columns.setItem(row, at, item)
            box = self.columns.cellWidget(row, 3)
            if not isinstance(box, Choice):
                box = Choice(lambda role, row=row: self._choose_role(row, role))  # type: ignore[misc]
                self.columns.setCellWidget(row, 3, box)
            box.setAccessibleName(f"{column.place} is taken for")
            box.offer([(role.label, role) for role in Role], column.role)

    def _choose_role(self, row: int, role: Role) -> None:
        self.chosen.emit(self._choices.with_columns(self._taken[row].given(role)))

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
