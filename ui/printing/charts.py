"""Axes, scales and keys for charts on paper."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from math import ceil, floor, log10

from PySide6.QtCore import QRectF

from core.model.study import Unit
from ui.kit import formats
from ui.printing.canvas import BLACK, CENTRE, DARK, LIGHT, RIGHT, Canvas, Style

TICK = Style(7, ink=DARK, align=CENTRE)
CAPTION = Style(10, bold=True)


@dataclass(frozen=True)
class Axis:
    """From one round number to another, in round steps."""

    low: float
    high: float
    step: float
    unit: Unit

    @classmethod
    def over(cls, values: Iterable[float], unit: Unit, steps: int = 5) -> "Axis":
        values = list(values) or [0]
        low, high = min(values), max(values)
        rough = (high - low if high - low > 1e-9 * abs(high) else abs(high) / 10 or 1) / steps
        if unit is Unit.NUMBER and all(value % 1 == 0 for value in values):
            rough = max(rough, 1)  # there is no batch 1.2
        power = 10.0 ** floor(log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= 0.999 * rough)
        first, last = floor(low / step + 1e-9), ceil(high / step - 1e-9)
        return cls(step * min(first, last - 1), step * last, step, unit)

    @property
    def ticks(self) -> list[float]:
        return [self.low + n * self.step for n in range(round(self.span / self.step) + 1)]

    @property
    def span(self) -> float:
        return self.high - self.low

    def text(self, value: float) -> str:
        write: Callable[[float, int], str] = {
            Unit.SHARE: formats.percent,
            Unit.MONEY: formats.money,
        }.get(self.unit, formats.number)
        step = 100 * self.step if self.unit is Unit.SHARE else self.step
        return write(value, max(-floor(log10(step) + 1e-9), 0))

    def x(self, plot: QRectF, value: float) -> float:
        return plot.left() + plot.width() * (value - self.low) / self.span

    def y(self, plot: QRectF, value: float) -> float:
        return plot.bottom() - plot.height() * (value - self.low) / self.span


def paint_axes(canvas: Canvas, area: QRectF, x: Axis, x_title: str, y: Axis | None) -> QRectF:
    """Returns the plot inside them."""
    labels = {tick: y.text(tick) for tick in y.ticks} if y else {}
    left = max(map(TICK.width, labels.values())) + 5 if y else 0
    plot = area.adjusted(left, 5, -TICK.width(x.text(x.high)) / 2, -25)
    if y:
        for tick, label in labels.items():
            canvas.across(plot, y.y(plot, tick), LIGHT)
            canvas.label(plot.left() - 4, y.y(plot, tick), label, Style(7, ink=DARK, align=RIGHT))
    for tick in x.ticks:
        canvas.down(plot.adjusted(0, plot.height() if y else 0, 0, 3), x.x(plot, tick), LIGHT)
        canvas.label(x.x(plot, tick), plot.bottom() + 8, x.text(tick), TICK)
    canvas.across(plot, plot.bottom(), BLACK)
    canvas.text(plot.adjusted(0, plot.height() + 14, 0, 25), x_title, Style(8, align=CENTRE))
    return plot


def hour_label(hour: int) -> str:
    """Such as "17:00" or "5pm"."""
    text = formats.clock(60 * hour)
    return text.replace(":00", "") if text.endswith("m") else text


def hour_step(hour_width: float) -> int:
    """How many hours apart the labels must be, so as not to touch."""
    return next((step for step in (1, 2, 3, 4, 6) if step * hour_width >= 26), 12)
