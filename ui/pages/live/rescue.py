"""The rescue: finds the list, and takes each answer into the roster."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout

from core.analysis.rescue import Ask, Rescue, decline, ease, rescue
from core.analysis.rescue.asks import stands
from core.analysis.rescue.words import summary
from core.analysis.review import is_finished
from core.model.errors import CallRosterError
from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.queueing.banked import actuals_of
from ui.grid.clipboard import copy_cells
from ui.grid.sheet import Cell
from ui.kit import formats
from ui.kit.outcome import STYLE
from ui.kit.widgets import PlanView, button, label, row
from ui.pages.live.limits import LimitsDialog
from ui.pages.live.ringing import HEADINGS, YES, AsksTable, Round, texts
from ui.state.document import Document
from ui.state.worker import Worker

_INVITATION = (
    "A rescue moves breaks and meetings, moves or lengthens shifts, and calls people in. "
    "Nothing changes until you tick Yes."
)
Finder = Callable[[Plan, StopCheck, tuple[Ask, ...]], Rescue]
_REMEMBERED = 200  # lists, so that Undo brings back the one that went with a plan


class RescueView(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.round: Round | None = None
        self._rounds: deque[tuple[Plan, Round]] = deque(maxlen=_REMEMBERED)
        self._searching: Plan | None = None
        self.summary, self.table = label(wrap=True), AsksTable()
        self.all_button = button("All said yes", self.agree_to_all)
        self.copy_button = button("Copy list", self.copy)
        self.limits_button = button("Limits…", self._set_limits)
        self.limits_button.setToolTip("Notice, overtime, and who is willing")
        self._worker = Worker(self)
        self._worker.succeeded.connect(self._take)
        self._worker.failed.connect(self._show_failure)
        self.table.answered.connect(self.answer, Qt.ConnectionType.QueuedConnection)
        top = row(self.summary, self.all_button, self.copy_button, self.limits_button)
        top.setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(top)
        layout.addWidget(self.table, 1)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def refresh(self) -> None:
        """A list holds for the plan that it was found for. It is brought up to date with news."""
        plan = self.document.plan
        if plan is not self._searching:
            self._worker.abandon()
        shown = self.round = next((r for of, r in reversed(self._rounds) if of is plan), None)
        if not (shown or plan is self._searching) and self._is_due(plan):
            self._start(*self._carried_on(plan))
        self.table.show_round(shown)
        self.table.setEnabled(not self.busy)
        self.all_button.setEnabled(bool(shown and len(shown.yes) < len(shown.found.asks)))
        self.copy_button.setEnabled(bool(shown and shown.rows))
        self.summary.setText("Working it out…" if self.busy else self._words(shown))

    def search(self, is_easing: bool, earlier: tuple[tuple[Ask, bool], ...] = ()) -> None:
        """Afresh. By default, below the answers that the plan still has."""
        self._start(is_easing, earlier or self._carried_on(self.document.plan)[1], ())
        self.invalidate()

    def answer(self, place: int, column: int) -> None:
        """A yes changes the roster. A no does not, and others make up for it."""
        if (shown := self.round) is None or self.busy:
            return
        ask, answer = shown.rows[place]
        if column == YES:
            self._agree(shown.toggled(place), "Take back a yes" if answer else "Agree a change")
            return
        shown = shown.toggled(place) if answer else shown
        earlier, keep = (
            (*shown.answered, (ask, False)),
            tuple(a for a in shown.unanswered if a is not ask),
        )
        plan = decline(shown.plan(), ask)
        self._rounds.append(
            (plan, Round(plan, replace(shown.found, asks=()), shown.is_easing, earlier))
        )
        self.document.edit("Note a no", plan)
        self._start(shown.is_easing, earlier, keep)
        self.invalidate()

    def agree_to_all(self) -> None:
        if shown := self.round:
            everyone = frozenset(range(len(shown.found.asks)))
            self._agree(replace(shown, yes=everyone), "Agree every change")

    def copy(self) -> None:
        said = {True: "yes", False: "no", None: ""}
        rows = (
            [*(text.replace("\n", "; ") for text in texts(ask)), said[answer]]
            for ask, answer in (self.round.rows if self.round else ())
        )
        copy_cells([list(map(Cell, line)) for line in [[*HEADINGS[2:], "Answer"], *rows]])

    def shut_down(self) -> None:
        self._worker.shut_down()

    def _finder(self, is_easing: bool) -> Finder:
        return (lambda plan, stop, _: ease(plan, stop)) if is_easing else rescue

    def _is_due(self, plan: Plan) -> bool:
        """Whether a newer report or an absence has overtaken a rescue that was under way."""
        last, actuals = self._last(plan), actuals_of(plan)
        if not (last and actuals and last.base.actuals) or last.is_easing or is_finished(plan):
            return False
        return (actuals.reports, plan.team) != (last.base.actuals.reports, last.base.team)

    def _last(self, plan: Plan) -> Round | None:
        return next((r for of, r in reversed(self._rounds) if of.identity == plan.identity), None)

    def _carried_on(self, plan: Plan) -> tuple[bool, tuple[tuple[Ask, bool], ...], tuple[Ask, ...]]:
        if not (last := self._last(plan)):
            return False, (), ()
        earlier = tuple(pair for pair in last.answered if stands(plan, *pair))
        return last.is_easing, earlier, last.unanswered

    def _start(
        self, is_easing: bool, earlier: tuple[tuple[Ask, bool], ...], keep: tuple[Ask, ...]
    ) -> None:
        plan = self._searching = self.document.plan
        find = self._finder(is_easing)
        self._worker.start(lambda _, stop: Round(plan, find(plan, stop, keep), is_easing, earlier))

    def _agree(self, shown: Round, description: str) -> None:
        self._rounds.append((plan := shown.plan(), shown))
        self.document.edit(description, plan)

    def _take(self, found: Round) -> None:
        self._rounds.append((found.base, found))
        self.invalidate()

    def _show_failure(self, error: CallRosterError) -> None:
        self.invalidate()
        self.summary.setText(str(error))

    def _set_limits(self) -> None:
        shown, before = self.round, self.document.plan
        dialog = LimitsDialog(self, self.document)
        dialog.exec()
        dialog.deleteLater()
        if shown and self.document.plan is not before:
            self.search(shown.is_easing)

    def _words(self, shown: Round | None) -> str:
        return summary(shown.found, shown.is_easing, STYLE) + tally(shown) if shown else _INVITATION


def tally(shown: Round) -> str:
    agreed, count = len(shown.yes), len(shown.found.asks)
    return f" {formats.number(agreed)} of {formats.number(count)} agreed." if agreed else ""
