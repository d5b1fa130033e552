"""What one person more or fewer is worth in each minute, and how much the week still lacks.

Worth is in the margin of the weeks that decide the chance: those round its quantile.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import expit

from core.model.edges import Edges
from core.model.minimum import fewest_on_shift, missing_by_minute
from core.model.plan import Plan
from core.model.roster import Pause, Roster, Shift
from core.model.week import WEEK_MINUTES, Bools, Floats, Ints
from core.rostering.changes import Change
from core.solver.pricing import fresh_service, least_staff, solver_service
from core.solver.service import Service, margin_missing

_PRICED_WEEKS = 500
_KERNEL = 0.25  # of the margins' standard deviation
_FORBIDDEN = 10.0  # more than any margin: the loss of someone whom the minimum staff needs
MENDING = 0.02  # of margin, for one more person in an interval that has too few


@dataclass(frozen=True, eq=False)
class Aim:
    """Another than a rescue's, which is the chance wanted by any change from now on."""

    allowed: float = 0  # the margin that may stay missing
    mended: Bools | None = None  # the intervals that must get back their minimum and their floor
    like: Roster | None = None  # but they need no more people than this has
    day: int | None = None  # the only one that may change
    fresh: Service | None = None  # what it is judged on, where that is at hand


class Prices:
    """Follows the roster as changes are made. It is priced on weeks of its own, and judged on the
    fresh ones that the window's figures come from."""

    def __init__(self, plan: Plan, wanted: float, aim: Aim | None = None) -> None:
        assert plan.roster
        self._grid, self._wanted, self._allowed = plan.grid, wanted, aim.allowed if aim else 0
        self._edges = Edges(wraps=plan.edges().cover_wraps)
        on_duty, on_shift = plan.roster.on_duty(plan.grid), fewest_on_shift(plan, plan.roster)
        on_shift = on_shift * plan.rules.opening_hours.share(plan.grid)
        self._spare = on_shift - np.minimum(least_staff(plan), on_shift)
        self.service = solver_service(plan, _PRICED_WEEKS, on_duty.max())
        self._fresh = (aim and aim.fresh) or fresh_service(plan, on_duty.max())
        self.cover = self.service.cover_of(plan.roster)
        self._skilled = self.service.skilled @ self.service.cover_of(plan.roster, on_breaks=True)
        # While it mends, the people missing: in all, and then with each skill.
        self._thin = np.zeros((1 + len(self._skilled), plan.grid.size))
        self._is_mending = False
        for service in (self.service, self._fresh):
            service.refine(self.cover)
        self.reprice()

    @property
    def on_duty(self) -> Floats:
        return self.cover.sum(axis=0)

    def reprice(self) -> None:
        margins = self.service.margins(self.cover)
        width = max(_KERNEL * float(margins.std()), 1e-9)
        edge = (margins - np.quantile(margins, 1 - self._wanted)) / width
        weights = expit(edge) * expit(-edge) + 1e-12
        self.valued = self.service.worth(weights / weights.sum(), self.cover)
        self._running: dict[int, Floats] = {}  # by pool

    def margin_missing(self) -> float:
        """The margin still to be found. Less than zero is margin to spare."""
        return margin_missing(self._fresh.margins(self.cover), self._wanted) - self._allowed

    def start_mending(self, plan: Plan, aim: Aim) -> None:
        """Until `end_mending`, someone in an interval with too few is worth more than any calls."""

        def missing(roster: Roster) -> Floats:
            under = missing_by_minute(replace(plan, roster=roster)).reshape(plan.grid.size, -1)
            in_all = np.maximum(least_staff(plan) - roster.on_shift(plan.grid), under.max(axis=1))
            skilled = self.service.skilled @ self.service.cover_of(roster, on_breaks=True)
            return np.vstack([in_all, self.service.least - skilled]).clip(0)

        if aim.mended is not None and plan.roster:
            had = missing(aim.like) if aim.like else 0
            self._thin = (missing(plan.roster) - had).clip(0).round(6) * aim.mended
            self._spare = self._spare - self._thin[0]
            self._is_mending, self._running = True, {}

    def to_mend(self) -> float:
        """What ending all of that would be worth."""
        return MENDING * float(self._thin.clip(0).sum().round(6))

    def end_mending(self) -> None:
        self._is_mending, self._running = False, {}

    def chance(self) -> float:
        return self._fresh.chance(self.cover)

    def gain(self, first: Ints | int, end: Ints | int, name: str = "") -> Floats:
        """Of one more person, with their skills, between those minutes of the week."""
        running = self._by_minute(name)[0]
        return running[end] - running[first]

    def loss(
        self, first: Ints | int, end: Ints | int, on_shift: bool = False, name: str = ""
    ) -> Floats:
        """Of one fewer. `on_shift`: they still count towards the minimum staff, as on a break."""
        running = self._by_minute(name)[1 if on_shift else 2]
        return running[end] - running[first]

    def loss_by_minute(self, shift: Shift, name: str = "") -> Floats:
        """Of a break in each minute of the shift. One that it has loses only what it would win."""
        minutes = np.minimum(shift.first_minute + np.arange(shift.minutes), WEEK_MINUTES - 1)
        won, lost = (
            self.gain(minutes, minutes + 1, name),
            self.loss(minutes, minutes + 1, True, name),
        )
        for own in (slice(pause.offset, pause.offset + pause.minutes) for pause in shift.pauses):
            lost[own] = 0.999 * won[own]
        return lost

    def worth(self, changes: Iterable[Change]) -> float:
        duty, presence = self._difference(changes)
        emptied = (duty.sum(axis=0) < 0) & (self.on_duty + duty.sum(axis=0) < 1)
        skilled = self.service.skilled @ presence
        bare = (skilled < 0) & (self._skilled + skilled < self.service.least - 1e-6)
        fewer = presence.sum(axis=0)
        if ((fewer < 0) & (self._spare + fewer < -1e-6)).any() or emptied.any() or bare.any():
            return -_FORBIDDEN
        mended = np.minimum(np.vstack([fewer, skilled]), self._thin).clip(0).sum()
        worth = self.valued.total(self.cover + duty) - self.valued.total(self.cover)
        return worth + MENDING * float(mended) * self._is_mending

    def is_allowed(self, changes: Iterable[Change]) -> bool:
        """Whether the minimum staff can do without whoever they take away."""
        return self.worth(changes) > -_FORBIDDEN

    def make(self, changes: Iterable[Change], sign: int = 1) -> None:
        """With -1, takes them back."""
        duty, presence = sign * self._difference(changes)
        self.cover, self._spare = self.cover + duty, self._spare + presence.sum(axis=0)
        self._skilled = self._skilled + self.service.skilled @ presence
        self._thin -= np.vstack([presence.sum(axis=0), self.service.skilled @ presence])
        self._running = {}

    def _by_minute(self, name: str) -> Floats:
        """Running sums of a minute's gain, its loss, and its loss with the minimum staff."""
        if (pool := self.service.pool_of(name)) not in self._running:
            fewer, more = self.valued.gain(self.cover, pool, np.array([[-1.0], [1.0]]))
            if self._is_mending:
                more = more + MENDING * np.append(
                    1, self.service.skilled[:, pool]
                ) @ self._thin.clip(0, 1)
            loss = _FORBIDDEN * (self.on_duty < 2 - 1e-6) - fewer
            needed = self.service.skilled[:, pool] @ (self._skilled < self.service.least + 1 - 1e-6)
            rates = np.stack([more, loss, loss + _FORBIDDEN * (needed | (self._spare < 1 - 1e-6))])
            step = self._grid.interval_minutes
            self._running[pool] = np.pad(
                np.repeat(rates / step, step, axis=1).cumsum(axis=1), ((0, 0), (1, 0))
            )
        return self._running[pool]

    def _difference(self, changes: Iterable[Change]) -> Floats:
        """In the people on duty and in those on shift, each by (pool, interval)."""
        total, (pools, size) = np.zeros((2, *self.cover.shape)), self.cover.shape
        for change in changes:
            for sign, shift in ((-1, change.before), (1, change.after)):
                if shift:
                    there = np.full((2, shift.minutes), sign / self._grid.interval_minutes)
                    for pause in shift.pauses:
                        rows = 1 if pause.kind is Pause.BREAK else 2
                        there[:rows, pause.offset : pause.offset + pause.minutes] = 0
                    minutes = self._edges.minute(shift.first_minute + np.arange(shift.minutes))
                    there *= minutes < WEEK_MINUTES
                    cells = (
                        self.service.pools_in(change.name, shift) * size
                        + minutes // self._grid.interval_minutes % size
                    )
                    total += [
                        np.bincount(cells, row, pools * size).reshape(pools, size) for row in there
                    ]
        return total.round(9)
