import re
from dataclasses import replace
from datetime import date
from zipfile import is_zipfile

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QImage
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QMenu,
    QScrollArea,
    QTabWidget,
    QWidget,
)

from core.files.workbook import load_plan, save_plan
from core.model.hours import WeeklyHours
from core.model.week import DAYS
from resources.make import PLANS
from tests.plans import staffed_office
from ui.kit import theme
from ui.pages.start.samples import SAMPLES
from ui.window.help import GUIDE
from ui.window.main_window import MainWindow

CTRL = Qt.KeyboardModifier.ControlModifier
UNBUILT = replace(staffed_office(3), roster=None)


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "R&D week.xlsx"
    save_plan(UNBUILT, path)
    return path


@pytest.fixture
def with_roster(window, qtbot):
    window.opener.open_blank()
    window.document.reset(staffed_office())
    qtbot.waitUntil(lambda: window.document.score is not None, timeout=20_000)
    return window


def every_tab(window):
    """Shows each page, and each tab of it, in turn."""
    for name, page in window.workspace.pages.items():
        window.workspace.show_page(name)
        for tab in range(page.count()) if isinstance(page, QTabWidget) else [None]:
            if tab is not None:
                page.setCurrentIndex(tab)
            QApplication.processEvents()
            yield name, page


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_each_sample_file_is_what_its_script_makes(sample):
    assert load_plan(sample.path) == PLANS[sample.name]()


def test_one_click_on_a_sample_gives_a_roster_that_cannot_be_saved_over_it(window, qtbot):
    assert not window.commands.actions["Save"].isEnabled()
    window.start_page.sample_buttons[1].click()
    qtbot.waitUntil(lambda: window.document.plan.roster is not None, timeout=60_000)
    assert window.workspace.pages["Roster"].isVisible()
    assert window.session.path is None


def test_an_opened_plan_is_offered_again_at_the_next_start(window, saved):
    window.opener.open_path(saved)
    again = MainWindow()
    recent = again.start_page.recent_buttons[0]
    assert recent.text() == "R&&D week.xlsx"
    recent.click()
    assert (again.document.plan, again.session.path) == (UNBUILT, saved)
    again.close()


def test_a_recent_file_that_has_gone_is_explained_and_forgotten(window, saved, questions):
    window.recent.add(saved)
    saved.unlink()
    window.start_page.recent_buttons[0].click()
    assert "was not found" in questions.asked[0]
    assert window.recent.paths == []
    assert window.start_page.isVisible()


def test_a_dropped_plan_is_opened_and_its_file_is_not_moved(window, saved, qtbot):
    dragged = QMimeData()
    dragged.setUrls([QUrl.fromLocalFile(saved)])
    how = Qt.DropAction.CopyAction | Qt.DropAction.MoveAction, dragged, Qt.MouseButton.LeftButton
    shift = Qt.KeyboardModifier.ShiftModifier
    QApplication.sendEvent(window, QDragEnterEvent(QPointF(50, 200), *how, shift))
    drop = QDropEvent(QPointF(50, 200), *how, shift)
    with qtbot.waitSignal(window.opener.opened):
        QApplication.sendEvent(window, drop)
    assert (window.document.plan, drop.dropAction()) == (UNBUILT, Qt.DropAction.CopyAction)


def test_cancelling_the_question_keeps_unsaved_work_from_every_way_out(window, saved, questions):
    window.opener.open_blank()
    window.document.edit("Name", replace(window.document.plan, title="Unsaved"))
    ways = [
        window.opener.open_blank,
        window.opener.close_plan,
        lambda: window.opener.open_path(saved),
        lambda: window.open_sample(SAMPLES[0]),
        window.close,
    ]
    for way in ways:
        way()
    assert len(questions.asked) == len(ways)
    assert window.workspace.isVisible()
    assert window.document.plan.title == "Unsaved"


def test_closing_the_plan_goes_back_to_the_start_page(window, saved, qtbot):
    window.opener.open_path(saved)
    qtbot.keyClick(window, Qt.Key.Key_W, CTRL)
    assert window.start_page.isVisible()
    assert window.windowHandle().title() == "CallRoster"


def test_a_blank_forecast_is_ready_for_a_paste(window, qtbot):
    qtbot.keyClick(window, Qt.Key.Key_N, CTRL)
    QGuiApplication.clipboard().setText("5\n6\n")
    qtbot.keyClick(window.focusWidget(), Qt.Key.Key_V, CTRL)
    assert window.document.plan.forecast.calls[:3] == (5, 6, 0)


def test_a_cell_that_is_still_being_typed_counts_as_unsaved_work(window, questions, qtbot):
    window.opener.open_blank()
    grid = window.focusWidget()
    qtbot.keyClick(grid, "7")
    qtbot.keyClick(window.focusWidget(), Qt.Key.Key_W, CTRL)
    assert "Save the changes" in questions.asked[0]
    assert (window.document.plan.forecast.calls[0], window.focusWidget()) == (7, grid)


def test_the_window_comes_back_at_the_size_it_was_left(window):
    window.showNormal()
    window.resize(777, 555)
    window.close()
    again = MainWindow()
    assert (again.width(), again.height(), again.isMaximized()) == (777, 555, False)
    again.close()


def test_ctrl_and_a_number_shows_each_page_and_f1_its_part_of_the_guide(with_roster, qtbot):
    window = with_roster
    for number, (name, page) in enumerate(window.workspace.pages.items(), 1):
        qtbot.keyClick(window, str(number), CTRL)
        assert page.isVisible()
        qtbot.keyClick(window, Qt.Key.Key_F1)
        assert window.help.contents.currentItem().text() == name
        with qtbot.waitActive(window):
            window.help.close()
            window.activateWindow()


def test_every_picture_in_the_guide_is_beside_it():
    pictures = re.findall(r"!\[[^\]]+\]\((.+?)\)", GUIDE.read_text(encoding="utf-8"))
    assert pictures
    assert not any(QImage(GUIDE.parent / name).isNull() for name in pictures)


def test_no_two_commands_share_a_shortcut_or_a_letter_in_their_menu(window):
    keys = [key.toString() for a in window.commands.actions.values() for key in a.shortcuts()]
    assert len(keys) == len(set(keys))
    for menu in window.menuBar().findChildren(QMenu):
        letters = re.findall(r"&(\w)", " ".join(a.text() for a in menu.actions()).lower())
        assert len(letters) == len(set(letters)), menu.title()


def test_everything_that_takes_the_keyboard_has_a_name(with_roster):
    nameless = {
        f"{name}: {type(widget).__name__}"
        for name, page in every_tab(with_roster)
        for widget in page.findChildren(QWidget)
        if widget.isVisible()
        and widget.focusPolicy() & Qt.FocusPolicy.TabFocus
        and not widget.focusProxy()
        and not widget.accessibleName()
        and not (isinstance(widget, QAbstractButton) and widget.text())
    }
    assert nameless == set()


def test_no_page_needs_scrolling_sideways_on_a_small_screen_at_150_percent(themed, with_roster):
    with_roster.showNormal()
    with_roster.resize(910, 470)
    too_wide = {
        name
        for name, _ in every_tab(with_roster)
        for area in with_roster.findChildren(QScrollArea)
        if area.isVisible() and area.horizontalScrollBar().maximum()
    }
    assert (too_wide, with_roster.width()) == (set(), 910)


def test_the_roster_shows_its_whole_week_on_a_small_screen_even_under_a_message(
    themed, with_roster
):
    with_roster.showNormal()
    with_roster.resize(910, 470)
    with_roster.workspace.show_page("Roster")
    page = with_roster.workspace.pages["Roster"]
    page.errands.publish()
    for _ in range(3):  # a change of layout takes a turn for each level
        QApplication.processEvents()
    assert page.prompts.isVisible()
    assert page.height() <= page.parentWidget().height()
    assert page.grid.horizontalScrollBar().maximum() == 0


@pytest.mark.parametrize("width", [910, 1200, 1366, 1700])
def test_working_days_are_alike_in_width_and_leave_the_hours_in_sight(themed, window, width):
    office = staffed_office(30)
    rules = replace(office.rules, opening_hours=WeeklyHours())
    window.opener.open_blank()
    window.document.reset(
        replace(office, rules=rules, forecast=replace(office.forecast, monday=date(2026, 3, 23)))
    )
    window.showNormal()
    window.resize(width, 600)
    window.workspace.show_page("Roster")
    for _ in range(3):
        QApplication.processEvents()
    grid = window.workspace.pages["Roster"].grid
    assert len({grid.columnWidth(grid.sheet.column_of(day)) for day in range(7)}) == 1
    assert grid.horizontalScrollBar().maximum() == 0


def test_the_window_and_its_charts_turn_dark_with_the_system(themed, with_roster, qapp):
    with_roster.workspace.show_page("Risk")
    qapp.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    qapp.processEvents()
    histogram = with_roster.workspace.pages["Risk"].histogram
    assert histogram.grab().toImage().pixelColor(1, 1).name() == theme.DARK.surface


def test_the_guide_opens_with_the_section_asked_for_at_the_top(window):
    window.help.show_section("Risk")
    for width in (700, 600):
        window.help.resize(width, 400)
        QApplication.processEvents()
        assert window.help.text.cursorForPosition(QPoint(40, 16)).block().text() == "Risk"
        assert window.help.text.horizontalScrollBar().maximum() == 0  # the pictures fit


def test_making_the_pages_shows_no_stray_window(window, qapp):
    with_keyboard = qapp.activeWindow()
    window.begin(None)
    qapp.processEvents()
    assert qapp.activeWindow() is with_keyboard is window


@pytest.mark.parametrize(
    ("answer", "people", "steps"), [("Use it in this plan", 3, 1), ("Start a new plan", 0, 0)]
)
def test_a_forecast_opened_over_a_plan_joins_it_or_replaces_it_as_the_user_says(
    window, saved, questions, importing, tmp_path, answer, people, steps
):
    calls = tmp_path / "calls.csv"
    rows = [f"{day},{hour}:00,20" for day in DAYS[:5] for hour in range(8, 18)]
    calls.write_text("\n".join(["Day,Time,Calls", *rows]), encoding="utf-8")
    window.opener.open_path(saved)
    questions.answers = [answer]
    window.opener.open_path(calls)
    document = window.document
    assert sum(document.plan.forecast.calls) == 5 * 10 * 20
    assert (len(document.plan.team), document.undo_stack.count()) == (people, steps)
    assert window.session.path == (saved if people else None)


def test_a_damaged_file_is_explained_and_leaves_the_plan_on_screen(window, saved, questions):
    window.opener.open_path(saved)
    damaged = saved.with_name("damaged.xlsx")
    damaged.write_bytes(saved.read_bytes()[:500])
    questions.answers = ["Start a new plan"]
    window.opener.open_path(damaged)
    assert "damaged.xlsx could not be opened" in questions.asked[-1]
    assert (window.document.plan, window.session.path) == (UNBUILT, saved)


def test_the_blank_template_is_saved_and_listed_for_opening_later(window, tmp_path, monkeypatch):
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "Calls"), ""))
    window.commands.actions["Save a blank template"].trigger()
    assert window.recent.paths == [tmp_path / "Calls.xlsx"]
    assert is_zipfile(tmp_path / "Calls.xlsx")
