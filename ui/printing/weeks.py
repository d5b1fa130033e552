"""Several weeks at a glance: the wall roster of a month, and a slip for the whole range."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import partial
from itertools import accumulate
from math import ceil

from PySide6.QtCore import QRectF

from core.model.plan import Plan
from core.model.week import DAYS
from ui.kit import formats
from ui.printing.canvas import BLACK, CENTRE, DARK, MIDDLE, RIGHT, WHITE, Canvas, Style, split_top
from ui.printing.page import Page, week_dates
from ui.printing.slips import day_details
from ui.printing.staff import (
    ENGAGED,
    Member,
    days_in_use,
    hours_text,
    in_order,
    name_cells,
    name_columns,
    pauses_of,
    staff_of,
)
from ui.printing.table import Cell, Column, Table, Text, width_for

_SIZES, _SIDE, _MOST_FOR_NAMES = (9, 8, 7), 1.0, 130
_BAND, _KEY, _GAP = Style(9, bold=True), Style(8), 4
_NAME, _PAD = Style(11, bold=True), 8
_STARTS = "A shift stands under the day on which it starts."
_STARRED, _FRAMED = " * marks a meeting or hours away: see the slip.", " A framed day has changed."


@dataclass(frozen=True)
class _Week:
    plan: Plan
    monday: date
    staff: dict[str, Member]
    days: list[int]

    @classmethod
    def of(cls, plan: Plan, team: str | None, skills: bool) -> "_Week":
        staff = staff_of(plan, team, skills)
        by_name = {member.line.name: member for member in staff}
        return cls(plan, plan.forecast.monday or date.min, by_name, days_in_use(plan, staff))


def month_pages(
    plans: Sequence[Plan], team: str | None, area: QRectF, skills: bool = False
) -> list[Page]:
    """As many weeks across a sheet as fit, and then in the largest type that fits them."""
    weeks = [_Week.of(plan, team, skills) for plan in plans]
    if not _everyone(weeks):
        return []
    for sheets in range(1, len(weeks) + 1):
        across = ceil(len(weeks) / sheets)
        groups = [weeks[first : first + across] for first in range(0, len(weeks), across)]
        for size in _SIZES:
            tables = [_wall(group, size, area.width()) for group in groups]
            if all(fits for _, fits in tables) or (across, size) == (1, _SIZES[-1]):
                pairs = zip(groups, tables, strict=True)
                return [page for group, (table, _) in pairs for page in _sheets(group, table, area)]
    return []


def range_slip_pages(
    plans: Sequence[Plan], team: str | None, changed_only: bool, area: QRectF, skills: bool = False
) -> list[Page]:
    """A row for each week. A slip that is too long for a sheet goes on in a second one."""
    weeks, width = [_Week.of(plan, team, skills) for plan in plans], area.width() - 2 * _PAD
    days = sorted({day for week in weeks for day in week.days})
    sheets: list[list[tuple[str, Table]]] = []
    room, dates = 0.0, week_dates(plans[0], plans[-1])
    for who in _everyone(weeks):
        own = [(week, week.staff[who.line.name]) for week in weeks if who.line.name in week.staff]
        has_changed = any(member.was for _, member in own)
        if who.is_open or (changed_only and not has_changed):
            continue
        about = [
            who.line.name,
            who.team,
            who.skills,
            dates,
            "Replaces your earlier slip" * has_changed,
        ]
        heading = "  ·  ".join(filter(None, about))
        above = _NAME.height(heading, width) + _GAP + 2 * _PAD
        for table in _slip(own, days, width).split(area.height() - above):
            if above + table.height > room:
                sheets.append([])
                room = area.height()
            sheets[-1].append((heading, table))
            room -= above + table.height
    footnote = f"Cut along the dashed lines. {_STARTS}"
    return [Page("Your weeks", partial(_paint_slips, each), footnote, plans) for each in sheets]


def _everyone(weeks: Sequence[_Week]) -> list[Member]:
    return in_order({name: m for week in weeks for name, m in week.staff.items()}.values())


def _wall(weeks: Sequence[_Week], size: int, width: float) -> tuple[Table, bool]:
    """And whether every cell fits its column."""
    staff, days = _everyone(weeks), [(week, day) for week in weeks for day in week.days]
    names = name_columns(staff, size, _MOST_FOR_NAMES)
    names[0] = replace(names[0], width=max(names[0].width, width_for(["At work"], size)))
    rows: list[list[Cell]] = []
    texts = {(text, True) for text in DAYS}
    for who in staff:
        own = [week.staff[who.line.name] for week in weeks if who.line.name in week.staff]
        cells = [_short(week.staff.get(who.line.name), day) for week, day in days]
        texts |= {(part, cell.bold) for cell in cells for part in cell.text.split("\n")}
        hours = formats.hours(sum(member.line.contract_minutes for member in own))
        rows.append([*name_cells(who, names), *cells, hours])
    heads = (sum(bool(m.line.on(day)) for m in week.staff.values()) for week, day in days)
    totals = ["At work", *[""] * (len(names) - 1), *map(formats.number, heads), ""]
    rows.append([Text(text, bold=True, ink=WHITE, fill=DARK) for text in totals])
    total = Column("Hours", width_for(["Hours", "000.00"], size) - 4, RIGHT)
    each = (width - total.width - sum(column.width for column in names)) / len(days)
    columns = [
        Column(f"{DAYS[day]}\n{(week.monday + timedelta(day)).day}", each, CENTRE)
        for week, day in days
    ]
    needed = max(Style(size, bold).width(text) for text, bold in texts) + 2 * _SIDE + 0.1
    return Table([*names, *columns, total], rows, size, 1.5, side_padding=_SIDE), needed <= each


def _short(member: Member | None, day: int) -> Text:
    """The shift's name, or its start above its end. Nothing for someone who is not employed."""
    if member is None:
        return Text("")
    cell = replace(member.day_text(day), note="", bold=False)
    if not (shift := member.line.on(day)):
        return cell
    hours = (time for part in shift.parts for time in formats.span(part).split("–"))
    text = member.shift_names.get(day) or "\n".join(time.removeprefix("0") for time in hours)
    return replace(cell, text=text + "\n*" * bool(pauses_of(shift, *ENGAGED)))


def _sheets(weeks: Sequence[_Week], table: Table, area: QRectF) -> list[Page]:
    named = {
        f"{name} {formats.spans(shift.parts)}".replace(" ", "\u00a0"): shift.start
        for member in (member for week in weeks for member in week.staff.values())
        for shift in member.line.shifts
        if (name := member.shift_names.get(shift.day))
    }
    key = "     ".join(sorted(named, key=named.__getitem__))
    room = (
        area.height()
        - _BAND.leading
        - _GAP
        - (_KEY.height(key, area.width(), 6) + _GAP) * bool(key)
    )
    plans = [week.plan for week in weeks]
    cells = [cell for row in table.rows for cell in row if isinstance(cell, Text)]
    note = _STARTS + _STARRED * any(cell.text.endswith("\n*") for cell in cells)
    note += _FRAMED * any(cell.framed for cell in cells)
    # The head counts are not worth a sheet of their own.
    parts = min((t.split(room) for t in (table, replace(table, rows=table.rows[:-1]))), key=len)
    return [Page("Roster", partial(_paint_wall, weeks, t, key), note, plans) for t in parts]


def _paint_wall(
    weeks: Sequence[_Week], table: Table, key: str, canvas: Canvas, area: QRectF
) -> None:
    band, area = split_top(area, _BAND.leading, _GAP)
    table.paint(canvas, area)
    lefts = [*accumulate((column.width for column in table.columns), initial=area.left())]
    at, height = len(table.columns) - 1 - sum(len(week.days) for week in weeks), table.height
    for week in weeks:
        left, right = lefts[at], lefts[(at := at + len(week.days))]
        box = QRectF(left, band.top(), right - left, area.top() + height - band.top())
        title = QRectF(left + 3, band.top() + 2, right - left - 3, band.height())
        canvas.text(title, f"Week of {formats.short_date(week.monday)}", _BAND)
        canvas.frame(box, BLACK, 0.7)
    if key:
        canvas.paragraph(area.adjusted(0, height + _GAP, 0, 0), key, _KEY, 6)


def _slip(own: Sequence[tuple[_Week, Member]], days: Sequence[int], width: float) -> Table:
    rows: list[list[Cell]] = []
    for week, member in own:
        cells = [replace(member.day_text(day), note=day_details(member, day)) for day in days]
        dated = [
            replace(cell, text=f"{formats.short_date(week.monday + timedelta(day))}: {cell.text}")
            for day, cell in zip(days, cells, strict=True)
        ]
        overtime = member.overtime_minutes and f"{formats.hours(member.overtime_minutes)} overtime"
        rows.append([*dated, Text(hours_text(member.line), note=overtime or "")])
    hours = Column("Hours", width_for(["00.00 overtime"], 7), RIGHT)
    columns = [Column(DAYS[day], (width - hours.width) / len(days)) for day in days]
    return Table([*columns, hours], rows, 8, padding=2.2)


def _paint_slips(slips: Sequence[tuple[str, Table]], canvas: Canvas, area: QRectF) -> None:
    for heading, table in slips:
        above = _NAME.height(heading, area.width() - 2 * _PAD) + _GAP + 2 * _PAD
        box, area = split_top(area, above + table.height)
        canvas.frame(box, MIDDLE, dashed=True)
        rest = canvas.paragraph(box.adjusted(_PAD, _PAD, -_PAD, 0), heading, _NAME)
        table.paint(canvas, rest.adjusted(0, _GAP, 0, 0))
