"""How shifts, leave and locks look and read, alike in the week's grid and the day's timeline."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Break, Shift
from core.model.week import DAY_MINUTES, DAYS
from ui.grid.delegate import faded, paint_text
from ui.kit import formats, theme
from ui.pages.roster.listing import Row

_SERIES = (0, 2, 3, 4, 5)  # the theme's colours, less the orange that marks a broken rule


def type_colour(plan: Plan, shift_type: str) -> str:
    names = [kind.name for kind in plan.rules.shift_types]
    index = names.index(shift_type) if shift_type in names else -1
    return theme.colours().series[_SERIES[index % len(_SERIES)]]


def paint_block(painter: QPainter, box: QRectF, colour: str, is_open: bool, broken: bool) -> None:
    """A shift. An open line's is hollow, and one that breaks a rule is outlined in orange."""
    scheme = theme.colours()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    style = Qt.PenStyle.DashLine if is_open else Qt.PenStyle.SolidLine
    if broken:
        painter.setPen(QPen(QColor(scheme.warning), 1.5, style))
        painter.setBrush(QColor(scheme.warning_tint))
    else:
        painter.setPen(QPen(QColor(colour), 1, style) if is_open else Qt.PenStyle.NoPen)
        painter.setBrush(faded(colour, 0.04 if is_open else 0.17))
    painter.drawRoundedRect(box, 4, 4)


def paint_hatching(painter: QPainter, box: QRectF) -> None:
    """Time that cannot be worked."""
    painter.fillRect(box, QBrush(faded(theme.colours().muted, 0.3), Qt.BrushStyle.BDiagPattern))


def paint_lock(painter: QPainter, centre: QPointF) -> None:
    ink, (x, y) = QColor(theme.colours().text), (centre.x(), centre.y())
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(ink, 1.2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(QRectF(x - 2.3, y - 4.8, 4.6, 7), 2.3, 2.3)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(ink)
    painter.drawRoundedRect(QRectF(x - 4, y - 1, 8, 6), 1.2, 1.2)


def paint_name(painter: QPainter, box: QRect, row: Row) -> None:
    """With a lock if the line has one, and the team where there is room."""
    scheme, box = theme.colours(), box.adjusted(8, 0, -6, 0)
    if row.line.locked:
        paint_lock(painter, QPointF(box.left() + 4, box.center().y() + 1))
        box.adjust(14, 0, 0, 0)
    paint_text(painter, box, row.line.name, scheme.accent if row.is_open else scheme.text)
    aside = "to fill" if row.is_open else row.team
    if painter.fontMetrics().horizontalAdvance(f"{row.line.name}   {aside}") <= box.width():
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        paint_text(painter, box, aside, scheme.muted, right)


def break_text(shift: Shift, pause: Break) -> str:
    start = (shift.start + pause.offset) % DAY_MINUTES
    hours = formats.span(Span(start, start + pause.minutes))
    return f"{pause.name} {hours}{'' if pause.paid else ' (unpaid)'}"


def day_facts(row: Row, day: int, shift: Shift | None) -> list[str]:
    """One person's day in words, beginning with its hours."""
    if shift is None:
        state = "leave" if row.has_leave(day) else "off" if row.can_work(day) else "not available"
        return [f"{DAYS[day]} {state}"]
    locked = ["Locked"] if shift.locked or row.line.locked else []
    pauses = (break_text(shift, pause) for pause in shift.breaks)
    return [f"{DAYS[day]} {formats.span(shift.span)}", *pauses, *locked]
