"""The manager's summary, on one page: the verdict, the figures, the week's heatmap and the risk."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QRectF

from core.analysis.remedies import Remedy
from core.analysis.scoring import Score
from core.analysis.verdict import agreement_name
from core.model.plan import Plan
from core.model.week import Floats
from ui.kit import formats
from ui.printing import summary_words as words
from ui.printing.canvas import CENTRE, DARK, FAINT, RIGHT, Canvas, Style, split_left, split_top
from ui.printing.page import Page
from ui.printing.summary_charts import paint_heatmap, paint_risk
from ui.printing.table import Cell, Column, Table, Text

FOR_MANAGERS = "For managers: this page shows costs."
_VERDICT, _FINDING, _NOTE = Style(13, bold=True), Style(9), Style(7, ink=DARK)
_GAP, _HEADING_WIDTH, _MOST_FINDING_LINES, _MOST_QUEUE_LINES = 8, 52, 3, 10


def summary_page(plan: Plan, score: Score, remedies: Sequence[Remedy] = ()) -> Page:
    findings = words.findings(plan, score, remedies)
    return Page("Manager's summary", partial(_paint, plan, score, findings), FOR_MANAGERS)


def _paint(
    plan: Plan, score: Score, findings: list[tuple[str, str]], canvas: Canvas, area: QRectF
) -> None:
    """The heatmap has the room that the words leave."""
    area = _paint_verdict(canvas, area, words.verdict(plan, score), findings)
    figures, area = split_top(area, 42, _GAP)
    basis = words.basis(plan, score)
    area, notes = split_top(area, area.height() - _NOTE.height(basis, area.width(), 3) - 5, 5)
    days = _day_table(plan, score, 0.52 * area.width())
    heatmap, lower = split_top(area, area.height() - days.height - _GAP, _GAP)
    table, risk = split_left(lower, 0.52 * lower.width(), 2 * _GAP)
    _paint_figures(canvas, figures, plan, score)
    paint_heatmap(canvas, heatmap, plan, score)
    days.paint(canvas, table)
    paint_risk(canvas, risk, plan, score)
    canvas.text(notes, basis, _NOTE)


def _paint_verdict(
    canvas: Canvas, area: QRectF, verdict: str, findings: list[tuple[str, str]]
) -> QRectF:
    """Returns what is left of the area."""
    area = canvas.paragraph(area, verdict, _VERDICT, 2).adjusted(0, 2, 0, 0)
    for heading, text in findings:
        left, right = split_left(area, _HEADING_WIDTH)
        canvas.paragraph(left, heading, Style(_FINDING.size, bold=True), 1)
        most = _MOST_QUEUE_LINES if heading == words.QUEUES else _MOST_FINDING_LINES
        rest = canvas.paragraph(right, text, _FINDING, most)
        area = area.adjusted(0, rest.top() - area.top() + 1, 0, 0)
    return area.adjusted(0, _GAP - 2, 0, 0)


def _paint_figures(canvas: Canvas, area: QRectF, plan: Plan, score: Score) -> None:
    figures = {
        f"Chance of meeting {agreement_name(plan)}": formats.chance(score.confidence),
        "Service level": formats.percent(score.mean_tsf, 1),
        "Wages": formats.money(score.labor_cost),
        "Expected penalty": formats.money(score.expected_penalty),
        "Expected cost": formats.money(score.expected_cost),
        "People": formats.number(score.people),
        "Paid hours": formats.hours(60 * score.paid_hours),
    }
    if plan.rules.confidence_percent is not None:  # then the penalty steers nothing
        del figures["Expected penalty"], figures["Expected cost"]
    small = Style(8, ink=DARK, align=CENTRE)
    needs = [max(small.width(caption), 70) for caption in figures]
    spare = (area.width() + 6 - sum(needs)) / len(figures) - 6
    for (caption, value), need in zip(figures.items(), needs, strict=True):
        box, area = split_left(area, need + spare, 6)
        canvas.fill(box, FAINT)
        above, below = split_top(box.adjusted(2, 3, -2, -3), 23)
        size = next((n for n in (17, 14, 11) if Style(n, True).width(value) < above.width()), 8)
        canvas.text(above, value, Style(size, bold=True, align=CENTRE))
        canvas.text(below, caption, small)


def _day_table(plan: Plan, score: Score, width: float) -> Table:
    """The week's row is the score's own, so that it cannot differ from the figures above it."""
    work, calls = _work_by_day(plan), plan.calls.reshape(7, -1).sum(axis=1)
    levels = score.outcome.day_levels if score.outcome else np.full(7, np.nan)

    def row(
        name: str, calls: float, level: float, shifts: float, hours: float, wages: float
    ) -> list[str]:
        service = "" if np.isnan(level) else formats.percent(level, 1)
        return [
            name,
            formats.number(calls),
            service,
            formats.number(shifts),
            formats.hours(60 * hours),
            formats.money(wages),
        ]

    monday = plan.forecast.monday
    rows: list[Sequence[Cell]] = [
        row(formats.day_heading(d, monday), calls[d], levels[d], *work[d])
        for d in formats.day_order(monday)
    ]
    level = score.outcome.week_level if score.outcome else score.mean_tsf
    week = row("Week", calls.sum(), level, work[:, 0].sum(), score.paid_hours, score.labor_cost)
    headings = "Calls forecast", "Service level", "Shifts", "Paid hours", "Wages"
    shares = 0.19, 0.18, 0.11, 0.16, 0.18
    columns = [Column(h, share * width, RIGHT) for h, share in zip(headings, shares, strict=True)]
    rows.append([Text(text, bold=True) for text in week])
    return Table([Column("Day", 0.18 * width), *columns], rows, 8, padding=2)


def _work_by_day(plan: Plan) -> Floats:
    """(days, 3): shifts, paid hours and wages. Overtime is the last hours of someone's week."""
    by_day, premiums = np.zeros((7, 3)), plan.rules.premiums
    for line in plan.roster.lines if plan.roster else ():
        wage, left = plan.hourly_wage(line.name, line.shift_type), plan.overtime_minutes(line)
        for shift in reversed(line.shifts):
            over = left if shift is line.shifts[0] else min(left, shift.paid_minutes)
            paid_as = shift.paid_minutes * (premiums.rate(shift) if premiums.by_time else 1)
            paid_as += plan.clock_minutes(replace(line, shifts=(shift,)))
            paid_as += over * premiums.overtime_percent / 100
            by_day[shift.day] += 1, shift.paid_minutes / 60, wage * paid_as / 60
            left -= over
    return by_day
