"""Times, hours and days as people type them, in a cell of the window or of the saved plan."""

import re
from collections.abc import Callable, Iterable

from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span
from core.model.week import DAY_MINUTES, DAY_NAMES, DAYS

_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?:[:.h]?(?P<minute>[0-5]\d)(?::00)?|h)?\s*(?:(?P<half>[ap])\.?(?:m\.?)?)?",
    re.ASCII,
)
_HALF_UNSAID = re.compile(r"([1-9]|1[01])([:.h]\d\d)?")
_DASH = re.compile(r"[-–—]| to ")
_AND = re.compile(r" ?[,;/+&] ?| and ")
_NO_HOURS = {"", "-", "–", "off", "closed", "no", "none"}
_ALL_HOURS = {"any", "all", "all day", "24h", "open", "yes"}


def parse_clock(text: str) -> int:
    """Minutes from midnight for "9", "9:30", "0930", "9.30" or "9:30 pm". 24:00 is 1,440."""
    if match := _CLOCK.fullmatch(_plain(text)):
        hour, minute = int(match["hour"]), int(match["minute"] or 0)
        if match["half"] and 1 <= hour <= 12:
            return 60 * (hour % 12 + 12 * (match["half"] == "p")) + minute
        if not match["half"] and 60 * hour + minute <= DAY_MINUTES:
            return 60 * hour + minute
    raise InputError(f'"{text.strip()}" is not a time of day. Write it like 9, 17:30 or 5:30 pm.')


def parse_span(text: str) -> Span | None:
    """Hours such as "9-17:30", "22:00-06:00" or "all day"; None for "off", "closed" or nothing."""
    plain = _plain(text)
    if plain in _NO_HOURS:
        return None
    if plain in _ALL_HOURS:
        return ALL_DAY
    ends = _DASH.split(plain)
    if len(ends) != 2 or not all(end.strip() for end in ends):
        raise InputError(
            f'"{text.strip()}" is not a start and an end. Write it like 9-17:30 or 22:00-06:00.'
        )
    start, end = parse_clock(ends[0]) % DAY_MINUTES, parse_clock(ends[1])
    return Span(start, end if end > start else end + DAY_MINUTES)


def parse_working_hours(text: str) -> Span | None:
    """As parse_span, for one person's day: "9-5:30" ends in the afternoon, not the next morning."""
    span = parse_span(text)
    if span and text.strip() == str(span):
        return span  # written in full, as CallRoster writes it
    if span and _HALF_UNSAID.fullmatch(_DASH.split(_plain(text))[-1].strip()):
        afternoon = span.end - DAY_MINUTES // 2
        if span.end >= DAY_MINUTES and afternoon > span.start:
            return Span(span.start, afternoon)
    return span


def parse_spans(text: str) -> tuple[Span, ...]:
    """One person's day, in one part or several: "9-17", or "9-12, 16-20". None for a day off."""
    spans: list[Span] = []
    for part in _AND.split(_plain(text)):
        if span := parse_working_hours(part):
            noon = DAY_MINUTES // 2
            if (
                spans
                and span.start < spans[-1].end <= span.start + noon < DAY_MINUTES
                and span.minutes < noon
                and part[0] != "0"
            ):
                span = Span(span.start + noon, span.end + noon)  # "9-12, 4-8"
            if spans and span.start <= spans[-1].end:
                raise InputError(f'The parts of "{text.strip()}" must be in order, and not touch.')
            spans.append(span)
    return tuple(spans)


def format_spans(spans: Iterable[Span]) -> str:
    return ", ".join(map(str, spans))


def parse_days(text: str) -> frozenset[int]:
    """Days such as "Mon, Wed", "Sat Sun" or "Fri-Mon"; Monday is 0."""
    days: set[int] = set()
    for part in re.split(r"[\s,;/+&]+", re.sub(r" ?[-–—] ?| to ", "-", _plain(text))):
        if part not in _NO_HOURS | {"and"}:
            first, _, last = part.partition("-")
            start = _day(first)
            days.update((start + n) % 7 for n in range((_day(last or first) - start) % 7 + 1))
    return frozenset(days)


def format_days(days: frozenset[int] | tuple[int, ...]) -> str:
    return ", ".join(DAYS[day] for day in sorted(days))


def _day(word: str) -> int:
    stem = word.rstrip(".")
    for day, name in enumerate(DAY_NAMES):
        if len(stem) >= 2 and name.lower().startswith(stem):
            return day
    raise InputError(f'"{word}" is not a day of the week. Write days like Mon, Wed or Sat-Sun.')


def _plain(text: str) -> str:
    return " ".join(text.lower().split())


def format_chance(share: float, percent: Callable[[float], str] = "{:.0%}".format) -> str:
    """A sample of weeks never shows that something is certain, or impossible."""
    return "over 99%" if share > 0.99 else "under 1%" if share < 0.01 else percent(share)


def duration(minutes: float) -> str:
    """Such as "7 h 30 min"."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest} min" if hours and rest else f"{hours} h" if hours else f"{rest} min"
