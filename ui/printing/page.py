"""A page, and what stands round every one: title, dates, footnote and page number."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import timedelta

from PySide6.QtCore import QRectF, QSizeF

from core.model.plan import Plan
from core.rostering.editing.publishing import is_published
from ui.kit import formats
from ui.printing.canvas import BLACK, DARK, RIGHT, Canvas, Style, split_left, split_top

_MARGIN, _HEADER, _FOOTER, _GAP = 32, 34, 12, 8
_NUMBER_WIDTH = 80
_LONGEST_TITLE = 200  # more than there is room for
# Until it is given a title, a plan has the name of the file that its calls came from.
_OF_A_REPORT = re.compile(
    r"_|\d{6}|\d{4}-\d\d|\b(?:history|forecasts?|reports?|export|calls|volumes?|intervals?|data)\b",
    re.IGNORECASE,
)

Drawing = Callable[[Canvas, QRectF], None]
"""Paints something into the box that it is given."""


@dataclass(frozen=True)
class Page:
    """Its body is painted only when it is shown or printed."""

    title: str
    body: Drawing
    footnote: str = ""
    weeks: Sequence[Plan] = ()  # that it is about, where those are not just the booklet's first
    is_for_staff: bool = False


def body_area(paper: QSizeF) -> QRectF:
    return _within_margins(paper).adjusted(0, _HEADER + _GAP, 0, -_FOOTER - _GAP)


def week_dates(plan: Plan, until: Plan | None = None) -> str:
    """Such as "Mon 2 Mar – Sun 8 Mar 2026", or nothing where the forecast has no dates."""
    monday, later = plan.forecast.monday, (until or plan).forecast.monday
    if monday is None or later is None:
        return ""
    first, last = formats.day_heading(0, monday), formats.day_heading(6, later)
    return f"{first} – {last} {(later + timedelta(6)).year}"


def version_text(plan: Plan) -> str:
    """Which of the published rosters this is, so that two on one wall can be told apart."""
    if not plan.published:
        return ""
    number = len(plan.published)
    return f"Version {number}" if is_published(plan) else f"Changed since version {number}"


def versions_text(weeks: Sequence[Plan]) -> str:
    """For a page of several weeks: each one's, where they differ."""
    if len(texts := {version_text(plan) for plan in weeks}) == 1:
        return texts.pop()
    own = (
        f"{len(p.published)}{'+' * (not is_published(p))}" if p.published else "draft"
        for p in weeks
    )
    return f"Versions {', '.join(own)}"


def paint_page(
    canvas: Canvas, paper: QSizeF, plan: Plan, page: Page, number: str, version: str = ""
) -> None:
    area = _within_margins(paper)
    header, _ = split_top(area, _HEADER)
    title, week = split_left(header.adjusted(0, 0, 0, -3), 0.62 * area.width(), _GAP)
    canvas.text(title, page.title, Style(17, bold=True))
    first, second = split_top(week, week.height() / 2)
    dates = week_dates(page.weeks[0], page.weeks[-1]) if page.weeks else week_dates(plan)
    name = "" if page.is_for_staff and _OF_A_REPORT.search(plan.title) else plan.title
    about = "  ·  ".join(filter(None, [version, name[:_LONGEST_TITLE]]))
    canvas.text(first if dates else week, about, Style(10, ink=DARK, align=RIGHT))
    canvas.text(second if about else week, dates, Style(11, bold=True, align=RIGHT))
    canvas.across(header, header.bottom(), BLACK, 1)

    page.body(canvas, body_area(paper))

    _, footer = split_top(area, area.height() - _FOOTER)
    note, corner = split_left(footer, footer.width() - _NUMBER_WIDTH)
    canvas.text(note, page.footnote, Style(8, ink=DARK))
    canvas.text(corner, number, Style(8, ink=DARK, align=RIGHT))


def _within_margins(paper: QSizeF) -> QRectF:
    return QRectF(_MARGIN, _MARGIN, paper.width() - 2 * _MARGIN, paper.height() - 2 * _MARGIN)
