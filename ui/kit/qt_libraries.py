"""The system libraries that Qt needs on Linux. Without one it aborts, and does not say which.

The set-up script reads this before anything is installed, so it uses the standard library alone.
"""

import ctypes
import os
import sys

from core.model.errors import CallRosterError

# Each library's file, and the Debian package that holds it.
_TO_PAINT = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgssapi_krb5.so.2": "libgssapi-krb5-2",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_TO_SHOW_A_WINDOW = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def missing_packages(window: bool = True) -> list[str]:
    """The Debian packages to install before Qt can show a window, or else just paint a page."""
    if sys.platform != "linux":
        return []
    needed = _TO_PAINT | _TO_SHOW_A_WINDOW if window else _TO_PAINT
    return [package for library, package in needed.items() if not _loads(library)]


def how_to_install(packages: list[str]) -> str:
    return (
        "CallRoster needs system packages that are not installed. On Debian or Ubuntu, run:\n"
        f"    sudo apt-get install {' '.join(packages)}"
    )


def has_display() -> bool:
    """Whether Qt has somewhere to put a window, if only a make-believe screen."""
    settings = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in settings)


def check_qt_can_start(window: bool = True) -> None:
    if window and not has_display():
        raise CallRosterError(
            "There is no display to open the window on. Start CallRoster from a desktop, "
            "or use a verb, which needs none: --help lists them."
        )
    # Qt falls back on X where it cannot use Wayland, so X's libraries are what make it sure.
    platform = os.environ.get("QT_QPA_PLATFORM") or ("xcb" if os.environ.get("DISPLAY") else "")
    if packages := missing_packages(window and platform == "xcb"):
        raise CallRosterError(how_to_install(packages))


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
