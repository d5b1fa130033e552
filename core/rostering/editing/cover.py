"""The ways in which one person could fill a gap in a day, each within the working rules."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Line
from core.model.week import DAY_MINUTES
from core.rostering.editing.day_changes import could_work, faults_added, shift_from, stretched
from core.rostering.editing.edits import all_lines, with_shift
from core.rostering.editing.locks import agreed, is_held

_HALF_DAY, _LONGEST = 4 * 60, 11 * 60


def ways_to_cover(plan: Plan, day: int, hours: Span, from_minute: int = 0) -> Iterator[Line]:
    """Weeks with an extra, longer or moved shift that day, or with a later day's brought forward.

    Extra hours are agreed overtime; any other change keeps the contract and leaves held days alone.
    Nothing changes before `from_minute` of the week. New breaks lie mid-window, yet to be placed.
    """
    for line in all_lines(plan).values():
        if day not in plan.days_away(line.name) and (plan.person(line.name) or not plan.team):
            yield from _allowed(
                plan, line, _weeks(plan, line, day, hours, from_minute), from_minute
            )


def other_days_for(plan: Plan, name: str, day: int, from_minute: int = 0) -> Iterator[Line]:
    """Their week with that day's shift on one of their days off instead, breaking no new rule."""
    line = all_lines(plan)[name]
    if shift := line.on(day):
        free = (other for other in range(7) if not line.on(other) and not is_held(line, other))
        weeks = (with_shift(with_shift(line, day, None), other, shift) for other in free)
        yield from _allowed(plan, line, weeks, from_minute)


def _allowed(plan: Plan, line: Line, weeks: Iterable[Line], from_minute: int) -> Iterator[Line]:
    for week in weeks:
        if _first_difference(line, week) >= from_minute:
            week = agreed(plan, week) if week.contract_minutes > line.contract_minutes else week
            if not faults_added(plan, line, week):
                yield week


def _weeks(plan: Plan, line: Line, day: int, gap: Span, from_minute: int) -> Iterator[Line]:
    if own := line.on(day):
        earlier, later = moves = stretched(_HALF_DAY, _HALF_DAY, 60)
        start, end = hours = moves + np.array([[own.start], [own.span.end]])
        fits = (earlier == later) & (not is_held(line, day)) | (earlier * later == 0)
        fits &= moves.any(axis=0) & (end - start <= max(_LONGEST, gap.minutes, own.minutes))
        fits &= ((earlier >= 0) | (start >= gap.start)) & ((later <= 0) | (end <= gap.end))
        hours = hours[:, fits & (len(own.stretches) == 1)]
    else:
        hours = np.array(sorted(_extra_shifts(plan, line.name, day, gap)), int).reshape(-1, 2).T
        hours = hours[:, hours[1] - hours[0] >= min(_HALF_DAY, gap.minutes)]
        for moved in (s for s in line.shifts if s.day > day and not is_held(line, s.day)):
            for at in dict.fromkeys([gap.start, gap.end - moved.minutes, moved.start]):
                if 0 <= at < DAY_MINUTES:
                    yield with_shift(
                        with_shift(line, moved.day, None), day, replace(moved, start=at)
                    )
    hours = hours + day * DAY_MINUTES
    for first, last in hours[:, could_work(plan, line, day, hours, from_minute)].T.tolist():
        yield with_shift(line, day, shift_from(plan, line, first, last, from_minute))


def _extra_shifts(plan: Plan, name: str, day: int, gap: Span) -> set[tuple[int, int]]:
    """As much of the gap as they can work, and half a day at either end of that."""
    person = plan.person(name)
    free = person.availability.spans(day) if person and not person.availability.always else [gap]
    whole = [(max(gap.start, span.start), min(gap.end, span.end)) for span in free]
    halves = (
        half
        for start, end in whole
        if end - start > _HALF_DAY + 60
        for half in ((start, start + _HALF_DAY), (end - _HALF_DAY, end))
    )
    return {*whole, *halves}


def _first_difference(old: Line, new: Line) -> int:
    """The first minute of the week at which someone starts or stops work in only one of the two."""
    before, after = (
        {s.first_minute + at for s in line.shifts for at in (0, s.minutes)} for line in (old, new)
    )
    return min(before ^ after, default=0)
