"""What a code or a word in a roster can stand for."""

import re
from enum import Enum, auto
from typing import NamedTuple

from core.files.reading.language.days_off import absence_named, is_day_off, says_activity
from core.files.reading.language.roster_words import says_break, says_not, says_phones, says_work
from core.files.reading.values.stretches import Stretch, find_hours, read_minutes, stretch
from core.model.week import format_clock, format_end

WAYS = "hours such as 6:00-14:00, or off, leave, sick, training, break or work"


class Use(Enum):
    WORK = auto()
    OFF = auto()
    BREAK = auto()
    ACTIVITY = auto()
    ABSENCE = auto()


class Meaning(NamedTuple):
    use: Use
    name: str = ""  # of the break, the activity or the kind of absence
    hours: tuple[Stretch, ...] = ()
    unpaid_minutes: int | None = None

    def __str__(self) -> str:
        """As `meaning_of` reads it."""
        hours = ", ".join(f"{format_clock(start)}-{format_end(end)}" for start, end in self.hours)
        return f"{self.name} {hours}".strip() or self.use.name.capitalize()


def meaning_of(text: str, twelve_hour: bool = False) -> Meaning | None:
    """For an answer, a legend's words, or a word that explains itself."""
    written = find_hours(text)
    words = f"{written[0].before} {written[-1].after}".strip(" :=-()") if written else text.strip()
    pieces = [
        stretch(each.start, each.end, twelve_hour)
        for each in written
        if not says_break(each.before)
    ]
    if kind := absence_named(words):
        return Meaning(Use.ABSENCE, kind)
    if says_activity(words):
        return Meaning(Use.ACTIVITY, words[:1].upper() + words[1:], tuple(pieces))
    if pieces:
        lengths = re.findall(r"\d+ ?min", words) if says_break(words) else []
        lunch = [stretch(w.start, w.end) for w in written if says_break(w.before)]
        unpaid = sum(read_minutes(n) or 0 for n in lengths) + sum(b - a for a, b in lunch)
        return Meaning(Use.WORK, hours=tuple(pieces), unpaid_minutes=unpaid or None)
    if words and is_day_off(words):
        return Meaning(Use.OFF)
    if says_break(words):
        return Meaning(Use.BREAK, words[:1].upper() + words[1:])
    is_work = says_work(words) or (says_phones(words) and not says_not(words))
    return Meaning(Use.WORK) if is_work and len(words) > 2 else None
