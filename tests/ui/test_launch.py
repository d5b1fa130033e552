import ctypes
import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from core import __version__
from ui.cli.terminal import Answer, say
from ui.cli.verbs import VERBS
from ui.launch import main

ROOT = Path(__file__).parents[2]
OFFICE = ROOT / "resources" / "samples" / "office.xlsx"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have these")


def start(*arguments, before="", **variables):
    """CallRoster in a process of its own, once the statement `before` has run."""
    script = f"import ui.launch\n{before}\nraise SystemExit(ui.launch.main())"
    return subprocess.run(
        [sys.executable, "-c", script, *arguments],
        cwd=ROOT,
        env={**os.environ, **variables},
        capture_output=True,
        encoding="utf-8",
    )


def test_the_version_is_printed():
    assert start("--version").stdout == f"CallRoster {__version__}\n"


@pytest.mark.parametrize("verb", VERBS)
def test_every_verb_is_in_the_help_and_has_help_of_its_own(verb, capsys):
    for arguments, words in [(["--help"], f"  {verb} "), ([verb, "--help"], "--json")]:
        with pytest.raises(SystemExit) as ended:
            main(arguments)
        assert ended.value.code == 0
        assert words in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["slove", "week.csv"], "Did you mean solve?"),
        (["week.csv", "--aht", "300"], "--aht needs a verb"),
        (["solve"], "FILE"),
        (["solve", "no such file.csv"], "no such file.csv"),
    ],
)
def test_a_slip_on_the_command_line_is_explained(arguments, words, capsys):
    assert main(arguments) == 2
    assert words in capsys.readouterr().err


def test_a_windowed_program_with_no_streams_still_ends_cleanly():
    done = start("solve", before="import sys; sys.stdout = sys.stderr = None")
    assert (done.returncode, done.stderr) == (2, "")


def test_redirected_output_keeps_every_letter_whatever_the_systems_encoding():
    done = start("solve", "Zoë Łukasz 東.csv", PYTHONIOENCODING="cp1252")
    assert "Zoë Łukasz 東.csv" in done.stderr
    saying = "ui.launch._run = lambda _: ui.launch.say('Zoë Łukasz 東')"
    assert start(before=saying, PYTHONIOENCODING="cp1252").stdout == "Zoë Łukasz 東\n"


def with_a_closed_pipe(stream, *arguments):
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: writing}
    try:
        return subprocess.run([sys.executable, ROOT / "main.py", *arguments], **streams)
    finally:
        os.close(writing)


@pytest.mark.parametrize("arguments", [["--help"], ["read", OFFICE]], ids=["help", "verb"])
def test_a_reader_that_has_gone_is_no_cause_for_a_message(arguments):
    assert with_a_closed_pipe("stdout", *arguments).stderr == b""


def test_windows_word_for_a_closed_pipe_is_understood(monkeypatch, capsys):
    def write(_):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys.stdout, "write", write)
    with pytest.raises(BrokenPipeError):
        say("The answer")


def test_a_roster_is_still_built_when_nobody_reads_the_progress():
    flags = ["--penalty", "100", "--scenarios", "10", "--time-limit", "1", "--json"]
    done = with_a_closed_pipe("stderr", "solve", OFFICE, *flags)
    assert done.returncode == 0
    assert json.loads(done.stdout)["people"] > 0


def test_numpy_is_not_loaded_before_its_threads_are_limited():
    done = start("--version", before="import sys; assert 'numpy' not in sys.modules")
    assert done.returncode == 0, done.stderr


def test_json_has_plain_numbers_and_no_nan():
    answer = Answer({"levels": np.array([0.5, np.nan]), "count": np.int64(3)}, "")
    assert json.loads(answer.json()) == {"levels": [0.5, None], "count": 3}


@on_linux
def test_with_no_display_it_says_so_rather_than_abort():
    done = start(DISPLAY="", WAYLAND_DISPLAY="", QT_QPA_PLATFORM="")
    assert done.returncode == 1
    assert "There is no display" in done.stderr


@on_linux
def test_a_missing_system_library_is_named_with_its_package(monkeypatch, capsys):
    def load(name):
        if name in ("libEGL.so.1", "libxcb-cursor.so.0"):
            raise OSError(name)

    monkeypatch.setattr(ctypes, "CDLL", load)
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    assert main([]) == 1
    assert "apt-get install libegl1 libxcb-cursor0\n" in capsys.readouterr().err


def test_the_self_test_passes_and_leaves_the_users_folders_alone(tmp_path, data_folder):
    done = start("--self-test", XDG_CONFIG_HOME=str(tmp_path), XDG_DATA_HOME=str(tmp_path))
    assert done.returncode == 0, done.stderr
    assert done.stdout.endswith("Self-test passed.\n")
    assert not list(tmp_path.rglob("CallRoster*"))
    assert not data_folder.exists()


def test_the_self_test_fails_where_an_old_name_leads_nowhere():
    done = start("--self-test", before="import core.moved as m; m.MOVED['ui.old'] = 'ui.gone'")
    assert done.returncode == 1
    assert 'failed at "Answer to the old names"' in done.stderr


def test_the_self_test_fails_where_the_solver_is_missing():
    done = start(
        "--self-test", before="import core.solver.cbc as c; c.bundled_cbc = lambda: 'gone'"
    )
    assert done.returncode == 1
    assert 'failed at "Run the solver"' in done.stderr
    assert "could not be started" in done.stderr
