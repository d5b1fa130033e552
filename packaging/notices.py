"""Gather the licences of everything that the bundle carries."""

import re
import shutil
import sys
import sysconfig
from importlib import metadata
from pathlib import Path

from environment import pins
from packaging.requirements import Requirement

from core.solver.cbc import bundled_cbc
from resources import FOLDER

# Qt's wheels name their licence but do not hold its text.
_GNU_TEXTS = Path(__file__).with_name("licences")
_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)


def write_licences(folder):
    """A folder for each component, beside the list of them."""
    texts = {Path("third-party.md"): FOLDER / "third-party.md"}
    texts[Path("CBC", "EPL-1.0.txt")] = bundled_cbc().with_name("coin-license.txt")
    python = Path(sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib"))
    texts[Path("Python", "LICENSE.txt")] = python / "LICENSE.txt"
    for package in [*_with_dependencies(pins()), *metadata.distributions(name="pyinstaller")]:
        texts |= {Path(package.name, name): file for name, file in _texts_of(package).items()}
    for name, source in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, folder / name)


def _with_dependencies(requirements):
    found, waiting = {}, list(requirements)
    while waiting:
        requirement = Requirement(waiting.pop())
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            package = metadata.distribution(requirement.name)
            if package.name not in found:
                found[package.name] = package
                waiting += package.requires or []
    return found.values()


def _texts_of(package):
    texts = {
        Path(*(part for part in file.parts[1:] if part != "licenses")): file.locate()
        for file in package.files
        if file.parts[0].endswith(".dist-info") and _LICENCE.search("/".join(file.parts[1:]))
    }
    if not texts and "LGPL-3.0" in package.metadata.get("License-Expression", ""):
        texts = {file.name: file for file in _GNU_TEXTS.iterdir()}
    if not texts:
        sys.exit(f"{package.name} has no licence text to ship. Tell notices.py where to find it.")
    return texts
