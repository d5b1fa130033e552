"""How well a week suits a person's wishes."""

from collections.abc import Sequence

import numpy as np

from core.model.plan import Plan
from core.model.team import Person
from core.model.week import DAY_MINUTES, Floats, Ints
from core.solver.tours import OFF

NEAR_ENOUGH_MINUTES = 60  # a start this close to the preferred one meets the wish


def preferences_met(plan: Plan) -> tuple[int, int]:
    """(met, asked). A preferred start is one wish, and each preferred day off is another."""
    lines = {line.name: line for line in (plan.roster.lines if plan.roster else ())}
    missed = asked = 0
    for person in plan.team:
        if (line := lines.get(person.name)) and (wishes := _wishes(person)):
            starts = [shift.start if (shift := line.on(day)) else OFF for day in range(7)]
            asked += wishes
            missed += int(disappointment([person], np.array([starts]))[0, 0])
    return asked - missed, asked


def disappointment(people: Sequence[Person], starts: Ints) -> Floats:
    """By (person, week), the wishes missed, plus a fraction for how far off the start is.

    `starts` is (weeks, 7), as tours are held.
    """
    works, missed = starts != OFF, np.zeros((len(people), len(starts)))
    for row, person in zip(missed, people, strict=True):
        row += works[:, sorted(person.preferred_days_off)].sum(axis=1)
        if person.preferred_start is not None:
            apart = np.abs(starts - person.preferred_start)
            furthest = (np.minimum(apart, DAY_MINUTES - apart) * works).max(axis=1)
            row += (furthest > NEAR_ENOUGH_MINUTES) + furthest / (4 * DAY_MINUTES)
    return missed


def _wishes(person: Person) -> int:
    return len(person.preferred_days_off) + (person.preferred_start is not None)
