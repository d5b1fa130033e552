"""What the scheduler should know about a roster that has just been built."""

from collections.abc import Iterator

import numpy as np

from core.arrivals.sampling import fresh_weeks
from core.model.plan import Plan
from core.model.shift_types import Tour
from core.model.text import format_chance
from core.model.week import Bools
from core.queueing.staffing import heads_for
from core.queueing.weekly import WeeklyService
from core.solver.guess import worst_weeks
from core.solver.objective import Costed, Objective
from core.solver.problem import IDLE, OPEN, Problem
from core.solver.table import read_off
from core.solver.tours import OFF

_MOST_NAMES = 5


def notes_on(
    built: Plan, objective: Objective, best: Costed, thin: Bools, reached: bool | None, hurry: bool
) -> Iterator[str]:
    """`thin` marks the intervals below the minimum staff, and `reached` the chance wanted."""
    problem = objective.problem
    yield from _on_contracts(built, problem)
    if thin.any():
        yield f"Below the minimum staff on {built.grid.describe(thin)}."
    if hurry:
        return
    tour, gain = _best_extra_tour(objective, best)
    no_hires_left = problem.idle(best.staffing)[OPEN] < 1
    would_pay = built.rules.confidence_percent is None and gain > problem.wages[OPEN, tour]
    if reached is False or (no_hires_left and (thin.any() or would_pay)):
        yield from _on_shortage(built, problem, tour if no_hires_left else IDLE, reached)


def _on_contracts(built: Plan, problem: Problem) -> Iterator[str]:
    assert built.roster
    working = {line.name for line in built.roster.lines if line.shifts}
    split: list[str] = []
    varied: list[str] = []
    fewer: list[str] = []
    idle: list[str] = []
    for group, idle_wage in zip(problem.groups, problem.wages[:, IDLE], strict=True):
        if group.leeway.shifts_fewer:
            fewer += group.names
        elif group.leeway.vary_start:
            varied += group.names
        elif group.leeway.split_days_off:
            split += group.names
        if np.isinf(idle_wage):
            idle += [name for name in group.names if name not in working]
    for names, text in (
        (split, "Days off could not be kept together for {}."),
        (varied, "No single start time fits every day for {}, so theirs varies."),
        (
            fewer,
            "Fewer shifts than contracted for {}: no full week fits their hours and the rules.",
        ),
        (idle, "No shifts for {}: the caps on shift types and tours leave no room."),
    ):
        if names:
            more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
            yield text.format(", ".join(names[:_MOST_NAMES]) + more)


def _best_extra_tour(objective: Objective, best: Costed) -> tuple[int, float]:
    """The tour on which one more person would do the most, and about what they would save."""
    problem, weeks = objective.problem, objective.table.count
    failing = int((best.margins < 0).sum())
    weights = worst_weeks(best.margins, max(failing, 1)) * objective.rate / weeks
    curves = objective.service_curves(weights) + objective.floor_price * objective.thinness
    gains = problem.worth(read_off(curves, best.levels) - read_off(curves, best.levels + 1))
    tour = int(np.where(np.isfinite(problem.wages[OPEN]), gains, -1).argmax())
    margins = objective.table.margins(
        (best.levels + problem.cover_of(tour))[: problem.plan.grid.size]
    )
    return tour, best.penalty - float(objective.risk(margins))


def _on_shortage(built: Plan, problem: Problem, tour: int, reached: bool | None) -> Iterator[str]:
    assert built.roster
    rules, grid = built.rules, built.grid
    service, on_duty = WeeklyService(built, fresh_weeks(built)), built.roster.on_duty(grid)
    levels = service.levels(on_duty)
    chance = (levels >= rules.goal).mean()
    if reached is False:
        yield (
            f"The nearest that {'this team' if built.team else 'these rules'} can get to a "
            f"{rules.confidence_percent:g}% chance is {format_chance(chance)}."
        )
    missing = heads_for(built, rules.goal) - on_duty
    if missing.max() > 0:
        yield f"It is thinnest on {grid.describe(missing >= 0.75 * missing.max())}."
    if tour != IDLE:
        more = service.levels(on_duty + problem.cover_of(tour)[: grid.size])
        starts = problem.starts[tour]
        days = tuple(np.flatnonzero(starts != OFF).tolist())
        extra = Tour(rules.shift_types[problem.kinds[tour]].name, days, int(starts.max()))
        now, then = format_chance(chance), format_chance((more >= rules.goal).mean())
        change = f"leave the chance at {now}" if now == then else f"the chance from {now} to {then}"
        yield (
            f"One more person ({extra}) would take the service level from {levels.mean():.1%} to "
            f"{more.mean():.1%}, and {change}."
        )
