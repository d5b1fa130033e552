import json

import pytest
from pypdf import PdfReader

from core.analysis.scoring import score_plan
from core.files.workbook import load_plan, save_plan
from core.rostering.build import build_roster
from tests.small_desks import small_desk, with_settings
from ui.launch import main

pytestmark = pytest.mark.usefixtures("in_this_process")


@pytest.fixture(scope="module")
def plan_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("studies") / "desk.xlsx"
    save_plan(build_roster(with_settings(small_desk(), gap_percent=8)), path)
    return str(path)


@pytest.mark.parametrize(
    ("verb", "key", "values"),
    [
        ("tradeoff --penalties 40,10 --batches 1", "penalty_per_point", [10, 40]),
        ("tradeoff --chances 80", "wanted", [0.8]),
        ("compare --by-scenarios 5 --batches 2", "batches", [1, 2]),
        ("shifts --sets own", "shift_types", ["Long only", "also Short"]),
        ("whatif --more-calls -5", "case", ["As planned", "Calls down 5%"]),
        ("bounds --batches 2", "batch", [None, 1, 2, None]),
    ],
)
def test_each_verb_answers_with_one_json_object(plan_file, capsys, verb, key, values):
    name, *flags = verb.split()
    assert main([name, plan_file, *flags, "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert [row[key] for row in answer["rows"]] == values
    assert answer["complete"]
    assert answer["answer"]


def test_compare_saves_and_prints_its_table_with_the_roster_adopted(
    plan_file, tmp_path, capsys, qapp
):
    out, pdf = tmp_path / "out.xlsx", tmp_path / "out.pdf"
    assert main(["compare", plan_file, "--adopt", "2", "--out", str(out), "--pdf", str(pdf)]) == 0
    plan = load_plan(out)
    (study,) = plan.studies
    assert plan.report.method == "local-erlang-c"
    assert score_plan(plan).expected_cost == pytest.approx(study.values("expected_cost")[1])
    for text in (capsys.readouterr().out, PdfReader(pdf).pages[0].extract_text()):
        assert "Erlang C, whole week" in " ".join(text.split())


def test_a_row_that_cannot_be_adopted_does_not_lose_the_table(plan_file, tmp_path, capsys):
    out = tmp_path / "out.xlsx"
    assert main(["shifts", plan_file, "--sets", "own", "--adopt", "9", "--out", str(out)]) == 0
    assert "Row 9 of this table has no roster to adopt" in capsys.readouterr().err
    assert len(load_plan(out).studies) == 1


@pytest.mark.parametrize(
    ("verb", "complaint"),
    [
        ("tradeoff --penalties 10,lots", '"lots" is not a number'),
        ("tradeoff --penalties 10 --chances 90", "not allowed with"),
        ("shifts --sets A,Q", 'no set "Q"'),
        ("bounds --batches 1", "must be from 2 to 50"),
        ("compare --adopt 1", "needs --out or --pdf"),
    ],
)
def test_a_bad_flag_exits_2_with_one_message(plan_file, capsys, verb, complaint):
    name, *flags = verb.split()
    assert main([name, plan_file, *flags]) == 2
    said = capsys.readouterr()
    assert complaint in said.err
    assert not said.out
