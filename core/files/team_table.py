"""The team as a table of cells: typed, pasted from Excel or read from a file."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from typing import Any

from core.files.reading.sources.cells import Cell, Sheet
from core.model import contract_text
from core.model.errors import InputError, check_range
from core.model.hours import WeeklyHours
from core.model.limits import MAX_PEOPLE
from core.model.plan import Plan
from core.model.team import Person
from core.model.text import parse_clock, parse_days, parse_working_hours
from core.model.week import DAY_MINUTES, DAY_NAMES, DAYS, WEEK_MINUTES, format_clock

NumberReader = Callable[[str], float | None]
"""Reads a number as the user writes one; None for no text."""

# Each of a person's columns, in the Team page's order, and the headings that it may go by.
# A day's column holds that day's availability.
_HEADINGS = {
    "name": "name|full name|employee|employee name|agent|agent name|person|staff|staff member",
    "team": "team|team name|group|department|dept",
    "shift_types": "shift types|shift type|shifts|contract|contract type|works|pattern",
    "wage": "wage|hourly wage|wage an hour|wage per hour|rate|hourly rate|pay|pay rate",
    **{day: f"{day}|{name}".lower() for day, name in zip(DAYS, DAY_NAMES, strict=True)},
    "leave": "leave|leave this week|days of leave|on leave|holiday|holidays|vacation|pto|time off",
    "preferred_start": "preferred start|preferred start time|prefers to start|start",
    "preferred_days_off": "preferred days off|preferred day off|prefers off|days off",
    "max_weekly_hours": "most hours|most hours a week|max hours|max weekly hours|maximum hours",
    "last_shift_end": "last shift ended|last shift end|last weeks final shift ended",
}
COLUMNS = tuple(_HEADINGS)
_TERM_HEADINGS = {
    "weekly_minutes": "hours a week|hours|weekly hours|hours per week|contracted hours",
    "days": "days a week|days per week",
    "shift_minutes": "shift length",
    "start_spread": "start varies by",
    "days_off_together": "days off together",
}
_TERM_READERS: dict[str, Callable[[str], object]] = {
    "weekly_minutes": contract_text.parse_hours_range,
    "days": contract_text.parse_days_range,
    "shift_minutes": contract_text.parse_hours_range,
    "start_spread": contract_text.parse_spread,
    "days_off_together": lambda text: text.lower() in ("yes", "y", "true", "1"),
}
_NAME_PARTS = {"first": "first name|forename|given name", "last": "last name|surname|family name"}
_COLUMN_BY_HEADING = {
    heading: column
    for column, headings in (_HEADINGS | _TERM_HEADINGS | _NAME_PARTS).items()
    for heading in headings.split("|")
}
_ASIDES = re.compile(r"\(.*?\)|\b(can work|available|availability)\b|[^\w\s]")
_ROWS_ABOVE_HEADINGS = 10


@dataclass(frozen=True)
class TeamTable:
    people: tuple[Person, ...]
    unused: tuple[str, ...] = ()  # the headings of columns that mean nothing here


def with_cells(
    person: Person, cells: Mapping[str, Cell], plan: Plan, read_number: NumberReader
) -> Person:
    """The person with these cells, by column. An empty cell gives the usual value."""
    values: dict[str, Any] = {}
    hours = list(person.availability.days)
    for column, cell in cells.items():
        if column in DAYS:
            if isinstance(cell, date):
                raise InputError("Excel has turned these hours into a date. Write 9:00-17:00.")
            hours[DAYS.index(column)] = parse_working_hours(_text(cell) or "any")
            values["availability"] = WeeklyHours(tuple(hours))
        elif column in _TERM_READERS:
            term: Any = _TERM_READERS[column](text) if (text := _text(cell)) else None
            values["terms"] = replace(values.get("terms", person.terms), **{column: term})
        elif column in ("wage", "max_weekly_hours"):
            values[column] = cell if isinstance(cell, float) else read_number(_text(cell))
        else:
            values[column] = _value(column, cell, plan)
    return replace(person, **values)


def has_headings(rows: Sequence[Sequence[Cell]]) -> bool:
    return _heading_row(rows) is not None


def read_team(sheets: Sequence[Sheet], plan: Plan, read_number: NumberReader) -> TeamTable:
    """From the first sheet with a heading for names; else the first, in the order of COLUMNS.

    Someone who is already in the plan keeps whatever the table has no column for.
    """
    shown = [sheet for sheet in sheets if not sheet.hidden] or sheets
    headed = [sheet for sheet in shown if has_headings(sheet.rows)]
    sheet = min(headed, key=lambda sheet: sheet.name.lower() != "team", default=shown[0])
    first_row, columns, unused = _layout(sheet)
    rows = [n for n in range(first_row, len(sheet.rows)) if any(sheet.rows[n][c] for c in columns)]
    if not rows:
        raise InputError("The table has no people in it. Put one on each row, name first.")
    check_range("The number of people", len(rows), 0, MAX_PEOPLE)
    known = {person.name.casefold(): person for person in plan.team}
    names_at = [at for at, column in sorted(columns.items(), key=lambda c: c[1]) if _names(column)]
    people: dict[str, Person] = {}
    for row in rows:
        cells, at = sheet.rows[row], names_at[0]
        try:
            name = " ".join(filter(None, (_text(cells[at]) for at in names_at)))
            if name.casefold() in people:
                raise InputError(f'"{name}" is listed twice. Give each person their own name.')
            person = known.get(name.casefold()) or Person(name)
            for at, column in columns.items():
                if not _names(column):
                    person = with_cells(person, {column: cells[at]}, plan, read_number)
        except InputError as error:
            raise InputError(f"{sheet.place(row, at)}: {error}") from None
        people[name.casefold()] = person
    return TeamTable(tuple(people.values()), unused)


def merged(team: Sequence[Person], others: Sequence[Person]) -> tuple[Person, ...]:
    """Those already in the team keep their places; the rest come after."""
    return tuple({person.name.casefold(): person for person in (*team, *others)}.values())


def format_last_shift_end(minute: int, clock: Callable[[int], str] = format_clock) -> str:
    """A night shift ends on "Mon", this week; last week's Monday is "last Mon"."""
    day = (minute + WEEK_MINUTES) // DAY_MINUTES
    if minute == DAY_MINUTES:
        return "Mon 24:00"
    return f"{'last ' * (day == 0)}{DAYS[day % 7]} {clock(minute % DAY_MINUTES)}"


def _value(column: str, cell: Cell, plan: Plan) -> object:
    text = _text(cell)
    match column:
        case "shift_types":
            return _shift_types(text, plan)
        case "leave" if isinstance(cell, date):
            return _day_of(cell, plan.forecast.monday)
        case "leave" | "preferred_days_off":
            return parse_days("Mon-Sun" if text.lower() in ("all", "all week") else text)
        case "preferred_start":
            return None if text.lower() in ("", "any", "-") else parse_clock(text) % DAY_MINUTES
        case "last_shift_end":
            return _last_shift_end(text) if text else None
    return text


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        return format_clock(round(cell * DAY_MINUTES)) if 0 < cell < 1 else f"{cell:.15g}"
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    if isinstance(cell, timedelta):
        return format_clock(round(cell.total_seconds() / 60))
    return " ".join(str(cell or "").split())


def _shift_types(text: str, plan: Plan) -> tuple[str, ...]:
    def plain(name: str) -> str:
        return re.sub(r"[\s-]", "", name.casefold().replace("×", "x"))

    exact = {kind.name: kind.name for kind in plan.rules.shift_types}
    known = {plain(name): name for name in exact} | exact
    typed = [name.strip() for name in re.split("[,;]", text) if name.strip()]
    names = [known.get(name) or known.get(plain(name)) for name in typed]
    if names == [None] and typed[0].lower() in ("any", "all"):
        return ()
    if None in names:
        raise InputError(
            f'"{typed[names.index(None)]}" is not a shift type. Use {", ".join(exact)}, leave the '
            "cell empty for any, or add it on the Rules page first."
        )
    return tuple(dict.fromkeys(filter(None, names)))


def _day_of(day: date, monday: date | None) -> frozenset[int]:
    if monday is None or day.toordinal() - monday.toordinal() not in range(7):
        raise InputError(f"{day:%Y-%m-%d} is not a date in this plan's week. Write days like Wed.")
    return frozenset({day.weekday()})


def _last_shift_end(text: str) -> int:
    match = re.fullmatch(r"(last )?([a-z]+\.?),? (.+)", text.lower())
    if not match or len(days := parse_days(match[2])) != 1:
        raise InputError(f'"{text}" is not a day and a time. Write it like Sun 22:00 or Mon 06:00.')
    minute = min(days) * DAY_MINUTES + parse_clock(match[3])
    return minute if days == {0} and not match[1] else minute - WEEK_MINUTES


def _names(column: str) -> bool:
    return column == "name" or column in _NAME_PARTS


def _column_headed(cell: Cell) -> str:
    words = _ASIDES.sub("", _text(cell).lower().replace("_", " "))
    return _COLUMN_BY_HEADING.get(" ".join(words.split()), "")


def _heading_row(rows: Sequence[Sequence[Cell]]) -> int | None:
    """Of the rows that could head a column of names, the one with the most known headings."""
    known = {}
    for number, row in enumerate(rows[:_ROWS_ABOVE_HEADINGS]):
        columns = [_column_headed(cell) for cell in row if cell]
        known[number] = len(set(columns) - {"", *DAYS})
        # "Ann, Agent, 5x8" has a word for names in it, but is a person.
        is_sure = known[number] > 1 or any(map(_says_name, row)) or any(columns[:1])
        if not (is_sure and any(map(_names, columns))):
            del known[number]
    return max(known, key=known.__getitem__, default=None)


def _says_name(heading: Cell) -> bool:
    return "name" in _text(heading).lower()


def _layout(sheet: Sheet) -> tuple[int, dict[int, str], tuple[str, ...]]:
    """The first row of people, our column for each of the sheet's, and the headings left over."""
    row = _heading_row(sheet.rows)
    if row is None:
        used = (at for at in range(sheet.width) if any(cells[at] for cells in sheet.rows))
        return 0, dict(zip(range(next(used, 0), sheet.width), COLUMNS, strict=False)), ()
    places: dict[str, int] = {}
    # Beside "Agent name", a column headed "Agent" is a number.
    for at, heading in sorted(enumerate(sheet.rows[row]), key=lambda h: not _says_name(h[1])):
        places.setdefault(_column_headed(heading), at)
    for column in ["", *(_NAME_PARTS if "name" in places else ())]:
        places.pop(column, None)
    columns = {at: column for column, at in places.items()}
    unused = (_text(cell) for at, cell in enumerate(sheet.rows[row]) if cell and at not in columns)
    return row + 1, columns, tuple(unused)
