"""The size of the sheets of an .xlsb or an .ods, found before Calamine sets memory aside."""

import re
import struct
from collections.abc import Iterator
from zipfile import ZipFile

_DIMENSIONS = b"\x94\x01\x10"  # the record that opens a sheet of an .xlsb, and its length
_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*)>")
_REPEATED = re.compile(rb'number-(?:rows|columns)-repeated="(\d+)"')


def is_other_workbook(archive: ZipFile) -> bool:
    names = archive.namelist()
    if "mimetype" in names and "content.xml" in names:
        return b"opendocument.spreadsheet" in archive.read("mimetype")
    return "xl/workbook.bin" in names


def sheet_sizes(archive: ZipFile) -> Iterator[tuple[int, int]]:
    """The rows and columns in use on each sheet."""
    if "content.xml" in archive.namelist():
        yield from _open_document_sizes(archive.read("content.xml"))
    for part in archive.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.bin", part):
            with archive.open(part) as sheet:
                record = sheet.read(4096).partition(_DIMENSIONS)[2][:16].ljust(16, b"\0")
            _, last_row, _, last_column = struct.unpack("<4I", record)
            yield last_row + 1, last_column + 1


def _open_document_sizes(content: bytes) -> Iterator[tuple[int, int]]:
    rows = columns = row = column = 0
    for match in _TAG.finditer(content):
        tag, attributes = match.groups()
        count = int(repeated[1]) if (repeated := _REPEATED.search(attributes)) else 1
        if tag == b"table":
            yield rows, columns
            rows = columns = row = 0
        elif tag == b"table-row":
            row, column = row + count, 0
        else:
            column += count
            if b"value-type" in attributes:
                rows, columns = row, max(columns, column)
    yield rows, columns
