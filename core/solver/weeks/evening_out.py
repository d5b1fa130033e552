"""Meets wishes and evens out the unpopular shifts, within what that may cost."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.solver.objective import Costed
from core.solver.weeks.crew import Offers
from core.solver.weeks.search import WeekSearch

_EFFORTS = (1, 0.3, 0.1)  # how much fairness counts, until it costs little enough
_PASSES = 3


def even_out(search: WeekSearch, added: Callable[[Costed], float], most: float) -> float:
    """Returns what it added, which is at most `most`. Like people trade weeks for nothing."""
    search.prices = replace(search.prices, fairness=1)
    deal_again(search)
    dealt = list(search.weeks)
    for fairness in _EFFORTS:
        search.prices = replace(search.prices, fairness=fairness)
        for _ in range(_PASSES):
            search.sweep()
            deal_again(search)
        if (cost := added(search.costed())) <= most:
            return cost
        search.take(dealt)
        search.look()
    return 0


def deal_again(search: WeekSearch) -> None:
    """Share out the weeks of those who could work each other's, so as to suit them best."""
    from scipy.optimize import linear_sum_assignment  # slow to load, and only wishes need it

    alike: dict[Offers, list[int]] = defaultdict(list)
    for index, member in enumerate(search.members):
        if not member.is_open and search.weeks[index]:
            alike[member.offers].append(index)
    weeks = list(search.weeks)
    for places in alike.values():
        members = [search.members[index] for index in places]
        if len(places) > 1 and any(member.tastes for member in members):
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
