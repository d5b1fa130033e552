"""Hand edits to the roster. Each gives a new plan, and may break a rule: `checks` then says so.

A lock holds against the solver, not against the scheduler, so a locked shift can be edited.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from statistics import mode

from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.team import Person
from core.rostering.breaks import BreakPlacer, breaks_for

Slot = tuple[str, int]
"""A line's name and a day."""

_USUAL_START = 9 * 60


def all_lines(plan: Plan) -> dict[str, Line]:
    """By name: the roster's lines, and an empty one for each of the team who has none yet."""
    lines = {line.name: line for line in (plan.roster.lines if plan.roster else ())}
    usual = plan.rules.shift_types[0].name
    for person in plan.team:
        if person.name not in lines:
            lines[person.name] = Line(person.name, next(iter(person.shift_types), usual))
    return lines


def usual_hours(plan: Plan, line: Line, day: int) -> Span:
    """That day's shift; else the hours the line works most; else its type's, from opening."""
    if shift := line.on(day):
        return shift.span
    if line.shifts:
        return mode(shift.span for shift in line.shifts)
    kind = plan.rules.shift_type(line.shift_type) or plan.rules.shift_types[0]
    opening = plan.rules.opening_hours.days[day]
    start = opening.start if opening and opening != ALL_DAY else _USUAL_START
    return Span(start, start + kind.minutes)


def set_hours(plan: Plan, hours: Mapping[Slot, Span | None]) -> Plan:
    """None is a day off. A shift that only moves takes its breaks with it; others get new ones."""
    lines, changed, new = all_lines(plan), {}, []
    for (name, day), span in hours.items():
        shift = old = lines[name].on(day)
        if span is None:
            shift = None
        elif old and old.minutes == span.minutes:
            shift = replace(old, start=span.start)
        else:
            shift = Shift(day, span.start, span.minutes, locked=bool(old and old.locked))
            new.append((name, day))
        if shift != old:
            lines[name] = changed[name] = with_shift(lines[name], day, shift)
    return place_breaks_again(_with_lines(plan, changed.values()), new)


def set_shift(plan: Plan, name: str, shift: Shift) -> Plan:
    """Exactly this shift, breaks and all, on its day."""
    return _with_lines(plan, [with_shift(all_lines(plan)[name], shift.day, shift)])


def with_shift(line: Line, day: int, shift: Shift | None) -> Line:
    others = tuple(other for other in line.shifts if other.day != day)
    return replace(line, shifts=(*others, replace(shift, day=day)) if shift else others)


def with_break_at(shift: Shift, index: int, offset: int) -> Shift:
    """One break moved to start `offset` minutes into the shift."""
    breaks = list(shift.breaks)
    breaks[index] = replace(breaks[index], offset=offset)
    return replace(shift, breaks=tuple(breaks))


def place_breaks_again(plan: Plan, slots: Collection[Slot]) -> Plan:
    """Each shift gets the breaks that its length calls for, where they now cost least."""
    if not slots:
        return plan
    lines, changed, placer = all_lines(plan), {}, BreakPlacer(plan)
    for name, day in slots:
        if shift := lines[name].on(day):
            placer.add(shift, -1)
            placed = placer.place(
                shift, breaks_for(plan.rules, lines[name].shift_type, shift.minutes)
            )
            lines[name] = changed[name] = with_shift(lines[name], day, placed)
    return _with_lines(plan, changed.values())


def set_leave(plan: Plan, slots: Collection[Slot], on_leave: bool = True) -> Plan:
    """Leave clears the day's shift. An open line has nobody to take leave, and is only cleared."""
    if not slots:
        return plan
    days: dict[str, set[int]] = defaultdict(set)
    for name, day in slots:
        days[name].add(day)
    team = []
    for person in plan.team:
        leave = person.leave | days[person.name] if on_leave else person.leave - days[person.name]
        team.append(person if leave == person.leave else replace(person, leave=leave))
    plan = replace(plan, team=tuple(team))
    return set_hours(plan, dict.fromkeys(slots)) if on_leave else plan


def set_shift_types(plan: Plan, kinds: Mapping[str, str]) -> Plan:
    """By line. The shifts stay as they are; the type decides their wage and any new breaks."""
    lines = all_lines(plan)
    known = {kind.name.casefold(): kind.name for kind in plan.rules.shift_types}
    for kind in kinds.values():
        if kind.casefold() not in known:
            raise InputError(f'"{kind}" is not a shift type. Use {", ".join(known.values())}.')
    changed = (replace(lines[name], shift_type=known[k.casefold()]) for name, k in kinds.items())
    return _with_lines(plan, changed)


def swap_weeks(plan: Plan, first: str, second: str) -> Plan:
    """Two people trade all their shifts, and so their shift types."""
    one, other = (all_lines(plan)[name] for name in (first, second))
    return _with_lines(
        plan,
        [
            replace(other, name=one.name, locked=one.locked),
            replace(one, name=other.name, locked=other.locked),
        ],
    )


def swap_shifts(plan: Plan, pairs: Iterable[tuple[Slot, Slot]]) -> Plan:
    """Each pair trades places, whether it is two people's day or one person's two days."""
    lines, changed = all_lines(plan), {}
    for pair in pairs:
        shifts = [lines[name].on(day) for name, day in pair]
        for (name, day), shift in zip(pair, reversed(shifts), strict=True):
            lines[name] = changed[name] = with_shift(lines[name], day, shift)
    return _with_lines(plan, changed.values())


def lock_lines(plan: Plan, names: Iterable[str], locked: bool = True) -> Plan:
    """Unlocking a line frees its single shifts too."""
    lines = all_lines(plan)
    chosen = (lines[name] for name in names)
    return _with_lines(plan, (replace(ln, locked=True) if locked else _freed(ln) for ln in chosen))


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
    return _with_lines(plan, changed.values())


def add_open_line(plan: Plan) -> Plan:
    """An empty line, last in the roster."""
    name = next(_open_names(all_lines(plan)))
    return _with_lines(plan, [Line(name, plan.rules.shift_types[0].name)])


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
        replace(line, name=new[old] or next(spare)) if old in new else line
        for old, line in lines.items()
        if old in new or old not in taken
    )
    return replace(plan, roster=Roster(tuple(renamed)))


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


def _with_lines(plan: Plan, changed: Iterable[Line]) -> Plan:
    """Each in its old place, or last if it is new."""
    lines = {line.name: line for line in (plan.roster.lines if plan.roster else ())}
    lines.update((line.name, line) for line in changed)
    return replace(plan, roster=Roster(tuple(lines.values())))


def _freed(line: Line) -> Line:
    shifts = tuple(replace(shift, locked=False) for shift in line.shifts)
    return replace(line, shifts=shifts, locked=False)


def _open_names(taken: Iterable[str]) -> Iterator[str]:
    in_use = {name.casefold() for name in taken}
    return (f"Open {number}" for number in count(1) if f"open {number}" not in in_use)
