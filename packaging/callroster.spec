"""PyInstaller's recipe: one folder, with a windowed program and a console one for the verbs.

`python packaging/run.py bundle` runs it. PyInstaller supplies the names that are not imported.
"""
# ruff: noqa: F821

import sys
from pathlib import Path

from PyInstaller.depend.bindepend import get_imports
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

HERE = Path(SPECPATH)
ROOT = HERE.parent
sys.path += [str(HERE), str(ROOT)]

import left_out  # noqa: E402
from notices import shipped_packages  # noqa: E402

from core import __version__  # noqa: E402
from core.solver.cbc import bundled_cbc  # noqa: E402

PROGRAMS = {"CallRoster": False, "callroster-cli": True}  # whether each has a console


def stop_for(faults):
    if faults:
        sys.exit("\n".join([*faults, "See packaging/left_out.py."]))


def wanted(files):
    return [file for file in files if not left_out.is_left_out(file[0])]


def libraries_of(binary):
    return [name for name, _ in get_imports(binary)]


def own_modules():
    """All of them, since some are reached only by a verb's name, or by a name they once had."""
    files = [file for package in ("core", "ui") for file in (ROOT / package).rglob("*.py")]
    names = [".".join(file.relative_to(ROOT).with_suffix("").parts) for file in files]
    return [name.removesuffix(".__init__") for name in names]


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
unused_modules = left_out.modules(shipped_packages())
stop_for(left_out.missed_modules(unused_modules))
analysis = Analysis(
    [str(ROOT / "main.py")],
    pathex=[str(ROOT)],
    binaries=[(str(cbc), str(Path(*cbc.parts[-6:-1])))],  # pulp/solverdir/cbc/SYSTEM/CHIP
    datas=[
        *collect_data_files("resources"),
        *collect_data_files("tzdata"),
        *collect_data_files("holidays", includes=["locale/en_US/**/*.mo"]),
        *copy_metadata("holidays"),  # where it reads its own version
    ],
    # All of these are found by a name that is worked out as the program runs.
    hiddenimports=[
        *own_modules(),
        *collect_submodules("holidays.countries"),
        "pulp",
        "PySide6.QtOpenGLWidgets",
        "tzdata",
    ],
    excludes=unused_modules,
    runtime_hooks=[str(HERE / "shared_modules.py"), str(HERE / "no_opengl.py")],
)
if sys.platform == "linux":
    analysis.exclude_system_libraries()  # they come with the desktop, and the app names any lacking
binaries = {name: file for name, file, kind in analysis.binaries if kind != "SYMLINK"}
stop_for(left_out.missed_libraries(binaries, libraries_of))
modules, loader_only = PYZ(analysis.pure), PYZ([])
programs = [
    EXE(
        loader_only,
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
files = [*wanted(analysis.binaries), *wanted(analysis.datas), ("modules.pyz", modules.name, "DATA")]
COLLECT(*programs, files, name="CallRoster")
