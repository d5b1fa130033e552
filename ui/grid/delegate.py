"""How a cell is drawn, and the box in which it is edited."""

from functools import cache

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QLineEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from ui.grid.model import Index, SheetModel
from ui.grid.sheet import Cell, Place
from ui.kit import theme

_PADDING = 6
_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
_RIGHT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight
_ARROWS = {Qt.Key.Key_Left, Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_Down}
_LEAVING = {Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Tab, Qt.Key.Key_Backtab}


@cache
def faded(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def paint_text(
    painter: QPainter, box: QRect, text: str, colour: str, side: Qt.AlignmentFlag = _LEFT
) -> None:
    """On one line, ending in … where it does not fit."""
    painter.setPen(faded(colour, 1))
    fitted = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, side, fitted)


class CellDelegate(QStyledItemDelegate):
    """Paints in one call a cell, where Qt's own delegate would ask Python seven questions."""

    leaving = Signal(object)  # the QKeyEvent that ends an edit

    def __init__(self, model: SheetModel, parent: QObject) -> None:
        super().__init__(parent)
        self.model = model
        self.editor: QLineEdit | None = None
        self.place: Place = (0, 0)  # the editor's
        self.arrows_leave = False  # as in Excel, when the edit began with typing

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        cell, box = self.model.cell(index.row(), index.column()), option.rect
        is_selected = option.state & QStyle.StateFlag.State_Selected
        if is_selected:  # the style has already filled it with solid colour
            painter.fillRect(box, option.palette.base())
        if cell.tint:
            painter.fillRect(box, cell.tint)
        if is_selected:
            painter.fillRect(box, faded(theme.colours().accent, 0.16))
        painter.save()
        self.paint_content(painter, box, cell)
        if cell.flagged:
            corner = box.topRight() + QPoint(1, 0)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.colours().warning))
            painter.drawPolygon([corner, corner - QPoint(10, 0), corner + QPoint(0, 10)])
        painter.restore()

    def paint_content(self, painter: QPainter, box: QRect, cell: Cell) -> None:
        if not cell.text:
            return
        side = _LEFT if cell.number is None else _RIGHT
        colour = theme.colours().muted if cell.muted else theme.colours().text
        if cell.assumed:
            font = painter.font()
            font.setItalic(True)
            painter.setFont(font)
        paint_text(painter, box.adjusted(_PADDING, 0, -_PADDING, 0), cell.text, colour, side)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self.model.columns[index.column()]
        editor = self.editor = QLineEdit(parent, frame=False)
        self.place, self.arrows_leave = (index.row(), index.column()), False
        editor.setAccessibleName(column.heading)
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if not (self.editor and self.editor.isModified()):
            super().setEditorData(editor, index)

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        editor.setGeometry(option.rect.adjusted(1, 1, -1, -1))

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        leaving = _LEAVING | _ARROWS if self.arrows_leave else _LEAVING
        is_press = event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and event.key() in leaving:
            self.leaving.emit(event)
            return True
        return super().eventFilter(editor, event)
