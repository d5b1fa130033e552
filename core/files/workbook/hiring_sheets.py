"""The sheets of what a hiring plan assumes. The plan itself is worked out afresh."""

from dataclasses import replace
from datetime import date
from typing import Any

from core.files.workbook.book import Book
from core.files.workbook.kinds import DATE, HOURS, MONEY, NAMES, NUMBER, PERCENT, TEXT, WHOLE
from core.files.workbook.records import Field, Settings, Sheets, Table, values_of
from core.model.hiring import Hiring, Intake, MonthCalls, Offer
from core.model.plan import Plan

_PEOPLE = (
    Field("Months", WHOLE, "months"),
    Field("Leave in a month", PERCENT, "attrition_percent"),
    Field("Weeks to recruit", WHOLE, "recruit_weeks"),
    Field("Weeks of training", WHOLE, "training_weeks"),
    Field("Drop out in training", PERCENT, "drop_out_percent"),
    Field("Weeks to full speed", WHOLE, "ramp_weeks"),
    Field("Speed after training", PERCENT, "ramp_percent"),
    Field("Smallest class", WHOLE, "least_class"),
    Field("Largest class", WHOLE.or_blank(), "most_class", "Empty: no limit"),
    Field("Weeks between start dates", WHOLE, "every_weeks", "Unless the dates are listed"),
    Field("Cost of a hire", MONEY, "cost_per_hire"),
    Field("Overtime (hours a week each)", HOURS, "overtime_hours"),
    Field("Growth in a year", PERCENT, "growth_percent", "Where one week's calls are repeated"),
    Field("Uncertainty a year ahead", PERCENT, "drift_percent", "Where no history tells"),
)
_HIRING = Settings("Hiring", "What the Hiring page assumes.", {"Hiring": _PEOPLE})
_DAY, _SOME_DAY = Field("Starts", DATE, "day"), date(2000, 1, 1)
_START_DATES = Table("Hiring dates", "The only days on which people can start.", (_DAY,))
_OFFER = (
    Field("Contract", TEXT, "contract", width=24),
    Field("Skills", NAMES, "skills", "Empty: as the team", 28),
    Field("Most of an intake", PERCENT.or_blank(100), "most_percent"),
)
_MONTH = Field("Month", DATE, "month"), Field("Calls", NUMBER, "calls")
_INTAKE = _DAY, Field("Offer", TEXT, "offer", width=28), Field("People", WHOLE, "people")
_LISTS: dict[str, tuple[Table, Any]] = {
    "offers": (Table("Hiring offers", "The jobs for new people.", _OFFER), Offer("Contract")),
    "volumes": (Table("Hiring volumes", "Calls by month.", _MONTH), MonthCalls(_SOME_DAY, 1)),
    "intakes": (
        Table("Hiring intakes", "Those that you have set.", _INTAKE),
        Intake(_SOME_DAY, "", 0),
    ),
}

HIRING_SHEETS: tuple[Table | Settings, ...] = (
    _HIRING,
    _START_DATES,
    *(table for table, _ in _LISTS.values()),
)


def write_hiring(book: Book, hiring: Hiring) -> None:
    """A plan in which nothing was changed gets no sheet."""
    if hiring != Hiring():
        book.settings(_HIRING, values_of(hiring, _PEOPLE))
    if hiring.start_dates:
        book.table(_START_DATES, ({_DAY: day} for day in hiring.start_dates))
    for name, (table, _) in _LISTS.items():
        if records := getattr(hiring, name):
            book.table(table, (values_of(each, table.fields) for each in records))


def with_hiring(sheets: Sheets, plan: Plan) -> Plan:
    lists: dict[str, Any] = {
        name: tuple(row.build(sample, table.fields) for row in table.read_if_there(sheets))
        for name, (table, sample) in _LISTS.items()
    }
    days = tuple(row[_DAY] for row in _START_DATES.read_if_there(sheets))
    hiring = Hiring(start_dates=days, **lists)
    if _HIRING.sheet in sheets:
        hiring = _HIRING.read(sheets).build(hiring, _PEOPLE)
    return replace(plan, hiring=hiring)
