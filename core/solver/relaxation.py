"""The lower bound: rounds of pricing the weeks and solving the covering program in fractions."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from core.model.jobs import StopCheck
from core.model.week import Floats
from core.solver import cbc
from core.solver.objective import Costed, Objective
from core.solver.priced import Columns, Priced
from core.solver.problem import Limits, Staffing
from core.solver.program import Program

_BARRIER = ("-presolve", "off", "-barrier")
_MOST_COLUMNS = 8000  # beyond this, a round sees only the promising ones
_FRESH_COLUMNS = 3000


class Relaxation:
    """`bound` holds for every staffing within the limits, under the lenient objective."""

    def __init__(self, objective: Objective, limits: Limits, weights: Floats, near: Floats) -> None:
        self.objective = replace(objective, lenient=True)
        self.limits = limits
        self.bound = -np.inf
        self.weights = weights  # by week: the prices behind the best bound
        self.solutions: list[Costed] = []  # in fractions of people, newest last
        self.rounds = 0
        self.mixed_value = np.inf  # of the best mix of them, which no bound can pass
        self.reduced: Floats | None = None  # by (group, tour), in the newest round
        self.near = near  # people by row, in the best mix
        self.trial = weights  # the prices for the next round

    def within(self, limits: Limits) -> "Relaxation":
        """A relaxation under further limits, which starts where this one stands."""
        other = Relaxation(self.objective, self.limits + limits, self.weights, self.near)
        other.bound, other.reduced = self.bound, self.reduced
        return other

    @property
    def slack(self) -> float:
        """The most that further rounds could add to the bound."""
        return 0 if self.bound == np.inf else self.mixed_value - self.bound

    @property
    def fractions(self) -> Staffing:
        """The cheapest solution so far."""
        return min(self.solutions, key=lambda solution: solution.total).staffing

    def advance(self, best: Costed | None, stop: StopCheck) -> None:
        """One round. `best` is the best whole staffing so far."""
        self.rounds += 1
        strict = best is not None and best.lack == 0
        priced = Priced.at(self.objective, self.trial, self.limits, strict)
        columns = self._columns(best)
        program = priced.program(columns, self.near)
        answer = cbc.solve(program, stop, options=_BARRIER)
        if answer.values is None:
            if answer.bound == np.inf and self._sees_all():
                self.bound = np.inf
            self.mixed_value = self.bound
            return
        solution = self.objective.cost(columns.staffing(answer.values))
        bound, self.reduced = priced.bound(answer.duals, best.total if best else np.inf)
        if bound > self.bound or not self.solutions:
            self.bound, self.weights = max(bound, self.bound), self.trial
        self.solutions.append(solution)
        self._mix(stop)

    def _mix(self, stop: StopCheck) -> None:
        """Find the prices under which the cheapest solution so far is dearest.

        Its duals mix the solutions. The next round goes only half way to these prices, since a
        few solutions make a rough guide.
        """
        margins = np.array([solution.margins for solution in self.solutions])
        count, weeks = margins.shape
        most = self.objective.rate / weeks
        program = Program(
            cost=np.append(np.zeros(weeks), -1.0),
            matrix=sparse.csr_array(np.column_stack([most * margins, np.ones(count)])),
            limit=np.array([s.wages + s.lack * self.objective.floor_price for s in self.solutions]),
            equal=np.zeros(count, bool),
            most=np.append(np.ones(weeks), np.inf),
            whole=np.zeros(weeks + 1, bool),
        )
        answer = cbc.solve(program, stop)
        if answer.values is not None:
            self.mixed_value = float(answer.values[-1])
            step = 0.5 if (answer.duals < -1e-6).sum() > 1 else 0.2
            self.trial = self.weights + step * (
                most * np.clip(answer.values[:-1], 0, 1) - self.weights
            )
        self.near = self.solutions[-1].levels

    def _sees_all(self) -> bool:
        return np.isfinite(self.objective.costs).sum() <= _MOST_COLUMNS

    def _columns(self, best: Costed | None) -> Columns:
        """Every column, or those in use and each group's most promising."""
        allowed = np.isfinite(self.objective.costs)
        if self._sees_all():
            return Columns.where(allowed)
        # Many tours tie, so chance picks among them; the first round has nothing else to go by.
        rng = np.random.default_rng(len(self.solutions))
        scores = rng.random(allowed.shape) * self.objective.dearest_tour * 1e-3
        scores += np.where(allowed, 0, np.inf) if self.reduced is None else self.reduced
        people = np.minimum(self.objective.problem.sizes, self.near.max() * 4 + 1)
        shares = np.ceil(_FRESH_COLUMNS * people / people.sum()).astype(int)
        chosen = np.zeros_like(allowed)
        for group, share in enumerate(np.minimum(shares, allowed.shape[1] - 1)):
            chosen[group, np.argpartition(scores[group], share)[:share]] = True
        for costed in filter(None, [best, *self.solutions[-3:]]):
            chosen[costed.staffing.groups, costed.staffing.tours] = True
        return Columns.where(chosen & allowed)
