"""Replacing a file on Windows so that it keeps its own permissions.

A rename gives the file those of its folder, which could show a plan's wages to everyone who can
open that. ReplaceFileW keeps them, but it moves two files in turn, and can fail between the two.
"""

import ctypes
import errno
import sys
from contextlib import suppress
from pathlib import Path

_IGNORE_MERGE_ERRORS = 2  # a share that will not let permissions be copied still takes the file
_HELD = (1175, 1176, 1177)  # one of the two files could not be moved


class StrandedError(OSError):
    """The old file is whole, but it now has the name in `filename`."""


def replace_keeping_permissions(draft: Path, target: Path) -> None:
    """Raises PermissionError while another program holds either file, as a rename does."""
    aside = draft.with_suffix(".old.tmp")  # unlike a draft, this is never cleared as abandoned
    try:
        _replace_file(target, draft, aside)
    except OSError as error:
        _put_back(aside, target)
        if isinstance(error, PermissionError) or getattr(error, "winerror", None) in _HELD:
            raise PermissionError(errno.EACCES, error.strerror) from error
        draft.replace(target)  # some shares and cloud drives can only rename
    with suppress(OSError):
        aside.unlink()


def _put_back(aside: Path, target: Path) -> None:
    if aside.exists() and not target.exists():
        try:
            aside.rename(target)
        except OSError as error:
            raise StrandedError(None, error.strerror, aside.name) from error


def _replace_file(target: Path, draft: Path, aside: Path) -> None:
    if sys.platform != "win32":
        raise OSError(errno.ENOSYS, "Only Windows has ReplaceFileW")
    replace = ctypes.WinDLL("kernel32", use_last_error=True).ReplaceFileW
    if not replace(str(target), str(draft), str(aside), _IGNORE_MERGE_ERRORS, None, None):
        raise ctypes.WinError(ctypes.get_last_error())
