import json
from dataclasses import replace

import numpy as np
import pytest

from core.files.workbook import save_plan
from tests.histories import day_at, history_of, invented_calls, usual_week
from tests.plans import staffed_office
from ui.launch import main

CALLS = invented_calls(5, usual_week(office=True), day_cv=0.05)


@pytest.fixture
def saved(tmp_path):
    save_plan(replace(staffed_office(4), history=history_of(CALLS)), tmp_path / "office.xlsx")
    return str(tmp_path / "office.xlsx")


def test_backtest_gives_each_weeks_range_and_each_promises_record(saved, capsys):
    assert main(["backtest", saved, "--arrival-model", "paper", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["model"] == "paper"
    assert [promise["promised"] for promise in answer["promises"]] == [0.5, 0.75, 0.9]
    last = answer["weeks"][-1]
    assert (last["monday"], last["came"]) == (str(day_at(4)), CALLS[28:].sum())
    assert last["low"] < last["forecast"] < last["high"]
    assert last["forecast"] == pytest.approx(CALLS[:28].sum() / 4, abs=1)


def test_simulate_plays_the_weeks_asked_for_under_the_flags(saved, capsys):
    assert main(["simulate", saved, "--weeks", "3", "--aht", "30", "--json"]) == 0
    out, err = capsys.readouterr()
    answer = json.loads(out)
    assert len(answer["levels"]) == answer["weeks"] == 3
    assert answer["mean_tsf"] == pytest.approx(np.mean(answer["levels"]))
    assert answer["mean_tsf"] > 0.95  # about 0.7 with the plan's own five-minute calls
    assert "Simulating: 100%" in err


@pytest.mark.parametrize(("verb", "lack"), [("simulate", "no roster"), ("backtest", "no history")])
def test_a_bare_forecast_is_refused_in_one_line(forecast_file, capsys, verb, lack):
    assert main([verb, str(forecast_file)]) == 2
    out, err = capsys.readouterr()
    assert not out
    assert lack in err.splitlines()[-1]
