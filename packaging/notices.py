"""Gather the licences of everything that the bundle carries.

The texts that no installed package holds are in licences/, whose README says where each is from.
"""

import json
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

_KEPT = Path(__file__).with_name("licences")
_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
_CRATES = Path("python-calamine", "crates")


def write_licences(folder):
    """A folder for each component, beside the list of them."""
    python = Path(sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib"))
    texts = {
        Path("third-party.md"): FOLDER / "third-party.md",
        Path("README.md"): _KEPT / "README.md",
        Path("CBC", "EPL-1.0.txt"): bundled_cbc().with_name("coin-license.txt"),
        Path("Python", "LICENSE.txt"): python / "LICENSE.txt",
        **_kept("inside-Python/*", "Python"),
        **_kept("inside-Qt/*", "Qt"),
        **_kept("*.txt", "Qt"),
        **_kept("NSIS/*", "NSIS"),
        **_kept("crates/*", _CRATES),
        **_kept("Apache-2.0.txt", _CRATES),
    }
    for package in [*shipped_packages(), *metadata.distributions(name="pyinstaller")]:
        texts |= {Path(package.name, name): file for name, file in _texts_of(package).items()}
    for name, source in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, folder / name)
    (folder / _CRATES / "README.md").write_text(_list_of_crates(), encoding="utf-8")


def shipped_packages():
    """The pins, and all that they need."""
    found, waiting = {}, pins()
    while waiting:
        requirement = Requirement(waiting.pop())
        if requirement.marker is None or requirement.marker.evaluate({"extra": ""}):
            package = metadata.distribution(requirement.name)
            if package.name not in found:
                found[package.name] = package
                waiting += package.requires or []
    return list(found.values())


def _kept(pattern, under=""):
    return {Path(under, file.name): file for file in _KEPT.glob(pattern)}


def _texts_of(package):
    texts = {
        Path(*(part for part in file.parts[1:] if part != "licenses")): file.locate()
        for file in package.files
        if file.parts[0].endswith(".dist-info") and _LICENCE.search("/".join(file.parts[1:]))
    }
    if "LGPL-3.0" in package.metadata.get("License-Expression", ""):
        # Qt's wheels name the LGPL, and hold only the notice of a licence that we do not have.
        texts = {name: file for name, file in texts.items() if "Commercial" not in name.name}
        texts |= _kept("*GPL-3.0.txt")
    if not texts:
        sys.exit(f"{package.name} has no licence text to ship. Tell notices.py where to find it.")
    return texts


def _list_of_crates():
    """From the wheel's own bill of materials, so that it follows the pin."""
    (bill,) = (file for file in metadata.files("python-calamine") if file.match("sboms/*.json"))
    lines = ["# The Rust crates in python-calamine", ""]
    lines += ["| Crate | Authors | Licence | Text |", "|---|---|---|---|"]
    for crate in json.loads(bill.read_text(encoding="utf-8"))["components"]:
        if crate.get("scope") != "excluded":  # those only serve to compile it
            name, licence = crate["name"], crate["licenses"][0]["expression"]
            authors = crate.get("author", "Not named")
            cells = [f"{name} {crate['version']}", authors, licence, _text_for(name, licence)]
            lines.append(f"| {' | '.join(cells)} |")
    return "\n".join([*lines, ""])


def _text_for(crate, licence):
    if (_KEPT / "crates" / f"{crate}.txt").exists():
        return f"{crate}.txt"
    if "Apache-2.0" in licence and "AND" not in licence:
        return "Apache-2.0.txt"
    sys.exit(f"The crate {crate} has no licence text to ship. Put it in {_KEPT / 'crates'}.")
