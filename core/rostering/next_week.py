"""From one week's plan to the next."""

from dataclasses import replace
from datetime import timedelta

from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.roster import Line
from core.model.week import WEEK_MINUTES

_WEEK = timedelta(days=7)


def next_week(plan: Plan, forecast: Forecast | None = None, keep_roster: bool = False) -> Plan:
    """The rules, settings and team, with no leave and with rest owed after this week's shifts.

    Without `forecast`, this week's calls stand until they are edited. A forecast that has no
    dates, or none later than this week's, is dated a week on.
    """
    forecast, monday = forecast or plan.forecast, plan.forecast.monday
    if monday and not (forecast.monday and forecast.monday > monday):
        forecast = replace(forecast, monday=monday + _WEEK)
    follows_at_once = not monday or forecast.monday == monday + _WEEK
    lines = plan.roster.lines if plan.roster and follows_at_once else ()
    ends = {line.name: _final_end(line) for line in lines}
    team = tuple(
        replace(person, leave=frozenset(), last_shift_end=ends.get(person.name))
        for person in plan.team
    )
    roster = plan.roster if keep_roster else None
    return replace(plan, forecast=forecast, team=team, roster=roster, report=None, studies=())


def _final_end(line: Line) -> int | None:
    """In minutes from next Monday 00:00."""
    ends = (shift.first_minute + shift.minutes - WEEK_MINUTES for shift in line.shifts)
    return max(ends, default=None)
