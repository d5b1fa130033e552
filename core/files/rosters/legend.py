"""Finds what a roster says of its own codes: under it, beside it, or on another sheet."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from core.files.reading.language.days_off import is_day_off
from core.files.reading.sources.cells import Cell, Sheet, cell_text
from core.files.reading.values.stretches import find_hours, has_hours, read_clock, stretch
from core.files.rosters.layouts.entries import Block
from core.files.rosters.meanings import Meaning, Use, meaning_of
from core.model.week import format_clock

_MOST_CELLS = 20_000  # outside the tables, on a sheet that may hold a legend
_LONGEST_CODE = 30
_REACH = 6  # cells after a code
_JOINERS = ("-", "–", "=", ":")
_DEFINITION = re.compile(r"(?:^|(?<=[\s,;|/(]))([^\s,;|=:]{1,12}(?: \d)?)\s*(?:=|:(?!\d\d))\s*")
_NEXT_SENTENCE = re.compile(r"(?<=[a-z]{4})\. (?=[A-Z]|\d+ [a-z]).*")
_DASHED = re.compile(r"(\S{1,4}) [-–] (\D.*)")

Free = dict[tuple[int, int], Cell]


class Definition(NamedTuple):
    code: str
    meaning: Meaning
    sheet: Sheet
    cells: list[tuple[int, int]]  # the code's own, and those after it as far as its hours


def legend(
    sheets: Sequence[Sheet], blocks: list[Block], twelve_hour: bool
) -> Iterator[tuple[str, Meaning, str]]:
    """Whatever could be a code with its meaning, and its place. The likeliest come first."""
    for code, meaning, sheet, cells in definitions(sheets, blocks, twelve_hour):
        yield code, meaning, sheet.place(*cells[0])


def definitions(
    sheets: Sequence[Sheet], blocks: list[Block], twelve_hour: bool
) -> Iterator[Definition]:
    free = {sheet: _free_cells(sheet, blocks) for sheet in sheets}
    for way in (_within_cells, _along_rows, _down_columns):
        for sheet, cells in free.items():
            for (row, column), code, words in way(cells):
                if not is_day_off(code) and (meaning := _explained(words, twelve_hour)):
                    near = [(row, column + n) for n in range(-_REACH, _REACH + 1)]
                    near += [(row + n, column) for n in range(1, 4) if way is _down_columns]
                    own = [place for place in near if place in cells and cells[place] in words]
                    own.sort(key=lambda at: (at < (row, column), abs(at[1] - column)))
                    times = list(accumulate(_times_in(cells[place]) for place in own))
                    own = own[: bisect_left(times, 2 * max(len(meaning.hours), 1)) + 1]
                    yield Definition(code, meaning, sheet, [(row, column), *own])


def _times_in(cell: Cell) -> int:
    return 2 * len(find_hours(cell_text(cell))) or bool(read_clock(cell))


def _free_cells(sheet: Sheet, blocks: list[Block]) -> Free:
    own = [block for block in blocks if block.view.sheet.name == sheet.name]
    free: Free = {}
    for at, row in enumerate(sheet.rows):
        near = [block for block in own if block.view.across or at in block.rows]
        for column, cell in enumerate(row):
            if cell is not None and not any(block.covers(at, column) for block in near):
                free[at, column] = cell
        if len(free) > _MOST_CELLS:
            return {}
    return free


Definitions = Iterator[tuple[tuple[int, int], str, list[Cell]]]


def _within_cells(free: Free) -> Definitions:
    """Such as "E = 7-15, L = 14-22", "Early (7:00-15:00)" or "U - Urlaub"."""
    for place, cell in free.items():
        if not isinstance(cell, str):
            continue
        parts = _DEFINITION.split(cell)
        for code, words in zip(parts[1::2], parts[2::2], strict=True):
            words = _NEXT_SENTENCE.sub("", words)
            yield place, code, [words] if words else _after(free, place, 0, 1)
        if dashed := _DASHED.fullmatch(cell):
            yield place, dashed[1], [dashed[2], *_after(free, place, 0, 1)]
        for each in find_hours(cell):
            label = each.before.rpartition(":")[2] or each.before
            if words := label.strip(" ,;/|:=-()").split():
                hours = _as_text(*stretch(each.start, each.end))
                whole: list[Cell] = [cell if len(find_hours(cell)) == 1 else hours]
                yield from ((place, code, whole) for code in (" ".join(words), words[0]))


def _along_rows(free: Free) -> Definitions:
    """The hours follow the code, unless the row begins with them. A number must come first."""
    for place, cell in free.items():
        before = _after(free, place, 0, -1)
        if _could_be_code(cell) and (isinstance(cell, str) or (place[0], place[1] - 1) not in free):
            is_reversed = bool(before) and has_hours(before[-1])
            yield place, cell_text(cell), before if is_reversed else _after(free, place, 0, 1)


def _down_columns(free: Free) -> Definitions:
    for (row, column), cell in free.items():
        has_neighbour = (row, column + 1) in free or (row, column - 1) in free
        below = [free[at, column] for at in range(row + 1, row + 4) if (at, column) in free]
        is_row_of_codes = not any(map(has_hours, _after(free, (row, column), 0, 1)))
        if (
            _could_be_code(cell)
            and has_neighbour
            and is_row_of_codes
            and (row - 1, column) not in free
        ):
            yield (row, column), cell_text(cell), below


def _could_be_code(cell: Cell) -> bool:
    return len(cell_text(cell)) <= _LONGEST_CODE and not has_hours(cell)


def _after(free: Free, place: tuple[int, int], down: int, right: int) -> list[Cell]:
    row, column = place
    cells = (free.get((row + n * down, column + n * right)) for n in range(1, _REACH + 1))
    return [cell for cell in cells if cell is not None and cell not in _JOINERS]


def _explained(cells: list[Cell], twelve_hour: bool) -> Meaning | None:
    """From the cells after a code: perhaps its name, then its hours, or its start and its end."""
    name = ""
    for at, cell in enumerate(cells):
        text = cell_text(cell).strip(" ,;|/")
        if has_hours(cell):
            return meaning_of(f"{name} {text}", twelve_hour)
        if start := read_clock(cell):
            ends = [end for later in cells[at + 1 :] if (end := read_clock(later))]
            are_counts = len(ends) > 2 and start.is_bare and ":" not in text
            if not ends or are_counts or ends[0] == start:
                break
            return meaning_of(f"{name} {_as_text(*stretch(start, ends[0], twelve_hour))}")
        meaning = meaning_of(text)
        if meaning and meaning.use in (Use.OFF, Use.ABSENCE, Use.BREAK):
            return meaning if not name or len(text) > 2 else None
        if name and (len(text) <= 2 or at > 2):
            break  # the next code
        name = name or text
    return meaning_of(name) if name else None


def _as_text(start: int, end: int) -> str:
    return f"{format_clock(start)}-{format_clock(end)}"
