"""The service of several queues. A possible week's margin is that of all its agreements as one.

Where some fail it is the sum of their misses, each by its share of the penalty, so the expected
penalty is exact. Where none does, it is the least of them.
"""

from copy import copy

import numpy as np
from scipy.special import expit

from core.arrivals.all_queues import AllQueues
from core.arrivals.periods import Outcome
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.pools import cover_of, least_by_skill
from core.model.roster import Roster, Shift
from core.model.week import Floats, Ints
from core.queueing import email
from core.queueing.routing import read_tables
from core.queueing.staffing import heads_for
from core.queueing.totals import surplus_weights
from core.solver.guess import worst_weeks
from core.solver.service import Service, Worth

_BLUR, _LEAST_BLUR, _SPARE = 0.12, 1e-3, 0.004
_STEPS = np.geomspace(2e-4, 1, 40)
_SHIFTS = np.concatenate([-_STEPS[::-1], [0], _STEPS])
_VOLUMES = np.array([-1.22, 0, 1.22])  # in standard deviations: three that have the mean and spread
_SWAMPED = 0.4  # of a call, for each time that the work is the size of its pool again
_EMAIL_STEP, _EMAIL_WEEKS = 1.5, 48  # people either way; the weeks in which that is tried
_FAR_BEHIND = 0.6  # of the emails, done in time
_STALE = 0.04  # the share of the hours that may move before the calls are played again


class SkillService(Service):
    """`pooled` is the queues added together, which serves until there is a roster to start from."""

    has_bound = False

    def __init__(
        self, plan: Plan, count: int, batch: int | None, pooled: Service | None = None
    ) -> None:
        self.queues, self.count, self._pooled = AllQueues(plan, count, batch), count, pooled
        rules, pools = plan.rules, self.queues.pools
        own = [queue for queue in rules.queues if queue.has_target]
        self._names = [each.name for each in own] + [each.name for each in rules.queue_groups]
        given = [q.penalty_per_point for q in own] + [
            g.penalty_per_point for g in rules.queue_groups
        ]
        penalties = (
            np.array([rules.penalty_per_point / len(given) if p is None else p for p in given])
            + 1e-6
        )
        self.rate = 100 * float(penalties.sum()) / self.queues.horizons[0].periods[0].weeks_left
        self._for_chance = rules.confidence_percent is not None
        self.shares = np.ones(len(given)) if self._for_chance else penalties / penalties.sum()
        self.skilled = (pools.levels > 0) & pools.is_live[:, None]
        self.least = (
            least_by_skill(plan)
            .reshape(len(rules.queues), plan.grid.size, -1)
            .max(axis=2)
            .astype(float)
        )
        for least, queue, alone in zip(self.least, rules.queues, self.queues.plans, strict=True):
            if queue.is_live and rules.min_level_percent:  # no queue is given up for another
                agents = heads_for(alone, rules.min_level_percent / 100) / queue.at_once
                np.maximum(least, np.ceil(agents - 1e-6), out=least)
        self._latest: tuple[Floats, object, list[Outcome], dict[str, Outcome]] | None = None
        self._email_prices: dict[int, Floats] = {}

    def pool_of(self, name: str) -> int:
        return self.queues.pools.of(name)

    def pools_in(self, name: str, shift: Shift) -> Ints:
        return self.queues.pools.by_minute(name, shift)

    def cover_of(self, roster: Roster, on_breaks: bool = False) -> Floats:
        return cover_of(self.queues.plan, roster, on_breaks)

    def margins(self, on_duty: Floats) -> Floats:
        each = np.array([outcome.margins for outcome in self._outcomes(on_duty)[0]])
        return self.shares @ np.minimum(each, 0) + np.maximum(each.min(axis=0), 0)

    def refine(self, cover: Floats, stop: StopCheck = never, stale: float = _STALE) -> bool:
        if is_stale := self.queues.moved(cover) > stale:
            self.queues.correct(cover, stop)
        return is_stale

    def uncorrected(self) -> Service:
        bare = copy(self)
        bare.queues, bare._email_prices = copy(self.queues), {}
        bare.queues.correction = None
        return bare

    def worth(self, weights: Floats, near: Floats | None = None) -> Worth:
        """Each agreement weighs its own weeks, so of `weights` only their sum counts."""
        if self._pooled and (near is None or (self.queues.usual_work.any() and not near.any())):
            return self._pooled.worth(weights)
        assert near is not None
        agreements, by_name = self._outcomes(near)
        margins = np.array([outcome.margins for outcome in agreements])
        blur = np.maximum(_BLUR * margins.std(axis=1, keepdims=True), _LEAST_BLUR)
        moved = (margins[:, None] + _SHIFTS[:, None]) / -blur[..., None]
        penalties = self.shares[:, None] * blur * np.logaddexp(0, moved).mean(axis=2)
        spare = _SPARE * self.shares.mean() * _SHIFTS
        failing = self.shares[:, None] * expit(margins / -blur)
        slope = failing.mean(axis=1).sum() + len(margins) * _SPARE * self.shares.mean()
        any_fail = 1 - (1 - failing / self.shares[:, None]).prod(axis=0).mean()
        scale = weights.sum() / (slope if self._for_chance else any_fail + _SPARE)
        worst = np.array([worst_weeks(own, self.count / 10) for own in margins])
        calls = (
            np.array([by_name[q.name].totals[0].offered.mean() for q in self.queues.queues]) + 1e-9
        )
        parts = self._members() * calls
        parts /= parts.sum(axis=1, keepdims=True)
        by_week = parts.T @ (failing + 10 * _SPARE * self.shares.mean() * worst) + 1e-12
        values = _Values(self, near, by_week / by_week.sum(axis=1, keepdims=True), by_name)
        pooled = self._pooled.worth(weights) if self._pooled else None
        return _SkillWorth(values, parts, scale * (spare - penalties), near, pooled)

    def email_price(self, at: int, near: Floats, weights: Floats) -> Floats:
        """By interval, the level that one person's time gains. It is averaged over the looks.

        Once the backlog is older than the target one more gains nothing, so longer ones count too.
        In a week that is far behind, so does any email that is done at all.
        """
        queues, weeks = self.queues, np.argsort(-weights)[:_EMAIL_WEEKS]
        is_open, came, room = (
            queues.is_open(at),
            queues.arrivals(at)[weeks],
            queues.room(at, near)[weeks],
        )
        step = np.diag(_EMAIL_STEP * queues.email_pace(at)[is_open])[:, None]
        gains = np.zeros(len(step))
        for due, share in (
            (queues.due(at), 1),
            (queues.due(at) // 2, 0.03),
            (3 * queues.due(at), 0.2),
        ):
            more, fewer = (
                email.in_time(came, (room + way * step).clip(0), due)[0].sum(axis=2)
                for way in (1, -1)
            )
            gains += share * (more - fewer) @ (weights[weeks] / np.maximum(came.sum(axis=1), 1))
        good, counted = (each.sum(axis=1) for each in email.in_time(came, room, queues.due(at)))
        behind = (_FAR_BEHIND - good / np.maximum(counted, 1e-9)).clip(0) * (counted > 0)
        if behind.any():
            done = email.waiting(came, room)[:, -1] - email.waiting(came, room + 2 * step)[..., -1]
            gains += done @ (2 * behind * weights[weeks] / np.maximum(came.sum(axis=1), 1))
        prices = np.zeros(len(is_open))
        prices[is_open] = gains / (2 * _EMAIL_STEP * weights[weeks].sum())
        prices = self._email_prices[at] = (prices + 2 * self._email_prices.get(at, prices)) / 3
        return prices

    def _members(self) -> Floats:
        """As (agreements, queues), 1 where the queue's calls count in it."""
        groups = {
            each.name: self.queues.members(each) for each in self.queues.plan.rules.queue_groups
        }
        return np.array(
            [
                [q.name in groups.get(name, [name]) for q in self.queues.queues]
                for name in self._names
            ],
            float,
        )

    def _outcomes(self, cover: Floats) -> tuple[list[Outcome], dict[str, Outcome]]:
        latest, correction = self._latest, self.queues.correction
        if not (latest and latest[1] is correction and np.allclose(latest[0], cover, 0, 1e-6)):
            found = self.queues.outcomes(cover.round(6))
            latest = self._latest = (
                cover.copy(),
                correction,
                [found[name] for name in self._names],
                found,
            )
        return latest[2], latest[3]


class _Values:
    """What an interval adds to each queue's margin, at three volumes that stand for its weeks."""

    def __init__(
        self, service: SkillService, near: Floats, weights: Floats, outcomes: dict[str, Outcome]
    ) -> None:
        queues = self._queues = service.queues
        self._share = queues.plan.rules.productive_share
        heads, live = near * self._share, queues.pools.is_live
        routed = queues.routing.settle(heads, queues.usual_work)
        self._busy, self.is_needed = routed.busy, queues.usual_work.any(axis=0)
        calls = queues.calls * queues.ahead[..., None]
        by_name = [outcomes[queue.name] for queue in queues.queues]
        # The part of the period's calls that this week's people decide, and the correction's slope.
        free = [
            1
            - (o.banked[0].offered + h.others[0, :, 0].mean())
            / max(o.totals[0].offered.mean(), 1e-9)
            for o, h in zip(by_name, queues.horizons, strict=True)
        ]
        slopes = np.clip(free, 0, 1) * (
            queues.correction.slope.clip(0.5, 1.5) if queues.correction else 1
        )
        mass = calls * (weights / np.maximum(calls.sum(axis=0), 1e-9)).astype(np.float32)
        total = mass.sum(axis=2) + 1e-20
        volumes = queues.routing.occupancy_with(routed, heads, queues.work)
        volumes /= np.maximum(routed.occupancy.T, 1e-9).astype(np.float32)[..., None]
        mean = np.where(routed.people.T > 1e-6, np.einsum("tqk,tqk->tq", mass, volumes) / total, 1)
        spread = np.sqrt((np.einsum("tqk,tqk->tq", mass, volumes**2) / total - mean**2).clip(0))
        self._volumes = (mean[..., None] + spread[..., None] * _VOLUMES).clip(0)
        self._mass, self._table = total * live * slopes, queues.tables[:1]
        if len(queues.tables) > 1:
            targets = [
                o.binding.target if o.checks else queues.plan.agreement.targets[0] for o in by_name
            ]
            mix = np.array(
                [surplus_weights(*each)[1:] for each in zip(queues.plans, targets, strict=True)]
            )
            table = np.einsum("qf,fqnz->qnz", mix, queues.tables)
            self._table = (table - table[:, :1, -1:]).astype(np.float32)[None]
        prices = [slopes[at] * service.email_price(at, near, weights[at]) for at in queues.emails]
        self._email_prices = np.reshape(prices, (len(prices), len(self.is_needed)))
        self.is_needed |= self._email_prices.any(axis=0)

    def at(self, heads: Floats, intervals: Ints) -> Floats:
        """By (interval, queue), for people by (pool, interval)."""
        queues, heads = self._queues, heads.clip(0) * self._share
        work = queues.usual_work[:, intervals]
        routed = queues.routing.settle(heads, work, self._busy[:, intervals])
        people, occupancy = (
            routed.people.T,
            routed.occupancy.T[..., None] * self._volumes[intervals],
        )
        served = read_tables(self._table, people * queues.at_once, occupancy)[0].mean(axis=2)
        # One more is worth almost nothing to a swamped queue, so work beyond its people is charged.
        swamped = np.where(
            people > 1e-6, np.log(np.maximum(occupancy[..., 1], 1)), np.log1p(4 * work.T)
        )
        values = self._mass[intervals] * (
            served * (people * queues.at_once).clip(0, 1) - _SWAMPED * swamped
        )
        if queues.emails:
            spare = 0.04 * np.logaddexp(
                0, (queues.plan.rules.busiest_percent / 100 - routed.busy) / 0.04
            )
            values[:, queues.emails] = (
                self._email_prices[:, intervals] * (queues.email_shares @ (heads * spare))
            ).T
        return values


class _SkillWorth(Worth):
    """Each agreement's penalty, as all its weeks' margins move by what the intervals add."""

    def __init__(
        self, values: _Values, parts: Floats, curves: Floats, near: Floats, pooled: Worth | None
    ) -> None:
        self._values, self._parts, self._curves, self._pooled = values, parts, curves, pooled
        self._slopes = np.gradient(curves, _SHIFTS, axis=1)
        self._cover, self._by_interval = near.copy(), values.at(near, np.arange(near.shape[1]))
        self._anchor = self._by_interval.sum(axis=0)
        self._shift = self._last_shift = np.zeros(len(parts))

    def total(self, cover: Floats) -> float:
        self._follow(cover)
        return float(_read(self._curves, self._shift).sum())

    def gain(
        self, cover: Floats, pool: int, people: Floats | float = 1, intervals: Ints | None = None
    ) -> Floats:
        """A small queue hangs on each of its people. So if someone has just been taken off, its
        margin is priced as it was with them, which is where it will be again."""
        self._follow(cover)
        prices = _read(self._slopes, np.maximum(self._shift, self._last_shift)) @ self._parts
        at, more = np.broadcast_arrays(
            np.arange(cover.shape[1]) if intervals is None else intervals, people
        )
        needed, gains = self._values.is_needed[at], np.zeros(at.shape)
        heads = cover[:, at[needed]]
        heads[pool] += more[needed]
        gains[needed] = (
            self._values.at(heads, at[needed]) - self._by_interval[at[needed]]
        ) @ prices
        return gains

    def concave(self) -> Worth:
        return self._pooled.concave() if self._pooled else self

    def _follow(self, cover: Floats) -> None:
        changed = np.flatnonzero((np.abs(cover - self._cover) > 1e-9).any(axis=0))
        if len(changed):
            self._cover[:, changed] = cover[:, changed]
            self._by_interval[changed] = self._values.at(cover[:, changed], changed)
            self._last_shift, self._shift = (
                self._shift,
                self._parts @ (self._by_interval.sum(axis=0) - self._anchor),
            )


def _read(curves: Floats, shifts: Floats) -> Floats:
    """Each row at its own shift."""
    place, rows = (
        np.interp(shifts, _SHIFTS, np.arange(len(_SHIFTS)) * (1 - 1e-12)),
        np.arange(len(curves)),
    )
    at = place.astype(np.int64)
    return curves[rows, at] + (place - at) * (curves[rows, at + 1] - curves[rows, at])
