"""The preview of a staff list, a list of leave or a report of actuals."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.files.reading.account import Account
from core.files.reading.choices import Choices, Question
from core.files.reading.sources.cells import Sheet
from core.files.recognising import FileKind
from core.model.errors import InputError
from ui.importing.cells import FileCells, Pointing
from ui.importing.controls import Notes
from ui.importing.frame import PreviewDialog
from ui.importing.kinds import remember_kind
from ui.importing.problem import Problem
from ui.importing.remembered import recall_shape, remember_shape
from ui.importing.sheet_view import ReadTable, Table

_CELLS = 1  # the tab


@dataclass(frozen=True)
class Read:
    """What a reader made of the file, and how to show it."""

    result: Any
    headline: str
    table: Table
    warnings: Sequence[str]
    account: Account


@dataclass(frozen=True)
class ListReader:
    kind: FileKind
    subject: str  # completes "The … could not be read"
    roles: Mapping[str, str]
    pointing: Pointing
    read: Callable[[list[Sheet], Choices], Read]


@dataclass(frozen=True)
class Attempt:
    """As far as the reading got: to what was `read`, or else to a `problem`."""

    choices: Choices
    read: Read | None = None
    problem: InputError | None = None
    recalled: bool = False


def attempt(reader: ListReader, sheets: list[Sheet], choices: Choices, *_: object) -> Attempt:
    try:
        return Attempt(choices, reader.read(sheets, choices))
    except InputError as problem:
        return Attempt(choices, problem=problem)


def first_attempt(reader: ListReader, sheets: list[Sheet]) -> Attempt:
    """With what was said of this shape of file before, unless that no longer fits."""
    if (choices := recall_shape(reader.kind, sheets)) != Choices():
        tried = attempt(reader, sheets, choices)
        if tried.read or isinstance(tried.problem, Question):
            return replace(tried, recalled=True)
    return attempt(reader, sheets, Choices())


class ListDialog(PreviewDialog):
    def __init__(
        self,
        parent: QWidget | None,
        name: str,
        reader: ListReader,
        sheets: list[Sheet],
        first: Attempt,
    ) -> None:
        table, notes, outcome = ReadTable(), Notes(), QWidget()
        layout = QVBoxLayout(outcome)
        layout.addWidget(table, 1)
        layout.addWidget(notes)
        super().__init__(parent, name, outcome, Problem(reader.subject, "Cells"))
        self.table, self.notes, self.shown = table, notes, first
        self._reader, self._sheets = reader, sheets
        self.cells = FileCells("All that fit")
        self.cells.offer_roles(reader.roles, reader.pointing)
        self.tabs.addTab(self.cells, "C&ells")
        self.worker.succeeded.connect(self._show)
        self.cells.chosen.connect(self.request)
        self.problem.answered.connect(
            lambda question, answer: self.request(question.answered(self.shown.choices, answer))
        )
        if not isinstance(first.problem, Question):
            self.tabs.setCurrentIndex(_CELLS)
        self._show(first)

    def request(self, choices: Choices) -> None:
        self.start(partial(attempt, self._reader, self._sheets, choices))

    def forget(self) -> None:
        self.request(Choices())

    def accept(self) -> None:
        if self.shown.read and not self.worker.busy:
            remember_shape(self._reader.kind, self._sheets, self.shown.choices)
            if self.shown.choices.columns:
                remember_kind(self._sheets, self._reader.kind)
            super().accept()

    def _show(self, shown: Attempt) -> None:
        self.shown, read = shown, shown.read
        self.recalled.setVisible(shown.recalled)
        self.start_again.setVisible(shown.choices != Choices())
        self.cells.show_cells(
            self._sheets, shown.choices, read.account.first_sheet if read else None
        )
        if read:
            self.table.show_table(read.table)
            self.notes.show_warnings(read.warnings)
            self.show_outcome(read.headline)
            self.show_account(self.cells, read.account, read.table)
        elif shown.problem:
            self.show_problem(shown.problem)
            self.show_account(self.cells, None)
