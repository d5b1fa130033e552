"""What each column of a staff list holds, by its heading and by its cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.files.reading.language.days_off import absence_named
from core.files.reading.language.words import days_of_initials
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import read_day
from core.files.staff.cells import is_contract_word
from core.files.staff.headings import Heading, says_name
from core.files.staff.spelling import day_words_in
from core.files.staff.words import is_unstated, text_of
from core.model.week import DAYS

NAMES = ("first", "name", "last")  # in the order in which they are joined
_REPEATING = ("leave", "last", "cannot_work", "available", *DAYS)
FIGURE = re.compile(r"\d{1,3}(?:[.,:]\d+)?(?::00)?(?: ?[-–] ?\d{1,3}(?:[.,:]\d+)?)?")
_TIMES = re.compile(r"[012]?\d:\d\d ?[-–] ?[012]?\d:\d\d")
_CLOCKS = re.compile(r"\d.*[-–].*\d")


@dataclass(frozen=True)
class Column:
    key: str
    at: int
    heading: str = ""
    until: int | None = None  # the second of a pair, such as "Leave from" and "Leave to"


def columns_under(
    view: View, first_row: int, texts: list[str], found: list[Heading]
) -> list[Column]:
    rows = view.rows[first_row:]
    is_of_leave = absence_named(view.sheet.name) or any(map(absence_named, texts))
    columns: list[Column] = []
    for at, (key, edge) in enumerate(found):
        if edge == "to":
            continue
        until = _other_end(found, at) if edge else None
        cells = texts_down(rows, at)
        if until is not None and not key:
            is_dated = _are_dates(cells) or not cells
            is_bare = " " not in texts[at] or absence_named(view.sheet.name)
            key = ("leave" if is_of_leave and is_bare else "") if is_dated else "available"
        elif key == "days" and at and found[at - 1].edge == "to" and found[at - 1].key == "leave":
            key = ""  # the length of that leave
        elif not key and texts[at].lower() in ("start", "start time") and not _are_dates(cells):
            key = "preferred_start"
        columns.append(Column(_by_cells(key, texts[at].lower(), cells), at, texts[at], until))
    return _each_once(_with_names(columns, rows))


def _other_end(found: list[Heading], at: int) -> int | None:
    """The "To" that follows a "From", or else the only one of its kind."""
    key = found[at].key
    later = (n for n in range(at + 1, len(found)) if found[n].edge and found[n].key in (key, ""))
    if (until := next(later, None)) and found[until].edge == "to":
        return until
    is_single = found.count(found[at]) == found.count(Heading(key, "to")) == 1
    return found.index(Heading(key, "to")) if is_single else None


def _by_cells(key: str, heading: str, cells: list[str]) -> str:
    """One heading may mean several things, as "Days" does over "5" and over "Mon-Fri"."""
    if not cells:
        return key
    has_days = any(day_words_in(cell) or days_of_initials(list(cell.lower())) for cell in cells)
    has_clocks = any(map(_CLOCKS.search, cells))
    match key:
        case "leave" | "cannot_work" | "preferred_days_off" if all(map(FIGURE.fullmatch, cells)):
            return ""  # a number of days, which says nothing of when
        case "kind" if any(map(is_contract_word, cells)):
            return "contract"
        case "contract" if are_figures(cells):
            return "weekly_minutes"
        case "contract" | "available" if _are_dates(cells):
            return ""
        case "weekly_minutes" if all(cell.endswith("%") for cell in cells):
            return "fte"
        case "weekly_minutes" if not any(letter.isdigit() for letter in "".join(cells)):
            return "contract" if any(map(is_contract_word, cells)) else key
        case "weekly_minutes" | "days" if has_days and not any(cell[0].isdigit() for cell in cells):
            return "pattern" if has_clocks else "available"
        case "weekly_minutes" if " " not in heading and all(map(_TIMES.fullmatch, cells)):
            return "available"
        case "pattern" if not (has_clocks or has_days):
            is_named = heading == "pattern" or any(map(is_contract_word, cells))
            return "contract" if is_named else "available"
        case "pattern" if not has_clocks:
            return "available"
        case "pattern" if not has_days:
            return "available"
    return key


def _with_names(columns: list[Column], rows: Sequence[Sequence[Cell]]) -> list[Column]:
    """Beside "Agent name", "Agent" is a number. Beside "Vorname", "Name" is the surname."""
    keys = {column.key for column in columns}
    if {"first", "last"} <= keys and "name" not in keys:
        return columns
    if "name" in keys:
        dropped = NAMES[::2] if {"first", "last"} <= keys else ()
        return [replace(each, key="") if each.key in dropped else each for each in columns]
    people = [column for column in columns if column.key == "person"]
    worded = [each for each in people or columns if not are_figures(texts_down(rows, each.at))]
    names = worded + people if people else [each for each in worded if not each.key]
    names = [each for each in names if texts_down(rows, each.at) or people]
    if not names or (keys & set(NAMES) and not (people and worded)):
        return columns
    return [replace(each, key="name") if each is names[0] else each for each in columns]


def _each_once(columns: list[Column]) -> list[Column]:
    """A kind of absence is of use only beside its dates."""
    seen = {"", "person"} | (set() if any(each.key == "leave" for each in columns) else {"kind"})
    kept = []
    for column in sorted(
        columns, key=lambda each: each.key == "name" and not says_name(each.heading)
    ):
        if column.key not in seen:
            kept.append(column)
            seen |= set() if column.key in _REPEATING else {column.key}
    return kept


def texts_down(rows: Sequence[Sequence[Cell]], at: int) -> list[str]:
    texts = dict.fromkeys(text_of(row[at]) for row in rows if row[at] is not None)
    return [text for text in texts if not is_unstated(text)]


def are_figures(texts: list[str]) -> bool:
    return bool(texts) and all(text.isdigit() or FIGURE.fullmatch(text) for text in texts)


def _are_dates(texts: list[str]) -> bool:
    return any(isinstance(day := read_day(text), tuple) and day.numbers for text in texts)
