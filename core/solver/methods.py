"""The ways to choose a staffing, behind one call."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

from core.arrivals.sampling import solver_weeks
from core.model.agreement import Agreement
from core.model.plan import Plan
from core.model.solving import Method, Stopped
from core.model.week import Floats
from core.solver.chance import reach_chance
from core.solver.fast import solve_fast
from core.solver.guess import rate_for_chance
from core.solver.objective import Costed, Objective
from core.solver.paper import deterministic
from core.solver.paper.l_shaped import solve_l_shaped
from core.solver.problem import Problem, Staffing
from core.solver.run import Run
from core.solver.service import margin_missing
from core.solver.skills import SkillService
from core.solver.small_hours import spare_the_small_hours
from core.solver.tastes import has_small_hours
from core.solver.weeks.crew import Crew
from core.solver.weeks.solver import WeekSolver

_QUEUE_WEEKS = 300
DETERMINISTIC = {
    Method.MEAN_VALUE: deterministic.mean_value,
    Method.LOCAL_ERLANG_C: deterministic.local_erlang_c,
    Method.GLOBAL_ERLANG_C: deterministic.global_erlang_c,
}
_NO_BOUND = "With several queues no lower bound is proven, so a cheaper roster may exist."
_FIVE_POINT = "five-point service curves, which only approximate the queue"
_OWN_MODELS = {
    Method.L_SHAPED: _FIVE_POINT,
    Method.EXTENSIVE: _FIVE_POINT,
    Method.MEAN_VALUE: "the forecast week, as if it were certain",
    Method.LOCAL_ERLANG_C: "wages alone, for covering what Erlang C asks in each interval",
    Method.GLOBAL_ERLANG_C: "the forecast week, as if it were certain and nobody hung up",
}


class Solver(Protocol):
    """The steps of a build, in order. Each leaves its staffing and bounds in the run."""

    def solve(self) -> Stopped:
        """For the least cost."""

    def reach(self, chance: float, fresh_margins: Callable[[Costed], Floats]) -> bool:
        """For the chance asked for. Says whether it was met."""

    def even_out(self) -> float | None:
        """For wishes and fairness. Returns what fairness cost, if it came into it."""


@dataclass
class _TourSolver:
    objective: Objective
    run: Run
    start: Staffing | None
    batch: int
    _passes: Callable[[Costed], bool] = lambda _: True

    def solve(self) -> Stopped:
        return solve(self.objective, self.run, self.start, self.batch)

    def reach(self, chance: float, fresh_margins: Callable[[Costed], Floats]) -> bool:
        self._passes = lambda costed: margin_missing(fresh_margins(costed), chance) <= 0
        return reach_chance(self.objective, self.run, chance, fresh_margins)

    def even_out(self) -> float | None:
        """Tours are dealt to suit people as they get their names, which costs nothing."""
        plan = self.objective.problem.plan
        if has_small_hours(plan) and plan.settings.method is Method.FAST:
            spare_the_small_hours(self.objective, self.run, self._passes)
        return 0 if any(person.record for person in plan.team) else None


def solver_for(
    objective: Objective, run: Run, crew: Crew | None, batch: int, start: Staffing | None
) -> Solver:
    """`crew` is given where weeks are made on demand, and `start` where tours are listed."""
    if crew is None:
        return _TourSolver(objective, run, start, batch)
    own_model = DETERMINISTIC.get(run.settings.method)
    return WeekSolver(own_model(objective) if own_model else objective, crew, run)


def stochastic_objective(problem: Problem, batch: int = 0) -> Objective:
    """Over the plan's possible weeks. A wanted chance stands in for a penalty by implying one."""
    plan = problem.plan
    count = (plan.settings.scenarios or _QUEUE_WEEKS) if plan.rules.queues else plan.settings.weeks
    objective = Objective.over(problem, solver_weeks(plan, count, batch))
    if plan.rules.queues:
        queues = SkillService(plan, objective.table.count, batch, objective.table)
        objective = replace(objective, rate=queues.rate, queues=queues)
    if plan.rules.confidence_percent is None:
        return objective
    return replace(objective, rate=rate_for_chance(objective, plan.rules.confidence_percent / 100))


def solve(objective: Objective, run: Run, start: Staffing | None = None, batch: int = 0) -> Stopped:
    """Run the method that the settings name. Its staffing and bounds are left in `run`.

    Only the fast method improves on `start`. The others are there to show what they find alone.
    """
    plan = objective.problem.plan
    method = plan.settings.method
    if method is Method.FAST:
        return solve_fast(objective, run, start)
    if method in DETERMINISTIC:
        return deterministic.solve_deterministic(DETERMINISTIC[method](objective), run)
    weeks = solver_weeks(plan, plan.settings.weeks, batch)
    if method is Method.L_SHAPED:
        return solve_l_shaped(objective, weeks, run)
    from core.solver.paper.extensive import solve_extensive  # PuLP is slow to load

    return solve_extensive(objective, weeks, run)


def method_notes(plan: Plan, short_of_own_minimum: bool) -> tuple[str, ...]:
    """What a reader of the bounds and the chance must know about the plan's method."""
    method, wanted = plan.settings.method, plan.rules.confidence_percent
    if method is Method.FAST:
        return (_NO_BOUND,) * bool(plan.rules.queues)
    notes = [f"The bounds of the {method} method are on its own model: {_OWN_MODELS[method]}."]
    if wanted is not None:
        notes.append(f"It cannot aim at a {wanted:g}% chance, as the fast method does.")
    if _OWN_MODELS[method] is _FIVE_POINT and plan.agreement != Agreement():
        notes.append("It builds for this week's service level alone, not for the whole agreement.")
    if short_of_own_minimum:
        notes.append("In some intervals the roster has fewer people than Erlang C asks for.")
    return tuple(notes)
