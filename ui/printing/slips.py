"""A slip for each person, several to the page, to be cut apart and handed out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, partial

from PySide6.QtCore import QRectF

from core.model.roster import Pause, Shift
from core.model.time_off import AWAY
from ui.kit import formats
from ui.printing.canvas import DARK, MIDDLE, Canvas, Style, split_left, split_top
from ui.printing.page import Page
from ui.printing.staff import ENGAGED, Member, blocks_of, hours_text, pauses_of
from ui.printing.table import Column, Table, Text, width_for

_ACROSS, _PAD, _SIZE = 2, 9, 8
_NAME, _DETAILS = Style(11, bold=True), Style(8, ink=DARK)
_MOST_BREAK_LINES = 3  # a day: seven such days and the longest name still fit on a page
_FOOTNOTE = "Cut along the dashed lines. A shift stands beside the day on which it starts."


@dataclass(frozen=True)
class _Slip:
    member: Member
    monday: date | None
    week: str
    width: float  # of what is written, within the padding

    @cached_property
    def height(self) -> float:
        heading = _NAME.height(self.member.line.name, self.width)
        return heading + _DETAILS.height(self._details, self.width) + self._days.height + 3

    def paint(self, canvas: Canvas, box: QRectF) -> None:
        canvas.frame(box, MIDDLE, dashed=True)
        rest = canvas.paragraph(box.adjusted(_PAD, _PAD, -_PAD, 0), self.member.line.name, _NAME)
        rest = canvas.paragraph(rest, self._details, _DETAILS)
        self._days.paint(canvas, rest.adjusted(0, 3, 0, 0))

    @property
    def _details(self) -> str:
        hours = f"{hours_text(self.member.line)} hours"
        if overtime := self.member.overtime_minutes:
            hours += f", {formats.hours(overtime)} of them overtime"
        news = "Replaces your earlier slip" * bool(self.member.was)
        return "  ·  ".join(
            filter(None, [self.member.team, self.member.skills, self.week, hours, news])
        )

    @cached_property
    def _days(self) -> Table:
        days = formats.day_order(self.monday)
        headings = [formats.day_heading(day, self.monday) for day in days]
        hours = [self.member.day_text(day) for day in days]
        parts = [AWAY, *(part for cell in hours for part in cell.text.split("\n"))]
        widths = width_for(headings, _SIZE), width_for(parts, _SIZE)
        columns = [Column("", width) for width in (*widths, self.width - sum(widths))]
        rows = [
            (Text(heading, bold=True), replace(text, note=""), day_details(self.member, day))
            for day, heading, text in zip(days, headings, hours, strict=True)
        ]
        lines = _MOST_BREAK_LINES + 2 * any(shift.blocks for shift in self.member.line.shifts)
        return Table(columns, rows, _SIZE, padding=2.2, most_lines=lines)


def day_details(member: Member, day: int) -> str:
    """The shift's name, blocks and breaks, and what was there before a change."""
    shift, name = member.line.on(day), member.shift_names.get(day) or member.training.get(day)
    pauses = [*filter(None, [name]), *blocks_of(shift), *pauses_of(shift, Pause.BREAK, *ENGAGED)]
    gone = _change(member.was[day], shift) if day in member.was else []
    # A line may end between two breaks, but not inside one.
    was, now = (", ".join(p.replace(" ", "\u00a0") for p in part) for part in (gone, pauses))
    return f"{was}. Now: {now}" if was and now else was or now


def _change(was: Shift | None, now: Shift | None) -> list[str]:
    """What is new speaks for itself, so this says only what is gone."""
    if was and now and was.parts == now.parts:
        had, kept = ([*blocks_of(shift), *pauses_of(shift, *ENGAGED)] for shift in (was, now))
        return [f"No longer: {each}" for each in had if each not in kept]
    return [f"Was {formats.spans(was.parts) if was else 'off'}"]


def slip_pages(staff: Sequence[Member], monday: date | None, week: str, area: QRectF) -> list[Page]:
    """An open line beside a named team gets none: there is nobody to hand it to."""
    width = area.width() / _ACROSS - 2 * _PAD
    slips = [_Slip(member, monday, week, width) for member in staff if not member.is_open]
    sheets: list[list[Sequence[_Slip]]] = []
    room = 0.0
    for first in range(0, len(slips), _ACROSS):
        row = slips[first : first + _ACROSS]
        if _height(row) > room:
            sheets.append([])
            room = area.height()
        sheets[-1].append(row)
        room -= _height(row)
    return [Page("Your week", partial(_paint_sheet, rows), _FOOTNOTE) for rows in sheets]


def _height(row: Sequence[_Slip]) -> float:
    return max(slip.height for slip in row) + 2 * _PAD


def _paint_sheet(rows: Sequence[Sequence[_Slip]], canvas: Canvas, area: QRectF) -> None:
    for row in rows:
        strip, area = split_top(area, _height(row))
        for slip in row:
            box, strip = split_left(strip, area.width() / _ACROSS)
            slip.paint(canvas, box)
