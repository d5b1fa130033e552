"""The user's own events, past and coming, as a grid."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from core.arrivals.relearning import under_calendar
from core.model.calendar import CLOSED, Event, Repeat
from core.model.errors import InputError
from core.model.plan import Plan
from ui.grid.records import Field, RecordSheet
from ui.grid.sheet import Cell, Column
from ui.kit import formats
from ui.kit.dates import date_text, read_date
from ui.kit.form import read_amount
from ui.kit.numbers import number_entry, read_number

_LEARNED, _CLOSED = "learned", "closed"


def _show_effect(effect: float | None) -> Cell:
    if effect is None:
        return Cell(_LEARNED, muted=True)
    if effect == CLOSED:
        return Cell(_CLOSED)
    percent = round(100 * effect, 6)
    return Cell(f"{formats.signed(percent, 1 if percent % 1 else 0)}%", number_entry(percent))


def _read_effect(text: str) -> float | None:
    word = text.strip().casefold()
    if word in ("", _LEARNED, _CLOSED):
        return CLOSED if word == _CLOSED else None
    try:
        return (read_number(word.replace("−", "-").strip("+% ")) or 0) / 100
    except InputError:
        raise InputError(
            f'Write a change like +20% or -10%, "{_CLOSED}" or "{_LEARNED}".'
        ) from None


def _read_repeat(text: str) -> Repeat:
    word = text.strip().casefold()
    for repeat in Repeat:
        if repeat.startswith(word) or word.removesuffix("ly") == repeat.split()[-1]:
            return repeat
    raise InputError(f"Choose from: {', '.join(Repeat)}.")


_FIELDS = (
    Field(
        Column("Event", "Give events that are alike the same name, past ones too.", 22),
        "name",
        Cell,
        str.strip,
    ),
    Field(Column("First day", width=11), "first", lambda day: Cell(date_text(day)), read_date),
    Field(
        Column("Days", "How many days running it lasts.", 5),
        "days",
        lambda days: Cell(str(days), number=days),
        lambda text: read_amount(text, whole=True, optional=True) or 1,
    ),
    Field(
        Column(
            "Effect on calls",
            "Learned from past events of this name, or typed like +20%. "
            "An event with a holiday's name and date stands in for that holiday.",
            13,
            (_LEARNED, _CLOSED),
        ),
        "effect",
        _show_effect,
        _read_effect,
    ),
    Field(Column("Repeats", width=15, choices=tuple(Repeat)), "repeat", Cell, _read_repeat),
)


class EventsSheet(RecordSheet):
    subject, new_row = "the events", "Type a name, such as Bill run"

    def fields(self, plan: Plan) -> Sequence[Field]:
        return _FIELDS

    def records(self, plan: Plan) -> Sequence[Event]:
        return plan.calendar.events

    def with_records(self, plan: Plan, records: tuple[Event, ...]) -> Plan:
        return under_calendar(plan, replace(plan.calendar, events=records))

    def blank(self, plan: Plan, row: int) -> Event:
        return Event("Event", plan.forecast.monday or date.today())
