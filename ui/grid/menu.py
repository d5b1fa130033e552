"""The grid's keys and its menu."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Protocol, cast

from PySide6.QtCore import QObject, QPoint, Qt, SignalInstance
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QTableView

from ui.grid.model import SheetModel
from ui.kit.widgets import literal

_Standard = QKeySequence.StandardKey


class Editable(Protocol):
    """What the menu asks of the table view that it serves."""

    @property
    def cells(self) -> SheetModel: ...
    @property
    def menu_opening(self) -> SignalInstance: ...
    def place(self) -> tuple[int, int]: ...
    def selected(self) -> Iterable[tuple[int, int]]: ...
    def enter(self, text: str) -> object: ...
    def cut(self) -> object: ...
    def copy(self) -> object: ...
    def paste(self) -> object: ...
    def clear_selection(self) -> object: ...
    def fill_down(self) -> object: ...
    def fill_right(self) -> object: ...
    def ask_to_scale(self) -> object: ...
    def remove_rows(self) -> object: ...


class GridMenu(QObject):
    """The keys work while the grid itself has the focus, so an open editor keeps its own."""

    def __init__(self, grid: Editable) -> None:
        view = cast(QTableView, grid)
        super().__init__(view)
        self._grid, self._view = grid, view
        self._always = [
            self._action("Cut", _Standard.Cut, grid.cut),
            self._action("Copy", _Standard.Copy, grid.copy),
            self._action("Paste", _Standard.Paste, grid.paste),
            self._action("Clear", "Del", grid.clear_selection),
            self._action("Fill down", "Ctrl+D", grid.fill_down),
            self._action("Fill right", "Ctrl+R", grid.fill_right),
        ]
        self._scale = self._action("Scale by a percentage…", "Ctrl+E", grid.ask_to_scale)
        self._remove = self._action("Remove rows", "Ctrl+-", grid.remove_rows)
        self._action("Menu", "Alt+Down", self._pop_up)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(self._pop_up)

    def build(self) -> QMenu:
        """With what applies to the selected cells."""
        grid, cells = self._grid, self._grid.cells
        menu = QMenu(self._view)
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
        if cells.sheet.removable:
            menu.addAction(self._remove)
        return menu

    def _action(
        self, text: str, keys: str | QKeySequence.StandardKey, slot: Callable[[], object]
    ) -> QAction:
        action = QAction(text, self)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: slot())
        self._view.addAction(action)
        return action

    def _pop_up(self, at: QPoint | None = None) -> None:
        at = at or self._view.visualRect(self._view.currentIndex()).bottomLeft()
        menu = self.build()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self._view.viewport().mapToGlobal(at))
