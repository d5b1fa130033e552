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


def minimum_staff(plan: Plan, level: float | None = None) -> Floats:
    """People who must be on shift in each interval: μ in (3.5), by Fig. A.3.

    It is the larger of the policy minimum and the staff for the minimum service level at the
    forecast's volume. People on a break count, so the second is raised by the breaks' share.
    `level` stands in for the plan's minimum service level.
    """
    rules = plan.rules
    resting = [sum(rule.minutes for rule in t.breaks) / t.minutes for t in rules.types_with_breaks]
    level = rules.min_level_percent / 100 if level is None else level
    for_service = heads_for(plan, level) / max(1 - np.mean(resting), 0.1)
    heads = np.maximum(np.ceil(for_service - 1e-9), rules.min_agents)
    return heads * rules.opening_hours.share(plan.grid)
