"""What the search pays for an interval below its minimum staff: more, the longer it stays so."""

import numpy as np

from core.model.week import Bools, Floats
from core.solver.problem import Problem

_FIRST, _HIGH, _TOP = 1.5, 30, 300  # in wages for one interval
_RISE = 1.6


class FloorPrices:
    """Levels are people by row, or by (anything, row)."""

    def __init__(self, problem: Problem, least: Floats | None = None) -> None:
        """`least` stands in for the problem's floors."""
        self.least, self._wage = problem.floors if least is None else least, problem.interval_wage
        self._min_agents = problem.plan.rules.min_agents if least is None else np.inf
        self._prices = np.full(self.least.shape, _FIRST * self._wage)
        self._firm: Floats | None = None

    def charges(self, levels: Floats) -> Floats:
        """Each missing person counts for more than the one before."""
        missing = np.maximum(self.least - levels, 0)
        charges = self._prices * missing * (1 + missing / np.maximum(self.least, 1))
        if self._firm is not None:
            charges += _TOP * self._wage * np.maximum(self._firm - levels, 0)
        return charges

    def rise(self, levels: Floats) -> None:
        if self._firm is None:
            thin = self._thin(levels)
            self._prices[thin] = np.minimum(self._prices[thin] * _RISE, _TOP * self._wage)

    def hold(self, levels: Floats) -> None:
        """From now on the minimum staff is firm, and the service floor is missed by no more."""
        held = np.maximum(np.floor(levels + 1e-6), self._min_agents)
        self._firm = np.minimum(self.least, held)

    def are_spent(self, levels: Floats) -> bool:
        """Whether most thin intervals have a price that nothing else could outweigh."""
        prices = self._prices[self._thin(levels)]
        return not len(prices) or bool(np.median(prices) > _HIGH * self._wage)

    def _thin(self, levels: Floats) -> Bools:
        return self.least - levels > 1e-6
