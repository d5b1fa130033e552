"""The Forecast page: calls, handle time and uncertainty beside their heatmap, and the history."""

from datetime import date, timedelta

import numpy as np
from PySide6.QtCore import QDate, QLocale, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QSizePolicy,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.model.errors import InputError
from core.model.intervals import with_interval_minutes
from core.model.week import INTERVAL_CHOICES
from core.rostering.defaults import hours_with_calls
from ui.charts.heatmap import Heatmap
from ui.grid.view import Grid
from ui.kit import formats
from ui.kit.banner import Banner
from ui.kit.form import ChoiceField, NumberField, TextField, with_value
from ui.kit.widgets import Card, PlanView, Switch, button, note, row, scrolling
from ui.pages.forecast.history.panel import HistoryPanel
from ui.pages.forecast.sheets import CallsSheet, HandleTimeSheet, UncertaintySheet
from ui.state.document import Document

_IDLE_HOURS = "The rules staff the centre day and night, but calls come only part of the time."
_UNCERTAINTY = {
    "week_cv": ("Week", "How far the whole week may be off, all its days together."),
    "day_cv": ("Day", "How far one day may be off, beyond that."),
    "interval_cv": ("Interval", "How far one interval may be off, within its day."),
}


class ForecastPage(QTabWidget):
    import_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.week = WeekEditor(document, button("Import…", self.import_requested.emit))
        self.history = HistoryPanel(document)
        self.tabBar().setAccessibleName("Parts of the forecast")
        self.addTab(self.week, "The week's forecast")
        self.addTab(scrolling(self.history), "History")

    def start_typing(self) -> None:
        """Puts the cursor on the day's first calls, or on the first cell where there are none."""
        self.setCurrentWidget(self.week)
        self.week.switch.choose(0)
        plan, grid = self.week.document.plan, self.week.grid
        first = int(np.reshape(plan.forecast.calls, (7, -1)).any(axis=0).argmax())
        grid.select((first, 0))
        grid.scrollTo(grid.currentIndex(), grid.ScrollHint.PositionAtTop)
        grid.setFocus()

    def shut_down(self) -> None:
        self.history.shut_down()


class WeekEditor(PlanView):
    def __init__(self, document: Document, import_button: QWidget) -> None:
        super().__init__(document)
        self._sheets = (CallsSheet(), HandleTimeSheet(), UncertaintySheet())
        self.switch = Switch("Figures to show", ["Calls", "Handle time", "Uncertainty"])
        self.switch.switched.connect(self._show_sheet)
        self.grid = Grid(document, self._sheets[0], "Forecast")
        self.heatmap = Heatmap(upright=True)
        for view in (self.grid, self.heatmap):  # they shrink to a small screen, not scroll off it
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            view.setMinimumHeight(8 * self.fontMetrics().height())
        self.hint, self._was_idle = Banner(), False
        self.total = note()
        self._general = QStackedWidget()
        self._general.addWidget(self.total)
        for fields in _general_fields(document):
            self._general.addWidget(_side_by_side(fields))

        card = Card()
        choice = row(self.switch, self._general)
        choice.setSpacing(18)
        choice.setStretch(1, 1)
        card.body.addLayout(choice)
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

    def refresh(self) -> None:
        plan = self.document.plan
        values, scale = self._sheets[self.switch.index].picture(plan)
        self.heatmap.show_values(plan.grid, values, scale, plan.forecast.monday)
        calls = sum(plan.forecast.calls)
        self.total.setText(
            f"{formats.number(calls)} calls offered in the week"
            if calls
            else "Type the calls offered, or copy them in Excel and paste them here (Ctrl+V)."
        )
        idle = plan.rules.opening_hours.always and not hours_with_calls(plan.forecast).always
        if idle and not self._was_idle:  # once, so that it stays away if dismissed
            self.hint.say(_IDLE_HOURS, [("Open only when calls come", self._follow_calls)])
        elif not idle:
            self.hint.hide()
        self._was_idle = idle

    def _show_sheet(self, index: int) -> None:
        self.grid.set_sheet(self._sheets[index])
        self._general.setCurrentIndex(index)
        self.invalidate()

    def _follow_calls(self) -> None:
        plan = self.document.plan
        hours = hours_with_calls(plan.forecast)
        self.document.edit("Set the opening hours", with_value(plan, "rules.opening_hours", hours))


class _MondayField(TextField):
    """Any date of the week will do."""

    def as_text(self, value: date | None) -> str:
        return QLocale().toString(QDate(value), formats.date_pattern()) if value else ""

    def read(self, text: str) -> date | None:
        if not text.strip():
            return None
        loose = formats.date_pattern().replace("dd", "d").replace("MM", "M")
        for pattern in (loose, loose.replace("yyyy", "yy"), "yyyy-M-d"):
            typed = QLocale().toDate(text.strip(), pattern, 2000)
            if typed.isValid() and 1990 < typed.year() < 2200:
                return date(*typed.getDate()) - timedelta(typed.dayOfWeek() - 1)
        raise InputError(f"Write a date like {self.as_text(date.today())}.")


def _about_fields(document: Document) -> list[QWidget]:
    title = TextField(document, "title", "Name", characters=24)
    monday = _MondayField(document, "forecast.monday", "Week of", characters=11)
    monday.entry.setPlaceholderText("no date")
    lengths = {minutes: f"{minutes} minutes" for minutes in INTERVAL_CHOICES}
    interval = ChoiceField(document, "grid.interval_minutes", "Intervals", lengths)
    interval.write = with_interval_minutes
    return [
        title.explained("Printed at the top of every page."),
        monday.explained("Type any date in the week. A week runs from Monday to Sunday."),
        interval.explained("Calls are split evenly into shorter intervals, or added up."),
    ]


def _general_fields(document: Document) -> list[list[QWidget]]:
    """What holds wherever a cell of the handle times, or of the uncertainty, is grey."""
    seconds = NumberField(document, "rules.handle_seconds", "Usual", "seconds", characters=5)
    errors: list[QWidget] = [
        NumberField(
            document, f"forecast.uncertainty.{name}", f"{caption} ±", "%", share=True, characters=4
        ).explained(f"{tip} It is a standard deviation: two times in three, the error is smaller.")
        for name, (caption, tip) in _UNCERTAINTY.items()
    ]
    grey = "Grey cells follow {}. Type over one to set its own."
    return [
        [
            seconds.explained("Average handle time (AHT): talk plus wrap."),
            note(grey.format("this")),
        ],
        [*errors, note("Grey cells follow these.")],
    ]


def _side_by_side(widgets: list[QWidget]) -> QWidget:
    """The last of them, a note, takes the room that is left."""
    layout = row(*widgets)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(12)
    layout.setStretch(len(widgets) - 1, 1)
    holder = QWidget()
    holder.setLayout(layout)
    return holder
