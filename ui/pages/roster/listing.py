"""Which lines the Roster page shows, in what order, and what is wrong with each."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from statistics import median_low
from typing import Any

from core.model.plan import Plan
from core.model.roster import Line
from core.model.team import Person
from core.model.week import DAY_MINUTES
from core.rostering.checks import BrokenRule, broken_by
from core.rostering.edits import all_lines


@dataclass(frozen=True)
class Row:
    line: Line
    person: Person | None
    is_open: bool  # beside a named team. With no team every line is open, and none stands out
    broken: tuple[BrokenRule, ...]

    @property
    def team(self) -> str:
        return self.person.team if self.person else ""

    def has_leave(self, day: int) -> bool:
        return self.person is not None and day in self.person.leave

    def can_work(self, day: int) -> bool:
        return self.person is None or self.person.availability.days[day] is not None

    def reasons(self, day: int | None) -> list[str]:
        return [broken.reason for broken in self.broken if broken.day == day]

    def start_on(self, day: int) -> int:
        """For sorting: those who only finish last night's shift come first, and those off last."""
        if shift := self.line.on(day):
            return shift.start
        night = self.line.on((day - 1) % 7)
        return -1 if night and night.span.end > DAY_MINUTES else DAY_MINUTES


def _plain(text: str) -> str:
    """Without case or accents, so that "zoe" finds Zoë."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def _natural(text: str) -> list[str | int]:
    """Open 9 comes before Open 10."""
    return [int(part) if n % 2 else part for n, part in enumerate(re.split(r"(\d+)", _plain(text)))]


ORDERS: dict[str, Callable[[Row], Any]] = {
    "As listed": lambda row: row.is_open,
    "By start time": lambda row: median_low([s.start for s in row.line.shifts] or [DAY_MINUTES]),
    "By name": lambda row: (row.is_open, _natural(row.line.name)),
    "By team": lambda row: (not row.team, _natural(row.team), _natural(row.line.name)),
    "By shift type": lambda row: _natural(row.line.shift_type),
    "By hours": lambda row: -row.line.paid_hours,
}
FILTERS: dict[str, Callable[[Row], bool]] = {
    "Everyone": lambda row: True,
    "With a broken rule": lambda row: bool(row.broken),
    "With a lock": lambda row: row.line.locked or any(shift.locked for shift in row.line.shifts),
    "Open lines": lambda row: row.person is None,
    "With leave": lambda row: bool(row.person and row.person.leave),
}


class Listing:
    """As in Excel, sorting and filtering happen once: a row stays put while it is edited.

    They happen again after a build, or when lines come or go.
    """

    def __init__(self) -> None:
        self.arrangements = 0  # goes up whenever the rows are sorted afresh
        self._order, self._filter, self._search = ORDERS["As listed"], FILTERS["Everyone"], ""
        self._plan: Plan | None = None
        self._rows: dict[str, Row] = {}
        self._shown: list[str] = []

    def choose(self, order: str, only: str, search: str) -> None:
        """`order` and `only` are keys of ORDERS and FILTERS."""
        self._order, self._filter, self._search = ORDERS[order], FILTERS[only], search.strip()
        self._arrange()

    def rows(self, plan: Plan) -> list[Row]:
        """Those on show."""
        self._follow(plan)
        return [self._rows[name] for name in self._shown]

    def everyone(self, plan: Plan) -> dict[str, Row]:
        self._follow(plan)
        return self._rows

    def _follow(self, plan: Plan) -> None:
        if plan is self._plan:
            return
        lines, before, rows_before = all_lines(plan), self._plan, self._rows
        alike = before and (before.rules, before.team) == (plan.rules, plan.team)
        self._plan, self._rows = plan, {}
        for name in dict.fromkeys([*(person.name for person in plan.team), *lines]):
            row, line, person = rows_before.get(name), lines[name], plan.person(name)
            if not (alike and row and row.line is line):  # an edit checks only its own lines
                row = Row(
                    line, person, bool(plan.team) and not person, tuple(broken_by(plan, line))
                )
            self._rows[name] = row
        if (
            not before
            or plan.report is not before.report
            or self._rows.keys() != rows_before.keys()
        ):
            self._arrange()

    def _arrange(self) -> None:
        wanted = (row for row in self._rows.values() if self._filter(row) and self._is_sought(row))
        self._shown = [row.line.name for row in sorted(wanted, key=self._order)]
        self.arrangements += 1

    def _is_sought(self, row: Row) -> bool:
        facts = (row.line.name, row.team, row.line.shift_type)
        return not self._search or any(_plain(self._search) in _plain(fact) for fact in facts)
