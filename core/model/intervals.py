"""The same forecast in longer or shorter intervals."""

from dataclasses import replace

import numpy as np

from core.model.by_queue import for_queue, with_forecasts
from core.model.forecast import Forecast, Overrides, filled
from core.model.plan import Plan
from core.model.week import INTERVAL_CHOICES, Floats, WeekGrid

_SHORTEST_MINUTES = min(INTERVAL_CHOICES)


def with_interval_minutes(plan: Plan, minutes: int) -> Plan:
    """Calls are split evenly or added up. What else is given by interval is averaged by calls."""
    forecast, grid = plan.forecast, WeekGrid(minutes)
    if grid == plan.grid:
        return plan
    parts = plan.grid.interval_minutes // _SHORTEST_MINUTES

    def regrouped(values: Floats) -> Floats:
        """As (new intervals, the shortest intervals within each)."""
        return np.repeat(values, parts).reshape(grid.size, -1)

    calls = regrouped(np.array(forecast.calls) / parts)
    weights = np.where(calls.any(axis=1, keepdims=True), calls, 1)

    def averaged(overrides: Overrides, general: float) -> Overrides:
        own = regrouped(filled(overrides, np.nan, plan.grid.size))
        means = np.average(np.nan_to_num(own, nan=general), axis=1, weights=weights).round(9)
        return tuple(None if np.isnan(own[at]).all() else means[at] for at in range(grid.size))

    errors = forecast.uncertainty
    errors = replace(errors, by_interval=averaged(errors.by_interval, errors.interval_cv))
    handle_seconds = averaged(forecast.handle_seconds, plan.rules.handle_seconds)
    changed = Forecast(grid, tuple(calls.sum(axis=1)), handle_seconds, errors, forecast.monday)
    if not plan.rules.queues:
        return replace(plan, forecast=changed)
    own = {
        queue.name: with_interval_minutes(for_queue(plan, queue.name), minutes).forecast
        for queue in plan.rules.queues
    }
    return with_forecasts(replace(plan, forecast=replace(changed, parts=forecast.parts)), own)
