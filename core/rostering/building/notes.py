"""What the scheduler should know about a roster that has just been built."""

from collections.abc import Iterator

import numpy as np

from core.arrivals.periods import PeriodService
from core.arrivals.sampling import fresh_weeks
from core.model import odd_cells
from core.model.minimum import missing_by_minute, times_under_minimum
from core.model.plan import Plan
from core.model.pools import MAIN, missing_by_skill, pools_of
from core.model.shift_types import Tour
from core.model.text import format_chance
from core.model.week import Bools, describe_minutes
from core.queueing.weakest import intervals_under, weakest_hours
from core.rostering.building.contract_notes import on_contracts
from core.solver.guess import worst_weeks
from core.solver.objective import Costed, Objective
from core.solver.pricing import least_staff
from core.solver.problem import IDLE, OPEN, Problem
from core.solver.table import read_off
from core.solver.tours import OFF
from core.solver.weeks.crew import Crew

_SCALES = np.linspace(1, 0, 201)  # shares of the roster's hours that are tried
_WORTH_SAYING = 0.03
_DIP = 0.05  # of service level, under the floor


def notes_on(
    built: Plan,
    objective: Objective,
    best: Costed,
    thin: Bools,
    reached: bool | None,
    hurry: bool,
    crew: Crew | None = None,
) -> Iterator[str]:
    """`thin` marks the intervals below the minimum staff, and `reached` the chance wanted."""
    problem = objective.problem
    yield from odd_cells.notes(built.unresolved)
    yield from on_contracts(built, problem, crew)
    yield from on_thin_times(built, thin)
    if reached is False and built.rules.queues and not hurry:
        wanted = built.rules.confidence_percent
        yield f"The build found no roster with a {wanted:g}% chance that every queue passes."
        yield from _on_shared_skills(built)
    if hurry or built.rules.queues:
        return
    tour, would_pay = IDLE, False
    no_hires_left = not crew and problem.idle(best.staffing)[OPEN] < 1
    if no_hires_left:
        tour, gain = _best_extra_tour(objective, best)
        would_pay = built.rules.confidence_percent is None and gain > problem.wages[OPEN, tour]
    if reached is False or would_pay or (thin.any() and (crew or no_hires_left)):
        yield from _on_shortage(built, problem, tour, reached)
    elif built.team and not thin.any():
        yield from _on_surplus(built, objective, best)


def _on_shared_skills(plan: Plan) -> Iterator[str]:
    """A small queue fails first where all who take it are also first in line for others."""
    pools = pools_of(plan)
    mains = (pools.levels == MAIN) & pools.is_live[:, None]
    mains = mains[:, [pools.of(person.name) for person in plan.team]]
    for queue, own in zip(plan.rules.queues, mains, strict=True):
        if 0 < own.sum() < len(own) / 3 and (mains[:, own].sum(axis=0) > 1).all():
            yield (
                f"All who take {queue.name} have another main skill, which keeps them busy. "
                "Making that a backup, on the Team page, keeps them free for it."
            )


def on_thin_times(plan: Plan, thin: Bools) -> Iterator[str]:
    """Too few to keep the centre open, and too few for the calls, are different things."""
    rules, grid = plan.rules, plan.grid
    if plan.roster is None:
        return
    if when := times_under_minimum(plan):
        yield f"Below the minimum staff of {rules.min_agents} on {when}."
    for name, missing in missing_by_skill(plan).items():
        yield f"Too few with the skill {name} on {describe_minutes(missing > 0)}."
    bare = missing_by_minute(plan).reshape(grid.size, -1).any(axis=1)
    if (thin := thin & ~bare & (plan.roster.on_shift(grid) < least_staff(plan) - 1e-6)).any():
        floor = f"the service floor of {rules.min_level_percent:g}%"
        if (cap := plan.agreement.max_occupancy_percent) is not None:
            floor += f" or the {cap:g}% cap on occupancy"
        yield f"Too few for {floor} on {grid.describe(thin)}."
    if (alone := missing_by_minute(plan, on_breaks=False) > missing_by_minute(plan)).any():
        when = describe_minutes(alone, 2)
        yield f"Breaks leave fewer than {rules.min_agents} on the phones on {when}."


def on_dips(plan: Plan, thin: Bools) -> Iterator[str]:
    """The floor counts people on a break. Where few are in, one lunch can go far below it."""
    rules, grid = plan.rules, plan.grid
    if plan.roster and rules.has_breaks and rules.min_level_percent and not rules.queues:
        dips = ~thin & intervals_under(plan, rules.min_level_percent / 100 - _DIP)
        if dips.any():
            under = f"under the floor of {rules.min_level_percent:g}% on {grid.describe(dips)}"
            yield f"Time off the phones takes the service level {under}."


def _best_extra_tour(objective: Objective, best: Costed) -> tuple[int, float]:
    """The tour on which one more person would do the most, and about what they would save."""
    problem, weeks = objective.problem, objective.table.count
    failing = int((best.margins < 0).sum())
    weights = worst_weeks(best.margins, max(failing, 1)) * objective.rate / weeks
    curves = objective.service_curves(weights) + objective.floor_price * objective.understaffing
    gains = problem.worth(read_off(curves, best.levels) - read_off(curves, best.levels + 1))
    tour = int(np.where(np.isfinite(problem.wages[OPEN]), gains, -1).argmax())
    margins = objective.table.margins(
        (best.levels + problem.cover_of(tour))[: problem.plan.grid.size]
    )
    return tour, best.penalty - float(objective.risk(margins))


def _on_shortage(built: Plan, problem: Problem, tour: int, reached: bool | None) -> Iterator[str]:
    assert built.roster
    rules, grid, limit = built.rules, built.grid, built.settings.max_changes
    on_duty = built.roster.on_duty(grid)
    if reached is False or tour != IDLE:
        service = PeriodService(built, fresh_weeks(built))
        now = service.outcome(on_duty)
    if reached is False:
        within = "for this team within its working rules" if built.team else "within these rules"
        within = within if limit is None else f"with at most {limit} changes"
        yield (
            f"The chance is {format_chance(now.chance)}, short of the "
            f"{rules.confidence_percent:g}% wanted. The build found no more {within}."
        )
    if weakest := weakest_hours(built):
        yield f"It is weakest on {weakest}."
    if tour != IDLE:
        more = service.outcome(on_duty + problem.cover_of(tour)[: grid.size])
        starts = problem.starts[tour]
        days = tuple(np.flatnonzero(starts != OFF).tolist())
        extra = Tour(rules.shift_types[problem.kinds[tour]].name, days, int(starts.max()))
        old, new = format_chance(now.chance), format_chance(more.chance)
        change = f"leave the chance at {old}" if old == new else f"the chance from {old} to {new}"
        yield (
            f"One more person ({extra}) would take the service level from {now.levels.mean():.1%} "
            f"to {more.levels.mean():.1%}, and {change}."
        )


def _on_surplus(built: Plan, objective: Objective, best: Costed) -> Iterator[str]:
    """By thinning every interval alike, down to its minimum. Real shifts could free as much."""
    assert built.roster
    problem, wanted = objective.problem, built.rules.confidence_percent
    levels = best.levels[: built.grid.size]
    least = np.minimum(problem.floors[-built.grid.size :], levels)
    spare, cost = 0.0, best.cost
    for scale in _SCALES[1:]:
        thinned = np.maximum(scale * levels, least)
        margins, share = objective.table.margins(thinned), 1 - thinned.sum() / max(levels.sum(), 1)
        cheaper = (1 - share) * best.wages + float(objective.risk(margins))
        if share <= spare or (
            cheaper > cost if wanted is None else 100 * (margins >= 0).mean() < wanted
        ):
            break
        spare, cost = share, cheaper
    hours = spare * sum(line.paid_hours for line in built.roster.lines)
    if spare >= _WORTH_SAYING and hours >= 4:
        need = "it pays to roster" if wanted is None else f"a {wanted:g}% chance needs"
        yield f"The team has about {hours:,.0f} h a week more than {need}."
