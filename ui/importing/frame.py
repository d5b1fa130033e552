"""What the import dialogs share: a headline over tabs, a worker, and Import and Cancel."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QLineEdit,
    QProgressBar,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.files.reading.account import Account
from core.files.reading.choices import Question
from core.files.recognising import FileKind
from core.model.errors import CallRosterError, InputError
from core.model.plan import Plan
from ui.importing.cells import FileCells
from ui.importing.controls import Choice, captioned
from ui.importing.kinds import KIND_NAMES, OtherKind
from ui.importing.problem import Problem
from ui.importing.sheet_view import Table
from ui.kit import widgets
from ui.state.worker import Job, Worker

_SIZE = QSize(1180, 640)


class PreviewDialog(QDialog):
    """Nothing reaches the plan until the user has seen how the file was read."""

    def __init__(
        self, parent: QWidget | None, name: str, outcome: QWidget, problem: Problem
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {name}")
        self.plan: Plan | None = None
        self.failure: CallRosterError | None = None  # the file could not be opened at all
        self.problem = problem
        self.was_accepted = False
        self._other_kind: OtherKind | None = None
        self._said_kind: FileKind | None = None
        self._had_doubts = False
        self.kind = Choice(self._choose_kind)
        self.kind.setMinimumContentsLength(20)
        self._kind_caption = captioned("This fi&le is", self.kind)
        self.headline = widgets.label(f"Reading {name}…", wrap=True)
        self.progress = QProgressBar(textVisible=False, maximum=100)
        self.progress.setAccessibleName("Reading the file")
        self.recalled = widgets.label("Read with your earlier choices.", "muted")
        self.start_again = widgets.button("Forget my &choices", self.forget)
        self.import_button = widgets.button("&Import", self.accept, primary=True)
        self.cancel_button = widgets.button("Cancel", self.reject)
        self._faces = QStackedWidget()
        for face in (QWidget(), widgets.scrolling(outcome), widgets.scrolling(problem)):
            self._faces.addWidget(face)
        self.tabs = QTabWidget()
        self.tabs.addTab(self._faces, "&Preview")
        self.under_headline, self.body = QVBoxLayout(), QHBoxLayout()
        self._lay_out()

        problem.cells_wanted.connect(lambda: self.tabs.setCurrentIndex(self.tabs.count() - 1))
        self.worker = Worker(self)
        self.worker.progressed.connect(lambda share: self.progress.setValue(round(100 * share)))
        self.worker.failed.connect(self._give_up)

    def forget(self) -> None:
        """Read the file again, as if nothing had ever been chosen."""
        raise NotImplementedError

    def offer_kinds(self, kind: FileKind, other_kind: OtherKind | None) -> None:
        """Lets the user say that the file is something else, if `other_kind` can open it so."""
        self._kind, self._other_kind = kind, other_kind
        self.kind.offer([(name, each) for each, name in KIND_NAMES.items()], kind)
        for part in (self._kind_caption, self.kind):
            part.setVisible(bool(other_kind))

    def imported(self) -> Plan | None:
        """Shows the dialog until it closes. Raises why, if the file could not be opened."""
        self.exec()
        plan, failure = self.plan, self.failure
        self.deleteLater()
        if failure:
            raise failure
        if self._other_kind and self._said_kind:
            self._other_kind(self._said_kind)
        return plan

    def done(self, result: int) -> None:
        self.worker.shut_down()
        self.was_accepted = result == QDialog.DialogCode.Accepted
        super().done(result)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a box applies what was typed there, and does not also import."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        focused = self.focusWidget()
        is_typing = isinstance(focused, QLineEdit) or (focused and focused.property("editable"))
        if not (is_enter and is_typing):
            super().keyPressEvent(event)

    def start(self, job: Job) -> None:
        self.progress.setValue(0)
        self.progress.show()
        self.import_button.setEnabled(False)
        self.worker.start(job)

    def show_outcome(self, headline: str, is_ready: bool = True) -> None:
        is_new = self._faces.currentIndex() != 1 and self.tabs.currentIndex() == 0
        self._show_face(1, headline, is_ready)
        if is_new and is_ready:
            self.import_button.setFocus()

    def show_account(self, cells: FileCells, account: Account | None, read: Table = ()) -> None:
        """After the outcome. A doubt brings the cells forward, and Enter no longer imports."""
        cells.show_account(account, read)
        has_doubts = bool(account and account.doubts) and self.import_button.isEnabled()
        self.import_button.setText("&Import anyway" if has_doubts else "&Import")
        self.import_button.setDefault(not has_doubts)
        self.import_button.setAutoDefault(not has_doubts)
        widgets.set_role(self.import_button, "" if has_doubts else "primary")
        if has_doubts:
            self.headline.setText(f"{self.headline.text()} Some of it is in doubt: check it first.")
            widgets.set_role(self.headline, "warning")
        if has_doubts and not self._had_doubts:
            self.tabs.setCurrentWidget(cells)
            cells.show_next_odd_cell()
            cells.cells.setFocus()
        self._had_doubts |= has_doubts

    def show_problem(self, problem: InputError) -> None:
        asks = isinstance(problem, Question)
        self._show_face(2, "One question to answer first." if asks else "Nothing to import yet.")
        self.problem.show_problem(problem)
        if self.tabs.currentIndex():
            self.headline.setText(f"{problem} {'See the Preview tab.' * asks}")
        elif asks:
            self.problem.buttons[0].setFocus()

    def _show_face(self, face: int, headline: str, is_ready: bool = False) -> None:
        self.progress.hide()
        self.tabs.setEnabled(True)
        self.import_button.setEnabled(is_ready)
        self._faces.setCurrentIndex(face)
        self.headline.setText(headline)
        widgets.set_role(self.headline, "" if is_ready else "warning")

    def _lay_out(self) -> None:
        self.body.addWidget(self.tabs, 1)
        layout = QVBoxLayout(self)
        top = widgets.row(self.headline, self._kind_caption, self.kind)
        top.setStretch(0, 1)
        layout.addLayout(top)
        layout.addLayout(self.under_headline)
        layout.addLayout(self.body, 1)
        left = (self.start_again, self.recalled, self.progress)
        layout.addLayout(widgets.row(*left, None, self.import_button, self.cancel_button))
        for part in (self.start_again, self.recalled, self._kind_caption, self.kind):
            part.hide()
        self.tabs.setEnabled(False)
        self.start_again.setAutoDefault(False)
        self.import_button.setDefault(True)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(20, 50)))

    def _choose_kind(self, kind: FileKind) -> None:
        if kind is not self._kind:
            self._said_kind = kind
            self.reject()

    def _give_up(self, error: CallRosterError) -> None:
        self.failure = error
        self.reject()
