"""How many people each interval needs, taken by itself."""

import numpy as np

from core.model.plan import Plan
from core.model.week import Floats
from core.queueing.service import Queue


def offered_load(plan: Plan, calls: Floats) -> Floats:
    """In erlangs, for calls by interval or by (week, interval)."""
    return calls * plan.handle_seconds / plan.grid.interval_seconds


def heads_for(plan: Plan, level: float, calls: Floats | None = None) -> Floats:
    """People on duty who give `level` in each interval, after shrinkage and with no rounding."""
    load = offered_load(plan, plan.calls if calls is None else calls)
    return Queue.of(plan).agents_for(level, load, plan.handle_seconds) / plan.rules.productive_share


def heads_for_occupancy(plan: Plan) -> Floats:
    """The fewest people on duty who are no busier than the cap, at the forecast's volume."""
    load, share = offered_load(plan, plan.calls), plan.rules.productive_share
    if plan.agreement.max_occupancy_percent is None:
        return np.zeros_like(load)
    cap, queue = plan.agreement.max_occupancy_percent / 100, Queue.of(plan)
    low, high = np.zeros_like(load), np.ceil(load / cap / share)
    while (high - low > 1).any():
        middle = np.ceil((low + high) / 2)
        enough = queue.measures(load, middle * share, plan.handle_seconds).occupancy <= cap
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return high


def minimum_staff(plan: Plan, level: float | None = None) -> Floats:
    """People who must be on shift in each interval: μ in (3.5), by Fig. A.3.

    It is the larger of the policy minimum and the staff who keep the minimum service level and the
    cap on occupancy at the forecast's volume. People on a break count, so the second is raised by
    the breaks' share.
    `level` stands in for the plan's minimum service level.
    """
    rules = plan.rules
    resting = [sum(rule.minutes for rule in t.breaks) / t.minutes for t in rules.types_with_breaks]
    level = rules.min_level_percent / 100 if level is None else level
    on_duty = np.maximum(heads_for(plan, level), heads_for_occupancy(plan))
    for_service = on_duty / max(1 - np.mean(resting), 0.1)
    heads = np.maximum(np.ceil(for_service - 1e-9), rules.min_agents)
    return heads * rules.opening_hours.share(plan.grid)
