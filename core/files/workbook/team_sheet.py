"""The Team sheet: a row for each person."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from core.files.queue_text import format_skill, parse_skill
from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.contract_sheets import TERMS, read_terms
from core.files.workbook.kinds import DAY_SET, TEXT, Kind, Value
from core.files.workbook.records import (
    HEADING_ROW,
    Field,
    Record,
    Sheets,
    Table,
    check_each_once,
    values_of,
)
from core.files.workbook.shift_type_sheets import known_shift_type
from core.model.contracts import Contract
from core.model.errors import InputError
from core.model.hours import ALL_DAY, WeeklyHours
from core.model.limits import MAX_PEOPLE
from core.model.shift_types import ShiftType
from core.model.team import Person
from core.model.text import format_spans, parse_clock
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
_CONTRACT = Field(
    "Contract", TEXT.or_blank(""), note="One on the Contracts sheet", width=16, optional=True
)
_AVAILABLE = replace(
    kinds.SPANS,
    write=lambda spans: "any" if spans == (ALL_DAY,) else format_spans(spans) or "off",
    blank=(ALL_DAY,),
)
_DAYS = tuple(
    Field(day, _AVAILABLE, note="Available: any, off, 9-17:30, or 9-12, 16-20") for day in DAYS
)

_WHO = (
    _NAME,
    Field("Team", TEXT.or_blank(""), "team", width=16),
    _WORKS,
    Field("Wage an hour", kinds.MONEY.or_blank(), "wage", "Empty: the contract's or shift type's"),
)
_WHEN = (
    *_DAYS,
    Field("Leave", DAY_SET, "leave", "Days, like Mon, Wed or Thu-Fri", 16),
    Field("Preferred start", kinds.CLOCK.or_blank(), "preferred_start"),
    Field("Preferred days off", DAY_SET, "preferred_days_off", width=14),
    Field("Most hours a week", kinds.HOURS.or_blank(), "max_weekly_hours"),
    Field(
        "Last shift ended", Kind(_read_moment, _write_moment).or_blank(), "last_shift_end", width=16
    ),
    Field("Rotation week", kinds.WHOLE.or_blank(1), "rotation_week", optional=True),
    Field("Staff number", TEXT.or_blank(""), "number", optional=True),
    Field("Start date", kinds.DATE.or_blank(), "starts", "Their first day", optional=True),
    Field("Leaving date", kinds.DATE.or_blank(), "leaves", "Their last day", optional=True),
)
SKILLS = Field(
    "Skills",
    Kind(
        lambda cell: tuple(map(parse_skill, kinds.NAMES.read(cell))),
        lambda skills: kinds.NAMES.write(tuple(map(format_skill, skills))),
    ).or_blank(()),
    "skills",
    "Like Sales; Welsh (backup); Claims (20% slower). Empty: every queue",
    36,
    optional=True,
)
_IDENTITY = Field(
    "Identity", TEXT.or_blank(""), note="Stays when they are renamed. Leave it", optional=True
)
TEAM = Table(
    "Team",
    "Add a row for a new person: only the name is needed. The days say when they can work.",
    (*_WHO, SKILLS, _CONTRACT, *TERMS, *_WHEN, _IDENTITY),
    MAX_PEOPLE,
)


def write_team(book: Book, team: Sequence[Person], has_queues: bool = False) -> None:
    has_skills = has_queues or any(person.skills for person in team)
    fields = [field for field in TEAM.fields if has_skills or field is not SKILLS]
    sheet = book.table(replace(TEAM, fields=fields), map(_row, team))
    sheet.freeze_panes(HEADING_ROW + 1, 1)
    sheet.fit_to_pages(3, 0)
    sheet.repeat_columns(0)


def _row(person: Person) -> dict[Field, Any]:
    return {
        **values_of(person, (*_WHO, SKILLS, *_WHEN)),
        **values_of(person.terms, TERMS),
        _WORKS: ", ".join(person.shift_types),
        _CONTRACT: person.contract,
        _IDENTITY: person.identity,
        **{field: person.availability.spans(day) for day, field in enumerate(_DAYS)},
    }


def read_team(
    sheets: Sheets, shift_types: Sequence[ShiftType], contracts: Sequence[Contract] = ()
) -> tuple[Person, ...]:
    rows = TEAM.read(sheets)
    check_each_once(rows, _NAME)
    known = {"": ""} | {contract.name.casefold(): contract.name for contract in contracts}
    return tuple(_person(row, shift_types, known) for row in rows)


def _person(row: Record, shift_types: Sequence[ShiftType], contracts: dict[str, str]) -> Person:
    names = filter(None, map(str.strip, re.split("[,;]", row[_WORKS])))
    if (contract := row[_CONTRACT]).casefold() not in contracts:
        raise row.refusal(
            _CONTRACT, f'"{contract}" is not on the Contracts sheet. Correct it, or empty the cell.'
        )
    return row.build(
        Person("Anyone"),
        (*_WHO, SKILLS, *_WHEN),
        shift_types=tuple(known_shift_type(row, _WORKS, name, shift_types) for name in names),
        availability=weekly_hours(row, _DAYS),
        contract=contracts[contract.casefold()],
        terms=read_terms(row),
        identity=row[_IDENTITY],
    )


def weekly_hours(record: Record, days: Sequence[Field]) -> WeeklyHours:
    by_day = [record[field] for field in days]
    for field, spans in zip(days, by_day, strict=True):
        if len(spans) > 1:
            with record.blaming(field):
                WeeklyHours().with_day(0, spans)
    return WeeklyHours.of(by_day)


def rows_by_person(
    rows: Sequence[Record], name: Field, team: Sequence[Person]
) -> dict[str, list[Record]]:
    """The rows of another sheet, each of which must name one of the team."""
    found: dict[str, list[Record]] = {person.name.casefold(): [] for person in team}
    for row in rows:
        if row[name].casefold() not in found:
            raise row.refusal(
                name,
                f'"{row[name]}" is not on the Team sheet. Correct the name, or remove the row.',
            )
        found[row[name].casefold()].append(row)
    return {person.name: found[person.name.casefold()] for person in team}
