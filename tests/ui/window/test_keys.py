"""No key means two things at once."""

import re
from collections import Counter

from PySide6.QtCore import Qt
from PySide6.QtGui import QShortcut
from PySide6.QtWidgets import QMenu, QTabWidget, QWidget

from tests.plans import staffed_office


def keys_at(window, widget):
    """Those that are listened for while it has the focus."""
    keys = [key for a in window.commands.actions.values() for key in a.shortcuts()]
    keys += [key for action in widget.actions() for key in action.shortcuts()]
    for shortcut in window.findChildren(QShortcut):
        is_local = shortcut.context() == Qt.ShortcutContext.WidgetShortcut
        if shortcut.parent() is widget if is_local else shortcut.parent().isVisible():
            keys += shortcut.keys()
    return Counter(key.toString() for key in keys)


def test_no_two_shortcuts_clash_on_any_page(window, few_weeks):
    window.opener._replace(staffed_office(3))
    clashes, seen = set(), set()
    for name, page in window.workspace.pages.items():
        window.workspace.show_page(name)
        tabs = page if isinstance(page, QTabWidget) else page.findChild(QTabWidget)
        for tab in range(tabs.count() if tabs else 1):
            if tabs:
                tabs.setCurrentIndex(tab)
            with_keys = (w for w in page.findChildren(QWidget) if w.isVisible() and w.actions())
            for widget in (page, *with_keys):
                keys = keys_at(window, widget)
                seen |= set(keys)
                clashes |= {(name, key) for key, count in keys.items() if count > 1}
    assert {"Ctrl+D", "Ctrl+L", "F5"} <= seen
    assert not clashes


def test_no_menu_underlines_one_letter_twice(window):
    assert window.workspace
    for menu in window.menuBar().findChildren(QMenu):
        letters = Counter(re.findall(r"&(\w)", " ".join(a.text() for a in menu.actions()).lower()))
        assert [letter for letter, count in letters.items() if count > 1] == [], menu.title()


def test_ctrl_d_fills_down_and_shift_click_extends_over_row_numbers(window, qtbot):
    window.opener._replace(staffed_office(4))
    window.workspace.show_page("Team")
    grid = window.workspace.pages["Team"].grid
    numbers = grid.verticalHeader()
    for row, keys in [(1, Qt.KeyboardModifier.NoModifier), (3, Qt.KeyboardModifier.ShiftModifier)]:
        at = numbers.viewport().rect().center()
        at.setY(numbers.sectionViewportPosition(row) + 8)
        qtbot.mouseClick(numbers.viewport(), Qt.MouseButton.LeftButton, keys, at)
    assert {row for row, _ in grid.selected()} == {1, 2, 3}

    grid.write("Edit", {(0, 1): "Blue"})
    grid.select((0, 1), (3, 1))
    grid.setFocus()
    qtbot.keyClick(grid, Qt.Key.Key_D, Qt.KeyboardModifier.ControlModifier)
    assert {person.team for person in window.document.plan.team} == {"Blue"}


def test_a_pages_message_and_the_windows_are_never_stacked(window, few_weeks):
    window.opener._replace(staffed_office(3))
    ours, theirs = window.workspace.banner, window.workspace.pages["Roster"].prompts
    for older, newer in [(ours, theirs), (theirs, ours)]:
        older.say("One")
        newer.say("Two")
        assert (older.isVisible(), newer.isVisible()) == (False, True)
