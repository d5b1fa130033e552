"""The holidays and events that a forecast allows for."""

import re
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum

from dateutil.relativedelta import relativedelta

from core.model.errors import InputError, check_range
from core.model.hours import Span
from core.model.shift_types import check_name

MAX_EVENTS, MAX_EVENT_DAYS, MAX_EFFECT = 1000, 92, 10.0
CLOSED = -1.0  # the effect of a closure


class Repeat(StrEnum):
    ONCE = "once"
    FOUR_WEEKLY = "every four weeks"
    MONTHLY = "every month"
    YEARLY = "every year"


_STEPS = {
    Repeat.FOUR_WEEKLY: relativedelta(weeks=4),
    Repeat.MONTHLY: relativedelta(months=1),
    Repeat.YEARLY: relativedelta(years=1),
}


@dataclass(frozen=True)
class Event:
    """Events of the same name are taken to be alike, so the past ones teach the next."""

    name: str
    first: date
    days: int = 1
    effect: float | None = None  # 0.2 is a fifth more calls. None: learned from the history
    repeat: Repeat = Repeat.ONCE

    def __post_init__(self) -> None:
        check_name("event", self.name)
        if not 1900 < self.first.year < 2200:
            raise InputError(f"{self.name} is dated {self.first}. Check the year.")
        check_range(f"The length of {self.name}", self.days, 1, MAX_EVENT_DAYS, " days")
        percent = None if self.effect is None else 100 * self.effect
        check_range(f"The effect of {self.name}", percent, 100 * CLOSED, 100 * MAX_EFFECT, "%")

    def dates(self, until: date) -> list[date]:
        """Every day that it covers, from its first. A month too short for it has it at its end."""
        starts: list[date] = []
        while (start := self._start(len(starts))) and start <= until:
            starts.append(start)
        return sorted({start + timedelta(day) for start in starts for day in range(self.days)})

    def _start(self, turn: int) -> date | None:
        if self.repeat is Repeat.ONCE:
            return None if turn else self.first
        return self.first + _STEPS[self.repeat] * turn


@dataclass(frozen=True)
class Calendar:
    region: str = ""  # whose public holidays, as "FR" or "DE-BY"; empty: nobody's
    events: tuple[Event, ...] = ()
    # (day, its usual opening hours), for the days of this week that a holiday or closure changed.
    usual_hours: tuple[tuple[int, tuple[Span, ...]], ...] = ()
    other_holidays: tuple[str, ...] = ()  # by name: days that are not public ones, as Carnival

    def __post_init__(self) -> None:
        if not re.fullmatch(r"([A-Z]{2}(-.+)?)?", self.region):
            raise InputError(
                f'"{self.region}" names no country. Write its two letters, as in FR, with the '
                "region if need be, as in DE-BY."
            )
        check_range("The number of events", len(self.events), 0, MAX_EVENTS)
