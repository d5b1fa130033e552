"""`payroll`: each person's hours and pay, for any range of dates."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import date
from pathlib import Path

from core.analysis.payroll import Part, PayRow, payroll
from ui.cli.flags import add_plan_flags, load_centre
from ui.cli.terminal import Answer, table, tell, warn

_COLUMNS = ("basic_hours", "overtime_hours", "leave_hours", "sick_hours", "unpaid_hours", "pay")


def add_arguments(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("the payroll")
    for flag, end in (("--from", "first"), ("--to", "last")):
        text = f"the {end} day paid (default: the {end} that has a roster)"
        group.add_argument(flag, dest=f"{end}_paid", type=_date, metavar="DATE", help=text)
    group.add_argument("--out", type=Path, metavar="FILE", help="a workbook, or a CSV file")
    add_plan_flags(parser, building=False)


def run(arguments: Namespace) -> Answer:
    found = payroll(load_centre(arguments)[0], arguments.first_paid, arguments.last_paid)
    warn(arguments, arguments.file, found.notes)
    if arguments.out:
        from core.files.exports.payroll import write_payroll

        for path in write_payroll(found, arguments.out):
            tell(f"Saved {path}")
    people = [_fields(row) for row in found.people]
    rows = [
        ["Name", "Number", *(key.removesuffix("_hours").capitalize() for key in _COLUMNS)],
        *([p["name"], p["number"], *(f"{p[key]:,.2f}" for key in _COLUMNS)] for p in people),
        ["Total", "", *(f"{sum(p[key] for p in people):,.2f}" for key in _COLUMNS)],
    ]
    dates = {"from": found.first and str(found.first), "to": found.last and str(found.last)}
    title = f"Hours and pay from {found.first} to {found.last}.\n\n" * bool(found.first)
    return Answer({**dates, "pay": found.pay, "people": people}, title + table(rows, left=2))


def _fields(row: PayRow) -> dict:
    return {
        "name": row.name,
        "number": row.number,
        "basic_hours": row.hours(Part.BASIC),
        "overtime_hours": row.hours(Part.OVERTIME),
        "leave_hours": row.hours(Part.ABSENCE) - row.sick_hours,
        "sick_hours": row.sick_hours,
        "unpaid_hours": row.hours(Part.UNPAID),
        "pay": row.pay,
        "elements": [
            {"name": str(element), "hours": minutes / 60, "pay": pay}
            for element, (minutes, pay) in row.amounts.items()
        ],
    }


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f'"{text}" is not a date. Write it like 2027-01-04') from None
