"""Keeps a plan in step with its history and calendar, without overwriting what the user typed.

A plan does not record where its figures came from. They are the history's for as long as they
equal what the history gives, and the user's own from the moment that they differ.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from core.arrivals.learning import ArrivalModel, Learned, learn, uncertainty_on
from core.arrivals.past_weeks import monday_of
from core.arrivals.special_days import typed_factors
from core.arrivals.week_hours import with_usual_hours, with_week_hours
from core.model.by_queue import with_parts
from core.model.calendar import Calendar
from core.model.errors import InputError
from core.model.forecast import Forecast, QueueCalls, Uncertainty
from core.model.history import History
from core.model.plan import Plan

_FURTHEST_KEPT = timedelta(weeks=26)  # a plan's week that lies further on is not this history's


@dataclass(frozen=True)
class Basis:
    """How a plan stands to its history."""

    history: History
    model: ArrivalModel  # the default, where the plan follows neither
    learned: Learned
    own_calls: bool
    own_uncertainty: bool
    own_rules: bool  # opening hours or patience
    for_own_calls: Learned | None = None  # where the calls are the user's, what holds for those


def basis_of(plan: Plan) -> Basis | None:
    """None for a plan with no history."""
    if plan.history is None:
        return None
    first = _basis(plan, plan.history, ArrivalModel.LEARNED)
    if not (first.own_uncertainty or first.own_calls):
        return first
    bases = first, _basis(plan, plan.history, ArrivalModel.PAPER)
    return min(bases, key=lambda basis: (basis.own_uncertainty, basis.own_calls))


def with_history(plan: Plan, history: History, model: ArrivalModel, keep_calls: bool) -> Plan:
    """The plan with this history's uncertainty, and its forecast too unless `keep_calls`.

    That is for the plan's own week if the history leads up to it, and else for the week after.
    """
    monday, last = plan.forecast.monday, (history.days_with_calls or history.days)[-1]
    if not keep_calls and not (monday and last < monday <= last + _FURTHEST_KEPT):
        plan = _dated(plan, monday_of(last) + timedelta(weeks=1))
    return _learned_into(replace(plan, history=history), history, model, keep_calls)


def relearned(plan: Plan, basis: Basis, history: History, model: ArrivalModel) -> Plan:
    """After a change of model, or of the days to learn from. The week's date stays, and so do
    calls and handle times that are the user's own."""
    new = _learned_into(replace(plan, history=history), history, model, basis.own_calls)
    if plan.forecast.handle_seconds == basis.learned.forecast.handle_seconds:
        return new
    had, given = _parts(plan.forecast), _parts(basis.learned.forecast)
    parts = [
        replace(part, handle_seconds=had[name].handle_seconds)
        if name in had and name in given and had[name].handle_seconds != given[name].handle_seconds
        else part
        for name, part in _parts(new.forecast).items()
    ]
    if parts and plan.rules.queues and not basis.own_calls:
        return with_parts(new, parts)
    return replace(new, forecast=replace(new.forecast, handle_seconds=plan.forecast.handle_seconds))


def with_learned_calls(plan: Plan, model: ArrivalModel = ArrivalModel.LEARNED) -> Plan:
    """The history's forecast for the plan's week, in place of the calls that it has."""
    if plan.history is None:
        raise InputError("There is no history to forecast from. Open one on the History tab.")
    if (plan.forecast.monday or date.min) <= plan.history.days[0]:
        return with_history(plan, plan.history, model, keep_calls=False)
    return _learned_into(plan, plan.history, model, keep_calls=False)


def with_learned_rules(plan: Plan, basis: Basis) -> Plan:
    """The history's opening hours and patience."""
    plan = with_usual_hours(plan)
    plan = replace(plan, rules=basis.learned.applied_to(plan.rules))
    return with_week_hours(plan, () if basis.own_calls else basis.learned.open_within)


def for_week(plan: Plan, day: date | None) -> Plan:
    """The plan moved to the week with that day, or left without a date."""
    return followed(plan, _dated(plan, day and monday_of(day)))


def under_calendar(plan: Plan, calendar: Calendar) -> Plan:
    """The plan with other holidays or events."""
    calendar = replace(calendar, usual_hours=plan.calendar.usual_hours)
    return followed(plan, replace(plan, calendar=calendar))


def followed(before: Plan, after: Plan, keep_calls: bool = False, as_given: bool = False) -> Plan:
    """`after` has another week, calendar or history. What the history gave `before` is learned
    again for it, and what was the user's own stays.

    Calls that stay gain or lose the typed effects of events, unless they are to stand `as_given`.
    """
    basis = None
    with suppress(InputError):  # then nothing came from the history
        basis = basis_of(before)
    keep_calls = keep_calls or basis is None or basis.own_calls
    if keep_calls and not as_given:
        after = _with_typed_effects(before, after)
        if basis and after.history and after.grid == basis.history.grid == after.history.grid:
            after = _with_special_days_afresh(before, after, basis)
    if basis is None or after.history is None:
        return with_week_hours(after)
    new = relearned(after, replace(basis, own_calls=keep_calls), after.history, basis.model)
    if not basis.own_uncertainty or new.grid != after.grid:
        return new
    own, had, now = map(_errors, (after.forecast, basis.learned.forecast, new.forecast))
    for name in own.keys() & had.keys() & now.keys():
        if own[name].by_day == had[name].by_day:  # they belong to the holidays
            own[name] = replace(own[name], by_day=now[name].by_day)
    return replace(new, forecast=_with_errors(new.forecast, own))


def _parts(forecast: Forecast) -> dict[str, QueueCalls]:
    return {part.queue: part for part in forecast.parts}


def _errors(forecast: Forecast) -> dict[str, Uncertainty]:
    """By queue, with the whole forecast's under no name."""
    whole = forecast.uncertainty
    return {"": whole} | {part.queue: part.uncertainty or whole for part in forecast.parts}


def _with_errors(forecast: Forecast, errors: dict[str, Uncertainty]) -> Forecast:
    parts = (replace(p, uncertainty=errors.get(p.queue, p.uncertainty)) for p in forecast.parts)
    return replace(forecast, uncertainty=errors[""], parts=tuple(parts))


def _errors_for(plan: Plan, learned: Forecast) -> dict[str, Uncertainty]:
    each = {name: replace(learned, uncertainty=own) for name, own in _errors(learned).items()}
    return {name: with_strain_of(plan, uncertainty_on(plan.grid, each[name])) for name in each}


def _with_typed_effects(before: Plan, after: Plan) -> Plan:
    """A closure leaves the user's calls as they are, so it can be undone. They do not count."""
    old, new = (np.array(typed_factors(p.calendar, p.forecast.monday)) for p in (before, after))
    change = np.repeat(np.where(new, new, 1) / np.where(old, old, 1), after.grid.per_day)
    calls = np.where(change == 1, after.forecast.calls, (change * after.forecast.calls).round(6))
    return replace(after, forecast=replace(after.forecast, calls=tuple(calls)))


def _with_special_days_afresh(before: Plan, after: Plan, basis: Basis) -> Plan:
    """Calls that the history gave a holiday or an event are no forecast for any other day."""
    assert after.history
    learned = _basis(after, after.history, basis.model).learned
    had, given, new = (
        np.reshape(each.forecast.calls, (7, -1)) for each in (before, basis.learned, learned)
    )
    calls = np.reshape(after.forecast.calls, (7, -1))
    for day in {day for reason in basis.learned.reasons for day in reason.days}:
        if np.array_equal(had[day], given[day]):
            calls[day] = new[day]
    return replace(after, forecast=replace(after.forecast, calls=tuple(calls.ravel())))


def _dated(plan: Plan, monday: date | None) -> Plan:
    return replace(plan, forecast=replace(plan.forecast, monday=monday))


def _learned_into(plan: Plan, history: History, model: ArrivalModel, keep_calls: bool) -> Plan:
    learned, forecast = _learned(plan, history, model, keep_calls), plan.forecast
    if not keep_calls:
        same_grid = learned.forecast.grid == plan.grid
        seconds = learned.forecast.handle_seconds or (forecast.handle_seconds if same_grid else ())
        forecast = replace(learned.forecast, handle_seconds=seconds, monday=forecast.monday)
    on_grid = replace(forecast, uncertainty=replace(plan.forecast.uncertainty, by_interval=()))
    errors = _errors_for(replace(plan, forecast=on_grid), learned.forecast)
    plan = replace(plan, forecast=_with_errors(forecast, errors))
    return with_week_hours(plan, learned.open_within)


def with_strain_of(plan: Plan, errors: Uncertainty) -> Uncertainty:
    """Where `errors` say nothing of handle time or absence, the plan's figure stands."""
    own = plan.forecast.uncertainty
    return replace(
        errors,
        handle_cv=errors.handle_cv or own.handle_cv,
        absence_cv=errors.absence_cv or own.absence_cv,
    )


def _basis(plan: Plan, history: History, model: ArrivalModel) -> Basis:
    monday = plan.forecast.monday
    too_early = monday and monday <= history.days[0]
    learned = _learned(_dated(plan, None) if too_early else plan, history, model, own=False)
    own_calls = plan.forecast.calls != learned.forecast.calls or any(
        part.calls != _parts(learned.forecast).get(part.queue, part).calls
        for part in plan.forecast.parts
    )
    for_own = _learned(plan, history, model, own=True) if own_calls else None
    # Calls that were learned and then edited keep the uncertainty that they came with.
    fitting = [_errors_for(plan, each.forecast) for each in (learned, for_own) if each]
    own_uncertainty = any(
        errors not in (each.get(name, errors) for each in fitting)
        for name, errors in _errors(plan.forecast).items()
    )
    rules = with_usual_hours(plan).rules
    own_rules = rules != learned.applied_to(rules)
    return Basis(history, model, learned, own_calls, own_uncertainty, own_rules, for_own)


def _learned(plan: Plan, history: History, model: ArrivalModel, own: bool) -> Learned:
    calendar = replace(plan.calendar, usual_hours=())
    learned = _learn(history, model, calendar, plan.forecast.monday, own)
    if own or not (history.parts and plan.rules.queues):
        return learned
    # A backlog is not learned, and nor is a queue that the history lacks.
    had, new = _parts(plan.forecast), _parts(learned.forecast)
    parts = [
        replace(part, backlog=had.get(queue.name, part).backlog)
        for queue in plan.rules.queues
        if (part := new.get(queue.name) or had.get(queue.name))
    ]
    summed = with_parts(replace(plan, forecast=learned.forecast), parts)
    return replace(learned, forecast=summed.forecast)


@lru_cache(maxsize=8)
def _learn(
    history: History, model: ArrivalModel, calendar: Calendar, monday: date | None, own: bool
) -> Learned:
    """What is learned for the user's own calls does not depend on them, so a blank stands in."""
    blank = Forecast.blank(history.grid.interval_minutes)
    parts = tuple(QueueCalls(name, blank.calls) for name, _ in history.parts)
    blank = replace(blank, monday=monday, parts=parts)
    return learn(history, model, blank if own else None, calendar, monday)
