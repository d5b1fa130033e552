"""Which lines the Roster page shows, in what order, and what is wrong with each."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median_low
from typing import Any

from core.model.edges import CIRCLE, Edges
from core.model.owed import Owed
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.team import Person
from core.model.week import DAY_MINUTES, WEEK_MINUTES
from core.rostering.changes import same_hours
from core.rostering.checks import BrokenRule, broken_by
from core.rostering.editing.bookings import Booked, booked_on
from core.rostering.editing.edits import all_lines
from ui.kit import formats


@dataclass(frozen=True)
class Row:
    line: Line
    person: Person | None
    is_open: bool  # beside a named team. With no team every line is open, and none stands out
    broken: tuple[BrokenRule, ...]
    owed: Owed | None = None  # None: they work a shift type
    booked: dict[int, list[Booked]] = field(default_factory=dict)  # by day, where there is any
    was: Line | None = None  # in the roster that changes are shown against, if there is one
    works_a_type: bool = True  # and so has its colour; other shifts have that of their time of day
    beside_contracts: bool = False  # whether anybody in the plan works by hours
    edges: Edges = CIRCLE

    @property
    def team(self) -> str:
        return self.person.team if self.person else ""

    def has_leave(self, day: int) -> bool:
        return bool(self.away(day))

    def away(self, day: int) -> str:
        """Why they are away for the whole day, if they are."""
        return next((one.name for one in self.booked.get(day, ()) if not one.hours), "")

    def has_changed(self, day: int) -> bool:
        return day in self.changed_days

    @cached_property
    def changed_days(self) -> set[int]:
        was, line = self.was, self.line
        return {day for day in range(7) if was and not same_hours(was.on(day), line.on(day))}

    def can_work(self, day: int) -> bool:
        return self.person is None or self.person.availability.days[day] is not None

    def reasons(self, day: int | None) -> list[str]:
        return [formats.clocked(broken.reason) for broken in self.broken if broken.day == day]

    def start_on(self, day: int) -> int:
        """For sorting: those who only finish last night's shift come first, and those off last."""
        if shift := self.line.on(day):
            return shift.start
        return -1 if any(end > 0 for start, end in self.beside(day) if start < 0) else DAY_MINUTES

    def beside(self, day: int) -> list[tuple[int, int]]:
        """The shifts of the days either side, in minutes from this day's midnight.

        Of one in another week only the nearer end is known, so the other is out of sight.
        """
        edges, midnight, found = self.edges, day * DAY_MINUTES, []
        for away in (-1, 1):
            if 0 <= edges.day(day + away) < 7 and (shift := self.line.on(edges.day(day + away))):
                found.append(
                    (shift.start + away * DAY_MINUTES, shift.span.end + away * DAY_MINUTES)
                )
        if day == 0 and not edges.wraps and edges.last_end is not None:
            found.append((-WEEK_MINUTES, edges.last_end))
        if day == 6 and not edges.wraps and edges.next_start is not None:
            found.append((edges.next_start - midnight, WEEK_MINUTES + DAY_MINUTES))
        return found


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
    "With a lock": lambda row: row.line.has_locks,
    "Open lines": lambda row: row.person is None,
    "With leave": lambda row: any(map(row.away, row.booked)),
    "With a change": lambda row: bool(row.changed_days),
}


def _setting(plan: Plan) -> object:
    """All that a row depends on, beside its own line, person and meetings."""
    of_team = bool(plan.team), _has_contracts(plan)
    return (
        plan.rules,
        plan.closures,
        plan.carried_in,
        plan.forecast.monday,
        plan.known_edges,
        of_team,
    )


def _has_contracts(plan: Plan) -> bool:
    return bool(plan.rules.contracts) or any(person.terms.by_hours for person in plan.team)


def _row(plan: Plan, line: Line, was: Line | None, beside_contracts: bool) -> Row:
    person, owed = plan.person(line.name), plan.owed(line.name, line.shift_type)
    days = range(7) if person and (person.leave or person.absences or plan.activities) else ()
    return Row(
        line,
        person,
        is_open=bool(plan.team) and not person,
        broken=tuple(broken_by(plan, line)),
        owed=owed,
        booked={day: found for day in days if (found := booked_on(plan, line.name, day, line))},
        was=was,
        works_a_type=not owed and plan.rules.shift_type(line.shift_type) is not None,
        beside_contracts=beside_contracts,
        edges=plan.edges(line.name),
    )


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
        self._earlier: Roster | None = None

    def compare_with(self, earlier: Roster | None) -> None:
        """Changes are shown against this until the next build; None is the published version."""
        self._earlier = earlier
        if self._plan:
            self._take(self._plan)

    @property
    def is_against_published(self) -> bool:
        return self._earlier is None

    def earlier(self, plan: Plan) -> Roster | None:
        return self._earlier or (plan.published[-1] if plan.published else None)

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
        if plan is not self._plan:
            is_rebuilt = self._plan and plan.report and plan.report is not self._plan.report
            if is_rebuilt or (self._plan and plan.identity != self._plan.identity):
                self._earlier = None
            self._take(plan)

    def _take(self, plan: Plan) -> None:
        lines, before, rows_before = all_lines(plan), self._plan, self._rows
        alike = before and _setting(before) == _setting(plan)
        earlier, by_hours = self.earlier(plan), _has_contracts(plan)
        old_lines = {line.name: line for line in earlier.lines} if earlier else {}
        meetings = set(plan.activities) ^ set(before.activities if before else ())
        self._plan, self._rows = plan, {}
        for name in dict.fromkeys([*(person.name for person in plan.team), *lines]):
            row, line, person = rows_before.get(name), lines[name], plan.person(name)
            was = old_lines.get(name) or Line(name, "") if earlier else None
            same = alike and row and (row.line, row.person, row.was) == (line, person, was)
            if not (row and same) or any(each.takes_in(name, row.team) for each in meetings):
                row = _row(plan, line, was, by_hours)  # an edit checks only its own lines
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
