"""Skills, waits and opening hours as they are written in one cell."""

import re

from core.model.errors import InputError
from core.model.hours import Span, WeeklyHours
from core.model.queues import Skill
from core.model.rules import Rules
from core.model.text import format_spans, parse_days, parse_span
from core.model.week import DAYS

_PACE = r"([-+]?\d+(?:[.,]\d+)?(?:e-\d+)?) ?% ?(slower|faster)?"
_BACKUP = r"back[- ]?up|secondary|overflow|reserve|b|2"
_REMARK = rf"{_BACKUP}|main|primary|1|{_PACE}"
_SKILL = re.compile(rf"(.+?) ?\(((?:{_REMARK})(?:[, ]+(?:{_REMARK}))?)\)", re.IGNORECASE)
_WAIT = re.compile(r"(\d+(?:[.,]\d+)?) ?([a-z ]*)", re.ASCII)
_UNITS = {
    1: r"|s|secs?|seconds?",
    60: r"m|mins?|minutes?",
    3600: r"(open |working |business )?(h|hrs?|hours?)",
}


def parse_skill(text: str) -> Skill:
    """Such as "Sales", "Welsh (backup)" or "Claims (backup, 20% slower)"."""
    if not (match := _SKILL.fullmatch(text := text.strip())):
        return Skill(text)
    pace = re.search(_PACE, remarks := match[2].lower())
    slower = float(pace[1].replace(",", ".")) * (-1 if pace[2] == "faster" else 1) if pace else 0
    return Skill(match[1], bool(re.search(_BACKUP, re.sub(_PACE, "", remarks))), slower)


def format_skill(skill: Skill) -> str:
    slower = skill.slower_percent
    pace = f"{str(abs(slower)).removesuffix('.0')}% {'slower' if slower > 0 else 'faster'}"
    remarks = ", ".join(["backup"] * skill.is_backup + [pace] * bool(slower))
    remarks = remarks or "main" * bool(_SKILL.fullmatch(skill.queue))
    return f"{skill.queue} ({remarks})" if remarks else skill.queue


def parse_wait(text: str) -> float:
    """Seconds, from "20", "2 min" or "8h"."""
    if match := _WAIT.fullmatch(text.strip().lower()):
        for seconds, unit in _UNITS.items():
            if re.fullmatch(unit, match[2]):
                return seconds * float(match[1].replace(",", "."))
    raise InputError(f'"{text.strip()}" is not a wait. Write it like 20 s, 2 min or 8 h.')


def format_target(rules: Rules, name: str) -> str:
    """A queue's, like "80/20" or "90/8h", or a group's, like "80%"."""
    for group in (group for group in rules.queue_groups if group.name == name):
        return f"{group.target_percent:g}%"
    if not (queue := rules.queue(name)) or not queue.has_target:
        return "none"
    seconds = rules.target_seconds if queue.target_seconds is None else queue.target_seconds
    wait = f"{seconds:g}" if queue.is_live else f"{seconds / 3600:g}h"
    return f"{queue.target_percent or rules.target_percent:g}/{wait}"


def parse_opening_hours(text: str) -> WeeklyHours:
    """From "24x7", "8-18" for every day, or "Mon-Fri=8-12, 13-18; Sat 9-13"."""
    if text.strip().lower() in ("24x7", "24/7"):
        return WeeklyHours()
    by_day: dict[int, list[Span]] = {}
    for part in filter(str.strip, text.split(";")):
        days, _, hours = part.rpartition("=")
        if not days and (worded := re.fullmatch(r"([^\d]+?):? +(\d.*)", part.strip())):
            days, hours = worded.groups()
        spans = list(filter(None, map(parse_span, hours.split(","))))
        by_day |= dict.fromkeys(parse_days(days or "Mon-Sun"), spans)
    return WeeklyHours.of([by_day.get(day, ()) for day in range(7)])


def format_opening_hours(hours: WeeklyHours) -> str:
    days: dict[tuple[Span, ...], list[str]] = {}
    for day in filter(hours.spans, range(7)):
        days.setdefault(hours.spans(day), []).append(DAYS[day])
    return "; ".join(f"{' '.join(on)}={format_spans(own)}" for own, on in days.items()) or "closed"
