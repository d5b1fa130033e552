"""A report's queues, matched to the plan's."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from core.files.actuals.doubts import Answers, Doubt
from core.files.actuals.reports import reports_by_queue, reports_of
from core.files.actuals.rows import Rows
from core.files.reading.choices import ALL_QUEUES
from core.files.reading.findings import Findings, listed
from core.files.reading.language.channels import queue_for
from core.files.reading.language.roles import Role
from core.model.actuals import Actuals, QueueActuals, Reported
from core.model.by_queue import for_queue
from core.model.errors import InputError
from core.model.plan import Plan
from core.queueing.banked import calls_by_minute

_TOO_MANY = 1.35  # times the forecast, at which a report may have more queues than the plan


def in_the_title(plan: Plan, rows: Rows) -> tuple[str, ...]:
    """The report's queues that a plan is for, where its title ends like "(Sales, Welsh)"."""
    names = plan.title.rpartition(" (")[2][:-1].split(", ") if plan.title.endswith(")") else []
    return tuple(names) if set(names) < set(rows.queues) else ()


def ask_which(plan: Plan, rows: Rows, reports: Sequence[Reported], answers: Answers) -> None:
    """Raises a Doubt where one of the report's queues fits the forecast, and all of them do not."""
    due = sum(calls_by_minute(plan)[r.first_minute : r.end].sum() for r in reports)
    came, calls = sum(r.calls for r in reports), np.nan_to_num(rows.figures[Role.CALLS])
    names = np.array(rows.queues)
    if len(set(rows.queues)) < 2 or not 0 < _TOO_MANY * due < came:
        return
    own = {n: came * calls[names == n].sum() / calls.sum() for n in dict.fromkeys(rows.queues)}
    if fitting := [n for n, count in own.items() if due / _TOO_MANY < count < due * _TOO_MANY]:
        ways = {f"Only {name}": name for name in fitting} | {"All of them": ALL_QUEUES}
        sizes = listed(f"{name} ({count:,.0f})" for name, count in own.items())
        raise Doubt(
            f"The forecast has {due:,.0f} calls so far, and the report has "
            f"{sizes}. Which is this plan for?",
            {
                way: replace(answers, choices=replace(answers.choices, queues=(name,)))
                for way, name in ways.items()
            },
        )


def by_queue(
    rows: Rows, plan: Plan, answers: Answers, findings: Findings, file_name: str = ""
) -> tuple[list[Reported], list[QueueActuals]]:
    """The calls and chats together, and each queue's own. A file may be named after its queue."""
    known = plan.rules.queues
    found = {
        name: queue_for(name or file_name or "-", known) for name in dict.fromkeys(rows.queues)
    }
    if not any(rows.queues) and not any(found.values()):
        return reports_of(rows, plan, answers, findings), []
    if not any(found.values()):
        raise InputError(
            f"The report has {listed(found)}, and the plan has {listed(q.name for q in known)}. "
            "Say which of the plan's queues each stands for."
        )
    left = [name for name, queue in found.items() if not queue]
    findings.point_at("These are not among the plan's queues, and were left out", left, len(left))
    queues = [found[name] for name in rows.queues]
    is_live = np.array([bool(queue and queue.is_live) for queue in queues])
    is_timed = is_live if is_live.any() else np.array([*map(bool, queues)])
    names = dict.fromkeys(q.name for q, kept in zip(queues, is_timed, strict=True) if q and kept)
    calls = np.sum([for_queue(plan, name).calls for name in names], axis=0)
    theirs = Plan(replace(plan.forecast, calls=tuple(calls), parts=()))
    whole = reports_of(rows.only(is_timed), theirs, answers, findings)
    own = reports_by_queue(rows, [q.name if q else "" for q in queues], whole, plan, answers)
    backlogs: dict[str, float] = {}
    for name, figures in rows.backlogs.items():
        if figures and (queue := found.get(name)) and not queue.is_live:
            backlogs[queue.name] = backlogs.get(queue.name, 0) + figures[-1]
    parts = [QueueActuals(name, tuple(each), backlogs.get(name)) for name, each in own.items()]
    return whole if is_live.any() else [], parts


def with_queue_actuals(
    plan: Plan, actuals: Actuals, newer: Sequence[Reported], parts: Sequence[QueueActuals]
) -> Actuals:
    """Its parts brought up to date. Where `newer` is not by queue, each takes its share."""
    old = {part.queue: part for part in actuals.parts}
    if not parts and any(part.reports for part in actuals.parts):
        shared = replace(plan, actuals=Actuals(tuple(newer)))
        shares = ((q.name, for_queue(shared, q.name).actuals) for q in plan.rules.queues)
        parts = [QueueActuals(name, own.reports) for name, own in shares if own]
    for part in parts:
        was = old.get(part.queue, QueueActuals(part.queue))
        both = Actuals(was.reports or part.reports)
        both = both.updated(part.reports, calls_by_minute(for_queue(plan, part.queue)))
        backlog = was.backlog if part.backlog is None else part.backlog
        old[part.queue] = QueueActuals(part.queue, both.reports, backlog)
    live = {q.name: old[q.name].reports for q in plan.rules.queues if q.is_live and q.name in old}
    if parts and live.keys() - {part.queue for part in parts}:
        actuals = replace(actuals, reports=_together(live) or actuals.reports)
    return replace(actuals, parts=tuple(old.values()))


def _together(reports: Mapping[str, Sequence[Reported]]) -> tuple[Reported, ...]:
    """Of queues that came in separate files. Empty unless their intervals are alike."""
    by_time: dict[int, list[Reported]] = {}
    for report in (report for own in reports.values() for report in own):
        by_time.setdefault(report.first_minute, []).append(report)
    if len({report.minutes for own in reports.values() for report in own if report.calls}) != 1:
        return ()

    def added(own: list[Reported]) -> Reported:
        busy = [report for report in own if report.calls] or own
        calls, figures = [report.calls for report in busy], {}
        for name in ("in_time", "abandoned", "level_percent", "handle_seconds", "answer_seconds"):
            if None not in (values := [getattr(report, name) for report in busy]):
                is_count = name in ("in_time", "abandoned") or not any(calls)
                figures[name] = sum(values) if is_count else np.average(values, weights=calls)
        return Reported(busy[0].first_minute, busy[0].minutes, sum(calls), **figures)

    return tuple(map(added, by_time.values()))
