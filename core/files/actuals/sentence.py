"""Actuals as someone would say them: "4,100 calls at 76% up to Wednesday 12:00"."""

import re
from datetime import date

from core.files.reading.choices import Choices
from core.files.reading.findings import Findings, quoted
from core.files.reading.language.vocabulary import Words
from core.files.reading.values.calendar import settle
from core.files.reading.values.days import find_day
from core.model.actuals import Reported
from core.model.errors import InputError
from core.model.text import parse_clock
from core.model.week import DAY_MINUTES

_EXAMPLE = '"4,100 calls at 76% up to Wednesday 12:00"'
_PERCENT = re.compile(r"(\d+(?:[.,]\d+)?)\s*(?:%|percent|per cent)", re.IGNORECASE)
_CLOCK = re.compile(r"\b(\d\d?(?::\d\d)? ?[ap]\.?m\b\.?|\d\d?[:h]\d\d\b|noon\b|midday\b)", re.I)
_COUNT = r"(?<![\w./-])(\d{1,3}(?:[,.' \xa0\u202f]\d{3})+|\d+)(?![\w/-]|\.\d)"
_CALLS = re.compile(_COUNT + r"\s*(?:calls?|contacts?|offered|anrufe?n?|appels?|llamadas?)\b", re.I)
_IN_TIME = re.compile(_COUNT + r"\s*(?:calls? )?(?:answered )?in time\b", re.IGNORECASE)
_says_until = Words("up_to until till through thru by to so_far as_of bis jusqu* hasta tot")
_SENTENCE_ENDS = re.compile(r"\n|;(?=\s)")


def is_sentence(text: str) -> bool:
    """As against a table, whose headings have no figure."""
    first = text.strip().partition("\n")[0]
    return bool("\t" not in first and len(text) < 2000) and bool(
        _CALLS.search(first) or (_PERCENT.search(first) and not re.search(r"[,;]\S*[,;]", first))
    )


def read_sentences(text: str, monday: date | None) -> list[Reported]:
    """One for the whole week so far, or a line for each day."""
    reports: list[Reported] = []
    for line in filter(None, map(str.strip, _SENTENCE_ENDS.split(text))):
        reports.append(_report(line, monday, reports[-1].end if reports else 0))
    return reports


def _report(line: str, monday: date | None, after: int) -> Reported:
    (level, clock, in_time), rest = _taken(line, _PERCENT, _CLOCK, _IN_TIME)
    largest = max(re.finditer(_COUNT, rest), key=lambda found: _whole(found[1]), default=None)
    calls = _CALLS.search(rest) or largest
    if not calls:
        raise InputError(f"{quoted(line)} has no number of calls. Write it like {_EXAMPLE}.")
    before, behind = rest[: calls.start()], rest[calls.end() :]
    day = _day(f"{before} {behind}", monday)
    if day is None:
        raise InputError(f"{quoted(line)} names no day. Write it like {_EXAMPLE}.")
    until = 720 if clock.lower() in ("noon", "midday") else parse_clock(clock or "24:00")
    # "Wed: 700 calls by 12:00" is of one day, and "4,100 calls up to Wed 12:00" of all so far.
    day_leads = find_day(_plain(before), short_names=True)[0] and not _says_until(before)
    is_one_day = day_leads or not (clock or _says_until(rest))
    first, end = day * DAY_MINUTES if is_one_day else after, day * DAY_MINUTES + until
    if end <= first or first < after:
        raise InputError(f"{quoted(line)} does not come after the line before it. Check its day.")
    percent = float(level.replace(",", ".")) if level else None
    return Reported(
        first, end - first, _whole(calls[1]), _whole(in_time) if in_time else None, percent
    )


def _taken(line: str, *patterns: re.Pattern[str]) -> tuple[list[str], str]:
    """What each pattern finds, and the line without those."""
    found = []
    for pattern in patterns:
        found.append(match[1] if (match := pattern.search(line)) else "")
        line = pattern.sub(" ", line, count=1)
    return found, line


def _day(text: str, monday: date | None) -> int | None:
    words = _plain(text)
    day = find_day(words)[0] or find_day(words, short_names=True)[0]
    if day is None:
        return None
    year = monday.year if monday else None
    orders = (Choices(year=year, date_order=order) for order in ("dmy", "mdy"))
    calendars = [settle([day], choices, Findings()) for choices in orders]
    if not ((monday and calendars[0].dated) or (calendars[1].dated and monday)):
        return (calendars[0].ordinals[0] - 1) % 7
    for calendar in calendars:
        if 0 <= (index := calendar.ordinals[0] - monday.toordinal()) < 7:
            return index
    raise InputError(f"The date in {quoted(words)} is not in the plan's week, from {monday}.")


def _plain(text: str) -> str:
    """Without the small words that also begin the name of a day in some language."""
    small = r"[,:]|\b(?:so far|up|to|at|by|as|of|on|in|we|the|bis|mit|bei)\b"
    return " ".join(re.sub(small, " ", text, flags=re.IGNORECASE).split()).rstrip(".")


def _whole(digits: str) -> float:
    return float(re.sub(r"\D", "", digits))
