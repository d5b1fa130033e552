"""What a week's actuals leave to the next: the period's standing, and more history."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from core.arrivals.periods import PeriodService
from core.arrivals.sampling import fresh_weeks
from core.model.actuals import INVENTED
from core.model.agreement import Agreement, Period, Standing
from core.model.by_queue import for_queue
from core.model.history import ALL_MEASURES, History, on_days
from core.model.plan import Plan
from core.model.week import DAY_MINUTES, Floats, WeekGrid
from core.queueing.banked import actuals_of, standing_totals
from core.queueing.staffing import heads_for
from core.queueing.totals import Totals

_WEEKS = 300


def carried_on(plan: Plan, following: Plan, weeks_on: int = 1) -> Plan:
    """`following`, with the standing and the history that `plan` leaves, and no actuals yet."""
    if plan.actuals and plan.actuals.source == INVENTED:
        plan = replace(plan, actuals=None)
    return replace(
        following,
        agreement=_agreement_after(plan, following, weeks_on),
        history=history_with(following.history, plan),
        actuals=None,
        rescue=replace(following.rescue, declined=frozenset()),
    )


def _agreement_after(plan: Plan, following: Plan, weeks_on: int) -> Agreement:
    """What has not been reported counts as it is expected to go, and so do any weeks skipped."""
    old, monday = plan.agreement, following.forecast.monday
    if old.period is Period.WEEK:
        return old
    term = old.periods(plan.forecast.monday)[-1]
    if term.month and monday:
        agreement, gone = old, monday.day - 1
        goes_on = monday.replace(day=1) == term.month
    else:
        agreement = replace(old, weeks_left=(old.weeks_left - weeks_on - 1) % old.weeks + 1)
        gone, goes_on = 7 * (old.weeks - agreement.weeks_left), weeks_on < old.weeks_left
    skipped = 7 * (weeks_on - 1) if goes_on else gone
    by_day = _by_day(plan)
    sums = skipped / 7 * (_by_day(replace(plan, actuals=None)) if skipped else by_day).sum(axis=1)
    if goes_on:
        sums += standing_totals(plan, term.before) + by_day[:, term.days].sum(axis=1)
    return replace(agreement, so_far=_standing(Totals(*sums)))


def _by_day(plan: Plan) -> Floats:
    on_duty = plan.roster.on_duty(plan.grid) if plan.roster else heads_for(plan, plan.rules.goal)
    week = replace(plan, agreement=Agreement())
    outcome = PeriodService(week, fresh_weeks(week, _WEEKS)).outcome(on_duty)
    return np.reshape(outcome.by_interval, (len(Totals._fields), 7, -1)).sum(axis=2)


def _standing(totals: Totals) -> Standing | None:
    if totals.offered < 0.5:
        return None
    figures = 100 * totals.level, 100 * totals.abandon_rate, totals.answer_seconds
    return Standing(round(float(totals.offered)), *(round(float(each), 2) for each in figures))


def history_with(history: History | None, plan: Plan) -> History | None:
    """Only whole days that were reported by interval: a total says nothing of a day's shape.

    A day that the history has already is left as it is.
    """
    actuals, monday = actuals_of(plan), plan.forecast.monday
    if not (history and actuals and monday):
        return history
    new = _reported(plan, history.grid)
    rows = {day: at for at, day in enumerate(history.days)}
    had = {day for day, at in rows.items() if not np.isnan(history.calls[at]).all()}
    added = {
        monday + timedelta(day): day
        for day in range(7)
        if np.nansum(new["calls"][day]) and monday + timedelta(day) not in had
    }
    days = tuple(sorted({*history.days, *added}))
    measures = {}
    for name in (name for name in ALL_MEASURES if getattr(history, name) is not None):
        values = on_days(getattr(history, name), history.days, days)
        if name in new:
            values[[days.index(day) for day in added]] = new[name][list(added.values())]
        measures[name] = values
    reported = {part.queue for part in actuals.parts if part.reports}
    parts = tuple(
        (name, history_with(own, for_queue(plan, name)) or own)
        if name in reported and plan.rules.queue(name)
        else (name, own)
        for name, own in history.parts
    )
    return replace(history, days=days, parts=parts, **measures)  # type: ignore[arg-type]


def _reported(plan: Plan, grid: WeekGrid) -> dict[str, Floats]:
    """The history's measures as (days, intervals); NaN where the reports do not give them."""
    assert plan.actuals
    sums = np.zeros((4, 7 * DAY_MINUTES))
    due = np.repeat(plan.calls, plan.grid.interval_minutes)
    sums[:, due > 0] = np.nan
    for each in plan.actuals.reports:
        given = np.array([1, each.handle_seconds, each.abandoned, each.answer_seconds], dtype=float)
        figures = given * [each.calls, each.calls, 1, each.calls] if each.calls else np.zeros(4)
        is_shaped = each.minutes <= 60 or not each.calls
        sums[:, each.first_minute : each.end] = (
            figures[:, None] / each.minutes if is_shaped else np.nan
        )
    calls, work, abandoned, waits = sums.reshape(4, 7, grid.per_day, -1).sum(axis=3).round(6)
    calls[np.isnan(calls).any(axis=1)] = np.nan
    handle = work / np.where(calls > 0, calls, np.nan)
    return {"calls": calls, "handle_seconds": handle, "abandoned": abandoned, "wait_seconds": waits}
