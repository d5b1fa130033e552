"""A hiring plan as a workbook: its intakes, its months and its weeks."""

from pathlib import Path

from core.files.atomic import WriteError, replacing
from core.files.workbook import is_plan
from core.files.workbook.book import Book
from core.files.workbook.kinds import DATE, MONEY, NUMBER, SHARE, TEXT, WHOLE
from core.files.workbook.records import Field, Table, values_of
from core.hiring.result import HiringPlan

_ROUND, _TENTHS = NUMBER.shown_as("#,##0"), NUMBER.shown_as("#,##0.0")
_INTAKE = (
    Field("Starts", DATE, "day"),
    Field("Decide by", DATE, "decide_by"),
    Field("People expected", _TENTHS, "people"),
    Field("Likely from", WHOLE, "low"),
    Field("Likely to", WHOLE, "high"),
)
_FIGURES = (
    Field("Calls", _ROUND, "calls"),
    Field("Hours needed", _ROUND, "hours_needed"),
    Field("Hours there", _ROUND, "hours"),
    Field("Overtime hours", _ROUND, "overtime_hours"),
    Field("Trained people", _TENTHS, "people"),
    Field("Chance", SHARE, "confidence"),
)
_MONTH = (
    Field("Month", DATE.shown_as("mmm yyyy"), "month"),
    Field("Days", WHOLE, "days"),
    *_FIGURES,
    Field("Chance of the worst week", SHARE, "lowest_confidence"),
    Field("Hires", _TENTHS, "hires"),
    Field("Cost", MONEY, "cost", width=14),
)
_WEEK = (
    Field("Week of", DATE, "monday"),
    *_FIGURES,
    Field("People needed", _TENTHS, "people_needed"),
    Field("In training", _TENTHS, "in_training"),
    Field("Wages", MONEY, "wages", width=14),
    Field("People with no hires", _TENTHS, "people_without_hires"),
    Field("Chance with no hires", SHARE, "confidence_without_hires"),
)


def export_hiring(found: HiringPlan, path: Path) -> None:
    if is_plan(path):
        raise WriteError(f'"{path.name}" is a saved plan. Give the hiring plan another name.')
    book, coming = Book(), [each for each in found.intakes if each.people >= 0.05]
    offers = {name: Field(f"On {name}", _TENTHS) for each in coming for name in each.offers}
    rows = (
        values_of(each, _INTAKE) | {offers[name]: count for name, count in each.offers.items()}
        for each in coming
    )
    book.table(Table("Intakes", found.answer(), (*_INTAKE, *offers.values())), rows, "Hiring plan")
    note = "The first and the last may have only some of their days in the plan."
    book.table(Table("Months", note, _MONTH), (values_of(m, _MONTH) for m in found.months))
    note = "Each figure is the mean over many possible futures."
    book.table(Table("Weeks", note, _WEEK), (values_of(week, _WEEK) for week in found.weeks))
    if notes := [*found.warnings(), *found.notes]:
        field = Field("Note", TEXT, width=100)
        book.table(Table("Notes", "", (field,)), ({field: each} for each in notes))
    content = book.finish()
    with replacing(path) as draft:
        draft.write_bytes(content)
