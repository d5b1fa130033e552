"""The days that stand out, each with a tick box for whether to learn from it."""

from datetime import date

from PySide6.QtCore import QDate, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDateEdit, QTableWidgetItem

from core.arrivals.past_weeks import ALL_WEEKS, PastWeeks
from core.arrivals.relearning import Basis
from core.arrivals.unusual import Kind, UnusualDay
from core.model.week import DAYS
from ui.kit import formats
from ui.kit.widgets import Card, button, label, note, row
from ui.pages.forecast.history.table import TextTable, full_date

_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}
_LOOKS = {
    Kind.HOLIDAY: "Holiday",
    Kind.OUTAGE: "Outage",
    Kind.SPIKE: "Spike",
    Kind.NEW_LEVEL: "A new level",
    Kind.CHOSEN: "Your choice",
}


class UnusualDaysCard(Card):
    chosen = Signal(object, bool)  # the day, and whether to learn from it

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Unusual days")
        self._days: list[UnusualDay] = []
        self.explanation = note()
        self.table = _TickTable(
            "Unusual days", ("Learn from", "Looks like", "Calls", "Usual"), 2, 1
        )
        self.other_day = QDateEdit()
        self.other_day.setDisplayFormat(formats.date_pattern())
        self.other_day.setCalendarPopup(True)
        self.other_day.setAccessibleName("Another day to leave out")
        self.leave_out = button("Leave out", self._leave_out_other_day)
        self.body.addWidget(self.explanation)
        self.body.addWidget(self.table, 1)
        self.body.addLayout(row(label("Another day"), self.other_day, self.leave_out, None))
        self.table.itemChanged.connect(self._take_tick)

    def show_basis(self, basis: Basis) -> None:
        self._days = list(reversed(basis.learned.unusual))
        self.explanation.setText(
            "Ticked days count. Spikes start ticked: the next one will come without warning."
            if self._days
            else "No day stands out from the same weekday in the weeks around it."
        )
        with QSignalBlocker(self.table):
            self.table.show_rows([_texts(day) for day in self._days])
            for index, day in enumerate(self._days):
                self.table.cell(index, 0).setCheckState(_TICKS[day.included])
                looks = self.table.cell(index, 1)
                looks.setToolTip(looks.text())  # a small screen cuts off the hours
        first = max(basis.history.days[0], PastWeeks.of(basis.history, ALL_WEEKS).mondays[0])
        self.other_day.setDateRange(_qt_date(first), _qt_date(basis.history.days[-1]))

    def _take_tick(self, item: QTableWidgetItem) -> None:
        self.chosen.emit(self._days[item.row()].day, item.checkState() == Qt.CheckState.Checked)

    def _leave_out_other_day(self) -> None:
        self.chosen.emit(self.other_day.date().toPython(), False)


class _TickTable(TextTable):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Space ticks the row, whichever column the cursor is in."""
        if event.key() == Qt.Key.Key_Space and self.rowCount():
            self.setCurrentCell(max(self.currentRow(), 0), 0)
        super().keyPressEvent(event)


def _texts(day: UnusualDay) -> tuple[str, ...]:
    return (
        f"{DAYS[day.day.weekday()]} {full_date(day.day)}",
        f"{_LOOKS[day.kind]} {formats.span(day.hours) if day.hours else ''}".strip(),
        formats.number(day.calls),
        formats.number(day.usual_calls),
    )


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
