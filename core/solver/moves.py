"""Every way to move one person to another tour, ranked at once by one sparse product."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.model.week import Bools, Floats
from core.solver.objective import Objective

Place = tuple[int, int]
"""A group and a tour."""


class Move(NamedTuple):
    change: float  # in cost, as estimated
    place: Place
    tour: int


class Slopes(NamedTuple):
    """What the search's cost does around the present staffing."""

    up: Floats  # by row, with one person more
    down: Floats  # by row, with one fewer
    of_duty: Callable[[Floats], Floats]  # besides, for a change in the total time on duty
    of_wages: Callable[[Floats], Floats] | None  # besides, for a change in wages


class Moves:
    """Its arrays hold the tours in order of time on duty, so that each length is one slice."""

    def __init__(self, objective: Objective) -> None:
        problem = self._problem = objective.problem
        self._all_costs = objective.costs
        self._duty = problem.cover[:, : problem.plan.grid.size].sum(axis=1).round(3)
        self._tours = np.argsort(self._duty, kind="stable")
        self._place = self._tours.argsort()
        self._lengths, self._firsts = np.unique(self._duty[self._tours], return_index=True)
        self._ends = np.append(self._firsts[1:], len(self._tours))
        self._steps = problem.steps[self._tours]
        self._costs = objective.costs[:, self._tours]
        self._caps = problem.limits.matrix[:, self._tours]
        cover = problem.cover[self._tours]
        self._partial = (cover - cover.multiply(cover)) / 2
        self._partial.eliminate_zeros()
        self.cover = lru_cache(4096)(problem.cover_of)

    def best(self, places: list[Place], slopes: Slopes, barred: Bools, full: Bools) -> list[Move]:
        """The best move of all, then each other place's best where that is a gain.

        `barred` is by tour, and `full` marks the caps that have no room left. The changes are
        exact for whole intervals, and quadratic estimates for parts of them.
        """
        groups, tours = np.array(places).T
        bend = slopes.up + slopes.down
        leaving = np.array([self.cover(tour) for tour in tours.tolist()])
        prices = slopes.up - leaving * bend  # by (place, row), once the person has left
        changes = self._steps @ np.cumsum(prices[:, ::-1], axis=1)[:, ::-1].T
        costs = self._costs[groups if groups.any() else [0]].T
        changes += costs
        own_costs = self._all_costs[groups, tours]
        own = leaving @ slopes.down - own_costs
        if self._partial.nnz:
            changes -= (self._partial @ bend)[:, None]
            own -= (leaving - leaving**2) @ bend / 2
        if slopes.of_wages:
            changes += slopes.of_wages(costs - own_costs)

        changes[self._place[barred]] = np.inf
        changes[self._place[tours], np.arange(len(tours))] = np.inf
        if full.any():
            caps = self._caps[np.flatnonzero(full)]
            changes[caps.T @ (1 - caps[:, self._place[tours]].toarray()) > 0] = np.inf

        by_length = np.array([part.min(axis=0) for part in np.split(changes, self._firsts[1:])])
        by_length += own + slopes.of_duty(self._lengths[:, None] - self._duty[tours])
        lengths, least = by_length.argmin(axis=0), by_length.min(axis=0)
        moves: list[Move] = []
        for index in np.argsort(least, kind="stable").tolist():
            if least[index] >= (0 if moves else np.inf):
                break
            first, end = self._firsts[lengths[index]], self._ends[lengths[index]]
            tour = int(self._tours[first + changes[first:end, index].argmin()])
            moves.append(Move(float(least[index]), places[index], tour))
        return moves
