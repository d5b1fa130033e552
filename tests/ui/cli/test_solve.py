import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from openpyxl import Workbook, load_workbook
from pypdf import PdfReader

from core.files.workbook import load_plan, save_plan
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from tests.plans import forecast, staffed_office
from ui.launch import main

MAIN = Path(__file__).parents[3] / "main.py"
SCORE_KEYS = ["tours", "labor_cost", "expected_penalty", "expected_cost", "mean_tsf", "confidence"]


@pytest.fixture
def run(capsys):
    def exit_code_and_streams(*arguments):
        code = main([str(argument) for argument in arguments])
        return code, *capsys.readouterr()

    return exit_code_and_streams


@pytest.fixture
def saved(tmp_path):
    save_plan(staffed_office(4), tmp_path / "office.xlsx")
    return tmp_path / "office.xlsx"


def test_solve_answers_in_json_and_score_finds_the_same_in_the_saved_plan(run, forecast_file):
    plan = forecast_file.with_name("plan.xlsx")
    flags = ["--shifts", "A", "--wage", "11", "--penalty", "100", "--scenarios", "50"]
    code, out, err = run("solve", forecast_file, *flags, "--out", plan, "--json")
    solved = json.loads(out)
    assert code == 0
    (tour,) = solved["tours"]  # eight hours on five days can lie only one way
    weekdays = ["Mon", "Tue", "Wed", "Thu", "Fri"]
    assert tour == {"days": weekdays, "start": "09:00", "hours": 8, "agents": tour["agents"]}
    assert solved["labor_cost"] == 11 * 40 * tour["agents"]
    assert solved["expected_cost"] == solved["labor_cost"] + solved["expected_penalty"]
    assert solved["lower_bound"] <= solved["upper_bound"] + 1e-6
    assert solved["stopped"] in ("gap", "stalled")
    assert solved["seconds"] > 0
    assert "no roster can cost less than" in err

    scored = json.loads(run("score", plan, "--json")[1])
    assert [scored[key] for key in SCORE_KEYS] == [solved[key] for key in SCORE_KEYS]


def test_score_in_words_lists_the_tours_and_obeys_flags(run, saved):
    code, out, _ = run("score", saved, "--wage", "20", "--target", "90/10")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert code == 0
    assert "08:30-17:00 Mon, Tue, Wed, Thu, Fri 1" in lines
    assert "Wages 3,200" in lines
    assert "Chance of meeting 90/10" in out


def test_where_no_roster_is_possible_the_mends_are_offered_and_one_can_be_taken(run, forecast_file):
    impossible = ["solve", forecast_file, "--open", "Mon-Fri=10-18", "--scenarios", "20"]
    code, out, err = run(*impossible, "--penalty", "50")
    assert (code, out) == (2, "")
    assert "09:00-10:00" in err
    assert "--mend 1" in err
    code, out, err = run(*impossible, "--penalty", "50", "--mend", "1", "--json")
    assert code == 0
    assert "Mended" in err
    assert json.loads(out)["tours"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--aht fast", '--aht: "fast" is not a number'),
        ("--aht nan", "is not a number"),
        ("--aht -5", "The handle time is -5 s"),
        ("--target 80", "Write it like 80/20"),
        ("--target 120/20", "target is 120%"),
        ("--shifts F", "not one of A, B, C, D, E"),
        ("--seed 1.5", "not a whole number"),
        ("--open Mon-Fri", "Days go in front"),
        ("--open closed", "is never open"),
        ("--column Q=offered", "names no column of the table, which has A, B, C"),
        ("--scenarios 99999999", "must be from 1 to"),
        ("--speed 3", "--speed"),
        ("--out plan.csv", "ends in .xlsx"),
        ("--out nowhere/plan.xlsx", "there is no folder"),
        ("--pdf out.pdf --pages wall,cover", '"cover" is not one of'),
        ("--pdf out.pdf --team Blue", "The plan has no teams"),
    ],
)
def test_bad_input_exits_2_with_one_plain_line(run, forecast_file, flags, words):
    code, out, err = run("solve", forecast_file, "--json", *flags.split())
    assert (code, out) == (2, "")
    assert words in err
    assert len(err.splitlines()) == 1


def test_a_forecast_has_no_roster_to_score(run, forecast_file):
    code, _, err = run("score", forecast_file)
    assert code == 2
    assert "has no roster to score" in err


def test_out_never_overwrites_the_forecast(run, forecast_file):
    book, path = Workbook(), forecast_file.with_suffix(".xlsx")
    for line in forecast_file.read_text().splitlines():
        book.active.append(line.split(","))
    book.save(path)
    before = path.read_bytes()
    code, _, err = run("solve", path, "--out", path)
    assert code == 2
    assert "never saves over a forecast" in err
    assert path.read_bytes() == before


def test_pdf_needs_no_display_and_shows_wages_only_when_asked(saved):
    environment = {**os.environ, "DISPLAY": "", "WAYLAND_DISPLAY": "", "QT_QPA_PLATFORM": ""}
    pdf = saved.with_name("Équipe à Zürich.pdf")

    def printed(*flags):
        command = [sys.executable, MAIN, "score", saved, "--json", "--pdf", pdf, *flags]
        done = subprocess.run(command, env=environment, capture_output=True, check=True)
        assert json.loads(done.stdout)["people"] == 4
        return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())

    for_staff = printed()
    assert "Sample 004" in for_staff
    assert "wages" not in for_staff.lower()
    assert "wages" in printed("--pages", "all").lower()


def test_a_solve_loads_neither_qt_nor_the_slow_parts_of_scipy(forecast_file):
    command = [sys.executable, "-X", "importtime", MAIN, "solve", forecast_file, "--penalty", "50"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "core.rostering.build" in imports
    assert not [name for name in ("PySide6", "scipy.stats", "openpyxl") if name in imports]


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl+C cannot be sent to one process there")
def test_ctrl_c_keeps_the_best_roster(tmp_path):
    save_plan(Plan(forecast(30, WeeklyHours())), tmp_path / "desk.xlsx")
    flags = ["--shifts", "E", "--penalty", "900", "--gap", "0", "--thorough", "--json"]
    command = [sys.executable, MAIN, "solve", "desk.xlsx", *flags, "--out", "best.xlsx"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=tmp_path, start_new_session=True, **pipes) as process:
        next(line for line in process.stderr if "best roster" in line)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        answer = json.loads(process.communicate()[0])
    assert (process.returncode, answer["stopped"]) == (0, "user")
    assert len(load_plan(tmp_path / "best.xlsx").roster.lines) == answer["people"] > 0


def test_solve_warns_of_a_handle_time_that_nobody_gave(run, forecast_file):
    flags = ["--penalty", "100", "--scenarios", "10"]
    assert "300 s was assumed" in run("solve", forecast_file, *flags)[2]
    assert "assumed" not in run("solve", forecast_file, *flags, "--aht", "300")[2]


def test_score_names_the_rules_that_the_roster_breaks(run, saved):
    assert json.loads(run("score", saved, "--json")[1])["broken_rules"] == []
    code, out, err = run("score", saved, "--json", "--open", "Mon-Fri=12-17")
    assert code == 0
    assert {broken["rule"] for broken in json.loads(out)["broken_rules"]} == {"opening hours"}
    assert "outside opening hours" in err


def test_a_share_given_for_a_percentage_is_warned_of(run, saved):
    assert "0.3 is not 30%" in run("score", saved, "--shrinkage", "0.3")[2]


def test_a_plan_that_has_lost_its_marking_sheet_is_not_read_as_a_forecast(run, saved):
    book = load_workbook(saved)
    del book["CallRoster plan"]
    book.save(saved)
    code, _, err = run("score", saved)
    assert code == 2
    assert 'without its sheet "CallRoster plan"' in err


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_an_answer_sent_to_a_full_disk_exits_1_with_one_line(forecast_file):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, MAIN, "read", forecast_file, "--aht", "300"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert done.returncode == 1
    assert done.stderr.startswith("The answer could not be written")
    assert len(done.stderr.splitlines()) == 1
