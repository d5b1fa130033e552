"""The weekly service level of a staffing, in each of many possible weeks, by the exact formula."""

from concurrent.futures import ThreadPoolExecutor
from os import cpu_count

import numpy as np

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

    def levels(self, on_duty: Floats) -> Floats:
        """Each week's service level with these people on duty. A week with no calls passes."""
        self._update(on_duty)
        levels = level_of(self._good.sum(axis=0), self._counted.sum(axis=0))
        return np.where(self.weeks.any(axis=1), levels, 1)

    def interval_levels(self, on_duty: Floats) -> Floats:
        """Each interval's service level over all the weeks; NaN where no calls come."""
        self._update(on_duty)
        levels = level_of(self._good.sum(axis=1), self._counted.sum(axis=1))
        return np.where(self.weeks.any(axis=0), levels, np.nan)

    def _update(self, on_duty: Floats) -> None:
        def work_out(interval: int) -> None:
            agents, calls = on_duty[interval] * self._productive, self.weeks[:, interval]
            shares = self._queue.shares(
                self._load[interval], agents, self._handle_seconds[interval]
            )
            self._good[interval], self._counted[interval] = shares[0] * calls, shares[1] * calls

        changed = np.flatnonzero((on_duty != self._on_duty) & self._load.any(axis=1))
        with ThreadPoolExecutor(min(cpu_count() or 1, 4)) as pool:  # SciPy releases the GIL
            list(pool.map(work_out, changed))
        self._on_duty = on_duty.copy()
