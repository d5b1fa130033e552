"""Each past week's predicted range of calls, with a mark for what came."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from core.analysis.backtest import WeekTried
from ui.charts.plot import Plot
from ui.kit import formats, theme

_BAR_OPACITY = 0.35


class RangeChart(Plot):
    """A week outside its range differs in shape as well as colour."""

    def __init__(self) -> None:
        super().__init__("Predicted range and calls that came, for each past week", self._week_of)
        self._weeks: Sequence[WeekTried] = ()
        self._first = date.min
        self.ranges = pg.BarGraphItem(x=[0], width=0, height=[0])
        self.came = pg.ScatterPlotItem(pen=pg.mkPen(None))
        self.addItem(self.ranges)
        self.addItem(self.came)
        self.getAxis("bottom").setTickDensity(0.8)
        self.restyled.connect(self._draw)

    def show_weeks(self, weeks: Sequence[WeekTried]) -> None:
        self._weeks, self._first = weeks, weeks[0].monday
        self._draw()

    def _draw(self) -> None:
        if not self._weeks:
            return
        scheme, weeks = theme.colours(), self._weeks
        places = [(week.monday - self._first).days / 7 for week in weeks]
        low, high, came = np.array([(week.low, week.high, week.came) for week in weeks]).T
        fill = QColor(scheme.series[0])
        fill.setAlphaF(_BAR_OPACITY)
        self.ranges.setOpts(
            x=places, width=0.7, y0=low, height=high - low, brush=fill, pen=pg.mkPen(None)
        )
        self.came.setData(
            places,
            came,
            symbol=["o" if week.in_range else "d" for week in weeks],
            size=[6 if week.in_range else 11 for week in weeks],
            brush=[scheme.text if week.in_range else scheme.series[1] for week in weeks],
        )
        self.setXRange(-0.6, places[-1] + 0.6, padding=0.01)
        self.setYRange(min(*low, *came), max(*high, *came), padding=0.08)

    def _week_of(self, place: float) -> str:
        whole = place % 1 == 0 and place >= 0
        return formats.short_date(self._first + timedelta(weeks=place)) if whole else ""
