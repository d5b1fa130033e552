import multiprocessing
import os
import subprocess
import sys
import time
from multiprocessing import connection
from pathlib import Path

import psutil
import pytest

from core.analysis.processes import in_processes
from core.model.errors import CallRosterError
from core.model.jobs import never

_PARENT = """
import time
from core.analysis.processes import in_processes
for _ in in_processes(time.sleep, [0, 60, 60], lambda: False):
    print("working", flush=True)
"""


def test_results_come_in_the_order_of_the_tasks():
    assert list(in_processes(abs, range(0, -30, -1), never)) == list(range(30))


def test_nothing_comes_after_a_stop():
    results = []
    for result in in_processes(time.sleep, [0.01] * 5000, lambda: len(results) == 2):
        results.append(result)
    assert len(results) == 2


def test_tasks_that_have_not_begun_are_dropped_at_a_stop():
    others, pool = set(multiprocessing.active_children()), set()
    for _ in in_processes(time.sleep, [0.3] * 2000, stop=lambda: bool(pool)):
        pool.update(set(multiprocessing.active_children()) - others)
    assert pool
    assert all(connection.wait([process.sentinel], timeout=30) for process in pool)


def test_a_process_that_dies_is_reported_in_words():
    with pytest.raises(CallRosterError, match="ended unexpectedly"):
        list(in_processes(os._exit, [1], never))


def test_no_process_outlives_a_parent_that_is_killed():
    command, root = [sys.executable, "-c", _PARENT], Path(__file__).parents[3]
    with subprocess.Popen(
        command, cwd=root, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
    ) as parent:
        parent.stdout.readline()
        children = psutil.Process(parent.pid).children()
        parent.kill()
        parent.communicate(timeout=30)  # the children share the pipe, so it closes with the last
    assert children
