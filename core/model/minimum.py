"""The minimum staff: the people who must be in whenever the centre is open."""

import numpy as np

from core.model.plan import Plan
from core.model.pools import missing_by_skill
from core.model.roster import Roster
from core.model.week import Floats, describe_minutes


def missing_staff(plan: Plan, on_shift: Floats) -> Floats:
    """By interval, how many people short of the policy minimum. Those on a break count."""
    due = plan.rules.min_agents * plan.rules.opening_hours.share(plan.grid)
    return (due - on_shift).round(6).clip(0)


def fewest_on_shift(plan: Plan, roster: Roster) -> Floats:
    """By interval, at its thinnest open minute. Where it is closed throughout, on average."""
    people = roster.by_minute().reshape(plan.grid.size, -1)
    is_open = plan.rules.opening_hours.by_minute.reshape(people.shape)
    fewest = people.min(axis=1, where=is_open, initial=np.inf)
    return np.where(is_open.any(axis=1), fewest, people.mean(axis=1))


def missing_by_minute(plan: Plan, on_breaks: bool = True) -> Floats:
    """How many people the plan's roster is short. Without `on_breaks`, on the phones."""
    due = plan.rules.min_agents * plan.rules.opening_hours.by_minute
    return (due - (plan.roster or Roster()).by_minute(on_breaks)).clip(0)


def times_under_minimum(plan: Plan) -> str:
    """In words, to the minute. Empty where it always holds."""
    return describe_minutes(missing_by_minute(plan) > 0)


def hours_under_minimum(plan: Plan) -> float:
    """The hours of work that the plan's roster lacks to keep the centre and each queue open."""
    missing = np.maximum(missing_by_minute(plan), sum(missing_by_skill(plan).values()))
    return round(float(missing.sum()) / 60, 2)
