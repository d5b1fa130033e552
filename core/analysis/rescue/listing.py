"""Puts asks in the order to ring round, each with its cost and the chance after it."""

from dataclasses import replace

import numpy as np

from core.analysis.now import today_of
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
    worth, today = {ask: prices.worth(ask.changes) for ask in asks}, today_of(plan)
    is_easing = any(ask.kind in (Kind.HOME, Kind.TRAIN) for ask in asks)

    def rank(ask: Ask) -> tuple[bool, bool, float]:
        hours = abs(ask.minutes) / 60 * (1 + plan.rules.premiums.overtime_percent / 100)
        return ask.kind is Kind.TRAIN, ask.day > today, -worth[ask] / (hours + _A_CALL_HOURS)

    waiting, order = sorted(asks, key=rank), list[Ask]()
    every, chance, running = len(asks) // _MOST_CHANCES + 1, prices.chance(), [0.0]
    known = {0.0: chance}
    while waiting:
        is_due = (len(waiting) - 1) % every == 0
        # One that would lower the chance by itself waits for those that make up for it.
        for sound in (*(() if is_easing else waiting), None):
            if stop():
                raise Cancelled
            if sound and prices.worth(sound.changes) < 0:
                continue
            prices.make((taken := sound or waiting[0]).changes)
            after = prices.chance() if is_due else chance
            if not sound or after >= chance:
                break
            prices.make(taken.changes, -1)
        waiting.remove(taken)
        order.append(taken)
        running.append(running[-1] + min(abs(worth[taken]), 1) + 1e-12)
        if is_due:
            known[running[-1]] = chance = after
    chances = np.interp(running[1:], list(known), list(known.values()))
    pairs = zip(order, _costs(plan, order), chances.tolist(), strict=True)
    return [replace(ask, cost=cost, chance=chance) for ask, cost, chance in pairs]


def _costs(plan: Plan, asks: list[Ask]) -> list[float]:
    """Each on top of those before it, since overtime starts where a contract's hours end."""
    before, costs = all_lines(plan), []
    lines, wages = dict(before), dict[str, float]()
    for ask in asks:
        name = ask.changes[0].name
        if ask.activity:
            costs.append(0.0)
            continue
        for change in ask.changes:
            lines[name] = with_shift(lines[name], change.day, change.after)
        paid = plan.wages(as_agreed(plan, before[name], lines[name]))
        costs.append(paid - wages.get(name, plan.wages(before[name])))
        wages[name] = paid
    return costs
