"""How every queue's agreement ends, over the same possible weeks: the formula, and its correction.

The formula only steers. It runs some points under the calls as they are played, most of all for a
queue with backups, so each queue takes the difference that a simulation finds.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from core.arrivals.periods import Check, Horizon, Outcome
from core.arrivals.queue_weeks import QueueWeeks
from core.model.agreement import Agreement, Period, Target
from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.pools import cover_of, pools_of
from core.model.queues import QueueGroup
from core.model.rules import Formula
from core.model.week import Floats, Ints
from core.queueing import email
from core.queueing.routing import pool_table, read_tables
from core.queueing.service import Queue, level_of
from core.queueing.staffing import heads_for
from core.queueing.totals import Totals

FRESH_QUEUE_WEEKS = 1500
_BATCH = 24
# The calls to play, and the fewest and the most weeks: to steer a build, and to report.
_TO_STEER, _TO_REPORT = (2_500_000, 30, 200), (12_000_000, 150, 1000)


@dataclass(frozen=True, eq=False)
class Correction:
    """By queue: a week played has the level lift + slope × the formula's, and some luck."""

    cover: Floats  # that was played
    lift: Floats
    slope: Floats
    luck: Floats  # (queues, possible weeks)
    formula: Floats  # the formula's mean level
    weeks: int  # that were played


class AllQueues(QueueWeeks):
    """It keeps its figures from one cover to the next, so it is for one thread at a time."""

    def __init__(self, plan: Plan, count: int, batch: int | None = None) -> None:
        """With no `batch` it has the fresh weeks, and works out abandons and waits as well."""
        super().__init__(plan, count, batch)
        self._batch = batch
        self.correction: Correction | None = None
        self.horizons = [self._horizon(at) for at in range(len(self.queues))]
        self.ahead = np.array([1 - each.past.known for each in self.horizons], np.float32).T
        is_plain = (
            plan.agreement.targets == (Target.LEVEL,) and plan.rules.formula is Formula.OFFERED
        )
        self.tables = np.stack(
            [self._table(at, batch is None or not is_plain) for at in range(len(self.queues))],
            axis=1,
        )
        self._cover = np.full((len(self.pools), plan.grid.size), np.nan)
        self._figures = np.zeros((len(self.tables), *self.calls.shape), np.float32)
        self._room = np.zeros((plan.grid.size, len(self.emails), count), np.float32)

    def outcomes(self, cover: Floats, stop: StopCheck = never) -> dict[str, Outcome]:
        """By name, each queue's and then each group's. One with no target has no checks."""
        self._update(cover, stop)
        found = {}
        for at, (queue, own, horizon) in enumerate(
            zip(self.queues, self.plans, self.horizons, strict=True)
        ):
            later = self._later.totals(at, cover) if self._later else None
            own = own if queue.is_live else replace(own, agreement=_level_alone(own.agreement))
            found[queue.name] = horizon.outcome(own, self._past[at], self.totals(at, cover), later)
        for group in self.plan.rules.queue_groups:
            found[group.name] = together(
                [found[name] for name in self.members(group)], group.target_percent
            )
        return found | {
            q.name: replace(found[q.name], checks=()) for q in self.queues if not q.has_target
        }

    def members(self, group: QueueGroup) -> list[str]:
        named = {queue.name for name in group.queues if (queue := self.plan.rules.queue(name))}
        return [queue.name for queue in self.queues if queue.name in named or not group.queues]

    def totals(self, at: int, cover: Floats, corrected: bool = True) -> Floats:
        """One queue's Totals by (interval, possible week), of the calls still to come."""
        self._update(cover)
        totals = np.zeros((len(Totals._fields), self.plan.grid.size, self.count))
        if self.queues[at].is_live:
            totals[:3] = self.calls[:, at] * self.ahead[:, at, None]
            totals[1 : 1 + len(self.tables)] = self._figures[:, :, at] * totals[0]
        else:
            is_open = self.is_open(at)
            good, counted = email.in_time(self.arrivals(at), self.room(at, cover), self.due(at))
            totals[:3, is_open] = counted.T, good.T, counted.T
        if corrected and (found := self.correction):
            level = level_of(totals[1].sum(axis=0), totals[2].sum(axis=0))
            more = found.lift[at] + (found.slope[at] - 1) * level + found.luck[at]
            more *= (level / max(0.6 * found.formula[at], 1e-9)).clip(0, 1)  # nobody in, no lift
            # Each interval takes its part of what is gained, or lost, as far as it has room for it.
            gained, lost = (
                more.clip(0) / np.maximum(1 - level, 1e-9),
                more.clip(None, 0) / np.maximum(level, 1e-9),
            )
            totals[1] += gained.clip(0, 1) * (totals[2] - totals[1]) + lost.clip(-1) * totals[1]
        return totals

    def room(self, at: int, cover: Floats) -> Floats:
        """The emails that could be done, by (possible week, open interval)."""
        self._update(cover)
        return (self._room[:, self.emails.index(at)].T * self.email_pace(at))[:, self.is_open(at)]

    def correct(self, cover: Floats, stop: StopCheck = never) -> None:
        """Play some of the weeks call by call, unless the plan is for the formula alone."""
        if self.plan.settings.formula_alone:
            return
        calls, fewest, most = _TO_REPORT if self._batch is None else _TO_STEER
        weeks = min(
            int(np.clip(calls // max(self.calls.sum() / self.count, 1), fewest, most)), self.count
        )
        played, formula = self.played(cover, weeks, stop), self._levels(cover)[:, :weeks]
        mean = formula.mean(axis=1, keepdims=True)
        spread = ((formula - mean) ** 2).mean(axis=1)
        apart = played - formula
        # The slope leans to 1 where the weeks differ too little to show another.
        lean = (apart * (formula - mean)).mean(axis=1) / (
            spread + 10 * apart.var(axis=1) / weeks + 1e-9
        )
        lift = apart.mean(axis=1) - lean * mean[:, 0]
        luck = (apart - lift[:, None] - lean[:, None] * formula)[:, np.arange(self.count) % weeks]
        self.take(Correction(cover.copy(), lift, 1 + lean, luck, mean[:, 0], weeks))

    def take(self, correction: Correction | None) -> None:
        self.correction = correction
        if self._later:
            self._later.correction = correction

    def moved(self, cover: Floats) -> float:
        """The share of the hours that are not where they were when it was last played."""
        if self.plan.settings.formula_alone:
            return 0
        if not self.correction:
            return 1
        return float(np.abs(cover - self.correction.cover).sum() / max(2 * cover.sum(), 1))

    def _levels(self, cover: Floats) -> Floats:
        """The formula's, for each whole week as it is played."""
        self._update(cover)
        good = np.einsum("tqk,tqk->qk", self._figures[0], self.calls, dtype=float)
        counted = self.calls.sum(axis=0, dtype=float)
        offered = counted.copy()
        if len(self._figures) > 1:
            counted = np.einsum("tqk,tqk->qk", self._figures[1], self.calls, dtype=float)
        for at in self.emails:
            offered[at], good[at], counted[at] = self.totals(at, cover, corrected=False)[:3].sum(
                axis=1
            )
        return np.where(offered > 0, level_of(good, counted), 1)

    def _update(self, cover: Floats, stop: StopCheck = never) -> None:
        """An edit costs only the intervals that it touches."""
        changed = np.flatnonzero((cover != self._cover).any(axis=0))
        changed = changed[self.usual_work[:, changed].any(axis=0) | bool(self.emails)]
        for first in range(
            0, len(changed), step := max(_BATCH * FRESH_QUEUE_WEEKS // self.count, 1)
        ):
            if stop():
                raise Cancelled
            self._work_out(cover, changed[first : first + step])
        self._cover[:] = cover

    def _work_out(self, cover: Floats, intervals: Ints) -> None:
        heads, work = cover[:, intervals] * self.plan.rules.productive_share, self.work[intervals]
        routed = self.routing.settle(heads, self.usual_work[:, intervals])
        agents = routed.people.T * self.at_once
        figures = read_tables(self.tables, agents, self.routing.occupancy_with(routed, heads, work))
        there = agents.clip(0, 1).astype(np.float32)[..., None]
        figures[0] *= there
        if len(figures) > 1:  # with nobody there, every caller hangs up
            figures[1:] *= there
            figures[1] += (1 - there) * (self.plan.rules.formula is not Formula.ANSWERED)
            figures[2] += 1 - there
        self._figures[:, intervals] = figures
        if self.emails:
            spare = self.plan.rules.busiest_percent / 100 - self.routing.busy_with(routed, work)
            self._room[intervals] = (self.email_shares * heads.T[:, None]).astype(
                np.float32
            ) @ spare.clip(0)
        self._cover[:, intervals] = cover[:, intervals]

    def _table(self, at: int, with_losses: bool) -> Floats:
        calls = self.calls[:, at].mean(axis=1) + 1e-9
        seconds = float(f"{np.average(self.handle[:, at], weights=calls):.3g}")
        return pool_table(Queue.of(self.plans[at]), seconds, with_losses)

    def _horizon(self, at: int) -> Horizon:
        own = replace(self.plans[at], other_weeks=self.plan.other_weeks)
        own = own if self.queues[at].is_live else replace(own, actuals=None)
        if (so_far := own.agreement.so_far) and self.queues[at].is_live:  # it has its share of them
            share = own.calls.sum() / max(self.plan.calls.sum(), 1e-9)
            own = replace(
                own,
                agreement=replace(
                    own.agreement, so_far=replace(so_far, calls=so_far.calls * share)
                ),
            )
        elif so_far:
            own = replace(own, agreement=replace(own.agreement, so_far=None))
        horizon = Horizon(own, self.count, adds_others=False)
        for other in self.plan.other_weeks:
            days = _by_day(_Alone(other), self.count, self._batch).get(self.queues[at].name)
            horizon.add_week(
                own, other, np.zeros((len(Totals._fields), 7, self.count)) if days is None else days
            )
        return horizon

    @cached_property
    def _past(self) -> list[Floats]:
        """Where a report gives no service, the queue is taken to have been at its target."""
        return [
            horizon.past.totals(
                heads_for(own, own.rules.goal) if horizon.past.reports else np.zeros(0)
            )
            for own, horizon in zip(self.plans, self.horizons, strict=True)
        ]

    @cached_property
    def _later(self) -> "AllQueues | None":
        """Later weeks of the period, of which this week's actuals say nothing."""
        if not any(each.has_later and each.past.reports for each in self.horizons):
            return None
        return AllQueues(
            replace(
                self.plan,
                actuals=None,
                agreement=replace(self.plan.agreement, period=Period.WEEK),
                other_weeks=(),
            ),
            self.count,
            self._batch,
        )


def together(outcomes: list[Outcome], target_percent: float | None = None) -> Outcome:
    """Of those queues' calls as one. With no target of its own, it has all their checks."""

    def summed(each: list[Totals]) -> Totals:
        return Totals(*np.sum(each, axis=0))

    periods = outcomes[0].periods
    totals, banked = (
        tuple(summed([getattr(each, part)[at] for each in outcomes]) for at in range(len(periods)))
        for part in ("totals", "banked")
    )
    checks = tuple(check for each in outcomes for check in each.checks)
    if target_percent is not None:
        levels = zip(periods, (each.level for each in totals), strict=True)
        checks = tuple(
            Check(period, Target.LEVEL, own, own - target_percent / 100) for period, own in levels
        )
    by_interval, by_day = (
        summed([getattr(each, part) for each in outcomes]) for part in ("by_interval", "by_day")
    )
    return Outcome(periods, totals, banked, checks, by_interval, by_day)


def _level_alone(agreement: Agreement) -> Agreement:
    """Nobody abandons an email."""
    return replace(agreement, has_level=True, max_abandon_percent=None, max_answer_seconds=None)


class _Alone:
    """Another week's plan, as a key: the same for as long as its figures would be."""

    def __init__(self, plan: Plan) -> None:
        self.plan = replace(
            plan, agreement=replace(plan.agreement, period=Period.WEEK, so_far=None)
        )
        self._key = (
            plan.forecast,
            plan.rules,
            plan.backlogs_in,
            plan.roster,
            plan.actuals,
            plan.settings,
            pools_of(plan),
        )

    def __hash__(self) -> int:
        return hash(self._key[:2])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Alone) and self._key == other._key


@lru_cache(12)
def _by_day(week: _Alone, count: int, batch: int | None) -> dict[str, Floats]:
    if not (week.plan.rules.queues and week.plan.roster):
        return {}
    queues, cover = AllQueues(week.plan, count, batch), cover_of(week.plan, week.plan.roster)
    queues.correct(cover)
    return {name: np.array(outcome.by_day) for name, outcome in queues.outcomes(cover).items()}
