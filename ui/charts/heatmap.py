"""A week as coloured cells, day by time, with a colour bar and the value under the pointer."""

from collections.abc import Callable
from datetime import date
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QKeyEvent,
    QLinearGradient,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from core.model.week import DAYS, Floats, WeekGrid
from ui.charts.scales import Scale
from ui.kit import formats, theme
from ui.kit.widgets import tooltip

_Align = Qt.AlignmentFlag
_RIGHT = _Align.AlignRight | _Align.AlignVCenter
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}


class Heatmap(QWidget):
    """Days run down and time across, or the other way round if `upright`.

    Hours in which no day has a value are left off. The arrow keys do what the pointer does.
    """

    def __init__(self, parent: QWidget | None = None, upright: bool = False) -> None:
        super().__init__(parent)
        self._upright = upright
        self._pointed: int | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.show_values(WeekGrid(), np.full(WeekGrid().size, np.nan), Scale("", (0, 1)))

    def show_values(
        self,
        grid: WeekGrid,
        values: Floats,
        scale: Scale,
        monday: date | None = None,
        describe: Callable[[int], str] | None = None,
    ) -> None:
        """`values` are by interval, NaN for a blank cell. `describe` words an interval's values."""
        self.values, self.scale = np.asarray(values, dtype=float), scale
        self._grid, self._monday, self._describe = grid, monday, describe
        self._days, self._slots = formats.day_order(monday), _slots_in_use(grid, self.values)
        if self._pointed is not None and self._pointed not in self._intervals():
            self._pointed = None
        self.setAccessibleName(f"{scale.title} by day and time")
        self.update()

    def reading(self, interval: int) -> str:
        """What the pointer shows over an interval."""
        day, slot = divmod(interval, self._grid.per_day)
        when = f"{DAYS[day]} {formats.clock(slot * self._grid.interval_minutes)}"
        value = self.values[interval]
        if self._describe:
            return f"{when}\n{self._describe(interval)}"
        text = "none" if np.isnan(value) else self.scale.text(value)
        return f"{when}\n{self.scale.title}: {text}"

    def cell(self, interval: int) -> QRectF:
        """Where an interval is drawn."""
        day, slot = divmod(interval, self._grid.per_day)
        return self._cell(self._plot(), self._days.index(day), slot - self._slots.start)

    def sizeHint(self) -> QSize:
        return QSize(420, 14 * self._line)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 7 * self._line)

    def paintEvent(self, event: QPaintEvent) -> None:
        scheme, plot = theme.colours(), self._plot()
        with QPainter(self) as painter:
            self._paint_cells(painter, plot)
            painter.setPen(QColor(scheme.muted))
            self._paint_days(painter, plot)
            self._paint_hours(painter, plot)
            self._paint_colour_bar(painter, plot)
            if self._pointed is not None:
                painter.setPen(QPen(QColor(scheme.text), 2))
                painter.drawRect(self.cell(self._pointed).adjusted(0, 0, -1, -1))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        plot, at = self._plot(), event.position()
        across, down = (at.x() - plot.left()) / plot.width(), (at.y() - plot.top()) / plot.height()
        day, slot = (across, down) if self._upright else (down, across)
        inside = 0 <= day < 1 and 0 <= slot < 1
        self._point_at(
            self._interval(int(7 * day), int(len(self._slots) * slot)) if inside else None
        )

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason):
            self._point_at(self._interval(0, len(self._slots) // 2))

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = _ARROWS.get(Qt.Key(event.key()))
        if step is None:
            super().keyPressEvent(event)
            return
        days, slots = step if self._upright else step[::-1]
        place = 0 if self._pointed is None else self._intervals().index(self._pointed)
        day, slot = divmod(place, len(self._slots))
        self._point_at(self._interval((day + days) % 7, (slot + slots) % len(self._slots)))

    @property
    def _line(self) -> int:
        return self.fontMetrics().height()

    def _interval(self, nth_day: int, nth_slot: int) -> int:
        return self._days[nth_day] * self._grid.per_day + self._slots[nth_slot]

    def _intervals(self) -> list[int]:
        """Those on show, day after day."""
        return [day * self._grid.per_day + slot for day in self._days for slot in self._slots]

    def _point_at(self, interval: int | None) -> None:
        if interval == self._pointed:
            return
        self._pointed = interval
        self.update()
        if interval is None:
            QToolTip.hideText()
            return
        self.setAccessibleDescription(self.reading(interval))
        corner = self.mapToGlobal(self.cell(interval).bottomRight().toPoint())
        QToolTip.showText(corner, tooltip(self.reading(interval)), self)

    def _plot(self) -> QRectF:
        """The cells' part of the widget."""
        names = [formats.day_heading(day, self._monday) for day in self._days]
        side = [formats.clock(0), formats.clock(600)] if self._upright else names
        left = max(map(self.fontMetrics().horizontalAdvance, side)) + 10
        return QRectF(self.rect()).adjusted(left, self._line + 3, -1, -self._line - 7)

    def _edges(self, plot: QRectF) -> tuple[list[int], list[int]]:
        """Across and down. They are whole pixels, so that the gaps between cells are even."""
        columns, lines = (7, len(self._slots)) if self._upright else (len(self._slots), 7)
        return (
            [round(plot.left() + plot.width() * nth / columns) for nth in range(columns + 1)],
            [round(plot.top() + plot.height() * nth / lines) for nth in range(lines + 1)],
        )

    def _cell(self, plot: QRectF, nth_day: int, nth_slot: int) -> QRectF:
        xs, ys = self._edges(plot)
        column, line = (nth_day, nth_slot) if self._upright else (nth_slot, nth_day)
        return QRectF(QPointF(xs[column], ys[line]), QPointF(xs[column + 1], ys[line + 1]))

    def _paint_cells(self, painter: QPainter, plot: QRectF) -> None:
        shades, (xs, ys) = self.scale.shades(self.values, theme.colours()), self._edges(plot)
        gap_x, gap_y = (int(edges[-1] - edges[0] > 6 * len(edges)) for edges in (xs, ys))
        for column, (left, right) in enumerate(pairwise(xs)):
            for line, (top, bottom) in enumerate(pairwise(ys)):
                at = self._interval(column, line) if self._upright else self._interval(line, column)
                painter.fillRect(left, top, right - left - gap_x, bottom - top - gap_y, shades[at])

    def _paint_days(self, painter: QPainter, plot: QRectF) -> None:
        """In smaller letters, or fewer, where they would otherwise overlap."""
        painter.save()
        if not self._upright and (share := plot.height() / 7 / self.fontMetrics().ascent()) < 1.1:
            font = painter.font()
            font.setPointSizeF(font.pointSizeF() * max(share / 1.1, 0.6))
            painter.setFont(font)
        widest = max(map(self.fontMetrics().horizontalAdvance, DAYS))
        letters = 3 if widest + 2 <= plot.width() / 7 else 2
        for nth, day in enumerate(self._days):
            cell = self._cell(plot, nth, 0)
            if self._upright:
                box = QRectF(cell.left(), 0, cell.width(), self._line)
                painter.drawText(box, _Align.AlignCenter, DAYS[day][:letters])
            else:
                box = QRectF(0, cell.center().y() - self._line / 2, plot.left() - 7, self._line)
                painter.drawText(box, _RIGHT, formats.day_heading(day, self._monday))
        painter.restore()

    def _paint_hours(self, painter: QPainter, plot: QRectF) -> None:
        minutes = self._grid.interval_minutes
        width = self.fontMetrics().horizontalAdvance(formats.clock(600))
        room, length = (
            (self._line + 4, plot.height()) if self._upright else (width + 14, plot.width())
        )
        hour = length / len(self._slots) * 60 / minutes
        every = next((hours for hours in (1, 2, 3, 4, 6) if hours * hour >= room), 12)
        for nth, slot in enumerate(self._slots):
            if slot * minutes % (60 * every):
                continue
            cell, text = self._cell(plot, 0, nth), formats.clock(slot * minutes)
            if self._upright:
                box = QRectF(0, cell.top() - 2, plot.left() - 7, self._line)
                painter.drawText(box, _RIGHT, text)
            elif cell.left() + width <= self.width():
                painter.drawText(QPointF(cell.left(), self.fontMetrics().ascent()), text)

    def _paint_colour_bar(self, painter: QPainter, plot: QRectF) -> None:
        """Each mark is written, then the stretch of colour from it to the next."""
        advance, scale = self.fontMetrics().horizontalAdvance, self.scale
        marks, stops = [scale.text(mark) for mark in scale.marks], scale.stops(theme.colours())
        top, stretches = self.height() - self._line - 1, len(marks) - 1
        baseline, length = top + self.fontMetrics().ascent(), 120 / stretches
        x = plot.right() - sum(advance(mark) + 12 for mark in marks) + 12 - length * stretches
        if x - advance(scale.title) - 14 >= 0:
            painter.drawText(QPointF(x - advance(scale.title) - 14, baseline), scale.title)
        per_stretch = (len(stops) - 1) // stretches
        for nth, mark in enumerate(marks):
            painter.drawText(QPointF(x, baseline), mark)
            x += advance(mark) + 6
            if nth < stretches:
                fade = QLinearGradient(x, 0, x + length, 0)
                for step in range(per_stretch + 1):
                    fade.setColorAt(step / per_stretch, stops[nth * per_stretch + step])
                painter.fillRect(QRectF(x, top + self._line / 2 - 4, length, 9), fade)
                x += length + 6


def _slots_in_use(grid: WeekGrid, values: Floats) -> range:
    """The intervals of the day to show: whole hours, from the first value to the last."""
    used = np.flatnonzero(~np.isnan(values).reshape(7, grid.per_day).all(axis=0))
    if not len(used):
        return range(grid.per_day)
    per_hour = 60 // grid.interval_minutes
    return range(used[0] // per_hour * per_hour, (used[-1] // per_hour + 1) * per_hour)
