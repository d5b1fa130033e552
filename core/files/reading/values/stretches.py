"""Working hours, however a roster spells them: "9-5", "22:00-06:00", or 900 beside 1730."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import SERIALS
from core.files.reading.values.moments import NOON, read_moment
from core.model.week import DAY_MINUTES

_LONGEST_NIGHT = 14 * 60  # beyond which "09:00-05:30" ends in the afternoon
_LONGEST_SHIFT = 16 * 60  # beyond which "14-10" ends in the evening
_FIRST_MORNING_START = 6 * 60  # on a twelve-hour clock, "2-10" starts after noon

_TIME = (
    r"(?:\d\d?(?::[0-5]\d){1,2}|\d\d? ?h ?[0-5]\d(?![\d:])|\d\d?[.u][0-5]\d|\d\d?[.,](?:5|25|75)"
    r"|\d{1,4}|noon|midday|midnight)(?!\d)"
    r"(?: ?(?:[ap]\.? ?m\b\.?|uhr\b|uur\b|hrs?\b|hs?\b)|[ap]\b)?"
)
_BETWEEN = r" ?(?:-{1,2}>?|~|→|>|\b(?:to|till?|until|bis|tot|a|à|às|as|até|hasta|alle|au)\b) ?"
_RANGE = re.compile(
    rf"(?<![\d:])(?<!\d\.)(?P<start>{_TIME}){_BETWEEN}(?P<end>{_TIME})(?![\d:]|\.\d)"
    r"(?: ?\(?\+ ?1d?\)?(?![\d:.h-]))?",
    re.IGNORECASE,
)
_TWO_TIMES = re.compile(rf"(?P<start>{_TIME})[ /]+(?P<end>{_TIME})", re.IGNORECASE)
_DATE = re.compile(r"(?<![\d:.])(?:\d{4}-\d\d?-\d\d?|\d\d?-\d\d?-(?:\d\d){1,2})(?![\d:.-])")
_NUMBER = re.compile(r"\d{1,5}(?:[.,]\d+)?", re.ASCII)
_DASHES = str.maketrans("–—−‐‑", "-----")

Stretch = tuple[int, int]
"""Its start and end in minutes from a day's midnight. Either may lie in the next day."""


class Clock(NamedTuple):
    minute: int
    has_half: bool = False  # it says am or pm
    is_bare: bool = False  # like "9" or "5:30", which may be of either half of the day


class Written(NamedTuple):
    """A start and an end in a text, with the words on either side of them."""

    start: Clock
    end: Clock
    before: str = ""
    after: str = ""


@lru_cache(maxsize=8192)
def read_clock(cell: Cell) -> Clock | None:
    """For a cell that stands where a time of day should, so that 830 and 8.5 are times too."""
    if isinstance(cell, str):
        text = _tidy(cell).lstrip("'")
        if _NUMBER.fullmatch(text):
            clock = _from_number(float(text.replace(",", ".")))
            return clock and clock._replace(is_bare=clock.is_bare and text[0] != "0")
        if not (moment := read_moment(text)) or moment.length:
            return None
        is_bare = not (moment.has_half or moment.day or text[0] == "0" or "h" in text.lower())
        return Clock(moment.minute, moment.has_half, is_bare and moment.minute < NOON + 60)
    if isinstance(cell, float):
        return _from_number(cell)
    if isinstance(cell, date) and not isinstance(cell, datetime) and cell.year > 1904:
        return None
    moment = read_moment(cell)
    return moment and Clock(moment.minute)


@lru_cache(maxsize=8192)
def find_hours(text: str, only_marked: bool = False) -> tuple[Written, ...]:
    """Every start and end in a text. With `only_marked`, only those that have a colon."""
    text = _tidy(_DATE.sub("", _tidy(text[:2000])))
    matches = [m for m in _RANGE.finditer(text) if not only_marked or ":" in m[0]]
    if not matches and text.count(":") >= 2 and (pair := _TWO_TIMES.fullmatch(text)):
        matches = [pair]
    found = []
    for at, match in enumerate(matches):
        start, end = read_clock(match["start"]), read_clock(match["end"])
        if not start or not end:
            return ()
        before = text[matches[at - 1].end() if at else 0 : match.start()]
        after = text[match.end() : matches[at + 1].start() if at + 1 < len(matches) else None]
        found.append(Written(start, end, before.strip(), after.strip()))
    return tuple(found)


def has_hours(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(find_hours(cell))


def stretch(start: Clock, end: Clock, twelve_hour: bool = False) -> Stretch:
    """An end that is not after the start is in the afternoon, or else on the next day."""
    first, last = start.minute, end.minute
    if end.has_half and start.is_bare:
        first = (last - ((last - first) % NOON or NOON)) % DAY_MINUTES
    elif twelve_hour and start.is_bare and end.is_bare and 60 <= first < _FIRST_MORNING_START:
        first += NOON
    last += last % 60 == 59
    if last > first:
        is_brief = twelve_hour and end.is_bare and last - first < 120 and first < 9 * 60
        return first, last + NOON * is_brief  # "8-9"
    if not end.has_half and 60 <= last < NOON + 60:
        afternoon = last + NOON
        is_24_hour = first >= NOON + 60 and not start.has_half
        if is_24_hour and (not end.is_bare or last + DAY_MINUTES - first <= _LONGEST_SHIFT):
            return first, last + DAY_MINUTES  # nobody who writes 17:00 means 21:00 by 09:00
        is_long_night = last + DAY_MINUTES - first > _LONGEST_NIGHT and last != first
        if afternoon > first and (end.is_bare or is_long_night):
            is_early_hours = not start.is_bare and not start.has_half and afternoon - first < 180
            return first, last + DAY_MINUTES if is_early_hours and first >= NOON else afternoon
    return first, last + DAY_MINUTES


def read_minutes(cell: Cell) -> int | None:
    """A length of time: 7.5 and "7:30" are hours, and 30 and "30 min" are minutes."""
    if isinstance(cell, time | timedelta):
        clock = read_clock(cell)
        return clock and clock.minute
    text = f"{cell:g}" if isinstance(cell, float) else _tidy(str(cell)).lower()
    if match := re.fullmatch(r"(\d\d?) ?[:h] ?([0-5]\d)(?::00)? ?(?:h|m|min)?", text):
        return 60 * int(match[1]) + int(match[2])
    if match := re.fullmatch(r"(\d{1,4}(?:[.,]\d+)?) ?(m\w*|'|h\w*|std\.?)?", text):
        number, unit = float(match[1].replace(",", ".")), match[2] or ""
        return round(
            number if unit[:1] in ("m", "'") or (not unit and number > 14) else 60 * number
        )
    return None


def _from_number(number: float) -> Clock | None:
    if not 0 <= number < SERIALS[1]:
        return None
    whole, part = divmod(round(number, 8), 1)
    hundredths = round(100 * part, 4)
    if number > SERIALS[0] or number < 1 or (number < 2 and hundredths % 5):
        return Clock(round(part * DAY_MINUTES))  # as Excel keeps times
    if number <= 24 and hundredths % 25 == 0:
        return Clock(round(60 * number), is_bare=number < 13)
    if number < 24 and hundredths % 5 == 0 and hundredths < 60:
        return Clock(round(60 * whole + hundredths), is_bare=number < 13)
    hours, minutes = divmod(round(number), 100)
    if part or hours > 35 or minutes > 59 or minutes % 5 not in (0, 4):
        return None
    return Clock(60 * hours + minutes) if hours or minutes in (30, 45) else None


def _tidy(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).translate(_DASHES).split())
