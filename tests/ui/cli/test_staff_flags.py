import json

import pytest

from core.model.errors import InputError
from ui.cli.verbs import run_verb


@pytest.fixture
def read(forecast_file, tmp_path, capsys):
    def run(text, *flags):
        (tmp_path / "staff.csv").write_text(text, encoding="utf-8")
        run_verb("read", [str(forecast_file), "--staff", str(tmp_path / "staff.csv"), *flags])
        return capsys.readouterr()

    return run


def test_the_staff_are_listed_and_what_was_passed_over_is_told(read):
    said = read("Nombre;Equipo;Horas;Lunes;Sede\nZoë;Ventas;37,5;libre;Vigo\n", "--json")
    zoe = {"name": "Zoë", "team": "Ventas", "max_weekly_hours": 37.5, "cannot_work": ["Mon"]}
    assert json.loads(said.out)["staff"] == [zoe | {"contract": "", "number": "", "unresolved": []}]
    assert "staff.csv: These columns were not used: Sede." in said.err
    assert "staff.csv: These columns were not used: Sede." in json.loads(said.out)["warnings"]


def test_the_text_says_who_was_read(read):
    assert (
        "Ann   Blue  12-20  Sat, Sun"
        in read("Name,Team,Hours,Week off\nAnn,Blue,12-20,Sat-Sun\n").out
    )


def test_a_doubtful_date_names_the_flag_that_settles_it(read):
    text = "Name,Leave\nAnn,03/04/2026\n"
    with pytest.raises(InputError, match="4 March 2026: --staff-date-order mdy"):
        read(text)
    assert "Ann" in read(text, "--staff-date-order", "mdy").out


def test_leave_is_added_and_every_file_has_its_say_in_the_warnings(read, tmp_path):
    (tmp_path / "leave.csv").write_text("a,b\nAnn,Tue\nCy,Wed\n", encoding="utf-8")
    flags = ["--leave", str(tmp_path / "leave.csv"), "--staff-cells", "B=hours", "--json"]
    flags += ["--leave-cells", "A2:A=names", "--leave-cells", "B=leave"]
    answer = json.loads(read("Name,X\nAnn,30\nBo,plenty\n", *flags).out)
    ann, bo = answer["staff"]
    assert (ann["cannot_work"], bo["unresolved"]) == (["Tue"], [{"heading": "X", "text": "plenty"}])
    assert any(each.startswith("staff.csv: B3") for each in answer["warnings"])
    assert any(each.startswith("leave.csv: Nobody in the team") for each in answer["warnings"])
