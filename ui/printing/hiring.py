"""A hiring plan on one page, for a manager."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPolygonF

from core.hiring.result import HiringPlan
from core.model.plan import Plan
from core.model.study import Unit
from ui.kit import formats
from ui.kit.hiring_words import MONTH_HEADINGS, dated, month_rows, month_ticks
from ui.printing.booklet import Booklet
from ui.printing.canvas import (
    BLACK,
    CENTRE,
    DARK,
    LEFT,
    LIGHT,
    RIGHT,
    Canvas,
    Style,
    pen,
    split_left,
    split_top,
)
from ui.printing.charts import TICK, Axis
from ui.printing.options import PrintOptions
from ui.printing.page import Page
from ui.printing.table import Column, Table

_KEY = "Solid: trained people there. Dashed: people needed. Each band holds four futures in five."


def hiring_booklet(plan: Plan, found: HiringPlan) -> Booklet:
    own, ends = plan.hiring, (found.weeks[0].monday, found.weeks[-1].monday)
    footnote = (
        f"For {plan.rules.target} with a {formats.round_percent(found.wanted)} chance each week. "
        f"{own.attrition_percent:g}% leave a month. Weeks to recruit: {own.recruit_weeks}, to "
        f"train: {own.training_weeks}, to full speed: {own.ramp_weeks}. "
        f"Cost in all: {formats.money(found.cost)}."
    )
    weeks = [Plan(replace(plan.forecast, monday=day)) for day in ends]
    booklet = Booklet(plan, PrintOptions(printouts=()))
    booklet.pages.append(
        Page(f"Hiring plan from {dated(ends[0])}", partial(_paint, found), footnote, weeks)
    )
    return booklet


def _paint(found: HiringPlan, canvas: Canvas, area: QRectF) -> None:
    area = canvas.paragraph(area, found.answer(dated), Style(12, bold=True), 2)
    if notes := " ".join((*found.warnings(dated), *found.notes)):
        area = canvas.paragraph(area, notes, Style(8, ink=DARK), 4)
    rows, width = month_rows(found), area.width() / (len(MONTH_HEADINGS) + 0.5)
    columns = [Column(text, width, RIGHT if at else LEFT) for at, text in enumerate(MONTH_HEADINGS)]
    columns[0] = replace(columns[0], width=1.5 * width)
    months = Table(columns, rows, 8, 1.0 if len(rows) > 13 else 2.0)
    top, bottom = split_top(area.adjusted(0, 6, 0, 0), area.height() - months.height - 14, 8)
    months.paint(canvas, bottom)
    chart, side = split_left(top, 0.68 * top.width(), 14)
    _paint_chart(found, canvas, chart)
    _paint_intakes(found, canvas, side)


def _paint_intakes(found: HiringPlan, canvas: Canvas, area: QRectF) -> None:
    rows = [
        (dated(each.day), each.span + each.mix, formats.short_date(each.decide_by))
        for each in found.intakes
        if each.people >= 0.5
    ]
    widths = {"Starts": 0.28, "People": 0.47, "Decide by": 0.25}
    columns = [Column(text, share * area.width()) for text, share in widths.items()]
    first, *rest = Table(columns, rows, 8, 1.0).split(area.height() - 10)
    if rows:
        first.paint(canvas, area)
    if left := sum(len(part.rows) for part in rest):
        text = f"and {formats.count(left, 'more intake')}"
        canvas.label(area.left() + 4, area.top() + first.height + 7, text, Style(8, ink=DARK))


def _paint_chart(found: HiringPlan, canvas: Canvas, area: QRectF) -> None:
    weeks, painter = found.weeks, canvas.painter
    area = canvas.paragraph(area, _KEY, Style(8, ink=DARK))
    y = Axis.over((n for w in weeks for n in (*w.needed_range, *w.people_range)), Unit.NUMBER)
    x, plot = Axis(0, max(len(weeks) - 1, 1), 1, Unit.NUMBER), area.adjusted(26, 14, -14, -14)
    for tick in y.ticks:
        canvas.across(plot, y.y(plot, tick), LIGHT)
        canvas.label(plot.left() - 4, y.y(plot, tick), y.text(tick), Style(7, False, DARK, RIGHT))
    for place, text in month_ticks(found, 10):
        canvas.label(x.x(plot, place), plot.bottom() + 8, text, TICK)

    def points(values: list[float]) -> list[QPointF]:
        return [QPointF(x.x(plot, at), y.y(plot, value)) for at, value in enumerate(values)]

    for middle, band, dashed in (("people_needed", "needed", True), ("people", "people", False)):
        low, high = (points([getattr(w, f"{band}_range")[end] for w in weeks]) for end in (0, 1))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(0, 0, 0, 22 if dashed else 50))
        painter.drawPolygon(QPolygonF([*low, *high[::-1]]))
        painter.setPen(pen(BLACK, 1, dashed))
        painter.drawPolyline(QPolygonF(points([getattr(week, middle) for week in weeks])))
    for intake in (each for each in found.intakes if each.people >= 0.5):
        at = x.x(plot, (intake.day - weeks[0].monday).days / 7)
        canvas.down(plot, at, LIGHT)
        canvas.label(at, plot.top() - 6, f"+{intake.people:.0f}", Style(7, True, align=CENTRE))
