"""Figures that stand beside a queue's calls, such as its backlog."""

from collections.abc import Callable, Sequence

import numpy as np

from core.files.reading.language.vocabulary import says_average, says_percent
from core.files.reading.layout.tables import Table
from core.files.reading.series.entries import Entries
from core.files.reading.values.numbers import read_count


def figures_beside(
    entries: Entries, tables: Sequence[Table], says: Callable[[str], bool]
) -> list[float]:
    """In order of time, from the column whose heading `says` so. Empty where there is none."""
    columns = {}
    for at, table in enumerate(tables):
        named = [c for c in table.columns if says(c.heading) and not says_percent(c.heading)]
        if named:
            columns[at] = min(named, key=lambda column: not says_average(column.heading)).index
    entries = entries.only(np.isin(entries.table, [*columns]))
    entries = entries.only(np.argsort(entries.minute, kind="stable"))
    places = zip(entries.table.tolist(), entries.row.tolist(), strict=True)
    cells = [tables[at].view.rows[row][columns[at]] for at, row in places]
    figures = (read_count(cell, ".") or read_count(cell, ",") for cell in cells if cell is not None)
    return [figure for figure in figures if figure is not None and figure >= 0]
