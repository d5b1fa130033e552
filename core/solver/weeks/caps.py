"""The caps on shift types and on single tours, counted as weeks are given out and taken back."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from core.model.plan import Plan
from core.solver.brief import locked_lines
from core.solver.week import PersonWeek
from core.solver.weeks.best_week import Values
from core.solver.weeks.choices import WeekChoices

_TRIES, _TRIES_WITH_CAPS = 3, 12


class Caps:
    def __init__(self, plan: Plan) -> None:
        rules = plan.rules
        self._on_types = {kind.name: kind.max_people for kind in rules.shift_types}
        self._on_any_tour = rules.max_per_tour
        self._on_tours = {
            _tour(
                cap.tour.shift_type, ((day, cap.tour.start) for day in cap.tour.days)
            ): cap.max_people
            for cap in rules.tour_caps
        }
        self._by_tour = bool(self._on_tours or self._on_any_tour)
        self.tries = _TRIES_WITH_CAPS if self._by_tour else _TRIES
        self._people: Counter[object] = Counter()
        for line in locked_lines(plan):
            tour = _tour(line.shift_type, ((shift.day, shift.start) for shift in line.shifts))
            self._people.update([line.shift_type, tour] if line.shifts else [])

    def count(self, week: PersonWeek, people: int) -> None:
        self._people[week.shift_type] += people * bool(week.work)
        if self._by_tour:
            self._people[_tour_of(week)] += people

    def has_room_on(self, shift_type: str) -> bool:
        most = self._on_types.get(shift_type)
        return most is None or self._people[shift_type] < most

    def allows(self, week: PersonWeek) -> bool:
        if not (self._by_tour and week.work and week.shift_type in self._on_types):
            return True
        most = self._on_tours.get(_tour_of(week), self._on_any_tour)
        return most is None or self._people[_tour_of(week)] < most

    def barring(
        self, weeks: list[PersonWeek], choices: WeekChoices, charges: Values | None
    ) -> Values | None:
        """The charges, with one shift of each of these full tours ruled out."""
        if weeks and charges is None:
            charges = np.zeros(choices.allowed.shape, np.float32)
        for turn, week in enumerate(weeks):
            work = week.work[turn % len(week.work)]
            if charges is not None and (place := choices.menu.place_of(work)):
                charges[work.day, *place] = np.inf
        return charges


def _tour(shift_type: str, starts: Iterable[tuple[int, int]]) -> tuple[object, ...]:
    return (shift_type, *starts)


def _tour_of(week: PersonWeek) -> tuple[object, ...]:
    return _tour(week.shift_type, ((work.day, work.start) for work in week.work))
