"""A small desk with a short Saturday, and a team on contracts by hours."""

from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.solving import SolverSettings
from tests.plans import MONDAY, forecast
from tests.teams import team_by_hours

SIX_DAYS = WeeklyHours((Span(8 * 60, 20 * 60),) * 5 + (Span(9 * 60, 14 * 60), None))
QUICK = SolverSettings(scenarios=60, gap_percent=5)


def desk(team=14, peak=42, **rules):
    """`team` is people, or how many to invent."""
    people = team_by_hours(team) if isinstance(team, int) else tuple(team)
    usual = {"opening_hours": SIX_DAYS, "confidence_percent": None, "min_agents": 1}
    rules = Rules(**usual | rules)
    return Plan(forecast(peak, rules.opening_hours, monday=MONDAY), rules, people, settings=QUICK)


def week_of(plan, name):
    return {shift.day: ", ".join(map(str, shift.parts)) for shift in plan.roster.line(name).shifts}
