"""A study's chart: bars for rows that have names, and lines for rows that have numbers."""

from html import escape
from itertools import cycle

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.model.study import Column, Study, Unit, finite_number
from ui.charts.plot import Plot
from ui.kit import formats, theme
from ui.kit.widgets import label

_SYMBOLS = "ost"  # lines differ by more than their colour
_MARKS = "●■▼"  # the same shapes, for the key
_BAND = 0.76  # of a row, for its bars
_LONGEST_NAME = 30
_LEAST_MONEY = 20  # across an axis, or its ticks would all round to one figure
_FEWEST_ROWS = 4  # room is left for this many, or a first bar would fill the chart


class StudyChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._study: Study | None = None
        self._across = self._up = Unit.NUMBER
        self.key = label(wrap=True)
        self.key.setTextFormat(Qt.TextFormat.RichText)
        self.plot = Plot(
            "Chart of the answer", lambda x: _tick(x, self._across), lambda y: _tick(y, self._up)
        )
        self.plot.setDefaultPadding(0.06)
        self.plot.plotItem.layout.setContentsMargins(0, 8, 8, 4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.key)
        layout.addWidget(self.plot, 1)
        self.plot.restyled.connect(self._draw)

    def show_study(self, study: Study) -> None:
        if study != self._study:
            self._study = study
            self._draw()

    def _draw(self) -> None:
        self.plot.clear()
        study = self._study
        if not (study and study.chart and study.chart.y):
            self.key.clear()
            return
        x, series = study.column(study.chart.x), [study.column(key) for key in study.chart.y]
        colours, bars = theme.colours().series, x.unit is Unit.TEXT
        drawn = list(zip(series, colours, strict=False))
        names = [
            f"<font color='{ink}'>{mark}</font> {escape(y.heading)}"
            for (y, ink), mark in zip(drawn, cycle("■" if bars else _MARKS))
        ]
        self.key.setText(
            " &nbsp; ".join(names) + ("" if bars else f", by {escape(x.heading.lower())}")
        )
        for side in ("left", "bottom"):
            self.plot.getAxis(side).setTicks(None)
        self.plot.showGrid(x=bars, y=not bars)
        (self._draw_bars if bars else self._draw_lines)(study, x, drawn)

    def _draw_bars(self, study: Study, x: Column, drawn: list[tuple[Column, str]]) -> None:
        """Lying down, so that long names can be read. The first row is at the top."""
        self._across, height, ends = drawn[0][0].unit, _BAND / len(drawn), [0.0]
        for index, (column, ink) in enumerate(drawn):
            values = [finite_number(value) or 0 for value in study.values(column.key)]
            tops = [_BAND / 2 - index * height - row for row in range(len(values))]
            self.plot.addItem(
                pg.BarGraphItem(
                    x0=0, x1=values, y1=tops, height=height, brush=ink, pen=(0, 0, 0, 0)
                )
            )
            ends += values
        names = (_shortened(formats.cell(name, x.unit)) for name in study.values(x.key))
        self.plot.getAxis("left").setTicks([[(-row, name) for row, name in enumerate(names)]])
        right = 1.06 * max(ends) if max(ends) > min(ends) else 1
        bottom = 0.4 - max(len(study.rows), _FEWEST_ROWS)
        self.plot.setRange(xRange=(min(ends), right), yRange=(bottom, 0.6), padding=0)

    def _draw_lines(self, study: Study, x: Column, drawn: list[tuple[Column, str]]) -> None:
        self._across, self._up = x.unit, drawn[0][0].unit
        across = list(map(finite_number, study.values(x.key)))
        for index, (column, ink) in enumerate(drawn):
            pairs = zip(across, map(finite_number, study.values(column.key)), strict=True)
            points = sorted((a, b) for a, b in pairs if a is not None and b is not None)
            self.plot.plot(
                [a for a, _ in points],
                [b for _, b in points],
                pen=None if x.unit is Unit.NUMBER else pg.mkPen(ink, width=2),
                symbol=_SYMBOLS[index % len(_SYMBOLS)],
                symbolBrush=ink,
                symbolPen=None,
                symbolSize=9,
            )
        if x.unit is Unit.NUMBER:
            ticks = [(a, _tick(a, x.unit)) for a in across if a is not None]
            self.plot.getAxis("bottom").setTicks([ticks])
        self.plot.enableAutoRange()
        known = [a for a in across if a is not None]
        if known and max(known) - min(known) < _LEAST_MONEY and x.unit is Unit.MONEY:
            self.plot.setXRange(min(known) - _LEAST_MONEY, max(known) + _LEAST_MONEY)


def _tick(value: float, unit: Unit) -> str:
    if unit is not Unit.SHARE:
        return formats.cell(value, unit)
    whole = round(100 * value, 6) % 1 == 0
    return formats.percent(value, 0 if whole else 1) if -1e-9 <= value <= 1 + 1e-9 else ""


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
