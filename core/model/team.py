"""The people who can be rostered."""

from dataclasses import dataclass, field

from core.model.errors import InputError, check_range
from core.model.hours import WeeklyHours
from core.model.limits import MAX_MONEY
from core.model.shift_types import check_name
from core.model.week import DAY_MINUTES, WEEK_MINUTES


@dataclass(frozen=True)
class Person:
    """One of the team. They work one of their shift types, less a shift for each day of leave.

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

    def __post_init__(self) -> None:
        check_name("person", self.name)
        if self.team:
            check_name("team", self.team)
        check_range(f"The wage of {self.name}", self.wage, 0, MAX_MONEY)
        check_range(f"The most hours a week of {self.name}", self.max_weekly_hours, 1, 168, " h")
        label = f"The preferred start of {self.name}"
        check_range(label, self.preferred_start, 0, DAY_MINUTES - 1, " min")
        label = f"The end of last week's final shift of {self.name}"
        check_range(label, self.last_shift_end, -WEEK_MINUTES, DAY_MINUTES, " min")
        if not self.leave | self.preferred_days_off <= set(range(7)):
            raise InputError(f"The leave and days off of {self.name} must be days of the week.")
