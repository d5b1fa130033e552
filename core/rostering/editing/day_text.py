"""One person's day as a scheduler types it: "9-17", "sick", or "9-12, 16-20; meeting 10-11"."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span
from core.model.named_shifts import NamedShift
from core.model.shift_types import check_name
from core.model.text import parse_clock, parse_spans, parse_working_hours
from core.model.time_off import AWAY, USUAL_ABSENCES
from core.model.week import DAY_MINUTES

LEAVE, SICK = "Leave", "Sick"

_OFF = {"", "-", "–", "off", "day off", "closed", "no", "none"}
_SAME_AS = {
    **dict.fromkeys(("on leave", "holiday", "vacation", "pto", "al", "annual leave"), LEAVE),
    **dict.fromkeys(("ill", "off sick", "sick leave"), SICK),
    "away": AWAY,
}
_ACTIVITY = re.compile(
    r"meeting|training|coaching|huddle|briefing|workshop|induction|stand-?up|besprechung|schulung"
    r"|^(team|admin|e-?mails?|chats?|phones?|calls|back office|one.to.one|1.to.1|1:1|1-2-1|121)$"
)
_CLOCK = r"\d{1,2}(?:[:.h]?\d\d|h)?(?: ?[ap]\.?m?\b\.?)?"
_TIMES = rf"{_CLOCK} ?(?:[-–—]|to) ?{_CLOCK}|all day"
_NAME_THEN_TIMES = re.compile(rf"(?P<name>.*?\S):? (?:from |at )?(?P<times>{_TIMES})", re.I)
_TIMES_THEN_NAME = re.compile(rf"(?P<times>{_TIMES}) (?P<name>[^\W\d].*)", re.I)
_HALF = "am|pm|morning|afternoon"
_HALF_DAY = re.compile(
    rf"(?=.*\b(?:{_HALF}|half)\b|½)(?!(?:{_HALF})$)(?:(?P<before>{_HALF}) )?"
    rf"(?:(?:half|½)[- ]?day ?)?(?P<kind>[^\W\d][^\d]*?)??(?: ?\b(?P<after>{_HALF}))?"
)
_BARE_HOUR = re.compile(r"([1-9]|1[01])([:.h]\d\d)? ?(?:[-–—]|to)")
_NOON, _EARLIEST_MORNING = 12 * 60, 7 * 60
_USUAL_KINDS = tuple(kind.name for kind in USUAL_ABSENCES)


@dataclass(frozen=True)
class Booking:
    """Hours off the phones. `readings` has the likelier first: "2-4" may be night or afternoon."""

    name: str
    readings: tuple[Span, ...]
    private: bool  # an absence, of which staff see only "Away"; else a meeting or the like


@dataclass(frozen=True)
class Entry:
    """What it does not mention stays as it is."""

    parts: tuple[Span, ...] | None = None  # of the shift; none for a day off
    start: int | None = None  # alone: the shift keeps its length
    away: str = ""  # the kind of a whole day's absence
    bookings: tuple[Booking, ...] = ()
    cancelled: tuple[str, ...] = ()  # by name, from "no meeting"
    half_day: tuple[str, bool] | None = (
        None  # its kind of absence, and whether it is the first half
    )


def parse_entry(
    text: str,
    kinds: Collection[str] = _USUAL_KINDS,
    activities: Collection[str] = (),
    shifts: Collection[NamedShift] = (),
) -> Entry:
    """`kinds` and `activities` are the plan's own names for absences and for meetings, and
    `shifts` the centre's own.

    Any other word before hours is an absence, so that nothing private is shown by mistake.
    """
    known = _SAME_AS | {name.casefold(): name for name in (*kinds, *activities)}
    shared = {name.casefold() for name in activities}
    named = {each.name.casefold(): str(each.hours) for each in shifts}
    hours, bookings, cancelled, away, half = [], [], [], "", None
    for item in map(str.strip, re.split(r"[;,\n]", re.sub(r"[^\S\n]+", " ", text))):
        word = item.casefold()
        if word in named:
            hours.append(named[word])
        elif (match := _HALF_DAY.fullmatch(word)) and (match["kind"] or "") in (
            "",
            "leave",
            *known,
        ):
            part = match["before"] or match["after"] or ""
            half = known.get(match["kind"] or "leave", LEAVE), part in ("am", "morning")
        elif word in _OFF or _is_hours(item):
            hours.append(item * (word not in _OFF))
        elif word.startswith("no "):
            cancelled.append(known.get(word[3:], item[3:]))
        elif match := _NAME_THEN_TIMES.fullmatch(item) or _TIMES_THEN_NAME.fullmatch(item):
            word, readings = match["name"].casefold(), readings_of(match["times"])
            name = AWAY if word in _OFF else known.get(word) or _capitalised(match["name"])
            private = word not in shared and (word in known or not _ACTIVITY.search(word))
            check_name("kind of absence" if private else "meeting", name)
            if private and readings == (ALL_DAY,):
                away = name
            else:
                bookings.append(Booking(name, readings, private))
        elif word in known and word not in shared:
            away = known[word]
        else:
            raise InputError(_advice(item, word in shared or bool(_ACTIVITY.search(word))))
    worked = ", ".join(filter(None, hours))
    if away and worked:
        raise InputError(
            f'"{away}" alone is the whole day. For part of a shift, write "{away.lower()} 11-13".'
        )
    if not worked:
        off = () if not (away or bookings or cancelled or half) else None
        return Entry(off, None, away, tuple(bookings), tuple(cancelled), half)
    try:
        parts, start = None, parse_clock(worked) % DAY_MINUTES
    except InputError:
        parts, start = parse_spans(worked), None
    return Entry(parts, start, "", tuple(bookings), tuple(cancelled), half)


def _is_hours(item: str) -> bool:
    """Or is meant to be, so that a slip such as "9-25" is explained as one."""
    words = re.findall(r"[^\W\d]+", item.lower())
    plain = item[0].isdigit() and set(words) <= {"a", "p", "m", "am", "pm", "h", "to", "and"}
    return (plain and not _ACTIVITY.search(item.split()[0])) or item.lower() == "all day"


def readings_of(times: str) -> tuple[Span, ...]:
    """What hours such as "2-4" may mean, the likelier first."""
    times = times.strip().lower()
    if not (span := parse_working_hours(times)):
        raise InputError(f'"{times}" is not a start and an end. Write it like 11-13.')
    if not _BARE_HOUR.match(times):
        return (span,)
    if span.minutes > _NOON:  # "2-4pm"
        return (Span(span.start + _NOON, span.end),)
    if "a" in times:
        return (span,)
    later = Span(span.start + _NOON, span.end + _NOON)
    return (later, span) if span.start < _EARLIEST_MORNING else (span, later)


def _capitalised(name: str) -> str:
    return name[0].upper() + name[1:]


def _advice(item: str, is_activity: bool) -> str:
    if is_activity:
        return f'"{item}" needs its hours. Write it like "{item} 10-11".'
    return (
        f'"{item}" is not a start and an end. Write it like 9-17:30, off, leave, sick, '
        '"meeting 10-11" or "dentist 11-13".'
    )
