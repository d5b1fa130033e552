"""Prices for the covering program by climbing its dual, where CBC would take too long.

A named team has a column for every person and tour, and breaks make the columns dense. Here each
group and each row instead spreads itself over its options, the more sharply the lower the
temperature. That makes the Lagrangian bound smooth in the prices, so L-BFGS can climb it.
"""

import numpy as np

from core.model.errors import Cancelled
from core.model.jobs import StopCheck
from core.model.week import Floats
from core.solver.priced import Priced
from core.solver.problem import IDLE, Staffing

# In wages for one interval. A row's options lie far closer together than a person's.
_COOLING, _COOLING_AGAIN = (3, 1, 0.3, 0.1), (0.5, 0.1)
_ROW_TEMPERATURE = 0.05
_STEPS = 80


def ascend(
    priced: Priced, near: Floats, start: Floats | None, ceiling: float, stop: StopCheck
) -> tuple[Floats, Staffing]:
    """The prices of the rows and then the limits, and the fractions of people that they draw."""
    from scipy.optimize import Bounds, minimize  # slow to load, and plain desks never need it

    dual = _SmoothDual(priced, near, ceiling)
    problem = priced.objective.problem
    prices = start
    if prices is None:
        prices = np.zeros(dual.size)
        prices[: problem.plan.grid.size] = problem.interval_wage / 2

    def check(_: Floats) -> None:
        if stop():
            raise Cancelled

    for temperature in _COOLING if start is None else _COOLING_AGAIN:
        prices = minimize(
            dual.negated,
            prices,
            (temperature * problem.interval_wage,),
            method="L-BFGS-B",
            jac=True,
            bounds=Bounds(0, np.inf),
            callback=check,
            options={"maxiter": _STEPS, "ftol": 1e-10},
        ).x
    return prices, dual.staffing()


class _SmoothDual:
    def __init__(self, priced: Priced, near: Floats, ceiling: float) -> None:
        problem = self._problem = priced.objective.problem
        self._limits, self._sizes = priced.limits, priced.sizes(ceiling)
        self._groups, self._tours = np.nonzero(np.isfinite(priced.objective.costs))
        self._costs = priced.objective.costs[self._groups, self._tours]
        self._options = np.bincount(self._groups)
        self._firsts = np.cumsum(self._options) - self._options
        self._counts = np.zeros(len(self._tours))
        self._transposed = problem.worked.T.tocsr(), problem.shifts.T.tocsr()

        points = priced.points(near)
        heights = np.take_along_axis(priced.curves, points, axis=1)
        self._heights = np.where(np.diff(points, prepend=-1) > 0, heights, np.inf)
        self._extra = points - problem.kept[:, None]
        self.size = len(points) + len(self._limits.most)

    def negated(self, prices: Floats, temperature: float) -> tuple[float, Floats]:
        """Minus the smoothed bound, and its gradient."""
        limits, (worked, shifts) = self._limits, self._transposed
        by_row, rents = np.split(prices, [len(self._extra)])
        worth = self._problem.worth(by_row) - rents @ limits.matrix
        reduced = self._costs - worth[self._tours]
        least = np.minimum.reduceat(reduced, self._firsts)
        odds = np.exp(np.maximum((np.repeat(least, self._options) - reduced) / temperature, -50))
        sums = np.add.reduceat(odds, self._firsts)
        self._counts = odds * np.repeat(self._sizes / sums, self._options)
        on_tours = np.bincount(self._tours, self._counts, len(worth))
        value = self._sizes @ (least - temperature * np.log(sums)) - rents @ limits.most

        temperature *= _ROW_TEMPERATURE
        totals = self._heights + by_row[:, None] * self._extra
        least = totals.min(axis=1)
        odds = np.exp(np.maximum((least[:, None] - totals) / temperature, -50))
        sums = odds.sum(axis=1)
        value += (least - temperature * np.log(sums)).sum()
        unmet = (odds * self._extra).sum(axis=1) / sums - shifts @ (worked @ on_tours)
        return -float(value), np.append(-unmet, limits.most - limits.matrix @ on_tours)

    def staffing(self) -> Staffing:
        used = (self._counts > 1e-6) & (self._tours != IDLE)
        return Staffing(self._groups[used], self._tours[used], self._counts[used])
