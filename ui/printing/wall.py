"""The weekly wall roster: a row for each person and a column for each day."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QRectF

from ui.kit import formats
from ui.printing.canvas import CENTRE, RIGHT
from ui.printing.page import Page
from ui.printing.staff import Member, hours_text, name_cells, name_columns
from ui.printing.table import Cell, Column, Table, width_for

_FOOTNOTE = "A shift stands under the day on which it starts. Hours leave out unpaid breaks."
_SIZES = (11, 10, 9)
_SMALLEST_SIZE = 8  # only where a twelve-hour clock leaves no room otherwise
_NAME_SHARE = 0.25  # of the width: the least that names must be left with


def wall_pages(staff: Sequence[Member], monday: date | None, area: QRectF) -> list[Page]:
    """On as few sheets as will do, and then in the largest type that fits them."""
    days = formats.day_order(monday)
    headings = [formats.day_heading(day, monday) for day in days]
    texts = {*headings, *(member.day_text(day).text for member in staff for day in days)}
    sizes = [n for n in _SIZES if 7.6 * width_for(texts, n) <= (1 - _NAME_SHARE) * area.width()]
    layouts = [
        _table(staff, dict(zip(days, headings, strict=True)), width_for(texts, size), size, area)
        for size in sizes or [_SMALLEST_SIZE]
    ]
    parts = min((table.split_thriftily(area.height()) for table in layouts), key=len)
    return [Page("Weekly roster", part.paint, _FOOTNOTE) for part in parts]


def _table(
    staff: Sequence[Member], days: dict[int, str], day_width: float, size: int, area: QRectF
) -> Table:
    hours = Column("Hours", width_for(["Hours", "00.00"], size), RIGHT)
    names = name_columns(staff, size, area.width() - hours.width - 7 * day_width)
    day_width = (area.width() - sum(column.width for column in [*names, hours])) / 7
    rows: list[list[Cell]] = [
        [*name_cells(member, names), *map(member.day_text, days), hours_text(member.line)]
        for member in staff
    ]
    columns = [*names, *(Column(heading, day_width, CENTRE) for heading in days.values()), hours]
    return Table(columns, rows, size)
