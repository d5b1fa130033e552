from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import QFileDialog

from core.arrivals.learning import learn
from core.arrivals.relearning import under_calendar
from core.model.calendar import CLOSED, Calendar, Event
from tests.histories import day_at, invented_history, usual_week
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


def test_any_later_week_is_forecast_from_the_history_with_its_usual_hours_back(qtbot):
    history = invented_history(8, usual_week(office=True, minutes=60), growth=0.02)
    plan = replace(staffed_office(2), forecast=learn(history).forecast, history=history)
    closed = under_calendar(plan, Calendar(events=(Event("Move", day_at(8), effect=CLOSED),)))
    qtbot.addWidget(dialog := NextWeekDialog(None, closed))
    dialog.week.setDate(dialog.week.date().addDays(16))
    dialog.accept()
    assert dialog.plan.forecast == learn(history, monday=day_at(11)).forecast
    assert dialog.plan.rules.opening_hours == plan.rules.opening_hours != closed.rules.opening_hours
