"""The preview of a forecast or a history."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFileDialog, QWidget

from core.files.opening import Opened, into_plan, open_file
from core.files.queue_table import QueueTable
from core.files.reading.choices import Choices, Question
from core.files.reading.layout.fingerprint import fingerprint
from core.files.recognising import FileKind
from core.files.workbook import is_plan
from core.model.break_table import ORDINARY_BREAKS
from core.model.errors import CallRosterError
from core.model.forecast import Forecast
from core.model.intervals import with_interval_minutes
from core.model.plan import Plan
from core.rostering.defaults import with_jobs_that_fit
from core.rostering.editing.queue_edits import with_queue_changed
from core.schedule.centre import Centre
from core.schedule.editing import with_week
from ui.importing.frame import PreviewDialog
from ui.importing.kinds import OtherKind
from ui.importing.options import Options
from ui.importing.outcome import Outcome, days_read, headline
from ui.importing.preview import Preview, Request, first_preview, preview
from ui.importing.problem import Problem
from ui.importing.queues import QueueMap
from ui.importing.remembered import remember
from ui.importing.sheet_view import Table
from ui.importing.source import Source
from ui.kit import widgets
from ui.kit.places import tables_filter

_KINDS = tables_filter("Forecasts")


def import_forecast(
    parent: QWidget | None,
    path: Path,
    current: Plan | None,
    other_kind: OtherKind | None = None,
    take_weeks: Callable[[Centre], None] | None = None,
    queue: str | None = None,
) -> Plan | None:
    """A plan with the file's calls, and the rules and team of `current`. None if there is none.

    A forecast of several weeks goes to `take_weeks` instead, where that is given. One that
    names no queues may be for `queue` alone, and the user is asked.
    """
    try:
        if is_plan(path):
            plan: Plan | None = open_file(path).plan
        else:
            dialog = ImportDialog(parent, path, current, offers_weeks=bool(take_weeks))
            dialog.offer_kinds(FileKind.CALLS, other_kind)
            plan = dialog.imported()
            if dialog.centre and take_weeks:
                take_weeks(dialog.centre)
                return None
    except CallRosterError as error:
        widgets.tell(parent, f"{path.name} could not be opened.", str(error))
        return None
    if plan and current and queue and not plan.rules.queues:
        return _into_queue(parent, path, current, plan, queue)
    return into_plan(current, plan) if plan and current else plan


def _into_queue(
    parent: QWidget | None, path: Path, current: Plan, read: Plan, queue: str
) -> Plan | None:
    answers = [widgets.literal(f"Only {queue}"), "All the queues", "Cancel"]
    detail = "If they are of all the queues, each keeps its share."
    answer = widgets.ask(parent, f"Whose calls are in {path.name}?", detail, answers)
    if answer == answers[0]:
        read = with_interval_minutes(read, current.grid.interval_minutes)
        return with_queue_changed(current, queue, lambda own: into_plan(own, read))
    return into_plan(current, read) if answer == answers[1] else None


class ImportDialog(PreviewDialog):
    def __init__(
        self,
        parent: QWidget | None,
        path: Path,
        current: Plan | None = None,
        offers_weeks: bool = False,
    ) -> None:
        outcome = Outcome()
        super().__init__(parent, path.name, outcome, Problem())
        self.preview: Preview | None = None
        self.centre: Centre | None = None  # once a forecast of several weeks is accepted
        self._path, self._usual = path, Request(fills_weeks=None if offers_weeks else False)
        if current and current.rules.queues:
            self._usual = replace(self._usual, queues=QueueTable.of(current))
        self._offers_weeks, self.fill = offers_weeks, QCheckBox()
        self.fill.hide()
        self.fill.clicked.connect(self._choose_to_fill)
        self.under_headline.addWidget(self.fill)
        self.outcome, self.source = outcome, Source()
        self.apart, self.queue_map = QCheckBox(), QueueMap()
        self.apart.hide()
        self.apart.clicked.connect(self._choose_apart)
        self.queue_map.chosen.connect(self._choose_queues)
        self.under_headline.addWidget(self.apart)
        has_calls = current and any(current.forecast.calls)
        self.options = Options(
            current.forecast if current and has_calls else None, self._ask_for_forecast
        )
        self.tabs.addTab(self.source, "Columns &and range")
        self.options.more_files.clicked.connect(self._ask_for_more_files)
        self._side = widgets.scrolling(self.options)
        self._side.setFixedWidth(self.fontMetrics().horizontalAdvance(Options.WIDEST) + 70)
        self.body.addWidget(self._side)
        self._side.hide()

        self.worker.succeeded.connect(self._show)
        self.options.requested.connect(self.request)
        self.source.chosen.connect(self._choose)
        self.problem.answered.connect(self._answer)
        self.start(
            partial(
                first_preview, path, fills_weeks=self._usual.fills_weeks, queues=self._usual.queues
            )
        )

    def request(self, request: Request) -> None:
        if self.preview:
            self.start(partial(preview, self.preview.sheets, self._path.stem, request))

    def forget(self) -> None:
        self.request(self._usual)

    def accept(self) -> None:
        """The plan has ordinary breaks, so that nobody gets ten hours without lunch unawares."""
        if self.preview and self.preview.opened and not self.worker.busy:
            plan = self.preview.opened.plan
            rules = replace(plan.rules, break_table=ORDINARY_BREAKS)
            self.plan = with_jobs_that_fit(replace(plan, rules=rules))
            if weeks := self.preview.opened.centre:
                self.centre = with_week(weeks, plan.forecast.monday, self.plan)
            remember(fingerprint(self.preview.sheets), self.preview.request.choices)
            super().accept()

    def _show(self, shown: Preview) -> None:
        self.preview = shown
        self.recalled.setVisible(shown.recalled)
        self.start_again.setVisible(shown.request != self._usual)
        self.source.show_preview(shown)
        self.options.show_preview(shown)
        self.fill.setVisible(self._offers_weeks and shown.may_fill)
        self.fill.setChecked(bool(shown.opened and shown.opened.centre))
        count = len(shown.reading.mondays) if shown.reading else 0
        self.fill.setText(f"It is a &forecast, not a history: fill its {count} weeks")
        self._offer_queues(shown)
        if shown.reading:
            self._side.show()
        if shown.opened:
            self.outcome.show_preview(shown, shown.opened)
            self.show_outcome(headline(shown, shown.opened.plan))
            self.show_account(self.source, shown.opened.account, _days_read(shown.opened))
        elif shown.problem:
            self.show_problem(shown.problem)
            self.show_account(self.source, None)

    def _offer_queues(self, shown: Preview) -> None:
        count, at = len(shown.queues), self.tabs.indexOf(self.queue_map)
        is_apart = count > 1 and shown.request.queues is not None
        self.apart.setText(f"&Keep the {count} queues apart, each with its own target and skill")
        self.apart.setVisible(count > 1)
        self.apart.setChecked(is_apart)
        if is_apart:
            self.queue_map.show_preview(shown)
            if at < 0:
                self.tabs.insertTab(1, self.queue_map, "Queu&es")
        elif at >= 0:
            self.tabs.removeTab(at)

    def _choose_apart(self, is_apart: bool) -> None:
        self._choose_queues((self._usual.queues or QueueTable()) if is_apart else None)

    def _choose_queues(self, table: QueueTable | None) -> None:
        if self.preview:
            more = self.preview.request.more_files if table else ()
            self.request(replace(self.preview.request, queues=table, more_files=more))

    def _ask_for_more_files(self) -> None:
        title, folder = "A file for each further queue", str(self._path.parent)
        if (names := QFileDialog.getOpenFileNames(self, title, folder, _KINDS)[0]) and self.preview:
            asked = self.preview.request
            more = tuple(dict.fromkeys((*asked.more_files, *map(Path, names))))
            self.request(replace(asked, queues=asked.queues or QueueTable(), more_files=more))

    def _choose(self, choices: Choices) -> None:
        if self.preview:
            self.request(replace(self.preview.request, choices=choices))

    def _choose_to_fill(self, fills: bool) -> None:
        if self.preview:
            self.request(replace(self.preview.request, fills_weeks=fills))

    def _answer(self, question: Question, answer: str) -> None:
        if self.preview:
            self._choose(question.answered(self.preview.request.choices, answer))

    def _ask_for_forecast(self) -> Forecast | None:
        name, _ = QFileDialog.getOpenFileName(
            self, "Your own forecast", str(self._path.parent), _KINDS
        )
        plan = import_forecast(self, Path(name), None) if name else None
        return plan.forecast if plan else None


def _days_read(opened: Opened) -> Table:
    centre = opened.centre
    plans = [centre.alone(monday) for monday in centre.mondays] if centre else [opened.plan]
    tables = [days_read(plan) for plan in plans]
    return [tables[0][0], *(row for table in tables for row in table[1:])]
