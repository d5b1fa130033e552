"""A first plan for a forecast: rules with which one press of Build gives a roster."""

from dataclasses import replace
from math import floor, log10

import numpy as np

from core.model.forecast import Forecast
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.rostering.obstacles import needs_other_shifts
from core.rostering.open_contract import with_open_contract, without_open_contract

_PENALTY_SHARE_OF_WORKLOAD = 0.1


def new_plan(forecast: Forecast, rules: Rules | None = None, title: str = "") -> Plan:
    """Without `rules`, the opening hours follow the calls.

    Where the default shift types cannot cover the opening hours, open lines work by hours.
    """
    plan = Plan(forecast, rules or Rules(opening_hours=hours_with_calls(forecast)), title=title)
    plan = with_jobs_that_fit(plan)
    return replace(plan, rules=replace(plan.rules, penalty_per_point=usual_penalty(plan)))


def with_jobs_that_fit(plan: Plan) -> Plan:
    """For a plan whose shifts nobody has chosen: call it again when the opening hours change."""
    rules = plan.rules
    if rules.shift_types != Rules().shift_types:
        return plan
    plan = without_open_contract(plan)
    fits = rules.opening_hours.always or not needs_other_shifts(plan)
    return plan if fits else with_open_contract(plan)


def usual_penalty(plan: Plan) -> float:
    """A round figure that grows with the centre, for those whose contract names none."""
    talk_hours = float(plan.calls @ plan.handle_seconds) / 3600
    penalty = max(_PENALTY_SHARE_OF_WORKLOAD * talk_hours * plan.rules.wage, 50 * plan.rules.wage)
    return round(float(penalty), -floor(log10(penalty)))


def hours_with_calls(forecast: Forecast) -> WeeklyHours:
    """Open wherever calls come, and through any lull of less than three hours."""
    return WeeklyHours.covering(forecast.grid, np.array(forecast.calls) > 0)


def still_assumed(plan: Plan) -> list[str]:
    """The figures that drive the roster's results, and are still the usual ones."""
    rules, usual = plan.rules, Rules()
    lines = plan.roster.lines if plan.roster else ()
    is_usual = {
        "wage": rules.wage == usual.wage
        and any(plan.hourly_wage(line.name, line.shift_type) == usual.wage for line in lines),
        "shrinkage": rules.shrinkage_percent == usual.shrinkage_percent,
        "handle time": rules.handle_seconds == usual.handle_seconds
        and not plan.forecast.handle_seconds,
    }
    return [name for name in is_usual if is_usual[name] and lines]
