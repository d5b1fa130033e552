"""Builds a roster in the background, and puts each better one on screen."""

from dataclasses import replace
from functools import partial
from time import monotonic

from PySide6.QtCore import QObject, QTimer, Signal

from core.model.digest import inputs_of
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.solving import Bounds
from core.rostering.build import BuildProgress, build_roster
from ui.state.document import Document
from ui.state.worker import Worker

_PULSE_MILLISECONDS = 200  # bounds come in bursts, and are drawn no more often than this
_SECONDS_BETWEEN_ROSTERS = 2  # scoring each one would take a core from the solver


class Builder(QObject):
    """One build is one step to undo, and never writes over an edit made while it runs.

    An edit to the inputs starts the build again from them. An edit to the roster ends it.
    """

    started = Signal()
    progressed = Signal()
    finished = Signal()  # the plan has its roster and its report
    failed = Signal(object)  # a CallRosterError
    interrupted = Signal(str)  # by an edit; the text tells the user what was done about it
    busy_changed = Signal(bool)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.trace: list[Bounds] = []  # of the latest build, oldest first
        self.built: Plan | None = None  # by the last build that ran to its end
        self._document = document
        self._expected = document.plan  # any other plan on screen is the user's doing
        self._series = object()
        self._waiting: Roster | None = None
        self._next_showing = 0.0
        self._scoring_ahead: Plan | None = None
        self._announced = 0  # how much of the trace
        self._pulse = QTimer(self, interval=_PULSE_MILLISECONDS)
        self._pulse.timeout.connect(self._catch_up)
        self._worker = Worker(self)
        self._worker.progressed.connect(self._take_progress)
        self._worker.succeeded.connect(self._take_result)
        self._worker.failed.connect(self._take_failure)
        self._worker.busy_changed.connect(self.busy_changed)
        document.changed.connect(self._follow_edit)
        document.scored_ahead.connect(self._take_scored_ahead)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    @property
    def is_as_built(self) -> bool:
        """Whether the plan on screen has the roster and the inputs that the last build left."""
        plan, built = self._document.plan, self.built
        return built is not None and (plan.roster, inputs_of(plan)) == (
            built.roster,
            inputs_of(built),
        )

    def start(self) -> None:
        plan = self._expected = self._document.plan
        self.trace, self._series = [], object()
        self._waiting, self._scoring_ahead, self._next_showing = None, None, 0.0
        self._announced = 0
        self._worker.start(partial(build_roster, plan))
        self._pulse.start()
        self.started.emit()
        self.progressed.emit()

    def stop(self) -> None:
        """End the build, and keep the best roster so far."""
        self._worker.stop()

    def forget(self) -> None:
        """Drop the build and its bounds, as another plan is about to be opened."""
        self._worker.abandon()
        self.trace, self.built = [], None
        self.progressed.emit()

    def shut_down(self) -> None:
        self._worker.shut_down()

    def _take_progress(self, progress: BuildProgress) -> None:
        self.trace.append(progress.bounds)
        self._waiting = progress.roster or self._waiting
        if not self._next_showing:
            self._offer_waiting_roster()

    def _catch_up(self) -> None:
        if not self.busy:
            self._pulse.stop()
            return
        self._offer_waiting_roster()
        if self._announced != len(self.trace):
            self._announced = len(self.trace)
            self.progressed.emit()

    def _offer_waiting_roster(self) -> None:
        """The first goes up at once. Later ones are scored first, so the figures never blink."""
        if self._waiting is None or monotonic() < self._next_showing:
            return
        plan = replace(self._document.plan, roster=self._waiting, report=None)
        if not self._next_showing:
            self._show(plan)
        elif self._document.score_ahead(plan):
            self._scoring_ahead = plan
        else:
            return
        self._waiting, self._next_showing = None, monotonic() + _SECONDS_BETWEEN_ROSTERS

    def _take_scored_ahead(self, plan: Plan) -> None:
        if self.busy and plan is self._scoring_ahead:
            self._show(replace(self._document.plan, roster=plan.roster, report=None))

    def _take_result(self, built: Plan) -> None:
        self.built = built
        if built.report:
            self.trace.append(built.report.bounds)
        self._show(replace(self._document.plan, roster=built.roster, report=built.report))
        self.progressed.emit()
        self.finished.emit()

    def _take_failure(self, error: Exception) -> None:
        if self._waiting:
            self._show(replace(self._document.plan, roster=self._waiting, report=None))
        self.failed.emit(error)

    def _show(self, plan: Plan) -> None:
        self._expected = plan
        self._document.edit("Build roster", plan, self._series)

    def _follow_edit(self) -> None:
        before, plan = self._expected, self._document.plan
        self._expected = plan
        if not self.busy or plan is before:
            return
        if plan.roster != before.roster:
            self._worker.abandon()
            self.interrupted.emit("The build stopped, so that your change to the roster is kept.")
        elif inputs_of(plan) != inputs_of(before):
            self.start()
            self.interrupted.emit("The build started again, to take in your change.")
