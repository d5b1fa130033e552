"""Garbage is collected in the window's thread, and in no other.

Python collects in whichever thread happens to be making objects, which is most often a job's. A Qt
object that is destroyed there holds one of Qt's locks while it waits for the GIL, and the window
may be holding the GIL while it waits for that lock. Both then wait for ever.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QCoreApplication, QTimer

_CHECK_MILLISECONDS = 100


def collect_in_this_thread() -> None:
    """Call before starting a thread. From then on, the event loop does the collecting."""
    if app := QCoreApplication.instance():
        gc.disable()
        if not app.findChild(_Collector):
            _Collector(app).start(_CHECK_MILLISECONDS)


def collect_what_is_due() -> None:
    """The oldest generation that has passed its threshold, as Python would choose."""
    counts, most = gc.get_count(), gc.get_threshold()
    if counts[0] > most[0]:
        gc.collect(max(age for age in range(3) if counts[age] > most[age]))


@contextmanager
def left_uncollected() -> Iterator[None]:
    """For a job whose many objects all live until it ends, so that collecting only delays it."""
    collect_in_this_thread()
    most = gc.get_threshold()
    gc.set_threshold(2**31 - 1)
    try:
        yield
    finally:
        gc.set_threshold(*most)


class _Collector(QTimer):
    def __init__(self, app: QCoreApplication) -> None:
        super().__init__(app)
        self.timeout.connect(collect_what_is_due)
