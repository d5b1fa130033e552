"""The Contracts and Breaks by length sheets, and the columns of terms that Team shares."""

import re
from collections.abc import Sequence

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.kinds import MINUTES, TEXT, YES_NO, Kind, Value, typed
from core.files.workbook.records import (
    Field,
    Record,
    Sheets,
    Table,
    check_each_once,
    plain,
    values_of,
)
from core.model import contract_text as text
from core.model.break_table import BreakTable, LengthBreak
from core.model.contracts import Contract, Terms
from core.model.hours import ALL_DAY
from core.model.limits import MAX_BREAK_ROWS, MAX_PEOPLE
from core.model.named_shifts import NamedShift
from core.model.rules import Rules
from core.model.shift_types import BreakRule, ShiftType
from core.model.week import DAY_MINUTES

HOURS_AND_MINUTES = typed(text.parse_hours, text.format_hours)
WEEKENDS = typed(text.parse_weekends, str)
_HOURS = typed(text.parse_hours_range, text.format_hours_range)
_DAYS = typed(text.parse_days_range, text.format_days_range)
_SPREAD = typed(text.parse_spread, text.format_spread)
_PATTERN = typed(text.parse_pattern, text.format_pattern)


def _read_allowed(cell: Value) -> tuple[str, ...]:
    names = re.split("[,;]", TEXT.read(cell))
    return () if plain(cell) == "any" else tuple(filter(None, map(str.strip, names)))


def _write_allowed(names: tuple[str, ...]) -> Value | None:
    listed = ", ".join(names)
    return TEXT.write(f"{listed}," if plain(listed) == "any" else listed or "any")


_ALLOWED = Kind(_read_allowed, _write_allowed)

TERMS = tuple(
    Field(heading, kind.or_blank(), attribute, note, width, optional=True)
    for heading, kind, attribute, note, width in (
        ("Hours a week", _HOURS, "weekly_minutes", "Paid hours, like 37.5, 38:30 or 12-20", 10),
        ("Days a week", _DAYS, "days", "Like 5 or 4-5", 10),
        ("Shift length", _HOURS, "shift_minutes", "Paid hours, like 8 or 6-9", 10),
        ("Starts vary by", _SPREAD, "start_spread", "Like 2:00, 0 or any", 10),
        ("Days off together", YES_NO, "days_off_together", "", 11),
        ("Pattern", _PATTERN, "pattern", "Like Mon-Thu 9-15. A | parts a rotation's weeks", 28),
        ("Split shifts", YES_NO, "split_shifts", "", 9),
        ("Overtime allowed", HOURS_AND_MINUTES, "overtime_minutes", "Hours a week", 11),
        ("Most weekends", WEEKENDS, "weekends", "Like 1 in 3", 12),
        ("Week may vary by", HOURS_AND_MINUTES, "week_varies_by", "Hours, either way", 11),
        ("Averaged over", kinds.WHOLE, "averaged_weeks", "Weeks. Empty: those built together", 11),
        ("Allowed shifts", _ALLOWED, "allowed_shifts", "From Named shifts, or any", 18),
    )
)

_NAME = Field("Name", TEXT, "name", width=24)
_WAGE = Field("Wage an hour", kinds.MONEY.or_blank(), "wage", "Empty: the wage on the Rules sheet")
CONTRACTS = Table(
    "Contracts",
    "Terms that several people share. What the Team sheet gives for a person goes before these.",
    (_NAME, *TERMS, _WAGE),
    MAX_PEOPLE,
)

_OVER = Field("In shifts longer than", HOURS_AND_MINUTES, "over_minutes", "Hours", 14)
BREAK_RULE = (
    Field("Break", TEXT, "name", width=18),
    Field("Length (minutes)", MINUTES, "minutes"),
    Field("Earliest start (minutes)", MINUTES, "earliest", width=15),
    Field("Latest start (minutes)", MINUTES, "latest", width=15),
    Field("Paid", YES_NO.or_blank(True), "paid"),
)
ANY_BREAK = BreakRule("Any", 15, 0, DAY_MINUTES)
BREAK_TABLE = Table(
    "Breaks by length",
    "For shifts whose type has no breaks of its own. Starts count from the start of the shift.",
    (_OVER, *BREAK_RULE),
    MAX_BREAK_ROWS,
)

_SHIFT = (
    Field("Shift", TEXT, "name", width=24),
    Field("Hours", kinds.some(kinds.WORKING_HOURS), "hours", width=14),
)
NAMED_SHIFTS = Table("Named shifts", "The centre's own shifts, breaks included.", _SHIFT)


def write_contracts(book: Book, rules: Rules) -> None:
    if rules.named_shifts:
        book.table(NAMED_SHIFTS, (values_of(each, _SHIFT) for each in rules.named_shifts))
    if rules.contracts:
        rows = (values_of(c, (_NAME, _WAGE)) | values_of(c.terms, TERMS) for c in rules.contracts)
        book.table(CONTRACTS, rows)
    if rules.break_table:
        rows = ({_OVER: b.over_minutes} | values_of(b.rule, BREAK_RULE) for b in rules.break_table)
        book.table(BREAK_TABLE, rows)


def read_terms(row: Record) -> Terms:
    return row.build(Terms(), TERMS)


def read_contracts(sheets: Sheets, shift_types: Sequence[ShiftType]) -> tuple[Contract, ...]:
    rows = CONTRACTS.read_if_there(sheets)
    check_each_once(rows, _NAME)
    taken = {kind.name.casefold() for kind in shift_types}
    for row in rows:
        if row[_NAME].casefold() in taken:
            raise row.refusal(_NAME, "A shift type has this name too. Rename one of the two.")
    return tuple(row.build(Contract("Any", read_terms(row)), (_NAME, _WAGE)) for row in rows)


def read_break_table(sheets: Sheets) -> BreakTable:
    return tuple(
        row.build(LengthBreak(0, row.build(ANY_BREAK, BREAK_RULE)), [_OVER])
        for row in BREAK_TABLE.read_if_there(sheets)
    )


def read_named_shifts(sheets: Sheets) -> tuple[NamedShift, ...]:
    check_each_once(rows := NAMED_SHIFTS.read_if_there(sheets), _SHIFT[0])
    return tuple(row.build(NamedShift("Any", ALL_DAY), _SHIFT) for row in rows)
