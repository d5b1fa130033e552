"""With the real pool, and a build that would keep CBC busy for ten minutes."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pytest

_PARENT = """
import sys
from threading import Thread
from core.analysis.studies.certainty import Tradeoff
from core.analysis.studies.question import ask
from core.model.errors import Cancelled
from core.model.plan import Plan
from core.model.solving import Method, SolverSettings
from tests.plans import WeeklyHours, forecast

settings = SolverSettings(Method.L_SHAPED, scenarios=10, gap_percent=0, time_limit_seconds=600)
listener = Thread(target=sys.stdin.readline, daemon=True)
listener.start()
try:
    plan = Plan(forecast(hours=WeeklyHours()), settings=settings)
    ask(Tradeoff((500, 1000), 3), plan, stop=lambda: not listener.is_alive())
except Cancelled:
    print("stopped", flush=True)
"""


def is_cbc(process):
    """By its command line, since Wine cannot give a process's name."""
    with suppress(psutil.Error, OSError):  # it is just starting, or has ended
        return "model.mps" in process.cmdline()
    return False


def family_once_cbc_runs(parent):
    while parent.poll() is None:
        family = psutil.Process(parent.pid).children(recursive=True)
        if any(map(is_cbc, family)):
            return family
        time.sleep(0.01)
    pytest.fail("the study ended without running CBC")


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize("killed", [False, True], ids=["stopped", "killed"])
def test_no_process_is_left_once_a_study_is_stopped_or_its_program_killed(killed):
    with subprocess.Popen(
        [sys.executable, "-c", _PARENT],
        cwd=Path(__file__).parents[4],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    ) as parent:
        family = family_once_cbc_runs(parent)
        if killed:
            parent.kill()
        said, _ = parent.communicate("stop\n", timeout=60)  # the pool shares the pipe
    assert said == ("" if killed else "stopped\n")
    psutil.wait_procs(family, timeout=1)
    assert not any(map(is_running, family))
