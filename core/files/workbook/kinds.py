"""How each kind of value stands in a cell, and what Excel may have made of it since."""

import csv
import json
import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from enum import StrEnum
from typing import Any

from core.files.reading.sources.cells import UNSAVED
from core.model.errors import InputError, check_range
from core.model.hours import Span
from core.model.text import (
    format_days,
    format_spans,
    parse_clock,
    parse_days,
    parse_span,
    parse_spans,
    parse_working_hours,
)
from core.model.week import DAY_MINUTES, DAYS, format_clock

Value = str | float | date | time | timedelta
"""What a cell that is not empty holds."""

AS_TYPED = "@"  # Excel's Text format, in which 9-17 does not become 17 September
_REQUIRED = object()
_LAST_EPOCH_YEAR = 1904  # a time of 24:00 or more arrives as a date in 1900 or 1904
_UNSAFE = re.compile(r"[\x00-\x09\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_x[0-9A-Fa-f]{4}_")
_FAILED_FORMULA = re.compile(rf"#(N/A|DIV/0!|NAME\?|ERROR|[A-Z]+!)|{UNSAVED}")
_NUMBER = re.compile(r"[-+]?(\d+|\d*\.\d+|\d+,(\d{1,2}|\d{4,}))(e[-+]?\d{1,3})?|-?inf", re.ASCII)
_DURATION = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


@dataclass(frozen=True)
class Kind:
    """`read` undoes `write`, and raises InputError for what it cannot use."""

    read: Callable[[Value], Any]
    write: Callable[[Any], Value | None]
    number_format: str = AS_TYPED
    choices: tuple[str, ...] = ()  # offered in a drop-down list
    blank: object = _REQUIRED  # what an empty cell means
    none: str | None = None  # the word written for None

    def or_blank(self, meaning: object = None) -> "Kind":
        return replace(self, blank=meaning)

    def shown_as(self, number_format: str) -> "Kind":
        return replace(self, number_format=number_format)

    def within(self, low: float, high: float) -> "Kind":
        def read(cell: Value) -> float:
            check_range("The value", value := self.read(cell), low, high)
            return value

        return replace(self, read=read)

    def from_cell(self, cell: Value | None) -> Any:
        if isinstance(cell, str) and _FAILED_FORMULA.fullmatch(cell):
            raise InputError(
                f"The formula here has no result ({cell}). "
                "Correct it in Excel and save the file, or type the value."
            )
        if cell is not None:
            return self.read(cell)
        if self.blank is _REQUIRED:
            raise InputError("The cell is empty. Fill it in.")
        return self.blank

    def to_cell(self, value: Any) -> Value | None:
        if value is None:
            return self.none
        return None if self.blank == "" == value else self.write(value)


def _needs_quotes(text: str) -> bool:
    """Whether a cell would lose some of it, or it would be read back as something else."""
    mangled = not text or text != text.strip() or _UNSAFE.search(text)
    return bool(mangled or _FAILED_FORMULA.fullmatch(text) or _unquoted(text) != text)


def _unquoted(text: str) -> str:
    if text.startswith('"') and text.endswith('"'):
        with suppress(ValueError):
            if _needs_quotes(inner := json.loads(text)):
                return inner
    return text


def _write_text(text: str) -> str:
    return json.dumps(text).replace("_x", r"\u005fx") if _needs_quotes(text) else text


def _read_text(cell: Value) -> str:
    if isinstance(cell, str):
        return _unquoted(cell)
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _read_number(cell: Value) -> float:
    if isinstance(cell, float):
        return cell
    if isinstance(cell, date | time | timedelta):
        raise InputError(
            "Excel has turned this into a date or a time. "
            "Set the cell's format to General and type the number again."
        )
    if not _NUMBER.fullmatch(text := _read_text(cell).lower()):
        raise InputError(f'"{cell}" is not a number. Write it like 1200 or 12.5.')
    return float(text.replace(",", "."))


def _write_number(number: float) -> Value | None:
    if math.isfinite(number):
        return float(number)
    return None if math.isnan(number) else str(float(number))


def _whole(number: float) -> int:
    if not math.isfinite(number) or abs(number - round(number)) > 1e-6:
        raise InputError(f"{number:g} is not a whole number.")
    return round(number)


def _shifted(number: float, places: int) -> float:
    """Moving the decimal point makes 0.07 into 7, where multiplying makes 7.000000000000001."""
    return float(Decimal(repr(float(number))).scaleb(places))


def _read_percent(cell: Value) -> float:
    if isinstance(cell, str):
        return _read_number(cell.removesuffix("%").strip())
    return _shifted(_read_number(cell), 2)


def _write_percent(percent: float) -> Value:
    """A share, so that both 85 and 85% can be typed over it. Text where that would lose a digit."""
    share = _shifted(percent, -2)
    return share if _shifted(share, 2) == percent else f"{float(percent)!r}%"


def _read_share(cell: Value) -> float:
    is_percent = isinstance(cell, str) and cell.endswith("%")
    return _shifted(_read_percent(cell), -2) if is_percent else _read_number(cell)


def _elapsed_seconds(cell: Value) -> int | None:
    """Of anything that Excel or a person wrote with colons. 07:59:59.997 stands for 08:00."""
    if isinstance(cell, str) and (match := _DURATION.fullmatch(cell)):
        hours, minutes, seconds = map(int, match.groups("0"))
        return 3600 * hours + 60 * minutes + seconds
    if isinstance(cell, time):
        cell = datetime.combine(date.min, cell) - datetime.min
    return round(cell.total_seconds()) if isinstance(cell, timedelta) else None


def _read_seconds(cell: Value) -> float:
    if (seconds := _elapsed_seconds(cell)) is None:
        return _read_number(cell)
    # Excel takes 5:30 for hours and minutes, and no call lasts that long.
    return seconds / 60 if seconds >= 3600 and seconds % 60 == 0 else float(seconds)


def _duration(unit_seconds: int) -> Callable[[Value], float]:
    def read(cell: Value) -> float:
        seconds = _elapsed_seconds(cell)
        return _read_number(cell) if seconds is None else seconds / unit_seconds

    return read


def _read_clock(cell: Value) -> int:
    if isinstance(cell, date) and cell.year <= _LAST_EPOCH_YEAR:
        cell = cell.time() if isinstance(cell, datetime) else time()
    if isinstance(cell, float) and 0 < cell < 1:
        cell = timedelta(days=cell)
    if isinstance(cell, time | timedelta):
        return round((_elapsed_seconds(cell) or 0) / 60) % DAY_MINUTES
    return parse_clock(_read_text(cell)) % DAY_MINUTES


def _read_span(cell: Value) -> Span | None:
    if isinstance(cell, date):
        raise InputError("Excel has turned these hours into a date. Type them like 9:00-17:00.")
    return parse_span(_read_text(cell))


def _read_working_hours(cell: Value) -> Span | None:
    """Hours that are not written in full may leave "pm" unsaid, as 9-5 does."""
    span = _read_span(cell)
    return span if cell == str(span) else parse_working_hours(_read_text(cell))


def _read_spans(cell: Value) -> tuple[Span, ...]:
    with suppress(InputError):
        spans = tuple(filter(None, map(parse_span, _read_text(cell).split(", "))))
        if cell == format_spans(spans):
            return spans
    if isinstance(cell, date):
        _read_span(cell)
    return parse_spans(_read_text(cell))


def _read_end(cell: Value) -> int:
    """Midnight may be the day's end."""
    return DAY_MINUTES if _elapsed_seconds(cell) == 60 * DAY_MINUTES else _read_clock(cell)


def _read_names(cell: Value) -> tuple[str, ...]:
    lines = _read_text(cell).replace("\r", "\n").split("\n")
    try:
        rows = list(csv.reader(lines, delimiter=";", skipinitialspace=True))
    except csv.Error:
        raise InputError(
            "These names cannot be told apart. Put a semicolon between them."
        ) from None
    return tuple(name.strip() for row in rows for name in row if name.strip())


def _write_names(names: tuple[str, ...]) -> Value | None:
    quoted = ('"{}"'.format(n.replace('"', '""')) if re.search('[;"]', n) else n for n in names)
    return _write_text("; ".join(quoted)) if names else None


def _read_date(cell: Value) -> date:
    if isinstance(cell, date):
        return date(cell.year, cell.month, cell.day)
    try:
        return date.fromisoformat(cell if isinstance(cell, str) else "")
    except ValueError:
        raise InputError(f'"{_read_text(cell)}" is not a date. Write it like 2026-03-02.') from None


def _read_day(cell: Value) -> int:
    if len(days := parse_days(_read_text(cell))) != 1:
        raise InputError(f'"{_read_text(cell)}" is not one day of the week. Write it like Mon.')
    return min(days)


def _read_yes_no(cell: Value) -> bool:
    word = _read_text(cell).lower()
    if word in ("yes", "y", "x", "true", "1"):
        return True
    if word in ("no", "n", "-", "false", "0"):
        return False
    raise InputError(f'"{_read_text(cell)}" is neither yes nor no.')


def one_of(options: type[StrEnum] | dict[str, Any]) -> Kind:
    """An enumeration, or values by the word that stands for each."""
    values = options if isinstance(options, dict) else {str(each): each for each in options}

    def read(cell: Value) -> Any:
        for word, value in values.items():
            if word.casefold() == _read_text(cell).casefold():
                return value
        raise InputError(f'"{_read_text(cell)}" is not one of: {", ".join(values)}.')

    return Kind(read, {value: word for word, value in values.items()}.get, choices=tuple(values))


def typed(parse: Callable[[str], Any], write: Callable[[Any], str]) -> Kind:
    """What the window takes as text. Excel makes a length of time of 38:30, and a date of 4-5."""

    def read(cell: Value) -> Any:
        if isinstance(cell, date):
            raise InputError(
                "Excel has made a date of this. Set the cell's format to Text and type it again."
            )
        if isinstance(cell, time | timedelta):
            cell = "{}:{:02d}".format(*divmod(round((_elapsed_seconds(cell) or 0) / 60), 60))
        return parse(_read_text(cell))

    return Kind(read, write)


def some(hours: Kind) -> Kind:
    """Hours that cannot be "off"."""

    def read(cell: Value) -> Span:
        if not (span := hours.read(cell)):
            raise InputError("Hours are needed here. Write them like 9:00-17:00.")
        return span

    return replace(hours, read=read)


TEXT = Kind(_read_text, _write_text)
NUMBER = Kind(_read_number, _write_number, "General")
WHOLE = Kind(lambda cell: _whole(_read_number(cell)), float, "General")
MONEY = NUMBER.shown_as("#,##0.00")
PERCENT = Kind(_read_percent, _write_percent, "0.0#%")  # held as 0-100
SHARE = Kind(_read_share, _write_number, "0.0%")  # held as 0-1
SECONDS = replace(NUMBER, read=_read_seconds)
MINUTES = replace(WHOLE, read=lambda cell: _whole(_duration(60)(cell)))
HOURS = replace(NUMBER, read=_duration(3600))
LENGTH = Kind(  # held in minutes
    lambda cell: round(60 * HOURS.within(0, 24).read(cell)), lambda minutes: minutes / 60, "General"
)
SPAN = Kind(_read_span, str)
WORKING_HOURS = Kind(_read_working_hours, str)
SPANS = Kind(_read_spans, format_spans)
CLOCK = Kind(_read_clock, format_clock)
CLOCK_TO_24 = Kind(_read_end, lambda minute: "{:02d}:{:02d}".format(*divmod(minute, 60)))
NAMES = Kind(_read_names, _write_names).or_blank(())
DATE = Kind(_read_date, lambda day: day if day.year > _LAST_EPOCH_YEAR else str(day), "yyyy-mm-dd")
DAY = Kind(_read_day, DAYS.__getitem__, choices=DAYS)
DAY_SET = Kind(
    lambda cell: parse_days(_read_text(cell)), lambda days: format_days(days) or None
).or_blank(frozenset())
YES_NO = Kind(_read_yes_no, lambda yes: "yes" if yes else "no", choices=("yes", "no"))
TICK = replace(YES_NO, write=lambda yes: "yes" if yes else None, blank=False)
