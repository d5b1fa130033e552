"""What one person more or fewer is worth in each minute, and how much the week still lacks.

Worth is in the margin of the weeks that decide the chance: those round its quantile.
"""

from collections.abc import Iterable

import numpy as np
from scipy.special import expit

from core.arrivals.sampling import fresh_weeks, solver_weeks
from core.model.edges import Edges
from core.model.minimum import fewest_on_shift
from core.model.plan import Plan
from core.model.roster import Pause, Shift
from core.model.week import WEEK_MINUTES, Floats, Ints
from core.rostering.changes import Change
from core.solver.pricing import least_staff, service_of
from core.solver.service import margin_missing

_PRICED_WEEKS = 500
_KERNEL = 0.25  # of the margins' standard deviation
_FORBIDDEN = 10.0  # more than any margin: the loss of someone whom the minimum staff needs


class Prices:
    """Follows the roster as changes are made. It is priced on weeks of its own, and judged on the
    fresh ones that the window's figures come from."""

    def __init__(self, plan: Plan, wanted: float) -> None:
        assert plan.roster
        self._grid, self._wanted = plan.grid, wanted
        self._edges = Edges(wraps=plan.edges().cover_wraps)
        on_duty, on_shift = plan.roster.on_duty(plan.grid), fewest_on_shift(plan, plan.roster)
        on_shift = on_shift * plan.rules.opening_hours.share(plan.grid)
        self._spare = on_shift - np.minimum(least_staff(plan), on_shift)
        self._service = service_of(plan, solver_weeks(plan, _PRICED_WEEKS), on_duty.max())
        self._fresh = service_of(plan, fresh_weeks(plan), on_duty.max())
        self.cover = self._service.cover_of(plan.roster)
        self.reprice()

    @property
    def on_duty(self) -> Floats:
        return self.cover.sum(axis=0)

    def reprice(self) -> None:
        margins = self._service.margins(self.cover)
        width = max(_KERNEL * float(margins.std()), 1e-9)
        edge = (margins - np.quantile(margins, 1 - self._wanted)) / width
        weights = expit(edge) * expit(-edge) + 1e-12
        self._worth = self._service.worth(weights / weights.sum(), self.cover)
        self._running: Floats | None = None

    def margin_missing(self) -> float:
        """The margin still to be found. Less than zero is margin to spare."""
        return margin_missing(self._fresh.margins(self.cover), self._wanted)

    def chance(self) -> float:
        return self._fresh.chance(self.cover)

    def gain(self, first: Ints | int, end: Ints | int) -> Floats:
        """Of one more person between those minutes of the week."""
        running = self._by_minute()[0]
        return running[end] - running[first]

    def loss(self, first: Ints | int, end: Ints | int, on_shift: bool = False) -> Floats:
        """Of one fewer. `on_shift`: they still count towards the minimum staff, as on a break."""
        running = self._by_minute()[1 if on_shift else 2]
        return running[end] - running[first]

    def loss_by_minute(self, shift: Shift) -> Floats:
        """Of a break in each minute of the shift. One that it has loses only what it would win."""
        minutes = np.minimum(shift.first_minute + np.arange(shift.minutes), WEEK_MINUTES - 1)
        won, lost = self.gain(minutes, minutes + 1), self.loss(minutes, minutes + 1, on_shift=True)
        for own in (slice(pause.offset, pause.offset + pause.minutes) for pause in shift.pauses):
            lost[own] = 0.999 * won[own]
        return lost

    def worth(self, changes: Iterable[Change]) -> float:
        duty, presence = self._difference(changes)
        emptied = (duty.sum(axis=0) < 0) & (self.on_duty + duty.sum(axis=0) < 1)
        if (self._spare + presence < -1e-6).any() or emptied.any():
            return -_FORBIDDEN
        return self._worth.total(self.cover + duty) - self._worth.total(self.cover)

    def make(self, changes: Iterable[Change], sign: int = 1) -> None:
        """With -1, takes them back."""
        duty, presence = self._difference(changes)
        self.cover, self._spare = self.cover + sign * duty, self._spare + sign * presence
        self._running = None

    def _by_minute(self) -> Floats:
        """Running sums of a minute's gain, its loss, and its loss with the minimum staff."""
        if self._running is None:
            fewer, more = self._worth.gain(self.cover, 0, np.array([[-1.0], [1.0]]))
            loss = _FORBIDDEN * (self.on_duty < 2 - 1e-6) - fewer
            rates = np.stack([more, loss, loss + _FORBIDDEN * (self._spare < 1 - 1e-6)])
            step = self._grid.interval_minutes
            self._running = np.zeros((3, self._grid.size * step + 1))
            np.cumsum(np.repeat(rates / step, step, axis=1), axis=1, out=self._running[:, 1:])
        return self._running

    def _difference(self, changes: Iterable[Change]) -> tuple[Floats, Floats]:
        """In the cover, and in the people on shift."""
        duty, presence = np.zeros_like(self.cover), np.zeros(self._grid.size)
        for change in changes:
            for sign, shift in ((-1, change.before), (1, change.after)):
                if shift:
                    own = sign * self._cover(shift)
                    duty[self._service.pool_of(change.name)] += own[0]
                    presence += own[1]
        return duty.round(9), presence.round(9)

    def _cover(self, shift: Shift) -> Floats:
        step, size = self._grid.interval_minutes, self._grid.size
        there = np.full((2, shift.minutes), 1 / step)
        for pause in shift.pauses:
            rows = 1 if pause.kind is Pause.BREAK else 2
            there[:rows, pause.offset : pause.offset + pause.minutes] = 0
        intervals = self._edges.minute(shift.first_minute + np.arange(shift.minutes)) // step
        return np.array([np.bincount(intervals, row, size)[:size] for row in there])
