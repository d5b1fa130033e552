"""Email that is given as a total for each day, beside calls that are given by interval."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from core.files.actuals.rows import Rows, day_totals
from core.files.reading.account import Account
from core.files.reading.choices import Choices
from core.files.reading.findings import Findings
from core.files.reading.language.channels import channel_named, queue_for
from core.files.reading.language.roles import Role
from core.files.reading.layout.tables import Table
from core.files.reading.reader import Part
from core.files.reading.series.queues import Queue
from core.files.reading.sources.cells import Cell, Sheet
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.history import History, on_days
from core.model.queues import CallQueue, Channel
from core.model.week import DAY_MINUTES


@dataclass(frozen=True)
class DailyWork:
    rows: dict[str, Rows] = field(default_factory=dict)  # by the file's name for the queue
    accounts: tuple[Account, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def queues(self) -> tuple[Queue, ...]:
        totals = {name: np.nansum(own.figures[Role.CALLS]) for name, own in self.rows.items()}
        return tuple(Queue(name, float(total), False) for name, total in totals.items())

    def parts(self, into: Mapping[str, CallQueue], like: Forecast | History) -> Iterator[Part]:
        """Each day's total stands in its first interval."""
        for name in dict.fromkeys(into[source].name for source in self.rows):
            own = [rows for source, rows in self.rows.items() if into[source].name == name]
            days = np.concatenate([rows.minute // DAY_MINUTES for rows in own])
            calls, seconds = (
                np.concatenate([r.figures.get(role, np.full(len(r.minute), np.nan)) for r in own])
                for role in (Role.CALLS, Role.HANDLE)
            )
            if isinstance(like, Forecast):
                if like.monday and own[0].dated:
                    calls = np.where((days - like.monday.toordinal()) // 7 == 0, calls, 0)
                elif np.ptp(days) >= 7:
                    raise InputError(f"{name} has several weeks, and the calls have no dates.")
                dates, at = np.arange(1, 8), (days - 1) % 7
            elif not own[0].dated:
                raise InputError(f"The calls are a history, so the totals of {name} need dates.")
            else:
                dates, at = np.unique(days, return_inverse=True)
            calls, table = np.nan_to_num(calls), np.zeros((len(dates), like.grid.per_day))
            table[:, 0] = np.bincount(at, calls, len(dates))
            timed = calls * (seconds >= 1)
            mean = np.nansum(timed * seconds) / timed.sum() if timed.any() else None
            backlogs = next(iter(own[0].backlogs.values()), ())
            if isinstance(like, Forecast):
                week = Forecast(like.grid, tuple(table.ravel()), (mean,) * like.grid.size)
                yield Part(name, week, (), backlogs)
            else:
                handle = None if mean is None else np.full(table.shape, mean)
                past = History(
                    like.grid, tuple(map(date.fromordinal, dates.tolist())), table, handle
                )
                yield Part(name, past, (), backlogs)


def daily_work(
    sheets: Sequence[Sheet],
    tables: Sequence[Table],
    choices: Choices,
    queues: tuple[CallQueue, ...],
    timed: Sequence[str],
) -> DailyWork:
    """From rows that have a day and no time. `timed` names the queues that have intervals."""
    found, accounts, findings = {}, [], Findings()
    for sheet in (sheet for sheet in sheets if not sheet.hidden):
        own, said = [t for t in tables if t.view.sheet.name == sheet.name], Findings()
        if any(table.view.across for table in own):
            continue
        taken = {t.top + at for t in own for at, moment in enumerate(t.moments) if moment}
        blank: list[Cell] = [None] * sheet.width
        rest = replace(sheet, rows=[blank if n in taken else r for n, r in enumerate(sheet.rows)])
        words = {cell for row in rest.rows if row is not blank for cell in row} | {sheet.name}
        if not any(isinstance(word, str) and _is_email(word, queues) for word in words):
            continue
        if rows := day_totals([rest], replace(choices, columns=()), said, None):
            names = np.array([name or rows.heading for name in rows.queues])
            for name in dict.fromkeys(names.tolist()):
                fits = (
                    n for n in (name, sheet.name * (name == rows.heading)) if _is_email(n, queues)
                )
                if (source := next(fits, "")) and source not in timed:
                    own_rows = rows.only(names == name)
                    key = "" if name == rows.heading else name
                    backlogs = {k: v for k, v in rows.backlogs.items() if k == key}
                    found[source] = replace(own_rows, backlogs=backlogs)
                    accounts.append(rows.account)
                    for warning in said.warnings:
                        findings.say(warning)
    return DailyWork(found, tuple(accounts), findings.warnings)


def _is_email(name: str, queues: tuple[CallQueue, ...]) -> bool:
    queue = queue_for(name, queues) if name else None
    return not queue.is_live if queue else channel_named(name) is Channel.EMAIL


def like_the_calls(
    part: Part, queue: CallQueue, whole: Forecast | History, findings: Findings
) -> Part:
    """Email that has only one figure a day is spread over the day: evenly, if it has no calls."""
    own, per_day = part.calls, whole.grid.per_day
    totals, shape = (np.nan_to_num(np.reshape(each.calls, (-1, per_day))) for each in (own, whole))
    if queue.is_live or totals[:, 1:].any() or not totals.any():
        return part
    if isinstance(own, History) and isinstance(whole, History):
        shape = np.nan_to_num(on_days(shape, whole.days, own.days))
    shape = np.where(shape.any(axis=1, keepdims=True), shape, 1)
    calls = (totals[:, :1] * shape / shape.sum(axis=1, keepdims=True)).round(6)
    findings.say(f"{queue.name} has a total for each day, which was spread as the calls are.")
    if isinstance(own, Forecast):
        seconds = tuple(each for each in own.handle_seconds[::per_day] for _ in range(per_day))
        return replace(part, calls=replace(own, calls=tuple(calls.ravel()), handle_seconds=seconds))
    handle = None if own.handle_seconds is None else own.handle_seconds[:, :1].repeat(per_day, 1)
    return replace(part, calls=History(own.grid, own.days, calls, handle))
