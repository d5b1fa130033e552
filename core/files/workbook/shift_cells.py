"""A shift as sheets hold it: its hours in one cell, and a row for each pause and each block."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from core.files.workbook import kinds
from core.files.workbook.records import Field, Record, values_of
from core.model.errors import InputError
from core.model.hours import Span
from core.model.queues import Channel
from core.model.roster import Block, Break, Pause, Shift
from core.model.week import DAY_MINUTES

_LONGEST_NIGHT_MINUTES = 16 * 60

DAY = Field("Day", kinds.DAY, width=7)
SHIFT = Field(
    "Shift",
    kinds.SPANS.or_blank(()),
    note="The breaks hold while the roster has these hours",
    width=13,
)
_BREAK = Field("Break", kinds.TEXT.or_blank(), "name", width=22)
_START = Field("Start", kinds.CLOCK, width=8)
PAID = Field("Paid", kinds.YES_NO.or_blank(True), "paid", width=7)
_MINUTES = Field("Minutes", kinds.MINUTES, "minutes", width=12)
_KINDS = kinds.one_of({str(kind): kind for kind in (*Pause, *Channel)})
_KIND = Field("Kind", _KINDS.or_blank(Pause.BREAK), "kind", width=10, optional=True)
PAUSE = (_BREAK, _START, _MINUTES, PAID, _KIND)


def _in_parts(day: int, parts: Sequence[Span], locked: bool = False) -> Shift:
    """A part may start after midnight. Where that makes too long a day, they are out of order."""
    start = parts[0].start
    offsets = [(part.start - start) % DAY_MINUTES for part in parts]
    if parts[-1].start >= start or offsets[-1] + parts[-1].minutes > _LONGEST_NIGHT_MINUTES:
        return Shift.in_parts(day, parts, locked)
    from_zero = [Span(at, at + part.minutes) for at, part in zip(offsets, parts, strict=True)]
    return replace(Shift.in_parts(day, from_zero, locked), start=start)


def hours_and_pauses(shift: Shift) -> tuple[tuple[Span, ...], list[Break]]:
    """The gap of a split shift shows in its hours, where they say all that there is to it."""
    if gaps := tuple(pause for pause in shift.pauses if pause.kind is Pause.SPLIT):
        with suppress(InputError):
            plain = _in_parts(shift.day, shift.parts or [shift.span])
            if (plain.span, plain.pauses) == (shift.span, gaps):
                return shift.parts, [pause for pause in shift.pauses if pause not in gaps]
    return (shift.span,), list(shift.pauses)


def pause_rows(shift: Shift, at_least_one: bool = False) -> Iterator[dict[Field, Any]]:
    hours, pauses = hours_and_pauses(shift)
    row: dict[Field, Any] = {DAY: shift.day, SHIFT: hours}
    for pause in pauses:
        yield row | values_of(pause, PAUSE) | {_START: shift.start + pause.offset}
    for block in shift.blocks:
        when = {_START: shift.start + block.offset, _MINUTES: block.minutes}
        yield row | when | {_BREAK: block.channel.title(), _KIND: block.channel}
    if at_least_one and not pauses:
        yield row


def shift_in(row: Record, field: Field, day: int, locked: bool = False) -> Shift | None:
    """With no breaks yet."""
    hours = row[field]
    with row.blaming(field):
        return _in_parts(day, hours, locked) if hours else None


def with_pauses(shift: Shift, rows: Sequence[Record]) -> Shift:
    for row in rows:
        if isinstance(row[_KIND], Channel):
            block = Block(row[_KIND], (row[_START] - shift.start) % DAY_MINUTES, row[_MINUTES])
            if not 0 < block.minutes <= shift.minutes - block.offset:
                raise row.refusal(_START, f"This block lies outside the shift {shift.span}.")
            shift = replace(shift, blocks=(*shift.blocks, block))
        elif row[_BREAK] is not None:
            offset = (row[_START] - shift.start) % DAY_MINUTES
            pause = row.build(Break("Any", offset, 15), PAUSE)
            with row.blaming(_START):
                shift = replace(shift, pauses=(*shift.pauses, pause))
    return shift
