"""Moves tours out of the small hours, at the charge that weeks made on demand have for them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.solver.guess import prices_of
from core.solver.moves import Moves
from core.solver.objective import Costed, Objective
from core.solver.run import Run
from core.solver.search import Search
from core.solver.tastes import small_hours_charge
from core.solver.tours import OFF

_STEPS = 120
_OPEN_LINES_SHARE = 0.1  # of the allowance, where there is no team: nobody works those lines yet


def spare_the_small_hours(objective: Objective, run: Run, passes: Callable[[Costed], bool]) -> None:
    """Within the allowance for fairness. `passes` says whether a staffing has the chance wanted."""
    problem, plain = objective.problem, run.best
    assert plain
    plan = problem.plan
    lengths = np.array([kind.minutes for kind in plan.rules.shift_types])[problem.kinds, None]
    hours = small_hours_charge(problem.starts, problem.starts + lengths) * (problem.starts != OFF)
    charges = hours.sum(axis=1) * problem.interval_wage * 60 / plan.grid.interval_minutes
    if not charges[plain.staffing.tours].any():
        return
    most = plain.cost * plan.rules.fairness_percent / 100 * (1 if plan.team else _OPEN_LINES_SHARE)
    rng, needs_chance = np.random.default_rng(run.settings.seed), passes(plain)
    for share in (1, 0.2, 0.02):
        steered = replace(objective, charges=share * charges)
        start = steered.cost(plain.staffing)
        search = Search(steered, Moves(steered), prices_of(steered, start), start, rng)
        found = [search.descend(run.interrupted), *search.wander(_STEPS, run.interrupted)]
        for costed in (objective.cost(each.staffing) for each in (found[-1], found[0])):
            is_sound = costed.violation <= plain.violation and costed.cost <= plain.cost + most
            if is_sound and (not needs_chance or passes(costed)):
                run.adopt(costed)
                return
