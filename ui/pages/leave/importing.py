"""Bringing in a list of requests, or the balances in a staff list."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from core.analysis.leave.requests import request_for, with_requests
from core.files.leave.balances import read_balances
from core.files.staff.opening import is_leave_list, staff_sheets
from ui.importing.lists import bring_in, leave_reader
from ui.kit import formats
from ui.state.document import Document


def import_file(parent: QWidget, document: Document, path: Path, year: int) -> str:
    """Says what it did, which is nothing if the user cancelled. Raises InputError."""
    plan, sheets = document.plan, staff_sheets(path)
    if not any(map(is_leave_list, sheets)) and (
        found := read_balances(sheets, document.centre, plan, year)
    ):
        document.edit("Import balances", found.plan)
        people = formats.count(found.people, "person", "people")
        return " ".join([f"The days of leave of {people} were read, for {year}.", *found.warnings])
    tried = bring_in(parent, path, leave_reader(plan, as_requests=True), sheets)
    if not (tried and tried.read):
        return ""
    leave = tried.read.result
    asked = [
        each for name, absence, _ in leave.requests for each in request_for(plan, name, absence)
    ]
    after = with_requests(plan, asked)
    document.edit("Import requests", after)
    new = len(after.leave_book.requests) - len(plan.leave_book.requests)
    had = f" {formats.number(len(asked) - new)} were there already." * (new < len(asked))
    return " ".join([f"Added {formats.count(new, 'request')}.{had}", *leave.warnings])
