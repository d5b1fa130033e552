"""Every way to move one person to another tour, ranked at once by sparse products.

A shift is priced by the intervals under it, and a tour by its shifts.
"""

from collections.abc import Callable
from functools import cache, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy import sparse

from core.model.week import Bools, Floats, Ints
from core.solver.objective import Objective
from core.solver.problem import as_steps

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


class _Options(NamedTuple):
    """The tours that one group may work."""

    tours: Ints
    costs: Floats
    parts: sparse.csr_array  # by (tour, every shift and then every length of tour)


class Moves:
    """What ranking moves needs to know of a problem, kept from one step to the next."""

    def __init__(self, objective: Objective) -> None:
        problem = self._problem = objective.problem
        self._costs = objective.costs
        self._duty = problem.duty.round(3)
        self._lengths, length = np.unique(self._duty, return_inverse=True)
        of_length = sparse.csr_array((np.ones(len(length)), (range(len(length)), length)))
        self._parts = sparse.hstack([problem.worked, of_length], format="csr")
        self._steps = as_steps(problem.shifts)
        self._partial = (problem.shifts - problem.shifts.multiply(problem.shifts)) / 2
        self._partial.eliminate_zeros()
        self._caps = problem.limits.matrix.T.tocsr()
        self.cover = lru_cache(4096)(problem.cover_of)
        self._options = cache(self._options_of)

    def best(self, places: list[Place], slopes: Slopes, barred: Bools, full: Bools) -> list[Move]:
        """The best move of all, then each other place's best where that is a gain.

        `barred` is by tour, and `full` marks the caps that have no room left.
        """
        places = sorted(places)
        groups, tours = np.array(places).T
        paid = self._costs[groups, tours]
        by_part, on_leaving = self._prices(tours, slopes)
        past_a_cap = self._past_a_cap(full, tours) if full.any() else None
        least = np.empty(len(places))
        options_seen: list[tuple[Ints, Floats]] = []
        for group, members in groupby(range(len(places)), groups.__getitem__):
            first = len(options_seen)
            own, options = slice(first, first + len(list(members))), self._options(group)
            changes = options.parts @ by_part[:, own]  # by (tour to go to, place)
            changes += np.where(barred[options.tours], np.inf, options.costs)[:, None]
            changes[options.tours.searchsorted(tours[own]), range(own.stop - first)] = np.inf
            if slopes.of_wages:
                changes += slopes.of_wages(options.costs[:, None] - paid[own])
            if past_a_cap is not None:
                changes[past_a_cap[options.tours, own]] = np.inf
            least[own] = changes.min(axis=0)
            options_seen += [(options.tours, column) for column in changes.T]
        least += on_leaving - paid

        moves: list[Move] = []
        for index in np.argsort(least, kind="stable").tolist():
            if least[index] >= (0 if moves else np.inf):
                break
            to, column = options_seen[index]
            moves.append(Move(float(least[index]), places[index], int(to[column.argmin()])))
        return moves

    def _prices(self, tours: Ints, slopes: Slopes) -> tuple[Floats, Floats]:
        """The change from each part of a new tour once each old one is left, and from leaving it.

        It is exact for whole intervals, and a quadratic estimate for parts of them.
        """
        bend = slopes.up + slopes.down
        leaving = np.array([self.cover(tour) for tour in tours.tolist()])
        by_row = slopes.up - leaving * bend
        by_shift = self._steps @ np.cumsum(by_row[:, ::-1], axis=1)[:, ::-1].T
        on_leaving = leaving @ slopes.down
        if self._partial.nnz:
            by_shift -= (self._partial @ bend)[:, None]
            on_leaving -= (leaving - leaving**2) @ bend / 2
        by_length = slopes.of_duty(self._lengths[:, None] - self._duty[tours])
        return np.vstack([by_shift, by_length]), on_leaving

    def _past_a_cap(self, full: Bools, old: Ints) -> Bools:
        """By (new, old) tour, whether the move joins a full cap that it does not also leave."""
        return self._caps @ (full[:, None] * (1 - self._caps[old].toarray().T)) > 0

    def _options_of(self, group: int) -> _Options:
        tours = np.flatnonzero(np.isfinite(self._costs[group]))
        return _Options(tours, self._costs[group, tours], self._parts[tours])
