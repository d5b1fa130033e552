"""The daily sheets: who is in, in order of arrival, with their breaks; and who is away."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from math import ceil

import numpy as np
from PySide6.QtCore import QRectF

from core.model.roster import Break, Line, Pause, Shift
from core.model.time_off import AWAY
from core.model.week import DAY_MINUTES, DAY_NAMES, DAYS, Ints
from ui.kit import formats
from ui.printing.canvas import CENTRE, Canvas, Style
from ui.printing.page import Drawing, Page
from ui.printing.staff import (
    ENGAGED,
    Member,
    alphabetical,
    blocks_of,
    break_times,
    name_cells,
    name_columns,
    pauses_of,
)
from ui.printing.table import Cell, Column, Table, Text, width_for
from ui.printing.timeline import Timeline

_SIZE = 8
_MOST_BREAK_COLUMNS = 4
_LEAD, _MOST_LEAD_LINES, _GAP = Style(10), 25, 4
_ON_THE_PHONES, _ON_DUTY = "On the phones", "On duty"
_BLOCKS = " C is chat, and E email."
_FOOTNOTE = (
    "On a bar, white is a break, pale grey a meeting, and hatched is time away. "
    "A head count is the lowest in its stretch of time."
)
_LAST_WEEK = Member(Line("From last week", ""), "")


@dataclass(frozen=True)
class _Duty:
    member: Member
    shift: Shift
    start: int  # minutes from this day's midnight: negative for a shift from the night before

    @property
    def hours(self) -> Text:
        cell = self.member.day_text(self.shift.day) if self.start >= 0 else None
        return cell or Text(f"{DAYS[self.shift.day]} {formats.span(self.shift.span)}")

    @property
    def breaks(self) -> dict[tuple[str, int], Break]:
        """By name, and by how many of that name came before."""
        breaks = [pause for pause in self.shift.pauses if pause.kind is Pause.BREAK]
        names = [pause.name for pause in breaks]
        return {(b.name, names[:n].count(b.name)): b for n, b in enumerate(breaks)}


def daily_pages(
    staff: Sequence[Member],
    monday: date | None,
    area: QRectF,
    carried_in: Sequence[Shift] | None = None,
) -> list[Page]:
    """In a week with dates, those at work early on Monday belong to last week's roster."""
    pages = []
    for day in formats.day_order(monday):
        duties = _duties(staff, day, circular=monday is None and carried_in is None)
        if day == 0:
            duties[:0] = (_Duty(_LAST_WEEK, s, s.start - DAY_MINUTES) for s in carried_in or ())
        if duties:
            title = DAY_NAMES[day]
            if monday:
                title += f" {formats.short_date(monday + timedelta(day))}"
            lead = _lead(staff, day)
            room = area.height() - _LEAD.height(lead, area.width(), _MOST_LEAD_LINES) - _GAP
            first, *rest = _table(duties, area.width()).split_thriftily(area.height(), room)
            bodies: list[Drawing] = [
                partial(_paint_first, lead, first),
                *(part.paint for part in rest),
            ]
            footnote = _FOOTNOTE + _BLOCKS * any(duty.shift.blocks for duty in duties)
            pages += [Page(f"{title}: shifts and breaks", body, footnote) for body in bodies]
    return pages


def _duties(staff: Sequence[Member], day: int, circular: bool) -> list[_Duty]:
    duties = []
    for member in staff:
        before = member.line.on((day - 1) % 7) if day or circular else None
        if before and before.span.end > DAY_MINUTES:
            duties.append(_Duty(member, before, before.start - DAY_MINUTES))
        if shift := member.line.on(day):
            duties.append(_Duty(member, shift, shift.start))
    return sorted(
        duties, key=lambda d: (d.start, d.shift.minutes, alphabetical(d.member.line.name))
    )


def _lead(staff: Sequence[Member], day: int) -> str:
    working = [member for member in staff if member.line.on(day)]
    away = [m.line.name for m in staff if day in m.leave and not m.line.on(day)]
    off = len(staff) - len(working) - len(away)
    counts = f"{formats.number(len(working))} at work, {formats.number(off)} off"
    if not away:
        return f"{counts}. Nobody is away all day."
    names = "; ".join(sorted(away, key=alphabetical))
    return f"{counts}, {formats.number(len(away))} away. {AWAY} all day: {names}"


def _paint_first(lead: str, table: Table, canvas: Canvas, area: QRectF) -> None:
    rest = canvas.paragraph(area, lead, _LEAD, _MOST_LEAD_LINES)
    table.paint(canvas, rest.adjusted(0, _GAP, 0, 0))


def _table(duties: Sequence[_Duty], width: float) -> Table:
    names = name_columns([duty.member for duty in duties], _SIZE, 0.27 * width)
    names[0] = replace(names[0], width=max(names[0].width, width_for([_ON_THE_PHONES], _SIZE)))
    parts = [part for duty in duties for part in duty.hours.text.split("\n")]
    columns = [*names, Column("Shift", width_for(parts, _SIZE), CENTRE)]
    engagements = [pauses_of(duty.shift, *ENGAGED) for duty in duties]
    blocks = [blocks_of(duty.shift) for duty in duties]
    breaks, cells = _break_columns(duties, (0.25 if any(engagements + blocks) else 0.4) * width)
    for heading, lists in (("Blocks", blocks), ("Off the phones", engagements)):
        if texts := [text for each in lists for text in each]:
            breaks.append(Column(heading, width_for([heading, *texts], _SIZE, 135)))
            cells = [[*row, "\n".join(each)] for row, each in zip(cells, lists, strict=True)]
    columns += breaks
    timeline = Timeline(
        first_hour=max(min(duty.start for duty in duties), 0) // 60,
        last_hour=max(ceil(max(duty.start + duty.shift.minutes for duty in duties) / 60), 1),
    )
    blanks = [""] * (len(columns) - 1)
    counts = partial(timeline.paint_counts, _on_the_phones(duties))
    counted = _ON_DUTY if any(blocks) else _ON_THE_PHONES
    rows: list[list[Cell]] = [[Text(counted, bold=True), *blanks, counts]]
    for duty, row in zip(duties, cells, strict=True):
        bar = partial(timeline.paint_bar, duty.shift, duty.start)
        rows.append([*name_cells(duty.member, names), duty.hours, *row, bar])
    columns.append(Column(timeline.paint_hours, width - sum(column.width for column in columns)))
    return Table(columns, rows, _SIZE)


def _on_the_phones(duties: Sequence[_Duty]) -> Ints:
    """By minute, up to midnight: after that the next day's people count too."""
    heads = np.zeros(3 * DAY_MINUTES, dtype=int)
    for duty in duties:
        start = DAY_MINUTES + duty.start
        heads[start : start + duty.shift.minutes] += 1
        for pause in duty.shift.pauses:
            heads[start + pause.offset : start + pause.offset + pause.minutes] -= 1
    return heads[DAY_MINUTES : 2 * DAY_MINUTES]


def _break_columns(duties: Sequence[_Duty], most: float) -> tuple[list[Column], list[list[str]]]:
    """A column for each break, or one for them all where there is no room for that."""
    offsets = {key: pause.offset for duty in duties for key, pause in duty.breaks.items()}
    keys = sorted(offsets, key=lambda key: offsets[key])
    times = [{key: break_times(d.shift, b) for key, b in d.breaks.items()} for d in duties]
    width = width_for(["", *(text for row in times for text in row.values())], _SIZE)
    if len(keys) > _MOST_BREAK_COLUMNS or len(keys) * width > 1.1 * most:
        lists = [[", ".join(f"{key[0]} {text}" for key, text in row.items())] for row in times]
        return [Column("Breaks", most)], lists
    columns = [Column(name, width, CENTRE) for name, _ in keys]
    return columns, [[row.get(key, "") for key in keys] for row in times]
