"""Each possible week's margin on the agreement, as a quick function of the people on duty.

A target's margin is the period's calls beyond what it needs, as a share of all the period's calls.
It is zero at the target, and a sum over intervals. The week's margin is the least of those of every
target in every open period.
"""

from functools import cached_property

import numpy as np

from core.arrivals.periods import Horizon, usual_on_duty
from core.arrivals.sampling import later_weeks
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import Floats, Ints
from core.queueing.banked import with_handle_time_ahead
from core.queueing.staffing import heads_for
from core.queueing.totals import surplus_weights
from core.solver.service import Service, Worth
from core.solver.surplus import Surplus, split_heads

__all__ = ["Curves", "ServiceTable", "read_off", "split_heads"]

_HALVINGS = 8
_TILT, _MOST_UNEVEN = 0.5, 20


class Curves(Worth):
    """One queue's: a curve for each interval, as (intervals, heads)."""

    def __init__(self, heights: Floats) -> None:
        self.heights = heights

    def total(self, cover: Floats) -> float:
        return float(read_off(self.heights, cover.sum(axis=0)).sum())

    def gain(
        self, cover: Floats, pool: int, people: Floats | float = 1, intervals: Ints | None = None
    ) -> Floats:
        if intervals is None:
            now = cover.sum(axis=0)
            return read_off(self.heights, now + people) - read_off(self.heights, now)
        return self.gain_among(cover[:, intervals], pool, people, intervals)

    def gain_among(
        self, others: Floats, pool: int, people: Floats | float, intervals: Ints
    ) -> Floats:
        now = others.sum(axis=0)
        return read_off(self.heights, now + people, intervals) - read_off(
            self.heights, now, intervals
        )

    def concave(self) -> "Curves":
        gains = np.maximum.accumulate(np.diff(self.heights)[:, ::-1], axis=1)[:, ::-1]
        return Curves(np.cumsum(np.column_stack([self.heights[:, :1], gains]), axis=1))


class ServiceTable(Service):
    """For one queue. `weeks` is (weeks, intervals) of calls. Service is linear between heads.

    Later weeks have the same people on duty, until the week has begun. From then on they are fixed.
    """

    def __init__(self, plan: Plan, weeks: Floats, least_heads: float = 0) -> None:
        horizon = Horizon(plan, len(weeks))
        past, periods = horizon.past, len(horizon.periods)
        self._plan, self._terms = plan, horizon.periods
        self._failing = 1 - plan.rules.wanted_chance
        self._surplus = Surplus(with_handle_time_ahead(plan), weeks, 1 - past.known, least_heads)
        self.heads, self.count = self._surplus.heads, len(weeks)
        # What a whole unit of margin costs this week.
        self.rate = 100 * plan.rules.penalty_per_point / horizon.periods[0].weeks_left

        rostered = _rostered(plan) if past.reports else np.zeros(plan.grid.size)
        banked = horizon.banked(past.totals(rostered)).T.repeat(self.count, axis=0)
        banked += horizon.others.reshape(banked.shape)
        fixed = banked @ np.array([surplus_weights(plan, t) for t in plan.agreement.targets]).T
        mix = horizon.own if past.reports else horizon.own + horizon.later
        calls = banked[:, 0] + mix @ self._surplus.calls
        if past.reports and horizon.has_later:
            later = Surplus(plan, later_weeks(plan, self.count))
            fixed += horizon.later @ later.by_day(usual_on_duty(plan, rostered))
            calls += horizon.later @ later.calls
        per_call = (horizon.weights.repeat(self.count) / np.maximum(calls, 1e-12))[:, None]
        self._mix = mix.multiply(per_call).tocsr()  # (periods × weeks, weeks × days)
        self._unmix = self._mix.T.tocsr()
        self._fixed = (fixed * per_call).reshape(periods, self.count, -1)

    def pool_of(self, name: str) -> int:
        return 0

    def cover_of(self, roster: Roster, on_breaks: bool = False) -> Floats:
        return (roster.on_shift if on_breaks else roster.on_duty)(self._plan.grid)[None]

    def margins(self, on_duty: Floats) -> Floats:
        return self._each_margin(on_duty).min(axis=(0, 2))

    def worth(self, weights: Floats, near: Floats | None = None) -> Curves:
        return Curves(self.curves(weights, near))

    def curves(self, weights: Floats, near: Floats | None = None) -> Floats:
        """Each interval's part in weights · margins, as (intervals, heads).

        Each week counts by the targets that decide it with `near` on duty, or by default with a
        staffing that has the chance wanted. Its margin is never more than theirs.
        """
        priced = self._deciding(near) * weights[:, None]
        return self._surplus.curves(self._unmix @ priced.reshape(-1, priced.shape[2]))

    def offset(self, weights: Floats, near: Floats | None = None) -> float:
        """What no staffing changes: weights · margins is at most this plus the curves' sum."""
        return float((self._deciding(near) * self._fixed).sum(axis=(0, 2)) @ weights)

    def _each_margin(self, on_duty: Floats) -> Floats:
        """As (period, week, target)."""
        by_day = self._surplus.by_day(on_duty.ravel())
        return self._fixed + (self._mix @ by_day).reshape(self._fixed.shape)

    def _deciding(self, near: Floats | None) -> Floats:
        """Shares that add up to 1 in each week, as (period, week, target).

        Within a period, all goes to the target with the least margin. Two periods always share,
        since prices for only one of them would strip the other's days of staff. Each has what its
        margin costs to raise, and more or less as it is behind or ahead.
        """
        if self._fixed.size == self.count:
            return np.ones_like(self._fixed)
        margins = self._just_enough[0] if near is None else self._each_margin(near)
        least = np.eye(margins.shape[2])[margins.argmin(axis=2)]
        if len(margins) == 1:
            return least
        own = margins.min(axis=2)
        ahead = np.quantile(own, self._failing, axis=1) / np.maximum(own.std(axis=1), 1e-9)
        shares = self._just_enough[1] * np.exp(-_TILT * ahead.clip(-2, 20))
        return least * (shares / shares.sum())[:, None, None]

    @cached_property
    def _just_enough(self) -> tuple[Floats, Floats]:
        """Each period's margins under the square-root staffing that gives it the chance wanted,
        and the people on its own days whom a unit of its margin then takes."""
        loads, found, costs = self._surplus.mean_loads, [], []
        spare = np.sqrt(loads) / self._plan.rules.productive_share
        for period, term in enumerate(self._terms):
            low, high = -1.0, 6.0  # below that, the minimum staff decides
            for _ in range(_HALVINGS):
                slack = (low + high) / 2
                on_duty = (np.sqrt(loads) + slack) * spare
                margins = self._each_margin(on_duty)[period]
                enough = np.quantile(margins.min(axis=1), self._failing) >= 0
                low, high = (low, slack) if enough else (slack, high)
            fewer = 0.1 * spare * np.isin(np.arange(len(loads)) * 7 // len(loads), term.days)
            lost = margins.min(axis=1) - self._each_margin(on_duty - fewer)[period].min(axis=1)
            found.append(margins)
            costs.append(fewer.sum() / max(np.quantile(lost, 1 - self._failing), 1e-9) + 1e-9)
        return np.array(found), np.maximum(costs, max(costs) / _MOST_UNEVEN)


def _rostered(plan: Plan) -> Floats:
    return plan.roster.on_duty(plan.grid) if plan.roster else heads_for(plan, plan.rules.goal)


def read_off(curves: Floats, levels: Floats, rows: Ints | None = None) -> Floats:
    """Each row's curve at its level, or these rows'. `levels` is by row, or by (anything, row)."""
    whole, part = split_heads(levels, curves.shape[1])
    whole += curves.shape[1] * (np.arange(len(curves)) if rows is None else rows)
    below = curves.take(whole)
    return below + part * (curves.take(whole + 1) - below)
