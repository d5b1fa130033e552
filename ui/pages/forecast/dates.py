"""Dates as they are typed and picked, and the field that moves a plan to another week."""

from datetime import date

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import QCalendarWidget, QMenu, QPushButton, QWidgetAction

from core.arrivals.relearning import for_week
from ui.kit.dates import date_text, read_date
from ui.kit.form import TextField
from ui.state.document import Document


class WeekField(TextField):
    """Any date of the week will do. A forecast that came from a history is made again for it."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, "forecast.monday", "Week of", characters=11)
        self.write = for_week
        self.entry.setPlaceholderText("no date")
        self.calendar = QCalendarWidget()
        self.calendar.setFirstDayOfWeek(Qt.DayOfWeek.Monday)
        self.calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.ISOWeekNumbers)
        self.calendar.setMinimumHeight(14 * self.fontMetrics().height())
        self.calendar.clicked.connect(self._pick)
        self.calendar.activated.connect(self._pick)
        self._menu, holder = QMenu(self), QWidgetAction(self)
        holder.setDefaultWidget(self.calendar)
        self._menu.addAction(holder)
        self._menu.aboutToShow.connect(self._show_this_week)
        pick = QPushButton("Pick")
        pick.setAccessibleName("Pick the week on a calendar")
        pick.setMenu(self._menu)
        self.unit.hide()
        self._layout.addWidget(pick, 0, 2)

    def as_text(self, value: date | None) -> str:
        return date_text(value) if value else ""

    def read(self, text: str) -> date | None:
        return read_date(text) if text.strip() else None

    def _show_this_week(self) -> None:
        day = self.value or date.today()
        self.calendar.setSelectedDate(QDate(day.year, day.month, day.day))
        self.calendar.setFocus()

    def _pick(self, day: QDate) -> None:
        self._menu.close()
        self.submit(day.toPython)
