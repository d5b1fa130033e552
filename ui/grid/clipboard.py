"""Blocks of cells on the clipboard, in the forms that Excel gives and takes."""

import csv
import io
from html import escape

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication

from core.model.plan import Plan
from ui.grid.sheet import Block, Cell, Sheet


def copy_cells(rows: list[list[Cell]]) -> None:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(
        [cell.as_typed for cell in row] for row in rows
    )
    table = "".join(f"<tr>{''.join(map(_as_html, row))}</tr>" for row in rows)
    content = QMimeData()
    content.setText(text.getvalue())
    content.setHtml(f'<meta charset="utf-8"><table>{table}</table>')
    QGuiApplication.clipboard().setMimeData(content)


def copy_sheet(sheet: Sheet, plan: Plan) -> None:
    """All of it, under its headings."""
    headings = [Cell(column.heading.replace("\n", " ")) for column in sheet.columns(plan)]
    rows, columns = range(len(sheet.rows(plan))), range(len(headings))
    copy_cells([headings, *([sheet.cell(plan, row, at) for at in columns] for row in rows)])


def pasted_block() -> Block:
    """Empty where the clipboard holds no text."""
    text = QGuiApplication.clipboard().text().rstrip("\0")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:  # Excel leaves a quote mark at the start of a cell unescaped
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [[" ".join(cell.split()) for cell in row] + [""] * (width - len(row)) for row in rows]


def _as_html(cell: Cell) -> str:
    """Spreadsheets prefer this form, which can say that "=1+1" and "9-17" are only text."""
    as_text = ' style="mso-number-format:\'\\@\'" sdnum="1033;0;@"' if cell.number is None else ""
    return f"<td nowrap{as_text}>{escape(cell.as_typed)}</td>"
