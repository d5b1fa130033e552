"""Where a staff list stands on its sheet: the row of headings, and what each column holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from core.files.reading.language.days_off import absence_named
from core.files.reading.language.people import says_id
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, Sheet
from core.files.reading.values.days import read_day
from core.files.staff.cells import is_contract_word
from core.files.staff.headings import Heading, headings_in, says_name
from core.files.staff.spelling import day_words_in
from core.files.staff.words import is_unstated, text_of
from core.model.errors import InputError
from core.model.week import DAYS

COLUMNS = (
    *("name", "team", "shift_types", "wage", *DAYS, "leave", "preferred_start"),
    *("preferred_days_off", "max_weekly_hours", "last_shift_end"),
)
"""What a list with no headings is taken to hold. A day's column is that day's availability."""

NAMES = ("first", "name", "last")  # in the order in which they are joined
_REPEATING = ("leave", "last", "cannot_work", *DAYS)
_ROWS_ABOVE_HEADINGS = 30
_FIGURE = re.compile(r"\d{1,3}(?:[.,:]\d+)?(?::00)?(?: ?[-–] ?\d{1,3}(?:[.,:]\d+)?)?")
_CLOCKS = re.compile(r"\d.*[-–].*\d")


@dataclass(frozen=True)
class Column:
    key: str
    at: int
    heading: str = ""
    until: int | None = None  # the second of a pair, such as "Leave from" and "Leave to"


@dataclass(frozen=True)
class Layout:
    view: View
    first_row: int
    columns: tuple[Column, ...]
    unused: tuple[str, ...] = ()  # the headings of columns that mean nothing here
    headed: bool = True

    def of(self, *keys: str) -> list[Column]:
        return [column for key in keys for column in self.columns if column.key == key]

    def texts(self, column: Column) -> list[str]:
        """Those of its cells that say something."""
        return _texts(self.view.rows[self.first_row :], column.at)

    def name_in(self, row: int) -> str:
        """A surname that the column of names already has is not said twice."""
        parts = [text_of(self.view.rows[row][column.at]) for column in self.of(*NAMES)]
        whole = max(parts, key=len)
        is_whole = " " in whole and all(set(part.split()) <= set(whole.split()) for part in parts)
        return whole if is_whole else " ".join(filter(None, parts))


def headed_layout(sheet: Sheet) -> Layout | None:
    """None where no row heads a column of names. People may also run across the sheet."""
    side = [text for row in sheet.rows[:_ROWS_ABOVE_HEADINGS] if (text := text_of(row[0]))]
    keys = {heading.key for heading in headings_in(side)}
    if len(keys - {""}) > 1 and keys & {*NAMES, "person"} and sheet.width > 1:
        down = _headed(View(sheet, sheet.rows))
        if not down or len(down.columns) == 1 < len(keys - {"", "team", "person", "contract"}):
            return _headed(View(sheet, list(zip(*sheet.rows, strict=True)), across=True))
    return _headed(View(sheet, sheet.rows))


def bare_layout(sheet: Sheet) -> Layout:
    """Names first. Figures that follow the name or the team are hours a week."""
    rows = sheet.rows
    used = [at for at in range(sheet.width) if any(row[at] for row in rows)] or [0]
    figures = [at for at in used if _are_figures(_texts(rows[1:], at) or _texts(rows, at))]
    left = next((at for at in used if at not in figures), used[0])
    for number, row in enumerate(rows[:_ROWS_ABOVE_HEADINGS], 1):
        known = {each.key for each in headings_in([text_of(cell) for cell in row])}
        if len(known - {"", "person", "team", "contract", "leave", *DAYS}) > 1:
            raise InputError(f'Row {number} has no heading for names. Head their column "Name".')
    keys: Sequence[str] = COLUMNS
    if hours := [at - left for at in figures if 0 < at - left < 3]:
        keys = (*COLUMNS[: hours[0]], "weekly_minutes")
    top = next((n for n, row in enumerate(rows) if any(row)), 0)
    is_titled = any(not _are_figures(_texts(rows[top : top + 1], at) or ["0"]) for at in figures)
    keys = ["contract" if key == "shift_types" else key for key in keys]
    columns = tuple(map(Column, keys, range(left, sheet.width)))
    view = View(sheet, rows)
    unused = [view.line(at) for at in used if not left <= at < left + len(columns)]
    return Layout(view, top + is_titled, columns, tuple(unused), headed=False)


def _headed(view: View) -> Layout | None:
    """Of the rows that could head a column of names, the one with the most known headings."""
    top = [[text_of(cell) for cell in row] for row in view.rows[: _ROWS_ABOVE_HEADINGS + 1]]
    ways = [(number + 1, row) for number, row in enumerate(top[:-1] or top)]
    ways += [(n + 2, both) for n in range(len(top) - 1) if (both := _joined(*top[n : n + 2]))]
    best: tuple[int, int, list[str], list[Heading]] | None = None
    for first_row, texts in ways:
        found = headings_in(texts)
        known = len({heading for heading in found if heading.key})
        if (not best or known > best[0]) and _heads_names(texts, found):
            best = known, first_row, texts, found
    if best is None:
        return None
    _, first_row, texts, found = best
    columns = _columns(view, first_row, texts, found)
    used = {at for column in columns for at in (column.at, column.until)}
    unused = (text for at, text in enumerate(texts) if text and at not in used)
    layout = Layout(view, first_row, tuple(columns), tuple(unused))
    return layout if layout.of(*NAMES) else None


def _joined(upper: list[str], lower: list[str]) -> list[str] | None:
    """Two rows of headings as one, as where "Leave" stands over "From" and "To"."""
    found = headings_in(lower)
    if not any(each.edge or each.key in DAYS for each in found) or any(map(_FIGURE.match, lower)):
        return None
    joined, above = [], ""
    for over, under, heading in zip(upper, lower, found, strict=True):
        above = over or above
        joined.append(f"{above} {under}" if heading.edge and not heading.key else under or over)
    return joined


def _heads_names(texts: list[str], found: list[Heading]) -> bool:
    """ "Ann, Agent, 5x8" has a word for names in it, but is a person."""
    keys = [heading.key for heading, text in zip(found, texts, strict=True) if text]
    others = set(keys) - {"", *NAMES, "person"}
    if set(keys) & set(NAMES) or keys[:1] == ["person"]:
        return len(keys) > 1 or len(max(texts).split()) <= 3
    is_numbered = bool(keys) and _is_id(next(filter(None, texts)))
    needed = 0 if is_numbered and "person" in keys else 1 if not texts[0] or "person" in keys else 2
    return len(others - {"team", "contract", "leave"}) >= needed


def _is_id(heading: str) -> bool:
    return heading == "#" or (says_id(heading) and not any(map(str.isdigit, heading)))


def _columns(view: View, first_row: int, texts: list[str], found: list[Heading]) -> list[Column]:
    rows = view.rows[first_row:]
    is_of_leave = absence_named(view.sheet.name) or any(map(absence_named, texts))
    columns: list[Column] = []
    for at, (key, edge) in enumerate(found):
        if edge == "to":
            continue
        until = _other_end(found, at) if edge else None
        cells = _texts(rows, at)
        if until is not None and not key:
            is_dated = _are_dates(cells) or not cells
            is_bare = " " not in texts[at] or absence_named(view.sheet.name)
            key = ("leave" if is_of_leave and is_bare else "") if is_dated else "available"
        elif not key and texts[at].lower() in ("start", "start time") and not _are_dates(cells):
            key = "preferred_start"
        columns.append(Column(_by_cells(key, cells), at, texts[at], until))
    return _each_once(_with_names(columns, rows))


def _other_end(found: list[Heading], at: int) -> int | None:
    """The "To" that follows a "From", or else the only one of its kind."""
    key = found[at].key
    later = (n for n in range(at + 1, len(found)) if found[n].edge and found[n].key in (key, ""))
    if (until := next(later, None)) and found[until].edge == "to":
        return until
    is_single = found.count(found[at]) == found.count(Heading(key, "to")) == 1
    return found.index(Heading(key, "to")) if is_single else None


def _by_cells(key: str, cells: list[str]) -> str:
    """One heading may mean several things, as "Days" does over "5" and over "Mon-Fri"."""
    if not cells:
        return key
    has_days, has_clocks = any(map(day_words_in, cells)), any(map(_CLOCKS.search, cells))
    match key:
        case "leave" | "cannot_work" | "preferred_days_off" if all(map(_FIGURE.fullmatch, cells)):
            return ""  # a number of days, which says nothing of when
        case "status" | "kind" if any(map(is_contract_word, cells)):
            return "contract"
        case "contract" if _are_figures(cells):
            return "weekly_minutes"
        case "contract" | "available" if _are_dates(cells):
            return ""
        case "weekly_minutes" if all(cell.endswith("%") for cell in cells):
            return "fte"
        case "weekly_minutes" if not any(letter.isdigit() for letter in "".join(cells)):
            return "contract" if any(map(is_contract_word, cells)) else key
        case "weekly_minutes" | "days" if has_days and not any(cell[0].isdigit() for cell in cells):
            return "pattern" if has_clocks else "available"
        case "pattern" if not has_clocks:
            return "available" if has_days else "contract"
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
    worded = [each for each in people or columns if not _are_figures(_texts(rows, each.at))]
    names = worded + people if people else [each for each in worded if not each.key]
    names = [each for each in names if _texts(rows, each.at) or people]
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


def _texts(rows: Sequence[Sequence[Cell]], at: int) -> list[str]:
    texts = dict.fromkeys(text_of(row[at]) for row in rows if row[at] is not None)
    return [text for text in texts if not is_unstated(text)]


def _are_figures(texts: list[str]) -> bool:
    return bool(texts) and all(text.isdigit() or _FIGURE.fullmatch(text) for text in texts)


def _are_dates(texts: list[str]) -> bool:
    return any(isinstance(day := read_day(text), tuple) and day.numbers for text in texts)
