"""Ink on a page. Lengths are in points, all ink is grey, and text is never read as markup."""

from dataclasses import dataclass
from functools import cache, lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QPainter,
    QPen,
    QTextLayout,
    QTextOption,
)

BLACK, DARK, MIDDLE, LIGHT, FAINT, WHITE = 0, 80, 150, 205, 240, 255
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0


@dataclass(frozen=True)
class Style:
    size: int = 9
    bold: bool = False
    ink: int = BLACK
    align: float = LEFT  # the share of the spare width that goes before the text

    @property
    def leading(self) -> float:
        """A line's height. It is fixed, so that a name in another script cannot upset a row."""
        return 1.3 * self.size

    def width(self, text: str) -> float:
        return _width(text, self.size, self.bold)

    def wrap(self, text: str, width: float, most: int | None = None) -> list[str]:
        """The lines that fit the width. Where there are more than `most`, the last ends in …"""
        lines = [line for part in text.split("\n") for line in self._break(part, width)]
        if most is None or len(lines) <= most:
            return lines
        rest = " ".join(lines[most - 1 :])
        metrics = QFontMetricsF(_font(self.size, self.bold))
        return [*lines[: most - 1], metrics.elidedText(rest, Qt.TextElideMode.ElideRight, width)]

    def height(self, text: str, width: float, most: int | None = None) -> float:
        return self.leading * len(self.wrap(text, width, most))

    def _break(self, text: str, width: float) -> list[str]:
        if self.width(text) <= width + 0.01:
            return [text]
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        layout = QTextLayout(text, _font(self.size, self.bold))
        layout.setTextOption(option)
        units, lines = text.encode("utf-16-le"), []  # Qt counts in UTF-16
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            start, end = line.textStart(), line.textStart() + line.textLength()
            lines.append(units[2 * start : 2 * end].decode("utf-16-le").strip())
        layout.endLayout()
        return lines


class Canvas:
    def __init__(self, painter: QPainter) -> None:
        self.painter = painter

    def text(self, box: QRectF, text: str, style: Style) -> None:
        """As many lines as the box holds, midway between its top and bottom."""
        lines = style.wrap(text, box.width(), max(int(box.height() / style.leading + 0.01), 1))
        baseline = box.center().y() - (len(lines) - 1) * style.leading / 2 + 0.35 * style.size
        self.painter.setFont(_font(style.size, style.bold))
        self.painter.setPen(grey(style.ink))
        for line in lines:
            left = box.left() + style.align * (box.width() - style.width(line))
            self.painter.drawText(QPointF(left, baseline), line)
            baseline += style.leading

    def label(self, x: float, y: float, text: str, style: Style) -> None:
        """One line that starts, centres or ends at x, as the style aligns."""
        width = style.width(text)
        self.text(QRectF(x - style.align * width, y, width, 0), text, style)

    def paragraph(self, area: QRectF, text: str, style: Style, most: int | None = None) -> QRectF:
        """Write at the top of the area, and return what is left of it."""
        box, rest = split_top(area, min(style.height(text, area.width(), most), area.height()))
        self.text(box, text, style)
        return rest

    def fill(self, box: QRectF, ink: int) -> None:
        self.painter.fillRect(box, grey(ink))

    def hatch(self, box: QRectF) -> None:
        """With strokes, since printers draw Qt's patterns each in their own way."""
        self.painter.setPen(pen(DARK, 0.5))
        for step in range(int(box.width() // 3)):
            left = box.left() + 3 * step
            self.painter.drawLine(QLineF(left, box.bottom(), left + 3, box.top()))

    def frame(
        self, box: QRectF, ink: int = BLACK, width: float = 0.5, dashed: bool = False
    ) -> None:
        self.painter.setPen(pen(ink, width, dashed))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.drawRect(box)

    def across(self, box: QRectF, y: float, ink: int = MIDDLE, width: float = 0.4) -> None:
        self.painter.setPen(pen(ink, width))
        self.painter.drawLine(QLineF(box.left(), y, box.right(), y))

    def down(self, box: QRectF, x: float, ink: int = MIDDLE, width: float = 0.4) -> None:
        self.painter.setPen(pen(ink, width))
        self.painter.drawLine(QLineF(x, box.top(), x, box.bottom()))


def split_top(area: QRectF, height: float, gap: float = 0) -> tuple[QRectF, QRectF]:
    return area.adjusted(0, 0, 0, height - area.height()), area.adjusted(0, height + gap, 0, 0)


def split_left(area: QRectF, width: float, gap: float = 0) -> tuple[QRectF, QRectF]:
    return area.adjusted(0, 0, width - area.width(), 0), area.adjusted(width + gap, 0, 0, 0)


def grey(ink: int) -> QColor:
    return QColor(ink, ink, ink)


def pen(ink: int, width: float, dashed: bool = False) -> QPen:
    line = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(grey(ink), width, line, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin)


@cache
def _font(size: int, bold: bool) -> QFont:
    """Sized in pixels and unhinted, it measures the same on a screen and at 1,200 dpi."""
    font = QFont(["Segoe UI", "Noto Sans", "Liberation Sans", QGuiApplication.font().family()])
    font.setPixelSize(size)
    font.setBold(bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setFeature(QFont.Tag("liga"), 0)  # or a search of the PDF would not find Jeffrey
    return font


@lru_cache(maxsize=16_384)
def _width(text: str, size: int, bold: bool) -> float:
    return QFontMetricsF(_font(size, bold)).horizontalAdvance(text)
