"""How soon a hand edit shows at 100 people, and how smoothly the roster scrolls at 500.

    python -m tests.benchmarks.editing

In the real window at 1366x768, from the key or the mouse to the painted result. With no display,
set QT_QPA_PLATFORM=offscreen. Targets: 100 ms an edit; 17 ms a frame, which is 60 a second.
"""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from statistics import median
from tempfile import TemporaryDirectory

from PySide6.QtCore import QEventLoop, QPoint, QSettings, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractScrollArea, QApplication

from core.model.hours import Span
from core.model.plan import Plan
from core.model.time_off import Activity
from core.rostering.editing.publishing import publish
from core.rostering.time_off import with_time_off
from tests.plans import staffed_office
from tests.rostered_team import rostered_team
from ui.pages.roster.day.timeline_painting import part_box
from ui.window.app import application
from ui.window.main_window import MainWindow

RUNS = 20
MONDAY_COLUMN = 2
LEFT = Qt.MouseButton.LeftButton


def settle(window: MainWindow) -> None:
    """Until the figures describe the plan on screen, and are painted."""
    while window.document.score is None:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    for _ in range(2):  # a change of layout paints one turn later
        QApplication.processEvents()


def report(window: MainWindow, name: str, prepare: Callable[[int], Callable[[], object]]) -> None:
    """`prepare` does what is not to be timed, and gives back what is."""
    wall, cpu = [], []
    for run in range(RUNS):
        act = prepare(run)
        settle(window)
        began, began_cpu = time.perf_counter(), time.process_time()
        act()
        settle(window)
        wall.append(1000 * (time.perf_counter() - began))
        cpu.append(1000 * (time.process_time() - began_cpu))
    print(f"{name:<48}{median(wall):>8.1f}{max(wall):>8.1f}{median(cpu):>8.1f}")


def open_office(window: MainWindow, plan: Plan) -> None:
    """Shrinkage makes the head counts fractional, which doubles the queue model's work."""
    calls = replace(plan.forecast, calls=tuple(0.8 * calls for calls in plan.forecast.calls))
    window.document.undo_stack.setClean()
    window.opener.open_blank()
    window.document.reset(
        replace(plan, forecast=calls, rules=replace(plan.rules, shrinkage_percent=20))
    )
    window.workspace.show_page("Roster")
    settle(window)


def lived_in(people: int) -> Plan:
    """Contracts by hours, published, with a meeting for everyone and one placed in a window."""
    meetings = (
        Activity("Briefing", 30, frozenset({0}), Span(840, 870)),
        Activity("Training", 60, frozenset({2, 4}), Span(720, 960), teams=("Team A",)),
    )
    return publish(with_time_off(replace(rostered_team(people), activities=meetings)))


def typing(window: MainWindow, text: str) -> Callable[[int], Callable[[], object]]:
    page = window.workspace.pages["Roster"]

    def prepare(run: int) -> Callable[[], object]:
        page.prompts.worker.shut_down()  # the search for cover is not part of the next edit
        page.grid.setFocus()
        page.grid.select((run, MONDAY_COLUMN + run % 5))
        QTest.keyClick(page.grid, text[0])
        QTest.keyClicks(QApplication.focusWidget(), text[1:])
        return lambda: QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)

    return prepare


def time_time_off(window: MainWindow, people: int) -> None:
    window.workspace.pages["Roster"].show_day(None)
    texts = ["9:15", "8-12, 13-17", "9-17:30", "meeting 10-11", "dentist 11-13", "sick"]
    for text in texts:
        report(window, f"{people} on contracts, with meetings: {text}", typing(window, text))
    assert window.document.undo_stack.count() == len(texts) * RUNS, "an edit changed nothing"


def time_edits(window: MainWindow, people: int) -> None:
    page, stack = window.workspace.pages["Roster"], window.document.undo_stack

    def dropping(run: int) -> Callable[[], object]:
        grip = take_hold(window, run)
        QTest.mouseMove(page.timeline.viewport(), grip + QPoint(40, 0))
        return lambda: QTest.mouseRelease(page.timeline.viewport(), LEFT, pos=grip)

    page.show_day(None)
    for name, text in [("move a shift", "9:15"), ("remove one", "off"), ("add one", "9-17:30")]:
        report(window, f"{people} people: {name}, with the heatmap", typing(window, text))
    page.show_day(0)
    report(window, f"{people} people: drop a shift, with the curve", dropping)
    window.workspace.show_page("Risk")
    report(window, f"{people} people: undo, with the histogram", lambda run: stack.undo)
    assert stack.count() == 4 * RUNS, "an edit that was timed changed nothing"


def take_hold(window: MainWindow, row: int) -> QPoint:
    """Press the mouse on a shift of the timeline."""
    timeline = window.workspace.pages["Roster"].timeline
    line = timeline.rows[row].line
    timeline.go_to(line.name, 0)
    box = part_box(timeline.axis, timeline.lane(row), line.on(0))
    grip = QPoint(round(box.left()) + 20, round(box.center().y()))
    QTest.mousePress(timeline.viewport(), LEFT, pos=grip)
    return grip


def time_frames(window: MainWindow, people: int) -> None:
    pages = window.workspace.pages

    def scrolling(name: str, view: QAbstractScrollArea) -> None:
        bar = view.verticalScrollBar()
        for how, step in [("a notch", 3), ("a page", bar.pageStep() + 1)]:
            bar.setValue(0)
            move = lambda step=step: bar.setValue(bar.value() + step)  # noqa: E731
            report(window, f"{people} people: scroll the {name} {how}", lambda run, move=move: move)

    window.workspace.show_page("Team")
    settle(window)
    scrolling("team", pages["Team"].grid)
    window.workspace.show_page("Roster")
    for day, name in [(None, "week"), (0, "timeline")]:
        pages["Roster"].show_day(day)
        settle(window)
        scrolling(name, pages["Roster"].view)
    grip, view = take_hold(window, 0), pages["Roster"].timeline.viewport()
    report(
        window,
        f"{people} people: drag a shift, with the curve",
        lambda run: lambda: QTest.mouseMove(view, grip + QPoint(20 * run + 20, 0)),
    )
    QTest.keyClick(pages["Roster"].timeline, Qt.Key.Key_Escape)
    QTest.mouseRelease(view, LEFT)


def main() -> None:
    with TemporaryDirectory() as folder:
        os.environ["CALLROSTER_DATA"] = folder
        application()
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        window = MainWindow()
        window.showNormal()
        window.resize(1366, 768)
        QTest.qWaitForWindowActive(window)
        print(f"{'Milliseconds':<48}{'median':>8}{'worst':>8}{'CPU':>8}")
        open_office(window, staffed_office(100))
        time_edits(window, 100)
        open_office(window, lived_in(100))
        time_time_off(window, 100)
        open_office(window, staffed_office(500))
        time_frames(window, 500)
        time_edits(window, 500)
        window.document.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
