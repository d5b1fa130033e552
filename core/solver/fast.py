"""The default method: a search for rosters on one core while CBC raises the bound on the other.

The two meet after every leg, and legs are counted in steps, never in seconds. So the same plan
and seed give the same roster on any machine.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import count

import numpy as np

from core.model.solving import Stopped
from core.model.week import Floats
from core.solver.bounding import Bounding
from core.solver.guess import first_prices
from core.solver.moves import Moves
from core.solver.objective import Costed, Objective
from core.solver.problem import Staffing
from core.solver.rounding import rounded
from core.solver.run import Run
from core.solver.search import Search

_LEG_STEPS = 300


@dataclass(frozen=True)
class Effort:
    gap: float  # unless the settings ask for another
    patience: int  # legs in a row that close little of the gap
    most_legs: int
    most_rounds: int  # for each relaxation


USUAL = Effort(gap=0.002, patience=4, most_legs=12, most_rounds=8)
REBUILD = Effort(gap=0.003, patience=1, most_legs=4, most_rounds=3)  # spares a roster in use
THOROUGH = Effort(gap=0.0002, patience=40, most_legs=1000, most_rounds=25)


def solve_fast(objective: Objective, run: Run, start: Staffing | None = None) -> Stopped:
    """`start` is the staffing to improve on, where there is a roster already."""
    settings, problem = run.settings, objective.problem
    effort = THOROUGH if settings.thorough else REBUILD if start else USUAL
    gap = effort.gap if settings.gap_percent is None else settings.gap_percent / 100
    rng, moves = np.random.default_rng(settings.seed), Moves(objective)
    weights, near = first_prices(objective)

    def leg(origin: Costed, prices: Floats, steps: int) -> None:
        search = Search(objective, moves, prices, origin, rng)
        run.offer(search.descend(run.interrupted))
        for better in search.wander(steps, run.interrupted):
            run.offer(better)

    if start:
        leg(objective.cost(start), weights, steps=0)
    bounding = Bounding(
        objective, weights, run.best.levels if run.best else near, effort.most_rounds
    )
    bounding.advance(run.best, run.interrupted)
    run.prove(bounding.root.bound, bounding.root.objective.floor_price)
    if not run.within(gap):
        leg(objective.cost(rounded(problem, bounding.root.fractions)), weights, steps=0)

    idle_legs = 0
    with ThreadPoolExecutor(1) as other_core:
        for number in count(1):
            assert run.best
            if run.within(gap) and not run.best.lack:
                return Stopped.GAP
            if interruption := run.interruption:
                return interruption
            if idle_legs >= effort.patience or number > effort.most_legs:
                break
            before, guide = run.best, bounding.guide
            origin, prices, open_gap = before, guide.weights, run.bounds.gap or 0
            if number % 2 == 0:
                origin = objective.cost(rounded(problem, guide.fractions, rng.random()))
            bounded = other_core.submit(bounding.advance, before, run.interrupted)
            leg(origin, prices, _LEG_STEPS)
            bounded.result()
            run.prove(bounding.weakest.bound, bounding.root.objective.floor_price)
            closed = (run.bounds.gap or 0) < 0.95 * open_gap or run.best.lack < before.lack
            idle_legs = 0 if closed else idle_legs + 1
    return Stopped.STALLED
