"""Who works when."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from itertools import chain, groupby, pairwise
from operator import attrgetter

from core.model.errors import InputError, check_range, check_unique
from core.model.hours import Span
from core.model.queues import Channel
from core.model.shift_types import check_name
from core.model.week import DAY_MINUTES, DAY_NAMES, WEEK_MINUTES, Floats, WeekGrid, cover_by_minute


class Pause(StrEnum):
    """Why someone is off the phones within a shift."""

    BREAK = "break"  # the only kind in which they still count towards the minimum staff
    SPLIT = "split"  # the time between the parts of a split shift
    ACTIVITY = "meeting"
    ABSENCE = "away"


@dataclass(frozen=True)
class Break:
    """A placed break or other pause, `offset` minutes after its shift starts."""

    name: str
    offset: int
    minutes: int
    paid: bool = True
    kind: Pause = Pause.BREAK

    def __post_init__(self) -> None:
        check_name("break", self.name)
        longest = 240 if self.kind is Pause.BREAK else DAY_MINUTES
        check_range(f"The length of {self.name}", self.minutes, 1, longest, " min")


@dataclass(frozen=True)
class Block:
    """Time on one channel, `offset` minutes after its shift starts. Pauses go before it."""

    channel: Channel
    offset: int
    minutes: int


@dataclass(frozen=True)
class Shift:
    """One day's work, breaks included. It belongs to the day on which it starts (0 is Monday)."""

    day: int
    start: int
    minutes: int
    pauses: tuple[Break, ...] = ()
    locked: bool = False
    blocks: tuple[Block, ...] = ()  # outside them, someone with several channels is on the phones

    def __post_init__(self) -> None:
        check_range("A shift's day", self.day, 0, 6)
        check_range("A shift's start", self.start, 0, DAY_MINUTES - 1, " min")
        check_range("A shift's length", self.minutes / 60, 0.25, 24, " h")
        object.__setattr__(self, "pauses", tuple(sorted(self.pauses, key=lambda b: b.offset)))
        free_from = 0
        for pause in self.pauses:
            if not free_from <= pause.offset <= self.minutes - pause.minutes:
                raise InputError(
                    f"{pause.name} on {DAY_NAMES[self.day]} lies outside the shift {self.span}, "
                    "or on top of another break."
                )
            free_from = pause.offset + pause.minutes
        if self.blocks:
            object.__setattr__(self, "blocks", _fitted(self.blocks, self.minutes))

    @classmethod
    def in_parts(cls, day: int, parts: Sequence[Span], locked: bool = False) -> "Shift":
        """With no breaks yet. More than one part makes a split shift."""
        start = parts[0].start
        gaps = tuple(
            Break("Split", before.end - start, after.start - before.end, False, Pause.SPLIT)
            for before, after in pairwise(parts)
        )
        return cls(day, start, parts[-1].end - start, gaps, locked)

    @property
    def stretches(self) -> tuple[tuple[int, int], ...]:
        """The (offset, minutes) of each part. Only a split shift has more than one."""
        gaps = [(b.offset, b.offset + b.minutes) for b in self.pauses if b.kind is Pause.SPLIT]
        edges = [0, *chain.from_iterable(gaps), self.minutes]
        return tuple((a, b - a) for a, b in zip(edges[::2], edges[1::2], strict=True) if b > a)

    @property
    def parts(self) -> tuple[Span, ...]:
        """As they read on a clock."""
        starts = (((self.start + at) % DAY_MINUTES, minutes) for at, minutes in self.stretches)
        return tuple(Span(start, start + minutes) for start, minutes in starts)

    @property
    def span(self) -> Span:
        return Span(self.start, self.start + self.minutes)

    @property
    def first_minute(self) -> int:
        """Counted from Monday 00:00."""
        return self.day * DAY_MINUTES + self.start

    @property
    def paid_minutes(self) -> int:
        return self.minutes - sum(pause.minutes for pause in self.pauses if not pause.paid)

    @property
    def contract_minutes(self) -> int:
        """What it counts for. Hours away count even where they are not paid."""
        unpaid = (b.minutes for b in self.pauses if b.kind is Pause.ABSENCE and not b.paid)
        return self.paid_minutes + sum(unpaid)


def _fitted(blocks: Iterable[Block], minutes: int) -> tuple[Block, ...]:
    """Cut to the shift, and in order. A later one takes the time that two have."""
    by_minute: list[Channel | None] = [None] * minutes
    for block in blocks:
        first, end = max(block.offset, 0), min(block.offset + block.minutes, minutes)
        by_minute[first : max(first, end)] = [block.channel] * (end - first)
    runs = ((channel, [*own]) for channel, own in groupby(range(minutes), by_minute.__getitem__))
    return tuple(Block(channel, own[0], len(own)) for channel, own in runs if channel)


@dataclass(frozen=True)
class Line:
    """One person's week. A line whose name is not in the team is open: someone to find.

    `shift_type` names a shift type, a contract, or nothing for someone with terms of their own.
    """

    name: str
    shift_type: str
    shifts: tuple[Shift, ...] = ()
    locked: bool = False
    locked_off: frozenset[int] = frozenset()  # days off that a build keeps
    # Set once the person has agreed to a week outside their contract, as in a rescue. The contract
    # is then not checked, a build keeps the line whole, and so many minutes are paid as overtime.
    agreed_overtime: int | None = None

    def __post_init__(self) -> None:
        check_name("line", self.name)
        check_range(f"The overtime of {self.name}", self.agreed_overtime, 0, WEEK_MINUTES, " min")
        free = set(range(7)) - {shift.day for shift in self.shifts}
        object.__setattr__(self, "locked_off", frozenset(self.locked_off) & free)
        object.__setattr__(self, "shifts", tuple(sorted(self.shifts, key=lambda s: s.day)))
        if len({shift.day for shift in self.shifts}) < len(self.shifts):
            raise InputError(f"{self.name} has two shifts that start on one day. Remove one.")

    @property
    def is_kept(self) -> bool:
        """Whether a build leaves the whole line as it is."""
        return self.locked or self.agreed_overtime is not None

    @property
    def has_locks(self) -> bool:
        """Whether a build leaves any of it as it is."""
        return self.is_kept or bool(self.locked_off) or any(shift.locked for shift in self.shifts)

    def on(self, day: int) -> Shift | None:
        return next((shift for shift in self.shifts if shift.day == day), None)

    # These are cached because an edit changes one line, and every figure then sums over them all.

    @cached_property
    def paid_hours(self) -> float:
        return sum(shift.paid_minutes for shift in self.shifts) / 60

    @cached_property
    def contract_minutes(self) -> int:
        return sum(shift.contract_minutes for shift in self.shifts)

    @cached_property
    def _work(self) -> list[tuple[int, int]]:
        return [(shift.first_minute, shift.minutes) for shift in self.shifts]

    @cached_property
    def _breaks(self) -> list[tuple[int, int]]:
        return self._pauses(ordinary=True)

    @cached_property
    def _time_off(self) -> list[tuple[int, int]]:
        return self._pauses(ordinary=False)

    def _pauses(self, ordinary: bool) -> list[tuple[int, int]]:
        return [
            (shift.first_minute + pause.offset, pause.minutes)
            for shift in self.shifts
            for pause in shift.pauses
            if (pause.kind is Pause.BREAK) == ordinary
        ]


@dataclass(frozen=True)
class Roster:
    lines: tuple[Line, ...] = ()
    carried_in: tuple[Shift, ...] | None = field(default=None, compare=False)  # the plan sets it

    def __post_init__(self) -> None:
        check_unique("lines of the roster", [line.name for line in self.lines])

    def line(self, name: str) -> Line | None:
        return next((line for line in self.lines if line.name == name), None)

    def shifts(self) -> Iterator[Shift]:
        return (shift for line in self.lines for shift in line.shifts)

    def on_shift(self, grid: WeekGrid) -> Floats:
        """People at work by interval, whether on a break or not, but not in a meeting or away."""
        return self.by_minute().reshape(grid.size, -1).mean(axis=1)

    def on_duty(self, grid: WeekGrid) -> Floats:
        """People at work and not on a break, by interval, before shrinkage."""
        return self.by_minute(on_breaks=False).reshape(grid.size, -1).mean(axis=1)

    def by_minute(self, on_breaks: bool = True) -> Floats:
        """The people on shift in each minute of the week, or else those on duty."""
        people = self._cover(attrgetter("_work")) - self._cover(attrgetter("_time_off"))
        return people if on_breaks else people - self._cover(attrgetter("_breaks"))

    def _cover(self, of: Callable[[Line], list[tuple[int, int]]]) -> Floats:
        """Monday morning has last week's Sunday night where that is known, or else this week's."""
        stretches: Iterable[tuple[int, int]] = chain.from_iterable(map(of, self.lines))
        if self.carried_in is not None:
            lines = (Line("Last week", "", (shift,)) for shift in self.carried_in)
            earlier = ((at - WEEK_MINUTES, n) for line in lines for at, n in of(line))
            ends = ((max(at, 0), min(at + n, WEEK_MINUTES)) for at, n in chain(stretches, earlier))
            stretches = ((first, end - first) for first, end in ends if end > first)
        return cover_by_minute(stretches)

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
