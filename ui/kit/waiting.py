"""Waiting for a file to be read or written, while the window goes on painting."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from math import inf
from time import monotonic
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QVBoxLayout, QWidget

from ui.kit.widgets import label
from ui.state.garbage import left_uncollected

Result = TypeVar("Result")

_QUIET_SECONDS = 0.4  # a dialog that came and went sooner would only flicker
_POLL_MILLISECONDS = 10
_TURN_SECONDS = 0.0002


def wait_for(parent: QWidget, doing: str, job: Callable[[], Result]) -> Result:
    """Run `job` on another thread and give its result, or raise its error. Input waits too."""
    with _short_turns(), left_uncollected(), ThreadPoolExecutor(1) as thread:
        future = thread.submit(job)
        _paint_until(future, _QUIET_SECONDS, QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if not future.done():
            notice = _Notice(parent, doing)
            notice.show()
            _paint_until(future, inf, QEventLoop.ProcessEventsFlag.AllEvents)
            notice.accept()
            notice.deleteLater()
    return future.result()


@contextmanager
def _short_turns() -> Iterator[None]:
    """The window would wait out the job's 5 ms turn at the interpreter for each cell it paints."""
    turn = sys.getswitchinterval()
    sys.setswitchinterval(_TURN_SECONDS)
    try:
        yield
    finally:
        sys.setswitchinterval(turn)


def _paint_until(future: Future, seconds: float, events: QEventLoop.ProcessEventsFlag) -> None:
    loop, poll, deadline = QEventLoop(), QTimer(), monotonic() + seconds

    def check() -> None:
        if future.done() or monotonic() > deadline:
            loop.quit()

    poll.timeout.connect(check)
    poll.start(_POLL_MILLISECONDS)
    loop.exec(events)
    poll.stop()


class _Notice(QDialog):
    def __init__(self, parent: QWidget, doing: str) -> None:
        super().__init__(parent, Qt.WindowType.CustomizeWindowHint | Qt.WindowType.WindowTitleHint)
        self.setWindowTitle("CallRoster")
        self.setModal(True)
        bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        bar.setAccessibleName(doing)
        layout = QVBoxLayout(self)
        layout.addWidget(label(doing))
        layout.addWidget(bar)
        self.setMinimumWidth(320)

    def reject(self) -> None:
        """Escape does nothing: the job goes on, so the window must stay shut to edits."""
