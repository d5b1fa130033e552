"""The grid: a sheet of the document, edited as in Excel. Each operation is one undo step."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QHeaderView,
    QInputDialog,
    QMenu,
    QWidget,
)

from core.model.errors import InputError
from core.model.plan import Plan
from ui.grid import entries
from ui.grid.callout import Callout
from ui.grid.clipboard import copy_cells, pasted_block
from ui.grid.cursor import CursorTable
from ui.grid.delegate import CellDelegate
from ui.grid.menu import GridMenu
from ui.grid.model import SheetModel
from ui.grid.sheet import Place, Sheet
from ui.state.document import Document

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_Hint = QAbstractItemDelegate.EndEditHint
_ONE_MODIFIER = (_Modifier.ControlModifier, _Modifier.AltModifier)  # both at once are AltGr
_ENTER = (_Key.Key_Return, _Key.Key_Enter)


class Grid(CursorTable):
    """It follows the document by itself while it is visible."""

    menu_opening = Signal(QMenu)  # still empty, for the page to put its own actions first

    def __init__(
        self, document: Document, sheet: Sheet, name: str, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self._document, self._sheet = document, sheet
        self.cells = SheetModel(sheet, document.plan, self)
        self.callout = Callout(self.viewport())
        self._widths: list[int] = []
        self.setAccessibleName(name)
        self.setModel(self.cells)
        self.set_delegate(CellDelegate(self.cells, self))
        self.setEditTriggers(self.EditTrigger.DoubleClicked | self.EditTrigger.EditKeyPressed)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.horizontalHeader().setHighlightSections(False)
        rows = self.verticalHeader()
        rows.setHighlightSections(False)
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 9)
        self._menu = GridMenu(self)
        self.handle_dragged.connect(self._repeat)
        self.verticalScrollBar().valueChanged.connect(self.callout.dismiss)
        document.changed.connect(self._follow)
        self.refresh()

    def set_sheet(self, sheet: Sheet) -> None:
        self._sheet = sheet
        self.refresh()

    def set_delegate(self, delegate: CellDelegate) -> None:
        self._delegate = delegate
        self.setItemDelegate(delegate)
        delegate.leaving.connect(self._leave_editor)

    def refresh(self) -> None:
        """For when the sheet would show the same plan differently."""
        self._close_editor()
        self._show_plan()
        self.viewport().update()

    def selected(self) -> list[Place]:
        """A range that runs onto the empty last row stops short of it: a fill adds no rows."""
        places = super().selected()
        return [place for place in places if place[0] < len(self.cells.headings)] or places

    def copy(self) -> None:
        places = [place for place in self.selected() if place[0] < len(self.cells.headings)]
        rows, columns = (sorted({place[axis] for place in places}) for axis in (0, 1))
        copy_cells([[self.cells.cell(row, column) for column in columns] for row in rows])

    def cut(self) -> None:
        self.copy()
        self.clear_selection()

    def paste(self) -> None:
        block, selected = pasted_block(), self.selected() or [(0, 0)]
        if not block:
            self.explain("The clipboard holds no cells. Copy some in Excel, then paste.")
            return
        try:
            if plan := self._sheet.paste(self._document.plan, block, selected[0]):
                self._document.edit(f"Paste into {self._sheet.subject}", plan)
                return
            pasted = entries.pasted(self.cells, block, selected)
        except InputError as error:
            self.explain(f"{error} Nothing was pasted.")
            return
        if self.write("Paste into", pasted) and len(pasted) > len(selected):
            self.select(min(pasted), max(pasted))

    def clear_selection(self) -> None:
        """Whole rows, where rows can go, are removed."""
        selected = self.selected()
        whole_rows = len(selected) == len({row for row, _ in selected}) * len(self.cells.columns)
        is_list = not any(column.editable for column in self.cells.columns)
        if (whole_rows or is_list) and self._sheet.removable:
            self.remove_rows()
        else:
            self.write("Clear cells in", dict.fromkeys(selected, ""))

    def enter(self, text: str) -> bool:
        """Put the same text in every selected cell."""
        return self.write("Edit", dict.fromkeys(self.selected(), text))

    def fill_down(self) -> None:
        self.write("Fill down in", entries.filled(self.cells, self.selected(), down=True))

    def fill_right(self) -> None:
        self.write("Fill right in", entries.filled(self.cells, self.selected(), down=False))

    def scale(self, percent: float) -> None:
        """Raise the selected numbers by this percentage, or lower them where it is negative."""
        try:
            self.write("Scale numbers in", entries.scaled(self.cells, self.selected(), percent))
        except InputError as error:
            self.explain(str(error))

    def ask_to_scale(self) -> None:
        question = "Change the selected numbers by this percentage (10 adds a tenth, -10 takes it):"
        percent, agreed = QInputDialog.getDouble(self, "Scale", question, 10, -100, 10_000, 1)
        if agreed:
            self.scale(percent)

    def remove_rows(self) -> None:
        rows = {row for row, _ in self.selected() if row < len(self.cells.headings)}
        if rows and self._sheet.removable:
            description = f"Remove rows from {self._sheet.subject}"
            if self.attempt(description, lambda plan: self._sheet.remove(plan, rows)):
                self.select((min(*rows, max(self.cells.rowCount() - 1, 0)), 0))

    def write(self, verb: str, typed: entries.Entries) -> bool:
        """All of the entries or none, with the reason beside the cell at fault."""
        writable = entries.writable(self.cells, typed)
        if not writable:
            return True
        try:
            plan = self._sheet.write(self._document.plan, writable)
        except InputError as error:
            unchanged = " Nothing was changed." if len(writable) > 1 else ""
            self.explain(f"{error}{unchanged}", entries.at_fault(self.cells, writable, error))
            return False
        self.callout.dismiss()
        self._document.edit(f"{verb} {self._sheet.subject}", plan)
        return True

    def attempt(self, description: str, change: Callable[[Plan], Plan]) -> bool:
        """Make an edit of the page's own. A refusal is explained at the cursor."""
        try:
            plan = change(self._document.plan)
        except InputError as error:
            self.explain(str(error))
            return False
        self._document.edit(description, plan)
        return True

    def explain(self, message: str, place: Place | None = None) -> None:
        row, column = place or self.place()
        if row >= self.cells.rowCount() > 0:
            message, row = f"Row {row + 1:,}: {message}", self.cells.rowCount() - 1
        index = self.cells.index(row, column)
        self.scrollTo(index)
        self.callout.explain(message, self.visualRect(index))

    def menu(self) -> QMenu:
        """The menu for the selected cells."""
        return self._menu.build()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        shortcut = event.modifiers() & (_Modifier.ControlModifier | _Modifier.AltModifier)
        if self._delegate.editor:
            return
        self.callout.dismiss()
        if event.key() in _ENTER:
            self.step_down(-1 if event.modifiers() & _Modifier.ShiftModifier else 1)
        elif event.key() == _Key.Key_Space and event.modifiers() == _Modifier.ShiftModifier:
            self.selectRow(self.place()[0])
        elif event.key() == _Key.Key_Space and event.modifiers() == _Modifier.ControlModifier:
            self.selectColumn(self.place()[1])
        elif event.key() == _Key.Key_Backspace:
            self._start_typing("")
        elif event.text() and event.text().isprintable() and shortcut not in _ONE_MODIFIER:
            self._start_typing(event.text())
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._delegate.editor:
            self.callout.dismiss()
        super().mousePressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_plan()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def commitData(self, editor: QWidget) -> None:
        """Qt calls this when a click takes the cursor or the focus from the editor."""
        if editor is self._delegate.editor:
            self._commit([self._delegate.place])

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        if hint == _Hint.RevertModelCache:
            self.callout.dismiss()
        if editor is self._delegate.editor:
            self._delegate.editor = None
            super().closeEditor(editor, hint)

    def _follow(self) -> None:
        if self.isVisible():
            self._show_plan()

    def _show_plan(self) -> None:
        """An entry half typed outlives a change, such as a build's, that leaves its row there."""
        row = self._delegate.place[0]
        editing = self._delegate.editor and self.cells.identity(row)
        first, last = self.rowAt(0), self.rowAt(self.viewport().height())
        in_sight = range(first, last + 1 if last >= 0 else self.cells.rowCount())
        self.cells.show(self._sheet, self._document.plan, in_sight)
        self._fit_columns()
        if not editing or editing != self.cells.identity(row):
            self._close_editor()
            self.callout.dismiss()

    def _start_typing(self, text: str) -> None:
        if not self.currentIndex().isValid():
            self.select((0, 0))
        if self.currentIndex().isValid() and self.cells.columns[self.place()[1]].editable:
            self.edit(self.currentIndex())
        if editor := self._delegate.editor:
            self._delegate.arrows_leave = True
            editor.setText(text)
            editor.setModified(True)

    def _leave_editor(self, key: QKeyEvent) -> None:
        """A refused entry stays in its editor, to be mended or dropped with Esc."""
        everywhere = key.key() in _ENTER and key.modifiers() & _Modifier.ControlModifier
        if not self._commit(self.selected() if everywhere else [self._delegate.place]):
            return
        self._close_editor()
        if key.key() in (_Key.Key_Tab, _Key.Key_Backtab):
            self.focusNextPrevChild(key.key() == _Key.Key_Tab)
        elif not everywhere:
            self.keyPressEvent(key)

    def _commit(self, places: list[Place]) -> bool:
        editor = self._delegate.editor
        if editor is None or (not editor.isModified() and len(places) == 1):
            return True
        return self.write("Edit", dict.fromkeys(places, editor.text()))

    def _close_editor(self) -> None:
        if editor := self._delegate.editor:
            self.closeEditor(editor, _Hint.NoHint)

    def _repeat(self, source: list[Place]) -> None:
        (top, left), (bottom, right) = source[0], source[-1]
        height, width = bottom - top + 1, right - left + 1
        repeated = {
            (r, c): self.cells.cell(top + (r - top) % height, left + (c - left) % width).as_typed
            for r, c in set(self.selected()) - set(source)
        }
        self.write("Fill", repeated)

    def least_widths(self) -> list[int]:
        """The columns share any room that is left over."""
        metrics, header = self.fontMetrics(), self.horizontalHeader()
        return [
            max(column.width * metrics.horizontalAdvance("0") + 12, header.sectionSizeHint(at))
            for at, column in enumerate(self.cells.columns)
        ]

    def _fit_columns(self) -> None:
        """Widths that the user has dragged stay until the room or the columns change."""
        least = self.least_widths()
        stretch = max(self.viewport().width() / max(sum(least), 1), 1)
        widths = [int(width * stretch) for width in least]
        if widths != self._widths:
            self._widths = widths
            for column, width in enumerate(widths):
                self.setColumnWidth(column, width)
