"""How well a week suits a person's wishes."""

from collections.abc import Sequence

import numpy as np

from core.model.plan import Plan
from core.model.roster import Line
from core.model.team import Person
from core.model.week import DAY_MINUTES, Floats, Ints
from core.solver.tastes import NEAR_ENOUGH_MINUTES
from core.solver.tours import OFF


def preferences_met(plan: Plan) -> tuple[int, int]:
    """(met, asked). A preferred start is one wish, and each preferred day off is another."""
    lines = {line.name: line for line in (plan.roster.lines if plan.roster else ())}
    counts = [wishes_met(each, lines[each.name]) for each in plan.team if each.name in lines]
    return sum(met for met, _ in counts), sum(asked for _, asked in counts)


def wishes_met(person: Person, line: Line) -> tuple[int, int]:
    """(met, asked), for one person."""
    if not (asked := _wishes(person)):
        return 0, 0
    starts = [shift.start if (shift := line.on(day)) else OFF for day in range(7)]
    return asked - int(disappointment([person], np.array([starts]))[0, 0]), asked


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
