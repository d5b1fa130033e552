"""Settles which dates a file's days are, from all of them together."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from statistics import median

from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings
from core.files.reading.language.words import weekdays
from core.files.reading.values.days import Day
from core.model.week import DAY_NAMES, DAYS

NOMINAL_MONDAY = date(2001, 1, 1)
"""Where the weeks of a file with no dates begin."""

_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


@dataclass(frozen=True)
class Calendar:
    ordinals: list[int]  # for each day given; 0 for a date that does not exist
    dated: bool


def settle(days: Sequence[Day], choices: Choices, findings: Findings) -> Calendar:
    counted = _numbered(days, choices)
    named = weekdays({day.word for day in days if day.word and not day.word.isdecimal()})
    named |= {word: count % 7 for word, count in counted.items()}
    is_long = any(int(word) > 7 for word in counted)
    weeks_on = {word: count // 7 for word, count in counted.items() if is_long}
    dates = _dates(days, named, choices, findings)
    first = min(filter(None, dates), default=NOMINAL_MONDAY)
    weeks = _week_offsets({day.week for day in days})
    ordinals = []
    for day, found in zip(days, dates, strict=True):
        weekday = named.get(day.word)
        if day.numbers and not found:
            ordinals.append(0)
        elif found and (weekday is None or not day.towards):
            ordinals.append(found.toordinal())
            if weekday not in (None, found.weekday()):
                lead = "These dates do not fall on the day named beside them; the date was trusted"
                findings.point_at(lead, [f"{found} ({day.word})"])
        else:
            start = (found or first).toordinal() - (6 if day.towards < 0 else 0)
            later = weeks[day.week] + weeks_on.get(day.word, 0)
            ordinals.append(start + ((weekday or 0) - start + 1) % 7 + 7 * later)
    return Calendar(ordinals, any(dates))


def _numbered(days: Sequence[Day], choices: Choices) -> dict[str, int]:
    """For days numbered through a week or a month, how many each is after the first Monday."""
    numbers = {day.word for day in days if day.word.isdecimal() and not day.numbers}
    if not numbers:
        return {}
    if not choices.day_one:
        names = DAY_NAMES if max(map(int, numbers)) > 7 else ("Monday", "Sunday")
        answers = {f"Day {min(numbers | {'1'})} is {name}": name[:3].lower() for name in names}
        raise Question("The days are numbered. Which day comes first?", "day_one", answers)
    shift = DAYS.index(choices.day_one.title()) - ("0" not in numbers)
    return {word: int(word) + shift for word in numbers}


def _week_offsets(numbers: set[int]) -> dict[int, int]:
    """Weeks 51, 52, 1 and 2 follow each other."""
    ordered = sorted(numbers)
    for at, (before, after) in enumerate(pairwise(ordered), 1):
        if after - before > 26:
            ordered = ordered[at:] + ordered[:at]
            break
    return {number: offset for offset, number in enumerate(ordered)}


def _dates(
    days: Sequence[Day], named: dict[str, int], choices: Choices, findings: Findings
) -> list[date | None]:
    """Every order and year is tried. Dates must exist, match their names, and lie together."""
    unordered = [day for day in days if day.numbers and not day.order]
    orders: list[str] = [choices.date_order or "dmy"]
    if unordered and not choices.date_order:
        short = all(len(day.numbers) == 3 and day.numbers[2] < 32 for day in unordered)
        orders = ["dmy", "mdy", "ymd"][: 2 + short]
    years = _years(days, choices)
    readings = {(order, year): _read(days, order, year) for order in orders for year in years}

    def faults(dates: list[date | None]) -> int:
        return sum(
            not found or (not day.towards and named.get(day.word) not in (None, found.weekday()))
            for day, found in zip(days, dates, strict=True)
            if day.numbers
        )

    counts = {way: faults(dates) for way, dates in readings.items()}
    sound = [way for way in readings if counts[way] == min(counts.values())]
    close = [way for way in sound if _spacing(readings[way]) <= 7] or sound
    order, year = close[0]
    rivals = {o: readings[o, y] for o, y in reversed(close) if readings[o, y] != readings[order, y]}
    if rivals:
        raise _order_question(unordered, {order: year} | dict.fromkeys(rivals, year))
    if len(years) > 1 and not any(day.word for day in days if len(day.numbers) == 2):
        answers = {str(year): year for year in sorted(years[:3])}
        raise Question("The dates have no year. In which year do they start?", "year", answers)
    if any(readings[o, y] != readings[order, y] for o, y in sound):
        findings.say(
            f"Dates were read {_ORDERS[order]}, so that the days follow each other: "
            f"{_spelt(unordered[0])} is {_in_words(_date(unordered[0], order, year))}."
        )
    return readings[order, year]


def _years(days: Sequence[Day], choices: Choices) -> list[int]:
    """The years in which dates that have none may start, the likeliest first."""
    now = date.today().year
    if choices.year or not any(len(day.numbers) == 2 for day in days):
        return [choices.year or now]
    return [now, now + 1, now - 1, now - 2]


def _read(days: Sequence[Day], order: str, year: int) -> list[date | None]:
    dates, last_month = [], 0
    for day in days:
        found = _date(day, order, year)
        if found and len(day.numbers) == 2:
            year += (last_month, found.month) == (12, 1)
            last_month = found.month
            found = _date(day, order, year)
        dates.append(found)
    return dates


def _date(day: Day, order: str, year: int) -> date | None:
    parts = dict(zip(day.order or order, day.numbers, strict=False))
    year = parts.get("y", year)
    if year < 100:
        year += 2000 if year < 70 else 1900
    try:
        return date(year, parts["m"], parts["d"]) if 1950 < year < 2200 else None
    except (KeyError, OverflowError, ValueError):
        return None


def _spacing(dates: list[date | None]) -> float:
    ordered = sorted(set(filter(None, dates)))
    return median([(after - before).days for before, after in pairwise(ordered)] or [0])


def _order_question(unordered: list[Day], years: dict[str, int]) -> Question:
    def spellings(day: Day) -> dict[str, object]:
        return {_in_words(_date(day, order, year)): order for order, year in years.items()}

    example = max(unordered, key=lambda day: len(spellings(day)))
    return Question(f"Which date is {_spelt(example)}?", "date_order", spellings(example))


def _spelt(day: Day) -> str:
    return "/".join(map(str, day.numbers))


def _in_words(day: date | None) -> str:
    return f"{day.day} {day:%B %Y}" if day else "no date"
