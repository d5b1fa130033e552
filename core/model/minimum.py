"""The minimum staff: the people who must be in whenever the centre is open."""

from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import Floats


def missing_staff(plan: Plan, on_shift: Floats) -> Floats:
    """By interval, how many people short of the policy minimum. Those on a break count."""
    due = plan.rules.min_agents * plan.rules.opening_hours.share(plan.grid)
    return (due - on_shift).round(6).clip(0)


def hours_under_minimum(plan: Plan) -> float:
    """The hours of work that the plan's roster lacks to keep the centre open."""
    missing = missing_staff(plan, (plan.roster or Roster()).on_shift(plan.grid))
    return round(float(missing.sum()) * plan.grid.interval_minutes / 60, 2)
