"""`--self-test`: does this copy of CallRoster work on this computer?

It takes a sample through the real window, and tries each part that an install could lack.
It leaves nothing behind, and neither reads nor changes the user's settings.
"""

import multiprocessing
import os
import pkgutil
import sys
import traceback
from collections.abc import Callable
from dataclasses import replace
from datetime import date
from importlib import import_module, resources
from pathlib import Path
from tempfile import TemporaryDirectory
from time import monotonic

import numpy as np
from PySide6.QtCore import QEventLoop, QSettings, QTimer, qInstallMessageHandler
from PySide6.QtWidgets import QApplication, QMessageBox
from scipy import sparse

import core
import ui
from core.arrivals.public_holidays import countries, holidays_of
from core.arrivals.queue_weeks import QueueWeeks
from core.files.workbook import load_plan, save_plan
from core.model.contracts import Range, Terms
from core.model.errors import CallRosterError
from core.model.solving import Stopped
from core.model.team import Person
from core.moved import MOVED
from core.rostering.checks import broken_rules
from core.solver import cbc
from core.solver.program import Program
from ui.cli.terminal import say, tell
from ui.cli.verbs import VERBS
from ui.pages.start.samples import SAMPLES
from ui.printing.dialog import PrintDialog
from ui.window.app import application
from ui.window.help import GUIDE, NOTICES
from ui.window.main_window import MainWindow

_BUILD_SECONDS, _PATIENCE_SECONDS = 2, 120


def run_self_test() -> None:
    """Prints each step as it passes. Raises CallRosterError at the first that does not."""
    application()
    qInstallMessageHandler(_relay_qt_message)
    with TemporaryDirectory(prefix="CallRoster é ", ignore_cleanup_errors=True) as folder:
        os.environ["CALLROSTER_DATA"] = folder
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
        _SelfTest(Path(folder)).run()
    say("Self-test passed.")


class _SelfTest:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._faults: list[str] = []  # Qt lets no error out of a slot, so they are gathered here
        sys.excepthook = lambda *error: self._faults.append(
            "".join(traceback.format_exception(*error))
        )
        self._watchman = QTimer(interval=200)
        self._watchman.timeout.connect(self._dismiss_message)
        self._watchman.start()
        self._window = MainWindow()
        self._document = self._window.document
        self._window.builder.failed.connect(lambda error: self._faults.append(str(error)))

    def run(self) -> None:
        steps = {
            "Load every part": _load_every_part,
            "Answer to the old names": _answer_to_old_names,
            "Know the public holidays": _know_the_holidays,
            "Run the solver": _run_the_solver,
            "Play calls by skill": _play_calls_by_skill,
            "Open a sample in the window": self._open,
            "Build a roster": self._build,
            "Build for contracts by hours": self._build_by_hours,
            "Show every page": self._show_pages,
            "Save and reopen": self._save_and_reopen,
            "Save from a second process": self._save_from_another_process,
            "Print to PDF": self._print,
        }
        try:
            for name, step in steps.items():
                self._take(name, step)
        finally:
            self._document.undo_stack.setClean()
            self._window.close()

    def _take(self, name: str, step: Callable[[], None]) -> None:
        started = monotonic()
        try:
            step()
        except CallRosterError as error:
            self._faults.append(str(error))
        except Exception:
            self._faults.append(traceback.format_exc())
        if self._faults:
            raise CallRosterError(f'The self-test failed at "{name}".\n{self._faults[0]}')
        say(f"{name}: passed in {monotonic() - started:.1f} s")

    def _open(self) -> None:
        self._window.show()
        for sample in SAMPLES:
            _require(self._window.open_sample(sample), f"{sample.path} did not open.")
        self._window.open_sample(next(sample for sample in SAMPLES if sample.name == "office"))
        self._wait_until(self._window.windowHandle().isExposed)

    def _build(self) -> None:
        plan = self._document.plan
        settings = replace(plan.settings, scenarios=100, time_limit_seconds=_BUILD_SECONDS)
        self._document.edit("Limit the time", replace(plan, settings=settings))
        self._window.build()
        self._wait_until(lambda: not self._window.builder.busy and bool(self._document.score))
        report, score = self._document.plan.report, self._document.score
        if report and report.stopped is Stopped.FAILURE:
            raise CallRosterError(" ".join(report.notes))
        _require(score is not None and score.mean_tsf > 0.5, "The roster answers too few calls.")

    def _build_by_hours(self) -> None:
        plan, terms = self._document.plan, Terms(Range(35 * 60, 37 * 60), Range(4, 5))
        team = tuple(Person(person.name, person.team, terms=terms) for person in plan.team)
        self._document.edit("Give everyone hours", replace(plan, team=team, roster=None))
        self._build()
        plan = self._document.plan
        lines = plan.roster.lines if plan.roster else ()
        worked = {line.name for line in lines if 35 <= line.paid_hours <= 37}
        _require(worked >= {person.name for person in team}, "Not everyone got their hours.")
        _require(not broken_rules(plan), "The roster breaks its own rules.")

    def _show_pages(self) -> None:
        for name in self._window.workspace.pages:
            self._window.workspace.show_page(name)
            self._window.repaint()
        self._window.show_help()
        self._window.help.close()

    def _save_and_reopen(self) -> None:
        built, path = self._document.plan, self._folder / "Plan für März.xlsx"
        _require(self._window.session.save_to(path), "The plan was not saved.")
        self._window.opener.close_plan()
        self._window.opener.open_path(path)
        _require(self._document.plan == built, "The plan came back changed.")

    def _save_from_another_process(self) -> None:
        """Studies and autosaves start the program again, which security software may forbid."""
        plan, path = self._document.plan, self._folder / "Copy.xlsx"
        process = multiprocessing.get_context("spawn").Process(
            target=save_plan, args=(plan, path), daemon=True
        )
        process.start()
        self._wait_until(lambda: not process.is_alive())
        _require(process.exitcode == 0 and load_plan(path) == plan, "The second process failed.")

    def _print(self) -> None:
        dialog, path = PrintDialog(self._window, self._document), self._folder / "Roster.pdf"
        dialog.show()
        for box in dialog.boxes.values():
            box.setChecked(box.isEnabled())
        dialog.save_pdf(path)
        _require(b"/FontFile" in path.read_bytes(), "The PDF has no text: there are no fonts.")

    def _wait_until(self, done: Callable[[], bool]) -> None:
        give_up = monotonic() + _PATIENCE_SECONDS
        while not (done() or self._faults):
            _require(monotonic() < give_up, f"Nothing came of it in {_PATIENCE_SECONDS} s.")
            loop = QEventLoop()
            QTimer.singleShot(50, loop.quit)
            loop.exec()

    def _dismiss_message(self) -> None:
        """Nothing here should bring one up, and nobody is there to answer it."""
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            self._faults.append(box.text())
            box.escapeButton().click()


def _load_every_part() -> None:
    """Much is loaded only when it is first used, so a missing part could lie hidden for weeks."""
    modules = [f"ui.cli.{verb}" for verb in VERBS]
    for package in (core, ui):
        modules += [m.name for m in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")]
    for module in modules:
        import_module(module)
    for file in (GUIDE, NOTICES, resources.files("tzdata") / "zoneinfo" / "UTC"):
        _require(file.is_file(), f"{file} is missing. Install CallRoster again.")


def _answer_to_old_names() -> None:
    for old, new in MOVED.items():
        _require(import_module(old) is import_module(new), f"{old} does not lead to {new}.")


def _know_the_holidays() -> None:
    """Each country, and its English names, are files that are loaded only when asked for."""
    for country in countries():
        holidays_of(country, 2026, 2026)
    named = holidays_of("DE-BY", 2026, 2026).get(date(2026, 1, 6))
    _require(named == "Epiphany", f"In Bavaria, 6 January is called {named}.")


def _play_calls_by_skill() -> None:
    """This is compiled as it first runs."""
    plan = load_plan(next(sample.path for sample in SAMPLES if sample.name == "three-queues"))
    queues = QueueWeeks(plan, 2)
    levels = queues.played(np.full((len(queues.pools), plan.grid.size), 40.0), 2)
    _require(levels.min() > 0.9, "With ample staff, too few calls were answered.")


def _run_the_solver() -> None:
    """On a slow computer, a short build may end before it has needed CBC at all."""
    one = np.ones(1)
    # The largest whole x with 2x ≤ 7.
    program = Program(-one, sparse.csr_array([[2.0]]), 7 * one, one < 0, 9 * one, one > 0)
    values = cbc.solve(program).values
    _require(values is not None and round(values[0]) == 3, "CBC got a small sum wrong.")


def _relay_qt_message(_kind: object, _context: object, message: str) -> None:
    """With no display, Qt remarks on every window that it cannot resize or raise."""
    if not message.startswith("This plugin does not support"):
        tell(message)


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise CallRosterError(complaint)
