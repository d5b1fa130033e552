"""The table that shows the staff how the unpopular shifts have been shared out."""

from collections.abc import Sequence

from PySide6.QtCore import QRectF

from core.model.plan import Plan
from core.rostering.fairness import Standing, standings
from ui.kit import formats
from ui.printing.canvas import CENTRE
from ui.printing.page import Page
from ui.printing.staff import Member, name_cells, name_columns
from ui.printing.table import Cell, Column, Table

_SIZES = (11, 10, 9)
_COUNTS = {
    "Weeks counted": "weeks",
    "Weekends": "weekends",
    "Saturdays": "saturdays",
    "Sundays": "sundays",
    "Early shifts": "earlies",
    "Late shifts": "lates",
}


def fairness_pages(plan: Plan, staff: Sequence[Member], area: QRectF) -> list[Page]:
    """A count that is nought for everybody has no column."""
    by_name = {standing.name: standing for standing in standings(plan)}
    people = [
        (member, by_name[member.line.name]) for member in staff if member.line.name in by_name
    ]
    if not people:
        return []
    layouts = (_table(people, size, area.width()) for size in _SIZES)
    parts = min((table.split_thriftily(area.height()) for table in layouts), key=len)
    weeks = max(standing.weeks for _, standing in people)
    period = f"the last {weeks} weeks" if weeks > 1 else "this week"
    early, late = map(formats.clock, (plan.rules.early_before, plan.rules.late_after))
    footnote = (
        f"This week is counted. An early shift starts before {early}, and a late one ends after "
        f"{late}. Contracts and availability differ, so compare like with like."
    )
    return [Page(f"Who has had which shifts: {period}", part.paint, footnote) for part in parts]


def _table(people: Sequence[tuple[Member, Standing]], size: int, width: float) -> Table:
    counts = {
        heading: [formats.number(getattr(standing, name)) for _, standing in people]
        for heading, name in _COUNTS.items()
        if any(getattr(standing, name) for _, standing in people)
    }
    if any(standing.wishes for _, standing in people):
        counts["Wishes met"] = [f"{s.wishes_met} of {s.wishes}" * bool(s.wishes) for _, s in people]
    names = name_columns([member for member, _ in people], size, 0.4 * width)
    each = (width - sum(column.width for column in names)) / len(counts)
    rows: list[list[Cell]] = [
        [*name_cells(member, names), *figures]
        for (member, _), *figures in zip(people, *counts.values(), strict=True)
    ]
    return Table([*names, *(Column(heading, each, CENTRE) for heading in counts)], rows, size)
