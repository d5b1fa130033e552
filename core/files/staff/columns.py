"""What each column of a staff list holds, by its heading and by its cells."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings
from core.files.reading.language.days_off import absence_named
from core.files.reading.language.vocabulary import says_week
from core.files.reading.language.words import days_of_initials
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell
from core.files.reading.values.calendar import settle
from core.files.reading.values.days import Day, read_day, read_numbered_day
from core.files.reading.values.moments import read_moment
from core.files.staff.cells import is_contract_word
from core.files.staff.headings import Heading, says_name, says_other
from core.files.staff.spelling import day_words_in
from core.files.staff.words import is_unstated, text_of
from core.model.week import DAYS

NAMES = ("first", "name", "last")  # in the order in which they are joined
SKILLS = ("skills", "skill", "backup_skills", "slower")  # in the order in which they are read
_REPEATING = ("leave", "kind", "last", "cannot_work", "available", *DAYS, *SKILLS)
_OF_TERMS = ("weekly_minutes", "days", "shift_minutes", "wage", "contract", "available", *DAYS)
_SAMPLE_ROWS = 200
_LONGEST_USUAL_LEAVE = 45  # days
FIGURE = re.compile(r"\d{1,3}(?:[.,:]\d+)?(?::00)?(?: ?[-–] ?\d{1,3}(?:[.,:]\d+)?)?")
_TIMES = re.compile(r"[012]?\d:\d\d ?[-–] ?[012]?\d:\d\d")
_TWO_DATES = re.compile(
    r"\d(?:[/.-]\d| [^\W\d]{3}).*(?:[-–]| to | bis ).*\d(?:[/.-]\d| [^\W\d]{3})"
)
_STARTING = re.compile(r"start(s|s on|ing)?( ?date)?|first day", re.IGNORECASE)
_CLOCKS = re.compile(r"\d.*[-–].*\d")


@dataclass(frozen=True)
class Column:
    key: str
    at: int
    heading: str = ""
    until: int | None = None  # the second of a pair, such as "Leave from" and "Leave to"


def columns_under(
    view: View, first_row: int, texts: list[str], found: list[Heading], is_of_leave: bool = False
) -> list[Column]:
    """`is_of_leave` says that the list is one of leave, so that any dates in it may be."""
    rows = view.rows[first_row:]
    says_leave = absence_named(view.sheet.name) or any(map(absence_named, texts))
    columns: list[Column] = []
    for at, (key, edge) in enumerate(found):
        if edge == "to":
            continue
        until = _other_end(found, at) if edge else None
        cells = texts_down(rows, at)
        if until is not None and not key:
            is_dated = _are_dates(cells) or not cells
            is_bare = " " not in texts[at] or absence_named(view.sheet.name)
            is_leave = is_of_leave or (says_leave and is_bare)
            key = ("leave" if is_leave else "") if is_dated else "available"
        elif not key and texts[at].lower() in ("start", "start time") and not _are_dates(cells):
            key = "preferred_start"
        elif not key and _STARTING.fullmatch(texts[at]) and _are_dates(cells):
            key = "" if is_of_leave or Heading("kind") in found else "starts"
        columns.append(Column(_by_cells(key, texts[at].lower(), cells), at, texts[at], until))
    columns = _with_leave(columns, rows, texts, is_of_leave)
    return _each_once(_with_names(columns, rows))


def _with_leave(
    columns: list[Column], rows: Sequence[Sequence[Cell]], texts: list[str], is_of_leave: bool
) -> list[Column]:
    """Whatever their headings, two dates side by side that lie days apart are leave."""
    taken = {at for each in columns if each.key for at in (each.at, each.until)}
    free = [at for at in range(len(texts)) if at not in taken and not says_other(texts[at])]
    dated = [at for at in free if _are_dates(texts_down(rows[:_SAMPLE_ROWS], at))]
    leave = [each for each in columns if each.key == "leave" and each.until is not None]
    has_terms = any(each.key in _OF_TERMS and each.key != "days" for each in columns)
    if has_terms and not is_of_leave:
        dated = []  # such as those of a contract
    if not leave and dated[2:] and len({texts[at].rstrip("0123456789") for at in dated}) == 1:
        leave = [Column("leave", at, texts[at]) for at in dated]  # "Date 1", "Date 2", "Date 3"
    for until in reversed(dated if not leave else []):
        is_taken = any(until == each.at for each in leave)
        if until - 1 in dated and not is_taken and _lie_close(rows, until - 1, until):
            leave.insert(0, Column("leave", until - 1, texts[until - 1], until))
    if is_of_leave and not leave and all(each.key != "leave" for each in columns):
        spans = [
            at
            for at in free
            if at not in dated and any(map(_TWO_DATES.search, texts_down(rows, at)))
        ]
        leave = [Column("leave", at, texts[at]) for at in spans or dated * (len(dated) == 1)]
    paired = {at for each in leave for at in (each.at, each.until)}
    columns = sorted([*leave, *(c for c in columns if c.at not in paired)], key=lambda c: c.at)

    def counts_leave(column: Column) -> bool:
        """It is filled in just where there is leave."""
        is_count = column.key in ("days", "weekly_minutes") and not says_week(column.heading)
        pairs = ((row[column.at], any(row[each.at] for each in leave)) for row in rows)
        is_alone = not any(each.key in _OF_TERMS for each in columns if each is not column)
        is_beside = column.at - 1 in paired or is_alone
        return is_count and is_beside and all(bool(own) == is_away for own, is_away in pairs)

    return [
        replace(each, key="leave_days" if each.key == "days" else "")
        if leave and (counts_leave(each) or (is_of_leave and each.key == "days"))
        else each
        for each in columns
    ]


def _lie_close(rows: Sequence[Sequence[Cell]], at: int, until: int) -> bool:
    pairs = [(_day_in(row[at]), _day_in(row[until])) for row in rows[:_SAMPLE_ROWS]]
    days = [day for pair in pairs if all(d and d.numbers for d in pair) for day in pair if day]
    for order in ("dmy", "mdy"):
        with suppress(Question):
            ordinals = settle(days, Choices(date_order=order, year=2000), Findings()).ordinals
            apart = [
                last - first for first, last in zip(ordinals[::2], ordinals[1::2], strict=True)
            ]
            if apart and sum(0 <= n <= _LONGEST_USUAL_LEAVE for n in apart) > 0.6 * len(apart):
                return True
    return False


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
        case "skills" | "backup_skills" if are_figures(cells) and max(map(len, cells)) < 3:
            return ""  # a count or a level
        case "kind" if any(map(is_contract_word, cells)):
            return "contract"
        case "contract" if are_figures(cells):
            return "weekly_minutes"
        case "contract" | "available" if _are_dates(cells):
            return ""
        case "weekly_minutes" if " " not in heading and _are_a_days_hours(heading, cells):
            return "shift_minutes"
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


def _are_a_days_hours(heading: str, cells: list[str]) -> bool:
    """Under a bare "Hours", clock times that are all under ten."""
    is_bare = len(heading) <= 6 and not says_week(heading)
    return is_bare and all(re.fullmatch(r"0[3-9]:\d\d", cell) for cell in cells)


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
    if not people and not keys & {*NAMES, "leave"}:
        numbers = [each for each in columns if each.key == "number"]
        unknown = [each for each in columns if not each.key and each not in names]
        telling = [each for each in (*names, *numbers) if _tells_apart(rows, each.at)]
        names = telling or names or [each for each in unknown if _tells_apart(rows, each.at)]
    elif not names and not keys & set(NAMES):
        names = [each for each in columns if each.key == "number"]
    if not names or (keys & set(NAMES) and not (people and worded)):
        return columns
    return [replace(each, key="name") if each is names[0] else each for each in columns]


def _tells_apart(rows: Sequence[Sequence[Cell]], at: int) -> bool:
    texts = texts_down(rows, at)
    return len(texts) > 0.6 * sum(map(any, rows)) and not _are_dates(texts)


def _each_once(columns: list[Column]) -> list[Column]:
    """A kind of absence is of use only beside its dates, and a leader only for want of a team."""
    keys = {column.key for column in columns}
    seen = {"", "person", "" if "leave" in keys else "kind", "leader" if "team" in keys else ""}
    seen |= {"monthly_hours"} if "weekly_minutes" in keys else set()
    kept = []
    for column in sorted(
        columns, key=lambda each: each.key == "name" and not says_name(each.heading)
    ):
        if column.key not in seen:
            kept.append(replace(column, key="team") if column.key == "leader" else column)
            seen |= set() if column.key in _REPEATING else {column.key}
    return kept


def texts_down(rows: Sequence[Sequence[Cell]], at: int) -> list[str]:
    texts = dict.fromkeys(text_of(row[at]) for row in rows if row[at] is not None)
    return [text for text in texts if not is_unstated(text)]


def are_figures(texts: list[str]) -> bool:
    return bool(texts) and all(text.isdigit() or FIGURE.fullmatch(text) for text in texts)


def _are_dates(texts: list[str]) -> bool:
    return any(isinstance(day := _day_in(text), tuple) and day.numbers for text in texts)


def _day_in(cell: Cell) -> Day | None:
    if re.fullmatch(r"4[3-9]\d{3}", text_of(cell)):  # Excel's number for it, with no format
        return read_numbered_day(cell)
    return read_day(cell) or ((moment := read_moment(cell)) and moment.day) or None
