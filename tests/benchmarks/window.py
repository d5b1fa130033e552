"""How soon the window opens and shows a roster, and its longest pause during a build.

    python -m tests.benchmarks.window [PLAN.xlsx ...]

Each run is a fresh process, on the sample desks unless plans are named. With no display, set
QT_QPA_PLATFORM=offscreen. Targets: start 2 s, first roster 1.5 s, pause 100 ms, Stop 1 s.
"""

import json
import os
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from ui.launch import tune_process

RUNS = 3
COLUMNS = {
    "start": "Start, s",
    "ready": "Pages ready, s",
    "open": "Open, s",
    "first": "First roster, s",
    "build": "Build, s",
    "pause": "Pause, ms",
    "pause_cpu": "of it CPU, ms",
    "stop": "Stop, s",
}


def measure(path: Path, page: str, launched: float) -> dict[str, float]:
    """In the child. Qt is imported here, so that its loading is part of the start."""
    tune_process()
    from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer

    from ui.window.app import application
    from ui.window.main_window import MainWindow

    app = application()
    folder = os.environ["CALLROSTER_DATA"]
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)

    def seconds_until(done, since: float) -> float:
        """Up to the moment that what was waited for has been painted."""
        while not done():
            app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
        app.processEvents()
        return time.time() - since

    ticks: list[tuple[float, float]] = []
    heartbeat = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    heartbeat.timeout.connect(lambda: ticks.append((time.time(), time.thread_time())))
    heartbeat.start()
    window = MainWindow()
    document, builder = window.document, window.builder
    builder.failed.connect(lambda error: sys.exit(str(error)))
    window.show()
    figures = {"start": seconds_until(window.windowHandle().isExposed, launched)}
    window.begin(None)
    figures["ready"] = seconds_until(lambda: True, launched)

    began = time.time()
    window.opener.open_path(path)
    window.clear_roster()
    window.workspace.show_page(page)
    figures["open"] = seconds_until(lambda: window.opener.has_plan, began)

    began, ticks[:] = time.time(), [(time.time(), time.thread_time())]
    window.build()
    figures["first"] = seconds_until(lambda: document.plan.roster, began)
    figures["build"] = seconds_until(lambda: not builder.busy, began)
    seconds_until(lambda: document.score, began)
    gaps = [(b[0] - a[0], b[1] - a[1]) for a, b in pairwise(ticks)]
    figures["pause"], figures["pause_cpu"] = (1000 * max(each) for each in zip(*gaps, strict=True))

    window.clear_roster()
    window.build()
    seconds_until(lambda: document.plan.roster, began)
    began = time.time()
    builder.stop()
    figures["stop"] = seconds_until(lambda: not builder.busy, began)
    document.undo_stack.setClean()
    window.close()
    return figures


def run(path: Path, page: str) -> dict[str, float]:
    with TemporaryDirectory() as folder:
        settings = {"CALLROSTER_DATA": folder}
        command = [sys.executable, "-m", __spec__.name, "--child", path, page, str(time.time())]
        settings["QT_LOGGING_RULES"] = "default.warning=false"  # offscreen complains of sizes
        return json.loads(subprocess.check_output(command, env=os.environ | settings))


def main(arguments: list[str]) -> None:
    if arguments[:1] == ["--child"]:
        print(json.dumps(measure(Path(arguments[1]), arguments[2], float(arguments[3]))))
        return
    from ui.pages.start.samples import SAMPLES

    print(f"{'Median of ' + str(RUNS):24}", *COLUMNS.values(), sep="  ")
    for path in [Path(name) for name in arguments] or [sample.path for sample in SAMPLES]:
        for page in ("Roster", "Risk"):
            runs = [run(path, page) for _ in range(RUNS)]
            cells = [
                f"{median(r[key] for r in runs):{len(title)}.{0 if 'ms' in title else 2}f}"
                for key, title in COLUMNS.items()
            ]
            print(f"{path.stem + ', ' + page:24}", *cells, sep="  ", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
