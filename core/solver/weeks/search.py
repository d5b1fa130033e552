"""Takes each person off the roster in turn, and gives them their best week at the prices left."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from statistics import mode

import numpy as np

from core.model.jobs import StopCheck
from core.model.week import Floats
from core.solver.objective import Costed, Objective
from core.solver.problem import Staffing
from core.solver.service import Worth
from core.solver.week import PersonWeek, Work
from core.solver.weeks.aims import Aim
from core.solver.weeks.best_week import Values
from core.solver.weeks.caps import Caps
from core.solver.weeks.choices import WeekChoices
from core.solver.weeks.crew import Crew, Member, Prices
from core.solver.weeks.floors import FloorPrices

_HEAD_HOURS = 2  # of pay, that an open line must save to be worth having
_LOOKS_A_PASS, _LEAST_BETWEEN_LOOKS, _WEIGHT_STEP = 6, 20, 0.3
_NO_GAIN = 1e-3
_ONE_MORE = np.array([[0.0], [1.0]])


class WeekSearch:
    """`weeks` has one for each of `workers`, or None for an open line that is not wanted."""

    def __init__(
        self, objective: Objective, crew: Crew, aim: Aim, seed: int, stop: StopCheck
    ) -> None:
        self.objective, self.crew, self.aim, self._stop = objective, crew, aim, stop
        problem = self._problem = objective.problem
        self.rng, self._size = np.random.default_rng(seed), problem.plan.grid.size
        self.prices = Prices(problem.interval_wage * 60 / problem.plan.grid.interval_minutes)
        self.most_changes = np.inf
        self.floors, self._service = FloorPrices(problem), objective.service
        self._by_skill = FloorPrices(problem, self._service.least + np.zeros(self._size))
        self.made: list[
            tuple[Member, PersonWeek]
        ] = []  # every week tried, for whoever bounds the cost
        self.tries = 0
        self.half_steps = 0  # how often to try between someone's week and one that overshoots
        self._fixed_price: float | None = None
        self.members = list(crew.members)
        self.take([member.start for member in self.members])
        self._worth: Worth = self._service.worth(aim.weights)
        self._anchor = self._worth.total(self.cover)

    def take(self, weeks: Sequence[PersonWeek | None]) -> None:
        """Go on from these weeks. Any beyond the workers are for new open lines."""
        self.members += [self.crew.vacancy] * (len(weeks) - len(self.members))
        self.weeks: list[PersonWeek | None] = [None] * len(self.members)
        self.levels, self._caps = self._problem.kept.copy(), Caps(self._problem.plan)
        self.cover, on_shift = self.objective.given.copy()
        self._skilled = self._service.skilled @ on_shift  # by (skill, interval)
        self.changes = sum(member.changes(None) for member in self.members)
        self._open_lines = 0
        for index, week in enumerate(weeks):
            self.give(index, week)

    def give(self, index: int, week: PersonWeek | None) -> None:
        member, old = self.members[index], self.weeks[index]
        for each, sign in ((old, -1), (week, 1)):
            if each:
                self.levels = self.levels + sign * each.cover
                self.cover[pool := self._pool(index)] += sign * each.cover[: self._size]
                if len(self._skilled):
                    self._skilled[self._service.skilled[:, pool]] += (
                        sign * each.cover[-self._size :]
                    )
                self._caps.count(each, sign)
                self._open_lines += sign * member.is_open
        self.changes += member.changes(week) - member.changes(old)
        self.weeks[index] = week

    def costed(self) -> Costed:
        """Its total has the charges that steer the search, so that both rank rosters alike."""
        named = [(w.name, week) for w, week in zip(self.members, self.weeks, strict=True)]
        costed = self.objective.cost(replace(Staffing.of({}), weeks=tuple(named)))
        spare = self.aim.spare * float(
            np.sort(costed.margins)[: len(costed.margins) // 10 + 1].mean()
        )
        return replace(costed, total=costed.total + self._charges(range(len(named))) - spare)

    def look(self, step: float = _WEIGHT_STEP) -> None:
        """At the possible weeks themselves."""
        self.aim.look(self._service.margins(self.cover), step)
        self._worth = self._service.worth(self.aim.weights, self.cover)
        self._anchor = self._worth.total(self.cover)

    def press_floors(self) -> None:
        """Raise the price of each interval that is still below a minimum."""
        self.floors.rise(self.levels)
        self._by_skill.rise(self._skilled)

    def hold_floors(self) -> None:
        self.floors.hold(self.levels)
        self._by_skill.hold(self._skilled)

    @contextmanager
    def filling(self, margin_price: float) -> Iterator[None]:
        """While the roster is first filled, service has this price however low it still is."""
        worth, self._worth, self._fixed_price = self._worth, self._worth.concave(), margin_price
        yield
        self._worth, self._fixed_price = worth, None

    def fill(self, margin_price: float) -> None:
        """Give a week to all who have none."""
        empty = [i for i, week in enumerate(self.weeks) if not (week or self.members[i].is_open)]
        with self.filling(margin_price):
            for index in sorted(self.rng.permutation(empty).tolist(), key=self.freedom):
                if not self._stop():
                    self.give(index, self.best_week(index, self.take_off(index)))
            while (index := self._vacant()) is not None and not self._stop():
                if not (week := self.best_week(index, self.take_off(index), 0)):
                    break
                self.give(index, week)

    def take_off(self, index: int) -> Floats:
        """Take someone off the roster. Returns the prices that they would then be worth, by row."""
        margin_price = self._margin_price()
        self.give(index, None)
        return self._prices_for(index, margin_price)

    def rest_on(self, objective: Objective) -> None:
        """Go on under another objective for the same people."""
        self.objective, self._problem, self._service = (
            objective,
            objective.problem,
            objective.service,
        )
        self.floors.least = objective.problem.floors
        self.take(self.weeks)

    def sweep(self, places: Iterable[int] | None = None) -> int:
        """One pass over everyone, or over these. Returns how many got another week."""
        order = self.rng.permutation(len(self.members)).tolist() if places is None else [*places]
        between, moved = max(len(order) // _LOOKS_A_PASS, _LEAST_BETWEEN_LOOKS), 0
        for turn, index in enumerate(order, 1):
            if self._stop():
                return moved
            may_return = self.members[index].name and self._open_lines < self.crew.hires
            if self.weeks[index] or not self.members[index].is_open or may_return:
                moved += self.improve(index)
            if turn % between == 0 and turn + between / 2 < len(order):
                self.look()
                self.press_floors()
        while (vacant := self._vacant()) is not None and not self._stop() and self.improve(vacant):
            moved += 1
        self.look()
        self.press_floors()
        return moved

    def improve(self, index: int) -> bool:
        """Says whether the person got another week."""
        member, old, before = self.members[index], self.weeks[index], self.value([index])
        prices = self.take_off(index)
        beat = self.net(index, old, prices)
        beat = beat + _NO_GAIN if old or member.is_open else -np.inf
        new = self.best_week(index, prices, beat, old)
        options: list[PersonWeek | None] = [new] if new else []
        options += [None] if old and member.is_open and self._has_room(index, None) else []
        best, least = old, before - _NO_GAIN if old or member.is_open else np.inf
        for week in options:
            self.give(index, week)
            if (cost := self.value([index])) < least:
                best, least = week, cost
        for _ in range(self.half_steps if best is old else 0):
            if not (new := self._between(index, prices, old, new)):
                break
            self.give(index, new)
            if self.value([index]) < least:
                best = new
                break
        if best is not self.weeks[index]:
            self.give(index, best)
        return best is not old

    def _between(
        self, index: int, prices: Floats, old: PersonWeek | None, new: PersonWeek | None
    ) -> PersonWeek | None:
        """A small queue's price moves with one person's hours, so their best week can overshoot.

        At the price that makes the two weeks equal, the best one has hours between theirs.
        """
        if not (old and new):
            return None
        wages, worth = old.wages - new.wages, float(prices @ (old.cover - new.cover))
        if wages * worth <= 0 or abs(wages) < 2 * self.prices.hour:
            return None
        self.give(index, None)
        return self.best_week(index, prices * wages / worth, old=old)

    def mend(self, index: int) -> None:
        """Give the person their best week, however well the one that they have would serve."""
        old = self.weeks[index]
        self.give(index, self.best_week(index, self.take_off(index)) or old)

    def gain(self, index: int) -> float:
        """About what their best week would save on the one that they have."""
        old, prices, limit = self.weeks[index], self.take_off(index), self.most_changes
        self.most_changes = np.inf
        new = self.best_week(index, prices) or old
        self.most_changes = limit
        self.give(index, old)
        return self.net(index, new, prices) - self.net(index, old, prices)

    def shake(self, places: Sequence[int], noise: float) -> bool:
        """Take several off at once and put them back. New weeks are kept if they are a gain."""
        old, before = [self.weeks[index] for index in places], self.value(places)
        margin_price = self._margin_price()
        for index in places:
            self.give(index, None)
        for turn, (index, week) in enumerate(zip(places, old, strict=True)):
            prices = self._prices_for(index, margin_price)
            if not turn:
                prices *= self.rng.lognormal(0, noise, len(prices) // 4).repeat(4)
            self.give(index, self.best_week(index, prices) or week)
        if len(places) > 1:
            self.improve(places[0])
        if self.value(places) < before - _NO_GAIN and self.changes <= self.most_changes:
            return True
        for index, week in zip(places, old, strict=True):
            self.give(index, week)
        return False

    def do_without(self, count: int) -> bool:
        """Drop the open lines that earn least, and let the rest close up, if they could."""
        lines = [i for i, week in enumerate(self.weeks) if week and self.members[i].is_open]
        if len(lines) <= count or not self.crew.has_flexible_hours:
            return False
        prices = self.interval_prices(self.levels - 0.5, self._margin_price())
        for index in sorted(lines, key=lambda i: self.net(i, self.weeks[i], prices))[:count]:
            self.give(index, None)
        crew, self.crew = self.crew, replace(self.crew, hires=self._open_lines)
        for _ in range(2):
            self.look()
            self.sweep()
        self.crew = crew
        return True

    def value(self, places: Iterable[int]) -> float:
        """The search's own cost, but for the wages and charges of everyone else."""
        own = sum(self._own_cost(index, self.weeks[index]) for index in places)
        own += float(self._by_skill.charges(self._skilled).sum()) if len(self._skilled) else 0
        return self.aim.cost(self._shift) + float(self.floors.charges(self.levels).sum()) + own

    def interval_prices(self, levels: Floats, margin_price: float, pool: int = 0) -> Floats:
        """By row, what one more person in the pool is worth."""
        now, more = self.floors.charges(levels + _ONE_MORE)
        prices, cover = now - more, self.cover
        if levels is not self.levels:
            cover = cover + (levels - self.levels)[: self._size] / len(cover)
        prices[: self._size] += margin_price * self._worth.gain(cover, pool)
        if len(self._skilled):
            now, more = self._by_skill.charges(self._skilled + _ONE_MORE[..., None])
            prices[-self._size :] += self._service.skilled[:, pool] @ (now - more)
        return prices

    def best_week(
        self, index: int, prices: Floats, beat: float = -np.inf, old: PersonWeek | None = None
    ) -> PersonWeek | None:
        """For someone who is off the roster, if any is worth `beat` more than it costs."""
        member, own, best = self.members[index], self.prices, None
        beat += _HEAD_HOURS * own.hour * member.is_open
        for choices, wage in member.offers:
            barred: list[PersonWeek] = []
            for _ in range(self._caps.tries if self._caps.has_room_on(choices.shift_type) else 0):
                charges, of_none = member.charges(choices, own)
                if own.odd_day and choices.allowed.any():
                    charges = _towards_usual(choices, prices, wage, charges, own, old)
                charges = self._caps.barring(barred, choices, charges)
                self.tries += 1
                if not (week := choices.best(prices, wage, charges, beat + of_none)):
                    break
                self.made.append((member, week))
                if not self._has_room(index, week):
                    worth = (
                        abs(float(prices @ week.cover) - week.wages - beat) if beat > -np.inf else 0
                    )
                    own = replace(
                        own,
                        change=max(3 * own.change + own.hour, worth / max(member.changes(week), 1)),
                    )
                elif not self._caps.allows(week):
                    barred.append(week)
                else:
                    if (
                        gain := float(prices @ week.cover) - week.wages - member.charge(week, own)
                    ) > beat:
                        best, beat = week, gain
                    break
        return best

    def _margin_price(self) -> float:
        return self._fixed_price or self.aim.slope(self._shift)

    @property
    def _shift(self) -> float:
        """How far the margins have moved since the last look."""
        return self._worth.total(self.cover) - self._anchor

    def _pool(self, index: int) -> int:
        return self._service.pool_of(self.members[index].name)

    def _prices_for(self, index: int, margin_price: float) -> Floats:
        return self.interval_prices(self.levels, margin_price, self._pool(index))

    def net(self, index: int, week: PersonWeek | None, prices: Floats) -> float:
        return (float(prices @ week.cover) if week else 0) - self._own_cost(index, week)

    def _has_room(self, index: int, week: PersonWeek | None) -> bool:
        """Within the limit on changes. The person is off the roster as this is asked."""
        member = self.members[index]
        return self.changes + member.changes(week) - member.changes(None) <= self.most_changes

    @property
    def may_hire(self) -> bool:
        is_allowed = self._open_lines < self.crew.hires and self.changes < self.most_changes
        return is_allowed and bool(self.crew.vacancy.offers)

    def _vacant(self) -> int | None:
        """A place for one more open line, if one more is allowed."""
        if not self.may_hire:
            return None
        for index in reversed(range(len(self.crew.members), len(self.members))):
            if not self.weeks[index]:
                return index
        self.members.append(self.crew.vacancy)
        self.weeks.append(None)
        return len(self.members) - 1

    def freedom(self, index: int) -> int:
        return sum(int(choices.allowed.sum()) for choices, _ in self.members[index].offers) // 200

    def _own_cost(self, index: int, week: PersonWeek | None) -> float:
        member = self.members[index]
        head = _HEAD_HOURS * self.prices.hour * member.is_open
        return member.charge(week, self.prices) + (week.wages + head if week else 0)

    def _charges(self, places: Iterable[int]) -> float:
        weeks = self.weeks
        return sum(
            self._own_cost(i, weeks[i]) - (w.wages if (w := weeks[i]) else 0) for i in places
        )


def _towards_usual(
    choices: WeekChoices,
    prices: Floats,
    wage: float,
    charges: Values | None,
    own: Prices,
    old: PersonWeek | None,
) -> Values:
    """The charges, with one for every shift but the usual: in turn a likely one, and their own."""
    charges = np.zeros(choices.allowed.shape, np.float32) if charges is None else charges
    place = None
    if own.turn % 2 and old and old.work:
        place = choices.menu.place_of(Work(0, *mode(each[1:] for each in old.work)))
    shape, start = place or choices.likely_usual(prices, wage, charges, own.turn // 2)
    charges[:, shape, start] -= own.odd_day
    return charges + np.float32(own.odd_day)
