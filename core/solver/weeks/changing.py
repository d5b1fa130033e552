"""Improves a roster within a limit on the person-days that differ from it."""

from dataclasses import replace

from core.solver.weeks.search import WeekSearch

_PRICE_FALL = 0.65
_LEAST_PRICE, _MENDING_PRICE = 0.05, 100  # of a change, in hours of pay


def change_little(search: WeekSearch, limit: int) -> None:
    """A change has a price, which falls until the limit is spent. So the best come first.

    Before that, weeks that break a rule are mended with the fewest changes that will do.
    """
    hour, search.most_changes = search.prices.hour, limit
    search.look(1)
    search.hold_floors()  # or the service floor alone could take every change
    search.prices = replace(search.prices, change=_MENDING_PRICE * hour)
    for index, member in enumerate(search.members):
        if not member.is_sound:
            search.mend(index)

    search.prices = replace(search.prices, change=_LEAST_PRICE * hour)
    gains = {index: search.gain(index) for index in range(len(search.members))}
    price = max(gains.values(), default=0)
    while search.changes < limit and price > _LEAST_PRICE * hour:
        price = max(_PRICE_FALL * price, _LEAST_PRICE * hour)
        search.prices = replace(search.prices, change=price)
        hopeful = [index for index, gain in gains.items() if gain > price / 2]
        search.sweep(sorted(hopeful, key=gains.__getitem__, reverse=True))
    # The changes that were made may now be made better, or be spent elsewhere.
    for _ in range(2):
        changed = [i for i, w in enumerate(search.members) if w.changes(search.weeks[i])]
        search.sweep(changed + [i for i in gains if i not in changed and search.changes < limit])
