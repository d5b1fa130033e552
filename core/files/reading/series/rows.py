"""Works out the time, the day and the queue of each row of a table."""

from dataclasses import dataclass, replace
from itertools import compress, groupby, pairwise

import numpy as np

from core.files.reading.findings import Findings, quoted
from core.files.reading.language.roles import FIGURES, Role
from core.files.reading.language.vocabulary import (
    plain,
    says_average,
    says_end,
    says_printed,
    says_total,
    says_week,
)
from core.files.reading.language.words import month, weekdays
from core.files.reading.layout.columns import Column
from core.files.reading.layout.tables import Table
from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import Day, each_day, find_day, read_numbered_day, read_run
from core.files.reading.values.moments import NOON, Moment, start_before
from core.files.reading.values.numbers import is_figure, read_count
from core.model.week import DAY_MINUTES, Ints

_UNREADABLE = Day("?")


@dataclass(frozen=True)
class Rows:
    """The rows of a table that hold an interval."""

    offsets: list[int]  # from the table's top; a row for "Mon-Fri" comes five times
    minutes: Ints  # from the midnight of the row's day; past 1,440 in the small hours after it
    lengths: Ints  # 0 where the row does not say
    days: list[Day | None]
    queues: list[str]


def read_rows(table: Table, findings: Findings) -> Rows:
    days, queues = _days(table), _queues(table)
    offsets = [at for at, moment in enumerate(table.moments) if moment and days[at] != _UNREADABLE]
    if len(offsets) < len(days):
        _report_unplaced(table, sorted(set(range(len(days))) - set(offsets)), findings)
    moments = [moment for at in offsets if (moment := table.moments[at])]
    minutes, lengths = _times(table, offsets, moments)
    kept = [days[at] for at in offsets]
    if not any(moment.has_half or moment.day for moment in moments):
        minutes = _afternoons(minutes)
    rows = Rows(offsets, minutes, lengths, kept, [queues[at] for at in offsets])
    if not any(moment.day for moment in moments):
        rows = replace(rows, minutes=_small_hours(rows, findings))
    return _a_row_for_each_day(table, rows, findings)


def titled_day(table: Table) -> Day | None:
    """The day that the table's titles or its sheet's name give."""
    titles = [title for title in table.titles if not says_printed(title)]
    found = [day for title in titles if not read_run(title) and (day := find_day(title)[0])]
    if not found:
        return next(filter(None, map(read_run, titles)), None)
    named = next((day for day in found if day.word), None)
    return named if named and not named.numbers and found[0] is not named else found[0]


def titled_week(table: Table) -> Day | None:
    """From a title such as "Week commencing 2 March 2026"."""
    for title in table.titles:
        day, words = find_day(title)
        if day and len(day.numbers) == 3 and says_week(words):
            return day._replace(word="", towards=-1 if "ending" in plain(words) else 1)
    return None


def _times(table: Table, offsets: list[int], moments: list[Moment]) -> tuple[Ints, Ints]:
    minutes = np.array([moment.minute for moment in moments], dtype=np.int64)
    lengths = np.array([moment.length for moment in moments], dtype=np.int64)
    for column in table.having(Role.MINUTE)[:1]:
        cells = table.cells(column)
        minutes += [int(read_count(cells[at], ".") or 0) % 60 for at in offsets]
    for column in table.having(Role.END)[:1]:
        cells = table.cells(column)
        for row, (at, start) in enumerate(zip(offsets, moments, strict=True)):
            if end := table.axis.read(cells[at]):
                minutes[row] = start_before(start, end)
                lengths[row] = 5 * round((end.minute - start.minute) % NOON / 5)
    return minutes, np.where(lengths <= 60, lengths, 0)


def _afternoons(minutes: Ints) -> Ints:
    """Where 12:30 is followed by 1:00, the clock has twelve hours and no am or pm."""
    if not len(minutes) or minutes.min() < 60 or minutes.max() >= NOON + 60:
        return minutes
    minutes = minutes.copy()
    for at in range(1, len(minutes)):
        if 0 <= minutes[at] + NOON - minutes[at - 1] <= 60:
            minutes[at] += NOON
    return minutes


def _small_hours(rows: Rows, findings: Findings) -> Ints:
    """Under a day's heading or label, times that run on past midnight belong to the next day."""
    minutes, stop = rows.minutes.copy(), 0
    for _, group in groupby(zip(rows.days, rows.queues, strict=True)):
        start, stop = stop, stop + len(list(group))
        own = minutes[start:stop]
        if own[-1] >= own[0]:
            continue
        drops = np.flatnonzero(np.diff(own) < 0) + 1
        if len(drops) == 1 and own[drops[0]] + DAY_MINUTES - own[drops[0] - 1] <= 60:
            if own[-1]:
                findings.say("Times that run on past midnight were put on the following day.")
            own[drops[0] :] += DAY_MINUTES
    return minutes


def _a_row_for_each_day(table: Table, rows: Rows, findings: Findings) -> Rows:
    """A row for "Mon-Fri" is for each of those days, unless they have rows of their own."""
    if not any(day and day.run > 1 for day in set(rows.days)):
        return rows
    labelled = [(q, day) for q, day in zip(rows.queues, rows.days, strict=True) if day]
    named = weekdays({d.word for _, day in labelled for d in each_day(day) if d.word.isalpha()})
    taken = {(queue, named.get(day.word)) for queue, day in labelled if day.run == 1}
    sources: list[int] = []
    days: list[Day | None] = []
    for at, (queue, day) in enumerate(zip(rows.queues, rows.days, strict=True)):
        spread: list[Day | None] = [day]
        if day and day.run > 1:
            first = named[day.word]
            free = [(queue, (first + n) % 7) not in taken for n in range(day.run)]
            spread = [*compress(each_day(day), free)]
            if not all(free):
                place = table.view.place(table.top + rows.offsets[at], table.axis.column)
                lead = "Rows for several days were not used for days that have rows of their own"
                findings.point_at(lead, [place])
        sources += [at] * len(spread)
        days += spread
    offsets, queues = [rows.offsets[at] for at in sources], [rows.queues[at] for at in sources]
    return Rows(offsets, rows.minutes[sources], rows.lengths[sources], days, queues)


def _days(table: Table) -> list[Day | None]:
    days = [moment and moment.day for moment in table.moments]
    sources = (
        [_dates_in_parts(table)] if table.having(Role.YEAR) and table.having(Role.MONTH) else []
    )
    sources += [_written_once(table, column) for column in table.having(Role.DAY, Role.WEEK)]
    # The column with the most different days is the one that dates the rows.
    for source in sorted(filter(any, sources), key=lambda found: -len(set(found))):
        joined = {pair: _joined(*pair) for pair in set(zip(days, source, strict=True))}
        days = [joined[pair] for pair in zip(days, source, strict=True)]
    return days


def _joined(day: Day | None, more: Day | None) -> Day | None:
    if not day or not more or day == _UNREADABLE:
        return day or more
    if more == _UNREADABLE:
        return day
    # Beside a date or a day's name, "Weekend" only says what kind of day it is.
    single, run = sorted((day, more), key=lambda each: each.run)
    if run.run > 1 and single.names_a_day:
        return single
    return day.joined(more)


def _written_once(table: Table, column: Column) -> list[Day | None]:
    """An empty cell has the day above it: merged, or written only on the day's first row."""
    cells = table.cells(column)
    read = _week if column.role is Role.WEEK else _day_or_run
    known = {cell: read(cell) or _UNREADABLE for cell in set(cells) - {None}}
    if column.role is Role.WEEK and says_end(column.heading):
        known = {cell: day._replace(towards=-day.towards) for cell, day in known.items()}
    if set(known.values()) <= {_UNREADABLE}:
        return []
    days: list[Day | None] = []
    last = _UNREADABLE
    for cell, moment in zip(cells, table.moments, strict=True):
        if cell is not None and (moment or (known[cell] != _UNREADABLE and known[cell].run == 1)):
            last = known[cell]
        days.append(last)
    return days


def _day_or_run(cell: Cell) -> Day | None:
    number = read_count(cell, ".") or 0
    of_month = Day(f"{number:.0f}") if number in range(8, 32) else None
    return read_run(cell) or read_numbered_day(cell) or of_month


def _week(cell: Cell) -> Day | None:
    day = find_day(cell)[0] or read_numbered_day(cell)
    if day and day.numbers:
        return day._replace(word="", towards=1)
    digits = "".join(filter(str.isdecimal, f"{cell:g}" if isinstance(cell, float) else str(cell)))
    return Day(week=int(digits[:8])) if digits else None


def _dates_in_parts(table: Table) -> list[Day | None]:
    def part(cell: Cell) -> int:
        return int(read_count(cell, ".") or month(plain(str(cell))) or 0)

    for day in table.having(Role.DAY):
        columns = (table.having(Role.YEAR)[0], table.having(Role.MONTH)[0], day)
        if is_figure(table.cells(day)[0]) and part(table.cells(day)[0]) <= 31:
            rows = zip(*map(table.cells, columns), strict=True)
            return [Day("", tuple(map(part, cells)), "ymd") for cells in rows]
    return []


def _queues(table: Table) -> list[str]:
    """The names in each column that splits the rows further than those before it."""
    columns = sorted(table.having(Role.QUEUE), key=lambda c: "id" in plain(c.heading).split())
    named = [_names(table, column) for column in columns]
    if len(named) < 2:
        return named[0] if named else [""] * len(table.moments)
    parts: list[list[str]] = []
    count = 1
    for names in named:
        now = len(set(compress(zip(*parts, names, strict=True), table.moments)))
        if now > count:
            parts, count = [*parts, names], now
    parts = parts or named[:1]
    joined = {key: " / ".join(filter(None, key)) for key in set(zip(*parts, strict=True))}
    return [joined[key] for key in zip(*parts, strict=True)]


def _names(table: Table, column: Column) -> list[str]:
    cells = table.cells(column)
    spelt: dict[str, str] = {}
    names: dict[Cell, str] = {}
    for cell in dict.fromkeys(cells):
        text = f"{cell:g}" if isinstance(cell, float) else str(cell or "")
        names[cell] = spelt.setdefault(plain(text.lower()) or text, text)
    # Written once, a name is never repeated on the next row.
    is_sparse = cells[0] is not None and not any(a == b is not None for a, b in pairwise(cells))
    if not is_sparse:
        return [names[cell] for cell in cells]
    filled: list[str] = []
    for cell in cells:
        filled.append(filled[-1] if cell is None else names[cell])
    return filled


def _report_unplaced(table: Table, offsets: list[int], findings: Findings) -> None:
    """Rows that have figures and no readable time or day, unless they are totals."""
    figures = table.having(*FIGURES)
    for at in offsets:
        row = table.view.rows[table.top + at]
        cells = [row[column.index] for column in table.columns]
        if any(says_total(cell) or says_average(cell) for cell in cells):
            continue
        if any(is_figure(row[column.index]) for column in figures):
            labels = table.having(Role.DAY, Role.WEEK) if table.moments[at] else []
            index = labels[0].index if labels else table.axis.column
            what = "empty" if row[index] is None else quoted(row[index])
            findings.point_at(
                "Figures were left out because their time or day cannot be read",
                [f"{table.view.place(table.top + at, index)} ({what})"],
            )
