"""A first plan for a forecast: rules with which one press of Build gives a roster."""

from dataclasses import replace
from math import floor, log10

import numpy as np

from core.model.forecast import Forecast
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.week import DAY_MINUTES
from core.queueing.staffing import offered_load

_SHORTEST_CLOSURE_MINUTES = 180
_PENALTY_SHARE_OF_WORKLOAD = 0.1


def new_plan(forecast: Forecast, rules: Rules | None = None, title: str = "") -> Plan:
    """Without `rules`, the opening hours follow the calls."""
    plan = Plan(forecast, rules or Rules(opening_hours=hours_with_calls(forecast)), title=title)
    return replace(plan, rules=replace(plan.rules, penalty_per_point=usual_penalty(plan)))


def usual_penalty(plan: Plan) -> float:
    """A round figure that grows with the centre, for those whose contract names none."""
    talk_hours = offered_load(plan, plan.calls).sum() * plan.grid.interval_minutes / 60
    penalty = max(_PENALTY_SHARE_OF_WORKLOAD * talk_hours * plan.rules.wage, 50 * plan.rules.wage)
    return round(float(penalty), -floor(log10(penalty)))


def hours_with_calls(forecast: Forecast) -> WeeklyHours:
    """Open wherever calls come, and through any lull of less than three hours."""
    minutes, busy = forecast.grid.interval_minutes, np.flatnonzero(forecast.calls)
    lulls = np.diff(busy, append=busy[:1] + forecast.grid.size) - 1
    closings = np.flatnonzero(lulls * minutes >= _SHORTEST_CLOSURE_MINUTES)
    if not len(closings):
        return WeeklyHours()
    days: list[Span | None] = [None] * 7
    for before, last in zip(np.roll(closings, 1), closings, strict=True):
        first = int(busy[(before + 1) % len(busy)])
        length = (int(busy[last]) - first) % forecast.grid.size + 1
        for day, span in _by_day(first * minutes, length * minutes):
            other = days[day] or span
            start, end = min(span.start, other.start), max(span.end, other.end)
            days[day] = Span(start, min(end, start + DAY_MINUTES))
            if end > start + DAY_MINUTES:
                days[day] = days[(day + 1) % 7] = ALL_DAY
    return WeeklyHours(tuple(days))


def _by_day(first_minute: int, minutes: int) -> list[tuple[int, Span]]:
    """An open stretch stays with the day it starts on, unless it is over 24 hours long."""
    day, start = divmod(first_minute, DAY_MINUTES)
    if minutes <= DAY_MINUTES:
        return [(day % 7, Span(start, start + minutes))]
    today = DAY_MINUTES - start
    return [(day % 7, Span(start, DAY_MINUTES)), *_by_day(first_minute + today, minutes - today)]
