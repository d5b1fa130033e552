"""Changes to the queues, carried through their calls and everything that names them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.model.by_queue import for_queue, with_forecasts, with_parts
from core.model.errors import InputError
from core.model.forecast import Forecast, QueueCalls
from core.model.intervals import with_interval_minutes
from core.model.plan import Plan
from core.model.queues import CallQueue, Channel


def with_second_queue(plan: Plan) -> Plan:
    """The calls that it has become the first. The second has none yet, and needs nobody."""
    forecast, queues = plan.forecast, (CallQueue("Calls"), CallQueue("Queue 2", min_agents=0))
    plan = replace(plan, rules=replace(plan.rules, queues=queues))
    return with_parts(plan, [QueueCalls(queues[0].name, forecast.calls, forecast.handle_seconds)])


def with_queue_changed(plan: Plan, name: str, change: Callable[[Plan], Plan]) -> Plan:
    """`change` edits the forecast, or the usual handle time, of that queue as a plan by itself."""
    before = for_queue(plan, name)
    own = change(before)
    plan = with_interval_minutes(plan, own.grid.interval_minutes)
    if (seconds := own.rules.handle_seconds) != before.rules.handle_seconds:
        queues = (
            replace(q, handle_seconds=seconds) if q.name == name else q for q in plan.rules.queues
        )
        plan = replace(plan, rules=replace(plan.rules, queues=tuple(queues)))
    return with_forecasts(plan, {name: own.forecast})


def with_backlog(plan: Plan, name: str, emails: float) -> Plan:
    plan = with_forecasts(plan, {})
    parts = [replace(p, backlog=emails) if p.queue == name else p for p in plan.forecast.parts]
    return with_parts(plan, parts)


def with_queues(plan: Plan, queues: Sequence[CallQueue], names: Mapping[str, str]) -> Plan:
    """`names` are the new by the old, of those that stay. One that goes takes its calls with it.

    A renamed queue still answers to its old name, as the phone system's reports have that. With
    no queues left, or only one of calls, it is again a plan of one queue.
    """
    if len(queues) < len(plan.rules.queues) and [q.channel for q in queues] in (
        [],
        [Channel.PHONE],
    ):
        return _as_one(plan, next(iter(names), ""))
    if not any(queue.is_live for queue in queues):
        raise InputError("A plan needs a queue of calls or chats, beside its email.")
    plan, was = with_forecasts(plan, {}), {new: old for old, new in names.items()}
    in_use = {queue.name.casefold() for queue in queues}
    queues = [
        replace(q, sources=(*q.sources, old))
        if (old := was.get(q.name, q.name)).casefold() not in in_use and not q.answers_to(old)
        else q
        for q in queues
    ]

    def now(name: str) -> str:
        """Empty if it has gone. A name that was no queue's is left to be mended."""
        if not (queue := plan.rules.queue(name)):
            return name
        if queue.name in names:
            return names[queue.name] if name == queue.name else name
        return name if any(each.answers_to(name) for each in queues) else ""

    def carried(old: Sequence[str], whose: str) -> tuple[str, ...]:
        if old and not any(map(now, old)):
            raise InputError(f"{whose} has only {', '.join(old)}. Change that first.")
        return tuple(filter(None, map(now, old)))

    def renamed(parts: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(replace(each, queue=now(each.queue)) for each in parts if now(each.queue))

    for person in plan.team:
        carried([skill.queue for skill in person.skills], f"On the Team page, {person.name}")
    groups = (
        replace(group, queues=carried(group.queues, f"The group {group.name}"))
        for group in plan.rules.queue_groups
    )
    rules = replace(
        plan.rules,
        queues=tuple(queues),
        queue_groups=tuple(groups),
        open_skills=carried(plan.rules.open_skills, "An open line"),
    )
    changed = replace(plan, rules=rules)
    if any(names.get(queue.name) != queue.name for queue in plan.rules.queues):
        history, actuals = plan.history, plan.actuals
        past = tuple((names[n], own) for n, own in history.parts if n in names) if history else ()
        changed = replace(
            changed,
            team=tuple(replace(each, skills=renamed(each.skills)) for each in plan.team),
            history=history and replace(history, parts=past),
            actuals=actuals and replace(actuals, parts=renamed(actuals.parts)),
        )
    return with_parts(changed, renamed([p for p in plan.forecast.parts if p.queue in names]))


def forecast_without_gone(week: Plan, before: Plan, after: Plan) -> Forecast:
    """Another week's, less the calls of the queues that went between `before` and `after`."""
    if after.rules.queues:
        parts = with_forecasts(week, {}).forecast.parts
        kept = [part for part in parts if after.rules.queue(part.queue)]
        return with_parts(replace(week, rules=after.rules), kept).forecast
    for name in (queue.name for queue in before.rules.queues if week.rules.queue(queue.name)):
        if for_queue(before, name).forecast == after.forecast:
            return for_queue(week, name).forecast
    return replace(week.forecast, parts=())


def _as_one(plan: Plan, name: str) -> Plan:
    """Of that queue, or with no name, of all the calls and chats together."""
    if name:
        own = for_queue(plan, name)
        rules = replace(own.rules, open_skills=())
        history = own.history if plan.history and plan.history.parts else plan.history
        return replace(
            plan, forecast=own.forecast, rules=rules, history=history, actuals=own.actuals
        )
    rules = replace(plan.rules, queues=(), queue_groups=(), open_skills=())
    return replace(plan, forecast=replace(plan.forecast, parts=()), rules=rules)
