"""Raises the lower bound one round at a time: first in fractions, then by head count."""

import numpy as np
from scipy import sparse

from core.model.jobs import StopCheck
from core.model.week import Floats
from core.solver.objective import Costed, Objective
from core.solver.problem import IDLE, OPEN, Limits
from core.solver.relaxation import Relaxation, suits_cbc


class Bounding:
    """Between them, the relaxations cover every whole staffing. The weakest gives the bound."""

    def __init__(
        self, objective: Objective, weights: Floats, near: Floats, most_rounds: int
    ) -> None:
        self.root = Relaxation(objective, objective.problem.limits, weights, near)
        self._branches = [self.root]
        self._most_rounds = most_rounds

    @property
    def weakest(self) -> Relaxation:
        return min(self._branches, key=lambda branch: branch.bound)

    @property
    def guide(self) -> Relaxation:
        """The relaxation whose solution is the most worth rounding."""
        solved = [branch for branch in self._branches if branch.solutions]
        return min(solved, key=lambda branch: branch.bound, default=self.root)

    def advance(self, best: Costed | None, stop: StopCheck) -> bool:
        """One round, unless none could close much more of the gap. Says whether it made one."""
        if best and self._is_spent(self.weakest, best) and not self._branch():
            return False
        self.weakest.advance(best, stop)
        return True

    def keep_pace(self, best: Costed, stop: StopCheck) -> None:
        """As many rounds as take about as long as one leg of the search."""
        for _ in range(1 if suits_cbc(self.root.objective) else 4):
            self.advance(best, stop)

    def _is_spent(self, branch: Relaxation, best: Costed) -> bool:
        if not branch.rounds:
            return False
        gap = best.cost + best.lack * branch.objective.floor_price - branch.bound
        return branch.rounds >= self._most_rounds or branch.slack <= max(gap / 10, 1e-5 * best.cost)

    def _branch(self) -> bool:
        """Where every tour costs the same, wages come in steps: split on the number of people."""
        problem = self.root.objective.problem
        wages = problem.wages[OPEN, IDLE + 1 :]
        if len(self._branches) > 1 or len(problem.groups) > 1 or not self.root.solutions:
            return False
        people = self.root.fractions.counts.sum()
        if len(np.unique(wages)) != 1 or abs(people - round(people)) < 1e-3:
            return False
        heads = sparse.csr_array(np.append(0.0, np.ones(len(wages)))[None])
        self._branches = [
            self.root.within(Limits(sign * heads, np.floor([sign * people]))) for sign in (-1, 1)
        ]
        return True
