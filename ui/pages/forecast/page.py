"""The Forecast page: calls, handle time and uncertainty beside a heatmap, and their sources."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QSizePolicy,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.model.intervals import with_interval_minutes
from core.model.queues import Channel
from core.model.week import INTERVAL_CHOICES
from core.rostering.defaults import hours_with_calls
from ui.charts.heatmap import Heatmap
from ui.grid.view import Grid
from ui.kit import formats
from ui.kit.banner import Banner
from ui.kit.form import ChoiceField, TextField, with_value
from ui.kit.widgets import Card, PlanView, Switch, button, note, row, scrolling
from ui.pages.forecast.by_queue import QueueField, QueueSheet
from ui.pages.forecast.calendar.panel import CalendarPanel
from ui.pages.forecast.calendar.why import why_of
from ui.pages.forecast.dates import WeekField
from ui.pages.forecast.history.panel import HistoryPanel
from ui.pages.forecast.sheets import CallsSheet, HandleTimeSheet, UncertaintySheet
from ui.state.document import Document

_DIGITS_FOR_BOTH = 115
_IDLE_HOURS = "The rules staff the centre day and night, but calls come only part of the time."
_UNCERTAINTY = {
    "week_cv": ("Week", "How far the whole week may be off, all its days together."),
    "day_cv": ("Day", "How far one day may be off, beyond that."),
    "interval_cv": ("Interval", "How far one interval may be off, within its day."),
}
_STRAIN = {
    "handle_cv": ("Handle time", "How far the week's average handle time may be off."),
    "absence_cv": ("Absence", "How far the number who turn up on a day may be from the usual."),
}
_WHAT = {Channel.PHONE: "calls", Channel.CHAT: "chats", Channel.EMAIL: "emails"}
_OR_PASTE = "or copy them in Excel and paste them here (Ctrl+V)."
_GREY_CALLS = "Grey cells follow Day and Interval."


class ForecastPage(QTabWidget):
    import_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.week = WeekEditor(document, button("Import…", self.import_requested.emit))
        self.calendar = CalendarPanel(document)
        self.history = HistoryPanel(document)
        self.tabBar().setAccessibleName("Parts of the forecast")
        self.addTab(self.week, "The week's forecast")
        self.addTab(scrolling(self.calendar), "Holidays and events")
        self.week.why_requested.connect(lambda: self.setCurrentIndex(1))
        self.addTab(scrolling(self.history), "History")

    def start_typing(self) -> None:
        """Puts the cursor on the day's first calls, or on the first cell where there are none."""
        self.setCurrentWidget(self.week)
        self.week.switch.choose(0)
        self.week.go_to_first_calls()
        self.week.grid.setFocus()

    def shut_down(self) -> None:
        self.history.shut_down()


class WeekEditor(PlanView):
    why_requested = Signal()

    def __init__(self, document: Document, import_button: QWidget) -> None:
        super().__init__(document)
        self._sheets = (CallsSheet(), HandleTimeSheet(), UncertaintySheet())
        self.switch = Switch("Figures to show", ["Calls", "Handle time", "Uncertainty"])
        self.switch.switched.connect(self._show_sheet)
        self.grid = Grid(document, QueueSheet(document, self._sheets[0]), "Forecast")
        self.heatmap = Heatmap(upright=True)
        for view in (self.grid, self.heatmap):  # they shrink to a small screen, not scroll off it
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            view.setMinimumHeight(8 * self.fontMetrics().height())
        self.hint, self._was_idle = Banner(), False
        self.total = note()
        self._general = QStackedWidget()
        self.why = button("Why…", self.why_requested.emit)
        self._general.addWidget(_side_by_side([self.total, self.why], stretched=0))
        self._strain = _side_by_side([*_percent_fields(document, _STRAIN), note(_GREY_CALLS)])
        self._strain.hide()
        self._shown: object = None  # the plan that the grid was last scrolled for
        self._warned: Sequence[str] = ()
        for fields in _general_fields(document):
            self._general.addWidget(_side_by_side(fields))

        card = Card()
        choice = row(self.switch, self._general)
        choice.setSpacing(18)
        choice.setStretch(1, 1)
        card.body.addLayout(choice)
        card.body.addWidget(self._strain)
        both = QHBoxLayout()
        both.addWidget(self.grid, 3)
        both.addWidget(self.heatmap, 2)
        both.setSpacing(14)
        card.body.addLayout(both, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 10, 12, 12)
        about = row(*_about_fields(document), None, import_button)
        about.setSpacing(14)
        about.setStretch(about.count() - 2, 1)
        layout.addLayout(about)
        layout.addWidget(card, 1)
        layout.addWidget(self.hint)
        document.queue_chosen.connect(self.grid.refresh)
        document.queue_chosen.connect(self.invalidate)

    def refresh(self) -> None:
        plan, queue = self.document.queue_plan, self.document.queue
        values, scale = self._sheets[self.switch.index].picture(plan)
        self.heatmap.show_values(plan.grid, values, scale, plan.forecast.monday)
        calls, why = sum(plan.forecast.calls), why_of(self.document.plan)
        counted = plan.calls.sum()
        closed = f", {formats.number(calls - counted)} while closed" * bool(counted < 0.97 * calls)
        reason = f". {why.line}" if why.line and not queue else ""
        self.why.setVisible(bool(why.line))
        what = (
            _WHAT[own.channel] if (own := self.document.plan.rules.queue(queue or "")) else "calls"
        )
        whose = f"{queue}: " if queue else "All queues: " * bool(plan.rules.queues)
        what += " and chats" * any(each.channel is Channel.CHAT for each in plan.rules.queues)
        self.total.setText(
            f"{whose}{formats.number(calls)} {what} offered in the week{closed}{reason}"
            if calls
            else f"{whose}Type the {what} offered, {_OR_PASTE}"
        )
        plan = self.document.plan
        idle = plan.rules.opening_hours.always and not hours_with_calls(plan.forecast).always
        if why.warnings and why.warnings != self._warned:  # once, so that it can be dismissed
            self.hint.say(why.warnings[0])
        elif idle and not self._was_idle:
            self.hint.say(_IDLE_HOURS, [("Open only when calls come", self._follow_calls)])
        elif not (idle or why.warnings):
            self.hint.hide()
        self._was_idle, self._warned = idle, why.warnings
        if self._shown != (plan.identity, plan.grid):
            self._shown = plan.identity, plan.grid
            QTimer.singleShot(0, self, self._scroll_to_first_calls)  # once it has been laid out

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small screen the seven days need all of the width."""
        super().resizeEvent(event)
        self.heatmap.setVisible(
            self.width() > _DIGITS_FOR_BOTH * self.fontMetrics().horizontalAdvance("0")
        )

    def go_to_first_calls(self) -> None:
        self.grid.select((self._first_busy_row(), 0))
        self._scroll_to_first_calls()

    def _scroll_to_first_calls(self) -> None:
        self.grid.doItemsLayout()  # Qt would put that off, and scroll within the old rows
        first = self.grid.model().index(self._first_busy_row(), 0)
        self.grid.scrollTo(first, self.grid.ScrollHint.PositionAtTop)

    def _first_busy_row(self) -> int:
        """Past the night's zeros and strays. The uncertainty has its whole days at the top."""
        calls = self.document.plan.calls.reshape(7, -1).sum(axis=0)
        return (
            0
            if self._sheets[self.switch.index].first_row
            else int((calls > 0.1 * calls.max()).argmax())
        )

    def _show_sheet(self, index: int) -> None:
        self.grid.set_sheet(QueueSheet(self.document, self._sheets[index]))
        self._general.setCurrentIndex(index)
        self._strain.setVisible(isinstance(self._sheets[index], UncertaintySheet))
        self.invalidate()

    def _follow_calls(self) -> None:
        plan = self.document.plan
        hours = hours_with_calls(plan.forecast)
        self.document.edit("Set the opening hours", with_value(plan, "rules.opening_hours", hours))


def _about_fields(document: Document) -> list[QWidget]:
    title = TextField(document, "title", "Name", characters=18)
    lengths = {minutes: f"{minutes} minutes" for minutes in INTERVAL_CHOICES}
    interval = ChoiceField(document, "grid.interval_minutes", "Intervals", lengths)
    interval.write = with_interval_minutes
    return [
        title.explained("Printed at the top of every page."),
        WeekField(document).explained(
            "Any date in the week, which runs from Monday to Sunday. "
            "A forecast that came from a history is made again for that week."
        ),
        interval.explained("Calls are split evenly into shorter intervals, or added up."),
    ]


def _general_fields(document: Document) -> list[list[QWidget]]:
    """What holds wherever a cell of the handle times, or of the uncertainty, is grey."""
    seconds = QueueField(document, "rules.handle_seconds", "Usual", "seconds", characters=5)
    return [
        [
            seconds.explained("Average handle time (AHT): talk plus wrap."),
            note("Grey cells follow this. Type over one to set its own."),
        ],
        [*_percent_fields(document, _UNCERTAINTY), note()],
    ]


def _percent_fields(document: Document, parts: dict[str, tuple[str, str]]) -> list[QWidget]:
    return [
        QueueField(
            document, f"forecast.uncertainty.{name}", f"{caption} ±", "%", share=True, characters=4
        ).explained(f"{tip} Two times in three, the error is smaller: it is a standard deviation.")
        for name, (caption, tip) in parts.items()
    ]


def _side_by_side(widgets: list[QWidget], stretched: int = -1) -> QWidget:
    """One of them, a note, takes the room that is left."""
    layout = row(*widgets)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(12)
    layout.setStretch(stretched % len(widgets), 1)
    holder = QWidget()
    holder.setLayout(layout)
    return holder
