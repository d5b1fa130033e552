"""Lays meetings and hours away into the shifts that they fall in."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from core.model.edges import Edges
from core.model.plan import Plan
from core.model.roster import Break, Line, Pause, Roster, Shift
from core.rostering.breaks import BreakPlacer, around, breaks_due
from core.rostering.meetings import Sessions, completed_sessions
from core.solver.off_phones import OffPhones, off_phones

_LAID = (Pause.ACTIVITY, Pause.ABSENCE)


def with_time_off(plan: Plan, sessions: Sessions | None = None) -> Plan:
    """To be called after any edit of shifts, absences or activities.

    A meeting that has its time keeps it, and one that has none is placed where it costs least.
    `sessions` gives the times instead. A break that is in the way moves.
    """
    if plan.roster is None:
        return plan
    wanted = plan.activities or any(a.hours for person in plan.team for a in person.absences)
    if not wanted and not any(b.kind in _LAID for s in plan.roster.shifts() for b in s.pauses):
        return plan
    booked = off_phones(plan, completed_sessions(plan) if sessions is None else sessions)
    placer = cache(lambda: BreakPlacer(plan))
    lines = tuple(
        _laid(plan, line, booked.get(line.name, []), placer) for line in plan.roster.lines
    )
    return plan if lines == plan.roster.lines else replace(plan, roster=Roster(lines))


def _laid(
    plan: Plan, line: Line, booked: list[OffPhones], placer: Callable[[], BreakPlacer]
) -> Line:
    shifts = []
    for shift in line.shifts:
        own = [pause for pause in shift.pauses if pause.kind not in _LAID]
        gaps = [pause for pause in own if pause.kind is Pause.SPLIT]
        pauses = _pauses_in(shift, booked, gaps, plan.edges())
        if set(pauses) == {pause for pause in shift.pauses if pause.kind in _LAID}:
            shifts.append(shift)
            continue
        laid = replace(shift, pauses=(*own, *around(pauses, own)))
        swallowed = not all(around([pause], own) for pause in pauses)
        if swallowed or (laid != shift and around(pauses, own) != pauses):
            placer().add(shift, -1, line.name)
            bare = replace(shift, pauses=(*gaps, *pauses))
            had_breaks = len(own) > len(gaps)
            laid = placer().place(
                bare, breaks_due(plan.rules, line.shift_type, bare) * had_breaks, line.name
            )
        shifts.append(laid)
    return line if tuple(shifts) == line.shifts else replace(line, shifts=tuple(shifts))


def _pauses_in(
    shift: Shift, booked: Iterable[OffPhones], gaps: list[Break], edges: Edges
) -> list[Break]:
    """The parts of the engagements that fall in the shift. Where two clash, the first wins."""
    pauses: list[Break] = []
    for each in booked:
        for lap in edges.laps:
            start = each.first_minute + lap - shift.first_minute
            first, end = max(start, 0), min(start + each.minutes, shift.minutes)
            if end > first:
                pause = Break(each.name, first, end - first, each.paid, each.kind)
                pauses += around([pause], [*gaps, *pauses])
    return pauses
