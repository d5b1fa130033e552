"""The lower bound: rounds of pricing the weeks and solving the covering program in fractions."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from core.model.errors import SolverError
from core.model.jobs import StopCheck
from core.model.week import Floats
from core.solver import cbc
from core.solver.ascent import ascend
from core.solver.guess import moved_to_worst
from core.solver.objective import Costed, Objective
from core.solver.priced import Columns, Priced
from core.solver.problem import Limits, Staffing
from core.solver.program import Program

_MOST_TOURS, _MOST_SIDE_ROWS = 12_000, 20  # for CBC's barrier method to be the quicker way


class Relaxation:
    """`bound` holds for every staffing within the limits, under the lenient objective."""

    def __init__(self, objective: Objective, limits: Limits, weights: Floats, near: Floats) -> None:
        self.objective = replace(objective, lenient=True)
        self.limits = limits
        self.rounds = 0
        self.bound = -np.inf
        self.weights = weights  # by week: the prices behind the best bound
        self.solutions: list[Costed] = []  # in fractions of people
        self._wages: list[float] = []  # theirs, with any charge for a lack
        self._mixed_cost = np.inf  # of the best mix of them
        self._trial, self._near = weights, near  # where the next round looks
        self._prices: Floats | None = None  # of the rows and limits, in the last round

    def within(self, limits: Limits) -> "Relaxation":
        """A relaxation under further limits, which starts where this one stands."""
        other = Relaxation(self.objective, self.limits + limits, self.weights, self._near)
        other.bound = self.bound
        return other

    @property
    def slack(self) -> float:
        """About the most that further rounds could add to the bound."""
        return 0 if self.bound == np.inf else self._mixed_cost - self.bound

    @property
    def fractions(self) -> Staffing:
        """The cheapest solution so far."""
        costs = np.add(self._wages, [solution.penalty for solution in self.solutions])
        return self.solutions[costs.argmin()].staffing

    @property
    def balanced(self) -> Floats:
        """`weights`, half moved to the weeks in which the last solution fares worst."""
        return (self.weights + moved_to_worst(self.weights, self.solutions[-1].margins)) / 2

    def advance(self, best: Costed | None, stop: StopCheck) -> None:
        """One round. `best` is the best whole staffing so far."""
        self.rounds += 1
        strict, ceiling = bool(best and not best.violation), best.total if best else np.inf
        priced = Priced.at(self.objective, self._trial, self.limits, strict)
        if suits_cbc(self.objective):
            solved = self._by_cbc(priced, stop)
        else:
            solved = ascend(priced, self._near, self._prices, ceiling, stop)
        if solved is None:
            self.bound = np.inf
            return
        self._prices, solution = solved[0], self.objective.cost(solved[1])
        bound = priced.bound(self._prices, ceiling)
        if bound > self.bound or not self.solutions:
            self.bound, self.weights = max(bound, self.bound), self._trial
        self.solutions.append(solution)
        self._wages.append(
            solution.wages + (not strict) * solution.violation * self.objective.floor_price
        )
        self._near = solution.levels
        self._reprice(
            best if strict and self.limits is self.objective.problem.limits else None, stop
        )

    def _by_cbc(self, priced: Priced, stop: StopCheck) -> tuple[Floats, Staffing] | None:
        columns = Columns.where(np.isfinite(self.objective.costs))
        program = priced.program(columns, self._near)
        answer = cbc.solve(program, stop, options=("-presolve", "off", "-barrier"))
        if answer.values is not None:
            return priced.prices(answer.duals), columns.staffing(answer.values)
        if answer.bound < np.inf or self.limits is self.objective.problem.limits:
            raise SolverError(cbc.NONSENSE)  # only a branch's own limit can rule everything out
        return None

    def _reprice(self, whole: Costed | None, stop: StopCheck) -> None:
        """Find the prices for the weeks under which the cheapest solution so far is dearest.

        Its duals mix the solutions. The next round goes only part of the way to these prices,
        since a few solutions make a rough guide. `whole` is one more, from the search.
        """
        margins = np.array([each.margins for each in (*self.solutions, whole) if each])
        wages = np.array([*self._wages, whole.wages] if whole else self._wages)
        count, weeks = margins.shape
        full_price = self.objective.rate / weeks
        program = Program(
            cost=np.append(np.zeros(weeks), -1.0),
            matrix=sparse.csr_array(np.column_stack([full_price * margins, np.ones(count)])),
            limit=wages,
            equal=np.zeros(count, bool),
            most=np.append(np.ones(weeks), np.inf),
            whole=np.zeros(weeks + 1, bool),
        )
        answer = cbc.solve(program, stop)
        if answer.values is None:
            raise SolverError(cbc.NONSENSE)
        self._mixed_cost = float(answer.values[-1])
        bracketed = (answer.duals < -1e-6).sum() > 1
        step = 0.5 if bracketed else min(0.2 * self.rounds**2, 1)
        base = self.weights if bracketed else self.balanced
        self._trial = (1 - step) * base + step * full_price * answer.values[:-1].clip(0, 1)


def suits_cbc(objective: Objective) -> bool:
    """Whether the covering program is small and sparse: no team, no breaks and few caps."""
    problem = objective.problem
    return (
        len(problem.groups) == 1
        and len(problem.floors) == problem.plan.grid.size
        and len(problem.kinds) <= _MOST_TOURS
        and len(problem.limits.most) <= _MOST_SIDE_ROWS
    )
