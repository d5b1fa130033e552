"""Contracts by hours: how much someone works, and how freely that may be laid out in a week."""

from dataclasses import dataclass, fields, replace
from typing import NamedTuple

from core.model.errors import InputError, check_range
from core.model.hours import WeeklyHours
from core.model.limits import MAX_MONEY
from core.model.shift_types import check_name
from core.model.week import DAY_MINUTES

RECORD_WEEKS = 8  # how far back fairness looks
MOST_ROTATION_WEEKS = 52
STAND_IN = "New line"  # the contract that is made where the shift types cannot cover the week


class Range(NamedTuple):
    """Both ends count. A single figure has the same two ends."""

    low: int
    high: int

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high


@dataclass(frozen=True)
class Weekends:
    """Work on at most `most` weekends in any `weeks` in a row."""

    most: int
    weeks: int

    def __post_init__(self) -> None:
        check_range("The number of weeks that weekends are counted in", self.weeks, 1, RECORD_WEEKS)
        check_range("The number of weekends", self.most, 0, self.weeks)

    def __str__(self) -> str:
        return f"{self.most} in {self.weeks}"


@dataclass(frozen=True)
class Terms:
    """What is stated. None leaves a term to the named contract, or else to an assumption.

    Hours are paid hours, so unpaid breaks come on top. Terms that contradict each other are held
    all the same, so that nothing typed is lost: `core.rostering.impossible` names them.
    """

    weekly_minutes: Range | None = None
    days: Range | None = None
    shift_minutes: Range | None = None
    start_spread: int | None = None  # minutes between the week's earliest start and its latest
    days_off_together: bool | None = None
    pattern: tuple[WeeklyHours, ...] | None = None  # one week is fixed; several are a rotation
    split_shifts: bool | None = None
    overtime_minutes: int | None = None  # that a build may add to the week, at the premium
    weekends: Weekends | None = None
    week_varies_by: int | None = None  # minutes either way, with the total exact over several weeks
    averaged_weeks: int | None = None  # so many; None: the weeks that are built together
    allowed_shifts: tuple[str, ...] | None = None  # by name, among the centre's own

    def __post_init__(self) -> None:
        for label, ends, scale, low, high, unit in (
            ("hours a week", self.weekly_minutes, 60, 0, 168, " h"),
            ("days a week", self.days, 1, 0, 7, ""),
            ("shift length", self.shift_minutes, 60, 0.25, 24, " h"),
        ):
            for end in ends or ():
                check_range(f"The figure for {label}", end / scale, low, high, unit)
            if ends and ends.low > ends.high:
                raise InputError(f"The range of {label} runs backwards. Put the lower first.")
        check_range("How far starts vary", self.start_spread, 0, DAY_MINUTES, " min")
        check_range("The overtime allowed", self.overtime_minutes, 0, 40 * 60, " min")
        check_range("How far a week may vary", self.week_varies_by, 0, 40 * 60, " min")
        check_range("The number of weeks that hours are averaged over", self.averaged_weeks, 1, 53)
        if self.pattern is not None:
            check_range(
                "The number of weeks in a rotation", len(self.pattern), 1, MOST_ROTATION_WEEKS
            )

    @property
    def by_hours(self) -> bool:
        """Whether they say how much is worked. If not, the person works a shift type."""
        return bool(self.weekly_minutes or self.pattern or (self.days and self.shift_minutes))

    def over(self, others: "Terms") -> "Terms":
        """These, and the others wherever these are silent."""
        own = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(others, **{name: value for name, value in own.items() if value is not None})


@dataclass(frozen=True)
class Contract:
    """Terms that several people share."""

    name: str
    terms: Terms
    wage: float | None = None  # None: the plan's

    def __post_init__(self) -> None:
        check_name("contract", self.name)
        check_range(f"The wage of {self.name}", self.wage, 0, MAX_MONEY)
