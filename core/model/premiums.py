"""Extra pay for evenings, nights, weekends and overtime."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from core.model.errors import check_range
from core.model.hours import Span, WeeklyHours
from core.model.roster import Shift
from core.model.week import DAY_MINUTES, Floats, Ints

_Minutes = TypeVar("_Minutes", int, Ints)


@dataclass(frozen=True)
class Premiums:
    """Each is a percentage on top of the wage. Of those for the same minute, the highest is paid.

    Overtime's is added for the hours beyond a contract's, whenever they are worked.
    """

    evening_percent: float = 0
    evening: Span = Span(18 * 60, 22 * 60)  # noqa: RUF009
    night_percent: float = 0
    night: Span = Span(22 * 60, 30 * 60)  # noqa: RUF009
    saturday_percent: float = 0
    sunday_percent: float = 0
    overtime_percent: float = 50
    daily_overtime_hours: float | None = None  # a shift's paid hours beyond these are overtime too

    def __post_init__(self) -> None:
        for name in ("evening", "night", "saturday", "sunday", "overtime"):
            check_range(f"The {name} premium", getattr(self, f"{name}_percent"), 0, 1000, "%")
        check_range("The hours before daily overtime", self.daily_overtime_hours, 1, 24, " h")

    def daily_overtime(self, paid_minutes: int) -> int:
        """The minutes of a shift that are."""
        return max(paid_minutes - round(60 * (self.daily_overtime_hours or 24)), 0)

    @cached_property
    def by_time(self) -> bool:
        """Whether an hour's pay depends on when it is worked."""
        return any(
            (self.evening_percent, self.night_percent, self.saturday_percent, self.sunday_percent)
        )

    def pay_minutes(self, first_minute: _Minutes, minutes: _Minutes | int) -> Floats:
        """The minutes at the plain wage that work from that minute of the week is paid as."""
        return self._elapsed[first_minute + minutes] - self._elapsed[first_minute]

    def paid_as(self, shift: Shift) -> float:
        """The same for a shift, by each minute of it that is paid."""
        first, unpaid = shift.first_minute, (pause for pause in shift.pauses if not pause.paid)
        lost = sum(self.pay_minutes(first + pause.offset, pause.minutes) for pause in unpaid)
        return float(self.pay_minutes(first, shift.minutes) - lost)

    def rate(self, shift: Shift) -> float:
        """The shift's pay as a multiple of the wage, wherever in it the breaks fall."""
        paid_as = sum(self.pay_minutes(shift.first_minute + at, n) for at, n in shift.stretches)
        return float(paid_as / max(sum(minutes for _, minutes in shift.stretches), 1))

    @cached_property
    def _elapsed(self) -> Floats:
        percent = np.repeat(
            [0, 0, 0, 0, 0, self.saturday_percent, self.sunday_percent], DAY_MINUTES
        )
        for hours, extra in (
            (self.evening, self.evening_percent),
            (self.night, self.night_percent),
        ):
            percent = np.maximum(percent, extra * WeeklyHours((hours,) * 7).by_minute)
        return np.append(0, np.cumsum(np.tile(1 + percent / 100, 2)))
