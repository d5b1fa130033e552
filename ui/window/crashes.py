"""What happens to an error that nobody expected: it is logged, and the user keeps their work."""

import faulthandler
import logging
import platform
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from time import monotonic
from types import TracebackType

from PySide6.QtCore import QObject, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QMessageBox

from core import __version__
from core.model.errors import CallRosterError
from ui.kit import widgets
from ui.kit.places import data_folder
from ui.saving.session import FileSession

_MOST_LOG_BYTES = 1_000_000
_QUIET_SECONDS = 60  # an error in painting comes back as soon as its dialog closes
_MOST_SUMMARY_LETTERS = 300

_log = logging.getLogger(__name__)


def install() -> None:
    """Call once, when the QApplication exists."""
    reporter = _Reporter(_start_log())
    sys.excepthook = reporter.report
    threading.excepthook = lambda e: reporter.report(e.exc_type, e.exc_value, e.exc_traceback)


def _start_log() -> Path | None:
    """None where no log can be written. The one before is kept once a log has grown large."""
    path = data_folder() / "callroster.log"
    with suppress(OSError):  # there is none yet, or another window has it open
        if path.stat().st_size > _MOST_LOG_BYTES:
            path.replace(path.with_suffix(".old.log"))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = path.open("a", encoding="utf-8", errors="backslashreplace")
    except OSError:
        return None
    handler = logging.StreamHandler(file)
    program = f"CallRoster {__version__} on {platform.system()} {platform.release()}"
    handler.setFormatter(logging.Formatter(f"\n%(asctime)s {program}\n%(message)s"))
    logging.getLogger().addHandler(handler)
    faulthandler.enable(file)  # for a crash in Qt, which Python never hears of
    return path


class _Reporter(QObject):
    """Errors come from any thread, and the dialog waits until the window's is free."""

    _caught = Signal(object)

    def __init__(self, log_path: Path | None) -> None:
        super().__init__()
        self._log_path = log_path
        self._last_seen: dict[str, float] = {}
        self._showing = False
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if error is None or not isinstance(error, Exception):
            sys.__excepthook__(kind, error or kind(), trace)
            return
        place = f"{kind} {traceback.format_tb(trace)}"
        seen, self._last_seen[place] = self._last_seen.get(place), monotonic()
        if (
            seen is None
            or monotonic() - seen > _QUIET_SECONDS
            or isinstance(error, CallRosterError)
        ):
            _log.error("Unexpected error", exc_info=error)
            self._caught.emit(error)

    def _show(self, error: Exception) -> None:
        sessions = [s for w in QApplication.topLevelWidgets() for s in w.findChildren(FileSession)]
        for session in sessions:
            session.autosave.write_now()
        if self._showing:
            return
        self._showing = True
        try:
            if isinstance(error, CallRosterError):
                widgets.tell(QApplication.activeWindow(), str(error))
            else:
                self._offer_help(error, sessions[0] if sessions else None)
        finally:
            self._showing = False

    def _offer_help(self, error: Exception, session: FileSession | None) -> None:
        summary = f"{type(error).__name__}: {error}"[:_MOST_SUMMARY_LETTERS]
        logged = f"\n\nThe details are in {self._log_path}" if self._log_path else ""
        answers = ["Save As…"] * bool(session) + ["Open the log"] * bool(logged) + ["Carry on"]
        answer = widgets.ask(
            QApplication.activeWindow(),
            "Something went wrong in CallRoster.",
            "Your plan is still open and can be saved. If this keeps happening, save it and "
            f"start CallRoster again.\n\n{summary}{logged}",
            answers,
            QMessageBox.Icon.Critical,
        )
        if answer == "Save As…" and session:
            session.save_as()
        elif answer == "Open the log":
            QDesktopServices.openUrl(QUrl.fromLocalFile(str(self._log_path)))
