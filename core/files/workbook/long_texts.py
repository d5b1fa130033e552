"""Text that is too long for a cell. The cell keeps its beginning, and a hidden sheet the whole."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

from core.files.workbook.kinds import TEXT, WHOLE, Value
from core.files.workbook.records import Field, Sheets, Table

_LONGEST = 16_000  # Excel holds 32,767, and counts an emoji as two
_PIECE = 1_000  # quoting can make it twelve times as long

_STANDS_FOR = Field("Text", WHOLE)
_PART = Field("Part", WHOLE)
_WORDS = Field("Words", TEXT, width=80)
LONG_TEXTS = Table("Long text", "What other sheets had no room for.", (_STANDS_FOR, _PART, _WORDS))


class LongTexts:
    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}

    def fitted(self, value: Value | None) -> Value | None:
        if not isinstance(value, str) or len(value) <= _LONGEST:
            return value
        return _stub(value, self._numbers.setdefault(value, len(self._numbers) + 1))

    def rows(self) -> Iterator[dict[Field, Any]]:
        for text, number in self._numbers.items():
            for part, first in enumerate(range(0, len(text), _PIECE), 1):
                yield {_STANDS_FOR: number, _PART: part, _WORDS: text[first : first + _PIECE]}


def restore_long_texts(sheets: Sheets) -> None:
    """In each cell that is still as it was written."""
    parts: dict[int, list[tuple[int, str]]] = defaultdict(list)
    for row in LONG_TEXTS.read_if_there(sheets):
        parts[row[_STANDS_FOR]].append((row[_PART], row[_WORDS]))
    whole: dict[Value | None, str] = {_stub(t := _joined(each), n): t for n, each in parts.items()}
    for sheet in sheets if whole else ():
        for cells in sheet.rows:
            cells[:] = (whole.get(cell, cell) for cell in cells)


def _joined(parts: Sequence[tuple[int, str]]) -> str:
    return "".join(words for _, words in sorted(parts))


def _stub(text: str, number: int) -> str:
    return f"{text[:200]}… ({LONG_TEXTS.sheet} {number})"
