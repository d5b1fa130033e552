"""The hours of a day across a column of a table: shifts as bars, and head counts."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF

from core.model.queues import Channel
from core.model.roster import Pause, Shift
from core.model.week import Ints
from ui.kit import formats
from ui.printing.canvas import CENTRE, DARK, LIGHT, MIDDLE, WHITE, Canvas, Style
from ui.printing.charts import hour_label, hour_step

_FIGURE, _LETTER = Style(7, bold=True, align=CENTRE), Style(6, bold=True, align=CENTRE)


@dataclass(frozen=True)
class Timeline:
    first_hour: int
    last_hour: int

    def paint_hours(self, canvas: Canvas, box: QRectF) -> None:
        for hour in self._marked_hours(box):
            canvas.label(self._x(box, 60 * hour), box.center().y(), hour_label(hour), _FIGURE)

    def paint_bar(self, shift: Shift, start: int, canvas: Canvas, box: QRectF) -> None:
        """`start` counts from this day's midnight, so it is negative for the night before's."""
        self._paint_rules(canvas, box)
        parts = [(start + at, minutes) for at, minutes in shift.stretches]
        bars = [
            self._stretch(box, first, minutes) for first, minutes in parts if first + minutes > 0
        ]
        for bar in bars:
            canvas.fill(bar, DARK)
        blocks = [
            (block.channel, self._stretch(box, start + block.offset, block.minutes))
            for block in shift.blocks
            if block.channel is not Channel.PHONE and start + block.offset + block.minutes > 0
        ]
        for _, part in blocks:
            canvas.fill(part, MIDDLE)
            canvas.frame(part, DARK)
        for pause in shift.pauses:
            if pause.kind is not Pause.SPLIT and start + pause.offset + pause.minutes > 0:
                gap = self._stretch(box, start + pause.offset, pause.minutes)
                canvas.fill(gap, LIGHT if pause.kind is Pause.ACTIVITY else WHITE)
                if pause.kind is Pause.ABSENCE:
                    canvas.hatch(gap)
        for channel, part in blocks:
            canvas.label(part.left() + 4, part.center().y(), channel[0].upper(), _LETTER)
        for bar in bars:
            canvas.frame(bar, DARK)

    def paint_counts(self, by_minute: Ints, canvas: Canvas, box: QRectF) -> None:
        """The fewest in each half hour, or in as long a stretch as has room for its figure."""
        self._paint_rules(canvas, box)
        needed = _FIGURE.width(formats.number(by_minute.max())) + 5
        step = next((n for n in (30, 60, 120) if n / 60 * self._hour_width(box) >= needed), 240)
        for first in range(60 * self.first_hour, min(60 * self.last_hour, len(by_minute)), step):
            counts = by_minute[first : min(first + step, 60 * self.last_hour)]
            middle = self._x(box, first + len(counts) // 2)
            canvas.label(middle, box.center().y(), formats.number(counts.min()), _FIGURE)

    def _paint_rules(self, canvas: Canvas, box: QRectF) -> None:
        for hour in self._marked_hours(box):
            canvas.down(box, self._x(box, 60 * hour), LIGHT)

    def _marked_hours(self, box: QRectF) -> list[int]:
        step = hour_step(self._hour_width(box))
        return [hour for hour in range(self.first_hour, self.last_hour + 1) if hour % step == 0]

    def _hour_width(self, box: QRectF) -> float:
        return self._x(box, 60 * self.first_hour + 60) - self._x(box, 0)

    def _stretch(self, box: QRectF, start: int, minutes: int) -> QRectF:
        left, right = self._x(box, start), self._x(box, start + minutes)
        return QRectF(left, box.center().y() - 3.5, right - left, 7)

    def _x(self, box: QRectF, minute: int) -> float:
        """Time before the first hour is drawn at it. The ends leave room for half a label."""
        share = max(minute / 60 - self.first_hour, 0) / (self.last_hour - self.first_hour)
        return box.left() + 13 + share * (box.width() - 26)
