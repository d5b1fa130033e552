"""The hours of one day across the page, shared by the timeline and the curve below it."""

from dataclasses import dataclass

from core.model.plan import Plan
from core.model.week import DAY_MINUTES


@dataclass(frozen=True)
class Axis:
    """Minutes count from the day's midnight, and run past 1,440 for night shifts."""

    day: int = 0
    first: int = 0
    last: int = DAY_MINUTES
    left: float = 0
    right: float = 1

    def x(self, minute: float) -> float:
        return self.left + (minute - self.first) * self.pixels_a_minute

    def minute(self, x: float) -> float:
        return self.first + (x - self.left) / self.pixels_a_minute

    @property
    def pixels_a_minute(self) -> float:
        return max(self.right - self.left, 1) / (self.last - self.first)

    def hours(self, room: float) -> range:
        """The whole hours to mark, at least `room` pixels apart."""
        fitting = (60 * n for n in (1, 2, 3, 4, 6) if 60 * n * self.pixels_a_minute >= room)
        step = next(fitting, 720)
        return range(-(-self.first // step) * step, self.last + 1, step)


def hours_in_use(plan: Plan, day: int) -> tuple[int, int]:
    """Whole hours round all that is open or worked on the day, with an hour's room to drag into."""
    shifts, before = plan.roster.shifts() if plan.roster else (), plan.edges().day(day - 1)
    worked = [(shift.day, shift.span) for shift in shifts if shift.day in (day, before)]
    worked += [(6, shift.span) for shift in plan.carried_in or () if day == 0]
    spans = [
        (on, span) for on, span in [*enumerate(plan.rules.opening_hours.days), *worked] if span
    ]
    stretches = [(span.start, span.end) for on, span in spans if on == day]
    stretches += [
        (0, span.end - DAY_MINUTES)
        for on, span in spans
        if on == (day - 1) % 7 and span.end > DAY_MINUTES
    ]
    starts, ends = zip(*stretches or [(8 * 60, 18 * 60)], strict=True)
    return max(min(starts) // 60 - 1, 0) * 60, (-(-max(ends) // 60) + 1) * 60
