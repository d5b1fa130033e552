"""Workbooks. Calamine reads the values, ten times as fast as openpyxl does.

It reads errors and formulas with no saved value as empty cells, and sets memory aside for the
whole rectangle in use. So each sheet's XML is looked over first, for those cells and for its size.
"""

import re
import zlib
from collections.abc import Iterable, Iterator
from pathlib import Path
from xml.etree import ElementTree
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from core.files.reading.sources.cells import UNSAVED, Cell, Sheet, check_size, column_index
from core.files.reading.sources.other_workbooks import is_other_workbook, sheet_sizes
from core.model.errors import Cancelled, InputError
from core.model.jobs import ShareDone, StopCheck
from core.model.limits import MAX_CELLS, MAX_UNPACKED_BYTES

_DAMAGE = (
    BadZipFile,
    CalamineError,
    ElementTree.ParseError,
    EOFError,
    LookupError,
    OverflowError,
    RuntimeError,
    ValueError,
    zlib.error,
)
_FILLED = re.compile(rb"""\sr=["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_ERROR = re.compile(
    rb'<(?:\w+:)?c( [^<>]*t="e"[^<>]*)>(?:[^#]{0,2000}?(#[^<]{1,20})</(?:\w+:)?v>)?'
)
_NO_VALUE = re.compile(
    rb"<(?:\w+:)?c( [^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*"
    rb"(<(?:\w+:)?v\s*/>|<(?:\w+:)?v></(?:\w+:)?v>)?\s*</(?:\w+:)?c>"
)
# Programs that cannot calculate save 0 for a formula, and ask Excel to calculate on opening.
_CALCULATE_ON_LOAD = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
_RESULT = re.compile(
    rb"<(?:\w+:)?c( [^<>]*)>\s*<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</(?:\w+:)?f>)\s*<(?:\w+:)?v>([^<]+)<"
)
_DOUBTFUL = "0"  # such a zero, on a sheet where other formulas have their results
_ROWS_A_STEP = 10_000

Marks = dict[tuple[int, int], str]


def read_excel_file(
    path: Path,
    progress: ShareDone,
    stop: StopCheck,
    most_cells: int = MAX_CELLS,
    is_old: bool = False,
) -> list[Sheet]:
    """An .xlsx, .xlsb or .ods; or, with `is_old`, an .xls."""

    def step(share: float) -> None:
        progress(share)
        if stop():
            raise Cancelled

    try:
        marks: dict[str, Marks] = {}
        if not is_old:  # whose sheets cannot be too large
            with ZipFile(path) as archive:
                _check_archive(path, archive)
                if is_other_workbook(archive):
                    for rows, columns in sheet_sizes(archive):
                        check_size(f"A sheet of {path.name}", rows, columns)
                else:
                    marks = _look_over(path, archive, stop, most_cells)
        step(0.3)
        return list(_sheets(path, marks, lambda share: step(0.3 + 0.7 * share)))
    except BaseException as error:
        # A panic in Calamine's Rust arrives as a BaseException whose class cannot be imported.
        if isinstance(error, _DAMAGE) or type(error).__name__ == "PanicException":
            raise InputError(
                f"{path.name} is damaged or incomplete: it may have been cut short while it was "
                "copied or downloaded. Get it again, or open it in Excel and save a new copy."
            ) from error
        raise


def _sheets(path: Path, marks: dict[str, Marks], step: ShareDone) -> Iterator[Sheet]:
    with path.open("rb") as file, CalamineWorkbook.from_filelike(file) as book:
        listed = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
        for done, about in enumerate(listed):
            values = book.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
            rows: list[list[Cell]] = []
            for start in range(0, len(values), _ROWS_A_STEP):
                step((done + start / len(values)) / len(listed))
                rows += [list(map(_tidied, row)) for row in values[start : start + _ROWS_A_STEP]]
            is_hidden = about.visible != SheetVisibleEnum.Visible
            own = marks.get(about.name, {})
            zeros = frozenset(place for place, text in own.items() if text == _DOUBTFUL)
            rows = _marked(rows, {place: own[place] for place in own.keys() - zeros})
            yield Sheet(about.name, rows, is_hidden, doubtful_zeros=zeros)


def _check_archive(path: Path, archive: ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{path.name} unpacks to more than {MAX_UNPACKED_BYTES // 10**6} MB. "
            "Copy the sheet with the calls into a new workbook, or export fewer weeks."
        )
    if "xl/workbook.xml" not in archive.namelist() and not is_other_workbook(archive):
        raise InputError(
            f"{path.name} is not an .xlsx workbook. If it is another kind of spreadsheet, use "
            "Save As to make an .xlsx of it; if it is a zip file, unpack it first."
        )


def _look_over(path: Path, archive: ZipFile, stop: StopCheck, most_cells: int) -> dict[str, Marks]:
    """Refuse what is too large, and find by sheet the cells that hold an error or no value."""
    marks: dict[str, Marks] = {}
    cells = spanned = 0
    awaits_excel = bool(_CALCULATE_ON_LOAD.search(archive.read("xl/workbook.xml")))
    for name, part in _sheet_parts(archive).items():
        title, rows, columns = f'Sheet "{name}" of {path.name}', 0, 0
        # Rows are counted on their own first, which is quick enough to refuse at once.
        for piece in _pieces(archive, part, stop):
            rows += piece.count(b"</row>")
            check_size(title, rows)
        marks[name], in_use = {}, 0  # rows, since one stray cell far below makes no more data
        results: list[tuple[bytes, bytes]] = []
        for piece in _pieces(archive, part, stop):
            if filled := _FILLED.findall(piece):
                letters, numbers = map(set, zip(*filled, strict=True))
                rows = max(rows, *map(int, numbers))
                columns = max(columns, *(column_index(x.decode().upper()) + 1 for x in letters))
                in_use += len(numbers)
                is_sparse = in_use * columns <= most_cells
                check_size(title, rows, columns, MAX_CELLS if is_sparse else most_cells)
            marks[name].update(_marks(piece))
            if awaits_excel and (b"f>" in piece or b"f " in piece):
                results += _RESULT.findall(piece)
        zeros = [tag for tag, value in results if value == b"0"]
        mark = UNSAVED if len(zeros) == len(results) else _DOUBTFUL
        marks[name].update(_addressed((tag, mark) for tag in zeros))
        cells, spanned = cells + in_use * columns, spanned + rows * columns
        if cells > most_cells or spanned > MAX_CELLS:
            raise InputError(
                f"{path.name} has more than {most_cells:,} cells. "
                "Copy the sheet that is needed into a new workbook."
            )
    return marks


def _sheet_parts(archive: ZipFile) -> dict[str, str]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for key, link in sheet.attrib.items():
            if key.endswith("}id") and link:
                target = targets[link]
                parts[sheet.attrib["name"]] = target[1:] if target[0] == "/" else f"xl/{target}"
    return parts


def _pieces(archive: ZipFile, part: str, stop: StopCheck) -> Iterator[bytes]:
    """A sheet's XML, a megabyte or so at a time, cut between rows."""
    rest = b""
    with archive.open(part) as xml:
        while more := xml.read(1 << 20):
            if stop():
                raise Cancelled
            whole, end, tail = more.rpartition(b"row>")
            if end:
                yield rest + whole + end
            rest = tail if end else rest + tail
    yield rest


def _marks(piece: bytes) -> Iterator[tuple[tuple[int, int], str]]:
    found = []
    if b't="e"' in piece:
        found += [(tag, text.decode() or "#ERROR") for tag, text in _ERROR.findall(piece)]
    if b"f>" in piece or b"f " in piece:
        # A formula that came out as "" has a saved value, and is meant to look empty.
        unsaved = _NO_VALUE.findall(piece)
        found += [(tag, UNSAVED) for tag, value in unsaved if not (value and b't="str"' in tag)]
    return _addressed(found)


def _addressed(found: Iterable[tuple[bytes, str]]) -> Iterator[tuple[tuple[int, int], str]]:
    for tag, text in found:
        if address := _FILLED.search(tag + b">"):
            yield (int(address[2]) - 1, column_index(address[1].decode().upper())), text


def _tidied(cell: Cell) -> Cell:
    if isinstance(cell, (str, bool)):
        return str(cell).strip() or None
    return float(cell) if isinstance(cell, int) else cell


def _marked(rows: list[list[Cell]], marks: Marks) -> list[list[Cell]]:
    if marks:
        height = max(row for row, _ in marks) + 1
        width = max(len(rows[0]) if rows else 0, *(column + 1 for _, column in marks))
        rows += [[] for _ in range(height - len(rows))]
        for cells in rows:
            cells += [None] * (width - len(cells))
        for (row, column), text in marks.items():
            rows[row][column] = text
    return rows
