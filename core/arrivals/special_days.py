"""Which days the calendar sets apart: holidays, the working days round them, and events."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from math import prod

from core.arrivals.public_holidays import holidays_of
from core.model.calendar import Calendar

_DAY = timedelta(days=1)
_WEEKDAYS = frozenset(range(5))


class Occasion(StrEnum):
    HOLIDAY = "holiday"
    DAY_OFF_HOLIDAY = "holiday on a quiet day"
    BRIDGE = "between a holiday and the weekend"
    AFTER = "first working day after"
    BEFORE = "day before"
    EVENT = "event"


@dataclass(frozen=True)
class Mark:
    occasion: Occasion
    name: str  # of the holiday or the event
    effect: float | None = None  # where it was typed

    @property
    def is_holiday(self) -> bool:
        return self.occasion in (Occasion.HOLIDAY, Occasion.DAY_OFF_HOLIDAY)

    @property
    def is_named(self) -> bool:
        """False for a day that only lies near a holiday."""
        return self.is_holiday or self.occasion is Occasion.EVENT

    @property
    def title(self) -> str:
        nearby = {
            Occasion.BRIDGE: "Bridge day by",
            Occasion.AFTER: "First day after",
            Occasion.BEFORE: "Day before",
        }
        return f"{nearby.get(self.occasion, '')} {self.name}".strip()


def marks_of(
    calendar: Calendar, first: date, last: date, working: Collection[int] = _WEEKDAYS
) -> dict[date, list[Mark]]:
    """By day, in order. `working` has the weekdays that are not the centre's weekend.

    An event with a holiday's name stands in for it that day, which is how its effect is typed.
    """
    years = first.year - (first.month == 1), last.year + (last.month == 12)  # for the days round
    holidays = holidays_of(calendar.region, *years, calendar.other_holidays)
    marks: dict[date, list[Mark]] = defaultdict(list)
    for day, mark in _round_holidays(dict(holidays), working).items():
        marks[day].append(mark)
    for event in calendar.events:
        for day in event.dates(last):
            others = [mark for mark in marks[day] if mark.title.casefold() != event.name.casefold()]
            marks[day] = [*others, Mark(Occasion.EVENT, event.name, event.effect)]
    return {day: marks[day] for day in sorted(marks) if first <= day <= last}


def named_days(calendar: Calendar, first: date, last: date) -> dict[date, str]:
    """The holidays and events from `first` to `last`."""
    marks = marks_of(calendar, first, last).items()
    names = {day: ", ".join(m.name for m in found if m.is_named) for day, found in marks}
    return {day: name for day, name in names.items() if name}


def typed_factors(calendar: Calendar, monday: date | None) -> list[float]:
    """By day of that week, what the events' typed effects multiply calls by. 0 is closed."""
    if not (monday and calendar.events):
        return [1.0] * 7
    marks = marks_of(Calendar(events=calendar.events), monday, monday + 6 * _DAY)
    days = (marks.get(monday + day * _DAY, ()) for day in range(7))
    return [prod(1 + (mark.effect or 0) for mark in each) for each in days]


def _round_holidays(holidays: dict[date, str], working: Collection[int]) -> dict[date, Mark]:
    def is_worked(day: date) -> bool:
        return day.weekday() in working and day not in holidays

    marks = {}
    for day, name in holidays.items():
        if day.weekday() not in working:
            marks[day] = Mark(Occasion.DAY_OFF_HOLIDAY, name)
            continue
        marks[day] = Mark(Occasion.HOLIDAY, name)
        if is_worked(eve := day - _DAY):
            marks.setdefault(
                eve, Mark(Occasion.BEFORE if is_worked(eve - _DAY) else Occasion.BRIDGE, name)
            )
        later = (day + n * _DAY for n in range(1, 8))
        for back in filter(is_worked, later):
            is_bridge = back == day + _DAY and not is_worked(back + _DAY)
            marks[back] = Mark(Occasion.BRIDGE if is_bridge else Occasion.AFTER, name)
            if not is_bridge:
                break
    return marks
