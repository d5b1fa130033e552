import subprocess
import sys
from importlib import import_module

import pytest


@pytest.fixture
def left_out():
    return import_module("left_out")


@pytest.fixture
def unused(left_out):
    return left_out.modules(import_module("notices").shipped_packages())


def self_test_without(left_out, modules):
    command = [sys.executable, left_out.__file__, *modules]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def test_packages_that_only_happen_to_be_installed_stay_out(unused):
    assert {"pytest", "_pytest", "hypothesis", "psutil", "pypdf"} <= set(unused)
    assert not {"core", "ui", "numpy", "PySide6", "dateutil", "python_calamine"} & set(unused)


def test_the_source_imports_nothing_that_the_bundle_leaves_out(left_out, unused):
    assert left_out.missed_modules(unused) == []


@pytest.mark.parametrize(
    "line", ["import scipy.stats.qmc", "from scipy import stats", "from scipy.stats import norm"]
)
def test_an_import_inside_a_function_is_noticed(left_out, tmp_path, line):
    (tmp_path / "core").mkdir()
    (tmp_path / "core" / "late.py").write_text(f"import scipy.statsy\ndef late():\n    {line}")
    (fault,) = left_out.missed_modules(left_out.MODULES, tmp_path)
    assert fault.startswith("core/late.py imports scipy.stats")


def test_the_self_test_passes_without_what_the_bundle_leaves_out(left_out, unused):
    done = self_test_without(left_out, unused)
    assert done.returncode == 0, done.stderr
    assert done.stdout.endswith("Self-test passed.\n")


def test_it_fails_without_something_that_only_a_library_imports(left_out):
    done = self_test_without(left_out, ["scipy.spatial"])  # scipy.optimize needs it
    assert done.returncode == 1
    assert "The bundle leaves out scipy.spatial" in done.stderr


def test_a_library_cannot_be_left_out_while_another_is_linked_to_it(left_out):
    links = {
        "PySide6/Qt6Gui.dll": ["KERNEL32.dll", "ucrtbase.dll"],
        "PySide6/Qt6Network.dll": [],
        "PySide6/plugins/generic/qtuiotouchplugin.dll": ["Qt6Network.dll"],
        "ucrtbase.dll": [],
    }
    binaries = {name: name for name in links}
    assert left_out.missed_libraries(binaries, links.get) == []
    links["PySide6/Qt6Gui.dll"].append("QT6NETWORK.DLL")
    (fault,) = left_out.missed_libraries(binaries, links.get)
    assert fault.startswith("PySide6/Qt6Gui.dll needs qt6network.dll")


def test_every_verb_has_a_trial():
    assert import_module("trials").untried_verbs() == []


def test_a_build_stops_at_a_verb_that_fails_or_has_no_trial(monkeypatch):
    trials = import_module("trials")
    monkeypatch.setattr(trials, "VERBS", ["read"])
    with pytest.raises(SystemExit, match=r"this failed: read history.csv\nNo module"):
        trials.try_every_verb([sys.executable, "-c", "raise SystemExit('No module')"])
    monkeypatch.setattr(trials, "VERBS", ["read", "juggle"])
    with pytest.raises(SystemExit, match="no trial of juggle"):
        trials.try_every_verb([])
