"""The weeks of a hiring plan: each one's calls and opening hours, and how little is known of it."""

from calendar import monthrange
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from core.arrivals.far_ahead import FarWeek, unknown_season, weeks_ahead
from core.arrivals.learning import uncertainty_on
from core.arrivals.past_weeks import monday_of
from core.arrivals.public_holidays import holiday_doubts
from core.arrivals.relearning import basis_of
from core.arrivals.special_days import typed_factors
from core.arrivals.week_hours import with_usual_hours, with_week_hours
from core.model.agreement import Period
from core.model.errors import Cancelled, InputError
from core.model.hiring import Hiring
from core.model.jobs import StopCheck
from core.model.limits import MAX_CALLS
from core.model.plan import Plan
from core.model.week import Floats
from core.schedule.centre import WEEK, Centre

_YEAR_WEEKS = 365.25 / 7


@dataclass(frozen=True, eq=False)
class Weeks:
    mondays: list[date]
    plans: list[Plan]  # with no team, and with the uncertainty of a week that is about to be built
    variances: Floats  # that the logarithm of each one's calls has beyond that, as seen from today
    notes: list[str]


def mondays_of(first: date, months: int) -> list[date]:
    return [first + n * WEEK for n in range(round(months * _YEAR_WEEKS / 12))]


def first_monday(plan: Plan) -> date:
    """A plan with no date starts next week."""
    return plan.forecast.monday or monday_of(date.today()) + WEEK


def weeks_of(centre: Centre, shown: Plan, stop: StopCheck) -> Weeks:
    """From that week on. Typed volumes go first, then the centre's own weeks, then the history."""
    hiring, basis = shown.hiring, None
    mondays = mondays_of(first_monday(shown), hiring.months)
    notes = holiday_doubts(shown.calendar, mondays[0], mondays[-1] + timedelta(6))
    with suppress(InputError):  # then nothing comes from the history
        basis = basis_of(shown)
    far: list[FarWeek] = []
    if basis and basis.history.grid == shown.grid:
        after = [each for each in mondays if each > basis.history.days_with_calls[-1]]
        for week in weeks_ahead(basis.history, shown.calendar, after) if after else ():
            if stop():
                raise Cancelled
            far.append(week)
        far = far[:1] * (len(mondays) - len(far)) + far
    is_learned = bool(far and basis and not basis.own_uncertainty)
    plans = [*_plans(centre, shown, mondays, far, is_learned)]

    typed = {each.month for each in hiring.volumes}
    if any(monday.replace(day=1) not in typed for monday in mondays):
        if far and shown.history:
            notes += filter(None, [unknown_season(shown.history, mondays[-1])])
        elif mondays[-1] not in centre.mondays:
            growth = f", growing {hiring.growth_percent:g}% a year" * bool(hiring.growth_percent)
            notes.append(f"With no history, one week's calls are repeated{growth}: no season.")
    if unseen := sum(week.is_unseen for week in far):
        weeks = f"{unseen} weeks have" if unseen > 1 else "One week has"
        notes.append(f"{weeks} a holiday or event that the history lacks. Type in its effect.")
    drift = np.log1p((hiring.drift_percent / 100) ** 2) * np.arange(len(mondays)) / _YEAR_WEEKS
    variances = np.array([week.added_variance for week in far]) if is_learned else drift
    return Weeks(mondays, _with_volumes(plans, mondays, hiring), variances, notes)


def with_calls(plan: Plan, calls: Floats) -> Plan:
    """Each queue keeps its share, and email grows as they all do."""
    forecast, calls = plan.forecast, np.minimum(calls, MAX_CALLS)
    growth = calls.sum() / max(sum(forecast.calls), 1e-9)
    parts = tuple(
        replace(part, calls=tuple(np.minimum(growth * np.array(part.calls), MAX_CALLS)))
        for part in forecast.parts
    )
    return replace(plan, forecast=replace(forecast, calls=tuple(calls), parts=parts))


def _plans(
    centre: Centre, shown: Plan, mondays: list[date], far: list[FarWeek], is_learned: bool
) -> Iterator[Plan]:
    last, since, growth = _bare(shown), 0, 1 + shown.hiring.growth_percent / 100
    for at, monday in enumerate(mondays):
        if not at or monday in centre.mondays:
            plan = _bare(centre.alone(monday) if at else shown)
            plan = replace(plan, forecast=replace(plan.forecast, monday=monday))
            if plan.grid == shown.grid and not plan.calendar.usual_hours:
                last, since = plan, at
            yield plan
            continue
        errors = (
            replace(shown.forecast.uncertainty, by_day=()) if far else last.forecast.uncertainty
        )
        if is_learned and not far[at].is_unseen:  # nobody is hired for a guess at one day
            errors = replace(errors, by_day=far[at].uncertainty.by_day)
        errors = uncertainty_on(shown.grid, replace(last.forecast, uncertainty=errors))
        plan = replace(last, forecast=replace(last.forecast, monday=monday, uncertainty=errors))
        if far:
            yield with_week_hours(with_calls(plan, far[at].calls), far[at].open_within)
            continue
        was, now = (np.array(typed_factors(plan.calendar, m)) for m in (mondays[since], monday))
        events = np.repeat(np.where(now, now, 1) / np.where(was, was, 1), plan.grid.per_day)
        calls = events * last.forecast.calls * growth ** ((at - since) / _YEAR_WEEKS)
        yield with_week_hours(with_calls(with_usual_hours(plan), calls))


def _bare(plan: Plan) -> Plan:
    """Judged by itself, with only what recurs."""
    return Plan(
        plan.forecast,
        plan.rules,
        settings=replace(plan.settings, max_changes=None),
        activities=tuple(each for each in plan.activities if each.weekly and not each.people),
        agreement=replace(plan.agreement, period=Period.WEEK, so_far=None),
        calendar=plan.calendar,
        simulated=plan.simulated,
    )


def _with_volumes(plans: list[Plan], mondays: list[date], hiring: Hiring) -> list[Plan]:
    """A month's days keep their proportions. Those outside the plan count as their weekday does."""
    days = [monday + timedelta(day) for monday in mondays for day in range(7)]
    totals = np.array([plan.calls.reshape(7, -1).sum(axis=1) for plan in plans])
    own, usual = dict(zip(days, totals.flat, strict=True)), np.median(totals, axis=0)
    factors: dict[date, float] = {}
    for typed in hiring.volumes:
        month = typed.month
        dates = [month + timedelta(n) for n in range(monthrange(month.year, month.month)[1])]
        due = sum(own.get(day, usual[day.weekday()]) for day in dates)
        factors |= dict.fromkeys(dates, typed.calls / max(due, 1e-9))
    by_week = np.reshape([factors.get(day, 1) for day in days], (-1, 7))
    return [
        with_calls(plan, np.repeat(own, plan.grid.per_day) * plan.forecast.calls)
        if (own != 1).any()
        else plan
        for plan, own in zip(plans, by_week, strict=True)
    ]
