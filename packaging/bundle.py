"""Build the program folder, try it, and pack it as a portable zip and a Windows installer.

Run it as `python packaging/run.py bundle`, on the system that it is to run on.
"""

import argparse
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
from trials import try_every_verb  # noqa: E402

from core import __version__  # noqa: E402

DIST, WORK = HERE.parent / "dist", HERE.parent / "build"
FOLDER = DIST / "CallRoster"
MOST_MEGABYTES = 300 if sys.platform == "win32" else 450


def main():
    parser = argparse.ArgumentParser("python packaging/run.py bundle")
    parser.add_argument(
        "--installer-only",
        action="store_true",
        help="on Linux, make a 64-bit installer of the folder that was built under Wine",
    )
    for path in [installer_on_linux()] if parser.parse_args().installer_only else build():
        print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")


def build():
    makensis = find_makensis() if sys.platform == "win32" else None
    freeze = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=WARN"]
    run(*freeze, f"--distpath={DIST}", f"--workpath={WORK}", HERE / "callroster.spec")
    if sys.platform == "linux":  # a Python built from source carries 25 MB for debuggers
        python = [*FOLDER.glob("_internal/libpython*"), *FOLDER.glob("**/lib-dynload/*.so")]
        run("strip", "--strip-debug", *python)
    write_licences(FOLDER / "licences")
    megabytes = sum(path.lstat().st_size for path in FOLDER.rglob("*")) / 1e6
    print(f"{FOLDER}: {megabytes:.1f} MB", flush=True)
    if megabytes > MOST_MEGABYTES:
        sys.exit(f"That is over {MOST_MEGABYTES} MB. See packaging/left_out.py.")
    run(FOLDER / "callroster-cli", "--self-test")
    try_every_verb([FOLDER / "callroster-cli"])

    name = f"CallRoster-{__version__}-{platform.system()}-{platform.machine()}".lower()
    made = [write_zip(FOLDER, DIST / f"{name}.zip")]
    if makensis:
        made.append(DIST / f"{name}-setup.exe")
        run(makensis, *installer_arguments(FOLDER, made[-1]))
    return made


def installer_on_linux():
    """The usual installer is a 32-bit program, which a 64-bit Wine cannot run."""
    if not (FOLDER / "CallRoster.exe").exists():
        sys.exit(f"There is no Windows program in {FOLDER}. Build that first.")
    if not shutil.which("makensis"):
        sys.exit("NSIS is not installed. On Debian: apt-get install nsis")
    installer = DIST / f"callroster-{__version__}-windows-amd64-setup.exe"
    run("makensis", "-XTarget amd64-unicode", *installer_arguments(FOLDER, installer))
    return installer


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
