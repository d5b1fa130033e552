"""From a contract or a shift type, and one person's circumstances, to a job that they could work.

Where no week keeps every term, as little as possible gives, and the job says what.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache, partial
from itertools import pairwise
from math import ceil, gcd

import numpy as np

from core.model.break_table import length_paying
from core.model.contracts import Range
from core.model.edges import Edges
from core.model.owed import Owed
from core.model.plan import Plan
from core.model.roster import Pause
from core.model.shift_types import ShiftType
from core.model.week import DAY_MINUTES, Bools, Floats
from core.solver.due_breaks import breaks_over
from core.solver.off_phones import OffPhones
from core.solver.problem import Problem
from core.solver.tours import Circumstances, day_patterns, fitting_starts, start_times
from core.solver.week import Shape, Work
from core.solver.weeks.choices import WeekChoices
from core.solver.weeks.menu import Coverage, Menu

_STEPS = (30, 15, 5)  # of a shift's paid time; a finer one is tried only if it must be
_LOOSE_LENGTHS = Range(60, 12 * 60)
_SHORTEST_PART, _LONGEST_SPLIT_DAY = 2 * 60, 13 * 60
_SPLIT_GAPS = (120, 180, 240, 300)


class Relaxed(IntEnum):
    """What may give, the least grave first."""

    ASSUMPTIONS = 0
    DAYS_OFF = 1
    STARTS = 2
    LENGTHS = 3
    DAYS = 4
    HOURS = 5


@dataclass(frozen=True)
class Requirements:
    """What a week must be, locked shifts included."""

    shift_type: str
    minutes: Range
    days: Range
    lengths: Range
    spread: int
    together: bool
    split: bool = False
    overtime: int = 0
    assumed: frozenset[str] = frozenset()
    kind: ShiftType | None = None  # the rigid case, which has its own starts and breaks


@dataclass(frozen=True)
class Fitted:
    choices: WeekChoices
    relaxed: frozenset[Relaxed]
    missed: int  # meetings and paid hours away that no shift can hold


def requirements_of_contract(plan: Plan, name: str, shift_type: str) -> Requirements | None:
    return requirements_of(plan.owed(name, shift_type), shift_type)


def requirements_of(owed: Owed | None, shift_type: str) -> Requirements | None:
    if not owed or not (lengths := owed.terms.shift_minutes):
        return None
    terms = owed.terms
    return Requirements(
        shift_type, owed.minutes, owed.days, lengths, terms.start_spread or 0,
        bool(terms.days_off_together), bool(terms.split_shifts), terms.overtime_minutes or 0,
        owed.assumed,
    )  # fmt: skip


def requirements_of_type(kind: ShiftType, who: Circumstances) -> Requirements:
    days, paid = max(kind.days - len(who.leave), len(who.locked)), kind.paid_minutes
    total = (days - len(who.locked)) * paid + sum(shift.contract_minutes for shift in who.locked)
    return Requirements(
        kind.name, Range(total, total), Range(days, days), Range(paid, paid), 0,
        kind.days_off_together, kind=kind,
    )  # fmt: skip


class Fitter:
    """People in like circumstances get the very same job, which is how they are known as alike."""

    def __init__(self, problem: Problem) -> None:
        self._plan, self._rules = problem.plan, problem.plan.rules
        self.coverage = Coverage(problem)
        self.fit = cache(self._fit)
        self.shape = cache(self._shape)

    def _fit(
        self,
        required: Requirements,
        who: Circumstances,
        booked: tuple[OffPhones, ...] = (),
        also: tuple[Work, ...] = (),
    ) -> Fitted | None:
        """`also` are shifts to offer although they are off the usual starts or lengths."""
        choices_if = partial(self._choices_if, required, who, booked, also)
        wanted = tuple(
            each
            for each in booked
            if each.paid
            and each.day not in who.leave
            and (each.day < 7 or each.kind is Pause.ACTIVITY)
        )
        if choices := choices_if(frozenset(), wanted):
            return Fitted(choices, frozenset(), 0)
        relaxed = frozenset[Relaxed]()
        if not (choices := choices_if(relaxed, ())):
            relaxed = frozenset(Relaxed)
            if not (choices := choices_if(relaxed, ())):
                return None
            for each in reversed(Relaxed):
                if tighter := choices_if(relaxed - {each}, ()):
                    choices, relaxed = tighter, relaxed - {each}
        held: tuple[OffPhones, ...] = ()
        for time_off in wanted:
            if holding := choices_if(relaxed, (*held, time_off)):
                choices, held = holding, (*held, time_off)
        return Fitted(choices, relaxed, len(wanted) - len(held))

    def _choices_if(
        self,
        required: Requirements,
        who: Circumstances,
        booked: tuple[OffPhones, ...],
        also: tuple[Work, ...],
        relaxed: frozenset[Relaxed],
        held: tuple[OffPhones, ...],
    ) -> WeekChoices | None:
        required = self._within_a_day(_loosened(required, relaxed), who)
        if required.lengths.low > required.lengths.high:
            return None
        done = sum(shift.contract_minutes for shift in who.locked)
        most = round(60 * who.max_weekly_hours) - done
        low, high = (max(end - done, 0) for end in required.minutes)
        if low > max(most, 0) and Relaxed.HOURS not in relaxed:
            return None
        high = max(min(high, most), 0)
        left = Range(0 if Relaxed.HOURS in relaxed else low, high)
        required = replace(required, overtime=max(min(required.overtime, most - high), 0))
        quarters = any(work.shape.paid % 30 == 15 for work in also)
        steps = _STEPS[quarters : 1 if required.kind or Relaxed.HOURS in relaxed else None]
        own = [shape.paid for shape in self._own_shapes(required, who)]
        for step in [gcd(30, *own)] if own and not required.kind else steps or _STEPS[1:2]:
            choices = self._choices(
                required, who, left, step, also, held, _presence(self._plan, booked)
            )
            if (longest := choices.longest()) is not None:
                return (
                    replace(choices, minutes=Range(min(longest, low), high))
                    if not left.low
                    else choices
                )
        return None

    def _within_a_day(self, required: Requirements, who: Circumstances) -> Requirements:
        """The centre's own shifts say how long a day is, unless the contract does."""
        low, high = required.lengths
        if (own := [shape.paid for shape in self._own_shapes(required, who)]) and not required.kind:
            stated = "shift_minutes" not in required.assumed
            low, high = (
                (max(low, min(own)), min(high, max(own))) if stated else (min(own), max(own))
            )
        most = round(60 * (self._rules.max_daily_hours or 24))
        return replace(required, lengths=Range(low, min(high, most)))

    def _own_shapes(self, required: Requirements, who: Circumstances) -> list[Shape]:
        whole = (((0, span.minutes),) for span in who.only_hours)
        return [Shape(s, tuple(breaks_over(self._rules, required.shift_type, s))) for s in whole]

    def _choices(
        self,
        required: Requirements,
        who: Circumstances,
        minutes: Range,
        step: int,
        also: tuple[Work, ...],
        held: tuple[OffPhones, ...],
        presence: Floats | None,
    ) -> WeekChoices:
        rules = self._rules
        shortest = ceil(required.lengths.low / step) * step
        if shortest > required.lengths.high or (step == _STEPS[-1] and required.lengths.low % step):
            shortest = required.lengths.low
        lengths = range(shortest, required.lengths.high + 1, step)
        lengths = lengths[: max(ceil((minutes.high + required.overtime - shortest) / step) + 1, 1)]
        also = tuple(
            w for w in also if lengths.start <= w.shape.paid <= lengths[-1] and not required.kind
        )
        menu, allowed = self._offer(required, who, lengths, also)
        for place, shape in enumerate(menu.shapes):
            allowed[:, place] &= fitting_starts(rules, shape.stretches, menu.starts, who)

        locked = frozenset(shift.day for shift in who.locked)
        needed = {
            _keep_to(each, menu, allowed, who.edges) for each in held if each.day not in locked
        }
        counts = range(
            max(required.days.low - len(locked), 0), max(required.days.high - len(locked), 0) + 1
        )
        patterns = [
            tuple(days)
            for count in counts
            for days in day_patterns(
                count, locked, rules.max_days_in_row, required.together, who.days_before, who.edges
            ).tolist()
            if all(days[day] for day in needed)
        ]
        locked_starts = tuple(
            s.start for s in who.locked if required.spread < DAY_MINUTES and not required.kind
        )
        return WeekChoices(
            required.shift_type, self.coverage, menu, allowed, patterns, lengths, minutes,
            required.overtime, required.spread, locked_starts, 60 * rules.min_rest_hours,
            rules.premiums,
            None if presence is None else np.tile(presence, self.coverage.blocks),
            partial(self._shortened, required.shift_type),
            frozenset(needed), who.edges, required.together,
        )  # fmt: skip

    def _offer(
        self, required: Requirements, who: Circumstances, lengths: range, also: tuple[Work, ...]
    ) -> tuple[Menu, Bools]:
        """Starts are on the half hour or at opening, unless the shift then ends at closing."""
        if required.kind:
            shape = Shape(((0, required.kind.minutes),), required.kind.breaks)
            menu = self.coverage.menu(
                tuple(start_times(self._plan, required.kind).tolist()), (shape,)
            )
            return menu, np.ones((7, 1, len(menu.starts)), bool)
        limits = [
            hours for hours in (self._rules.opening_hours, who.availability) if not hours.always
        ]
        spans = [[*hours.spans(day)] for hours in limits for day in range(7)]
        openings = {span.start for own in spans for span in own} | {s.start for s in who.locked}
        closings = {span.end % DAY_MINUTES for own in spans for span in own}
        gaps = {b.start - a.end for own in spans for a, b in pairwise(own)}
        usual = [
            s
            for paid in lengths
            for s in self._shapes(required, paid, sorted({*_SPLIT_GAPS, *gaps}))
        ]
        usual += [shape for shape in self._own_shapes(required, who) if shape.paid in lengths]
        shapes = sorted(dict.fromkeys([*usual, *(w.shape for w in also)]), key=lambda s: s.paid)
        regular = {*range(0, DAY_MINUTES, 30), *openings, *(span.start for span in who.only_hours)}
        closing = {(end - shape.minutes) % DAY_MINUTES for end in closings for shape in usual}
        starts = np.array(sorted(regular | closing | {work.start for work in also}))
        opening_hours = self._rules.opening_hours
        starts = starts[opening_hours.by_minute.reshape(7, -1)[:, starts].any(axis=0)]
        menu = self.coverage.menu(tuple(starts.tolist()), tuple(shapes))
        tidy = np.isin(starts, [*regular]) | np.isin(menu.ends % DAY_MINUTES, [*closings])
        allowed = np.tile(
            tidy & np.array([shape in set(usual) for shape in shapes] if also else [True])[:, None],
            (7, 1, 1),
        )
        for work in also:
            allowed[work.day, shapes.index(work.shape), starts == work.start] = True
        return menu, allowed

    def _shapes(self, required: Requirements, paid: int, gaps: list[int]) -> Iterator[Shape]:
        yield self.shape(required.shift_type, (paid,), 0)
        for first in range(_SHORTEST_PART, paid - _SHORTEST_PART + 1, 60) if required.split else ():
            for gap in gaps:
                shape = self.shape(required.shift_type, (first, paid - first), gap)
                if shape.minutes <= _LONGEST_SPLIT_DAY:
                    yield shape

    def _shape(self, shift_type: str, paid: tuple[int, ...], gap: int) -> Shape:
        """With so many paid minutes in each part."""
        stretches, offset = [], 0
        for minutes in paid:
            stretches.append((offset, length_paying(self._rules.break_table, minutes) or minutes))
            offset = sum(stretches[-1]) + gap
        return Shape(tuple(stretches), tuple(breaks_over(self._rules, shift_type, stretches)))

    def _shortened(self, shift_type: str, shape: Shape, minutes: int) -> Shape:
        *earlier, (offset, length) = shape.stretches
        for cut in range(minutes, length):
            stretches = (*earlier, (offset, length - cut))
            shorter = Shape(stretches, tuple(breaks_over(self._rules, shift_type, stretches)))
            if shorter.paid == shape.paid - minutes:
                return shorter
        return shape


def _loosened(required: Requirements, relaxed: frozenset[Relaxed]) -> Requirements:
    def is_relaxed(what: Relaxed, term: str) -> bool:
        return what in relaxed or (Relaxed.ASSUMPTIONS in relaxed and term in required.assumed)

    days, lengths = required.days, required.lengths
    if is_relaxed(Relaxed.LENGTHS, "shift_minutes") and not required.kind:
        lengths = Range(
            min(lengths.low, _LOOSE_LENGTHS.low), max(lengths.high, _LOOSE_LENGTHS.high)
        )
    if is_relaxed(Relaxed.DAYS, "days"):
        days = Range(0, days.high + ("days" in required.assumed and 0 < days.high < 6))
    return replace(
        required,
        together=required.together and not is_relaxed(Relaxed.DAYS_OFF, "days_off_together"),
        spread=DAY_MINUTES if is_relaxed(Relaxed.STARTS, "start_spread") else required.spread,
        lengths=lengths,
        days=days,
    )


def _keep_to(time_off: OffPhones, menu: Menu, allowed: Bools, edges: Edges) -> int:
    """Leave only the shifts that hold it on its day, or else the night before. Returns that day."""
    day, minute = divmod(time_off.first_minute, DAY_MINUTES)
    for back in (back for back in (0, 1) if edges.day(day - back) in range(7)):
        on, holding = edges.day(day - back), np.zeros(allowed.shape[1:], bool)
        at = minute + back * DAY_MINUTES - menu.starts
        for row, shape in zip(holding, menu.shapes, strict=True):
            for offset, minutes in shape.stretches:
                row |= (offset <= at) & (at + time_off.minutes <= offset + minutes)
        if (allowed[on] & holding).any():
            break
    allowed[on] &= holding
    return on


def _presence(plan: Plan, booked: tuple[OffPhones, ...]) -> Floats | None:
    """By interval."""
    if not booked:
        return None
    return 1 - plan.grid.cover((each.first_minute, each.minutes) for each in booked).clip(0, 1)
