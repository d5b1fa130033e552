"""A report's figures as the file has them, by interval or by day, before they meet the plan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from core.files.actuals.levels import Outcome, best_outcome
from core.files.reading.account import HEADING, Account, set_aside, used
from core.files.reading.choices import ALL_QUEUES, Choices
from core.files.reading.findings import Findings, quoted
from core.files.reading.language.channels import says_backlog
from core.files.reading.language.roles import COUNTS, DURATIONS, FIGURES, OUTCOMES, Role
from core.files.reading.language.vocabulary import (
    label_named,
    measure_named,
    says_total,
    unit_named,
)
from core.files.reading.layout.axes import View
from core.files.reading.layout.columns import Column
from core.files.reading.layout.tables import Table, chosen_sheets, find_tables
from core.files.reading.pointing import read_pointers
from core.files.reading.series.accounting import account_of
from core.files.reading.series.beside import figures_beside
from core.files.reading.series.durations import combined
from core.files.reading.series.gathering import gather
from core.files.reading.series.intervals import in_time_zone, once_each, with_lengths
from core.files.reading.series.queues import pick
from core.files.reading.sources.cells import Cell, Sheet, cell_text, column_letters
from core.files.reading.values.calendar import settle
from core.files.reading.values.days import Day, find_day, read_numbered_day
from core.files.reading.values.moments import read_moment
from core.files.reading.values.numbers import (
    MARKS,
    decimal_mark,
    is_figure,
    is_placeholder,
    read_count,
    read_duration,
)
from core.model.errors import InputError
from core.model.jobs import StopCheck
from core.model.week import DAY_MINUTES, Bools, Floats, Ints

_HEADINGS_WITHIN_ROWS = 30
_MOST_DAY_ROWS = 2000


@dataclass(frozen=True, eq=False)
class Rows:
    """Each array has a value for each row. Several queues may share a time."""

    minute: Ints  # counted as in Entries
    minutes: Ints
    figures: dict[Role, Floats]  # NaN for an empty cell; calls that cannot be read are negative
    places: np.ndarray  # of the cells with the calls
    dated: bool
    level_from: str = ""  # the heading of the column that gives the service level
    account: Account = field(default_factory=Account)
    queues: tuple[str, ...] = ()  # by row, as the file names it
    backlogs: Mapping[str, Sequence[float]] = field(default_factory=dict)  # by queue, in order
    heading: str = ""  # of a table of days' calls

    def only(self, kept: Bools) -> "Rows":
        figures = {role: values[kept] for role, values in self.figures.items()}
        rows = Rows(self.minute[kept], self.minutes[kept], figures, self.places[kept], self.dated)
        return replace(rows, queues=tuple(compress(self.queues, kept)))


def read_rows(
    sheets: list[Sheet],
    choices: Choices,
    zone: str,
    findings: Findings,
    stop: StopCheck,
    target_seconds: float | None = None,
) -> Rows:
    """Times that the file marks as UTC, or as ahead of it, are brought to `zone`."""
    tables = find_tables(sheets, choices, stop)
    tables = [table for table in tables if not table.lists_calls] or tables
    clocks = {moment.minute for table in tables for moment in table.moments if moment}
    by_day = day_totals(sheets, choices, findings, target_seconds) if len(clocks) <= 2 else None
    if by_day and (len(set(by_day.minute)) > 1 or len(clocks) < 2):
        return by_day
    if not tables:
        raise InputError(
            "No calls were found. A report needs days, a column headed Calls offered, and the "
            'intervals\' times if it has them. Or type "4,100 calls at 76% up to Wed 12:00".'
        )
    roles = {column.role for table in tables for column in table.columns}
    if not (tables[0].lists_calls or Role.CALLS in roles or set(COUNTS[1:]) <= roles):
        raise InputError(
            f"{tables[0].place} has no calls offered, and a service level is a share of those. "
            "Export them too, under a heading such as Calls offered."
        )
    tables, account, level_from = _with_one_outcome(
        sheets, tables, choices, findings, target_seconds
    )
    gathered = gather(tables, choices, findings, stop, also=OUTCOMES)
    picked = pick(gathered.entries, gathered.queues, tables, choices, findings, False)
    entries = with_lengths(picked.entries, tables, choices, findings)
    is_marked = not np.isnan(entries.offset).all()
    entries = in_time_zone(entries, choices.time_zone or (zone if is_marked else None), findings)
    entries = once_each(entries, tables, choices, findings)
    places = np.array(list(entries.places(tables, np.arange(len(entries)))))
    figures = _with_calls_in_time(entries.figures)
    rows = Rows(
        entries.minute, entries.length, figures, places, gathered.dated, level_from, account
    )
    backlogs = {
        picked.names[at]: figures_beside(entries.only(entries.queue == at), tables, says_backlog)
        for at in np.unique(entries.queue)
    }
    return replace(rows, queues=tuple(picked.names[at] for at in entries.queue), backlogs=backlogs)


def _with_one_outcome(
    sheets: list[Sheet],
    tables: list[Table],
    choices: Choices,
    findings: Findings,
    target_seconds: float | None,
) -> tuple[list[Table], Account, str]:
    """The tables without the rivals of the column that gives the service level."""
    cells: dict[tuple[str, Role, bool], list[Cell]] = {}
    for table in tables:
        for column in table.having(*OUTCOMES):
            key = column.heading, column.role, column.chosen
            cells.setdefault(key, []).extend(table.cells(column))
    outcomes = [
        Outcome(heading, role, own, chosen) for (heading, role, chosen), own in cells.items()
    ]
    doubts = Account()
    best = best_outcome(outcomes, target_seconds, findings, doubts)

    def kept(column: Column) -> Column:
        is_rival = column.role in OUTCOMES and (column.heading, column.role) != (best or ())[:2]
        return replace(column, role=Role.IGNORED) if is_rival else column

    tables = [replace(table, columns=tuple(map(kept, table.columns))) for table in tables]
    account = account_of(chosen_sheets(sheets, choices), tables, (*FIGURES, *OUTCOMES))
    for doubt in doubts.doubts:
        account.doubt(doubt)
    return tables, account.close(), best.heading if best else ""


def _with_calls_in_time(figures: dict[Role, Floats]) -> dict[Role, Floats]:
    """From a count of those that were answered late."""
    figures = dict(figures)
    if (late := figures.pop(Role.LATE, None)) is not None:
        answered = figures[Role.CALLS] - np.nan_to_num(figures.get(Role.ABANDONED, 0))
        figures[Role.IN_TIME] = np.maximum(figures.get(Role.ANSWERED, answered) - late, 0)
    return figures


def day_totals(
    sheets: Sequence[Sheet], choices: Choices, findings: Findings, target_seconds: float | None
) -> Rows | None:
    """A row or a column for each day. A day with a time, as "Wed 12:00", runs up to that time."""
    for sheet in sheets:
        rows = [*enumerate(sheet.rows)]
        if len(rows) > _MOST_DAY_ROWS:
            rows = [(r, row) for r, row in rows if any(row)]
        if len(rows) > _MOST_DAY_ROWS:
            continue
        cells = [[(cell, sheet.place(r, c)) for c, cell in enumerate(row[:100])] for r, row in rows]
        for lines in (cells, [list(column) for column in zip(*cells, strict=True)]):
            for top, line in enumerate(lines[:_HEADINGS_WITHIN_ROWS]):
                named = [measure_named(cell) if isinstance(cell, str) else None for cell, _ in line]
                named = _as_pointed(named, choices, across=lines is not cells)
                if Role.CALLS in named or set(COUNTS[1:]) <= set(named):
                    table = _DayTable(sheet, lines[top:], named, choices, findings)
                    if found := table.rows(target_seconds):
                        return found
    return None


def _as_pointed(named: list[Role | None], choices: Choices, across: bool) -> list[Role | None]:
    said = dict(each.upper().split("=", 1) for each in choices.columns if "=" in each)
    lines = (str(at + 1) if across else column_letters(at) for at in range(len(named)))
    chosen = [Role(word) if (word := said.get(line, "").lower()) else None for line in lines]
    taken = {*chosen, *(OUTCOMES if {*chosen} & {*OUTCOMES} else ())}
    return [
        own or (None if role in taken else role) for own, role in zip(chosen, named, strict=True)
    ]


class _DayTable:
    """`lines` has the headings first. Each cell comes with its place."""

    def __init__(
        self,
        sheet: Sheet,
        lines: list[list[tuple[Cell, str]]],
        named: list[Role | None],
        choices: Choices,
        findings: Findings,
    ) -> None:
        self._sheet, self._choices, self._findings = sheet, choices, findings
        self._named, self._lines = named, lines
        self._headings = [str(cell) for cell, _ in lines[0]]
        self._columns = {role: named.index(role) for role in (*FIGURES, *OUTCOMES) if role in named}
        labels = [
            label_named(h) if not r else None for h, r in zip(self._headings, named, strict=True)
        ]
        self._queue = labels.index(Role.QUEUE) if Role.QUEUE in labels else None
        self._backlog = next((at for at, h in enumerate(self._headings) if says_backlog(h)), None)
        wanted = {name.casefold() for name in choices.queues} - {ALL_QUEUES}
        self._days = [
            (found, line)
            for line in lines[1:]
            if (found := self._day_of(line))
            and (not wanted or self._queue_of(line).casefold() in {"", *wanted})
            and any(is_figure(line[column][0]) for column in self._columns.values())
        ]

    def rows(self, target_seconds: float | None) -> Rows | None:
        if not self._days:
            return None
        account = Account([self._sheet])
        level_from = self._keep_one_outcome(target_seconds, account)
        calendar = settle([day for (day, _), _ in self._days], self._choices, self._findings)
        bare: set[Role] = set()
        figures = {role: self._read(role, column, bare) for role, column in self._columns.items()}
        if Role.CALLS not in figures:
            figures[Role.CALLS] = figures[Role.ANSWERED] + figures[Role.ABANDONED]
        outcomes = {role: figures[role] for role in OUTCOMES if role in figures}
        first = next(iter(self._columns.values()))
        rows = Rows(
            DAY_MINUTES * np.array(calendar.ordinals),
            np.array([until for (_, until), _ in self._days]),
            _with_calls_in_time(combined(figures, bare, (), self._findings) | outcomes),
            np.array([line[first][1] for _, line in self._days]),
            calendar.dated,
            level_from,
            self._accounted(account),
            tuple(self._queue_of(line) for _, line in self._days),
            self._backlogs(),
            self._headings[first],
        )
        if 0 in calendar.ordinals:
            place = rows.places[calendar.ordinals.index(0)]
            raise InputError(f"The date beside {place} does not exist. Check it.")
        return replace(rows, minutes=np.where(rows.minutes, rows.minutes, DAY_MINUTES))

    def _queue_of(self, line: list[tuple[Cell, str]]) -> str:
        return "" if self._queue is None else cell_text(line[self._queue][0])

    def _backlogs(self) -> dict[str, list[float]]:
        found: dict[str, list[float]] = {}
        for _, line in self._days if self._backlog is not None else ():
            if (count := read_count(line[self._backlog or 0][0], ".")) is not None:
                found.setdefault(self._queue_of(line), []).append(count)
        return found

    def _keep_one_outcome(self, target_seconds: float | None, account: Account) -> str:
        outcomes = {
            at: Outcome(self._headings[at], role, [line[at][0] for _, line in self._days])
            for at, role in enumerate(self._named)
            if role and role in OUTCOMES
        }
        best = best_outcome(list(outcomes.values()), target_seconds, self._findings, account)
        self._columns = {role: at for role, at in self._columns.items() if role not in OUTCOMES}
        self._columns |= {each.role: at for at, each in outcomes.items() if each is best}
        return best.heading if best else ""

    def _accounted(self, account: Account) -> Account:
        view, days = View(self._sheet, self._sheet.rows), [line for _, line in self._days]
        roles = {at: role for role, at in self._columns.items()}
        for line in self._lines:
            is_total = any(says_total(cell) for cell, _ in line)
            for at, (cell, place) in enumerate(line):
                if line is self._lines[0] or is_total:
                    verdict = HEADING if line is self._lines[0] else set_aside("a total")
                elif not any(line is day for day in days):
                    continue
                elif at in roles:
                    verdict = used(roles[at].label.lower())
                elif at in (self._queue, self._backlog):
                    verdict = used("the queue" if at == self._queue else "the backlog", False)
                else:
                    is_day = find_day(cell, short_names=True)[0]
                    verdict = used("a day", False) if is_day else set_aside("it is not needed")
                [pointer] = read_pointers([f"{place.rpartition('!')[2]}="], [""])
                account.claim(view, pointer.rows, pointer.columns, verdict)
        return account.close()

    def _day_of(self, line: list[tuple[Cell, str]]) -> tuple[Day, int] | None:
        labels = [cell for at, (cell, _) in enumerate(line) if at not in self._columns.values()]
        if any(map(says_total, labels)):
            return None
        day, until = None, 0
        for cell in filter(None, labels):
            found, rest = find_day(cell, short_names=True)
            moment = read_moment(cell) or (read_moment(rest.split()[-1]) if rest.split() else None)
            if moment and (found or moment.day or isinstance(cell, str)):
                found, until = moment.day or found, moment.minute
            if not (day or found) and cell is labels[0]:
                found = read_numbered_day(cell)
            day = day.joined(found) if day else found
        return (day, until) if day else None

    def _read(self, role: Role, column: int, bare: set[Role]) -> Floats:
        pairs = [line[column] for _, line in self._days]
        cells = [
            cell.rstrip(" %\xa0\u202f") if isinstance(cell, str) else cell for cell, _ in pairs
        ]
        others = [line[at][0] for _, line in self._days for at in self._columns.values()]
        mark = MARKS.get(self._choices.decimal_mark or "") or decimal_mark(
            list(filter(None, cells)), filter(None, others), self._sheet.separator, self._findings
        )
        values = []
        for cell, (typed, place) in zip(cells, pairs, strict=True):
            value = np.nan if (not cell and cell != 0) or is_placeholder(cell) else None
            if value is None and role not in DURATIONS:
                value = read_count(cell, mark)
            elif value is None and (
                read := read_duration(cell, mark, unit_named(self._headings[column]))
            ):
                value = read[0]
                bare |= set() if read[1] else {role}
            if value is None or value < 0:
                raise InputError(f"{place} ({quoted(typed)}) is negative or not a number. Mend it.")
            values.append(value)
        return np.array(values)
