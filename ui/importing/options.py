"""The choices beside the preview. Each shows only for a file to which it applies."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any
from zoneinfo import available_timezones

from PySide6.QtCore import Qt, QTimeZone, Signal
from PySide6.QtWidgets import (
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from core.arrivals.learning import ArrivalModel
from core.files.reading.reader import Reading
from core.model.forecast import Forecast
from core.model.history import History
from core.model.week import INTERVAL_CHOICES
from ui.importing.controls import Choice, captioned
from ui.importing.preview import Preview, Request
from ui.kit import formats, widgets

_ANOTHER_FILE = "another file"
_MODELS = (
    ("From its past misses", ArrivalModel.LEARNED),
    ("From plain averages", ArrivalModel.PAPER),
)
_QUEUES_IN_VIEW = 5


class Options(QWidget):
    WIDEST = "Learn it from the history"  # of the usual choices

    requested = Signal(object)  # Request

    def __init__(
        self, in_plan: Forecast | None, ask_for_forecast: Callable[[], Forecast | None]
    ) -> None:
        super().__init__()
        self._request, self._in_plan, self._ask_for_forecast = Request(), in_plan, ask_for_forecast
        self.week = Choice(lambda monday: self._choose(week=monday))
        self.forecast = Choice(self._choose_forecast)
        self.model = Choice(lambda model: self.requested.emit(replace(self._request, model=model)))
        self.queues = QListWidget()
        self.queues.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.queues.itemChanged.connect(self._choose_queues)
        self.time_zone = Choice(lambda zone: self._choose(time_zone=zone))
        self.interval = Choice(lambda minutes: self._choose(interval_minutes=minutes))
        self.missing = Choice(lambda way: self._choose(missing=way))

        for box, tip in (
            (
                self.model,
                "How far a week may fall from its forecast. Plain averages are Fig. A.1 "
                "of Robbins and Harrison (2010), and leave out that whole weeks are busy or quiet.",
            ),
            (self.time_zone, "Only for a file whose times are UTC, and not your centre's own."),
            (self.missing, "For empty or unreadable cells while the centre is open."),
        ):
            box.setToolTip(widgets.tooltip(tip))

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(3)
        self._captions: dict[QWidget, QLabel] = {}
        for text, control in (
            ("&Weeks", self.week),
            ("&Forecast", self.forecast),
            ("U&ncertainty", self.model),
            ("&Queues to add together", self.queues),
            ("Time &zone", self.time_zone),
            ("Inter&vals", self.interval),
            ("&Missing calls", self.missing),
        ):
            caption = self._captions[control] = captioned(text, control)
            caption.setContentsMargins(0, 6, 0, 0)
            layout.addWidget(caption)
            layout.addWidget(control)
        self.more_files = QPushButton("Add other queues' files…", autoDefault=False)
        self.more_files.setProperty("role", "link")
        layout.addSpacing(6)
        layout.addWidget(self.more_files)
        layout.addStretch()

    def show_preview(self, preview: Preview) -> None:
        """After a choice that cannot be read, the options stay, so that it can be taken back."""
        self._request, reading = preview.request, preview.reading
        if reading is None:
            return
        choices, is_history = self._request.choices, isinstance(reading.calls, History)
        weeks = [
            (f"Only {formats.short_date(day)} {day.year}", day) for day in reading.mondays[::-1]
        ]
        self.week.offer([(f"Learn from all {len(weeks)}", None), *weeks], choices.week)
        self.model.offer(_MODELS, self._request.model)
        self._offer_forecasts()
        self._offer_queues(reading)
        is_apart = self._request.queues and len(preview.queues) > 1
        self._captions[self.queues].setText(f"&Queues to {'use' if is_apart else 'add together'}")
        zones = [(zone if reading.has_time_zone else f"UTC to {zone}", zone) for zone in _zones()]
        self.time_zone.offer([("Keep the file's times", None), *zones], choices.time_zone)
        lengths = [(f"{minutes} minutes", minutes) for minutes in INTERVAL_CHOICES]
        self.interval.offer([("As in the file", None), *lengths], choices.interval_minutes)
        unknown = "Leave them out" if is_history else "Estimate them"
        self.missing.offer([(unknown, None), ("There were none", "zero")], choices.missing)
        for control, applies in (
            (self.week, bool(weeks)),
            (self.forecast, is_history),
            (self.model, is_history),
            (self.queues, len(reading.queues) > 1 and not self._request.more_files),
        ):
            control.setVisible(applies)
            self._captions[control].setVisible(applies)

    def _offer_forecasts(self) -> None:
        own = self._request.own_forecast
        options: list[tuple[str, object]] = [("Learn it from the history", None)]
        if self._in_plan:
            options.append(("Keep this plan's", self._in_plan))
        if own and own != self._in_plan:
            options.append((f"My own ({formats.number(sum(own.calls))} calls)", own))
        self.forecast.offer([*options, ("My own, from a file…", _ANOTHER_FILE)], own)

    def _offer_queues(self, reading: Reading) -> None:
        self.queues.blockSignals(True)
        row = self.queues.currentRow()
        self.queues.clear()
        for queue in reading.queues:
            item = QListWidgetItem(f"{queue.name or 'No name'} ({formats.number(queue.calls)})")
            item.setToolTip(widgets.tooltip(item.text()))
            item.setData(Qt.ItemDataRole.UserRole, queue.name)
            item.setCheckState(Qt.CheckState.Checked if queue.used else Qt.CheckState.Unchecked)
            self.queues.addItem(item)
        self.queues.setCurrentRow(row)
        self.queues.blockSignals(False)
        lines = min(len(reading.queues), _QUEUES_IN_VIEW)
        self.queues.setFixedHeight(lines * self.queues.sizeHintForRow(0) + 6)

    def _choose(self, **changes: Any) -> None:
        self.requested.emit(
            replace(self._request, choices=replace(self._request.choices, **changes))
        )

    def _choose_queues(self, changed: QListWidgetItem) -> None:
        items = map(self.queues.item, range(self.queues.count()))
        ticked = [item for item in items if item.checkState() == Qt.CheckState.Checked]
        if ticked:
            self._choose(queues=tuple(item.data(Qt.ItemDataRole.UserRole) for item in ticked))
        else:
            changed.setCheckState(Qt.CheckState.Checked)

    def _choose_forecast(self, own: Any) -> None:
        if own == _ANOTHER_FILE and not (own := self._ask_for_forecast()):
            self._offer_forecasts()
        else:
            self.requested.emit(replace(self._request, own_forecast=own))


@cache
def _zones() -> list[str]:
    """This computer's own comes first."""
    own = bytes(QTimeZone.systemTimeZoneId().data()).decode()
    named = (zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc"))
    return sorted(named, key=lambda zone: (zone != own, zone))
