"""Writing a file so that, whatever happens, it is either the old one or the whole new one."""

import errno
import os
import shutil
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex

from core.files.windows_replace import StrandedError, replace_keeping_permissions
from core.model.errors import CallRosterError

_DRAFT = "~callroster-{}.tmp"  # sync clients leave .tmp files alone
_ABANDONED_AFTER_SECONDS = 24 * 3600
_WAITS_SECONDS = (0.05, 0.1, 0.25)
_ON_WINDOWS = sys.platform == "win32"
_WINDOWS_LONGEST_PATH = 259
_WINDOWS_FORBIDS = '<>:"|?*'
_WINDOWS_IN_USE = (32, 33)  # sharing violation, lock violation


class WriteError(CallRosterError):
    """A file could not be written. Whatever stood at its path is as it was."""


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a draft to write, which takes the place of `path` once the block ends without error."""
    target = Path(os.path.realpath(path))  # a link keeps pointing at the file
    draft = target.parent / _DRAFT.format(token_hex(4))
    try:
        _check_writable(target)
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        with suppress(OSError):  # a new file has no mode, and some shares keep none
            shutil.copymode(target, draft)
        _swap(draft, target)
    except OSError as error:
        raise _refusal(target, _cause(error, draft, target)) from error
    finally:
        with suppress(OSError):
            draft.unlink()
    _clear_abandoned_drafts(target.parent)


def _check_writable(target: Path) -> None:
    """Renaming over a file needs no right to write it, so that right is checked here."""
    if _ON_WINDOWS and set(target.name) & set(_WINDOWS_FORBIDS):
        raise _refusal(target, f"a name cannot have any of {' '.join(_WINDOWS_FORBIDS)} in it.")
    if target.is_dir():
        raise _refusal(target, "a folder has that name. Choose another name.")
    if target.exists() and not (
        target.stat().st_mode & stat.S_IWUSR and os.access(target, os.W_OK)
    ):
        raise _refusal(target, "the file is read-only. Save under another name.")


def _swap(draft: Path, target: Path) -> None:
    """Virus scanners and sync clients hold a file for a moment, so a refusal is tried again."""
    for seconds in (*_WAITS_SECONDS, None):
        try:
            if _ON_WINDOWS and target.exists():
                replace_keeping_permissions(draft, target)
            else:
                draft.replace(target)
        except PermissionError as error:
            if seconds is None:
                raise OSError(errno.EBUSY, error.strerror) from error
            time.sleep(seconds)
        else:
            return


def _cause(error: OSError, draft: Path, target: Path) -> str:
    if isinstance(error, StrandedError):
        return f'another program broke in. The old file is safe beside it, as "{error.filename}".'
    if error.errno == errno.EBUSY or getattr(error, "winerror", None) in _WINDOWS_IN_USE:
        return "it is open in Excel or another program. Close it there and try again."
    match error.errno:
        case errno.ENOSPC | errno.EDQUOT | errno.EFBIG:
            return "the disk is full. Free some space, or save to another drive."
        case errno.EACCES | errno.EPERM | errno.EROFS:
            return f"the folder {target.parent} is read-only. Save to another folder."
        case errno.ENOENT | errno.EBADF if os.path.isdir(target.parent):  # noqa: PTH112
            return _shut_out(draft, target)
        case errno.ENOENT | errno.ENOTDIR:
            return f"the folder {target.parent} is not there. Reconnect it, or choose another."
    return f"{error.strerror or error}. Try again, or save to another folder."


def _shut_out(draft: Path, target: Path) -> str:
    """Windows says "not found" of a path that is too long, and of a folder that it protects."""
    if _ON_WINDOWS and max(len(str(draft)), len(str(target))) > _WINDOWS_LONGEST_PATH:
        return "its path is too long. Choose a shorter name, or a folder nearer the top."
    return (
        f"the folder {target.parent} is there, but CallRoster was not let in. On Windows, "
        "Controlled folder access does that. Ask IT to allow CallRoster, or save to another folder."
    )


def _refusal(target: Path, cause: str) -> WriteError:
    return WriteError(f'"{target.name}" could not be saved: {cause}')


def _clear_abandoned_drafts(folder: Path) -> None:
    """A process that is killed in mid-save leaves its draft behind."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFT.format("?" * 8)):
            if time.time() - draft.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                draft.unlink()
