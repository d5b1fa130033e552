"""Tries each layout on a sheet, and keeps the one that makes most sense of it."""

from collections.abc import Callable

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
    marked = [find_marks(view, names_in) for view in views]
    grids = [find_grids(view, names_in) for view in views]
    written_out = max(_count(blocks, _has_range) for blocks in grids)
    for blocks in marked:
        if has_days(blocks) and sense(blocks) > written_out:
            return blocks
    readings = [[block for block, _ in lists], *grids, *marked]
    best = max(readings, key=lambda blocks: (has_days(blocks), sense(blocks), bool(blocks)))
    # Under a roster, a table of nothing but numbers has the hours worked, or head counts.
    return [block for block in best if sense([block])] or best


def has_days(blocks: list[Block]) -> bool:
    return _count(blocks, lambda entry: entry.day.names_a_day) > _count(blocks, bool) / 2


def sense(blocks: list[Block]) -> int:
    """An entry with hours counts twice, and one with words that may be codes once."""
    return 2 * _count(blocks, _has_hours) + _count(blocks, _has_words)


def _count(blocks: list[Block], test: Callable[[Entry], bool]) -> int:
    return sum(test(entry) for block in blocks for entry in block.entries if entry.cells)


def _has_range(entry: Entry) -> bool:
    return any(has_hours(cell) for field, cell in entry.cells if field in OF_HOURS)


def _has_hours(entry: Entry) -> bool:
    clocks = [cell for field, cell in entry.cells if field in OF_HOURS and read_clock(cell)]
    return len(clocks) > 1 or _has_range(entry)


def _has_words(entry: Entry) -> bool:
    return not _has_hours(entry) and not all(is_figure(cell) for _, cell in entry.cells)
