"""What a user has added to a saved plan, which saving it again would remove."""

from collections.abc import Iterator
from pathlib import Path

from core.files.reading.sources.sheets import Sheet
from core.files.workbook.archive import hides_any, part_names, sheet_names
from core.files.workbook.calendar_sheets import CALENDAR_SHEETS
from core.files.workbook.contract_sheets import BREAK_TABLE, CONTRACTS, NAMED_SHIFTS
from core.files.workbook.forecast_sheet import FORECAST
from core.files.workbook.hiring_sheets import HIRING_SHEETS
from core.files.workbook.history_sheets import HISTORY, MARKED_DAYS, QUEUE_HISTORY
from core.files.workbook.leave_sheets import LEAVE_SHEETS
from core.files.workbook.live_sheets import LIVE_SHEETS
from core.files.workbook.long_texts import LONG_TEXTS
from core.files.workbook.past_sheets import CARRIED_IN, PAST_WEEKS, PUBLISHED, PUBLISHED_BREAKS
from core.files.workbook.queue_sheets import QUEUE_SHEETS
from core.files.workbook.records import Settings, Sheets, Table, plain
from core.files.workbook.results_sheets import COVERAGE, RESULTS
from core.files.workbook.roster_sheets import BREAKS, ROSTER
from core.files.workbook.rules_sheet import RULES
from core.files.workbook.shift_type_sheets import BREAK_RULES, SHIFT_TYPES, TOUR_CAPS
from core.files.workbook.study_sheets import STUDIES, study_tables
from core.files.workbook.team_sheet import TEAM
from core.files.workbook.time_off_sheets import ABSENCE_KINDS, ABSENCES, MEETINGS
from core.files.workbook.unresolved_sheet import UNRESOLVED
from core.files.workbook.version import ABOUT
from core.files.workbook.week_sheets import WEEK_SHEETS

_OUR_SHEETS: tuple[Table | Settings, ...] = (
    ROSTER, BREAKS, RESULTS, COVERAGE, FORECAST, RULES, SHIFT_TYPES, BREAK_RULES, TOUR_CAPS, TEAM,
    HISTORY, MARKED_DAYS, STUDIES, ABOUT, CONTRACTS, BREAK_TABLE, ABSENCES, ABSENCE_KINDS, MEETINGS,
    PUBLISHED, PUBLISHED_BREAKS, PAST_WEEKS, CARRIED_IN, LONG_TEXTS, *CALENDAR_SHEETS, *LIVE_SHEETS,
    UNRESOLVED, NAMED_SHIFTS, *WEEK_SHEETS, *LEAVE_SHEETS,
    *HIRING_SHEETS, *QUEUE_SHEETS, QUEUE_HISTORY,
)  # fmt: skip
_FOREIGN_PARTS = {"xl/comments": "comments on cells", "xl/media/": "pictures", "xl/vba": "macros"}


def find_additions(path: Path, sheets: Sheets) -> list[str]:
    """Each in a few words, such as 'the sheet "Notes"'."""
    studies = [table for _, table in study_tables(sheets)]
    ours = {plain(layout.sheet): layout for layout in (*_OUR_SHEETS, *studies)}
    additions = []
    for name in sheet_names(path):
        layout = ours.get(plain(name))
        if layout is None:
            additions.append(f'the sheet "{name}"')
        elif name in sheets and isinstance(layout, Table):
            additions += _added_columns(sheets[name], layout)
        elif name in sheets and layout is RULES:
            additions += _added_rules(sheets[name])
        if layout in (TEAM, CONTRACTS, SHIFT_TYPES, ABSENCES) and hides_any(path, name, "col"):
            additions.append(f"the hiding of columns on {name}")
        elif layout is RULES and hides_any(path, name, "row"):
            additions.append(f"the hiding of rows on {name}")
    parts = part_names(path)
    foreign = (w for start, w in _FOREIGN_PARTS.items() if any(p.startswith(start) for p in parts))
    return [*additions, *foreign]


def _added_columns(sheet: Sheet, table: Table) -> Iterator[str]:
    top, ours = table.find(sheet)
    for column in sorted(set(range(sheet.width)) - set(ours.values())):
        filled = (row for row in range(top, len(sheet.rows)) if sheet.rows[row][column] is not None)
        if (row := next(filled, None)) == top:
            yield f'the column "{sheet.rows[top][column]}" on {sheet.name}'
        elif row is not None:
            yield f"the cell {sheet.place(row, column)}"


def _added_rules(sheet: Sheet) -> Iterator[str]:
    """A row of ours has a section's name, or else a label, its value and a note."""
    widths = {plain(section): 1 for section in RULES.sections}
    widths |= {
        h: 2 + bool(f.note) for fs in RULES.sections.values() for f in fs for h in f.headings
    }
    below_title = False
    for row, cells in enumerate(sheet.rows):
        filled = [column for column, cell in enumerate(cells) if cell is not None]
        width = widths.get(plain(cells[filled[0]]), 0) if filled else 0
        below_title = below_title or width > 0
        if below_title and filled and filled[-1] >= filled[0] + width:
            yield f"the cell {sheet.place(row, filled[-1])}"
