import shutil
import subprocess
import sys
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from zipfile import ZipFile

import pytest


@pytest.fixture
def environment(tmp_path, monkeypatch):
    """The set-up code, in a project whose one pin is a wheel that lies beside it."""
    with ZipFile(tmp_path / "tiny_pin-1.0-py3-none-any.whl", "w") as wheel:
        wheel.writestr("tiny_pin.py", "")
        about = "tiny_pin-1.0.dist-info"
        wheel.writestr(f"{about}/METADATA", "Metadata-Version: 2.1\nName: tiny_pin\nVersion: 1.0\n")
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
        wheel.writestr(f"{about}/RECORD", "")
    (tmp_path / "requirements.txt").write_text("# Pins\nTiny-Pin==1.0  # why\n\n")
    (tmp_path / "pyproject.toml").write_text('[dependency-groups]\ntest = ["absent-pin==1.0"]')
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", tmp_path.as_uri())
    module = import_module("environment")
    monkeypatch.setattr(module, "ROOT", tmp_path)
    return module


def test_a_python_without_ensurepip_installs_the_pins_once_with_its_own_pip(
    environment, tmp_path, monkeypatch, capfd
):
    if not find_spec("pip"):  # lend it the one that ensurepip would install
        ensurepip = pytest.importorskip("ensurepip")
        wheels = Path(ensurepip.__file__).parent.glob("_bundled/pip-*.whl")
        with ZipFile(next(wheels, None) or pytest.skip("this Python has no pip")) as wheel:
            wheel.extractall(tmp_path / "lent")
        monkeypatch.setenv("PYTHONPATH", str(tmp_path / "lent"))
    monkeypatch.setattr(environment, "find_spec", lambda name: name == "pip")
    folder = tmp_path / "my envíronment"
    python = environment.prepare(folder=folder)
    subprocess.run([python, "-c", "import tiny_pin"], check=True)
    out, err = capfd.readouterr()
    assert out == ""
    assert "Installing Tiny-Pin==1.0." in err

    environment.prepare(folder=folder)
    assert capfd.readouterr().err == ""
    assert environment.unmet(["tiny-pin==1.0", "tiny-pin==2.0"], folder) == ["tiny-pin==2.0"]
    with pytest.raises(environment.SetUpError, match="pip could not install"):
        environment.prepare("test", folder=folder)


def test_with_no_pip_and_no_way_to_install_it_the_package_is_named(
    environment, tmp_path, monkeypatch
):
    monkeypatch.setattr(environment, "find_spec", lambda _: None)
    monkeypatch.setattr(shutil, "which", lambda _: None)
    with pytest.raises(environment.SetUpError, match=f"python3.{sys.version_info.minor}-venv"):
        environment.prepare(folder=tmp_path / "environment")


def test_qt_libraries_that_cannot_be_installed_are_named(environment, monkeypatch):
    monkeypatch.setattr(environment, "missing_packages", lambda: ["libegl1"])
    monkeypatch.setattr(shutil, "which", lambda _: None)
    with pytest.raises(environment.SetUpError, match="apt-get install libegl1"):
        environment.provide_qt_libraries()
