"""The import preview. Nothing reaches the plan until the user has seen how the file was read."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QHBoxLayout,
    QProgressBar,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.files.opening import into_plan, open_file
from core.files.reading.choices import Choices, Question
from core.files.reading.layout.fingerprint import fingerprint
from core.files.workbook import is_plan
from core.model.errors import CallRosterError
from core.model.forecast import Forecast
from core.model.plan import Plan
from ui.importing.options import Options
from ui.importing.outcome import Outcome, headline
from ui.importing.preview import Preview, Request, first_preview, preview
from ui.importing.problem import Problem
from ui.importing.remembered import remember
from ui.importing.source import Source
from ui.kit import widgets
from ui.state.worker import Job, Worker

_SIZE = QSize(980, 600)
_KINDS = "Forecasts (*.xlsx *.xlsm *.csv *.tsv *.txt);;All files (*)"


def import_forecast(parent: QWidget | None, path: Path, current: Plan | None) -> Plan | None:
    """A plan with the file's calls, and the rules and team of `current`. None if there is none."""
    try:
        imported = open_file(path).plan if is_plan(path) else _previewed(parent, path, current)
    except CallRosterError as error:
        widgets.tell(parent, f"{path.name} could not be opened.", str(error))
        return None
    return into_plan(current, imported) if imported and current else imported


def _previewed(parent: QWidget | None, path: Path, current: Plan | None) -> Plan | None:
    dialog = ImportDialog(parent, path, current)
    dialog.exec()
    plan, failure = dialog.plan, dialog.failure
    dialog.deleteLater()
    if failure:
        raise failure
    return plan


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget | None, path: Path, current: Plan | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self.plan: Plan | None = None
        self.failure: CallRosterError | None = None  # the file could not be opened at all
        self.preview: Preview | None = None
        self._path = path

        self.headline = widgets.label(f"Reading {path.name}…", wrap=True)
        self.outcome, self.problem, self.source = Outcome(), Problem(), Source()
        has_calls = current and any(current.forecast.calls)
        self.options = Options(
            current.forecast if current and has_calls else None, self._ask_for_forecast
        )
        self.progress = QProgressBar(textVisible=False, maximum=100)
        self.progress.setAccessibleName("Reading the file")
        self.recalled = widgets.label(
            "Read with the choices you made for this layout before.", "muted"
        )
        self.start_again = widgets.button("Forget my &choices", lambda: self.request(Request()))
        self.import_button = widgets.button("&Import", self.accept, primary=True)
        self.cancel_button = widgets.button("Cancel", self.reject)
        self._lay_out()

        self.worker = Worker(self)
        self.worker.progressed.connect(self._show_progress)
        self.worker.succeeded.connect(self._show)
        self.worker.failed.connect(self._give_up)
        self.options.requested.connect(self.request)
        self.source.chosen.connect(self._choose)
        self.problem.answered.connect(self._answer)
        self._start(partial(first_preview, path))

    def request(self, request: Request) -> None:
        if self.preview:
            self._start(partial(preview, self.preview.sheets, self._path.stem, request))

    def accept(self) -> None:
        if self.preview and self.preview.opened and not self.worker.busy:
            self.plan = self.preview.opened.plan
            remember(fingerprint(self.preview.sheets), self.preview.request.choices)
            super().accept()

    def done(self, result: int) -> None:
        self.worker.shut_down()
        super().done(result)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in the range box applies the range, and does not also import."""
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_enter and self.focusWidget() is self.source.cell_range):
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self._faces = QStackedWidget()
        for face in (QWidget(), widgets.scrolling(self.outcome), widgets.scrolling(self.problem)):
            self._faces.addWidget(face)
        self.tabs = QTabWidget()
        self.tabs.addTab(self._faces, "&Preview")
        self.tabs.addTab(self.source, "Columns &and range")
        self._side = widgets.scrolling(self.options)
        self._side.setFixedWidth(
            self.fontMetrics().horizontalAdvance("As in the paper (Fig. A.1)") + 70
        )
        body = QHBoxLayout()
        body.addWidget(self.tabs, 1)
        body.addWidget(self._side)
        layout = QVBoxLayout(self)
        layout.addWidget(self.headline)
        layout.addLayout(body, 1)
        left = (self.start_again, self.recalled, self.progress)
        layout.addLayout(widgets.row(*left, None, self.import_button, self.cancel_button))
        for part in (self._side, self.start_again, self.recalled):
            part.hide()
        self.tabs.setEnabled(False)
        self.start_again.setAutoDefault(False)
        self.import_button.setDefault(True)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(20, 50)))

    def _start(self, job: Job) -> None:
        self.progress.setValue(0)
        self.progress.show()
        self.import_button.setEnabled(False)
        self.worker.start(job)

    def _show_progress(self, share: float) -> None:
        self.progress.setValue(round(100 * share))

    def _show(self, shown: Preview) -> None:
        before, self.preview = self.preview, shown
        self.progress.hide()
        self.tabs.setEnabled(True)
        self.import_button.setEnabled(bool(shown.opened))
        self.recalled.setVisible(shown.recalled)
        self.start_again.setVisible(shown.request != Request())
        self.source.show_preview(shown)
        self.options.show_preview(shown)
        if shown.reading:
            self._side.show()
        widgets.set_role(self.headline, "" if shown.opened else "warning")
        self._faces.setCurrentIndex(1 if shown.opened else 2)
        is_new = not (before and before.opened) and self.tabs.currentIndex() == 0
        if shown.opened:
            self.headline.setText(headline(shown, shown.opened.plan))
            self.outcome.show_preview(shown, shown.opened)
            if is_new:
                self.import_button.setFocus()
        elif shown.problem:
            asks = isinstance(shown.problem, Question)
            self.headline.setText(
                "One question to answer first." if asks else "Nothing to import yet."
            )
            self.problem.show_problem(shown.problem)
            if self.tabs.currentIndex():
                self.headline.setText(f"{shown.problem} {'See the Preview tab.' * asks}")
            elif asks:
                self.problem.buttons[0].setFocus()

    def _give_up(self, error: CallRosterError) -> None:
        self.failure = error
        self.reject()

    def _choose(self, choices: Choices) -> None:
        if self.preview:
            self.request(replace(self.preview.request, choices=choices))

    def _answer(self, question: Question, answer: str) -> None:
        if self.preview:
            self._choose(question.answered(self.preview.request.choices, answer))

    def _ask_for_forecast(self) -> Forecast | None:
        name, _ = QFileDialog.getOpenFileName(
            self, "Your own forecast", str(self._path.parent), _KINDS
        )
        plan = import_forecast(self, Path(name), None) if name else None
        return plan.forecast if plan else None
