from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import QDate, Qt

from core.arrivals.learning import ArrivalModel, learn
from core.files.workbook import load_plan, save_plan
from core.model.forecast import Forecast
from core.model.plan import Plan
from tests.histories import day_at, history_of, invented_calls, usual_week
from tests.plans import OFFICE_HOURS, forecast
from ui.pages.forecast.history.panel import CANCEL, KEEP_FORECAST, REPLACE_FORECAST, HistoryPanel
from ui.state.document import Document

HOLIDAY = day_at(4, 1)


def history_with_a_holiday():
    calls = invented_calls(6, usual_week(office=True), day_cv=0.04)
    calls[7 * 4 + 1] //= 10
    return history_of(calls, handle_seconds=np.full_like(calls, 240))


HISTORY = history_with_a_holiday()
LEARNED = Plan(learn(HISTORY).forecast, history=HISTORY)


@pytest.fixture
def show(qtbot):
    panels = []

    def show(plan):
        panels.append(panel := HistoryPanel(Document(plan)))
        qtbot.addWidget(panel)
        panel.show()
        return panel

    yield show
    for panel in panels:
        panel.shut_down()


def tick_first_day(qtbot, panel):
    panel.unusual.table.setCurrentCell(0, 2)
    qtbot.keyClick(panel.unusual.table, Qt.Key.Key_Space)


def test_ticking_a_holiday_relearns_in_one_step_that_can_be_undone(qtbot, show):
    panel = show(LEARNED)
    assert panel.unusual.table.item(0, 1).text() == "Holiday"
    tick_first_day(qtbot, panel)
    plan = panel.document.plan
    assert plan.history.included == {HOLIDAY}
    assert sum(plan.forecast.calls) < sum(LEARNED.forecast.calls)
    panel.document.undo_stack.undo()
    assert panel.document.plan == LEARNED
    assert panel.unusual.table.item(0, 0).checkState() == Qt.CheckState.Unchecked


@pytest.mark.parametrize("field", ["calls", "handle_seconds"])
def test_relearning_never_overwrites_what_the_user_typed(qtbot, show, field):
    typed = (99.0, *getattr(LEARNED.forecast, field)[1:])
    panel = show(replace(LEARNED, forecast=replace(LEARNED.forecast, **{field: typed})))
    tick_first_day(qtbot, panel)
    assert getattr(panel.document.plan.forecast, field) == typed
    assert panel.document.plan.forecast.uncertainty != LEARNED.forecast.uncertainty


def test_another_day_can_be_left_out(show):
    panel = show(LEARNED)
    panel.unusual.other_day.setDate(QDate(day_at(5, 2)))
    panel.unusual.leave_out.click()
    assert panel.document.plan.history.excluded == {day_at(5, 2)}
    assert panel.unusual.table.item(0, 1).text() == "Your choice"


def test_the_choice_of_fig_a1_and_of_days_survives_saving(qtbot, show, tmp_path):
    panel = show(LEARNED)
    qtbot.keyClick(panel.summary.model, Qt.Key.Key_Down)
    assert panel.document.plan.forecast == learn(HISTORY, ArrivalModel.PAPER).forecast
    tick_first_day(qtbot, panel)
    save_plan(panel.document.plan, tmp_path / "plan.xlsx")
    reopened = show(load_plan(tmp_path / "plan.xlsx")).summary
    assert "8-week averages" in reopened.model.currentText()
    assert reopened.standing.text().startswith("The plan uses this forecast and this uncertainty")


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        (KEEP_FORECAST, forecast(uncertainty=LEARNED.forecast.uncertainty)),
        (REPLACE_FORECAST, LEARNED.forecast),
        (CANCEL, forecast()),
    ],
)
def test_a_history_added_to_a_forecast_asks_which_to_keep(show, monkeypatch, answer, expected):
    monkeypatch.setattr("ui.kit.widgets.ask", lambda *_: answer)
    panel = show(Plan(forecast()))
    assert panel.empty.isVisible()
    panel.take_history(HISTORY)
    assert panel.document.plan.forecast == expected
    assert panel.empty.isVisible() == (answer == CANCEL)


def test_each_part_that_differs_from_the_history_has_a_button_to_adopt_it(show):
    panel = show(Plan(forecast(), history=HISTORY))
    for use in (panel.summary.use_uncertainty, panel.summary.use_calls, panel.summary.use_rules):
        assert use.isVisible()
        use.click()
        assert not use.isVisible()
    assert panel.document.plan.forecast == LEARNED.forecast
    assert panel.document.plan.rules.opening_hours == OFFICE_HOURS


def test_leaving_out_the_only_day_is_refused_and_changes_nothing(show, monkeypatch):
    told = []
    monkeypatch.setattr("ui.kit.widgets.tell", lambda _parent, *texts: told.extend(texts))
    panel = show(Plan(Forecast.blank(), history=history_of(usual_week()[:1])))
    panel.unusual.leave_out.click()
    assert "no calls to learn from" in told[1]
    assert panel.document.undo_stack.count() == 0


def test_the_backtest_shows_each_week_and_goes_when_it_is_out_of_date(qtbot, show):
    panel = show(LEARNED)
    panel.switch.choose(1)
    card = panel.backtest
    with qtbot.waitSignal(card.job.worker.succeeded, timeout=60_000):
        card.job.button.click()
    assert card.chart.isVisible()
    assert card.chart.came.getData()[1][0] == HISTORY.calls[21:28].sum()
    assert [card.weeks.item(row, 1).text() for row in range(3)] == ["5", "4", "5"]
    assert "of 3" in card.caption.text()
    tick_first_day(qtbot, panel)
    assert not card.chart.isVisible()
