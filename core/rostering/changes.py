"""How one roster differs from another, person-day by person-day."""

from collections.abc import Callable
from dataclasses import dataclass

from core.model.hours import Span
from core.model.roster import Roster, Shift
from core.model.week import DAYS


@dataclass(frozen=True)
class Change:
    """Other hours on one day. None is a day off. A break that only moves is no change."""

    name: str
    day: int
    before: Shift | None
    after: Shift | None

    def words(self, hours: Callable[[Span], str] = str, arrow: str = "→") -> str:
        """Such as "Sample 07, Tue: 09:00-17:00 → 10:00-18:00"."""
        before, after = (
            ", ".join(map(hours, shift.parts)) if shift else "off"
            for shift in (self.before, self.after)
        )
        return f"{self.name}, {DAYS[self.day]}: {before} {arrow} {after}"


def same_hours(one: Shift | None, other: Shift | None) -> bool:
    if one is None or other is None:
        return one is other
    if (one.start, one.minutes) != (other.start, other.minutes):
        return False
    return one.pauses == other.pauses or one.stretches == other.stretches


def changes_between(before: Roster | None, after: Roster | None) -> list[Change]:
    """In the order of the later roster's lines, and then of those that it no longer has."""
    old, new = ({line.name: line for line in (r or Roster()).lines} for r in (before, after))
    changes = []
    for name in {**new, **old}:
        if old.get(name) is not new.get(name):
            for day in range(7):
                was, now = (
                    line.on(day) if line else None for line in (old.get(name), new.get(name))
                )
                if not same_hours(was, now):
                    changes.append(Change(name, day, was, now))
    return changes
