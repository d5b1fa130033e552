"""The weeks that one person could work, under the rules and their own circumstances.

A tour is held as the start on each day, (tours, 7), with OFF for a day without a shift.
"""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import combinations

import numpy as np

from core.model.edges import CIRCLE, Edges
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.roster import Shift
from core.model.rules import Rules
from core.model.shift_types import ShiftType
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Bools, Ints
from core.solver.week import Stretches

OFF = -1
_MIDNIGHTS = np.arange(7) * DAY_MINUTES


@dataclass(frozen=True)
class Circumstances:
    """What narrows one person's choice of tours. The defaults are those of an open line."""

    max_weekly_hours: float
    availability: WeeklyHours = field(default_factory=WeeklyHours)
    leave: frozenset[int] = frozenset()
    free_from: int = 0  # the first minute of the week that is clear of last week's work
    locked: tuple[Shift, ...] = ()
    barred: frozenset[int] = frozenset()  # days on which no shift may start, though not leave
    days_before: int = 0  # worked in a row up to last Sunday
    leave_open_to_nights: frozenset[int] = (
        frozenset()
    )  # days of leave into which the night before may run
    edges: Edges = CIRCLE
    only_hours: tuple[Span, ...] = ()  # those of the centre's own shifts that they are held to


@dataclass(frozen=True)
class Leeway:
    """What may give, for someone whom no ordinary tour fits."""

    split_days_off: bool = False
    vary_start: bool = False
    shifts_fewer: int = 0


def start_times(plan: Plan, kind: ShiftType) -> Ints:
    """The minutes of the day at which the shift type may start."""
    window = (kind.latest_start - kind.earliest_start) % DAY_MINUTES
    if kind.step_minutes:
        return np.sort((kind.earliest_start + np.arange(0, window + 1, kind.step_minutes)) % 1440)
    hours = {plan.rules.opening_hours, *(person.availability for person in plan.team)}
    spans = {
        span
        for weekly in hours
        if not weekly.always
        for day in range(7)
        for span in weekly.spans(day)
    }
    edges = [edge for span in spans for edge in (span.start, span.end - kind.minutes)]
    edges += [each.hours.start for each in plan.rules.named_shifts]
    regular = range(0, DAY_MINUTES, max(30, plan.grid.interval_minutes))
    starts = np.unique(np.array([*regular, *edges, kind.earliest_start]) % DAY_MINUTES)
    return starts[(starts - kind.earliest_start) % DAY_MINUTES <= window]


def tours_for(
    rules: Rules, kind: ShiftType, starts: Ints, who: Circumstances, leeway: Leeway
) -> Ints:
    """Every tour of this type that keeps the rules, leaving out the person's locked shifts."""
    count = max(kind.days - len(who.leave) - len(who.locked) - leeway.shifts_fewer, 0)
    if not count:
        return np.full((1, 7), OFF)
    paid_minutes = count * kind.paid_minutes + sum(shift.paid_minutes for shift in who.locked)
    is_too_long = kind.paid_minutes > 60 * (rules.max_daily_hours or 24)
    if is_too_long or paid_minutes > 60 * who.max_weekly_hours + 1e-6:
        return np.empty((0, 7), dtype=np.int64)

    fits = fitting_starts(rules, ((0, kind.minutes),), starts, who)
    by_day = np.where(fits, starts, OFF)
    if leeway.vary_start:
        distance = np.where(fits[:, None, :], np.abs(starts[:, None] - starts), np.inf)
        by_day = np.take_along_axis(by_day, distance.argmin(axis=2), axis=1)

    together = kind.days_off_together and not leeway.split_days_off
    locked = frozenset(shift.day for shift in who.locked)
    patterns = day_patterns(
        count, locked, rules.max_days_in_row, together, who.days_before, who.edges
    )
    tours = np.where(patterns[:, None, :], by_day.T, OFF).reshape(-1, 7)
    tours = tours[(tours != OFF).sum(axis=1) == count]
    tours = tours[_rested(tours, kind.minutes + 60 * rules.min_rest_hours, who.edges)]
    return np.unique(tours, axis=0) if leeway.vary_start else tours


def fitting_starts(rules: Rules, stretches: Stretches, starts: Ints, who: Circumstances) -> Bools:
    """By (day, start), whether that one shift could be worked."""
    firsts, length = _MIDNIGHTS[:, None] + starts, sum(stretches[-1])
    fits = firsts >= who.free_from
    if who.only_hours:
        own = [span.start for span in who.only_hours if stretches == ((0, span.minutes),)]
        fits &= np.isin(starts, own)
    for offset, minutes in stretches:
        fits &= rules.opening_hours.contain(firsts + offset, minutes)
        fits &= who.availability.contain(firsts + offset, minutes)
    rest, real = 60 * rules.min_rest_hours, who.edges.real
    blocked = [
        (day * DAY_MINUTES, DAY_MINUTES, 0.0) for day in who.leave - who.leave_open_to_nights
    ]
    blocked += [(shift.first_minute, shift.minutes, rest) for shift in who.locked]
    blocked = [(first + lap, n, gap) for first, n, gap in blocked for lap in who.edges.laps]
    blocked += [(WEEK_MINUTES, DAY_MINUTES, 0)] * (who.edges.leave_after and not who.edges.wraps)
    blocked += [(start, DAY_MINUTES, rest) for start in [who.edges.next_start] if start]
    for first, minutes, margin in blocked:
        after, before = real(firsts) - real(first + minutes), real(first) - real(firsts + length)
        fits &= (after >= margin) | (before >= margin)
    fits[[*who.barred, *who.leave_open_to_nights, *(shift.day for shift in who.locked)]] = False
    return fits


@lru_cache(4096)
def day_patterns(
    count: int,
    locked: frozenset[int],
    most_in_row: int,
    off_together: bool,
    days_before: int = 0,
    edges: Edges = CIRCLE,
) -> Bools:
    """The sets of `count` days that can be added to the locked ones, as (patterns, 7)."""
    edges = replace(edges, days_before=days_before or edges.days_before)
    patterns = [
        [day in days for day in range(7)]
        for days in combinations(sorted(set(range(7)) - locked), count)
        if most_in_row == 7 or edges.longest_run({*days, *locked}) <= most_in_row
        if not off_together or edges.has_days_off_together({*days, *locked})
    ]
    return np.array(patterns, dtype=bool).reshape(-1, 7)


def _rested(tours: Ints, least_minutes_apart: float, edges: Edges) -> Bools:
    """Whether each tour's starts are far enough apart."""
    rested = np.ones(len(tours), dtype=bool)
    for days_on in range(1, int(least_minutes_apart // DAY_MINUTES) + 2):
        later = np.hstack([tours, np.full_like(tours, OFF)])
        later = later[:, [edges.day(day + days_on) for day in range(7)]]
        apart = edges.real(_MIDNIGHTS + later + days_on * DAY_MINUTES) - edges.real(
            _MIDNIGHTS + tours
        )
        close = apart < least_minutes_apart
        rested &= ~(close & (tours != OFF) & (later != OFF)).any(axis=1)
    return rested
