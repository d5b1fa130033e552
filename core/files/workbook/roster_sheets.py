"""The Roster and Breaks sheets. They are for the staff to see, so they hold no wages."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from xlsxwriter.worksheet import Worksheet

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.kinds import SPAN, TEXT, Kind, Value
from core.files.workbook.records import (
    HEADING_ROW,
    Field,
    Record,
    Sheets,
    Table,
    check_each_once,
    plain,
    values_of,
)
from core.model.hours import Span
from core.model.limits import MAX_TOURS
from core.model.plan import Plan
from core.model.roster import Break, Line, Roster, Shift
from core.model.team import Person
from core.model.week import DAY_MINUTES, DAYS
from core.rostering.breaks import BreakPlacer, breaks_for

_OFF, _LEAVE = "off", "leave"


def _read_hours(cell: Value) -> Span | None:
    return None if TEXT.read(cell).lower() == _LEAVE else kinds.WORKING_HOURS.read(cell)


_NAME = Field("Name", TEXT, width=30)
_TEAM = Field("Team", TEXT.or_blank(""), width=16, optional=True)
_TYPE = Field("Shift type", TEXT.or_blank(), width=14)
_DAYS = tuple(Field(day, Kind(_read_hours, str).or_blank(), width=12.5) for day in DAYS)
_HOURS = Field("Paid hours", kinds.NUMBER, width=10, optional=True)
_LOCKED = Field("Locked", kinds.TICK, note="A rebuild keeps the whole week", width=9)
_LOCKED_DAYS = Field("Locked shifts", kinds.DAY_SET, note="Days, like Mon, Wed", width=16)
_KNOWN_LEAVE = Field("Leave when saved", kinds.DAY_SET, optional=True)  # hidden
_PRINTED = (_NAME, _TEAM, _TYPE, *_DAYS, _HOURS)
ROSTER = Table("Roster", "", (*_PRINTED, _LOCKED, _LOCKED_DAYS, _KNOWN_LEAVE), MAX_TOURS)

_DAY = Field("Day", kinds.DAY, width=7)
_SHIFT = Field(
    "Shift", SPAN.or_blank(), note="The breaks hold while the roster has these hours", width=13
)
_BREAK = Field("Break", TEXT.or_blank(), "name", width=16)
_START = Field("Start", kinds.CLOCK, width=8)
BREAKS = Table(
    "Breaks",
    "",
    (
        _NAME,
        _DAY,
        _SHIFT,
        _BREAK,
        _START,
        Field("Minutes", kinds.MINUTES, "minutes", width=12),
        Field("Paid", kinds.YES_NO.or_blank(True), "paid", width=7),
    ),
)


def write_roster(book: Book, plan: Plan) -> None:
    lines, monday = plan.roster.lines if plan.roster else (), plan.forecast.monday
    rows = [_roster_row(plan, line) for line in lines]
    dated = {
        field: f"{field.heading} {_day_and_month(monday + timedelta(day))}"
        for day, field in enumerate(_DAYS)
        if monday
    }
    week = f"Week starting Monday {_day_and_month(monday)} {monday.year}" if monday else ""
    sheet = book.table(replace(ROSTER, note=week), rows, plan.title, dated)
    _make_ready_for_the_wall(book, sheet, len(rows))
    breaks = [row for line in lines for row in _break_rows(plan, line)]
    sheet = book.table(replace(BREAKS, note=week), breaks)
    sheet.autofilter(HEADING_ROW, 0, HEADING_ROW + len(breaks), len(BREAKS.fields) - 1)


def _day_and_month(day: date) -> str:
    return f"{day.day} {day:%b}"


def _roster_row(plan: Plan, line: Line) -> dict[Field, Any]:
    person = plan.person(line.name) or Person(line.name)
    days = {field: _LEAVE if day in person.leave else _OFF for day, field in enumerate(_DAYS)}
    return {
        _NAME: line.name,
        _TEAM: person.team,
        _TYPE: line.shift_type,
        **days,
        **{_DAYS[shift.day]: shift.span for shift in line.shifts},
        _HOURS: round(line.paid_hours, 2),
        _LOCKED: line.locked,
        _LOCKED_DAYS: frozenset(shift.day for shift in line.shifts if shift.locked),
        _KNOWN_LEAVE: person.leave,
    }


def _break_rows(plan: Plan, line: Line) -> Iterator[dict[Field, Any]]:
    for shift in line.shifts:
        row = {_NAME: line.name, _DAY: shift.day, _SHIFT: shift.span}
        for pause in shift.breaks:
            yield row | values_of(pause, BREAKS.fields) | {_START: shift.start + pause.offset}
        if not shift.breaks and any(kind.breaks for kind in plan.rules.shift_types):
            yield row  # without a row, it would be taken for a shift typed in by hand


def _make_ready_for_the_wall(book: Book, sheet: Worksheet, lines: int) -> None:
    first, last = HEADING_ROW + 1, HEADING_ROW + max(lines, 1)
    days = first, _PRINTED.index(_DAYS[0]), last, _PRINTED.index(_DAYS[-1])
    for word in (_OFF, _LEAVE):
        style = book.style(bg_color="#EDEDED", font_color="#595959", italic=word == _LEAVE)
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": style}
        sheet.conditional_format(*days, rule)
    sheet.autofilter(HEADING_ROW, 0, last, len(ROSTER.fields) - 1)
    hidden = ROSTER.fields.index(_KNOWN_LEAVE)
    sheet.set_column(hidden, hidden, options={"hidden": True})
    sheet.print_area(0, 0, last, len(_PRINTED) - 1)
    sheet.freeze_panes(first, 1)
    sheet.hide_gridlines(2)


def with_typed_leave(sheets: Sheets, team: tuple[Person, ...]) -> tuple[Person, ...]:
    """Leave typed on the Roster sheet is added. What was written there is the Team sheet's."""
    typed = {
        row[_NAME]: {day for day, field in enumerate(_DAYS) if plain(row.cell(field)) == _LEAVE}
        - row[_KNOWN_LEAVE]
        for row in ROSTER.read(sheets)
    }
    return tuple(replace(each, leave=each.leave.union(typed.get(each.name, ()))) for each in team)


def read_roster(sheets: Sheets, plan: Plan) -> Roster | None:
    """The roster for `plan`, or None where the sheet has no rows."""
    rows = ROSTER.read(sheets)
    check_each_once(rows, _NAME)
    break_rows = defaultdict(list)
    for row in BREAKS.read(sheets) if BREAKS.sheet in sheets else ():
        break_rows[row[_NAME].casefold(), row[_DAY]].append(row)
    lines = [_line(row, plan) for row in rows]
    saved = {
        (line.name, shift.day): _with_saved_breaks(
            shift, break_rows[line.name.casefold(), shift.day]
        )
        for line in lines
        for shift in line.shifts
    }
    return _with_all_breaks(plan, lines, saved) if lines else None


def _with_all_breaks(
    plan: Plan, lines: list[Line], saved: dict[tuple[str, int], Shift | None]
) -> Roster:
    """A shift typed in by hand gets its breaks where they cost least, around all the others."""
    placer = BreakPlacer(plan, filter(None, saved.values()))

    def complete(line: Line, shift: Shift) -> Shift:
        return saved[line.name, shift.day] or placer.place(
            shift, breaks_for(plan.rules, line.shift_type, shift.minutes)
        )

    return Roster(
        tuple(replace(line, shifts=tuple(complete(line, s) for s in line.shifts)) for line in lines)
    )


def _line(row: Record, plan: Plan) -> Line:
    """As the Roster sheet has it, without breaks."""
    name, locked, locked_days, shifts = row[_NAME], row[_LOCKED], row[_LOCKED_DAYS], []
    for day, field in enumerate(_DAYS):
        if span := row[field]:
            with row.blaming(field):
                shifts.append(Shift(day, span.start, span.minutes, locked=day in locked_days))
    shift_type = row[_TYPE]
    if shift_type is None:
        shift_type = _likeliest_type(plan, name, shifts)
    with row.blaming(_NAME):
        return Line(name, shift_type, tuple(shifts), locked)


def _likeliest_type(plan: Plan, name: str, shifts: list[Shift]) -> str:
    """Of those that the person may work, the one nearest to the hours typed."""
    person = plan.person(name)
    allowed = person.shift_types if person else ()
    return min(
        (kind for kind in plan.rules.shift_types if kind.name in allowed or not allowed),
        key=lambda kind: (
            sum(abs(kind.minutes - shift.minutes) for shift in shifts),
            abs(kind.days - len(shifts)),
        ),
    ).name


def _with_saved_breaks(shift: Shift, rows: list[Record]) -> Shift | None:
    """None where the Breaks sheet knows nothing of these hours: they were typed in by hand."""
    rows = [row for row in rows if row[_SHIFT] in (shift.span, None)]
    for row in rows:
        if row[_BREAK] is not None:
            offset = (row[_START] - shift.start) % DAY_MINUTES
            pause = row.build(Break("Any", offset, 15), BREAKS.fields)
            with row.blaming(_START):
                shift = replace(shift, breaks=(*shift.breaks, pause))
    return shift if rows else None
