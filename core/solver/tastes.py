"""What one person would rather not work: their wishes, and what they have had more of than others.

Charges are in hours of pay. They steer the search, and are never part of a cost that is shown.
"""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from core.model.contracts import RECORD_WEEKS
from core.model.plan import Plan
from core.model.team import Person
from core.model.week import DAY_MINUTES, Bools, Floats, Ints

NEAR_ENOUGH_MINUTES = 60  # a start this close to the preferred one meets the wish

_DAY_OFF_WISH, _START_WISH = 0.75, 0.15
_SMALL_HOURS = 0.5  # for a shift that has someone travel between the last bus and the first
_LAST_BUS, FIRST_BUS = 60, 5 * 60
_FAIRNESS = np.array([1, 1, 0.05, 0.05, 0.5])  # a Saturday, Sunday, early, late and wish missed
_AMONG_ALL = 0.6  # people are compared with their like, and somewhat less with everyone


@dataclass(frozen=True)
class Tastes:
    days_off: frozenset[int]
    start: int | None
    early_before: int
    late_after: int
    # How far ahead of others they are in Saturdays, Sundays, earlies, lates and wishes missed.
    unpopular_excess: tuple[float, ...]
    shuns_small_hours: bool = False

    def charges(self, days: Ints, starts: Ints, ends: Ints, fairness: float) -> Floats:
        """For each shift. The arrays broadcast. `fairness` scales its part, from 0 to 1."""
        saturday, sunday, early, late, missed = fairness * _FAIRNESS * self.unpopular_excess
        by_day = np.array([0, 0, 0, 0, 0, saturday, sunday])
        owed = 1 + max(missed, 0)
        by_day[sorted(self.days_off)] += owed * _DAY_OFF_WISH
        by_start = early * (starts < self.early_before)
        if self.start is not None:
            apart = np.abs(starts - self.start)
            apart = np.minimum(apart, DAY_MINUTES - apart)
            by_start += owed * _START_WISH * ((apart > NEAR_ENOUGH_MINUTES) + apart / 600)
        by_hours = by_start + late * (ends > self.late_after)
        if self.shuns_small_hours:
            by_hours = by_hours + _SMALL_HOURS * (_in_small_hours(starts) | _in_small_hours(ends))
        return by_day[days] + by_hours


def _in_small_hours(minutes: Ints) -> Bools:
    return (minutes % DAY_MINUTES > _LAST_BUS) & (minutes % DAY_MINUTES < FIRST_BUS)


def tastes_of(plan: Plan) -> dict[str, Tastes]:
    """By name, for those who have any."""
    rules, unpopular_excess = plan.rules, _unpopular_excess(plan)
    has_nights = bool(_in_small_hours(np.flatnonzero(rules.opening_hours.by_minute)).any())
    has_nights &= plan.settings.max_changes is None  # a few changes are all for the chance
    return {
        each.name: Tastes(
            each.preferred_days_off,
            each.preferred_start,
            rules.early_before,
            rules.late_after,
            tuple(own),
            has_nights and not _in_small_hours(np.array(each.preferred_start or 0)),
        )
        for each, own in zip(plan.team, unpopular_excess.round(3).tolist(), strict=True)
        if has_nights or any(own) or each.preferred_days_off or each.preferred_start is not None
    }


def _unpopular_excess(plan: Plan) -> Floats:
    """As (people, 5). Someone new is taken to have had the average before they came."""
    weeks = np.array([min(len(each.record), RECORD_WEEKS - 1) for each in plan.team])
    if not (weeks.any() and plan.rules.fairness_percent):
        return np.zeros((len(plan.team), len(_FAIRNESS)))
    counts = np.array([_counts(each) for each in plan.team], float)
    counts += (weeks.max() - weeks)[:, None] * counts.sum(axis=0) / weeks.sum()
    alike: dict[Hashable, list[int]] = defaultdict(list)
    for place, each in enumerate(plan.team):
        alike[plan.terms(each.name), each.shift_types, each.availability].append(place)
    unpopular_excess = _AMONG_ALL * (counts - counts.mean(axis=0))
    for places in alike.values():
        unpopular_excess[places] += counts[places] - counts[places].mean(axis=0)
    return unpopular_excess


def _counts(person: Person) -> list[int]:
    """Over the weeks that will still be on the record once this one is."""
    weeks = person.record[1 - RECORD_WEEKS :]
    return [
        sum(5 in week.days for week in weeks),
        sum(6 in week.days for week in weeks),
        sum(week.earlies for week in weeks),
        sum(week.lates for week in weeks),
        sum(week.wishes - week.wishes_met for week in weeks),
    ]
