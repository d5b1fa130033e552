"""From the tables in a file to one week's forecast, or a history of several."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings, listed
from core.files.reading.language.roles import DURATIONS, Role
from core.files.reading.language.vocabulary import (
    label_named,
    measure_named,
    says_average,
    says_forecast,
    says_total,
)
from core.files.reading.layout.columns import Content
from core.files.reading.layout.tables import Table
from core.files.reading.series.entries import Entries
from core.files.reading.series.gathering import gather
from core.files.reading.series.intervals import in_time_zone, once_each, with_lengths
from core.files.reading.series.queues import Queue, pick_queues
from core.files.reading.series.timeline import Layout, Timeline
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.history import History
from core.model.jobs import StopCheck, never
from core.model.week import DAY_MINUTES, WEEK_MINUTES


@dataclass(frozen=True)
class Reading:
    calls: Forecast | History
    total_calls: float  # as the file gives them, for the queues used: no estimates, every week
    queues: tuple[Queue, ...]
    mondays: tuple[date, ...]  # of the weeks that can be picked, if there are several
    has_time_zone: bool  # the file says that its times are in UTC, or how far from it
    warnings: tuple[str, ...]


def read_calls(tables: Sequence[Table], choices: Choices, stop: StopCheck = never) -> Reading:
    findings = Findings()
    tables = _with_offered_calls(tables, findings)
    _report_guesses(tables, findings)
    _report_unknown_figures(tables, findings)
    gathered = gather(tables, choices, findings, stop)
    entries, queues = pick_queues(gathered.entries, gathered.queues, tables, choices, findings)
    has_time_zone = not np.isnan(entries.offset).all()
    entries = with_lengths(entries, tables, choices, findings)
    entries = in_time_zone(entries, choices.time_zone, findings)
    entries = once_each(entries, tables, choices, findings)
    total = round(float(entries.calls[entries.calls > 0].sum()), 6)

    mondays = () if _is_one_week(entries) else _mondays(entries)
    if choices.week:
        entries = _week_of(choices.week, entries)
    calls: Forecast | History
    if _is_one_week(entries):
        monday = _monday(entries, findings) if gathered.dated else None
        calls = _forecast(Layout(entries, tables, True, choices, findings).timeline(stop), monday)
        _report_shares(calls, findings)
    else:
        calls = _history(Layout(entries, tables, False, choices, findings).timeline(stop))
        _report_history(tables, gathered.dated, findings)
    return Reading(calls, total, queues, mondays, has_time_zone, findings.warnings)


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
        findings.say("The file has no calls offered, so answered and abandoned calls were added.")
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


def _report_guesses(tables: Sequence[Table], findings: Findings) -> None:
    for table in tables:
        if encoding := table.view.sheet.guessed_encoding:
            names = [cell for c in table.having(Role.QUEUE) for cell in set(table.cells(c))]
            if not all(str(name).isascii() for name in names):
                findings.say(f"The file does not name its encoding; names were read as {encoding}.")
        kind = "row" if table.view.across else "column"
        assumed = [column for column in table.columns if column.assumed]
        if any(column.day for column in assumed):
            if table.top == 0:
                findings.say(f"With no headings, the seven {kind}s were read as Monday to Sunday.")
        elif assumed and len(table.having(Role.CALLS)) == 1:
            guesses = listed(
                f"{kind} {table.view.line(c.index)} for {c.role.label.lower()}" for c in assumed
            )
            findings.say(f"No heading says what the figures are. The reader took {guesses}.")
        for column in (
            table.columns if any(column.day for column in table.having(Role.CALLS)) else ()
        ):
            is_unused = column.role is Role.IGNORED and column.content is Content.FIGURES
            is_summary = says_total(column.heading) or says_average(column.heading)
            if is_unused and not column.day and not column.chosen and not is_summary:
                heading = column.heading or "no heading"
                place = f"{table.view.place(table.top, column.index)} ({heading})"
                findings.point_at(f"These {kind}s name no day, and were left out", [place])


def _report_unknown_figures(tables: Sequence[Table], findings: Findings) -> None:
    """Handle time under a heading that is not understood would give way to a default unnoticed."""
    if any(table.having(*DURATIONS) for table in tables):
        return
    for table in tables[:1]:
        unknown = [
            f"{table.view.place(table.top, column.index)} ({column.heading})"
            for column in table.having(Role.IGNORED)
            if column.content is Content.FIGURES and column.heading and not column.chosen
            if not any(known(column.heading) for known in (measure_named, label_named, says_total))
        ]
        if not any(column.day for column in table.columns):
            lead = "No handle time was found. These figures' headings were not understood"
            findings.point_at(lead, unknown, len(unknown))


def _report_shares(forecast: Forecast, findings: Findings) -> None:
    calls = np.reshape(forecast.calls, (7, -1))
    totals = calls.sum(axis=1)[calls.any(axis=1)]
    for whole in (1, 100):
        if len(totals) > 1 and (calls % 1).any() and np.allclose(totals, whole, rtol=0.01):
            findings.say(
                f"Every day adds up to {whole}, so these may be shares of the day and not calls. "
                "If so, multiply them by each day's calls."
            )


def _report_history(tables: Sequence[Table], dated: bool, findings: Findings) -> None:
    if not dated:
        findings.say("The weeks have numbers and no dates, so they were dated from January 2001.")
    if any(says_forecast(c.heading) for table in tables for c in table.having(Role.CALLS)):
        findings.say(
            "These weeks were learned from as a history, but their heading says forecast. "
            "If they are one, pick the week to plan."
        )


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
    return Forecast(week.grid, tuple(np.nan_to_num(week.calls).ravel()), handle, monday=monday)


def _history(timeline: Timeline) -> History:
    kept = np.isfinite(timeline.calls).sum(axis=1) > 0
    days = tuple(day for day, has_calls in zip(timeline.days, kept, strict=True) if has_calls)
    others = (timeline.handle_seconds, timeline.abandoned, timeline.wait_seconds)
    handle, abandoned, wait = (None if values is None else values[kept] for values in others)
    return History(timeline.grid, days, timeline.calls[kept], handle, abandoned, wait)
