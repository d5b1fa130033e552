"""The two bounds of a build closing on each other, and the gap between them."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor

from core.model.solving import Bounds
from core.model.week import Floats
from ui.charts.plot import Plot
from ui.kit import formats, theme


class BoundsPlot(Plot):
    """The best roster's cost above, what no roster can beat below, and the gap shaded."""

    def __init__(self) -> None:
        super().__init__("Best cost so far and lowest possible cost", _seconds, formats.money)
        self.upper, self.lower = pg.PlotCurveItem(), pg.PlotCurveItem()
        self._gap = pg.FillBetweenItem(self.upper, self.lower)
        for item in (self._gap, self.lower, self.upper):
            self.addItem(item)
        self.restyled.connect(self._colour)
        self._colour()

    def show_trace(self, trace: Sequence[Bounds]) -> None:
        points = [(b.seconds, b.lower, b.upper) for b in trace if b.upper is not None]
        seconds, lower, upper = np.reshape(points, (-1, 3)).T
        self.upper.setData(*_steps(seconds, upper))
        self.lower.setData(*_steps(seconds, lower))
        is_proven = bool(trace) and trace[-1].is_proven
        for item in (self.lower, self._gap):
            item.setVisible(is_proven)
        lower = lower if is_proven else upper
        if points:
            # The first bounds can be far out, and would flatten the part that matters.
            reach = max(8 * (upper[-1] - lower[-1]), 0.03 * upper[-1], 1)
            low, high = max(lower.min(), lower[-1] - reach), min(upper.max(), upper[-1] + reach)
            self.setRange(xRange=(0, seconds[-1]), yRange=(low, high + 1), padding=0.06)

    def _colour(self) -> None:
        scheme = theme.colours()
        self.upper.setPen(scheme.series[0], width=2)
        self.lower.setPen(scheme.series[1], width=2)
        self._gap.setBrush(QColor(scheme.accent_tint))


class GapPlot(Plot):
    def __init__(self) -> None:
        super().__init__("Gap between the bounds", _seconds, lambda gap: formats.percent(gap, 1))
        self.getAxis("bottom").setTickDensity(0.8)  # it is the narrower of the two
        self.curve = pg.PlotCurveItem()
        self.addItem(self.curve)
        self.restyled.connect(self._colour)
        self._colour()

    def show_trace(self, trace: Sequence[Bounds]) -> None:
        points = [(b.seconds, b.gap) for b in trace if b.gap is not None]
        seconds, gaps = np.reshape(points, (-1, 2)).T
        self.curve.setData(*_steps(seconds, gaps))
        if points:
            top = max(min(gaps.max(), max(8 * gaps[-1], 0.05)), 0.004)
            self.setRange(xRange=(0, seconds[-1]), yRange=(0, top), padding=0.06)

    def _colour(self) -> None:
        self.curve.setPen(theme.colours().series[2], width=2)


def _steps(seconds: Floats, values: Floats) -> tuple[Floats, Floats]:
    """A bound holds until the next one replaces it."""
    return np.repeat(seconds, 2)[1:], np.repeat(values, 2)[:-1]


def _seconds(value: float) -> str:
    return f"{formats.number(value, 0 if value % 1 == 0 else 1)} s"
