"""The import preview, used as a scheduler would."""

from datetime import timedelta

import numpy as np
import pytest
from PySide6.QtCore import QItemSelection, QItemSelectionModel, Qt, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog

from core.files.opening import open_file
from core.files.workbook import save_plan
from core.model.break_table import ORDINARY_BREAKS
from tests import plans
from tests.call_files import MONDAY, laid_out, week, write_text
from ui.importing.dialog import ImportDialog, import_forecast
from ui.kit import widgets

pytestmark = pytest.mark.usefixtures("british")
CALLS = laid_out(week())


@pytest.fixture
def export(tmp_path):
    def write(name="export.csv", queues=("Sales",), stamp="{:%Y-%m-%d %H:%M}", **shape):
        rows = [[q, stamp.format(i.start), i.calls, 3] for i in week(**shape) for q in queues]
        return write_text(tmp_path / name, [["Queue", "Start", "Calls", "Mine"], *rows])

    return write


@pytest.fixture
def settled(qtbot):
    def wait(dialog):
        qtbot.waitUntil(lambda: not dialog.worker.busy, timeout=20_000)
        return dialog

    return wait


@pytest.fixture
def show(qtbot, settled):
    def opened(path, current=None):
        dialog = ImportDialog(None, path, current)
        qtbot.addWidget(dialog)
        dialog.show()
        return settled(dialog)

    return opened


def pick(box, text):
    index = box.findText(text, Qt.MatchFlag.MatchStartsWith)
    assert index >= 0
    box.setCurrentIndex(index)
    box.activated.emit(index)


def shown_calls(dialog):
    return np.nan_to_num(dialog.outcome.heatmap.values)


def import_the_next_dialog():
    def attempt():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, ImportDialog) and dialog.import_button.isEnabled():
            dialog.import_button.click()
        else:
            QTimer.singleShot(10, attempt)

    QTimer.singleShot(0, attempt)


def test_it_shows_the_heatmap_the_totals_and_what_was_taken_for_what(show, export):
    dialog = show(export())
    assert shown_calls(dialog) == pytest.approx(CALLS)
    assert [label.text() for label in dialog.outcome.days[-1]] == ["Week", f"{CALLS.sum():,.0f}"]
    roles = [dialog.source.role_box(row).currentText() for row in range(4)]
    assert roles == ["Queue", "Start of interval", "Calls offered", "Not used"]
    assert not dialog.options.week.isVisible()


def test_importing_into_a_plan_keeps_its_rules_and_team(qapp, export):
    current = plans.staffed_office()
    import_the_next_dialog()
    plan = import_forecast(None, export(), current)
    assert (plan.rules, plan.team) == (current.rules, current.team)
    assert plan.forecast.calls == pytest.approx(CALLS)


def test_a_saved_plan_gives_its_forecast_without_a_preview(qapp, tmp_path):
    save_plan(saved := plans.staffed_office(3), tmp_path / "plan.xlsx")
    plan = import_forecast(None, tmp_path / "plan.xlsx", plans.staffed_office(5))
    assert (plan.forecast, len(plan.team)) == (saved.forecast, 5)


def test_a_file_that_cannot_be_opened_says_why(qapp, tmp_path, monkeypatch):
    told = []
    monkeypatch.setattr(widgets, "tell", lambda *words: told.append(words[-1]))
    (tmp_path / "empty.csv").touch()
    assert import_forecast(None, tmp_path / "empty.csv", None) is None
    assert "is empty" in told[0]


def test_a_question_must_be_answered_first_and_the_keyboard_will_do(qtbot, show, settled, export):
    dialog = show(export(stamp="{:%d/%m/%Y %H:%M}", days=1))
    assert not dialog.import_button.isEnabled()
    assert [button.text() for button in dialog.problem.buttons] == ["4 May 2026", "5 April 2026"]
    for _ in ("the first answer", "Import"):
        qtbot.keyClick(settled(dialog).focusWidget(), Qt.Key.Key_Return)
    assert dialog.plan.forecast.monday == MONDAY


def test_a_corrected_column_is_remembered_for_next_weeks_file_until_forgotten(
    show, settled, export
):
    dialog = show(export())
    pick(dialog.source.role_box(3), "Calls offered")
    settled(dialog).import_button.click()

    dialog = show(export("next.csv", monday=MONDAY + timedelta(7), days=5))
    assert dialog.recalled.isVisible()
    assert shown_calls(dialog).max() == 3
    dialog.start_again.click()
    settled(dialog).import_button.click()
    assert shown_calls(show(export())) == pytest.approx(CALLS)


def test_remembered_choices_that_no_longer_fit_are_set_aside(show, settled, export):
    dialog = show(export(queues=("Sales", "<b>Care")))
    dialog.options.queues.item(0).setCheckState(Qt.CheckState.Unchecked)
    assert shown_calls(settled(dialog)) == pytest.approx(CALLS)
    dialog.import_button.click()
    dialog = show(export(queues=("North", "South")))
    assert shown_calls(dialog) == pytest.approx(2 * CALLS)
    assert not dialog.recalled.isVisible()


def test_the_range_can_be_selected_or_typed(qtbot, show, settled, export):
    dialog = show(export())
    dialog.tabs.setCurrentWidget(source := dialog.source)
    cell = source.cells.model().index
    chosen = QItemSelection(cell(0, 1), cell(20, 2))
    source.cells.selectionModel().select(chosen, QItemSelectionModel.SelectionFlag.Select)
    source.use_selection.click()
    assert shown_calls(settled(dialog)) == pytest.approx(laid_out(week(days=1)))
    assert source.cell_range.text() == "B1:C21"

    source.cell_range.setFocus()
    source.cell_range.selectAll()
    qtbot.keyClicks(source.cell_range, "nonsense")
    qtbot.keyClick(source.cell_range, Qt.Key.Key_Return)
    assert "not a range" in settled(dialog).headline.text()
    assert dialog.isVisible()
    assert not dialog.import_button.isEnabled()


def test_one_week_of_several_can_be_picked_in_another_time_zone(show, settled, export):
    dialog = show(export(stamp="{:%Y-%m-%dT%H:%M}Z", days=21))
    assert dialog.preview.opened.plan.history
    pick(dialog.options.week, "Only 11 May")
    pick(settled(dialog).options.time_zone, "Europe/Paris")
    settled(dialog).import_button.click()
    assert dialog.plan.forecast.calls == pytest.approx(np.roll(CALLS, 4))
    assert dialog.plan.history is None


def test_a_history_can_keep_the_plans_forecast_or_one_from_a_file(
    show, settled, export, monkeypatch
):
    current = plans.staffed_office()
    dialog = show(export(days=28), current)
    pick(dialog.options.forecast, "Keep this plan")
    assert tuple(shown_calls(settled(dialog))) == current.forecast.calls

    own = export("own.csv", days=3)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(own), ""))
    import_the_next_dialog()
    pick(dialog.options.forecast, "My own, from a file")
    settled(dialog).import_button.click()
    assert dialog.plan.forecast.calls == pytest.approx(laid_out(week(days=3)))
    assert len(dialog.plan.history.days) == 28


def test_cancel_while_reading_ends_the_job_and_imports_nothing(qtbot, export):
    dialog = ImportDialog(None, export(days=200))
    qtbot.addWidget(dialog)
    dialog.show()
    assert dialog.progress.isVisible()
    dialog.cancel_button.click()
    qtbot.wait(20)
    assert (dialog.worker.busy, dialog.preview, dialog.plan, dialog.failure) == (False, *[None] * 3)


def test_a_plan_made_here_has_ordinary_breaks_and_one_from_the_command_line_none(show, export):
    dialog = show(path := export())
    dialog.import_button.click()
    assert dialog.plan.rules.break_table == ORDINARY_BREAKS
    assert open_file(path).plan.rules.break_table == ()
