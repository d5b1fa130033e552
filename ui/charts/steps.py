"""One figure against a count, as joined dots of which one is picked."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Signal

from ui.charts.plot import Plot, TickText
from ui.kit import formats, theme


class StepsPlot(Plot):
    """The counts are evenly spaced, since the first few do the most."""

    picked = Signal(int)  # the place of a dot that was clicked

    def __init__(self, name: str, y_text: TickText, least_range: float) -> None:
        """`least_range` keeps a flat line from filling the chart with noise."""
        super().__init__(name, y_text=y_text)
        self._least_range = least_range
        self.setMinimumHeight(70)
        self.curve = self.plot(symbol="o", symbolSize=8, symbolPen=None)
        self.mark = pg.ScatterPlotItem(size=16, brush=None)
        self.addItem(self.mark)
        self.curve.sigPointsClicked.connect(lambda _, dots, __: self.picked.emit(dots[0].index()))
        self.restyled.connect(self._colour)
        self._colour()

    def show_steps(self, counts: Sequence[int], values: Sequence[float], picked: int) -> None:
        self.curve.setData(list(range(len(values))), list(values))
        self.mark.setData([picked], [values[picked]])
        self.getAxis("bottom").setTicks([list(enumerate(map(formats.number, counts)))])
        low = min(*values, max(values) - self._least_range)
        self.setRange(
            xRange=(0, max(len(values) - 1, 1)),
            yRange=(max(low, 0), max(*values, self._least_range)),
            padding=0.1,
        )

    def _colour(self) -> None:
        scheme = theme.colours()
        self.curve.setPen(scheme.series[0], width=2)
        self.curve.setSymbolBrush(scheme.series[0])
        self.mark.setPen(scheme.text, width=2)
