"""Renaming and removing shift types, carried through the team, the tour caps and the roster."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.shift_types import ShiftType
from core.model.team import Person


def with_shift_types(
    plan: Plan, shift_types: Sequence[ShiftType], renamed: Mapping[str, str] | None = None
) -> Plan:
    """The plan with these shift types. `renamed` gives new names by old.

    Where a type goes, its caps go too. Its lines keep their shifts and take the nearest type that
    is left, as do people who worked nothing else: a part-timer must not become free to work any.
    """
    if not shift_types:
        raise InputError("A plan needs at least one shift type. Change this one, or add another.")
    names, old_types = {kind.name for kind in shift_types}, plan.rules.shift_types
    kept = {old.name: old.name for old in old_types if old.name in names} | dict(renamed or {})
    heirs = {old.name: _nearest(old, shift_types).name for old in old_types} | kept

    def carried(person: Person) -> Person:
        left = [kept[name] for name in person.shift_types if name in kept]
        works = left or [heirs[name] for name in person.shift_types]
        return replace(person, shift_types=tuple(dict.fromkeys(works)))

    caps = tuple(
        replace(cap, tour=replace(cap.tour, shift_type=kept[cap.tour.shift_type]))
        for cap in plan.rules.tour_caps
        if cap.tour.shift_type in kept
    )
    roster = plan.roster and Roster(
        tuple(
            replace(line, shift_type=heirs.get(line.shift_type, line.shift_type))
            for line in plan.roster.lines
        )
    )
    rules = replace(plan.rules, shift_types=tuple(shift_types), tour_caps=caps)
    return replace(plan, rules=rules, team=tuple(map(carried, plan.team)), roster=roster)


def _nearest(old: ShiftType, shift_types: Sequence[ShiftType]) -> ShiftType:
    """By hours a week, then by days."""
    return min(
        shift_types,
        key=lambda new: (
            abs(new.days * new.minutes - old.days * old.minutes),
            abs(new.days - old.days),
        ),
    )
