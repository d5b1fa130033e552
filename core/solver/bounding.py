"""Raises the lower bound one round at a time: first in fractions, then by splitting head counts."""

import numpy as np
from scipy import sparse

from core.model.jobs import StopCheck
from core.model.week import DAY_MINUTES, Bools, Floats
from core.solver.objective import Costed, Objective
from core.solver.problem import IDLE, OPEN, Limits, Problem
from core.solver.relaxation import Relaxation, suits_cbc


class Bounding:
    """Between them, the branches cover every whole staffing. The weakest gives the bound."""

    def __init__(
        self,
        objective: Objective,
        weights: Floats,
        near: Floats,
        most_rounds: int,
        most_splits: int = 0,
    ) -> None:
        self.root = Relaxation(objective, objective.problem.limits, weights, near)
        self._branches = [self.root]
        self._most_rounds, self._most_splits = most_rounds, most_splits

    @property
    def weakest(self) -> Relaxation:
        return min(self._branches, key=lambda branch: branch.bound)

    @property
    def guide(self) -> Relaxation:
        """The branch whose solution is the most worth rounding."""
        solved = [branch for branch in self._branches if branch.solutions]
        return min(solved, key=lambda branch: branch.bound, default=self.root)

    def advance(self, best: Costed | None, stop: StopCheck) -> bool:
        """One round, unless none could close much more of the gap. Says whether it made one."""
        if best and self._is_spent(self.weakest, best) and not self._split(self.weakest):
            return False
        self.weakest.advance(best, stop)
        return True

    def keep_pace(self, best: Costed, stop: StopCheck) -> None:
        """As many rounds as take about as long as one leg of the search."""
        objective = self.root.objective
        quick = not suits_cbc(objective) or len(objective.problem.kinds) < 1000
        for _ in range(3 if quick else 1):
            self.advance(best, stop)

    def _is_spent(self, branch: Relaxation, best: Costed) -> bool:
        if not branch.rounds:
            return False
        gap = best.cost + best.violation * branch.objective.floor_price - branch.bound
        return branch.rounds >= self._most_rounds or branch.slack <= max(gap / 6, 1e-5 * best.cost)

    def _split(self, branch: Relaxation) -> bool:
        """Part a branch where some head count in its solution is not a whole number."""
        problem = self.root.objective.problem
        if (
            len(self._branches) > self._most_splits
            or len(problem.groups) > 1
            or not branch.solutions
        ):
            return False
        tours = _head_counts(problem, in_all=len(self._branches) == 1)
        people = tours @ problem.on_tours(branch.fractions)
        # Half a person matters the more, the fewer there are.
        doubt = np.abs(people - people.round()) / np.maximum(people, 1)
        if doubt.max() < 1e-5:
            return False
        row, count = sparse.csr_array(tours[[doubt.argmax()]] * 1.0), people[doubt.argmax()]
        self._branches.remove(branch)
        self._branches += [branch.within(Limits(s * row, np.floor([s * count]))) for s in (-1, 1)]
        return True


def _head_counts(problem: Problem, in_all: bool) -> Bools:
    """Sets of tours, as (sets, tours): those that are at work at each hour of the day.

    Where every tour costs the same, wages come in steps, and the people in all matter the most.
    """
    working = np.arange(len(problem.kinds)) != IDLE
    if in_all and len(np.unique(problem.wages[OPEN, working])) == 1:
        return working[None]
    lengths = np.array([kind.minutes for kind in problem.plan.rules.shift_types])[problem.kinds]
    times = np.arange(0, DAY_MINUTES, problem.plan.grid.interval_minutes)[:, None]
    return ((times - problem.starts.max(axis=1)) % DAY_MINUTES < lengths) & working
