"""What has happened so far this week."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from itertools import pairwise

from core.model.errors import InputError, check_range
from core.model.forecast import MAX_HANDLE_SECONDS
from core.model.week import DAY_MINUTES, DAYS, WEEK_MINUTES, Floats, format_clock, format_end

MOST_REPORTED_CALLS = 100_000_000
INVENTED = "invented"  # the source of actuals that only show what the Live page does


@dataclass(frozen=True)
class Reported:
    """The phone system's figures for an interval, a day or the whole week so far.

    With neither `in_time` nor `level_percent`, the service is estimated from the roster.
    """

    first_minute: int
    minutes: int
    calls: float  # offered
    in_time: float | None = None
    level_percent: float | None = None  # by the agreement's own formula
    abandoned: float | None = None
    handle_seconds: float | None = None
    answer_seconds: float | None = None

    def __post_init__(self) -> None:
        if not 0 <= self.first_minute < self.end <= WEEK_MINUTES:
            raise InputError("Actuals must end after they start, and lie within the plan's week.")
        on = f"on {self.label}"
        check_range(f"The number of calls {on}", self.calls, 0, MOST_REPORTED_CALLS)
        check_range(f"The service level {on}", self.level_percent, 0, 100, "%")
        check_range(f"The handle time {on}", self.handle_seconds, 1, MAX_HANDLE_SECONDS, " s")
        check_range(f"The speed of answer {on}", self.answer_seconds, 0, 86_400, " s")
        for what, count in (("answered in time", self.in_time), ("abandoned", self.abandoned)):
            check_range(f"The number of calls {what} {on}", count, 0, MOST_REPORTED_CALLS)
            if count is not None and count > self.calls * (1 + 1e-9):
                raise InputError(
                    f"{self.label} has more calls {what} ({count:,.10g}) than offered "
                    f"({self.calls:,.10g}). Check which column is which."
                )

    @property
    def end(self) -> int:
        return self.first_minute + self.minutes

    @property
    def has_service(self) -> bool:
        return self.in_time is not None or self.level_percent is not None

    @property
    def label(self) -> str:
        day = DAYS[self.first_minute // DAY_MINUTES]
        if self.minutes <= 60:
            return f"{day} {format_clock(self.first_minute)}"
        if self.minutes == DAY_MINUTES and not self.first_minute % DAY_MINUTES:
            return day
        return f"{day} {format_clock(self.first_minute)} to {moment(self.end)}"

    def part(self, first_minute: int, end: int, by_minute: Floats) -> "Reported":
        """Its share between those minutes, if calls came as `by_minute` has them."""
        whole = by_minute[self.first_minute : self.end].sum()
        own = by_minute[first_minute:end].sum()
        share = float(own / whole) if whole else (end - first_minute) / self.minutes
        return replace(
            self,
            first_minute=first_minute,
            minutes=end - first_minute,
            calls=self.calls * share,
            in_time=self.in_time and self.in_time * share,
            abandoned=self.abandoned and self.abandoned * share,
        )


@dataclass(frozen=True)
class Agreed:
    """A day that someone changed in a rescue. Its limits count from `minutes_before`."""

    name: str
    day: int
    minutes_before: int  # 0 for a day off
    start_before: int = 0

    def __post_init__(self) -> None:
        check_range("The day of a change", self.day, 0, 6)
        check_range("The length of a shift", self.minutes_before, 0, DAY_MINUTES, " min")
        check_range("The start of a shift", self.start_before, 0, DAY_MINUTES - 1, " min")


@dataclass(frozen=True)
class QueueActuals:
    """One queue's part of the actuals."""

    queue: str
    reports: tuple[Reported, ...] = ()
    backlog: float | None = None  # the emails that are waiting now

    def __post_init__(self) -> None:
        check_range(f"The backlog of {self.queue}", self.backlog, 0, MOST_REPORTED_CALLS)


@dataclass(frozen=True)
class Actuals:
    """Time that no report covers stays as uncertain as the future."""

    reports: tuple[Reported, ...]
    monday: date | None = None  # the plan's, when they were entered
    source: str = ""  # the file to reload
    # People on duty by interval before any rescue, which later weeks do not repeat.
    usual_on_duty: tuple[float, ...] = ()
    agreed: tuple[Agreed, ...] = ()
    parts: tuple[QueueActuals, ...] = ()  # a queue with no reports has its share of those above

    def __post_init__(self) -> None:
        reports = tuple(sorted(self.reports, key=lambda report: report.first_minute))
        object.__setattr__(self, "reports", reports)
        if not reports:
            raise InputError("Actuals need the calls of at least one interval.")
        for before, after in pairwise(reports):
            if before.end > after.first_minute:
                raise InputError(f"The actuals of {before.label} and {after.label} overlap.")

    @property
    def now(self) -> int:
        """In minutes from Monday 00:00."""
        return self.reports[-1].end

    @property
    def is_estimated(self) -> bool:
        """Whether some calls came with no word of how they were answered."""
        return any(report.calls and not report.has_service for report in self.reports)

    def updated(self, newer: Iterable[Reported], by_minute: Floats) -> "Actuals":
        """The newer reports replace all that lies between their first minute and their last."""
        newer = tuple(newer)
        first, end = min(each.first_minute for each in newer), max(each.end for each in newer)
        kept = []
        for old in self.reports:
            if old.end <= first or old.first_minute >= end:
                kept.append(old)
            else:
                sides = (old.first_minute, first), (end, old.end)
                kept += [old.part(a, b, by_minute) for a, b in sides if b > a]
        return replace(self, reports=(*kept, *newer))


def moment(end: int) -> str:
    """The end of something, as "Wed 12:00" or "Tue 24:00"."""
    return f"{DAYS[(end - 1) // DAY_MINUTES]} {format_end(end)}"
