"""Finds the rows that name days, and the columns that each day has."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from functools import lru_cache
from itertools import pairwise

from core.files.reading.language.roster_words import OF_DUTY, Field, field_named
from core.files.reading.language.vocabulary import plain
from core.files.reading.language.words import days_of_initials, month, weekdays
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, Sheet, cell_text
from core.files.reading.values.days import Day, find_day, read_day, read_numbered_day
from core.files.reading.values.stretches import has_hours
from core.files.rosters.layouts.entries import filled, titles_above

_SERIALS = (40_000, 55_000)  # Excel's numbers for the days from 2009 to 2050
_LONGEST = 40  # letters in a heading
_FEWEST_NUMBERS = 5  # of days of the month, with no names of days beside them

_YEAR = re.compile(r"\b20\d\d\b")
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


def dated_numbers(view: View, row: int) -> Days:
    """For a row of days of the month, where the sheet names the month."""
    numbers = _days_of_month(view.rows[row])
    return _in_month(view, row, 0, numbers) if numbers else {}


def _days_in_row(view: View, row: int, limit: int, fewest: int, above: Days) -> Days:
    cells = view.rows[row]
    numbers = _days_of_month(cells)
    below = names_days(view.rows[row + 1], fewest) if numbers and row + 1 < len(view.rows) else {}
    if len(numbers) >= _FEWEST_NUMBERS or (numbers and numbers.keys() == (above or below).keys()):
        named = names_days(cells, fewest)
        if dates := _in_month(view, row, limit, numbers):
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
        if not number and last >= 28:
            continue  # such as a month's total
        if runs[-1] and not (number == last + 1 or (number == 1 and last >= 28)):
            runs.append({})
        if number:
            runs[-1][column] = number
    longest = max(runs, key=len)
    return longest if len(longest) > 1 else {}


@lru_cache(maxsize=4096)
def _day_of_month(cell: Cell) -> int:
    match = re.fullmatch(
        r"(?:(\w+) )?([0-3]?\d)(?:st|nd|rd|th)?(?: (\w+))?", plain(cell_text(cell))
    )
    word = match and (match[1] or match[3])
    if not match or (word and (word.isdecimal() or not read_day(word))):
        return 0
    return int(match[2]) if int(match[2]) <= 31 else 0


def _in_month(view: View, row: int, limit: int, numbers: dict[int, int]) -> Days:
    """From the nearest month's name, or else on from the block above."""
    run = list(numbers.values())
    if not (start := _first_month(view, row, limit, run)):
        return {}
    (count, has_year), days = start, Days()
    for at, (column, number) in enumerate(numbers.items()):
        count += at > 0 and number == 1
        days[column] = Day("", (number, count % 12 + 1, count // 12)[: 2 + has_year], "dmy")
    return days


def _first_month(view: View, row: int, limit: int, run: list[int]) -> tuple[int, bool] | None:
    """Counted from the year 0, and whether the year is known.

    A run that begins in the month before the one that is named has few days there.
    """
    nearby = view.rows[max(row - 2, limit) : row + 1][::-1]
    labels = (" ".join(_words(c) for c in cells if _is_month_label(c)) for cells in nearby)
    titles = (
        t for t in titles_above(view, row, limit) if _is_month_label(t) or _YEAR.search(_words(t))
    )
    for title in (*labels, *map(_words, titles)):
        if months := list(dict.fromkeys(filter(None, map(month, title.split())))):
            is_late = len(months) == 1 and 1 in run[1 : len(run) // 2 + 1]
            year = _year_of(months[0], title, view.sheet)
            return 12 * year + months[0] - 1 - is_late, bool(year)
    for above in range(limit - 1, max(limit - 4, -1), -1):  # the last block's headings
        if len(before := list(_days_of_month(view.rows[above]).values())) >= _FEWEST_NUMBERS:
            earlier = (n for n in range(above - 1, -1, -1) if _days_of_month(view.rows[n]))
            start = _first_month(view, above, next(earlier, -1) + 1, before)
            is_next = run[0] <= before[-1] and run != before
            return start and (
                start[0] + (before[1:].count(1) + is_next) * (run != before),
                start[1],
            )
    return None


def _is_month_label(cell: Cell) -> bool:
    """Such as "May", "May 2026" or "Gennaio (1)". Beside it, "Jan Smith" is a person."""
    words = [word for word in _words(cell).split() if not word.isdecimal()]
    is_first = not isinstance(cell, date) or cell.day == 1
    return isinstance(cell, str | date) and bool(words) and is_first and all(map(month, words))


def _words(cell: Cell) -> str:
    return plain(f"{cell:%B %Y}" if isinstance(cell, date) else " ".join(cell_text(cell).split()))


def _year_of(first_month: int, title: str, sheet: Sheet) -> int:
    """The title's own, or else the first on the sheet, whose months may run into the next. Or 0."""
    heads = (_words(cell) for row in sheet.rows[:6] for cell in row[:40] if cell is not None)
    for text in (title, *heads, _words(sheet.name)):
        if (year := _YEAR.search(text)) and not re.fullmatch(r"\d{3,4} \d{4}", text):
            months = [found for word in text.split() if (found := month(word))]
            return int(year[0]) + bool(months and months[0] > first_month + 6)
    return 0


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
    return _with_activities_first(view, rows.stop, result) if words and firsts[0] else result


def _with_activities_first(view: View, row: int, days: list[DayColumns]) -> list[DayColumns]:
    """A column with no heading between two days is the later one's, if the first has one too."""
    before = [min(day.fields) - 1 for day in days]
    body = view.rows[row + 1 : row + 200]
    first, later = (
        {cells[c] for cells in body for c in own} - {None} for own in (before[:1], before[1:])
    )
    if any(view.rows[row][column] is not None for column in before) or not first & later:
        return days
    return [
        DayColumns(
            day.day, {at: Field.ACTIVITY} | {c: f for c, f in day.fields.items() if c not in before}
        )
        for at, day in zip(before, days, strict=True)
    ]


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
