"""Build the program folder, try it, and pack it as a portable zip and a Windows installer.

Run it as `python packaging/run.py bundle`, on the system that it is to run on.
"""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent))

from notices import write_licences  # noqa: E402

from core import __version__  # noqa: E402

DIST, WORK = HERE.parent / "dist", HERE.parent / "build"
FOLDER = DIST / "CallRoster"
MOST_MEGABYTES = 300


def main():
    makensis = find_makensis() if sys.platform == "win32" else None
    freeze = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN"]
    run(*freeze, f"--distpath={DIST}", f"--workpath={WORK}", HERE / "callroster.spec")
    if sys.platform == "linux":  # a Python built from source carries 25 MB for debuggers
        python = [*FOLDER.glob("_internal/libpython*"), *FOLDER.glob("**/lib-dynload/*.so")]
        run("strip", "--strip-debug", *python)
    write_licences(FOLDER / "licences")
    megabytes = sum(path.lstat().st_size for path in FOLDER.rglob("*")) / 1e6
    if megabytes > MOST_MEGABYTES:
        sys.exit(f"{FOLDER} takes {megabytes:.0f} MB, which is over {MOST_MEGABYTES} MB.")
    run(FOLDER / "callroster-cli", "--self-test")

    name = f"CallRoster-{__version__}-{platform.system()}-{platform.machine()}".lower()
    made = [write_zip(FOLDER, DIST / f"{name}.zip")]
    if makensis:
        made.append(DIST / f"{name}-setup.exe")
        run(makensis, *installer_arguments(FOLDER, made[-1]))
    print(f"{FOLDER}: {megabytes:.0f} MB")
    for path in made:
        print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")


def find_makensis():
    """NSIS's own installer does not put it on the PATH."""
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    found = shutil.which("makensis") or shutil.which("makensis", path=usual)
    if not found:
        print("NSIS is not installed, so there will be a zip but no installer.", file=sys.stderr)
    return found


def installer_arguments(folder, installer):
    definitions = {"VERSION": __version__, "FOLDER": folder, "INSTALLER": installer}
    defines = [f"-D{name}={value}" for name, value in definitions.items()]
    return ["-V2", "-WX", *defines, HERE / "installer.nsi"]


def write_zip(folder, path):
    """Links stay links: on Linux, following them would pack each of Qt's libraries twice."""
    with ZipFile(path, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in sorted(folder.rglob("*")):
            name = file.relative_to(folder.parent).as_posix()
            if file.is_symlink():
                link = ZipInfo(name)
                link.external_attr = file.lstat().st_mode << 16
                archive.writestr(link, str(file.readlink()))
            else:
                archive.write(file, name)
    return path


def run(*command):
    if subprocess.call(command):
        sys.exit(f"The build stopped, because this failed: {' '.join(map(str, command))}")


if __name__ == "__main__":
    main()
