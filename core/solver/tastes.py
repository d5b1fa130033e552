"""What one person would rather not work: their wishes, and what they have had more of than others.

Charges are in hours of pay. They steer the search, and are never part of a cost that is shown.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np

from core.model.contracts import RECORD_WEEKS
from core.model.edges import CIRCLE
from core.model.plan import Plan
from core.model.team import PastWeek, Person
from core.model.week import DAY_MINUTES, Bools, Floats, Ints

NEAR_ENOUGH_MINUTES = 60  # a start this close to the preferred one meets the wish

_DAY_OFF_WISH, _START_WISH = 0.75, 0.15
_SMALL_HOURS = 0.5  # for a shift that has someone travel between the last bus and the first
_LAST_BUS, FIRST_BUS = 60, 5 * 60
_FAIRNESS = np.array([1.5, 1.5, 0.02, 0.02, 0.5])  # a Saturday, Sunday, early, late and wish missed
_BESIDE_LEAVE, _TIE = 8.0, 0.02  # for a shift on the weekend that joins leave; and to break a tie
_OFF_USUAL = 0.5  # for a shift that is not the one that they have in other weeks


@dataclass(frozen=True)
class Tastes:
    days_off: frozenset[int]
    start: int | None
    early_before: int
    late_after: int
    # How far ahead of others they are in Saturdays, Sundays, earlies, lates and wishes missed.
    unpopular_excess: tuple[float, ...]
    shuns_small_hours: bool = False
    beside_leave: float = 0  # the charge for a Saturday or a Sunday
    usual: tuple[int, int] | None = None  # the start and length of their shift in other weeks

    def charges(self, days: Ints, starts: Ints, ends: Ints, fairness: float) -> Floats:
        """For each shift. The arrays broadcast. `fairness` scales its part, where 1 is usual."""
        saturday, sunday, early, late, missed = fairness * _FAIRNESS * self.unpopular_excess
        by_day = np.array([0, 0, 0, 0, 0, saturday, sunday])
        by_day[5:] += self.beside_leave
        owed = 1 + max(missed, 0)
        by_day[sorted(self.days_off)] += owed * _DAY_OFF_WISH
        by_start = early * (starts < self.early_before)
        if self.start is not None:
            apart = np.abs(starts - self.start)
            apart = np.minimum(apart, DAY_MINUTES - apart)
            by_start += owed * _START_WISH * ((apart > NEAR_ENOUGH_MINUTES) + apart / 600)
        by_hours = by_start + late * (ends > self.late_after)
        if self.shuns_small_hours:
            by_hours = by_hours + small_hours_charge(starts, ends)
        if self.usual:
            moved = np.abs(starts - self.usual[0]) + np.abs(ends - sum(self.usual))
            by_hours = by_hours + _OFF_USUAL * (fairness + _TIE) * (
                (moved > 0) + np.minimum(moved / 480, 1)
            )
        return by_day[days] + by_hours


def small_hours_charge(starts: Ints, ends: Ints) -> Floats:
    return np.where(_in_small_hours(starts) | _in_small_hours(ends), _SMALL_HOURS, 0.0)


def _in_small_hours(minutes: Ints) -> Bools:
    return (minutes % DAY_MINUTES > _LAST_BUS) & (minutes % DAY_MINUTES < FIRST_BUS)


def has_small_hours(plan: Plan) -> bool:
    """Whether a build is to steer clear of them. A few changes are all for the chance."""
    is_open = _in_small_hours(np.flatnonzero(plan.rules.opening_hours.by_minute)).any()
    return bool(is_open) and plan.settings.max_changes is None


def tastes_of(plan: Plan) -> dict[str, Tastes]:
    """By name, for those who have any. An open line's are under no name."""
    rules, has_nights = plan.rules, has_small_hours(plan)
    records = [each.record[1 - RECORD_WEEKS :] for each in plan.team]
    excess = unpopular_excess(plan, records) * bool(rules.fairness_percent)
    plain = Tastes(frozenset(), None, rules.early_before, rules.late_after, (0.0,) * 5, has_nights)
    tastes = {"": plain}
    for each, own in zip(plan.team, excess.round(3).tolist(), strict=True):
        tastes[each.name] = replace(
            plain,
            days_off=each.preferred_days_off,
            start=each.preferred_start,
            unpopular_excess=tuple(own),
            shuns_small_hours=has_nights
            and not _in_small_hours(np.array(each.preferred_start or 0)),
            beside_leave=joins_leave(plan, each)
            * (_BESIDE_LEAVE if rules.fairness_percent else _TIE),
            usual=plan.known_edges.get(each.identity, CIRCLE).usual,
        )
    return {name: own for name, own in tastes.items() if has_nights or own != plain}


def joins_leave(plan: Plan, person: Person) -> bool:
    """Whether this weekend follows their leave on Friday, or comes before it on Monday."""
    monday = plan.forecast.monday
    leave = [each for each in person.absences if not each.hours and "leave" in each.kind.casefold()]
    days = person.leave.union(*(each.days_in(monday) for each in leave))
    if not monday:
        return bool(days & {0, 4})
    return 4 in days or any(each.covers(monday + timedelta(7)) for each in leave)


def unpopular_excess(plan: Plan, records: Sequence[Sequence[PastWeek]]) -> Floats:
    """As (people, 5), how many each has had beyond their share.

    That is among all who can work them, in proportion to their days.
    """
    if not any(records):
        return np.zeros((len(plan.team), len(_FAIRNESS)))
    counts = np.array([_counts(record) for record in records], float)
    days = np.array([[sum(len(week.days) for week in record)] for record in records])
    shares = days * np.array([_could_work(plan, each) for each in plan.team])
    fair = shares * (counts * (shares > 0)).sum(axis=0) / np.maximum(shares.sum(axis=0), 1)
    return np.where(shares > 0, counts - fair, 0)


def _could_work(plan: Plan, person: Person) -> list[bool]:
    """Saturdays, Sundays, earlies and lates; and whether they have wishes."""
    rules, terms = plan.usual_rules, plan.terms(person.name)
    free = (person.availability.by_minute & rules.opening_hours.by_minute).reshape(7, -1)
    limit, own = terms.weekends or rules.max_weekends, rules.hours_allowed(terms)
    weekend = [day.any() and (not limit or limit.most > 0) for day in free[5:]]
    early = free[:, : rules.early_before].any() and (
        not own or any(rules.is_early(s.start) for s in own)
    )
    late = free[:, rules.late_after :].any() and (not own or any(rules.is_late(s.end) for s in own))
    has_wishes = bool(person.preferred_days_off) or person.preferred_start is not None
    return [bool(could) and not terms.pattern for could in (*weekend, early, late, has_wishes)]


def _counts(weeks: Sequence[PastWeek]) -> list[int]:
    return [
        sum(5 in week.days for week in weeks),
        sum(6 in week.days for week in weeks),
        sum(week.earlies for week in weeks),
        sum(week.lates for week in weeks),
        sum(week.wishes - week.wishes_met for week in weeks),
    ]
