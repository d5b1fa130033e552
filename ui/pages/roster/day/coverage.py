"""The curve under the timeline: people on duty against people needed."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from core.analysis.scoring import week_detail
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.week import DAY_MINUTES, Floats, WeekGrid
from core.queueing.staffing import heads_for
from ui.charts.scales import amount_scale
from ui.grid.delegate import faded, paint_text
from ui.kit import formats, theme
from ui.kit.widgets import tooltip
from ui.pages.roster.day.timeline import Timeline
from ui.pages.roster.day.timeline_painting import marked_hours, paint_hours

_CENTRE = Qt.AlignmentFlag.AlignCenter


class Coverage(QWidget):
    """It follows a shift while that is being dragged."""

    def __init__(self, timeline: Timeline) -> None:
        super().__init__()
        self._timeline = timeline
        self._plan: Plan | None = None
        self._queue: str | None = None
        self.needed, self._rostered = np.zeros((2, WeekGrid().size))
        self.setAccessibleName("People on duty and people needed, through the day")
        timeline.picture_changed.connect(self.update)

    def show_plan(self, plan: Plan, queue: str | None = None) -> None:
        """With `queue`, its share of the people, which follows a drag only once that ends."""
        before, self._plan, self._queue = None if self._queue else self._plan, plan, queue
        if queue:
            own = week_detail(plan, queue=queue)
            self.needed, self._rostered = own.needed, own.on_duty
            self.update()
            return
        if not before or (before.forecast, before.rules) != (plan.forecast, plan.rules):
            self.needed = heads_for(plan, plan.rules.goal)
        self._rostered = (plan.roster or Roster()).on_duty(plan.grid)
        self.update()

    def on_duty(self) -> Floats:
        """By interval, with the shift in hand where it now is."""
        if self._plan and not self._queue and (drag := self._timeline.shift_in_hand()):
            before, now = (_cover(shift, self._plan.grid) for shift in drag)
            return self._rostered - before + now
        return self._rostered

    def minimumSizeHint(self) -> QSize:
        return QSize(200, 5 * self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._plan is None:
            return
        scheme, axis, step = theme.colours(), self._timeline.axis, self._plan.grid.interval_minutes
        minutes = np.arange(axis.first, self._last_minute(), step)
        intervals = self._interval(self._plan.grid, minutes)
        on_duty, needed = self.on_duty()[intervals], self.needed[intervals]
        most = amount_scale("", np.maximum(self._rostered[intervals] + 1, needed)).marks[1]
        floor, ceiling = self.height() - self.fontMetrics().height() - 2, 8

        def y(people: float) -> float:
            return floor - people / most * (floor - ceiling)

        with QPainter(self) as painter:
            paint_hours(painter, axis, self._plan, floor)
            outline = []
            for minute, there, wanted in zip(minutes.tolist(), on_duty, needed, strict=True):
                left, right = round(axis.x(minute)), round(axis.x(minute + step))
                bar = QRectF(left + 1, y(there), right - left - 1, floor - y(there))
                painter.fillRect(bar, faded(scheme.accent, 0.45))
                if wanted > there:
                    short = QRectF(bar.left(), y(wanted), bar.width(), y(there) - y(wanted))
                    painter.fillRect(short, QColor(scheme.series[1]))
                outline += [QPointF(left, y(wanted)), QPointF(right, y(wanted))]
            painter.setPen(QPen(QColor(scheme.text), 1.5))
            painter.drawPolyline(outline)
            for minute in marked_hours(painter, axis):
                box = QRect(round(axis.x(minute)) - 40, floor + 1, 80, self.height() - floor)
                paint_text(painter, box, formats.clock(minute), scheme.muted, _CENTRE)
            gap = self.fontMetrics().height() * most / (floor - ceiling)  # in people
            steps = (round(n * 10**power) for power in range(5) for n in (1, 2, 5))
            for people in range(0, int(most) + 1, next(n for n in steps if n >= gap)):
                line = QRectF(axis.left, round(y(people)), axis.right - axis.left, 1)
                painter.fillRect(line, faded(scheme.muted, 0.2))
                box = QRect(round(axis.right), round(y(people)) - 10, 36, 20)
                paint_text(painter, box.adjusted(6, 0, 6, 0), formats.number(people), scheme.muted)
            self._paint_key(painter, round(axis.left))

    def event(self, event: QEvent) -> bool:
        axis = self._timeline.axis
        right = axis.x(self._last_minute()) if isinstance(event, QHelpEvent) else 0
        if isinstance(event, QHelpEvent) and self._plan and axis.left <= event.x() < right:
            step = self._plan.grid.interval_minutes
            minute = int(axis.minute(event.x())) // step * step
            interval = self._interval(self._plan.grid, np.array(minute))
            reading = (
                f"{formats.clock(minute)}\nOn duty: {formats.number(self.on_duty()[interval], 1)}\n"
                f"Needed for the target, if calls come as forecast: "
                f"{formats.number(self.needed[interval], 1)}"
            )
            QToolTip.showText(event.globalPos(), tooltip(reading), self)
            return True
        return super().event(event)

    def _last_minute(self) -> int:
        """The Monday after a dated week is another week's."""
        axis = self._timeline.axis
        is_cut = axis.day == 6 and self._plan and not self._plan.edges().wraps
        return min(axis.last, DAY_MINUTES) if is_cut else axis.last

    def _interval(self, grid: WeekGrid, minutes: np.ndarray) -> np.ndarray:
        first = self._timeline.axis.day * grid.per_day
        return (first + minutes // grid.interval_minutes) % grid.size

    def _paint_key(self, painter: QPainter, width: int) -> None:
        scheme, pitch = theme.colours(), self.fontMetrics().height() + 4
        key = [
            ("On duty", faded(scheme.accent, 0.45), 10),
            ("Needed", QColor(scheme.text), 2),
            ("Short", QColor(scheme.series[1]), 10),
        ]
        for place, (text, colour, thickness) in enumerate(key):
            box = QRect(28, self.height() // 2 + round((place - 1.5) * pitch), width - 32, pitch)
            painter.fillRect(8, box.center().y() + 1 - thickness // 2, 14, thickness, colour)
            paint_text(painter, box, text, scheme.muted)


def _cover(shift: Shift, grid: WeekGrid) -> Floats:
    return Roster((Line("In hand", "", (shift,)),)).on_duty(grid)
