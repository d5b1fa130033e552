"""Starts Qt and runs the window."""

import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from core import __version__
from resources import FOLDER
from ui.kit import theme
from ui.window import crashes
from ui.window.main_window import MainWindow

FIRST_PAINT_MILLISECONDS = 50


def application() -> QApplication:
    """The one QApplication, named and dressed as CallRoster."""
    existing = QApplication.instance()
    app = existing if isinstance(existing, QApplication) else QApplication(sys.argv[:1])
    app.setOrganizationName("CallRoster")
    app.setApplicationName("CallRoster")
    app.setApplicationVersion(__version__)
    app.setWindowIcon(QIcon(str(FOLDER / "icon.png")))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)  # a file, not the Windows registry
    theme.follow_system(app)
    # Painting calls into Python hundreds of times, and each call waits this long behind a solver.
    # Windows counts whole milliseconds and takes this for none, which lets the window in at once.
    sys.setswitchinterval(0.0002)
    return app


def run_window(path: Path | None) -> int:
    """Returns the exit code."""
    app = application()
    crashes.install()
    window = MainWindow()
    window.show()
    QTimer.singleShot(FIRST_PAINT_MILLISECONDS, partial(window.begin, path))
    return app.exec()
