"""The week view: the one grid, with shifts drawn as blocks."""

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter

from core.model.hours import Span
from core.model.roster import Shift
from core.model.week import DAY_MINUTES
from ui.grid.delegate import CellDelegate, faded, paint_text
from ui.grid.sheet import Cell
from ui.grid.view import Grid
from ui.kit import formats, theme
from ui.pages.roster.drawing import paint_block, paint_hatching, paint_lock, paint_name
from ui.pages.roster.listing import Listing
from ui.pages.roster.selection import Selection
from ui.pages.roster.week_sheet import DayCell, NameCell, TypeCell, WeekSheet
from ui.state.document import Document

_CENTRE = Qt.AlignmentFlag.AlignCenter


class WeekGridView(Grid):
    selection_changed = Signal()
    day_opened = Signal(int)

    def __init__(self, document: Document, listing: Listing) -> None:
        self.sheet = WeekSheet(listing)
        super().__init__(document, self.sheet, "Roster for the week")
        self.set_delegate(_ShiftDelegate(self.cells, self))
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 13)
        self.horizontalHeader().sectionDoubleClicked.connect(self._open_day)
        self.selectionModel().selectionChanged.connect(self.selection_changed)

    def selection(self) -> Selection:
        """A name stands for the person's whole week."""
        places = self.selected() if self.currentIndex().isValid() else []
        picks = [(self.sheet.shown[r].line.name, self.sheet.day_at(c)) for r, c in places]
        return Selection.of(picks)

    def go_to(self, name: str, day: int | None) -> bool:
        """False if that line is filtered out."""
        names = [row.line.name for row in self.sheet.shown]
        if name in names:
            self.select((names.index(name), self.sheet.column_of(day)))
        return name in names

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self.refresh()  # the cells hold colours of the theme

    def _open_day(self, column: int) -> None:
        if (day := self.sheet.day_at(column)) is not None:
            self.day_opened.emit(day)


class _ShiftDelegate(CellDelegate):
    def paint_content(self, painter: QPainter, box: QRect, cell: Cell) -> None:
        scheme = theme.colours()
        painter.fillRect(box.left(), box.bottom(), box.width(), 1, faded(scheme.line, 0.55))
        if isinstance(cell, NameCell):
            paint_name(painter, box, cell.row)
        elif isinstance(cell, TypeCell):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(cell.colour))
            painter.drawEllipse(QPointF(box.left() + 9, box.center().y() + 1), 3.5, 3.5)
            paint_text(painter, box.adjusted(18, 0, -2, 0), cell.text, scheme.muted)
        elif isinstance(cell, DayCell) and cell.shift:
            self._paint_shift(painter, box.adjusted(3, 2, -3, -3), cell, cell.shift)
        elif isinstance(cell, DayCell) and cell.row.has_leave(cell.day):
            paint_hatching(painter, QRectF(box.adjusted(3, 2, -3, -3)))
            paint_text(painter, box, "Leave", scheme.text, _CENTRE)
        elif isinstance(cell, DayCell):
            text = "" if cell.row.can_work(cell.day) else "unavailable"
            painter.setOpacity(0.7)
            paint_text(painter, box, text, scheme.muted, _CENTRE)
        else:
            super().paint_content(painter, box, cell)

    def _paint_shift(self, painter: QPainter, box: QRect, cell: DayCell, shift: Shift) -> None:
        scheme, line = theme.colours(), cell.row.line
        broken = bool(cell.row.reasons(cell.day))
        colour = scheme.warning if broken else cell.colour
        paint_block(painter, QRectF(box), colour, cell.row.is_open, broken)
        track = QRectF(box.left() + 5, box.bottom() - 3, box.width() - 10, 2)
        _paint_track(painter, track, shift, cell.working_hours, QColor(colour))
        words = box.adjusted(1, 0, -1, -4)
        if shift.locked or line.locked:
            paint_lock(painter, QPointF(box.right() - 7, words.center().y() + 1))
            words.adjust(0, 0, -11, 0)
        room, advance = words.width() - 3, painter.fontMetrics().horizontalAdvance
        short = formats.short_span(shift.span)
        texts = ["⚠ " * broken + text for text in (cell.text, short, short.replace("m", ""))]
        text = next((text for text in texts if advance(text) <= room), texts[-1])
        if advance(text) > room:  # smaller is better than a time with its end cut off
            font = painter.font()
            font.setPointSizeF(font.pointSizeF() * max(0.97 * room / advance(text), 0.7))
            painter.setFont(font)
        paint_text(painter, words, text, scheme.text, _CENTRE)


def _paint_track(painter: QPainter, track: QRectF, shift: Shift, hours: Span, ink: QColor) -> None:
    """Where in the day the shift lies, with a gap at each break."""
    edges = [
        0,
        *(at for b in shift.breaks for at in (b.offset, b.offset + b.minutes)),
        shift.minutes,
    ]
    origin, top, scale = track.left(), track.top(), track.width() / hours.minutes
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        first = (shift.start + start - hours.start) % DAY_MINUTES
        past_midnight = max(first + end - start - DAY_MINUTES, 0)
        for minute, length in [(first, end - start - past_midnight), (0, past_midnight)]:
            if length:
                painter.fillRect(QRectF(origin + minute * scale, top, length * scale, 2), ink)
