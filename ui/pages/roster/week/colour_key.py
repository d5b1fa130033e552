"""What the colours of shifts by hours mean. A shift type's stands beside its name."""

from collections.abc import Iterable

from PySide6.QtCore import QRect, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.model.rules import Rules
from ui.grid.delegate import faded, paint_text
from ui.kit import theme
from ui.pages.roster.drawing import TIMES_OF_DAY, time_of_day
from ui.pages.roster.listing import Row

_SWATCH, _GAP = 10, 9


class ColourKey(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.names: list[str] = []
        self.setAccessibleName("Key to the colours of shifts")

    def show_rows(self, rows: Iterable[Row], rules: Rules = Rules()) -> None:  # noqa: B008
        shifts = (shift for row in rows if not row.works_a_type for shift in row.line.shifts)
        worked = {time_of_day(shift, rules) for shift in shifts}
        self.names = [name for name in ("Early", "Day", "Late", "Night") if name in worked]
        self.setFixedSize(QSize(sum(map(self._width, self.names)), self.fontMetrics().height()))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            left = _GAP
            for name in self.names:
                colour = faded(theme.distinct(TIMES_OF_DAY.index(name)), 0.55)
                painter.fillRect(
                    QRectF(left, (self.height() - _SWATCH) / 2, _SWATCH, _SWATCH), colour
                )
                words = QRect(left + _SWATCH + 4, 0, self._width(name), self.height())
                paint_text(painter, words, name, theme.colours().muted)
                left += self._width(name)

    def _width(self, name: str) -> int:
        return _GAP + _SWATCH + 5 + self.fontMetrics().horizontalAdvance(name)
