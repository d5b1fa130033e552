"""Hours of the week: when the centre is open, or when a person can work."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from core.model.errors import InputError
from core.model.week import DAY_MINUTES, Bools, Floats, Ints, WeekGrid, format_clock, format_end


@dataclass(frozen=True)
class Span:
    """Minutes from a day's midnight. An end past 1,440 lies in the next day."""

    start: int
    end: int

    def __post_init__(self) -> None:
        if not 0 <= self.start < DAY_MINUTES:
            raise InputError("Hours must start between 00:00 and 23:59.")
        if not 0 < self.minutes <= DAY_MINUTES:
            raise InputError("Hours must end after they start, and within 24 hours.")

    @property
    def minutes(self) -> int:
        return self.end - self.start

    def __str__(self) -> str:
        return f"{format_clock(self.start)}-{format_end(self.end)}"


ALL_DAY = Span(0, DAY_MINUTES)
_SHORTEST_CLOSURE_MINUTES = 180


@dataclass(frozen=True)
class WeeklyHours:
    """A span for each day, Monday first, or None for a day without. The default is 24x7."""

    days: tuple[Span | None, ...] = (ALL_DAY,) * 7
    more: tuple[tuple[int, Span], ...] = ()  # (day, span), for a day that has later ones too

    def __post_init__(self) -> None:
        if len(self.days) != 7:
            raise InputError("Hours are needed for each of the seven days.")
        for day in {day for day, _ in self.more}:
            if not self.days[day] or any(a.end >= b.start for a, b in pairwise(self.spans(day))):
                raise InputError("A day's hours must be in order, with time between them.")

    @classmethod
    def of(cls, by_day: Sequence[Sequence[Span]]) -> "WeeklyHours":
        """From all the spans of each day."""
        more = tuple((day, span) for day, spans in enumerate(by_day) for span in spans[1:])
        return cls(tuple(spans[0] if spans else None for spans in by_day), more)

    def spans(self, day: int) -> tuple[Span, ...]:
        first = self.days[day]
        return (first, *(span for on, span in self.more if on == day)) if first else ()

    def with_day(self, day: int, spans: Sequence[Span]) -> "WeeklyHours":
        return self.of([spans if other == day else self.spans(other) for other in range(7)])

    @classmethod
    def covering(cls, grid: WeekGrid, wanted: Bools) -> "WeeklyHours":
        """Hours that hold the wanted intervals, and any lull of less than three hours."""
        minutes, busy = grid.interval_minutes, np.flatnonzero(wanted)
        lulls = np.diff(busy, append=busy[:1] + grid.size) - 1
        closings = np.flatnonzero(lulls * minutes >= _SHORTEST_CLOSURE_MINUTES)
        if not len(closings):
            return cls()
        days: list[Span | None] = [None] * 7
        for before, last in zip(np.roll(closings, 1), closings, strict=True):
            first = int(busy[(before + 1) % len(busy)])
            length = (int(busy[last]) - first) % grid.size + 1
            for day, span in _by_day(first * minutes, length * minutes):
                other = days[day] or span
                start, end = min(span.start, other.start), max(span.end, other.end)
                days[day] = Span(start, min(end, start + DAY_MINUTES))
                if end > start + DAY_MINUTES:
                    days[day] = days[(day + 1) % 7] = ALL_DAY
        return cls(tuple(days))

    @property
    def always(self) -> bool:
        return all(span == ALL_DAY for span in self.days)

    def share(self, grid: WeekGrid) -> Floats:
        """By interval, the part of it that lies within these hours."""
        return self.by_minute.reshape(grid.size, -1).mean(axis=1)

    def contain(self, first_minute: Ints | int, minutes: Ints | int) -> Bools:
        """Whether work from that minute of the week stays within these hours, round the circle."""
        return self._elapsed[first_minute + minutes] - self._elapsed[first_minute] == minutes

    @cached_property
    def by_minute(self) -> Bools:
        inside = np.zeros(8 * DAY_MINUTES, dtype=bool)
        for day in range(7):
            for span in self.spans(day):
                inside[day * DAY_MINUTES + span.start : day * DAY_MINUTES + span.end] = True
        inside[:DAY_MINUTES] |= inside[-DAY_MINUTES:]
        return inside[:-DAY_MINUTES]

    @cached_property
    def _elapsed(self) -> Ints:
        week_and_a_day = np.concatenate([[False], self.by_minute, self.by_minute[:DAY_MINUTES]])
        return np.cumsum(week_and_a_day, dtype=np.int16)


def _by_day(first_minute: int, minutes: int) -> list[tuple[int, Span]]:
    """An open stretch stays with the day it starts on, unless it is over 24 hours long."""
    day, start = divmod(first_minute, DAY_MINUTES)
    if minutes <= DAY_MINUTES:
        return [(day % 7, Span(start, start + minutes))]
    today = DAY_MINUTES - start
    return [(day % 7, Span(start, DAY_MINUTES)), *_by_day(first_minute + today, minutes - today)]
