"""Tables that name no day, such as a sheet for a normal day beside those for the weekend."""

from collections.abc import Sequence
from functools import cached_property

from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings
from core.files.reading.language.roles import Role
from core.files.reading.language.vocabulary import plain, says_holiday, says_kind_of_day, says_total
from core.files.reading.language.words import weekdays
from core.files.reading.layout.tables import Table
from core.files.reading.series.rows import read_rows, titled_day
from core.files.reading.values.days import Day, each_day
from core.model.text import format_days, parse_days
from core.model.week import DAY_NAMES, DAYS


class Dayless:
    def __init__(self, tables: Sequence[Table], choices: Choices) -> None:
        self._tables, self._choices = tables, choices
        self._left_out: list[Table] = []

    def leave_out(self, table: Table) -> None:
        self._left_out += [table] * (table not in self._left_out)

    def ask_or_report(self, has_calls: bool, findings: Findings) -> None:
        """A table that names no day may be for those that have none of their own."""
        if not self._left_out:
            return
        ordinary = [t for t in self._left_out if t.having(Role.CALLS) and not _is_special(t)]
        if not has_calls:
            answers = {"Monday to Friday": "Mon-Fri", "Monday to Saturday": "Mon-Sat"}
            raise _days_question(self._left_out[0], answers | {"Every day": "Mon-Sun"})
        free = frozenset(range(7)) - self._weekdays_taken
        for table in ordinary if not self._choices.days else ():
            if min(free, default=7) < 5 or (free and any(map(says_kind_of_day, table.titles))):
                ways = dict.fromkeys(filter(None, (free - {5, 6}, free - {6}, free)))
                answers = dict(map(_days_answer, ways))
                raise _days_question(table, answers | {"None: leave it out": "none"})
        for table in self._left_out:
            findings.point_at("Tables that name no day were left out", [table.place])

    @cached_property
    def _weekdays_taken(self) -> frozenset[int]:
        """By tables of calls that name their days. All seven, where there are dates."""
        days: set[Day | None] = set()
        for table in (table for table in self._tables if table.having(Role.CALLS)):
            own = {*read_rows(table, Findings()).days, *(c.day for c in table.having(Role.CALLS))}
            days |= own if any(own) else {titled_day(table)}
        named = [one for day in days if day for one in each_day(day)]
        if not all(day.word.isalpha() for day in named):
            return frozenset(range(7))
        return frozenset(weekdays({day.word for day in named}).values())

    def given_days(self, table: Table) -> list[int]:
        """Not those that have a table of their own, and none for a holiday's beside others."""
        days = parse_days(self._choices.days or "")
        if table.having(Role.CALLS) and len(self._tables) > 1:
            if any(map(says_holiday, table.titles)):
                return []
            days = days - self._weekdays_taken or days
        return sorted(days)


def _is_special(table: Table) -> bool:
    return any(says_holiday(t) or says_total(t) or "summary" in plain(str(t)) for t in table.titles)


def _days_answer(days: frozenset[int]) -> tuple[str, str]:
    first, last = min(days), max(days)
    if last - first + 1 == len(days) > 2:
        return f"{DAY_NAMES[first]} to {DAY_NAMES[last]}", f"{DAYS[first]}-{DAYS[last]}"
    return format_days(days), format_days(days).replace(" ", "")


def _days_question(table: Table, answers: dict[str, str]) -> Question:
    text = f"The table in {table.place} names no day. Which days is it for?"
    return Question(text, "days", answers)
