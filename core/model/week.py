"""The week: minutes from Monday at 00:00, cut into equal intervals."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from core.model.errors import InputError

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DAY_MINUTES = 24 * 60
WEEK_MINUTES = 7 * DAY_MINUTES
INTERVAL_CHOICES = (15, 30, 60)


def format_clock(minute: int) -> str:
    """A minute of the day or week as "08:30"."""
    return f"{minute % DAY_MINUTES // 60:02d}:{minute % 60:02d}"


def format_end(minute: int) -> str:
    """Like format_clock, but what ends at midnight ends at "24:00"."""
    return format_clock(minute) if minute % DAY_MINUTES else "24:00"


def cover_by_minute(stretches: Iterable[tuple[int, int]]) -> Floats:
    """By minute of the week, how many of the (first minute, length) stretches lie on it."""
    firsts, lengths = np.fromiter(chain.from_iterable(stretches), np.int64).reshape(-1, 2).T
    firsts %= WEEK_MINUTES
    begins = np.bincount(firsts, minlength=2 * WEEK_MINUTES)
    ends = np.bincount(firsts + lengths, minlength=2 * WEEK_MINUTES)
    return np.cumsum(begins - ends, dtype=float).reshape(2, WEEK_MINUTES).sum(axis=0)


@dataclass(frozen=True)
class WeekGrid:
    """The week's intervals. An array "by interval" has `size` entries, Monday 00:00 first."""

    interval_minutes: int = 30

    def __post_init__(self) -> None:
        if self.interval_minutes not in INTERVAL_CHOICES:
            raise InputError(
                f"Intervals of {self.interval_minutes} minutes cannot be planned. Use 15, 30 or 60."
            )

    @property
    def per_day(self) -> int:
        return DAY_MINUTES // self.interval_minutes

    @property
    def size(self) -> int:
        return 7 * self.per_day

    @property
    def interval_seconds(self) -> int:
        return 60 * self.interval_minutes

    def label(self, interval: int) -> str:
        """The interval's start, as "Mon 08:30"."""
        return f"{DAYS[interval // self.per_day]} {format_clock(interval * self.interval_minutes)}"

    def cover(self, stretches: Iterable[tuple[int, int]]) -> Floats:
        """By interval, how many of the (first minute of the week, length) stretches lie on it.

        A stretch over part of an interval counts for that part.
        """
        return cover_by_minute(stretches).reshape(self.size, self.interval_minutes).mean(axis=1)

    def describe(self, chosen: Bools, most: int = 4) -> str:
        """The chosen intervals in words: "Mon, Tue 07:00-08:00; Sat 09:00-13:00"."""
        return describe_minutes(np.repeat(chosen, self.interval_minutes), most)


def describe_minutes(chosen: Bools, most: int = 4) -> str:
    """The same for minutes of the week."""
    days_by_hours: dict[str, list[str]] = {}
    for day, row in zip(DAYS, chosen.reshape(7, DAY_MINUTES), strict=True):
        for start, end in np.flatnonzero(np.diff(row, prepend=False, append=False)).reshape(-1, 2):
            days_by_hours.setdefault(f"{format_clock(start)}-{format_end(end)}", []).append(day)
    parts = [
        f"{'every day' if len(days) == 7 else ', '.join(days)} {hours}"
        for hours, days in days_by_hours.items()
    ]
    rest = [f"and {len(parts) - most} more"] if len(parts) > most else []
    return "; ".join(parts[:most] + rest)
