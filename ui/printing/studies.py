"""A study on paper: its question, its answer in words, its chart and its table."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt

from core.model.study import Column as Measure
from core.model.study import Study, Unit, finite_number
from ui.kit import formats
from ui.printing.canvas import (
    BLACK,
    DARK,
    LEFT,
    LIGHT,
    MIDDLE,
    RIGHT,
    WHITE,
    Canvas,
    Style,
    grey,
    pen,
    split_left,
    split_top,
)
from ui.printing.charts import Axis, paint_axes
from ui.printing.page import Drawing, Page
from ui.printing.summary import FOR_MANAGERS
from ui.printing.table import Column, Table, width_for

_ANSWER, _KEY = Style(10), Style(8)
_MOST_ANSWER_LINES, _CHART_HEIGHT, _GAP, _SIZE = 12, 215, 10, 8
_INKS = (DARK, LIGHT, WHITE, MIDDLE, BLACK)
_DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine)


def study_pages(study: Study, area: QRectF) -> list[Page]:
    above = _ANSWER.height(study.answer, area.width(), _MOST_ANSWER_LINES) + _GAP
    above += _CHART_HEIGHT + _GAP if study.chart and study.rows else 0
    first, *rest = _table(study, area.width()).split(area.height(), area.height() - above)
    bodies: list[Drawing] = [partial(_paint_first, study, first), *(part.paint for part in rest)]
    return [Page(study.question, body, FOR_MANAGERS) for body in bodies]


def _paint_first(study: Study, table: Table, canvas: Canvas, area: QRectF) -> None:
    area = canvas.paragraph(area, study.answer, _ANSWER, _MOST_ANSWER_LINES).adjusted(0, _GAP, 0, 0)
    if study.chart and study.rows:
        chart, area = split_top(area, _CHART_HEIGHT, _GAP)
        _paint_charts(canvas, chart, study, study.column(study.chart.x), study.chart.y)
    if table.rows:
        table.paint(canvas, area)


def _table(study: Study, width: float) -> Table:
    """Each column is as wide as its values and the longest word of its heading, then shares."""
    texts = [[formats.column_cell(v, c) for v in study.values(c.key)] for c in study.columns]
    needs = [
        width_for(["", *column.heading.split(), *values], _SIZE, 0.4 * width)
        for column, values in zip(study.columns, texts, strict=True)
    ]
    spare = width - sum(needs)
    widths = [need + spare * (1 / len(needs) if spare > 0 else need / sum(needs)) for need in needs]
    columns = [
        Column(column.heading, width, LEFT if column.unit is Unit.TEXT else RIGHT)
        for column, width in zip(study.columns, widths, strict=True)
    ]
    return Table(columns, list(zip(*texts, strict=True)), _SIZE)


def _paint_charts(
    canvas: Canvas, area: QRectF, study: Study, x: Measure, keys: Sequence[str]
) -> None:
    """Side by side, one for each unit: money and percentages cannot share an axis."""
    measures = [study.column(key) for key in keys]
    units = dict.fromkeys(measure.unit for measure in measures)
    width = (area.width() + 2 * _GAP) / max(len(units), 1) - 2 * _GAP
    for unit in units:
        panel, area = split_left(area, width, 2 * _GAP)
        series = [measure for measure in measures if measure.unit is unit]
        key, panel = split_top(panel, 10, 4)
        _paint_key(canvas, key, series, bars=x.unit is Unit.TEXT)
        (_paint_bars if x.unit is Unit.TEXT else _paint_lines)(canvas, panel, study, x, series)


def _paint_key(canvas: Canvas, area: QRectF, series: Sequence[Measure], bars: bool) -> None:
    for index, measure in enumerate(series):
        sample, area = split_left(area, 22, 4)
        if bars:
            _paint_bar(canvas, sample.adjusted(8, 1, 0, -1), index)
        else:
            middle = sample.center().y()
            _paint_line(
                canvas, [QPointF(sample.left(), middle), QPointF(sample.right() - 3, middle)], index
            )
        words, area = split_left(area, _KEY.width(measure.heading), 12)
        canvas.text(words, measure.heading, _KEY)


def _paint_bars(
    canvas: Canvas, area: QRectF, study: Study, x: Measure, series: Sequence[Measure]
) -> None:
    """Lying down, so that long names can be read."""
    names = [formats.cell(name, x.unit) for name in study.values(x.key)]
    values = [[finite_number(value) for value in study.values(measure.key)] for measure in series]
    axis = Axis.over(
        [0, *(v for column in values for v in column if v is not None)], series[0].unit
    )
    labels, area = split_left(area, width_for(names, _SIZE, 0.35 * area.width()), 4)
    plot = paint_axes(canvas, area, axis, "", None)
    band = plot.height() / len(names)
    thickness = min(0.75 * band / len(series), 16)
    for row, name in enumerate(names):
        top = plot.top() + row * band
        if band >= 7:
            canvas.text(
                QRectF(labels.left(), top, labels.width(), band), name, Style(_SIZE, align=RIGHT)
            )
        top += (band - thickness * len(series)) / 2
        for index, column in enumerate(values):
            if (value := column[row]) is not None:
                zero, end = axis.x(plot, 0), axis.x(plot, value)
                bar = QRectF(zero, top + index * thickness, end - zero, thickness)
                _paint_bar(canvas, bar.normalized(), index)
    canvas.down(plot, axis.x(plot, 0), BLACK)


def _paint_lines(
    canvas: Canvas, area: QRectF, study: Study, x: Measure, series: Sequence[Measure]
) -> None:
    lines = [_points(study, x, measure) for measure in series]
    across = Axis.over((point[0] for line in lines for point in line), x.unit, 8)
    up = Axis.over((point[1] for line in lines for point in line), series[0].unit)
    plot = paint_axes(canvas, area, across, x.heading, up)
    for index, line in enumerate(lines):
        _paint_line(canvas, [QPointF(across.x(plot, a), up.y(plot, b)) for a, b in line], index)


def _points(study: Study, x: Measure, y: Measure) -> list[tuple[float, float]]:
    pairs = zip(
        map(finite_number, study.values(x.key)),
        map(finite_number, study.values(y.key)),
        strict=True,
    )
    return sorted((a, b) for a, b in pairs if a is not None and b is not None)


def _paint_bar(canvas: Canvas, bar: QRectF, index: int) -> None:
    canvas.fill(bar, _INKS[index % len(_INKS)])
    canvas.frame(bar, BLACK, 0.4)


def _paint_line(canvas: Canvas, points: Sequence[QPointF], index: int) -> None:
    """Series differ by their dashes and the shade of their dots."""
    stroke = pen(BLACK, 1.1)
    stroke.setStyle(_DASHES[index % len(_DASHES)])
    canvas.painter.setPen(stroke)
    canvas.painter.drawLines([QLineF(a, b) for a, b in pairwise(points)])
    canvas.painter.setPen(pen(BLACK, 0.6))
    canvas.painter.setBrush(grey(_INKS[index % len(_INKS)]))
    for point in points:
        canvas.painter.drawEllipse(point, 2.6, 2.6)
