"""Runs a whole process that prints a roster as JSON, and watches its time and memory."""

import json
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryFile
from threading import Thread

import psutil

ROOT = Path(__file__).parents[2]
SHARED = ROOT.parent / "shared"


@dataclass(frozen=True)
class Measured:
    answer: dict
    seconds: float  # from launch to exit
    megabytes: float  # at the peak, with its child processes
    first_roster: float | None  # seconds from launch
    last_gain: float  # when it announced the roster that it ended with


def measure(command, given=""):
    with TemporaryFile("w+") as output, TemporaryFile("w+") as given_file:
        given_file.write(given)
        given_file.seek(0)
        began, rosters, peak = time.perf_counter(), {}, 0
        process = psutil.Popen(
            command, cwd=ROOT, stdin=given_file, stdout=output, stderr=subprocess.PIPE, text=True
        )

        def listen():
            for line in process.stderr:
                if "best roster" in line:
                    cost = line.split("best roster ")[1].split(";")[0]
                    rosters.setdefault(cost, time.perf_counter() - began)

        listener = Thread(target=listen)
        listener.start()
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            time.sleep(0.05)
        seconds = time.perf_counter() - began
        listener.join()
        if process.returncode:
            raise SystemExit(f"{' '.join(command)} ended with code {process.returncode}.")
        output.seek(0)
        times = sorted(rosters.values())
        first, last = (times[0], times[-1]) if times else (None, seconds)
        return Measured(json.load(output), seconds, peak / 1e6, first, last)


def heading(*names):
    row(*names, prefix="\n")
    row(*["---"] * len(names))


def row(*cells, prefix=""):
    print(f"{prefix}| {' | '.join(cells)} |", flush=True)
