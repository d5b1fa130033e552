"""What a column holds, as far as its own heading and cells say."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from core.files.reading.language.roles import DURATIONS, Role
from core.files.reading.language.vocabulary import (
    label_named,
    measure_named,
    says_printed,
    says_total,
    says_which_period,
)
from core.files.reading.layout.axes import Axis, Evidence
from core.files.reading.layout.headings import Heading
from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import Day, read_day, read_run
from core.files.reading.values.moments import NOON, read_moment
from core.files.reading.values.numbers import is_figure, is_placeholder, read_count

_NUMBERED_LABELS = (Role.DAY, Role.WEEK, Role.MONTH, Role.YEAR, Role.MINUTE)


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


def role_of(heading: Heading, content: Content, cells: list[Cell]) -> Role | None:
    """None where neither says."""
    label = label_named(heading.own)
    if content is Content.DAYS:
        if label is Role.END or says_printed(heading.own):
            return Role.IGNORED
        # A queue may be called "FR", but not "2 March"; a week is the other way round.
        is_dated = any(day.numbers for day in map(read_day, cells) if day)
        return label if label is (Role.WEEK if is_dated else Role.QUEUE) else Role.DAY
    if content is Content.STAMPS:
        return Role.IGNORED
    if content is Content.TEXT and not heading.day:
        if label in (Role.QUEUE, Role.WEEK, Role.MONTH):
            return label
        if _names_runs_of_days(cells):
            return Role.DAY
        named = {measure_named(cell) for cell in cells if isinstance(cell, str)}
        return Role.MEASURE if Role.CALLS in named and named & {Role.ANSWERED, *DURATIONS} else None

    measure = measure_named(heading.own)
    if measure in (None, Role.CALLS):
        measure = measure_named(heading.full) or measure
    if heading.day:
        return measure
    if content is Content.EMPTY:
        return Role.IGNORED
    if measure or any(map(str.isdigit, heading.own)) or says_which_period(heading.own):
        return measure
    if says_total(heading.own):
        return Role.IGNORED
    if label in _NUMBERED_LABELS:
        return label
    return Role.IGNORED if label in (Role.TIME, Role.END) or _numbers_the_rows(cells) else None


def holds_ends(cells: list[Cell], starts: list[Cell], axis: Axis, heading: Heading) -> bool:
    """Whether each cell is a time, up to an hour after its row's start."""
    if axis.evidence is Evidence.CALL_STAMPS or heading.day:
        return False
    if label_named(heading.own) is not Role.END and not any(map(read_moment, cells[:3])):
        return False
    pairs = list(zip(map(axis.read, starts[:40]), map(axis.read, cells), strict=False))
    lengths = [(end.minute - start.minute) % NOON for start, end in pairs if start and end]
    return len(lengths) > len(pairs) / 2 and sum(0 < n <= 60 for n in lengths) > 0.9 * len(lengths)


def _content(cell: Cell) -> Content:
    if read_day(cell):
        moment = read_moment(cell)
        return Content.STAMPS if moment and moment.minute else Content.DAYS
    if is_figure(cell):
        return Content.FIGURES
    return Content.STAMPS if read_moment(cell) else Content.TEXT


def _names_runs_of_days(cells: list[Cell]) -> bool:
    written = [cell for cell in cells if cell is not None and not says_total(cell)]
    return sum(bool(read_run(cell) or read_day(cell)) for cell in written) > 0.9 * len(written)


def _numbers_the_rows(cells: list[Cell]) -> bool:
    numbers = [read_count(cell, ".") for cell in cells[:12]]
    return numbers in (list(range(12)), list(range(1, 13)))
