"""A plan of several queues, seen one queue at a time.

The forecast's own calls are those of all the calls and chats. Where they are changed, as in a
what-if, each queue keeps its share of them.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from core.model.actuals import Actuals
from core.model.errors import InputError
from core.model.forecast import MAX_HANDLE_SECONDS, Forecast, QueueCalls, filled
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.queues import CallQueue
from core.model.week import INTERVAL_CHOICES, Floats, WeekGrid

_EMAIL_THRESHOLD = 3600  # the most that rules can hold. An email's own is in its CallQueue
_SHORTEST_MINUTES = min(INTERVAL_CHOICES)


def for_queue(plan: Plan, name: str) -> Plan:
    """What learning, the readers and the queue formula take: one queue, with no team or roster."""
    if not (queue := plan.rules.queue(name)):
        known = ", ".join(each.name for each in plan.rules.queues) or "none"
        raise InputError(f'This plan has no queue called "{name}". Its queues: {known}.')
    rules, own, calls = plan.rules, _part(plan, queue), _calls(plan, queue)
    settings = {
        key: value
        for key in (
            "target_percent",
            "target_seconds",
            "penalty_per_point",
            "handle_seconds",
            "patience_seconds",
        )
        if (value := getattr(queue, key)) is not None
    }
    if not queue.is_live:
        settings |= {"target_seconds": _EMAIL_THRESHOLD, "ignore_closed_calls": False}
    elif queue.opening_hours:
        settings["ignore_closed_calls"] = True
    hours = hours_of(plan, queue)
    rules = replace(rules, queues=(), queue_groups=(), opening_hours=hours, **settings)
    seconds = own.handle_seconds if len(own.handle_seconds) == plan.grid.size else ()
    errors = own.uncertainty or plan.forecast.uncertainty
    errors = (
        errors
        if len(errors.by_interval) in (0, plan.grid.size)
        else replace(errors, by_interval=())
    )
    return Plan(
        Forecast(plan.grid, tuple(calls), seconds, errors, plan.forecast.monday),
        rules,
        settings=plan.settings,
        title=plan.title,
        history=dict(plan.history.parts).get(queue.name) if plan.history else None,
        agreement=plan.agreement,
        actuals=_actuals(plan, queue, calls),
        calendar=plan.calendar,
        time_zone=plan.time_zone,
        identity=plan.identity,
    )


def with_forecasts(plan: Plan, forecasts: Mapping[str, Forecast]) -> Plan:
    """With these calls for those queues, by name, as an edit of `for_queue` left them."""
    parts = []
    for queue in plan.rules.queues:
        part = replace(_part(plan, queue), calls=tuple(_calls(plan, queue)))
        if own := forecasts.get(queue.name):
            errors = None if own.uncertainty == plan.forecast.uncertainty else own.uncertainty
            part = QueueCalls(queue.name, own.calls, own.handle_seconds, errors, part.backlog)
        parts.append(part)
    return with_parts(plan, parts)


def with_each_queue(plan: Plan, change: Callable[[Plan], Plan]) -> Plan:
    """With each queue's forecast as the change leaves it. A plan of one queue is simply changed."""
    if not plan.rules.queues:
        return change(plan)
    names = (queue.name for queue in plan.rules.queues)
    return with_forecasts(plan, {name: change(for_queue(plan, name)).forecast for name in names})


def with_parts(plan: Plan, parts: Sequence[QueueCalls]) -> Plan:
    """With the forecast's own calls and handle times worked out afresh from these."""
    calls, work = np.zeros((2, plan.grid.size))
    for part in parts:
        if (queue := plan.rules.queue(part.queue)) and queue.is_live:
            usual, own = (
                queue.handle_seconds or plan.rules.handle_seconds,
                _on_grid(part, plan.grid),
            )
            seconds = part.handle_seconds if len(part.handle_seconds) == plan.grid.size else ()
            calls += own
            work += own * filled(seconds, usual, plan.grid.size) / queue.at_once
    means = np.clip(work / np.maximum(calls, 1e-12), 1, MAX_HANDLE_SECONDS).round(3)
    seconds = tuple(mean if count else None for mean, count in zip(means, calls, strict=True))
    whole = replace(
        plan.forecast, calls=tuple(calls.round(9)), handle_seconds=seconds, parts=tuple(parts)
    )
    return replace(plan, forecast=whole)


def hours_of(plan: Plan, queue: CallQueue) -> WeeklyHours:
    """Its own, on the days that the centre opens."""
    centre = plan.rules.opening_hours
    if not queue.opening_hours:
        return centre
    return WeeklyHours.of(
        [queue.opening_hours.spans(d) if centre.days[d] else () for d in range(7)]
    )


def backlog_of(plan: Plan, name: str) -> float:
    """As the week starts."""
    typed = _part(plan, queue).backlog if (queue := plan.rules.queue(name)) else 0
    return typed or plan.backlogs_in.get(name, 0)


def _part(plan: Plan, queue: CallQueue) -> QueueCalls:
    """It may be under an older name, where the queue was renamed in another week."""
    parts = {part.queue: part for part in plan.forecast.parts}
    if own := parts.get(queue.name):
        return own
    for old in (name for name in parts if plan.rules.queue(name) is queue):
        return replace(parts[old], queue=queue.name)
    return QueueCalls(queue.name, (0.0,) * plan.grid.size)


def _calls(plan: Plan, queue: CallQueue) -> Floats:
    own = _on_grid(_part(plan, queue), plan.grid)
    if not queue.is_live:
        return own
    live = sum(_on_grid(_part(plan, each), plan.grid) for each in plan.rules.queues if each.is_live)
    whole = np.array(plan.forecast.calls)
    if np.allclose(live, whole):
        return own
    if not np.any(live):  # a week from before there were queues: the first has them all
        return whole * (queue is next(each for each in plan.rules.queues if each.is_live))
    usual = own.sum() / max(np.sum(live), 1e-12)
    return whole * np.where(np.asarray(live) > 0, own / np.maximum(live, 1e-12), usual)


def _on_grid(part: QueueCalls, grid: WeekGrid) -> Floats:
    if len(part.calls) == grid.size:
        return np.array(part.calls)
    pieces = WeekGrid(_SHORTEST_MINUTES).size // len(part.calls)
    return np.repeat(np.array(part.calls) / pieces, pieces).reshape(grid.size, -1).sum(axis=1)


def _actuals(plan: Plan, queue: CallQueue, calls: Floats) -> Actuals | None:
    if not (whole := plan.actuals):
        return None
    reports = next((part.reports for part in whole.parts if part.queue == queue.name), ())
    if not reports and queue.is_live and not any(part.reports for part in whole.parts):
        own, every = (
            np.repeat(each, plan.grid.interval_minutes) for each in (calls, plan.forecast.calls)
        )
        for report in whole.reports:
            during = slice(report.first_minute, report.end)
            share = float(own[during].sum() / max(every[during].sum(), 1e-12))
            counts = {
                k: (n := getattr(report, k)) and n * share
                for k in ("calls", "in_time", "abandoned")
            }
            reports += (replace(report, handle_seconds=None, **counts),)
    return Actuals(reports, whole.monday, whole.source) if reports else None
