"""The weekly wall roster: a row for each person and a column for each day."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import QRectF

from core.model.roster import Pause
from core.model.time_off import AWAY
from core.model.week import DAYS
from ui.kit import formats
from ui.printing.canvas import CENTRE, DARK, RIGHT, WHITE, Canvas, Style
from ui.printing.page import Page
from ui.printing.staff import ENGAGED, Member, hours_text, name_cells, name_columns, pauses_of
from ui.printing.table import Cell, Column, Table, Text, width_for

_FOOTNOTE = "A shift stands under the day on which it starts. Hours leave out unpaid breaks."
_CHANGED = " A framed day has changed."
_AT_WORK = "At work"
_SIZES = (11, 10, 9, 8)  # the last only where a twelve-hour clock leaves no room otherwise
_NAME_SHARE = 0.25  # of the width: what long names must be left with
_LEAST_FOR_NAMES = 130
_KEY, _KEY_GAP = Style(9), 4
_KEY_LETTERS, _FEWEST_FOR_A_LETTER = "ABCDEFGHJKLM", 3

_Letters = dict[tuple[int, str], str]


def wall_pages(
    staff: Sequence[Member], monday: date | None, area: QRectF, shown: Sequence[int] = ()
) -> list[Page]:
    """On as few sheets as will do, and then in the largest type that fits them.

    The days `shown` are by default all seven.
    """
    days = {day: formats.day_heading(day, monday) for day in shown or formats.day_order(monday)}
    letters = _letters(staff)
    cells = [[_day_cell(member, day, letters) for day in days] for member in staff]
    tables = [_table(staff, days, cells, size, area.width()) for size in _SIZES]
    layouts = [table for table, fits in tables[:-1] if fits] or [tables[-1][0]]
    key = "     ".join(
        f"({letter}) {DAYS[day]}: {meeting}".replace(" ", "\u00a0")
        for (day, meeting), letter in letters.items()
    )
    height = area.height() - (_KEY.height(key, area.width(), 6) + _KEY_GAP if key else 0)
    # The head counts are not worth a sheet of their own.
    layouts += [replace(table, rows=table.rows[:-1]) for table in layouts]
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
    own = (pause for pause in pauses if (day, pause) not in letters)
    note = "\n".join(filter(None, [cell.note, *own]))
    return replace(cell, text=f"{cell.text} ({marks})" if marks else cell.text, note=note)


def _table(
    staff: Sequence[Member],
    days: dict[int, str],
    cells: Sequence[Sequence[Text]],
    size: int,
    width: float,
) -> tuple[Table, bool]:
    """And whether it leaves the names room enough. A day on which nobody works is narrow."""
    heads = Counter(shift.day for member in staff for shift in member.line.shifts)
    texts = {*days.values(), *(part for row in cells for c in row for part in c.text.split("\n"))}
    narrow = {
        d: width_for([text, AWAY], size) for d, text in days.items() if heads and not heads[d]
    }
    hours = Column("Hours", width_for(["Hours", "00.00"], size), RIGHT)
    shared, wide = width - hours.width - sum(narrow.values()), len(days) - len(narrow)
    for_names = shared - wide * width_for(texts, size)
    names = name_columns(staff, size, max(for_names, _LEAST_FOR_NAMES))
    names[0] = replace(names[0], width=max(names[0].width, width_for([_AT_WORK], size)))
    day_width = (shared - sum(column.width for column in names)) / wide
    columns = [Column(text, narrow.get(day, day_width), CENTRE) for day, text in days.items()]
    rows: list[list[Cell]] = [
        [*name_cells(member, names), *week, hours_text(member.line)]
        for member, week in zip(staff, cells, strict=True)
    ]
    totals = [_AT_WORK, *[""] * (len(names) - 1), *(formats.number(heads[d]) for d in days), ""]
    rows.append([Text(text, bold=True, ink=WHITE, fill=DARK) for text in totals])
    wanted = sum(column.width for column in name_columns(staff, size, _NAME_SHARE * width))
    return Table([*names, *columns, hours], rows, size), for_names >= wanted


def _paint(table: Table, key: str, canvas: Canvas, area: QRectF) -> None:
    table.paint(canvas, area)
    if key:
        canvas.paragraph(area.adjusted(0, table.height + _KEY_GAP, 0, 0), key, _KEY, 6)
