"""The weekly wall roster: a row for each person and a column for each day."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import QRectF

from core.model.roster import Pause
from core.model.week import DAYS
from ui.kit import formats
from ui.printing.canvas import CENTRE, DARK, RIGHT, WHITE, Canvas, Style
from ui.printing.page import Page
from ui.printing.staff import ENGAGED, Member, hours_text, name_cells, name_columns, pauses_of
from ui.printing.table import Cell, Column, Table, Text, width_for

_FOOTNOTE = "A shift stands under the day on which it starts. Hours leave out unpaid breaks."
_CHANGED = " A framed day has changed."
_SIZES = (11, 10, 9)
_SMALLEST_SIZE = 8  # only where a twelve-hour clock leaves no room otherwise
_NAME_SHARE = 0.25  # of the width: the least that names must be left with
_KEY, _KEY_GAP = Style(9), 4
_KEY_LETTERS, _FEWEST_FOR_A_LETTER = "ABCDEFGHJKLM", 3

_Letters = dict[tuple[int, str], str]


def wall_pages(staff: Sequence[Member], monday: date | None, area: QRectF) -> list[Page]:
    """On as few sheets as will do, and then in the largest type that fits them."""
    days = {day: formats.day_heading(day, monday) for day in formats.day_order(monday)}
    letters = _letters(staff)
    cells = [[_day_cell(member, day, letters) for day in days] for member in staff]
    texts = {*days.values(), *(part for row in cells for c in row for part in c.text.split("\n"))}
    sizes = [n for n in _SIZES if 7.6 * width_for(texts, n) <= (1 - _NAME_SHARE) * area.width()]
    layouts = [
        _table(staff, days, cells, width_for(texts, size), size, area)
        for size in sizes or [_SMALLEST_SIZE]
    ]
    key = "     ".join(
        f"({letter}) {DAYS[day]}: {meeting}".replace(" ", "\u00a0")
        for (day, meeting), letter in letters.items()
    )
    height = area.height() - (_KEY.height(key, area.width(), 6) + _KEY_GAP if key else 0)
    parts = min((table.split_thriftily(height) for table in layouts), key=len)
    footnote = _FOOTNOTE + _CHANGED * any(member.was for member in staff)
    return [Page("Weekly roster", partial(_paint, part, key), footnote) for part in parts]


def _letters(staff: Sequence[Member]) -> _Letters:
    """A meeting of several people stands once, in a key, so that their rows keep to one line."""
    attending = Counter(
        (shift.day, meeting)
        for member in staff
        for shift in member.line.shifts
        for meeting in pauses_of(shift, Pause.ACTIVITY)
    )
    largest = attending.most_common(len(_KEY_LETTERS))
    meetings = sorted(meeting for meeting, people in largest if people >= _FEWEST_FOR_A_LETTER)
    return dict(zip(meetings, _KEY_LETTERS, strict=False))


def _day_cell(member: Member, day: int, letters: _Letters) -> Text:
    cell, pauses = member.day_text(day), pauses_of(member.line.on(day), *ENGAGED)
    marks = "".join(letters.get((day, pause), "") for pause in pauses)
    note = "\n".join(pause for pause in pauses if (day, pause) not in letters)
    return replace(cell, text=f"{cell.text} ({marks})" if marks else cell.text, note=note)


def _table(
    staff: Sequence[Member],
    days: dict[int, str],
    cells: Sequence[Sequence[Text]],
    day_width: float,
    size: int,
    area: QRectF,
) -> Table:
    hours = Column("Hours", width_for(["Hours", "00.00"], size), RIGHT)
    names = name_columns(staff, size, area.width() - hours.width - 7 * day_width)
    names[0] = replace(names[0], width=max(names[0].width, width_for(["At work"], size)))
    day_width = (area.width() - sum(column.width for column in [*names, hours])) / 7
    rows: list[list[Cell]] = [
        [*name_cells(member, names), *week, hours_text(member.line)]
        for member, week in zip(staff, cells, strict=True)
    ]
    heads = Counter(shift.day for member in staff for shift in member.line.shifts)
    totals = ["At work", *[""] * (len(names) - 1), *(formats.number(heads[d]) for d in days), ""]
    rows.append([Text(text, bold=True, ink=WHITE, fill=DARK) for text in totals])
    columns = [*names, *(Column(heading, day_width, CENTRE) for heading in days.values()), hours]
    return Table(columns, rows, size)


def _paint(table: Table, key: str, canvas: Canvas, area: QRectF) -> None:
    table.paint(canvas, area)
    if key:
        canvas.paragraph(area.adjusted(0, table.height + _KEY_GAP, 0, 0), key, _KEY, 6)
