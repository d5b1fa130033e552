"""An invented busy week for any roster, to try the Live page with no report at hand."""

from dataclasses import replace

import numpy as np

from core.arrivals.periods import PeriodService
from core.arrivals.sampling import fresh_weeks
from core.model.actuals import INVENTED, Actuals, Reported
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.week import DAY_MINUTES
from core.queueing.service import Queue
from core.queueing.staffing import offered_load

WEDNESDAY_NOON = 2 * DAY_MINUTES + 12 * 60
_MOST_BUSIER, _HALVINGS = 1.5, 8
_AT_RISK, _WEEKS = 0.45, 200


def with_invented_actuals(plan: Plan) -> Plan:
    """Up to Wednesday noon, and just busy enough to put the agreement at risk."""
    if plan.roster is None:
        raise InputError("This plan has no roster yet. Build one first.")
    on_duty = plan.roster.on_duty(plan.grid)
    low, high, tried = 1.0, _MOST_BUSIER, []
    for _ in range(_HALVINGS):
        live = with_actuals_like(plan, busier := (low + high) / 2)
        chance = PeriodService(live, fresh_weeks(live, _WEEKS)).outcome(on_duty).chance
        low, high = (low, busier) if chance < _AT_RISK else (busier, high)
        tried.append((abs(chance - _AT_RISK), live))
    return min(tried, key=lambda pair: pair[0])[1]


def with_actuals_like(plan: Plan, busier: float, now: int = WEDNESDAY_NOON) -> Plan:
    """So many times the forecast's calls, with their own luck, served as the formula expects."""
    assert plan.roster
    step, rng = plan.grid.interval_minutes, np.random.default_rng(plan.settings.seed)
    calls = rng.poisson(busier * plan.calls).astype(float)
    agents = plan.roster.on_duty(plan.grid) * plan.rules.productive_share
    levels = Queue.of(plan).level(offered_load(plan, calls), agents, plan.handle_seconds)
    reports = tuple(
        Reported(step * at, step, float(calls[at]), level_percent=round(100 * float(levels[at]), 1))
        for at in range(now // step)
    )
    return replace(plan, actuals=Actuals(reports, plan.forecast.monday, INVENTED))
