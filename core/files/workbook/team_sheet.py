"""The Team sheet: a row for each person."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.kinds import DAY_SET, TEXT, Kind, Value
from core.files.workbook.records import Field, Record, Sheets, Table, check_each_once, values_of
from core.files.workbook.shift_type_sheets import known_shift_type
from core.model.errors import InputError
from core.model.hours import ALL_DAY, WeeklyHours
from core.model.limits import MAX_PEOPLE
from core.model.shift_types import ShiftType
from core.model.team import Person
from core.model.text import parse_clock
from core.model.week import DAY_MINUTES, DAYS, WEEK_MINUTES, format_clock


def _write_moment(minute: int) -> str:
    week = "last" if minute < 0 else "this"
    return f"{week} {DAYS[minute // DAY_MINUTES]} {format_clock(minute)}"


def _read_moment(cell: Value) -> int:
    match = re.fullmatch(r"(last|this) +(\S+) +(.+)", TEXT.read(cell).lower())
    if not match:
        raise InputError("Write this like last Sun 22:00, or this Mon 06:00.")
    minute = kinds.DAY.read(match[2]) * DAY_MINUTES + parse_clock(match[3])
    return minute - WEEK_MINUTES if match[1] == "last" else minute


_NAME = Field("Name", TEXT, "name", width=28)
_WORKS = Field("Shift types", TEXT.or_blank(""), note="With commas between. Empty: any", width=22)
_AVAILABLE = replace(
    kinds.WORKING_HOURS,
    write=lambda span: "any" if span == ALL_DAY else str(span),
    blank=ALL_DAY,
    none="off",
)
_DAYS = tuple(Field(day, _AVAILABLE, note="Available: any, off, or like 9-17:30") for day in DAYS)

TEAM = Table(
    "Team",
    "Add a row for a new person: only the name is needed. The days say when they can work.",
    (
        _NAME,
        Field("Team", TEXT.or_blank(""), "team", width=16),
        _WORKS,
        Field("Wage an hour", kinds.MONEY.or_blank(), "wage", "Empty: the shift type's wage"),
        *_DAYS,
        Field("Leave", DAY_SET, "leave", "Days, like Mon, Wed or Thu-Fri", 16),
        Field("Preferred start", kinds.CLOCK.or_blank(), "preferred_start"),
        Field("Preferred days off", DAY_SET, "preferred_days_off", width=14),
        Field("Most hours a week", kinds.HOURS.or_blank(), "max_weekly_hours"),
        Field(
            "Last shift ended",
            Kind(_read_moment, _write_moment).or_blank(),
            "last_shift_end",
            width=16,
        ),
    ),
    MAX_PEOPLE,
)


def write_team(book: Book, team: Sequence[Person]) -> None:
    book.table(TEAM, map(_row, team))


def _row(person: Person) -> dict[Field, Any]:
    return {
        **values_of(person, TEAM.fields),
        _WORKS: ", ".join(person.shift_types),
        **dict(zip(_DAYS, person.availability.days, strict=True)),
    }


def read_team(sheets: Sheets, shift_types: Sequence[ShiftType]) -> tuple[Person, ...]:
    rows = TEAM.read(sheets)
    check_each_once(rows, _NAME)
    return tuple(_person(row, shift_types) for row in rows)


def _person(row: Record, shift_types: Sequence[ShiftType]) -> Person:
    names = filter(None, map(str.strip, re.split("[,;]", row[_WORKS])))
    return row.build(
        Person("Anyone"),
        TEAM.fields,
        shift_types=tuple(known_shift_type(row, _WORKS, name, shift_types) for name in names),
        availability=WeeklyHours(tuple(row[day] for day in _DAYS)),
    )
