"""The sheets of the agreement's period and of the week so far."""

from core.files.workbook.book import Book
from core.files.workbook.records import Settings, Sheets, Table
from core.model.plan import Plan

LIVE_SHEETS: tuple[Table | Settings, ...] = ()


def write_live(book: Book, plan: Plan) -> None:
    """A plan that has none of this gets no sheet."""


def with_live(sheets: Sheets, plan: Plan) -> Plan:
    return plan
