"""One roster of a study: what to build, and how it fared on the fresh weeks."""

from dataclasses import dataclass, replace
from math import ceil

from core.analysis.processes import abandoned
from core.analysis.scoring import Score, score_plan
from core.model.errors import CallRosterError, Cancelled, InputError, SolverError
from core.model.minimum import hours_under_minimum, missing_staff
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.solving import Bounds, BuildReport, Method
from core.queueing.staffing import minimum_staff
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from core.rostering.defaults import usual_penalty


@dataclass(frozen=True)
class Trial:
    """The plan's roster is only scored, unless `build`. `batch` picks the solver's weeks."""

    label: str
    plan: Plan
    batch: int = 0
    build: bool = True
    afresh: bool = True  # or else the plan's roster is where the build starts
    combines: bool = False  # the changes of several other trials


@dataclass(frozen=True)
class Result:
    trial: Trial
    roster: Roster
    report: BuildReport | None
    figures: dict[str, float]  # on the fresh weeks, by the keys of the tables' columns
    thin: bool  # below the minimum staff or the service floor somewhere

    @property
    def hours_missing(self) -> float:
        """The hours that it is thin by. A build puts these before any cost or chance."""
        return round(self["hours_under_minimum"] + self["hours_under_floor"], 2)

    def has(self, percent: float | None) -> bool:
        """Whether it has that chance. Any roster has None."""
        return percent is None or self["confidence"] >= percent / 100

    @property
    def bounds(self) -> Bounds:
        assert self.report, "only a roster that was built has bounds"
        return self.report.bounds

    def __getitem__(self, key: str) -> float:
        return self.figures[key]


def carry_out(trial: Trial) -> Result | CallRosterError:
    """In a process of the pool. A roster that cannot be built need not end the study."""
    try:
        if abandoned():
            raise Cancelled
        plan = trial.plan
        if trial.build:
            start = locked_part(plan.roster) if trial.afresh else plan.roster
            plan = with_settings(replace(plan, roster=start), max_changes=None)
            plan = build_roster(plan, stop=abandoned, batch=trial.batch)
        if abandoned():
            raise Cancelled
        return _scored(trial, plan)
    except InputError as error:
        return InputError(str(error))  # without its mends, which are for the trial's plan
    except (SolverError, Cancelled) as error:
        return error


def locked_part(roster: Roster | None) -> Roster | None:
    """What any build must keep."""
    lines = tuple(
        line if line.is_kept else replace(line, shifts=tuple(s for s in line.shifts if s.locked))
        for line in (roster or Roster()).lines
        if line.has_locks
    )
    return Roster(lines) if lines else None


def has_sound_roster(plan: Plan) -> bool:
    """Whether its own roster can stand beside those that are built."""
    return plan.roster is not None and not broken_rules(plan)


def with_rules(plan: Plan, **changes: object) -> Plan:
    return replace(plan, rules=replace(plan.rules, **changes))  # type: ignore[arg-type]


def with_settings(plan: Plan, **changes: object) -> Plan:
    return replace(plan, settings=replace(plan.settings, **changes))  # type: ignore[arg-type]


def stochastic(plan: Plan) -> Plan:
    """With the plan's own method if that weighs up possible weeks, and otherwise the fast one."""
    own = plan.settings.method in (Method.L_SHAPED, Method.EXTENSIVE)
    return plan if own else with_settings(plan, method=Method.FAST)


def priced(plan: Plan) -> Plan:
    """With a penalty to measure by, even if the plan asks for a chance and names none."""
    if plan.rules.penalty_per_point or plan.rules.confidence_percent is None:
        return plan
    return with_rules(plan, penalty_per_point=usual_penalty(plan))


def least_cost(plan: Plan) -> Plan:
    """Built as in the paper: for the least wages plus expected penalty."""
    return with_rules(priced(plan), confidence_percent=None)


def figures_of(plan: Plan, score: Score) -> dict[str, float]:
    """Of the plan's roster, by the keys of the tables' columns."""
    roster, grid = plan.roster or Roster(), plan.grid
    on_shift, hours = roster.on_shift(grid), grid.interval_minutes / 60
    bare = missing_staff(plan, on_shift)
    thin = (minimum_staff(plan) - on_shift).clip(0)
    hired = [line for line in roster.lines if line.shifts and not plan.person(line.name)]
    return {
        **score.figures(),
        "cost_deviation": float(score.penalties.std(ddof=1)),
        "extra_hours": ceil(sum(map(plan.overtime_minutes, roster.lines)) / 60),
        "hires": len(hired) if plan.team else 0,
        "hours_under_minimum": hours_under_minimum(plan),
        "hours_under_floor": round(float((thin - bare).sum() * hours), 2),
    }


def _scored(trial: Trial, plan: Plan) -> Result:
    assert plan.roster
    result = Result(trial, plan.roster, plan.report, figures_of(plan, score_plan(plan)), False)
    return replace(result, thin=result.hours_missing > 0)
