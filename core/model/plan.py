"""The document. An edit makes a new plan with `dataclasses.replace`."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from core.model.errors import InputError, check_range, check_unique
from core.model.forecast import Forecast, filled
from core.model.history import History
from core.model.limits import MAX_PEOPLE
from core.model.roster import Line, Roster
from core.model.rules import Rules
from core.model.solving import BuildReport, SolverSettings
from core.model.study import Study
from core.model.team import Person
from core.model.week import Floats, WeekGrid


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

    def __post_init__(self) -> None:
        check_range("The number of people", len(self.team), 0, MAX_PEOPLE)
        check_unique("people", [person.name for person in self.team])
        known = [shift_type.name for shift_type in self.rules.shift_types]
        for person in self.team:
            for name in person.shift_types:
                if name not in known:
                    raise InputError(
                        f'{person.name} works "{name}", which is not among the shift types '
                        f"({', '.join(known)}). Add it to the rules, or change what they work."
                    )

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

    def hourly_wage(self, name: str, shift_type: str) -> float:
        """The person's own wage, else the shift type's, else the plan's."""
        for source in (self.person(name), self.rules.shift_type(shift_type)):
            if source and source.wage is not None:
                return source.wage
        return self.rules.wage

    def wages(self, line: Line) -> float:
        """For the hours worked. Leave is paid whatever the roster, so it is left out."""
        return self.hourly_wage(line.name, line.shift_type) * line.paid_hours

    @cached_property
    def _people(self) -> dict[str, Person]:
        return {person.name: person for person in self.team}
