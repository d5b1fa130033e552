"""Reads the rows above a table: headings in one or more rows, merged or not, and titles."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from core.files.reading.language.vocabulary import measure_named, plain, says_total, says_week
from core.files.reading.language.words import days_of_initials, weekdays
from core.files.reading.sources.cells import Cell, cell_text
from core.files.reading.values.days import (
    Day,
    each_day,
    find_day,
    read_day,
    read_numbered_day,
    read_run,
)
from core.files.reading.values.numbers import is_figure, is_placeholder, read_count

_WEEK_NUMBER = re.compile(r"([a-z]*) ?([0-5]?[0-9])")

Row = dict[int, Cell]
"""The cells that are not empty, by column."""


@dataclass(frozen=True)
class Heading:
    own: str = ""  # the words directly above the column, other than a day
    full: str = ""  # with those of a merged or write-once cell to the left
    day: Day | None = None


@dataclass(frozen=True)
class Header:
    headings: dict[int, Heading] = field(default_factory=dict)
    titles: tuple[Cell, ...] = ()  # the nearest first
    settings: tuple[Cell, ...] = ()  # those titles that have a figure beside them

    def sets(self, title: Cell) -> bool:
        """Whether the title labels a single figure, as "Service level" does beside 80%."""
        return title in self.settings and isinstance(title, str) and bool(measure_named(title))


def read_header(above: list[Row], columns: range, figures: list[int], empty: list[int]) -> Header:
    """`above` has the nearest row first. Some `columns` hold figures, and some are empty."""
    slots = sorted({*figures, *empty})  # a closed day's column is empty
    above = [_spelt_out(row, slots) for row in above]
    full = [at for at, row in enumerate(above) if is_heading_row(row, figures)]
    if not full:
        return Header(titles=_titles(above))
    top = full[0]
    while top + 1 < len(above) and (top + 1 in full or _groups(above[top + 1], figures)):
        top += 1
    # Under the headings there may be a sparse row of units, or the first of a pivot's day rows.
    units = [at for at in range(full[0]) if not any(map(read_day, above[at].values()))]
    used = sorted({*units, *range(full[0], top + 1)})
    titles = _titles([row for at, row in enumerate(above) if at not in used])
    used = [at for at in used if not _holds_daily_figures(above[at], above[full[0]], figures)]
    settings = _titles([row for row in above if any(map(is_figure, row.values()))])
    titles = (*_corner_titles([above[at] for at in used], slots), *titles)
    return Header(_headings([above[at] for at in reversed(used)], columns, slots), titles, settings)


def _corner_titles(rows: list[Row], figures: list[int]) -> list[Cell]:
    """In front of a row of days, a word such as "AHT" names the figures of the whole grid."""
    of_days = [row for row in rows if sum(bool(read_day(row.get(c))) for c in figures) > 1]
    corners = [cell for row in of_days for column, cell in row.items() if column < figures[0]]
    return [c for c in corners if isinstance(c, str) and measure_named(c) and len(c.split()) <= 4]


def is_heading_row(row: Row, figures: list[int]) -> bool:
    cells = [row[column] for column in figures if column in row]
    words = sum(not is_figure(cell) and not is_placeholder(cell) for cell in cells)
    return words >= max(len(figures) / 2, 1) and not _is_labelled_value(row)


def is_numbering(cells: Sequence[Cell]) -> bool:
    """Such as 2, 3, 4, 5: the columns' numbers, which formulas use to look figures up."""
    numbers = [read_count(cell, ".") for cell in cells]
    first = numbers[0] if numbers else None
    if first is None or len(numbers) < 5 or first > 100:
        return False
    return numbers == [first + at for at in range(len(numbers))]


def _holds_daily_figures(row: Row, headings: Row, figures: list[int]) -> bool:
    """Under the days' names there may be a figure for each, which is no part of its name."""
    cells = [row[column] for column in figures if column in row]
    days = [read_day(headings.get(column)) for column in figures]
    named = [day for day in days if day]
    return bool(cells) and all(map(is_figure, cells)) and len(set(named)) == len(named) > 1


def _groups(row: Row, figures: list[int]) -> bool:
    return sum(column in row for column in figures) > 1 and not _is_labelled_value(row)


def _is_labelled_value(row: Row) -> bool:
    """Such as "Date:", "2 March"."""
    first = next(iter(row.values()), None)
    return len(row) <= 4 and isinstance(first, str) and (first.endswith(":") or first[0] == "#")


def _spelt_out(row: Row, figures: list[int]) -> Row:
    """Days that only show as such side by side: initials, and Excel's numbers for dates."""
    cells = {column: row[column] for column in figures if column in row}
    cells = {column: cell for column, cell in cells.items() if not says_total(cell)}
    if names := days_of_initials([plain(str(cell)) for cell in cells.values()]):
        return row | dict(zip(cells, names, strict=False))
    days = [read_numbered_day(cell) for cell in cells.values() if is_figure(cell)]
    dates = ["-".join(map(str, day.numbers)) for day in days if day and day.numbers]
    if len(dates) == len(cells) > 1 and len({date[:4] for date in dates}) <= 1 + len(dates) / 7:
        return row | dict(zip(cells, dates, strict=True))
    return row


def _titles(rows: list[Row]) -> tuple[Cell, ...]:
    titles: list[Cell] = []
    for row in rows:
        cells = [cell for cell in row.values() if not is_figure(cell)]
        if len(cells) > 1:
            titles.append(" ".join(str(cell) for cell in cells))
        else:
            titles += cells
    return tuple(titles)


def _headings(rows: list[Row], columns: range, figures: list[int]) -> dict[int, Heading]:
    """`rows` has the top row first."""
    own: dict[int, list[str]] = {column: [] for column in columns}
    full: dict[int, list[str]] = {column: [] for column in columns}
    days: dict[int, Day] = {}
    is_figure_column = set(figures)
    for at, row in enumerate(rows):
        parts = _parts(row, is_figure_column)
        carried: tuple[Day | None, str] = None, ""
        for column in columns:
            if column in parts:
                own[column].append(parts[column][1])
                carried = parts[column]
            elif column not in is_figure_column or not any(column in r for r in rows[at + 1 :]):
                carried = None, ""
            day, words = carried
            full[column].append(words)
            if day:
                days[column] = day.joined(days.get(column))
            if column not in is_figure_column or _has_units(rows[at + 1 :], row):
                carried = None, ""
    days = {column: day for column, day in days.items() if day.word or day.numbers}
    return {
        column: Heading(_joined(own[column]), _joined(full[column]), days.get(column))
        for column in columns
    }


def _has_units(below: list[Row], row: Row) -> bool:
    """A row fuller than all those below it holds the columns' own names, not those of groups."""
    return all(len(lower) < len(row) for lower in below)


def _parts(row: Row, figures: set[int]) -> dict[int, tuple[Day | None, str]]:
    """Each cell as its day and its other words. A row has days only if it is a row of days."""
    if weeks := _numbered_weeks(row, figures):
        return {column: (week, "") for column, week in weeks.items()}
    headed = (c for c in row if c in figures and not is_placeholder(row[c]))
    found = {column: find_day(row[column], short_names=True) for column in headed}
    found |= _runs(row, found)
    days = [day for day, _ in found.values() if day]
    has_days = len(set(days)) > 1 and len(days) >= len(found) / 2
    has_days = has_days or all(read_day(row[column]) for column in found)
    words = {
        c: (None, f"{cell:g}" if isinstance(cell, float) else str(cell)) for c, cell in row.items()
    }
    return {**words, **found} if has_days else dict(words)


def _numbered_weeks(row: Row, figures: set[int]) -> dict[int, Day]:
    """Such as "Week", 10, 10, 11 or "Week 10", "Week 11"."""
    is_labelled = any(says_week(cell) for column, cell in row.items() if column not in figures)
    weeks = {}
    for column in figures.intersection(row):
        match = _WEEK_NUMBER.fullmatch(plain(cell_text(row[column])))
        if not match or not (says_week(match[1]) or (is_labelled and match[1] in ("", "w"))):
            return {}
        weeks[column] = Day(week=int(match[2]))
    return weeks


def _runs(row: Row, found: dict[int, tuple[Day | None, str]]) -> dict[int, tuple[Day | None, str]]:
    """Headings such as "Mon-Fri". Beside those days' own columns, one is a total and no day."""
    runs = {column: run for column in found if (run := read_run(row[column]))}
    single = [day for column, (day, _) in found.items() if day and column not in runs]
    spelt_out = [day for run in runs.values() for day in each_day(run)]
    named = weekdays({day.word for day in single + spelt_out if day.word})
    taken = {named[day.word] for day in single if day.word}
    is_dated = any(day.numbers for day in single)
    parts: dict[int, tuple[Day | None, str]] = {}
    for column, run in runs.items():
        own = weekdays([day.word for day in each_day(run)]).values()
        parts[column] = (
            (run, "") if taken.isdisjoint(own) and not is_dated else (None, str(row[column]))
        )
    return parts


def _joined(parts: Sequence[str]) -> str:
    return " ".join(" ".join(parts).split())
