"""Times of day and timestamps, however a cell spells them."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from datetime import datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import EXCEL_EPOCH, SERIALS, Day, day_from_text, read_day
from core.model.week import DAY_MINUTES

NOON = 12 * 60
_LATEST = DAY_MINUTES + NOON  # a working day may run on past midnight, as in 25:30
_UNIX_EPOCH = 25_569  # as Excel numbers days

_CLOCK = re.compile(
    r"(?P<hour>\d\d?)(?:(?:[:.]| ?h ?|u)?(?P<minute>[0-5]\d)"
    r"(?:[:.]?(?P<second>[0-5]\d)(?:[.,]\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.? ?(?:m\.?)?|h|hs|hrs?|uhr|uur|u)?",
    re.ASCII,
)
_MARKED = re.compile(r"\d(:\d| ?[ahpu]| ?(-|to|bis) ?\d)")
_DASH = re.compile(r" ?(?:-|\bto\b|\bbis\b|\btot\b|à|\ba\b(?= \d)) ?")
# The first kind of day is also of the second, but is found without searching.
_STAMP = re.compile(
    r"(?P<day>[\d/.-]{8,10}(?=[t ]\d\d?:)|.*?[^\s,-])(?:(?<=\d)t|[\s,_-]*[\s_])"
    r"(?P<clock>\d\d?(?:[:h]\d| ?[ap]m|\.\d\d(?![.\d])|\d\d(?:\d\d)?z?$).*)"
)
_ZONE = re.compile(
    r" ?(?:(?P<utc>z|utc|gmt)|[a-z]{1,3}t)? ?"
    r"(?:(?P<sign>[+-])(?P<hours>[01]?\d):?(?P<minutes>\d\d)?)?$",
    re.ASCII,
)
_SECOND_STAMP = re.compile(r"(?<=[\dzm])(?:/| ?- | to )(?=\d+[-/.]\d+[-/.]\d+[t ]\d)")
# Spellings that are put into the usual one before a time is read.
_RESPELT = [
    (re.compile(pattern), usual)
    for pattern, usual in (
        (r"(?:12 ?)?\bnoon\b|\bmidday\b", "12:00pm"),
        (r"(?:12 ?)?\bmidnight\b", "12:00am"),
        (r"π\.?μ\.?", "am"),
        (r"μ\.?μ\.?", "pm"),
        (r"\bklo?\.? ?(\d\d?)[.:]", r"\1:"),
        (r"^(?:from|von|van|de|das) (?=\d\d?[:.h ])|(?<= )(?:at|um|om) (?=\d\d?:)", ""),
        (r"(?<=\d\d) (\d\d?)\.(\d\d)\.(\d\d)(?!\d)", r" \1:\2:\3"),
        (r"(?<=[+-]\d{4}) \([a-z ]+\)$", ""),
        (r"\((utc|gmt)\)$", r"\1"),
        (r" ?[(\[] ?(\d\d?:[^)\]]*?) ?[)\]]$", r" \1"),
    )
]
_DASHES = str.maketrans("–—−‐", "----")


class Moment(NamedTuple):
    minute: int  # of the day, where 07:59:59 is 08:00, 24:00 is 1,440 and 25:30 is 1,530
    day: Day | None = None
    length: int = 0  # in minutes, where the cell is a range
    offset: int | None = None  # minutes ahead of UTC, where the cell says
    has_half: bool = False  # it says am or pm


MomentReader = Callable[[Cell], Moment | None]


def read_moment(cell: Cell) -> Moment | None:
    """For a cell that can only be a time: "8:30" is one, and "830" is left to `numeric_reader`."""
    if isinstance(cell, str):
        return _from_text(cell) if len(cell) < 100 else None
    if isinstance(cell, time):
        return Moment(60 * cell.hour + cell.minute + (cell.second >= 59))
    if isinstance(cell, timedelta):
        minute = round(cell.total_seconds() / 60)
        return Moment(minute) if 0 <= minute < _LATEST else None
    if isinstance(cell, datetime):
        minute = 60 * cell.hour + cell.minute + (cell.second >= 59)
        return Moment(minute, Day.of(cell)) if cell.year > 1904 else Moment(DAY_MINUTES + minute)
    # A time of exactly 24:00 is Excel's day one.
    return Moment(DAY_MINUTES) if 0 < getattr(cell, "year", 0) <= 1904 else None


def read_stamp(cell: Cell) -> Moment | None:
    """In a column of timestamps, a bare date is its midnight."""
    if moment := read_moment(cell):
        return moment
    day = read_day(cell)
    return Moment(0, day) if day and day.numbers else None


def numeric_reader(cells: Iterable[Cell]) -> MomentReader | None:
    """For a column of times written as numbers. Together they show what kind of number it is."""
    numbers = {number for number in map(_number, cells) if number is not None}
    if len(numbers) < 2 or not (convert := _numeric_kind(numbers)):
        return None

    def read(cell: Cell) -> Moment | None:
        number = _number(cell)
        return None if number is None else convert(number)

    return read


def start_before(start: Moment, end: Moment) -> int:
    """The minute at which "11:30-12:00PM" starts, where only the end says am or pm."""
    if end.has_half and not start.has_half:
        return (end.minute - (end.minute - start.minute) % NOON) % DAY_MINUTES
    return start.minute


def _numeric_kind(numbers: set[float]) -> Callable[[float], Moment | None] | None:
    low, high = min(numbers), max(numbers)
    if low > 19e10 and (high < 22e10 or 19e12 < low < high < 22e12):
        return lambda number: _from_text(f"{number:.0f}"[:8] + " " + f"{number:.0f}"[8:])
    if low > 5e8:
        a_day = 86_400 * (1000 if low > 1e11 else 1)
        return lambda number: _serial(_UNIX_EPOCH + number / a_day, offset=0)
    if low > SERIALS[0]:
        return _serial
    if low < 1 and high < _LATEST / DAY_MINUTES:
        return lambda number: _minutes(number * DAY_MINUTES)
    if high <= 24 and all(number % 0.25 == 0 for number in numbers):
        return lambda number: _minutes(number * 60)
    if high <= 24:
        return lambda number: _minutes(number // 1 * 60 + number % 1 * 100)
    if high - low + 1 == len(numbers) <= 24 and high < _LATEST / 60:
        return lambda number: _minutes(number * 60)
    if high - low + 1 == len(numbers) in (48, 96) and low <= 1:
        return lambda number: _minutes((number - low) * DAY_MINUTES / len(numbers))
    if any(number % 5 for number in numbers):
        return None
    if all(number % 100 < 60 for number in numbers):
        return lambda number: _minutes(number // 100 * 60 + number % 100)
    return _minutes


def _number(cell: Cell) -> float | None:
    if isinstance(cell, str) and re.fullmatch(r"[0-9]{1,14}([.,][0-9]+)?", cell):
        return float(cell.replace(",", "."))
    return cell if isinstance(cell, float) and 0 <= cell < 1e14 else None


def _minutes(minutes: float) -> Moment | None:
    return Moment(round(minutes)) if minutes < _LATEST else None


def _serial(number: float, offset: int | None = None) -> Moment | None:
    if not SERIALS[0] < number < SERIALS[1]:
        return None
    days, minute = divmod(round(number * DAY_MINUTES), DAY_MINUTES)
    return Moment(minute, Day.of(EXCEL_EPOCH + timedelta(days)), offset=offset)


def _from_text(text: str) -> Moment | None:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_DASHES)
    text = text.lower()
    if moment := _as_spelt(text):
        return moment
    respelt = text
    for pattern, usual in _RESPELT:
        respelt = pattern.sub(usual, respelt)
    return _as_spelt(respelt) if respelt != text else None


def _as_spelt(text: str) -> Moment | None:
    if len(text) > 28:
        text = _SECOND_STAMP.split(text)[0]
    if (stamp := _STAMP.fullmatch(text)) and (day := day_from_text(stamp["day"])):
        if len(day.numbers) == 2 and stamp["clock"].isdecimal():
            return None  # 4 May 2026 is not at 20:26
        clock = _zoned(stamp["clock"])
        if day.numbers[:1] in ((1899,), (1900,)):  # a database's way to hold a time with no date
            return clock
        return clock and Moment(clock.minute, day, clock.length, clock.offset, clock.has_half)
    if not _MARKED.search(text):
        return None
    # Without a date, "08:00-16:00" is a range too long for an interval, not a time and its offset.
    return _zoned(text) if "-" not in text else _range(" ".join(text.split()))


@lru_cache(maxsize=8192)
def _zoned(text: str) -> Moment | None:
    text = " ".join(text.split())
    if moment := _clock(text) or (text.count(":") != 3 and _range(text)):
        return moment
    zone = _ZONE.search(text)
    if not zone or not (moment := _clock(text[: zone.start()])):
        return None
    if zone["sign"]:
        minutes = 60 * int(zone["hours"]) + int(zone["minutes"] or 0)
        return moment._replace(offset=-minutes if zone["sign"] == "-" else minutes)
    return moment._replace(offset=0 if zone["utc"] else None)


def _range(text: str) -> Moment | None:
    ends = [_clock(part) for part in _DASH.split(text)]
    if len(ends) != 2 or not ends[0] or not ends[1]:
        return None
    start = start_before(ends[0], ends[1])
    length = 5 * round((ends[1].minute - start) % NOON / 5)  # 08:00-08:29 is half an hour
    return Moment(start, None, length, None, ends[1].has_half) if 0 < length <= 60 else None


def _clock(text: str) -> Moment | None:
    if not (match := _CLOCK.fullmatch(text)):
        return None
    hour, minute = int(match["hour"]), int(match["minute"] or 0) + (int(match["second"] or 0) >= 59)
    if match["half"] and hour <= 12:
        hour = hour % 12 + 12 * (match["half"] == "p")
    minute += 60 * hour
    return Moment(minute, has_half=bool(match["half"])) if minute < _LATEST else None
