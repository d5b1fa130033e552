"""What lies before Monday and after Sunday. Nothing else decides whether a week wraps round.

An undated week is a circle, as in the paper: its Monday follows its Sunday. A dated week is not.
"""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TypeVar

from core.model.contracts import Weekends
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
