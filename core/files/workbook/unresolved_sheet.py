"""The Unresolved sheet: cells of imported files that could not be read, and wait to be mended."""

from collections.abc import Sequence

from core.files.workbook.book import Book
from core.files.workbook.kinds import DATE, DAY, TEXT
from core.files.workbook.records import Field, Sheets, Table, values_of
from core.model.odd_cells import OddCell

_ANY_TEXT = TEXT.or_blank("")
UNRESOLVED = Table(
    "Unresolved",
    "Imported cells that could not be read. Remove a row once what it says has been typed in.",
    (
        Field("Name", TEXT, "name", width=28),
        Field("Heading", _ANY_TEXT, "heading", width=20),
        Field("Text", _ANY_TEXT, "text", width=32),
        Field("Of the team's", _ANY_TEXT, "field", width=18),
        Field("Of the roster's", DAY.or_blank(), "day"),
        Field("From", _ANY_TEXT, "source", width=32),
        Field("Week of", DATE.or_blank(), "monday"),
    ),
)


def write_unresolved(book: Book, cells: Sequence[OddCell]) -> None:
    if cells:
        book.table(UNRESOLVED, (values_of(cell, UNRESOLVED.fields) for cell in cells))


def read_unresolved(sheets: Sheets) -> tuple[OddCell, ...]:
    rows = UNRESOLVED.read_if_there(sheets)
    return tuple(row.build(OddCell("Anyone", "", ""), UNRESOLVED.fields) for row in rows)
