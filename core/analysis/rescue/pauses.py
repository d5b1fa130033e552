"""What costs nothing to move: breaks and meetings. And the breaks of a shift with new hours."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.analysis.rescue.asks import Ask, Kind, with_meeting_at
from core.analysis.rescue.prices import Prices
from core.analysis.rescue.volunteers import first_free_minute
from core.model.plan import Plan
from core.model.roster import Break, Line, Pause, Shift
from core.model.shift_types import BreakRule
from core.model.time_off import Activity
from core.model.week import DAY_MINUTES, Bools, Ints
from core.rostering.breaks import breaks_due
from core.rostering.changes import Change
from core.rostering.editing.edits import all_lines
from core.rostering.meetings import is_at_work, possible_starts, sessions_in
from core.solver.coverage import break_offsets

_WORK_BETWEEN = 30  # minutes, where a break has to leave its window


def with_hours(plan: Plan, line: Line, first: int, end: int, prices: Prices) -> Shift:
    """That day's shift from `first` to `end` of the week. Its other pauses keep their times, and
    so do breaks too near to be moved. The rest of the breaks now due go where they cost least."""
    day, start = divmod(first, DAY_MINUTES)
    old, free_from = line.on(day), first_free_minute(plan)
    kept = [
        replace(pause, offset=pause.offset + old.first_minute - first)
        for pause in (old.pauses if old else ())
        if old and (pause.kind is not Pause.BREAK or old.first_minute + pause.offset < free_from)
    ]
    shift = Shift(day, start, end - first, tuple(kept))
    due = breaks_due(plan.rules, line.shift_type, shift) if plan.rules.has_breaks else []
    own = [pause for pause in (old.pauses if old else ()) if pause.kind is Pause.BREAK]
    if not due and old:  # breaks that came with the roster, and that no rule calls for
        due = [BreakRule(b.name, b.minutes, b.offset, b.offset, b.paid) for b in own]
    for taken in (pause for pause in kept if pause.kind is Pause.BREAK):
        if due:
            due.remove(next((rule for rule in due if rule.name == taken.name), due[0]))
    for rule in due:
        if placed := _cheapest(shift, rule, free_from, prices, anywhere=True):
            shift = replace(shift, pauses=(*shift.pauses, placed))
    return shift


def with_better_breaks(plan: Plan, line: Line, shift: Shift, prices: Prices) -> Shift:
    """Each break that is far enough off moves within its window. `prices` count it as it is."""
    free_from, due = first_free_minute(plan), breaks_due(plan.rules, line.shift_type, shift)
    own = [pause for pause in shift.pauses if pause.kind is Pause.BREAK]
    for pause, rule in zip(own, due, strict=True) if len(own) == len(due) else ():
        first = shift.first_minute + pause.offset
        if first >= free_from and (pause.name, pause.minutes) == (rule.name, rule.minutes):
            rest = replace(shift, pauses=tuple(b for b in shift.pauses if b is not pause))
            if moved := _cheapest(rest, rule, free_from, prices):
                at = shift.first_minute + moved.offset
                lost = prices.loss(at, at + pause.minutes, on_shift=True)
                if prices.gain(first, first + pause.minutes) > lost:
                    shift = replace(rest, pauses=(*rest.pauses, moved))
    return shift


def _cheapest(
    shift: Shift, rule: BreakRule, free_from: int, prices: Prices, anywhere: bool = False
) -> Break | None:
    """Within its window. With `anywhere`, as near to a window that is past or taken as can be."""

    def clear(offsets: Ints, gap: int) -> Ints:
        free = (shift.first_minute + offsets >= free_from) & (
            offsets + rule.minutes <= shift.minutes
        )
        for other in shift.pauses:
            ends_before = offsets + rule.minutes + gap <= other.offset
            free &= ends_before | (offsets >= other.offset + other.minutes + gap)
        return offsets[free]

    offsets = clear(break_offsets(rule), _WORK_BETWEEN)
    if not len(offsets) and anywhere:
        offsets = clear(break_offsets(rule), 0)
    if not len(offsets) and anywhere:
        offsets = clear(np.arange(0, shift.minutes, 15), _WORK_BETWEEN)
        offsets = offsets[np.abs(offsets - rule.latest).argsort()[:1]]
    if not len(offsets):
        return None
    firsts = shift.first_minute + offsets
    offset = int(offsets[prices.loss(firsts, firsts + rule.minutes, on_shift=True).argmin()])
    return Break(rule.name, offset, rule.minutes, rule.paid)


def meeting_moves(plan: Plan, prices: Prices, least: float) -> Iterator[tuple[Ask, Plan]]:
    """Each session that gains `least` a person at another time, and the plan with it moved.

    A meeting with a fixed time stays. Whoever takes an ask must make it in the prices.
    """
    free_from, moved = first_free_minute(plan), set[tuple[str, int]]()
    for activity, starts in sessions_in(plan).items():
        groups = defaultdict(list)
        stays = activity.is_fixed or activity.name in plan.rescue.declined
        for name, start in () if stays else starts.items():
            groups[start].append(name)
        for old in sorted(start for start in groups if start >= free_from):
            names, lines = groups[old], all_lines(plan)
            times = possible_starts(activity)
            free = times >= free_from
            for taken in {*groups, *(start for _, start in moved)}:
                free &= np.abs(times - taken) >= activity.minutes
            for name in names:
                free &= _could_attend(lines[name], times, activity, free_from)
            times = times[free & (times + activity.minutes <= 7 * DAY_MINUTES)]
            if not len(times):
                continue
            new = int(times[prices.loss(times, times + activity.minutes).argmin()])
            after = with_meeting_at(plan, activity, names, new)
            changes = _differences(lines, all_lines(after), names)
            if prices.worth(changes) > least * len(names):
                plan = after
                moved.add((activity.name, new))
                yield Ask(Kind.MEETING, changes, activity, (old, new)), plan


def _could_attend(line: Line, times: Ints, activity: Activity, free_from: int) -> Bools:
    """A break may make way, unless the shift has begun: all its breaks would be placed anew."""
    free = is_at_work(line, times, activity.minutes)
    for shift in line.shifts:
        for pause in shift.pauses:
            if pause.kind is not Pause.BREAK or shift.first_minute < free_from:
                first = shift.first_minute + pause.offset
                free &= (times + activity.minutes <= first) | (times >= first + pause.minutes)
    return free


def _differences(
    before: dict[str, Line], after: dict[str, Line], names: list[str]
) -> tuple[Change, ...]:
    days = ((name, day) for name in names for day in range(7))
    changes = (Change(name, day, before[name].on(day), after[name].on(day)) for name, day in days)
    return tuple(change for change in changes if change.before != change.after)
