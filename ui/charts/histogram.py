"""How the service level falls over the possible weeks, either side of the target."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt

from core.model.week import Floats
from ui.charts.plot import Plot
from ui.kit import formats, theme

_BIN_WIDTHS = (0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.025)
_MOST_BINS = 60


def bin_edges(levels: Floats, goal: float) -> Floats:
    """One edge is the target, so no bar holds both weeks that pass and weeks that miss."""
    low, high = min(np.percentile(levels, 0.2), goal - 0.01), max(levels.max(), goal + 0.01)
    width = next((w for w in _BIN_WIDTHS if high - low <= _MOST_BINS * w), _BIN_WIDTHS[-1])
    steps = np.arange(np.floor((low - goal) / width), np.ceil((high - goal) / width) + 1)
    return goal + width * steps


def shares_in(edges: Floats, levels: Floats) -> Floats:
    """The share of weeks in each bin. The first also holds the very few that are worse still."""
    return np.histogram(np.clip(levels, edges[0], edges[-1]), edges)[0] / len(levels)


class Histogram(Plot):
    """Bars for the formula's weeks, an outline for simulated ones, a mark for the week picked."""

    def __init__(self) -> None:
        super().__init__(
            "Histogram of the weekly service level", formats.round_percent, formats.round_percent
        )
        self._shown: tuple[Floats | None, float, Floats | None] = (None, 0, None)
        self._lowest_edge = 0.0
        self.bars = pg.BarGraphItem(x=[0], width=[0], height=[0])
        self.outline = pg.PlotCurveItem()
        self.target = pg.InfiniteLine(label=" ", labelOpts={"position": 0.94})
        self.mark = pg.InfiniteLine(label=" ", labelOpts={"position": 0.8})
        for item in (self.bars, self.outline, self.target, self.mark):
            self.addItem(item)
        self.target.label.anchors = [(1, 0.5), (1, 0.5)]
        self.restyled.connect(self._restyle_items)
        self._restyle_items()
        self.mark_week(None)

    def show_levels(self, levels: Floats | None, goal: float, simulated: Floats | None) -> None:
        self._shown = levels, goal, simulated
        self.bars.setVisible(levels is not None)
        self.outline.setVisible(levels is not None and simulated is not None)
        if levels is None:
            return
        scheme = theme.colours()
        edges = bin_edges(levels if simulated is None else np.append(levels, simulated), goal)
        shares = tallest = shares_in(edges, levels)
        brushes = [scheme.series[0 if edge >= goal else 1] for edge in edges[:-1]]
        centres, widths = (edges[:-1] + edges[1:]) / 2, 0.88 * np.diff(edges)
        self.bars.setOpts(
            x=centres, width=widths, height=shares, brushes=brushes, pen=pg.mkPen(None)
        )
        if simulated is not None:
            played = shares_in(edges, simulated)
            self.outline.setData(np.repeat(edges, 2), np.pad(np.repeat(played, 2), 1))
            tallest = np.maximum(shares, played)
        self._lowest_edge = edges[0]
        self.target.setValue(goal)
        self.target.label.setFormat(f"Target {formats.round_percent(goal)}")
        self.setXRange(edges[0], edges[-1], padding=0.03)
        self.setYRange(0, 1.15 * tallest.max(), padding=0)

    def mark_week(self, level: float | None, name: str = "") -> None:
        self.mark.setVisible(level is not None)
        if level is not None:
            self.mark.setValue(max(level, self._lowest_edge))
            self.mark.label.setFormat(name)

    def _restyle_items(self) -> None:
        scheme = theme.colours()
        self.outline.setPen(scheme.text, width=2)
        self.target.setPen(scheme.text, width=1.5, style=Qt.PenStyle.DashLine)
        self.mark.setPen(scheme.series[2], width=2)
        self.target.label.setColor(scheme.text)
        self.mark.label.setColor(scheme.text)
        self.show_levels(*self._shown)
