"""Laying tables and settings out as sheets that are fit to read and to print."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cache
from io import BytesIO
from math import isnan
from typing import Any
from unicodedata import east_asian_width

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from core.files.workbook.kinds import AS_TYPED, TEXT, Kind, Value
from core.files.workbook.long_texts import LONG_TEXTS, LongTexts
from core.files.workbook.records import HEADING_ROW, Field, Settings, Table

_LINE_POINTS = 15
_MOST_ROW_POINTS = 409
_LONGEST_TITLE = 1000
_SETTINGS_WIDTHS = (44, 28, 70)  # label, value, note
_SPARE_ROWS = 200  # that offer a drop-down list below the last one filled
_RULE_COLOUR = "#A6A6A6"
_TITLE = {"bold": True, "font_size": 14}
_NOTE = {"font_color": "#595959"}
_HEADING = {"bold": True, "bg_color": "#DDE6F1", "text_wrap": True, "valign": "vcenter"}
_BOXED = {"border": 1, "border_color": _RULE_COLOUR, "valign": "vcenter"}


class _Exact(float):
    """XlsxWriter keeps 16 digits of a number, and some need 17 to come back the same."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self)


class _Run(str):
    """The XML of many cells of one row."""


class _Sheet(Worksheet):
    """XlsxWriter takes 12 µs a cell, and years of history have 400,000."""

    def _write_cell(self, row: int, col: int, cell: object) -> None:
        if isinstance(cell, _Run):
            self.fh.write(cell)
        else:
            super()._write_cell(row, col, cell)


def put_numbers(sheet: Worksheet, row: int, first: int, numbers: Sequence[float]) -> None:
    """From that column to the last of a table. NaN leaves a cell empty."""
    cells = zip(_letters(first, len(numbers)), numbers, strict=True)
    run = (f'<c r="{at}{row + 1}"><v>{n!r}</v></c>' for at, n in cells if not isnan(n))
    sheet.table[row][first + len(numbers) - 1] = _Run("".join(run))


@cache
def _letters(first: int, count: int) -> list[str]:
    return [xl_col_to_name(column) for column in range(first, first + count)]


class Book:
    """A workbook being put together in memory."""

    def __init__(self) -> None:
        self._file = BytesIO()
        self._formats: dict[tuple[tuple[str, Any], ...], Format] = {}
        self._long_texts = LongTexts()
        self.workbook = Workbook(self._file, {"in_memory": True})

    def finish(self) -> bytes:
        if rows := list(self._long_texts.rows()):
            self.table(LONG_TEXTS, rows, boxed=False).hide()
        self.workbook.close()
        for sheet in self.workbook.worksheets():
            sheet.table.clear()  # left to the garbage collector, the cells cost one long pause
        return self._file.getvalue()

    def style(self, **properties: Any) -> Format:
        key = tuple(properties.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(properties)
        return self._formats[key]

    def table(
        self,
        table: Table,
        rows: Iterable[Mapping[Field, Any]],
        title: str = "",
        headings: Mapping[Field, str] | None = None,
        boxed: bool = True,
    ) -> Worksheet:
        """`boxed` rules every cell and wraps its text, which runs of numbers can do without."""
        sheet = self._sheet(table.sheet, title, table.note)
        box = _BOXED if boxed else {}
        styles = []
        for column, field in enumerate(table.fields):
            is_text = field.kind.number_format in (AS_TYPED, "yyyy-mm-dd")
            side = {"align": "left"} if is_text else {"align": "right", "indent": 1}
            look = {"num_format": field.kind.number_format, **side}
            sheet.set_column(column, column, field.width, self.style(**look))
            heading = (headings or {}).get(field, field.heading)
            put(sheet, HEADING_ROW, column, heading, self.style(**_HEADING | side | box))
            styles.append(self.style(**look, **box, text_wrap=boxed))
        row = HEADING_ROW
        for row, values in enumerate(rows, HEADING_ROW + 1):
            lines = 1
            for column, (field, style) in enumerate(zip(table.fields, styles, strict=True)):
                if not boxed and field not in values:
                    continue
                value = self._cell(field, values[field]) if field in values else None
                if value is not None or boxed:
                    put(sheet, row, column, value, style)
                if boxed and isinstance(value, str):
                    lines = max(lines, _lines_needed(value, field.width))
            if boxed:
                sheet.set_row(row, _row_points(lines))
        for column, field in enumerate(table.fields):
            _guide(sheet, field.kind, field.note, HEADING_ROW + 1, row + _SPARE_ROWS, column)
        lines = max((_lines_needed(f.heading, f.width - 2) for f in table.fields), default=1)
        sheet.set_row(HEADING_ROW, _row_points(lines))
        sheet.freeze_panes(HEADING_ROW + 1, 0)
        sheet.repeat_rows(0, HEADING_ROW)
        if sum(field.width for field in table.fields) > 100:
            sheet.set_landscape()
        return sheet

    def settings(self, settings: Settings, values: Mapping[Field, Any]) -> Worksheet:
        """Only the fields that `values` has are written."""
        sheet = self._sheet(settings.sheet, "", settings.note)
        for column, width in enumerate(_SETTINGS_WIDTHS):
            sheet.set_column(column, column, width)
        row = HEADING_ROW
        for section, fields in settings.sections.items():
            if not any(field in values for field in fields):
                continue
            for column, heading in enumerate((section, None, None)):
                put(sheet, row, column, heading, self.style(**_HEADING))
            for field in filter(values.__contains__, fields):
                row += 1
                style = self.style(num_format=field.kind.number_format, align="left")
                put(sheet, row, 0, field.heading)
                value = self._cell(field, values[field])
                if isinstance(value, str) and len(value) > _SETTINGS_WIDTHS[1] and not field.note:
                    self.paragraph(sheet, row, 1, _SETTINGS_WIDTHS[1:], value)
                else:
                    put(sheet, row, 1, value, style)
                    put(sheet, row, 2, field.note or None, self.style(**_NOTE))
                _guide(sheet, field.kind, "", row, row, 1)
            row += 2
        sheet.set_landscape()
        return sheet

    def paragraph(
        self, sheet: Worksheet, row: int, column: int, widths: Sequence[float], text: str
    ) -> None:
        """Text wrapped across columns of these widths."""
        style = self.style(text_wrap=True, valign="top")
        sheet.merge_range(row, column, row, column + len(widths) - 1, "", style)
        put(sheet, row, column, text, style)
        sheet.set_row(row, _row_points(_lines_needed(text, sum(widths))))

    def _cell(self, field: Field, value: Any) -> Value | None:
        return self._long_texts.fitted(field.kind.to_cell(value))

    def _sheet(self, name: str, title: str, note: str) -> Worksheet:
        sheet = self.workbook.add_worksheet(name, _Sheet)
        put(sheet, 0, 0, TEXT.write(title[:_LONGEST_TITLE] or name), self.style(**_TITLE))
        put(sheet, 1, 0, note or None, self.style(**_NOTE))
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.7)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet


def put(
    sheet: Worksheet, row: int, column: int, value: Value | None, style: Format | None = None
) -> None:
    """Text is always written as text, whatever it starts with."""
    if isinstance(value, float):
        sheet.write_number(row, column, _Exact(value), style)
    elif isinstance(value, str):
        sheet.write_string(row, column, value, style)
    elif isinstance(value, date):
        sheet.write_datetime(row, column, value, style)
    else:
        sheet.write_blank(row, column, None, style)


def _lines_needed(text: str, width: float) -> int:
    units = len(text) if text.isascii() else sum(1 + (east_asian_width(c) in "WF") for c in text)
    return 1 if units <= width - 1 else int(units // (0.85 * width)) + 1


def _row_points(lines: int) -> int:
    """Neither Excel nor LibreOffice can be relied on to grow a row to fit its text."""
    return min(_LINE_POINTS * lines + 3, _MOST_ROW_POINTS)


def _guide(sheet: Worksheet, kind: Kind, note: str, first: int, last: int, column: int) -> None:
    """A drop-down list, and a tip that Excel shows while one of the cells is selected."""
    options: dict[str, Any] = {"validate": "any", "input_message": note} if note else {}
    if kind.choices:
        options |= {"validate": "list", "source": list(kind.choices), "show_error": False}
    if options:
        sheet.data_validation(first, column, last, column, options)
