"""A hiring plan's figures as the window and the printout both write them."""

from datetime import date

from PySide6.QtCore import QDate, QLocale

from core.hiring.result import HiringPlan
from ui.kit import formats

MONTH_HEADINGS = (
    *("Month", "Calls", "Hours needed", "Worked", "Overtime"),
    *("People", "Hires", "Cost", "Chance", "Lowest"),
)


def dated(day: date) -> str:
    return f"{formats.short_date(day)} {day.year}"


def month_text(day: date) -> str:
    return QLocale().toString(QDate(day.year, day.month, 1), "MMM yyyy")


def month_rows(found: HiringPlan) -> list[tuple[str, ...]]:
    return [
        (
            month_text(each.month) + each.part,
            *map(formats.number, (each.calls, each.hours_needed, each.hours, each.overtime_hours)),
            *map(formats.number, (each.people, each.hires)),
            formats.money(each.cost),
            *map(formats.chance, (each.confidence, each.lowest_confidence)),
        )
        for each in found.months
    ]


def month_ticks(found: HiringPlan, most: int) -> list[tuple[float, str]]:
    """The firsts of at most so many months, each by its place in weeks from the start."""
    first, months = found.weeks[0].monday, [each.month for each in found.months]
    shown = [month for month in months if month >= first] or [first]
    return [((m - first).days / 7, month_text(m)) for m in shown[:: -(-len(shown) // most)]]
