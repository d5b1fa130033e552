"""The week's calls against their forecast, and its running service level against the target."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from core.analysis.outlook import Outlook
from core.model.plan import Plan
from core.model.week import DAYS, Bools, Floats
from ui.charts.plot import Plot, TickText
from ui.kit import formats, theme

_LATER_WIDTH = 0.5  # of this week's, for all the later weeks
_SETTLED = 0.1  # of the calls: before it, a running level swings too far to set the scale by


class _WeekPlot(Plot):
    """Time runs through the hours that have calls, and skips those that have none."""

    def __init__(self, name: str, y_text: TickText) -> None:
        super().__init__(name, y_text=y_text)
        self.setMinimumHeight(90)
        self.getAxis("bottom").setStyle(tickLength=0)
        self._shown: tuple[Plan, Outlook] | None = None
        self.restyled.connect(lambda: self._shown and self.show_outlook(*self._shown))

    def show_outlook(self, plan: Plan, outlook: Outlook) -> None:
        self._shown = plan, outlook
        self.plotItem.clear()
        hourly = (plan.calls + outlook.calls[1]).reshape(7 * 24, -1).sum(axis=1) > 0
        if hourly.any():
            self._draw(plan, outlook, hourly)

    def _draw(self, plan: Plan, outlook: Outlook, hourly: Bools) -> None:
        raise NotImplementedError

    def _frame(self, hourly: Bools, now: float, more: list[tuple[float, str]]) -> None:
        scheme, hours = theme.colours(), hourly.reshape(7, 24).sum(axis=1)
        ends = hours.cumsum()
        widest = hours.max()
        days = [(end - n / 2, day) for end, n, day in zip(ends, hours, DAYS, strict=True) if n]
        short = {day for day, n in zip(DAYS, hours, strict=True) if n < widest / 2 or more}
        ticks = [(at, day[:2] if day in short else day) for at, day in days]
        self.getAxis("bottom").setTicks([ticks + more])
        for end in np.unique(ends[ends > 0])[: None if more else -1]:
            self.addItem(pg.InfiniteLine(end, pen=pg.mkPen(scheme.line)))
        options = {"position": 0.95, "color": scheme.muted}
        self.addItem(
            pg.InfiniteLine(now, pen=pg.mkPen(scheme.muted), label="now", labelOpts=options)
        )

    def _line(self, x: Floats, y: Floats, colour: str, width: float, dashed: bool = False) -> None:
        style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
        pen = pg.mkPen(colour, width=width, style=style)
        self.addItem(pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=True))

    def _band(self, x: Floats, band: Floats) -> None:
        if len(x) < 2:
            return
        colour = QColor(theme.colours().accent)
        colour.setAlphaF(0.22)
        low, high = (pg.PlotCurveItem(x, edge) for edge in band[::2])
        self.addItem(pg.FillBetweenItem(low, high, brush=colour))
        self._line(x, band[1], theme.colours().accent, 1)


class CallsChart(_WeekPlot):
    def __init__(self) -> None:
        super().__init__("Calls an hour, against the forecast", formats.number)

    def _draw(self, plan: Plan, outlook: Outlook, hourly: Bools) -> None:
        def by_hour(values: Floats) -> Floats:
            return values.reshape(*values.shape[:-1], 7 * 24, -1).sum(axis=-1)[..., hourly]

        scheme, x = theme.colours(), np.arange(hourly.sum()) + 0.5
        calls, known = by_hour(outlook.calls), _known(outlook, hourly)
        ahead = slice(max(int(np.argmin(np.append(known, 0) == 1)) - 1, 0), None)
        self._frame(hourly, _now(known), [])
        self._band(x[ahead], calls[:, ahead])
        self._line(x, by_hour(plan.calls), scheme.series[1], 1.2, dashed=True)
        self._line(x, np.where(known == 1, calls[1], np.nan), scheme.accent, 2.2)
        self.setXRange(0, len(x), padding=0)
        self.setYRange(0, 1.12 * max(calls.max(), by_hour(plan.calls).max()), padding=0)


class LevelChart(_WeekPlot):
    def __init__(self) -> None:
        super().__init__("The running service level, against the target", formats.round_percent)

    def _draw(self, plan: Plan, outlook: Outlook, hourly: Bools) -> None:
        scheme, goal, per_hour = theme.colours(), plan.rules.goal, 60 // plan.grid.interval_minutes
        shown = hourly.repeat(per_hour)
        x, band = np.arange(1, shown.sum() + 1) / per_hour, outlook.running[:, shown]
        settled, width = outlook.weight[shown] >= _SETTLED, float(x[-1])
        more = []
        if weeks := outlook.later.shape[1]:
            x = np.append(x, width * (1 + _LATER_WIDTH * np.arange(1, weeks + 1) / weeks))
            band, settled = np.hstack([band, outlook.later]), np.append(settled, [True] * weeks)
            more = [(width * (1 + _LATER_WIDTH / 2), "later weeks")]
        now = _now(_known(outlook, hourly))
        is_ahead = (x >= now - 1e-9) & np.isfinite(band[1])
        self._frame(hourly, now, more)
        self._band(x[is_ahead], band[:, is_ahead])
        self._line(x, np.where(x <= now + 1e-9, band[1], np.nan), scheme.accent, 2.2)
        self._line(np.array([0, x[-1]]), np.array([goal, goal]), scheme.series[1], 1.2, dashed=True)
        levels = np.append(band[:, settled], goal)
        low, high = np.nanmin(levels), np.nanmax(levels)
        room = max(0.25 * (high - low), 0.005)
        self.setXRange(0, x[-1], padding=0)
        self.setYRange(max(low - room, 0), min(high + room, 1.005), padding=0)


def _known(outlook: Outlook, hourly: Bools) -> Floats:
    return outlook.known.reshape(7 * 24, -1).mean(axis=1)[hourly]


def _now(known: Floats) -> float:
    reported = np.flatnonzero(known)
    return float(reported[-1] + known[reported[-1]]) if len(reported) else 0
