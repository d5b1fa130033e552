"""A scheduler's whole week in the real window, with the real CBC."""

from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog

from core.files.workbook import read_centre
from core.model.solving import SolverSettings
from core.model.week import DAYS
from core.rostering.checks import broken_rules
from tests.plans import FULL_TIME, OFFICE_HOURS, PART_TIME, forecast
from ui.printing.dialog import PrintDialog
from ui.window.next_week import NextWeekDialog

Key, CTRL = Qt.Key, Qt.KeyboardModifier.ControlModifier
PATIENCE = 90_000
CALLS = forecast(peak=125, interval_minutes=60)
NAMES = [f"Sample {number:02d}" for number in range(38)] + ["=1+1", "<b>x"]
PART_TIMERS, ON_LEAVE = NAMES[::4], NAMES[1::10]
MONDAY_COLUMN = 2


def forecast_from_excel():
    rows = [[f"{hour}:00", *CALLS.calls[hour::24]] for hour in range(8, 18)]
    return [["Time", *DAYS], *rows]


def team_from_excel():
    rows = [
        [name, "Part time" if name in PART_TIMERS else "Full time", "Wed" * (name in ON_LEAVE)]
        for name in NAMES
    ]
    return [["Name", "Contract", "Leave"], *rows]


class Scheduler:
    """Does things as a user would, by key, to whatever has the focus."""

    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot

    def press(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        self.window.activateWindow()  # as a window manager would, once a dialog has gone
        self.qtbot.waitUntil(self.window.isActiveWindow)
        self.qtbot.keyClick(QApplication.focusWidget() or self.window, key, modifier)

    def paste(self, rows):
        QApplication.clipboard().setText("".join("\t".join(map(str, r)) + "\r\n" for r in rows))
        self.press(Key.Key_V, CTRL)

    def build(self):
        with self.qtbot.waitSignal(self.window.builder.finished, timeout=PATIENCE):
            self.press(Key.Key_F5)

    def score(self):
        self.qtbot.waitUntil(lambda: self.window.document.score is not None, timeout=PATIENCE)
        return self.window.document.score


@pytest.fixture
def file_named(monkeypatch):
    """The name that the user gives to the next file dialog."""

    def file_named(path):
        for dialog in ("getSaveFileName", "getOpenFileName"):
            monkeypatch.setattr(QFileDialog, dialog, lambda *_: (str(path), ""))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], ""))
        return path

    return file_named


def test_the_whole_errand(window, qtbot, questions, file_named, tmp_path, monkeypatch):
    user, document, roster = (
        Scheduler(window, qtbot),
        window.document,
        window.workspace.pages["Roster"],
    )

    # Paste a forecast, and give the office its hours and contracts.
    user.press(Key.Key_N, CTRL)
    user.paste(forecast_from_excel())
    assert document.plan.forecast.calls == CALLS.calls
    rules = replace(
        document.plan.rules,
        opening_hours=OFFICE_HOURS,
        shift_types=(FULL_TIME, PART_TIME),
        confidence_percent=None,
        handle_seconds=600,
    )
    quick = SolverSettings(scenarios=50, gap_percent=5)
    document.edit("Set the rules", replace(document.plan, rules=rules, settings=quick))

    # Paste forty people, and build.
    user.press(Key.Key_3, CTRL)
    user.paste(team_from_excel())
    user.build()
    built, first_score = document.plan, user.score()
    assert sorted(line.name for line in built.roster.lines) == sorted(NAMES)
    for line in built.roster.lines:
        days = [0, 1, 3, 4] if line.name in ON_LEAVE else [0, 1, 2, 3, 4]
        minutes = 240 if line.name in PART_TIMERS else 510
        assert [(shift.day, shift.minutes) for shift in line.shifts] == [(d, minutes) for d in days]

    # Move a shift, see the figures change, and undo.
    assert window.workspace.page_name == "Roster"
    roster.grid.setFocus()
    roster.grid.select((0, MONDAY_COLUMN))
    for key in [*"8:15", Key.Key_Return]:
        user.press(key)
    assert document.plan.roster.line(NAMES[0]).on(0).start == 8 * 60 + 15
    assert user.score().mean_tsf != first_score.mean_tsf
    user.press(Key.Key_Z, CTRL)
    assert document.plan == built
    assert user.score().mean_tsf == pytest.approx(first_score.mean_tsf)

    # Lock two people, on hours that no build would give them, and rebuild round them.
    roster.grid.select((2, MONDAY_COLUMN), (3, MONDAY_COLUMN))
    roster.grid.enter("8:10-12:40")
    roster.grid.select((2, 0), (3, 0))
    user.press(Key.Key_L, CTRL)
    locked = [document.plan.roster.line(name) for name in NAMES[2:4]]
    assert all(line.locked and line.on(0).start == 490 for line in locked)
    steps = document.undo_stack.index()
    user.build()
    rebuilt = document.plan
    assert [rebuilt.roster.line(name) for name in NAMES[2:4]] == locked
    assert document.undo_stack.index() == steps + 1
    assert broken_rules(rebuilt) == ()

    # Save, close and reopen.
    saved = file_named(tmp_path / "week.xlsx")
    user.press(Key.Key_S, CTRL)
    user.press(Key.Key_W, CTRL)
    assert document.plan.roster is None
    user.press(Key.Key_O, CTRL)
    assert document.plan == rebuilt

    # Print to PDF.
    pdf = tmp_path / "week.pdf"
    monkeypatch.setattr(PrintDialog, "exec", lambda dialog: dialog.save_pdf(pdf))
    user.press(Key.Key_P, CTRL)
    printed = " ".join(" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages)
    assert [name for name in NAMES if name not in printed] == []

    # Start next week. The one file then has both.
    roster = document.plan.roster
    monkeypatch.setattr(NextWeekDialog, "exec", lambda d: (d.same_calls.click(), d.accept()))
    window.start_next_week()
    assert [name for name in NAMES if document.plan.days_away(name)] == []
    user.press(Key.Key_S, CTRL)
    assert [week.roster for week in read_centre(saved)[0].weeks] == [roster, None]
    assert questions.asked == []
