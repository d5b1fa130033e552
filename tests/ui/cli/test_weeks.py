import json
from datetime import date, timedelta

import pytest

from core.files.opening import open_file
from core.files.weeks import as_forecast, is_forecast, with_forecasts
from core.files.workbook import read_centre
from core.model.errors import InputError
from ui.cli.verbs import run_verb

MONDAYS = [date(2026, 3, 2) + timedelta(weeks=n) for n in range(3)]
QUICK = ["--scenarios", "20", "--min-agents", "0", "--min-level", "0", "--penalty", "50"]


def calls_of(path, mondays):
    days = ((n, m + timedelta(day)) for n, m in enumerate(mondays) for day in range(7))
    rows = (
        f"{day},{hour}:00,{(5 + n) * (day.weekday() < 5 and 9 <= hour < 17)}"
        for n, day in days
        for hour in range(24)
    )
    path.write_text("\n".join(["Date,Time,Calls", *rows]))
    return path


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    calls_of(tmp_path / "calls.csv", MONDAYS)
    (tmp_path / "staff.csv").write_text(
        "Name,Hours a week,Days a week,Week may vary by,Averaged over,Allowed shifts,"
        "Start date,Leaving date\n"
        "Sample A,30,5,4,3 weeks,,02/03/2019,\n"
        "Sample B,20,5,,,Early,2026-03-09,\n"
        "Sample C,30,5,,,,,2026-03-13\n"
    )

    def run(line, *more):
        verb, *arguments = line.split()
        try:
            run_verb(verb, [*arguments, *more, "--json"])
        except InputError as error:
            return str(error)
        return json.loads(capsys.readouterr().out)

    return run


def test_weeks_are_built_together_saved_and_then_worked_on_one_at_a_time(run, tmp_path):
    (tmp_path / "leave.csv").write_text(
        "Name,From,To\nSample A,2026-03-17,2026-03-17\nNobody,2026-03-03,2026-03-03"
    )
    built = run(
        "solve calls.csv --plan-weeks 3 --staff staff.csv --leave leave.csv --out centre.xlsx "
        "--named-shift Early=13-17",
        *QUICK,
    )
    assert [week["monday"] for week in built["weeks"]] == [*map(str, MONDAYS)]
    assert built["labor_cost"] == pytest.approx(sum(w["labor_cost"] for w in built["weeks"]))
    assert built["broken_rules"] == []
    assert any('"Nobody"' in warning for warning in built["warnings"])
    a, b, c = ([s for s in built["shifts"] if s["name"] == f"Sample {n}"] for n in "ABC")
    assert "2026-03-17" not in {shift["date"] for shift in a}
    assert (b[0]["date"], c[-1]["date"]) == ("2026-03-09", "2026-03-13")
    assert {(shift["start"], shift["hours"]) for shift in b} == {("13:00", 4)}
    before = read_centre(tmp_path / "centre.xlsx")[0]
    assert before.common.team[1].terms.allowed_shifts == ("Early",)
    terms = before.common.team[0].terms
    assert (terms.week_varies_by, terms.averaged_weeks) == (240, 3)
    assert [max(week.forecast.calls) for week in before.weeks] == [5, 6, 7]

    one = run("score centre.xlsx --for-week 2026-03-11 --out centre.xlsx")
    assert one["weeks"] == built["weeks"][1:2]
    assert run("score centre.xlsx --plan-weeks 3")["weeks"] == built["weeks"]
    assert read_centre(tmp_path / "centre.xlsx")[0].weeks == before.weeks
    assert run("read centre.xlsx --for-week 2026-03-16")["monday"] == "2026-03-16"
    assert "weeks that would be lost" in run("solve calls.csv --out centre.xlsx")
    assert "must be from 1 to 13" in run("solve centre.xlsx --plan-weeks 14")


@pytest.mark.parametrize("dated", [True, False])
def test_a_roster_of_several_weeks_fills_them(run, tmp_path, dated):
    days = [(n, m + timedelta(day)) for n, m in enumerate(MONDAYS) for day in range(5)]
    rows = (f"Sample A,{day if dated else f'{n + 1},{day:%a}'},{9 + n}:00,17:00" for n, day in days)
    heading = f"Name,{'Date' if dated else 'Week,Day'},Start,End"
    (tmp_path / "rota.csv").write_text("\n".join([heading, *rows]))
    shifts = run("score calls.csv --plan-weeks 3 --roster rota.csv")["shifts"]
    assert [(s["date"], s["hours"]) for s in shifts] == [(str(day), 8 - n) for n, day in days]


def test_dates_to_come_make_a_forecast_and_its_gaps_and_overlaps_are_told(tmp_path):
    opened = open_file(calls_of(tmp_path / "calls.csv", MONDAYS[::2]))
    assert is_forecast(opened, MONDAYS[0])
    assert not is_forecast(opened, date(2026, 4, 1))
    opened = as_forecast(opened)
    assert opened.centre.mondays == MONDAYS[::2]
    assert any("lacks the week of 2026-03-09" in warning for warning in opened.warnings)
    newer = as_forecast(open_file(calls_of(tmp_path / "calls.csv", MONDAYS[1:]))).centre
    centre, notes = with_forecasts(opened.centre, [week.forecast for week in newer.weeks])
    assert [max(week.forecast.calls) for week in centre.weeks] == [5, 5, 6]
    assert notes == [
        "The file's calls take the place of those that the plan had for the week of 2026-03-16."
    ]


def test_a_preset_of_breaks_brings_its_daily_limits(run, tmp_path):
    run("solve calls.csv --week 2026-03-02 --breaks california --out plan.xlsx", *QUICK)
    assert read_centre(tmp_path / "plan.xlsx")[0].common.rules.premiums.daily_overtime_hours == 8
