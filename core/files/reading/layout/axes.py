"""Finds where the times of day run on a sheet. Every table hangs on such an axis."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import pairwise

from core.files.reading.language.roles import DURATIONS, Role
from core.files.reading.language.vocabulary import label_named, measure_named, says_average
from core.files.reading.sources.cells import Cell, Sheet, column_letters
from core.files.reading.values.days import read_day
from core.files.reading.values.moments import (
    Moment,
    MomentReader,
    numeric_reader,
    read_moment,
    read_stamp,
)
from core.files.reading.values.numbers import is_figure

_SAMPLE_ROWS = 400
_MOST_ROWS_ACROSS = 20_000
_MOST_COLUMNS_DOWN = 2_000


@dataclass(frozen=True, eq=False)
class View:
    """A sheet, turned if need be so that the times run down."""

    sheet: Sheet
    rows: Sequence[Sequence[Cell]]
    across: bool = False

    def place(self, row: int, column: int) -> str:
        return self.sheet.place(column, row) if self.across else self.sheet.place(row, column)

    def line(self, column: int) -> str:
        """What the user calls a column of this view: its letter, or its row's number."""
        return str(column + 1) if self.across else column_letters(column)


class Evidence(IntEnum):
    """How sure it is that a column holds the intervals' times, the surest first."""

    CHOSEN = 0
    CLEAR = 1  # times in order, with dates, or under a heading that says so
    HEADED_NUMBERS = 2
    UNSORTED = 3
    CALL_STAMPS = 4  # one row for each call
    BARE_NUMBERS = 5


@dataclass(frozen=True)
class Axis:
    column: int
    read: MomentReader
    evidence: Evidence
    heading: str


def find_axes(sheet: Sheet, chosen: dict[str, Role]) -> tuple[View, list[Axis]]:
    """The way round that shows the clearest times, and the columns that hold them."""
    down = View(sheet, sheet.rows)
    found = down, _axes(down, chosen)
    could_run_across = sheet.width > 3 and len(sheet.rows) <= _MOST_ROWS_ACROSS
    could_run_across &= not any(_lists_calls(down, axis) for axis in found[1])
    if could_run_across and _best(found[1]) > Evidence.CLEAR - (Role.TIME in chosen.values()):
        across = View(sheet, list(zip(*sheet.rows, strict=True)), across=True)
        turned = _axes(across, chosen)
        if _best(turned) < _best(found[1]):
            return across, turned
    return found


def sampled(rows: Sequence[int]) -> Sequence[int]:
    """The first rows, which show the order, and some from all the way down."""
    if len(rows) <= 2 * _SAMPLE_ROWS:
        return rows
    return [*rows[:_SAMPLE_ROWS], *rows[_SAMPLE_ROWS :: len(rows) // _SAMPLE_ROWS | 1]]


def with_hours_carried(view: View, axis: Axis, moments: list[Moment | None]) -> list[Moment | None]:
    """Beside a column of minutes, the hour may be merged or written once."""
    beside = axis.column + 1
    first = next((row for row, moment in enumerate(moments) if moment), 0)
    above = [cell for row in view.rows[:first] for cell in row[beside : beside + 1]]
    if not any(isinstance(cell, str) and label_named(cell) is Role.MINUTE for cell in above):
        return moments
    carried = list(moments)
    for at, row in enumerate(view.rows[first + 1 :], first + 1):
        if row[axis.column] is None and is_figure(row[beside]):
            carried[at] = carried[at - 1]
    return carried


def _lists_calls(view: View, axis: Axis) -> bool:
    """In a list of calls, one row's start, answer and end can look like times that run across."""
    if axis.evidence is not Evidence.CALL_STAMPS:
        return False
    moments = {axis.read(view.rows[row][axis.column]) for row in sampled(range(len(view.rows)))}
    return len(moments - {None}) > view.sheet.width


def _best(axes: list[Axis]) -> int:
    return min((axis.evidence for axis in axes), default=len(Evidence))


def _axes(view: View, chosen: dict[str, Role]) -> list[Axis]:
    rows = [view.rows[row] for row in sampled(range(len(view.rows)))]
    axes = []
    for column in range(min(len(rows[0]), _MOST_COLUMNS_DOWN)):
        role = chosen.get(view.line(column))
        cells = [row[column] for row in rows if row[column] is not None]
        if role in (None, Role.TIME) and (axis := _axis(column, cells, role is Role.TIME)):
            axes.append(axis)
    best = _best(axes)
    axes = [axis for axis in axes if axis.evidence == best]
    return axes if best <= Evidence.HEADED_NUMBERS or best == Evidence.BARE_NUMBERS else axes[:1]


def _axis(column: int, cells: list[Cell], chosen: bool) -> Axis | None:
    read: MomentReader | None = read_moment
    moments = list(map(read_moment, cells))
    if in_numbers := len({moment.minute for moment in moments if moment}) < 2:
        read = numeric_reader(cells)
        moments = list(map(read, cells)) if read else []
    found = [moment for moment in moments if moment]
    if not read or len({moment.minute for moment in found}) < 2:
        return None
    first = next((at for at, pair in enumerate(pairwise(moments)) if all(pair)), 0)
    above = [cell for cell in cells[max(first - 3, 0) : first] if isinstance(cell, str)]
    heading = next((text for text in reversed(above) if label_named(text)), "".join(above[-1:]))
    stamped = sum(moment.day is not None for moment in found) > len(found) / 2
    evidence = Evidence.CHOSEN if chosen else _evidence(found, heading, in_numbers, stamped)
    if evidence is None:
        return None
    if evidence is Evidence.CLEAR and stamped and _fall_within_minutes(cells, moments):
        evidence = Evidence.CALL_STAMPS
    return Axis(column, read_stamp if stamped and not in_numbers else read, evidence, heading)


def _fall_within_minutes(cells: list[Cell], moments: list[Moment | None]) -> bool:
    """At a busy centre calls come in every minute, as one-minute intervals do, but several do."""
    stamps = {cell: moment for cell, moment in zip(cells, moments, strict=True) if moment}
    minutes = set(stamps.values())
    return len(stamps) > 1.2 * len(minutes) and len({m.minute % 5 for m in minutes}) == 5


def _evidence(
    moments: list[Moment], heading: str, in_numbers: bool, stamped: bool
) -> Evidence | None:
    minutes = [moment.minute for moment in moments]
    steps = Counter(after - before for before, after in pairwise(minutes) if after != before)
    step, count = steps.most_common(1)[0]
    order = count / steps.total() if count > 1 and (step == 1 or abs(step) % 5 == 0) else 0
    regular = sum(minute % 5 in (0, 4) for minute in minutes) >= 0.9 * len(minutes)
    measure = measure_named(heading)
    is_duration = measure in DURATIONS or (measure and says_average(heading))
    headed = label_named(heading) in (Role.TIME, Role.END) and not is_duration
    if in_numbers:
        if regular and (stamped or not measure) and (headed or (stamped and order > 0.6)):
            return Evidence.HEADED_NUMBERS
        is_bare = regular and order > 0.8 and 0 < step <= 60 and count > 3 and not measure
        return Evidence.BARE_NUMBERS if is_bare else None
    if stamped:
        return Evidence.CLEAR if regular or order > 0.8 else Evidence.CALL_STAMPS
    # "AHT" in a grid's corner stands over times that rise by half an hour, as no duration does.
    is_corner = order > 0.9 and count > 4 and step in (15, 30, 60)
    if (is_duration and not is_corner) or max(minutes) < 30:
        return None
    if regular and (headed or order > (0.9 if read_day(heading) else 0.6)):
        return Evidence.CLEAR
    return Evidence.UNSORTED if regular else Evidence.CALL_STAMPS if headed else None
