"""From a good staffing to the cheapest one found that has the chance asked for."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.model.week import Floats
from core.solver.guess import worst_weeks
from core.solver.moves import Moves
from core.solver.objective import Costed, Objective
from core.solver.run import Run
from core.solver.search import Search
from core.solver.service import margin_missing

_MOST_TRIALS = 10
_MOST_UNSPENT = 2  # trials in a row in which more money bought nothing
_TRIAL_STEPS = 96
_EAGERNESS = 4  # service is priced this far above its worth, so that a budget is always spent
_FINEST_STEP = 4e-4  # of the wages


class _Trial(NamedTuple):
    costed: Costed
    short: float  # the margin that its deciding week lacks; zero or less passes


def reach_chance(
    objective: Objective, run: Run, chance: float, fresh_margins: Callable[[Costed], Floats]
) -> bool:
    """Home in on the least wage budget that buys the chance. Says whether any did.

    Each trial searches for the best service within a budget, and is judged by `fresh_margins`.
    The run is left with the cheapest that passed, or else the one that came nearest.
    """
    assert run.best
    moves, rng = Moves(objective), np.random.default_rng(run.settings.seed)
    step, margin_price = _least_step(objective, run.best), objective.rate * (1 - chance)
    search_steps = _TRIAL_STEPS * (10 if run.settings.thorough else 1)

    def judge(costed: Costed) -> _Trial:
        return _Trial(costed, margin_missing(fresh_margins(costed), chance))

    def spend(budget: float, start: Costed, eagerness: float) -> Costed:
        eager, weeks = replace(objective, rate=objective.rate * eagerness), objective.table.count
        weights = worst_weeks(start.margins, (1 - chance) * weeks) * eager.rate / weeks
        search = Search(eager, moves, weights, eager.cost(start.staffing), rng, budget)
        search.descend(run.interrupted)
        found = [search.best, *search.wander(search_steps, run.interrupted)]
        return objective.cost(found[-1].staffing)

    trials = [last := judge(run.best)]
    too_low, enough, unspent = -np.inf, np.inf, 0
    budget = last.costed.wages
    # Below the minimum staff, every hour that could be bought has been bought already.
    while not run.best.violation and len(trials) <= _MOST_TRIALS and not run.interrupted():
        wages = last.costed.wages
        wanted = wages + last.short * margin_price + unspent * objective.dearest_tour
        if last.short > 0:
            too_low = max(too_low, budget)
        else:
            enough = min(enough, wages)
            too_low = wages if wages > budget + 1e-6 else too_low  # it could not be made cheaper
        budget = min(max(wanted, too_low + step), enough - step)
        nothing_to_spare = last.short <= 0 and wanted > enough - step / 2
        if budget <= too_low or nothing_to_spare or unspent > _MOST_UNSPENT:
            break
        trials.append(last := judge(spend(budget, last.costed, _EAGERNESS ** (1 + unspent))))
        unspent = unspent + 1 if budget > wages >= last.costed.wages and last.short > 0 else 0

    best = min(trials, key=lambda t: (max(t.short, 0), round(t.costed.wages, 2), t.short))
    run.adopt(best.costed)
    return bool(best.short <= 0)


def _least_step(objective: Objective, costed: Costed) -> float:
    """The smallest change in wages that is worth a trial."""
    wages = objective.problem.wages
    steps = np.diff(np.unique(wages[np.isfinite(wages)].round(2)))
    return float(max(steps.min(initial=objective.dearest_tour), _FINEST_STEP * costed.wages))
