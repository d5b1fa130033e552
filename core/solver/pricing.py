"""The service that fits a plan."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.model.agreement import Agreement
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.simulated import Simulated
from core.model.week import Floats
from core.queueing.staffing import minimum_staff, offered_load
from core.solver.service import Service, Worth
from core.solver.surplus import Surplus
from core.solver.table import Curves, ServiceTable

_BUSIER = np.array([[1.0], [1.1], [1.25]])  # the weeks that fail are busier than the forecast


def service_of(plan: Plan, weeks: Floats, least_heads: float = 0) -> Service:
    """Over these possible weeks, for covers of at least so many people."""
    return ServiceTable(plan, weeks, least_heads)


def forecast_worth(plan: Plan) -> Worth:
    """In calls answered in time. It is quick, for when a build's prices are not at hand."""
    return _at_forecast(plan.forecast, plan.rules, plan.agreement, plan.simulated)[0]


def least_staff(plan: Plan) -> Floats:
    """By interval, the people on shift whom the minimum staff and the service floor ask for."""
    return _at_forecast(plan.forecast, plan.rules, plan.agreement, plan.simulated)[1]


@lru_cache(16)
def _at_forecast(
    forecast: Forecast, rules: Rules, agreement: Agreement, simulated: Simulated
) -> tuple[Worth, Floats]:
    plan = replace(Plan(forecast, rules), agreement=agreement, simulated=simulated)
    weights = np.ones((7 * len(_BUSIER), len(agreement.targets))) / len(_BUSIER)
    gains = np.diff(Curves(Surplus(plan, _BUSIER * plan.calls).curves(weights)).concave().heights)
    # The deeper in overload, the more a person counts, so that no interval is given up for lost.
    agents = np.arange(1, gains.shape[1] + 1) * rules.productive_share
    gains *= np.maximum(offered_load(plan, plan.calls)[:, None] / agents, 1) ** 2
    return Curves(np.pad(gains.cumsum(axis=1), ((0, 0), (1, 0)))), minimum_staff(plan)
