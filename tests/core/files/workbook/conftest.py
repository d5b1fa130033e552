import pytest

from core.files.workbook import write_plan
from tests.plans import staffed_office


@pytest.fixture
def office():
    return staffed_office(6)


@pytest.fixture
def saved(tmp_path, office):
    """The path of the office's plan."""
    path = tmp_path / "plan.xlsx"
    write_plan(office, path)
    return path
