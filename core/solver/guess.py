"""First prices for the weeks, from staffing each interval as if it stood alone."""

import numpy as np

from core.model.week import Floats
from core.solver.objective import Costed, Objective

_HALVINGS = 8


def first_prices(objective: Objective) -> tuple[Floats, Floats]:
    """Prices by week, and people by row.

    The weeks that fail carry the full price. The more weeks are priced, the more staff it pays to
    have and the fewer fail, so bisection finds the number that agrees with itself.
    """
    count = objective.table.count
    margins = objective.table.margins(objective.problem.floors[-objective.problem.plan.grid.size :])
    low, high = 0.0, float(count)
    for _ in range(_HALVINGS + 2):
        priced = (low + high) / 2
        weights = worst_weeks(margins, priced) * objective.rate / count
        levels, margins = _staffed_alone(objective, weights)
        low, high = (priced, high) if (margins < 0).sum() > priced else (low, priced)
    return weights, np.resize(levels, len(objective.problem.floors))


def rate_for_chance(objective: Objective, chance: float) -> float:
    """About the penalty rate at which the best staffing has this chance of passing."""
    problem, count = objective.problem, objective.table.count
    margins = objective.table.margins(problem.floors[-problem.plan.grid.size :])
    # A unit of margin is worth about what the whole wage bill is, within a wide bracket.
    wages = problem.interval_wage * max(float(problem.floors.sum()), 1)
    low, high = np.log(wages / 10), np.log(wages * 100)
    for _ in range(_HALVINGS):
        rate = float(np.exp((low + high) / 2)) / (1 - chance)
        _, margins = _staffed_alone(
            objective, worst_weeks(margins, (1 - chance) * count) * rate / count
        )
        enough = np.quantile(margins, 1 - chance) >= 0
        low, high = (low, (low + high) / 2) if enough else ((low + high) / 2, high)
    return rate


def prices_of(objective: Objective, costed: Costed) -> Floats:
    """The full price on each week that this staffing fails."""
    return (costed.margins < 0) * objective.rate / objective.table.count


def moved_to_worst(weights: Floats, margins: Floats) -> Floats:
    """The same prices, with the highest on the weeks that have the lowest of these margins."""
    return np.sort(weights)[::-1][margins.argsort().argsort()]


def worst_weeks(margins: Floats, count: float) -> Floats:
    """1 for so many of the weeks with the lowest margins, and 0 for the rest."""
    return np.clip(count - margins.argsort().argsort(), 0, 1)


def _staffed_alone(objective: Objective, weights: Floats) -> tuple[Floats, Floats]:
    """The best head count for each interval at these prices, and the weeks' margins with it."""
    problem, table = objective.problem, objective.table
    heads = np.arange(table.heads)
    allowed = heads >= problem.implied_floors[: problem.plan.grid.size, None]
    costs = np.where(allowed, problem.interval_wage * heads, np.inf) - table.curves(weights)
    levels = costs.argmin(axis=1).astype(float)
    return levels, table.margins(levels)
