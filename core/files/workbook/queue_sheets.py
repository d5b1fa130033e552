"""The sheets of several queues: their settings, their groups, and each one's calls this week."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from core.files.queue_text import format_opening_hours, parse_opening_hours, parse_wait
from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.kinds import MONEY, NUMBER, PERCENT, SECONDS, SHARE, TEXT, WHOLE, Value
from core.files.workbook.records import (
    HEADING_ROW,
    Field,
    Record,
    Sheets,
    Table,
    check_each_once,
    values_of,
)
from core.model.digest import digest
from core.model.forecast import (
    MAX_CV,
    MAX_HANDLE_SECONDS,
    Forecast,
    QueueCalls,
    Spread,
    Uncertainty,
)
from core.model.limits import MAX_CALLS
from core.model.plan import Plan
from core.model.queues import MAX_QUEUES, CallQueue, Channel, QueueGroup
from core.model.rules import Rules
from core.model.week import DAY_MINUTES, DAYS, INTERVAL_CHOICES, WEEK_MINUTES, format_clock


def _read_wait(cell: Value) -> float:
    return parse_wait(cell) if isinstance(cell, str) else kinds.NUMBER.read(cell)


def _write_wait(seconds: float) -> Value:
    return f"{seconds / 3600:g} h" if seconds and seconds % 1800 == 0 else float(seconds)


QUEUE = Field("Queue", TEXT, width=22)
_WAIT = kinds.Kind(_read_wait, _write_wait, "General")
_OPEN = kinds.typed(parse_opening_hours, format_opening_hours)
_NAME = replace(QUEUE, attribute="name")
_PENALTY = Field("Penalty a point", MONEY.or_blank(), "penalty_per_point")
QUEUES = Table(
    "Queues",
    "An empty cell takes the value on the Rules sheet.",
    (
        _NAME,
        Field("Channel", kinds.one_of(Channel).or_blank(Channel.PHONE), "channel"),
        Field("Service level target", PERCENT.or_blank(), "target_percent"),
        Field("Answered within", _WAIT.or_blank(), "target_seconds", "Seconds, or like 8 h"),
        _PENALTY,
        Field("Handle time (seconds)", SECONDS.or_blank(), "handle_seconds", width=14),
        Field("Patience (seconds)", SECONDS.or_blank(), "patience_seconds"),
        Field("Open", _OPEN.or_blank(), "opening_hours", "Like Mon-Fri=9-17; Sat=9-13", 36),
        Field("Minimum staff", WHOLE.or_blank(1), "min_agents", "With its skill, when it is open"),
        Field("Chats at once", WHOLE.or_blank(1), "at_once"),
        Field("Has a target", kinds.YES_NO.or_blank(True), "has_target", "No: only in a group"),
        Field("Stands for", kinds.NAMES, "sources", "Queues of the phone system, like A; B", 30),
    ),
    MAX_QUEUES,
)
_GROUP = Field("Group", TEXT, "name", width=22)
_MEMBERS = Field("Queues", kinds.NAMES, "queues", "Like Sales; Service. Empty: all", 40)
_GROUPS = Table(
    "Queue groups",
    "An agreement on the calls of several queues together.",
    (_GROUP, _MEMBERS, Field("Service level target", PERCENT, "target_percent"), _PENALTY),
)

_BACKLOG = Field("Backlog at the start", NUMBER.or_blank(0), "backlog", "Emails waiting")
_WEEK_CV = Field("Uncertainty of the week", SHARE.or_blank(), "week_cv", width=14)
_UNCERTAINTY = (
    _WEEK_CV,
    Field("Of a day", SHARE, "day_cv"),
    Field("Of an interval", SHARE, "interval_cv"),
    Field("Of handle time", SHARE.or_blank(0), "handle_cv"),
    Field("Of absence", SHARE.or_blank(0), "absence_cv"),
    Field("Shape of the errors", kinds.one_of(Spread).or_blank(Spread.NORMAL), "spread"),
    Field("Degrees of freedom", NUMBER.or_blank(), "tail_degrees"),
    Field("Carry-over", NUMBER.or_blank(0), "carry_over"),
    Field("Lean", NUMBER.or_blank(0), "week_lean"),
    Field("Shift", NUMBER.or_blank(0), "week_shift"),
    Field("Weeks with a storm", SHARE.or_blank(0), "storm_chance", optional=True),
    Field("Size of a storm", NUMBER.or_blank(0), "storm_size", optional=True),
)
_CV = SHARE.within(0, MAX_CV).or_blank()
_BY_DAY = tuple(Field(f"Of {day}", _CV) for day in DAYS)
_THIS_WEEK = Table(
    "Queues this week",
    "With no uncertainty of the week here, a queue takes all that is on the Rules sheet.",
    (QUEUE, _BACKLOG, *_UNCERTAINTY, *_BY_DAY),
)

_AMOUNTS = {
    "Calls": NUMBER.within(0, MAX_CALLS).or_blank(0),
    "Handle time (seconds)": SECONDS.within(1, MAX_HANDLE_SECONDS).or_blank(),
    "Uncertainty": _CV,
}
_MEASURE = Field("Measure", kinds.one_of({name: name for name in _AMOUNTS}), width=22)
_DAY = Field("Day", kinds.DAY, width=7)
_MINUTES = Field("Minutes", kinds.one_of({str(n): n for n in INTERVAL_CHOICES}).or_blank(), width=9)
_TIMES = {
    minute: Field(format_clock(minute), NUMBER.shown_as("0.0#"), width=8, optional=True)
    for minute in range(0, DAY_MINUTES, min(INTERVAL_CHOICES))
}
QUEUE_FORECASTS = Table(
    "Queue forecasts",
    "After a change here, the Forecast sheet is added up afresh. A change there is shared out.",
    (QUEUE, _MEASURE, _DAY, _MINUTES, *_TIMES.values()),
)
QUEUE_SHEETS = (QUEUES, _GROUPS, _THIS_WEEK, QUEUE_FORECASTS)


def write_queues(book: Book, plan: Plan) -> None:
    """A plan of one queue gets no sheet."""
    for table, entries in ((QUEUES, plan.rules.queues), (_GROUPS, plan.rules.queue_groups)):
        if entries:
            book.table(table, (values_of(each, table.fields) for each in entries))
    if parts := plan.forecast.parts:
        rows = [row for part in parts for row in _day_rows(part)]
        times = _times(min(row[_MINUTES] for row in rows))
        table = replace(QUEUE_FORECASTS, fields=(QUEUE, _MEASURE, _DAY, _MINUTES, *times))
        book.table(table, rows, boxed=False).freeze_panes(HEADING_ROW + 1, 3)
        book.table(_THIS_WEEK, map(_week_row, parts))


def _times(minutes: int) -> list[Field]:
    return [field for minute, field in _TIMES.items() if minute % minutes == 0]


def _day_rows(part: QueueCalls) -> Iterator[dict[Field, Any]]:
    errors = part.uncertainty.by_interval if part.uncertainty else ()
    for measure, values in zip(_AMOUNTS, (part.calls, part.handle_seconds, errors), strict=True):
        for day in range(7) if values else ():
            times = _times(minutes := WEEK_MINUTES // len(values))
            row = {QUEUE: part.queue, _MEASURE: measure, _DAY: day, _MINUTES: minutes}
            yield row | dict(zip(times, values[day * len(times) :], strict=False))


def _week_row(part: QueueCalls) -> dict[Field, Any]:
    row = {QUEUE: part.queue, _BACKLOG: part.backlog}
    if errors := part.uncertainty:
        row |= values_of(errors, _UNCERTAINTY) | dict(zip(_BY_DAY, errors.by_day, strict=False))
    return row


def read_queues(sheets: Sheets) -> dict[str, Any]:
    """As fields of the rules."""
    check_each_once(rows := QUEUES.read_if_there(sheets), _NAME)
    queues, groups = tuple(row.build(CallQueue("Any"), QUEUES.fields) for row in rows), []
    for row in _GROUPS.read_if_there(sheets):
        groups.append(row.build(QueueGroup("Any"), _GROUPS.fields))
        with row.blaming(_MEMBERS):
            Rules(queues=queues, queue_groups=tuple(groups))
    return {"queues": queues, "queue_groups": tuple(groups)}


def with_queue_calls(sheets: Sheets, forecast: Forecast) -> Forecast:
    """A day that has no row has no calls."""
    rows = QUEUE_FORECASTS.read_if_there(sheets)
    check_each_once(rows, _DAY, lambda row: (row[QUEUE], row[_MEASURE], row[_DAY]))
    check_each_once(weeks := _THIS_WEEK.read_if_there(sheets), QUEUE, lambda row: row[QUEUE])
    found: dict[str, dict[str, list[Any]]] = defaultdict(dict)
    for row in rows:
        kind = _AMOUNTS[row[_MEASURE]]
        times = _times(row[_MINUTES] or forecast.grid.interval_minutes)
        values = found[row[QUEUE]].setdefault(row[_MEASURE], [kind.blank] * 7 * len(times))
        if len(values) != 7 * len(times):
            raise row.refusal(_MINUTES, "This queue's other days have another interval.")
        for at, time in enumerate(times, row[_DAY] * len(times)):
            with row.blaming(time):
                values[at] = kind.from_cell(row.cell(time))
    week = {row[QUEUE]: row for row in weeks}
    parts = (_part(name, found[name], week.get(name), forecast) for name in [*(found | week)])
    return replace(forecast, parts=tuple(parts))


def _part(
    name: str, values: dict[str, list[Any]], row: Record | None, whole: Forecast
) -> QueueCalls:
    calls, seconds, by_interval = (tuple(values.get(measure, ())) for measure in _AMOUNTS)
    errors = replace(whole.uncertainty, by_interval=by_interval) if by_interval else None
    if row and row[_WEEK_CV] is not None:
        by_day = tuple(row[day] for day in _BY_DAY)
        errors = row.build(Uncertainty(by_day=by_day, by_interval=by_interval), _UNCERTAINTY)
    part = QueueCalls(name, calls or (0,) * whole.grid.size, seconds, errors)
    return row.build(part, [_BACKLOG]) if row else part


def queues_digest(plan: Plan) -> str:
    """Of all that the forecast's own calls are added up from."""
    parts = tuple((part.queue, part.calls, part.handle_seconds) for part in plan.forecast.parts)
    queues = tuple(
        (q.name, q.is_live, q.at_once, float(q.handle_seconds or 0)) for q in plan.rules.queues
    )
    return digest(parts, queues) if parts and queues else ""
