"""The file's own cells: what became of each, and the means to say what they are."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice

from PySide6.QtCore import QItemSelectionModel, QPoint, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QMenu, QSplitter, QTableView, QVBoxLayout, QWidget

from core.files.reading.account import Account, Fate
from core.files.reading.choices import Choices
from core.files.reading.pointing import Pointer, read_pointers
from core.files.reading.sources.cells import Sheet, column_letters
from core.model.errors import InputError
from ui.importing.controls import Choice, Notes, captioned
from ui.importing.sheet_view import ReadTable, SheetModel, Table, compact, fit_columns, swatch
from ui.kit import widgets

_HOW = "Select a cell, a column, a row or a range, and say what it is."
_Selecting = QItemSelectionModel.SelectionFlag
_MOST_VISITED = 2000  # cells that are not understood

Pointing = Callable[[Choices, Sheet, Pointer], Choices]
"""Gives the choices once the user has pointed at those cells of that sheet."""


class FileCells(QWidget):
    chosen = Signal(object)  # Choices

    def __init__(self, any_sheet: str, above: QTableView | None = None) -> None:
        super().__init__()
        self._choices, self._any_sheet = Choices(), any_sheet
        self._sheets: Sequence[Sheet] = ()
        self._roles: Mapping[str, str] = {}
        self._earlier: list[Choices] = []  # before each pointing
        self.sheet = Choice(self._choose_sheet)
        self.sheet.setMinimumContentsLength(9)
        self._sheet_caption = captioned("&Sheet", self.sheet)
        self.cell_range = QLineEdit(placeholderText="All, or such as B3:H50")
        self.cell_range.editingFinished.connect(self._choose_range)
        self.use_selection = widgets.button("&Use selection", self._use_selection)
        self.roles = QMenu(self)
        self.tell_button = widgets.button("&These cells are   ", lambda: None)
        self.tell_button.setMenu(self.roles)
        self.take_back = widgets.button("Ta&ke back", self._take_back)
        self.next_odd = widgets.button("Ne&xt", self.show_next_odd_cell)
        self.next_odd.setToolTip("The next cell that was not understood")
        for button in (self.use_selection, self.tell_button, self.take_back, self.next_odd):
            button.setAutoDefault(False)
        self._model = SheetModel(self)
        self.cells, self.read, self.notes = QTableView(), ReadTable(), Notes()
        self.cells.setModel(self._model)
        self.cells.setAccessibleName("The file's cells")
        self.cells.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.cells.customContextMenuRequested.connect(self._offer_roles_at)
        self.cells.selectionModel().currentChanged.connect(self._say_verdict)
        self.verdict = widgets.label(_HOW, "muted", wrap=True)
        self._lay_out(above)

    def offer_roles(self, roles: Mapping[str, str], pointing: Pointing) -> None:
        """By the word that a flag takes, what the menu calls it. "A > B" is B in the submenu A."""
        self._pointing, self._roles = pointing, roles
        menus = {"": self.roles}
        for role, label in roles.items():
            group, _, own = label.rpartition(" > ")
            menus[group] = menus.get(group) or self.roles.addMenu(group)
            menus[group].addAction(widgets.literal(own), partial(self.point, role))

    def show_cells(self, sheets: Sequence[Sheet], choices: Choices, used: str | None) -> None:
        """`used` names the sheet to show where none was chosen."""
        self._choices, self._sheets = choices, sheets
        names = [sheet.name for sheet in sheets]
        self.sheet.offer([(self._any_sheet, None), *zip(names, names, strict=True)], choices.sheet)
        for part in (self.sheet, self._sheet_caption):
            part.setVisible(len(names) > 1)
        self.cell_range.setText(choices.cell_range or "")
        with suppress(InputError):  # such as a role that only the list of columns offers
            self._model.pointers = read_pointers(choices.columns, self._roles)
        self.take_back.setVisible(bool(choices.columns))
        self.take_back.setToolTip(widgets.tooltip(f"You said {', '.join(choices.columns)}"))
        first = next((sheet for sheet in sheets if not sheet.hidden), sheets[0])
        self._show_sheet(next((s for s in sheets if s.name == (choices.sheet or used)), first))

    def show_account(self, account: Account | None, read: Table = ()) -> None:
        """With no account, the file could not be read."""
        self._model.account = account
        self.cells.viewport().update()
        self.read.show_table(read)
        self.read.setVisible(bool(read))
        self.notes.show_warnings(account.doubts if account else ())
        self.next_odd.setVisible(bool(self._odd_cells(1)))
        self._say_verdict()

    def show_next_odd_cell(self) -> None:
        """After the current one, and so each in turn."""
        if places := self._odd_cells(_MOST_VISITED):
            now = self._model.sheet.name, *self._current()
            name, row, column = places[
                (places.index(now) + 1) % len(places) if now in places else 0
            ]
            self._show_sheet(next(sheet for sheet in self._sheets if sheet.name == name))
            index, unselected = self._model.index(row, column), _Selecting.Clear
            self.cells.selectionModel().setCurrentIndex(index, unselected)  # to show its colour
            self.cells.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)

    def point(self, role: str) -> None:
        """Says what the selected cells are."""
        choices, sheet = self._choices, self._model.sheet
        if not self.cells.selectionModel().hasSelection():
            self.cells.selectionModel().select(self.cells.currentIndex(), _Selecting.Select)
        selection = self.cells.selectionModel().selection()
        for part in map(selection.at, range(selection.size())):
            rows, columns = (
                range(part.top(), part.bottom() + 1),
                range(part.left(), part.right() + 1),
            )
            choices = self._pointing(choices, sheet, Pointer(rows, columns, role).opened(sheet))
        if choices == self._choices:
            self.verdict.setText(_HOW)
            self.cells.setFocus()
            return
        if sheet is not next((each for each in self._sheets if not each.hidden), sheet):
            choices = replace(choices, sheet=sheet.name)
        self._earlier.append(self._choices)
        self._choices = choices
        self.cells.clearSelection()
        self.chosen.emit(choices)

    def _lay_out(self, above: QTableView | None) -> None:
        compact(self.cells)
        beside = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        beside.addWidget(self.cells)
        beside.addWidget(self.read)
        beside.setSizes([6200, 3800])
        halves = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        if above is not None:
            above.setTabKeyNavigation(False)
            above.setWordWrap(False)
            halves.addWidget(above)
        halves.addWidget(beside)
        halves.setSizes([3500, 6500])
        caption = captioned("&Range", self.cell_range)
        self.controls = widgets.row(
            *(self.tell_button, self.take_back, self._sheet_caption, self.sheet),
            *(caption, self.cell_range, self.use_selection),
        )
        key = widgets.row(*map(swatch, Fate), self.next_odd, self.verdict)
        key.setStretch(key.count() - 1, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(self.controls)
        layout.addWidget(halves, 1)
        layout.addLayout(key)
        layout.addWidget(self.notes)
        for part in (self.take_back, self._sheet_caption, self.sheet):
            part.hide()
        self.show_account(None)

    def _show_sheet(self, sheet: Sheet) -> None:
        if sheet is not self._model.sheet:
            self._model.show(sheet)
            fit_columns(self.cells)

    def _odd_cells(self, most: int) -> list[tuple[str, int, int]]:
        places = self._model.account.places(Fate.NOT_UNDERSTOOD) if self._model.account else ()
        return [(sheet.name, row, column) for sheet, row, column in islice(places, most)]

    def _current(self) -> tuple[int, int]:
        return self.cells.currentIndex().row(), self.cells.currentIndex().column()

    def _say_verdict(self) -> None:
        row, column = self._current()
        verdict = self._model.verdict(row, column) if row >= 0 else None
        text = f"{column_letters(column)}{row + 1} is {verdict}" if verdict else _HOW
        self.verdict.setText(text if text.endswith(".") else f"{text}.")

    def _offer_roles_at(self, point: QPoint) -> None:
        self.roles.popup(self.cells.viewport().mapToGlobal(point))

    def _take_back(self) -> None:
        before = self._earlier.pop().columns if self._earlier else self._choices.columns[:-1]
        self.chosen.emit(replace(self._choices, columns=before))

    def _choose_sheet(self, name: str | None) -> None:
        self._earlier.clear()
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
