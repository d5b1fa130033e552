"""From the rows of one table to people, and the contracts that they name."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from core.files.reading.choices import Question
from core.files.reading.findings import Findings, quoted
from core.files.reading.language.days_off import absence_named, is_day_off
from core.files.reading.sources.cells import Cell
from core.files.staff import words
from core.files.staff.absences import absences_of, with_absences
from core.files.staff.availability import read_availability
from core.files.staff.cells import CellReader, is_contract_word, read_term
from core.files.staff.columns import NAMES, SKILLS, Column
from core.files.staff.contracts import FULL_TIME_MINUTES
from core.files.staff.layout import Layout
from core.files.staff.leave import leave_in
from core.files.staff.rows import Row
from core.files.staff.words import clock_of, is_unstated, text_of, yes_or_no
from core.model.contract_text import parse_hours
from core.model.contracts import Range
from core.model.errors import InputError
from core.model.hours import ALL_DAY, WeeklyHours
from core.model.team import Person
from core.model.time_off import Absence
from core.model.week import DAYS

# These narrow or fill in what the other columns have said, so they are read after them.
_LATER = ("cannot_work", "least_hours", "fte", "leave", "status", "active", "left_on")
_NUMBER = re.compile(r"\d\d?([.,]\d+)?")
_CODE = re.compile(r"[^\W\d][\w ]{0,19}|\d\d?:\d\d")  # such as a shift's name, or only its start


_WEEKS_A_MONTH = 52 / 12
_OF_HOURS = ("weekly_minutes", "monthly_hours", "days", "shift_minutes", "wage")

OnOddCell = Callable[[Person, Column, int, InputError], None]
"""Hears whose cell could not be read, in which column and row, and why."""


class PeopleReader:
    def __init__(
        self, layout: Layout, cells: CellReader, findings: Findings, odd: OnOddCell | None = None
    ) -> None:
        """Without `odd` to hear of it, a cell that cannot be read is refused."""
        self._layout, self._cells, self._findings, self._odd = layout, cells, findings, odd
        self._reported: set[str] = set()
        said = {text for column in layout.of(*DAYS) for text in layout.texts(column)}
        marks = {text for text in said if not is_day_off(text) and not absence_named(text)}
        is_paired = any(column.until is not None for column in layout.of(*DAYS))
        are_numbers = all(map(_NUMBER.fullmatch, marks)) and not is_paired
        self._has_lengths = are_numbers and bool(marks - {"1"})
        # Among the letters of shifts, N is a night and not a no.
        self._has_letters = any(len(m) == 1 and m.isalpha() and yes_or_no(m) is None for m in marks)
        self._has_ticks = bool(marks) and all(map(yes_or_no, marks))
        self._empty_is_off = (self._has_ticks and marks == said) or self._has_lengths or is_paired
        rows = layout.view.rows[layout.first_row :]
        if self._empty_is_off and not all(row[c.at] for c in layout.of(*DAYS) for row in rows):
            findings.say("An empty cell under a day was taken for a day that they cannot work.")

    def read(self, person: Person, row: Row) -> Person | None:
        """None for someone who has left."""
        layout, cells = self._layout, self._layout.view.rows[row.number]
        before = person
        if layout.of("leave"):
            person = replace(person, leave=frozenset())
        if layout.of("available"):
            person = replace(person, availability=WeeklyHours())
        elif layout.of("cannot_work"):
            days = [person.availability.spans(day) or (ALL_DAY,) for day in range(7)]
            person = replace(person, availability=WeeklyHours.of(days))
        columns = [
            c
            for c in layout.columns
            if c.key not in (*NAMES, *DAYS, *_LATER, "kind", "leave_days", *SKILLS)
        ]
        for column in (*columns, *layout.of(*DAYS, *_LATER)):
            try:
                if (changed := self._with_column(person, column, row.number)) is None:
                    place = layout.view.place(row.number, column.at)
                    lead = "Left out, as no longer on the staff"
                    self._findings.point_at(lead, [f"{person.name} ({place})"])
                    return None
                person = changed
            except Question:
                raise
            except InputError as error:
                if not self._odd:
                    place = layout.view.place(row.number, column.at)
                    raise InputError(f"{place}: {error}") from None
                self._odd(before, column, row.number, error)
                if column.key in ("available", "cannot_work"):
                    person = replace(person, availability=before.availability)
                elif column.key == "leave":
                    person = replace(person, leave=person.leave | before.leave)
        if self._has_lengths and not layout.of("weekly_minutes"):
            person = _with_lengths(person, [text_of(cells[c.at]) for c in layout.of(*DAYS)])
        return self._in_section(person, row.section)

    def _with_column(self, person: Person, column: Column, row: int) -> Person | None:
        cells = self._layout.view.rows[row]
        cell, reader, text = cells[column.at], self._cells, _pair(column, cells)
        if column.key in _OF_HOURS and is_unstated(text) and any(map(str.isalpha, text)):
            place = f"{self._layout.view.place(row, column.at)} ({quoted(text)})"
            self._findings.point_at("These state no figure, and were taken for empty", [place])
        match column.key:
            case day if day in DAYS:
                return reader.with_cell(person, day, self._day_cell(day, cells))
            case "leave":
                return self._with_leave(person, column, row)
            case "status" | "active":
                return self._with_status(person, column.key, text)
            case "left_on":
                return self._until(person, text)
            case "starts":
                return self._from(person, text)
            case "available":
                return replace(person, availability=self._available(person, text))
            case "cannot_work" if not is_unstated(text):
                for off in reader.spelling.days(re.sub(r"(?i)(?<=day)s\b", "", text)):
                    person = reader.with_cell(person, DAYS[off], "off")
            case "least_hours" if least := read_term("weekly_minutes", cell, reader.spelling):
                stated = person.terms.weekly_minutes
                most = person.max_weekly_hours or reader.plan.rules.max_weekly_hours
                hours = Range(least.low, stated.high if stated else round(60 * most))
                return replace(person, terms=replace(person.terms, weekly_minutes=hours))
            case "fte" if not is_unstated(text) and not self._has_hours(cells):
                return self._with_share(person, text)
            case "monthly_hours" if not is_unstated(text):
                weekly = (reader.spelling.read_number(text) or 0) / _WEEKS_A_MONTH
                self._findings.say("Hours a month were made hours a week, at 52 weeks a year.")
                return reader.with_cell(person, "weekly_minutes", round(4 * weekly) / 4)
            case "cannot_work" | "least_hours" | "fte" | "monthly_hours":
                pass
            case _:
                return reader.with_cell(person, column.key, cell)
        return person

    def _day_cell(self, day: str, cells: Sequence[Cell]) -> Cell:
        """A day may have several pairs of columns, for those who can work in parts."""
        columns = self._layout.of(day)
        texts = [text for column in columns if (text := _pair(column, cells))]
        if not texts:
            return "off" if self._empty_is_off else None
        if self._has_lengths and _NUMBER.fullmatch(texts[0]):
            return None if parse_hours(texts[0]) else "off"
        if texts[0].lower() == "x" and not self._has_ticks:
            return "off"
        if not absence_named(texts[0]) and (hours := self._for_word(texts[0])):
            return hours
        return cells[columns[0].at] if columns[0].until is None else ", ".join(texts)

    def _for_word(self, text: str) -> str | None:
        """Hours for a word that states none, which is reported. None if it needs no help."""
        if not _CODE.fullmatch(text):
            return None
        with suppress(InputError):
            if not (self._has_letters and text.upper() == "N"):
                self._cells.spelling.spans(text)
                return None
        if any(map(str.isdigit, text)) and " " in text:
            return None
        hours = words.hours_of_part(text)
        if text not in self._reported:
            self._reported.add(text)
            lead = "These give no hours, so check what they were taken for"
            self._findings.point_at(lead, [f"{quoted(text)} as {hours or 'any time'}"])
        return hours or "any"

    def _from(self, person: Person, text: str) -> Person:
        """A date of some earlier year changes no roster, so it is never asked about."""
        begins = self._cells.plan.forecast.monday or date.today()
        try:
            person = self._cells.with_cell(person, "starts", text)
        except InputError:
            year = re.search(r"\b(?:19|20)\d\d\b|(?<=\d[/.-]\d\d[/.-])\d\d$", text)
            if not (year and (int(year[0]) - begins.year) % 100 > 10):
                raise
        if person.starts and person.starts > begins + timedelta(6):
            lead = "These start after this week, and get no shifts until then"
            self._findings.point_at(lead, [f"{person.name} ({person.starts})"])
        return person

    def _until(self, person: Person, text: str) -> Person | None:
        """None for someone who left before the plan's week."""
        begins = self._cells.plan.forecast.monday or date.today()
        last = self._cells.spelling.date(text, begins)
        if last and last < begins:
            return None
        return replace(person, leaves=last)

    def _available(self, person: Person, text: str) -> WeeklyHours:
        """One cell for the week: "9-15", "Mon-Fri" or "Mon-Thu 9-15"."""
        spelling = self._cells.spelling
        if is_unstated(text) or words.says_any(text):
            return person.availability
        if not any(letter.isdigit() for letter in text) and words.hours_of_part(text):
            lead = "These give no hours, so check what they were taken for"
            if text not in self._reported:
                self._reported.add(text)
                self._findings.point_at(lead, [f"{quoted(text)} as {words.hours_of_part(text)}"])
        if (answer := yes_or_no(text)) is not None or is_day_off(text):
            return person.availability if answer else WeeklyHours((None,) * 7)
        said = read_availability(text, spelling)
        return WeeklyHours.of([said.spans(d) * bool(person.availability.days[d]) for d in range(7)])

    def _with_leave(self, person: Person, column: Column, row: int) -> Person:
        plan, cell = self._cells.plan, self._layout.view.rows[row][column.at]
        found = leave_in(self._layout, row, column, plan, self._cells.spelling, self._findings)
        is_one_date = isinstance(cell, date) and column.until is None and found
        if is_one_date and found[0].first == found[0].last:
            days = found[0].days_in(plan.forecast.monday)
            found = [Absence(found[0].kind, days)] if days else found
        return with_absences(person, [*absences_of(person), *found]) if found else person

    def _with_status(self, person: Person, key: str, text: str) -> Person | None:
        if words.says_gone(text.lower()) or (key == "active" and yes_or_no(text) is False):
            return None
        if is_contract_word(text):
            is_said = self._layout.of("contract")
            return person if is_said else self._cells.with_cell(person, "contract", text)
        if kind := absence_named(text):
            if not self._layout.of("leave"):
                self._findings.point_at("Away all week, by their status", [person.name])
                away = Absence(kind, frozenset(range(7)))
                return with_absences(person, [*absences_of(person), away])
        elif not (is_unstated(text) or words.says_present(text.lower()) or yes_or_no(text)):
            lead = "Kept in the team, with a status that is not known"
            self._findings.point_at(lead, [f"{person.name} {quoted(text)}"])
        return person

    def _has_hours(self, cells: Sequence[Cell]) -> bool:
        return any(cells[c.at] for c in self._layout.of("weekly_minutes", "least_hours"))

    def _with_share(self, person: Person, text: str) -> Person:
        if parts := re.fullmatch(r"(\d)/([1-9])", text):
            share = int(parts[1]) / int(parts[2])
        else:
            share = self._cells.spelling.read_number(text.rstrip("% ")) or 0
        minutes = 15 * round(FULL_TIME_MINUTES * (share / 100 if share > 2 else share) / 15)
        self._findings.say(
            f"A full-time equivalent was taken for {FULL_TIME_MINUTES // 60} hours a week. "
            "If yours is not, correct Hours a week."
        )
        return replace(person, terms=replace(person.terms, weekly_minutes=Range(minutes, minutes)))

    def _in_section(self, person: Person, title: str) -> Person:
        """A title says what no column does."""
        if is_contract_word(title):
            is_said = self._layout.of("contract", "shift_types")
            return person if is_said else self._cells.with_cell(person, "contract", title)
        return replace(person, team=title) if title and not self._layout.of("team") else person


def _pair(column: Column, cells: Sequence[Cell]) -> str:
    """The cell's text, or a start and an end as one. An end that is missing is the day's."""
    if column.until is None:
        return text_of(cells[column.at])
    start, end = (clock_of(cells[at]) for at in (column.at, column.until))
    if not re.search(r"[1-9]", start + end) or not (start or end)[0].isdigit():
        return start or end
    return f"{start or '0:00'}-{end or '24:00'}"


def _with_lengths(person: Person, texts: list[str]) -> Person:
    """From the hours that they work on each day."""
    lengths = [n for text in texts if _NUMBER.fullmatch(text) and (n := parse_hours(text))]
    if not lengths:
        return person
    terms = replace(
        person.terms,
        weekly_minutes=Range(sum(lengths), sum(lengths)),
        days=Range(len(lengths), len(lengths)),
        shift_minutes=Range(min(lengths), max(lengths)),
    )
    return replace(person, terms=terms)
