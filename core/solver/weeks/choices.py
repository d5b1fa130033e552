"""One way in which a person could work this week, and their best week under it at given prices.

A contract by hours is one job. Each shift type is another, of one length and with no spread.
"""

import heapq
from collections import Counter
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import count
from math import ceil
from statistics import median_low

import numpy as np

from core.model.contracts import Range
from core.model.edges import CIRCLE, Edges
from core.model.premiums import Premiums
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Bools, Floats, Ints
from core.solver.week import PersonWeek, Shape, Work
from core.solver.weeks.best_week import Days, Values, WeekProgram
from core.solver.weeks.menu import Coverage, Menu

# In hours of pay: for each hour by which a start or a length is off the usual, and for a split.
_UNSTEADY_HOUR, _SPLIT_SHIFT = 0.04, 0.3
_ODD_DAY = 0.01  # and for a day off the usual shift, which breaks ties
_EXACT_NODES, _MOST_NODES = 2, 40
_BITS = 1 << np.arange(7)


@dataclass(frozen=True, eq=False)
class WeekChoices:
    shift_type: str
    coverage: Coverage
    menu: Menu  # its shapes are in order of paid time
    allowed: Bools  # (day, shape, start)
    patterns: Sequence[Days]
    lengths: range  # in paid minutes. A shape that lies between two counts as the longer
    minutes: Range  # paid, in the week
    overtime: int
    spread: int
    locked_starts: tuple[int, ...]
    rest: float
    premiums: Premiums
    presence: Floats | None  # by row: 0 where they are in a meeting or away
    shortened: Callable[[Shape, int], Shape]  # by so many paid minutes
    meeting_days: frozenset[int] = (
        frozenset()
    )  # days with a meeting, which are the last to be shortened
    edges: Edges = CIRCLE
    together: bool = False  # two of their days off are

    def best(
        self,
        prices: Floats,
        wage: float,
        charges: Values | None = None,
        beat: float = -np.inf,
        exact_nodes: int = _EXACT_NODES,
    ) -> PersonWeek | None:
        """The week whose worth less wages and charges is greatest, if that is over `beat`."""
        prices = prices if self.presence is None else prices * self.presence
        net = self.menu.worth(prices) - np.float32(wage) * self._steady_pay - self._barred
        work = self._rested(net if charges is None else net - charges, wage, beat, exact_nodes)
        work = work and self._exact(work, prices)
        return None if work is None else self.week(work, wage)

    def most_gain(self, prices: Floats, wage: float) -> tuple[float, PersonWeek | None]:
        """The most that a week is worth beyond its wages, and that week. Rest is ignored."""
        prices = prices if self.presence is None else prices * self.presence
        net = self.menu.worth(prices) - np.float32(wage) * self._pay - self._barred
        value, work = self._solve(net, wage, -np.inf, steady=False)
        if work is None:
            return value, None
        return value, self.week(self._exact(work, prices) or work, wage)

    def table(self, prices: Floats, wage: float, charges: Values | None, steady: bool) -> Values:
        """The best worth of each of `kinds`, less wages and charges. Rest is ignored."""
        if not self.allowed.any():
            return np.zeros(self.kinds.shape[1], np.float32)
        prices = prices if self.presence is None else prices * self.presence
        pay = self._steady_pay if steady else self._pay
        net = self.menu.worth(prices) - np.float32(wage) * pay - self._barred
        within = self._within(net if charges is None else net - charges, wage * steady)
        return self._program.best_of_each(within.max(axis=2), wage, self._firsts)

    @cached_property
    def kinds(self) -> Ints:
        """As (2, kinds of week): the days worked as bits, and the paid minutes."""
        return np.stack([self._program.days, self._pair_minutes])[:, self._firsts]

    def narrowed(self, days: Bools, minutes: Range, clear: Range) -> "WeekChoices":
        """With only some sets of days, by their bits, and only shifts within `clear`."""
        other, step, totals = copy(self), self.lengths.step, self._pair_minutes
        kept = days[self._program.days] & (totals >= minutes.low)
        odd = (totals > minutes.high) & (totals < minutes.low + step)  # as `_exact` trims
        kept &= odd | (totals <= minutes.high + self.overtime)
        beyond = np.maximum(totals - minutes.high, 0) / 60
        firsts = np.arange(7)[:, None, None] * DAY_MINUTES
        outside = (firsts + self.menu.starts < clear.low) | (firsts + self.menu.ends > clear.high)
        vars(other).update(
            minutes=minutes,
            patterns=[each for each in self.patterns if days[_BITS @ each]],
            _program=self._program.narrowed(kept, beyond * np.where(odd, -1, self._overtime_share)),
            _barred=np.where(outside, np.float32(np.inf), self._barred),
            _windows=self._windows if self.allowed.any() else None,
            _steady_pay=self._steady_pay,
            _shapes_by_length=self._shapes_by_length,
            _usual_paid=self._usual_paid,
        )
        return other

    def likely_usual(
        self, prices: Floats, wage: float, charges: Values, turn: int
    ) -> tuple[int, int]:
        """The place of a shape and a start that could be worked on most days.

        Each turn tries another of the lengths that share the hours out evenly.
        """
        counts = sorted(
            (n for n, totals in self._totals.items() if n and totals), reverse=True
        ) or [1]
        counts.sort(
            key=lambda n: self.minutes.high // n not in self.lengths or self.minutes.high % n > 0
        )
        days = counts[turn % len(counts)]
        apart = np.abs(self.menu.paid - self.minutes.high / days)
        shapes = np.flatnonzero(apart <= apart.min() + self.lengths.step / 2)
        net = (self.menu.worth(prices) - np.float32(wage) * self._pay - self._barred - charges)[
            :, shapes
        ]
        net -= (
            np.median(prices[prices > 0] if prices.any() else 0)
            * self.menu.paid[shapes, None]
            / self.coverage.grid.interval_minutes
        )
        best = np.sort(np.maximum(net, -1e3 * wage), axis=0)[-days:].sum(axis=0)
        shape, start = divmod(int(best.argmax()), best.shape[1])
        return int(shapes[shape]), start

    def longest(self) -> int | None:
        """The most paid minutes in any week, or None if there is no week."""
        hours = self.menu.paid[:, None].astype(np.float32) - self._barred
        work = self._rested(hours, 0, -np.inf, _EXACT_NODES)
        return None if work is None else sum(each.shape.paid for each in work)

    def offers(self, work: Sequence[Work]) -> bool:
        """Whether a week that breaks no rule also has this job's days, starts and lengths."""
        days, starts = {each.day for each in work}, [each.start for each in work]
        return (
            tuple(day in days for day in range(7)) in self.patterns
            and max(starts, default=0) - min(starts, default=0) <= self.spread
            and all(self.lengths.start <= each.shape.paid <= self.lengths[-1] for each in work)
            and all(each.start in self.menu.starts for each in work)
        )

    def week(self, work: Sequence[Work], wage: float) -> PersonWeek:
        paid = [each.shape.paid for each in work]
        pay: float = sum(paid)
        if self.premiums.by_time:
            pay = sum(each.shape.paid * self._rate(each) for each in work)
        overtime = max(sum(paid) - self.minutes.high, 0) * bool(self.overtime)
        if self.premiums.daily_overtime_hours:
            overtime = max(overtime, sum(map(self.premiums.daily_overtime, paid)))
        pay += overtime * self._overtime_share
        usual = median_low(each.start for each in work) if work else 0
        off_usual = sum(
            abs(w.start - usual) + abs(n - self._usual_paid)
            for w, n in zip(work, paid, strict=True)
        )
        splits = sum(len(each.shape.stretches) > 1 for each in work)
        unsteady = _UNSTEADY_HOUR * off_usual / 60 + _SPLIT_SHIFT * splits
        odd_days = len(work) - max(Counter(each[1:] for each in work).values(), default=0)
        unsteady += _ODD_DAY * odd_days
        cover = self.coverage.of(work)
        cover = cover if self.presence is None else cover * self.presence
        return PersonWeek(
            self.shift_type, tuple(work), wage * pay / 60, cover, wage * unsteady, odd_days
        )

    def _rested(self, net: Values, wage: float, beat: float, exact_nodes: int) -> list[Work] | None:
        """Where two shifts are too close, either the first ends by some time or the next is later.

        The better side is followed first for `exact_nodes` splits, and after that the deeper.
        """
        order, ends = count(), self.menu.ends
        waiting: list[tuple[float, int, Values, list[Work]]] = []
        options = [net]
        for split in range(exact_nodes + _MOST_NODES):
            for option in options:
                value, work = self._solve(option, wage, beat)
                if work is not None:
                    rank = -value - 1e9 * max(split - exact_nodes, 0)
                    heapq.heappush(waiting, (rank, next(order), option, work))
            if not waiting:
                break
            *_, net, work = heapq.heappop(waiting)
            if (clash := self._too_close(work)) is None:
                return work
            first, second = clash
            apart = self._minutes_on(first, second) - self.rest
            cut = (first.start + first.shape.minutes + second.start + apart) / 2
            options = [net.copy(), net.copy()]
            options[0][first.day, ends > cut] = -np.inf
            options[1][second.day][:, self.menu.starts + apart <= cut] = -np.inf
        return None

    def _too_close(self, work: list[Work]) -> tuple[Work, Work] | None:
        for first, second in zip(work, work[1:] + work[:1], strict=True):
            apart = self._minutes_on(first, second)
            if apart > 0 and apart + second.start - first.start - first.shape.minutes < self.rest:
                return first, second
        return None

    def _minutes_on(self, first: Work, second: Work) -> int:
        """Between their midnights, less any that the clocks skip. None, if `second` comes first."""
        ends, starts = (
            first.day * DAY_MINUTES + first.start + first.shape.minutes,
            second.day * DAY_MINUTES + second.start,
        )
        lost = self.edges.real(starts) - starts - self.edges.real(ends) + ends
        days = self.edges.day(second.day - first.day - 1) + 1
        return days * DAY_MINUTES + lost if days > 0 else 0

    def _solve(
        self, net: Values, wage: float, beat: float, steady: bool = True
    ) -> tuple[float, list[Work] | None]:
        if not self.allowed.any():  # only a week without shifts is left
            possible = any(not any(days) for days in self.patterns) and 0 in self._totals.get(0, ())
            return (0.0, [] if beat < 0 else None) if possible else (-np.inf, None)
        windows, shapes, within = (
            self._windows[0],
            self._shapes_by_length,
            self._within(net, wage * steady),
        )
        worth = within.max(axis=2)
        choice = self._program.solve(worth, wage)
        if choice is None or choice.value <= beat:
            return (choice.value if choice else -np.inf), None
        work = []
        for day, length in self._program.lengths(choice, worth).items():
            start = windows[within[day, length, :, choice.anchor].argmax(), choice.anchor]
            if shapes is not None:
                length = shapes[length, net[day, shapes[length], start].argmax()]
            work.append(Work(day, int(self.menu.starts[start]), self.menu.shapes[length]))
        return choice.value, work

    def _within(self, net: Values, wage: float) -> Values:
        """As (day, length, place in the window, anchor), less the charge for straying."""
        (windows, strays), shapes = self._windows, self._shapes_by_length
        within = (net if shapes is None else net.take(shapes, axis=1).max(axis=2)).take(
            windows, axis=2
        )
        if wage:
            within -= np.float32(wage) * strays
        return within

    def _exact(self, work: list[Work], prices: Floats) -> list[Work] | None:
        """Hours that lie between two steps were rounded up. One shift gives the rest back."""
        total = sum(each.shape.paid for each in work)
        if not 0 < (odd := total - self.minutes.high) < self.lengths.step:
            return work if total >= self.minutes.low else None

        def loss(each: Work) -> tuple[bool, float]:
            last = Work(each.day, each.start + each.shape.minutes - 1, Shape(((0, 1),), ()))
            return each.day in self.meeting_days, float(prices @ self.coverage.of([last]))

        long_enough = [each for each in work if each.shape.paid - odd >= self.lengths.start]
        if not long_enough:
            return None
        cut = min(long_enough, key=loss)
        return [w._replace(shape=self.shortened(w.shape, odd)) if w is cut else w for w in work]

    def _rate(self, work: Work) -> float:
        first, parts = work.day * DAY_MINUTES + work.start, work.shape.stretches
        paid_as = sum(self.premiums.pay_minutes(first + at, minutes) for at, minutes in parts)
        return float(paid_as / sum(minutes for _, minutes in parts))

    @property
    def _overtime_share(self) -> float:
        return self.premiums.overtime_percent / 100

    @cached_property
    def _usual_paid(self) -> float:
        counts = [days for days, totals in self._totals.items() if totals and days] or [1]
        return self.minutes.high / max(counts)

    @cached_property
    def _pay(self) -> Values:
        """In hours of the wage."""
        hours = np.broadcast_to(self.menu.paid[:, None] / 60, self.allowed.shape).copy()
        if self.premiums.by_time:
            firsts = np.arange(7)[:, None] * DAY_MINUTES + self.menu.starts
            for place, shape in enumerate(self.menu.shapes):
                paid_as = sum(
                    self.premiums.pay_minutes(firsts + at, n) for at, n in shape.stretches
                )
                hours[:, place] *= paid_as / sum(n for _, n in shape.stretches)
        daily = np.array([self.premiums.daily_overtime(paid) for paid in self.menu.paid.tolist()])
        return (hours + daily[:, None] / 60 * self._overtime_share).astype(np.float32)

    @cached_property
    def _barred(self) -> Values:
        return np.where(self.allowed, 0, np.inf).astype(np.float32)

    @cached_property
    def _steady_pay(self) -> Values:
        splits = np.array([len(shape.stretches) > 1 for shape in self.menu.shapes])
        charges = _UNSTEADY_HOUR * np.abs(self.menu.paid - self._usual_paid) / 60
        return (self._pay + (charges + _SPLIT_SHIFT * splits)[:, None]).astype(np.float32)

    @cached_property
    def _shapes_by_length(self) -> Ints | None:
        """As (lengths, shapes of that length), with repeats to fill. None if each has just one."""
        if len(self.menu.shapes) == len(self.lengths):
            return None
        steps = np.ceil((self.menu.paid - self.lengths.start) / self.lengths.step)
        own = [np.flatnonzero(steps == step) for step in range(len(self.lengths))]
        return np.array([np.resize(shapes, max(map(len, own))) for shapes in own])

    @cached_property
    def _windows(self) -> tuple[Ints, Values]:
        """The starts in each anchor's window as (place, anchor), and the charge for each.

        An anchor has an earliest start and a usual one. Starts do not vary across midnight.
        """
        starts, spread = self.menu.starts, self.spread
        usable = starts[self.allowed.any(axis=(0, 1))]
        lowest = max(self.locked_starts, default=usable[0] + spread) - spread
        highest = min(self.locked_starts, default=max(usable[-1] - spread, usable[0]))
        if lowest > highest:
            return np.zeros((1, 0), np.int64), np.zeros((1, 0), np.float32)
        middle = spread // 60 * 30
        anchors = {
            (at, at + middle) for at in (lowest, highest, *usable) if lowest <= at <= highest
        }
        at_edges = usable[(usable < lowest + middle) | (usable > highest + middle)]
        anchors |= {
            (min(max(at - middle, lowest), highest), at) for at in at_edges[:: 1 + spread // 240]
        }
        earliest, usual = np.array(sorted(anchors)).T
        first, end = np.searchsorted(starts, np.stack([earliest, earliest + spread + 1]))
        first, end, usual = first[end > first], end[end > first], usual[end > first]
        windows = np.minimum(first + np.arange((end - first).max(initial=1))[:, None], end - 1)
        return windows, (_UNSTEADY_HOUR / 60 * np.abs(starts[windows] - usual)).astype(np.float32)

    @cached_property
    def _totals(self) -> dict[int, dict[int, float]]:
        """By number of days, the totals in steps that keep the contract, and each one's charge."""
        (low, high), lengths = self.minutes, self.lengths
        totals = {}
        for days in {sum(pattern) for pattern in self.patterns}:
            least, step = days * lengths.start, lengths.step
            first = max(ceil((low - least) / step), 0)
            odd = least + first * step - high
            own = {first: -odd / 60} if first and odd > 0 else {}
            for total in range(first + len(own), (high + self.overtime - least) // step + 1):
                own[total] = max(least + total * step - high, 0) / 60 * self._overtime_share
            totals[days] = {
                n: charge for n, charge in own.items() if n <= days * (len(lengths) - 1)
            }
        return totals

    @cached_property
    def _pair_minutes(self) -> Ints:
        days = np.bitwise_count(self._program.days).astype(np.int64)
        return days * self.lengths.start + self._program.totals * self.lengths.step

    @cached_property
    def _firsts(self) -> Ints:
        """The first pair of each kind of week."""
        return np.flatnonzero(
            np.diff(self._program.days * WEEK_MINUTES + self._program.totals, prepend=-1)
        )

    @cached_property
    def _program(self) -> WeekProgram:
        workable = np.asarray(self.allowed.any(axis=(1, 2)))
        patterns = [days for days in self.patterns if workable[list(days)].all()]
        return WeekProgram(patterns, len(self.lengths), self._totals)
