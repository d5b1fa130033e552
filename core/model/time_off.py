"""Time off the phones: absences, and activities such as meetings and training."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from core.model.errors import InputError, check_range
from core.model.hours import Span
from core.model.shift_types import check_name
from core.model.week import DAY_MINUTES

AWAY = "Away"  # all that a roster says of an absence: the reason is the person's own business


@dataclass(frozen=True)
class AbsenceKind:
    name: str
    paid: bool = True

    def __post_init__(self) -> None:
        check_name("kind of absence", self.name)


USUAL_ABSENCES = (
    AbsenceKind("Leave"),
    AbsenceKind("Sick"),
    AbsenceKind("Appointment"),
    AbsenceKind("Unpaid leave", paid=False),
)


@dataclass(frozen=True)
class Absence:
    """On `days` of the plan's week, or else on every date from `first` to `last`.

    A whole day counts towards the contract as `counts_minutes`, or by default as the day's share.
    Hours away inside a shift count as they are.
    """

    kind: str = "Leave"
    days: frozenset[int] = frozenset()
    first: date | None = None
    last: date | None = None
    hours: Span | None = None  # None: the whole day
    counts_minutes: int | None = None  # such as the shift that someone fell sick on

    def __post_init__(self) -> None:
        check_name("kind of absence", self.kind)
        if bool(self.days) == bool(self.first and self.last) or bool(self.first) != bool(self.last):
            raise InputError("An absence needs days of this week, or a first and a last date.")
        if not self.days <= set(range(7)):
            raise InputError("The days of an absence must be days of the week.")
        if self.first and self.last and self.last < self.first:
            raise InputError(f"This absence ends on {self.last}, before it starts on {self.first}.")
        check_range(
            "The time that a day away counts for", self.counts_minutes, 0, DAY_MINUTES, " min"
        )

    def days_in(self, monday: date | None) -> frozenset[int]:
        """Of the week from that Monday. An absence by date waits while the plan has no dates."""
        if not (self.first and self.last and monday):
            return self.days
        return frozenset(day for day in range(7) if self.covers(monday + timedelta(day)))

    def covers(self, day: date) -> bool:
        return bool(self.first and self.last and self.first <= day <= self.last)

    def without(self, start: date, end: date) -> list["Absence"]:
        """What is left of a run of dates, which may be cut in two."""
        assert self.first and self.last  # noqa: PT018
        before, after = min(start - timedelta(1), self.last), max(end + timedelta(1), self.first)
        sides = (self.first, before), (after, self.last)
        return [replace(self, first=first, last=last) for first, last in sides if first <= last]

    def dated(self, monday: date) -> list["Absence"]:
        """The same by dates, one for each run of its days, in the week from that Monday."""
        firsts = sorted(day for day in self.days if day - 1 not in self.days)
        lasts = sorted(day for day in self.days if day + 1 not in self.days)
        runs = ([monday + timedelta(d) for d in run] for run in zip(firsts, lasts, strict=True))
        return [replace(self, days=frozenset(), first=a, last=b) for a, b in runs] or [self]


@dataclass(frozen=True)
class Activity:
    """A meeting, training or one-to-one. Each attends once, within `window` on one of `days`."""

    name: str
    minutes: int
    days: frozenset[int]
    window: Span
    people: tuple[str, ...] = ()
    teams: tuple[str, ...] = ()  # with neither people nor teams, everyone attends
    at_once: int | None = None  # None: all together
    weekly: bool = False  # next week has it too

    def __post_init__(self) -> None:
        check_name("meeting", self.name)
        check_range(f"The length of {self.name}", self.minutes, 5, DAY_MINUTES, " min")
        check_range(f"The number at a time in {self.name}", self.at_once, 1, 1_000_000)
        if not self.days or not self.days <= set(range(7)):
            raise InputError(f"{self.name} needs at least one day of the week.")
        if self.window.minutes < self.minutes:
            raise InputError(
                f"{self.name} takes {self.minutes} min, which do not fit in {self.window}. "
                "Widen those hours, or shorten it."
            )

    @property
    def is_fixed(self) -> bool:
        return len(self.days) == 1 and self.window.minutes == self.minutes

    def takes_in(self, name: str, team: str) -> bool:
        return name in self.people or team in self.teams or not (self.people or self.teams)
