"""A finished week on one page: the result, its causes, each day's figures, and the record."""

from functools import partial

from PySide6.QtCore import QRectF

from core.analysis.review import Review, is_finished
from core.analysis.review_words import CAUSE_NAMES, figures_table
from core.analysis.track_record import TrackRecord, track_record
from core.model.plan import Plan
from core.schedule.centre import Centre
from ui.kit import formats
from ui.kit.outcome import STYLE
from ui.printing.canvas import DARK, LIGHT, RIGHT, Canvas, Style, split_left, split_top
from ui.printing.charts import CAPTION
from ui.printing.page import Page
from ui.printing.table import Cell, Column, Table, Text

_FOOTNOTE = "AHT is the handle time in seconds. Hours are those on the phones, before shrinkage."
_GAP, _BAR, _LOWER = 14, 19, 135


def review_pages(plan: Plan, centre: Centre | None) -> list[Page]:
    if not is_finished(plan):
        return []
    record = track_record(centre or Centre.of(plan), plan)
    return [Page("Review of the week", partial(_paint, record), _FOOTNOTE)]


def _paint(record: TrackRecord, canvas: Canvas, area: QRectF) -> None:
    found = record.reviews[-1]
    area = canvas.paragraph(area, found.result.words(STYLE), Style(20, bold=True), 1)
    area = canvas.paragraph(area, found.sentence(STYLE), Style(11), 2).adjusted(0, _GAP, 0, 0)
    table = _table(found, area.width(), area.height() - _LOWER - _GAP)
    top, lower = split_top(area, table.height, _GAP)
    table.paint(canvas, top)
    causes, words = split_left(lower, 0.48 * lower.width(), 2 * _GAP)
    _paint_causes(canvas, canvas.paragraph(causes, "From the plan to the result", CAPTION), found)
    words = canvas.paragraph(words, "Over the finished weeks", CAPTION)
    for sentence in record.words(STYLE):
        words = canvas.paragraph(words.adjusted(0, 5, 0, 0), sentence, Style(10), 3)


def _table(found: Review, width: float, height: float) -> Table:
    """Where the queues are too many for the page, those that missed come first."""
    (first, *headings), *texts = figures_table(found, style=STYLE)
    days = len(found.rows())
    texts[days:] = sorted(texts[days:], key=lambda row: row[0] not in found.result.missed)
    columns = [Column(first, 0.16 * width), *(Column(h, 0.105 * width, RIGHT) for h in headings)]
    rows: list[list[Cell]] = [
        [Text(t, at == days - 1) for t in row] for at, row in enumerate(texts)
    ]
    tables = [Table(columns, rows, n, pad, 2) for n, pad in ((10, 5), (9, 2.5), (7, 1))]
    return next((each for each in tables if each.height <= height), tables[-1].split(height)[0])


def _paint_causes(canvas: Canvas, area: QRectF, found: Review) -> None:
    points, (planned, actual) = found.points(), found.week.level
    rows = [
        ("Planned level", formats.percent(planned, 1), None),
        *((CAUSE_NAMES[c], f"{formats.signed(n, 1)} points", n) for c, n in points.items()),
        ("Actual level", formats.percent(actual, 1), None),
    ]
    low, high = min(0, *points.values()), max(0.1, *points.values())
    for name, text, value in rows:
        row, area = split_top(area, _BAR)
        words, bars = split_left(row, 160, 10)
        canvas.text(words, name, Style(10, bold=value is None))
        canvas.text(words, text, Style(10, bold=value is None, align=RIGHT))
        if value is not None:
            scale = bars.width() / (high - low)
            zero = bars.left() - low * scale
            bar = QRectF(zero + min(value, 0) * scale, row.top() + 4, abs(value) * scale, _BAR - 8)
            canvas.fill(bar, DARK if value < 0 else LIGHT)
            canvas.down(row, zero)
