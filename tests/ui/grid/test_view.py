from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtWidgets import QApplication, QLineEdit, QVBoxLayout, QWidget

from core.model.plan import Plan
from core.model.team import Person
from tests.plans import forecast
from ui.grid.numbers import number_cell, read_number
from ui.grid.records import Field, RecordSheet
from ui.grid.sheet import Cell, Column
from ui.grid.view import Grid
from ui.state.document import Document

Key, CTRL, SHIFT = Qt.Key, Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier


class Wages(RecordSheet):
    subject, new_row = "the wages", "Add a person"

    def fields(self, plan):
        return [
            Field(Column("Name"), "name", Cell, str),
            Field(Column("Wage"), "wage", number_cell, read_number),
            Field(
                Column("Hours", choices=("20", "40")), "max_weekly_hours", number_cell, read_number
            ),
        ]

    def records(self, plan):
        return plan.team

    def with_records(self, plan, records):
        return replace(plan, team=records)

    def blank(self, plan, row):
        return Person(f"Person {row + 1}")


@pytest.fixture
def document():
    team = (Person("Ann", wage=10), Person("Bo", wage=12.5), Person("Cy", wage=20))
    return Document(Plan(forecast(), team=team))


@pytest.fixture
def grid(qtbot, document):
    window = QWidget()
    layout, grid = QVBoxLayout(window), Grid(document, Wages(), "Wages")
    layout.addWidget(grid)
    layout.addWidget(QLineEdit())
    qtbot.addWidget(window)
    window.resize(600, 400)
    with qtbot.waitActive(window):
        window.show()
    grid.setFocus()
    yield grid
    window.close()


@pytest.fixture
def press(qtbot):
    def press(*keys, holding=Qt.KeyboardModifier.NoModifier):
        for key in keys:
            for stroke in key if isinstance(key, str) else [key]:
                qtbot.keyClick(QApplication.focusWidget(), stroke, holding)

    return press


@pytest.fixture
def german():
    before = QLocale()
    QLocale.setDefault(QLocale("de_DE"))
    yield
    QLocale.setDefault(before)


def wages(document):
    return [person.wage for person in document.plan.team]


def paste(grid, text):
    QApplication.clipboard().setText(text)
    grid.paste()


def test_typing_replaces_the_cell_and_enter_moves_down(grid, document, press):
    grid.select((0, 1))
    press("15", Key.Key_Return, "16", Key.Key_Down, "17", Key.Key_Left)
    assert wages(document) == [15, 16, 17]
    assert grid.place() == (2, 0)
    assert document.undo_stack.count() == 3


def test_f2_edits_in_place_where_arrows_move_the_caret(grid, document, press):
    grid.select((0, 1))
    press(Key.Key_F2, Key.Key_End, Key.Key_Left, "5", Key.Key_Return)
    assert wages(document)[0] == 150


def test_enter_after_tabs_returns_to_the_first_column_of_a_new_row(grid, document, press):
    grid.select((3, 0))
    press("Di", Key.Key_Tab, "9", Key.Key_Return, "Ed", Key.Key_Return)
    assert document.plan.team[3:] == (Person("Di", wage=9), Person("Ed"))


def test_tab_leaves_the_grid_from_the_end_of_a_row(grid, press):
    grid.select((0, 1))
    press(Key.Key_Tab)
    assert grid.hasFocus()
    press(Key.Key_Tab)
    assert isinstance(QApplication.focusWidget(), QLineEdit)


def test_ctrl_and_an_arrow_jump_to_the_edge_and_shift_selects_on_the_way(grid, press):
    grid.select((0, 0))
    press(Key.Key_Right, holding=CTRL)
    assert grid.selected() == [(0, 2)]
    press(Key.Key_Down, holding=CTRL | SHIFT)
    assert grid.selected() == [(row, 2) for row in range(3)]


def test_a_range_is_stretched_from_where_the_cursor_was_last_put(grid, press, qtbot):
    grid.select((2, 1))
    press(Key.Key_Return, Key.Key_Down, Key.Key_Right, holding=SHIFT)
    assert grid.selected() == [(1, 1), (1, 2), (2, 1), (2, 2)]
    for row, holding in [(0, Qt.KeyboardModifier.NoModifier), (2, SHIFT), (1, SHIFT)]:
        cell = grid.visualRect(grid.model().index(row, 0)).center()
        qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, holding, cell)
    assert grid.selected() == [(0, 0), (1, 0)]


def test_a_bad_entry_is_explained_and_kept_for_mending(grid, document, press):
    grid.select((1, 1))
    press("12x", Key.Key_Return)
    assert grid.callout.isVisible()
    assert '"12x" is not a number' in grid.callout.text()
    assert document.undo_stack.count() == 0
    press(Key.Key_Backspace, Key.Key_Return)
    assert wages(document) == [10, 12, 20]
    assert not grid.callout.isVisible()


def test_escape_drops_an_entry(grid, document, press):
    grid.select((1, 1))
    press("-5", Key.Key_Return, Key.Key_Escape)
    assert document.undo_stack.count() == 0
    assert grid.hasFocus()
    assert not grid.callout.isVisible()


def test_clicking_another_cell_keeps_what_was_typed(grid, document, press, qtbot):
    grid.select((0, 1))
    press("11")
    other = grid.visualRect(grid.model().index(2, 1)).center()
    qtbot.mouseClick(grid.viewport(), Qt.MouseButton.LeftButton, pos=other)
    assert (wages(document), grid.place()) == ([11, 12.5, 20], (2, 1))


def test_a_paste_grows_the_table_in_one_undo_step(grid, document, press):
    before = document.plan
    grid.select((2, 0))
    QApplication.clipboard().setText('Cy\t21\r\n"Di ""D"" Day"\t$1,200.50\r\n\t\r\nEd\t\r\n')
    press(Key.Key_V, holding=CTRL)
    assert [person.name for person in document.plan.team[2:]] == ["Cy", 'Di "D" Day', "Ed"]
    assert wages(document)[2:] == [21, 1200.5, None]
    document.undo_stack.undo()
    assert document.plan == before
    assert grid.model().rowCount() == 4


def test_one_bad_cell_refuses_the_whole_paste_and_is_pointed_at(grid, document):
    grid.select((0, 1))
    paste(grid, "1\t30\n2\t900\n3\t30\n")
    assert document.undo_stack.count() == 0
    assert "of Bo is 900 h" in grid.callout.text()
    cell = grid.visualRect(grid.model().index(1, 2))
    assert grid.callout.y() - grid.viewport().mapTo(grid.window(), cell.bottomLeft()).y() in range(
        8
    )


@pytest.mark.parametrize(("last_row", "start"), [("Gus\tx", 'Row 7: "x"'), ("Di\t1", "Row 7: Two")])
def test_a_fault_in_a_row_that_is_not_there_yet_is_named_by_number(grid, last_row, start):
    grid.select((3, 0))
    paste(grid, f"Di\t1\nEd\t2\nFay\t3\n{last_row}\nHal\t5\n")
    assert grid.callout.text().startswith(start)


def test_a_paste_that_is_too_wide_is_refused_rather_than_cut(grid, document):
    grid.select((0, 2))
    paste(grid, "30\t40\n")
    assert document.undo_stack.count() == 0
    assert "2 columns, and there is room for 1" in grid.callout.text()


def test_one_value_is_pasted_into_every_selected_cell(grid, document):
    grid.select((0, 1), (2, 1))
    paste(grid, "7\n")
    assert wages(document) == [7, 7, 7]


@pytest.mark.usefixtures("german")
def test_numbers_are_copied_and_pasted_in_the_users_format(grid, document, press):
    grid.select((0, 0), (1, 1))
    press(Key.Key_C, holding=CTRL)
    assert QApplication.clipboard().text() == "Ann\t10\nBo\t12,5\n"
    grid.select((0, 1))
    paste(grid, "1.234,5\n9,25 €\n")
    assert wages(document) == [1234.5, 9.25, 20]


def test_copied_text_is_marked_as_text_for_a_spreadsheet(grid):
    grid.select((0, 0))
    paste(grid, "=1+1\n<b>x\n")
    grid.copy()
    html = QApplication.clipboard().mimeData().html()
    assert '@">=1+1</td>' in html
    assert "&lt;b&gt;x" in html


def test_fill_scale_and_clear_are_one_step_each(grid, document, press):
    grid.select((0, 1), (2, 1))
    grid.scale(10)
    assert wages(document) == [11, 13.75, 22]
    press(Key.Key_D, holding=CTRL)
    assert wages(document) == [11, 11, 11]
    press(Key.Key_Delete)
    assert wages(document) == [None] * 3
    assert document.undo_stack.count() == 3


def test_filling_a_whole_column_adds_no_row(grid, document):
    grid.selectColumn(1)
    grid.fill_down()
    assert wages(document) == [10, 10, 10]


def test_filling_one_cell_copies_its_neighbour(grid, document):
    grid.select((1, 2))
    grid.fill_right()
    assert document.plan.team[1].max_weekly_hours == 12.5


def test_ctrl_enter_types_into_the_whole_selection(grid, document, press):
    grid.select((0, 1), (1, 1))
    press("8")
    press(Key.Key_Return, holding=CTRL)
    assert wages(document) == [8, 8, 20]


def test_dragging_the_handle_repeats_the_selection(grid, document, qtbot):
    grid.select((0, 1))
    end = grid.visualRect(grid.model().index(2, 1)).center() + QPoint(5, 0)
    qtbot.mousePress(grid.viewport(), Qt.MouseButton.LeftButton, pos=grid.fill_handle().center())
    qtbot.mouseMove(grid.viewport(), end)
    qtbot.mouseRelease(grid.viewport(), Qt.MouseButton.LeftButton, pos=end)
    assert wages(document) == [10, 10, 10]


def test_delete_removes_rows_that_are_wholly_selected(grid, document, press):
    grid.select((1, 0))
    press(Key.Key_Space, holding=SHIFT)
    press(Key.Key_Delete)
    assert [person.name for person in document.plan.team] == ["Ann", "Cy"]


def test_the_menu_offers_a_columns_choices(grid, document):
    grid.select((0, 2), (1, 2))
    menu = grid.menu()
    menu.actions()[0].menu().actions()[1].trigger()
    assert [person.max_weekly_hours for person in document.plan.team] == [40, 40, None]


def test_an_edit_from_elsewhere_closes_the_editor_rather_than_land_on_another_row(
    grid, document, press
):
    grid.select((0, 1))
    press("99")
    document.edit("Remove Ann", replace(document.plan, team=document.plan.team[1:]))
    press(Key.Key_Return)
    assert wages(document) == [12.5, 20]


def test_an_entry_half_typed_outlives_a_change_elsewhere(grid, document, press):
    grid.select((0, 1))
    press("9")
    document.edit("Name the plan", replace(document.plan, title="March"))
    press("9", Key.Key_Return)
    assert (wages(document), document.plan.title) == ([99, 12.5, 20], "March")
