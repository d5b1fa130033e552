"""The weekly service level of a staffing, in each of many possible weeks, by the exact formula."""

from concurrent.futures import ThreadPoolExecutor
from os import cpu_count

import numpy as np

from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.week import Floats, Ints
from core.queueing.service import Queue, level_of
from core.queueing.staffing import offered_load
from core.queueing.totals import losses, per_call

_NODES, _BATCH = 48, 12


class WeeklyService:
    """Remembers the last staffing, so that an edit costs only the intervals that it touches."""

    def __init__(
        self, plan: Plan, weeks: Floats, share: Floats | float = 1, exact: bool = True
    ) -> None:
        """`share` is the part of each interval whose calls are to be counted.

        Abandons and waits are always interpolated. Unless `exact`, so is the service level.
        """
        self._exact = exact
        self.weeks = weeks  # (weeks, intervals) of calls
        self._queue, self._handle_seconds = Queue.of(plan), plan.handle_seconds
        self._productive = plan.rules.productive_share
        self._load = np.ascontiguousarray(offered_load(plan, weeks).T)
        self._on_duty = np.full(plan.grid.size, np.nan)
        self._totals = np.zeros((5, *self._load.shape))  # Totals by (interval, week)
        self._totals[0] = (weeks * share).T
        self._calls, self._good, self._counted = self._totals[:3]
        self._busy = self._calls.any(axis=1)
        self._at_whole: dict[int, dict[float, Floats]] = {}  # shares by interval, then by agents

    def levels(self, on_duty: Floats, stop: StopCheck = never) -> Floats:
        """Each week's service level with these people on duty. A week with no calls passes."""
        self._update(on_duty, stop)
        levels = level_of(self._good.sum(axis=0), self._counted.sum(axis=0))
        return np.where(self._calls.any(axis=0), levels, 1)

    def interval_levels(self, on_duty: Floats) -> Floats:
        """Each interval's service level over all the weeks; NaN where no calls come."""
        self._update(on_duty)
        levels = level_of(self._good.sum(axis=1), self._counted.sum(axis=1))
        return np.where(self._busy, levels, np.nan)

    def totals(self, on_duty: Floats, stop: StopCheck = never) -> Floats:
        """Totals by (interval, week). The next staffing overwrites them."""
        self._update(on_duty, stop)
        return self._totals

    def _update(self, on_duty: Floats, stop: StopCheck = never) -> None:
        def work_out(intervals: Ints) -> None:
            if stop():
                raise Cancelled
            for interval in intervals if self._exact else ():
                shares = self._shares(interval, on_duty[interval] * self._productive)
                self._totals[1:3, interval] = shares * self._calls[interval]
            self._interpolate(intervals, on_duty[intervals] * self._productive)
            self._on_duty[intervals] = on_duty[intervals]

        changed = np.flatnonzero((on_duty != self._on_duty) & self._busy)
        batches = (changed[first : first + _BATCH] for first in range(0, len(changed), _BATCH))
        with ThreadPoolExecutor(min(cpu_count() or 1, 4)) as pool:  # SciPy releases the GIL
            list(pool.map(work_out, batches))

    def _shares(self, interval: int, agents: float) -> Floats:
        """Between the whole numbers either side, of which a small edit leaves at least one."""
        whole, part = divmod(round(max(float(agents), 0), 9), 1)
        load, seconds = self._load[interval], self._handle_seconds[interval]
        before = self._at_whole.get(interval, {})
        now = self._at_whole[interval] = {
            n: before[n] if n in before else np.array(self._queue.shares(load, n, seconds))
            for n in ((whole, whole + 1) if part else (whole,))
        }
        return now[whole] + part * (now[whole + 1] - now[whole]) if part else now[whole]

    def _interpolate(self, intervals: Ints, agents: Floats) -> None:
        """The queue is smooth in the load, so a few loads stand for all the weeks (Catmull-Rom)."""
        loads = self._load[intervals]
        low, high = loads.min(axis=1, keepdims=True), loads.max(axis=1, keepdims=True)
        step = np.maximum(high - low, 1e-9) / (_NODES - 1)
        where = (
            low + step * np.arange(_NODES),
            agents[:, None],
            self._handle_seconds[intervals, None],
        )
        values = losses(self._queue, *where) if self._exact else per_call(self._queue, *where)[1:]
        slopes = np.gradient(values, axis=2, edge_order=2)
        rises = np.diff(values, axis=2, append=0)
        cubes = slopes + np.roll(slopes, -1, axis=2) - 2 * rises
        position = (loads - low) / step
        node = np.minimum(position.astype(np.int64), _NODES - 2)
        t = position - node
        node += _NODES * np.arange(len(intervals))[:, None]
        calls, terms = self._calls[intervals], (values, slopes, rises - slopes - cubes, cubes)
        for totals, a, b, c, d in zip(self._totals[-len(values) :], *terms, strict=True):
            between = a.take(node) + t * (b.take(node) + t * (c.take(node) + t * d.take(node)))
            totals[intervals] = np.maximum(between, 0) * calls
