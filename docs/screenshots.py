"""Retakes the pictures of the README and the guide: python -m docs.screenshots"""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop, QLocale, QSettings, QTimer
from PySide6.QtTest import QTest

from ui.kit import theme
from ui.pages.start.samples import SAMPLES
from ui.state.worker import Worker
from ui.window.app import application
from ui.window.help import GUIDE
from ui.window.main_window import MainWindow

IMAGES = Path(__file__).parent / "images"


def take_all(window: MainWindow) -> None:
    def take(page: str, path: Path) -> None:
        window.workspace.show_page(page)
        window.workspace.banner.hide()
        if focused := window.focusWidget():
            focused.clearFocus()
        QTest.qWait(200)
        window.grab().save(str(path))
        print(path.name)

    def build(name: str) -> None:
        window.document.undo_stack.setClean()
        window.open_sample(next(sample for sample in SAMPLES if sample.name == name))
        window.build()
        wait_until(lambda: not window.builder.busy and window.document.score is not None)

    build("customer-care")
    take("Roster", IMAGES / "roster.png")
    for page in ("Forecast", "Rules", "Team", "Roster", "Risk"):
        take(page, GUIDE.parent / f"{page.lower()}.png")
    live = window.workspace.live
    window.workspace.show_page("Live")
    live.entry.invent()
    wait_until(lambda: bool(window.document.plan.actuals and window.document.score))
    live.entry.banner.hide()
    wait_until(lambda: not any(worker.busy for worker in live.findChildren(Worker)))
    take("Live", GUIDE.parent / "live.png")
    window.document.undo_stack.setClean()


def wait_until(done: Callable[[], bool]) -> None:
    loop, poll = QEventLoop(), QTimer(interval=50)
    poll.timeout.connect(lambda: done() and loop.quit())
    poll.start()
    loop.exec()


def main() -> None:
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    app = application()
    theme.apply(app, theme.LIGHT)
    QLocale.setDefault(QLocale("en_GB"))
    with TemporaryDirectory() as folder:  # so that nobody's own files or settings appear
        os.environ["CALLROSTER_DATA"] = folder
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = MainWindow()
        window.builder.failed.connect(lambda error: sys.exit(str(error)))
        window.showNormal()
        window.resize(1366, 768)
        take_all(window)
        window.close()


if __name__ == "__main__":
    main()
