"""What one person more or fewer is worth in each minute, and how much the week still lacks.

Worth is in the margin of the weeks that decide the chance: those round its quantile.
"""

from collections.abc import Iterable

import numpy as np
from scipy.special import expit

from core.arrivals.sampling import fresh_weeks, solver_weeks
from core.model.plan import Plan
from core.model.roster import Pause, Shift
from core.model.week import Floats, Ints
from core.queueing.staffing import minimum_staff
from core.rostering.changes import Change
from core.solver.table import ServiceTable, read_off

_PRICED_WEEKS = 500
_KERNEL = 0.25  # of the margins' standard deviation
_TABLE_ERROR = 2e-5
_FORBIDDEN = 10.0  # more than any margin: the loss of someone whom the minimum staff needs


class Prices:
    """Follows the roster as changes are made. It is priced on weeks of its own, and judged on the
    fresh ones that the window's figures come from."""

    def __init__(self, plan: Plan, wanted: float) -> None:
        assert plan.roster
        self._grid, self._wanted = plan.grid, wanted
        self.on_duty, on_shift = plan.roster.on_duty(plan.grid), plan.roster.on_shift(plan.grid)
        self._spare = on_shift - np.minimum(minimum_staff(plan), on_shift)
        most = self.on_duty.max()
        self._table = ServiceTable(plan, solver_weeks(plan, _PRICED_WEEKS), most)
        self._fresh = ServiceTable(plan, fresh_weeks(plan), most)
        self.reprice()

    def reprice(self) -> None:
        margins = self._table.margins(self.on_duty)
        width = max(_KERNEL * float(margins.std()), 1e-9)
        edge = (margins - np.quantile(margins, 1 - self._wanted)) / width
        weights = expit(edge) * expit(-edge) + 1e-12
        self._curves = self._table.curves(weights / weights.sum(), self.on_duty)
        self._running: Floats | None = None

    def margin_missing(self) -> float:
        """The margin still to be found. Less than zero is margin to spare."""
        margins = self._fresh.margins(self.on_duty)
        deciding = int((1 - self._wanted) * len(margins) + 1e-9)
        return float(_TABLE_ERROR - np.partition(margins, deciding)[deciding])

    def chance(self) -> float:
        return float((self._fresh.margins(self.on_duty) >= 0).mean())

    def gain(self, first: Ints | int, end: Ints | int) -> Floats:
        """Of one more person between those minutes of the week."""
        running = self._by_minute()[0]
        return running[end] - running[first]

    def loss(self, first: Ints | int, end: Ints | int, on_shift: bool = False) -> Floats:
        """Of one fewer. `on_shift`: they still count towards the minimum staff, as on a break."""
        running = self._by_minute()[1 if on_shift else 2]
        return running[end] - running[first]

    def worth(self, changes: Iterable[Change]) -> float:
        duty, presence = self._difference(changes)
        if (self._spare + presence < -1e-6).any():
            return -_FORBIDDEN
        rows = np.flatnonzero(duty)
        on_duty = self.on_duty[rows]
        before, after = read_off(self._curves[rows], np.stack([on_duty, on_duty + duty[rows]]))
        emptied = (duty[rows] < 0) & (on_duty + duty[rows] < 1)
        return -_FORBIDDEN if emptied.any() else float((after - before).sum())

    def make(self, changes: Iterable[Change], sign: int = 1) -> None:
        """With -1, takes them back."""
        duty, presence = self._difference(changes)
        self.on_duty = self.on_duty + sign * duty
        self._spare += sign * presence
        self._running = None

    def _by_minute(self) -> Floats:
        """Running sums of a minute's gain, its loss, and its loss with the minimum staff."""
        if self._running is None:
            fewer, now, more = read_off(self._curves, self.on_duty + np.array([[-1], [0], [1]]))
            loss = now - fewer + _FORBIDDEN * (self.on_duty < 2 - 1e-6)
            rates = np.stack([more - now, loss, loss + _FORBIDDEN * (self._spare < 1 - 1e-6)])
            step = self._grid.interval_minutes
            self._running = np.zeros((3, self._grid.size * step + 1))
            np.cumsum(np.repeat(rates / step, step, axis=1), axis=1, out=self._running[:, 1:])
        return self._running

    def _difference(self, changes: Iterable[Change]) -> Floats:
        """In the people on duty and in those on shift, by interval."""
        total = np.zeros((2, self._grid.size))
        for change in changes:
            for sign, shift in ((-1, change.before), (1, change.after)):
                if shift:
                    total += sign * self._cover(shift)
        return total.round(9)

    def _cover(self, shift: Shift) -> Floats:
        step, size = self._grid.interval_minutes, self._grid.size
        there = np.full((2, shift.minutes), 1 / step)
        for pause in shift.pauses:
            rows = 1 if pause.kind is Pause.BREAK else 2
            there[:rows, pause.offset : pause.offset + pause.minutes] = 0
        intervals = (shift.first_minute + np.arange(shift.minutes)) // step % size
        return np.array([np.bincount(intervals, row, size) for row in there])
