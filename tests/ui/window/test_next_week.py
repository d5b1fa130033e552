from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import QFileDialog

from tests.plans import forecast, staffed_office
from ui.importing import dialog as importing
from ui.window.next_week import NextWeekDialog


def test_the_new_week_takes_the_imported_forecast(qtbot, monkeypatch):
    plan = staffed_office(2)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("week.xlsx", ""))
    imported = replace(plan, forecast=forecast(peak=77))
    monkeypatch.setattr(importing, "import_forecast", lambda *_: imported)
    qtbot.addWidget(dialog := NextWeekDialog(None, plan))
    dialog.accept()
    assert dialog.plan.forecast == forecast(peak=77, monday=date(2026, 3, 9))
    assert dialog.plan.roster is None
    assert dialog.plan.team[0].last_shift_end is not None


def test_backing_out_of_the_import_leaves_the_other_choices_open(qtbot, monkeypatch):
    plan = staffed_office(2)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("", ""))
    qtbot.addWidget(dialog := NextWeekDialog(None, plan))
    dialog.show()
    dialog.accept()
    assert (dialog.plan, dialog.isVisible()) == (None, True)
    dialog.same_calls.click()
    dialog.keep_roster.click()
    dialog.accept()
    assert (dialog.plan.forecast.calls, dialog.plan.roster) == (plan.forecast.calls, plan.roster)
