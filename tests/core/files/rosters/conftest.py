import pytest

from core.files.rosters.choices import RosterChoices
from core.files.rosters.opening import open_roster
from tests.call_files import write_book, write_text


@pytest.fixture
def saved(tmp_path):
    """Writes rows as a text file, or else rows by sheet as a workbook."""

    def write(rows, separator=",", encoding="utf-8"):
        if isinstance(rows, dict):
            return write_book(tmp_path / "roster.xlsx", rows)
        return write_text(tmp_path / "roster.csv", rows, separator, encoding)

    return write


@pytest.fixture
def read(saved):
    def reading(rows, planned=None, **choices):
        return open_roster(saved(rows)).read(RosterChoices(**choices), planned)

    return reading
