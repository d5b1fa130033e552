import json
from dataclasses import replace
from pathlib import Path

import pytest

from core.files.staff import opening
from core.files.staff.opening import is_staff_list, open_staff
from core.files.workbook import save_plan
from core.model.contracts import Contract, Range, Terms
from core.model.errors import InputError
from core.model.team import Person
from tests.staff_lists import PLAN
from ui.cli.staff_flags import staff_fields

FIELD = Path(__file__).parents[5] / "shared" / "field" / "teams"


@pytest.mark.skipif(not FIELD.is_dir(), reason="the shared staff lists are absent")
def test_the_lists_from_the_field_read_as_expected():
    for name, expected in json.loads((FIELD / "expected.json").read_text()).items():
        people = staff_fields(open_staff(FIELD / name, PLAN).into(PLAN))
        pairs = zip(people, expected, strict=True)
        assert [{key: got[key] for key in wanted} for got, wanted in pairs] == expected


def test_another_plan_gives_its_team_and_contracts_but_not_its_weeks_leave(tmp_path):
    contract = Contract("Evenings", Terms(Range(600, 900)))
    ann = Person("Ann", contract="Evenings")
    rules = replace(PLAN.rules, contracts=(contract,))
    other = replace(PLAN, rules=rules, team=(replace(ann, leave=frozenset({1})),))
    save_plan(other, tmp_path / "other.xlsx")
    plan = open_staff(tmp_path / "other.xlsx", PLAN).into(PLAN)
    assert (plan.team, plan.rules.contracts) == ((ann,), (contract,))


def test_a_file_past_the_limit_is_refused_unread(tmp_path, monkeypatch):
    (tmp_path / "staff.csv").write_text("Name\nAnn\n")
    monkeypatch.setattr(opening, "MOST_BYTES", 5)
    with pytest.raises(InputError, match="the most for a staff list"):
        open_staff(tmp_path / "staff.csv", PLAN)


@pytest.mark.parametrize(
    ("text", "is_one"),
    [
        ("Nombre;Equipo\nAnn;Ventas\n", True),
        ("Name,Hours,Days a week,Mon,Tue\nAnn,40,5,off,\n", True),
        ("Name,Mon,Tue,Wed,Hours\nAnn,9-17,9-17,OFF,16\n", False),
        ("Name,Date,Start,End\nAnn,2026-03-02,9:00,17:00\n", False),
        ("Time,Mon,Tue\n08:00,4,5\n08:30,6,7\n", False),
        ("Time,Agent,Calls\n08:00,Ann,5\n08:30,Ann,7\n", False),
        ("", False),
    ],
)
def test_a_staff_list_is_told_from_a_roster_and_from_calls(tmp_path, text, is_one):
    (tmp_path / "file.csv").write_text(text)
    assert is_staff_list(tmp_path / "file.csv") == is_one
