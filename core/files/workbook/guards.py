"""What a user has done to keep a plan from prying eyes, carried over to the file that replaces it.

That is hidden and protected sheets, a protected workbook, and the sensitivity label. XlsxWriter can
only hash a password afresh, so the old file's own XML is put into the new one.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring, tostring
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter import Workbook

from core.files.workbook.archive import DAMAGE, INDEX, read_part, sheet_parts, tags_in
from core.files.workbook.contract_sheets import CONTRACTS
from core.files.workbook.past_sheets import PAST_WEEKS
from core.files.workbook.records import plain
from core.files.workbook.team_sheet import TEAM
from core.files.workbook.time_off_sheets import ABSENCES
from core.files.workbook.week_sheets import EARLIER

_LIKE_TEAM = {plain(table.sheet) for table in (CONTRACTS, ABSENCES, PAST_WEEKS, EARLIER)}
_LINKS, _TYPES = "_rels/.rels", "[Content_Types].xml"
_LABEL_LINKS = ("/custom-properties", "/classificationlabels")
_BEFORE = {"fileSharing": b"<workbookPr", "workbookProtection": b"<bookViews"}
_TRUE = ("1", "true")
_SHEET_LOCK = re.compile(rb"<sheetProtection[^>]*>")


@dataclass(frozen=True)
class _SheetGuard:
    state: str = "visible"
    protection: bytes = b""


@dataclass(frozen=True)
class _Part:
    name: str
    link_type: str
    content_type: str
    content: bytes


@dataclass(frozen=True)
class Guards:
    sheets: Mapping[str, _SheetGuard] = field(default_factory=dict)
    book_locks: Mapping[str, bytes] = field(default_factory=dict)
    labels: tuple[_Part, ...] = ()

    @classmethod
    def of(cls, path: Path) -> "Guards":
        """A file that is not there, or cannot be read, has none."""
        try:
            with ZipFile(path) as archive:
                index = fromstring(read_part(archive, INDEX))
                locks = {
                    name: _tag(name, lock)
                    for name in _BEFORE
                    if (lock := index.find(f"{{*}}{name}")) is not None and lock.attrib
                }
                return cls(_sheet_guards(archive, index), locks, tuple(_labels(archive)))
        except DAMAGE:
            return cls()

    def over(self, others: "Guards") -> "Guards":
        """These, and the others wherever these guard nothing."""
        sheets = {**self.sheets, **others.sheets}
        sheets |= {name: guard for name, guard in self.sheets.items() if guard != _SheetGuard()}
        return Guards(
            sheets, {**others.book_locks, **self.book_locks}, self.labels or others.labels
        )

    def put_on_sheets(self, workbook: Workbook) -> None:
        """Before the workbook is closed. Excel cannot hide the sheet that is in front."""
        sheets = workbook.worksheets()
        for sheet in sheets:
            guard = self._for(sheet.name)
            if guard.protection:
                sheet.protect()
            if guard.state != "visible":
                sheet.very_hidden() if guard.state == "veryHidden" else sheet.hide()
        if sheets[workbook.worksheet_meta.activesheet].hidden:
            front = next((sheet for sheet in sheets if not sheet.hidden), sheets[0])
            front.activate()
            front.select()
            front.set_first_sheet()

    def put_in_file(self, content: bytes) -> bytes:
        if not (self.book_locks or self.labels or any(g.protection for g in self.sheets.values())):
            return content
        with ZipFile(BytesIO(content)) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
            for name, part in sheet_parts(archive).items():
                if protection := self._for(name).protection:
                    parts[part] = protection.join(_SHEET_LOCK.split(parts[part], 1))
        for name, lock in self.book_locks.items():
            parts[INDEX] = _inserted(parts[INDEX], lock, _BEFORE[name])
        for number, label in enumerate(self.labels):
            link = Element("Relationship", Id=f"label{number}", Type=label.link_type)
            link.set("Target", label.name)
            kind = Element("Override", PartName=f"/{label.name}", ContentType=label.content_type)
            parts[_LINKS] = _inserted(parts[_LINKS], tostring(link), b"</Relationships>")
            parts[_TYPES] = _inserted(parts[_TYPES], tostring(kind), b"</Types>")
            parts[label.name] = label.content
        with ZipFile(guarded := BytesIO(), "w", ZIP_DEFLATED) as archive:
            for name, part_content in parts.items():
                archive.writestr(name, part_content)
        return guarded.getvalue()

    def _for(self, sheet: str) -> _SheetGuard:
        """A sheet that is new, and has wages or reasons on it, is guarded as Team is."""
        name = plain(sheet)
        if name in _LIKE_TEAM and name not in self.sheets:
            name = plain(TEAM.sheet)
        return self.sheets.get(name, _SheetGuard())


def _sheet_guards(archive: ZipFile, index: Element) -> dict[str, _SheetGuard]:
    states = {s.get("name"): s.get("state", "visible") for s in index.iterfind(".//{*}sheet")}
    guards = {}
    for name, part in sheet_parts(archive).items():
        tags = (t for t in tags_in(archive, part, "sheetProtection") if t.get("sheet") in _TRUE)
        locks = (_tag("sheetProtection", tag) for tag in tags)
        guards[plain(name)] = _SheetGuard(states[name], next(locks, b""))
    return guards


def _labels(archive: ZipFile) -> Iterable[_Part]:
    """Office keeps a label among the custom properties, or in a part of its own."""
    types = {
        t.get("PartName"): t.get("ContentType") for t in fromstring(read_part(archive, _TYPES))
    }
    for link in fromstring(read_part(archive, _LINKS)):
        name, link_type = link.get("Target", "").lstrip("/"), link.get("Type", "")
        content_type = types.get(f"/{name}")
        if link_type.endswith(_LABEL_LINKS) and content_type and name in archive.namelist():
            yield _Part(name, link_type, content_type, read_part(archive, name))


def _tag(name: str, found: Element) -> bytes:
    """With no namespace of its own, so that it takes that of the place where it is put."""
    return tostring(Element(name, {k: v for k, v in found.attrib.items() if "}" not in k}))


def _inserted(xml: bytes, tag: bytes, before: bytes) -> bytes:
    return xml.replace(before, tag + before, 1)
