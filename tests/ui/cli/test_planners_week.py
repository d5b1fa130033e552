import json
from dataclasses import replace

import pytest

from core.files.workbook import write_plan
from tests.plans import MONDAY, forecast
from tests.rostered_team import rostered_team
from ui.cli.verbs import run_verb

pytestmark = pytest.mark.usefixtures("few_weeks")


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = replace(rostered_team(12), forecast=forecast(25, monday=MONDAY))
    write_plan(plan, tmp_path / "plan.xlsx")

    def run(verb, *flags):
        run_verb(verb, ["plan.xlsx", "--json", *flags])
        return json.loads(capsys.readouterr().out)

    return run


def test_leave_judges_each_request_and_payroll_pays_it(run, tmp_path):
    (tmp_path / "asked.csv").write_text("Name,From,To\nSample 002,2026-03-03,2026-03-04\n")
    [request] = run("leave", "--requests", "asked.csv")["requests"]
    assert (request["name"], request["to"], request["verdict"]) == (
        "Sample 002",
        "2026-03-04",
        "yes",
    )
    paid = run("payroll", "--leave", "asked.csv", "--to", "2026-03-05", "--out", "pay.xlsx")
    person = paid["people"][1]
    assert (person["basic_hours"], person["leave_hours"], person["pay"]) == (16, 16, 320)
    assert (tmp_path / "pay.xlsx").exists()


def test_a_review_of_day_totals_adds_up_and_prints_on_one_page(run, tmp_path, qapp):
    days = "".join(f"{day},600,420\n" for day in ("Mon", "Tue", "Wed", "Thu", "Fri"))
    (tmp_path / "week.csv").write_text(f"Day,Calls offered,Answered in time\n{days}")
    found = run("review", "--actuals", "week.csv", "--pdf", "review.pdf")
    assert (found["passed"], found["service_level"]) == (False, pytest.approx(0.7))
    assert sum(found["causes"].values()) == pytest.approx(0.7 - found["planned_level"])
    assert [day["calls"] for day in found["days"]] == pytest.approx([600] * 5)
    assert b"/Count 1\n" in (tmp_path / "review.pdf").read_bytes()
