"""When each person is off the phones whatever their shifts: meetings and hours away."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import timedelta

from core.model.plan import Plan
from core.model.roster import Pause
from core.model.time_off import AWAY, Activity
from core.model.week import DAY_MINUTES

Sessions = dict[Activity, dict[str, int]]
"""For each activity, the minute of the week at which each person's session starts."""


@dataclass(frozen=True)
class OffPhones:
    name: str
    first_minute: int
    minutes: int
    kind: Pause
    paid: bool = True  # paid time is part of a shift, so the person is rostered in for it

    @property
    def day(self) -> int:
        return self.first_minute // DAY_MINUTES


def attendees(plan: Plan, activity: Activity) -> list[str]:
    """Those asked, less any who are away on every day that it could be held."""
    asked = (each.name for each in plan.team if activity.takes_in(each.name, each.team))
    return [name for name in asked if not activity.days <= plan.days_away(name)]


def fixed_sessions(plan: Plan) -> Sessions:
    """Those of the activities that have only one possible time."""
    return {
        each: dict.fromkeys(attendees(plan, each), min(each.days) * DAY_MINUTES + each.window.start)
        for each in plan.activities
        if each.is_fixed
    }


def off_phones(plan: Plan, sessions: Sessions) -> dict[str, list[OffPhones]]:
    """By person, hours away first. Next Monday's count too, as a night may run into them."""
    booked, monday = defaultdict(list), plan.forecast.monday
    for person in plan.team:
        for absence in person.absences:
            if hours := absence.hours:
                paid = plan.rules.is_paid(absence.kind)
                after = [7] * bool(monday and absence.covers(monday + timedelta(7)))
                for day in (*sorted(absence.days_in(monday)), *after):
                    first = day * DAY_MINUTES + hours.start
                    booked[person.name].append(
                        OffPhones(AWAY, first, hours.minutes, Pause.ABSENCE, paid)
                    )
    for activity, starts in sessions.items():
        for name, first in starts.items():
            booked[name].append(OffPhones(activity.name, first, activity.minutes, Pause.ACTIVITY))
    return dict(booked)
