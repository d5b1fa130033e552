"""Runs work that is mostly plain Python in other processes.

In a thread it would hold the interpreter's lock, so the window would stutter and only one core
would work.
"""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from threading import Thread
from typing import TypeVar

from core.model.errors import CallRosterError
from core.model.jobs import StopCheck

Task = TypeVar("Task")
Result = TypeVar("Result")

_MOST_PROCESSES = 4
_POLL_SECONDS = 0.05


def in_processes(
    work: Callable[[Task], Result], tasks: Sequence[Task], stop: StopCheck
) -> Iterator[Result]:
    """The results in the tasks' order, until told to stop. `work` and the tasks must pickle."""
    count = max(min(os.cpu_count() or 1, _MOST_PROCESSES, len(tasks)), 1)
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent)
    try:
        for future in [pool.submit(work, task) for task in tasks]:
            while not stop() and wait([future], _POLL_SECONDS).not_done:
                pass
            if stop():
                return
            yield future.result()
    except BrokenProcessPool as error:
        if not stop():  # Ctrl+C also ends a process that is still starting
            raise CallRosterError(
                "A background process ended unexpectedly, perhaps for lack of memory. "
                "Close other programs and try again."
            ) from error
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _follow_parent() -> None:
    """Leave Ctrl+C to the parent, and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=end_with_parent, daemon=True).start()
