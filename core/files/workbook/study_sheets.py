"""A sheet for each study, with its table and chart, and a hidden sheet that says what each is."""

import json
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle

from xlsxwriter.worksheet import Worksheet

from core.files.workbook.book import Book
from core.files.workbook.kinds import AS_TYPED, NUMBER, TEXT, Kind, Value
from core.files.workbook.records import HEADING_ROW, Field, Record, Sheets, Table, values_of
from core.model.errors import InputError
from core.model.study import Cell, Chart, Column, Study, Unit

_SHEET_NAME_LENGTH = 31
_MOST_ROWS_ON_A_PAGE = 40
_FEWEST_COLUMNS, _PLAIN_WIDTH = 6, 8.4  # for the answer to run across
_NUMBER_FORMATS = {
    Unit.TEXT: AS_TYPED,
    Unit.NUMBER: "General",
    Unit.MONEY: "#,##0",
    Unit.SHARE: "0.0%",
}
_AXIS_FORMATS = {Unit.MONEY: "#,##0", Unit.SHARE: "0%"}
_SERIES_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00")  # Okabe-Ito

_SHEET = Field("Sheet", TEXT, width=_SHEET_NAME_LENGTH)
_LAYOUT = Field("Columns and chart", TEXT, width=60)
STUDIES = Table(
    "Studies",
    "How CallRoster reads the sheet of each study. Delete a study's sheet to remove the study.",
    (
        _SHEET,
        Field("Key", TEXT, "key"),
        Field("Question", TEXT, "question", width=40),
        Field("Answer", TEXT, "answer", width=60),
        _LAYOUT,
        Field("Basis", TEXT, "basis", optional=True),
    ),
)


def write_studies(book: Book, studies: Sequence[Study]) -> None:
    index = []
    for number, study in enumerate(studies, 1):
        name = " ".join(["Study", str(number), *re.findall("[A-Za-z0-9]+", study.key)])
        name = name[:_SHEET_NAME_LENGTH].strip()
        _write_study(book, name, study)
        index.append({_SHEET: name, _LAYOUT: _layout(study), **values_of(study, STUDIES.fields)})
    if index:
        book.table(STUDIES, index).hide()


def _layout(study: Study) -> str:
    columns = [(column.key, column.heading, column.unit) for column in study.columns]
    chart = study.chart and {"x": study.chart.x, "y": study.chart.y}
    return json.dumps({"columns": columns, "chart": chart})


def _table(name: str, columns: Sequence[Column]) -> Table:
    fields = [
        Field(
            str(TEXT.write(column.heading)),
            _kind(column.unit),
            width=28 if column.unit is Unit.TEXT else 15,
        )
        for column in columns
    ]
    return Table(name, "", fields)


def _kind(unit: Unit) -> Kind:
    """Any column may hold words, and a number stays a number."""

    def read(cell: Value) -> Cell:
        is_number = isinstance(cell, float) or (unit is not Unit.TEXT and cell in ("inf", "-inf"))
        return (NUMBER if is_number else TEXT).read(cell)

    def write(value: Cell) -> Value | None:
        return (TEXT if isinstance(value, str) else NUMBER).write(value)

    return Kind(read, write, _NUMBER_FORMATS[unit], blank=None)


def _write_study(book: Book, name: str, study: Study) -> None:
    table = _table(name, study.columns)
    rows = (dict(zip(table.fields, row, strict=True)) for row in study.rows)
    sheet = book.table(table, rows, study.question)
    widths = [field.width for field in table.fields]
    widths += [_PLAIN_WIDTH] * max(_FEWEST_COLUMNS - len(widths), 0)
    book.paragraph(sheet, 1, 0, widths, study.answer and str(TEXT.write(study.answer)))
    sheet.freeze_panes(0, 0)
    if len(study.rows) <= _MOST_ROWS_ON_A_PAGE:
        sheet.fit_to_pages(1, 1)  # or a page break may cut the chart in two
    if study.chart and study.chart.y and study.rows:
        _draw(book, sheet, study, study.chart)


def _draw(book: Book, sheet: Worksheet, study: Study, chart: Chart) -> None:
    """A chart of Excel's own, which follows the cells and can be pasted into a slide."""
    first, last = HEADING_ROW + 1, HEADING_ROW + len(study.rows)
    place = {column.key: index for index, column in enumerate(study.columns)}
    across, up = study.column(chart.x), study.column(chart.y[0])
    bars = across.unit is Unit.TEXT
    drawing = book.workbook.add_chart(
        {"type": "column"} if bars else {"type": "scatter", "subtype": "straight_with_markers"}
    )
    for key, colour in zip(chart.y, cycle(_SERIES_COLOURS)):
        paint = {"fill": {"color": colour}, "border": {"color": colour}}
        look = paint if bars else {"line": {"color": colour}, "marker": {"type": "circle", **paint}}
        drawing.add_series(
            {
                "name": [sheet.name, HEADING_ROW, place[key]],
                "categories": [sheet.name, first, place[chart.x], last, place[chart.x]],
                "values": [sheet.name, first, place[key], last, place[key]],
                **look,
            }
        )
    drawing.set_title({"none": True})
    # Names point at cells: XlsxWriter would take a name that looks like a formula for one.
    x_name, y_name = ([sheet.name, HEADING_ROW, place[column.key]] for column in (across, up))
    drawing.set_x_axis(
        {"name": x_name, "num_format": _AXIS_FORMATS.get(across.unit), "label_position": "low"}
    )
    is_alone = len(chart.y) == 1
    all_positive = all(not isinstance(v, float) or v >= 0 for y in chart.y for v in study.values(y))
    drawing.set_y_axis(
        {
            "name": y_name if is_alone else None,
            "num_format": _AXIS_FORMATS.get(up.unit),
            "min": 0 if bars and all_positive else None,  # a bar cut short misleads
            "major_gridlines": {"visible": True, "line": {"color": "#D9D9D9"}},
        }
    )
    drawing.set_legend({"none": True} if is_alone else {"position": "bottom"})
    drawing.set_size({"width": 640, "height": 340})
    sheet.insert_chart(last + 2, 0, drawing, {"description": TEXT.write(study.question)})


def study_tables(sheets: Sheets) -> list[tuple[Study, Table]]:
    """Each study whose sheet is still there, without its rows, and the table that has them."""
    index = STUDIES.read(sheets) if STUDIES.sheet in sheets else []
    outlines = [(row[_SHEET], _outline(row)) for row in index if row[_SHEET] in sheets]
    return [(study, _table(name, study.columns)) for name, study in outlines]


def _outline(row: Record) -> Study:
    try:
        layout = json.loads(row[_LAYOUT])
        columns = tuple(Column(str(k), str(h), Unit(unit)) for k, h, unit in layout["columns"])
        chart = (
            Chart(layout["chart"]["x"], tuple(layout["chart"]["y"])) if layout["chart"] else None
        )
        sample = Study("", "", "", columns, (), chart)
    except (ValueError, TypeError, LookupError, RecursionError, InputError):
        reason = f'This is damaged. Delete the sheet "{row[_SHEET]}", and run the study again.'
        raise row.refusal(_LAYOUT, reason) from None
    return row.build(sample, STUDIES.fields)


def read_studies(sheets: Sheets) -> tuple[Study, ...]:
    return tuple(
        replace(
            study, rows=tuple(tuple(row[f] for f in table.fields) for row in table.read(sheets))
        )
        for study, table in study_tables(sheets)
    )
