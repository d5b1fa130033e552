"""Keeps people on a usual shift, meets wishes and shares out the unpopular shifts, for a price."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.solver.objective import Costed
from core.solver.weeks.crew import Offers
from core.solver.weeks.search import WeekSearch

_ODD_DAY = 0.35  # in hours of pay, at the first effort
_GOOD_PASSES, _MOST_PASSES, _FEW_PEOPLE = 3, 5, 60  # a few people get twice as many
_MOST_EFFORT = 4.0


def even_out(search: WeekSearch, added: Callable[[Costed], float], most: float) -> float:
    """Returns what it added, which is at most `most`. Like people trade weeks for nothing.

    The effort rises while much of the allowance is left, and falls once it is overspent.
    """
    search.prices = replace(search.prices, fairness=1)
    deal_again(search)
    best, spent, effort, good = list(search.weeks), 0.0, 1.0, 0
    times = 2 if len(search.members) < _FEW_PEOPLE else 1
    for turn in range(_MOST_PASSES * times):
        press(search, effort, turn)
        if (cost := added(search.costed())) > most:
            effort *= 0.6
            continue
        best, spent, good = list(search.weeks), cost, good + 1
        if good == _GOOD_PASSES * times:
            break
        effort = min(
            effort * (2 if cost < 0.4 * most else 1.2 if cost < 0.7 * most else 1), _MOST_EFFORT
        )
    search.take(best)
    search.look()
    return spent


def press(search: WeekSearch, effort: float, turn: int, usual: bool = True) -> None:
    """One pass, in which fairness and a usual shift count for so much."""
    odd_day = _ODD_DAY * effort * search.prices.hour * usual
    search.prices = replace(search.prices, fairness=effort, odd_day=odd_day, turn=turn)
    search.sweep()
    deal_again(search)


def deal_again(search: WeekSearch) -> None:
    """Share out the weeks of those who could work each other's, so as to suit them best."""
    alike: dict[tuple[Offers, int], list[int]] = defaultdict(list)
    for index, member in enumerate(search.members):
        if not member.is_open and search.weeks[index]:
            alike[member.offers, search.objective.service.pool_of(member.name)].append(index)
    weeks = list(search.weeks)
    for places in alike.values():
        members = [search.members[index] for index in places]
        if len(places) > 1 and any(member.tastes for member in members):
            from scipy.optimize import (
                linear_sum_assignment,  # slow to load, and only wishes need it
            )

            own = [week for index in places if (week := search.weeks[index])]
            days, starts, minutes, owners = (
                np.array(
                    [
                        (w.day, w.start, w.shape.minutes, at)
                        for at, week in enumerate(own)
                        for w in week.work
                    ]
                )
                .reshape(-1, 4)
                .astype(np.int64)
                .T
            )
            costs = search.prices.change / search.prices.hour * 5 * (1 - np.eye(len(own)))
            for row, member in zip(costs, members, strict=True):
                if member.tastes:
                    charges = member.tastes.charges(
                        days, starts, starts + minutes, search.prices.fairness
                    )
                    row += np.bincount(owners, charges, len(own))
            for index, taken in zip(
                places, linear_sum_assignment(costs - 1e-9 * np.eye(len(own)))[1], strict=True
            ):
                weeks[index] = own[taken]
    search.take(weeks)
