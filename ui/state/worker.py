"""Runs a long job on a QThread, so that the window never waits for it."""

from collections.abc import Callable
from threading import Event
from time import monotonic
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, QTimer, Signal

from core.model.errors import CallRosterError
from core.model.jobs import StopCheck
from ui.state.garbage import collect_in_this_thread

Job = Callable[[Callable[[Any], None], StopCheck], object]
"""A plain function of a progress callback and a stop check."""

_BEAT_MILLISECONDS = 5
_BUSY_SECONDS = 0.02  # since the window's thread was last free
_FREE_WAIT_SECONDS, _WAITING_SHARE = 0.3, 0.2  # a window that is always busy cannot starve a job


class Worker(QObject):
    """Its signals arrive in the window's thread, and only ever from the newest job.

    `failed` carries a CallRosterError. Any other error is a bug, and is raised again in the
    window's thread for the crash handler. The owner calls `shut_down` before it goes.
    """

    progressed = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)
    busy_changed = Signal(bool)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        collect_in_this_thread()
        self._current: _Run | None = None
        self._runs: set[_Run] = set()
        self._beat = QTimer(self, interval=_BEAT_MILLISECONDS, timerType=Qt.TimerType.PreciseTimer)
        self._beat.timeout.connect(self._show_window_is_free)

    @property
    def busy(self) -> bool:
        return self._current is not None

    def start(self, job: Job) -> None:
        self.abandon()
        run = self._current = _Run(job)
        self._runs.add(run)
        run.progressed.connect(self._relay, Qt.ConnectionType.QueuedConnection)
        run.ended.connect(self._finish, Qt.ConnectionType.QueuedConnection)
        self._beat.start()
        run.start()
        self.busy_changed.emit(True)

    def stop(self) -> None:
        """Ask the job to end. What it then returns is still delivered."""
        if self._current:
            self._current.stop.set()

    def abandon(self) -> None:
        """Ask the job to end, and hear no more from it."""
        if self._current:
            self.stop()
            self._current = None
            self.busy_changed.emit(False)

    def shut_down(self) -> None:
        """Wait for every job to end: Qt aborts if a running thread is destroyed."""
        self.abandon()
        for run in self._runs:
            run.wait()

    def _show_window_is_free(self) -> None:
        if self._current:
            self._current.window_seen = monotonic()
        else:
            self._beat.stop()

    def _relay(self, run: "_Run", progress: object) -> None:
        if run is self._current:
            self.progressed.emit(progress)

    def _finish(self, run: "_Run") -> None:
        run.wait()
        self._runs.discard(run)
        if run is not self._current:
            return
        self._current = None
        self.busy_changed.emit(False)
        if run.error is None:
            self.succeeded.emit(run.result)
        elif isinstance(run.error, CallRosterError):
            self.failed.emit(run.error)
        else:
            raise run.error


class _Run(QThread):
    progressed = Signal(object, object)
    ended = Signal(object)

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job, self._waited = job, 0.0
        self._began = self.window_seen = monotonic()
        self.stop = Event()
        self.result: object = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.result = self._job(lambda step: self.progressed.emit(self, step), self._stopped)
        except Exception as error:
            self.error = error
        self.ended.emit(self)

    def _stopped(self) -> bool:
        """It first waits while the window works: sharing the GIL would treble each pause."""
        waited_before, began = self._waited, monotonic()
        allowed = _FREE_WAIT_SECONDS + _WAITING_SHARE * (began - self._began)
        while monotonic() - self.window_seen > _BUSY_SECONDS and self._waited < allowed:
            if self.stop.wait(_BEAT_MILLISECONDS / 1000):
                break
            self._waited = waited_before + monotonic() - began
        return self.stop.is_set()
