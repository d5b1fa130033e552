"""From a contract or a shift type, and one person's circumstances, to a job that they could work.

Where no week keeps every term, as little as possible gives, and the job says what.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache, partial
from itertools import pairwise
from math import ceil

import numpy as np

from core.model.break_table import length_paying
from core.model.contracts import Range
from core.model.plan import Plan
from core.model.shift_types import ShiftType
from core.model.week import DAY_MINUTES, Bools, Floats
from core.solver.due_breaks import breaks_over
from core.solver.engagements import Engagement
from core.solver.problem import Problem
from core.solver.tours import Circumstances, day_patterns, fitting_starts, start_times
from core.solver.week import Shape, Work
from core.solver.weeks.job import Job
from core.solver.weeks.menu import Coverage, Menu

_STEPS = (30, 15, 5)  # of a shift's paid time; a finer one is tried only if it must be
_LOOSE_LENGTHS = Range(60, 12 * 60)
_SHORTEST_PART, _LONGEST_SPLIT_DAY = 2 * 60, 13 * 60
_SPLIT_GAPS = (120, 180, 240, 300)


class Gives(IntEnum):
    """What may give, the least grave first."""

    ASSUMPTIONS = 0
    DAYS_OFF = 1
    STARTS = 2
    LENGTHS = 3
    DAYS = 4
    HOURS = 5


@dataclass(frozen=True)
class Ask:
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
    job: Job
    gave: frozenset[Gives]
    missed: int  # meetings and paid hours away that no shift can hold


def ask_of_contract(plan: Plan, name: str, shift_type: str) -> Ask | None:
    if not (owed := plan.owed(name, shift_type)) or not (lengths := owed.terms.shift_minutes):
        return None
    terms = owed.terms
    return Ask(
        shift_type, owed.minutes, owed.days, lengths, terms.start_spread or 0,
        bool(terms.days_off_together), bool(terms.split_shifts), terms.overtime_minutes or 0,
        owed.assumed,
    )  # fmt: skip


def ask_of_type(kind: ShiftType, who: Circumstances) -> Ask:
    days, paid = max(kind.days - len(who.leave), len(who.locked)), kind.paid_minutes
    total = (days - len(who.locked)) * paid + sum(shift.contract_minutes for shift in who.locked)
    return Ask(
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
        ask: Ask,
        who: Circumstances,
        booked: tuple[Engagement, ...] = (),
        also: tuple[Work, ...] = (),
    ) -> Fitted | None:
        """`also` are shifts to offer although they are off the usual starts or lengths."""
        job_if = partial(self._job_if, ask, who, booked, also)
        wanted = tuple(each for each in booked if each.paid and each.day not in who.leave)
        if job := job_if(frozenset(), wanted):
            return Fitted(job, frozenset(), 0)
        gave = frozenset[Gives]()
        if not (job := job_if(gave, ())):
            gave = frozenset(Gives)
            if not (job := job_if(gave, ())):
                return None
            for each in reversed(Gives):
                if tighter := job_if(gave - {each}, ()):
                    job, gave = tighter, gave - {each}
        held: tuple[Engagement, ...] = ()
        for engagement in wanted:
            if holding := job_if(gave, (*held, engagement)):
                job, held = holding, (*held, engagement)
        return Fitted(job, gave, len(wanted) - len(held))

    def _job_if(
        self,
        ask: Ask,
        who: Circumstances,
        booked: tuple[Engagement, ...],
        also: tuple[Work, ...],
        gave: frozenset[Gives],
        held: tuple[Engagement, ...],
    ) -> Job | None:
        ask = _loosened(ask, gave)
        done = sum(shift.contract_minutes for shift in who.locked)
        most = round(60 * who.max_weekly_hours) - done
        low, high = (max(end - done, 0) for end in ask.minutes)
        if low > max(most, 0) and Gives.HOURS not in gave:
            return None
        high = max(min(high, most), 0)
        left = Range(0 if Gives.HOURS in gave else low, high)
        ask = replace(ask, overtime=max(min(ask.overtime, most - high), 0))
        quarters = any(work.shape.paid % 30 == 15 for work in also)
        for step in (
            _STEPS[quarters : 1 if ask.kind or Gives.HOURS in gave else None] or _STEPS[1:2]
        ):
            job = self._job(ask, who, left, step, also, held, _presence(self._plan, booked))
            if (longest := job.longest()) is not None:
                return replace(job, minutes=Range(min(longest, low), high)) if not left.low else job
        return None

    def _job(
        self,
        ask: Ask,
        who: Circumstances,
        minutes: Range,
        step: int,
        also: tuple[Work, ...],
        held: tuple[Engagement, ...],
        presence: Floats | None,
    ) -> Job:
        rules = self._rules
        shortest = ceil(ask.lengths.low / step) * step
        if shortest > ask.lengths.high or (step == _STEPS[-1] and ask.lengths.low % step):
            shortest = ask.lengths.low
        lengths = range(shortest, ask.lengths.high + 1, step)
        lengths = lengths[: max(ceil((minutes.high + ask.overtime - shortest) / step) + 1, 1)]
        also = tuple(
            w for w in also if lengths.start <= w.shape.paid <= lengths[-1] and not ask.kind
        )
        menu, allowed = self._offer(ask, who, lengths, also)
        for place, shape in enumerate(menu.shapes):
            allowed[:, place] &= fitting_starts(rules, shape.stretches, menu.starts, who)

        locked = frozenset(shift.day for shift in who.locked)
        needed = {_keep_to(each, menu, allowed) for each in held if each.day not in locked}
        counts = range(max(ask.days.low - len(locked), 0), max(ask.days.high - len(locked), 0) + 1)
        patterns = [
            tuple(days)
            for count in counts
            for days in day_patterns(
                count, locked, rules.max_days_in_row, ask.together, who.days_before
            ).tolist()
            if all(days[day] for day in needed)
        ]
        locked_starts = tuple(
            s.start for s in who.locked if ask.spread < DAY_MINUTES and not ask.kind
        )
        return Job(
            ask.shift_type, self.coverage, menu, allowed, patterns, lengths, minutes, ask.overtime,
            ask.spread, locked_starts, 60 * rules.min_rest_hours, rules.premiums,
            None if presence is None else np.tile(presence, self.coverage.blocks),
            partial(self._shortened, ask.shift_type), frozenset(needed),
        )  # fmt: skip

    def _offer(
        self, ask: Ask, who: Circumstances, lengths: range, also: tuple[Work, ...]
    ) -> tuple[Menu, Bools]:
        """Starts are on the half hour or at opening, unless the shift then ends at closing."""
        if ask.kind:
            shape = Shape(((0, ask.kind.minutes),), ask.kind.breaks)
            menu = self.coverage.menu(tuple(start_times(self._plan, ask.kind).tolist()), (shape,))
            return menu, np.ones((7, 1, len(menu.starts)), bool)
        limits = [
            hours for hours in (self._rules.opening_hours, who.availability) if not hours.always
        ]
        spans = [[*hours.spans(day)] for hours in limits for day in range(7)]
        openings = {span.start for own in spans for span in own} | {s.start for s in who.locked}
        closings = {span.end % DAY_MINUTES for own in spans for span in own}
        gaps = {b.start - a.end for own in spans for a, b in pairwise(own)}
        usual = [
            s for paid in lengths for s in self._shapes(ask, paid, sorted({*_SPLIT_GAPS, *gaps}))
        ]
        shapes = sorted(dict.fromkeys([*usual, *(w.shape for w in also)]), key=lambda s: s.paid)
        regular = {*range(0, DAY_MINUTES, 30), *openings}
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

    def _shapes(self, ask: Ask, paid: int, gaps: list[int]) -> Iterator[Shape]:
        yield self.shape(ask.shift_type, (paid,), 0)
        for first in range(_SHORTEST_PART, paid - _SHORTEST_PART + 1, 60) if ask.split else ():
            for gap in gaps:
                shape = self.shape(ask.shift_type, (first, paid - first), gap)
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


def _loosened(ask: Ask, gave: frozenset[Gives]) -> Ask:
    def gives(what: Gives, term: str) -> bool:
        return what in gave or (Gives.ASSUMPTIONS in gave and term in ask.assumed)

    days, lengths = ask.days, ask.lengths
    if gives(Gives.LENGTHS, "shift_minutes") and not ask.kind:
        lengths = Range(
            min(lengths.low, _LOOSE_LENGTHS.low), max(lengths.high, _LOOSE_LENGTHS.high)
        )
    if gives(Gives.DAYS, "days"):
        days = Range(0, days.high + ("days" in ask.assumed and 0 < days.high < 6))
    return replace(
        ask,
        together=ask.together and not gives(Gives.DAYS_OFF, "days_off_together"),
        spread=DAY_MINUTES if gives(Gives.STARTS, "start_spread") else ask.spread,
        lengths=lengths,
        days=days,
    )


def _keep_to(engagement: Engagement, menu: Menu, allowed: Bools) -> int:
    """Leave only the shifts that hold it on its day, or else the night before. Returns that day."""
    day, minute = divmod(engagement.first_minute, DAY_MINUTES)
    for back in (0, 1):
        at, holding = minute + back * DAY_MINUTES - menu.starts, np.zeros(allowed.shape[1:], bool)
        for row, shape in zip(holding, menu.shapes, strict=True):
            for offset, minutes in shape.stretches:
                row |= (offset <= at) & (at + engagement.minutes <= offset + minutes)
        if back or (allowed[day % 7] & holding).any():
            break
    allowed[(day - back) % 7] &= holding
    return (day - back) % 7


def _presence(plan: Plan, booked: tuple[Engagement, ...]) -> Floats | None:
    """By interval."""
    if not booked:
        return None
    return 1 - plan.grid.cover((each.first_minute, each.minutes) for each in booked).clip(0, 1)
