"""The paid hours that each week needs, measured on real rosters.

Ideal staffing, interval by interval, is quick to score on any week. A few rosters are built to find
what ideal hours take in paid ones, under these opening hours, contracts and skills. Every other
week is read off between them.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from core.arrivals.sampling import fresh_weeks
from core.hiring.jobs import new_people, spread_over
from core.hiring.supply import team_of, weekly_hours
from core.hiring.weeks import Weeks
from core.model.errors import Cancelled, InputError
from core.model.hiring import Offer
from core.model.jobs import ShareDone, StopCheck
from core.model.limits import MAX_PEOPLE
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.solving import Method, SolverSettings
from core.model.team import Person
from core.model.week import Floats
from core.queueing.staffing import offered_load
from core.rostering.building.start import resolved
from core.rostering.building.steps import WeekBuild
from core.rostering.obstacles import check_contracts
from core.schedule.centre import Centre
from core.solver.pricing import fresh_service
from core.solver.table import ServiceTable
from core.solver.weeks.solver import WeekSolver

# Logarithms of the multiples of its forecast that a week may be staffed for.
LEVELS = np.sinh(np.linspace(-2.2, 2.7, 22)) / 4
_SPARE = 0.5  # agents for each square root of the load
_POSSIBLE_WEEKS, _BUILD_WEEKS, _BUILD_GAP_PERCENT = 600, 200, 20
_FIRST_GUESS, _TRIES, _TELLING = 1.08, 3, (0.15, 0.997)
_ALIKE = 0.15  # in logarithms: weeks this near in size have the same margins
_QUIET_CHANCE, _WIDE, _NEW_SHARE = 0.5, 1.6, 1 / 3


@dataclass(frozen=True, eq=False)
class Needs:
    levels: Floats  # (weeks, possible weeks), ascending: the one at which each just passes
    hours: Floats  # (weeks, LEVELS): the paid hours that staff a week at each
    worth: Floats  # by offer: an hour of it, in hours of the present team's

    def chance(self, week: int, hours: Floats, busier: Floats | float = 0) -> Floats:
        """With those hours, where calls are up by that logarithm."""
        levels = self.levels[week]
        staffed = np.interp(hours, self.hours[week], LEVELS, left=-np.inf) - busier
        chances = np.arange(1, len(levels) + 1) / len(levels)
        return np.interp(staffed, levels, chances, left=0)

    def hours_for(self, week: int, chance: float, busier: Floats | float = 0) -> Floats:
        return np.interp(np.quantile(self.levels[week], chance) + busier, LEVELS, self.hours[week])


@dataclass(frozen=True, eq=False)
class _Ideal:
    """A week under square-root staffing, at each of LEVELS."""

    hours: Floats
    margins: Floats  # (LEVELS, possible weeks)
    levels: Floats  # as in Needs

    @classmethod
    def of(cls, plan: Plan, alike: "_Ideal | None" = None) -> "_Ideal":
        rules = replace(plan.rules, queues=(), queue_groups=())
        plan, is_open = replace(plan, rules=rules), rules.opening_hours.share(plan.grid)
        loads = np.exp(LEVELS)[:, None] * offered_load(plan, plan.calls)
        heads = (loads + _SPARE * np.sqrt(loads)) / rules.productive_share
        heads = np.maximum(heads * (is_open > 0), rules.min_agents * is_open)
        hours = heads.sum(axis=1) * plan.grid.interval_minutes / 60 + 1e-6 * np.arange(len(LEVELS))
        if alike:
            return replace(alike, hours=hours)
        table = ServiceTable(plan, fresh_weeks(plan, _POSSIBLE_WEEKS))
        margins = np.array([table.margins(each) for each in heads])
        margins, always = np.maximum.accumulate(margins), 2 * LEVELS[0]
        passing = [np.interp(0, each, LEVELS, left=always) for each in margins.T]
        return cls(hours, margins, np.sort(np.where(margins.any(axis=0), passing, always)))

    def hours_with(self, chance: float, margin: float = 0) -> float:
        """Those with which that share of weeks have at least that margin."""
        reached = np.quantile(self.margins, 1 - chance, axis=1)
        return float(np.interp(np.interp(margin, reached, LEVELS), LEVELS, self.hours))


def needs_of(
    centre: Centre,
    shown: Plan,
    weeks: Weeks,
    offers: tuple[Offer, ...],
    progress: ShareDone,
    stop: StopCheck,
) -> Needs:
    ideals, known = [], dict[object, _Ideal]()
    for at, plan in enumerate(weeks.plans):
        if stop():
            raise Cancelled
        size = round(float(np.log(plan.calls @ plan.handle_seconds + 1e-9)) / _ALIKE)
        key = size, plan.forecast.uncertainty, plan.rules, plan.grid
        ideals.append(_Ideal.of(plan, known.get(key)))
        known.setdefault(key, ideals[-1])
        progress(0.25 * (at + 1) / len(weeks.plans))

    wanted = min(shown.rules.wanted_chance, 0.95)
    busy = [at for at, plan in enumerate(weeks.plans) if plan.calls.any()]
    if not busy:
        raise InputError("There are no calls to hire for. Enter a forecast or a history first.")
    usual = [at for at in busy if not weeks.plans[at].calendar.usual_hours] or busy
    usual.sort(key=lambda at: ideals[at].hours_with(wanted))
    sizes = [(usual[-1], wanted), (usual[len(usual) // 10], min(_QUIET_CHANCE, wanted - 0.15))]
    most, least = (ideals[at].hours_with(max(chance, 0.01)) for at, chance in sizes)
    sizes += [(usual[len(usual) // 2], wanted)] * (most > _WIDE * least)
    staffed = replace(shown, team=tuple(map(_at_work, team_of(centre, shown))))
    team = staffed.team or tuple(new_people(staffed, offers[0], 1))
    tried = offers if staffed.team else offers[1:]
    points: list[tuple[float, float]] = []  # ideal hours, and the paid hours that gave as much

    def roster(at: int, chance: float, offer: Offer | None, done: int) -> tuple[float, Floats]:
        def people(hours: float) -> tuple[list[Person], list[Person]]:
            new = (
                _enough(staffed, new_people(staffed, offer, 60), _NEW_SHARE * hours)
                if offer
                else []
            )
            return _enough(staffed, list(team), (1 - _NEW_SHARE * bool(offer)) * hours), new

        ratio = (
            points[0][1] / points[0][0] if points else _FIRST_GUESS + 0.08 * shown.rules.has_breaks
        )
        found = _built(weeks.plans[at], ideals[at], max(chance, 0.01), people, ratio, stop)
        progress(0.25 + 0.75 * (done + 1) / (len(sizes) + len(tried)))
        return found

    for done, (at, chance) in enumerate(sizes):
        ideal, paid = roster(at, chance, None, done)
        points.append((ideal, float(paid.sum())))
    worth = [1.0] * (len(offers) - len(tried))
    for done, offer in enumerate(tried, len(sizes)):
        ideal, (old, new) = roster(*sizes[0], offer, done)
        worth.append(float(np.clip((_paid(np.array(ideal), points) - old) / max(new, 1), 0.2, 2)))
    hours = _paid(np.array([each.hours for each in ideals]), points)
    return Needs(np.array([each.levels for each in ideals]), hours, np.array(worth))


def _built(
    plan: Plan,
    ideal: _Ideal,
    chance: float,
    people: Callable[[float], tuple[list[Person], list[Person]]],
    ratio: float,
    stop: StopCheck,
) -> tuple[float, Floats]:
    """The ideal hours that a roster with about that chance is worth, and those that it pays for.

    The second is for each of the two groups that `people` gives. `ratio` guesses paid ÷ ideal.
    """
    quickly = SolverSettings(
        Method.FAST, False, _BUILD_WEEKS, plan.settings.seed, _BUILD_GAP_PERCENT
    )
    quickly = replace(quickly, formula_alone=plan.settings.formula_alone)
    # It aims higher than it can reach, so as to use every hour that the contracts allow.
    aim = 100 - 100 * (1 - chance) / 4
    rules = replace(plan.rules, max_hires=0, fairness_percent=0, confidence_percent=aim)
    tried = set()
    for _ in range(_TRIES):
        old, new = people(ratio * ideal.hours_with(chance))
        if (len(old), len(new)) in tried:
            break
        tried.add((len(old), len(new)))
        team = tuple(replace(p, name=str(n), identity="") for n, p in enumerate((*old, *new)))
        roster, margins = _quick_roster(
            replace(plan, rules=rules, settings=quickly, team=team), stop
        )
        passing, paid = float((margins >= 0).mean()), np.zeros(2)
        for line in roster.lines:
            paid[int(int(line.name) >= len(old))] += line.paid_hours
        matched = float(np.clip(passing, 0.15, 0.95))
        worth = ideal.hours_with(matched, float(np.quantile(margins, 1 - matched)))
        if min(_TELLING[0], chance / 2) <= passing <= _TELLING[1]:
            break
        ratio = paid.sum() / worth
    return worth, paid


def _quick_roster(plan: Plan, stop: StopCheck) -> tuple[Roster, Floats]:
    """With its margins. It leaves out the proof and the fairness, which add little chance."""
    check_contracts(plan)
    build = WeekBuild(resolved(plan), None, stop, 0)
    if isinstance(build.solver, WeekSolver):
        build.solver.draft()
        build.reach_chance()
        roster = build.laid_out(build.solver.best, 2)
    else:
        build.solve()
        roster = build.finish()[0]
    fresh = fresh_service(replace(plan, roster=roster))
    fresh.refine(cover := fresh.cover_of(roster), stop)
    if stop():
        raise Cancelled
    return roster, fresh.margins(cover)


def _enough(plan: Plan, models: list[Person], hours: float) -> list[Person]:
    """People in the mix of those, with about so many hours between them."""
    plan = Plan(plan.forecast, plan.usual_rules, tuple(models))
    each = max(float(np.mean([weekly_hours(plan, person)[1] for person in models])), 1)
    if hours / each > MAX_PEOPLE:
        raise InputError(
            f"The busiest week would need about {hours / each:,.0f} people, and a plan can hold "
            f"{MAX_PEOPLE:,}. Check the monthly volumes and the growth."
        )
    return spread_over(plan.team, max(round(hours / each), 1))


def _at_work(person: Person) -> Person:
    """In an ordinary week, with no overtime and nothing carried over."""
    terms = replace(person.terms, overtime_minutes=0, week_varies_by=0)
    kept = replace(person, leave=frozenset(), absences=(), record=(), last_shift_end=None)
    return replace(kept, starts=None, leaves=None, terms=terms)


def _paid(ideal: Floats, points: list[tuple[float, float]]) -> Floats:
    """The ratio is read off between the rosters, and beyond them stays that of the nearest."""
    sizes, paid = np.transpose(sorted(points))
    return ideal * np.interp(ideal, sizes, np.maximum.accumulate(paid) / sizes)
