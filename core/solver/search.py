"""Tabu search: move one person to another tour, take one on, or let one go.

It steers by the priced curves, and costs the most promising staffings on the weeks themselves.
It may pass below the minimum staff, at a price that rises for as long as it stays there. That is
what lets a small desk rearrange its nights.
"""

from collections.abc import Iterator

import numpy as np

from core.model.jobs import StopCheck
from core.model.week import Floats
from core.solver.moves import Move, Moves, Place, Slopes
from core.solver.objective import Costed, Objective
from core.solver.problem import IDLE, OPEN, Staffing
from core.solver.table import read_off

_BATCH = 40  # places tried in one step
_STEPS_BETWEEN_COSTINGS = 12
_NEAR_BEST = 3e-4  # how far the priced cost can be out, as a share of the true one
_BARRED_STEPS, _SETTLED_STEPS = (5, 12), (1, 4)
_PRICE_RISE, _PRICE_FALL = 1.1, 0.97
_OVER_BUDGET_PRICE = 20
_NO_GAIN = 1e-7
_AROUND = np.array([[-1.0], [0.0], [1.0]])
_SHIFTS = np.geomspace(2e-4, 1, 24)
_MARGIN_SHIFTS = np.concatenate([-_SHIFTS[::-1], [0], _SHIFTS])


class Search:
    """One walk from `start`. `weights` prices each week's margin; wages keep to `budget`."""

    def __init__(
        self,
        objective: Objective,
        moves: Moves,
        weights: Floats,
        start: Costed,
        rng: np.random.Generator,
        budget: float = np.inf,
    ) -> None:
        self._objective, self._moves, self._rng, self._budget = objective, moves, rng, budget
        problem = self._problem = objective.problem
        weights = weights + objective.spare_worth / len(weights)
        self._margin_price = float(weights.sum())
        self._curves = objective.service_curves(
            weights, start.levels[: problem.plan.grid.size] if start.levels.any() else None
        )

        self._people = start.staffing.people()
        self._people.update(
            {(g, IDLE): round(n) for g, n in enumerate(problem.idle(start.staffing))}
        )
        self._people = +self._people
        self._levels, self._on_tours = start.levels, problem.on_tours(start.staffing)
        paid = sum(objective.costs[place] * count for place, count in self._people.items())
        self._paid = problem.kept_wages + float(paid)
        self._floor_prices = np.full(len(start.levels), objective.floor_price)
        self._barred_until = np.zeros(len(problem.kinds), np.int64)
        self._settled_until: dict[Place, int] = {}
        self._waiting: list[Place] = []
        self._step = 0
        self.best = start
        self._anchor(start)

    def descend(self, stop: StopCheck) -> Costed:
        """Make gains until none is left."""
        barren = 0
        while barren <= len(self._people) // _BATCH and not stop():
            barren = 0 if self._advance(forced=False) else barren + 1
            if self._step % (4 * _STEPS_BETWEEN_COSTINGS) == 0:
                self._cost(Staffing.of(self._people))
        self._cost(Staffing.of(self._people))
        return self.best

    def wander(self, steps: int, stop: StopCheck) -> Iterator[Costed]:
        """Move at every step, for better or worse. Yields each new best."""
        interval_wage = self._problem.interval_wage
        if not self.best.violation:
            self._floor_prices[:] = 2 * interval_wage
        for _ in range(steps // _STEPS_BETWEEN_COSTINGS):
            promising, least = None, self._worth(self.best) + _NEAR_BEST * self.best.cost
            for _ in range(_STEPS_BETWEEN_COSTINGS):
                if stop():
                    return
                self._advance(forced=True)
                thin = read_off(self._objective.understaffing, self._levels) > 1e-6
                self._floor_prices *= np.where(thin, _PRICE_RISE, 1) if thin.any() else _PRICE_FALL
                self._floor_prices.clip(
                    interval_wage / 2, self._objective.floor_price, self._floor_prices
                )
                if (estimate := self._estimate(self._levels, self._paid, true=True)) < least:
                    promising, least = Staffing.of(self._people), estimate
            if promising and self._cost(promising):
                yield self.best

    def _advance(self, forced: bool) -> bool:
        """Make the best move, and every other that is still a gain. Says whether any was made."""
        self._step += 1
        limits, places = self._problem.limits, self._places()
        if not places:
            return False
        full = limits.matrix @ self._on_tours >= limits.most
        moved, estimate = False, self._estimate(self._levels, self._paid)
        for move in self._moves.best(places, self._slopes(), self._barred_until > self._step, full):
            (group, old), new = move.place, move.tour
            levels = self._levels + self._moves.cover(new) - self._moves.cover(old)
            paid = (
                self._paid + self._objective.costs[group, new] - self._objective.costs[group, old]
            )
            after = self._estimate(levels, paid)
            if (forced and not moved) or (after < estimate - _NO_GAIN and self._has_room(move)):
                self._levels, self._paid, estimate, moved = levels, paid, after, True
                self._record(move, forced)
        return moved

    def _places(self) -> list[Place]:
        """All of them on a small desk; on a large one, the next few in a shuffled round."""
        places = list(self._people)
        if len(places) > _BATCH:
            if len(self._waiting) < _BATCH:
                self._waiting += [places[index] for index in self._rng.permutation(len(places))]
            places = list(dict.fromkeys([*self._waiting[:_BATCH], (OPEN, IDLE)]))
            del self._waiting[:_BATCH]
        step = self._step
        return [p for p in places if p in self._people and self._settled_until.get(p, 0) <= step]

    def _has_room(self, move: Move) -> bool:
        limits, on_tours = self._problem.limits, self._on_tours.copy()
        on_tours[[move.place[1], move.tour]] += [-1, 1]
        return not limits.most.size or bool((limits.matrix @ on_tours <= limits.most).all())

    def _record(self, move: Move, tabu: bool) -> None:
        group, old = move.place
        self._people[group, move.tour] += 1
        self._people[group, old] -= 1
        if not self._people[group, old]:
            del self._people[group, old]
        self._on_tours[[old, move.tour]] += [-1, 1]
        if tabu:
            self._barred_until[old] = self._step + 1 + self._rng.integers(*_BARRED_STEPS)
            settled = self._step + 1 + int(self._rng.integers(*_SETTLED_STEPS))
            self._settled_until[group, move.tour] = settled

    def _slopes(self) -> Slopes:
        around = self._levels + _AROUND
        service = read_off(self._curves, around)
        below, here, above = service + self._floor_prices * read_off(
            self._objective.understaffing, around
        )
        now, on_duty = service[1].sum(), self._levels[: self._problem.plan.grid.size].sum()
        per_duty = self._levels @ (service[2] - service[0]) / 2 / max(on_duty, 1)

        def of_duty(change: Floats) -> Floats:
            return np.interp(now + per_duty * change, *self._bend) - np.interp(now, *self._bend)

        def of_wages(change: Floats) -> Floats:
            return self._overspend(self._paid + change) - self._overspend(self._paid)

        return Slopes(
            above - here, below - here, of_duty, of_wages if self._budget < np.inf else None
        )

    def _estimate(self, levels: Floats, paid: float, true: bool = False) -> float:
        """The cost by the curves: with the true charge for thinness, or with the passing one."""
        service = read_off(self._curves, levels).sum()
        prices = self._objective.floor_price if true else self._floor_prices
        charge = (prices * read_off(self._objective.understaffing, levels)).sum()
        return paid + self._overspend(paid) + service + np.interp(service, *self._bend) + charge

    def _overspend(self, paid: Floats | float) -> Floats:
        return _OVER_BUDGET_PRICE * np.maximum(paid - self._budget, 0)

    def _worth(self, costed: Costed) -> float:
        return costed.total + float(self._overspend(costed.wages))

    def _cost(self, staffing: Staffing) -> bool:
        """Says whether it is a new best."""
        costed = self._objective.cost(staffing)
        self._anchor(costed)
        better = self._worth(costed) < self._worth(self.best) - _NO_GAIN
        self.best = costed if better else self.best
        return better

    def _anchor(self, costed: Costed) -> None:
        """Tabulate the true penalty less the priced one, as all the weeks' margins move together.

        Fixed prices cannot see that each extra hour saves fewer weeks than the one before.
        """
        service = read_off(self._curves, costed.levels).sum() + self._margin_price * _MARGIN_SHIFTS
        margins = costed.margins - _MARGIN_SHIFTS[:, None]
        self._bend = (
            service,
            self._objective.risk(margins) - self._objective.spare(margins) - service,
        )
