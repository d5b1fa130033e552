"""The Compare page: pick a question, work it out in the background, and adopt any roster."""

from dataclasses import replace

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from core.analysis.studies.basis import STALE, basis_of, with_study
from core.analysis.studies.catalogue import as_worded_today
from core.analysis.studies.question import Findings, ask
from core.analysis.studies.rivals import with_rivals
from core.model.errors import CallRosterError, InputError
from core.model.study import Study
from ui.kit import formats
from ui.kit.widgets import PlanView, button, note, tooltip
from ui.pages.compare.card import AnswerCard
from ui.pages.compare.forms import Form, all_forms
from ui.pages.compare.questions import QuestionList
from ui.pages.compare.table import ADOPT, IN_USE
from ui.state.document import Document
from ui.state.worker import Worker

_UNASKED = 'No answer yet. Press "{}".'
_WAITING = "Working it out. The table fills in as it goes."
_TABLE_LETTERS, _LEAST_LETTERS = 100, 70  # widths, in digits: beside the list, and of the page
_NO_ROSTERS = "A saved plan keeps this table but not its rosters. Work it out again to adopt one."


class ComparePage(PlanView):
    """One question is worked out at a time. Its answer joins the plan as one step to undo."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        document.scored.connect(self.invalidate)  # the roster on screen may beat an answer
        self.worker = Worker(self)
        self.forms = all_forms()
        self._asking: Form | None = None
        self._live: Findings | None = None
        self._found: list[Findings] = []  # since the plan was opened; Undo can bring any back
        self._asked_in = document.monday
        self._problems: dict[Form, str] = {}

        self.questions = QuestionList([form.kind.text for form in self.forms])
        self.ask_button = button("", self._ask_or_stop, primary=True)
        self.progress, self.doing = QProgressBar(textVisible=False), note()
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedHeight(8)
        self.print_button = button("Print…", self._print)
        self.remove_button = button("Remove", self._remove)
        card = self.card = AnswerCard(self.print_button, self.remove_button)
        self.title, self.explanation, self.warning = card.title, card.explanation, card.warning
        self.answer, self.table, self.chart = card.answer, card.table, card.chart
        self._lay_out()

        self.questions.currentRowChanged.connect(self.invalidate)
        self.table.adopt_requested.connect(self._adopt)
        for form in self.forms:
            form.edited.connect(self._show_action)
            form.submitted.connect(self._ask)
        self.worker.progressed.connect(self._take_progress)
        self.worker.succeeded.connect(self._take_findings)
        self.worker.failed.connect(self._take_failure)
        self.worker.busy_changed.connect(self.invalidate)

    @property
    def form(self) -> Form:
        return self.forms[max(self.questions.currentRow(), 0)]

    def choose(self, key: str) -> Form:
        self.questions.setCurrentRow([form.kind.key for form in self.forms].index(key))
        return self.form

    def refresh(self) -> None:
        form, study, plan = self.form, self._study(), self.document.plan
        form.follow(plan)
        kept = {form.kind.key, *(each.key for each in plan.studies)}
        self.questions.offer([f.kind.key in kept or f.kind.suits(plan) for f in self.forms])
        self._show_form()
        self._show_action()
        self.title.setText(form.kind.text)
        stale = study is not None and self._is_stale(study)
        findings = None if stale else self._findings(study)
        lost = study and not stale and not findings and form.kind.has_rosters
        self.explanation.setText(f"{form.explanation} {_NO_ROSTERS}" if lost else form.explanation)
        self.warning.setText(formats.clocked(self._problems.get(form, STALE if stale else "")))
        for action in (self.print_button, self.remove_button):
            action.setVisible(study is not None and not self._is_live())
        if study is None:
            self.answer.setText(_WAITING if self._is_live() else _UNASKED.format(form.action()))
            self.card.show_study(None, ())
            return
        offers = self._offers(study, findings)
        study = with_rivals(plan, study, self.document.score, formats.money)
        self.answer.setText(formats.clocked(study.answer))
        self.card.show_study(study if findings else as_worded_today(study), offers)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def minimumSizeHint(self) -> QSize:
        """That of the narrow layout, or the page would scroll sooner than change to it."""
        return QSize(_LEAST_LETTERS * self._letter, 16 * self.fontMetrics().height())

    def hasHeightForWidth(self) -> bool:
        return False

    def forget(self) -> None:
        """Drop what is being worked out, as another plan is about to be opened."""
        self._found, self._problems = [], {}
        self.worker.abandon()
        self.invalidate()

    def shut_down(self) -> None:
        self.worker.shut_down()

    @property
    def _letter(self) -> int:
        return self.fontMetrics().horizontalAdvance("0")

    def _lay_out(self) -> None:
        side = QWidget()
        self._asking_layout = QVBoxLayout(side)
        self._asking_layout.setContentsMargins(0, 0, 0, 0)
        self._controls = QVBoxLayout()
        for widget in (*self.forms, self.ask_button, self.progress, self.doing):
            self._controls.addWidget(widget)
        self._controls.addStretch(1)
        self._asking_layout.addWidget(self.questions)
        self._asking_layout.addLayout(self._controls)
        self._controls.insertWidget(0, self.questions.drop_down)

        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(12, 8, 12, 8)
        self._layout.setSpacing(8)
        self._layout.addWidget(side)
        self._layout.addWidget(self.card, 1)
        self._fit()

    def _fit(self) -> None:
        """The questions stand beside the answer, or above it where a table needs the width."""
        beside = self.width() - self.questions.sizeHint().width() >= _TABLE_LETTERS * self._letter
        across, down = QBoxLayout.Direction.LeftToRight, QBoxLayout.Direction.TopToBottom
        self._layout.setDirection(across if beside else down)
        for layout in (self._controls, *(form.body for form in self.forms)):
            layout.setDirection(down if beside else across)
        self.questions.setVisible(beside)
        self.questions.drop_down.setVisible(not beside)
        self._show_form()
        self.progress.setMaximumWidth(self.width() if beside else 8 * self._letter)

    def _show_form(self) -> None:
        """In one line above the answer, the entries make way for the progress bar."""
        is_crowded = self.worker.busy and self.questions.isHidden()
        for form in self.forms:
            form.setVisible(form is self.form and not is_crowded)

    def _is_live(self) -> bool:
        return self.worker.busy and self._asking is self.form

    def _is_stale(self, study: Study) -> bool:
        return study.basis not in ("", basis_of(self.document.plan, study.key))

    def _study(self) -> Study | None:
        if self._is_live():
            return self._live.study if self._live else None
        return next((s for s in self.document.plan.studies if s.key == self.form.kind.key), None)

    def _findings(self, study: Study | None) -> Findings | None:
        """What has this study's rosters."""
        if self._is_live() or study is None:
            return self._live if study else None
        # Adopting a roster can renew a study's basis, but never its rows.
        same = (f for f in reversed(self._found) if f.study == study or f.study.rows is study.rows)
        return next(same, None)

    def _offers(self, study: Study, findings: Findings | None) -> list[str]:
        if findings is None:
            return [""] * len(study.rows)
        return [
            "" if offer is None else IN_USE if findings.is_in_use(self.document.plan, n) else ADOPT
            for n, offer in enumerate(findings.offers)
        ]

    def _show_action(self) -> None:
        busy, live = self.worker.busy, self._live
        stop = "Stop" if self._is_live() else "Stop the other question"
        self.ask_button.setText(stop if busy else self.form.action().replace("&", ""))
        self.progress.setVisible(busy)
        self.doing.setVisible(busy)
        self.progress.setRange(0, live.total if live else 0)
        self.progress.setValue(live.done if live else 0)
        done = f"{live.done} of {live.total} done" if live else "Starting…"
        elsewhere = self._asking and self._asking is not self.form and self._asking.kind.text
        self.doing.setText(done)
        self.doing.setToolTip(tooltip(elsewhere or ""))

    def _ask_or_stop(self) -> None:
        if self.worker.busy:
            self.worker.stop()
        else:
            self._ask()

    def _ask(self) -> None:
        if self.worker.busy:
            return
        plan = self.document.plan
        self._asking, self._live, self._problems = self.form, None, {}
        try:
            self.form.follow(plan)
            question = self.form.question()
        except InputError as error:
            self._take_failure(error)
            return
        self._asked_in = self.document.monday
        self.worker.start(lambda progress, stop: ask(question, plan, progress, stop, formats.money))

    def _take_progress(self, findings: Findings) -> None:
        self._live = self._with_live_basis(findings)
        self.invalidate()

    def _take_findings(self, findings: Findings) -> None:
        """An edit made meanwhile is kept, and the answer is then marked as out of date."""
        findings = self._with_live_basis(findings)
        self._found.append(findings)
        self.document.show_week(self._asked_in)
        plan = with_study(self.document.plan, findings.study)
        self.document.edit(f'Answer "{findings.study.question}"', plan)
        self.invalidate()

    def _take_failure(self, error: CallRosterError) -> None:
        self._problems = {self._asking or self.form: str(error)}
        self.invalidate()

    def _adopt(self, place: int) -> None:
        if findings := self._findings(self._study()):
            plan = findings.adopted(self.document.plan, place)
            if self._is_live():
                self._live = findings.renewed(plan)
            self.document.edit("Adopt a roster", plan)

    def _with_live_basis(self, findings: Findings) -> Findings:
        """Adopting a row before the table is full does not put the rest of it out of date."""
        basis = (self._live or findings).study.basis
        return replace(findings, study=replace(findings.study, basis=basis))

    def _remove(self) -> None:
        plan, key = self.document.plan, self.form.kind.key
        kept = tuple(study for study in plan.studies if study.key != key)
        self.ask_button.setFocus()
        self.document.edit("Remove an answer", replace(plan, studies=kept))

    def _print(self) -> None:
        from ui.printing.dialog import PrintDialog  # would slow the window's start
        from ui.printing.options import Printout

        dialog = PrintDialog(self, self.document)
        for printout, box in dialog.boxes.items():
            box.setChecked(printout is Printout.STUDIES)
        dialog.exec()
        dialog.deleteLater()
