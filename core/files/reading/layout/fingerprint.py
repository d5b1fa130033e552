"""Recognises next week's export as having this week's layout."""

from collections.abc import Sequence
from hashlib import sha256

from core.files.reading.language.vocabulary import plain
from core.files.reading.language.words import month
from core.files.reading.sources.cells import Cell, Sheet
from core.files.reading.values.days import read_day
from core.files.reading.values.moments import read_moment
from core.files.reading.values.numbers import is_figure

_SHEETS, _ROWS = 3, 30


def fingerprint(sheets: Sequence[Sheet]) -> str:
    """From the words above the first figures, less those that change from week to week."""
    parts: list[object] = []
    for sheet in sheets[:_SHEETS]:
        for row in sheet.rows[:_ROWS]:
            if any(map(read_moment, row)) and any(
                isinstance(c, float | str) and is_figure(c) for c in row
            ):
                parts.append([cell is not None for cell in row].index(True))
                break
            parts.append(list(map(_lasting_words, row[:40])))
        parts.append(min(sheet.width, 40))
    return sha256(ascii(parts).encode()).hexdigest()[:16]


def shape_of(sheets: Sequence[Sheet]) -> str:
    """For a list or a roster: from its first rows, down to the first that has several cells."""
    sheet = next((sheet for sheet in sheets if not sheet.hidden), sheets[0])
    parts: list[object] = []
    for number, row in enumerate(sheet.rows[:_ROWS]):
        cells = {at: cell for at, cell in enumerate(row[:40]) if cell is not None}
        words = {at: own for at, cell in cells.items() if (own := _lasting_words(cell))}
        parts.append((next(iter(cells), None), words))
        if len(cells) > 1:  # a forecast may be headed as a roster is, but its rows begin with times
            parts += [bool(read_moment(below[0])) for below in sheet.rows[number + 1 : number + 2]]
            break
    return sha256(ascii(parts).encode()).hexdigest()[:16]


def _lasting_words(cell: Cell) -> list[str]:
    if not isinstance(cell, str):
        return []
    words = (word for word in plain(cell).split() if word.isalpha())
    return [word for word in words if not month(word) and not read_day(word)]
