"""The centre's file in memory, with its formatting, and the writing of the copy."""

import csv
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from io import BytesIO
from pathlib import Path
from typing import Any
from warnings import catch_warnings, simplefilter
from zipfile import BadZipFile, ZipFile

from core.files.atomic import replacing
from core.files.reading.findings import Findings, listed
from core.files.reading.sources.cells import Sheet, cell_text
from core.files.rosters.copying.cells import Address, Edit
from core.model.errors import InputError

_LOOK = ("number_format", "fill", "font", "border", "alignment")
_FRAGILE = {
    "xl/charts/": "charts",
    "xl/media/": "pictures",
    "xl/drawings/drawing": "shapes",
    "xl/slicers/": "slicers",
    "xl/threadedComments/": "replies to comments",
    "xl/ctrlProps/": "buttons",
}


class Original:
    """The file itself is only ever read."""

    def __init__(self, path: Path, sheets: Sequence[Sheet], encoding: str | None = None) -> None:
        self._path, self._content, self._book = path, path.read_bytes(), None
        self._encoding = encoding or sheets[0].guessed_encoding
        self._new_name: Callable[[str], str] = str
        if not sheets[0].separator:
            self._book = _loaded(path, self._content)

    def rename_sheet(self, renamed: Callable[[str], str]) -> None:
        """Done only where no formula could be using its name."""
        self._new_name = renamed

    def write(
        self, edits: Mapping[Address, Edit], alike: Iterable[list[Address]], findings: Findings
    ) -> dict[Address, Edit]:
        """Those that were made. Each of `alike` has the cells of days that are the same."""
        if not self._book:
            return dict(edits)
        fills = [{self._cell(address).fill.fgColor for address in own} for own in alike]
        is_steady = sum(len(own) > 1 for own in fills) <= len(fills) / 4
        is_coloured = is_steady and len(set().union(*fills)) > 1
        models = {edit.like: self._cell(edit.like) for edit in edits.values() if edit.like}
        looks = {at: {p: copy(getattr(cell, p)) for p in _LOOK} for at, cell in models.items()}
        made, formulas = {}, []
        for address, edit in edits.items():
            cell, like = self._cell(address), looks.get(edit.like) if edit.like else None
            if cell.data_type == "f":
                formulas.append(f"{address[0]}!{cell.coordinate}")
                made[address] = edit  # a total or a date most likely follows by itself
            elif type(cell).__name__ != "MergedCell":
                if like is not None:
                    _take_look(cell, like, edit, is_coloured)
                is_whole = isinstance(edit.value, float) and edit.value.is_integer()
                cell.value = int(edit.value) if is_whole else edit.value  # type: ignore[arg-type]
                cell.data_type = "s" if isinstance(edit.value, str) else cell.data_type
                made[address] = edit
        lead = "These cells have formulas, which were kept. Check what they now give"
        findings.point_at(lead, formulas, len(formulas))
        return made

    def save(self, path: Path, sheets: Sequence[Sheet], findings: Findings) -> None:
        if path.suffix.lower() != self._path.suffix.lower():
            raise InputError(f"A copy of {self._path.name} must end in {self._path.suffix} too.")
        with replacing(path) as draft:
            if self._book:
                self._save_book(draft, findings)
            else:
                self._save_text(draft, sheets[0])

    def _cell(self, address: Address) -> Any:
        assert self._book
        sheet, row, column = address
        own = next(each for each in self._book.worksheets if each.title.strip() == sheet.strip())
        return own.cell(row + 1, column + 1)

    def _save_book(self, draft: Path, findings: Findings) -> None:
        book = self._book
        assert book
        if len(book.sheetnames) == 1 and not book.defined_names:
            book.active.title = self._new_name(book.active.title)[:31]
        elif stale := [name for name in book.sheetnames if self._new_name(name) != name]:
            findings.say(f"These sheets still have the old week in their names: {listed(stale)}.")
        book.calculation.fullCalcOnLoad = True
        book.save(draft)
        parts = ZipFile(BytesIO(self._content)).namelist()
        if fragile := [w for at, w in _FRAGILE.items() if any(p.startswith(at) for p in parts)]:
            findings.say(f"The copy may lack, or have changed, the original's {listed(fragile)}.")

    def _save_text(self, draft: Path, sheet: Sheet) -> None:
        marked = {b"\xef\xbb": "utf-8-sig", b"\xff\xfe": "utf-16", b"\xfe\xff": "utf-16"}
        encoding = marked.get(self._content[:2]) or self._encoding or "utf-8"
        ending = "\r\n" if b"\r" in self._content else "\n"
        with draft.open("w", encoding=encoding, errors="replace", newline="") as file:
            writer = csv.writer(file, delimiter=sheet.separator or ",", lineterminator=ending)
            writer.writerows([cell_text(cell) for cell in row] for row in sheet.rows)


def _loaded(path: Path, content: bytes) -> Any:
    from openpyxl import load_workbook  # slow to import

    try:
        with catch_warnings():
            simplefilter("ignore")  # of parts that it drops, which the user is told of
            has_macros = path.suffix.lower() == ".xlsm"
            return load_workbook(BytesIO(content), keep_vba=has_macros, rich_text=True)
    except (BadZipFile, KeyError, OSError, TypeError, ValueError) as error:
        raise InputError(
            f"{path.name} cannot be copied with its formatting. In Excel, use Save As to make an "
            ".xlsx workbook of it, and choose that."
        ) from error


def _take_look(cell: Any, like: Mapping[str, object], edit: Edit, is_coloured: bool) -> None:
    """A cell keeps its own, but for how numbers are shown, and colours that stand for a shift."""
    parts = ["number_format"] * (edit.value is not None and not isinstance(edit.value, str))
    parts += ["fill", "font"] * (is_coloured and edit.means_the_same)
    for part in _LOOK if edit.is_new else parts:
        setattr(cell, part, like[part])
