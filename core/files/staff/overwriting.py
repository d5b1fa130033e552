"""What importing a staff list again would overwrite, and the import that leaves it be."""

from dataclasses import replace
from typing import Any, NamedTuple

from core.files.staff.cells import TERMS
from core.model.plan import Plan
from core.model.team import Person
from core.model.week import DAYS

_FIELDS = (
    *("team", "number", "contract", "shift_types", "wage", "available", "leave"),
    *("preferred_start", "preferred_days_off", "max_weekly_hours", "rotation_week", *TERMS),
    *("starts", "leaves", "skills"),
)
_NOBODY = Person("Anyone")


class Overwritten(NamedTuple):
    name: str
    field: str


def stated(person: Person, field: str) -> Any:
    """None where they have only what anyone has to begin with."""
    value = _value(person, field)
    return None if value == _value(_NOBODY, field) else value


def overwritten(plan: Plan, people: tuple[Person, ...]) -> list[Overwritten]:
    """Values that the plan states, and that these people would change."""
    before = {person.name.casefold(): person for person in plan.team}
    return [
        Overwritten(new.name, field)
        for new in people
        if (old := before.get(new.name.casefold()))
        for field in _FIELDS
        if stated(old, field) not in (None, _value(new, field))
    ]


def keeping_stated(plan: Plan, people: tuple[Person, ...]) -> tuple[Person, ...]:
    """The same people, with only the values that the plan lacks taken from the file."""
    before = {person.name.casefold(): person for person in plan.team}
    kept = {person.name: person for person in people}
    for name, field in overwritten(plan, people):
        person, value = kept[name], _value(before[name.casefold()], field)
        if field in TERMS:
            kept[name] = replace(person, terms=replace(person.terms, **{field: value}))
        else:
            changes = {"availability" if field == "available" else field: value}
            kept[name] = replace(person, **changes)
    return tuple(kept.values())


def _value(person: Person, field: str) -> Any:
    if field in DAYS:
        return person.availability.spans(DAYS.index(field))
    if field == "away":
        return None  # a file only ever adds to it
    source = person.terms if field in TERMS else person
    return getattr(source, "availability" if field == "available" else field)
