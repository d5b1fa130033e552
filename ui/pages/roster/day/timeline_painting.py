"""How the day's timeline is drawn: the hours, and one person's row."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.queues import Channel
from core.model.roster import Break, Pause, Shift
from core.model.time_off import Absence
from core.model.week import DAY_MINUTES
from core.rostering.editing.locks import is_held
from ui.grid.delegate import faded, paint_text
from ui.kit import formats, theme
from ui.pages.roster import drawing
from ui.pages.roster.day.axis import Axis
from ui.pages.roster.day.dragging import BlockPart, Part
from ui.pages.roster.listing import Row

BLOCKS_HEIGHT = 13  # of the strip under each lane, where a centre has several channels
_CHANNEL_COLOURS = {Channel.PHONE: 0, Channel.CHAT: 2, Channel.EMAIL: 3}
_GRIP = 5  # pixels either side of a shift's end that take hold of it


def part_box(axis: Axis, lane: QRect, shift: Shift, part: Part = "shift") -> QRectF:
    """Where a part of a shift is drawn, and can be taken hold of."""
    left, right = axis.x(shift.start), axis.x(shift.span.end)
    if isinstance(part, BlockPart):
        block = shift.blocks[part.number]
        left = axis.x(shift.start + block.offset)
        right = left + block.minutes * axis.pixels_a_minute
        left = right - _GRIP if part.edge == "end" else left
        right = left + _GRIP if part.edge == "start" else right
        return QRectF(left, lane.bottom() - 1, right - left, BLOCKS_HEIGHT)
    if isinstance(part, int):
        pause = shift.pauses[part]
        left = axis.x(shift.start + pause.offset)
        right = left + max(pause.minutes * axis.pixels_a_minute, _GRIP)
    elif part != "shift":
        edge = left if part == "start" else right
        left, right = edge - _GRIP, edge + _GRIP
    return QRectF(left, lane.top() + 3, right - left, lane.height() - 6)


def paint_hours(painter: QPainter, axis: Axis, plan: Plan, height: int) -> None:
    """Closed hours shaded, and a line at each marked hour."""
    scheme = theme.colours()
    for start, end in _outside(plan.rules.opening_hours, axis):
        box = QRectF(axis.x(start), 0, axis.x(end) - axis.x(start), height)
        painter.fillRect(box, faded(scheme.muted, 0.08))
    for minute in marked_hours(painter, axis):
        colour = faded(scheme.muted, 0.7) if minute == DAY_MINUTES else faded(scheme.line, 0.7)
        painter.fillRect(round(axis.x(minute)), 0, 1, height, colour)


def marked_hours(painter: QPainter, axis: Axis) -> range:
    return axis.hours(painter.fontMetrics().horizontalAdvance(formats.clock(600)) + 14)


def paint_row(
    painter: QPainter, axis: Axis, lane: QRect, plan: Plan, row: Row, held: Part | None
) -> None:
    """`held` is the part of the shift that the pointer or the arrow keys would move."""
    scheme, day = theme.colours(), axis.day
    drawing.paint_name(painter, QRect(0, lane.top(), round(axis.left) - 4, lane.height()), row)
    painter.save()
    painter.setClipRect(QRectF(axis.left, lane.top(), axis.right - axis.left, lane.height()))
    for start, end in _cannot_work(row, axis):
        box = QRectF(axis.x(start), lane.top() + 3, axis.x(end) - axis.x(start), lane.height() - 6)
        drawing.paint_hatching(painter, box)
    for start, end in row.beside(day):
        box = QRectF(axis.x(start), lane.top() + 3, axis.x(end) - axis.x(start), lane.height() - 6)
        drawing.paint_block(painter, box, scheme.muted, row.is_open, broken=False)
    if shift := row.line.on(day):
        painter.setClipping(False)
        _paint_shift(painter, axis, lane, row, shift, drawing.shift_colour(plan, row, shift))
        if held is not None:
            painter.setPen(QPen(QColor(scheme.text if held != "shift" else scheme.accent), 1.5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(part_box(axis, lane, shift, held), 4, 4)
    elif booked := row.booked.get(day):
        words = row.away(day) or "Off; " + ", ".join(map(drawing.booked_text, booked))
        paint_text(painter, lane.adjusted(round(axis.left) + 8, 0, 0, 0), words, scheme.text)
    painter.restore()


def _paint_shift(
    painter: QPainter, axis: Axis, lane: QRect, row: Row, shift: Shift, colour: str
) -> None:
    scheme, box = theme.colours(), part_box(axis, lane, shift)
    broken = bool(row.reasons(shift.day))
    colour = scheme.warning if broken else colour
    for offset, minutes in shift.stretches:
        left = axis.x(shift.start + offset)
        part = QRectF(left, box.top(), minutes * axis.pixels_a_minute, box.height())
        painter.fillRect(part.adjusted(1, 1, -1, -1), QColor(scheme.surface))
        drawing.paint_block(painter, part, colour, row.is_open, broken)
    pauses = [part_box(axis, lane, shift, index) for index in range(len(shift.pauses))]
    for pause, place in zip(shift.pauses, pauses, strict=True):
        _paint_pause(painter, place, pause, _name_of(pause, row, shift), colour)
    for number, block in enumerate(shift.blocks):
        _paint_channel(painter, part_box(axis, lane, shift, BlockPart(number)), block.channel)
    if row.has_changed(shift.day):
        drawing.paint_change_mark(painter, box)
    if is_held(row.line, shift.day):
        drawing.paint_lock(painter, QPointF(box.right() - 10, box.center().y()))
    text = "⚠ " * broken + formats.spans(shift.parts)
    width = painter.fontMetrics().horizontalAdvance(text) + 12
    # In the first stretch between breaks with room for it, or else beside the shift.
    lefts = [box.left(), *(place.right() for place in pauses), box.right()]
    rights = [*(place.left() for place in pauses), box.right() - 12, axis.right]
    roomy = (left for left, right in zip(lefts, rights, strict=True) if right - left >= width)
    words = QRectF(next(roomy, box.left() - width) + 6, box.top(), width, box.height())
    paint_text(painter, words.toRect(), text, scheme.text)


def _paint_channel(painter: QPainter, place: QRectF, channel: Channel) -> None:
    scheme, font = theme.colours(), painter.font()
    painter.save()
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(faded(scheme.series[_CHANNEL_COLOURS[channel]], 0.35))
    painter.drawRoundedRect(place.adjusted(0.5, 0, -0.5, 0), 2, 2)
    font.setPixelSize(BLOCKS_HEIGHT - 3)
    painter.setFont(font)
    name = channel.capitalize()
    fits = painter.fontMetrics().horizontalAdvance(name) < place.width() - 3
    text = name if fits else name[0]
    paint_text(painter, place.toRect(), text, scheme.text, Qt.AlignmentFlag.AlignCenter)
    painter.restore()


def _paint_pause(painter: QPainter, place: QRectF, pause: Break, name: str, colour: str) -> None:
    """A break in the shift's colour, a meeting in grey, and hours away hollow."""
    scheme, hollow = theme.colours(), pause.kind is Pause.ABSENCE
    if pause.kind is Pause.SPLIT:
        painter.fillRect(QRectF(place.left(), place.center().y(), place.width(), 1), QColor(colour))
        return
    fill = faded(colour, 0.85) if pause.kind is Pause.BREAK else QColor(scheme.muted)
    painter.setPen(QPen(QColor(scheme.muted), 1) if hollow else Qt.PenStyle.NoPen)
    painter.setBrush(QColor(scheme.surface) if hollow else fill)
    inset = 2 if pause.kind is Pause.BREAK else 0
    painter.drawRoundedRect(place.adjusted(0, inset, 0, -inset), 2, 2)
    advance = painter.fontMetrics().horizontalAdvance
    fitting = (
        text for text in (name, name.split()[-1], name[0]) if advance(text) < place.width() - 3
    )
    ink = scheme.text if hollow else scheme.surface
    paint_text(painter, place.toRect(), next(fitting, ""), ink, Qt.AlignmentFlag.AlignCenter)


def _name_of(pause: Break, row: Row, shift: Shift) -> str:
    """The roster says only "Away". The scheduler's own screen may say why."""
    at = (shift.start + pause.offset) % DAY_MINUTES
    absences = (one for one in row.booked.get(shift.day, ()) if isinstance(one.source, Absence))
    reasons = (one.name for one in absences if one.hours and one.hours.start <= at < one.hours.end)
    return next(reasons, pause.name) if pause.kind is Pause.ABSENCE else pause.name


def _cannot_work(row: Row, axis: Axis) -> list[tuple[int, int]]:
    if row.person is None:
        return []
    days = [n for n in range(3) if row.has_leave(row.edges.day(axis.day + n))]
    days += [1] * (axis.day == 6 and row.edges.leave_after and not row.edges.wraps)
    leave = [(n * DAY_MINUTES, (n + 1) * DAY_MINUTES) for n in days]
    return leave + _outside(row.person.availability, axis)


def _outside(hours: WeeklyHours, axis: Axis) -> list[tuple[int, int]]:
    """The stretches of the axis that these hours leave out."""
    gaps, reached = [], axis.first
    for days_away in range(-1, 3):
        for span in hours.spans((axis.day + days_away) % 7):
            gaps.append((reached, min(span.start + days_away * DAY_MINUTES, axis.last)))
            reached = max(reached, span.end + days_away * DAY_MINUTES)
    return [(start, end) for start, end in [*gaps, (reached, axis.last)] if start < end]
