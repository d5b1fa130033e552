"""Small plans for tests, made without the solver."""

from datetime import date

import numpy as np

from core.model.forecast import Forecast
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.roster import Break, Line, Roster, Shift
from core.model.rules import Rules
from core.model.shift_types import BreakRule, ShiftType
from core.model.team import Person
from core.model.week import WeekGrid

MONDAY = date(2026, 3, 2)
OFFICE_HOURS = WeeklyHours((Span(8 * 60, 18 * 60),) * 5 + (None, None))
FULL_TIME = ShiftType(
    "Full time",
    5,
    510,
    breaks=(BreakRule("Break", 15, 90, 150), BreakRule("Lunch", 30, 210, 300, paid=False)),
)
PART_TIME = ShiftType("Part time", 5, 240)


def forecast(peak=40.0, hours=OFFICE_HOURS, interval_minutes=30, **fields):
    """Calls that rise to `peak` an interval in the early afternoon."""
    grid = WeekGrid(interval_minutes)
    hour = np.arange(grid.size) % grid.per_day * interval_minutes / 60
    calls = peak * (0.1 + 0.9 * np.exp(-(((hour - 13) / 4) ** 2))) * hours.share(grid)
    return Forecast(grid, tuple(calls.round(2)), **fields)


def staffed_office(people=12):
    """A weekday office with a named team, and a roster that staggers their starts and breaks."""
    team = tuple(Person(f"Sample {n + 1:03d}", team=f"Team {'AB'[n % 2]}") for n in range(people))
    lines = []
    for n, person in enumerate(team):
        breaks = (
            Break("Break", 90 + 15 * (n % 5), 15),
            Break("Lunch", 210 + 15 * (n % 7), 30, False),
        )
        shifts = tuple(Shift(day, 480 + 30 * (n % 4), 510, breaks) for day in range(5))
        lines.append(Line(person.name, FULL_TIME.name, shifts))
    rules = Rules(opening_hours=OFFICE_HOURS, shift_types=(FULL_TIME, PART_TIME))
    calls = forecast(peak=4.6 * people, monday=MONDAY)
    return Plan(calls, rules, team, Roster(tuple(lines)), title="Sample office")
