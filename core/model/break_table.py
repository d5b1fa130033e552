"""Breaks that follow a shift's length. The presets are a starting point, not legal advice."""

from dataclasses import dataclass, replace
from functools import lru_cache

from core.model.errors import check_range
from core.model.shift_types import BreakRule
from core.model.week import DAY_MINUTES

_WORK_BETWEEN_BREAKS_MINUTES, _CLEAR_OF_THE_END_MINUTES = 30, 60


@dataclass(frozen=True)
class LengthBreak:
    """A break in every shift that is longer than `over_minutes`, from its start to its end."""

    over_minutes: int
    rule: BreakRule

    def __post_init__(self) -> None:
        label = f"The shift length that calls for {self.rule.name}"
        check_range(label, self.over_minutes / 60, 0, 24, " h")


BreakTable = tuple[LengthBreak, ...]


@lru_cache(1024)
def breaks_in(table: BreakTable, minutes: int) -> tuple[BreakRule, ...]:
    """Those of a shift this long, in order. A window that does not fit is moved until it does."""
    due = [row.rule for row in table if minutes > row.over_minutes]
    due.sort(key=lambda rule: (rule.earliest, rule.latest))
    while sum(rule.minutes for rule in due) >= minutes > 0:
        due.pop()
    spare = minutes - sum(rule.minutes for rule in due)
    work = min(_WORK_BETWEEN_BREAKS_MINUTES, spare // (len(due) + 1) // 5 * 5)
    last = max(work, min(_CLEAR_OF_THE_END_MINUTES, (spare - work * (len(due) - 1)) // 10 * 5))
    ends_by, fitted = minutes - last, list[BreakRule]()
    for at, rule in reversed(list(enumerate(due))):
        room_before = sum(earlier.minutes + work for earlier in due[:at])
        latest = max(min(rule.latest, ends_by - rule.minutes), room_before)
        earliest = min(max(rule.earliest, room_before), latest)
        fitted.insert(0, replace(rule, earliest=earliest, latest=latest))
        ends_by = latest - work
    return tuple(fitted)


def paid_minutes_in(table: BreakTable, minutes: int) -> int:
    return minutes - sum(rule.minutes for rule in breaks_in(table, minutes) if not rule.paid)


@lru_cache(4096)
def length_paying(table: BreakTable, paid_minutes: int) -> int | None:
    """The shortest shift that has so many paid minutes, if any has."""
    unpaid = sum(row.rule.minutes for row in table if not row.rule.paid)
    lengths = range(paid_minutes, min(paid_minutes + unpaid, DAY_MINUTES) + 1)
    return next((n for n in lengths if paid_minutes_in(table, n) == paid_minutes), None)


def _row(
    over: float, name: str, minutes: int, window: tuple[float, float], paid: bool
) -> LengthBreak:
    earliest, latest = (round(60 * hours) for hours in window)
    return LengthBreak(round(60 * over), BreakRule(name, minutes, earliest, latest, paid))


ORDINARY_BREAKS: BreakTable = (
    _row(6, "Lunch", 30, (3, 5), paid=False),
    _row(9, "Rest", 15, (6.5, 8.5), paid=True),
)
BREAK_PRESETS: dict[str, BreakTable] = {
    "none": (),
    "ordinary": ORDINARY_BREAKS,
    "uk": (_row(6, "Rest", 20, (2.5, 5), paid=False),),
    "germany": (
        _row(6, "Lunch", 30, (3, 5.5), paid=False),
        _row(9, "Rest", 15, (6.5, 8.5), paid=False),
    ),
    "california": (
        _row(3.25, "Rest", 10, (1.5, 2.5), paid=True),
        _row(5, "Meal", 30, (3.5, 4.75), paid=False),
        _row(6, "Rest", 10, (5.5, 7), paid=True),
        _row(10, "Meal", 30, (8, 9.75), paid=False),
        _row(10, "Rest", 10, (9.5, 11), paid=True),
    ),
    "brazil": (
        _row(0, "Pause", 10, (1, 2), paid=True),
        _row(4, "Meal", 20, (2.25, 3.5), paid=False),
        _row(4, "Pause", 10, (4, 4.75), paid=True),
    ),
}
# By preset: the most paid hours in a day, and those after which a day's work is overtime.
DAILY_LIMITS: dict[str, tuple[float | None, float | None]] = {
    "germany": (10, None),
    "california": (None, 8),
}
PRESET_TITLES = {
    "none": "No breaks",
    "ordinary": "Ordinary",
    "uk": "United Kingdom",
    "germany": "Germany",
    "california": "California",
    "brazil": "Brazil (NR-17)",
}
