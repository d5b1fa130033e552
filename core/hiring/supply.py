"""What each person gives and costs in each week, for as long as they stay."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from core.hiring.jobs import new_people
from core.hiring.weeks import Weeks
from core.model.hiring import TRAINING, Hiring, Offer
from core.model.plan import Plan
from core.model.team import Person
from core.model.week import Floats
from core.rostering.editing.day_text import LEAVE
from core.schedule.centre import Centre

# The last axis of what people give. Hours are net of leave, and count for less while they are new.
# FLEXIBLE hours are within a contract's range, and so at the plain wage.
HEADS, TRAINEES, HOURS, FLEXIBLE, OVERTIME, PAY = range(6)


@dataclass(frozen=True, eq=False)
class Supply:
    team: Floats  # (people, weeks, 6)
    staying: Floats  # (people, weeks): the chance of being there still, if there the week before
    offers: Floats  # (offers, weeks, 6), for someone at full speed
    wage: float  # the mean, at which further hours are paid


def supply_of(centre: Centre, shown: Plan, weeks: Weeks, offers: tuple[Offer, ...]) -> Supply:
    hiring, team = shown.hiring, team_of(centre, shown)
    new = [
        new_people(replace(shown, team=team), o, 1, f"New {at}")[0] for at, o in enumerate(offers)
    ]
    gives = np.zeros((len(team) + len(new), len(weeks.plans), 6))
    rows = {person.identity: at for at, person in enumerate((*team, *new))}
    for at, (monday, plan) in enumerate(zip(weeks.mondays, weeks.plans, strict=True)):
        then = centre.alone(monday).team if at and monday in centre.mondays else ()
        then = then or (team if at else shown.team)
        turned = (_turned(shown, person, at) for person in then if person.identity in rows)
        plan = replace(plan, team=(*turned, *new), hiring=hiring)
        for person in plan.team:
            gives[rows[person.identity], at] = _gives(plan, person)
    away = _leave_to_come(centre, team, weeks.mondays, gives[: len(team), :, HOURS])
    gives[..., HOURS:PAY] *= 1 - np.vstack([away[:-1], *[away[-1]] * len(new)])[..., None]

    staying = np.full(gives.shape[:2], hiring.weekly_staying)
    for row, person in enumerate(team):
        since = np.array([(m - (person.starts or date.min)).days // 7 for m in weeks.mondays])
        staying[row, since <= 0] = 1
        if training := _weeks_of_training(person):
            own = replace(hiring, training_weeks=training)
            gives[row], staying[row] = as_new(gives[row], since, own), staying_of(since, own)
    staying[:, 0] = 1
    paid = gives[..., PAY].sum() / max(gives[..., HOURS].sum(), 1e-9)
    wages = [p.wage for p in team if p.wage is not None]
    wage = float(np.mean(wages)) if wages else min(shown.rules.wage, paid or np.inf)
    return Supply(gives[: len(team)], staying[: len(team)], gives[len(team) :], wage)


def team_of(centre: Centre, shown: Plan) -> tuple[Person, ...]:
    """Everyone who has not left yet, on their latest terms."""
    monday = shown.forecast.monday
    if not monday:  # its leave is for that one week
        return tuple(replace(each, leave=frozenset(), absences=()) for each in shown.team)
    return tuple(person for person in centre.common.team if (person.leaves or monday) >= monday)


def as_new(gives: Floats, since: Floats, hiring: Hiring) -> Floats:
    """`gives` is (weeks, 6), and `since` has the weeks since their first."""
    working = since - hiring.training_weeks
    first = hiring.ramp_percent / 100
    ramp = first + (1 - first) * working / hiring.ramp_weeks if hiring.ramp_weeks else 1
    speed = np.where(working >= 0, np.minimum(ramp, 1), 0)
    new = gives * (since >= 0)[:, None]
    new[:, HOURS:PAY] *= speed[:, None]
    new[:, TRAINEES], new[:, HEADS] = new[:, HEADS] * (working < 0), new[:, HEADS] * (working >= 0)
    return new


def staying_of(since: Floats, hiring: Hiring) -> Floats:
    """By week. Drop-out takes the place of attrition in training, unless it is less."""
    weeks, usual = hiring.training_weeks, hiring.weekly_staying
    trainee = (1 - hiring.drop_out_percent / 100) ** (1 / max(weeks, 1))
    if not weeks:
        return np.select([since < 0, since == 0], [1, trainee], usual)
    return np.select([since <= 0, since <= weeks], [1, min(trainee, usual)], usual)


def weekly_hours(plan: Plan, person: Person) -> tuple[float, float]:
    """The least and the most that they are paid for at work this week, without overtime."""
    if owed := plan.owed(person.name):
        return owed.minutes.low / 60, owed.minutes.high / 60
    kinds = [k for k in plan.rules.types_with_breaks if k.name in (person.shift_types or [k.name])]
    away, open_days = (
        plan.days_away(person.name) | plan.closures,
        plan.usual_rules.opening_hours.days,
    )
    lost = sum(open_days[day] is not None for day in away)
    most = person.max_weekly_hours or plan.rules.max_weekly_hours
    hours = [min(max(kind.days - lost, 0) * kind.paid_minutes / 60, most) for kind in kinds]
    return min(hours), max(hours)


def _gives(plan: Plan, person: Person) -> tuple[float, ...]:
    name, (low, high) = person.name, weekly_hours(plan, person)
    employed = 1 - len(person.days_not_employed(plan.forecast.monday)) / 7
    terms, overtime = plan.terms(name), 0.0
    if terms.by_hours and not terms.pattern and high:
        room = (person.max_weekly_hours or plan.rules.max_weekly_hours) - high
        overtime = min(max((terms.overtime_minutes or 0) / 60, plan.hiring.overtime_hours), room)
    paid = low
    if plan.closures or plan.days_away(name):
        unpaid = tuple(each for each in person.absences if not plan.rules.is_paid(each.kind))
        there = replace(person, leave=frozenset(), absences=unpaid)
        paid = weekly_hours(Plan(plan.forecast, plan.usual_rules, (there,)), there)[0]
    wage = plan.hourly_wage(name, next(iter(person.shift_types), ""))
    return employed, 0, low, high - low, max(overtime, 0), paid * wage


def _turned(shown: Plan, person: Person, weeks_on: int) -> Person:
    turns = len((shown.terms(person.name).pattern if shown.person(person.name) else ()) or ())
    return replace(person, rotation_week=weeks_on % turns + 1) if turns > 1 else person


def _weeks_of_training(person: Person) -> int:
    """Of someone whose first day is one of training."""
    own = (a for a in person.absences if a.kind == TRAINING and a.first == person.starts)
    return next((((a.last - a.first).days + 6) // 7 for a in own if a.first and a.last), 0)


def _leave_to_come(
    centre: Centre, team: tuple[Person, ...], mondays: list[date], hours: Floats
) -> Floats:
    """The share of each week that leave not yet booked will take, as (people + 1, weeks).

    It is spread evenly over what is left of its year. The last row is for new people.
    """
    book, away = centre.common.leave_book, np.zeros((len(team) + 1, len(mondays)))
    if not (book.entitlements and team):
        return away
    owed = {(each.person, each.year): each.days for each in book.entitlements}
    years = np.array([book.year_of(monday + timedelta(3)) for monday in mondays])
    days = np.array([_days_a_week(centre.common, person) for person in team])
    for year in sorted(set(years.tolist())):
        during, (first, last) = years == year, book.dates_of(year)
        weeks = max((last - max(first, mondays[0])).days + 1, 7) / 7
        for row, person in enumerate(team):
            left = sum(owed.get((person.identity, when), 0) for when in (None, year))
            left -= _days_taken(person, first, last, days[row])
            free = max(weeks - (hours[row, during] == 0).sum(), 1)
            away[row, during] = max(left, 0) / days[row] / free
    yearly = [owed.get((p.identity, None), 0) / n for p, n in zip(team, days, strict=True)]
    away[-1] = np.mean([each for each in yearly if each] or [0]) * 7 / 365.25
    return np.minimum(away, 1)


def _days_taken(person: Person, first: date, last: date, most_a_week: int) -> int:
    own = [each for each in person.absences if each.kind == LEAVE and not each.hours]
    dates = (first + timedelta(n) for n in range((last - first).days + 1 if own else 0))
    weeks = Counter(day.isocalendar()[:2] for day in dates if any(a.covers(day) for a in own))
    return sum(min(count, most_a_week) for count in weeks.values())


def _days_a_week(plan: Plan, person: Person) -> int:
    owed = plan.owed(person.name)
    return max(owed.terms.days.high if owed and owed.terms.days else 5, 1)
