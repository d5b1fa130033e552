"""A roster that keeps the rules, from one in fractions of people.

The paper's methods have no whole-number answer until late. This gives them one to fall back on.
It makes no attempt at a better cost, so that what a method finds is its own.
"""

from collections import Counter

import numpy as np

from core.model.jobs import StopCheck
from core.solver.moves import Moves, Slopes
from core.solver.objective import Objective
from core.solver.problem import IDLE, Staffing
from core.solver.rounding import rounded
from core.solver.table import read_off

_AROUND = np.array([[-1.0], [0.0], [1.0]])
_PLACES_AT_ONCE = 200


class Mender:
    def __init__(self, objective: Objective) -> None:
        self._objective, self._moves = objective, Moves(objective)

    def whole(self, fractions: Staffing, stop: StopCheck) -> Staffing:
        """Round, then move or add people for as long as that fills a gap in the minimum staff."""
        objective = self._objective
        best = objective.cost(rounded(objective.problem, fractions))
        while best.violation and not stop():
            mended = objective.cost(self._after_best_move(best.staffing))
            if mended.violation >= best.violation:
                break
            best = mended
        return best.staffing

    def _after_best_move(self, staffing: Staffing) -> Staffing:
        objective, problem = self._objective, self._objective.problem
        idle = Counter({(group, IDLE): round(n) for group, n in enumerate(problem.idle(staffing))})
        people = idle + staffing.people()
        understaffing = read_off(objective.understaffing, problem.levels(staffing) + _AROUND)
        below, here, above = objective.floor_price * understaffing
        slopes = Slopes(above - here, below - here, np.zeros_like, None)
        full = problem.limits.matrix @ problem.on_tours(staffing) >= problem.limits.most
        places = list(people)[:_PLACES_AT_ONCE]
        barred = np.zeros(len(problem.kinds), bool)
        for move in self._moves.best(places, slopes, barred, full)[:1] if places else ():
            people[move.place] -= 1
            people[move.place[0], move.tour] += 1
        return Staffing.of(people)
