"""A grid of times of day, with a mark wherever someone is at work."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta
from itertools import groupby, pairwise

from core.files.reading.language.days_off import absence_named, is_day_off
from core.files.reading.language.roster_words import (
    Field,
    field_named,
    says_count,
    says_legend,
    says_remark,
)
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Cell, cell_text
from core.files.reading.values.days import Day, each_day, find_day, read_day, read_numbered_day
from core.files.reading.values.moments import NOON, Moment, numeric_reader, read_moment
from core.files.reading.values.numbers import is_figure, read_count
from core.files.reading.values.stretches import has_hours, read_clock
from core.files.rosters.layouts.day_headings import day_heading
from core.files.rosters.layouts.entries import COUNT, Block, Cells, Entry, Who, filled, titles_above
from core.files.rosters.layouts.grids import is_tick
from core.files.rosters.layouts.labels import Labels, could_be_name, name_in
from core.files.rosters.layouts.lists import days_in, titled_day, titled_person
from core.model.week import DAY_MINUTES

_FEWEST_TIMES = 6
_MOST_MARKS = 20

Slots = dict[int, Moment]
"""By column: each with its length, its minutes past 24:00 after midnight, and any day."""


def find_marks(view: View, names_in: str | None) -> list[Block]:
    headers = {at: slots for at, row in enumerate(view.rows) if (slots := _slots(row))}
    blocks: list[Block] = []
    for top, end in pairwise([*headers, len(view.rows)]):
        slots = _with_days(view, top, headers[top])
        limit = max((max(block.rows) + 1 for block in blocks), default=0)
        titles = (*filled(view.rows[top][: min(slots)]), *titles_above(view, top, limit))
        fields = {c: field_named(cell_text(view.rows[top][c])) for c in range(min(slots))}
        body = range(top + 1, end)
        labels = Labels(view, body, fields, names_in)
        for name, own in _by_corner(view.rows[top], slots) if not labels.names else [("", slots)]:
            block = Block(view, "A grid of marked times", titles, range(max(slots) + 1))
            _read(block, body, labels, own, name)
            block.claim_others(sorted(block.rows), [top])
            labels.claim_in(block)
            blocks += [block] * bool(block.entries)
    return blocks if _are_marks([e for block in blocks for e in block.entries if e.mark]) else []


def _by_corner(row: Sequence[Cell], slots: Slots) -> list[tuple[str, Slots]]:
    """Where each person has a block of their own, their name stands before its times."""
    names = {
        column: name_in(cell)
        for column, cell in enumerate(row[: max(slots)])
        if column not in slots and could_be_name(cell) and not field_named(str(cell))
    }
    edges = [column for column in names if column > min(slots)]
    return [
        (
            next((names[c] for c in reversed(names) if c <= max(left, min(slots))), ""),
            {column: slot for column, slot in slots.items() if left <= column < right},
        )
        for left, right in pairwise([0, *edges, len(row)])
    ]


def _are_marks(entries: list[Entry]) -> bool:
    """There are few kinds, none gives hours of its own, and they run on for more than an hour."""
    kinds = {entry.mark for entry in entries}
    lengths = [_minutes(entry) for entry in entries]
    is_long = sum(length for length in lengths if length > 60) > sum(lengths) / 2
    are_days = all(read_day(entry.who.name) for entry in entries)
    return is_long and not are_days and len(kinds) <= _MOST_MARKS and not any(map(has_hours, kinds))


def _minutes(entry: Entry) -> int:
    start, end = (read_clock(cell) for _, cell in entry.cells)
    return end.minute - start.minute if start and end else 0


def _slots(row: Sequence[Cell]) -> Slots:
    """An hour may be written once, over the columns of its halves or quarters."""
    cells = {column: cell for column, cell in enumerate(row) if cell is not None}
    if len(cells) < _FEWEST_TIMES or len(set(cells.values())) < _FEWEST_TIMES:
        return {}
    times = {column: m for column, cell in cells.items() if (m := read_moment(cell))}
    if len(times) < _FEWEST_TIMES and (read := numeric_reader(cells.values())):
        times = {column: m for column, cell in cells.items() if (m := read(cell))}
    pairs = [(b - a, (times[b].minute - times[a].minute) % NOON) for a, b in pairwise(times)]
    if len(times) < max(_FEWEST_TIMES, len(cells) / 2):
        return {}
    (width, step), count = Counter(pairs).most_common(1)[0]
    if count < 0.8 * len(pairs) or not 0 < step <= 60 or step % (5 * width):
        return {}
    slots, last = Slots(), None
    for column, time in times.items():
        follows = last is not None and (time.minute - last) % NOON == step and not time.day
        last = last + step if last is not None and follows else time.minute
        for at in range(min(width, len(row) - column)):
            slots[column + at] = Moment(last + at * step // width, time.day, step // width)
    return slots


def _with_days(view: View, top: int, slots: Slots) -> Slots:
    """Where a week runs along one row, each day's name stands over its first time."""
    for row in view.rows[max(top - 2, 0) : top]:
        days = {c: heading[0] for c in slots if row[c] and (heading := day_heading(row[c]))}
        if len(set(days.values())) > 1:
            day, laps = days[min(days)], 0
            for column, slot in slots.items():
                if days.get(column, day) != day:
                    day, laps = days[column], slot.minute // DAY_MINUTES
                minute = slot.minute - laps * DAY_MINUTES
                laps = laps if minute >= 0 else 0
                own = day.joined(slot.day)
                slots[column] = slot._replace(minute=minute % (2 * DAY_MINUTES), day=own)
    return slots


def _read(block: Block, body: range, labels: Labels, slots: Slots, corner: str) -> None:
    rows = block.view.rows
    day_columns = [c for c in labels.fields if c not in labels.names and _holds_days(rows, body, c)]
    days, who = each_day(titled_day(block.titles)), None
    if not labels.names:
        cells = [cell for at in body for cell in filled(rows[at], slots)]
        cells = [cell for cell in cells if not is_day_off(_mark(cell))]
        if not day_columns or sum(map(is_tick, cells)) <= len(cells) / 2:
            return
        who = Who(titled_person(block.titles) or corner or block.view.sheet.name)
    for at in body:
        row, marks = rows[at], filled(rows[at], slots)
        if not (cells := filled(row)):
            continue
        if says_legend(str(cells[0]).partition(":")[0]) or _explains_a_mark(block, cells):
            break
        if len(cells) == 1 and (titled := find_day(cells[0])[0]) and len(str(cells[0])) > 3:
            days = [titled]
            continue
        name = labels.name(row)
        if written := [own for cell in filled(row, day_columns) if (own := days_in(cell))]:
            days = [day.joined(written[-1][0]) for day in written[0]]
        is_count = _is_count(name, marks)
        if is_count and name and not (says_count(name) or says_remark(name)):
            block.passed_over.append(f"{block.view.place(at, labels.names[0])} ({name})")
        if is_count or not (name or written):
            block.claim([at] * is_count, range(len(row)), COUNT)
            continue
        who = labels.who(row, name) if name else who
        if who and (marks or labels.is_headed or written):
            block.rows.add(at)
            block.entries += _entries(who, days, at, row, slots)


def _entries(
    who: Who, days: list[Day], at: int, row: Sequence[Cell], slots: Slots
) -> Iterator[Entry]:
    def key(column: int) -> tuple[Day | None, str, int]:
        slot, mark = slots[column], _mark(row[column])
        return slot.day, "" if is_day_off(mark) else mark, slot.minute - column * slot.length

    for (own, mark, _), run in groupby(slots, key):
        first, *rest = run
        last = slots[(first, *rest)[-1]]
        start, end = slots[first].minute, last.minute + last.length
        cells: Cells = (
            (Field.START, timedelta(minutes=start)),
            (Field.END, timedelta(minutes=end)),
        )
        if not rest and absence_named(mark) and len(filled(row, slots)) == 1:
            cells, mark = ((Field.SHIFT, mark),), ""  # written once, across the day
        elif not mark:
            cells = ()
        for day in [own] if own else days:
            yield Entry(who, day, cells, at, first, True, mark, (at, (first, *rest)))


def _mark(cell: Cell) -> str:
    number = read_count(cell, ".")
    return cell_text(cell if number is None else number)


def _is_day(cell: Cell) -> bool:
    day = read_numbered_day(cell)
    return bool(day and not day.word.isdecimal())


def _holds_days(rows: Sequence[Sequence[Cell]], body: range, column: int) -> bool:
    cells = filled([rows[at][column] for at in body[:200]])
    return sum(_is_day(cell) for cell in cells) > len(cells) / 2


def _explains_a_mark(block: Block, cells: list[Cell]) -> bool:
    if len(cells) > 2 and "=" not in str(cells[0]):
        return False
    first = cell_text(cells[0]).partition("=")[0].strip()
    return any(entry.mark == first for entry in block.entries[-500:])


def _is_count(name: str, marks: list[Cell]) -> bool:
    if says_remark(name) or any(map(has_hours, marks)):
        return True
    if not marks or not all(map(is_figure, marks)):
        return False
    is_labelled = says_count(name) and not any(map(str.isdigit, name))
    return is_labelled or not all(_mark(mark) in ("0", "1") for mark in marks)
