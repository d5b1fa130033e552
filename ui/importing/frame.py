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

from core.files.reading.choices import Question
from core.model.errors import CallRosterError, InputError
from core.model.plan import Plan
from ui.importing.problem import Problem
from ui.kit import widgets
from ui.state.worker import Job, Worker

_SIZE = QSize(980, 600)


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
        self.body = QHBoxLayout()
        self._lay_out()

        self.worker = Worker(self)
        self.worker.progressed.connect(lambda share: self.progress.setValue(round(100 * share)))
        self.worker.failed.connect(self._give_up)

    def forget(self) -> None:
        """Read the file again, as if nothing had ever been chosen."""
        raise NotImplementedError

    def imported(self) -> Plan | None:
        """Shows the dialog until it closes. Raises why, if the file could not be opened."""
        self.exec()
        plan, failure = self.plan, self.failure
        self.deleteLater()
        if failure:
            raise failure
        return plan

    def done(self, result: int) -> None:
        self.worker.shut_down()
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
        layout.addWidget(self.headline)
        layout.addLayout(self.body, 1)
        left = (self.start_again, self.recalled, self.progress)
        layout.addLayout(widgets.row(*left, None, self.import_button, self.cancel_button))
        for part in (self.start_again, self.recalled):
            part.hide()
        self.tabs.setEnabled(False)
        self.start_again.setAutoDefault(False)
        self.import_button.setDefault(True)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(20, 50)))

    def _give_up(self, error: CallRosterError) -> None:
        self.failure = error
        self.reject()
