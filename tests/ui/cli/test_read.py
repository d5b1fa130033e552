"""The read verb, and the reading flags that every verb takes."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from core.model.errors import InputError
from tests.call_files import laid_out, week, write_text
from ui.cli.verbs import run_verb


@pytest.fixture
def read(capsys):
    def run(*arguments):
        run_verb("read", [*map(str, arguments), "--json"])
        return json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def history_file(tmp_path):
    rows = [[q, f"{i.start:%Y-%m-%dT%H:%M}Z", i.calls, i.aht] for i in week(days=21) for q in "AB"]
    return write_text(tmp_path / "history.csv", [["Queue", "Start", "Offered", "AHT"], *rows])


def test_it_answers_with_the_week_day_by_day(read, forecast_file):
    answer = read(forecast_file)
    assert answer["calls"] == [[0] * 18 + [21] * 16 + [0] * 14] * 5 + [[0] * 48] * 2
    assert (answer["interval_minutes"], answer["total_calls"]) == (30, 1680)
    assert answer["aht_seconds"] is None
    assert answer["warnings"] == [
        "The file has no handle time, so 300 s was assumed. --aht sets it."
    ]


def test_a_sample_has_the_spread_that_the_flags_ask_for(read, forecast_file):
    weeks = np.array(
        read(forecast_file, "--sample", 400, "--week-cv", 0, "--day-cv", 0.2)["sample"]
    )
    mondays = weeks[:, 0].sum(axis=1)
    assert weeks.shape == (400, 7, 48)
    assert (mondays.mean(), mondays.std()) == pytest.approx((336, 0.2 * 336), rel=0.05)


def test_a_history_shows_its_forecast_and_its_own_total(read, history_file):
    answer = read(history_file, "--arrival-model", "paper")
    assert np.ravel(answer["calls"]) == pytest.approx(2 * laid_out(week()), abs=0.01)
    assert (answer["kind"], answer["total_calls"]) == ("history", 6 * laid_out(week()).sum())


def test_a_queue_a_week_and_a_time_zone_can_be_picked(read, history_file):
    answer = read(
        history_file, "--queue", "b", "--week", "2026-05-13", "--time-zone", "Europe/London"
    )
    assert np.ravel(answer["calls"]) == pytest.approx(np.roll(laid_out(week()), 2))
    assert answer["monday"] == "2026-05-11"


def test_an_own_forecast_is_kept(read, history_file, forecast_file):
    assert np.sum(read(history_file, "--own-forecast", forecast_file)["calls"]) == 1680


def test_a_question_names_the_flags_that_answer_it(read, tmp_path):
    rows = [["Start", "Last year", "Our plan"], *([i.start, 5, 7] for i in week())]
    path = write_text(tmp_path / "two.csv", rows)
    with pytest.raises(InputError) as raised:
        read(path)
    flags = str(raised.value).split("; ")[1].partition(": ")[2]
    assert read(path, *shlex.split(flags))["total_calls"] == 7 * len(week())


def test_a_small_text_file_opens_without_the_heavy_libraries(forecast_file):
    script = (
        "import sys, pathlib, core.files.opening as o; o.open_file(pathlib.Path(sys.argv[1]));"
        "print(*{'openpyxl', 'python_calamine', 'xlsxwriter', 'PySide6'} & set(sys.modules))"
    )
    command, root = [sys.executable, "-c", script, forecast_file], Path(__file__).parents[3]
    assert subprocess.run(command, capture_output=True, check=True, cwd=root).stdout.split() == []
