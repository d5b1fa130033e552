"""The team as a table of cells: typed, pasted from Excel or read from a file."""

from collections.abc import Mapping, Sequence

from core.files.reading.sources.cells import Cell, Sheet
from core.files.staff.cells import CellReader, format_last_shift_end
from core.files.staff.layout import COLUMNS, headed_layout
from core.files.staff.reader import TeamTable, merged, read_team
from core.files.staff.spelling import NumberReader, Spelling
from core.model.plan import Plan
from core.model.team import Person

__all__ = [
    "COLUMNS",
    "NumberReader",
    "TeamTable",
    "format_last_shift_end",
    "has_headings",
    "merged",
    "read_team",
    "with_cells",
]


def with_cells(
    person: Person, cells: Mapping[str, Cell], plan: Plan, read_number: NumberReader
) -> Person:
    """The person with these cells, by column. An empty cell gives the usual value."""
    reader = CellReader(plan, Spelling(read_number))
    for column, cell in cells.items():
        person = reader.with_cell(person, column, cell)
    return person


def has_headings(rows: Sequence[Sequence[Cell]]) -> bool:
    cells = [[cell or None for cell in row] for row in rows]
    return bool(cells) and headed_layout(Sheet("", cells)) is not None
