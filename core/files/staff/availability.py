"""A week's availability in one cell: "Mon-Fri 16-20, Sat", "No Saturdays", "Not after 18:00"."""

import re
from contextlib import suppress

from core.files.reading.language.vocabulary import Words, plain
from core.files.reading.language.words import day_run, is_day
from core.files.reading.values.stretches import find_hours
from core.files.staff.spelling import Spelling
from core.files.staff.words import hours_of_part, says_any
from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.text import parse_clock
from core.model.week import DAY_MINUTES

_NOT = re.compile(
    r"\b(?:no|not|never|except|excl\w*|but not|cannot|can[’']?t|unavailable|off|keine?|nicht|nie|"
    r"au(?:ss|ß)er|pas|sauf|jamais|nunca|excepto|menos|não|non|tranne|niet|geen|behalve)\b\.?"
)
_FILLER = re.compile(
    r"\b(?:only|just|on|at|the|any ?time|all day|can|do|works?|working|available|shifts?|nur|am(?= "
    r"[a-z]{2})|les?|los|el|solo|seulement|op)\b|[()]"
)
_OPEN_END = re.compile(
    r"\b(?:(after|from|later than|past|starts?|ab|nach|après|dès|desde|vanaf|na)|before|until|till|"
    r"by|earlier than|bis|vor|avant|hasta|voor|tot) (\d[\d:.h]*(?: ?[ap]m)?)(?! ?(?:[-–\d:]|to\b))"
)
_CLAUSES = re.compile(r"[;,/&+]|\.(?= |$)|\b(?:and|or|und|oder|et|ou)\b|(?=\b(?:but|except)\b)")
_says_nothing = Words("^(but|finish|to_finish|must_finish|uhr)$")
_FIRST_MORNING_MINUTE = 7 * 60  # "not after 6" is in the evening
_EVERY_DAY = frozenset(range(7))

_Clause = tuple[bool, frozenset[int], tuple[Span, ...]]  # whether it forbids; its days; its hours


def read_availability(text: str, spelling: Spelling) -> WeeklyHours:
    """What is allowed is added up, and then what is forbidden is taken away."""
    if says_any(text.lower()):
        return WeeklyHours()
    try:
        clauses = _clauses(text.lower(), spelling)
    except InputError:
        clauses = []
    if not clauses:
        raise InputError(
            f'"{text}" does not say when they can work. Write it like Mon-Fri 9-15, No Saturdays '
            "or Not after 18:00."
        )
    allowed = [(days, hours) for forbids, days, hours in clauses if not forbids]
    named = frozenset[int]().union(*(days for days, _ in allowed)) or _EVERY_DAY
    usual = [span for days, hours in allowed if not days for span in hours] or [ALL_DAY]
    week = []
    for day in range(7):
        spans = [span for days, hours in allowed if day in days for span in hours]
        spans = sorted(spans or usual * (day in named), key=lambda span: span.start)
        for forbids, days, hours in clauses:
            for cut in (hours or (None,)) if forbids and day in (days or _EVERY_DAY) else ():
                spans = [part for span in spans if cut for part in _without(span, cut)]
        week.append(spans)
    return WeeklyHours.of(week)


def _clauses(text: str, spelling: Spelling) -> list[_Clause]:
    """In a list, "no" holds for the days after it, and hours for the single days before them."""
    clauses: list[_Clause] = []
    for part in filter(str.strip, _CLAUSES.split(text)):
        days, hours = _days_and_hours(_NOT.sub(" ", part), spelling)
        forbids, last = bool(_NOT.search(part)), clauses[-1] if clauses else None
        if not (days or hours):
            continue
        if last and not forbids:
            forbids = last[0] and not (days and hours) and "only" not in part
            if last[2] and not days and last[0] == forbids:
                days = last[1]
        while hours and days and clauses and clauses[-1][0] == forbids and not clauses[-1][2]:
            if len(clauses[-1][1]) > 1:
                break
            days |= clauses.pop()[1]
        clauses.append((forbids, days, hours))
    return clauses


def _days_and_hours(text: str, spelling: Spelling) -> tuple[frozenset[int], tuple[Span, ...]]:
    hours: tuple[Span, ...] = ()
    if written := find_hours(text):
        rest = f"{re.sub(r'(from|von|de|between)$', '', written[0].before)} {written[-1].after}"
        clocks = re.search(r"\d.*\d(?: ?[ap]m|h)?", text)
        hours = spelling.spans(clocks[0] if clocks else text)
    elif end := _OPEN_END.search(text):
        rest, minute = _OPEN_END.sub(" ", text, 1), parse_clock(end[2])
        if minute < _FIRST_MORNING_MINUTE and end[2][0] != "0" and "m" not in end[2]:
            minute += DAY_MINUTES // 2
        hours = (Span(minute, DAY_MINUTES) if end[1] else Span(0, minute),)
    else:
        rest = text
    words = []
    for word in _FILLER.sub(" ", rest).replace(":", " ").split():
        if not hours and (part := hours_of_part(word)):
            hours = spelling.spans(part)
        elif not _says_nothing(word):
            words.append(_singular(word))
    return spelling.days(" ".join(words)) if words else frozenset(), hours


def _singular(word: str) -> str:
    """Such as "Saturdays" or "samstags"."""
    is_known = is_day(plain(word)) or day_run(plain(word))
    return word[:-1] if word.endswith("s") and not is_known and len(word) > 3 else word


def _without(span: Span, cut: Span) -> list[Span]:
    parts = []
    for start, end in (
        (span.start, min(span.end, cut.start)),
        (max(span.start, cut.end), span.end),
    ):
        with suppress(InputError):  # nothing is left on that side
            parts.append(Span(start, end))
    return parts
