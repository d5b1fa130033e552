"""What PyInstaller would bring and CallRoster never uses, and the checks that this is still so.

Run as a script, it takes the self-test with these modules hidden, as they are in the bundle.
"""

import ast
import runpy
import sys
from importlib import import_module, metadata
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
OWN_PACKAGES = ("core", "ui", "resources")

MODULES = [
    *("PySide6.QtNetwork", "PySide6.QtTest"),
    "PySide6.QtOpenGL",  # see no_opengl.py
    *("scipy.integrate", "scipy.interpolate", "scipy.ndimage", "scipy.signal", "scipy.stats"),
    "scipy.special.cython_special",
    "holidays.financial",
    *("asyncio", "doctest", "pdb", "pydoc_data", "readline", "tkinter"),
    *("ssl", "_ssl", "_hashlib"),  # OpenSSL: nothing goes online, and Python has its own SHA-256
]
WINDOWS_OWN = ["ucrtbase.dll", "api-ms-win-*"]  # part of Windows 10, the oldest that Qt runs on
FILES = [
    *WINDOWS_OWN,
    "*/translations/*",  # the window is in English
    "*/egldeviceintegrations/*",
    "*/plugins/generic/*",
    *(f"*/platforms/*q{name}*" for name in ("direct2d", "eglfs", "linuxfb", "minimal", "vnc")),
    # PNG is built into Qt, and the only other pictures are SVG.
    *(f"*/imageformats/*q{name}.*" for name in ("gif", "icns", "ico", "jpeg", "pdf", "tga")),
    *(f"*/imageformats/*q{name}.*" for name in ("tiff", "wbmp", "webp")),
    "libQt6EglF*",
    "Qt6Network.dll",
    "opengl32sw.dll",
    "pyqtgraph/icons/peegee/*",  # its logo
]


def modules(shipped):
    """MODULES, and every installed package that is not among the `shipped` distributions."""
    names = {package.name for package in shipped}
    strangers = {
        module
        for module, packages in metadata.packages_distributions().items()
        if module.isidentifier() and names.isdisjoint(packages)
    }
    return [*MODULES, *sorted(strangers - {*OWN_PACKAGES, *sys.stdlib_module_names})]


def is_left_out(file):
    return any(map(Path(file).match, FILES))


def imports_of_ours(root=ROOT):
    """Every name that the source imports, inside functions too, with a file that does."""
    found = {}
    for path in (path for package in OWN_PACKAGES for path in (root / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                found |= {alias.name: path for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                found |= {f"{node.module}.{alias.name}": path for alias in node.names}
    return found


def missed_modules(left_out, root=ROOT):
    """A sentence for each import of ours that the bundle could not meet."""
    return [
        f"{path.relative_to(root).as_posix()} imports {name}, which the bundle leaves out."
        for name, path in imports_of_ours(root).items()
        if _is_among(name, left_out)
    ]


def missed_libraries(binaries, linked_by):
    """A sentence for each library that is left out, though one that is kept is linked to it.

    `binaries` gives the file for each name in the bundle, and `linked_by` a file's libraries.
    """
    kept = {name: file for name, file in binaries.items() if not is_left_out(name)}
    gone = _file_names(binaries) - _file_names(kept)
    gone = {name for name in gone if not any(map(Path(name).match, WINDOWS_OWN))}
    return [
        f"{name} needs {library}, which the bundle leaves out."
        for name, file in kept.items()
        for library in sorted(_file_names(linked_by(file)) & gone)
    ]


def _file_names(paths):
    return {Path(path).name.lower() for path in paths}


def _is_among(name, left_out):
    return any(f"{name}.".startswith(f"{module}.") for module in left_out)


class _Hidden:
    """A finder that makes modules seem not to be installed."""

    def __init__(self, left_out):
        self._left_out = left_out

    def find_spec(self, name, *_):
        if _is_among(name, self._left_out):
            raise ModuleNotFoundError(f"The bundle leaves out {name}", name=name)


def _self_test_without(left_out):
    for name in [name for name in sys.modules if _is_among(name, left_out)]:
        del sys.modules[name]
    sys.meta_path.insert(0, _Hidden(left_out))
    runpy.run_path(str(Path(__file__).with_name("no_opengl.py")))
    launch = import_module("ui.launch")
    launch.tune_process()
    for name in imports_of_ours():  # a library that we load late may itself need what is hidden
        package, _, last = name.rpartition(".")
        if package and find_spec(package.partition(".")[0]):
            __import__(package, fromlist=[last])
        elif not package and find_spec(name):  # some belong to another system
            import_module(name)
    return launch.main(["--self-test"])


if __name__ == "__main__":
    sys.path.append(str(ROOT))
    sys.exit(_self_test_without(sys.argv[1:] or MODULES))
