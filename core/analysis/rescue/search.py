"""The rescue: take whatever buys the most margin for its cost, until the chance is back."""

from dataclasses import replace

import numpy as np

from core.analysis.rescue.asks import Ask, Kind, Rescue, begun, wanted_chance
from core.analysis.rescue.listing import listed
from core.analysis.rescue.pauses import meeting_moves, with_better_breaks, with_hours
from core.analysis.rescue.prices import Prices
from core.analysis.rescue.volunteers import (
    Volunteer,
    askable,
    can_change,
    first_free_minute,
    new_faults,
    volunteers,
)
from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.roster import Shift
from core.model.week import WEEK_MINUTES
from core.rostering.blocks import block_moves
from core.rostering.changes import Change
from core.rostering.checks import Rule
from core.rostering.editing.edits import all_lines, with_lines, with_shift

_ROUND = 0.88  # a round takes what is worth this share of the best, and then prices anew
_POOREST = 0.01  # of the first round's best: an hour that buys less is not worth asking for
_TELLING = 8  # minutes of overtime that moving a break or a meeting must be worth
_LEAST_CHANNEL_GAIN = 0.01  # of the margin that is missing
_MOST_TRIES = 4
_WORTH_HAVING = 0.01  # of chance, where that wanted is out of reach


def rescue(plan: Plan, stop: StopCheck = never) -> Rescue:
    """Where the chance wanted is out of reach, the list goes as far as still helps."""
    begun(plan)
    wanted = wanted_chance(plan)
    prices = Prices(plan, wanted)
    before = prices.chance()
    if before >= wanted:
        return Rescue((), before, wanted)
    search = _Search(plan, prices, stop)
    search.move_channels()
    search.move_pauses()
    search.add_hours()
    asks = listed(plan, prices, search.needed_asks(), stop)
    if not asks or asks[-1].chance < wanted:
        chances = [before, *(ask.chance for ask in asks)]
        asks = asks[: next(n for n, c in enumerate(chances) if c >= max(chances) - _WORTH_HAVING)]
    return Rescue(tuple(asks), before, wanted)


class _Search:
    def __init__(self, plan: Plan, prices: Prices, stop: StopCheck) -> None:
        self._plan, self._prices, self._stop = plan, prices, stop
        self._meetings: list[Ask] = []
        self._changes: dict[tuple[str, int], Change] = {}
        self._missing = prices.margin_missing()

    def move_channels(self) -> None:
        """It costs nothing, so it comes first."""
        plan, prices = self._plan, self._prices
        least = _LEAST_CHANNEL_GAIN * max(self._missing, 0)

        def taken(change: Change) -> bool:
            if is_taken := self._missing > 0 and (worth := prices.worth([change])) > least:
                self._make(change, worth)
                line = all_lines(self._plan)[change.name]
                self._plan = with_lines(self._plan, [with_shift(line, change.day, change.after)])
            return is_taken

        if plan.rules.queues:
            block_moves(
                plan, askable(plan), prices.service, prices.valued, first_free_minute(plan), taken
            )
            prices.reprice()
            self._missing = prices.margin_missing()

    def move_pauses(self) -> None:
        plan, prices, free_from = self._plan, self._prices, first_free_minute(self._plan)
        hours = np.arange(free_from, WEEK_MINUTES - 60)
        least = _TELLING / 60 * float(prices.gain(hours, hours + 60).max(initial=0))
        for ask, plan in meeting_moves(self._plan, prices, least):
            if self._missing <= 0:
                break
            self._plan = plan
            self._meetings.append(ask)
            prices.make(ask.changes)
            self._missing = prices.margin_missing()
        plan, changed = self._plan, []
        for line in askable(plan) if plan.rules.has_breaks else ():
            self._check_stop()
            for shift in (s for s in line.shifts if can_change(s, free_from) and self._missing > 0):
                moved = with_better_breaks(plan, line, shift, prices)
                change = Change(line.name, shift.day, shift, moved)
                if moved != shift and (worth := prices.worth([change])) > least:
                    self._make(change, worth)
                    changed.append(line := with_shift(line, shift.day, moved))
        self._plan = with_lines(plan, changed)

    def add_hours(self) -> None:
        prices = self._prices
        unmoved = {(change.name, change.day) for ask in self._meetings for change in ask.changes}
        people = volunteers(self._plan, unmoved)
        poorest = _POOREST * max((person.best(prices, np.inf)[0] for person in people), default=0)
        while people and (missing := prices.margin_missing()) > 0:
            self._missing = missing
            prices.reprice()
            ranked = [(person.best(prices, missing)[0], person) for person in people]
            ranked.sort(key=lambda pair: -pair[0])
            top = ranked[0][0]
            _, _, worth = ranked[0][1].best(prices, missing)
            if top <= 0 or (top <= poorest and worth < missing):
                break
            for ratio, person in ranked:
                self._check_stop()
                if ratio < _ROUND * top or self._missing <= 0:
                    break
                self._ask(person, _ROUND * top)

    def needed_asks(self) -> list[Ask]:
        """Without those that later changes have made needless."""
        asks = [Ask(_kind(c.before, c.after), (c,)) for c in self._changes.values()]
        asks = [ask for ask in asks if ask.changes[0].before != ask.changes[0].after]
        prices, spare = self._prices, -self._prices.margin_missing()
        for ask in sorted(asks, key=lambda ask: -ask.minutes) if spare > 0 else ():
            undone = [replace(c, before=c.after, after=c.before) for c in ask.changes]
            if prices.worth(undone) > -spare:
                prices.make(undone)
                if (missing := prices.margin_missing()) > 0:
                    prices.make(undone, -1)
                else:
                    spare = -missing
                    asks.remove(ask)
        return [*self._meetings, *asks]

    def _ask(self, person: Volunteer, least: float) -> None:
        """The arrays know nothing of breaks and of some rules, so the shift itself has the say."""
        for _ in range(_MOST_TRIES):
            ratio, option, hoped = person.best(self._prices, self._missing)
            if ratio < least:
                return
            day, line = int(person.day[option]), person.line
            first, end = int(person.first[option]), int(person.end[option])
            shift = with_hours(self._plan, line, first, end, self._prices)
            change = Change(line.name, day, line.on(day), shift)
            faults = new_faults(self._plan, person.original, with_shift(line, day, shift))
            if not faults and (worth := self._prices.worth([change])) > hoped / 2:
                person.take(day, shift)
                self._make(change, worth)
                return
            person.rule_out(person.day == day if Rule.DAYS_IN_ROW in faults else option)

    def _make(self, change: Change, worth: float) -> None:
        self._prices.make([change])
        self._missing -= worth
        earlier = self._changes.get((change.name, change.day), change)
        self._changes[change.name, change.day] = replace(change, before=earlier.before)

    def _check_stop(self) -> None:
        if self._stop():
            raise Cancelled


def _kind(before: Shift | None, after: Shift | None) -> Kind:
    if not (before and after):
        return Kind.CALL_IN
    if before.parts == after.parts:
        return Kind.BREAKS if before.blocks == after.blocks else Kind.CHANNEL
    return Kind.LONGER if after.minutes > before.minutes else Kind.MOVE
