"""What a build must leave alone: hand edits are held, until the scheduler releases them."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations

from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.rostering.changes import Change, changes_between, same_hours
from core.rostering.checks import Rule, broken_by
from core.rostering.editing.edits import (
    Slot,
    all_lines,
    lock_lines,
    lock_shifts,
    set_lines,
    with_lines,
    with_shift,
)

CONTRACT_RULES = (Rule.CONTRACT_HOURS, Rule.CONTRACT, Rule.WEEKENDS)
"""Those that someone may agree to set aside for a week."""


def held(before: Plan, after: Plan) -> Plan:
    """`after`, with each day locked whose hours differ from those in `before`.

    Overtime that was agreed rises and falls with the hours.
    """
    earlier, changed = all_lines(before), []
    for line in after.roster.lines if after.roster else ():
        old = earlier.get(line.name, line)
        if old is line:
            continue
        days = {day for day in range(7) if not same_hours(old.on(day), line.on(day))}
        if days := days - after.days_away(line.name):
            same_agreement = line.agreed_overtime == old.agreed_overtime is not None
            line = _overtime_following(after, old, line) if same_agreement else line
            changed.append(with_days_held(line, days))
    return with_lines(after, changed) if changed else after


def hold_days(plan: Plan, slots: Iterable[Slot], holding: bool = True) -> Plan:
    """Shifts and days off alike. Releasing one day of a week that is held whole keeps the rest."""
    slots = list(slots)
    lines, changed = all_lines(plan), {}
    for name, day in slots:
        line = lines[name]
        if line.is_kept and not holding:
            line = with_days_held(replace(line, locked=False, agreed_overtime=None), set(range(7)))
        off = line.locked_off | {day} if holding else line.locked_off - {day}
        lines[name] = changed[name] = replace(line, locked_off=off - plan.days_away(name))
    return lock_shifts(with_lines(plan, changed.values()), slots, holding) if slots else plan


def is_held(line: Line, day: int) -> bool:
    shift = line.on(day)
    return line.is_kept or (shift.locked if shift else day in line.locked_off)


def release_all(plan: Plan) -> Plan:
    """The roster stays as it is, and the next build may change any of it."""
    names = [line.name for line in plan.roster.lines if line.has_locks] if plan.roster else []
    return lock_lines(plan, names, locked=False) if names else plan


def refuse(plan: Plan, earlier: Roster, change: Change) -> Plan:
    """That day as `earlier` had it, and held. A day away has no shift to go back to.

    Where that alone would break a rule, as when another of the person's changes made up the hours,
    the fewest of those go back with it.
    """
    line, away = all_lines(plan).get(change.name), plan.days_away(change.name)
    if line is None:
        raise InputError(
            f"{change.name} is no longer in the roster, so cannot have the shift back."
        )
    if change.day in away:
        raise InputError(f"{change.name} is away that day. Remove the absence first.")
    others = [
        other
        for other in changes_between(earlier, plan.roster)
        if other.name == change.name and other.day not in {change.day, *away}
    ]

    def undone(changes: Iterable[Change]) -> Line:
        week = line
        for each in changes:
            week = with_shift(week, each.day, each.before)
        return week if line.agreed_overtime is None else _overtime_following(plan, line, week)

    sets = (also for size in range(len(others) + 1) for also in combinations(others, size))
    weeks = (undone([change, *also]) for also in sets)
    return held(plan, set_lines(plan, [min(weeks, key=lambda week: len(broken_by(plan, week)))]))


def agreed(plan: Plan, line: Line) -> Line:
    """A new week for someone who has said yes to it. What it adds to their hours is overtime."""
    old = all_lines(plan)[line.name]
    if owed := plan.owed(line.name, line.shift_type):
        extra = line.contract_minutes - owed.minutes.high
    else:
        extra = (old.agreed_overtime or 0) + line.contract_minutes - old.contract_minutes
    return replace(line, agreed_overtime=max(extra, 0))


def _overtime_following(plan: Plan, old: Line, line: Line) -> Line:
    """An agreement lapses once the week is back within the contract."""
    extra = (old.agreed_overtime or 0) + line.contract_minutes - old.contract_minutes
    plain = replace(line, agreed_overtime=None)
    if extra <= 0 and not any(broken.rule in CONTRACT_RULES for broken in broken_by(plan, plain)):
        return plain
    return replace(line, agreed_overtime=max(extra, 0))


def with_days_held(line: Line, days: set[int]) -> Line:
    shifts = tuple(replace(s, locked=True) if s.day in days else s for s in line.shifts)
    return replace(line, shifts=shifts, locked_off=line.locked_off | days)
