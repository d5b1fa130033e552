"""Leave in the columns of a list: which columns hold it, and what one row of them says."""

from datetime import date, timedelta

from core.files.reading.findings import Findings
from core.files.reading.language.days_off import absence_named
from core.files.reading.sources.cells import Cell
from core.files.reading.values.days import read_numbered_day
from core.files.reading.values.moments import read_moment
from core.files.staff.absences import LEAVE, kind_named, read_absences
from core.files.staff.cells import check_formula
from core.files.staff.columns import Column
from core.files.staff.layout import Layout
from core.files.staff.spelling import Spelling
from core.files.staff.words import is_unstated, text_of
from core.model.errors import check_range
from core.model.plan import Plan
from core.model.time_off import Absence


def leave_in(
    layout: Layout, row: int, column: Column, plan: Plan, spelling: Spelling, findings: Findings
) -> list[Absence]:
    """From one cell, or from a first date with a last one or a number of days."""
    cells, place = layout.view.rows[row], layout.view.place(row, column.at)
    nearest = sorted(layout.of("kind"), key=lambda each: abs(each.at - column.at))
    said = text_of(cells[nearest[0].at]) if nearest else ""
    kind = (said and (kind_named(said, plan) or said)) or absence_named(column.heading) or LEAVE
    ends = [_date_text(cells[at]) for at in (column.at, column.until) if at is not None]
    given = [text for text in ends if not is_unstated(text)]
    found = read_absences(" to ".join(given), plan, spelling, kind)
    counts = [text for each in layout.of("leave_days") if (text := text_of(cells[each.at]))]
    if len(given) == len(found) == 1 and (first := found[0].first) == found[0].last and first:
        if counts and (days := spelling.read_number(counts[0]) or 1) > 1:
            check_range("The number of days", days, 1, 1000)
            lead = "With no last date, the days were counted on the calendar, weekends too, in"
            findings.point_at(lead, [place])
            return [Absence(kind, first=first, last=first + timedelta(-(-days // 1) - 1))]
        if len(ends) == 2:
            findings.point_at(
                "Leave with only one of its two dates was taken for that day", [place]
            )
    return found


def _date_text(cell: Cell) -> str:
    """Without its time of day, and also where Excel's number for it has lost its format."""
    check_formula(cell)
    day = None if isinstance(cell, date) else read_numbered_day(cell)
    moment = read_moment(cell) if isinstance(cell, str) and not day else None
    day = day or (moment.day if moment else None)
    if day and day.numbers and (moment or text_of(cell).replace(".", "", 1).isdecimal()):
        return ("-" if day.order == "ymd" else "/").join(f"{n:02d}" for n in day.numbers)
    return text_of(cell)
