"""Finds the rows that name days, and the columns that each day has."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from itertools import pairwise

from core.files.reading.language.roster_words import OF_DUTY, Field, field_named
from core.files.reading.language.vocabulary import plain
from core.files.reading.language.words import days_of_initials, month, weekdays
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, cell_text
from core.files.reading.values.days import Day, find_day, read_day, read_numbered_day
from core.files.reading.values.stretches import has_hours
from core.files.rosters.layouts.entries import filled, titles_above

_SERIALS = (40_000, 55_000)  # Excel's numbers for the days from 2009 to 2050
_LONGEST = 40  # letters in a heading

_UNDER_A_DAY = (*OF_DUTY, Field.NAME)

Days = dict[int, Day]


@dataclass(frozen=True)
class DayColumns:
    day: Day
    fields: dict[int, Field]


@dataclass(frozen=True)
class DayHeader:
    rows: range
    days: list[DayColumns]


def day_headers(view: View, fewest: int) -> Iterator[DayHeader]:
    """Each run of rows that name at least so many days, with any row of "Start", "End" below."""
    row = limit = 0
    while row < len(view.rows):
        top, days = row, Days()
        while row < len(view.rows) and (found := _days_in_row(view, row, limit, fewest, days)):
            days = {c: found.get(c, Day()).joined(days.get(c)) for c in sorted({*days, *found})}
            row += 1
        if not (days := {column: day for column, day in days.items() if day.names_a_day}):
            row = top + 1
            continue
        has_words = row < len(view.rows) and _names_fields(view.rows[row][min(days) :])
        columns = _with_columns(view, range(top, row), view.rows[row] if has_words else None, days)
        row = limit = row + has_words
        yield DayHeader(range(top, row), columns)


@lru_cache(maxsize=8192)
def day_heading(cell: Cell) -> tuple[Day, Field | None] | None:
    """For "Mon 11 May", or for "Mon start"."""
    if isinstance(cell, datetime) and cell.time() != time():
        return None
    if isinstance(cell, float):
        day = read_numbered_day(cell) if _SERIALS[0] < cell < _SERIALS[1] else None
        return day and (day, None)
    if not isinstance(cell, str):
        return (day, None) if (day := read_day(cell)) else None
    if len(cell) > _LONGEST or (has_hours(cell) and not any(map(str.isalpha, cell))):
        return None
    day, rest = find_day(cell, short_names=True)
    if not day and cell.isdecimal():
        return day_heading(float(cell))
    field = field_named(rest) if rest else None
    is_remark = bool(day and day.numbers) or rest.startswith(("(", "*"))
    if not day or (rest and field not in OF_DUTY and not is_remark):
        return None
    return day, field if field in OF_DUTY else None


def names_days(row: Sequence[Cell], fewest: int = 3) -> Days:
    """Names alone prove little: "frei", "Sam" and "Jo" all begin the name of a day somewhere."""
    found = {c: heading[0] for c, cell in enumerate(row) if cell and (heading := day_heading(cell))}
    dated = {column: day for column, day in found.items() if day.numbers}
    if len(dated) < fewest:
        dated = {}
    found = dated or {column: day for column, day in found.items() if not day.numbers}
    if len(set(found.values())) < fewest:
        return _initials(row)
    if len(found) < len(filled(row[min(found) : max(found) + 1])) / 2:
        return {}
    if not dated:
        numbers = weekdays({day.word for day in found.values()})
        steps = [(numbers[b.word] - numbers[a.word]) % 7 for a, b in pairwise(found.values())]
        if max(steps.count(1), steps.count(6)) < 0.6 * sum(map(bool, steps)) or not any(steps):
            return {}
    return found


def _days_in_row(view: View, row: int, limit: int, fewest: int, above: Days) -> Days:
    cells = view.rows[row]
    if numbers := _days_of_month(cells):
        below = names_days(view.rows[row + 1], fewest) if row + 1 < len(view.rows) else {}
        named = names_days(cells, fewest)
        if dates := _in_month(numbers, titles_above(view, row, limit)):
            return {column: day.joined(named.get(column)) for column, day in dates.items()}
        if not named and (above or below):
            return dict.fromkeys(above or below, Day())
    found = names_days(cells, fewest)
    is_same_kind = {bool(day.numbers) for day in found.values()} == {
        bool(day.numbers) for day in above.values() if day.names_a_day
    }
    return {} if is_same_kind and found != above else found


def _initials(row: Sequence[Cell]) -> Days:
    """Such as "M T W T F S S M T", from any day."""
    short = {c: plain(x) for c, x in enumerate(row) if isinstance(x, str) and len(x) <= 2}
    words = [word for word in short.values() if word.isalpha()]
    if len(words) < 5 or len(set(words)) < 3 or words[7:] != words[: max(len(words) - 7, 0)]:
        return {}
    columns = [column for column, word in short.items() if word.isalpha()]
    for first in range(7 if len(words) >= 7 else 1):
        if names := days_of_initials((words[:7] * 2)[first : first + min(len(words), 7)]):
            return {c: Day(names[(at - first) % 7]) for at, c in enumerate(columns)}
    return {}


def _days_of_month(row: Sequence[Cell]) -> dict[int, int]:
    """A run such as 29, 30, 1, 2, each alone or after the name of its day."""
    runs: list[dict[int, int]] = [{}]
    for column, cell in enumerate(row):
        if cell is None:
            continue
        number = _day_of_month(cell)
        last = next(reversed(runs[-1].values()), 0)
        if runs[-1] and not (number == last + 1 or (number == 1 and last >= 28)):
            runs.append({})
        if number:
            runs[-1][column] = number
    longest = max(runs, key=len)
    return longest if len(longest) >= 5 else {}


@lru_cache(maxsize=4096)
def _day_of_month(cell: Cell) -> int:
    match = re.fullmatch(
        r"(?:(\w+) )?([0-3]?\d)(?:st|nd|rd|th)?(?: (\w+))?", plain(cell_text(cell))
    )
    word = match and (match[1] or match[3])
    if not match or (word and (word.isdecimal() or not read_day(word))):
        return 0
    return int(match[2]) if int(match[2]) <= 31 else 0


def _in_month(numbers: dict[int, int], titles: tuple[Cell, ...]) -> Days:
    """From a title such as "May 2026". A run that begins in the month before has few days there."""
    for title in titles:
        words = plain(f"{title:%B %Y}" if isinstance(title, date) else str(title)).split()
        months = [found for word in words if (found := month(word))]
        years = [int(word) for word in words if re.fullmatch(r"20\d\d", word)]
        if months and years:
            run = list(numbers.values())
            first = date(years[0], months[0], 1)
            if len(months) == 1 and 1 in run[1 : len(run) // 2 + 1]:
                first -= timedelta(run.index(1))
            else:
                first += timedelta(run[0] - 1)
            return {column: Day.of(first + timedelta(at)) for at, column in enumerate(numbers)}
    return {}


def _names_fields(cells: Sequence[Cell]) -> bool:
    texts = filled(cells)
    known = [cell for cell in texts if isinstance(cell, str) and field_named(cell) in _UNDER_A_DAY]
    named = {field_named(cell) for cell in known if not has_hours(cell)}
    return len(named) > 1 and len(known) > len(texts) / 2 and not any(map(has_hours, texts))


def _with_columns(
    view: View, rows: range, words: Sequence[Cell] | None, days: Days
) -> list[DayColumns]:
    """A day's heading may be merged over several columns, or be written over each."""
    firsts = [min(days), *(b for a, b in pairwise(days) if not _same(days[a], days[b]))]
    width = Counter(b - a for a, b in pairwise(firsts)).most_common(1)[0][0] if firsts[1:] else 1
    numbers = weekdays({day.word for day in days.values() if day.word})
    result, seen, week = [], set[int](), 0
    for first, following in pairwise([*firsts, len(view.rows[0])]):
        day, fields = days[first], {}
        for column in range(first, following):
            if column < first + width or column in days:
                above = [view.rows[row][column] for row in rows]
                fields[column] = _field(above, words[column] if words else None, column in days)
        if not day.numbers:
            if numbers[day.word] in seen:
                seen, week = set(), week + 1
            seen.add(numbers[day.word])
            day = day._replace(week=week)
        result.append(DayColumns(day, fields))
    return result


def _same(first: Day, second: Day) -> bool:
    if first.numbers and second.numbers:
        return first.numbers == second.numbers
    return first.word == second.word


def _field(headings: list[Cell], under: Cell, has_day: bool) -> Field:
    """`under` is the column's own word, such as "To", which is also a Swedish Thursday."""
    if under is not None:
        field = field_named(cell_text(under))
        return field if field and field in _UNDER_A_DAY else Field.UNUSED
    for cell in reversed(filled(headings)):
        if heading := day_heading(cell):
            return heading[1] or Field.SHIFT
        if not has_day:
            return Field.UNUSED
    return Field.SHIFT
