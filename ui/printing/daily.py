"""The daily sheets: who is in, in order of arrival, with their breaks in words and on a bar."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from math import ceil

from PySide6.QtCore import QRectF

from core.model.roster import Break, Shift
from core.model.week import DAY_MINUTES, DAY_NAMES, DAYS
from ui.kit import formats
from ui.printing.canvas import CENTRE, DARK, LIGHT, WHITE, Canvas, Style
from ui.printing.charts import hour_label, hour_step
from ui.printing.page import Page
from ui.printing.staff import Member, alphabetical, break_times, name_cells, name_columns
from ui.printing.table import Cell, Column, Table, width_for

_SIZE = 8
_MOST_BREAK_COLUMNS = 4
_FOOTNOTE = "Each bar is a shift, and each gap in it a break."


@dataclass(frozen=True)
class _Duty:
    member: Member
    shift: Shift
    start: int  # minutes from this day's midnight: negative for a shift from the night before

    @property
    def hours(self) -> str:
        hours = formats.span(self.shift.span)
        return f"{DAYS[self.shift.day]} {hours}" if self.start < 0 else hours

    @property
    def breaks(self) -> dict[tuple[str, int], Break]:
        """By name, and by how many of that name came before."""
        names = [pause.name for pause in self.shift.breaks]
        return {(b.name, names[:n].count(b.name)): b for n, b in enumerate(self.shift.breaks)}


def daily_pages(staff: Sequence[Member], monday: date | None, area: QRectF) -> list[Page]:
    pages = []
    for day in formats.day_order(monday):
        if duties := _duties(staff, day, circular=monday is None):
            title = DAY_NAMES[day]
            if monday:
                title += f" {formats.short_date(monday + timedelta(day))}"
            parts = _table(duties, area.width()).split_thriftily(area.height())
            pages += [Page(f"{title}: shifts and breaks", p.paint, _FOOTNOTE) for p in parts]
    return pages


def _duties(staff: Sequence[Member], day: int, circular: bool) -> list[_Duty]:
    """In a week with dates, those at work early on Monday belong to last week's roster."""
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


def _table(duties: Sequence[_Duty], width: float) -> Table:
    names = name_columns([duty.member for duty in duties], _SIZE, 0.27 * width)
    hours = Column("Shift", width_for([duty.hours for duty in duties], _SIZE), CENTRE)
    breaks, break_cells = _break_columns(duties, 0.4 * width)
    timeline = _Timeline(
        first_hour=max(duties[0].start, 0) // 60,
        last_hour=ceil(max(duty.start + duty.shift.minutes for duty in duties) / 60),
    )
    columns = [*names, hours, *breaks]
    columns.append(Column(timeline.paint_hours, width - sum(column.width for column in columns)))
    rows: list[list[Cell]] = [
        [*name_cells(duty.member, names), duty.hours, *cells, partial(timeline.paint_bar, duty)]
        for duty, cells in zip(duties, break_cells, strict=True)
    ]
    return Table(columns, rows, _SIZE)


def _break_columns(duties: Sequence[_Duty], most: float) -> tuple[list[Column], list[list[str]]]:
    """A column for each break, or one for them all where there are too many kinds."""
    offsets = {key: pause.offset for duty in duties for key, pause in duty.breaks.items()}
    keys = sorted(offsets, key=lambda key: offsets[key])
    times = [{key: break_times(d.shift, b) for key, b in d.breaks.items()} for d in duties]
    if len(keys) > _MOST_BREAK_COLUMNS:
        lists = [[", ".join(f"{key[0]} {text}" for key, text in row.items())] for row in times]
        return [Column("Breaks", most)], lists
    width = width_for(["", *(text for row in times for text in row.values())], _SIZE)
    columns = [Column(name, width, CENTRE) for name, _ in keys]
    return columns, [[row.get(key, "") for key in keys] for row in times]


@dataclass(frozen=True)
class _Timeline:
    first_hour: int
    last_hour: int

    def paint_hours(self, canvas: Canvas, box: QRectF) -> None:
        for hour in self._marked_hours(box):
            style = Style(7, bold=True, align=CENTRE)
            canvas.label(self._x(box, 60 * hour), box.center().y(), hour_label(hour), style)

    def paint_bar(self, duty: _Duty, canvas: Canvas, box: QRectF) -> None:
        for hour in self._marked_hours(box):
            canvas.down(box, self._x(box, 60 * hour), LIGHT)
        bar = self._stretch(box, duty.start, duty.shift.minutes)
        canvas.fill(bar, DARK)
        for pause in duty.shift.breaks:
            if duty.start + pause.offset + pause.minutes > 0:
                canvas.fill(self._stretch(box, duty.start + pause.offset, pause.minutes), WHITE)
        canvas.frame(bar, DARK)

    def _marked_hours(self, box: QRectF) -> list[int]:
        step = hour_step(self._x(box, 60 * self.first_hour + 60) - self._x(box, 0))
        return [hour for hour in range(self.first_hour, self.last_hour + 1) if hour % step == 0]

    def _stretch(self, box: QRectF, start: int, minutes: int) -> QRectF:
        left, right = self._x(box, start), self._x(box, start + minutes)
        return QRectF(left, box.center().y() - 3.5, right - left, 7)

    def _x(self, box: QRectF, minute: int) -> float:
        """Time before the first hour is drawn at it. The ends leave room for half a label."""
        share = max(minute / 60 - self.first_hour, 0) / (self.last_hour - self.first_hour)
        return box.left() + 13 + share * (box.width() - 26)
