"""Runs work that is mostly plain Python in other processes.

In a thread it would hold the interpreter's lock, so the window would stutter and only one core
would work.
"""

import multiprocessing
import os
import signal
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import connection
from threading import Event, Thread
from typing import Any, TypeVar

from core.model.errors import CallRosterError
from core.model.jobs import StopCheck

Task = TypeVar("Task")
Result = TypeVar("Result")

_MOST_PROCESSES = 8
_POLL_SECONDS = 0.05
_TIDYING_SECONDS = 0.5  # for an orphan to close CBC and remove its folder

_abandoned = Event()  # only ever set in a process of the pool


def abandoned() -> bool:
    """The stop check for long work in the pool: true once nobody waits for its result."""
    return _abandoned.is_set()


def in_processes(
    work: Callable[[Task], Result], tasks: Sequence[Task], stop: StopCheck
) -> Iterator[Result]:
    """The results in the tasks' order, until told to stop. `work` and the tasks must pickle."""
    early: dict[int, Result] = {}
    due = 0
    for index, result in as_they_finish(work, tasks, stop):
        early[index] = result
        while due in early and not stop():
            yield early.pop(due)
            due += 1


def as_they_finish(
    work: Callable[[Task], Result], tasks: Sequence[Task], stop: StopCheck
) -> Iterator[tuple[int, Result]]:
    """Each result with its task's index, until told to stop."""
    count = max(min(os.cpu_count() or 1, _MOST_PROCESSES, len(tasks)), 1)
    context = multiprocessing.get_context("spawn")
    lifeline, held = context.Pipe(duplex=False)  # which closes even if this process is killed
    pool = ProcessPoolExecutor(count, context, _follow_parent, (lifeline,))
    try:
        waiting = {pool.submit(work, task): index for index, task in enumerate(tasks)}
        while waiting and not stop():
            for future in wait(waiting, _POLL_SECONDS, FIRST_COMPLETED).done:
                yield waiting.pop(future), future.result()
    except BrokenProcessPool as error:
        if not stop():  # Ctrl+C also ends a process that is still starting
            raise CallRosterError(
                "A background process ended unexpectedly, perhaps for lack of memory. "
                "Close other programs and try again."
            ) from error
    finally:
        # With wait=False the pool could be collected first, and would then run every task left.
        Thread(target=pool.shutdown, kwargs={"cancel_futures": True}).start()
        held.close()
        lifeline.close()


def _follow_parent(lifeline: Any) -> None:
    """Leave Ctrl+C to the parent, give up when it does, and never outlive it for long."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def end_with_parent() -> None:
        connection.wait([lifeline])
        _abandoned.set()
        if parent := multiprocessing.parent_process():
            parent.join()
            time.sleep(_TIDYING_SECONDS)
            os._exit(1)

    Thread(target=end_with_parent, daemon=True).start()
