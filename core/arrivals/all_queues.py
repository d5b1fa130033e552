"""How every queue's agreement ends, over the same possible weeks: the formula, and its correction.

The formula only steers. It runs some points under the calls as they are played, most of all for a
queue with backups, so each queue takes the difference that a simulation finds.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from math import ceil
from os import cpu_count

import numpy as np

from core.arrivals.periods import Check, Horizon, Outcome
from core.arrivals.sampling import queue_weeks
from core.model.agreement import Agreement, Period, Target
from core.model.by_queue import backlog_of, for_queue
from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.pools import cover_of, pools_of
from core.model.queues import Channel, QueueGroup
from core.model.rules import Formula
from core.model.week import Bools, Floats, Ints
from core.queueing import email
from core.queueing.banked import actuals_of, with_handle_time_ahead
from core.queueing.erlang import Outcomes
from core.queueing.routing import Routing, pool_table, read_tables
from core.queueing.service import Queue, good_and_counted, level_of
from core.queueing.staffing import heads_for
from core.queueing.totals import Totals

FRESH_QUEUE_WEEKS = 1500
_STREAM, _BATCH = 2**31 + 5, 24
_EMAIL_CUSHION = 1.2
_NEVER_HANGS_UP = 7200.0  # seconds: such callers are still cut off at closing time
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


class AllQueues:
    """Arrays of calls are by (interval, queue, possible week). For one thread at a time."""

    def __init__(self, plan: Plan, count: int, batch: int | None = None) -> None:
        """With no `batch` it has the fresh weeks, and works out abandons and waits as well."""
        self.plan, self.count, self._batch = plan, count, batch
        self.queues, self.pools = plan.rules.queues, pools_of(plan)
        self.routing = Routing(self.pools)
        self.correction: Correction | None = None
        self.plans = [for_queue(plan, queue.name) for queue in self.queues]
        weeks = queue_weeks(plan, self.plans, count, batch)
        self.calls = np.ascontiguousarray(weeks.transpose(2, 0, 1), np.float32)
        self.handle = np.array([with_handle_time_ahead(own).handle_seconds for own in self.plans]).T
        self.at_once = np.array([queue.at_once for queue in self.queues])
        per_call = self.handle / plan.grid.interval_seconds / self.at_once * self.pools.is_live
        self.work = self.calls * per_call[..., None].astype(np.float32)
        self.usual_work = self.work.mean(axis=2, dtype=float).T  # by (queue, interval)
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

    @cached_property
    def emails(self) -> list[int]:
        return [at for at, queue in enumerate(self.queues) if not queue.is_live]

    @cached_property
    def email_shares(self) -> Floats:
        """As (email queues, pools): how much of a pool's spare time each gets, at their pace."""
        work = [self.calls[:, at].mean(axis=1) @ self.handle[:, at] + 1e-9 for at in self.emails]
        claims = self.pools.levels[self.emails].clip(0, 1) * np.reshape(work, (-1, 1))
        return claims / np.maximum(claims.sum(axis=0), 1e-12) / self.pools.slowness[self.emails]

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

    def is_open(self, at: int) -> Bools:
        return self.plans[at].rules.opening_hours.share(self.plan.grid) > 0

    def due(self, at: int) -> int:
        """An email queue's target, in open intervals."""
        return ceil((self.queues[at].target_seconds or 0) / self.plan.grid.interval_seconds - 1e-9)

    def arrivals(self, at: int, emails: Floats | None = None) -> Floats:
        """By (possible week, open interval). A backlog that is reported now stands for the past."""
        name, actuals = self.queues[at].name, actuals_of(self.plan)
        backlog, first = backlog_of(self.plan, name), 0
        for part in actuals.parts if actuals else ():
            if actuals and part.queue == name and part.backlog is not None:
                backlog, first = part.backlog, actuals.now // self.plan.grid.interval_minutes
        emails = self.calls[:, at].T.astype(float) if emails is None else emails
        return email.arrivals(emails, self.is_open(at), backlog, first)

    def room(self, at: int, cover: Floats) -> Floats:
        """The emails that could be done, by (possible week, open interval)."""
        self._update(cover)
        return (self._room[:, self.emails.index(at)].T * self.email_pace(at))[:, self.is_open(at)]

    def email_pace(self, at: int) -> Floats:
        """By interval, the emails that one person does in the whole of it."""
        return self.plan.grid.interval_seconds / self.handle[:, at]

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

    def played(self, cover: Floats, weeks: int, stop: StopCheck = never) -> Floats:
        """The levels of the first so many weeks, as (queues, weeks). Each has its own stream."""
        from core.queueing import (
            routed_calls,  # numba is slow to load, and one queue never needs it
        )

        plan, live, pools = self.plan, self.pools.is_live, self.pools
        levels = np.ascontiguousarray(pools.levels * live[:, None])
        holds = np.where(levels > 0, self.at_once[:, None], np.inf).min(axis=0, initial=np.inf)
        holds = np.where(np.isfinite(holds), holds, 1)
        heads = (self._on_channels(cover) * plan.rules.productive_share).T
        habits = np.array(
            [
                [p.rules.patience_seconds or _NEVER_HANGS_UP, p.rules.target_seconds]
                for p in self.plans
            ]
        ).T.copy()
        spread, seconds = plan.simulated.call_spread, float(plan.grid.interval_seconds)
        sigma = -1.0 if spread is None else float(np.sqrt(np.log1p(spread**2)))
        slowness, handle = np.ascontiguousarray(pools.slowness), np.ascontiguousarray(self.handle)

        def week(number: int) -> Floats:
            if stop():
                raise Cancelled
            rng = np.random.default_rng([plan.settings.seed, _STREAM, number])
            # Part of a head is a whole one on that share of the days.
            draws = rng.random((7, len(pools))).repeat(plan.grid.per_day, axis=0)
            agents = np.ascontiguousarray(
                np.floor(heads * holds + draws * (1 - 1e-6) + 1e-7), np.int64
            )
            rates = np.ascontiguousarray(self.calls[:, :, number] * live, float)
            tallies, worked = routed_calls.play(
                rates,
                agents,
                levels,
                slowness,
                handle,
                habits,
                seconds,
                sigma,
                int(rng.integers(2**31)),
            )
            shares = tallies[:, 1:].T / np.maximum(tallies[:, 0], 1)
            found = level_of(
                *good_and_counted(
                    Outcomes(shares[0], shares[1], shares[2], shares[0]), plan.rules.formula
                )
            )
            spare = (
                np.maximum(plan.rules.busiest_percent / 100 * agents - worked / seconds, 0) / holds
            )
            for share, at in zip(self.email_shares, self.emails, strict=True):
                came = self.arrivals(at, rng.poisson(self.calls[:, at, number]).astype(float))
                room = (spare @ share * self.email_pace(at))[self.is_open(at)]
                good, counted = email.in_time(came, room, self.due(at))
                found[at] = good.sum() / counted.sum() if counted.any() else 1
            return np.where(live & (tallies[:, 0] == 0), 1, found)

        with ThreadPoolExecutor(min(cpu_count() or 1, 4)) as cores:
            return np.array(list(cores.map(week, range(weeks)))).T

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

    def _on_channels(self, cover: Floats) -> Floats:
        """Those whose blocks are not chosen yet are shared out as their time would be."""
        flexible = [at for at, own in enumerate(cover) if own.any() and self.pools.choices(at)]
        if not flexible:
            return cover
        routed = self.routing.settle(cover * self.plan.rules.productive_share, self.usual_work)
        channels, busiest = (
            np.array([q.channel for q in self.queues]),
            self.plan.rules.busiest_percent / 100,
        )
        # Email has as much of the time that is left as it needs.
        does_email = self.pools.levels[self.emails].sum(axis=0) > 0
        spare = (busiest - routed.busy).clip(0) * does_email[:, None]
        needed = sum(
            self.calls[:, at].mean(axis=1) @ (1 / self.email_pace(at)) for at in self.emails
        )
        room = float((cover * spare).sum()) * self.plan.rules.productive_share * busiest
        on_email, cover = spare * min(_EMAIL_CUSHION * needed / max(room, 1e-9), 1), cover.copy()
        for pool in flexible:
            by_queue = (
                self.routing.takes[:, pool, None]
                * routed.pull[pool]
                * self.usual_work
                / routed.drawn
            )
            choices = self.pools.choices(pool)
            times = np.array([by_queue[channels == c].sum(axis=0) + 1e-9 for c in choices])
            if Channel.EMAIL in choices:
                times *= (1 - on_email[pool]) / times.sum(axis=0)
                times[[*choices].index(Channel.EMAIL)] = on_email[pool]
            heads, cover[pool] = cover[pool].copy(), 0
            cover[[*choices.values()]] += heads * times / times.sum(axis=0)
        return cover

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
