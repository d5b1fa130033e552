"""Hand edits to the roster. Each gives a new plan, and may break a rule: `checks` then says so.

A lock holds against the solver, not against the scheduler, so a locked shift can be edited.
Meetings and hours away keep their times, whatever becomes of the shifts round them.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from itertools import count, product
from statistics import mode

import numpy as np

from core.model.break_table import length_paying
from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span
from core.model.plan import Plan
from core.model.pools import pools_of
from core.model.queues import Channel
from core.model.roster import Block, Line, Pause, Roster, Shift
from core.model.team import Person
from core.model.week import DAY_MINUTES
from core.rostering.breaks import BreakPlacer, breaks_due
from core.rostering.meetings import is_at_work, meeting_starts, sessions_in
from core.rostering.time_off import with_time_off

Slot = tuple[str, int]
"""A line's name and a day."""

_USUAL_START, _LONGEST_USUAL = 9 * 60, 12 * 60


def all_lines(plan: Plan) -> dict[str, Line]:
    """By name: the roster's lines, and an empty one for each of the team who has none yet."""
    lines = {line.name: line for line in (plan.roster.lines if plan.roster else ())}
    usual = plan.rules.shift_types[0].name
    for person in plan.team:
        if person.name not in lines and plan.is_employed(person):
            by_hours = plan.terms(person.name).by_hours
            kind = person.contract if by_hours else next(iter(person.shift_types), usual)
            lines[person.name] = Line(person.name, kind)
    return lines


def usual_hours(plan: Plan, line: Line, day: int) -> Span:
    """That day's shift; else the hours the line works most; else a usual length, from opening."""
    if shift := line.on(day):
        return shift.span
    if line.shifts:
        return mode(shift.span for shift in line.shifts)
    minutes = (plan.rules.shift_type(line.shift_type) or plan.rules.shift_types[0]).minutes
    if (owed := plan.owed(line.name, line.shift_type)) and owed.minutes.high:
        paid = min(max(owed.minutes.high // owed.days.high, 60), _LONGEST_USUAL)
        minutes = length_paying(plan.rules.break_table, paid) or paid
    opening = plan.rules.opening_hours.days[day]
    start = opening.start if opening and opening != ALL_DAY else _USUAL_START
    return Span(start, start + minutes)


def set_hours(plan: Plan, hours: Mapping[Slot, Span | None]) -> Plan:
    """None is a day off. A shift that only moves takes its breaks with it; others get new ones."""
    return set_parts(plan, {slot: (span,) if span else () for slot, span in hours.items()})


def set_parts(plan: Plan, parts: Mapping[Slot, Sequence[Span]]) -> Plan:
    """As `set_hours`, where several parts make a split shift and none a day off."""
    lines, changed, new = all_lines(plan), {}, []
    for (name, day), spans in parts.items():
        old = lines[name].on(day)
        shift = Shift.in_parts(day, spans, locked=bool(old and old.locked)) if spans else None
        if shift and old and old.stretches == shift.stretches:
            shift = replace(old, start=shift.start)
        elif shift:
            shift = replace(shift, blocks=blocks_at(old, shift.first_minute)) if old else shift
            new.append((name, day))
        if shift != old:
            lines[name] = changed[name] = with_shift(lines[name], day, shift)
    return _settled(plan, place_breaks_again(with_lines(plan, changed.values()), new))


def move_shifts(plan: Plan, starts: Mapping[Slot, int]) -> Plan:
    """Each keeps its length and its breaks. Someone who is off gets their usual length."""
    lines, parts = all_lines(plan), {}
    for (name, day), start in starts.items():
        shift = lines[name].on(day)
        stretches = shift.stretches if shift else [(0, usual_hours(plan, lines[name], day).minutes)]
        if start + stretches[-1][0] >= DAY_MINUTES:
            raise InputError(f"Both parts of the split shift of {name} must start on one day.")
        parts[name, day] = [Span(start + at, start + at + minutes) for at, minutes in stretches]
    return set_parts(plan, parts)


def set_shift(plan: Plan, name: str, shift: Shift) -> Plan:
    """Exactly this shift, breaks and all, on its day."""
    return set_lines(plan, [with_shift(all_lines(plan)[name], shift.day, shift)])


def set_resized_shift(plan: Plan, name: str, shift: Shift) -> Plan:
    """As `set_shift`, with new breaks unless those that it has are due at its length."""
    line = all_lines(plan)[name]
    due = [(r.name, r.minutes) for r in breaks_due(plan.rules, line.shift_type, shift)]
    own = [(b.name, b.minutes) for b in shift.pauses if b.kind is Pause.BREAK]
    after = with_lines(plan, [with_shift(line, shift.day, shift)])
    stale = sorted(own) != sorted(due) and plan.rules.has_breaks
    return _settled(plan, place_breaks_again(after, [(name, shift.day)] * stale))


def set_lines(plan: Plan, lines: Iterable[Line]) -> Plan:
    """Exactly these weeks, with each person's own meetings and hours away laid in."""
    return _settled(plan, with_lines(plan, lines))


def with_shift(line: Line, day: int, shift: Shift | None) -> Line:
    others = tuple(other for other in line.shifts if other.day != day)
    return replace(line, shifts=(*others, replace(shift, day=day)) if shift else others)


def blocks_at(shift: Shift, first_minute: int) -> tuple[Block, ...]:
    """Its blocks at their times, for a shift that starts at another minute."""
    return tuple(
        replace(b, offset=b.offset + shift.first_minute - first_minute) for b in shift.blocks
    )


def set_block(plan: Plan, name: str, day: int, channel: Channel, hours: Span | None = None) -> Plan:
    """Put someone on a channel for those hours of that day's shift, or for all of it."""
    if not (shift := all_lines(plan)[name].on(day)):
        raise InputError(f"{name} has no shift that day to do {channel} in. Give its hours first.")
    pools = pools_of(plan)
    if channel not in pools.channels[pools.of(name)]:
        raise InputError(f"{name} has no skill for {channel}. Give them one on the Team page.")
    hours = hours or shift.span
    offset = hours.start - shift.start + DAY_MINUTES * (hours.end <= shift.start)
    if not -hours.minutes < offset < shift.minutes:
        raise InputError(f"{hours} is outside the shift of {name}, which is {shift.span}.")
    blocks = (*shift.blocks, Block(channel, offset, hours.minutes))
    return set_shift(plan, name, replace(shift, blocks=blocks))


def with_break_at(shift: Shift, index: int, offset: int) -> Shift:
    """One break moved to start `offset` minutes into the shift."""
    breaks = list(shift.pauses)
    breaks[index] = replace(breaks[index], offset=offset)
    return replace(shift, pauses=tuple(breaks))


def place_breaks_again(plan: Plan, slots: Collection[Slot]) -> Plan:
    """Each shift gets the breaks that its length calls for, where they now cost least."""
    if not slots:
        return plan
    lines, changed, placer = all_lines(plan), {}, BreakPlacer(plan)
    for name, day in slots:
        if shift := lines[name].on(day):
            placer.add(shift, -1, name)
            placed = placer.place(
                shift, breaks_due(plan.rules, lines[name].shift_type, shift), name
            )
            lines[name] = changed[name] = with_shift(lines[name], day, placed)
    return with_lines(plan, changed.values())


def set_leave(plan: Plan, slots: Collection[Slot], on_leave: bool = True) -> Plan:
    """Leave clears the day's shift. An open line has nobody to take leave, and is only cleared."""
    if not slots:
        return plan
    days: dict[str, set[int]] = defaultdict(set)
    for name, day in slots:
        days[name].add(day)
    team, monday = [], plan.forecast.monday
    for person in plan.team:
        leave = person.leave | days[person.name] if on_leave else person.leave - days[person.name]
        person = person if leave == person.leave else replace(person, leave=leave)
        for on in [monday + timedelta(d) for d in days[person.name] if monday and not on_leave]:
            plain = [
                a for a in person.absences if a.covers(on) and not a.hours and a.kind == "Leave"
            ]
            left = (rest for each in plain for rest in each.without(on, on))
            person = replace(
                person, absences=(*(a for a in person.absences if a not in plain), *left)
            )
        team.append(person)
    plan = replace(plan, team=tuple(team))
    return set_hours(plan, dict.fromkeys(slots)) if on_leave else plan


def set_shift_types(plan: Plan, kinds: Mapping[str, str]) -> Plan:
    """By line. The shifts stay as they are; the type decides their wage and any new breaks."""
    lines = all_lines(plan)
    names = [kind.name for kind in plan.rules.shift_types] + [c.name for c in plan.rules.contracts]
    known = {name.casefold(): name for name in names}
    for name, kind in kinds.items():
        if plan.person(name) and (plan.terms(name).by_hours or plan.rules.contract(kind)):
            raise InputError(f"The contract of {name} is set on the Team page.")
        if kind.casefold() not in known:
            raise InputError(f'"{kind}" is not a shift type. Use {", ".join(known.values())}.')
    changed = (replace(lines[name], shift_type=known[k.casefold()]) for name, k in kinds.items())
    return with_lines(plan, changed)


def swap_weeks(plan: Plan, first: str, second: str) -> Plan:
    """Two people trade all their shifts, and so their shift types. A contract stays put."""
    one, other = (all_lines(plan)[name] for name in (first, second))
    on_types = all(plan.rules.shift_type(line.shift_type) for line in (one, other))

    def traded(taker: Line, giver: Line) -> Line:
        kind = (giver if on_types else taker).shift_type
        return replace(taker, shift_type=kind, shifts=giver.shifts, locked_off=giver.locked_off)

    return set_lines(plan, [traded(one, other), traded(other, one)])


def swap_shifts(plan: Plan, pairs: Iterable[tuple[Slot, Slot]]) -> Plan:
    """Each pair trades places, whether it is two people's day or one person's two days."""
    lines, changed = all_lines(plan), {}
    for pair in pairs:
        shifts = [lines[name].on(day) for name, day in pair]
        for (name, day), shift in zip(pair, reversed(shifts), strict=True):
            lines[name] = changed[name] = with_shift(lines[name], day, shift)
    return set_lines(plan, changed.values())


def lock_lines(plan: Plan, names: Iterable[str], locked: bool = True) -> Plan:
    """Unlocking a line frees its single shifts and days off too, and any overtime agreed."""
    lines = all_lines(plan)
    chosen = (lines[name] for name in names)
    return with_lines(plan, (replace(ln, locked=True) if locked else _freed(ln) for ln in chosen))


def lock_shifts(plan: Plan, slots: Iterable[Slot], locked: bool = True) -> Plan:
    """Unlocking one shift of a locked line leaves the line's other shifts locked."""
    lines, changed = all_lines(plan), {}
    for name, day in slots:
        line = lines[name]
        if shift := line.on(day):
            if line.locked and not locked:
                held = tuple(replace(other, locked=True) for other in line.shifts)
                line = replace(line, shifts=held, locked=False)
            lines[name] = changed[name] = with_shift(line, day, replace(shift, locked=locked))
    return with_lines(plan, changed.values())


def add_open_line(plan: Plan) -> Plan:
    """An empty line, last in the roster."""
    name = next(_open_names(all_lines(plan)))
    return with_lines(
        plan, [Line(name, plan.rules.open_contract or plan.rules.shift_types[0].name)]
    )


def remove_lines(plan: Plan, names: Collection[str]) -> Plan:
    """Someone in the team stays in it, with no shifts."""
    lines = plan.roster.lines if plan.roster else ()
    return replace(plan, roster=Roster(tuple(line for line in lines if line.name not in names)))


def rename_lines(plan: Plan, names: Mapping[str, str]) -> Plan:
    """Give lines to other people, old name to new. A line given to nobody ("") becomes open."""
    lines = all_lines(plan)
    spelling, spare = {name.casefold(): name for name in lines}, _open_names(lines)
    new = {old: spelling.get(name.casefold(), name) for old, name in names.items()}
    for old, name in new.items():
        if name in lines and name not in names and lines[name].shifts:
            raise InputError(f"{name} already has shifts. To trade with {old}, use Swap.")
    taken = set(new.values())
    renamed = (
        _given(plan, line, new[old] or next(spare)) if old in new else line
        for old, line in lines.items()
        if old in new or old not in taken
    )
    return with_time_off(replace(plan, roster=Roster(tuple(renamed))))


def with_team(plan: Plan, team: Sequence[Person], renamed: Mapping[str, str] | None = None) -> Plan:
    """The roster follows the team: a line takes its person's new name, or opens if they go."""
    changed = replace(plan, team=tuple(team))
    if plan.roster is None:
        return changed
    staying = {person.name.casefold(): person.name for person in team}
    in_use = {line.name.casefold() for line in plan.roster.lines}
    spare, lines = _open_names([*in_use, *staying]), []
    for line in plan.roster.lines:
        new_name = (renamed or {}).get(line.name, line.name)
        if line.name.casefold() in staying:
            lines.append(replace(line, name=staying[line.name.casefold()]))
        elif new_name.casefold() not in in_use:
            lines.append(replace(line, name=new_name))
        elif not plan.person(line.name):
            lines.append(line)
        elif line.shifts:
            lines.append(replace(_freed(line), name=next(spare)))
    return replace(changed, roster=Roster(tuple(lines)))


def with_lines(plan: Plan, changed: Iterable[Line]) -> Plan:
    """Each in its old place, or last if it is new."""
    lines = {line.name: line for line in (plan.roster.lines if plan.roster else ())}
    lines.update((line.name, line) for line in changed)
    return replace(plan, roster=Roster(tuple(lines.values())))


def _settled(before: Plan, after: Plan) -> Plan:
    """A meeting that was placed in a window stays where it was, for all who are still there."""
    old, new = all_lines(before), all_lines(after)
    edited = {name: line for name, line in new.items() if line is not old.get(name)}
    placed = [activity for activity in after.activities if not activity.is_fixed]
    if any(
        meeting_starts(line, activity.name) != meeting_starts(old.get(name, line), activity.name)
        for name, line in edited.items()
        for activity in placed
    ):
        sessions = sessions_in(before)
        for activity, name in product(placed, edited):
            start = np.array(sessions[activity].get(name, 0))
            if not is_at_work(edited[name], start, activity.minutes, after.edges()):
                sessions[activity].pop(name, None)
        after = with_time_off(after, sessions)
    return with_time_off(after) if edited else after


def _given(plan: Plan, line: Line, name: str) -> Line:
    """Someone who works by hours brings their own contract."""
    person = plan.person(name)
    kind = person.contract if person and plan.terms(name).by_hours else line.shift_type
    return replace(line, name=name, shift_type=kind)


def _freed(line: Line) -> Line:
    shifts = tuple(replace(shift, locked=False) for shift in line.shifts)
    return replace(line, shifts=shifts, locked=False, locked_off=frozenset(), agreed_overtime=None)


def _open_names(taken: Iterable[str]) -> Iterator[str]:
    in_use = {name.casefold() for name in taken}
    return (f"Open {number}" for number in count(1) if f"open {number}" not in in_use)
