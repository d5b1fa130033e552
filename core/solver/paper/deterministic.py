"""The methods that plan for the forecast week alone: sections 5.2, 6.2 and 6.3."""

from dataclasses import replace

import numpy as np

from core.model.plan import Plan
from core.model.solving import Stopped
from core.model.week import Floats
from core.queueing.staffing import minimum_staff
from core.solver.fast import solve_fast
from core.solver.guess import first_prices
from core.solver.moves import Moves
from core.solver.objective import Objective
from core.solver.paper.whole_numbers import wanted_gap
from core.solver.problem import Problem
from core.solver.run import Run
from core.solver.search import Search

_MOST_STEPS, _STEPS_A_TOUR, _BARREN_WALKS = 900, 12, 3
_WORTH_HAVING, _NEAR = 1e-4, 1e-3  # shares of the cost


def mean_value(objective: Objective) -> Objective:
    """(3.1)-(3.7) with one week, the forecast."""
    problem = objective.problem
    return replace(Objective.over(problem, problem.plan.calls[None]), rate=objective.rate)


def global_erlang_c(objective: Objective) -> Objective:
    """The mean value problem, with Erlang C for the service level and for the minimum staff."""
    problem = objective.problem
    return _by_erlang_c(problem, problem.plan.rules.min_level_percent / 100, objective.rate)


def local_erlang_c(objective: Objective) -> Objective:
    """The cheapest cover of Fig. A.4's requirement. No penalty comes into it."""
    return _by_erlang_c(objective.problem, objective.problem.plan.rules.goal, rate=0)


def erlang_c_staff(plan: Plan, level: float) -> Floats:
    """People on shift who give `level` in each interval of the forecast if nobody hangs up."""
    return np.maximum(minimum_staff(_without_abandons(plan), level), minimum_staff(plan))


def solve_deterministic(objective: Objective, run: Run) -> Stopped:
    """The fast method, then longer walks: a baseline that is solved badly would flatter us.

    With one week the cost has wide plateaus, which the fast method's short walks seldom cross.
    """
    stopped = solve_fast(objective, run)
    moves, (prices, _) = Moves(objective), first_prices(objective)
    steps = min(_MOST_STEPS, _STEPS_A_TOUR * len(objective.problem.kinds))
    rng, barren = np.random.default_rng([run.settings.seed, 1]), 0
    while stopped is Stopped.STALLED and barren < _BARREN_WALKS:
        assert run.best
        before = run.best
        for better in Search(objective, moves, prices, before, rng).wander(steps, run.interrupted):
            run.offer(better)
        gained = run.best.violation < before.violation or run.best.cost < before.cost * (
            1 - _WORTH_HAVING
        )
        barren = 0 if gained else barren + 1
        near = run.within(wanted_gap(run, _NEAR)) and not run.best.violation
        stopped = Stopped.GAP if near else run.interruption or stopped
    return stopped


def _by_erlang_c(problem: Problem, level: float, rate: float) -> Objective:
    plan, floors = problem.plan, problem.floors.copy()
    open_share = plan.rules.opening_hours.share(plan.grid)
    floors[-plan.grid.size :] = np.rint(erlang_c_staff(plan, level) / np.maximum(open_share, 1e-9))
    raised = replace(problem, floors=floors)
    return replace(Objective.over(raised, plan.calls[None], _without_abandons(plan)), rate=rate)


def _without_abandons(plan: Plan) -> Plan:
    return replace(plan, rules=replace(plan.rules, patience_seconds=None))
