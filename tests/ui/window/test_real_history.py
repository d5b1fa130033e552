"""A bank's real calls of 2003 (Weinberg, Brown and Stroud, 2007), from Open to a saved plan."""

import csv
from datetime import datetime

from openpyxl import Workbook
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from core.files.workbook import load_plan

PATIENCE = 120_000
OPENS, CLOSES = 7 * 60, 21 * 60  # on weekdays only


def as_workbook(source, target):
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    with source.open(encoding="utf-8", newline="") as text:
        heading, *rows = csv.reader(text)
    sheet.append(heading)
    for start, calls in rows:
        sheet.append([datetime.fromisoformat(start), int(calls)])
    book.save(target)


def test_a_banks_history_becomes_a_saved_roster_with_nobody_in_while_it_is_closed(
    shared, window, questions, importing, qtbot, tmp_path, monkeypatch
):
    history, saved = tmp_path / "bank-2003.xlsx", tmp_path / "plan.xlsx"
    as_workbook(shared / "data" / "bank-2003.csv", history)
    before = history.read_bytes()
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(history)], ""))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(saved), ""))

    window.start_page.open_button.click()
    with qtbot.waitSignal(window.builder.finished, timeout=PATIENCE):
        window.commands.build_button.click()
    qtbot.waitUntil(lambda: window.document.score is not None, timeout=PATIENCE)
    with qtbot.waitActive(window):
        window.activateWindow()
    qtbot.keyClick(window, Qt.Key.Key_S, Qt.KeyboardModifier.ControlModifier)

    plan = load_plan(saved)
    shifts = list(plan.roster.shifts())
    assert {shift.day for shift in shifts} == {0, 1, 2, 3, 4}
    assert min(shift.start for shift in shifts) == OPENS
    assert max(shift.start + shift.minutes for shift in shifts) == CLOSES
    assert 0.885 <= window.document.score.confidence <= 0.97  # the service floor holds it up
    assert plan == window.document.plan
    assert (questions.asked, window.isWindowModified()) == ([], False)
    assert window.recent.paths == [saved, history]
    assert history.read_bytes() == before
