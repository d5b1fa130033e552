"""A table that runs over pages. Its headings repeat, and no row is ever split."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF

from ui.printing.canvas import (
    BLACK,
    FAINT,
    LEFT,
    LIGHT,
    Canvas,
    Style,
    split_left,
    split_top,
)
from ui.printing.page import Drawing

_PAD_X, _TIGHT_PADDING = 4, 1.0
_MOST_NOTE_LINES = 8


@dataclass(frozen=True)
class Text:
    """A cell that stands out from its column."""

    text: str
    bold: bool = False
    ink: int = BLACK
    fill: int | None = None
    note: str = ""  # below, in smaller type
    framed: bool = False


Cell = str | Text | Drawing


@dataclass(frozen=True)
class Column:
    heading: Cell
    width: float
    align: float = LEFT


def width_for(texts: Iterable[str], size: int, most: float = float("inf")) -> float:
    """The width of a column that holds each of these on one line, in bold if need be."""
    return min(max(map(Style(size, bold=True).width, texts)) + 2 * _PAD_X + 0.1, most)


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    size: int = 9
    padding: float = 2.5  # above and below each row
    most_lines: int = 20  # of one cell: room for the longest name, and less than a page
    side_padding: float = _PAD_X

    @property
    def height(self) -> float:
        return sum(map(self._height, [*self._headings(), *self.rows]))

    def split(self, height: float, first_height: float | None = None) -> list["Table"]:
        """A table for each page. The first may have less room, and so may be left with no rows."""
        headings = sum(map(self._height, self._headings()))
        parts: list[list[Sequence[Cell]]] = [[]]
        room = (height if first_height is None else first_height) - headings
        for row in self.rows:
            if (needed := self._height(row)) > room:
                parts.append([])
                room = height - headings
            parts[-1].append(row)
            room -= needed
        return [replace(self, rows=rows) for rows in parts]

    def split_thriftily(self, height: float, first_height: float | None = None) -> list["Table"]:
        """With tighter rows, where that saves a second sheet for the last few people."""
        parts = self.split(height, first_height)
        tight = replace(self, padding=_TIGHT_PADDING)
        if len(parts) == 2 and tight.height <= (first_height or height):
            return [tight]
        return parts

    def paint(self, canvas: Canvas, area: QRectF) -> None:
        area, _ = split_left(area, sum(column.width for column in self.columns))
        for headings in self._headings():
            box, area = split_top(area, self._height(headings))
            self._paint_row(canvas, box, headings)
        top = area.top()
        for index, row in enumerate(self.rows):
            box, area = split_top(area, self._height(row))
            if index % 2:
                canvas.fill(box, FAINT)
            self._paint_row(canvas, box, row)
        canvas.across(area, top, BLACK, 0.7)
        canvas.across(area, area.top())

    def _paint_row(self, canvas: Canvas, rest: QRectF, row: Sequence[Cell]) -> None:
        for index, (column, cell) in enumerate(zip(self.columns, row, strict=True)):
            box, rest = split_left(rest, column.width)
            if callable(cell):
                cell(canvas, box)
            else:
                self._paint_text(canvas, box, column, Text(cell) if isinstance(cell, str) else cell)
            if index:
                canvas.down(box, box.left(), LIGHT)

    def _paint_text(self, canvas: Canvas, box: QRectF, column: Column, cell: Text) -> None:
        if cell.fill is not None:
            canvas.fill(box, cell.fill)
        if cell.framed:
            canvas.frame(box.adjusted(1, 0.6, -1, -0.6), BLACK, 1)
        blocks = self._blocks(column, cell)
        spare = box.height() - sum(height for _, _, height in blocks)
        rest = box.adjusted(self.side_padding, spare / 2, -self.side_padding, 0)
        for text, style, height in blocks:
            lines, rest = split_top(rest, height)
            canvas.text(lines, text, style)

    def _headings(self) -> list[list[Cell]]:
        """One row, or none where no column has a heading."""
        cells = [column.heading for column in self.columns]
        row: list[Cell] = [
            Text(cell, bold=True) if isinstance(cell, str) else cell for cell in cells
        ]
        return [row] if any(cells) else []

    def _height(self, row: Sequence[Cell]) -> float:
        heights = [Style(self.size).leading]
        for column, cell in zip(self.columns, row, strict=True):
            if not callable(cell):
                blocks = self._blocks(column, Text(cell) if isinstance(cell, str) else cell)
                heights.append(sum(height for _, _, height in blocks))
        return max(heights) + 2 * self.padding

    def _blocks(self, column: Column, cell: Text) -> list[tuple[str, Style, float]]:
        """The text and any note, each with its height."""
        width, style = (
            column.width - 2 * self.side_padding,
            Style(self.size, cell.bold, cell.ink, column.align),
        )
        blocks = [(cell.text, style, style.height(cell.text, width, self.most_lines))]
        if cell.note:
            small = Style(max(self.size - 3, 7), align=column.align)
            blocks.append((cell.note, small, small.height(cell.note, width, _MOST_NOTE_LINES)))
        return blocks
