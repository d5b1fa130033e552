"""The document. An edit makes a new plan with `dataclasses.replace`."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property
from uuid import uuid4

import numpy as np

from core.model.actuals import Actuals
from core.model.agreement import Agreement
from core.model.calendar import Calendar
from core.model.contracts import STAND_IN, Contract, Range, Terms
from core.model.edges import CIRCLE, Edges, clock_change
from core.model.errors import InputError, check_range, check_unique
from core.model.forecast import Forecast, filled
from core.model.hiring import Hiring
from core.model.history import History
from core.model.leave import LeaveBook
from core.model.limits import MAX_PEOPLE
from core.model.odd_cells import OddCell
from core.model.owed import Owed, owed_by
from core.model.rescue import RescueTerms
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.simulated import Simulated
from core.model.solving import BuildReport, SolverSettings
from core.model.study import Study
from core.model.team import Person, told_apart
from core.model.time_off import Activity
from core.model.week import WEEK_MINUTES, Floats, WeekGrid

_ANYONE = Person("Anyone")


@dataclass(frozen=True)
class Plan:
    forecast: Forecast
    rules: Rules = field(default_factory=Rules)
    team: tuple[Person, ...] = ()
    roster: Roster | None = None
    settings: SolverSettings = field(default_factory=SolverSettings)
    title: str = ""
    report: BuildReport | None = None
    history: History | None = None
    studies: tuple[Study, ...] = ()
    activities: tuple[Activity, ...] = ()
    published: tuple[Roster, ...] = ()  # each version that staff were given, oldest first
    # Last week's shifts that run into this Monday. None: the week is a circle.
    carried_in: tuple[Shift, ...] | None = None
    agreement: Agreement = field(default_factory=Agreement)
    actuals: Actuals | None = None
    rescue: RescueTerms = field(default_factory=RescueTerms)
    calendar: Calendar = field(default_factory=Calendar)
    simulated: Simulated = field(default_factory=Simulated)
    time_zone: str = ""  # the centre's, as "Europe/Berlin"; empty: the computer's
    identity: str = field(default_factory=lambda: uuid4().hex, compare=False, repr=False)
    unresolved: tuple[OddCell, ...] = ()
    # A centre works these out for each of its weeks: the edges by each person's identity, and the
    # rostered weeks that share a period of the agreement with this one.
    known_edges: Mapping[str, Edges] = field(default_factory=dict, compare=False, repr=False)
    other_weeks: tuple["Plan", ...] = field(default=(), compare=False, repr=False)
    leave_book: LeaveBook = field(default_factory=LeaveBook)
    # By email queue, what a centre expects the week before to leave. A typed backlog comes first.
    backlogs_in: Mapping[str, float] = field(default_factory=dict, compare=False, repr=False)
    hiring: Hiring = field(default_factory=Hiring)

    def __post_init__(self) -> None:
        check_range("The number of people", len(self.team), 0, MAX_PEOPLE)
        check_unique("people", [person.name for person in self.team])
        if len({person.identity for person in self.team}) < len(self.team):
            object.__setattr__(self, "team", told_apart(self.team))
        known = [shift_type.name for shift_type in self.rules.shift_types]
        for person in self.team:
            for name in person.shift_types:
                if name not in known:
                    raise InputError(
                        f'{person.name} works "{name}", which is not among the shift types '
                        f"({', '.join(known)}). Add it to the rules, or change what they work."
                    )
            if person.terms.allowed_shifts:
                self.rules.hours_allowed(person.terms, person.name)
            if person.contract and not self.rules.contract(person.contract):
                raise InputError(
                    f'{person.name} has the contract "{person.contract}", which this plan has not. '
                    "Add it to the contracts, or change theirs."
                )
        if self.roster and self.roster.carried_in != self.carried_in:
            object.__setattr__(self, "roster", replace(self.roster, carried_in=self.carried_in))

    @property
    def grid(self) -> WeekGrid:
        return self.forecast.grid

    @property
    def counted(self) -> Floats:
        """By interval, 1 where calls count towards the service level and 0 where they do not."""
        is_open = self.rules.opening_hours.share(self.grid) > 0
        return (is_open | (not self.rules.ignore_closed_calls)).astype(float)

    @property
    def calls(self) -> Floats:
        """The forecast calls that count, by interval."""
        return np.array(self.forecast.calls) * self.counted

    @property
    def handle_seconds(self) -> Floats:
        """The handle time in force, by interval."""
        return filled(self.forecast.handle_seconds, self.rules.handle_seconds, self.grid.size)

    def person(self, name: str) -> Person | None:
        """None for the name of an open line."""
        return self._people.get(name)

    def edges(self, name: str = "") -> Edges:
        """What lies either side of someone's week. An open line has nothing there."""
        monday, own = self.forecast.monday, self._edges
        if not (person := self.person(name)):
            return own
        leave_after = own.wraps and 0 in self.days_away(name) - self.days_counted_as_shifts(name)
        if monday:
            whole = (a for a in person.absences if not a.hours and a.counts_minutes is None)
            leave_after = any(a.covers(monday + timedelta(7)) for a in whole)
        leave_after &= not self.terms(name).pattern
        known = self.known_edges.get(person.identity) or person.edges
        return replace(
            known,
            wraps=own.wraps,
            cover_wraps=own.cover_wraps,
            leave_after=leave_after,
            clock_change=own.clock_change,
        )

    def is_employed(self, person: Person) -> bool:
        """On any day of this week."""
        return len(person.days_not_employed(self.forecast.monday)) < 7

    def terms(self, name: str, shift_type: str = "") -> Terms:
        """All that is stated for a person, or for an open line that works `shift_type`."""
        person, contract = self.person(name), self.contract_of(name, shift_type)
        own = person.terms if person else Terms()
        return own.over(contract.terms) if contract else own

    def contract_of(self, name: str, shift_type: str = "") -> Contract | None:
        """Where shift types cannot cover the week, someone with no terms works as a new line."""
        if not (person := self.person(name)):
            return self.rules.contract(shift_type)
        unsaid = not (person.contract or person.shift_types or person.terms.by_hours)
        stands_in = unsaid and self.rules.open_contract == STAND_IN
        return self.rules.contract(STAND_IN if stands_in else person.contract)

    def days_away(self, name: str) -> frozenset[int]:
        """The whole days of this week on which someone is on leave or otherwise absent."""
        if not (person := self.person(name)):
            return frozenset()
        whole_days = (a.days_in(self.forecast.monday) for a in person.absences if not a.hours)
        return person.leave.union(*whole_days, person.days_not_employed(self.forecast.monday))

    def days_counted_as_shifts(self, name: str) -> frozenset[int]:
        """The days away that stand for one shift, as a sick day or a fixed pattern's leave does.

        The night before may run into those. Any other day away is free from midnight.
        """
        if not (person := self.person(name)) or self.terms(name).pattern:
            return self.days_away(name)
        counted = (a for a in person.absences if not a.hours and a.counts_minutes is not None)
        return frozenset().union(*(each.days_in(self.forecast.monday) for each in counted))

    def hourly_wage(self, name: str, shift_type: str) -> float:
        """The person's own wage, else their contract's or the shift type's, else the plan's."""
        person, contract = self.person(name), self.contract_of(name, shift_type)
        for source in (person, contract, self.rules.shift_type(shift_type)):
            if source and source.wage is not None:
                return source.wage
        return self.rules.wage

    def wages(self, line: Line) -> float:
        """For the hours worked. Leave is paid whatever the roster, so it is left out."""
        premiums, hours = self.rules.premiums, line.paid_hours
        if premiums.by_time:
            hours = sum(map(premiums.paid_as, line.shifts)) / 60
        if skipped := self.clock_minutes(line):
            hours += (
                skipped / 60 * float(premiums.pay_minutes(max(self._edges.clock_change[0], 0), 1))
            )
        hours += self.overtime_minutes(line) / 60 * premiums.overtime_percent / 100
        return self.hourly_wage(line.name, line.shift_type) * hours

    def overtime_minutes(self, line: Line) -> int:
        if line.agreed_overtime is not None:
            return line.agreed_overtime
        owed, premiums, daily = self.owed(line.name, line.shift_type), self.rules.premiums, 0
        if owed and owed.terms.week_varies_by and not self.edges(line.name).ends_averaging:
            owed = self.owed(line.name, line.shift_type, Range(WEEK_MINUTES, WEEK_MINUTES))
        if premiums.daily_overtime_hours:
            daily = sum(premiums.daily_overtime(shift.paid_minutes) for shift in line.shifts)
        return max(line.contract_minutes - owed.minutes.high if owed else 0, daily)

    def clock_minutes(self, line: Line) -> int:
        """What a change of the clocks adds to the time that they work, or takes from it."""
        real = self._edges.real
        if not self._edges.clock_change[1]:
            return 0
        parts = ((s.first_minute + at, n) for s in line.shifts for at, n in s.stretches)
        return sum(real(first + minutes) - real(first) - minutes for first, minutes in parts)

    def owed(self, name: str, shift_type: str = "", due: Range | None = None) -> Owed | None:
        """What a contract by hours asks of this week; None for someone on shift types.

        `due` stands in for the minutes that other weeks leave to this one.
        """
        person, terms = self.person(name) or _ANYONE, self.terms(name, shift_type)
        if not terms.by_hours:
            return None
        rules, monday = self.usual_rules, self.forecast.monday
        due = due or self.known_edges.get(person.identity, CIRCLE).minutes_due
        hours, table = rules.opening_hours, rules.break_table
        return owed_by(person, terms, hours, table, monday, self.closures, due)

    @cached_property
    def usual_rules(self) -> Rules:
        """With the opening hours of a week that has no holiday."""
        hours = self.rules.opening_hours
        for day, spans in self.calendar.usual_hours:
            hours = hours.with_day(day, spans)
        return replace(self.rules, opening_hours=hours) if self.calendar.usual_hours else self.rules

    @cached_property
    def closures(self) -> frozenset[int]:
        """The days that are closed this week only. Each counts as a day of leave for everyone."""
        days = self.rules.opening_hours.days
        return frozenset(day for day, spans in self.calendar.usual_hours if spans and not days[day])

    @cached_property
    def _edges(self) -> Edges:
        monday, cover_wraps = self.forecast.monday, self.carried_in is None
        change = clock_change(monday, self.time_zone) if monday else (0, 0)
        return Edges(cover_wraps and not monday, cover_wraps, clock_change=change)

    @cached_property
    def _people(self) -> dict[str, Person]:
        return {person.name: person for person in self.team}
