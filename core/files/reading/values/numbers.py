"""Counts and durations, with whatever decimal mark, thousands mark or unit."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable
from datetime import datetime, time, timedelta
from functools import lru_cache
from statistics import median

from core.files.reading.choices import Question
from core.files.reading.findings import Findings
from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import measure_named, plain, unit_named
from core.files.reading.sources.cells import Cell

_NUMBER = re.compile(r"([-+]?(?:\d[\d.,' ]*|[.,]\d+)(?:e[-+]?\d{1,3})?) ?([^\W\d]*\.?|%)", re.ASCII)
_CLOCKED = re.compile(r"(?:(\d{1,6}):)?(\d{0,6}):([0-5]\d(?:[.,]\d+)?)(?: ?min)?", re.ASCII)
_SPELT = re.compile(
    r"(?:pt)?(?:(\d{1,6}) ?h\w* ?)??(?:(\d{1,6}) ?(?:m[a-z]*|') ?)?"
    r"(?:(\d{1,6}(?:\.\d+)?) ?(?:s[a-z]*|\")?)?",
    re.ASCII,
)
_GROUPED = {
    ".": re.compile(r"[-+]?(\d+|[1-9]\d{0,2}([,' ]\d{2,3})*[,' ]\d{3}|)(\.\d*)?(e.*)?"),
    ",": re.compile(r"[-+]?(\d+|[1-9]\d{0,2}([.' ]\d{3})+|)(,\d*)?(e.*)?"),
}
_CLOSED = {"", "x", "closed", "off", "geschlossen", "ferme", "cerrado", "fechado", "chiuso"}
_NO_VALUE = {"n a", "na", "nan", "null", "none", "tbc", "tbd"}
_MOST_LIKELY_CALLS = 20_000  # in one interval
MARKS = {"point": ".", "comma": ","}


def is_blank(cell: Cell) -> bool:
    """Empty, or saying that the centre is shut."""
    if isinstance(cell, str):
        return not cell[-1].isdigit() and "?" not in cell and plain(cell) in _CLOSED
    return cell is None


def is_placeholder(cell: Cell) -> bool:
    """Stands where a figure should be."""
    return is_blank(cell) or (
        isinstance(cell, str) and (cell[0] == "#" or plain(cell) in _NO_VALUE)
    )


def is_figure(cell: Cell) -> bool:
    if isinstance(cell, str):
        return bool(_split(cell)) or _spelt_seconds(cell, 1) is not None
    return isinstance(cell, (float, time, timedelta))


def read_count(cell: Cell, mark: str) -> float | None:
    """None if it is not a number."""
    if isinstance(cell, str) and (parts := _split(cell)):
        digits, unit = parts
        return _value(digits, mark) if not unit or measure_named(unit) is Role.CALLS else None
    return cell if isinstance(cell, float) and math.isfinite(cell) else None


def read_share(cell: Cell) -> float | None:
    """As written, with or without its percent sign. It has no thousands, so any mark is decimal."""
    if not isinstance(cell, str):
        return read_count(cell, ".")
    return read_count(cell.replace("%", "").strip().replace(",", ".") or None, ".")


def read_duration(cell: Cell, mark: str, unit: float | None) -> tuple[float, bool] | None:
    """Seconds and True; or a bare number and False, if neither cell nor heading gives a `unit`."""
    if isinstance(cell, timedelta):
        return round(cell.total_seconds(), 2), True
    if isinstance(cell, time):
        return round(
            3600 * cell.hour + 60 * cell.minute + cell.second + cell.microsecond / 1e6, 2
        ), True
    if isinstance(cell, datetime) and cell.year == 1900:
        return (cell - datetime(1899, 12, 31)).total_seconds(), True
    number = read_count(cell, mark)
    if number is None and isinstance(cell, str):
        if (parts := _split(cell)) and (own := unit_named(parts[1]) or (parts[1] == "m") * 60):
            number, unit = _value(parts[0], mark), own
        elif (seconds := _spelt_seconds(cell, 60 if unit == 3600 else 1)) is not None:
            return seconds, True
    return None if number is None else (number * (unit or 1), unit is not None)


def decimal_mark(
    cells: Collection[Cell], others: Iterable[Cell], separator: str | None, findings: Findings
) -> str:
    """The mark in `cells`, which hold one kind of figure. `others` are the file's other figures."""
    texts = _digits(cells)
    if mark := _proven_mark(texts):
        return mark
    marked = [
        text for text in texts if not text.isdigit() and _value(text, ".") != _value(text, ",")
    ]
    if not marked:
        return "."
    # Each is like 1,250: a little over one, or over a thousand.
    mark, other = (",", ".") if "," in marked[0] else (".", ",")
    small = [_value(text, mark) or 0 for text in marked]
    bare = [float(text) for text in texts if text.isdigit() and float(text)]
    bare += [cell for cell in cells if isinstance(cell, float) and cell > 0]
    if bare:
        return other if median(bare) > 30 * median(small) else mark
    if proven := _proven_mark(_digits(others)):
        return proven
    if separator == "," and mark == ".":
        return mark
    if separator != "," and 1000 * max(small) <= _MOST_LIKELY_CALLS:
        names = {symbol: name for name, symbol in MARKS.items()}
        answers = {f"About {small[0]:.0f}": names[mark], f"{1000 * small[0]:.0f}": names[other]}
        raise Question(f"How much is {marked[0]}?", "decimal_mark", answers)
    chosen = mark if 1000 * max(small) > _MOST_LIKELY_CALLS else other
    findings.say(f"Numbers such as {marked[0]} were read as {_value(marked[0], chosen):g}.")
    return chosen


def _digits(cells: Iterable[Cell]) -> list[str]:
    return [parts[0] for cell in cells if isinstance(cell, str) and (parts := _split(cell))]


def _proven_mark(texts: list[str]) -> str | None:
    marked = [text for text in texts if not text.isdigit()]
    points, commas = (sum(_value(text, mark) is not None for text in marked) for mark in ".,")
    return None if points == commas else "." if points > commas else ","


@lru_cache(maxsize=65_536)
def _split(text: str) -> tuple[str, str] | None:
    """A number's digits, and the unit after them."""
    if len(text) > 40:
        return None
    text = unicodedata.normalize("NFKC", text).lower().replace("−", "-").replace("’", "'")
    if negative := re.fullmatch(r"\((.+)\)|(.+)-", text):
        text = f"-{negative[1] or negative[2]}"
    match = _NUMBER.fullmatch(text.lstrip("'"))
    if not match or (_value(match[1].strip(), ".") is None is _value(match[1].strip(), ",")):
        return None
    return match[1].strip(), match[2].rstrip(".")


def _value(digits: str, mark: str) -> float | None:
    if not _GROUPED[mark].fullmatch(digits):
        return None
    number = float(re.sub(rf"[^\de+{mark}-]", "", digits).replace(",", "."))
    return number if math.isfinite(number) else None


def _spelt_seconds(text: str, last_unit: float) -> float | None:
    """For "4:05", "0:04:05" or "4m 5s". `last_unit` is what the 05 of 4:05 counts."""
    if match := _CLOCKED.fullmatch(text):
        scale = 1 if match[1] else last_unit
    elif re.search(r"\d ?[hms']", text.lower()) and (match := _SPELT.fullmatch(text.lower())):
        scale = 1
    else:
        return None
    hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in match.groups())
    return scale * (3600 * hours + 60 * minutes + seconds)
