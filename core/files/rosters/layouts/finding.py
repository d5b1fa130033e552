"""Tries each layout on a sheet, and keeps the one that makes most sense of it."""

from core.files.reading.language.roster_words import OF_HOURS
from core.files.reading.layout.axes import View
from core.files.reading.sources.cells import Sheet
from core.files.reading.values.numbers import is_figure
from core.files.reading.values.stretches import has_hours, read_clock
from core.files.rosters.layouts.entries import Block, Entry
from core.files.rosters.layouts.grids import find_grids
from core.files.rosters.layouts.lists import find_lists
from core.files.rosters.layouts.marks import find_marks

_MOST_ROWS_TURNED = 3_000


def find_blocks(sheet: Sheet, names_in: str | None = None) -> list[Block]:
    views = [View(sheet, sheet.rows)]
    if len(sheet.rows) <= _MOST_ROWS_TURNED:
        views.append(View(sheet, list(zip(*sheet.rows, strict=True)), across=True))
    lists = find_lists(views[0], names_in)
    if any(is_sure for _, is_sure in lists):
        return [block for block, _ in lists]
    for view in views:
        if marked := find_marks(view, names_in):
            return marked
    readings = [*(find_grids(view, names_in) for view in views), [block for block, _ in lists]]
    return max(readings, key=sense)


def sense(blocks: list[Block]) -> tuple[int, int]:
    """How many entries have hours, and how many have words that may be codes."""
    entries = [entry for block in blocks for entry in block.entries if entry.cells]
    worded = sum(not all(is_figure(cell) for _, cell in entry.cells) for entry in entries)
    return sum(map(_has_hours, entries)), worded or bool(entries)


def _has_hours(entry: Entry) -> bool:
    cells = [cell for field, cell in entry.cells if field in OF_HOURS]
    return any(map(has_hours, cells)) or sum(bool(read_clock(cell)) for cell in cells) > 1
