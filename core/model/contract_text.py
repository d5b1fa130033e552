"""A contract's terms as people type them, in a cell of the window, a staff list or a saved plan.

Each `parse_` undoes its `format_`. A parser takes text that is not empty.
"""

import re
from itertools import groupby

from core.model.contracts import Range, Weekends
from core.model.errors import InputError
from core.model.hours import Span, WeeklyHours
from core.model.text import format_spans, parse_days, parse_spans
from core.model.week import DAY_MINUTES, DAYS

_HOURS = re.compile(
    r"(?:(\d{1,3})\s?[:h]\s?([0-5]\d)(?::00)?|(\d{1,3}(?:[.,]\d+)?|[.,]\d+))\s*(?:h|hrs?|hours?)?",
    re.ASCII,
)
_MINUTES = re.compile(r"(\d{1,4})\s*(?:m|mins?|minutes?)", re.ASCII)
_DASH = re.compile(r"\s*(?:[-–—]|\bto\b)\s*")
_DAYS_THEN_HOURS = re.compile(r"[\s,;]*([^\W\d][^\d]*?)[\s:=]*(\d.*?)(?=[\s,;]+[^\W\d]{2}|$)")
_HALF_OF_DAY = re.compile(r"(?<=\d)\s+([ap]m)\b")


def parse_hours(text: str) -> int:
    """Minutes, for "37.5", "37,5", "38:30", "8 h" or "90 min"."""
    plain = text.strip().lower()
    if match := _HOURS.fullmatch(plain):
        hours, minutes, decimal = match.groups()
        return (
            round(60 * float(decimal.replace(",", ".")))
            if decimal
            else 60 * int(hours) + int(minutes)
        )
    if match := _MINUTES.fullmatch(plain):
        return int(match[1])
    raise InputError(f'"{text.strip()}" is not a number of hours. Write it like 37.5 or 38:30.')


def format_hours(minutes: int) -> str:
    """As "8" or "37:30", which read the same in every locale."""
    hours, rest = divmod(minutes, 60)
    return f"{hours}:{rest:02d}" if rest else str(hours)


def parse_hours_range(text: str) -> Range:
    """Minutes, for "37.5" or "12-20"."""
    ends = _DASH.split(text.strip().lower())
    if len(ends) > 2 or not all(ends):
        raise InputError(f'"{text.strip()}" is not hours. Write them like 37.5, 38:30 or 12-20.')
    return Range(parse_hours(ends[0]), parse_hours(ends[-1]))


def format_hours_range(minutes: Range) -> str:
    return "-".join(map(format_hours, dict.fromkeys(minutes)))


def parse_days_range(text: str) -> Range:
    """For "5" or "4-5"."""
    ends = _DASH.split(re.sub(r"\s*days?$", "", text.strip().lower()))
    if len(ends) > 2 or not all(end.isascii() and end.isdigit() and len(end) < 4 for end in ends):
        raise InputError(f'"{text.strip()}" is not a number of days. Write it like 5 or 4-5.')
    return Range(int(ends[0]), int(ends[-1]))


def format_days_range(days: Range) -> str:
    return "-".join(map(str, dict.fromkeys(days)))


def parse_spread(text: str) -> int:
    """How far starts may vary, in minutes: "2:00", "0" or "any"."""
    word = text.strip().lower()
    return DAY_MINUTES if word == "any" else 0 if word in ("none", "fixed") else parse_hours(text)


def format_spread(minutes: int) -> str:
    return "any" if minutes == DAY_MINUTES else f"{minutes // 60}:{minutes % 60:02d}"


def parse_weekends(text: str) -> Weekends:
    """For "1 in 3"."""
    if match := re.fullmatch(
        r"(\d{1,3})\s*(?:in|of|/)\s*(\d{1,3})", text.strip().lower(), re.ASCII
    ):
        return Weekends(int(match[1]), int(match[2]))
    raise InputError(f'"{text.strip()}" is not so many weekends in so many. Write it like 1 in 3.')


def parse_pattern(text: str) -> tuple[WeeklyHours, ...]:
    """For "Mon-Thu 9-15; Fri 9-12". A "|" parts the weeks of a rotation; one may be "off"."""
    return tuple(_week(week.strip()) for week in text.split("|"))


def format_pattern(weeks: tuple[WeeklyHours, ...]) -> str:
    return " | ".join(map(_format_week, weeks))


def _week(text: str) -> WeeklyHours:
    by_day: list[tuple[Span, ...]] = [()] * 7
    rest = (
        "" if text.lower() == "off" else _HALF_OF_DAY.sub(r"\1", text.lower()).replace(" to ", "-")
    )
    while rest.strip(" ,;") or not text:
        if not (match := _DAYS_THEN_HOURS.match(rest)):
            raise InputError(
                f'"{text}" is not days and their hours. Write it like Mon-Thu 9-15; Fri 9-12.'
            )
        for day in parse_days(match[1]):
            by_day[day] = parse_spans(match[2].strip(" ,;"))
        rest = rest[match.end() :]
    return WeeklyHours.of(by_day)


def _format_week(week: WeeklyHours) -> str:
    parts = []
    for spans, run in groupby(range(7), week.spans):
        first, *later = (DAYS[day] for day in run)
        if spans:
            parts.append(f"{first}{'-' + later[-1] if later else ''} {format_spans(spans)}")
    return "; ".join(parts) or "off"
