"""One press of Build: from a plan to the same plan with a roster and a report."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from core.model.digest import digest_with
from core.model.jobs import StopCheck, ignore, never
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.solving import Bounds, BuildReport
from core.rostering.building.start import resolved
from core.rostering.building.steps import WeekBuild
from core.rostering.obstacles import check_contracts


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
    check_contracts(plan)
    watcher = None if progress is ignore else lambda *news: progress(BuildProgress(*news))
    build = WeekBuild(resolved(plan), watcher, stop, batch)
    build.solve()
    roster, report = build.finish()
    progress(BuildProgress(report.bounds))
    return as_built(replace(plan, roster=roster), report)


def as_built(plan: Plan, report: BuildReport) -> Plan:
    """With the report, as one that describes the plan as it is."""
    return replace(plan, report=replace(report, basis=_basis(plan)))


def is_as_built(plan: Plan) -> bool:
    """Whether its inputs and roster are those that its report describes. Unknown counts as yes."""
    return plan.report is not None and plan.report.basis in ("", _basis(plan))


def _basis(plan: Plan) -> str:
    """A limit on changes is for one build, and may be lifted after it."""
    return digest_with(
        replace(plan, settings=replace(plan.settings, max_changes=None)), plan.roster
    )
