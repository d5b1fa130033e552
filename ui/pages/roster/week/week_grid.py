"""The week view: the one grid, with shifts drawn as blocks."""

import re
from functools import lru_cache

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent
from PySide6.QtWidgets import QStyleOptionViewItem, QWidget

from core.model.errors import InputError
from core.model.hours import Span
from core.model.roster import Shift
from core.model.time_off import Activity
from core.model.week import DAY_MINUTES
from core.rostering.editing.locks import is_held
from ui.grid.delegate import CellDelegate, faded, paint_text
from ui.grid.entries import Entries
from ui.grid.model import Index
from ui.grid.sheet import Cell
from ui.grid.view import Grid
from ui.kit import formats, theme
from ui.pages.roster import drawing
from ui.pages.roster.listing import Listing
from ui.pages.roster.selection import Selection
from ui.pages.roster.week.typed import read_entry
from ui.pages.roster.week.week_sheet import DayCell, HoursCell, NameCell, TypeCell, WeekSheet
from ui.state.document import Document

_LONG_HOURS = Span(10 * 60 + 30, 18 * 60 + 30)
_CENTRE = Qt.AlignmentFlag.AlignCenter
_TYPING_LETTERS, _LEAST_DAY_LETTERS = 26, 8
_LETTERS_FOR_MONTHS = 120  # the width at which every heading has room for "Wed 30 Mar"


class WeekGridView(Grid):
    selection_changed = Signal()
    day_opened = Signal(int)

    def __init__(self, document: Document, listing: Listing) -> None:
        self.sheet = WeekSheet(listing)
        super().__init__(document, self.sheet, "Roster for the week")
        self.set_delegate(_ShiftDelegate(self.cells, self))
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 12)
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

    def write(self, verb: str, typed: Entries) -> bool:
        """Time off typed into one of several selected days is for them all, without Ctrl+Enter."""
        days = [place for place in self.selected() if self.sheet.day_at(place[1]) is not None]
        if (
            len(typed) == 1
            and (place := next(iter(typed))) in days
            and self._is_shared(typed[place])
        ):
            typed = dict.fromkeys(days, typed[place])
        return super().write(verb, typed)

    def _is_shared(self, text: str) -> bool:
        try:
            entry = read_entry(text, self.cells.plan)
        except InputError:
            return False
        return entry.parts is None and entry.start is None

    def least_widths(self) -> list[int]:
        """Working days are alike, and give way rather than push the hours out of sight."""
        least, columns = super().least_widths(), self.cells.columns
        days = [at for at in range(len(columns)) if self.sheet.day_at(at) is not None]
        widest = max((columns[at].width for at in days), default=0)
        alike = [at for at in days if columns[at].width == widest]
        room = self.viewport().width() - sum(least) + sum(least[at] for at in alike)
        narrowest = _LEAST_DAY_LETTERS * self.fontMetrics().horizontalAdvance("0")
        width = min(max((least[at] for at in alike), default=0), room // max(len(alike), 1))
        return [max(width, narrowest) if at in alike else own for at, own in enumerate(least)]

    def resizeEvent(self, event: QResizeEvent) -> None:
        letters = self.width() / self.fontMetrics().horizontalAdvance("0")
        if self.sheet.shows_months != (letters >= _LETTERS_FOR_MONTHS):
            self.sheet.shows_months = not self.sheet.shows_months
            self.refresh()
        super().resizeEvent(event)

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
            drawing.paint_name(painter, box, cell.row)
        elif isinstance(cell, TypeCell):
            if cell.colour:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(cell.colour))
                painter.drawEllipse(QPointF(box.left() + 9, box.center().y() + 1), 3.5, 3.5)
            words = box.adjusted(18 if cell.colour else 6, 0, -2, 0)
            paint_text(painter, words, cell.text, scheme.muted)
        elif isinstance(cell, HoursCell):
            _paint_hours(painter, box.adjusted(3, 0, -8, 0), cell)
        elif isinstance(cell, DayCell) and cell.flagged:
            inner = box.adjusted(2, 2, -2, -3)
            drawing.paint_block(painter, QRectF(inner), scheme.warning, False, True)
            paint_text(painter, inner.adjusted(5, 0, -2, 0), f"? {cell.text}", scheme.warning)
        elif isinstance(cell, DayCell):
            _paint_day(painter, box.adjusted(2, 2, -2, -3), cell)

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        """Wide enough to read "team meeting 10:30-11:30" while it is typed."""
        box, room = option.rect.adjusted(1, 1, -1, -1), editor.parentWidget()
        box.setWidth(max(box.width(), _TYPING_LETTERS * option.fontMetrics.averageCharWidth()))
        box.moveRight(min(box.right(), room.width() - 1 if room else box.right()))
        editor.setGeometry(box)


def _paint_hours(painter: QPainter, box: QRect, cell: HoursCell) -> None:
    scheme, right = theme.colours(), Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
    text = f"{cell.text} ({cell.beside})" if cell.beside else cell.text
    colour = scheme.warning if cell.flagged else scheme.accent if cell.beside else scheme.text
    _paint_fitted(painter, box, [text], colour, right)


def _paint_day(painter: QPainter, box: QRect, cell: DayCell) -> None:
    scheme, row, shift = theme.colours(), cell.row, cell.shift
    broken, away, ink = bool(row.reasons(cell.day)), row.away(cell.day), scheme.text
    words = box.adjusted(1, 0, -1, -4 if shift else 0)
    if shift:
        colour = scheme.warning if broken else cell.colour
        drawing.paint_block(painter, QRectF(box), colour, row.is_open, broken)
        track = QRectF(box.left() + 5, box.bottom() - 3, box.width() - 10, 2)
        _paint_track(painter, track, shift, cell.working_hours, QColor(colour))
        texts = _ever_shorter(cell.text)[_first_that_suits(painter, box) :]
        if cell.name:
            texts = [f"{cell.name} {_ever_shorter(cell.text)[1]}", cell.name]
    elif away:
        drawing.paint_hatching(painter, QRectF(box))
        texts = [away]
    elif broken:
        drawing.paint_block(painter, QRectF(box), scheme.warning, is_open=False, broken=True)
        texts = ["off"]
    else:
        marked = is_held(row.line, cell.day) or row.has_changed(cell.day) or cell.day in row.booked
        texts = (
            ["off"]
            if marked
            else [""]
            if row.can_work(cell.day) or cell.closed
            else ["unavailable"]
        )
        ink = scheme.muted if marked else scheme.faint
    if row.has_changed(cell.day):
        drawing.paint_change_mark(painter, QRectF(box))
    middle = words.center().y() + 1
    alone = is_held(row.line, cell.day) and not row.line.is_kept  # or the name has the padlock
    if alone and not away and (shift or row.can_work(cell.day)):
        drawing.paint_lock(painter, QPointF(words.right() - 5, middle))
        words.adjust(0, 0, -10, 0)
    booked = (one for one in row.booked.get(cell.day, ()) if one.hours and not away)
    for is_meeting in {isinstance(one.source, Activity) for one in booked}:
        drawing.paint_badge(painter, QPointF(words.right() - 7, middle), is_meeting)
        words.adjust(0, 0, -14, 0)
    _paint_fitted(painter, words, ["⚠ " * broken + text for text in texts], ink, _CENTRE)


@lru_cache(1024)
def _ever_shorter(hours: str) -> list[str]:
    """Such as "09:00–17:30" and then "9–17:30"."""
    short = re.sub(r":00|(?<![\d:])0(?=\d)", "", hours)
    return [hours, short, short.replace("m", "")]


def _first_that_suits(painter: QPainter, box: QRect) -> int:
    """So that cells of one width all write their hours alike."""
    forms = _ever_shorter(formats.span(_LONG_HOURS))
    advance = painter.fontMetrics().horizontalAdvance
    return next((at for at, text in enumerate(forms) if advance(text) <= box.width() - 3), -1)


def _paint_fitted(
    painter: QPainter, box: QRect, texts: list[str], colour: str, side: Qt.AlignmentFlag
) -> None:
    """The first that fits, or else the last in smaller letters: no time has its end cut off."""
    room, advance = box.width() - 3, painter.fontMetrics().horizontalAdvance
    text = next((text for text in texts if advance(text) <= room), texts[-1])
    if advance(text) > room:
        font = painter.font()
        font.setPointSizeF(font.pointSizeF() * max(0.95 * room / advance(text), 0.65))
        painter.setFont(font)
    paint_text(painter, box, text, colour, side)


def _paint_track(painter: QPainter, track: QRectF, shift: Shift, hours: Span, ink: QColor) -> None:
    """Where in the day the shift lies, with a gap wherever they are off the phones."""
    edges = [
        0,
        *(at for b in shift.pauses for at in (b.offset, b.offset + b.minutes)),
        shift.minutes,
    ]
    origin, top, scale = track.left(), track.top(), track.width() / hours.minutes
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        first = (shift.start + start - hours.start) % DAY_MINUTES
        past_midnight = max(first + end - start - DAY_MINUTES, 0)
        for minute, length in [(first, end - start - past_midnight), (0, past_midnight)]:
            if length:
                painter.fillRect(QRectF(origin + minute * scale, top, length * scale, 2), ink)
