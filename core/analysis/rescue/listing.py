"""Puts asks in the order to ring round, each with its cost and the chance after it."""

from dataclasses import replace

import numpy as np

from core.analysis.rescue.asks import Ask, Kind, as_agreed
from core.analysis.rescue.prices import Prices
from core.model.errors import Cancelled
from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.rostering.editing.edits import all_lines, with_shift

_MOST_CHANCES = 200  # worked out in full; in a longer list, those between follow their worth
_A_CALL_HOURS = 0.5  # of pay, so that asks that cost nothing rank by what they buy


def listed(plan: Plan, prices: Prices, asks: list[Ask], stop: StopCheck) -> list[Ask]:
    """`prices` has every ask made, and has again at the end. Savings go by the least lost."""
    for ask in asks:
        prices.make(ask.changes, -1)
    prices.reprice()
    worth = {ask: prices.worth(ask.changes) for ask in asks}

    def rank(ask: Ask) -> tuple[bool, float]:
        hours = abs(ask.minutes) / 60 * (1 + plan.rules.premiums.overtime_percent / 100)
        return ask.kind is Kind.TRAIN, -worth[ask] / (hours + _A_CALL_HOURS)

    asks = sorted(asks, key=rank)
    running = np.cumsum([min(abs(worth[ask]), 1) + 1e-12 for ask in asks])
    every, known = len(asks) // _MOST_CHANCES + 1, {0.0: prices.chance()}
    for at, ask in enumerate(asks):
        if stop():
            raise Cancelled
        prices.make(ask.changes)
        if (len(asks) - 1 - at) % every == 0:
            known[running[at]] = prices.chance()
    chances = np.interp(running, list(known), list(known.values()))
    pairs = zip(asks, _costs(plan, asks), chances.tolist(), strict=True)
    return [replace(ask, cost=cost, chance=chance) for ask, cost, chance in pairs]


def _costs(plan: Plan, asks: list[Ask]) -> list[float]:
    """Each on top of those before it, since overtime starts where a contract's hours end."""
    before, costs = all_lines(plan), []
    lines, wages = dict(before), dict[str, float]()
    for ask in asks:
        change = ask.changes[0]
        if ask.activity:
            costs.append(0.0)
            continue
        old = before[change.name]
        line = lines[change.name] = with_shift(lines[change.name], change.day, change.after)
        paid = plan.wages(as_agreed(plan, old, line))
        costs.append(paid - wages.get(change.name, plan.wages(old)))
        wages[change.name] = paid
    return costs
