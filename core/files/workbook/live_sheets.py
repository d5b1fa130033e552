"""The sheets of the agreement's period and of the week so far."""

from dataclasses import replace
from typing import Any

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.kinds import MINUTES, NUMBER, PERCENT, SECONDS, WHOLE, YES_NO
from core.files.workbook.queue_sheets import QUEUE
from core.files.workbook.records import Field, Record, Settings, Sheets, Table, values_of
from core.model.actuals import Actuals, Agreed, QueueActuals, Reported
from core.model.agreement import Agreement, Period, Standing
from core.model.plan import Plan
from core.model.rescue import RescueTerms
from core.model.week import DAY_MINUTES, WEEK_MINUTES

_PERIOD = (
    Field("Period", kinds.one_of(Period), "period"),
    Field("Weeks in the period", WHOLE, "weeks", "Of several weeks"),
    Field("Weeks left", WHOLE, "weeks_left", "Of several weeks, this one included"),
)
_TARGETS = (
    Field("Service level counts", YES_NO, "has_level"),
    Field("Most abandon rate", PERCENT.or_blank(), "max_abandon_percent", "Empty: no such target"),
    Field("Most speed of answer (seconds)", SECONDS.or_blank(), "max_answer_seconds"),
    Field("Most occupancy", PERCENT.or_blank(), "max_occupancy_percent", "In every interval"),
)
_CALLS_BEFORE = Field("Calls so far", NUMBER.or_blank(), "calls", "Empty: the period starts now")
_STANDING = (
    _CALLS_BEFORE,
    Field("Service level so far", PERCENT, "level_percent"),
    Field("Abandon rate so far", PERCENT.or_blank(), "abandon_percent", "Empty: estimated"),
    Field("Speed of answer so far (seconds)", SECONDS.or_blank(), "answer_seconds"),
)
_PEOPLE = replace(
    kinds.NAMES,
    read=lambda cell: frozenset(kinds.NAMES.read(cell)),
    write=lambda names: kinds.NAMES.write(tuple(sorted(names))),
    blank=frozenset(),
)
_RESCUE = (
    Field("Notice needed (minutes)", MINUTES, "notice_minutes"),
    Field("Most overtime a day (minutes)", MINUTES, "most_extra_minutes"),
    Field("Most overtime a week (minutes)", MINUTES, "most_weekly_minutes"),
    Field("Shortest call-in (minutes)", MINUTES, "least_call_in_minutes"),
    Field("Shifts may move", YES_NO, "may_move_shifts"),
    Field("Contracted hours may be cut", YES_NO, "may_cut_hours"),
    Field("Never asked", _PEOPLE, "unwilling"),
    Field("Said no this week", _PEOPLE, "declined"),
    Field("Ask those back from sickness", YES_NO, "may_ask_sick", optional=True),
)
_ORIGIN = (
    Field("Actuals are for the week of", kinds.DATE.or_blank(), "monday", optional=True),
    Field("Actuals came from", kinds.TEXT.or_blank(""), "source", optional=True),
)
AGREEMENT = Settings(
    "Agreement",
    "The period that the targets are measured over, and what a rescue may ask of people.",
    {
        "The period": _PERIOD,
        "Targets": _TARGETS,
        "Before this week": _STANDING,
        "Rescue": _RESCUE,
        "This week": _ORIGIN,
    },
)

_DAY, _START = Field("Day", kinds.DAY, width=8), Field("From", kinds.CLOCK, width=8)
_FIGURES = (
    Field("Minutes", WHOLE.within(1, WEEK_MINUTES), "minutes", width=10),
    Field("Calls offered", NUMBER, "calls"),
    Field("Answered in time", NUMBER.or_blank(), "in_time"),
    Field("Service level", PERCENT.or_blank(), "level_percent"),
    Field("Abandoned", NUMBER.or_blank(), "abandoned"),
    Field("Handle time (seconds)", SECONDS.or_blank(), "handle_seconds"),
    Field("Speed of answer (seconds)", SECONDS.or_blank(), "answer_seconds"),
)
ACTUALS = Table(
    "Actuals",
    "This week so far. With no service given, it is estimated from the roster.",
    (_DAY, _START, *_FIGURES),
)

_BACKLOG = Field("Backlog now", NUMBER.or_blank(), "backlog", "Emails waiting")
_QUEUE_ACTUALS = Table(
    "Queue actuals",
    "A queue that has no days here takes its share of the Actuals sheet.",
    (QUEUE, _BACKLOG, _DAY, _START, *_FIGURES),
)

_ON_DUTY = Field("On duty", NUMBER.within(0, 1e6))
_INTERVAL = Field("Interval", kinds.TEXT.or_blank(""), optional=True)
BEFORE_RESCUE = Table(
    "Before the rescue",
    "The people on duty in each interval before the rescue. Later weeks are taken to have these.",
    (_INTERVAL, _ON_DUTY),
)
_AGREED = (
    Field("Name", kinds.TEXT, "name", width=24),
    Field("Day", kinds.DAY, "day", width=8),
    Field("Minutes before", WHOLE, "minutes_before", "0: a day off"),
    Field("Start before", kinds.CLOCK, "start_before"),
)
AGREED = Table("Agreed changes", "The days that people have changed in a rescue.", _AGREED)

LIVE_SHEETS: tuple[Table | Settings, ...] = (
    AGREEMENT,
    ACTUALS,
    _QUEUE_ACTUALS,
    BEFORE_RESCUE,
    AGREED,
)


def write_live(book: Book, plan: Plan) -> None:
    """A plan that has none of this gets no sheet."""
    agreement, actuals = plan.agreement, plan.actuals
    if (agreement, actuals, plan.rescue) == (Agreement(), None, RescueTerms()):
        return
    values = values_of(agreement, _PERIOD + _TARGETS) | values_of(plan.rescue, _RESCUE)
    standing = agreement.so_far
    values |= values_of(standing, _STANDING) if standing else dict.fromkeys(_STANDING)
    book.settings(AGREEMENT, values | (values_of(actuals, _ORIGIN) if actuals else {}))
    if actuals:
        book.table(ACTUALS, map(_row, actuals.reports), boxed=False)
    if actuals and actuals.parts:
        own = (
            {QUEUE: part.queue} | row
            for part in actuals.parts
            for row in ({_BACKLOG: part.backlog}, *map(_row, part.reports))
        )
        book.table(_QUEUE_ACTUALS, own, boxed=False)
    if actuals and (usual := actuals.usual_on_duty):
        labels = map(plan.grid.label, range(plan.grid.size)) if len(usual) == plan.grid.size else ()
        names = dict(enumerate(labels))
        rows = ({_INTERVAL: names.get(at, ""), _ON_DUTY: n} for at, n in enumerate(usual))
        book.table(BEFORE_RESCUE, rows, boxed=False)
    if actuals and actuals.agreed:
        book.table(AGREED, (values_of(each, _AGREED) for each in actuals.agreed))


def _row(report: Reported) -> dict[Field, Any]:
    day, start = divmod(report.first_minute, DAY_MINUTES)
    return {_DAY: day, _START: start} | values_of(report, _FIGURES)


def with_live(sheets: Sheets, plan: Plan) -> Plan:
    settings = AGREEMENT.read(sheets) if AGREEMENT.sheet in sheets else None
    plan = replace(plan, actuals=_actuals(sheets, settings))
    if settings is None:
        return plan
    has_standing = settings[_CALLS_BEFORE] is not None
    standing = settings.build(Standing(0, 0), _STANDING) if has_standing else None
    return replace(
        plan,
        agreement=settings.build(Agreement(), _PERIOD + _TARGETS, so_far=standing),
        rescue=settings.build(RescueTerms(), _RESCUE),
    )


def _reports(rows: list[Record]) -> tuple[Reported, ...]:
    reports: list[Reported] = []
    for row in sorted(rows, key=lambda row: (row[_DAY], row[_START])):
        first = DAY_MINUTES * row[_DAY] + row[_START]
        if reports and first < reports[-1].end:
            raise row.refusal(_START, f"This overlaps {reports[-1].label}. Remove one of the two.")
        reports.append(row.build(Reported(first, 1, 1e6), _FIGURES))
    return tuple(reports)


def _part(name: str, rows: list[Record]) -> QueueActuals:
    timed = [row for row in rows if any(row.cell(f) is not None for f in (_DAY, *_FIGURES))]
    backlog = next((row for row in rows if row[_BACKLOG] is not None), rows[0])
    return backlog.build(QueueActuals(name, _reports(timed)), [_BACKLOG])


def _actuals(sheets: Sheets, settings: Record | None) -> Actuals | None:
    if not (reports := _reports(ACTUALS.read_if_there(sheets))):
        return None
    usual = tuple(row[_ON_DUTY] for row in BEFORE_RESCUE.read_if_there(sheets))
    agreed = tuple(row.build(Agreed("", 0, 0), _AGREED) for row in AGREED.read_if_there(sheets))
    by_queue: dict[str, list[Record]] = {}
    for row in _QUEUE_ACTUALS.read_if_there(sheets):
        by_queue.setdefault(row[QUEUE], []).append(row)
    parts = tuple(_part(name, rows) for name, rows in by_queue.items())
    actuals = Actuals(reports, usual_on_duty=usual, agreed=agreed, parts=parts)
    return settings.build(actuals, _ORIGIN) if settings else actuals
