"""The Leave requests and Leave entitlements sheets. Approved leave is on the Absences sheet."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.kinds import DATE, NUMBER, TEXT, WHOLE
from core.files.workbook.records import Field, Record, Settings, Sheets, Table, values_of
from core.files.workbook.team_sheet import rows_by_person
from core.model.leave import Entitlement, LeaveBook, Request, Status
from core.model.plan import Plan

_NAME = Field("Name", TEXT, width=28)
_FIRST = Field("From", DATE, "first")
_LAST = Field("To", DATE.or_blank(), note="Empty: only that day")
_UNDECIDED = kinds.one_of({str(each): each for each in (Status.PENDING, Status.REFUSED)})
_REQUESTS = Table(
    "Leave requests",
    "Not for the staff to see. Approve them on the Leave page, and they move to Absences.",
    (
        _NAME,
        _FIRST,
        _LAST,
        Field("Kind", TEXT.or_blank(Request.kind), "kind", width=18),
        Field("Hours", kinds.WORKING_HOURS.or_blank(), "hours", "Empty: whole days", 13),
        Field("Status", _UNDECIDED.or_blank(Status.PENDING), "status"),
    ),
)
_ENTITLEMENTS = Table(
    "Leave entitlements",
    "Days of leave in every year. A row with a year adds its days to that year alone.",
    (_NAME, Field("Days", NUMBER, "days"), Field("Year", WHOLE.or_blank(), "year")),
)
_FIRST_MONTH = Field("Starts in month", WHOLE, "first_month", "1 is January")
_YEAR = Settings("Leave year", "", {"The leave year": (_FIRST_MONTH,)})

LEAVE_SHEETS: tuple[Table | Settings, ...] = (_REQUESTS, _ENTITLEMENTS, _YEAR)


def write_leave_book(book: Book, plan: Plan) -> None:
    """What belongs to someone who is no longer in the team goes with them."""
    names, own = {person.identity: person.name for person in plan.team}, plan.leave_book

    def write(table: Table, entries: Iterable[Any]) -> None:
        rows = [
            {_NAME: names[each.person], _LAST: getattr(each, "last", None)}
            | values_of(each, table.fields)
            for each in entries
            if each.person in names
        ]
        if rows:
            book.table(table, rows)

    write(_REQUESTS, own.requests)
    write(_ENTITLEMENTS, own.entitlements)
    if own.first_month != LeaveBook.first_month:
        book.settings(_YEAR, values_of(own, [_FIRST_MONTH]))


def with_leave_book(sheets: Sheets, plan: Plan) -> Plan:
    requests = tuple(_request(row, who) for row, who in _rows(_REQUESTS, sheets, plan))
    entitlements = tuple(
        row.build(Entitlement(who, 0), _ENTITLEMENTS.fields)
        for row, who in _rows(_ENTITLEMENTS, sheets, plan)
    )
    own = LeaveBook(requests, entitlements)
    if _YEAR.sheet in sheets:
        own = _YEAR.read(sheets).build(own, [_FIRST_MONTH])
    return replace(plan, leave_book=own)


def _rows(table: Table, sheets: Sheets, plan: Plan) -> Iterator[tuple[Record, str]]:
    """Each with its person's identity."""
    rows_by_person(rows := table.read_if_there(sheets), _NAME, plan.team)
    known = {person.name.casefold(): person.identity for person in plan.team}
    return ((row, known[row[_NAME].casefold()]) for row in rows)


def _request(row: Record, person: str) -> Request:
    sample = Request(person, date(2000, 1, 1), date(2000, 1, 1))
    return row.build(sample, _REQUESTS.fields, last=row[_LAST] or row[_FIRST])
