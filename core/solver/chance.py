"""From a good staffing to the cheapest one found that has the chance asked for."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.model.week import Floats
from core.solver.guess import worst_weeks
from core.solver.moves import Moves
from core.solver.objective import Costed, Objective
from core.solver.run import Run
from core.solver.search import Search

_MOST_TRIALS = 10
_TRIAL_STEPS = 120
_EAGERNESS = 4  # service is priced this far above its worth, so that a budget is always spent
_FINEST_STEP = 4e-4  # of the wages
_TABLE_ERROR = 2e-5


def reach_chance(
    objective: Objective, run: Run, chance: float, fresh_margins: Callable[[Costed], Floats]
) -> bool:
    """Home in on the least wage budget that buys the chance. Says whether any did.

    Each trial searches for the best service within a budget, and is judged by `fresh_margins`.
    The run is left with the cheapest that passed, or else the one that came nearest.
    """
    assert run.best
    moves, rng = Moves(objective), np.random.default_rng(run.settings.seed)
    prices = np.unique(objective.problem.wages[np.isfinite(objective.problem.wages)].round(2))
    least_step = max(
        np.diff(prices).min(initial=objective.dearest_tour), _FINEST_STEP * run.best.wages
    )
    margin_price, eager = (
        objective.rate * (1 - chance),
        replace(objective, rate=objective.rate * _EAGERNESS),
    )

    def shortfall(costed: Costed) -> float:
        margins = np.sort(fresh_margins(costed))
        return _TABLE_ERROR - margins[int((1 - chance) * len(margins) + 1e-9)]

    current, short = run.best, shortfall(run.best)
    trials, budget, too_low, unspent = [(current, short)], current.wages, -np.inf, 0
    for _ in range(_MOST_TRIALS * (1 + 2 * run.settings.thorough)):
        enough = min((c.wages for c, short in trials if short <= 0), default=np.inf)
        too_low = max(too_low, budget) if short > 0 or current.wages > budget + 1e-6 else too_low
        wanted = current.wages + short * margin_price
        if short > 0:
            budget = max(wanted, too_low + least_step) + unspent * objective.dearest_tour
            budget = min(budget, enough - least_step)
        else:
            budget = max(min(wanted, enough - least_step), too_low + least_step)
        settled = short <= 0 and wanted > enough - least_step / 2
        if settled or not too_low < budget < enough or unspent > 2 or run.interrupted():
            break

        weeks = objective.table.count
        weights = worst_weeks(current.margins, (1 - chance) * weeks) * eager.rate / weeks
        search = Search(eager, moves, weights, eager.cost(current.staffing), rng, budget)
        search.descend(run.interrupted)
        for _better in search.wander(_TRIAL_STEPS, run.interrupted):
            pass
        unspent = unspent + 1 if short > 0 and search.best.wages <= current.wages + 1e-6 else 0
        eager = replace(eager, rate=eager.rate * (_EAGERNESS if unspent else 1))
        current = objective.cost(search.best.staffing)
        short = shortfall(current)
        trials.append((current, short))

    best, short = min(trials, key=lambda t: (t[0].lack, max(t[1], 0), round(t[0].wages, 2), t[1]))
    run.adopt(best)
    return short <= 0
