"""One build as it goes: its best staffing, its bounds, and whether it should end."""

import time
from collections.abc import Callable

from core.model.jobs import StopCheck
from core.model.solving import Bounds, SolverSettings, Stopped
from core.solver.objective import Costed

Watcher = Callable[[Bounds, Costed | None], None]
"""Told the bounds whenever they move, with the best staffing if that is new."""


class Run:
    """What every method reports to. Only one thread may offer and prove; any may ask."""

    def __init__(self, settings: SolverSettings, watcher: Watcher, stop: StopCheck) -> None:
        self.settings = settings
        self.best: Costed | None = None
        self.owed = 0.0  # the wages that every roster pays, under which no bound need lie
        self._watcher, self._stop = watcher, stop
        self._began = time.monotonic()
        self._lower, self._violation_price = 0.0, 0.0

    @property
    def seconds_left(self) -> float:
        return self.settings.time_limit_seconds - (time.monotonic() - self._began)

    @property
    def bounds(self) -> Bounds:
        """Below the minimum staff, the lower one is for staffings that lack no more than ours."""
        seconds = time.monotonic() - self._began
        if self.best is None:
            return Bounds(seconds, 0.0 if self._violation_price else self._lower, None)
        lower = self._lower - self._violation_price * self.best.violation
        return Bounds(seconds, min(max(lower, self.owed), self.best.cost), self.best.cost)

    @property
    def interruption(self) -> Stopped | None:
        """The clock waits for a first staffing; the user does not."""
        if self._stop():
            return Stopped.USER
        return Stopped.TIME if self.best and self.seconds_left <= 0 else None

    def interrupted(self) -> bool:
        return self.interruption is not None

    def within(self, gap: float) -> bool:
        """Whether the best staffing is proven to be within this share of the best possible."""
        proven = self.bounds.gap
        return proven is not None and proven <= gap + 1e-9

    def offer(self, costed: Costed) -> None:
        """Keep a whole staffing if it is the best so far."""
        if self.best is None or costed.total < self.best.total:
            self.adopt(costed)

    def adopt(self, costed: Costed) -> None:
        """Make a staffing the answer, whatever it costs."""
        self.best = costed
        self._watcher(self.bounds, costed)

    def prove_only(self, lower: float) -> None:
        """Record a bound that holds beside the present best staffing, which must then stay."""
        self._lower, self._violation_price = max(lower, self.bounds.lower), 0.0
        self._watcher(self.bounds, None)

    def prove(self, lower: float, lack_price: float = 0.0) -> None:
        """Record that no staffing's cost and charge, at that price for a lack, come to less."""
        if lower > self._lower:
            self._lower, self._violation_price = lower, lack_price
            if self.best or not self._violation_price:
                self._watcher(self.bounds, None)
