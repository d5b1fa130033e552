"""The ways in which one person could fill a gap in a day, each within the working rules."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Break, Line, Pause, Shift
from core.model.week import DAY_MINUTES
from core.rostering.breaks import breaks_due
from core.rostering.checks import broken_by
from core.rostering.editing.edits import all_lines, with_shift
from core.rostering.editing.locks import agreed, is_held

_HALF_DAY, _LONGEST = 4 * 60, 11 * 60
_STEPS = (60, 120, 180, 240)


def ways_to_cover(plan: Plan, day: int, hours: Span, from_minute: int = 0) -> Iterator[Line]:
    """Weeks with an extra, longer or moved shift that day, or with a later day's brought forward.

    Extra hours are agreed overtime; any other change keeps the contract and leaves held days alone.
    Nothing changes before `from_minute` of the week. New breaks lie mid-window, yet to be placed.
    """
    for line in all_lines(plan).values():
        if day not in plan.days_away(line.name) and (plan.person(line.name) or not plan.team):
            yield from _allowed(plan, line, _weeks(plan, line, day, hours), from_minute)


def other_days_for(plan: Plan, name: str, day: int, from_minute: int = 0) -> Iterator[Line]:
    """Their week with that day's shift on one of their days off instead, breaking no new rule."""
    line = all_lines(plan)[name]
    if shift := line.on(day):
        free = (other for other in range(7) if not line.on(other) and not is_held(line, other))
        weeks = (with_shift(with_shift(line, day, None), other, shift) for other in free)
        yield from _allowed(plan, line, weeks, from_minute)


def _allowed(plan: Plan, line: Line, weeks: Iterable[Line], from_minute: int) -> Iterator[Line]:
    already = {(broken.rule, broken.day) for broken in broken_by(plan, line)}
    for week in weeks:
        if _first_difference(line, week) >= from_minute:
            week = agreed(plan, week) if week.contract_minutes > line.contract_minutes else week
            if all((broken.rule, broken.day) in already for broken in broken_by(plan, week)):
                yield week


def _weeks(plan: Plan, line: Line, day: int, gap: Span) -> Iterator[Line]:
    def working(week: Line, start: int, end: int) -> Iterator[Line]:
        if 0 <= start < DAY_MINUTES and min(_HALF_DAY, gap.minutes) <= end - start <= longest:
            yield with_shift(week, day, _with_breaks(plan, line, Shift(day, start, end - start)))

    own, longest = line.on(day), max(_LONGEST, gap.minutes)
    if own is None:
        for start, end in _extra_shifts(plan, line.name, day, gap):
            yield from working(line, start, end)
        for later in (s for s in line.shifts if s.day > day and not is_held(line, s.day)):
            for start in dict.fromkeys([gap.start, gap.end - later.minutes, later.start]):
                if 0 <= start < DAY_MINUTES:
                    moved = replace(later, start=start)
                    yield with_shift(with_shift(line, later.day, None), day, moved)
    elif len(own.stretches) == 1:
        for step in _STEPS:
            for by, fits in (
                (-step, own.start - step >= gap.start),
                (step, own.span.end + step <= gap.end),
            ):
                if fits and 0 <= own.start + by < DAY_MINUTES:
                    yield from working(line, own.start + min(by, 0), own.span.end + max(by, 0))
                    if not is_held(line, day):
                        yield with_shift(line, day, replace(own, start=own.start + by))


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


def _with_breaks(plan: Plan, line: Line, shift: Shift) -> Shift:
    breaks, free_from = [], 0
    for rule in breaks_due(plan.rules, line.shift_type, shift):
        offset = max((rule.earliest + rule.latest) // 2, free_from)
        if (free_from := offset + rule.minutes) <= shift.minutes:
            breaks.append(Break(rule.name, offset, rule.minutes, rule.paid, Pause.BREAK))
    return replace(shift, pauses=tuple(breaks))


def _first_difference(old: Line, new: Line) -> int:
    """The first minute of the week at which someone starts or stops work in only one of the two."""
    before, after = (
        {s.first_minute + at for s in line.shifts for at in (0, s.minutes)} for line in (old, new)
    )
    return min(before ^ after, default=0)
