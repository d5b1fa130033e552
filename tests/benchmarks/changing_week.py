"""How long the window takes to change week, and for a hand edit, at 120 people and 52 weeks.

    python -m tests.benchmarks.changing_week

Each is timed until it has been painted, beside the same edit in a plan of that one week. With no
display, set QT_QPA_PLATFORM=offscreen. Targets: 200 ms to change week, and an edit no slower.
"""

import os
import resource
import time
from functools import partial
from itertools import pairwise
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer

from core.schedule.centre import Centre
from tests.benchmarks.centre_file import year_of_weeks
from ui.launch import tune_process
from ui.window.app import application
from ui.window.main_window import MainWindow

TIMES = 15


def measure(app, window, folder):
    document, page, survey = (
        window.document,
        window.workspace.pages["Roster"],
        window.workspace.survey,
    )

    def wait(done):
        while not done():
            app.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)

    def timed(name, actions):
        walls, cpus = [], []
        for action in actions:
            wall, cpu = time.perf_counter(), time.thread_time()
            action()
            app.processEvents()
            walls.append(1000 * (time.perf_counter() - wall))
            cpus.append(1000 * (time.thread_time() - cpu))
            wait(lambda: document.score)
        middle, worst, cpu = median(walls), max(walls), median(cpus)
        print(f"{name:32}{middle:5.0f} ms, at worst{worst:5.0f};{cpu:5.0f} ms of CPU", flush=True)

    def edits():
        return (partial(page.grid.write, "Edit", {(row, 3): "10-17"}) for row in range(TIMES))

    def show(centre, monday):
        window.opener._replace(centre)
        document.show_week(monday)
        wait(lambda: document.score)

    ticks, beat = [], QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
    beat.timeout.connect(lambda: ticks.append(time.perf_counter()))
    beat.start()
    centre = year_of_weeks()
    show(Centre.of(centre.alone(centre.mondays[30])), centre.mondays[30])
    timed("Hand edit, one week", edits())
    show(centre, centre.mondays[30])
    timed("Hand edit, 52 weeks", edits())
    timed("Change week", (partial(document.show_week, m) for m in centre.mondays[10:][:TIMES]))
    timed("All weeks", [partial(page.switch.choose, 8)])
    began, cpu = time.perf_counter(), time.process_time()
    wait(lambda: not survey.busy)
    print(
        f"The strip: {time.perf_counter() - began:.0f} s more, {time.process_time() - cpu:.0f} CPU"
    )
    ticks.clear()
    window.session.save_to(folder / "centre.xlsx")
    pause = 1000 * max(later - earlier for earlier, later in pairwise(ticks))
    print(f"Saving: {ticks[-1] - ticks[0]:.1f} s, with the window held for {pause:.0f} ms at most")
    print(f"Peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")


def main() -> None:
    tune_process()
    with TemporaryDirectory() as folder:
        os.environ["CALLROSTER_DATA"] = folder
        app = application()
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = MainWindow()
        window.showNormal()
        window.resize(1366, 700)
        window.begin(None)
        measure(app, window, Path(folder))
        window.close()


if __name__ == "__main__":
    main()
