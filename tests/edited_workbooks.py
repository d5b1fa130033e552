"""Changing a saved plan as a person would in Excel, with a library that did not write it."""

from contextlib import contextmanager
from zipfile import ZipFile

import openpyxl


@contextmanager
def in_excel(path):
    book = openpyxl.load_workbook(path)
    yield book
    book.save(path)


@contextmanager
def in_xml(path):
    """The text of each part, for what only another program would write."""
    with ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    yield parts
    with ZipFile(path, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)


def find(sheet, text):
    """The first cell that starts with the text."""
    cells = (cell for row in sheet.iter_rows(min_row=3) for cell in row)
    return next(cell for cell in cells if str(cell.value).startswith(text))


def cell_at(sheet, label, heading=None):
    """In the row of `label`: under `heading`, or else beside the label."""
    start = find(sheet, label)
    return sheet.cell(start.row, find(sheet, heading).column if heading else start.column + 1)


def type_in(path, sheet, label, heading, value):
    """Returns the cell's address. As in Excel, a time or a date brings its own format."""
    with in_excel(path) as book:
        cell = cell_at(book[sheet], label, heading)
        cell.number_format = "General"
        cell.value = value
    return f"{sheet}!{cell.coordinate}"
