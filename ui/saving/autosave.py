"""Keeps a recovery copy for as long as the plan on screen has unsaved changes."""

import logging
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from time import monotonic

from PySide6.QtCore import QObject, QTimer, Signal

from core.schedule.centre import Centre
from ui.saving.origin import Origin
from ui.saving.recovery import RecoveryCopy
from ui.state.document import Document

DELAY_SECONDS = 5.0
_REST_FOR_EACH_SECOND_OF_WORK = 5  # so that a large plan does not keep a core busy

_log = logging.getLogger(__name__)


class Autosave(QObject):
    """Writing and removing take turns on one thread, so a late write never undoes a removal."""

    failed = Signal(str)  # once, until it has worked again

    def __init__(self, document: Document, origin: Callable[[], Origin], parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._origin = document, origin
        self._copy = RecoveryCopy()
        self._thread: ThreadPoolExecutor | None = ThreadPoolExecutor(1)
        self._latest: Future[None] = Future()
        self._kept: Centre | None = None  # going to another week changes nothing in it
        self._rest_until = 0.0
        self._failing = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.write_now)

    def follow_change(self) -> None:
        """The delay counts from the first change, or steady typing would put it off for ever."""
        if self._document.undo_stack.isClean():
            self._remove()
        elif not self._timer.isActive() and self._document.centre is not self._kept:
            self._timer.start(round(1000 * max(DELAY_SECONDS, self._rest_until - monotonic())))

    def write_now(self) -> None:
        self._timer.stop()
        if self._thread and not self._document.undo_stack.isClean():
            self._latest.cancel()  # if it is still waiting its turn
            self._kept, origin = self._document.centre, self._origin()
            self._latest = self._thread.submit(self._write, self._copy, self._kept, origin)

    def take_over(self, copy: RecoveryCopy) -> None:
        """Go on with a copy that was recovered, so that there is never a moment without one."""
        self._remove()
        self._copy = copy

    def shut_down(self, keep: bool) -> None:
        """With `keep`, unsaved changes are left for the next start to offer."""
        if self._thread:
            self._failing = True  # there will be no window left to tell
            if keep:
                self.write_now()
            else:
                self._remove()
            self._thread.shutdown()
            self._thread = None
            self._copy.release()

    def _remove(self) -> None:
        self._kept = None
        if self._thread:
            self._latest.cancel()
            self._copy.interrupt()
            self._thread.submit(self._copy.remove)

    def _write(self, copy: RecoveryCopy, centre: Centre, origin: Origin) -> None:
        started = monotonic()
        try:
            copy.write(centre, origin)
        except Exception as error:
            _log.exception("Autosave failed")
            if not self._failing:
                self.failed.emit(str(error))
            self._failing = True
        else:
            self._failing = False
        self._rest_until = monotonic() + _REST_FOR_EACH_SECOND_OF_WORK * (monotonic() - started)
