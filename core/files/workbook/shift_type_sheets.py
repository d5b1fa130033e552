"""The Shift types, Break rules and Tour caps sheets."""

from collections.abc import Sequence
from dataclasses import replace

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.contract_sheets import ANY_BREAK, BREAK_RULE
from core.files.workbook.kinds import CLOCK, MINUTES, TEXT, WHOLE, YES_NO
from core.files.workbook.records import Field, Record, Sheets, Table, check_each_once, values_of
from core.model.errors import InputError
from core.model.limits import MAX_SHIFT_TYPES, MAX_TOURS
from core.model.rules import Rules
from core.model.shift_types import ShiftType, Tour, TourCap
from core.model.week import DAY_MINUTES

_ANY_TYPE = ShiftType("Any", 5, DAY_MINUTES)

_NAME = Field("Name", TEXT, "name", width=24)
SHIFT_TYPES = Table(
    "Shift types",
    "Add a row for a new shift type. Its length includes its breaks.",
    (
        _NAME,
        Field("Days a week", WHOLE, "days"),
        Field("Length (hours)", kinds.LENGTH, "minutes"),
        Field("Earliest start", CLOCK.or_blank(_ANY_TYPE.earliest_start), "earliest_start"),
        Field("Latest start", CLOCK.or_blank(_ANY_TYPE.latest_start), "latest_start"),
        Field("Start step (minutes)", MINUTES.or_blank(), "step_minutes"),
        Field("Wage an hour", kinds.MONEY.or_blank(), "wage", "Empty: the wage on the Rules sheet"),
        Field("Most people", WHOLE.or_blank(), "max_people", "Empty: no cap"),
        Field("Days off together", YES_NO.or_blank(True), "days_off_together"),
    ),
    MAX_SHIFT_TYPES,
)

_TYPE = Field("Shift type", TEXT, width=24)
BREAK_RULES = Table(
    "Break rules",
    "The breaks in each shift type. Their starts count from the start of the shift.",
    (_TYPE, *BREAK_RULE),
    MAX_SHIFT_TYPES * DAY_MINUTES,
)

_DAYS = Field("Days", kinds.DAY_SET, width=32)
_START = Field("Start", CLOCK)
_CAP = Field("Most people", WHOLE.within(0, 1_000_000), width=14)
TOUR_CAPS = Table(
    "Tour caps",
    "The most people on one tour. 0 turns the tour off.",
    (_TYPE, _DAYS, _START, _CAP),
    MAX_TOURS,
)


def write_shift_types(book: Book, rules: Rules) -> None:
    book.table(SHIFT_TYPES, (values_of(kind, SHIFT_TYPES.fields) for kind in rules.shift_types))
    breaks = [
        {_TYPE: kind.name, **values_of(rule, BREAK_RULES.fields)}
        for kind in rules.shift_types
        for rule in kind.breaks
    ]
    book.table(BREAK_RULES, breaks)
    caps = [
        {_TYPE: cap.tour.shift_type, _DAYS: cap.tour.days, _START: cap.tour.start}
        | {_CAP: cap.max_people}
        for cap in rules.tour_caps
    ]
    if caps:
        book.table(TOUR_CAPS, caps)


def read_shift_types(sheets: Sheets) -> tuple[ShiftType, ...]:
    records = SHIFT_TYPES.read(sheets)
    if not records:
        raise InputError(f"{SHIFT_TYPES.sheet}: there is no shift type. Add a row for one.")
    check_each_once(records, _NAME)
    plain = [record.build(_ANY_TYPE, SHIFT_TYPES.fields) for record in records]
    kinds_by_name = {kind.name: kind for kind in plain}
    breaks = [
        (row.build(ANY_BREAK, BREAK_RULES.fields), row) for row in BREAK_RULES.read_if_there(sheets)
    ]
    # One at a time and in order, so that the break that does not fit is the one named.
    for rule, row in sorted(breaks, key=lambda pair: (pair[0].earliest, pair[0].latest)):
        kind = kinds_by_name[known_shift_type(row, _TYPE, row[_TYPE], plain)]
        with row.blaming(_TYPE):
            kinds_by_name[kind.name] = replace(kind, breaks=(*kind.breaks, rule))
    return tuple(kinds_by_name.values())


def read_tour_caps(sheets: Sheets, shift_types: Sequence[ShiftType]) -> tuple[TourCap, ...]:
    caps = []
    for row in TOUR_CAPS.read_if_there(sheets):
        name = known_shift_type(row, _TYPE, row[_TYPE], shift_types)
        tour, most = Tour(name, tuple(sorted(row[_DAYS])), row[_START]), row[_CAP]
        with row.blaming(_DAYS):
            caps.append(TourCap(tour, most))
    return tuple(caps)


def known_shift_type(row: Record, field: Field, name: str, shift_types: Sequence[ShiftType]) -> str:
    """The name as the Shift types sheet spells it."""
    for kind in shift_types:
        if kind.name.casefold() == name.casefold():
            return kind.name
    known = ", ".join(kind.name for kind in shift_types)
    raise row.refusal(field, f'"{name}" is not on the Shift types sheet. Use one of: {known}.')
