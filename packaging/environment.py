"""The project's own Python environment, and the system packages beneath it.

All that it prints goes to standard error, so that a verb's JSON stays clean on a first run too.
"""

import os
import shutil
import subprocess
import sys
import tomllib
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path

from ui.kit.qt_libraries import how_to_install, missing_packages

ROOT = Path(__file__).resolve().parents[1]


class SetUpError(Exception):
    """Its text says what to do."""


def prepare(*groups, folder=ROOT / ".venv"):
    """The Python of an environment that has the pins, and those of these dependency groups."""
    python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
    if not _succeeds(python, "-c", "", quietly=True):
        _say(f"Making a Python environment in {folder}")
        if not _succeeds(sys.executable, "-m", "venv", "--clear", "--without-pip", folder):
            raise SetUpError(f"Could not make {folder}. Move CallRoster to a folder of your own.")
    wanted = pins(*groups)
    if missing := unmet(wanted, folder):
        _say(f"Installing {', '.join(missing)}. The first time takes a few minutes.")
        install = ["install", "--quiet", "--disable-pip-version-check", *wanted]
        if not _succeeds(*_pip(python), *install):
            raise SetUpError(
                "pip could not install the packages; its own message is above. "
                "Check the connection or the proxy, and run the same command again."
            )
    return python


def pins(*groups):
    lines = (ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))
    run_time = [pin for line in lines if (pin := line.partition("#")[0].strip())]
    return run_time + [pin for group in groups for pin in project["dependency-groups"][group]]


def unmet(wanted, folder):
    """The pins that are not installed. Asking pip would add seconds to every start."""
    sites = [*folder.glob("lib/python*/site-packages"), folder / "Lib" / "site-packages"]
    found = metadata.distributions(path=[str(site) for site in sites])
    installed = {_plain(f"{package.name}=={package.version}") for package in found}
    return [pin for pin in wanted if _plain(pin) not in installed]


def provide_qt_libraries(required=True):
    packages = missing_packages()
    if packages and not _apt_install(packages) and required:
        raise SetUpError(how_to_install(packages))


def _pip(python):
    """The command that installs into the environment. Debian ships Python without ensurepip."""
    if _succeeds(python, "-m", "pip", "--version", quietly=True):
        return [python, "-m", "pip"]
    if not find_spec("ensurepip"):
        if find_spec("pip"):
            return [sys.executable, "-m", "pip", "--python", python]
        packages = [f"python3.{sys.version_info.minor}-venv"]
        if not _apt_install(packages):
            raise SetUpError(how_to_install(packages))
    if not _succeeds(python, "-m", "ensurepip", quietly=True):
        raise SetUpError(f"This Python cannot install pip. To see why: {python} -m ensurepip")
    return [python, "-m", "pip"]


def _apt_install(packages):
    """As root, or through sudo where someone is there to give a password. False if it cannot."""
    if not shutil.which("apt-get"):
        return False
    apt = ["env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", "--yes"]
    if os.geteuid() != 0:
        if not shutil.which("sudo"):
            return False
        apt = ["sudo", *([] if sys.stdin.isatty() else ["--non-interactive"]), *apt]
    _say(f"Installing system packages: {' '.join(packages)}")
    _succeeds(*apt, "update")  # one dead source fails this, and need not stop the install
    return _succeeds(*apt, "install", "--no-install-recommends", *packages)


def _succeeds(*command, quietly=False):
    output = subprocess.DEVNULL if quietly else sys.stderr
    try:
        return subprocess.call(command, stdout=output, stderr=output) == 0
    except OSError:
        return False


def _plain(pin):
    return pin.lower().replace("_", "-")


def _say(message):
    print(message, file=sys.stderr, flush=True)
