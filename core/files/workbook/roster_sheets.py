"""The Roster and Breaks sheets, for the staff to see: no wages, and never why one is away."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

from xlsxwriter.worksheet import Worksheet

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.contract_sheets import HOURS_AND_MINUTES
from core.files.workbook.kinds import DAY_SET, TEXT, Kind, Value
from core.files.workbook.records import (
    HEADING_ROW,
    Field,
    Record,
    Sheets,
    Table,
    check_each_once,
    plain,
)
from core.files.workbook.shift_cells import (
    DAY,
    PAID,
    PAUSE,
    SHIFT,
    hours_and_pauses,
    pause_rows,
    shift_in,
    with_pauses,
)
from core.model.hours import Span
from core.model.limits import MAX_TOURS
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.model.text import format_spans
from core.model.time_off import AWAY, Absence
from core.model.week import DAY_MINUTES, DAYS
from core.rostering.breaks import BreakPlacer, breaks_due
from core.rostering.editing.locks import with_days_held

_OFF, _AWAY, _LEAVE = "off", AWAY.lower(), "leave"


@lru_cache(4096)
def _write_day(day: str | tuple[Span, ...]) -> Value:
    return day if isinstance(day, str) else format_spans(day)


NAME = Field("Name", TEXT, width=30)
_TEAM = Field("Team", TEXT.or_blank(""), width=16, optional=True)
_TYPE = Field("Shift type", TEXT.or_blank(""), width=14)
_DAYS = tuple(Field(d, Kind(kinds.SPANS.read, _write_day).or_blank(()), width=12.5) for d in DAYS)
_HOURS = Field("Paid hours", kinds.NUMBER, width=10, optional=True)
_LOCKED = Field("Locked", kinds.TICK, note="A rebuild keeps the whole week", width=9)
_LOCKED_DAYS = Field("Locked shifts", DAY_SET, note="Days, like Mon, Wed", width=16)
_LOCKED_OFF = Field("Locked days off", DAY_SET, note="Days, like Sat, Sun", width=16, optional=True)
_OVERTIME = Field(
    "Agreed overtime",
    HOURS_AND_MINUTES.or_blank(),
    note="Hours. With a figure here, even 0, the week need not keep to the contract",
    optional=True,
)
_KEPT = (_LOCKED, _LOCKED_DAYS, _LOCKED_OFF, _OVERTIME)
LINE = (NAME, _TYPE, *_DAYS, *_KEPT)

# These tell what was typed in Excel from what was written.
_KNOWN_AWAY = Field(
    "Away when saved", DAY_SET, optional=True, width=40, formerly="Leave when saved"
)
_NO_TYPE = Field("No shift type when saved", kinds.TICK, width=30, optional=True)
OPEN_LINE = Field("Open line when saved", TEXT.or_blank(), width=300, optional=True)
_SAVED_DAYS = Field("Days when saved", TEXT.or_blank(""), width=90, optional=True)
_PRINTED = (NAME, _TEAM, _TYPE, *_DAYS, _HOURS)
HIDDEN = (_KNOWN_AWAY, _NO_TYPE, OPEN_LINE, _SAVED_DAYS)
ROSTER = Table("Roster", "", (*_PRINTED, *_KEPT, *HIDDEN), MAX_TOURS)
BREAKS = Table("Breaks", "", (NAME, DAY, SHIFT, *PAUSE))


def write_roster(book: Book, plan: Plan) -> None:
    lines, monday = plan.roster.lines if plan.roster else (), plan.forecast.monday
    rows = [roster_row(plan, line) for line in lines]
    dated = {
        field: f"{field.heading} {_day_and_month(monday + timedelta(day))}"
        for day, field in enumerate(_DAYS)
        if monday
    }
    week = f"Week starting Monday {_day_and_month(monday)} {monday.year}" if monday else ""
    sheet = book.table(replace(ROSTER, note=week), rows, plan.title, dated)
    _make_ready_for_the_wall(book, sheet, len(rows))
    breaks = [row for line in lines for row in _break_rows(plan.rules, line)]
    sheet = book.table(replace(BREAKS, note=week), breaks)
    last = HEADING_ROW + len(breaks)
    sheet.autofilter(HEADING_ROW, 0, last, len(BREAKS.fields) - 1)
    sheet.print_area(0, 0, last, BREAKS.fields.index(PAID) - 1)  # "unpaid" would hint at why


def _day_and_month(day: date) -> str:
    return f"{day.day} {day:%b}"


def line_row(line: Line, away: frozenset[int] = frozenset()) -> dict[Field, Any]:
    return {
        NAME: line.name,
        _TYPE: line.shift_type,
        **{field: _AWAY if day in away else _OFF for day, field in enumerate(_DAYS)},
        **{_DAYS[shift.day]: hours_and_pauses(shift)[0] for shift in line.shifts},
        _LOCKED: line.locked,
        _LOCKED_DAYS: frozenset(shift.day for shift in line.shifts if shift.locked),
        _LOCKED_OFF: line.locked_off,
        _OVERTIME: line.agreed_overtime,
    }


def roster_row(plan: Plan, line: Line) -> dict[Field, Any]:
    person, away = plan.person(line.name), plan.days_away(line.name)
    row = line_row(line, away)
    return row | {
        _TEAM: person.team if person else "",
        _HOURS: round(line.paid_hours, 2),
        _KNOWN_AWAY: away,
        _NO_TYPE: not line.shift_type,
        OPEN_LINE: None if person or not plan.team else line.name,
        _SAVED_DAYS: ";".join(_noted(line.on(day), row[f]) for day, f in enumerate(_DAYS)),
    }


def _noted(shift: Shift | None, hours: tuple[Span, ...]) -> str:
    """Its hours, and the minutes for which it counts."""
    return f"{_write_day(hours)}={shift.contract_minutes}" if shift else "=0"


def _saved_days(row: Record) -> list[tuple[str, int]]:
    """What was `_noted`. Nothing for a row that was added, or that an earlier version wrote."""
    days = [(hours, int(n)) for hours, n in re.findall(r"([^;=]*)=([0-9]{1,4})", row[_SAVED_DAYS])]
    return days if len(days) == 7 and max(n for _, n in days) <= DAY_MINUTES else []


def _break_rows(rules: Rules, line: Line) -> Iterator[dict[Field, Any]]:
    for shift in line.shifts:
        # Without a row, it would be taken for a shift typed in by hand, and be given breaks.
        for row in pause_rows(shift, at_least_one=rules.has_breaks):
            yield {NAME: line.name} | row


def _make_ready_for_the_wall(book: Book, sheet: Worksheet, lines: int) -> None:
    first, last = HEADING_ROW + 1, HEADING_ROW + max(lines, 1)
    days = first, _PRINTED.index(_DAYS[0]), last, _PRINTED.index(_DAYS[-1])
    for word in (_OFF, _AWAY):
        style = book.style(bg_color="#EDEDED", font_color="#595959", italic=word == _AWAY)
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"', "format": style}
        sheet.conditional_format(*days, rule)
    last_column = len(ROSTER.fields) - 1
    sheet.autofilter(HEADING_ROW, 0, last, last_column)
    sheet.set_column(ROSTER.fields.index(_KNOWN_AWAY), last_column, options={"hidden": True})
    sheet.print_area(0, 0, last, len(_PRINTED) - 1)
    sheet.freeze_panes(first, 1)
    sheet.hide_gridlines(2)


def _absence_words(rules: Rules) -> dict[str, str | None]:
    """What may be typed for a day away, and its kind; None for plain leave."""
    named = {plain(kind.name): kind.name for kind in rules.absence_kinds if kind.name[0].isalpha()}
    return {w: kind for w, kind in named.items() if w != _OFF} | {_AWAY: None, _LEAVE: None}


def with_typed_leave(
    sheets: Sheets, team: tuple[Person, ...], rules: Rules | None = None
) -> tuple[Person, ...]:
    """Days away that were typed on the Roster sheet are added to those that other sheets give."""
    return with_leave_in(ROSTER.read(sheets), team, rules or Rules())


def with_leave_in(rows: list[Record], team: tuple[Person, ...], rules: Rules) -> tuple[Person, ...]:
    """As `with_typed_leave`, for one week's rows of any sheet with the Roster's columns."""
    words, people = _absence_words(rules), {person.name: person for person in team}
    for row in rows:
        for day, field in enumerate(_DAYS):
            word = plain(row.cell(field))
            if word in words and day not in row[_KNOWN_AWAY] and (person := people.get(row[NAME])):
                if kind := words[word]:
                    lost = saved[day][1] if (saved := _saved_days(row)) else None
                    absence = Absence(kind, frozenset({day}), counts_minutes=lost)
                    person = replace(person, absences=(*person.absences, absence))
                else:
                    person = replace(person, leave=person.leave | {day})
                people[person.name] = person
    return tuple(people.values())


def read_roster(sheets: Sheets, plan: Plan) -> Roster | None:
    """The roster for `plan`, or None where the sheet has no rows."""
    break_rows = defaultdict(list)
    for row in BREAKS.read_if_there(sheets):
        break_rows[row[NAME].casefold(), row[DAY]].append(row)

    def with_breaks(name: str, shift: Shift) -> Shift | None:
        return _with_saved_breaks(shift, break_rows[name.casefold(), shift.day])

    return roster_in(ROSTER.read(sheets), plan, with_breaks)


def roster_in(
    rows: list[Record], plan: Plan, with_breaks: Callable[[str, Shift], Shift | None]
) -> Roster | None:
    """`with_breaks` gives someone's shift as it was saved, or None for one that was typed."""
    check_each_once(rows, NAME)
    words = frozenset(_absence_words(plan.rules))
    spelt = {person.name.casefold(): person.name for person in plan.team}
    lines = [_as_meant(read_line(row, words), row, plan, spelt) for row in rows]
    lines = [_with_edits_held(plan, line, row) for line, row in zip(lines, rows, strict=True)]
    saved = {(k.name, s.day): with_breaks(k.name, s) for k in lines for s in k.shifts}
    return _with_all_breaks(plan, lines, saved) if lines else None


def read_line(row: Record, away_words: frozenset[str] = frozenset()) -> Line:
    """Without breaks."""
    name, shift_type, locked_days = row[NAME], row[_TYPE], row[_LOCKED_DAYS]
    worked = ((d, f) for d, f in enumerate(_DAYS) if plain(row.cell(f)) not in away_words)
    shifts = tuple(filter(None, (shift_in(row, f, day, day in locked_days) for day, f in worked)))
    locked, locked_off, overtime = row[_LOCKED], row[_LOCKED_OFF], row[_OVERTIME]
    with row.blaming(NAME):
        line = Line(name, shift_type, shifts, locked, locked_off)
    with row.blaming(_OVERTIME):
        return line if overtime is None else replace(line, agreed_overtime=overtime)


def _with_all_breaks(
    plan: Plan, lines: list[Line], saved: dict[tuple[str, int], Shift | None]
) -> Roster:
    """A shift typed in by hand gets its breaks where they cost least, around all the others."""
    placer = BreakPlacer(plan, filter(None, saved.values()))

    def complete(line: Line, shift: Shift) -> Shift:
        return saved[line.name, shift.day] or placer.place(
            shift, breaks_due(plan.rules, line.shift_type, shift)
        )

    return Roster(
        tuple(replace(line, shifts=tuple(complete(line, s) for s in line.shifts)) for line in lines)
    )


def _with_edits_held(plan: Plan, line: Line, row: Record) -> Line:
    """A day that was changed in Excel locks itself, as one that is changed in the window does."""
    typed = (format_spans(shift.parts) if shift else "" for shift in map(line.on, range(7)))
    pairs = enumerate(zip(_saved_days(row), typed, strict=False))
    days = {day for day, ((was, _), now) in pairs if was != now}
    return with_days_held(line, days - plan.days_away(line.name)) if days else line


def _as_meant(line: Line, row: Record, plan: Plan, spelt: dict[str, str]) -> Line:
    """With the Team sheet's capitals, and with a shift type where none was typed."""
    if line.name != row[OPEN_LINE]:
        line = replace(line, name=spelt.get(line.name.casefold(), line.name))
    if row.cell(_TYPE) is not None or row[_NO_TYPE]:
        return line
    return replace(line, shift_type=_likeliest_type(plan, line))


def _likeliest_type(plan: Plan, line: Line) -> str:
    """Their contract; or of the shift types that they may work, the nearest to the hours typed."""
    person = plan.person(line.name)
    if person and plan.terms(line.name).by_hours:
        return person.contract
    if not person and plan.rules.open_contract:
        return plan.rules.open_contract
    allowed = person.shift_types if person else ()
    return min(
        (kind for kind in plan.rules.shift_types if kind.name in allowed or not allowed),
        key=lambda kind: (
            sum(abs(kind.minutes - shift.minutes) for shift in line.shifts),
            abs(kind.days - len(line.shifts)),
        ),
    ).name


def _with_saved_breaks(shift: Shift, rows: list[Record]) -> Shift | None:
    """None where the Breaks sheet knows nothing of these hours: they were typed in by hand."""
    hours = shift.parts
    rows = [row for row in rows if row[SHIFT] in (hours, ())]
    return with_pauses(shift, rows) if rows else None
