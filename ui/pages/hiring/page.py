"""The page itself. Once there is a plan, it follows every edit that needs no new rosters."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QMenu, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from core.hiring.editing import adopted
from core.hiring.planning import Basis, basis_for, inputs_of_basis, plan_on
from core.hiring.result import HiringPlan
from core.model.errors import CallRosterError, Cancelled
from core.model.jobs import ShareDone, StopCheck
from ui.grid.view import Grid
from ui.kit import formats, widgets
from ui.kit.hiring_words import dated
from ui.kit.job_button import JobButton
from ui.kit.places import choose_file, usual_folder
from ui.kit.widgets import PlanView, Switch, button, heading, label, note, row, yielding
from ui.pages.hiring.assumptions import Assumptions
from ui.pages.hiring.chart import PeopleChart
from ui.pages.hiring.sheets import IntakesSheet, MonthsSheet
from ui.printing.hiring import hiring_booklet
from ui.printing.pdf import save_booklet
from ui.state.document import Document
from ui.state.worker import Job

_INVITATION = "How many to hire, and when? Check these figures, then press Plan hiring."
_STALE = "Out of date: the calls, rules or contracts have changed. Press Plan hiring."
_KEY = "Solid: people there. Dashed: needed. Dotted: with no hires. Bands hold 4 futures in 5."


class HiringPage(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.found: HiringPlan | None = None
        self._basis: tuple[object, Basis] | None = None  # with the inputs that it holds for
        self._asked: object = None  # the centre and week of the last job
        self._is_current = False
        self.switch = Switch("Show", ("Assumptions", "Plan"))
        self.job = JobButton("Plan hiring", self._job)
        widgets.set_role(self.job.button, "primary")
        self.adopt = button("Adopt intake", self._adopt)
        self.adopt.setToolTip("Add the chosen intake's people to the team, with their training.")
        self.share = QPushButton("Print or export")
        self.share.setMenu(menu := QMenu(self.share))
        menu.addAction("Print…", self._print)
        menu.addAction("Save as PDF…", partial(self._save, "pdf", "PDF", self.save_pdf))
        menu.addAction("Export to Excel…", partial(self._save, "xlsx", "Excel", self.export))
        self.answer, self.warning = heading(_INVITATION), label(role="warning", wrap=True)
        self.answer.setWordWrap(True)
        self.notes, self.chart = note(), PeopleChart()
        self.assumptions = Assumptions(document)
        self.intakes = Grid(document, IntakesSheet(), "Intakes")
        self.months = Grid(document, MonthsSheet(), "By month")
        self._intakes = IntakesSheet()
        self._lay_out()
        self.job.worker.succeeded.connect(self._take)
        self.job.worker.failed.connect(self._show_failure)
        self.job.worker.busy_changed.connect(self._enable)
        self._enable()

    def refresh(self) -> None:
        document = self.document
        if self._asked is None or self._asked == (document.centre, document.monday):
            return
        self._is_current = False
        if self._basis and self._basis[0] == inputs_of_basis(document.centre, document.monday):
            self.job.worker.start(self._job(by_itself=True))
        elif self.found:
            self._asked = ()
            self.job.worker.abandon()
            self._warn(_STALE)
        self._enable()

    def shut_down(self) -> None:
        self.job.worker.shut_down()

    def save_pdf(self, path: Path) -> None:
        assert self.found
        save_booklet(hiring_booklet(self.document.plan, self.found), path)

    def export(self, path: Path) -> None:
        from core.files.exports.hiring import export_hiring  # slow to import

        assert self.found
        export_hiring(self.found, path)

    def _lay_out(self) -> None:
        plan, self._stack = QWidget(), QStackedWidget()
        body, tables = QVBoxLayout(plan), row(yielding(self.intakes), yielding(self.months))
        body.setContentsMargins(0, 0, 0, 0)
        self.months.setMinimumHeight(4 * self.fontMetrics().height())
        self.intakes.setMinimumWidth(40 * self.fontMetrics().horizontalAdvance("0"))
        tables.setStretch(0, 3)
        tables.setStretch(1, 7)
        part: QWidget
        for part in (self.notes, self.chart, note(_KEY)):
            body.addWidget(part, int(part is self.chart))
        body.addLayout(tables, 1)
        for part in (widgets.scrolling(self.assumptions), plan):
            self._stack.addWidget(part)
        self.switch.switched.connect(self._stack.setCurrentIndex)
        self.switch.switched.connect(self._enable)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 10, 12, 10)
        layout.addLayout(row(self.job, self.switch, None, self.adopt, self.share))
        for part in (self.answer, self.warning, self._stack):
            layout.addWidget(part, int(part is self._stack))
        self.warning.hide()

    def _job(self, by_itself: bool = False) -> Job:
        centre, monday = self._asked = self.document.centre, self.document.monday
        inputs = inputs_of_basis(centre, monday)
        known = self._basis[1] if self._basis and self._basis[0] == inputs else None

        def job(progress: ShareDone, stop: StopCheck) -> object:
            basis = known or basis_for(centre, monday, lambda share: progress(0.9 * share), stop)
            progress(0.9)
            return (inputs, basis), plan_on(basis, centre, monday, stop), by_itself

        return job

    def _take(self, result: tuple[tuple[object, Basis], HiringPlan, bool]) -> None:
        self._basis, found, by_itself = result
        self.found, self._intakes, self._is_current = found, IntakesSheet(found), True
        self.answer.setText(found.answer(dated))
        self._warn(" ".join(found.warnings(dated)))
        self.notes.setText(" ".join(found.notes))
        self.notes.setVisible(bool(found.notes))
        self.chart.show_plan(found)
        self.intakes.set_sheet(self._intakes)
        self.months.set_sheet(MonthsSheet(found))
        if not by_itself:
            self.switch.choose(1)
        self._enable()
        self.refresh()  # for an edit made meanwhile

    def _show_failure(self, error: CallRosterError) -> None:
        stopped = _STALE if self.found and not self._is_current else ""
        self._warn(stopped if isinstance(error, Cancelled) else str(error))

    def _warn(self, text: str) -> None:
        self.warning.setText(text)
        self.warning.setVisible(bool(text))

    def _enable(self) -> None:
        is_ready = self._is_current and not self.job.worker.busy
        self.switch.setVisible(self.found is not None)
        self.share.setEnabled(is_ready)
        self.adopt.setEnabled(is_ready and self.switch.index == 1 and bool(self._intakes.intakes))

    def _adopt(self) -> None:
        """The chosen one, or else the next that has anybody in it."""
        plan, sheet = self.document.plan, self._intakes
        coming = (at for at in range(len(sheet.intakes)) if any(sheet.people(plan, at).values()))
        at = next((at for at, _ in self.intakes.selected()), next(coming, 0))
        day, people = sheet.intakes[at].day, sheet.people(plan, at)
        if not (count := sum(people.values())):
            widgets.tell(self, f"Nobody starts on {dated(day)}.", "Choose another intake.")
            return
        question = f"Add {formats.count(count, 'person', 'people')} to the team from {dated(day)}?"
        detail = "They have numbers for names, which you can change on the Team page."
        if widgets.ask(self, question, detail, ["Add", "Cancel"]) == "Add":
            self._try(lambda: self.document.edit("Adopt an intake", adopted(plan, day, people)))

    def _save(self, suffix: str, kind: str, write: Callable[[Path], None]) -> None:
        suggestion = usual_folder() / f"Hiring plan.{suffix}"
        if path := choose_file(self, "Save the hiring plan", suggestion, kind):
            self._try(lambda: write(path))

    def _print(self) -> None:
        assert self.found
        booklet = hiring_booklet(self.document.plan, self.found)
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageLayout(booklet.layout)
        if QPrintDialog(printer, self).exec():
            self._try(lambda: booklet.print_on(printer))

    def _try(self, work: Callable[[], None]) -> None:
        try:
            work()
        except CallRosterError as error:
            widgets.tell(self, "That could not be done.", str(error))
