"""Every queue's calls over the same possible weeks, and those weeks played call by call."""

from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from math import ceil
from os import cpu_count

import numpy as np

from core.arrivals.sampling import queue_weeks
from core.model.by_queue import backlog_of, for_queue
from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.pools import pools_of
from core.model.queues import Channel
from core.model.week import Bools, Floats
from core.queueing import email
from core.queueing.banked import actuals_of, with_handle_time_ahead
from core.queueing.erlang import Outcomes
from core.queueing.routing import Routing
from core.queueing.service import good_and_counted, level_of

_STREAM = 2**31 + 5
_EMAIL_CUSHION = 1.2
_NEVER_HANGS_UP = 7200.0  # seconds: such callers are still cut off at closing time


class QueueWeeks:
    """Arrays of calls are by (interval, queue, possible week)."""

    def __init__(self, plan: Plan, count: int, batch: int | None = None) -> None:
        """With no `batch` it has the fresh weeks."""
        self.plan, self.count = plan, count
        self.queues, self.pools = plan.rules.queues, pools_of(plan)
        self.routing = Routing(self.pools)
        self.plans = [for_queue(plan, queue.name) for queue in self.queues]
        weeks = queue_weeks(plan, self.plans, count, batch)
        self.calls = np.ascontiguousarray(weeks.transpose(2, 0, 1), np.float32)
        self.handle = np.array([with_handle_time_ahead(own).handle_seconds for own in self.plans]).T
        self.at_once = np.array([queue.at_once for queue in self.queues])
        per_call = self.handle / plan.grid.interval_seconds / self.at_once * self.pools.is_live
        self.work = self.calls * per_call[..., None].astype(np.float32)
        self.usual_work = self.work.mean(axis=2, dtype=float).T  # by (queue, interval)

    @cached_property
    def emails(self) -> list[int]:
        return [at for at, queue in enumerate(self.queues) if not queue.is_live]

    @cached_property
    def email_shares(self) -> Floats:
        """As (email queues, pools): how much of a pool's spare time each gets, at their pace."""
        work = [self.calls[:, at].mean(axis=1) @ self.handle[:, at] + 1e-9 for at in self.emails]
        claims = self.pools.levels[self.emails].clip(0, 1) * np.reshape(work, (-1, 1))
        return claims / np.maximum(claims.sum(axis=0), 1e-12) / self.pools.slowness[self.emails]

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

    def email_pace(self, at: int) -> Floats:
        """By interval, the emails that one person does in the whole of it."""
        return self.plan.grid.interval_seconds / self.handle[:, at]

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
