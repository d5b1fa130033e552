"""Payroll as a workbook of two sheets, or as two CSV files: by person, and by person and day."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from core.analysis.payroll import UNPAID, Amount, Payroll, PayRow
from core.files.atomic import WriteError, replacing
from core.files.exports.shifts import write_csv
from core.files.workbook import is_plan, kinds
from core.files.workbook.book import Book
from core.files.workbook.records import Field, Table
from core.model.errors import InputError
from core.model.week import DAYS

SUFFIXES = (".xlsx", ".csv")
_NOTE = "A premium's hours are among the basic or the overtime hours, and its pay is the extra."
_HOURS = kinds.NUMBER.shown_as("0.00")

_Value = str | float | date


def write_payroll(
    found: Payroll, path: Path, decimal_comma: bool = False, separator: str | None = None
) -> list[Path]:
    """The files written. Beside a CSV file, the days go in one whose name ends "by day"."""
    if path.suffix.lower() not in SUFFIXES:
        raise InputError(f'Payroll needs a file that ends in .xlsx or .csv, not "{path.name}".')
    tables = {"By person": _table(found, found.people), "By day": _table(found, found.days, True)}
    if path.suffix.lower() == ".csv":
        paths = [path, days_path(path)]
        for each, (fields, rows) in zip(paths, tables.values(), strict=True):
            texts = ([str(v) if isinstance(v, date) else v for v in row] for row in rows)
            write_csv(each, [[f.heading for f in fields], *texts], decimal_comma, separator)
        return paths
    if is_plan(path):
        raise WriteError(f'"{path.name}" is a saved plan. Give the payroll another name.')
    book, dates = Book(), f", {found.first} to {found.last}" * bool(found.first)
    for name, (fields, rows) in tables.items():
        table = Table(name, " ".join((_NOTE, *found.notes)), fields)
        cells = (dict(zip(fields, row, strict=True)) for row in rows)
        book.table(table, cells, f"Payroll {name.lower()}{dates}", boxed=False)
    content = book.finish()
    with replacing(path) as draft:
        draft.write_bytes(content)
    return [path]


def days_path(path: Path) -> Path:
    return path.with_stem(f"{path.stem} by day")


def _table(
    found: Payroll, rows: Sequence[PayRow], by_day: bool = False
) -> tuple[list[Field], list[list[_Value]]]:
    fields = [Field("Staff number", kinds.TEXT.or_blank("")), Field("Name", kinds.TEXT, width=28)]
    fields += [Field("Date", kinds.DATE) if found.first else Field("Day", kinds.TEXT)] * by_day
    for element in found.elements:
        fields.append(Field(f"{element} hours", _HOURS))
        fields += [Field(f"{element} pay", kinds.MONEY)] * (element != UNPAID)

    def values(row: PayRow) -> list[_Value]:
        own: list[_Value] = [row.number, row.name]
        if row.day is not None:
            own.append(DAYS[row.day] if isinstance(row.day, int) else row.day)
        for element in found.elements:
            minutes, pay = row.amounts.get(element, Amount())
            own += [round(minutes / 60, 4), pay][: 1 + (element != UNPAID)]
        return [*own, row.pay]

    return [*fields, Field("Total pay", kinds.MONEY)], [*map(values, rows)]
