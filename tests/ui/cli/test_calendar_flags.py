import json

import numpy as np
import pytest

from core.analysis import simulation
from core.files.workbook import load_plan, save_plan
from tests.histories import day_at, invented_calls, usual_week
from tests.plans import staffed_office
from ui.launch import main


@pytest.fixture
def history_file(tmp_path):
    """An office that closed on Easter Monday, 21 April 2025."""
    calls = invented_calls(18, usual_week(office=True, minutes=60), day_cv=0.02)
    calls[105] = 0
    rows = (f"{day_at(0, day)} {hour:02}:00,{n:g}" for (day, hour), n in np.ndenumerate(calls))
    (path := tmp_path / "history.csv").write_text("\n".join(["interval_start,calls", *rows]))
    return path


@pytest.fixture
def read(capsys):
    def read(*arguments):
        assert main(["read", *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return read


def test_the_week_named_is_forecast_with_its_holiday(read, history_file):
    flags = "--for-week", "2026-04-08", "--holidays", "fr"
    answer = read(history_file, *flags, "--open", "Mon-Fri=7-19")
    assert (answer["monday"], sum(answer["calls"][0])) == ("2026-04-06", 0)
    assert answer["opening_hours"][:2] == [None, "07:00-19:00"]
    assert sum(read(history_file, *flags[:2])["calls"][0]) > 2000


def test_events_act_on_a_plain_forecast(read, forecast_file):
    events = "--event", "Sale:2026-03-03..2026-03-04=+50%", "--event", "Move:2026-03-06=closed"
    answer = read(forecast_file, "--for-week", "2026-03-02", *events)
    assert [sum(day) for day in answer["calls"][:4]] == [336, 504, 504, 336]
    assert answer["opening_hours"][3:5] == ["09:00-17:00", None]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--holidays", "XX"], "two letters"),
        (["--for-week", "next"], "not a date"),
        (["--for-week", "2024-01-01"], "Choose a later week"),
        (["--for-week", "9999-12-31"], "too far ahead"),
        (["--event", "Sale"], "not an event"),
        (["--event", "Sale:2026-03-04..2026-03-02"], "length of Sale"),
        (["--absence-cv", "3"], "absence is 300%"),
    ],
)
def test_a_slip_is_refused_in_words(history_file, capsys, flags, message):
    try:
        status = main(["read", str(history_file), *flags])
    except SystemExit as ended:
        status = ended.code
    assert status == 2
    assert message in capsys.readouterr().err


def test_an_assumed_handle_time_is_a_warning_until_it_is_given(read, forecast_file):
    assert "300 s was assumed" in read(forecast_file)["warnings"][0]
    assert read(forecast_file, "--aht", 240)["warnings"] == []


def test_an_adopted_simulation_is_saved_and_scored_by(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(simulation, "in_processes", lambda work, tasks, _: map(work, tasks))
    save_plan(staffed_office(8), path := tmp_path / "office.xlsx")
    flags = "--weeks", "40", "--call-spread", "0.7", "--adopt", "--out", str(path)
    assert main(["simulate", str(path), *flags]) == 0
    assert load_plan(path).simulated.call_spread == 0.7
    levels = []
    for more in ([], ["--formula-alone"]):
        capsys.readouterr()
        main(["score", str(path), "--json", *more])
        levels.append(json.loads(capsys.readouterr().out)["mean_tsf"])
    difference = load_plan(path).simulated.adopted.difference
    assert levels[0] - levels[1] == pytest.approx(difference, abs=0.002)
    assert difference > 0.003
