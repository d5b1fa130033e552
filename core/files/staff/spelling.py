"""How one list, or one user, writes numbers, days, dates and hours."""

import re
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Protocol, TypeVar

from core.files.reading.choices import Question
from core.files.reading.language.days_off import is_day_off
from core.files.reading.language.vocabulary import plain
from core.files.reading.language.words import day_run, days_of_initials, is_day, weekdays
from core.files.reading.values.days import read_numbered_day
from core.files.reading.values.numbers import read_count
from core.files.staff.words import says_any, yes_or_no
from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span
from core.model.text import parse_days, parse_spans
from core.model.week import DAYS

NumberReader = Callable[[str], float | None]
"""Reads a number as the user writes one; None for no text."""

_WORD = re.compile(r"[^\W\d_]+\.?")
_THROUGH = re.compile(r" (?:to|until|till|thru|through|bis|au?|à|al|até|hasta|t/m|tot) ", re.I)
_AND = re.compile(r" (?:and|und|et|y|e|en|och|og|i) ", re.IGNORECASE)
_CLOCK_WORDS = re.compile(r"\b(?:uhr|uur|hrs|von|de|from|only)\b|-feira", re.IGNORECASE)
_OPEN_END = re.compile(r"(?:(after|from|ab|desde|dès|vanaf)|before|until|till|bis|hasta|tot) (.+)")
_MONEY_WORDS = re.compile(r"(?:/|per |an? |p/?)h\w*$|^[a-z]{1,3}\.?(?=\W*\d)|[a-zł]{1,3}\.?$")
_NOT_DAYS = ("to", "per", "on", "an")  # each begins the name of one, in some language
_MONTHS_BACK = 3  # a date with no year is taken to lie no further back than this


class _WithOddCells(Protocol):
    @property
    def odd(self) -> tuple[object, ...]: ...


_Reading = TypeVar("_Reading", bound=_WithOddCells)


def read_figure(text: str) -> float | None:
    """With either decimal mark, and perhaps a currency."""
    if not text.strip():
        return None
    bare = "".join(letter for letter in text if unicodedata.category(letter) != "Sc")
    bare = _MONEY_WORDS.sub("", bare.lower().strip()).strip()
    readings = {n for mark in ".," if bare and (n := read_count(bare, mark)) is not None}
    if not readings:
        raise InputError(f'"{text}" is not a number. Write it like 120 or 12.5.')
    if len(readings) > 1:
        raise InputError(f'"{text}" could be thousands or a decimal. Write it like 1250 or 1.25.')
    return readings.pop()


@dataclass(frozen=True)
class Spelling:
    read_number: NumberReader = read_figure
    date_order: str | None = None  # "dmy" or "mdy"; None: ask where a date could be either
    day_words: frozenset[str] = frozenset()  # seen elsewhere, which tell the language of the days

    def in_english(self, text: str) -> str:
        """With its days, and the small words between them, as the model's parsers know them."""
        text = _AND.sub(", ", _THROUGH.sub("-", " ".join(_CLOCK_WORDS.sub(" ", text).split())))
        known = weekdays(self.day_words | day_words_in(text))

        def named(word: re.Match[str]) -> str:
            day = known.get(plain(word[0].lower()))
            return word[0] if day is None else DAYS[day]

        return _WORD.sub(named, text)

    def days(self, text: str) -> frozenset[int]:
        if says_any(text.lower()):
            return frozenset(range(7))
        if " " not in (words := plain(text.lower())) and (run := day_run(words)):
            return frozenset((run[0] + n) % 7 for n in range(run[1]))
        if text.isalpha() and (names := days_of_initials(list(text.lower()))):
            return parse_days(", ".join(names))
        return parse_days(self.in_english(text))

    def spans(self, text: str) -> tuple[Span, ...]:
        """When someone can work on one day. Empty text is the whole of it."""
        if not text or says_any(text.lower()) or yes_or_no(text):
            return (ALL_DAY,)
        if is_day_off(text) or yes_or_no(text) is False or "unavail" in text.lower():
            return ()
        if (end := _OPEN_END.fullmatch(text.lower())) and not re.search("-| to | bis ", end[2]):
            text = f"{end[2]}-24:00" if end[1] else f"0:00-{end[2]}"
        text = _AND.sub(", ", _THROUGH.sub("-", " ".join(_CLOCK_WORDS.sub(" ", text).split())))
        return parse_spans(re.sub(r"(?<=\d) (?=\d)", ", ", text))

    def date(self, text: str, near: date) -> date | None:
        """None for text that is no date. One with no year is the next such from about `near`."""
        day = read_numbered_day(text)
        if day is None or not day.numbers:
            return None
        orders = [day.order] if day.order else [self.date_order] if self.date_order else None
        found = {o: d for o in orders or ("dmy", "mdy") if (d := _date(day.numbers, o, near))}
        if not found:
            raise InputError(f'There is no such date as "{text}". Write it like 2026-03-25.')
        if len(set(found.values())) > 1:
            answers = {f"{each.day} {each:%B %Y}": order for order, each in found.items()}
            raise Question(f"Which date is {text}?", "date_order", answers)
        return next(iter(found.values()))


def in_either_order(read: Callable[[str | None], _Reading], order: str | None) -> _Reading:
    """A date that can only be day first, or only month first, settles the others."""
    try:
        return read(order)
    except Question as question:
        if question.field != "date_order":
            raise
        readings, errors = [], []
        for each in ("dmy", "mdy"):
            try:
                readings.append(read(each))
            except InputError as error:
                errors.append(error)
        if not readings:
            raise errors[0] from None
        readings.sort(key=lambda reading: len(reading.odd))
        if len(set(readings)) == 2 and len(readings[0].odd) == len(readings[1].odd):
            raise
        return readings[0]


def day_words_in(text: str) -> frozenset[str]:
    words = (plain(word.lower()) for word in _WORD.findall(text))
    return frozenset(word for word in words if is_day(word) and word not in _NOT_DAYS)


def _date(numbers: tuple[int, ...], order: str, near: date) -> date | None:
    parts = dict(zip(order, numbers, strict=False))
    with suppress(ValueError, OverflowError):
        year = parts.get("y", near.year + (near.month - _MONTHS_BACK - parts["m"] + 11) // 12)
        found = date(year + 2000 * (year < 100), parts["m"], parts["d"])
        return found if 1950 < found.year < 2200 else None
    return None
