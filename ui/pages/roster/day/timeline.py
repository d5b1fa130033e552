"""One day's shifts as bars, to be dragged, stretched and have breaks and blocks moved."""

from dataclasses import dataclass, replace

from PySide6.QtCore import QEvent, QPointF, QRect, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from core.model.hours import Span
from core.model.pools import pools_of
from core.model.roster import Block, Shift
from core.model.week import DAY_MINUTES, DAYS
from core.rostering.checks import broken_by
from core.rostering.editing import edits, locks
from ui.grid.callout import Callout
from ui.grid.delegate import faded, paint_text
from ui.kit import formats, theme
from ui.kit.widgets import tooltip
from ui.pages.roster.day.axis import Axis, hours_in_use
from ui.pages.roster.day.dragging import (
    FINE_STEP_MINUTES,
    STEP_MINUTES,
    BlockPart,
    Part,
    dragged,
    parts,
)
from ui.pages.roster.day.timeline_painting import (
    BLOCKS_HEIGHT,
    marked_hours,
    paint_hours,
    paint_row,
    part_box,
)
from ui.pages.roster.drawing import day_facts
from ui.pages.roster.listing import Listing, Row
from ui.pages.roster.selection import Selection
from ui.state.document import Document

_Key, _Shape, _Modifier = Qt.Key, Qt.CursorShape, Qt.KeyboardModifier
_SLACK = 3  # pixels that a click may wander before it is a drag


@dataclass
class _Drag:
    from_x: float
    before: Shift
    now: Shift
    has_begun: bool = False


class Timeline(QAbstractScrollArea):
    """Only the rows in sight are drawn. The plan changes when a drag ends, in one undo step."""

    selection_changed = Signal()
    picture_changed = Signal()  # the axis, or the shift in hand

    def __init__(self, document: Document, listing: Listing) -> None:
        super().__init__()
        self._document, self._listing = document, listing
        self.axis, self.rows = Axis(), list[Row]()
        self.current = 0
        self.part: Part = "shift"
        self._arranged: tuple[int, int] | None = None
        self._drag: _Drag | None = None
        self.callout = Callout(self.viewport())
        self.setAccessibleName("Timeline of the day")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.viewport().setMouseTracking(True)

    def show_day(self, day: int) -> None:
        """Rows are in order of start, and then stay put while they are edited."""
        plan, name = self._document.plan, self.rows[self.current].line.name if self.rows else ""
        rows = {row.line.name: row for row in self._listing.rows(plan)}
        first, last = hours_in_use(plan, day)
        if self._arranged == (day, self._listing.arrangements):
            self.rows = [rows[row.line.name] for row in self.rows]
            first, last = min(first, self.axis.first), max(last, self.axis.last)
        else:
            self._arranged, self.part = (day, self._listing.arrangements), "shift"
            self.rows = sorted(rows.values(), key=lambda row: row.start_on(day))
            self.current = 0
            self.verticalScrollBar().setValue(0)
        self.axis, self._drag = replace(self.axis, day=day, first=first, last=last), None
        self._lay_out()
        if self.rows and self.rows[self.current].line.name != name:
            self.go_to(name, day)
        self.callout.dismiss()

    def selection(self) -> Selection:
        return Selection.of((row.line.name, self.axis.day) for row in self.rows[self.current :][:1])

    def go_to(self, name: str, day: int | None) -> bool:
        """False if that line is filtered out."""
        names = [row.line.name for row in self.rows]
        if name in names:
            self._select(names.index(name))
        return name in names

    def explain(self, message: str) -> None:
        self.callout.explain(message, self.lane(self.current))

    def row_in_hand(self) -> Row | None:
        """The current row, as it would be if the drag ended now."""
        row = self.rows[self.current] if self.rows else None
        if row and self._drag:
            line = edits.with_shift(row.line, self.axis.day, self._drag.now)
            return replace(row, line=line, broken=tuple(broken_by(self._document.plan, line)))
        return row

    def shift_in_hand(self) -> tuple[Shift, Shift] | None:
        """During a drag: as it was, and as it is."""
        return (self._drag.before, self._drag.now) if self._drag else None

    def lane(self, index: int) -> QRect:
        top = (index + 1 - self.verticalScrollBar().value()) * self._pitch
        return QRect(0, top, self.viewport().width(), self._pitch - self._strip)

    def clear_selection(self) -> None:
        """The block that is in hand, or else the shift."""
        if (shift := self._shift) and isinstance(part := self.part, BlockPart):
            self._commit(
                replace(shift, blocks=shift.blocks[: part.number] + shift.blocks[part.number + 1 :])
            )
            self._select(self.current)
        else:
            self._set_hours(None)

    def paintEvent(self, event: QPaintEvent) -> None:
        plan, scheme, view = self._document.plan, theme.colours(), self.viewport()
        first = self.verticalScrollBar().value()
        with QPainter(view) as painter:
            painter.fillRect(view.rect(), scheme.surface)
            paint_hours(painter, self.axis, plan, view.height())
            for index, row in enumerate(self.rows[first : first + self._page + 1], first):
                lane, held = self.lane(index), None
                if index == self.current:
                    row, held = self.row_in_hand() or row, self.part if self.hasFocus() else None
                    painter.fillRect(
                        lane.adjusted(0, 0, 0, self._strip), faded(scheme.accent, 0.09)
                    )
                paint_row(
                    painter, self.axis, lane, plan, row, held if held in self._parts() else None
                )
            painter.fillRect(0, 0, view.width(), self._pitch, scheme.surface)
            for minute in marked_hours(painter, self.axis):
                box = QRect(round(self.axis.x(minute)) - 40, 0, 80, self._pitch)
                centre = Qt.AlignmentFlag.AlignCenter
                next_day = minute == DAY_MINUTES and self.axis.last > DAY_MINUTES + 60
                text = DAYS[(self.axis.day + 1) % 7] if next_day else formats.clock(minute)
                paint_text(painter, box, text, scheme.muted, centre)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._lay_out()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (index := self._row_at(event.y())) is not None:
            row, day = self.rows[index], self.axis.day
            lines = [row.line.name, *day_facts(row, day, row.line.on(day)), *row.reasons(day)]
            QToolTip.showText(event.globalPos(), tooltip("\n".join(lines)), self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index, part = self._row_at(event.position().y()), self._part_at(event.position())
        if index is None or self._drag:
            return
        self._select(index, "shift" if part is None else part)
        if part is not None and event.button() == Qt.MouseButton.LeftButton and self._shift:
            self._drag = _Drag(event.position().x(), self._shift, self._shift)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not (drag := self._drag):
            part = self._part_at(event.position())
            edge = part.edge if isinstance(part, BlockPart) else part
            grip = _Shape.SizeHorCursor if edge in ("start", "end") else _Shape.OpenHandCursor
            self.viewport().setCursor(_Shape.ArrowCursor if part is None else grip)
            return
        pixels = event.position().x() - drag.from_x
        drag.has_begun |= abs(pixels) > _SLACK
        if drag.has_begun:
            minutes = pixels / self.axis.pixels_a_minute
            drag.now = dragged(drag.before, self.part, minutes, _step(event.modifiers()))
            self._announce()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag = self._drag, None
        if drag:
            self._commit(drag.now)
            self._announce()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """On someone who is off, a shift that starts there. Under a shift, a block."""
        at = event.position()
        if self._row_at(at.y()) == self.current and self._shift and self._is_on_strip(at):
            self._add_block(self._shift, self._part_at(at), self.axis.minute(at.x()))
        elif self._row_at(at.y()) == self.current and not self._shift and at.x() >= self.axis.left:
            start = round(self.axis.minute(at.x()) / STEP_MINUTES) * STEP_MINUTES
            self._add_shift(min(start, DAY_MINUTES - STEP_MINUTES))
        else:
            self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, shift, everyone = _Key(event.key()), self._shift, len(self.rows)
        rows = {_Key.Key_Up: -1, _Key.Key_Down: 1, _Key.Key_Home: -everyone, _Key.Key_End: everyone}
        rows |= {_Key.Key_PageUp: -self._page, _Key.Key_PageDown: self._page}
        if self._drag:
            if key == _Key.Key_Escape:
                self._drag = None
                self._announce()
        elif key in rows and self.rows:
            self._select(min(max(self.current + rows[key], 0), everyone - 1))
        elif key in (_Key.Key_Left, _Key.Key_Right) and shift:
            step = _step(event.modifiers())
            part = self.part if self.part in self._parts() else "shift"
            self._commit(dragged(shift, part, step if key == _Key.Key_Right else -step, step))
        elif key == _Key.Key_Space and shift:
            cycle = [*self._parts(), "shift"]
            self._select(
                self.current, cycle[cycle.index(self.part) + 1] if self.part in cycle else "shift"
            )
        elif key in (_Key.Key_Delete, _Key.Key_Backspace):
            self.clear_selection()
        elif key in (_Key.Key_Return, _Key.Key_Enter) and self.rows and not shift:
            self._add_shift()
        else:
            event.ignore()

    @property
    def _pitch(self) -> int:
        return self.fontMetrics().height() + 9 + self._strip

    @property
    def _strip(self) -> int:
        return BLOCKS_HEIGHT * (
            len({each.channel for each in self._document.plan.rules.queues}) > 1
        )

    @property
    def _page(self) -> int:
        """Whole rows in sight, below the hours."""
        return max(self.viewport().height() // self._pitch - 1, 1)

    @property
    def _shift(self) -> Shift | None:
        return self.rows[self.current].line.on(self.axis.day) if self.rows else None

    def _parts(self) -> list[Part]:
        row = self.row_in_hand()
        shift = row.line.on(self.axis.day) if row else None
        return parts(shift) if shift else []

    def _lay_out(self) -> None:
        names = min(26 * self.fontMetrics().horizontalAdvance("0"), self.width() // 5)
        self.axis = replace(self.axis, left=names, right=self.width() - 42)
        self.verticalScrollBar().setRange(0, max(len(self.rows) - self._page, 0))
        self.verticalScrollBar().setPageStep(self._page)
        self._announce()

    def _row_at(self, y: float) -> int | None:
        index = int(y // self._pitch) - 1 + self.verticalScrollBar().value()
        return index if y >= self._pitch and index < len(self.rows) else None

    def _part_at(self, at: QPointF) -> Part | None:
        index = self._row_at(at.y())
        if index is None or not (shift := self.rows[index].line.on(self.axis.day)):
            return None
        boxes = (
            (part, part_box(self.axis, self.lane(index), shift, part))
            for part in parts(shift)[::-1]
            if isinstance(part, BlockPart) == self._is_on_strip(at)
        )
        return next((part for part, box in boxes if box.left() <= at.x() <= box.right()), None)

    def _is_on_strip(self, at: QPointF) -> bool:
        return bool(self._strip) and at.y() % self._pitch >= self._pitch - self._strip - 2

    def _select(self, index: int, part: Part = "shift") -> None:
        self.current, self.part, bar = index, part, self.verticalScrollBar()
        bar.setValue(min(max(bar.value(), index - self._page + 1), index))
        self.callout.dismiss()
        self._announce()

    def _announce(self) -> None:
        self.viewport().update()
        self.picture_changed.emit()
        self.selection_changed.emit()

    def _commit(self, shift: Shift) -> None:
        if shift == self._shift:
            return
        plan, name = self._document.plan, self.rows[self.current].line.name
        verb = "Move a break" if isinstance(self.part, int) else "Move a shift"
        verb = "Change a block" if isinstance(self.part, BlockPart) else verb
        change = edits.set_shift
        if self._shift and shift.minutes != self._shift.minutes:
            verb, change = "Change a shift's length", edits.set_resized_shift
        self._document.edit(verb, locks.held(plan, change(plan, name, replace(shift, locked=True))))

    def _add_block(self, shift: Shift, part: Part | None, minute: float) -> None:
        """One that is already there goes on to the next of their channels."""
        plan, name = self._document.plan, self.rows[self.current].line.name
        pools = pools_of(plan)
        own = list(pools.channels[pools.of(name)])
        if len(own) < 2:
            self.explain(f"{name} has skills for only one channel. See Skills on the Team page.")
            return
        offset = int(minute // STEP_MINUTES * STEP_MINUTES) - shift.start
        block = Block(own[1], offset, plan.rules.block_minutes)
        if isinstance(part, BlockPart):
            block = shift.blocks[part.number]
            after = own.index(block.channel) + 1 if block.channel in own else 0
            block = replace(block, channel=own[after % len(own)])
        shift = replace(shift, blocks=(*shift.blocks, block))
        self.part = BlockPart(max(sum(b.offset <= block.offset for b in shift.blocks) - 1, 0))
        self._commit(shift)

    def _add_shift(self, start: int | None = None) -> None:
        usual = edits.usual_hours(self._document.plan, self.rows[self.current].line, self.axis.day)
        self._set_hours(usual if start is None else Span(start, start + usual.minutes))

    def _set_hours(self, hours: Span | None) -> None:
        plan = edits.set_hours(self._document.plan, dict.fromkeys(self.selection().slots, hours))
        verb = "Add a shift" if hours else "Give time off"
        self._document.edit(verb, locks.held(self._document.plan, plan))


def _step(modifiers: Qt.KeyboardModifier) -> int:
    return FINE_STEP_MINUTES if modifiers & _Modifier.ShiftModifier else STEP_MINUTES
