"""One week's build, step by step: check, solve, name and place."""

from collections.abc import Callable
from dataclasses import replace

from core.model.errors import Cancelled, SolverError
from core.model.jobs import StopCheck
from core.model.roster import Roster
from core.model.solving import Bounds, BuildReport, Method, Stopped
from core.model.week import Floats
from core.rostering.blocks import with_blocks
from core.rostering.building.fairness_notes import on_fairness
from core.rostering.building.lines import roster_of, staffing_of
from core.rostering.building.meeting_times import (
    has_meetings_to_place,
    sessions_to_begin_with,
    sessions_to_build_round,
    with_meetings_at_their_best,
)
from core.rostering.building.notes import notes_on
from core.rostering.building.start import sound_lines
from core.rostering.obstacles import capped, check_possible
from core.rostering.time_off import with_time_off
from core.solver.brief import Brief
from core.solver.methods import Solver, method_notes, solver_for, stochastic_objective
from core.solver.objective import Costed
from core.solver.off_phones import Sessions
from core.solver.pricing import fresh_service
from core.solver.problem import problem_of
from core.solver.run import Run
from core.solver.service import Service
from core.solver.weeks.crew import crew_of
from core.solver.weeks.solver import WeekSolver

_SECONDS_BETWEEN_ROSTERS = 1.0
_PEOPLE_A_SECOND = 150  # larger rosters take longer to make and to show, so they come less often


class WeekBuild:
    """Checks a brief, solves it, and then names the lines and places breaks and meetings."""

    def __init__(
        self,
        brief: Brief,
        progress: Callable[[Bounds, Roster | None], None] | None,
        stop: StopCheck,
        batch: int,
    ) -> None:
        self.brief, self.plan, plan = brief, brief.plan, brief.plan
        self._progress, self._stop, self._problem = progress, stop, problem_of(plan, brief)
        self._take_sessions(sessions_to_begin_with(plan))
        check_possible(self._problem, self._crew)
        self._finished: dict[Costed, Roster] = {}
        self._unshown: Costed | None = None
        self._next_showing, self.stopped = 0.0, Stopped.STALLED
        self._failure: tuple[str, ...] = ()
        self.reached: bool | None = None
        self.fairness_cost: float | None = None
        self._run = Run(plan.settings, self._watch, stop)
        self._objective = stochastic_objective(self._problem, batch)
        if self._crew and has_meetings_to_place(plan):
            self._take_sessions(sessions_to_build_round(self._objective, self._crew, stop))
        start = staffing_of(self._problem)
        self.solver = solver_for(self._objective, self._run, self._crew, batch, start)

    def solve(self) -> None:
        """For the least cost, then for the chance wanted, and then for fairness."""
        run, solver = self._run, self.solver
        stopped, self._failure = self._solve(solver)
        assert run.best
        cheapest, self.reached = run.best, self.reach_chance()
        dearer = run.best.cost > cheapest.cost
        self.fairness_cost = None if run.interrupted() else solver.even_out()
        if stopped is Stopped.GAP and dearer and self.reached is not None:
            stopped = Stopped.STALLED  # the gap was met by a roster that the chance then ruled out
        self.stopped = stopped if self._failure else run.interruption or stopped

    def finish(self) -> tuple[Roster, BuildReport]:
        plan, run, problem, size = self.plan, self._run, self._problem, self.plan.grid.size
        assert run.best
        thin = run.best.levels[-size:] < problem.floors[-size:] - 1e-6
        if thin.any() and not plan.team and problem.limits.most.size and not run.interrupted():
            raise capped(plan, thin)
        built = replace(plan, roster=self._roster(run.best))
        if isinstance(self.solver, WeekSolver) and plan.settings.method is Method.FAST:
            self._objective = self.solver.search.objective  # with what other weeks hand on
        best = self._objective.cost(run.best.staffing)  # a method may have its own model
        if has_meetings_to_place(plan) and not run.interrupted():
            built = with_meetings_at_their_best(built, self._objective, best)
        is_free = isinstance(self.solver, WeekSolver) and not run.interrupted()
        notes = (
            *self._failure,
            *notes_on(built, self._objective, best, thin, self.reached, self._stop(), self._crew),
            *on_fairness(built, self.fairness_cost, self._evened if is_free else None),
            *method_notes(plan, run.best.violation > 0 and not best.violation),
        )
        bounds = run.bounds
        report = BuildReport(plan.settings.method, bounds, self.stopped, notes, self.fairness_cost)
        return built.roster or Roster(), report

    def _evened(self) -> tuple[Roster, float]:
        assert isinstance(self.solver, WeekSolver)
        costed, added = self.solver.evened_in_full()
        return self.laid_out(costed, 0), added

    def _take_sessions(self, sessions: Sessions) -> None:
        self._sessions, self._crew = sessions, None
        if self._problem.by_person:
            self._crew = crew_of(self._problem, sessions, sound_lines(self.plan, sessions))

    def _solve(self, solver: Solver) -> tuple[Stopped, tuple[str, ...]]:
        """Why it ended, and what is to be said if CBC failed."""
        failure: tuple[str, ...] = ()
        try:
            stopped = solver.solve()
        except Cancelled:
            stopped = self._run.interruption or Stopped.USER
        except SolverError as error:
            if self._run.best is None:
                raise
            stopped, failure = Stopped.FAILURE, (f"{error} The best roster so far has been kept.",)
        if self._run.best is None:
            raise Cancelled
        return stopped, failure

    def reach_chance(self) -> bool | None:
        """Whether the roster has the chance wanted, with its breaks placed; None if not tried."""
        plan, wanted = self.plan, self.plan.rules.confidence_percent
        if wanted is None or plan.settings.method is not Method.FAST or self._run.interrupted():
            return None
        fresh = fresh_service(plan)

        def fresh_margins(costed: Costed) -> Floats:
            if not (plan.rules.has_breaks or self._sessions or plan.rules.queues):
                return fresh.margins(costed.levels[: plan.grid.size])
            fresh.refine(cover := fresh.cover_of(self._roster(costed)))
            return fresh.margins(cover)

        return self.solver.reach(wanted / 100, fresh_margins)

    def _watch(self, bounds: Bounds, better: Costed | None) -> None:
        """Turns the solver's staffings into rosters, no more often than they can be shown."""
        if self._progress is None:
            return
        self._unshown, roster = better or self._unshown, None
        if self._unshown and bounds.seconds >= self._next_showing:
            roster, self._unshown = self.laid_out(self._unshown, 1), None
            pause = max(_SECONDS_BETWEEN_ROSTERS, len(roster.lines) / _PEOPLE_A_SECOND)
            self._next_showing = bounds.seconds + pause
        self._progress(bounds, roster)

    def _roster(self, costed: Costed) -> Roster:
        if costed not in self._finished:
            self._finished[costed] = self.laid_out(costed, 1 if self._stop() else 3)
        return self._finished[costed]

    def laid_out(self, costed: Costed, break_passes: int) -> Roster:
        roster = roster_of(self._problem, costed.staffing, break_passes)
        plan = with_time_off(replace(self.plan, roster=roster), self._sessions)
        if costed.cover is not None and break_passes:
            plan = with_blocks(plan, self._service.uncorrected(), costed.cover)
        return plan.roster or roster

    @property
    def _service(self) -> Service:
        return (
            self.solver.search.objective.service
            if isinstance(self.solver, WeekSolver)
            else self._objective.service
        )
