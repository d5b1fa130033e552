"""What each whole day away counts for. Pay and balances both go by it."""

from typing import NamedTuple

from core.model.break_table import paid_minutes_in
from core.model.owed import workable_minutes
from core.model.plan import Plan
from core.model.team import Person
from core.model.time_off import Absence
from core.rostering.editing.day_text import LEAVE

CLOSED = "Centre closed"  # the kind of a holiday or a closure, which nobody has to ask for


class DayAway(NamedTuple):
    kind: str
    minutes: float


def days_counted(plan: Plan, person: Person) -> dict[int, DayAway]:
    """By day of the week: the shift that it took away, or else its share of the contract.

    Days that they never work count for nothing, nor do any beyond their contract's number.
    """
    monday, (usual, most) = plan.forecast.monday, usual_days(plan, person)
    away: dict[int, Absence] = dict.fromkeys(person.leave, Absence(LEAVE, frozenset({0})))
    for absence in (each for each in person.absences if not each.hours):
        away |= dict.fromkeys(absence.days_in(monday), absence)
    away |= dict.fromkeys(plan.closures, Absence(CLOSED, frozenset({0})))
    line = plan.roster.line(person.name) if plan.roster else None
    left_out = person.days_not_employed(monday) | {s.day for s in (line.shifts if line else ())}
    days = sorted(away.keys() - left_out)
    counted = {d: DayAway(away[d].kind, n) for d in days if (n := away[d].counts_minutes)}
    for day in sorted(days, key=lambda day: day not in plan.closures):
        if away[day].counts_minutes is None and usual[day] and len(counted) < most:
            counted[day] = DayAway(away[day].kind, usual[day])
    return dict(sorted(counted.items()))


def usual_days(plan: Plan, person: Person) -> tuple[list[float], int]:
    """The paid minutes that each day of the week stands for, and the most days that they work."""
    rules, owed = plan.usual_rules, plan.owed(person.name)
    if owed and (week := owed.pattern):
        spans = (week.spans(day) for day in range(7))
        return [sum(paid_minutes_in(rules.break_table, s.minutes) for s in d) for d in spans], 7
    if owed and owed.terms.weekly_minutes and owed.terms.days:
        most = max(owed.terms.days.high, 1)
        share = sum(owed.terms.weekly_minutes) / 2 / most
    else:
        line = plan.roster.line(person.name) if plan.roster else None
        kinds = {kind.name: kind for kind in rules.types_with_breaks}
        names = (line.shift_type if line else "", *person.shift_types, *kinds)
        kind = next(kinds[name] for name in names if name in kinds)
        share, most = kind.paid_minutes, kind.days
    workable = workable_minutes(person.availability, rules.opening_hours)
    return [share * bool(minutes) for minutes in workable], most
