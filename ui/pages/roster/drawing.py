"""How shifts, time off and locks look and read, alike in the week's grid and the day's timeline."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from core.model.contracts import Range
from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Break, Pause, Shift
from core.model.rules import Rules
from core.model.week import DAY_MINUTES, DAYS
from core.rostering.editing.bookings import Booked
from core.rostering.editing.locks import is_held
from ui.grid.delegate import faded, paint_text
from ui.kit import formats, theme
from ui.pages.roster.listing import Row

TIMES_OF_DAY = ("Day", "Early", "Late", "Night")  # in the order of their colours
_NIGHT_UNTIL = 5 * 60


def type_colour(plan: Plan, shift_type: str, beside_contracts: bool = False) -> str:
    """The first colours are kept for the times of day, where anybody works by hours."""
    names = [kind.name for kind in plan.rules.shift_types]
    index = names.index(shift_type) if shift_type in names else len(names)
    return theme.distinct(index + len(TIMES_OF_DAY) * beside_contracts)


def shift_colour(plan: Plan, row: Row, shift: Shift) -> str:
    if row.works_a_type:
        return type_colour(plan, row.line.shift_type, row.beside_contracts)
    return theme.distinct(TIMES_OF_DAY.index(time_of_day(shift, plan.rules)))


def time_of_day(shift: Shift, rules: Rules = Rules()) -> str:  # noqa: B008
    """Early and late are as the fairness table counts them. A night is one of them there."""
    end = shift.start + shift.minutes
    if shift.start < _NIGHT_UNTIL or end > DAY_MINUTES:
        return "Night"
    return "Early" if rules.is_early(shift.start) else "Late" if rules.is_late(end) else "Day"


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
    if row.line.is_kept:
        paint_lock(painter, QPointF(box.left() + 4, box.center().y() + 1))
        box.adjust(14, 0, 0, 0)
    paint_text(painter, box, row.line.name, scheme.accent if row.is_open else scheme.text)
    aside = "to fill" if row.is_open else row.team
    if painter.fontMetrics().horizontalAdvance(f"{row.line.name}   {aside}") <= box.width():
        right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        paint_text(painter, box, aside, scheme.muted, right)


def paint_change_mark(painter: QPainter, box: QRectF) -> None:
    """A filled corner, as Excel marks a cell with something to say."""
    corner = box.topLeft()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(theme.colours().text), 1))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(box.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
    painter.setBrush(QColor(theme.colours().text))
    painter.drawPolygon([corner + QPointF(x, y) for x, y in ((1, 1), (6, 1), (1, 6))])


def paint_badge(painter: QPainter, centre: QPointF, is_meeting: bool) -> None:
    """M for a meeting, filled, and A for hours away, hollow."""
    scheme, box = theme.colours(), QRectF(centre.x() - 6, centre.y() - 6, 12, 12)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(scheme.muted), 1))
    painter.setBrush(QColor(scheme.muted if is_meeting else scheme.surface))
    painter.drawRoundedRect(box, 3, 3)
    font = painter.font()
    font.setPixelSize(9)
    font.setBold(True)
    painter.setFont(font)
    painter.setPen(QColor(scheme.surface if is_meeting else scheme.text))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, "M" if is_meeting else "A")
    painter.restore()


def break_text(shift: Shift, pause: Break) -> str:
    start = (shift.start + pause.offset) % DAY_MINUTES
    hours = formats.span(Span(start, start + pause.minutes))
    return f"{pause.name} {hours}{'' if pause.paid else ' (unpaid)'}"


def booked_text(booked: Booked) -> str:
    return f"{booked.name} {formats.span(booked.hours)}" if booked.hours else booked.name


def day_facts(row: Row, day: int, shift: Shift | None) -> list[str]:
    """One person's day in words, beginning with its hours."""
    idle = row.away(day).lower() or ("off" if row.can_work(day) else "not available")
    facts = [f"{DAYS[day]} {formats.spans(shift.parts) if shift else idle}"]
    if row.was and row.has_changed(day):
        before = row.was.on(day)
        facts.append(f"Was {formats.spans(before.parts) if before else 'off'}")
    facts += [booked_text(one) for one in row.booked.get(day, ()) if one.hours]
    if shift:
        facts += [break_text(shift, pause) for pause in shift.pauses if pause.kind is Pause.BREAK]
        for block in shift.blocks:
            start = (shift.start + block.offset) % DAY_MINUTES
            hours = formats.span(Span(start, start + block.minutes))
            facts.append(f"{block.channel.capitalize()} {hours}")
    return facts + ["Locked: the next build keeps it"] * is_held(row.line, day)


def week_facts(row: Row) -> list[str]:
    """Their hours, against their contract where they have one."""
    line, owed = row.line, row.owed
    if owed is None:
        facts = [f"{formats.hours(60 * line.paid_hours)} paid hours"]
    else:
        less = " after days away" if any(map(row.away, row.booked)) else ""
        due = hours_range(owed.minutes)
        facts = [f"{formats.hours(line.contract_minutes)} hours; the contract has {due}{less}"]
    if extra := line.agreed_overtime:
        facts.append(f"{formats.hours(extra)} h of overtime agreed")
    return facts + ["Locked: the next build keeps the whole week"] * line.is_kept


def hours_range(minutes: Range) -> str:
    return "–".join(map(formats.hours, dict.fromkeys(minutes)))
