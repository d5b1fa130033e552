"""The agreement's period, its standing so far, and its further targets."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from core.model.errors import InputError, check_range

MOST_WEEKS = 53


class Period(StrEnum):
    WEEK = "week"
    MONTH = "calendar month"
    WEEKS = "several weeks"


class Target(StrEnum):
    LEVEL = "service level"
    ABANDONS = "abandon rate"
    SPEED = "speed of answer"


@dataclass(frozen=True)
class Standing:
    """The period's calls before this week. A figure that is None is estimated from the level."""

    calls: float
    level_percent: float
    abandon_percent: float | None = None
    answer_seconds: float | None = None

    def __post_init__(self) -> None:
        check_range("The number of calls so far", self.calls, 0, 1e10)
        check_range("The service level so far", self.level_percent, 0, 100, "%")
        check_range("The abandon rate so far", self.abandon_percent, 0, 100, "%")
        check_range("The speed of answer so far", self.answer_seconds, 0, 86_400, " s")


@dataclass(frozen=True)
class OpenPeriod:
    """One period of the agreement, as this week lies in it."""

    days: range  # of this week
    later_days: int = 0  # after this week
    before: Standing | None = None
    month: date | None = None  # its first day
    other_days: int = 0  # in other weeks that have rosters of their own. They are not `later_days`

    @property
    def weeks_left(self) -> float:
        return max((len(self.days) + self.later_days) / 7, 1)

    @property
    def weeks_sharing(self) -> float:
        """Those over which its penalty is spread."""
        return max((len(self.days) + self.later_days + self.other_days) / 7, 1)


@dataclass(frozen=True)
class Agreement:
    """It is met when every target is, over the whole period."""

    period: Period = Period.WEEK
    weeks: int = 4  # in a period of several weeks
    weeks_left: int = 4  # of those, this one included
    so_far: Standing | None = None
    has_level: bool = True  # False: only the further targets count
    max_abandon_percent: float | None = None
    max_answer_seconds: float | None = None
    max_occupancy_percent: float | None = None  # in each interval, at the forecast's volume

    def __post_init__(self) -> None:
        check_range("The number of weeks in the period", self.weeks, 1, MOST_WEEKS)
        check_range("The number of weeks left", self.weeks_left, 1, self.weeks)
        check_range("The most abandon rate", self.max_abandon_percent, 0.1, 99, "%")
        check_range("The most speed of answer", self.max_answer_seconds, 1, 3600, " s")
        check_range("The most occupancy", self.max_occupancy_percent, 10, 100, "%")
        if not self.targets:
            raise InputError(
                "The agreement needs a target. Keep the service level, or first set a most "
                "abandon rate or speed of answer."
            )

    @property
    def targets(self) -> tuple[Target, ...]:
        given = (self.has_level, self.max_abandon_percent, self.max_answer_seconds)
        return tuple(target for target, is_set in zip(Target, given, strict=True) if is_set)

    def periods(self, monday: date | None) -> tuple[OpenPeriod, ...]:
        """Two where the week straddles two months. With no dates, a month is four weeks."""
        if self.period is Period.WEEK:
            return (OpenPeriod(range(7)),)
        if self.period is Period.WEEKS or monday is None:
            return (OpenPeriod(range(7), 7 * (self.weeks_left - 1), self.so_far),)
        left = _days_left(monday)
        this = OpenPeriod(range(min(left, 7)), max(left - 7, 0), self.so_far, monday.replace(day=1))
        if left >= 7:
            return (this,)
        first = monday + timedelta(left)
        return this, OpenPeriod(range(left, 7), _days_left(first) - (7 - left), None, first)

    def dates_of(self, period: OpenPeriod, monday: date) -> tuple[date, date]:
        """Its first day, and the day after its last, for the week from that Monday."""
        if period.month:
            return period.month, period.month + timedelta(_days_left(period.month))
        whole, left = (self.weeks, self.weeks_left) if self.period is Period.WEEKS else (1, 1)
        return monday - timedelta(weeks=whole - left), monday + timedelta(weeks=left)


def _days_left(day: date) -> int:
    """In its month, itself included."""
    return monthrange(day.year, day.month)[1] - day.day + 1
