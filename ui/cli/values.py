"""The values of flags, as argparse types whose complaints say how to write them."""

import math
from argparse import ArgumentTypeError
from collections.abc import Callable
from enum import StrEnum
from typing import TypeVar

from core.model.errors import InputError
from core.model.hours import Span, WeeklyHours
from core.model.named_shifts import NamedShift
from core.model.text import parse_days, parse_span, parse_working_hours

Value = TypeVar("Value")
Option = TypeVar("Option", bound=StrEnum)


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ArgumentTypeError(f'"{text}" is not a number. Write it like 300 or 12.5')
    return value


def percent(text: str) -> float:
    return number(text.removesuffix("%"))


def share(text: str) -> float:
    """0.08 and 8% are the same."""
    return percent(text) / 100 if text.endswith("%") else number(text)


def whole(text: str) -> int:
    if (value := number(text)) % 1:
        raise ArgumentTypeError(f'"{text}" is not a whole number')
    return int(value)


def or_none(parse: Callable[[str], Value]) -> Callable[[str], Value | None]:
    """For a setting that "none" turns off."""
    return lambda text: None if text.lower() == "none" else parse(text)


def one_of(options: dict[str, Value]) -> Callable[[str], Value]:
    def parse(text: str) -> Value:
        for name, option in options.items():
            if name.lower() == text.lower():
                return option
        raise ArgumentTypeError(f'"{text}" is not one of {", ".join(options)}')

    return parse


def by_name(options: type[Option]) -> dict[str, Option]:
    """An enum's members as they are typed: L_SHAPED is "l-shaped"."""
    return {option.name.lower().replace("_", "-"): option for option in options}


def target(text: str) -> tuple[float, float]:
    """Percent and seconds, from "80/20"."""
    level, slash, seconds = text.partition("/")
    if not (level and slash and seconds):
        raise ArgumentTypeError(f'"{text}" is not percent/seconds. Write it like 80/20')
    return percent(level), number(seconds.removesuffix("s"))


def weekly_hours(text: str) -> WeeklyHours:
    """From "24x7", "8-18" for every day, or "Mon-Fri=8-18;Sat=9-13"."""
    if text.lower() in ("24x7", "24/7"):
        return WeeklyHours()
    spans: dict[int, Span | None] = {}
    try:
        for part in filter(str.strip, text.split(";")):
            days, _, hours = part.rpartition("=")
            spans |= dict.fromkeys(parse_days(days or "Mon-Sun"), parse_span(hours))
    except InputError as error:
        raise ArgumentTypeError(f'{error} Days go in front: "Mon-Fri=8-18;Sat=9-13"') from None
    if not any(spans.values()):
        raise ArgumentTypeError(f'"{text}" is never open. Write it like 24x7, 8-18 or Mon-Fri=8-18')
    return WeeklyHours(tuple(spans.get(day) for day in range(7)))


def named_shift(text: str) -> NamedShift:
    """From "Early=8-16"."""
    name, _, hours = text.rpartition("=")
    try:
        if name.strip() and (span := parse_working_hours(hours)):
            return NamedShift(name.strip(), span)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None
    raise ArgumentTypeError(f'"{text}" is not a name and hours. Write it like Early=8-16')
