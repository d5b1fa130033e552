"""Desks that any method solves in a moment."""

from dataclasses import replace

from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.shift_types import ShiftType
from core.model.solving import SolverSettings
from tests.plans import forecast

TWO_DAYS = WeeklyHours((Span(9 * 60, 15 * 60),) * 2 + (None,) * 5)
LONG = ShiftType("Long", 2, 300)
SHORT = ShiftType("Short", 2, 180)


def small_desk(peak=70.0, scenarios=8, **rules):
    """Open for six hours on two days, by the hour: two long tours and four short ones."""
    usual = Rules(
        confidence_percent=None,
        penalty_per_point=40,
        opening_hours=TWO_DAYS,
        shift_types=(LONG, SHORT),
    )
    settings = SolverSettings(scenarios=scenarios)
    return Plan(forecast(peak, TWO_DAYS, 60), replace(usual, **rules), settings=settings)


def with_settings(plan, **changes):
    return replace(plan, settings=replace(plan.settings, **changes))
