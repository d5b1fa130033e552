"""Puts each entry on a date, and picks one week of them."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import combinations
from typing import NamedTuple

from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings
from core.files.reading.language.vocabulary import Words, plain, says_printed, says_week
from core.files.reading.language.words import weekdays
from core.files.reading.sources.cells import Cell
from core.files.reading.values.calendar import NOMINAL_MONDAY, Calendar, settle
from core.files.reading.values.days import Day, find_day
from core.files.rosters.layouts.entries import Block, Entry
from core.model.errors import InputError
from core.model.text import parse_days
from core.model.week import DAYS

_says_ending = Words("ending ends w_e")
_WEEK_OF_YEAR = re.compile(r"\b(?:kw|cw|wk?|week|woche|semaine|semana) ?(\d\d?) (20\d\d)\b")


class Dated(NamedTuple):
    ordinal: int
    entry: Entry
    block: Block


@dataclass(frozen=True)
class Weeks:
    entries: list[Dated]
    labels: dict[date, str]  # by Monday; weeks without dates count from NOMINAL_MONDAY
    is_dated: bool

    def chosen(self, wanted: date | None, planned: date | None, findings: Findings) -> date:
        """The week that was asked for, or the only one, or that of the plan."""
        if wanted:
            if (monday := wanted - timedelta(wanted.weekday())) in self.labels:
                return monday
            known = "; ".join(self.labels.values())
            raise InputError(f"The roster does not have that week. It has: {known}.")
        if len(self.labels) == 1:
            return next(iter(self.labels))
        if planned in self.labels and planned:
            findings.say(f"The roster has {len(self.labels)} weeks. The plan's own was taken.")
            return planned
        answers = {label: monday for monday, label in self.labels.items()}
        raise Question(
            f"The roster has {len(answers)} weeks. Which is to be used?", "week", answers
        )

    def days(self, monday: date, findings: Findings) -> list[int]:
        """An ordinal for each day. Weeks from Sunday, say, are a circle where the file stops."""
        present = {each.ordinal for each in self.entries}
        first, last = min(present), max(present)
        days = [monday.toordinal() + day for day in range(7)]
        if last - first < 7 or (last - first) % 7 == 6:
            days = [day + 7 * ((day < first) - (day > last)) for day in days]
        moved = [day for day in days if day in present and not 0 <= day - monday.toordinal() < 7]
        if self.is_dated:
            lead = (
                f"Plans run from Monday, so these dates stand for their day in the week of {monday}"
            )
            findings.point_at(lead, (str(date.fromordinal(day)) for day in moved), len(moved))
        return days


def find_weeks(
    blocks: list[Block], choices: Choices, planned: date | None, findings: Findings
) -> Weeks:
    placed = list(_in_their_weeks(blocks, choices))
    days = list(dict.fromkeys(day for day, _, _ in placed))
    calendar = _settled(days, blocks, choices, planned, findings)
    ordinals = dict(zip(days, calendar.ordinals, strict=True))
    lost = [block.place(entry) for day, entry, block in placed if entry.cells and not ordinals[day]]
    findings.point_at("These were left out, because their date does not exist", lost, len(lost))
    entries = [Dated(ordinals[day], entry, block) for day, entry, block in placed if ordinals[day]]
    if not entries:
        raise InputError("None of the roster's dates can be read. Check them.")
    _check_one_version(entries)
    return Weeks(entries, _labels(entries, calendar.dated), calendar.dated)


def _in_their_weeks(blocks: list[Block], choices: Choices) -> Iterator[tuple[Day, Entry, Block]]:
    """A table with no dates is of the week in its title, or else of the first that has room."""
    taken: set[tuple[str, str, int]] = set()
    for block in blocks:
        pairs = [(day, entry) for entry in block.entries for day in _days(entry, block, choices)]
        undated = {(e.who.name.casefold(), d.word, d.week) for d, e in pairs if not d.numbers}
        named = [day.word for day, _ in pairs if day.word.isalpha()]
        start = _titled_start(block.titles, weekdays(set(named)), named) if undated else None
        later = 0
        while not start and (
            sum((name, word, week + later) in taken for name, word, week in undated)
            > len(undated) / 4
        ):
            later += 1
        taken |= {(name, word, week + later) for name, word, week in undated}
        for day, entry in pairs:
            if not day.numbers:
                day = day._replace(week=day.week + later)
                day = Day.of(start)._replace(towards=1).joined(day) if start else day
            yield day, entry, block


def _days(entry: Entry, block: Block, choices: Choices) -> list[Day]:
    if entry.day.names_a_day:
        return [entry.day]
    if choices.days:
        return [Day(DAYS[day].lower()) for day in sorted(parse_days(choices.days))]
    if any(other.day.names_a_day for other in block.entries[:200]):
        return []
    raise Question(
        f"The hours from {block.place(entry)} on name no day. Which days are they for?",
        "days",
        {"Monday to Friday": "Mon-Fri", "Monday to Saturday": "Mon-Sat", "Every day": "Mon-Sun"},
    )


def _titled_start(titles: Sequence[Cell], numbers: dict[str, int], named: list[str]) -> date | None:
    """From "Week of 11 May 2026" or "KW 20/2026". The date must begin or end the table's week."""
    if not named:
        return None
    first = numbers[named[0]]
    last = max(numbers.values(), key=lambda day: (day - first) % 7)
    for title in (title for title in titles if not says_printed(title)):
        day, words = find_day(title)
        if day and len(day.numbers) == 3:
            fitting = [d for d in _possible_dates(day) if d.weekday() in (first, last, 0, 6)]
            edge = (last, 6) if _says_ending(words) else (first,)
            starts = [d for d in fitting if d.weekday() in edge] or fitting
            if len(starts) == 1 and (says_week(words) or starts[0].weekday() in (first, last)):
                return starts[0] - timedelta((starts[0].weekday() - first) % 7)
        if match := _WEEK_OF_YEAR.search(plain(str(title))):
            with suppress(ValueError):
                monday = date.fromisocalendar(int(match[2]), int(match[1]), 1)
                return monday - timedelta(-first % 7) if first > 4 else monday
    return None


def _possible_dates(day: Day) -> set[date]:
    orders = [day.order] if day.order else ["dmy", "mdy"]
    ordinals = {
        settle([day._replace(word="", order=order)], Choices(), Findings()).ordinals[0]
        for order in orders
    }
    return {date.fromordinal(ordinal) for ordinal in ordinals if ordinal}


def _settled(
    days: list[Day], blocks: list[Block], choices: Choices, planned: date | None, findings: Findings
) -> Calendar:
    """A template's stale dates give way to the days' names, which are what people go by."""
    try:
        calendar = settle(days, choices, trial := Findings())
    except Question as question:
        titles = " ".join(str(title) for block in blocks for title in block.titles)
        years = [*map(int, re.findall(r"\b20\d\d\b", titles)), *([planned.year] if planned else [])]
        if question.field != "year" or not years:
            raise
        findings.say(f"The roster's dates have no year, and were taken to be in {years[0]}.")
        return _settled(days, blocks, replace(choices, year=years[0]), planned, findings)
    numbers = weekdays({day.word for day in days if day.word.isalpha()})
    agree = [
        (ordinal - 1) % 7 == numbers[day.word]
        for day, ordinal in zip(days, calendar.ordinals, strict=True)
        if day.word in numbers and day.numbers
    ]
    if sum(agree) < len(agree) / 2 and len(agree) == len(days):
        findings.say("The dates do not fall on the days named beside them. The names were trusted.")
        first = min(filter(None, calendar.ordinals), default=1)
        by_name = [
            Day(day.word, week=max(ordinal - first, 0) // 7)
            for day, ordinal in zip(days, calendar.ordinals, strict=True)
        ]
        return settle(by_name, choices, findings)
    for warning in trial.warnings:
        findings.say(warning)
    return calendar


def _check_one_version(entries: list[Dated]) -> None:
    by_sheet: dict[str, dict[tuple[str, int], object]] = {}
    for ordinal, entry, block in entries:
        if entry.cells:
            by_sheet.setdefault(block.view.sheet.name, {})[entry.who.name, ordinal] = entry.cells
    for (_, one), (_, other) in combinations(by_sheet.items(), 2):
        shared = one.keys() & other.keys()
        if len(shared) > min(len(one), len(other)) / 2 and any(one[k] != other[k] for k in shared):
            raise Question(
                "Several sheets have the same people on the same days. Which is the roster?",
                "sheet",
                {name: name for name in by_sheet},
            )


def _labels(entries: list[Dated], is_dated: bool) -> dict[date, str]:
    """A week of which the roster has only a day or two is left out, beside fuller ones."""
    present = sorted({each.ordinal for each in entries})
    if present[-1] - present[0] < 7:
        present = [present[len(present) // 2]]
    counts = Counter(day - (day - 1) % 7 for day in present)
    worked = {each.ordinal - (each.ordinal - 1) % 7 for each in entries if each.entry.cells}
    full = [day for day, count in counts.items() if count > max(counts.values()) / 2]
    mondays = [date.fromordinal(day) for day in full if day in worked or len(full) == 1]
    if is_dated:
        return {monday: f"Week of {monday.day} {monday:%B %Y}" for monday in mondays}
    sheets = {(each.ordinal - 1) // 7: each.block.view.sheet.name for each in entries}
    labels = {}
    for monday in mondays:
        sheet = sheets[(monday.toordinal() - 1) // 7]
        number = (monday - NOMINAL_MONDAY).days // 7 + 1
        labels[monday] = f"Week {number}" + f" (sheet {sheet})" * (len({*sheets.values()}) > 1)
    return labels
