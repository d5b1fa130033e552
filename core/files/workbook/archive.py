"""A quick look inside a workbook, however large it is. What is not a workbook has nothing in it."""

import zlib
from pathlib import Path
from xml.etree.ElementTree import ParseError, fromstring
from zipfile import BadZipFile, ZipFile

_MOST_INDEX_BYTES = 20_000_000
_DAMAGE = (
    BadZipFile,
    EOFError,
    LookupError,
    OSError,
    ParseError,
    RuntimeError,
    ValueError,
    zlib.error,
)


def sheet_names(path: Path) -> list[str]:
    """Also of the sheets that have only a chart or a picture on them."""
    try:
        with ZipFile(path) as archive, archive.open("xl/workbook.xml") as index:
            book = fromstring(index.read(_MOST_INDEX_BYTES))
    except _DAMAGE:
        return []
    return [sheet.get("name", "") for sheet in book.iterfind(".//{*}sheet")]


def created(path: Path) -> str:
    """When the workbook was first written. Excel keeps that through later saves."""
    try:
        with ZipFile(path) as archive, archive.open("docProps/core.xml") as properties:
            return fromstring(properties.read(_MOST_INDEX_BYTES)).findtext("{*}created", "")
    except _DAMAGE:
        return ""


def part_names(path: Path) -> list[str]:
    try:
        with ZipFile(path) as archive:
            return archive.namelist()
    except _DAMAGE:
        return []
