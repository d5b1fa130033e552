"""What pasting, filling and scaling put into which cells, and which cell spoiled an edit."""

from bisect import bisect_left
from collections.abc import Iterable, Sequence
from itertools import chain, groupby

from core.model.errors import InputError
from ui.grid.model import SheetModel
from ui.grid.numbers import number_entry
from ui.grid.sheet import Block, Place

Entries = dict[Place, str]

_MOST_TO_SEARCH = 2000  # cell by cell, in the time that a user would wait


def pasted(model: SheetModel, block: Block, selected: Sequence[Place]) -> Entries:
    """From the selection's corner; repeated, as in Excel, where it fits a whole number of times."""
    (top, left), (bottom, right) = selected[0], selected[-1]
    height, width = len(block), len(block[0])
    down, across = bottom - top + 1, right - left + 1
    is_rectangle = down * across == len(selected)
    if height == width == 1 or (is_rectangle and down % height == 0 and across % width == 0):
        return {(r, c): block[(r - top) % height][(c - left) % width] for r, c in selected}
    entries = {
        (top + r, left + c): text for r, row in enumerate(block) for c, text in enumerate(row)
    }
    rows, columns = len(model.headings), len(model.columns)
    for (row, column), text in entries.items():
        if text and column >= columns:
            raise InputError(_no_room(width, columns - left, "columns", "further left"))
        if text and row >= rows and not model.sheet.new_row:
            raise InputError(_no_room(height, rows - top, "rows", "higher up"))
    return {place: text for place, text in entries.items() if place[1] < columns}


def filled(model: SheetModel, selected: Sequence[Place], down: bool) -> Entries:
    """The first row or column copied over the rest. One alone is copied from its neighbour."""
    along, across = (0, 1) if down else (1, 0)
    alone = len({place[along] for place in selected}) == 1
    sources: dict[int, str] = {}
    for place in selected:
        if place[across] not in sources:
            row, column = place[0] - (alone and down), place[1] - (alone and not down)
            sources[place[across]] = model.cell(max(row, 0), max(column, 0)).as_typed
    return {place: sources[place[across]] for place in selected}


def scaled(model: SheetModel, selected: Sequence[Place], percent: float) -> Entries:
    numbers = {
        place: model.cell(*place).number for place in selected if model.columns[place[1]].editable
    }
    entries = {
        place: number_entry(round(value * (1 + percent / 100), 6))
        for place, value in numbers.items()
        if value is not None
    }
    if not entries:
        raise InputError("None of these cells holds a number to scale.")
    return entries


def writable(model: SheetModel, entries: Entries) -> Entries:
    """In reading order, less read-only cells and new rows that are left empty."""
    rows = len(model.headings)
    in_use = {row for (row, _), text in entries.items() if text.strip()}
    return {
        (row, column): text.strip()
        for (row, column), text in sorted(entries.items())
        if model.columns[column].editable and (row < rows or row in in_use)
    }


def at_fault(model: SheetModel, entries: Entries, error: InputError) -> Place:
    """The entry that brings on this error, found by trying parts of the edit."""

    def fails(places: Iterable[Place]) -> bool:
        try:
            model.sheet.write(model.plan, {place: entries[place] for place in places})
        except InputError as other:
            return other.args == error.args
        return False

    rows = [list(row) for _, row in groupby(entries, key=lambda place: place[0])]
    while len(rows) > 1:
        halves = rows[: len(rows) // 2], rows[len(rows) // 2 :]
        if not (faulty := next((half for half in halves if fails(chain(*half))), None)):
            break  # it takes entries of both halves, such as one name used twice
        rows = faulty
    places = list(chain(*rows))
    if len(places) > _MOST_TO_SEARCH:
        return places[0]
    return places[bisect_left(range(1, len(places)), True, key=lambda n: fails(places[:n]))]


def _no_room(needed: int, room: int, what: str, where: str) -> str:
    return (
        f"The clipboard holds {needed:,} {what}, and there is room for {room:,} from here. "
        f"Start {where}, or copy fewer."
    )
