"""Absences as people type them: "Mon, Thu 11-13", "Sick: Tue" or "9 Mar to 13 Mar"."""

import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from datetime import date

from core.files.reading.choices import Question
from core.files.reading.language.days_off import absence_named
from core.files.staff.spelling import Spelling
from core.files.staff.words import is_unstated, yes_or_no
from core.model.errors import InputError
from core.model.hours import Span
from core.model.plan import Plan
from core.model.team import Person
from core.model.text import format_days, parse_working_hours
from core.model.time_off import Absence
from core.rostering.editing.day_text import LEAVE

_CLOCK = r"\d\d?(?:[:.h]?\d\d)?h? ?(?:[ap]\.?m\.?)?"
_THEN_HOURS = re.compile(rf"(.*\S) ({_CLOCK} ?(?:[-–—]|to|bis) ?{_CLOCK})(?: uhr)?", re.IGNORECASE)
_THROUGH = re.compile(r" ?[-–—] ?| (?:to|until|till|through|bis|au?|al|até|t/m) ", re.IGNORECASE)
_COMMA = re.compile(r",(?! ?\d{4}\b(?![-/.]))")  # but not that of "March 9, 2026"
_LONGEST = 2000  # letters in a cell


def read_absences(text: str, plan: Plan, spelling: Spelling, kind: str = LEAVE) -> list[Absence]:
    """Semicolons part the kinds, and commas the days or dates of one kind."""
    if len(text) > _LONGEST:
        raise InputError(f"The absences of one cell can take at most {_LONGEST:,} letters.")
    found: list[Absence] = []
    for part in (part.strip() for part in text.split(";")):
        if not is_unstated(part) and yes_or_no(part) is not False and part.lower() != "none":
            named, when = _kind_and_rest(part, plan)
            found += read_when(when, named or kind, plan, spelling)
    return found


def read_when(text: str, kind: str, plan: Plan, spelling: Spelling) -> list[Absence]:
    """Days with no hours of their own are gathered into one absence."""
    near, days, found = plan.forecast.monday or date.today(), frozenset[int](), []
    for part in filter(None, (part.strip() for part in _COMMA.split(text))):
        absence = _absence(part, kind, near, spelling)
        if absence.days and not absence.hours:
            days |= absence.days
        else:
            found.append(absence)
    if not days and not found:
        raise InputError(_NOT_WHEN.format(text))
    return [Absence(kind, days), *found] if days else found


def kind_named(text: str, plan: Plan) -> str | None:
    """One of the plan's kinds, or the usual one that a word such as "Urlaub" stands for."""
    own = {kind.name.casefold(): kind.name for kind in plan.rules.absence_kinds}
    return own.get(text.casefold()) or absence_named(text)


def absences_of(person: Person) -> list[Absence]:
    """With their plain days of leave as the first."""
    return [*([Absence(LEAVE, person.leave)] if person.leave else []), *person.absences]


def with_absences(person: Person, absences: Iterable[Absence]) -> Person:
    """In place of those they have. One that stays keeps the hours that it counts for."""
    kept = {replace(each, counts_minutes=None): each for each in person.absences}
    every = dict.fromkeys(kept.get(each, each) for each in absences)
    days = [each for each in every if each.days and each == Absence(LEAVE, each.days)]
    days = [each for each in days if each not in person.absences]
    return replace(
        person,
        leave=frozenset().union(*(each.days for each in days)),
        absences=tuple(each for each in every if each not in days),
    )


def format_when(
    absence: Absence,
    day: Callable[[date], str] = date.isoformat,
    span: Callable[[Span], str] = str,
) -> str:
    hours = f" {span(absence.hours)}" if absence.hours else ""
    if absence.first and absence.last:
        return " to ".join(map(day, dict.fromkeys((absence.first, absence.last)))) + hours
    return format_days(absence.days).replace(", ", " " if hours else ", ") + hours


def format_absences(absences: Iterable[Absence], when: Callable[[Absence], str]) -> str:
    return "; ".join(f"{each.kind}: " * (each.kind != LEAVE) + when(each) for each in absences)


_NOT_WHEN = '"{}" is not a day or a date. Write it like Thu-Fri, Thu 11-13 or 9 Mar to 13 Mar.'


def _kind_and_rest(text: str, plan: Plan) -> tuple[str | None, str]:
    """For "Sick: Tue", "sick Tue" or "Tue (sick)". Any name will do before a colon."""
    if match := re.fullmatch(r"([^\W\d][^:]*?): (.+)", text) or re.fullmatch(r"(\D+):(.+)", text):
        name = match[1].strip()
        own = (kind.name for kind in plan.rules.absence_kinds)
        return next((n for n in own if n.casefold() == name.casefold()), name), match[2].strip()
    if match := re.fullmatch(r"(.+?) ?\((.+)\)", text):
        return kind_named(match[2], plan), match[1]
    for kind in plan.rules.absence_kinds:
        if text.casefold().startswith(f"{kind.name.casefold()} "):
            return kind.name, text[len(kind.name) :]
    word, _, rest = text.partition(" ")
    return (usual, rest) if rest and (usual := absence_named(word)) else (None, text)


def _absence(text: str, kind: str, near: date, spelling: Spelling) -> Absence:
    ways: list[tuple[str, str]] = [(text, "")]
    if match := _THEN_HOURS.fullmatch(text):
        ways.insert(0, (match[1], match[2].lower().replace(" bis ", "-")))
    for when, clocks in ways:
        if dates := _dates(when, near, spelling):
            return Absence(kind, first=dates[0], last=dates[1], hours=parse_working_hours(clocks))
        with suppress(InputError):
            if days := spelling.days("all" if yes_or_no(when) and not when.isdigit() else when):
                return Absence(kind, days, hours=parse_working_hours(clocks))
    raise InputError(_NOT_WHEN.format(text))


def _dates(text: str, near: date, spelling: Spelling) -> tuple[date, date] | None:
    """One date, or two with a dash between. The first may be a bare day, as in "9-13 Mar"."""
    for dash in _THROUGH.finditer(text):
        before, after = text[: dash.start()], text[dash.end() :]
        is_bare = re.fullmatch(r"\d\d?\.?", before) and not re.fullmatch(r"[\d-]+|\w+-\d+", after)
        if not (is_bare or _is_date(before, near, spelling)) or not _is_date(after, near, spelling):
            continue
        if last := spelling.date(after, near):
            if is_bare:
                with suppress(ValueError):
                    return last.replace(day=int(before.rstrip("."))), last
            elif first := spelling.date(
                before, min(near, last) if last.year <= near.year else near
            ):
                return first, spelling.date(after, first) or last
    return (day, day) if (day := spelling.date(text, near)) else None


def _is_date(text: str, near: date, spelling: Spelling) -> bool:
    try:
        return spelling.date(text, near) is not None
    except InputError as error:
        return isinstance(error, Question)
