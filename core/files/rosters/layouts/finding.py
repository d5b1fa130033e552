"""Tries each layout on a sheet, and keeps the one that makes most sense of it."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from itertools import product

from core.files.reading.account import set_aside
from core.files.reading.language.roster_words import OF_HOURS
from core.files.reading.layout.axes import View
from core.files.reading.pointing import Pointer, read_pointers
from core.files.reading.sources.cells import Sheet, column_letters
from core.files.reading.values.numbers import is_figure
from core.files.reading.values.stretches import has_hours, read_clock
from core.files.rosters.layouts.entries import Block, Entry
from core.files.rosters.layouts.grids import find_grids
from core.files.rosters.layouts.labels import name_in
from core.files.rosters.layouts.lists import find_lists
from core.files.rosters.layouts.marks import find_marks
from core.files.rosters.layouts.pointed import ROSTER_ROLES, read_pointed

_MOST_ROWS_TURNED = 3_000


def find_blocks(
    sheet: Sheet,
    names_in: str | None = None,
    pointed: Sequence[str] = (),
    duties: Collection[str] = (),
) -> list[Block]:
    """`pointed` is what the user has said of cells. Names alone may be all that a layout lacks."""
    pointers = [each.on(sheet) for each in read_pointers(pointed, ROSTER_ROLES)]
    ignored = [each for each in pointers if each.role == "ignored"]
    others = [each for each in pointers if each.role != "ignored"]
    if not others:
        return _ignoring(ignored, _find(_without(sheet, ignored), names_in, duties))
    first = others[0]
    if others == [first] and first.role == "names" and 1 in (len(first.rows), len(first.columns)):
        line = first.rows.start + 1 if first.is_along_a_row else column_letters(first.columns.start)
        found = _find(_without(sheet, ignored), str(line))
        if has_days(found) and all(_has_names_at(block, first) for block in found):
            return _ignoring(ignored, found)
    return read_pointed(sheet, pointed)


def _without(sheet: Sheet, ignored: list[Pointer]) -> Sheet:
    rows = [list(row) for row in sheet.rows] if ignored else sheet.rows
    for each in ignored:
        for row, column in product(each.rows, each.columns):
            rows[row][column] = None
    return replace(sheet, rows=rows) if ignored else sheet


def _ignoring(ignored: list[Pointer], blocks: list[Block]) -> list[Block]:
    for block, each in product(blocks, ignored):
        block.claim(*(each.turned() if block.view.across else each)[:2], set_aside("you said so"))
    return blocks


def _has_names_at(block: Block, pointer: Pointer) -> bool:
    rows = block.view.sheet.rows
    there = {name_in(rows[row][column]) for row, column in product(pointer.rows, pointer.columns)}
    return all(entry.who.name in there for entry in block.entries)


def _find(sheet: Sheet, names_in: str | None, duties: Collection[str] = ()) -> list[Block]:
    views = [View(sheet, sheet.rows)]
    if len(sheet.rows) <= _MOST_ROWS_TURNED:
        views.append(View(sheet, list(zip(*sheet.rows, strict=True)), across=True))
    lists = find_lists(views[0], names_in)
    if any(is_sure for _, is_sure in lists):
        return [block for block, _ in lists]
    marked = [find_marks(view, names_in) for view in views]
    grids = [find_grids(view, names_in, duties) for view in views]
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
