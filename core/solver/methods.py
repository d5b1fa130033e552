"""The ways to choose a staffing, behind one call."""

from dataclasses import replace

from core.arrivals.sampling import solver_weeks
from core.model.solving import Stopped
from core.solver.fast import solve_fast
from core.solver.guess import rate_for_chance
from core.solver.objective import Objective
from core.solver.problem import Problem, Staffing
from core.solver.run import Run


def stochastic_objective(problem: Problem, batch: int = 0) -> Objective:
    """Over the plan's possible weeks. A wanted chance stands in for a penalty by implying one."""
    plan = problem.plan
    objective = Objective.over(problem, solver_weeks(plan, plan.settings.weeks, batch))
    if plan.rules.confidence_percent is None:
        return objective
    return replace(objective, rate=rate_for_chance(objective, plan.rules.confidence_percent / 100))


def solve(objective: Objective, run: Run, start: Staffing | None = None) -> Stopped:
    """Run the method that the settings name. Its staffing and bounds are left in `run`."""
    return solve_fast(objective, run, start)
