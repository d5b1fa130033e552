"""Builds a week, or several together, in the background, and puts each better roster on screen."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial
from time import monotonic

from PySide6.QtCore import QObject, QTimer, Signal

from core.model.digest import inputs_of
from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.model.solving import Bounds
from core.rostering.build import BuildProgress, build_roster
from core.schedule.build import WeeksProgress, build_weeks, total_bounds
from core.schedule.centre import Centre
from core.schedule.week import Week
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
    finished = Signal()  # each week has its roster and its report
    failed = Signal(object)  # a CallRosterError
    interrupted = Signal(str)  # by an edit; the text tells the user what was done about it
    busy_changed = Signal(bool)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.trace: list[Bounds] = []  # of the latest build, oldest first, for all its weeks
        self.mondays: list[date | None] = []  # of the latest build
        self._built: dict[date | None, Plan] = {}
        self._document = document
        self._expected = document.centre  # any other on screen is the user's doing
        self._series = object()
        self._waiting: Centre | None = None
        self._next_showing = 0.0
        self._scoring_ahead: tuple[Plan, Centre] | None = None
        self._announced = 0  # how much of the trace
        self._pulse = QTimer(self, interval=_PULSE_MILLISECONDS)
        self._pulse.timeout.connect(self._catch_up)
        self._worker = Worker(self)
        self._worker.progressed.connect(self._take_progress)
        self._worker.succeeded.connect(self._take_result)
        self._worker.failed.connect(self._take_failure)
        self._worker.busy_changed.connect(self.busy_changed)
        self._worker.busy_changed.connect(document.set_building)
        document.changed.connect(self._follow_edit)
        document.scored_ahead.connect(self._take_scored_ahead)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    @property
    def built(self) -> Plan | None:
        """The week on screen, as it was left by the last build that ran to its end."""
        return self._built.get(self._document.monday)

    @property
    def is_as_built(self) -> bool:
        """Whether the plan on screen has the roster and the inputs that the last build left."""
        plan, built = self._document.plan, self.built
        return built is not None and (plan.roster, inputs_of(plan)) == (
            built.roster,
            inputs_of(built),
        )

    def start(self, mondays: Sequence[date | None] = ()) -> None:
        """By default, the week on screen."""
        centre = self._expected = self._document.centre
        self.mondays = list(mondays) or [self._document.monday]
        self.trace, self._series = [], object()
        self._waiting, self._scoring_ahead, self._next_showing = None, None, 0.0
        self._announced = 0
        self._worker.start(partial(_build, centre, self.mondays))
        self._pulse.start()
        self.started.emit()
        self.progressed.emit()

    def stop(self) -> None:
        """End the build, and keep the best roster so far."""
        self._worker.stop()

    def forget(self) -> None:
        """Drop the build and its bounds, as another plan is about to be opened."""
        self._worker.abandon()
        self.trace, self.mondays, self._built = [], [], {}
        self.progressed.emit()

    def shut_down(self) -> None:
        self._worker.shut_down()

    def _take_progress(self, progress: WeeksProgress) -> None:
        self.trace.append(progress.bounds)
        self._waiting = progress.centre or self._waiting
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
        plan = self._merged(self._waiting).week(self._document.monday)
        if not (self._next_showing and plan.roster):
            self._show(self._waiting)
        elif self._document.score_ahead(plan):
            self._scoring_ahead = plan, self._waiting
        else:
            return
        self._waiting, self._next_showing = None, monotonic() + _SECONDS_BETWEEN_ROSTERS

    def _take_scored_ahead(self, plan: Plan) -> None:
        if self.busy and self._scoring_ahead and plan is self._scoring_ahead[0]:
            self._show(self._scoring_ahead[1])

    def _take_result(self, built: Centre) -> None:
        self._built = {monday: built.week(monday) for monday in self.mondays}
        if len(self.mondays) > 1:
            self.trace.append(total_bounds(built, [*filter(None, self.mondays)]))
        elif report := built.own(self.mondays[0]).report:
            self.trace.append(report.bounds)
        self._show(built)
        self.progressed.emit()
        self.finished.emit()

    def _take_failure(self, error: Exception) -> None:
        if self._waiting:
            self._show(self._waiting)
        self.failed.emit(error)

    def _merged(self, built: Centre) -> Centre:
        """With all else as it is on screen."""
        now, weeks = self._document.centre, {}
        for monday in set(now.mondays) & set(built.mondays):
            own, theirs = now.own(monday), built.own(monday)
            if monday in self.mondays:
                own = replace(own, roster=theirs.roster, report=theirs.report)
            if own.averaged_from != theirs.averaged_from:
                own = replace(own, averaged_from=theirs.averaged_from)
            weeks[monday] = own
        return _with(now, weeks)

    def _show(self, built: Centre) -> None:
        self._expected, count = self._merged(built), len(self.mondays)
        description = f"Build {count} weeks" if count > 1 else "Build roster"
        self._document.edit_centre(description, self._expected, series=self._series)

    def _follow_edit(self) -> None:
        before, now = self._expected, self._document.centre
        self._expected = now
        if not self.busy or now is before:
            return
        mondays = now.mondays if len(before.weeks) == len(now.weeks) == 1 else self.mondays
        if not set(mondays) <= set(now.mondays):
            self._worker.abandon()
            self.interrupted.emit("The build stopped, as one of its weeks has moved or gone.")
            return
        pairs = [(before.week(a), now.week(b)) for a, b in zip(self.mondays, mondays, strict=True)]
        if any((a.roster and a.roster.lines) != (b.roster and b.roster.lines) for a, b in pairs):
            self._worker.abandon()
            self.interrupted.emit("The build stopped, so that your change to the roster is kept.")
        elif any((inputs_of(a), a.known_edges) != (inputs_of(b), b.known_edges) for a, b in pairs):
            self.start(mondays)
            self.interrupted.emit("The build started again, to take in your change.")


def _build(
    centre: Centre,
    mondays: list[date | None],
    progress: Callable[[WeeksProgress], None],
    stop: StopCheck,
) -> Centre:
    if len(mondays) > 1:
        return build_weeks(centre, [*filter(None, mondays)], progress, stop)
    monday, own = mondays[0], centre.own(mondays[0])

    def tell(news: BuildProgress) -> None:
        better = {monday: replace(own, roster=news.roster, report=None)}
        progress(WeeksProgress(news.bounds, _with(centre, better) if news.roster else None))

    built = build_roster(centre.week(monday), tell, stop)
    return _with(centre, {monday: replace(own, roster=built.roster, report=built.report)})


def _with(centre: Centre, weeks: Mapping[date | None, Week]) -> Centre:
    return replace(centre, weeks=tuple(weeks.get(week.monday, week) for week in centre.weeks))
