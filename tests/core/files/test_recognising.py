"""What a file is for. That each layout of roster is one is tested with those layouts."""

import pytest

from core.files.recognising import FileKind, kind_of_file, looks_like_roster
from core.files.workbook import save_plan
from tests import plans
from tests.call_files import write_text
from tests.call_layouts import CALLS_ONLY, WITH_AHT
from tests.rosters.week import grid


@pytest.mark.parametrize("layout", WITH_AHT + CALLS_ONLY, ids=lambda layout: layout.__name__)
def test_calls_in_any_layout_are_calls(layout, tmp_path):
    assert kind_of_file(write_text(tmp_path / "a.csv", layout())) is FileKind.CALLS


def test_a_plan_a_staff_list_and_a_missing_file(tmp_path):
    save_plan(plans.staffed_office(2), tmp_path / "plan.xlsx")
    staff = [
        ["Name", "Hours a week", "Days a week", "Mon", "Tue", "Wed"],
        ["Sample", 40, 5, *["8-18"] * 3],
    ]
    assert kind_of_file(tmp_path / "plan.xlsx") is FileKind.PLAN
    assert kind_of_file(write_text(tmp_path / "staff.csv", staff)) is FileKind.STAFF
    assert kind_of_file(tmp_path / "gone.csv") is FileKind.CALLS


def test_pasted_cells_are_a_roster_only_with_their_names_and_days():
    def pasted(rows):
        return "\n".join("\t".join(row) for row in rows)

    assert looks_like_roster(pasted(grid()))
    assert not looks_like_roster(pasted(row[1:] for row in grid()[1:]))
    assert not looks_like_roster("")
