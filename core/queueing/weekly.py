"""The weekly service level of a staffing, in each of many possible weeks, by the exact formula."""

from concurrent.futures import ThreadPoolExecutor
from os import cpu_count

import numpy as np

from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.week import Floats
from core.queueing.service import Queue, level_of
from core.queueing.staffing import offered_load


class WeeklyService:
    """Remembers the last staffing, so that an edit costs only the intervals that it touches."""

    def __init__(self, plan: Plan, weeks: Floats) -> None:
        self.weeks = weeks  # (weeks, intervals) of calls
        self._queue, self._handle_seconds = Queue.of(plan), plan.handle_seconds
        self._productive = plan.rules.productive_share
        self._load = np.ascontiguousarray(offered_load(plan, weeks).T)
        self._on_duty = np.full(plan.grid.size, np.nan)
        self._good, self._counted = np.zeros((2, *self._load.shape))  # calls, by (interval, week)
        self._at_whole: dict[int, dict[float, Floats]] = {}  # shares by interval, then by agents

    def levels(self, on_duty: Floats, stop: StopCheck = never) -> Floats:
        """Each week's service level with these people on duty. A week with no calls passes."""
        self._update(on_duty, stop)
        levels = level_of(self._good.sum(axis=0), self._counted.sum(axis=0))
        return np.where(self.weeks.any(axis=1), levels, 1)

    def interval_levels(self, on_duty: Floats) -> Floats:
        """Each interval's service level over all the weeks; NaN where no calls come."""
        self._update(on_duty)
        levels = level_of(self._good.sum(axis=1), self._counted.sum(axis=1))
        return np.where(self.weeks.any(axis=0), levels, np.nan)

    def _update(self, on_duty: Floats, stop: StopCheck = never) -> None:
        def work_out(interval: int) -> None:
            if stop():
                raise Cancelled
            shares = self._shares(interval, on_duty[interval] * self._productive)
            self._good[interval], self._counted[interval] = shares * self.weeks[:, interval]
            self._on_duty[interval] = on_duty[interval]

        changed = np.flatnonzero((on_duty != self._on_duty) & self._load.any(axis=1))
        with ThreadPoolExecutor(min(cpu_count() or 1, 4)) as pool:  # SciPy releases the GIL
            list(pool.map(work_out, changed))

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
