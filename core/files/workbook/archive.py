"""A quick look inside a workbook, however large it is. What is not a workbook has nothing in it."""

import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, fromstring
from zipfile import BadZipFile, ZipFile

INDEX = "xl/workbook.xml"
DAMAGE = (
    BadZipFile,
    EOFError,
    LookupError,
    OSError,
    ParseError,
    RuntimeError,
    ValueError,
    zlib.error,
)
_MOST_INDEX_BYTES = 20_000_000
_PIECE_BYTES = 1 << 20


def sheet_names(path: Path) -> list[str]:
    """Also of the sheets that have only a chart or a picture on them."""
    return [sheet.get("name", "") for sheet in _xml(path, INDEX).iterfind(".//{*}sheet")]


def created(path: Path) -> str:
    """When the workbook was first written. Excel keeps that through later saves."""
    return _xml(path, "docProps/core.xml").findtext("{*}created", "")


def part_names(path: Path) -> list[str]:
    try:
        with ZipFile(path) as archive:
            return archive.namelist()
    except DAMAGE:
        return []


def hides_any(path: Path, sheet: str, tag: str) -> bool:
    """Whether the sheet has a hidden "col", or a hidden "row"."""
    try:
        with ZipFile(path) as archive:
            found = tags_in(archive, sheet_parts(archive)[sheet], tag)
            return any(each.get("hidden") in ("1", "true") for each in found)
    except DAMAGE:
        return False


def read_part(archive: ZipFile, name: str) -> bytes:
    """One of the small parts, which say what the workbook holds."""
    with archive.open(name) as part:
        return part.read(_MOST_INDEX_BYTES)


def sheet_parts(archive: ZipFile) -> dict[str, str]:
    """By a sheet's name, the part that holds it."""
    links = fromstring(read_part(archive, "xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    return {
        sheet.attrib["name"]: f"xl/{targets[link].removeprefix('/xl/')}"
        for sheet in fromstring(read_part(archive, INDEX)).iterfind(".//{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id") and link
    }


def tags_in(archive: ZipFile, part: str, name: str) -> Iterator[Element]:
    """Their attributes, without parsing a sheet that may have a million cells."""
    pattern = re.compile(rb"<(?:\w+:)?%b\s([^<>]*)>" % name.encode())
    rest = b""
    with archive.open(part) as xml:
        while piece := xml.read(_PIECE_BYTES):
            whole, _, rest = (rest[-_PIECE_BYTES:] + piece).rpartition(b">")
            for found in pattern.findall(whole + b">") if name.encode() in whole else ():
                attributes = re.findall(rb"""(?<![\w:])\w+=(?:"[^"]*"|'[^']*')""", found)
                yield fromstring(b"<tag %b/>" % b" ".join(attributes))


def _xml(path: Path, part: str) -> Element:
    try:
        with ZipFile(path) as archive:
            return fromstring(read_part(archive, part))
    except DAMAGE:
        return Element("nothing")
