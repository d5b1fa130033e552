"""The manager's summary, on one page: the figures, the week's heatmap and the risk."""

from collections import Counter
from functools import partial
from math import ceil

import numpy as np
from PySide6.QtCore import QRectF

from core.analysis.scoring import Score
from core.model.plan import Plan
from core.model.study import Unit
from core.model.week import Floats
from core.rostering.checks import broken_rules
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
from ui.printing.page import Page
from ui.printing.table import Column, Table, Text

FOR_MANAGERS = "For managers: this page shows costs."
_NOTE = Style(8, ink=DARK)
_GAP = 10


def summary_page(plan: Plan, score: Score) -> Page:
    return Page("Manager's summary", partial(_paint, plan, score), FOR_MANAGERS)


def _paint(plan: Plan, score: Score, canvas: Canvas, area: QRectF) -> None:
    figures, area = split_top(area, 46, _GAP)
    heatmap, area = split_top(area, 165, _GAP)
    basis = _basis(plan, score)
    lower, notes = split_top(area, area.height() - _NOTE.height(basis, area.width(), 4) - 6, 6)
    risk, days = split_left(lower, 0.52 * lower.width(), 2 * _GAP)
    _paint_figures(canvas, figures, plan, score)
    _paint_heatmap(canvas, heatmap, plan, score)
    _paint_risk(canvas, risk, score)
    days = canvas.paragraph(days, "Day by day", CAPTION)
    _day_table(plan, score, days.width()).paint(canvas, days.adjusted(0, 4, 0, 0))
    canvas.text(notes, basis, _NOTE)


def _paint_figures(canvas: Canvas, area: QRectF, plan: Plan, score: Score) -> None:
    figures = {
        f"chance of meeting {plan.rules.target}": formats.chance(score.confidence),
        "average service level": formats.percent(score.mean_tsf, 1),
        "wages": formats.money(score.labor_cost),
        "expected penalty": formats.money(score.expected_penalty),
        "people": formats.number(score.people),
        "paid hours": formats.number(score.paid_hours),
    }
    width = (area.width() + 6) / len(figures) - 6
    for caption, value in figures.items():
        box, area = split_left(area, width, 6)
        canvas.fill(box, FAINT)
        above, below = split_top(box.adjusted(2, 4, -2, -4), 25)
        size = next((n for n in (18, 14, 11) if Style(n, True).width(value) < above.width()), 8)
        canvas.text(above, value, Style(size, bold=True, align=CENTRE))
        canvas.text(below, caption, Style(8, ink=DARK, align=CENTRE))


def _paint_heatmap(canvas: Canvas, area: QRectF, plan: Plan, score: Score) -> None:
    """Only the hours with calls, so that a day's cells are wide enough to hold their figures."""
    area = canvas.paragraph(area, "Service level through the week, in percent", CAPTION)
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


# From so far below the target, this ink. Steps, unlike a smooth scale, survive a photocopier.
_SHADES = [
    (0.15, 40, "over 15 points short"),
    (0.05, 110, "5 to 15 short"),
    (0, 185, "up to 5 short"),
]


def _paint_level(canvas: Canvas, box: QRectF, level: float, goal: float) -> None:
    ink = next((ink for short, ink, _ in _SHADES if level < goal - short), FAINT)
    canvas.fill(box, ink)
    style = Style(6 if box.width() < 16 else 7, ink=WHITE if ink < 128 else BLACK, align=CENTRE)
    # Rounded down, so that a cell short of the target never shows the target's figure.
    canvas.text(box, formats.number(int(100 * level + 1e-9)), style)


def _paint_key(canvas: Canvas, area: QRectF, goal: float) -> None:
    entries = [(FAINT, f"{formats.number(100 * goal, int(100 * goal % 1 > 1e-6))}% or better")]
    entries += [(ink, text) for _, ink, text in reversed(_SHADES)] + [(WHITE, "no calls")]
    for ink, text in entries:
        swatch, area = split_left(area, 14, 4)
        canvas.fill(swatch, ink)
        canvas.frame(swatch, DARK, 0.3)
        words, area = split_left(area, _NOTE.width(text), 14)
        canvas.text(words, text, _NOTE)


def _paint_risk(canvas: Canvas, area: QRectF, score: Score) -> None:
    area = canvas.paragraph(area, "How the week may turn out: share of possible weeks", CAPTION)
    low, high = np.percentile(score.levels, [0.2, 100])
    x = Axis.over([low, high, max(score.goal - 0.02, 0), min(score.goal + 0.02, 1)], Unit.SHARE, 8)
    # The target is an edge, so that no bar holds both weeks that pass and weeks that fail.
    width = x.step / 5
    reach = ceil(x.span / width)
    edges = np.unique(np.clip(score.goal + width * np.arange(-reach, reach + 1), x.low, x.high))
    shares = np.histogram(np.clip(score.levels, x.low, x.high), edges)[0] / len(score.levels)
    y = Axis.over([0, shares.max()], Unit.SHARE, 4)
    plot = paint_axes(canvas, area.adjusted(0, 12, 0, 0), x, "The week's service level", y)
    for left, right, share in zip(edges, edges[1:], shares, strict=False):
        if share:
            bar = QRectF(plot)
            bar.setCoords(x.x(plot, left), y.y(plot, share), x.x(plot, right), plot.bottom())
            canvas.fill(bar, DARK if left < score.goal else LIGHT)
            canvas.frame(bar, BLACK, 0.3)
    target = x.x(plot, score.goal)
    canvas.down(plot.adjusted(0, -12, 0, 0), target, BLACK, 1.2)
    canvas.label(target - 4, plot.top() - 7, "miss", Style(8, bold=True, align=RIGHT))
    canvas.label(target + 4, plot.top() - 7, "pass", Style(8, bold=True))


def _day_table(plan: Plan, score: Score, width: float) -> Table:
    """A shift counts for the day on which it starts."""
    lines = plan.roster.lines if plan.roster else ()
    by_day = np.zeros((7, 3))
    for line in lines:
        for shift in line.shifts:
            hours = shift.paid_minutes / 60
            by_day[shift.day] += 1, hours, hours * plan.hourly_wage(line.name, line.shift_type)
    calls = plan.calls.reshape(7, -1).sum(axis=1)

    def row(name: str, calls: float, work: Floats) -> list[str]:
        return [name, *map(formats.number, [calls, *work[:2]]), formats.money(work[2])]

    monday = plan.forecast.monday
    days = [
        row(formats.day_heading(d, monday), calls[d], by_day[d]) for d in formats.day_order(monday)
    ]
    week = [Text(text, bold=True) for text in row("Week", calls.sum(), by_day.sum(axis=0))]
    columns = [
        Column(name, width / 5, RIGHT) for name in ("Calls", "Shifts", "Paid hours", "Wages")
    ]
    return Table([Column("Day", width / 5), *columns], [*days, week], 8)


def _basis(plan: Plan, score: Score) -> str:
    """What the figures rest on."""
    rules, errors = plan.rules, plan.forecast.uncertainty
    handle = np.average(plan.handle_seconds, weights=plan.calls if plan.calls.any() else None)
    patience = rules.patience_seconds
    inputs = [
        f"average handle time {formats.number(handle)} s",
        f"patience {formats.number(patience)} s" if patience else "nobody hanging up",
        f"shrinkage {formats.percent(rules.shrinkage_percent / 100)}",
        f"a penalty of {formats.money(rules.penalty_per_point)} a point",
    ]
    day = "as set" if errors.by_day else formats.percent(errors.day_cv)
    interval = "as set" if errors.by_interval else formats.percent(errors.interval_cv)
    sentences = [
        f"One week in twenty falls below {formats.percent(score.percentile(5), 1)}.",
        f"The figures come from {formats.number(len(score.levels))} possible weeks, so the chance "
        f"is good to {formats.number(100 * score.confidence_margin, 1)} points either way.",
        f"They assume {', '.join(inputs)}, and a forecast uncertainty of "
        f"{formats.percent(errors.week_cv)} for the week, {day} for a day and {interval} for an "
        f"interval. Service level formula: {rules.formula}.",
    ]
    if broken := Counter(fault.rule for fault in broken_rules(plan)):
        faults = ", ".join(f"{rule} ({count})" for rule, count in broken.items())
        sentences.insert(0, f"This roster breaks working rules: {faults}.")
    return " ".join(sentences)
