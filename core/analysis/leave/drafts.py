"""A quick roster for a week that has none, to judge leave by. It is never kept in the plan."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from typing import Any, TypeVar

from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.solving import SolverSettings
from core.rostering.building.start import resolved
from core.rostering.building.steps import WeekBuild
from core.rostering.defaults import usual_penalty
from core.rostering.obstacles import check_contracts
from core.schedule.centre import Centre
from core.schedule.weeks import add_week
from core.solver.weeks.solver import WeekSolver

_QUICKLY = SolverSettings(scenarios=100, gap_percent=10, formula_alone=True)
_KEENNESS = 30  # times the usual penalty, so that every hour that helps is used
_MOST_KEPT, _MOST_PASSES = 250, 5
_Found = TypeVar("_Found")


def with_any_week(centre: Centre, monday: date) -> Centre:
    return centre if monday in centre.mondays else add_week(centre, monday)


class Drafts:
    """Each is about the best that the team could do. It is kept until its week changes."""

    def __init__(self) -> None:
        self._known: dict[object, Any] = {}

    def remembered(self, plan: Plan, what: object, work_out: Callable[[], _Found]) -> _Found:
        """For as long as nothing changes in that week. Absences of other weeks do not count."""
        monday = plan.forecast.monday
        team = tuple(
            replace(p, absences=tuple(a for a in p.absences if a.days_in(monday)), record=())
            for p in plan.team
        )
        own = plan.forecast, plan.rules, plan.roster, plan.actuals, plan.activities, plan.agreement
        others = tuple(each.roster for each in plan.other_weeks)
        if (key := (what, team, own, others, plan.carried_in, plan.simulated)) not in self._known:
            self._known[key] = work_out()
            if len(self._known) > _MOST_KEPT:
                del self._known[next(iter(self._known))]
        return self._known[key]

    def rostered(self, plan: Plan, stop: StopCheck = never, near: Roster | None = None) -> Plan:
        """With its own roster, if it has one. `near` is one to start from. May raise NoRoster."""
        if plan.roster:
            return plan
        return replace(plan, roster=self.remembered(plan, Roster, lambda: _built(plan, stop, near)))


def _built(plan: Plan, stop: StopCheck, near: Roster | None) -> Roster:
    """The first few passes of a build."""
    penalty = _KEENNESS * usual_penalty(plan)
    rules = replace(
        plan.rules,
        confidence_percent=None,
        penalty_per_point=penalty,
        fairness_percent=0,
        max_hires=0,
    )
    settings = replace(_QUICKLY, seed=plan.settings.seed)
    quick = replace(plan, rules=rules, settings=settings, roster=near)
    check_contracts(quick)
    build = WeekBuild(resolved(quick), None, stop, 0)
    if isinstance(solver := build.solver, WeekSolver):
        solver.draft()
        for done in range(_MOST_PASSES):
            if not solver.search.sweep() or (done and not solver.search.costed().violation):
                break
        roster = build.laid_out(solver.search.costed(), 1)
    else:
        build.solve()
        roster = build.finish()[0]
    if stop():
        raise Cancelled
    return roster
