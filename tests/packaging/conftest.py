import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

SCRIPTS = Path(__file__).parents[2] / "packaging"


@pytest.fixture(autouse=True)
def scripts(monkeypatch):
    """They import each other as scripts do: the folder must never become a package."""
    monkeypatch.syspath_prepend(SCRIPTS)


@pytest.fixture(scope="session")
def wine(tmp_path_factory):
    """The command that runs a Windows program, in a Windows of its own."""
    if sys.platform == "win32":
        yield []
        return
    if not os.environ.get("CALLROSTER_WINE"):
        pytest.skip("set CALLROSTER_WINE=1 to try the Windows programs under Wine")
    assert shutil.which("wine"), "install Debian's wine and wine64"
    prefix = tmp_path_factory.mktemp("wine")
    # Without these overrides, Wine would offer to download Mono and Gecko and add menu entries.
    overrides = "mscoree,mshtml,winemenubuilder.exe="
    settings = [f"WINEPREFIX={prefix}", f"WINEDLLOVERRIDES={overrides}", "WINEDEBUG=-all"]
    environment = ["env", "-u", "DISPLAY", "LC_ALL=C.UTF-8", *settings]
    subprocess.run([*environment, "wine", "wineboot", "--init"], check=True)
    yield [*environment, "wine"]
    subprocess.run([*environment, "wineserver", "--kill"], check=False)
