"""Keeps a file's queues apart, or those of several files, and maps small ones into a few."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from datetime import date
from difflib import get_close_matches
from fnmatch import fnmatchcase
from pathlib import Path

import numpy as np

from core.arrivals.handling import patience_seconds
from core.arrivals.learning import ArrivalModel
from core.files.daily_work import DailyWork, daily_work, like_the_calls
from core.files.opening import HANDLE_TIME_ASSUMED, Opened, plan_for, with_account
from core.files.queue_table import QueueTable, check_count, usual_queue
from core.files.reading.choices import ALL_QUEUES, Choices
from core.files.reading.findings import Findings, listed
from core.files.reading.language.channels import queue_for, queue_name
from core.files.reading.layout.tables import find_tables
from core.files.reading.reader import Part, Reading, read_calls
from core.files.reading.series.queues import Queue, separable
from core.files.reading.sources.sheets import Sheet, read_sheets
from core.model.by_queue import for_queue, with_parts
from core.model.errors import InputError
from core.model.forecast import Forecast, QueueCalls
from core.model.history import History
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.queues import CallQueue, Channel, QueueGroup
from core.rostering.defaults import usual_penalty

_READERS_CHOICE, _NO_SETTINGS = Choices(), QueueTable()
_LEAST_IDLE_HOURS = 5  # a week, with no calls, from which a queue may have hours of its own


def queues_in(opened: Opened, choices: Choices = _READERS_CHOICE) -> tuple[Queue, ...]:
    """Those that `keep_apart` would find, by the file's names. Two or more are worth offering."""
    return (*_timed(opened, choices), *_by_day(opened, choices).queues)


def with_files(opened: Opened, paths: Sequence[Path], choices: Choices = _READERS_CHOICE) -> Opened:
    """For `keep_apart`, with more files. One that names no queue is named after the file."""
    sheets = _named(opened.sheets, opened.plan.title)
    for path in paths:
        sheets += _named(read_sheets(path, encoding=choices.encoding), path.stem)
    if len({sheet.name for sheet in sheets}) < len(sheets):
        raise InputError("Two of the files have the same name. Name each after its queue.")
    choices = replace(choices, sheet=None, queues=(ALL_QUEUES,))
    tables = [
        replace(t, titles=(*t.titles[:-1], t.view.sheet.name), settings=t.titles[:-1])
        for t in find_tables(sheets, choices)
    ]
    return replace(opened, reading=read_calls(tables, choices), tables=tables, sheets=sheets)


def _named(sheets: Sequence[Sheet], name: str) -> list[Sheet]:
    shown = [sheet for sheet in sheets if sheet.rows and not sheet.hidden]
    return [replace(s, name=f"{name} {s.name}" if shown[1:] else name) for s in shown]


def keep_apart(
    opened: Opened,
    choices: Choices = _READERS_CHOICE,
    table: QueueTable = _NO_SETTINGS,
    model: ArrivalModel = ArrivalModel.LEARNED,
    own_forecast: Forecast | None = None,
    monday: date | None = None,
    stop: StopCheck = never,
) -> Opened:
    """What `open_file` read with these choices, as a plan of several queues.

    Each of the file's queues goes to the one in `table` that has it as its name or among its
    sources, where * stands for any letters. Any other becomes a queue with the usual settings.
    """
    if own_forecast and not own_forecast.parts:
        raise InputError("Your own forecast has no queues. Give it a column of them too.")
    if opened.saved:
        return replace(opened, plan=with_queue_table(opened.plan, table))
    findings, timed = Findings(), [queue.name for queue in _timed(opened, choices)]
    daily = _by_day(opened, choices, table)
    into = _mapped([*timed, *(queue.name for queue in daily.queues)], table, findings)
    picked = replace(choices, queues=tuple(timed) if all(timed) else choices.queues)
    reading = read_calls(opened.tables, picked, stop, into)
    parts = {part.queue: part for part in (*daily.parts(into, reading.calls), *reading.parts)}
    in_order = (*(queue.name for queue in table.queues), *parts)
    found = {queue.name: queue for queue in into.values() if queue.name in parts}
    queues = tuple(found[name] for name in dict.fromkeys(in_order) if name in found)
    if not any(queue.is_live for queue in queues):
        raise InputError("The file has only email. A plan needs a queue of calls or chats too.")
    parts = {q.name: like_the_calls(parts[q.name], q, reading.calls, findings) for q in queues}
    queues = tuple(_as_found(queue, parts[queue.name], findings) for queue in queues)
    reading = _with_parts(reading, [*parts.values()])
    title, calendar = opened.plan.title, opened.plan.calendar
    first = plan_for(reading, title, model, own_forecast, calendar, monday, queues)
    backlogs = {q.name: _backlog(parts[q.name]) for q in queues if not q.is_live}
    plan = _with_queues(first.plan, queues, table.groups, {**backlogs, **table.backlogs})
    plan = replace(plan, rules=replace(plan.rules, penalty_per_point=usual_penalty(plan)))
    said = (text for text in first.warnings if text != HANDLE_TIME_ASSUMED)
    warnings = (*said, *daily.warnings, *findings.warnings, *_notes(plan))
    apart = Opened(plan, warnings, reading)
    return with_account(apart, [*opened.sheets], opened.tables, choices, daily.accounts)


def with_queue_table(plan: Plan, table: QueueTable) -> Plan:
    """New settings for queues that the plan has. What the table leaves empty stays as it is."""
    if not (known := plan.rules.queues):
        raise InputError("This plan has its calls as one queue. Open the report that has each.")
    given = {queue.name.casefold(): queue for queue in table.queues}
    queues = tuple(_over(given.pop(old.name.casefold(), old), old) for old in known)
    for queue in given.values():
        names = listed(each.name for each in known)
        raise InputError(f'This plan has no queue called "{queue.name}". Its queues: {names}.')
    groups = table.groups or plan.rules.queue_groups
    return _with_queues(plan, queues, groups, dict(table.backlogs)) if table.queues else plan


def _over(new: CallQueue, old: CallQueue) -> CallQueue:
    unset = CallQueue(new.name)
    said = {f.name: getattr(new, f.name) for f in fields(new)}
    if new.channel is Channel.EMAIL is old.channel and new == usual_queue(new.name, new.channel):
        return old
    return replace(old, **{key: own for key, own in said.items() if own != getattr(unset, key)})


def _timed(opened: Opened, choices: Choices) -> tuple[Queue, ...]:
    queues = opened.reading.queues if opened.reading else ()
    return tuple(q for q in queues if q.used) if choices.queues else separable(queues)


def _by_day(opened: Opened, choices: Choices, table: QueueTable = _NO_SETTINGS) -> DailyWork:
    timed = [queue.name for queue in opened.reading.queues] if opened.reading else []
    return daily_work(opened.sheets, opened.tables, choices, table.queues, timed)


def _mapped(sources: list[str], table: QueueTable, findings: Findings) -> dict[str, CallQueue]:
    """By the file's name, its queue, whose sources then have that name."""
    known = {queue.name: queue for queue in table.queues}
    names: dict[str, str] = {}
    for source in sources:
        patterns = (
            queue
            for catches_all in (False, True)
            for queue in table.queues
            for each in queue.sources
            if (each == "*") == catches_all and fnmatchcase(source.casefold(), each.casefold())
        )
        unnamed = None if source else next((q for q in table.queues if q.is_live), None)
        if queue := unnamed or queue_for(source, table.queues) or next(patterns, None):
            names[source] = queue.name
        else:
            spelt = {name.casefold(): name for name in known}
            names[source] = spelt.get((name := queue_name(source)).casefold(), name)
            known.setdefault(names[source], usual_queue(names[source]))
    check_count(list(dict.fromkeys(names.values())))
    _check_spelling(table, names, findings)
    for source, name in names.items():
        if source and not known[name].answers_to(source):
            known[name] = replace(known[name], sources=(*known[name].sources, source))
    return {source: known[name] for source, name in names.items()}


def _check_spelling(table: QueueTable, names: dict[str, str], findings: Findings) -> None:
    given = [queue.name for queue in table.queues]
    new = [name for name in dict.fromkeys(names.values()) if given and name not in given]
    if given and "" in names and sum(queue.is_live for queue in table.queues) > len(names):
        raise InputError("The calls name no queue. Add a Queue column, or give a file for each.")
    for name in (name for name in given if name not in names.values()):
        for near in get_close_matches(name, new, 1, 0.8):
            raise InputError(
                f'The settings have "{name}", and the calls have "{near}". Spell them alike, or '
                "put the second among the Sources of the first."
            )
        findings.point_at("These queues have settings and no calls, and were left out", [name])
    findings.point_at("These queues have no settings, so they take the plan's", new, len(new))


def _as_found(queue: CallQueue, part: Part, findings: Findings) -> CallQueue:
    """With what the file tells of it, where its settings do not."""
    calls, name = part.calls, queue.name
    seconds = np.array(() if calls.handle_seconds is None else calls.handle_seconds, float).ravel()
    weights = np.nan_to_num(np.ravel(calls.calls) * (seconds > 0)) if len(seconds) else seconds
    if weights.any():
        usual = max(round(float(np.nansum(seconds * weights) / weights.sum())), 1)
        if abs((queue.handle_seconds or usual) - usual) > 0.1 * usual:
            lead = "These have handle times in the file, which go before their settings"
            findings.point_at(lead, [f"{name} ({usual} s)"])
        queue = replace(queue, handle_seconds=queue.handle_seconds or usual)
    if queue.is_live and not queue.patience_seconds and isinstance(calls, History):
        queue = replace(queue, patience_seconds=patience_seconds(calls))
    if queue.channel is Channel.CHAT:
        if queue.at_once == 1 and (held := [count for count in part.at_once if count]):
            queue = replace(queue, at_once=min(max(round(float(np.median(held))), 1), 20))
        findings.say(
            f"{name}: a person holds {queue.at_once} at once. The handle time is a chat's whole "
            "length, not divided by the number held at once."
        )
    elif not queue.is_live:
        target = f"{queue.target_percent or 0:g}% within {(queue.target_seconds or 0) / 3600:g}"
        findings.say(f"{name} can wait, and its target is {target} open hours.")
    return queue


def _backlog(part: Part) -> float:
    """A forecast's first, or a history's last."""
    return part.backlogs[-isinstance(part.calls, History)] if part.backlogs else 0


def _with_parts(reading: Reading, parts: list[Part]) -> Reading:
    whole = reading.calls
    if isinstance(whole, History):
        past = tuple((p.queue, p.calls) for p in parts if isinstance(p.calls, History))
        return replace(reading, calls=replace(whole, parts=past))
    weeks = [(part.queue, part.calls) for part in parts if isinstance(part.calls, Forecast)]
    own = tuple(
        QueueCalls(name, week.calls, week.handle_seconds, errors if errors.by_interval else None)
        for name, week in weeks
        for errors in [week.uncertainty]
    )
    return replace(reading, calls=replace(whole, parts=own))


def _with_queues(
    plan: Plan,
    queues: tuple[CallQueue, ...],
    groups: Sequence[QueueGroup],
    backlogs: dict[str, float],
) -> Plan:
    kept = []
    for group in groups:
        members = (queue.name for queue in queues if any(map(queue.answers_to, group.queues)))
        if (own := tuple(members)) or not group.queues:
            kept.append(replace(group, queues=own))
    plan = replace(plan, rules=replace(plan.rules, queues=queues, queue_groups=tuple(kept)))
    parts = [replace(p, backlog=backlogs.get(p.queue, p.backlog)) for p in plan.forecast.parts]
    return with_parts(plan, parts)


def _notes(plan: Plan) -> Iterator[str]:
    rules, unsaid = plan.rules, []
    for queue in rules.queues:
        own = for_queue(plan, queue.name)
        unsaid += [queue.name] * (not (queue.handle_seconds or own.forecast.handle_seconds))
        is_idle = (plan.calls > 0) & (own.counted > 0) & (own.calls == 0)
        hours = is_idle.sum() * plan.grid.interval_minutes / 60
        if queue.is_live and queue.min_agents and hours >= _LEAST_IDLE_HOURS:
            yield (
                f"{queue.name} has no calls in {hours:g} open hours, and someone with its skill "
                "will still be in. If it is closed then, give it opening hours of its own."
            )
    if unsaid:
        assumed = f"{rules.handle_seconds:g} s was assumed"
        yield f"{listed(unsaid)}: there is no handle time, so {assumed}."
