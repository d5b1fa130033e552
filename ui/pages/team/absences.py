"""Absences and their kinds, as grids."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import count

from core.files.staff.absences import (
    LEAVE,
    absences_of,
    format_when,
    kind_named,
    read_when,
    with_absences,
)
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.text import format_days
from core.model.time_off import Absence, AbsenceKind
from core.rostering.editing import bookings
from core.rostering.editing.team_edits import with_absence_kinds, with_people
from ui.grid.fields import text_field, yes_no_field
from ui.grid.records import Field, RecordSheet
from ui.grid.sheet import Block, Cell, Column, Place, Sheet
from ui.kit import formats
from ui.pages.team.columns import users_spelling

WHEN = "Days, hours or dates: Thu-Fri, Thu 11-13, or 9 Mar to 13 Mar."
_Entry = tuple[str, Absence]


def when_shown(absence: Absence) -> str:
    return format_when(absence, formats.short_date, formats.span)


def when_typed(absence: Absence) -> str:
    """With the year, so that it reads back as it is."""
    return format_when(absence, date.isoformat, formats.span)


def with_absence(plan: Plan, who: str, kind: str, when: str) -> Plan:
    """From what was typed. A sick day counts as the shift it takes, as on the Roster page."""
    for name, absence in _entries(plan, who, kind, when):
        if absence.days and not absence.hours and plan.roster:
            as_worked = bookings.counts_as_worked(plan, absence.kind)
            slots = [(name, day) for day in sorted(absence.days)]
            plan = bookings.set_away(plan, slots, absence.kind, as_worked)
        else:
            plan = bookings.add_absence(plan, name, absence)
    return with_people(plan, plan.team)


class AbsencesSheet(Sheet):
    subject = "the absences"

    def __init__(self) -> None:
        self._listed: list[_Entry] = []

    @property
    def removable(self) -> bool:
        return True

    def columns(self, plan: Plan) -> Sequence[Column]:
        kinds = tuple(kind.name for kind in plan.rules.absence_kinds)
        return (
            Column("Who", width=12),
            Column("Kind", "Pages for staff say only Away.", 10, kinds),
            Column("When", WHEN, 16),
            Column("This week", "An absence by date waits for its week.", 10, editable=False),
        )

    def rows(self, plan: Plan) -> Sequence[str]:
        self._listed = _listed(plan)
        return [str(row + 1) for row in range(len(self._listed))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        name, absence = self._listed[row]
        when = Cell(when_shown(absence), when_typed(absence), tip=when_typed(absence))
        return (Cell(name), Cell(absence.kind), when, _this_week(plan, absence))[column]

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        rows = [[entry] for entry in _listed(plan)]
        for row in {row for row, _ in entries}:
            [(name, old)] = rows[row]
            texts = name, old.kind, when_typed(old)
            rows[row] = _entries(plan, *(entries.get((row, at), texts[at]) for at in range(3)))
            if [(name, replace(old, kind=rows[row][0][1].kind, counts_minutes=None))] == rows[row]:
                rows[row] = [(name, replace(old, kind=rows[row][0][1].kind))]
        return _with_listed(plan, [entry for row in rows for entry in row])

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        return _with_listed(
            plan, [each for row, each in enumerate(_listed(plan)) if row not in rows]
        )

    def paste(self, plan: Plan, block: Block, corner: Place) -> Plan | None:
        """Whole rows of who, kind and when are added to the list."""
        if len(block[0]) < 3:
            return None
        for number, (who, kind, when, *_) in enumerate(block, 1):
            try:
                plan = with_absence(plan, who, kind, when) if who or when else plan
            except InputError as error:
                raise InputError(f"In row {number} of the cells you copied: {error}") from None
        return plan


class KindsSheet(RecordSheet):
    subject, new_row = "the kinds of absence", "Add a kind"
    _FIELDS = (
        text_field("name", "Kind", 11),
        yes_no_field("paid", "Paid", "Unpaid hours away from a shift are taken off the wages."),
    )

    def fields(self, plan: Plan) -> Sequence[Field]:
        return self._FIELDS

    def records(self, plan: Plan) -> Sequence[AbsenceKind]:
        return plan.rules.absence_kinds

    def with_records(self, plan: Plan, records: tuple[AbsenceKind, ...]) -> Plan:
        pairs = zip(plan.rules.absence_kinds, records, strict=False)
        return with_absence_kinds(plan, records, {old.name: new.name for old, new in pairs})

    def remove(self, plan: Plan, rows: set[int]) -> Plan:
        kinds = plan.rules.absence_kinds
        for name, absence in _listed(plan):
            if any(kinds[row].name == absence.kind for row in rows):
                raise InputError(f"{name} is away for {absence.kind}. Change or remove that first.")
        return with_absence_kinds(plan, [each for row, each in enumerate(kinds) if row not in rows])

    def blank(self, plan: Plan, row: int) -> AbsenceKind:
        taken = {kind.name for kind in plan.rules.absence_kinds}
        return AbsenceKind(next(name for n in count(row + 1) if (name := f"Kind {n}") not in taken))


def _entries(plan: Plan, who: str, kind: str, when: str) -> list[_Entry]:
    who, kind = " ".join(who.split()), " ".join(kind.split()) or LEAVE
    name = next((each.name for each in plan.team if each.name.casefold() == who.casefold()), None)
    if name is None:
        raise InputError(f'"{who}" is not in the team.' if who else "Say who is away.")
    if not when.strip():
        raise InputError(f"Say when. {WHEN}")
    known = kind_named(kind, plan) or ""
    kind = known if known.casefold() == kind.casefold() else kind
    return [(name, each) for each in read_when(when, kind, plan, users_spelling())]


def _listed(plan: Plan) -> list[_Entry]:
    return [(person.name, absence) for person in plan.team for absence in absences_of(person)]


def _with_listed(plan: Plan, entries: list[_Entry]) -> Plan:
    by_name = defaultdict(list)
    for name, absence in entries:
        by_name[name].append(absence)
    return with_people(plan, [with_absences(person, by_name[person.name]) for person in plan.team])


def _this_week(plan: Plan, absence: Absence) -> Cell:
    monday = plan.forecast.monday
    if days := absence.days_in(monday):
        return Cell("all week" if len(days) == 7 else format_days(days), "")
    if monday is None:
        tip = "The forecast has no dates, so this waits. Give the week a date on the Forecast page."
        return Cell("week undated", "", tip=tip, flagged=True)
    return Cell("past" if absence.last and absence.last < monday else "later", "", muted=True)
