"""From the tables in a file to one week's forecast, or a history of several."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import compress
from typing import Any

import numpy as np

from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings
from core.files.reading.language.channels import says_at_once, says_backlog
from core.files.reading.language.roles import Role
from core.files.reading.layout.columns import Content
from core.files.reading.layout.tables import Table
from core.files.reading.series import doubts
from core.files.reading.series.beside import figures_beside
from core.files.reading.series.deviations import uncertainty_of, without_counting_noise
from core.files.reading.series.entries import Entries
from core.files.reading.series.gathering import gather
from core.files.reading.series.intervals import in_time_zone, once_each, with_lengths
from core.files.reading.series.profiles import shared_out
from core.files.reading.series.queues import Picked, Queue, pick
from core.files.reading.series.timeline import Layout, Timeline
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.history import ALL_MEASURES, History, on_days
from core.model.jobs import StopCheck, never
from core.model.queues import CallQueue
from core.model.week import DAY_MINUTES, WEEK_MINUTES


@dataclass(frozen=True)
class Part:
    """One queue's calls, and what stands beside them."""

    queue: str
    calls: Forecast | History
    at_once: Sequence[float] = ()
    backlogs: Sequence[float] = ()


@dataclass(frozen=True)
class Reading:
    calls: Forecast | History
    total_calls: float  # as the file gives them, for the queues used: no estimates, every week
    queues: tuple[Queue, ...]
    mondays: tuple[date, ...]  # of the weeks that can be picked, if there are several
    has_time_zone: bool  # the file says that its times are in UTC, or how far from it
    warnings: tuple[str, ...]
    parts: tuple[Part, ...] = ()


def read_calls(
    tables: Sequence[Table],
    choices: Choices,
    stop: StopCheck = never,
    apart: Mapping[str, CallQueue] | None = None,
) -> Reading:
    """`apart` maps the file's queues to those that are to be its parts. Email is in no total."""
    findings = Findings()
    tables = _with_offered_calls(tables, findings)
    doubts.report_columns(tables, findings)
    picked, dated = _picked(tables, choices, findings, stop)
    has_time_zone = not np.isnan(picked.entries.offset).all()
    entries = _on_the_clock(_filled_in(picked.entries, findings), tables, choices, findings)
    doubts.report_doubtful_zeros(entries, tables, findings)
    total = round(float(entries.calls[entries.calls > 0].sum()), 6)

    mondays = () if _is_one_week(entries) else _mondays(entries)
    if choices.week:
        entries = _week_of(choices.week, entries)
    is_week = _is_one_week(entries)
    monday = _monday(entries, findings) if is_week and dated else None
    due = picked.forecasts if picked.forecasts and (picked.forecasts.calls > 0).any() else None

    def calls_of(queues: Sequence[int], choices: Choices, said: Findings) -> Forecast | History:
        own = entries.only(np.isin(entries.queue, queues)) if apart else entries
        own = without_counting_noise(own, said) if is_week else own
        timeline = Layout(own, tables, is_week, choices, said).timeline(stop)
        if is_week:
            return _forecast(timeline, monday)
        planned = due.only(np.isin(due.queue, queues)) if due and apart else due
        history = _history(timeline)
        return _with_forecasts(history, planned, tables, choices, stop) if planned else history

    members: dict[CallQueue, list[int]] = {}
    for at, name in enumerate(picked.names):
        if apart and name in apart:
            members.setdefault(apart[name], []).append(at)
    live = [at for queue, own in members.items() if queue.is_live for at in own]
    calls = calls_of(live or range(len(picked.names)), choices, findings)
    if isinstance(calls, Forecast):
        doubts.report_shares(calls, findings)
    elif due:
        findings.say("The actual calls are the history. The forecasts beside them are kept too.")
    else:
        doubts.report_history(tables, dated, findings)
    parts, alike = [], replace(choices, interval_minutes=calls.grid.interval_minutes)
    for queue, numbers in members.items():
        if ((own := entries.only(np.isin(entries.queue, numbers))).calls >= 0).any():
            beside = (figures_beside(own, tables, says) for says in (says_at_once, says_backlog))
            parts.append(Part(queue.name, calls_of(numbers, alike, Findings()), *beside))
    return Reading(
        calls, total, picked.queues, mondays, has_time_zone, findings.warnings, tuple(parts)
    )


def _picked(
    tables: Sequence[Table], choices: Choices, findings: Findings, stop: StopCheck
) -> tuple[Picked, bool]:
    """The calls of the queues to use, and whether they are dated."""
    totals = next(filter(None, (table.day_totals for table in tables)), None)
    for_days = replace(choices, days=choices.days or "Mon-Sun") if totals else choices
    gathered = gather(tables, for_days, findings, stop, (Role.DEVIATION, Role.ABSENCE))
    picked = pick(gathered.entries, gathered.queues, tables, choices, findings)
    if not totals:
        return picked, gathered.dated
    entries, dated = shared_out(picked.entries, totals, choices, findings)
    return Picked(entries, picked.queues, names=picked.names), dated


def _filled_in(entries: Entries, findings: Findings) -> Entries:
    """One week of calls is a forecast, though the file has room for more weeks."""
    days = entries.minute // DAY_MINUTES
    busy = days[entries.calls > 0]
    if not len(busy) or _is_one_week(entries) or np.ptp(busy) >= 7:
        return entries
    monday = busy.min() - (busy.min() - 1) % 7
    first = monday if busy.max() < monday + 7 else busy.min()
    findings.say("Only one week has calls, so the other dates were left out.")
    return entries.only((first <= days) & (days < first + 7))


def _on_the_clock(
    entries: Entries, tables: Sequence[Table], choices: Choices, findings: Findings
) -> Entries:
    entries = with_lengths(entries, tables, choices, findings)
    entries = in_time_zone(entries, choices.time_zone, findings)
    return once_each(entries, tables, choices, findings)


def _with_offered_calls(tables: Sequence[Table], findings: Findings) -> Sequence[Table]:
    """Calls answered are never taken for calls offered without asking."""
    if not tables:
        raise InputError(
            "No table of calls was found. It needs the intervals' times (such as 08:00, 08:30) "
            "down a column or along a row, with the days and the calls beside them."
        )
    if any(table.having(Role.CALLS) for table in tables):
        return [table for table in tables if not table.lists_calls] or tables
    if lists := [table for table in tables if table.lists_calls]:
        return lists
    table = max(tables, key=lambda table: (bool(table.having(Role.ANSWERED)), len(table.moments)))
    if table.having(Role.ANSWERED) and table.having(Role.ABANDONED):
        added = "answered and abandoned calls"
        if table.having(Role.MISSED):
            added = f'"{table.having(Role.ANSWERED)[0].heading}", missed and abandoned calls'
        findings.say(f"The file has no calls offered, so {added} were added.")
        return tables
    figures = [c for c in table.columns if c.content is Content.FIGURES and c.role is not Role.TIME]
    if answered := table.having(Role.ANSWERED):
        raise Question(
            f"{table.place} has calls answered, but not calls offered. Staffing for the answered "
            "calls leaves out everyone who hung up. Export the offered calls if you can.",
            "columns",
            {
                "Use the answered calls": tuple(
                    f"{table.view.line(c.index)}=offered" for c in answered
                )
            },
        )
    if not figures:
        raise InputError(f"There are no calls beside the times in {table.place}. Fill them in.")
    lines = {table.view.line(column.index): column.heading for column in figures}
    answers: dict[str, tuple[str, ...]] = {
        f"{line}: {heading or 'no heading'}": (f"{line}=offered",)
        for line, heading in lines.items()
    }
    if any(column.day for column in figures):
        answers = {"All of them": tuple(f"{line}=offered" for line in lines)}
    raise Question(f"Which figures in {table.place} are the calls offered?", "columns", answers)


def _is_one_week(entries: Entries) -> bool:
    """Seven days from any day, and the hour more that a clock change can add."""
    return bool(np.ptp(entries.minute) < WEEK_MINUTES + 60)


def _mondays(entries: Entries) -> tuple[date, ...]:
    weeks = np.unique((entries.minute // DAY_MINUTES - 1) // 7)
    return tuple(date.fromordinal(7 * week + 1) for week in weeks.tolist())


def _week_of(day: date, entries: Entries) -> Entries:
    kept = (entries.minute // DAY_MINUTES - 1) // 7 == (day.toordinal() - 1) // 7
    if not kept.any():
        mondays = _mondays(entries)
        raise InputError(
            f"The file has nothing for the week of {day}. "
            f"It runs from the week of {mondays[0]} to the week of {mondays[-1]}."
        )
    return entries.only(kept)


def _monday(entries: Entries, findings: Findings) -> date:
    """Of the week that holds most of the days. The week is a circle, so the rest wrap round."""
    days = entries.minute // DAY_MINUTES
    middle = date.fromordinal(int(np.median(days)))
    monday = middle - timedelta(middle.weekday())
    outside = np.unique(days[(days < monday.toordinal()) | (days > monday.toordinal() + 6)])
    lead = f"Plans run from Monday, so these dates stand for their day in the week of {monday}"
    findings.point_at(lead, (str(date.fromordinal(day)) for day in outside), len(outside))
    return monday


def _forecast(week: Timeline, monday: date | None) -> Forecast:
    seconds = () if week.handle_seconds is None else week.handle_seconds.ravel().tolist()
    handle = tuple(None if np.isnan(value) else value for value in seconds)
    calls = np.nan_to_num(week.calls).ravel()
    errors = uncertainty_of(calls, None if week.deviations is None else week.deviations.ravel())
    return Forecast(week.grid, tuple(calls), handle, errors, monday)


def _history(timeline: Timeline) -> History:
    kept = np.isfinite(timeline.calls).sum(axis=1) > 0
    days = tuple(day for day, has_calls in zip(timeline.days, kept, strict=True) if has_calls)
    others = (timeline.handle_seconds, timeline.abandoned, timeline.wait_seconds, timeline.absence)
    handle, abandoned, wait, absence = (None if each is None else each[kept] for each in others)
    calls = timeline.calls[kept]
    return History(timeline.grid, days, calls, handle, abandoned, wait, absence=absence)


def _with_forecasts(
    history: History, entries: Entries, tables: Sequence[Table], choices: Choices, stop: StopCheck
) -> History:
    """Days after the last calls have only their forecast, even where the file has zeros."""
    unsaid = Findings()
    choices = replace(
        choices, interval_minutes=history.grid.interval_minutes, repeats=choices.repeats or "last"
    )
    entries = _on_the_clock(entries.only(entries.calls >= 0), tables, choices, unsaid)
    due = Layout(entries, tables, False, choices, unsaid).timeline(stop)
    last = max(compress(history.days, np.nansum(history.calls, axis=1) > 0))
    past = [day for day in history.days if day <= last]
    days = (*past, *(day for day in due.days if day > last))
    measures: dict[str, Any] = {
        name: on_days(values, past, days)
        for name in ALL_MEASURES
        if (values := getattr(history, name)) is not None
    }
    measures["forecasts"] = on_days(due.calls, due.days, days)
    return replace(history, days=days, **measures)
