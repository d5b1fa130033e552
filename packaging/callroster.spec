"""PyInstaller's recipe: one folder, with a windowed program and a console one for the verbs.

`python packaging/run.py bundle` runs it. PyInstaller supplies the names that are not imported.
"""
# ruff: noqa: F821

import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files

ROOT = Path(SPECPATH).parent
sys.path.append(str(ROOT))

from core import __version__  # noqa: E402
from core.solver.cbc import bundled_cbc  # noqa: E402
from ui.cli.verbs import VERBS  # noqa: E402

PROGRAMS = {"CallRoster": False, "callroster-cli": True}  # whether each has a console

# PyInstaller's hooks bring these, and CallRoster never uses them.
UNUSED_MODULES = ["PySide6.QtNetwork", "PySide6.QtTest", "readline", "setuptools", "tkinter"]
UNUSED_FILES = [
    "*/translations/*",  # the window is in English
    "*/egldeviceintegrations/*",
    "*/plugins/generic/*",
    "*/platforms/*qeglfs*",
    "*/platforms/*qlinuxfb*",
    "*/platforms/*qvnc*",
    "libQt6EglF*",
    "opengl32sw.dll",
]


def wanted(files):
    return [file for file in files if not any(map(Path(file[0]).match, UNUSED_FILES))]


def version_resource(name):
    """What Explorer shows under Properties, and what an IT department's allow-list reads."""
    if sys.platform != "win32":
        return None
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*map(int, __version__.split(".")), 0)
    strings = {
        "FileDescription": "CallRoster",
        "FileVersion": __version__,
        "OriginalFilename": f"{name}.exe",
        "ProductName": "CallRoster",
        "ProductVersion": __version__,
    }
    english_in_unicode = info.StringTable(
        "040904B0", [info.StringStruct(*pair) for pair in strings.items()]
    )
    return info.VSVersionInfo(
        info.FixedFileInfo(numbers, numbers),
        [
            info.StringFileInfo([english_in_unicode]),
            info.VarFileInfo([info.VarStruct("Translation", [0x0409, 1200])]),
        ],
    )


cbc = bundled_cbc()
analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    binaries=[(str(cbc), str(Path(*cbc.parts[-6:-1])))],  # pulp/solverdir/cbc/SYSTEM/CHIP
    datas=[*collect_data_files("resources"), *collect_data_files("tzdata")],
    # All of these are found by a name that is worked out as the program runs.
    hiddenimports=[
        *(f"ui.cli.{verb}" for verb in VERBS),
        "pulp",
        "PySide6.QtOpenGL",
        "PySide6.QtOpenGLWidgets",
        "tzdata",
    ],
    excludes=UNUSED_MODULES,
)
if sys.platform == "linux":
    analysis.exclude_system_libraries()  # they come with the desktop, and the app names any lacking
modules = PYZ(analysis.pure)
programs = [
    EXE(
        modules,
        analysis.scripts,
        exclude_binaries=True,
        name=name,
        console=console,
        icon=str(ROOT / "resources" / "icon.ico") if sys.platform == "win32" else None,
        version=version_resource(name),
        upx=False,  # virus scanners distrust packed programs
    )
    for name, console in PROGRAMS.items()
]
COLLECT(*programs, wanted(analysis.binaries), wanted(analysis.datas), name="CallRoster")
