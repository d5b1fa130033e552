"""The default method: a search for rosters on one core while CBC raises the bound on the other.

The two meet after every leg, and legs are counted in steps, never in seconds. So the same plan
and seed give the same roster on one machine, however busy it is.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from core.model.errors import Cancelled
from core.model.solving import Stopped
from core.model.week import Floats
from core.solver.bounding import Bounding
from core.solver.guess import first_prices, moved_to_worst, prices_of
from core.solver.moves import Moves
from core.solver.objective import Costed, Objective
from core.solver.problem import IDLE, Staffing
from core.solver.relaxation import suits_cbc
from core.solver.rounding import rounded
from core.solver.run import Run
from core.solver.search import Search

_LEG_STEPS = 300
_WORTHWHILE = 0.1  # the share of the gap that a leg must close


@dataclass(frozen=True)
class Effort:
    gap: float  # unless the settings ask for another
    patience: int  # legs in a row that were not worthwhile
    most_legs: int
    most_rounds: int  # for each branch of the bound
    most_splits: int
    least_gain: float = 0  # the share of the cost that a rearrangement must save


USUAL = Effort(gap=0.0025, patience=3, most_legs=10, most_rounds=8, most_splits=4)
# The search for the chance goes on from here, so the last tenths would be worked for twice.
BEFORE_CHANCE = replace(USUAL, gap=0.004)
# Rounds are slow with breaks, and placing them gains more than the last tenths would.
WITH_BREAKS = replace(USUAL, gap=0.01, patience=1)
# A roster in use is not reshuffled for a small gain.
REBUILD = Effort(gap=0.005, patience=1, most_legs=4, most_rounds=3, most_splits=0, least_gain=0.002)
THOROUGH = Effort(gap=0.001, patience=30, most_legs=60, most_rounds=12, most_splits=100)


def solve_fast(objective: Objective, run: Run, start: Staffing | None = None) -> Stopped:
    """`start` is the staffing to improve on, where there is a roster already."""
    cold = USUAL if objective.problem.plan.rules.confidence_percent is None else BEFORE_CHANCE
    if objective.problem.plan.rules.break_table:
        cold = WITH_BREAKS
    effort = THOROUGH if run.settings.thorough else REBUILD if start else cold
    if run.settings.gap_percent is not None:
        effort = replace(effort, gap=run.settings.gap_percent / 100)
    solver = _Solver(objective, run, effort)
    stopped = solver.close_gap(solver.begin(start))
    if stopped is Stopped.STALLED and solver.best.violation:
        solver.bound_thin_staffing()
    return stopped


class _Solver:
    def __init__(self, objective: Objective, run: Run, effort: Effort) -> None:
        self._objective, self._run, self._effort = objective, run, effort
        self._moves, self._rng = Moves(objective), np.random.default_rng(run.settings.seed)

    @property
    def best(self) -> Costed:
        assert self._run.best
        return self._run.best

    def begin(self, start: Staffing | None) -> Bounding:
        """Get a first roster and a first bound, by the quickest way."""
        objective, run = self._objective, self._run
        weights, near = first_prices(objective)
        if start:
            weights = moved_to_worst(weights, objective.cost(start).margins)
        search_first = start or not suits_cbc(objective)
        if search_first:
            self._leg(start or Staffing.of({}), weights)
            near = self.best.levels
        if len(objective.problem.groups) > 1:  # the guess took anyone to be for hire
            self._leg(self.best.staffing, prices_of(objective, self.best))
            weights = prices_of(objective, self.best)
        rounds, splits = self._effort.most_rounds, self._effort.most_splits
        bounding = Bounding(objective, weights, near, rounds, splits)
        bounding.advance(run.best, run.interrupted)
        self._prove(bounding)
        if not start:
            self._leg(rounded(objective.problem, bounding.root.fractions), bounding.root.balanced)
        return bounding

    def close_gap(self, bounding: Bounding) -> Stopped:
        """Legs start in turn from the best staffing and from a new rounding of the fractions."""
        run, effort, idle_legs = self._run, self._effort, 0
        steps = min(_LEG_STEPS, 4 * int(np.isfinite(self._objective.costs).sum()))
        with ThreadPoolExecutor(1) as other_core:
            for number in range(effort.most_legs):
                if self._is_close_enough() or run.interrupted() or idle_legs >= effort.patience:
                    break
                before, gap, guide = self.best, run.bounds.gap or 0, bounding.guide
                origin, weights = before.staffing, guide.weights
                if number % 2:
                    origin = rounded(self._objective.problem, guide.fractions, self._rng.random())
                raising = other_core.submit(bounding.keep_pace, before, run.interrupted)
                self._leg(origin, weights, steps)
                raising.result()
                self._prove(bounding)
                left = (
                    self.best.violation / before.violation
                    if before.violation
                    else (run.bounds.gap or 0) / gap
                )
                idle_legs = 0 if left < 1 - _WORTHWHILE else idle_legs + 1
        return Stopped.GAP if self._is_close_enough() else run.interruption or Stopped.STALLED

    def bound_thin_staffing(self) -> None:
        """Where the minimum staff is out of reach, compare with staffings nowhere thinner."""
        problem, best = self._objective.problem, self.best
        floors = np.minimum(problem.floors, np.floor(best.levels))
        objective = replace(self._objective, problem=replace(problem, floors=floors))
        like = objective.cost(best.staffing)
        if not problem.idle(best.staffing) @ np.isinf(problem.wages[:, IDLE]):
            cheapest = np.nan_to_num(problem.wages.min(axis=1), posinf=0)
            self._run.owed = problem.kept_wages + float(problem.sizes @ cheapest)
        bounding = Bounding(objective, prices_of(objective, like), like.levels, most_rounds=4)
        while bounding.advance(like, self._run.interrupted):
            pass
        price = bounding.root.objective.floor_price
        self._run.prove_only(bounding.weakest.bound - price * like.violation)

    def _leg(self, origin: Staffing, weights: Floats, steps: int = 0) -> None:
        start, run = self._objective.cost(origin), self._run
        search = Search(self._objective, self._moves, weights, start, self._rng)
        settled = search.descend(run.interrupted)
        if run.best is None and run.interrupted():
            raise Cancelled  # half a descent is not yet a roster
        enough = run.best.total * (1 - self._effort.least_gain) if steps and run.best else np.inf
        for better in chain([settled], search.wander(steps, run.interrupted)):
            if better.total < enough:
                run.offer(better)
            if self._is_close_enough():
                break

    def _is_close_enough(self) -> bool:
        return self._run.within(self._effort.gap) and not self.best.violation

    def _prove(self, bounding: Bounding) -> None:
        self._run.prove(bounding.weakest.bound, bounding.root.objective.floor_price)
