"""The preview of a forecast or a history."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from core.files.opening import into_plan, open_file
from core.files.reading.choices import Choices, Question
from core.files.reading.layout.fingerprint import fingerprint
from core.files.recognising import FileKind
from core.files.workbook import is_plan
from core.model.break_table import ORDINARY_BREAKS
from core.model.errors import CallRosterError
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.rostering.defaults import with_jobs_that_fit
from ui.importing.frame import PreviewDialog
from ui.importing.kinds import OtherKind
from ui.importing.options import Options
from ui.importing.outcome import Outcome, days_read, headline
from ui.importing.preview import Preview, Request, first_preview, preview
from ui.importing.problem import Problem
from ui.importing.remembered import remember
from ui.importing.source import Source
from ui.kit import widgets
from ui.kit.places import tables_filter

_KINDS = tables_filter("Forecasts")


def import_forecast(
    parent: QWidget | None, path: Path, current: Plan | None, other_kind: OtherKind | None = None
) -> Plan | None:
    """A plan with the file's calls, and the rules and team of `current`. None if there is none."""
    try:
        if is_plan(path):
            plan: Plan | None = open_file(path).plan
        else:
            dialog = ImportDialog(parent, path, current)
            dialog.offer_kinds(FileKind.CALLS, other_kind)
            plan = dialog.imported()
    except CallRosterError as error:
        widgets.tell(parent, f"{path.name} could not be opened.", str(error))
        return None
    return into_plan(current, plan) if plan and current else plan


class ImportDialog(PreviewDialog):
    def __init__(self, parent: QWidget | None, path: Path, current: Plan | None = None) -> None:
        outcome = Outcome()
        super().__init__(parent, path.name, outcome, Problem())
        self.preview: Preview | None = None
        self._path = path
        self.outcome, self.source = outcome, Source()
        has_calls = current and any(current.forecast.calls)
        self.options = Options(
            current.forecast if current and has_calls else None, self._ask_for_forecast
        )
        self.tabs.addTab(self.source, "Columns &and range")
        self._side = widgets.scrolling(self.options)
        self._side.setFixedWidth(self.fontMetrics().horizontalAdvance(Options.WIDEST) + 70)
        self.body.addWidget(self._side)
        self._side.hide()

        self.worker.succeeded.connect(self._show)
        self.options.requested.connect(self.request)
        self.source.chosen.connect(self._choose)
        self.problem.answered.connect(self._answer)
        self.start(partial(first_preview, path))

    def request(self, request: Request) -> None:
        if self.preview:
            self.start(partial(preview, self.preview.sheets, self._path.stem, request))

    def forget(self) -> None:
        self.request(Request())

    def accept(self) -> None:
        """The plan has ordinary breaks, so that nobody gets ten hours without lunch unawares."""
        if self.preview and self.preview.opened and not self.worker.busy:
            plan = self.preview.opened.plan
            rules = replace(plan.rules, break_table=ORDINARY_BREAKS)
            self.plan = with_jobs_that_fit(replace(plan, rules=rules))
            remember(fingerprint(self.preview.sheets), self.preview.request.choices)
            super().accept()

    def _show(self, shown: Preview) -> None:
        self.preview = shown
        self.recalled.setVisible(shown.recalled)
        self.start_again.setVisible(shown.request != Request())
        self.source.show_preview(shown)
        self.options.show_preview(shown)
        if shown.reading:
            self._side.show()
        if shown.opened:
            self.outcome.show_preview(shown, shown.opened)
            self.show_outcome(headline(shown, shown.opened.plan))
            self.show_account(self.source, shown.opened.account, days_read(shown.opened.plan))
        elif shown.problem:
            self.show_problem(shown.problem)
            self.show_account(self.source, None)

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
