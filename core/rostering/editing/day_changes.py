"""Other hours for one person's day: what could be asked, the shift that it makes, and its faults.

Offers of cover and the rescue both choose among these. Minutes count from Monday 00:00.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.model.plan import Plan
from core.model.roster import Line, Pause, Shift
from core.model.shift_types import BreakRule
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Bools, Floats, Ints
from core.rostering.breaks import breaks_due, with_breaks
from core.rostering.checks import Rule, broken_by
from core.rostering.editing.edits import blocks_at
from core.solver.off_phones import OffPhones


@lru_cache
def stretched(most_added: int, furthest_move: int, step: int) -> Ints:
    """As (2, ways), the minutes by which a shift's start and its end may move."""
    moves = range(-furthest_move - most_added, furthest_move + most_added + 1, step)
    ways = [(a, b) for a in moves for b in moves if 0 <= b - a <= most_added]
    return np.array([(a, b) for a, b in ways if a <= furthest_move >= -b]).T


def could_work(
    plan: Plan, line: Line, day: int, hours: Ints, free_from: int, booked: Sequence[OffPhones] = ()
) -> Bools:
    """Whether each (first, end) could be that day's. Only hours that are added need to be free."""
    shift, person, (first, end) = line.on(day), plan.person(line.name), hours
    was_first, was_end = (
        (shift.first_minute, shift.first_minute + shift.minutes) if shift else 2 * (first,)
    )
    could = (np.minimum(first, was_first) >= free_from) | ((first == was_first) & bool(shift))
    could &= first // DAY_MINUTES == day
    first, end = first.clip(0, WEEK_MINUTES), end.clip(0, WEEK_MINUTES + DAY_MINUTES)
    for low, high in (first, np.clip(was_first, first, end)), (np.clip(was_end, first, end), end):
        for free in (plan.rules.opening_hours, *([person.availability] if person else [])):
            could &= free.always or free.contain(low, high - low)
        for each in booked:
            could &= (
                (high <= each.first_minute)
                | (low >= each.first_minute + each.minutes)
                | (low == high)
            )
    return could


def shift_from(
    plan: Plan,
    line: Line,
    first: int,
    end: int,
    free_from: int,
    loss: Callable[[Shift], Floats] | None = None,
) -> Shift:
    """That day's shift with these hours. Other pauses keep their times, and so do past breaks."""
    day, start = divmod(first, DAY_MINUTES)
    old = line.on(day) or Shift(day, start, end - first)
    pauses = (replace(b, offset=b.offset + old.first_minute - first) for b in old.pauses)
    inside = (b for b in pauses if 0 <= b.offset <= end - first - b.minutes)
    shift = Shift(day, start, end - first, tuple(inside), old.locked, blocks_at(old, first))
    # Where no rule calls for any, the breaks that came with the roster stay.
    due = breaks_due(plan.rules, line.shift_type, shift) or [
        BreakRule(b.name, b.minutes, b.offset, b.offset, b.paid)
        for b in old.pauses
        if b.kind is Pause.BREAK
    ]
    return with_breaks(shift, due, loss(shift) if loss and due else None, free_from)


def faults_added(plan: Plan, old: Line, line: Line) -> set[Rule]:
    """The rules that it breaks, and `old` did not."""
    broken = broken_by(plan, line)
    known = {(b.rule, b.day) for b in broken_by(plan, old)} if broken else ()
    return {b.rule for b in broken if (b.rule, b.day) not in known}
