"""What a person is worth at each time, to shortlist changes that would each take a build to try."""

import numpy as np

from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import Floats
from core.solver.guess import worst_weeks
from core.solver.pricing import solver_service

_WEEKS, _WORST = 120, 30


class Prices:
    """In the weeks that go worst for the plan's roster. They rank changes, and have no unit."""

    def __init__(self, plan: Plan) -> None:
        self._service = service = solver_service(plan, _WEEKS)
        self._cover = service.cover_of(plan.roster or Roster())
        service.refine(self._cover)
        weights = worst_weeks(service.margins(self._cover), _WORST)
        self._worth = service.worth(weights, self._cover)
        self._known: dict[tuple[int, float], Floats] = {}

    def of(self, name: str, people: float = 1) -> Floats:
        """By interval, the gain from so many more with this person's skills. Fewer is a loss."""
        key = pool, _ = self._service.pool_of(name), people
        if key not in self._known:
            self._known[key] = np.asarray(self._worth.gain(self._cover, pool, people))
        return self._known[key]
