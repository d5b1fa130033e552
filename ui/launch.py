"""Where CallRoster starts: with no verb it opens the window, with a verb it runs the command line.

Nothing heavy is imported here, so that each way in pays only for what it uses.
"""

import gc
import multiprocessing
import os
import sys
from collections.abc import Sequence

from core.model.errors import CallRosterError, Cancelled, InputError
from ui.cli.terminal import mend_streams, say, tell
from ui.cli.verbs import VERBS, parse_window_arguments, run_verb
from ui.kit.qt_libraries import check_qt_can_start, has_display

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit code."""
    tune_process()
    mend_streams()
    multiprocessing.freeze_support()
    try:
        try:
            _run(list(sys.argv[1:] if arguments is None else arguments))
        finally:
            say("", end="")  # what --help left in the buffer can meet a closed pipe too
    except (Cancelled, KeyboardInterrupt):
        tell(str(Cancelled()))
        return INTERRUPTED
    except CallRosterError as error:
        tell(str(error))
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except BrokenPipeError:
        return FAILED  # the reader has gone, as `head` does
    return 0


def tune_process() -> None:
    """To be called before NumPy is imported."""
    # The matrices are small, and OpenBLAS's threads only spin against CBC and each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(20_000)  # at Python's 700, collecting doubles the time to read a long history


def _run(arguments: list[str]) -> None:
    if arguments and arguments[0] in VERBS:
        run_verb(arguments[0], arguments[1:])
        return
    options = parse_window_arguments(arguments)
    if options.self_test and not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    check_qt_can_start()
    if options.self_test:
        from ui.self_test import run_self_test

        run_self_test()
    else:
        from ui.window.app import run_window

        if code := run_window(options.file):
            raise SystemExit(code)
