"""What the user has pointed at, written like "B=names", "3=dates" or "C4:I=shifts"."""

import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

from core.files.reading.sources.cells import Sheet, column_index, column_letters
from core.model.errors import InputError

_PLACE = re.compile(r"([A-Z]{1,3})?([1-9]\d{0,6})?(?::([A-Z]{1,3})?([1-9]\d{0,6})?)?", re.ASCII)
_ENDLESS = 1 << 30


class Pointer(NamedTuple):
    """An end that is not given is open, since next week's file may be longer or wider."""

    rows: range
    columns: range
    role: str = ""

    def on(self, sheet: Sheet) -> "Pointer":
        """Only as far as the sheet reaches."""
        rows = range(self.rows.start, min(self.rows.stop, len(sheet.rows)))
        columns = range(self.columns.start, min(self.columns.stop, sheet.width))
        return Pointer(rows, columns, self.role)

    def opened(self, sheet: Sheet) -> "Pointer":
        """With an open end wherever it runs to the sheet's edge."""

        def open_ended(lines: range, size: int) -> range:
            return range(lines.start, _ENDLESS) if lines.stop >= size and lines[1:] else lines

        rows = open_ended(self.rows, len(sheet.rows))
        return Pointer(rows, open_ended(self.columns, sheet.width), self.role)

    def turned(self) -> "Pointer":
        return Pointer(self.columns, self.rows, self.role)

    @property
    def is_along_a_row(self) -> bool:
        return len(self.rows) == 1 < len(self.columns)

    @property
    def place(self) -> str:
        left, top = column_letters(self.columns.start), str(self.rows.start + 1)
        right = "" if self.columns.stop == _ENDLESS else column_letters(self.columns.stop - 1)
        bottom = "" if self.rows.stop == _ENDLESS else str(self.rows.stop)
        if (top, bottom, left) == ("1", "", right) or (left, right, top) == ("A", "", bottom):
            return right or bottom
        return left + top if (left, top) == (right, bottom) else f"{left}{top}:{right}{bottom}"

    def __str__(self) -> str:
        return f"{self.place}={self.role}"


def read_pointers(texts: Iterable[str], roles: Collection[str]) -> list[Pointer]:
    return [_pointer(text, roles) for text in texts]


def _pointer(text: str, roles: Collection[str]) -> Pointer:
    place, _, role = (part.strip() for part in text.partition("="))
    match = _PLACE.fullmatch(place.upper().replace("$", ""))
    if not match or not (match[1] or match[2]) or role.lower() not in roles:
        raise InputError(
            f'"{text}" does not say what cells hold. Write a column, a row or a range, as in '
            f"B=names or B3:B40=names, with one of: {', '.join(roles)}."
        )
    left, top, right, bottom = match.groups() if ":" in place else match.groups()[:2] * 2
    rows = range(int(top or 1) - 1, int(bottom or _ENDLESS))
    columns = range(column_index(left or "A"), column_index(right) + 1 if right else _ENDLESS)
    if not (rows and columns):
        raise InputError(f'"{place}" ends before it starts. Write it like B3:B40.')
    return Pointer(rows, columns, role.lower())
