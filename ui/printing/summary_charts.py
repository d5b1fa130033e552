"""The charts of the manager's summary: the week's heatmap, and how it may turn out."""

from itertools import pairwise
from math import ceil

import numpy as np
from PySide6.QtCore import QRectF

from core.analysis.scoring import Score
from core.model.actuals import moment
from core.model.agreement import Period, Target
from core.model.plan import Plan
from core.model.study import Unit
from core.model.week import Floats
from core.queueing.banked import actuals_of
from ui.kit import formats
from ui.printing.canvas import (
    BLACK,
    CENTRE,
    DARK,
    FAINT,
    LIGHT,
    RIGHT,
    WHITE,
    Canvas,
    Style,
    split_left,
    split_top,
)
from ui.printing.charts import CAPTION, TICK, Axis, hour_label, hour_step, paint_axes

_NOTE = Style(8, ink=DARK)


def paint_heatmap(canvas: Canvas, area: QRectF, plan: Plan, score: Score) -> None:
    """Only the hours with calls, so that a day's cells are wide enough to hold their figures."""
    title = "Service level through the week, in percent"
    if (actuals := actuals_of(plan)) and any(each.minutes > 60 for each in actuals.reports):
        title += f". Up to {formats.clocked(moment(actuals.now))}, each total fills its hours"
    area = canvas.paragraph(area, title, CAPTION)
    area, key = split_top(area, area.height() - 14, 4)
    monday, levels = plan.forecast.monday, _levels_by_hour(plan, score)
    busy = np.flatnonzero(~np.isnan(levels).all(axis=(0, 2)))
    hours = range(busy[0], busy[-1] + 1) if len(busy) else range(24)
    grid = area.adjusted(54, 13, 0, 0)
    hour_width, height = grid.width() / len(hours), grid.height() / 7
    for row, day in enumerate(formats.day_order(monday)):
        strip = QRectF(grid.left(), grid.top() + row * height, grid.width(), height)
        canvas.label(area.left(), strip.center().y(), formats.day_heading(day, monday), Style(8))
        for level in levels[day, hours].ravel():
            box, strip = split_left(strip, hour_width / levels.shape[2])
            if not np.isnan(level):
                _paint_level(canvas, box, level, score.goal)
        canvas.across(grid, strip.bottom(), WHITE, 1)
    for hour in hours[:: hour_step(hour_width)]:
        x = grid.left() + (hour - hours[0]) * hour_width
        canvas.down(grid, x, WHITE, 1)
        canvas.label(x, grid.top() - 6, hour_label(hour), TICK)
    canvas.frame(grid, LIGHT)
    _paint_key(canvas, key.adjusted(54, 0, 0, 0), score.goal)


def _levels_by_hour(plan: Plan, score: Score) -> Floats:
    """(days, hours, cells of an hour). Quarter hours are paired, to leave room for a figure."""
    shape = 7, 24, min(60 // plan.grid.interval_minutes, 2), -1
    good = (np.nan_to_num(score.interval_levels) * plan.calls).reshape(shape).sum(axis=3)
    with np.errstate(invalid="ignore"):
        return good / plan.calls.reshape(shape).sum(axis=3)


def shades(goal: float) -> list[tuple[int, int]]:
    """(lowest percent, ink), from the target down to nought.

    Steps, unlike a smooth scale, survive a photocopier.
    """
    lows = [
        ceil(100 * goal - 1e-9),
        *(5 * round(20 * goal * share) for share in (0.9, 0.75, 0.5, 0.25)),
        0,
    ]
    inks = dict(zip(lows[::-1], (BLACK, 65, 110, 160, 205, FAINT), strict=True))
    return sorted((low, ink) for low, ink in inks.items() if low <= lows[0])[::-1]


def _paint_level(canvas: Canvas, box: QRectF, level: float, goal: float) -> None:
    # Rounded down, so that a cell short of the target never shows the target's figure.
    percent = max(int(100 * level + 1e-9), 0)
    ink = FAINT if level >= goal else next(ink for low, ink in shades(goal) if percent >= low)
    canvas.fill(box, ink)
    style = Style(6 if box.width() < 16 else 7, ink=WHITE if ink < 128 else BLACK, align=CENTRE)
    canvas.text(box, formats.number(percent), style)


def _paint_key(canvas: Canvas, area: QRectF, goal: float) -> None:
    entries = [(FAINT, f"{formats.number(100 * goal, int(100 * goal % 1 > 1e-6))}% or better")]
    entries += [(ink, f"{low}–{high - 1}") for (high, _), (low, ink) in pairwise(shades(goal))]
    entries.append((WHITE, "no calls"))
    for ink, text in entries:
        swatch, area = split_left(area, 14, 4)
        canvas.fill(swatch, ink)
        canvas.frame(swatch, DARK, 0.3)
        words, area = split_left(area, _NOTE.width(text), 14)
        canvas.text(words, text, _NOTE)


def paint_risk(canvas: Canvas, area: QRectF, plan: Plan, score: Score) -> None:
    period = "week" if plan.agreement.period is Period.WEEK else "period"
    whose = f" for {score.weakest_queue}" * bool(score.queues)
    area = canvas.paragraph(area, f"How the {period} may turn out{whose}", CAPTION, 1)
    score = score.queues.get(score.weakest_queue, score)
    low, high = np.percentile(score.levels, [0.2, 100])
    x = Axis.over([low, high, max(score.goal - 0.02, 0), min(score.goal + 0.02, 1)], Unit.SHARE, 8)
    # The target is an edge, so that no bar holds both weeks that pass and weeks that fail.
    width = x.step / 5
    reach = ceil(x.span / width)
    edges = np.unique(np.clip(score.goal + width * np.arange(-reach, reach + 1), x.low, x.high))
    shares = np.histogram(np.clip(score.levels, x.low, x.high), edges)[0] / len(score.levels)
    y = Axis.over([0, shares.max()], Unit.SHARE, 4)
    plot = paint_axes(canvas, area.adjusted(0, 12, 0, 0), x, f"The {period}'s service level", y)
    for left, right, share in zip(edges, edges[1:], shares, strict=False):
        if share:
            bar = QRectF(plot)
            bar.setCoords(x.x(plot, left), y.y(plot, share), x.x(plot, right), plot.bottom())
            canvas.fill(bar, DARK if left < score.goal else LIGHT)
            canvas.frame(bar, BLACK, 0.3)
    target = x.x(plot, score.goal)
    canvas.down(plot.adjusted(0, -12, 0, 0), target, BLACK, 1.2)
    # With further targets, a service level above the line is not yet a pass.
    below, above = (
        ("miss", "pass") if plan.agreement.targets == (Target.LEVEL,) else ("under", "over")
    )
    canvas.label(target - 4, plot.top() - 7, below, Style(8, bold=True, align=RIGHT))
    canvas.label(target + 4, plot.top() - 7, above, Style(8, bold=True))
