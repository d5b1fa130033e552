"""Where CallRoster starts: with no verb it opens the window, with a verb it runs the command line.

Nothing heavy is imported here, so that each way in pays only for what it uses.
"""

import gc
import io
import multiprocessing
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from core.model.errors import CallRosterError, Cancelled, InputError
from ui.cli.verbs import VERBS, parse_window_arguments, run_verb
from ui.kit.qt_libraries import check_qt_can_start, has_display

FAILED, BAD_INPUT, INTERRUPTED = 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Returns the exit code."""
    tune_process()
    _mend_streams()
    multiprocessing.freeze_support()
    try:
        _run(list(sys.argv[1:] if arguments is None else arguments))
    except (Cancelled, KeyboardInterrupt):
        print(Cancelled(), file=sys.stderr)
        return INTERRUPTED
    except CallRosterError as error:
        print(error, file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else FAILED
    except BrokenPipeError:
        # The reader has gone, as `head` does. Python would complain again on flushing at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return FAILED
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


def _mend_streams() -> None:
    """A windowed program has no streams, and a Windows pipe cannot encode every name."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, Path(os.devnull).open("w", encoding="utf-8"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
