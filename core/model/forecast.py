"""The calls expected in the week, and how far from that the real week may fall."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

import numpy as np

from core.model.errors import InputError, check_range
from core.model.limits import MAX_CALLS
from core.model.week import DAY_NAMES, Floats, WeekGrid

Overrides = tuple[float | None, ...]
"""A value for each day or interval, None where the plan's general value holds. Empty: all None."""

MAX_CV = 3.0
MAX_STRAIN_CV = 0.5  # of handle time, and of the people present
MAX_LEAN, MAX_SHIFT = 0.9, 3.0
MAX_STORM_CHANCE, MAX_STORM_SIZE = 0.5, 2.0
MAX_HANDLE_SECONDS = 14_400


def filled(overrides: Overrides, general: float, size: int) -> Floats:
    """The value in force at each position."""
    return np.array([general if v is None else v for v in overrides or (None,) * size], dtype=float)


def _tidied(overrides: Overrides) -> Overrides:
    values = tuple(None if value is None else float(value) for value in overrides)
    return values if any(value is not None for value in values) else ()


class Spread(StrEnum):
    """The shape of the errors."""

    NORMAL = "normal"  # Fig. A.1: normals cut at zero
    SKEWED = "skewed"  # multiplicative errors, as learned from history


@dataclass(frozen=True)
class Uncertainty:
    """Errors in the arrival rate, handle time and attendance, each as standard deviation ÷ mean.

    They leave out the counting noise of the calls themselves, which the queue model holds.
    """

    week_cv: float = 0.05
    day_cv: float = 0.08
    interval_cv: float = 0.10
    by_day: Overrides = ()
    by_interval: Overrides = ()
    spread: Spread = Spread.NORMAL
    tail_degrees: float | None = None  # Student's t, for sizes that are themselves uncertain
    carry_over: float = 0.0  # the correlation between one interval's error and the next's
    week_lean: float = 0.0  # a busy week's error is 1 + this times the size, a quiet one's 1 - this
    week_shift: float = 0.0  # where the middle week lies, in standard deviations
    handle_cv: float = 0.0  # of the week's mean handle time
    absence_cv: float = 0.0  # of the people who turn up on a day
    storm_chance: float = 0.0  # the share of weeks with a storm. None come where `week_cv` is 0
    storm_size: float = 0.0  # the mean logarithm of what one multiplies its week by

    def __post_init__(self) -> None:
        object.__setattr__(self, "by_day", _tidied(self.by_day))
        object.__setattr__(self, "by_interval", _tidied(self.by_interval))
        if len(self.by_day) not in (0, 7):
            raise InputError("Uncertainty by day needs one value for each of the seven days.")
        sizes = [
            ("the week", self.week_cv),
            ("a day", self.day_cv),
            ("an interval", self.interval_cv),
            *zip(DAY_NAMES, self.by_day, strict=False),
            *(("an interval", cv) for cv in self.by_interval),
        ]
        for place, cv in sizes:
            if cv is not None:
                check_range(f"The uncertainty of {place}", 100 * cv, 0, 100 * MAX_CV, "%")
        check_range("The degrees of freedom of the tails", self.tail_degrees, 2.5, 1000)
        check_range("The carry-over between intervals", self.carry_over, 0, 0.99)
        check_range("The lean towards busy weeks", self.week_lean, -MAX_LEAN, MAX_LEAN)
        check_range("The shift of the middle week", self.week_shift, -MAX_SHIFT, MAX_SHIFT)
        check_range(
            "The chance of a storm", 100 * self.storm_chance, 0, 100 * MAX_STORM_CHANCE, "%"
        )
        check_range("The size of a storm", self.storm_size, 0, MAX_STORM_SIZE)
        for part, cv in ("handle time", self.handle_cv), ("absence", self.absence_cv):
            check_range(f"The uncertainty of {part}", 100 * cv, 0, 100 * MAX_STRAIN_CV, "%")

    def week_scores(self, scores: Floats) -> Floats:
        """Symmetric standard scores, bent to the shape of the week's error. Order is kept."""
        return scores + self.week_lean * np.abs(scores) + self.week_shift


@dataclass(frozen=True)
class QueueCalls:
    """One queue's part of a forecast, by interval."""

    queue: str
    calls: tuple[float, ...]
    handle_seconds: Overrides = ()
    uncertainty: Uncertainty | None = None  # None: that of the whole forecast
    backlog: float = 0  # the emails that are waiting as the week starts

    def __post_init__(self) -> None:
        object.__setattr__(self, "calls", tuple(map(float, self.calls)))
        object.__setattr__(self, "handle_seconds", _tidied(self.handle_seconds))
        for calls in (min(self.calls, default=0), max(self.calls, default=0)):
            check_range(f"The number of calls of {self.queue}", calls, 0, MAX_CALLS)
        check_range(f"The backlog of {self.queue}", self.backlog, 0, 100 * MAX_CALLS)


@dataclass(frozen=True)
class Forecast:
    """Calls offered and their handle time, by interval.

    With several queues these are the calls and chats of them all, and `parts` has each queue's.
    """

    grid: WeekGrid
    calls: tuple[float, ...]
    handle_seconds: Overrides = ()
    uncertainty: Uncertainty = field(default_factory=Uncertainty)
    monday: date | None = None
    parts: tuple[QueueCalls, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "calls", tuple(map(float, self.calls)))
        object.__setattr__(self, "handle_seconds", _tidied(self.handle_seconds))
        optional = {len(self.handle_seconds), len(self.uncertainty.by_interval)} - {0}
        if {len(self.calls), *optional} != {self.grid.size}:
            raise InputError(f"A forecast needs one value for each of {self.grid.size} intervals.")
        for interval, calls in enumerate(self.calls):
            check_range(f"The number of calls on {self.grid.label(interval)}", calls, 0, MAX_CALLS)
        for interval, seconds in enumerate(self.handle_seconds):
            label = f"The handle time on {self.grid.label(interval)}"
            check_range(label, seconds, 1, MAX_HANDLE_SECONDS, " s")
        if self.monday and self.monday.year == date.max.year:
            raise InputError(f"The week of {self.monday} is too far ahead. Check the year.")
        if self.monday and self.monday.weekday() != 0:
            raise InputError(f"The week must start on a Monday, and {self.monday} is not one.")

    @classmethod
    def blank(cls, interval_minutes: int = 30) -> "Forecast":
        grid = WeekGrid(interval_minutes)
        return cls(grid, (0.0,) * grid.size)
