from dataclasses import replace

import pytest
from PySide6.QtCore import QItemSelectionModel, QPoint, Qt
from PySide6.QtWidgets import QApplication

from core.model.hours import Span
from core.model.solving import Bounds, BuildReport, Method, Stopped
from tests.plans import staffed_office
from ui.pages.roster.day.timeline_painting import part_box
from ui.pages.roster.dialogs.swap_dialog import SwapDialog

Key, LEFT = Qt.Key, Qt.MouseButton.LeftButton
CTRL = Qt.KeyboardModifier.ControlModifier
NAME, MON, TUE, SAT = 0, 2, 3, 7  # columns
ONE, TWO, THREE = "Sample 001", "Sample 002", "Sample 003"
OFFICE = staffed_office(8)


@pytest.fixture
def plan():
    return OFFICE


@pytest.fixture
def drag(page, qtbot):
    """On Monday's timeline, part of the first person's shift by so many minutes."""

    def drag(part, minutes, let_go=True):
        page.show_day(0)
        timeline = page.timeline
        box = part_box(timeline.axis, timeline.lane(0), shift(page, ONE, 0), part)
        start = box.center().toPoint() + QPoint(120 if part == "shift" else 0, 0)
        end = start + QPoint(round(minutes * timeline.axis.pixels_a_minute), 0)
        qtbot.mousePress(timeline.viewport(), LEFT, pos=start)
        qtbot.mouseMove(timeline.viewport(), end)
        if let_go:
            qtbot.mouseRelease(timeline.viewport(), LEFT, pos=end)

    return drag


def shift(page, name, day):
    return page.document.plan.roster.line(name).on(day)


def shown(page):
    return [row.line.name for row in page.grid.sheet.shown]


def notes(page):
    return [page.notes.item(n).text() for n in range(page.notes.count())]


def also_select(page, place):
    index = page.grid.model().index(*place)
    page.grid.selectionModel().select(index, QItemSelectionModel.SelectionFlag.Select)


def choose(menu, text):
    next(action for action in menu.actions() if action.text().startswith(text)).trigger()


@pytest.mark.parametrize(
    ("typed", "hours"),
    [
        ("9-17:30", Span(540, 1050)),
        ("9-5", Span(540, 1020)),
        ("22:00-06:00", Span(1320, 1800)),
        ("9:15", Span(555, 1065)),
        ("off", None),
    ],
)
def test_a_typed_cell_changes_that_day_alone(page, type_in, typed, hours):
    type_in((0, TUE), typed)
    assert getattr(shift(page, ONE, 1), "span", None) == hours
    assert shift(page, ONE, 0) == OFFICE.roster.line(ONE).on(0)
    page.document.undo_stack.undo()
    assert page.document.plan == OFFICE


def test_a_hand_edit_changes_the_figures_on_the_same_weeks(page, type_in, qtbot):
    qtbot.waitUntil(lambda: page.document.score is not None)
    before, monday_noon = page.document.score, 24
    surplus = page.week_view.heatmap.values[monday_noon]
    type_in((1, MON), "off")
    after = page.document.score
    assert after.weeks is before.weeks
    assert after.mean_tsf < before.mean_tsf
    assert after.labor_cost == before.labor_cost - 80
    assert page.week_view.heatmap.values[monday_noon] < surplus


def test_nonsense_is_explained_and_changes_nothing(page, type_in):
    type_in((0, MON), "late")
    assert "Write it like 9-17:30" in page.grid.callout.text()
    assert page.document.plan == OFFICE


def test_a_broken_rule_is_allowed_flagged_and_led_to(page, type_in):
    type_in((2, SAT), "9-13")
    assert notes(page)[0] == f"⚠ {THREE}: Closed on Saturday."
    page.sorting.search.setText("002")
    page.notes.itemClicked.emit(page.notes.item(0))
    assert page.grid.place() == (2, SAT)
    assert "Closed on Saturday." in page.status.text()
    assert "Closed on Saturday." in page.grid.cells.cell(2, SAT).tip


def test_the_builds_notes_and_gaps_in_the_minimum_staff_are_listed(page):
    report = BuildReport(Method.FAST, Bounds(1, 1, 1), Stopped.GAP, ("The team is thin on Mon.",))
    page.document.edit("Build", replace(OFFICE, report=report))
    assert "The team is thin on Mon." in notes(page)
    page.grid.select((0, TUE), (7, TUE))
    page.grid.clear_selection()
    assert any("minimum staff" in note and "Tue 08:00–18:00" in note for note in notes(page))


def test_with_no_team_the_notes_count_the_people_on_each_tour(page):
    assert "People by hours and days:" not in notes(page)
    page.document.edit("No team", replace(OFFICE, team=()))
    tours = notes(page)[notes(page).index("People by hours and days:") + 1 :]
    assert sum(int(tour.split()[0]) for tour in tours) == len(OFFICE.roster.lines)


def test_leave_is_typed_shown_and_cancelled(page, type_in):
    type_in((0, TUE), "leave")
    assert (page.document.plan.days_away(ONE), shift(page, ONE, 1)) == ({1}, None)
    assert page.grid.cells.cell(0, TUE).text == "leave"
    page.grid.select((0, TUE))
    choose(page.grid.menu(), "Cancel leave")
    assert not page.document.plan.days_away(ONE)


def test_a_week_copied_and_pasted_in_place_changes_nothing(page):
    page.grid.selectAll()
    page.grid.copy()
    page.grid.paste()
    assert not page.grid.callout.isVisible()
    assert page.document.undo_stack.count() == 0


def test_a_week_that_comes_back_sorted_keeps_everyones_shifts_and_leave(page, type_in):
    type_in((0, TUE), "leave")
    before = page.document.plan
    page.grid.selectAll()
    page.grid.copy()
    QApplication.clipboard().setText("\n".join(QApplication.clipboard().text().splitlines()[::-1]))
    page.grid.paste()
    assert page.document.plan.team == before.team
    for line in before.roster.lines:
        after = page.document.plan.roster.line(line.name)
        assert [(s.day, s.span) for s in after.shifts] == [(s.day, s.span) for s in line.shifts]


def test_the_menu_moves_every_selected_shift(page):
    page.grid.select((0, MON), (1, MON))
    choose(page.grid.menu(), "Half an hour later")
    assert [shift(page, name, 0).start for name in (ONE, TWO)] == [510, 540]
    assert page.document.undo_stack.count() == 1


def test_a_name_locks_the_person_and_a_cell_locks_the_shift(page, qtbot):
    page.grid.select((0, NAME))
    also_select(page, (1, TUE))
    qtbot.keyClick(page.grid, Key.Key_L, CTRL)
    first, second = page.document.plan.roster.lines[:2]
    assert (first.locked, second.locked) == (True, False)
    assert [shift.day for shift in second.shifts if shift.locked] == [1]
    assert page.lock.text() == "Unlock"
    page.lock.click()
    assert page.document.plan == OFFICE


def test_two_names_swap_weeks_and_two_cells_swap_shifts(page):
    page.grid.select((0, NAME), (1, NAME))
    page.swap.click()
    assert [shift(page, ONE, day).start for day in (0, 1)] == [510, 510]
    page.grid.select((0, TUE))
    also_select(page, (2, TUE))
    page.swap.click()
    assert [shift(page, ONE, day).start for day in (0, 1)] == [510, 540]


def test_one_shift_is_swapped_with_someone_found_by_name(page, monkeypatch):
    monkeypatch.setattr(SwapDialog, "exec", lambda dialog: dialog.search.setText("003") or True)
    page.grid.select((0, MON))
    page.swap.click()
    assert (shift(page, ONE, 0).start, shift(page, THREE, 0).start) == (540, 480)


def test_sorted_rows_stay_put_while_they_are_edited(page):
    page.sorting.orders["By start time"].trigger()
    assert shown(page)[:3] == [ONE, "Sample 005", TWO]
    page.grid.select((1, MON), (1, MON + 4))
    page.grid.enter("9:30")
    assert shift(page, "Sample 005", 0).start == 570
    assert shown(page)[:3] == [ONE, "Sample 005", TWO]


def test_an_edit_under_a_filter_reaches_the_person_on_show(page, type_in):
    page.sorting.search.setText("team b")
    assert shown(page) == [TWO, "Sample 004", "Sample 006", "Sample 008"]
    assert "Showing 4 of 8" in page.status.text()
    type_in((1, MON), "off")
    assert shift(page, "Sample 004", 0) is None


def test_an_added_line_is_open_and_takes_only_a_name_from_the_team(page, type_in):
    page.add_open_line()
    assert page.grid.place() == (8, NAME)
    assert page.grid.cells.cell(8, NAME).row.is_open
    type_in((8, NAME), "Zed")
    assert '"Zed" is not in the team' in page.grid.callout.text()


def test_a_dragged_shift_snaps_and_is_one_undo_step(page, drag):
    drag("shift", 50)
    assert shift(page, ONE, 0) == replace(OFFICE.roster.line(ONE).on(0), start=525, locked=True)
    assert page.document.undo_stack.count() == 1


def test_the_curve_follows_a_drag_and_escape_drops_it(page, drag, qtbot):
    drag("shift", 60, let_go=False)
    assert page.coverage.on_duty()[16] == 1  # of the two who start at 08:00
    qtbot.keyClick(page.timeline, Key.Key_Escape)
    qtbot.mouseRelease(page.timeline.viewport(), LEFT)
    assert (page.coverage.on_duty()[16], page.document.plan) == (2, OFFICE)


def test_dragging_an_end_leaves_the_breaks_at_their_times(page, drag):
    drag("end", -60)
    drag("start", 30)
    resized = shift(page, ONE, 0)
    assert resized.span == Span(510, 930)
    assert [resized.start + pause.offset for pause in resized.breaks] == [570, 690]


def test_a_dragged_break_stops_at_its_neighbour(page, drag):
    drag(0, 200)
    assert [pause.offset for pause in shift(page, ONE, 0).breaks] == [195, 210]
    assert "Break on Monday should start from 09:30 to 10:30" in page.status.text()


def test_the_timeline_works_by_keyboard_alone(page, qtbot):
    page.grid.select((1, TUE))
    for _ in range(2):
        qtbot.keyClick(QApplication.focusWidget(), Key.Key_PageDown, CTRL)
    assert (page.day, page.timeline.hasFocus()) == (1, True)
    for key in (Key.Key_Right, Key.Key_Space, Key.Key_Space, Key.Key_Left):
        qtbot.keyClick(page.timeline, key)
    assert (shift(page, TWO, 1).start, shift(page, TWO, 1).breaks[0].offset) == (525, 90)
    qtbot.keyClick(page.timeline, Key.Key_Delete)
    assert shift(page, TWO, 1) is None
    qtbot.keyClick(page.timeline, Key.Key_Return)
    assert shift(page, TWO, 1).span == Span(510, 1020)


def test_the_page_copes_with_no_roster_and_with_nobody_on_show(page, qtbot):
    page.sorting.search.setText("nobody")
    page.lock.click()
    page.show_day(3)
    for key in (Key.Key_Down, Key.Key_Right, Key.Key_Return, Key.Key_Delete):
        qtbot.keyClick(page.timeline, key)
    page.swap.click()
    page.grab()
    assert page.document.plan == OFFICE
    page.document.edit("Clear", replace(OFFICE, roster=None, team=()))
    assert not page.timeline.isVisible()
