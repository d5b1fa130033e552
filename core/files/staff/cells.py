"""One person's cells, typed on the Team page or read from a list."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from datetime import date
from functools import cached_property
from typing import Any

from core.files.reading.language.days_off import absence_named, is_day_off
from core.files.reading.sources.cells import UNSAVED, Cell
from core.files.staff.absences import LEAVE, absences_of, read_absences, with_absences
from core.files.staff.spelling import Spelling
from core.files.staff.words import (
    clock_of,
    is_unstated,
    read_yes,
    says_any,
    says_full_time,
    says_part_time,
    text_of,
    yes_or_no,
)
from core.model import contract_text
from core.model.contracts import Terms, Weekends
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.team import Person
from core.model.text import parse_clock, parse_days
from core.model.time_off import Absence
from core.model.week import DAY_MINUTES, DAYS, WEEK_MINUTES, format_clock

TERMS = tuple(field.name for field in fields(Terms))
_UNITS = re.compile(
    r"(?<=\d) ?(?:(?:h|hrs?|hours?|std|stunden|heures?|horas?|ore|uur|uren|days?|tage?|jours?|"
    r"d[ií]as|giorni|dagen)\.?(?![\w ]*\d)|(?=/|p))"
    r"(?: ?(?:/|per |an? |pro |par |p/?) ?[a-z]+\.?)?$",
    re.IGNORECASE,
)
_EXPONENT = re.compile(r"\d(\.\d+)?e[-+]?\d\d?", re.IGNORECASE)
_EXCEL_ERROR = re.compile(r"#(N/A|[A-Z/0]+[!?])")
_AS_A_DATE = "Excel has turned {} into a date. Format the column as text, and write {}."


def read_term(term: str, cell: Cell, spelling: Spelling) -> Any:
    """The value for a field of Terms. An empty cell states nothing."""
    text = text_of(cell)
    if isinstance(cell, date) and cell.year > 1900:
        raise InputError(_AS_A_DATE.format("this range", "it again, like 4-5 or 12-20"))
    if is_unstated(text):
        return None
    text = f"{float(text):g}" if _EXPONENT.fullmatch(text) else unicodedata.normalize("NFKC", text)
    bare = _UNITS.sub("", re.sub(r"(?i)^(?:up to|max\.?) ", "0-", text)).replace(" bis ", "-")
    match term:
        case "weekly_minutes" | "shift_minutes":
            return contract_text.parse_hours_range(bare)
        case "days":
            return contract_text.parse_days_range(re.sub(r"[.,]0+$", "", bare))
        case "start_spread":
            return contract_text.parse_spread("any" if says_any(text) else bare.lstrip("±"))
        case "overtime_minutes":
            return 0 if yes_or_no(text) is False else contract_text.parse_hours(bare.split("-")[-1])
        case "pattern":
            return contract_text.parse_pattern(spelling.in_english(text))
        case "weekends":
            return _weekends(text)
        case "week_varies_by":
            plain = re.sub(r"^(?:±|\+/?-) ?|^0-", "", bare)
            return 0 if yes_or_no(text) is False else contract_text.parse_hours(plain)
        case "averaged_weeks":
            if not (weeks := re.fullmatch(r"(\d{1,3})(?: ?w[a-z.]*)?", text.lower(), re.ASCII)):
                raise InputError(f'"{text}" is not a number of weeks. Write it like 4 or 13.')
            return int(weeks[1])
        case "allowed_shifts":
            return () if says_any(text.lower()) else tuple(_listed(text))
    return read_yes(text)


@dataclass(frozen=True)
class CellReader:
    plan: Plan
    spelling: Spelling

    def with_cell(self, person: Person, column: str, cell: Cell) -> Person:
        """`column` is a field of Person or of Terms, a day, or "away". Empty gives the usual."""
        check_formula(cell)
        if column in DAYS:
            return self._on_day(person, DAYS.index(column), cell)
        if column in TERMS:
            term = {column: read_term(column, cell, self.spelling)}
            terms = replace(person.terms, **term)
            if column == "allowed_shifts":
                self.plan.rules.hours_allowed(terms, person.name)
            return replace(person, terms=terms)
        if column == "contract":
            return self._with_contract(person, text_of(cell))
        if column == "away":
            return with_absences(person, read_absences(text_of(cell), self.plan, self.spelling))
        if column == "leave":
            return self.with_leave(replace(person, leave=frozenset()), cell)
        return replace(person, **{column: self._value(column, cell)})

    def with_leave(self, person: Person, cell: Cell, kind: str = LEAVE) -> Person:
        """Beside the absences that they have."""
        found = read_absences(text_of(cell), self.plan, self.spelling, kind)
        if isinstance(cell, date) and (days := found[0].days_in(self.plan.forecast.monday)):
            found = [Absence(kind, days)]
        return with_absences(person, [*absences_of(person), *found]) if found else person

    def named(self, text: str) -> str | None:
        """The contract or shift type of this name, however it is spelt."""
        return self._names.get(text) or self._names.get(_plain_name(text))

    @cached_property
    def _names(self) -> dict[str, str]:
        rules = self.plan.rules
        names = [*(kind.name for kind in rules.shift_types), *(c.name for c in rules.contracts)]
        return {_plain_name(name): name for name in names} | {name: name for name in names}

    def _on_day(self, person: Person, day: int, cell: Cell) -> Person:
        if isinstance(cell, date) and cell.year > 1900:
            raise InputError(_AS_A_DATE.format("these hours", "9:00-17:00"))
        text = clock_of(cell)
        if not is_day_off(text) and (kind := absence_named(text)):
            return with_absences(person, [*absences_of(person), Absence(kind, frozenset({day}))])
        spans = self.spelling.spans(text)
        if spans == person.availability.spans(day):
            return person
        return replace(person, availability=person.availability.with_day(day, spans))

    def _with_contract(self, person: Person, text: str) -> Person:
        """A named contract, or the shift types that they may work."""
        rules = self.plan.rules
        typed = [text] if self.named(text) else _listed(text)
        names = [self.named(name) for name in typed]
        if names == [None] and (says_any(text) or is_unstated(text)):
            names = []
        if None in names:
            known = ", ".join(dict.fromkeys(self._names.values()))
            raise InputError(
                f'"{typed[names.index(None)]}" is not a contract or a shift type. Use {known}, '
                "or add it under Contracts first."
            )
        contracts = [name for name in names if name and rules.contract(name)]
        if len(contracts) > 1:
            raise InputError(f"A person has one contract. Choose {' or '.join(contracts)}.")
        kinds = tuple(dict.fromkeys(name for name in names if name and name not in contracts))
        return replace(person, contract="".join(contracts), shift_types=kinds)

    def _value(self, column: str, cell: Cell) -> Any:
        text = text_of(cell)
        if column in ("name", "team", "number"):
            return text
        text = "" if is_unstated(text) else text
        match column:
            case "wage":
                return cell if isinstance(cell, float) else self.spelling.read_number(text)
            case "max_weekly_hours":
                hours = read_term("weekly_minutes", cell, self.spelling)
                return cell if isinstance(cell, float) else hours and hours.high / 60
            case "shift_types":
                return self._shift_types(text)
            case "preferred_days_off":
                return self.spelling.days(text)
            case "preferred_start":
                wish = text and not says_any(text)
                return parse_clock(clock_of(cell)) % DAY_MINUTES if wish else None
            case "starts" | "leaves":
                day = self.spelling.date(text, self.plan.forecast.monday or date.today())
                if text and not day:
                    raise InputError(f'"{text}" is not a date. Write it like 2026-03-25.')
                return day
            case "rotation_week" if not re.fullmatch(r"\d{0,3}", text, re.ASCII):
                raise InputError(f'"{text}" is not a week of the rotation. Write it like 1 or 2.')
            case "rotation_week":
                return int(text or 1)
        return _last_shift_end(text) if text else None

    def _shift_types(self, text: str) -> tuple[str, ...]:
        kinds, typed = [kind.name for kind in self.plan.rules.shift_types], _listed(text)
        if says_any(text) and not self.named(text):
            return ()
        for name in typed:
            if self.named(name) not in kinds:
                raise InputError(
                    f'"{name}" is not a shift type. Use {", ".join(kinds)}, leave the cell empty '
                    "for any, or add it on the Rules page first."
                )
        return tuple(dict.fromkeys(filter(None, map(self.named, typed))))


def check_formula(cell: Cell) -> None:
    if cell == UNSAVED:
        raise InputError("This formula has no saved value. Open the file in Excel and save it.")
    if isinstance(cell, str) and _EXCEL_ERROR.fullmatch(cell):
        raise InputError(f"This formula gives {cell}. Mend it in Excel, or empty the cell.")


def is_contract_word(text: str) -> bool:
    """Such as "Full time" or "Teilzeit"."""
    return says_full_time(text.lower()) or says_part_time(text.lower())


def format_last_shift_end(minute: int, clock: Callable[[int], str] = format_clock) -> str:
    """A night shift ends on "Mon", this week; last week's Monday is "last Mon"."""
    day = (minute + WEEK_MINUTES) // DAY_MINUTES
    if minute == DAY_MINUTES:
        return "Mon 24:00"
    return f"{'last ' * (day == 0)}{DAYS[day % 7]} {clock(minute % DAY_MINUTES)}"


def _last_shift_end(text: str) -> int:
    match = re.fullmatch(r"(last )?([a-z]+\.?),? (.+)", text.lower())
    if not match or len(days := parse_days(match[2])) != 1:
        raise InputError(f'"{text}" is not a day and a time. Write it like Sun 22:00 or Mon 06:00.')
    minute = min(days) * DAY_MINUTES + parse_clock(match[3])
    return minute if days == {0} and not match[1] else minute - WEEK_MINUTES


def _weekends(text: str) -> Weekends | None:
    if says_any(text) or yes_or_no(text):
        return Weekends(1, 1)
    if yes_or_no(text) is False or text.lower() in ("none", "never"):
        return Weekends(0, 1)
    if re.match(r"alternat|every (other|second)", text.lower()):
        return Weekends(1, 2)
    return contract_text.parse_weekends(re.sub(r" (von|sur|de|su|op|em|out of) ", " in ", text))


def _listed(text: str) -> list[str]:
    return [name.strip() for name in re.split("[,;]", text) if name.strip()]


def _plain_name(name: str) -> str:
    return re.sub(r"[\s-]", "", name.casefold().replace("×", "x"))
