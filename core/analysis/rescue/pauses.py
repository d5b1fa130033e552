"""What costs nothing to move: breaks and meetings. And the breaks of a shift with new hours."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from core.analysis.rescue.asks import Ask, Kind, with_meeting_at
from core.analysis.rescue.prices import Prices
from core.analysis.rescue.volunteers import first_free_minute
from core.model.edges import Edges
from core.model.plan import Plan
from core.model.roster import Line, Pause, Shift
from core.model.time_off import Activity
from core.model.week import DAY_MINUTES, Bools, Ints
from core.rostering.breaks import breaks_due, with_breaks
from core.rostering.changes import Change
from core.rostering.editing.day_changes import shift_from
from core.rostering.editing.edits import all_lines
from core.rostering.meetings import is_at_work, possible_starts, sessions_in


def with_hours(plan: Plan, line: Line, first: int, end: int, prices: Prices) -> Shift:
    """That day's shift from `first` to `end` of the week, with breaks where they cost least."""
    return shift_from(
        plan,
        line,
        first,
        end,
        first_free_minute(plan),
        partial(prices.loss_by_minute, name=line.name),
    )


def with_better_breaks(plan: Plan, line: Line, shift: Shift, prices: Prices) -> Shift:
    """Each break that is far enough off moves within its window. `prices` count it as it is."""
    due = breaks_due(plan.rules, line.shift_type, shift)
    own = [(b.name, b.minutes) for b in shift.pauses if b.kind is Pause.BREAK]
    if own != [(rule.name, rule.minutes) for rule in due]:
        return shift
    return with_breaks(shift, due, prices.loss_by_minute(shift, line.name), first_free_minute(plan))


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
            times = possible_starts(activity, plan.edges())
            free = times >= free_from
            for taken in {*groups, *(start for _, start in moved)}:
                free &= np.abs(times - taken) >= activity.minutes
            for name in names:
                free &= _could_attend(lines[name], times, activity, free_from, plan.edges())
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


def _could_attend(
    line: Line, times: Ints, activity: Activity, free_from: int, edges: Edges
) -> Bools:
    """A break may make way, unless the shift has begun: all its breaks would be placed anew."""
    free = is_at_work(line, times, activity.minutes, edges)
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
