import json
from datetime import date

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from core.files.volumes import read_volumes
from core.model.errors import InputError
from core.model.hiring import MonthCalls
from ui.cli.verbs import run_verb


def test_the_verb_answers_prints_and_exports(forecast_file, tmp_path, capsys, qapp):
    staff, book, pdf = (tmp_path / name for name in ("staff.csv", "out.xlsx", "out.pdf"))
    staff.write_text("Name,Hours a week\nSample A,35\nSample B,35\nSample C,20")
    flags = "--for-week 2027-02-01 --months 2 --attrition 0 --training-weeks 2 --json"
    files = ["--staff", str(staff), "--out", str(book), "--pdf", str(pdf)]
    run_verb("hiring", [str(forecast_file), *flags.split(), *files])
    answer = json.loads(capsys.readouterr().out)
    first, weeks = answer["hires"][0], answer["weeks"]
    assert (first["date"], first["contract"]) == ("2027-02-01", "35 h")
    assert [week["people"] for week in weeks[:3]] == [3, 3, 3 + first["people"]]
    assert {(week["calls"], week["people_without_hires"]) for week in weeks} == {(1680, 3)}
    assert weeks[2]["confidence_without_hires"] < 0.1 < 0.89 < weeks[2]["confidence"]
    assert load_workbook(book).sheetnames == ["Intakes", "Months", "Weeks", "Notes"]
    (page,) = PdfReader(pdf).pages
    assert f"Hire {first['people']} on" in " ".join(page.extract_text().split())


def test_a_share_over_the_whole_is_refused(forecast_file):
    with pytest.raises(InputError, match="share who leave in a month"):
        run_verb("hiring", [str(forecast_file), "--attrition", "120"])


@pytest.mark.parametrize(
    "text",
    [
        'Month,Calls\n2027-03,"41,200"\n2027-04,39000',
        "Monat;Anrufe\n01.03.2027;41200\n04/2027;39000",
        "Month,March 2027,Apr-27\nCalls,41200,39000",
    ],
)
def test_calls_by_month_are_read_down_or_across(tmp_path, text):
    (path := tmp_path / "months.csv").write_text(text)
    assert read_volumes(path) == (
        MonthCalls(date(2027, 3, 1), 41200),
        MonthCalls(date(2027, 4, 1), 39000),
    )


def test_a_month_with_no_number_is_named_by_its_cell(tmp_path):
    (path := tmp_path / "months.csv").write_text("Month,Calls\n2027-03,100\n2027-04,lots")
    with pytest.raises(InputError, match='B3: April 2027 needs its calls, not "lots"'):
        read_volumes(path)
