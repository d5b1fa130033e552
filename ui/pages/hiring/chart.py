"""People needed and people there, each as a band over the months, with the intakes."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent

from core.hiring.result import HiringPlan
from ui.charts.plot import Plot
from ui.kit import theme
from ui.kit.hiring_words import month_ticks

_BAND_OPACITY, _HEADROOM = 0.22, 0.22
_Line = Qt.PenStyle


class PeopleChart(Plot):
    """The lines differ in their dashes as well as their colours."""

    def __init__(self) -> None:
        super().__init__("People needed and people there, by week")
        self.found: HiringPlan | None = None
        self.restyled.connect(self._draw)

    def show_plan(self, found: HiringPlan) -> None:
        self.found = found
        self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if vars(self).get("found"):
            self._name_months()

    def _draw(self) -> None:
        if not self.found:
            return
        self.clear()
        scheme, weeks = theme.colours(), self.found.weeks
        needed, there = (
            np.array([(*week.needed_range, week.people_needed) for week in weeks]).T,
            np.array([(*week.people_range, week.people) for week in weeks]).T,
        )
        self._band(needed, scheme.series[1], _Line.DashLine)
        self._band(there, scheme.series[0], _Line.SolidLine)
        alone = [week.people_without_hires for week in weeks]
        self.plot(alone, pen=pg.mkPen(scheme.muted, width=1.5, style=_Line.DotLine))
        low, high = min(needed.min(), there.min(), *alone), max(needed.max(), there.max(), 1)
        top = high + _HEADROOM * max(high - low, 1)
        for intake in (each for each in self.found.intakes if each.people >= 0.5):
            at = (intake.day - weeks[0].monday).days / 7
            self.plot([at, at], [low, high], pen=pg.mkPen(scheme.line))
            count = pg.TextItem(f"+{intake.people:.0f}", scheme.text, anchor=(0.5, 0))
            count.setPos(at, top)
            self.addItem(count)
        self.setXRange(-1, len(weeks), padding=0.01)
        self.setYRange(low, top, padding=0.03)
        self._name_months()

    def _band(self, values: np.ndarray, colour: str, style: Qt.PenStyle) -> None:
        fill = QColor(colour)
        fill.setAlphaF(_BAND_OPACITY)
        self.addItem(pg.FillBetweenItem(*map(pg.PlotDataItem, values[:2]), brush=fill))
        self.plot(values[2], pen=pg.mkPen(colour, width=2, style=style))

    def _name_months(self) -> None:
        assert self.found
        most = max(self.width() // self.fontMetrics().horizontalAdvance("  Mmm 0000  "), 1)
        self.getAxis("bottom").setTicks([month_ticks(self.found, most)])
