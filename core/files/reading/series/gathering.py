"""Gathers the entries of all tables, and joins figures that stand in a table of their own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.files.reading.choices import Choices
from core.files.reading.findings import Findings
from core.files.reading.language.roles import FIGURES, TOTALS, Role
from core.files.reading.language.vocabulary import (
    measure_named,
    plain,
    says_average,
    says_utc,
)
from core.files.reading.layout.columns import Column, Content
from core.files.reading.layout.tables import Table
from core.files.reading.series.dayless import Dayless
from core.files.reading.series.durations import combined
from core.files.reading.series.entries import Entries
from core.files.reading.series.figures import FigureReader
from core.files.reading.series.margins import Margins
from core.files.reading.series.rows import Rows, read_rows, titled_day, titled_week
from core.files.reading.values.calendar import settle
from core.files.reading.values.days import Day, each_day, read_sheet_date
from core.model.errors import Cancelled, InputError
from core.model.jobs import StopCheck
from core.model.week import DAY_MINUTES, DAYS, WEEK_MINUTES, Ints

_HANDLING = (Role.HANDLE, Role.TALK, Role.TOTAL_HANDLE, Role.TOTAL_TALK)


@dataclass(frozen=True)
class Gathered:
    entries: Entries
    queues: list[str]
    dated: bool


def gather(
    tables: Sequence[Table],
    choices: Choices,
    findings: Findings,
    stop: StopCheck,
    also: Sequence[Role] = (),
) -> Gathered:
    """`also` names those of the extra figures that are wanted, as the file gives them."""
    gatherer = _Gatherer(tables, choices, findings, also)
    for index, table in enumerate(tables):
        if table.having(*FIGURES, *also) or table.lists_calls:
            gatherer.add(index, table)
        if stop():
            raise Cancelled
    return gatherer.finish()


class _Gatherer:
    """Until every day has been seen, an entry's `minute` counts from its own day's midnight."""

    def __init__(
        self, tables: Sequence[Table], choices: Choices, findings: Findings, also: Sequence[Role]
    ) -> None:
        self._also, self._wanted = also, (*FIGURES, *also)
        self._tables, self._choices, self._findings = tables, choices, findings
        self._reader = FigureReader(tables, choices, findings)
        self._days: dict[Day, int] = {}
        self._queues: dict[str, int] = {}
        self._parts: list[tuple[Entries, Ints]] = []  # with each entry's index into the days
        self._maybe_totals: set[Role] = set()
        self._dayless = Dayless(tables, choices)
        has_handle_time = any(table.having(*_HANDLING, Role.MEASURE) for table in tables)
        self._margins = None if has_handle_time else Margins(tables, self._reader, findings)
        self._lacks_offered = not any(table.having(Role.CALLS) for table in tables)

    def add(self, index: int, table: Table) -> None:
        rows = read_rows(table, self._findings)
        if not rows.offsets:
            return
        sets = list(_sets(table, self._wanted))
        names = {first.heading for first, _ in sets}
        if len({first.day for first, _ in sets}) == len(sets):
            names.clear()  # with one set a day, words such as a month's name are no queue's
        for first, others in sets:
            name = first.heading if len(names) > 1 and first.role is Role.CALLS else ""
            entries = self._entries(index, rows, first, name)
            for days in self._days_of(table, rows, first):
                for kept, figures in self._figures(table, rows, first, others):
                    self._parts.append((replace(entries.only(kept), figures=figures), days[kept]))

    def finish(self) -> Gathered:
        has_calls = any(Role.CALLS in part.figures for part, _ in self._parts)
        self._dayless.ask_or_report(has_calls, self._findings)
        calendar = settle(list(self._days), self._choices, self._findings)
        ordinals = np.array(calendar.ordinals, dtype=np.int64)
        parts = [self._on_dates(part, ordinals[days]) for part, days in self._parts]
        with_calls = [part for part in parts if Role.CALLS in part.figures and len(part)]
        if not with_calls:
            raise InputError("No row has both a readable day and a readable time. Check the dates.")
        entries = Entries.joined(with_calls)
        if apart := [part for part in parts if Role.CALLS not in part.figures]:
            entries = _with_figures_from(entries, apart, self._tables)
        figures = combined(
            entries.figures, self._reader.without_unit, self._maybe_totals, self._findings
        )
        figures |= {role: entries.figures[role] for role in self._also if role in entries.figures}
        return Gathered(replace(entries, figures=figures), list(self._queues), calendar.dated)

    def _entries(self, index: int, rows: Rows, column: Column, name: str) -> Entries:
        table, size = self._tables[index], len(rows.offsets)
        known = {
            queue: self._queues.setdefault(
                " / ".join(filter(None, (queue, name))), len(self._queues)
            )
            for queue in dict.fromkeys(rows.queues)
        }
        offset = np.array(
            [m.offset for at in rows.offsets if (m := table.moments[at])], dtype=float
        )
        if says_utc(table.axis.heading) and not any(map(str.isdigit, table.axis.heading)):
            offset = np.nan_to_num(offset)
        elif len(set(offset[~np.isnan(offset)])) == 1:
            offset[:] = np.nanmax(offset)
        queue = np.array([known[queue] for queue in rows.queues])
        places = (
            np.full(size, index),
            table.top + np.array(rows.offsets),
            np.full(size, column.index),
        )
        return Entries(rows.minutes, rows.lengths, offset, queue, *places, {})

    def _days_of(self, table: Table, rows: Rows, column: Column) -> Iterator[Ints]:
        """Once for most columns; once for each day where the same figures are for several."""
        week = titled_week(table)
        spread: list[Day | None]
        if any(day and day.names_a_day for day in set(rows.days)):
            spread = [None]
        elif day := column.day or titled_day(table):
            spread = [*each_day(day)]
        elif self._choices.days and (given := self._dayless.given_days(table)):
            spread = [Day(DAYS[day].lower()) for day in given]
        elif len(self._tables) > 1 and (day := read_sheet_date(str(table.titles[-1]))):
            spread = [day]
        else:
            spread = []
            self._dayless.leave_out(table)
        for shared in spread:
            known = {}
            for own in dict.fromkeys(rows.days):
                day = (shared or own or Day()).joined(own).joined(week)
                known[own] = self._days.setdefault(day, len(self._days))
            yield np.array([known[day] for day in rows.days])

    def _figures(
        self, table: Table, rows: Rows, first: Column, others: list[Column]
    ) -> Iterator[tuple[Ints, dict]]:
        """The figures of a set of columns, with the rows that they are for."""
        everything = np.arange(len(rows.offsets))
        if not (naming := table.having(Role.MEASURE)):
            figures = {Role.CALLS: np.ones(len(everything))} if table.lists_calls else {}
            for column in (first, *others):
                if column.role in self._wanted and column.role not in figures:
                    self._note(column.role, column.heading, column.chosen or table.lists_calls)
                    read = self._reader.read(
                        table, column, rows.offsets, column.role, column.heading
                    )
                    figures[column.role] = read
            if self._lacks_offered and {Role.ANSWERED, Role.ABANDONED} <= set(figures):
                missed = np.nan_to_num(figures.get(Role.MISSED, 0))
                figures[Role.CALLS] = figures[Role.ANSWERED] + figures[Role.ABANDONED] + missed
            if self._margins and not table.lists_calls:
                seconds = self._margins.handle_time(table, first)
                if not np.isnan(seconds):
                    figures[Role.HANDLE] = np.full(len(everything), seconds)
            yield everything, figures
            return
        cells = table.cells(naming[0])
        names = np.array([str(cells[at]) for at in rows.offsets])
        for name in dict.fromkeys(names.tolist()):
            if (role := measure_named(name)) in self._wanted:
                kept = everything[names == name]
                self._note(role, name, False)
                offsets = [rows.offsets[at] for at in kept]
                yield kept, {role: self._reader.read(table, first, offsets, role, name)}

    def _note(self, role: Role, heading: str, is_certain: bool) -> None:
        if role in TOTALS and not is_certain and not says_average(heading):
            self._maybe_totals.add(role)

    def _on_dates(self, part: Entries, ordinals: Ints) -> Entries:
        lead = "Figures were left out because their date does not exist"
        self._findings.point_at(
            lead, part.places(self._tables, ordinals == 0), int((ordinals == 0).sum())
        )
        return replace(part, minute=part.minute + DAY_MINUTES * ordinals).only(ordinals > 0)


def _sets(table: Table, wanted: Sequence[Role]) -> Iterator[tuple[Column, list[Column]]]:
    """Each column of calls, with the other figures for the same day and queue."""
    if table.lists_calls:
        yield table.having(Role.TIME)[0], table.having(*TOTALS)
        return
    by_day: dict[Day | None, dict[Role, list[Column]]] = {}
    for column in table.having(*wanted):
        if column.day or column.role is Role.CALLS or column.content is not Content.EMPTY:
            by_day.setdefault(column.day, {}).setdefault(column.role, []).append(column)
    shared = by_day.pop(None, {}) if len(by_day) > 1 else {}
    for own in by_day.values():
        roles = {role: c for role, c in shared.items() if role in TOTALS} | own
        leaders = roles.pop(Role.CALLS, None) or roles.pop(next(iter(own)))[:1]
        for at, leader in enumerate(leaders):
            yield leader, [_partner(leaders, at, columns) for columns in roles.values()]


def _partner(leaders: list[Column], at: int, columns: list[Column]) -> Column:
    """ "Forecast calls" goes with "Forecast AHT". Where no word says so, their order does."""
    words = set(plain(leaders[at].heading).split()) - {"calls", "contacts"}
    shared = [len(words & set(plain(column.heading).split())) for column in columns]
    if len(leaders) > 1 and shared.count(max(shared)) == 1:
        return columns[shared.index(max(shared))]
    return columns[at if len(columns) == len(leaders) else 0]


def _with_figures_from(entries: Entries, parts: list[Entries], tables: Sequence[Table]) -> Entries:
    """Each entry takes the closest match: on its sheet, for its queue, or on its weekday."""
    sheets = list({table.view.sheet.name: None for table in tables})
    sheet_of = np.array([sheets.index(table.view.sheet.name) for table in tables])

    def keys(of: Entries) -> list[Ints]:
        for_queue = of.queue << 31 | of.minute
        return [
            sheet_of[of.table] << 52 | for_queue,
            for_queue,
            of.minute,
            of.minute % WEEK_MINUTES,
        ]

    figures = dict(entries.figures)
    for role in dict.fromkeys(role for part in parts for role in part.figures):
        source = Entries.joined([part for part in parts if role in part.figures])
        values = figures.get(role, np.full(len(entries), np.nan)).copy()
        wanting = np.isnan(values)
        # A count or a total is only ever the one queue's, on the one date.
        levels = 4 if role in TOTALS else 2
        for wanted, offered in list(zip(keys(entries), keys(source), strict=True))[:levels]:
            if len(offered):
                known, firsts = np.unique(offered, return_index=True)
                at = np.searchsorted(known, wanted).clip(max=len(known) - 1)
                found = wanting & (known[at] == wanted)
                values[found] = source.figures[role][firsts[at[found]]]
                wanting &= ~found
        figures[role] = values
    return replace(entries, figures=figures)
