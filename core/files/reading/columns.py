"""Decides what each column of a table holds, from its heading and its cells."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from core.files.reading.axes import Axis, Evidence, View, sampled
from core.files.reading.cells import Cell
from core.files.reading.days import Day, read_day
from core.files.reading.headings import Header, Heading
from core.files.reading.moments import read_moment
from core.files.reading.numbers import is_figure, is_placeholder, read_count, read_duration
from core.files.reading.roles import (
    DURATIONS,
    FIGURES,
    Role,
    label_named,
    measure_named,
    says_average,
    says_offered,
    says_printed,
    says_total,
    says_version,
)
from core.model.week import DAYS

_NUMBERED_LABELS = (Role.DAY, Role.WEEK, Role.MONTH, Role.YEAR, Role.MINUTE, Role.END)
_MOST_QUEUES = 1000


class Content(Enum):
    EMPTY = auto()
    FIGURES = auto()
    DAYS = auto()
    STAMPS = auto()
    TEXT = auto()


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    role: Role
    content: Content
    day: Day | None = None
    assumed: bool = False  # nothing in the file says that it has this role
    chosen: bool = False  # by the user


def content_of(cells: Sequence[Cell]) -> Content:
    kinds = Counter(_content(cell) for cell in cells if not is_placeholder(cell))
    if not kinds:
        has_errors = any(isinstance(cell, str) and cell[0] == "#" for cell in cells)
        return Content.FIGURES if has_errors else Content.EMPTY
    return kinds.most_common(1)[0][0]


def name_columns(
    view: View,
    rows: range,
    axis: Axis,
    contents: dict[int, Content],
    header: Header,
    chosen: dict[str, Role],
) -> tuple[Column, ...]:
    sample = [view.rows[row] for row in sampled(rows)]
    cells = {index: [row[index] for row in sample] for index in contents}
    columns, unnamed = [], []
    for index, content in contents.items():
        heading = header.headings.get(index, Heading())
        if content is Content.EMPTY and not (heading.own or heading.day):
            continue
        choice = Role.TIME if index == axis.column else chosen.get(view.line(index))
        role = choice or _role(heading, content, cells[index], axis, cells[axis.column])
        day = heading.day if content is not Content.DAYS else None
        columns.append(
            Column(index, heading.full, role or Role.IGNORED, content, day, chosen=bool(choice))
        )
        if role is None:
            unnamed.append(columns[-1])

    changed = _unnamed_figures(columns, unnamed, header, cells, axis)
    changed += _unnamed_queues(columns, unnamed, cells, axis)
    by_index = {column.index: column for column in (*columns, *changed)}
    return _one_kind_of_calls(list(by_index.values()))


def _content(cell: Cell) -> Content:
    if read_day(cell):
        moment = read_moment(cell)
        return Content.STAMPS if moment and moment.minute else Content.DAYS
    if is_figure(cell):
        return Content.FIGURES
    return Content.STAMPS if read_moment(cell) else Content.TEXT


def _role(
    heading: Heading, content: Content, cells: list[Cell], axis: Axis, times: list[Cell]
) -> Role | None:
    label = label_named(heading.own)
    if not heading.day and _are_ends(cells, times, axis, label):
        return Role.END
    if content is Content.DAYS:
        if label is Role.END or says_printed(heading.own):
            return Role.IGNORED
        return label if label in (Role.WEEK, Role.QUEUE) and _fits(label, cells) else Role.DAY
    if content is Content.STAMPS:
        return Role.IGNORED
    if content is Content.TEXT and not heading.day:
        if label in (Role.QUEUE, Role.WEEK, Role.MONTH):
            return label
        return Role.MEASURE if _names_figures(cells) else None
    measure = measure_named(heading.own)
    if measure in (None, Role.CALLS):
        measure = measure_named(heading.full) or measure
    if not measure and not heading.day and not any(map(str.isdigit, heading.own)):
        if label in _NUMBERED_LABELS and content is not Content.EMPTY and label is not Role.END:
            return label
        if label not in (None, Role.QUEUE) or says_total(heading.own) or says_average(heading.own):
            return Role.IGNORED
    return (
        Role.IGNORED
        if content is Content.EMPTY and not heading.day and measure is not Role.CALLS
        else measure
    )


def _fits(label: Role, cells: list[Cell]) -> bool:
    """A queue may be called "FR", but not "2 March"; a week is the other way round."""
    dated = any(day.numbers for day in map(read_day, cells) if day)
    return dated == (label is Role.WEEK)


def _are_ends(cells: list[Cell], times: list[Cell], axis: Axis, label: Role | None) -> bool:
    if axis.evidence is Evidence.CALL_STAMPS or (
        label is not Role.END and not any(map(read_moment, cells[:3]))
    ):
        return False
    pairs = [
        (axis.read(start), axis.read(end)) for start, end in zip(times[:40], cells, strict=False)
    ]
    lengths = [(end.minute - start.minute) % 720 for start, end in pairs if start and end]
    return len(lengths) > len(pairs) / 2 and sum(0 < n <= 60 for n in lengths) > 0.9 * len(lengths)


def _names_figures(cells: list[Cell]) -> bool:
    roles = {measure_named(cell) for cell in cells if isinstance(cell, str)}
    return Role.CALLS in roles and bool(roles & {Role.ANSWERED, *DURATIONS})


def _unnamed_figures(
    columns: list[Column],
    unnamed: list[Column],
    header: Header,
    cells: dict[int, list[Cell]],
    axis: Axis,
) -> list[Column]:
    """Figures whose headings say nothing take the title's word, or else are taken for calls."""
    roles = {column.role for column in columns}
    is_grid = any(column.day for column in columns)
    figures = [c for c in unnamed if c.day or (c.content is Content.FIGURES and not is_grid)]
    if Role.CALLS in roles or Role.ANSWERED in roles or axis.evidence is Evidence.CALL_STAMPS:
        return []
    if not is_grid:
        figures = [c for c in figures if 2 * cells[c.index].count(None) < len(cells[c.index])]
    if not header.headings:
        return _without_headings(figures, roles, cells, axis)
    if not figures or (not is_grid and roles & {*DURATIONS} and len(figures) > 1):
        return []
    titled = Role.CALLS if Role.MEASURE in roles else _titled_role(header.titles, roles)
    heading = {
        c.index: c.heading or (titled and titled is not Role.CALLS and _title(header.titles)) or ""
        for c in figures
    }
    return [
        replace(c, role=titled or Role.CALLS, assumed=not titled, heading=heading[c.index])
        for c in figures
    ]


def _title(titles: tuple[Cell, ...]) -> str:
    """The nearest title that names a figure."""
    return next((t for t in titles if isinstance(t, str) and measure_named(t)), "")


def _titled_role(titles: tuple[Cell, ...], taken: set[Role]) -> Role | None:
    """A long title is a sentence about the table, in which "time" or "agents" prove nothing."""
    title = _title(titles)
    role = measure_named(title)
    if role in taken - {Role.IGNORED} or (role is Role.IGNORED and len(title.split()) > 4):
        return None
    return role


def _without_headings(
    figures: list[Column], roles: set[Role], cells: dict[int, list[Cell]], axis: Axis
) -> list[Column]:
    """Calls come first; handle time follows, or talk and wrap-up where intervals have an end."""
    has_days = Role.DAY in roles or any(m and m.day for m in map(axis.read, cells[axis.column]))
    if len(figures) == 7 and not has_days:
        days = (Day(name.lower()) for name in DAYS)
        return [replace(c, role=Role.CALLS, day=next(days), assumed=True) for c in figures]
    figures = [column for column in figures if column.index > axis.column] or figures
    order = [Role.CALLS]
    if len(figures) > 1 and _could_be_handle_time(cells[figures[1].index], cells[figures[0].index]):
        is_split = Role.END in roles and len(figures) > 2
        order += [Role.TALK, Role.WRAP] if is_split else [Role.HANDLE]
    return [replace(c, role=r, assumed=True) for c, r in zip(figures, order, strict=False)]


def _could_be_handle_time(cells: list[Cell], calls: list[Cell]) -> bool:
    """Answered and abandoned calls never outnumber those offered."""
    pairs = [
        (
            read_duration(cell, ".", None) or read_duration(cell, ",", None),
            read_count(count, ".") or 0,
        )
        for cell, count in zip(cells, calls, strict=True)
    ]
    seconds = sorted(duration[0] for duration, _ in pairs if duration and duration[0])
    above = any(duration and (duration[1] or duration[0] > count) for duration, count in pairs)
    return above and bool(seconds) and 30 <= seconds[len(seconds) // 2] <= 3600


def _unnamed_queues(
    columns: list[Column], unnamed: list[Column], cells: dict[int, list[Cell]], axis: Axis
) -> list[Column]:
    """A column is a queue's name, whatever its heading, if it tells apart rows of the same time."""
    if axis.evidence is Evidence.CALL_STAMPS:
        return []
    has_calls = any(column.role is Role.CALLS for column in columns)
    keys = [c.index for c in columns if c.role not in (*FIGURES, Role.IGNORED)]
    found = []
    for column in columns:
        is_named = (
            has_calls and label_named(column.heading) is Role.QUEUE and len(column.heading) < 16
        )
        if (column in unnamed and column.content is Content.TEXT and not column.day) or (
            is_named and column.role is Role.IGNORED
        ):
            before = len(set(zip(*(cells[key] for key in keys), strict=True)))
            after = len(set(zip(*(cells[key] for key in (*keys, column.index)), strict=True)))
            names = len(set(cells[column.index]))
            in_blocks = (
                len(cells[column.index]) > 700
                and 1 < names < 50
                and None not in cells[column.index]
            )
            if names <= _MOST_QUEUES and (after > 1.3 * before or (in_blocks and after > before)):
                keys.append(column.index)
                found.append(replace(column, role=Role.QUEUE))
    return found


def _one_kind_of_calls(columns: list[Column]) -> tuple[Column, ...]:
    """Beside days, a column with none is a total; and beside "Offered", "Calls" is something else."""
    calls = [column for column in columns if column.role is Role.CALLS]
    tests = (
        lambda column: column.chosen,
        lambda column: column.day,
        lambda column: column.content is not Content.EMPTY or column.day,
        lambda column: says_offered(column.heading) or says_version(column.heading),
        lambda column: not says_total(column.heading) and not says_average(column.heading),
    )
    for test in tests:
        calls = [column for column in calls if test(column)] or calls
    kept = {column.index for column in calls}
    return tuple(
        replace(c, role=Role.IGNORED) if c.role is Role.CALLS and c.index not in kept else c
        for c in columns
    )
