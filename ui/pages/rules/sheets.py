"""Shift types, breaks and the caps on single tours, as grids."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from itertools import count

from core.model.break_table import LengthBreak
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.shift_types import BreakRule, ShiftType, Tour, TourCap
from core.model.text import format_days, parse_days
from core.model.week import DAY_MINUTES
from core.rostering.editing.shift_type_edits import with_shift_types
from ui.grid.fields import length_field, number_field, start_field, text_field, yes_no_field
from ui.grid.records import Field, RecordSheet
from ui.grid.sheet import Cell, Column
from ui.kit.form import with_value
from ui.pages.rules.fields import with_shaping_rule

_LAST_MINUTE = DAY_MINUTES - 1


def _shift_type(plan: Plan) -> Field:
    names = tuple(kind.name for kind in plan.rules.shift_types)

    def read(text: str) -> str:
        for name in names:
            if name.casefold() == text.casefold():
                return name
        raise InputError(f'There is no shift type "{text}". Choose from {", ".join(names)}.')

    return Field(Column("Shift type", width=8, choices=names), "shift_type", Cell, read)


class ShiftTypesSheet(RecordSheet):
    subject, new_row = "the shift types", "Add a shift type"
    _FIELDS = (
        text_field("name", "Name", 14),
        number_field("days", "Days\na week", "Working days, all at the same start time."),
        length_field("minutes", "Length", "Of one shift, breaks included: 8:30, or 8.5 hours."),
        start_field(
            "earliest_start", "Earliest\nstart", "Empty: any time that the centre is open.", 0
        ),
        start_field("latest_start", "Latest\nstart", "It may be past midnight.", _LAST_MINUTE),
        number_field(
            "step_minutes",
            "Starts\nevery, min",
            "Empty: each half hour or interval, and at opening and closing.",
            "usual",
        ),
        number_field("wage", "Wage\nan hour", "Empty: the plan's wage.", "usual", whole=False),
        number_field(
            "max_people", "Most\npeople", "On this shift type. 0 turns it off.", "no limit"
        ),
        yes_no_field(
            "days_off_together", "Days off\ntogether", "Two of the days off are in a row."
        ),
    )

    def fields(self, plan: Plan) -> Sequence[Field]:
        return self._FIELDS

    def records(self, plan: Plan) -> Sequence[ShiftType]:
        return plan.rules.shift_types

    def with_records(self, plan: Plan, records: tuple[ShiftType, ...]) -> Plan:
        pairs = zip(plan.rules.shift_types, records, strict=False)
        return with_shift_types(plan, records, {old.name: new.name for old, new in pairs})

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        kept = [kind for row, kind in enumerate(plan.rules.shift_types) if row not in rows]
        return with_shift_types(plan, kept)

    def blank(self, plan: Plan, row: int) -> ShiftType:
        names = (f"Shift {number}" for number in count(row + 1))
        return ShiftType(next(name for name in names if not plan.rules.shift_type(name)), 5, 480)


_BREAK_FIELDS = (
    text_field("name", "Break"),
    number_field("minutes", "Minutes", "How long the break is."),
    length_field("earliest", "Earliest start,\ninto the shift", "Such as 1:30, or 1.5 hours."),
    length_field("latest", "Latest start,\ninto the shift", "Such as 2:30, or 2.5 hours."),
    yes_no_field("paid", "Paid", "An unpaid break comes on top of the paid hours."),
)


@dataclass(frozen=True)
class _LengthRow:
    over_minutes: int
    name: str
    minutes: int
    earliest: int
    latest: int
    paid: bool


class BreakTableSheet(RecordSheet):
    subject, new_row = "the breaks by length", "Add a break"

    def fields(self, plan: Plan) -> Sequence[Field]:
        tip = "From its start to its end, such as 6:00. A shift gets every break that it is over."
        over = length_field("over_minutes", "In a shift\nlonger than", tip)
        return (replace(over, column=replace(over.column, width=10)), *_BREAK_FIELDS)

    def records(self, plan: Plan) -> Sequence[_LengthRow]:
        return [_LengthRow(row.over_minutes, **asdict(row.rule)) for row in plan.rules.break_table]

    def with_records(self, plan: Plan, records: tuple[_LengthRow, ...]) -> Plan:
        table = tuple(LengthBreak(row.over_minutes, _rule(row)) for row in records)
        return with_shaping_rule(plan, "break_table", table)

    def blank(self, plan: Plan, row: int) -> _LengthRow:
        return _LengthRow(4 * 60, "Break", 15, 60, 3 * 60, paid=True)


def _rule(row: "_LengthRow | _BreakRow") -> BreakRule:
    """An earliest start that is typed past the latest takes the latest with it."""
    return BreakRule(row.name, row.minutes, row.earliest, max(row.latest, row.earliest), row.paid)


@dataclass(frozen=True)
class _BreakRow:
    shift_type: str
    name: str
    minutes: int
    earliest: int
    latest: int
    paid: bool


class BreaksSheet(RecordSheet):
    subject, new_row = "the breaks", "Add a break"

    def fields(self, plan: Plan) -> Sequence[Field]:
        return (_shift_type(plan), *_BREAK_FIELDS)

    def records(self, plan: Plan) -> Sequence[_BreakRow]:
        kinds = plan.rules.shift_types
        return [_BreakRow(kind.name, **asdict(rule)) for kind in kinds for rule in kind.breaks]

    def with_records(self, plan: Plan, records: tuple[_BreakRow, ...]) -> Plan:
        def breaks_of(kind: ShiftType) -> tuple[BreakRule, ...]:
            return tuple(_rule(row) for row in records if row.shift_type == kind.name)

        kinds = tuple(replace(kind, breaks=breaks_of(kind)) for kind in plan.rules.shift_types)
        return with_value(plan, "rules.shift_types", kinds)

    def blank(self, plan: Plan, row: int) -> _BreakRow:
        """A window early enough to fit whichever shift type is then named."""
        rows, kinds = self.records(plan), plan.rules.shift_types
        earliest = min(kind.minutes for kind in kinds) // 60 * 15
        name = rows[-1].shift_type if rows else kinds[0].name
        return _BreakRow(name, "Break", 15, earliest, 3 * earliest, paid=True)


@dataclass(frozen=True)
class _CapRow:
    shift_type: str
    days: tuple[int, ...]
    start: int
    max_people: int


class TourCapsSheet(RecordSheet):
    subject, new_row = "the tour caps", "Add a cap"

    def fields(self, plan: Plan) -> Sequence[Field]:
        days = Column("Working days", "Such as Mon-Fri, or Tue, Wed, Sat, Sun.", 16)
        return (
            _shift_type(plan),
            Field(
                days, "days", lambda d: Cell(format_days(d)), lambda t: (*sorted(parse_days(t)),)
            ),
            start_field("start", "Start", "The time at which the tour's shifts start."),
            number_field("max_people", "Most\npeople", "0 turns the tour off."),
        )

    def records(self, plan: Plan) -> Sequence[_CapRow]:
        return [_CapRow(**asdict(c.tour), max_people=c.max_people) for c in plan.rules.tour_caps]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        cell, tour = super().cell(plan, row, column), plan.rules.tour_caps[row].tour
        kind = plan.rules.shift_type(tour.shift_type)
        if column == 1 and kind and kind.days != len(tour.days):
            why = f"{kind.name} works {kind.days} days a week, so this cap holds for no tour."
            return replace(cell, flagged=True, tip=why)
        return cell

    def with_records(self, plan: Plan, records: tuple[_CapRow, ...]) -> Plan:
        caps = (TourCap(Tour(r.shift_type, r.days, r.start), r.max_people) for r in records)
        return with_value(plan, "rules.tour_caps", tuple(caps))

    def blank(self, plan: Plan, row: int) -> _CapRow:
        kind = plan.rules.shift_types[0]
        return _CapRow(kind.name, tuple(range(kind.days)), 9 * 60, 1)
