"""The people who can be rostered."""

from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from uuid import NAMESPACE_OID, uuid5

from core.model.contracts import MOST_ROTATION_WEEKS, RECORD_WEEKS, Terms, Weekends
from core.model.edges import Edges
from core.model.errors import InputError, check_range, check_unique
from core.model.hours import WeeklyHours
from core.model.limits import MAX_MONEY
from core.model.queues import Skill
from core.model.shift_types import check_name
from core.model.time_off import Absence
from core.model.week import DAY_MINUTES, WEEK_MINUTES


@dataclass(frozen=True)
class PastWeek:
    """What fairness remembers of one person's week."""

    days: frozenset[int] = frozenset()  # worked
    earlies: int = 0
    lates: int = 0
    wishes_met: int = 0
    wishes: int = 0

    def __post_init__(self) -> None:
        if not self.days <= set(range(7)):
            raise InputError("The days worked in a past week must be days of the week.")
        check_range("The number of early shifts", self.earlies, 0, 7)
        check_range("The number of late shifts", self.lates, 0, 7)
        check_range("The number of wishes", self.wishes, 0, 8)
        check_range("The number of wishes met", self.wishes_met, 0, self.wishes)

    @property
    def weekend(self) -> bool:
        return bool(self.days & {5, 6})


@dataclass(frozen=True)
class Person:
    """One of the team. They work a contract by hours, or else one of their shift types.

    A day of leave counts as one of their days, and as its share of their hours.
    No shift touches a day of leave or strays outside `availability`. Days count from Monday, 0.
    """

    name: str
    team: str = ""
    shift_types: tuple[str, ...] = ()  # empty: any
    wage: float | None = None  # None: the shift type's
    availability: WeeklyHours = field(default_factory=WeeklyHours)
    leave: frozenset[int] = frozenset()
    preferred_start: int | None = None
    preferred_days_off: frozenset[int] = frozenset()
    max_weekly_hours: float | None = None  # None: the plan's
    last_shift_end: int | None = None  # last week's, in minutes from this Monday 00:00
    contract: str = ""  # the name of one among the rules
    terms: Terms = Terms()  # their own, which go before the contract's  # noqa: RUF009
    rotation_week: int = 1  # which week of their pattern this is; it goes round
    absences: tuple[Absence, ...] = ()
    record: tuple[PastWeek, ...] = ()  # oldest first, and ending with last week
    number: str = ""  # the staff number, as payroll knows it
    # Stays when they are renamed. It is made from the first name that they have.
    identity: str = field(default="", compare=False, repr=False)
    starts: date | None = None  # their first day, and their last
    leaves: date | None = None
    skills: tuple[Skill, ...] = ()  # empty: they take every queue

    def __post_init__(self) -> None:
        check_name("person", self.name)
        if not self.identity:
            object.__setattr__(self, "identity", uuid5(NAMESPACE_OID, self.name).hex[:12])
        if self.number:
            check_name("staff number", self.number)
        if self.team:
            check_name("team", self.team)
        check_range(f"The wage of {self.name}", self.wage, 0, MAX_MONEY)
        check_range(f"The most hours a week of {self.name}", self.max_weekly_hours, 1, 168, " h")
        label = f"The preferred start of {self.name}"
        check_range(label, self.preferred_start, 0, DAY_MINUTES - 1, " min")
        label = f"The end of last week's final shift of {self.name}"
        check_range(label, self.last_shift_end, -WEEK_MINUTES, DAY_MINUTES, " min")
        check_range(f"The rotation week of {self.name}", self.rotation_week, 1, MOST_ROTATION_WEEKS)
        check_range(f"The number of past weeks of {self.name}", len(self.record), 0, RECORD_WEEKS)
        if len(self.skills) > 1:
            check_unique(f"skills of {self.name}", [skill.queue for skill in self.skills])
        if self.starts and self.leaves and self.leaves < self.starts:
            raise InputError(
                f"{self.name} leaves on {self.leaves}, before starting on {self.starts}."
            )
        if not self.leave | self.preferred_days_off <= set(range(7)):
            raise InputError(f"The leave and days off of {self.name} must be days of the week.")

    @property
    def days_in_row_before(self) -> int | None:
        """The days that they had worked in a row by last Sunday; None if that is not known."""
        if not self.record or self.last_shift_end is None:
            return None
        return next((n for n in range(7) if 6 - n not in self.record[-1].days), 7)

    def may_work_weekend(self, limit: Weekends) -> bool:
        """Whether this week's would keep within the limit, with those on their record."""
        return self.edges.may_work_weekend(limit)

    @cached_property
    def edges(self) -> Edges:
        """What their own record says of the weeks before this one."""
        worked = tuple(week.weekend for week in reversed(self.record))
        before = self.days_in_row_before
        return Edges(
            False, last_end=self.last_shift_end, days_before=before, weekends_before=worked
        )

    def days_not_employed(self, monday: date | None, days: int = 7) -> frozenset[int]:
        """Of so many from that Monday, those before they start or after they leave."""
        if not (monday and (self.starts or self.leaves)):
            return frozenset()
        first, last = (
            ((end or never) - monday).days
            for end, never in ((self.starts, date.min), (self.leaves, date.max))
        )
        return frozenset(day for day in range(days) if not first <= day <= last)

    def with_dated_leave(self, monday: date) -> "Person":
        """Days of the week from that Monday become dates, the one form that a dated plan keeps."""
        if not (self.leave or any(each.days for each in self.absences)):
            return self
        every = (*([Absence(days=self.leave)] if self.leave else []), *self.absences)
        dated = dict.fromkeys(run for each in every for run in each.dated(monday))
        return replace(self, leave=frozenset(), absences=tuple(dated))


def told_apart(team: tuple[Person, ...]) -> tuple[Person, ...]:
    """Someone who is a copy of an earlier person, or has their old name, gets a new identity."""
    people: dict[str, Person] = {}
    for person in team:
        while person.identity in people:
            person = replace(person, identity=uuid5(NAMESPACE_OID, person.identity).hex[:12])
        people[person.identity] = person
    return tuple(people.values())
