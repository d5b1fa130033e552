"""A forecast's second tab: what each column is taken for, above the file's own cells."""

from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from core.files.reading.language.roles import Role
from core.files.reading.layout.summary import Taken
from ui.importing.cells import FileCells
from ui.importing.controls import Choice
from ui.importing.pointing import CALLS_ROLES, at_calls
from ui.importing.preview import Preview
from ui.kit import widgets

_MOST_COLUMNS_LISTED = 200


class Source(FileCells):
    def __init__(self) -> None:
        columns = QTableWidget(0, 4)
        columns.setAccessibleName("What each column is taken for")
        columns.setHorizontalHeaderLabels(["Where", "Heading", "First cell", "Taken for"])
        columns.verticalHeader().hide()
        columns.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        columns.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        columns.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        super().__init__("All with calls", columns)
        self.columns = columns
        self.offer_roles(CALLS_ROLES, at_calls)
        self._taken: tuple[Taken, ...] = ()

    def show_preview(self, preview: Preview) -> None:
        used = next((taken.sheet for taken in preview.taken), None)
        self.show_cells(preview.sheets, preview.request.choices, used)
        self._list_columns(preview.taken[:_MOST_COLUMNS_LISTED])

    def role_box(self, row: int) -> QComboBox:
        box = self.columns.cellWidget(row, 3)
        assert isinstance(box, Choice)
        return box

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
