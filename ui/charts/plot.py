"""A pyqtgraph plot in the window's colours, with axes in the user's number format."""

from collections.abc import Callable
from math import ceil

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics
from PySide6.QtWidgets import QSizePolicy

from ui.kit import formats, theme

TickText = Callable[[float], str]


class Plot(pg.PlotWidget):
    """It cannot be dragged or zoomed out of shape. Draw its contents again on `restyled`."""

    restyled = Signal()

    def __init__(
        self, name: str, x_text: TickText = formats.number, y_text: TickText = formats.number
    ) -> None:
        axes = {"bottom": _Axis("bottom", x_text), "left": _Axis("left", y_text)}
        super().__init__(axisItems=axes, enableMenu=False)
        self._axes = axes
        self.setAccessibleName(name)
        self.setAntialiasing(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(120, 110)
        self.plotItem.setMouseEnabled(False, False)
        self.plotItem.hideButtons()
        self.plotItem.showGrid(y=True, alpha=0.25)
        self.plotItem.layout.setContentsMargins(0, 8, 8, 0)
        self._restyle()

    def sizeHint(self) -> QSize:
        return self.minimumSize()  # pyqtgraph asks for 600 by 480, which would make pages scroll

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and "_axes" in vars(self):
            self._restyle()
            self.restyled.emit()

    def wheelEvent(self, event: QEvent) -> None:
        event.ignore()  # so that the page scrolls

    def _restyle(self) -> None:
        scheme = theme.colours()
        self.setBackgroundBrush(QColor(scheme.surface))
        for axis in self._axes.values():
            axis.setPen(scheme.line)
            axis.setTickPen(scheme.muted)
            axis.setTextPen(scheme.muted)


class _Axis(pg.AxisItem):
    def __init__(self, side: str, text: TickText) -> None:
        super().__init__(side, maxTickLength=3)
        self._text = text
        self.setStyle(maxTickLevel=0, maxTextLevel=0)
        self.setTickDensity(1.6)
        self.enableAutoSIPrefix(False)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        """Along the bottom, only as many as leave room between their labels."""
        levels: list[tuple[float, list[float]]] = super().tickValues(low, high, size)
        if self.orientation != "bottom" or not levels or not levels[0][1] or size <= 0:
            return levels
        (spacing, values), advance = levels[0], QFontMetrics(self.font()).horizontalAdvance
        needed = max(advance(f" {self._text(value)} ") for value in values)
        nth = ceil(needed * abs(high - low) / (spacing * size)) or 1
        return [(nth * spacing, [value for value in values if round(value / spacing) % nth == 0])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self._text(value) for value in values]
