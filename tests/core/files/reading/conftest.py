import pytest

from tests.call_files import read, write_book, write_text


@pytest.fixture
def from_text(tmp_path):
    """Reads rows, once they have been saved as a text file."""

    def reading(rows, separator=",", saved_as="utf-8", **choices):
        return read(write_text(tmp_path / "export.csv", rows, separator, saved_as), **choices)

    return reading


@pytest.fixture
def from_book(tmp_path):
    """Reads rows, or rows by sheet, once they have been saved as a workbook."""

    def reading(sheets, hidden=(), **choices):
        named = sheets if isinstance(sheets, dict) else {"Data": sheets}
        return read(write_book(tmp_path / "export.xlsx", named, hidden), **choices)

    return reading
