"""Every week's chance and broken rules, worked out while the user does something else."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from core.analysis.scoring import Scorer
from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.rostering.checks import BrokenRule, broken_rules
from core.schedule.centre import WEEK, Centre
from ui.state.builder import Builder
from ui.state.document import Document, is_alike
from ui.state.worker import Worker

_LULL_MILLISECONDS = 500  # a run of edits is not slowed by it
_NEARBY = 4 * WEEK


@dataclass(frozen=True)
class _Found:
    plan: Plan
    basis: object
    broken: tuple[BrokenRule, ...]
    chance: float | None = None


class Survey(QObject):
    """The weeks nearest to the chosen one come first. It leaves a build the processor."""

    changed = Signal()

    def __init__(self, document: Document, builder: Builder, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document, self._builder = document, builder
        self._found: dict[date | None, _Found] = {}
        self._done: Centre | None = None
        self._lull = QTimer(self, singleShot=True, interval=_LULL_MILLISECONDS)
        self._lull.timeout.connect(self._start)
        self._worker = Worker(self)
        self._worker.progressed.connect(self._take)
        self._worker.succeeded.connect(self._finish)
        document.changed.connect(self._follow)
        builder.busy_changed.connect(self._follow)
        self._follow()

    @property
    def busy(self) -> bool:
        return self._lull.isActive() or self._worker.busy

    def chance(self, monday: date | None) -> float | None:
        """None until it is known."""
        if monday == self._document.monday and self._document.score:
            return self._document.score.confidence
        found = self._current(monday)
        return found.chance if found else None

    def broken(self, monday: date | None) -> tuple[BrokenRule, ...]:
        found = self._found.get(monday)
        return found.broken if found and self._document.centre.own(monday).roster else ()

    def shut_down(self) -> None:
        self._lull.stop()
        self._worker.shut_down()

    def _current(self, monday: date | None) -> _Found | None:
        found = self._found.get(monday)
        return found if found and found.basis == _basis(self._document.centre, monday) else None

    def _follow(self) -> None:
        centre = self._document.centre
        self._worker.abandon()
        self._lull.stop()
        weeks = {week.monday: week.identity for week in centre.weeks}
        self._found = {m: f for m, f in self._found.items() if weeks.get(m) == f.plan.identity}
        if self._document.monday and centre is not self._done and not self._builder.busy:
            self._lull.start()
        elif centre is self._done:
            self._lend(self._found.values())

    def _lend(self, found: Iterable[_Found]) -> None:
        """Going to a week nearby then saves working its plan out."""
        chosen = self._document.monday
        for plan in (each.plan for each in found):
            if chosen and plan.forecast.monday and abs(plan.forecast.monday - chosen) <= _NEARBY:
                self._document.centre.plans.setdefault(plan.forecast.monday, plan)

    def _start(self) -> None:
        document, self._done = self._document, None
        chosen = document.centre.mondays.index(document.monday)
        order = sorted(enumerate(document.centre.mondays), key=lambda at: abs(at[0] - chosen))
        mondays = [monday for _, monday in order if document.centre.own(monday).roster]
        self._worker.start(partial(_survey, document.centre, mondays, dict(self._found)))

    def _take(self, found: _Found) -> None:
        self._found[found.plan.forecast.monday] = found
        self._lend([found])
        self.changed.emit()

    def _finish(self, centre: Centre) -> None:
        self._done = centre


def _survey(
    given: Centre,
    mondays: list[date | None],
    known: Mapping[date | None, _Found],
    tell: Callable[[_Found], None],
    stop: StopCheck,
) -> Centre:
    """All the rules first, as they are quicker."""
    centre, unscored = replace(given), []  # a copy, or each step to undo would keep every plan
    for monday in mondays:
        if stop():
            return given
        plan, basis, old = centre.week(monday), _basis(centre, monday), known.get(monday)
        is_same = old and is_alike(old.plan, plan)
        plan, broken = (old.plan, old.broken) if old and is_same else (plan, broken_rules(plan))
        holds = old and (old.basis, _beside(old.plan)) == (basis, _beside(plan))
        tell(found := _Found(plan, basis, broken, old.chance if old and holds else None))
        unscored += [found] * (found.chance is None and len(centre.weeks) > 1)
    for found in unscored:
        tell(replace(found, chance=Scorer().score(found.plan, stop).confidence))
    return given


def _basis(centre: Centre, monday: date | None) -> object:
    """What a chance rests on, as far as can be told without working the week out."""
    week, common = centre.own(monday), centre.common
    shared = common.rules, common.agreement, common.settings.seed, common.simulated
    return week.forecast, week.roster and week.roster.lines, week.actuals, week.opening, shared


def _beside(plan: Plan) -> object:
    others = [(each.forecast, each.roster, each.actuals) for each in plan.other_weeks]
    return plan.rules, plan.agreement, plan.carried_in, others
