"""Finds the small tables of days that stand beside a table of intervals, and are no part of it."""

from collections.abc import Sequence
from itertools import pairwise

from core.files.reading.layout.axes import Axis, View
from core.files.reading.layout.columns import Content
from core.files.reading.values.moments import Moment

_FEWEST_DAYS = 3
_ROWS_AROUND = 4  # for a side table's totals and notes
_ROWS_LOOKED_AT = 60


def columns_beside(
    view: View, axis: Axis, rows: range, moments: Sequence[Moment | None], found: dict[int, Content]
) -> set[int]:
    """Its days change from each row to the next while the times run on, and it ends on its own."""
    beside: set[int] = set()
    for column in (
        c for c, content in found.items() if content is Content.DAYS and c != axis.column
    ):
        top = [r for r in rows[:_ROWS_LOOKED_AT] if moments[r] and view.rows[r][column] is not None]
        if column in beside or not _steps_with_the_times(view, column, top, moments):
            continue
        last = _last_filled(view, column, rows)
        between = range(min(column, axis.column), max(column, axis.column))
        is_apart = any(found[c] is Content.EMPTY for c in between)
        if last + _ROWS_AROUND < rows[-1] or is_apart:
            beside.add(column)
            for way in (-1, 1):
                at = column + way
                while at != axis.column and found.get(at, Content.EMPTY) is not Content.EMPTY:
                    if _last_filled(view, at, rows) > last + _ROWS_AROUND:
                        break
                    beside.add(at)
                    at += way
    return beside


def _steps_with_the_times(
    view: View, column: int, rows: list[int], moments: Sequence[Moment | None]
) -> bool:
    pairs = [(a, b) for a, b in pairwise(rows) if b == a + 1]
    minutes = [(moment.minute if (moment := moments[row]) else 0) for row in rows]
    steps = [after - before for before, after in pairwise(minutes)]
    return (
        len(pairs) >= max(_FEWEST_DAYS - 1, 0.7 * len(steps))
        and all(view.rows[a][column] != view.rows[b][column] for a, b in pairs)
        and sum(0 < step <= 60 for step in steps) >= 0.7 * len(steps)
    )


def _last_filled(view: View, column: int, rows: range) -> int:
    return next((row for row in reversed(rows) if view.rows[row][column] is not None), rows.start)
