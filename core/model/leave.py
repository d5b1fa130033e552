"""Leave that is asked for, and how much of it people have. Once approved, it is their absence."""

from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from core.model.errors import check_range
from core.model.hours import Span
from core.model.time_off import Absence

_YEARS = 1971, 2999


class Status(StrEnum):
    PENDING = "pending"
    APPROVED = "approved"
    REFUSED = "refused"


@dataclass(frozen=True)
class Request:
    person: str  # their identity, which stays when they are renamed
    first: date
    last: date
    kind: str = Absence.kind
    hours: Span | None = None  # None: whole days
    status: Status = Status.PENDING

    def __post_init__(self) -> None:
        _ = self.absence  # which checks the kind, and the order of the dates
        if self.status is not Status.APPROVED:
            check_range("The number of days asked for", (self.last - self.first).days + 1, 1, 400)
            check_range("The year of a request", self.first.year, *_YEARS)

    @property
    def absence(self) -> Absence:
        return Absence(self.kind, first=self.first, last=self.last, hours=self.hours)

    @property
    def mondays(self) -> list[date]:
        """Of the weeks that it touches."""
        first = self.first - timedelta(self.first.weekday())
        return [first + timedelta(n) for n in range(0, (self.last - first).days + 1, 7)]


@dataclass(frozen=True)
class Entitlement:
    """Days of leave in every year. With `year`, so many more in that one, as if carried over."""

    person: str  # their identity
    days: float
    year: int | None = None  # that in which the leave year starts

    def __post_init__(self) -> None:
        check_range("The number of days of leave", self.days, -366 if self.year else 0, 366)
        check_range("The leave year", self.year, *_YEARS)


@dataclass(frozen=True)
class LeaveBook:
    requests: tuple[Request, ...] = ()  # those that are pending or refused
    entitlements: tuple[Entitlement, ...] = ()
    first_month: int = 1  # of the leave year

    def __post_init__(self) -> None:
        check_range("The first month of the leave year", self.first_month, 1, 12)

    def year_of(self, day: date) -> int:
        return day.year - (day.month < self.first_month)

    def dates_of(self, year: int) -> tuple[date, date]:
        """The first and the last of that leave year."""
        return date(year, self.first_month, 1), date(year + 1, self.first_month, 1) - timedelta(1)
