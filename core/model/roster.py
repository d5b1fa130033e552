"""Who works when."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from core.model.errors import InputError, check_range, check_unique
from core.model.hours import Span
from core.model.shift_types import check_name
from core.model.week import DAY_MINUTES, DAY_NAMES, Floats, WeekGrid


@dataclass(frozen=True)
class Break:
    """A placed break, `offset` minutes after its shift starts."""

    name: str
    offset: int
    minutes: int
    paid: bool = True

    def __post_init__(self) -> None:
        check_name("break", self.name)
        check_range(f"The length of {self.name}", self.minutes, 1, 240, " min")


@dataclass(frozen=True)
class Shift:
    """One day's work, breaks included. It belongs to the day on which it starts (0 is Monday)."""

    day: int
    start: int
    minutes: int
    breaks: tuple[Break, ...] = ()
    locked: bool = False

    def __post_init__(self) -> None:
        check_range("A shift's day", self.day, 0, 6)
        check_range("A shift's start", self.start, 0, DAY_MINUTES - 1, " min")
        check_range("A shift's length", self.minutes / 60, 0.25, 24, " h")
        object.__setattr__(self, "breaks", tuple(sorted(self.breaks, key=lambda b: b.offset)))
        free_from = 0
        for pause in self.breaks:
            if not free_from <= pause.offset <= self.minutes - pause.minutes:
                raise InputError(
                    f"{pause.name} on {DAY_NAMES[self.day]} lies outside the shift {self.span}, "
                    "or on top of another break."
                )
            free_from = pause.offset + pause.minutes

    @property
    def span(self) -> Span:
        return Span(self.start, self.start + self.minutes)

    @property
    def first_minute(self) -> int:
        """Counted from Monday 00:00."""
        return self.day * DAY_MINUTES + self.start

    @property
    def paid_minutes(self) -> int:
        return self.minutes - sum(pause.minutes for pause in self.breaks if not pause.paid)


@dataclass(frozen=True)
class Line:
    """One person's week. A line whose name is not in the team is open: someone to find."""

    name: str
    shift_type: str
    shifts: tuple[Shift, ...] = ()
    locked: bool = False

    def __post_init__(self) -> None:
        check_name("line", self.name)
        object.__setattr__(self, "shifts", tuple(sorted(self.shifts, key=lambda s: s.day)))
        if len({shift.day for shift in self.shifts}) < len(self.shifts):
            raise InputError(f"{self.name} has two shifts that start on one day. Remove one.")

    def on(self, day: int) -> Shift | None:
        return next((shift for shift in self.shifts if shift.day == day), None)

    # These are cached because an edit changes one line, and every figure then sums over them all.

    @cached_property
    def paid_hours(self) -> float:
        return sum(shift.paid_minutes for shift in self.shifts) / 60

    @cached_property
    def _work(self) -> list[tuple[int, int]]:
        return [(shift.first_minute, shift.minutes) for shift in self.shifts]

    @cached_property
    def _pauses(self) -> list[tuple[int, int]]:
        return [(s.first_minute + b.offset, b.minutes) for s in self.shifts for b in s.breaks]


@dataclass(frozen=True)
class Roster:
    lines: tuple[Line, ...] = ()

    def __post_init__(self) -> None:
        check_unique("lines of the roster", [line.name for line in self.lines])

    def line(self, name: str) -> Line | None:
        return next((line for line in self.lines if line.name == name), None)

    def shifts(self) -> Iterator[Shift]:
        return (shift for line in self.lines for shift in line.shifts)

    def on_shift(self, grid: WeekGrid) -> Floats:
        """People at work by interval, whether on a break or not."""
        return grid.cover(chain.from_iterable(line._work for line in self.lines))

    def on_duty(self, grid: WeekGrid) -> Floats:
        """People at work and not on a break, by interval, before shrinkage."""
        pauses = chain.from_iterable(line._pauses for line in self.lines)
        return self.on_shift(grid) - grid.cover(pauses)

    def tour_counts(self) -> dict[tuple[Span, tuple[int, ...]], int]:
        """People by (hours, days). A line whose days differ counts once for each set of hours."""
        counts = Counter(
            (span, tuple(shift.day for shift in line.shifts if shift.span == span))
            for line in self.lines
            for span in {shift.span for shift in line.shifts}
        )
        return {
            key: counts[key] for key in sorted(counts, key=lambda k: (k[0].start, k[0].end, k[1]))
        }
