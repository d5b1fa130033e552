"""One person through the weeks being built: what links them, and their best run at the prices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from core.model.contracts import Range, Weekends
from core.model.edges import Edges, Worked
from core.model.roster import Line
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Bools, Floats
from core.solver.brief import rested_from
from core.solver.together.best_run import Outline, Runs
from core.solver.week import PersonWeek
from core.solver.weeks.choices import WeekChoices
from core.solver.weeks.crew import Member, Offers
from core.solver.weeks.search import WeekSearch

_DAYS = [frozenset(day for day in range(7) if bits >> day & 1) for bits in range(128)]
_ANY_TIME = Range(0, WEEK_MINUTES + DAY_MINUTES)
_NO_GAIN = 1e-2


@dataclass(frozen=True)
class Averaging:
    """Over these of the weeks being built, their minutes add up to the contract's and `due`."""

    weeks: range
    due: Range


@dataclass(frozen=True)
class Link:
    """What binds one person's weeks. `edges` lie before the first, and after the last."""

    name: str
    edges: Edges
    weekends: Weekends | None
    averagings: tuple[Averaging, ...] = ()


@dataclass(frozen=True, eq=False)
class _Place:
    """The person in one week. `index` is None where that week is not to be chosen."""

    search: WeekSearch
    index: int | None
    free: Member | None  # with all that they could work, were the week alone
    given: Worked
    contract: Range

    @cached_property
    def offers(self) -> Offers:
        return self.free.offers if self.free else ()

    @cached_property
    def together(self) -> bool:
        return any(choices.together for choices, _ in self.offers)

    @property
    def week(self) -> PersonWeek | None:
        return None if self.index is None else self.search.weeks[self.index]

    @property
    def worked(self) -> Worked:
        return _with_work(self.given, self.week)

    @cached_property
    def kinds(self) -> tuple[tuple[Outline, ...], np.ndarray, np.ndarray]:
        """Their outlines, and for each kind of week in turn its outline's place and its minutes."""
        return _kinds(tuple(choices for choices, _ in self.offers), self.given.days, self.together)


class Track:
    def __init__(
        self, link: Link, searches: Sequence[WeekSearch], indexes: Sequence[int | None]
    ) -> None:
        self.link, self._rules = link, searches[0].objective.problem.plan.rules
        self.places = [_place(link.name, *each) for each in zip(searches, indexes, strict=True)]
        outlines = [place.kinds[0] for place in self.places]
        self._runs = Runs(outlines, link.edges, self._rules.max_days_in_row, link.weekends)
        self._averaged = {week: each for each in link.averagings for week in each.weeks}
        # By week, the least minutes, which steps of `_unit` are counted from.
        self._least = [int(place.kinds[2].min(initial=WEEK_MINUTES)) for place in self.places]
        spare = (self.places[week].kinds[2] - self._least[week] for week in self._averaged)
        self._unit = int(np.gcd.reduce(np.concatenate([[0], *spare]))) or 30
        self._totals: list[range | None] = [
            None if w in self._averaged else range(1) for w in range(len(searches))
        ]
        for each in link.averagings:
            low, high = (
                end - sum(self._least[w] for w in each.weeks) for end in self._owed(each, ())
            )
            first = -(-low // self._unit)
            self._totals[each.weeks[-1]] = range(first, max(high // self._unit, first) + 1)

    @property
    def is_bound(self) -> bool:
        """Whether some gains need a change in two of their weeks at once."""
        return bool(self._averaged or self.link.weekends)

    @property
    def is_lawful(self) -> bool:
        """Whether they have a week in each, and each fits between the others."""
        for week, place in enumerate(self.places):
            if place.offers and not place.week:
                return False
            days, minutes, clear = self._limits(week)
            own = _with_work(Worked(frozenset(), None, None, 0), place.week)
            fits = days[sum(1 << day for day in own.days)] and (
                not minutes or minutes.holds(own.minutes)
            )
            if place.offers and not (
                fits and clear.holds(own.first or clear.low) and clear.holds(own.end or clear.low)
            ):
                return False
        return True

    def narrow(self, week: int) -> None:
        """Leave that week's search only what fits between their other weeks as they are."""
        self._offer(self.places[week], *self._limits(week))

    def most_gain(self, prices: Sequence[Floats]) -> float:
        """What any lawful run of weeks is worth beyond its wages, at the most."""
        tables = [self._table(week, own, steady=False) for week, own in enumerate(prices)]
        gain = self._runs.best(tables, self._totals)[0]
        is_exact = gain > -np.inf and not any(
            c.overtime for w in self._averaged for c, _ in self.places[w].offers
        )
        return (
            gain
            if is_exact
            else sum(float(table.max(initial=0 if not table.size else -np.inf)) for table in tables)
        )

    def improve(self) -> bool:
        """Take them off every week, and give them the best run. Says whether it is another."""
        own = [(place.search, place.index) for place in self.places if place.index is not None]
        old = [search.weeks[index] for search, index in own]
        is_new = not any(old)
        before = np.inf if is_new else sum(search.value([index]) for search, index in own)
        prices = [
            np.zeros(0) if p.index is None else p.search.take_off(p.index) for p in self.places
        ]
        worth, chosen = self._runs.best(
            [self._table(*each) for each in enumerate(prices)], self._totals
        )
        left = (each for each in prices if len(each))
        beat = sum(
            search.net(index, week, at)
            for (search, index), week, at in zip(own, old, left, strict=True)
        )
        worth -= sum(search.members[index].charge(None, search.prices) for search, index in own)
        hopeful = bool(chosen) and (is_new or worth > beat + _NO_GAIN)
        if (
            hopeful
            and self._take(chosen, prices)
            and sum(s.value([i]) for s, i in own) < before - _NO_GAIN
        ):
            return True
        for (search, index), week in zip(own, old, strict=True):
            search.give(index, week)
        return False

    def fill_in_turn(self) -> None:
        """Where no run keeps every term: each week as well as the earlier ones allow, or none."""
        for week, place in enumerate(self.places):
            if place.index is not None:
                days, minutes, clear = self._limits(week)
                self._offer(place, days, minutes and self._plain(place), clear)
                place.search.mend(place.index)

    def _take(self, chosen: list[tuple[int, int]], prices: list[Floats]) -> bool:
        minutes = [
            least + steps * self._unit
            for least, (_, steps) in zip(self._least, chosen, strict=True)
        ]
        for each in self.link.averagings:  # a total between two steps was rounded up
            odd = max(sum(minutes[week] for week in each.weeks) - self._owed(each, ()).high, 0)
            minutes[max(each.weeks, key=lambda w: minutes[w] - self._least[w])] -= odd
        for week, (place, (outline, _)) in enumerate(zip(self.places, chosen, strict=True)):
            if place.index is not None and place.offers:
                days = _with_outline(place.kinds[0][outline], place.given.days, place.together)
                exact = Range(minutes[week], minutes[week]) if week in self._averaged else None
                self._offer(place, days, exact, self._clear(self._edges(week)))
                if not (found := place.search.best_week(place.index, prices[week])):
                    return False
                place.search.give(place.index, found)
        return True

    def _table(self, week: int, prices: Floats, steady: bool = True) -> Floats:
        """By (outline, steps of hours)."""
        place = self.places[week]
        outlines, rows, minutes = place.kinds
        steps = (minutes - self._least[week]) // self._unit * (week in self._averaged)
        table, worths = np.full((len(outlines), steps.max(initial=0) + 1), -np.inf), []
        for choices, wage in place.offers:
            assert place.index is not None
            member = place.search.members[place.index]
            charges = member.charges(choices, place.search.prices)[0] if steady else None
            worths.append(choices.table(prices, wage, charges, steady))
        np.maximum.at(table, (rows, steps), np.concatenate(worths) if worths else 0)
        return table

    def _offer(self, place: _Place, days: Bools, minutes: Range | None, clear: Range) -> None:
        if place.index is not None:
            offers = tuple(
                (_narrowed(c, days.tobytes(), minutes or c.minutes, clear), wage)
                for c, wage in place.offers
            )
            place.search.members[place.index] = replace(
                place.search.members[place.index], offers=offers
            )

    def _limits(self, week: int) -> tuple[Bools, Range | None, Range]:
        """The sets of days, the minutes and the times of the week that the others leave to it."""
        place, edges, minutes = self.places[week], self._edges(week), None
        if (each := self._averaged.get(week)) and place.offers:
            low, high = self._owed(each, [w for w in each.weeks if w != week])
            widest = place.offers[0][0].minutes
            minutes = Range(*(min(max(end, widest.low), widest.high) for end in (low, high)))
        barred = edges.keep_off.union(() if edges.may_work_weekend(self.link.weekends) else (5, 6))
        sides = Edges(
            False, days_before=edges.days_before, days_after=edges.days_after, keep_off=barred
        )
        days = _lawful_days(sides, place.given.days, self._rules.max_days_in_row, place.together)
        return days, minutes, self._clear(edges)

    def _edges(self, week: int) -> Edges:
        worked = [p.worked if p.week or not p.offers else None for p in self.places]
        outer = self.link.edges
        if week:
            outer = replace(
                outer,
                last_end=None,
                days_before=outer.days_before if worked[week - 1] else None,
                keep_off=outer.keep_off - {0},
            )
        if week < len(worked) - 1:
            outer = replace(
                outer,
                next_start=None,
                days_after=outer.days_after if worked[week + 1] else None,
                keep_off=outer.keep_off - {6},
            )
        return outer.between(
            worked[:week][::-1], worked[week + 1 :], any(p.together for p in self.places)
        )

    def _clear(self, edges: Edges) -> Range:
        rest = 60 * self._rules.min_rest_hours
        until = min(int((edges.next_start or 2 * WEEK_MINUTES) - rest), _ANY_TIME.high)
        return Range(rested_from(edges, rest), until)

    def _owed(self, each: Averaging, worked_in: Sequence[int]) -> Range:
        """The minutes left to choose in its weeks, once these are as they are."""
        done = sum(
            (self.places[w].worked if w in worked_in else self.places[w].given).minutes
            for w in each.weeks
        )
        totals = np.sum([each.due, *(self.places[week].contract for week in each.weeks)], axis=0)
        return Range(*(int(end) - done for end in totals))

    def _plain(self, place: _Place) -> Range:
        return Range(*(max(end - place.given.minutes, 0) for end in place.contract))


def _place(name: str, search: WeekSearch, index: int | None) -> _Place:
    problem = search.objective.problem
    owed = problem.plan.owed(name, due=Range(0, 0))
    given = Worked.of(problem.brief.given.line(name) or Line(name, ""))
    free = None if index is None else search.members[index]
    return _Place(search, index, free, given, owed.minutes if owed else Range(0, 0))


def _with_work(given: Worked, week: PersonWeek | None) -> Worked:
    if not (week and week.work):
        return given
    first, last = week.work[0], week.work[-1]
    starts, ends = (
        first.day * DAY_MINUTES + first.start,
        last.day * DAY_MINUTES + last.start + last.shape.minutes,
    )
    return Worked(
        given.days.union(work.day for work in week.work),
        starts if given.first is None else min(starts, given.first),
        max(ends, given.end or 0),
        given.minutes + sum(work.shape.paid for work in week.work),
    )


@lru_cache(2048)
def _kinds(
    offered: tuple[WeekChoices, ...], given: frozenset[int], together: bool
) -> tuple[tuple[Outline, ...], np.ndarray, np.ndarray]:
    days, minutes = (
        np.hstack([each.kinds for each in offered]) if offered else np.zeros((2, 1), int)
    )
    own = {bits: Outline.of(_DAYS[bits] | given, together) for bits in set(days.tolist())}
    outlines = tuple(sorted(set(own.values())))
    places = {bits: outlines.index(outline) for bits, outline in own.items()}
    return outlines, np.array([places[bits] for bits in days.tolist()], np.int64), minutes


@lru_cache(1024)
def _with_outline(outline: Outline, given: frozenset[int], together: bool) -> Bools:
    return np.array([Outline.of(days | given, together) == outline for days in _DAYS])


@lru_cache(4096)
def _lawful_days(sides: Edges, given: frozenset[int], most: int, together: bool) -> Bools:
    """By their bits, the sets of days that could be worked beside those given."""
    return np.array(
        [
            not days & sides.keep_off
            and (most == 7 or sides.longest_run(days | given) <= most)
            and (not together or sides.has_days_off_together(days | given))
            for days in _DAYS
        ]
    )


@lru_cache(4096)
def _narrowed(choices: WeekChoices, days: bytes, minutes: Range, clear: Range) -> WeekChoices:
    """People who are left the same get the very same, which is how they are known as alike."""
    return choices.narrowed(np.frombuffer(days, bool), minutes, clear)


def forget() -> None:
    """What one build has worked out, which would otherwise keep its arrays."""
    _kinds.cache_clear()
    _narrowed.cache_clear()
