"""The rescue: take whatever buys the most margin for its cost, until the chance is back."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import ceil

import numpy as np

from core.analysis.rescue.asks import Ask, Kind, Rescue, begun, kind_of, wanted_chance
from core.analysis.rescue.listing import listed
from core.analysis.rescue.pauses import meeting_moves, with_better_breaks, with_hours
from core.analysis.rescue.prices import MENDING, Aim, Prices
from core.analysis.rescue.volunteers import (
    ASKING,
    STEP,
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
_ASKING_FOR_A_GAP = 120, 90  # as ASKING
_ROUNDS_OF_IMPROVING, _SHARE_TAKEN_BACK = 4, 0.3
_WORTH_HAVING = 0.01  # of chance, where that wanted is out of reach

_Slot = tuple[str, int]


def rescue(plan: Plan, stop: StopCheck = never, keep: Sequence[Ask] = ()) -> Rescue:
    """Where the chance wanted is out of reach, the list goes as far as still helps.

    `keep` is what is left of an earlier list. As little of it changes as can be.
    """
    begun(plan)
    return changes_for(plan, Aim(), stop, keep)


def changes_for(plan: Plan, aim: Aim, stop: StopCheck = never, keep: Sequence[Ask] = ()) -> Rescue:
    """As `rescue`, in any week. To mend a gap, it asks fewer people and leaves breaks alone."""
    wanted, is_rescue = wanted_chance(plan), aim.mended is None
    prices = Prices(plan, wanted, aim)
    before = prices.chance()
    prices.start_mending(plan, aim)
    if not prices.to_mend() and (before >= wanted or prices.margin_missing() <= 0):
        return Rescue((), before, wanted)
    search = _Search(plan, prices, stop, aim)
    if not keep:
        search.move_channels()
    if is_rescue and (not keep or any(ask.kind is Kind.MEETING for ask in keep)):
        search.move_pauses(breaks_too=not keep)
    search.start_asking(keep, ASKING if is_rescue else _ASKING_FOR_A_GAP)
    has_mended = search.mend()
    search.add_hours()
    search.improve()
    asks = listed(plan, prices, search.needed_asks(), stop)
    if not has_mended and prices.margin_missing() > 0:
        chances = [before, *(ask.chance for ask in asks)]
        asks = asks[: next(n for n, c in enumerate(chances) if c >= max(chances) - _WORTH_HAVING)]
    return Rescue(tuple(asks), before, wanted)


class _Search:
    def __init__(self, plan: Plan, prices: Prices, stop: StopCheck, aim: Aim) -> None:
        self._plan, self._prices, self._stop, self._day = plan, prices, stop, aim.day
        self._meetings: list[Ask] = []
        self._changes: dict[_Slot, Change] = {}
        self._people: dict[str, Volunteer] = {}
        self._kept: dict[_Slot, Change] = {}
        self._thin = prices.to_mend()
        self._asking, self._missing = ASKING, prices.margin_missing()

    def move_channels(self) -> None:
        """It costs nothing, so it comes first."""
        plan, prices = self._plan, self._prices
        least = _LEAST_CHANNEL_GAIN * max(self._missing, 0)

        def taken(change: Change) -> bool:
            is_open = self._missing > 0 and self._day in (None, change.day)
            if is_taken := is_open and (worth := prices.worth([change])) > least:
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

    def move_pauses(self, breaks_too: bool) -> None:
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
        for line in askable(plan) if breaks_too and plan.rules.has_breaks else ():
            self._check_stop()
            for shift in (s for s in line.shifts if can_change(s, free_from) and self._missing > 0):
                moved = with_better_breaks(plan, line, shift, prices)
                change = Change(line.name, shift.day, shift, moved)
                if moved != shift and (worth := prices.worth([change])) > least:
                    self._make(change, worth)
                    changed.append(line := with_shift(line, shift.day, moved))
        self._plan = with_lines(plan, changed)

    def start_asking(self, keep: Sequence[Ask], asking: tuple[int, int]) -> None:
        """From those changes of `keep` that can still be made."""
        plan, self._asking = self._plan, asking
        unmoved = {(change.name, change.day) for ask in self._meetings for change in ask.changes}
        self._people = {p.line.name: p for p in volunteers(plan, unmoved, self._day, asking)}
        lines, free_from = {line.name: line for line in askable(plan)}, first_free_minute(plan)
        for change in (change for ask in keep if not ask.activity for change in ask.changes):
            line, day = lines.get(change.name), change.day
            if (
                line
                and line.on(day) == change.before
                and _first_minute(change) >= free_from
                and not new_faults(plan, line, after := with_shift(line, day, change.after))
                and self._prices.is_allowed([change])
            ):
                lines[change.name] = after
                self._set(change)
        self._kept = dict(self._changes) if keep else {}

    def mend(self) -> bool:
        """The hours that have too few people come first. Says whether it has helped any."""
        prices = self._prices
        while self._people and (most := prices.to_mend()) > 0:
            self._check_stop()
            self._missing = most
            person = max(self._people.values(), key=lambda each: each.best(prices, most)[0])
            ratio, option, worth = person.best(prices, most)
            if worth < min(most, MENDING / 4) or ratio <= 0:
                break
            self._ask(person, ratio / 2)
            if prices.to_mend() == most:
                person.rule_out(option)
        prices.end_mending()
        return prices.to_mend() < self._thin

    def add_hours(self) -> None:
        """Those who are on an earlier list are asked for more only if the others cannot do it."""
        kept = {name for name, _ in self._kept}
        self._add_hours([person for name, person in self._people.items() if name not in kept])
        if kept:
            self._add_hours([*self._people.values()])

    def improve(self) -> None:
        """Takes back what now buys least and fills up again, for as long as that is cheaper."""
        prices = self._prices
        if prices.margin_missing() > 0:
            return
        self._trim()
        for _ in range(_ROUNDS_OF_IMPROVING):
            had, cost = dict(self._changes), self._cost()
            prices.reprice()
            paid = [c for slot, c in had.items() if _added(c) > 0 and slot not in self._kept]
            paid.sort(key=lambda c: -prices.worth([_undone(c)]) / _added(c))
            for change in paid[: ceil(_SHARE_TAKEN_BACK * len(paid))]:
                if prices.is_allowed([_undone(change)]):
                    self._set(_undone(change))
            self.add_hours()
            self._trim()
            if prices.margin_missing() > 0 or self._cost() >= cost:
                for slot in {**self._changes, **had}:
                    was, now = had.get(slot), self._changes.get(slot)
                    if now and was != now:
                        self._set(_undone(now))
                    if was and was != now:
                        self._set(was)
                return

    def needed_asks(self) -> list[Ask]:
        """One for each person."""
        days = defaultdict(list)
        for (name, _), change in sorted(self._changes.items()):
            days[name].append(change)
        asks = (Ask(kind_of(max(own, key=_added)), tuple(own)) for own in days.values())
        return [*self._meetings, *asks]

    def _add_hours(self, people: list[Volunteer]) -> None:
        prices = self._prices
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

    def _trim(self) -> None:
        """Spends any margin to spare, on whole changes and then on half hours at their ends."""
        prices = self._prices
        if (spare := -prices.margin_missing()) <= 0:
            return
        prices.reprice()
        is_untouched = self._changes == self._kept
        slots = [slot for slot in self._changes if is_untouched or slot not in self._kept]
        slots.sort(key=lambda slot: -_added(self._changes[slot]))
        for is_whole, slot in product((True, False), slots):
            self._check_stop()
            while (change := self._changes.get(slot)) and (is_whole or slot not in self._kept):
                ways = [_undone(change)] if is_whole else self._shorter(change, spare)
                if not (less := next((w for w in ways if prices.worth([w]) > -spare), None)):
                    break
                self._set(less)
                if (missing := prices.margin_missing()) > 0:
                    self._set(replace(change, before=less.after))
                    break
                spare = -missing

    def _shorter(self, change: Change, spare: float) -> Iterator[Change]:
        """By a step at either end, where the person could have been asked that at first."""
        person, shift = self._people.get(change.name), change.after
        if not (person and shift) or _added(change) <= 0:
            return
        first, end = shift.first_minute, shift.first_minute + shift.minutes
        for hours, cut in (((first + STEP, end), first), ((first, end - STEP), end - STEP)):
            loss = self._prices.loss(cut, cut + STEP, name=change.name)
            if loss < spare and ((person.first == hours[0]) & (person.end == hours[1])).any():
                line = with_shift(person.line, change.day, change.before)
                less = with_hours(self._plan, line, *hours, self._prices)
                if not new_faults(self._plan, person.original, with_shift(line, change.day, less)):
                    yield Change(change.name, change.day, shift, less)

    def _cost(self) -> float:
        """In minutes' pay."""
        people, (first, further) = len({name for name, _ in self._changes}), self._asking
        paid = sum(map(_added, self._changes.values()))
        paid_as = paid * (1 + self._plan.rules.premiums.overtime_percent / 100)
        return paid_as + first * people + further * (len(self._changes) - people)

    def _set(self, change: Change) -> None:
        if person := self._people.get(change.name):
            person.take(change.day, change.after)
        self._make(change, 0)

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
        earlier = self._changes.pop((change.name, change.day), change)
        if earlier.before != change.after:
            self._changes[change.name, change.day] = replace(change, before=earlier.before)

    def _check_stop(self) -> None:
        if self._stop():
            raise Cancelled


def _undone(change: Change) -> Change:
    return replace(change, before=change.after, after=change.before)


def _added(change: Change) -> int:
    before, after = (shift.paid_minutes if shift else 0 for shift in (change.before, change.after))
    return after - before


def _first_minute(change: Change) -> int:
    """Of the week, at which the person would do anything differently."""

    def marks(shift: Shift | None) -> set[tuple[int, object]]:
        if not shift:
            return set()
        inner = (
            *((b.offset, b.name) for b in shift.pauses),
            *((b.offset, b.channel) for b in shift.blocks),
        )
        return {
            (shift.first_minute + at, what) for at, what in ((0, ""), (shift.minutes, ""), *inner)
        }

    return min((at for at, _ in marks(change.before) ^ marks(change.after)), default=WEEK_MINUTES)
