"""The centre's own shifts, as a grid."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count

from core.model.contracts import Terms
from core.model.errors import InputError
from core.model.hours import Span
from core.model.named_shifts import NamedShift
from core.model.plan import Plan
from core.model.text import parse_span
from ui.grid.fields import text_field
from ui.grid.records import Field, RecordSheet
from ui.grid.sheet import Cell, Column
from ui.kit import formats


def _hours(text: str) -> Span:
    if not (hours := parse_span(text) if text else None):
        raise InputError("A shift needs its hours, such as 8-16 or 22:00-06:00.")
    return hours


class NamedShiftsSheet(RecordSheet):
    subject, new_row = "your own shifts", "Add a shift"
    _FIELDS = (
        text_field("name", "Name", 14),
        Field(
            Column("Hours", "From start to end, breaks included: 8-16 or 22:00-06:00.", 14),
            "hours",
            lambda hours: Cell(formats.span(hours)),
            _hours,
        ),
    )

    def fields(self, plan: Plan) -> Sequence[Field]:
        return self._FIELDS

    def records(self, plan: Plan) -> Sequence[NamedShift]:
        return plan.rules.named_shifts

    def with_records(self, plan: Plan, records: tuple[NamedShift, ...]) -> Plan:
        pairs = zip(plan.rules.named_shifts, records, strict=False)
        return _with_shifts(plan, records, {old.name: new.name for old, new in pairs})

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        kept = tuple(each for row, each in enumerate(plan.rules.named_shifts) if row not in rows)
        return _with_shifts(plan, kept, {each.name: each.name for each in kept})

    def blank(self, plan: Plan, row: int) -> NamedShift:
        names = (f"Shift {number}" for number in count(row + 1))
        name = next(name for name in names if not plan.rules.named_shift(name))
        return NamedShift(name, Span(9 * 60, 17 * 60))


def _with_shifts(plan: Plan, shifts: tuple[NamedShift, ...], names: Mapping[str, str]) -> Plan:
    """`names` are the new by the old, of those that stay. Contracts and people follow."""
    spelt = {old.casefold(): new for old, new in names.items()}

    def carried(terms: Terms, whose: str) -> Terms:
        if not (old := terms.allowed_shifts):
            return terms
        if not (new := tuple(spelt[each.casefold()] for each in old if each.casefold() in spelt)):
            raise InputError(
                f"{whose} is held to {', '.join(old)}, and would have no shift left. "
                "Change the allowed shifts on the Team page first."
            )
        return replace(terms, allowed_shifts=new)

    contracts = (replace(c, terms=carried(c.terms, c.name)) for c in plan.rules.contracts)
    return replace(
        plan,
        rules=replace(plan.rules, named_shifts=shifts, contracts=tuple(contracts)),
        team=tuple(replace(each, terms=carried(each.terms, each.name)) for each in plan.team),
    )
