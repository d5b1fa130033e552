"""What lies before Monday and after Sunday. Nothing else decides whether a week wraps round.

An undated week is a circle, as in the paper: its Monday follows its Sunday. A dated week is not.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple, TypeVar
from zoneinfo import ZoneInfo

from core.model.contracts import Range, Weekends
from core.model.roster import Line
from core.model.week import WEEK_MINUTES, Ints

_Minutes = TypeVar("_Minutes", int, Ints)


@dataclass(frozen=True)
class Edges:
    """Of one person's week. Minutes count from its Monday 00:00, and None is not known."""

    wraps: bool = True
    cover_wraps: bool = True  # this Sunday's night shifts stand in for last Sunday's, as cover
    last_end: int | None = None  # of their final shift before the week
    next_start: int | None = None  # of their first shift after it
    days_before: int | None = None  # worked in a row up to last Sunday
    days_after: int | None = None  # and from next Monday
    leave_after: bool = False  # the Monday that follows is leave, which no night may run into
    weekends_before: tuple[bool, ...] = ()  # whether each was worked, the nearest first
    weekends_after: tuple[bool, ...] = ()
    keep_off: frozenset[int] = frozenset()  # days that pair with a day off in the week beside
    minutes_due: Range = Range(0, 0)  # noqa: RUF009  # beyond the contract's, to make up a total
    ends_averaging: bool = True  # hours beyond that total are this week's overtime
    usual: tuple[int, int] | None = None  # the start and length of their shift in other weeks
    clock_change: tuple[int, int] = (0, 0)  # when the clocks go forward, and by how many minutes

    @property
    def laps(self) -> tuple[int, ...]:
        """The minutes by which anything in this week is also earlier or later."""
        return (-WEEK_MINUTES, 0, WEEK_MINUTES) if self.wraps else (0,)

    def minute(self, minute: _Minutes) -> _Minutes:
        """On a circle, a minute beyond either end is one of the week's own."""
        return minute % WEEK_MINUTES if self.wraps else minute

    def day(self, day: int) -> int:
        """The same for a day. Otherwise last Sunday is -1, and next Monday 7."""
        return day % 7 if self.wraps else day

    def real(self, minute: _Minutes) -> _Minutes:
        """The minutes that really pass until the clock shows this one."""
        return minute - self.clock_change[1] * (minute > self.clock_change[0])

    def between(
        self, before: Sequence["Worked | None"], after: Sequence["Worked | None"], together: bool
    ) -> "Edges":
        """With the weeks either side, the nearest first. Beyond those, these edges hold.

        `together` says that the person has two days off in a row.
        """
        (last, earlier), (following, later) = ((*side, None, None)[:2] for side in (before, after))
        keep_off = set()
        edges = replace(
            self,
            weekends_before=(*(bool(w and w.weekend) for w in before), *self.weekends_before),
            weekends_after=(*(bool(w and w.weekend) for w in after), *self.weekends_after),
        )
        if last:
            edges = replace(
                edges, last_end=last.end and last.end - WEEK_MINUTES, days_before=last.closing
            )
            far = earlier.closing if earlier else self.days_before if len(before) == 1 else None
            if together and not Edges(False, days_before=far, days_after=1).has_days_off_together(
                last.days
            ):
                keep_off |= set() if last.closing else {0}
        if following:
            first = None if following.first is None else following.first + WEEK_MINUTES
            edges = replace(edges, next_start=first, days_after=following.opening)
            far = later.opening if later else self.days_after if len(after) == 1 else None
            if together and not Edges(False, days_before=1, days_after=far).has_days_off_together(
                following.days
            ):
                keep_off |= set() if following.opening else {6}
        kept = self.keep_off - {0 if last else -1, 6 if following else -1}
        return replace(edges, keep_off=kept | keep_off)

    def longest_run(self, days: Collection[int]) -> int:
        """The most days in a row that working these would be part of."""
        week = "".join("w" if day in days else " " for day in range(7))
        before, after = (self.days_before or 0) * (0 in days), (self.days_after or 0) * (6 in days)
        runs = f"{'w' * before}{week}{'w' * after} {week * 2 * self.wraps}"
        return max(map(len, runs.split()), default=0)

    def has_days_off_together(self, days: Collection[int]) -> bool:
        """With these worked. A neighbour that is not known is taken to be like this week."""
        off = [day not in days for day in range(7)]
        before = off[6] if self.wraps or self.days_before is None else not self.days_before
        after = off[0] if self.wraps or self.days_after is None else not self.days_after
        return sum(off) < 2 or any(map(all, zip([before, *off], [*off, after], strict=True)))

    def may_work_weekend(self, limit: Weekends | None) -> bool:
        """Whether this week's would keep within the limit, with those either side."""
        return limit is None or all(
            sum(self.weekends_before[:back]) + sum(self.weekends_after[: limit.weeks - 1 - back])
            < limit.most
            for back in range(limit.weeks)
        )


CIRCLE = Edges()


class Worked(NamedTuple):
    """What other weeks need to know of one person's week."""

    days: frozenset[int]
    first: int | None  # the minute at which their first shift starts
    end: int | None  # and their last one ends
    minutes: int  # towards their contract

    @classmethod
    def of(cls, line: Line) -> "Worked":
        if not (shifts := line.shifts):
            return cls(frozenset(), None, None, 0)
        days, end = frozenset(s.day for s in shifts), shifts[-1].first_minute + shifts[-1].minutes
        return cls(
            days, shifts[0].first_minute, end, line.contract_minutes - (line.agreed_overtime or 0)
        )

    @property
    def weekend(self) -> bool:
        return 5 in self.days or 6 in self.days

    @property
    def opening(self) -> int:
        """Days in a row from Monday."""
        return next((day for day in range(7) if day not in self.days), 7)

    @property
    def closing(self) -> int:
        return next((n for n in range(7) if 6 - n not in self.days), 7)


@lru_cache(256)
def clock_change(monday: date, time_zone: str) -> tuple[int, int]:
    """As `Edges` has it, from the Sunday before to the Monday after. No zone is the computer's."""
    try:
        zone = ZoneInfo(time_zone) if time_zone else None
        hours = (
            datetime.combine(monday, time(), zone) + timedelta(hours=n) for n in range(-24, 193)
        )
        offsets = [(at if zone else at.astimezone()).utcoffset() or timedelta() for at in hours]
    except (KeyError, ValueError, OSError, OverflowError):
        return 0, 0
    for hour, (old, new) in enumerate(pairwise(offsets), -23):
        if jump := round((new - old).total_seconds() / 60):
            return 60 * hour - max(jump, 0), jump
    return 0, 0
