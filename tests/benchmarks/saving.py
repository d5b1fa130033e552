"""How long a plan takes to save and to open, and the window's longest pause meanwhile.

    python -m tests.benchmarks.saving

The real window shows the roster and is repainted during the autosave. With no display, set
QT_QPA_PLATFORM=offscreen. A pause is the time between two ticks of a 5 ms timer.
"""

import os
import time
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from ui.launch import tune_process


def three_years(monday):
    """Of 15-minute intervals, with four measures."""
    import numpy as np

    from core.model.history import History
    from core.model.week import WeekGrid

    days = tuple(monday - timedelta(back) for back in range(3 * 365, 0, -1))
    chance = np.random.default_rng(1)
    calls = chance.poisson(80, (len(days), 96)).astype(float)
    handle_seconds = chance.normal(300, 20, calls.shape)
    return History(WeekGrid(15), days, calls, handle_seconds, calls // 20, calls * 11)


def measure(name: str, plan, folder: Path) -> None:
    """Qt is imported here, since the process that autosaves imports this module too."""
    from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer

    from core.files.workbook import write_plan
    from ui.window.app import application
    from ui.window.main_window import MainWindow

    app, path, ticks = application(), folder / f"{name}.xlsx", []
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    heartbeat = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    heartbeat.timeout.connect(lambda: ticks.append(time.perf_counter()))
    heartbeat.start()

    def run_until(done) -> None:
        while not done():
            app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)

    def report(step: str, action) -> None:
        ticks[:] = [time.perf_counter()]
        action()
        ticks.append(time.perf_counter())
        pause = max(after - before for before, after in pairwise(ticks))
        print(f"{name:34}{step:12}{ticks[-1] - ticks[0]:8.2f}{1000 * pause:11.0f}", flush=True)

    def autosave() -> None:
        scrolling = QTimer(interval=100)
        scrolling.timeout.connect(window.update)
        scrolling.start()
        window.session.autosave.write_now()
        run_until(lambda: any(folder.glob("recovery/*.xlsx")))

    write_plan(plan, path)
    window = MainWindow()
    window.show()
    window.begin(None)
    report("Open", lambda: window.opener.open_path(path))
    window.document.edit("Retitle", replace(window.document.plan, title="Changed"))
    run_until(lambda: window.document.score)
    app.processEvents()
    report("Autosave", autosave)
    time.sleep(0.5)  # for the autosave's process to end
    report("Save", window.session.save)
    report("Save again", window.session.save)
    window.close()


def main() -> None:
    from core.rostering.editing.publishing import publish
    from tests.benchmarks.rostered_samples import rostered_samples

    print(f"{'':46}{'Time, s':>8}{'Pause, ms':>11}")
    plans = dict(rostered_samples())
    name, largest = max(plans.items(), key=lambda sample: len(sample[1].roster.lines))
    history = three_years(largest.forecast.monday or date(2026, 3, 2))
    plans[f"{name}, published, 3 years"] = replace(publish(largest), history=history)
    for name, plan in plans.items():
        with TemporaryDirectory() as folder:
            os.environ["CALLROSTER_DATA"] = folder
            measure(name, plan, Path(folder))


if __name__ == "__main__":
    tune_process()
    main()
