"""The folders that CBC works in, and seeing to it that none is left behind.

Windows will not delete a file that is open, and a virus scanner opens each new one for a moment.
A build starts CBC dozens of times, so it does not wait: what is held is tried again later.
"""

import atexit
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

_PREFIX = "callroster-"
_ABANDONED_AFTER_SECONDS = 24 * 3600
_LAST_WAITS_SECONDS = (0, 0.05, 0.2, 0.5)
_CBC_FILES = {
    *("model.mps", "start.txt", "basis.txt"),
    *("log.txt", "status.txt", "values.bin", "ended.txt"),
}

_finished_with: set[Path] = set()


@contextmanager
def scratch_folder() -> Iterator[Path]:
    _clear_abandoned(Path(tempfile.gettempdir()))
    folder = Path(tempfile.mkdtemp(prefix=_PREFIX))
    try:
        yield folder
    finally:
        _finished_with.add(folder)
        _clear_finished()


def _clear_finished() -> None:
    for folder in _finished_with.copy():  # other threads solve too
        shutil.rmtree(folder, ignore_errors=True)
        with suppress(OSError):  # a folder in the middle of being deleted refuses to be looked at
            if not folder.exists():
                _finished_with.discard(folder)


@atexit.register
def _clear_before_leaving() -> None:
    for seconds in _LAST_WAITS_SECONDS:
        if _finished_with:
            time.sleep(seconds)
            _clear_finished()


@cache
def _clear_abandoned(temporary: Path) -> None:
    """Once a run, remove what a process that was killed left behind."""
    for folder in temporary.glob(f"{_PREFIX}{'?' * 8}"):
        with suppress(OSError):
            old = time.time() - folder.stat().st_mtime > _ABANDONED_AFTER_SECONDS
            if old and {file.name for file in folder.iterdir()} <= _CBC_FILES:
                shutil.rmtree(folder)
