"""The grid's keys and its menu."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from ui.widgets import literal

if TYPE_CHECKING:
    from ui.grid.view import Grid

_Standard = QKeySequence.StandardKey


class GridMenu(QObject):
    """The keys work while the grid itself has the focus, so an open editor keeps its own."""

    def __init__(self, grid: "Grid") -> None:
        super().__init__(grid)
        self._grid = grid
        self._always = [
            self._action("Cut", _Standard.Cut, grid.cut),
            self._action("Copy", _Standard.Copy, grid.copy),
            self._action("Paste", _Standard.Paste, grid.paste),
            self._action("Clear", _Standard.Delete, grid.clear_selection),
            self._action("Fill down", "Ctrl+D", grid.fill_down),
            self._action("Fill right", "Ctrl+R", grid.fill_right),
        ]
        self._scale = self._action("Scale by a percentage…", "Ctrl+E", grid.ask_to_scale)
        self._remove = self._action("Remove rows", "Ctrl+-", grid.remove_rows)
        self._action("Menu", "Alt+Down", self._pop_up)
        grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        grid.customContextMenuRequested.connect(self._pop_up)

    def build(self) -> QMenu:
        """With what applies to the selected cells."""
        grid, cells = self._grid, self._grid.cells
        menu = QMenu(grid)
        grid.menu_opening.emit(menu)
        if choices := cells.columns[grid.place()[1]].choices:
            choose = menu.addMenu("Set to")
            for choice in choices:
                choose.addAction(literal(choice), partial(grid.enter, choice))
        menu.addSeparator()
        menu.addActions(self._always)
        editable = (place for place in grid.selected() if cells.columns[place[1]].editable)
        if any(cells.cell(*place).number is not None for place in editable):
            menu.addAction(self._scale)
        if cells.sheet.new_row:
            menu.addAction(self._remove)
        return menu

    def _action(
        self, text: str, keys: str | QKeySequence.StandardKey, slot: Callable[[], object]
    ) -> QAction:
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: slot())
        self._grid.addAction(action)
        return action

    def _pop_up(self, at: QPoint | None = None) -> None:
        at = at or self._grid.visualRect(self._grid.currentIndex()).bottomLeft()
        menu = self.build()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self._grid.viewport().mapToGlobal(at))
