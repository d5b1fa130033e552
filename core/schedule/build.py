"""Building up to thirteen weeks together."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from time import monotonic
from typing import Any

from core.model.contracts import Range
from core.model.edges import Worked
from core.model.errors import Cancelled, InputError, SolverError
from core.model.jobs import StopCheck, ignore, never
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.solving import Bounds, BuildReport, Method, Stopped
from core.model.team import Person
from core.model.week import WEEK_MINUTES
from core.queueing.banked import actuals_of
from core.rostering.build import BuildProgress, as_built, build_roster
from core.rostering.building.start import resolved
from core.rostering.building.steps import WeekBuild
from core.rostering.checks import Rule, broken_rules
from core.rostering.next_week import past_midnight
from core.rostering.obstacles import NoRoster, check_contracts
from core.schedule.centre import WEEK, Centre
from core.solver.brief import Brief
from core.solver.methods import stochastic_objective
from core.solver.objective import Objective
from core.solver.tastes import tastes_of
from core.solver.together.solver import TogetherSolver
from core.solver.together.track import Averaging, Link, forget
from core.solver.weeks.solver import WeekSolver

MOST_TOGETHER = 13
_SECONDS_BETWEEN_ROSTERS = 2.0
_BETWEEN_WEEKS = {Rule.REST, Rule.DAYS_IN_ROW, Rule.WEEKENDS, Rule.CONTRACT_HOURS}


@dataclass(frozen=True)
class WeeksProgress:
    bounds: Bounds  # on all the weeks being built
    centre: Centre | None = None  # set when there are better rosters to show


def build_weeks(
    centre: Centre,
    mondays: Sequence[date],
    progress: Callable[[WeeksProgress], None] = ignore,
    stop: StopCheck = never,
) -> Centre:
    """As `build_roster`, for weeks that follow on. Every rule holds across them, and beside them.

    Each week's report has its share of the bounds on them all. NoRoster names the week at fault,
    and its mends are edits of that week's plan.
    """
    mondays = sorted(mondays)
    _check_weeks(centre, mondays)
    centre, first = _averaged_together(centre, mondays), centre.week(mondays[0])
    alone = first.settings.method is not Method.FAST or first.settings.max_changes is not None
    if len(mondays) == 1 or alone or not first.team:
        return _in_turn(centre, mondays, progress, stop)
    try:
        centre = _Together(centre, mondays, progress, stop).built()
    finally:
        forget()
    return _sealed(centre, mondays)


def total_bounds(centre: Centre, mondays: Sequence[date]) -> Bounds:
    """Of weeks that have just been built."""
    every = [report.bounds for monday in mondays if (report := centre.own(monday).report)]
    lower, upper = sum(each.lower for each in every), sum(each.upper or 0 for each in every)
    return Bounds(max((each.seconds for each in every), default=0), lower, upper)


class _Together:
    def __init__(
        self,
        centre: Centre,
        mondays: list[date],
        progress: Callable[[WeeksProgress], None],
        stop: StopCheck,
    ) -> None:
        self._centre, self._mondays, self._progress, self._stop = centre, mondays, progress, stop
        self._began, self._next_showing = monotonic(), 0.0
        self._limit = centre.common.settings.time_limit_seconds * len(mondays)
        # The centre as it is apart from these weeks.
        self._apart = _with_rosters(centre, dict.fromkeys(mondays))
        self._builds: list[WeekBuild] = []
        for monday in mondays:
            with _naming(monday):
                self._builds.append(WeekBuild(self._brief(monday), None, stop, 0))
        solvers = [b.solver for b in self._builds if isinstance(b.solver, WeekSolver)]
        shared = (
            self._objective
            if any(centre.week(m).agreement.period != "week" for m in mondays)
            else None
        )
        self._solver = TogetherSolver(solvers, self._links(), self._is_over, shared)
        self._solvers, self._has_rosters = solvers, False

    def built(self) -> Centre:
        failure: tuple[str, ...] = ()
        try:
            for _ in self._solver.solve(self._centre.common.settings.thorough):
                self._has_rosters = True
                self._show()
        except Cancelled:
            if not self._has_rosters:
                raise
        except SolverError as error:
            failure = (f"{error} The best roster so far has been kept.",)
        for week in () if self._is_over() else self._solver.in_turn():
            self._tell_of_others(week)
            self._builds[week].reached = self._builds[week].reach_chance()
        self._even_out()
        return self._finished(failure)

    def _even_out(self) -> None:
        """Each week in turn follows on from the usual shifts and the shares of those before it."""
        so_far = self._apart
        for week in () if self._is_over() else self._solver.in_turn():
            build, search = self._builds[week], self._solvers[week].search
            plan = so_far.week(self._mondays[week])
            tastes, build.plan = tastes_of(plan), replace(build.plan, team=plan.team)
            search.members = [
                m if m.is_open else replace(m, tastes=tastes.get(m.name)) for m in search.members
            ]
            build.fairness_cost = self._solvers[week].even_out()
            so_far = _with_rosters(
                so_far, {self._mondays[week]: build.laid_out(search.costed(), 0)}
            )

    def _finished(self, failure: tuple[str, ...]) -> Centre:
        """A week in which someone's terms must give is built again by itself, which says how."""
        stopped = Stopped.FAILURE if failure else Stopped.USER if self._stop() else None
        stopped = stopped or (Stopped.TIME if self._is_over() else Stopped.STALLED)
        done = [self._builds[week].finish() for week in self._solver.in_turn()]
        bounds = self._bounds()
        centre = _with_rosters(
            self._centre, {m: r for m, (r, _) in zip(self._mondays, done, strict=True)}
        )
        costs, reports = [solver.best.cost for solver in self._solvers], {}
        for monday, (_, report), cost in zip(self._mondays, done, costs, strict=True):
            share = cost / max(sum(costs), 1e-9)
            own = Bounds(bounds.seconds, bounds.lower * share, (bounds.upper or 0) * share)
            reports[monday] = replace(
                report, bounds=own, stopped=stopped, notes=(*failure, *report.notes)
            )
        centre = _with_reports(centre, reports)
        stuck = {track.link.name for track in self._solver.tracks if not track.is_lawful}
        for monday in self._mondays if stuck and not self._stop() else ():
            plan = centre.week(monday)
            if any(
                each.name in stuck and each.rule in _BETWEEN_WEEKS for each in broken_rules(plan)
            ):
                centre = _with_built(centre, build_roster(plan, stop=self._stop))
        self._progress(WeeksProgress(total_bounds(centre, self._mondays)))
        return centre

    def _brief(self, monday: date) -> Brief:
        """Of a week that could have any neighbours among those being built, and any hours."""
        plan, is_first, is_last = (
            self._apart.week(monday),
            monday == self._mondays[0],
            monday == self._mondays[-1],
        )
        check_contracts(plan)
        before = None if is_first else self._builds[-1].brief.given
        known = {}
        for person in plan.team:
            edges = replace(plan.edges(person.name), minutes_due=Range(-WEEK_MINUTES, WEEK_MINUTES))
            edges = edges if is_last else replace(edges, days_after=0)
            if before:
                line = before.line(person.name)
                ended = line and line.shifts and Worked.of(line).end
                edges = replace(
                    edges, days_before=0, last_end=ended - WEEK_MINUTES if ended else None
                )
            known[person.identity] = edges
        plan = replace(
            plan,
            roster=self._centre.own(monday).roster,
            carried_in=past_midnight(before) if before else plan.carried_in,
            known_edges=known,
        )
        return replace(resolved(plan), by_person=True, is_followed=True)

    def _links(self) -> list[Link]:
        first, last = (self._apart.week(self._mondays[at]) for at in (0, -1))
        links = []
        for person in first.team:
            before, after = first.edges(person.name), last.edges(person.name)
            edges = replace(
                before,
                next_start=after.next_start,
                days_after=after.days_after,
                weekends_after=after.weekends_after,
                keep_off=(before.keep_off & {0}) | (after.keep_off & {6}),
                usual=before.usual or after.usual,
                clock_change=(0, 0),
            )
            weekends = first.terms(person.name).weekends or first.rules.max_weekends
            links.append(Link(person.name, edges, weekends, tuple(self._averagings(person))))
        return links

    def _averagings(self, person: Person) -> Iterator[Averaging]:
        def period(week: int) -> tuple[int, list[date]] | None:
            monday = self._mondays[week]
            give = self._builds[week].plan.terms(person.name).week_varies_by
            return (give, self._apart.averaged_with(person, monday)) if give else None

        for found, run in groupby(range(len(self._mondays)), period):
            weeks = [*run]
            if found:
                own = [self._mondays[week] for week in weeks]
                others = [monday for monday in found[1] if monday not in own]
                yield Averaging(
                    range(weeks[0], weeks[-1] + 1),
                    self._apart.due(person, others, own[-1], found[0]),
                )

    def _objective(self, week: int) -> Objective:
        self._tell_of_others(week)
        problem = self._solvers[week].search.objective.problem
        objective = stochastic_objective(replace(problem, plan=self._builds[week].plan))
        return replace(objective, problem=problem)

    def _tell_of_others(self, week: int) -> None:
        """A week that shares a period is judged with the others' rosters as they now are."""
        build = self._builds[week]
        if build.plan.agreement.period != "week":
            build.plan = replace(
                build.plan, other_weeks=self._drafts(0).week(self._mondays[week]).other_weeks
            )

    def _drafts(self, break_passes: int) -> Centre:
        rosters = (
            b.laid_out(s.search.costed(), break_passes)
            for b, s in zip(self._builds, self._solvers, strict=True)
        )
        return _with_rosters(self._centre, dict(zip(self._mondays, rosters, strict=True)))

    def _bounds(self) -> Bounds:
        cost = self._solver.cost
        return Bounds(monotonic() - self._began, min(max(self._solver.lower, 0), cost), cost)

    def _show(self) -> None:
        if self._progress is not ignore:
            bounds, is_due = self._bounds(), monotonic() >= self._next_showing
            began, centre = monotonic(), self._drafts(1) if is_due else None
            if is_due:
                self._next_showing = monotonic() + max(
                    _SECONDS_BETWEEN_ROSTERS, 10 * (monotonic() - began)
                )
            self._progress(WeeksProgress(bounds, centre))

    def _is_over(self) -> bool:
        return self._stop() or (self._has_rosters and monotonic() - self._began > self._limit)


def _in_turn(
    centre: Centre, mondays: list[date], progress: Callable[[WeeksProgress], None], stop: StopCheck
) -> Centre:
    """Where nothing links the weeks but their nights, or the method takes one at a time."""
    keeps = len(mondays) == 1 or centre.common.settings.max_changes is not None
    later = _with_rosters(centre, {} if keeps else dict.fromkeys(mondays))
    for done, monday in enumerate(mondays):

        def tell(news: BuildProgress, so_far: Centre = centre, done: int = done) -> None:
            before, own = total_bounds(so_far, mondays[:done]), news.bounds
            upper = None if own.upper is None else own.upper + (before.upper or 0)
            shown = _with_rosters(so_far, {mondays[done]: news.roster}) if news.roster else None
            progress(
                WeeksProgress(
                    Bounds(before.seconds + own.seconds, before.lower + own.lower, upper), shown
                )
            )

        if done and stop():
            return _sealed(centre, mondays[:done])
        with _naming(monday if len(mondays) > 1 else None):
            plan = replace(later.week(monday), roster=centre.own(monday).roster)
            built = build_roster(plan, ignore if progress is ignore else tell, stop)
        centre, later = _with_built(centre, built), _with_built(later, built)
    return _sealed(centre, mondays)


def _check_weeks(centre: Centre, mondays: list[date]) -> None:
    if not 1 <= len(mondays) <= MOST_TOGETHER:
        raise InputError(
            f"From 1 to {MOST_TOGETHER} weeks can be built together, not {len(mondays)}."
        )
    for at, monday in enumerate(mondays):
        if monday != (expected := mondays[0] + at * WEEK):
            raise InputError(
                f"The week of {expected} is missing. Add it, or build either side of it."
            )
        if actuals_of(centre.alone(monday)) and centre.own(monday).roster:
            raise InputError(
                f"The week of {monday} has begun, and a build would change its past. "
                "Start from a later week."
            )


def _averaged_together(centre: Centre, mondays: list[date]) -> Centre:
    """Weeks that were built with any of these stay in one total with them."""
    joined = {centre.own(monday).averaged_from for monday in mondays} - {None}
    together = [w for w in centre.weeks if w.monday in mondays or w.averaged_from in joined]
    if len(together) == 1:
        return centre
    weeks = (
        replace(w, averaged_from=together[0].monday) if any(w is t for t in together) else w
        for w in centre.weeks
    )
    return replace(centre, weeks=tuple(weeks))


def _sealed(centre: Centre, mondays: list[date]) -> Centre:
    """Each report describes its week as it lies among the others."""
    plans = (centre.week(monday) for monday in mondays)
    return _with_reports(
        centre, {p.forecast.monday: as_built(p, p.report).report for p in plans if p.report}
    )


def _with_built(centre: Centre, plan: Plan) -> Centre:
    monday = plan.forecast.monday
    return _with_reports(_with_rosters(centre, {monday: plan.roster}), {monday: plan.report})


def _with_rosters(centre: Centre, rosters: Mapping[Any, Roster | None]) -> Centre:
    weeks = (
        replace(w, roster=rosters[w.monday], report=None) if w.monday in rosters else w
        for w in centre.weeks
    )
    return replace(centre, weeks=tuple(weeks))


def _with_reports(centre: Centre, reports: Mapping[Any, BuildReport | None]) -> Centre:
    weeks = (
        replace(w, report=reports[w.monday]) if w.monday in reports else w for w in centre.weeks
    )
    after = replace(centre, weeks=tuple(weeks))
    after.plans.update((m, replace(p, report=after.own(m).report)) for m, p in centre.plans.items())
    return after


@contextmanager
def _naming(monday: date | None) -> Iterator[None]:
    try:
        yield
    except NoRoster as obstacle:
        raise (
            NoRoster(f"In the week of {monday}: {obstacle}", obstacle.mends) if monday else obstacle
        ) from None
