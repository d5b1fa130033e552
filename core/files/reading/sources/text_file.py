"""Text files, in whatever encoding and with whatever separator."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from core.files.reading.language.words import is_known
from core.files.reading.sources.cells import Cell, Sheet, check_size
from core.model.errors import Cancelled, InputError
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.limits import MAX_CELLS, MAX_LINE_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "mac_roman", "cp850")
_OTHER_PAGES = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gbk", "cp949", "cp950"]
_SEPARATORS = "\t;|,"  # a comma last, since it may be a decimal mark
_PASTED = "What was pasted"
_PIECE = 1 << 18
_SAMPLE = 65_536
_ROWS_A_STEP = 10_000


def read_text_file(
    path: Path,
    progress: ShareDone,
    stop: StopCheck,
    encoding: str | None,
    most_cells: int = MAX_CELLS,
) -> Sheet:
    _look_over(path, encoding, most_cells)
    text, guessed = _decoded(path.read_bytes(), encoding)
    separator = _separator(text[:_SAMPLE])
    rows = _rows(path.name, text, separator, most_cells, progress, stop)
    return Sheet(path.stem, rows, False, separator, guessed)


def pasted_sheet(text: str, most_cells: int = MAX_CELLS) -> Sheet:
    """From the clipboard, where a spreadsheet puts tabs between cells."""
    separator = "\t" if "\t" in text else _separator(text[:_SAMPLE])
    _check_cells(_PASTED, text.count(separator), most_cells)
    return Sheet("", _rows(_PASTED, text, separator, most_cells), False, separator)


def beginning_of(path: Path) -> str:
    """The whole lines of the first few pages."""
    with path.open("rb") as file:
        text = _decoded(data := file.read(_SAMPLE), None)[0]
    return text if len(data) < _SAMPLE else text.rpartition("\n")[0]


def _rows(
    name: str,
    text: str,
    separator: str,
    most_cells: int,
    progress: ShareDone = ignore,
    stop: StopCheck = never,
) -> list[list[Cell]]:
    """Of equal length; none if every cell is empty."""
    lines = _split(_lines(text), separator)
    count = max(text.count("\n"), text.count("\r")) + 1
    rows: list[list[Cell]] = []
    width = 0
    try:
        while batch := list(islice(lines, _ROWS_A_STEP)):
            width = max(width, *map(len, batch))
            check_size(name, len(rows) + len(batch), width, most_cells)
            rows += [[cell.strip() or None for cell in row] for row in batch]
            progress(min(len(rows) / count, 1))
            if stop():
                raise Cancelled
    except csv.Error:
        raise InputError(
            f"{name} has a quotation mark that is never closed, or a cell of great length, "
            f"after line {len(rows) + 1:,}. Mend it, or export the file again."
        ) from None
    if '="' in text:
        rows = [list(map(_unwrapped, row)) for row in rows]
    for row in rows:
        row += [None] * (width - len(row))
    return rows if any(map(any, rows)) else []


def _lines(text: str) -> Iterator[str]:
    """A piece at a time, since a StringIO takes four bytes for each letter."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield from io.StringIO(text[start:end], newline="")
        start = end


def _unwrapped(cell: Cell) -> Cell:
    """Exports write ="08:00" to stop Excel from reformatting a cell."""
    if isinstance(cell, str) and cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1].strip() or None
    return cell


def _look_over(path: Path, encoding: str | None, most_cells: int) -> None:
    """Counted piece by piece, so that a file far too large is refused before it is loaded."""
    with path.open("rb") as file:
        sample = _decoded(file.read(_SAMPLE), encoding)[0]
        _check_is_table(path, sample)
        separator = _separator(sample).encode()[0]
        file.seek(0)
        feeds = returns = separators = line = 0
        while piece := file.read(_PIECE):
            codes = np.frombuffer(piece, np.uint8)
            feeds += int(np.count_nonzero(codes == ord("\n")))
            returns += int(np.count_nonzero(codes == ord("\r")))
            check_size(path.name, max(feeds, returns))
            last = max(piece.rfind(b"\n"), piece.rfind(b"\r"))
            line = len(piece) - last + (line if last < 0 else 0)
            if line > MAX_LINE_BYTES:
                raise InputError(
                    f"Line {max(feeds, returns) + 1:,} of {path.name} is longer than "
                    f"{MAX_LINE_BYTES // 10**6} MB, so the file is not a table. Export it again "
                    "as .csv or .xlsx, with a line for each row."
                )
            marks = codes == separator
            if separator == ord(" "):
                marks = marks[1:] & ~marks[:-1]
            separators += int(np.count_nonzero(marks))
            _check_cells(path.name, separators + max(feeds, returns), most_cells)


def _check_cells(name: str, cells: int, most_cells: int) -> None:
    if cells > most_cells:
        raise InputError(
            f"{name} has more than {most_cells:,} cells. "
            "Delete the rows and columns that are not needed, or export fewer weeks."
        )


def _decoded(data: bytes, encoding: str | None) -> tuple[str, str | None]:
    """The text, and the code page if it had to be guessed."""
    if encoding := encoding or _marked_encoding(data):
        try:
            return data.decode(encoding, errors="replace").lstrip("\ufeff"), None
        except (LookupError, UnicodeError):
            raise InputError(f'"{encoding}" is not an encoding. Try utf-8 or cp1252.') from None
    try:
        return data.decode("utf-8-sig"), None
    except UnicodeDecodeError:
        text = data.decode("utf-8-sig", errors="replace")
    broken = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", errors="ignore")) >= 2 * broken:
        return text, "utf-8"
    page = _code_page(data)
    return data.decode(page, errors="replace"), page


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for encoding, high_bytes in (("utf-16-le", data[1:400:2]), ("utf-16-be", data[:400:2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return encoding
    return None


def _code_page(data: bytes) -> str:
    """Judged on the words that have a byte beyond ASCII, since the rest is mostly digits."""
    found = re.findall(rb"[A-Za-z\x80-\xff]+", data[: 16 * _SAMPLE])
    words = [word for word in dict.fromkeys(found) if not word.isascii()][:500]
    joined = b" ".join(words)

    def fit(page: str) -> tuple[int, int]:
        read = joined.decode(page, errors="replace").split()
        spelt = sum(w.isalpha() and (w.islower() or w.istitle() or w.isupper()) for w in read)
        return sum(map(is_known, read)), spelt

    if sum(byte > 127 for byte in joined) <= 0.6 * len(joined):
        return max(_LATIN_PAGES, key=fit)
    if fit(page := max(_OTHER_PAGES, key=fit))[0]:
        return page
    from charset_normalizer import from_bytes

    best = from_bytes(joined, cp_isolation=_OTHER_PAGES).best()
    return best.encoding if best else _LATIN_PAGES[0]


def _check_is_table(path: Path, sample: str) -> None:
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head)", sample, re.IGNORECASE):
        raise InputError(
            f"{path.name} is a web page or XML, not a workbook. "
            "Open it in Excel and use Save As to make an .xlsx workbook."
        )
    controls = len(re.findall(r"[\x00-\x08\x0e-\x19]", sample))
    if sample.startswith("%PDF") or controls > len(sample) / 100:
        raise InputError(
            f"{path.name} is damaged, or is neither a workbook nor a text file. "
            "Save or export it again as .xlsx or .csv."
        )


def _separator(sample: str) -> str:
    """The one that cuts the most lines into the same number of cells."""
    if declared := re.match(r'"?sep=([^\s"]|\t)', sample, re.IGNORECASE):
        return declared[1]
    lines = [line for line in sample.splitlines() if line.strip()][:300]
    agreeing, usual = {}, {}
    for separator in _SEPARATORS:
        widths = Counter(len(row) for row in _split(iter(lines), separator) if len(row) > 1)
        agreeing[separator] = max(widths.values(), default=0)
        usual[separator] = max(widths, key=widths.__getitem__, default=0)
    most = max(agreeing.values())
    spaced = sum(bool(re.search(r"\d:\d\d\S* +[\d.,]+( |$)", line)) for line in lines)
    if spaced >= max(most, 1):
        return " "
    likely = [separator for separator in _SEPARATORS if agreeing[separator] >= 0.6 * most]
    if lines and likely[0] not in lines[0]:  # it may only part a list in a cell, as of skills
        whole = (s for s in likely if agreeing[s] == len(lines) and usual[s] > usual[likely[0]])
        return next(whole, likely[0])
    return likely[0]


def _split(lines: Iterator[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)
