"""The Windows programs. Elsewhere they run under Wine, and only where CALLROSTER_WINE is set."""

import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from dataclasses import replace
from functools import partial
from importlib import import_module
from itertools import product
from pathlib import Path

import numpy as np
import psutil
import pytest
from scipy import sparse

from core.model.errors import Cancelled
from core.model.shift_types import PRESETS
from core.model.solving import Stopped
from core.rostering.build import build_roster
from core.rostering.defaults import new_plan
from core.solver import cbc
from core.solver.program import Program
from tests.plans import forecast

FOLDER = "Équipe à Zürich 東京"


@pytest.fixture
def windows_cbc(wine, tmp_path, monkeypatch):
    """Both the program and its working folder lie under a name that it could not open."""
    folder = tmp_path / FOLDER
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return [*wine, shutil.copy(cbc.bundled_cbc("win32"), folder)]


def packing(values, weights, limits, whole=True, equal=False):
    """Take each item at most once, for the most value within the limits."""
    count = len(values)
    return Program(
        cost=-np.array(values, float),
        matrix=sparse.csr_array(np.array(weights, float)),
        limit=np.array(limits, float),
        equal=np.full(len(limits), equal),
        most=np.ones(count),
        whole=np.full(count, whole),
    )


def test_windows_cbc_finds_what_brute_force_does(windows_cbc):
    values, weights = np.random.default_rng(1).integers(10, 99, (2, 10))
    best = max(values @ x for x in product([0, 1], repeat=10) if weights @ x <= 250)
    program = packing(values, [weights], [250])
    answer = cbc.solve(program, start=np.zeros(10), command=windows_cbc)
    assert values @ answer.values == pytest.approx(best)
    assert answer.bound == pytest.approx(-best)


@pytest.mark.parametrize("options", [[], ["-barrier"]])
def test_windows_cbc_gives_the_duals_of_a_linear_program(windows_cbc, options):
    # All of the first item and half of the second, whose value a unit of weight is 2.
    program = packing([9, 8], [[3, 4]], [5], whole=False)
    answer = cbc.solve(program, options=options, command=windows_cbc)
    assert answer.values == pytest.approx([1, 0.5])
    assert answer.duals == pytest.approx([-2])


def test_windows_cbc_builds_as_good_a_roster_as_this_systems(windows_cbc, monkeypatch):
    plan = new_plan(forecast(interval_minutes=60))
    plan = replace(
        plan, rules=replace(plan.rules, confidence_percent=None, shift_types=PRESETS["E"])
    )
    native = build_roster(plan).report.bounds
    monkeypatch.setattr(cbc, "solve", partial(cbc.solve, command=windows_cbc))
    report = build_roster(plan).report
    assert report.stopped is not Stopped.FAILURE
    assert report.bounds.lower <= native.upper + 1e-6
    assert report.bounds.upper == pytest.approx(native.upper, rel=0.02)


def test_stopping_ends_windows_cbc(windows_cbc):
    weights = np.random.default_rng(1).integers(0, 100, (6, 50))  # a market split: hours of search
    program = packing(np.ones(50), weights, weights.sum(axis=1) // 2, equal=True)

    seen = []

    def stop():
        with suppress(psutil.Error, OSError):  # it may not yet be far enough on to be asked
            family = psutil.Process().children(True)
            seen.extend(child for child in family if "model.mps" in child.cmdline())
        return bool(seen)

    with pytest.raises(Cancelled):
        cbc.solve(program, stop, seconds=60, command=windows_cbc)
    assert not [child for child in seen if child.is_running()]


@pytest.mark.skipif(sys.platform == "win32", reason="it would replace the user's own CallRoster")
def test_the_installer_upgrades_and_uninstalls_and_spares_the_users_files(wine, tmp_path):
    def run(*command):
        return subprocess.run([*wine, *command], capture_output=True).returncode

    payload, installer = tmp_path / "payload", tmp_path / "callroster-setup.exe"
    names = ["CallRoster.exe", "callroster-cli.exe", "_internal/resources/third-party.md"]
    for name in [*names, "licences/CBC/EPL-1.0.txt"]:
        (payload / name).parent.mkdir(parents=True, exist_ok=True)
        (payload / name).write_text(name)
    arguments = import_module("bundle").installer_arguments(payload, installer)
    # The usual installer is a 32-bit program, which wine64 alone cannot run.
    subprocess.run(["makensis", "-XTarget amd64-unicode", *arguments], check=True)
    prefix = Path(next(word for word in wine if "WINEPREFIX" in word).partition("=")[2])
    entry = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\CallRoster"

    assert run(installer, "/S") == 0
    (home,) = prefix.glob("drive_c/users/*/AppData/Local/Programs/CallRoster")
    (shortcut,) = prefix.glob("drive_c/users/*/AppData/**/CallRoster.lnk")
    assert all((home / name).read_text() == name for name in names)
    assert run("reg", "query", entry) == 0

    (home / "My plan.xlsx").write_text("mine")
    (home / "_internal" / "old.dll").write_text("from the version before")
    assert run(installer, "/S") == 0
    assert not (home / "_internal" / "old.dll").exists()

    assert run("start", "/wait", "/unix", home / "Uninstall.exe", "/S") == 0
    subprocess.run([*wine[:-1], "wineserver", "--wait"], check=True)  # it goes on as a copy
    assert [path.name for path in home.iterdir()] == ["My plan.xlsx"]
    assert not shortcut.exists()
    assert run("reg", "query", entry) != 0
