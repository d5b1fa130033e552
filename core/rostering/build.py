"""One press of Build: from a plan to the same plan with a roster and a report."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from core.arrivals.sampling import fresh_weeks
from core.model.digest import digest_with
from core.model.errors import Cancelled, SolverError
from core.model.jobs import StopCheck, ignore, never
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.solving import Bounds, BuildReport, Method, Stopped
from core.model.week import Floats
from core.rostering.lines import roster_of, staffing_of
from core.rostering.notes import notes_on
from core.rostering.obstacles import capped, check_possible
from core.solver.chance import reach_chance
from core.solver.methods import method_notes, solve, stochastic_objective
from core.solver.objective import Costed, Objective
from core.solver.problem import Problem, problem_of
from core.solver.run import Run
from core.solver.table import ServiceTable

_SECONDS_BETWEEN_ROSTERS = 1.0
_PEOPLE_A_SECOND = 150  # larger rosters take longer to make and to show, so they come less often


@dataclass(frozen=True)
class BuildProgress:
    bounds: Bounds
    roster: Roster | None = None  # set when there is a better one to show


def build_roster(
    plan: Plan,
    progress: Callable[[BuildProgress], None] = ignore,
    stop: StopCheck = never,
    *,
    batch: int = 0,
) -> Plan:
    """Locked lines and shifts are kept, and any roster that the plan has is the starting point.

    Once there is a roster, a stop or a failure of CBC returns it. Before that they raise Cancelled
    and SolverError. NoRoster says why the rules allow none. Each `batch` gives the solver possible
    weeks of its own, and leaves the fresh weeks as they are.
    """
    problem = problem_of(plan)
    check_possible(problem)
    rosters = _Rosters(problem, progress)
    run = Run(plan.settings, rosters.watch, stop)
    objective = stochastic_objective(problem, batch)
    failure: tuple[str, ...] = ()
    try:
        stopped = solve(objective, run, staffing_of(problem), batch)
    except Cancelled:
        stopped = run.interruption or Stopped.USER
    except SolverError as error:
        if run.best is None:
            raise
        stopped, failure = Stopped.FAILURE, (f"{error} The best roster so far has been kept.",)
    if run.best is None:
        raise Cancelled

    cheapest = run.best
    reached = _reach_chance(objective, run, rosters)
    if stopped is Stopped.GAP and run.best.cost > cheapest.cost:
        stopped = Stopped.STALLED  # the gap was met by a roster that the chance then ruled out
    stopped = stopped if failure else run.interruption or stopped
    thin = run.best.levels[-plan.grid.size :] < problem.floors[-plan.grid.size :] - 1e-6
    if thin.any() and not plan.team and problem.limits.most.size and not run.interrupted():
        raise capped(plan, thin)
    built = replace(plan, roster=rosters.finished(run.best, hurry=stop()))
    best = objective.cost(run.best.staffing)  # a method may have costed it on a model of its own
    notes = (*failure, *notes_on(built, objective, best, thin, reached, hurry=stop()))
    notes += method_notes(plan, short_of_own_minimum=run.best.lack > 0 and not best.lack)
    report = BuildReport(plan.settings.method, run.bounds, stopped, notes)
    progress(BuildProgress(report.bounds))
    return replace(built, report=replace(report, basis=_basis(built)))


def is_as_built(plan: Plan) -> bool:
    """Whether its inputs and roster are those that its report describes. Unknown counts as yes."""
    return plan.report is not None and plan.report.basis in ("", _basis(plan))


def _basis(plan: Plan) -> str:
    """A limit on changes is for one build, and may be lifted after it."""
    return digest_with(
        replace(plan, settings=replace(plan.settings, max_changes=None)), plan.roster
    )


def _reach_chance(objective: Objective, run: Run, rosters: "_Rosters") -> bool | None:
    """Whether the roster has the chance wanted, with its breaks placed; None if not tried."""
    plan = objective.problem.plan
    wanted = plan.rules.confidence_percent
    if wanted is None or plan.settings.method is not Method.FAST or run.interrupted():
        return None
    fresh = ServiceTable(plan, fresh_weeks(plan))

    def fresh_margins(costed: Costed) -> Floats:
        if not any(kind.breaks for kind in plan.rules.shift_types):
            return fresh.margins(costed.levels[: plan.grid.size])
        return fresh.margins(rosters.finished(costed, run.interrupted()).on_duty(plan.grid))

    return reach_chance(objective, run, wanted / 100, fresh_margins)


class _Rosters:
    """Turns the solver's staffings into rosters, no more often than they are needed."""

    def __init__(self, problem: Problem, progress: Callable[[BuildProgress], None]) -> None:
        self._problem, self._progress = problem, progress
        self._finished: dict[Costed, Roster] = {}
        self._unshown: Costed | None = None
        self._next_seconds = 0.0

    def watch(self, bounds: Bounds, better: Costed | None) -> None:
        if self._progress is ignore:
            return
        self._unshown, roster = better or self._unshown, None
        if self._unshown and bounds.seconds >= self._next_seconds:
            roster, self._unshown = roster_of(self._problem, self._unshown.staffing, 1), None
            pause = max(_SECONDS_BETWEEN_ROSTERS, len(roster.lines) / _PEOPLE_A_SECOND)
            self._next_seconds = bounds.seconds + pause
        self._progress(BuildProgress(bounds, roster))

    def finished(self, costed: Costed, hurry: bool) -> Roster:
        if costed not in self._finished:
            self._finished[costed] = roster_of(self._problem, costed.staffing, 1 if hurry else 3)
        return self._finished[costed]
