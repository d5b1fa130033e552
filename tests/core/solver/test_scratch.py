import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from core.solver.scratch import scratch_folder


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))


def test_a_folder_that_is_held_for_a_moment_goes_with_the_next(tmp_path, monkeypatch):
    with monkeypatch.context() as scanner:
        scanner.setattr(shutil, "rmtree", lambda *_, **__: None)
        with scratch_folder() as held:
            (held / "log.txt").touch()
    assert held.exists()
    with scratch_folder():
        pass
    assert not list(tmp_path.iterdir())


def test_the_last_folder_is_waited_for_on_leaving(tmp_path):
    script = """
import shutil, sys, tempfile
from core.solver.scratch import scratch_folder
tempfile.tempdir = sys.argv[1]
attempts = iter([lambda *_, **__: None] * 2 + [shutil.rmtree])
shutil.rmtree = lambda *given, **named: next(attempts)(*given, **named)
with scratch_folder() as folder:
    pass
assert folder.exists()
"""
    root = Path(__file__).parents[3]
    subprocess.run([sys.executable, "-c", script, tmp_path], cwd=root, check=True)
    assert not list(tmp_path.iterdir())


def test_only_the_solvers_own_folders_of_long_ago_are_cleared(tmp_path):
    def folder(name, file, days_old):
        (tmp_path / name).mkdir()
        (tmp_path / name / file).touch()
        os.utime(tmp_path / name, (time.time() - days_old * 86_400,) * 2)
        return tmp_path / name

    folder("callroster-0123abcd", "model.mps", 2)
    in_use = folder("callroster-4567abcd", "model.mps", 0)
    the_users = folder("callroster-december", "Plan.xlsx", 2)
    with scratch_folder():
        pass
    assert set(tmp_path.iterdir()) == {in_use, the_users}
