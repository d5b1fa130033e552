"""The rescue verb, and the flags for the period and the week so far."""

import json
from dataclasses import replace

import pytest

from core.files.workbook import load_plan, save_plan
from core.model.agreement import Agreement, Period, Standing
from core.model.errors import InputError
from tests.plans import forecast, staffed_office
from ui.cli.verbs import run_verb

pytestmark = pytest.mark.usefixtures("few_weeks")


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_plan(replace(staffed_office(12), forecast=forecast(51)), tmp_path / "plan.xlsx")
    (tmp_path / "busy.txt").write_text("1,780 calls at 80% up to Wed 12:00")

    def run(command):
        verb, *arguments = command.split()
        run_verb(verb, [*arguments, "--json"])
        return json.loads(capsys.readouterr().out)

    return run


def test_a_saved_rescue_scores_as_it_was_reported(run):
    before = run("score plan.xlsx --actuals busy.txt")
    rescued = run("rescue plan.xlsx --actuals busy.txt --confidence 85 --out rescued.xlsx")
    assert rescued["confidence_before"] == pytest.approx(before["confidence"], abs=0.011)
    assert before["confidence"] < 0.85 <= rescued["confidence"]
    assert rescued["paid_hours"] - before["paid_hours"] == rescued["added_hours"] > 0
    again = run("score rescued.xlsx")
    assert all(again[key] == rescued[key] for key in ("confidence", "labor_cost", "shifts"))


@pytest.mark.parametrize(
    ("flags", "agreement"),
    [
        ("--weeks-left 3", Agreement(Period.WEEKS, 3, 3)),
        ("--weeks-left 2 --so-far 7000:78%", Agreement(Period.WEEKS, 4, 2, Standing(7000, 78))),
        ("--so-far 3500:78", Agreement(Period.WEEKS, 2, 1, Standing(3500, 78))),
        ("--no-level --max-asa 20", Agreement(has_level=False, max_answer_seconds=20)),
    ],
)
def test_flags_set_the_agreement(run, tmp_path, flags, agreement):
    run(f"score plan.xlsx {flags} --out out.xlsx")
    assert load_plan(tmp_path / "out.xlsx").agreement == agreement


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("rescue plan.xlsx", "Enter its actuals first"),
        ("rescue plan.xlsx --actuals busy.txt --said-no Zed", "not on the roster"),
        ("score plan.xlsx --so-far 7000", "such as 12000:78.5"),
        ("score plan.xlsx --so-far 7000:0.78", "write 78"),
        ("score plan.xlsx --period month", "needs a forecast with dates"),
        ("score plan.xlsx --no-level", "needs a target"),
    ],
)
def test_what_is_missing_is_named(run, command, message):
    with pytest.raises(InputError, match=message):
        run(command)


def test_a_question_about_the_actuals_is_answered_by_its_number(run, tmp_path):
    (tmp_path / "days.csv").write_text("Day,Calls,SL\nMon,700,80\nTue,700,80\nWed,150,90")
    with pytest.raises(InputError, match="Leave it out: --actuals-answer 1"):
        run("score plan.xlsx --actuals days.csv")
    run("score plan.xlsx --actuals days.csv --actuals-answer 1 --out out.xlsx")
    assert load_plan(tmp_path / "out.xlsx").actuals.now == 2 * 1440


def test_read_shows_the_actuals_and_samples_weeks_that_agree_with_them(run):
    answer = run("read plan.xlsx --actuals busy.txt --sample 50")
    reports = answer["actuals"]["reports"]
    assert answer["actuals"]["calls"] == pytest.approx(sum(each["calls"] for each in reports))
    plain = run("read plan.xlsx --sample 50")
    assert sum(map(sum, sum(answer["sample"], []))) > sum(map(sum, sum(plain["sample"], [])))  # noqa: RUF017
