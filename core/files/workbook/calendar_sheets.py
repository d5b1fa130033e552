"""The sheets of holidays and events, and of what else was learned or measured for the chance."""

from dataclasses import replace
from datetime import date
from typing import Any

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.records import Field, Record, Settings, Sheets, Table, values_of
from core.model.calendar import MAX_EVENTS, Calendar, Event, Repeat
from core.model.forecast import Uncertainty
from core.model.plan import Plan
from core.model.simulated import Simulated, Verdict
from core.model.text import format_spans, parse_span
from core.model.week import DAY_NAMES

_REGION = Field("Public holidays of", kinds.TEXT.or_blank(""), "region", "Such as FR or DE-BY")
_OTHERS = Field("Other holidays", kinds.NAMES, "other_holidays", "Such as Carnival", optional=True)
_SPANS = kinds.Kind(
    lambda cell: tuple(filter(None, map(parse_span, kinds.TEXT.read(cell).split(",")))),
    lambda spans: format_spans(spans) or "closed",
)
_USUAL_HOURS = tuple(
    Field(f"Usual hours of {day}", _SPANS.or_blank(), optional=True) for day in DAY_NAMES
)
CALENDAR = Settings(
    "Calendar",
    "The calls on the Forecast sheet already allow for these. Editing here does not change them.",
    {"Holidays": (_REGION, _OTHERS), "Days whose hours differ this week": _USUAL_HOURS},
)

_EVENT = (
    Field("Event", kinds.TEXT, "name", width=28),
    Field("First day", kinds.DATE, "first"),
    Field("Days", kinds.WHOLE.or_blank(1), "days", width=8),
    Field("Effect on calls", kinds.SHARE.or_blank(), "effect"),
    Field("Repeats", kinds.one_of(Repeat).or_blank(Repeat.ONCE), "repeat", width=18),
)
EVENTS = Table(
    "Events",
    "An empty effect is learned from past events of the same name. -100% is a closure.",
    _EVENT,
    most_rows=MAX_EVENTS,
)

_UNCERTAINTY = (
    Field("Uncertainty of handle time", kinds.SHARE, "handle_cv", "Of the week's average"),
    Field("Uncertainty of absence", kinds.SHARE, "absence_cv", "Of the people present on a day"),
    Field("Lean towards busy weeks", kinds.NUMBER, "week_lean", "0: errors are alike either way"),
    Field("Shift of the middle week", kinds.NUMBER, "week_shift", "In standard deviations"),
    Field("Weeks with a storm", kinds.SHARE.or_blank(0), "storm_chance", optional=True),
    Field("Size of a storm", kinds.NUMBER.or_blank(0), "storm_size", "A logarithm", optional=True),
)
_SPREAD = Field(
    "Spread of call lengths", kinds.SHARE.or_blank(), "call_spread", "Empty: exponential"
)
_LIFT = Field(
    "Correction adopted", kinds.NUMBER.or_blank(), "lift", "Empty: the formula alone", optional=True
)
_VERDICT = (
    _LIFT,
    Field("Service level that it added", kinds.SHARE, "difference", optional=True),
    Field("Handle time simulated (seconds)", kinds.NUMBER, "handle_seconds", optional=True),
    Field("Scatter from the luck of the calls", kinds.SHARE, "scatter", optional=True),
)
CHANCE = Settings(
    "Chance",
    "What the chance rests on, beside the uncertainty on the Rules sheet.",
    {"Uncertainty": _UNCERTAINTY, "Simulation": (_SPREAD, *_VERDICT)},
)

CALENDAR_SHEETS: tuple[Table | Settings, ...] = (CALENDAR, EVENTS, CHANCE)


def write_calendar(book: Book, plan: Plan) -> None:
    """A plan that has none of this gets no sheet."""
    calendar = plan.calendar
    if calendar.region or calendar.usual_hours or calendar.other_holidays:
        hours = {_USUAL_HOURS[day]: spans for day, spans in calendar.usual_hours}
        book.settings(CALENDAR, values_of(calendar, [_REGION, _OTHERS]) | hours)
    if calendar.events:
        book.table(EVENTS, (values_of(event, _EVENT) for event in calendar.events))
    chance = _chance(plan.forecast.uncertainty, plan.simulated)
    if chance != _chance(Uncertainty(), Simulated()):
        book.settings(CHANCE, chance)


def _chance(errors: Uncertainty, simulated: Simulated) -> dict[Field, Any]:
    verdict = values_of(simulated.adopted, _VERDICT) if simulated.adopted else {}
    return values_of(errors, _UNCERTAINTY) | values_of(simulated, [_SPREAD]) | verdict


def with_calendar(sheets: Sheets, plan: Plan) -> Plan:
    plan = replace(plan, calendar=_read_calendar(sheets))
    return _with_chance(CHANCE.read(sheets), plan) if CHANCE.sheet in sheets else plan


def _read_calendar(sheets: Sheets) -> Calendar:
    rows = EVENTS.read(sheets) if EVENTS.sheet in sheets else []
    sample = Event("Event", date(2000, 1, 1))
    calendar = Calendar(events=tuple(row.build(sample, _EVENT) for row in rows))
    if CALENDAR.sheet not in sheets:
        return calendar
    record = CALENDAR.read(sheets)
    hours = tuple((day, record[f]) for day, f in enumerate(_USUAL_HOURS) if record[f] is not None)
    return record.build(replace(calendar, usual_hours=hours), [_REGION, _OTHERS])


def _with_chance(record: Record, plan: Plan) -> Plan:
    errors = record.build(plan.forecast.uncertainty, _UNCERTAINTY)
    unmeasured = Verdict(0, 0, plan.rules.handle_seconds)
    adopted = None if record[_LIFT] is None else record.build(unmeasured, _VERDICT)
    return replace(
        plan,
        forecast=replace(plan.forecast, uncertainty=errors),
        simulated=record.build(Simulated(adopted=adopted), [_SPREAD]),
    )
