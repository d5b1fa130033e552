"""A blank forecast workbook, for those who have none of their own."""

from io import BytesIO
from pathlib import Path

from xlsxwriter import Workbook

from core.files.atomic import replacing
from core.model.forecast import MAX_HANDLE_SECONDS
from core.model.limits import MAX_CALLS
from core.model.week import DAY_MINUTES, DAY_NAMES, WeekGrid

# Each is (the sheet's name, its title, its advice, the most that a cell may hold).
_SHEETS = (
    (
        "Calls",
        "Calls offered",
        "Type or paste the number expected in each interval. Leave closed hours empty.",
        MAX_CALLS,
    ),
    (
        "AHT",
        "Average handle time (seconds)",
        "Optional. Leave this sheet empty to give one figure for all intervals in CallRoster.",
        MAX_HANDLE_SECONDS,
    ),
)
_HEADING_ROW = 3


def write_template(path: Path, interval_minutes: int = 30) -> None:
    grid, content = WeekGrid(interval_minutes), BytesIO()
    with Workbook(content, {"in_memory": True}) as book:
        heading = book.add_format(
            {"bold": True, "bottom": 1, "align": "right", "bg_color": "#E8EEF6"}
        )
        clock = book.add_format({"num_format": "hh:mm", "bold": True})
        for name, title, advice, most in _SHEETS:
            sheet = book.add_worksheet(name)
            sheet.write(0, 0, advice, book.add_format({"italic": True}))
            sheet.write(
                _HEADING_ROW - 1, 0, title, book.add_format({"bold": True, "font_size": 14})
            )
            sheet.write_row(_HEADING_ROW, 0, ("Time", *DAY_NAMES), heading)
            starts = [start / DAY_MINUTES for start in range(0, DAY_MINUTES, interval_minutes)]
            sheet.write_column(_HEADING_ROW + 1, 0, starts, clock)
            rule = {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": most}
            rule["error_message"] = f"Enter a number from 0 to {most:,}."
            sheet.data_validation(_HEADING_ROW + 1, 1, _HEADING_ROW + grid.per_day, 7, rule)
            sheet.set_column(0, 7, 12)
            sheet.freeze_panes(_HEADING_ROW + 1, 1)
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())
