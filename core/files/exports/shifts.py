"""A CSV file with a row for each shift, and in it all that is known of that shift."""

import csv
from datetime import timedelta
from pathlib import Path

from core.files.atomic import replacing
from core.model.plan import Plan
from core.model.roster import Line, Shift
from core.model.week import DAY_MINUTES, DAYS, format_clock

_HEADINGS = (
    "Name", "Team", "Shift type", "Day", "Date", "Start", "End date", "End",
    "Hours", "Paid hours", "Breaks", "Open line",
)  # fmt: skip
_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")


def write_shifts(plan: Plan, path: Path, decimal_comma: bool = False) -> None:
    """With `decimal_comma`, semicolons separate the columns, as Excel then expects."""
    # Without the byte-order mark Excel garbles accented names.
    with replacing(path) as draft, draft.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, delimiter=";" if decimal_comma else ",")
        writer.writerow(_HEADINGS)
        for line in plan.roster.lines if plan.roster else ():
            for shift in line.shifts:
                writer.writerow(_cell(value, decimal_comma) for value in _row(plan, line, shift))


def describe_breaks(shift: Shift) -> list[str]:
    """Each like "Lunch 12:00-12:30 (unpaid)"."""
    return [
        f"{pause.name} {format_clock(shift.start + pause.offset)}-"
        f"{format_clock(shift.start + pause.offset + pause.minutes)}"
        + ("" if pause.paid else " (unpaid)")
        for pause in shift.breaks
    ]


def _row(plan: Plan, line: Line, shift: Shift) -> list[str | float]:
    person, monday = plan.person(line.name), plan.forecast.monday
    last_day = shift.day + shift.span.end // DAY_MINUTES
    return [
        line.name,
        person.team if person else "",
        line.shift_type,
        DAYS[shift.day],
        str(monday + timedelta(shift.day)) if monday else "",
        format_clock(shift.start),
        str(monday + timedelta(last_day)) if monday else "",
        format_clock(shift.span.end),
        shift.minutes / 60,
        shift.paid_minutes / 60,
        ", ".join(describe_breaks(shift)),
        "no" if person else "yes",
    ]


def _cell(value: str | float, decimal_comma: bool) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(_FORMULA_SIGNS) else value
    return f"{round(value, 2):g}".replace(".", "," if decimal_comma else ".")
