"""The sheets of holidays, events and learned uncertainty."""

from core.files.workbook.book import Book
from core.files.workbook.records import Settings, Sheets, Table
from core.model.plan import Plan

CALENDAR_SHEETS: tuple[Table | Settings, ...] = ()


def write_calendar(book: Book, plan: Plan) -> None:
    """A plan that has none of this gets no sheet."""


def with_calendar(sheets: Sheets, plan: Plan) -> Plan:
    return plan
