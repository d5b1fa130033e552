"""Who is away, why and when: by the day or the hour, this week or a later one."""

from datetime import date, timedelta

from PySide6.QtCore import QDate
from PySide6.QtWidgets import (
    QComboBox,
    QDateEdit,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QWidget,
)

from core.model.errors import InputError
from core.model.hours import ALL_DAY
from core.model.plan import Plan
from core.model.time_off import Absence
from core.model.week import DAY_NAMES
from core.rostering.editing import bookings, edits
from core.rostering.editing.day_entries import enter
from core.rostering.editing.day_text import Booking, Entry, readings_of
from ui.kit import formats
from ui.kit.widgets import label, note, row


class AbsenceDialog(QDialog):
    """Once it is accepted, `plan` has the absence."""

    def __init__(self, parent: QWidget, plan: Plan, name: str, days: tuple[int, int]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Absence")
        self.plan, self._monday = plan, plan.forecast.monday
        self.who, self.why = QComboBox(), QComboBox(editable=True)
        self.who.addItems([person.name for person in plan.team])
        self.who.setCurrentText(name)
        self.why.addItems([kind.name for kind in plan.rules.absence_kinds])
        self.first, self.last = (self._day_box(day) for day in days)
        self.hours = QLineEdit(placeholderText="Such as 11-13")
        self.part = QComboBox()
        self.part.addItems(["All day, or these hours", "First half of the shift", "Second half"])
        self.part.setAccessibleName("Part of the day")
        self.part.currentIndexChanged.connect(lambda half: self.hours.setEnabled(not half))
        self.problem = label(role="warning", wrap=True)
        self.problem.hide()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Add", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("&Who", self.who)
        form.addRow("Wh&y", self.why)
        form.addRow("From", row(self.first, label("to"), self.last))
        form.addRow("Hours", row(self.part, self.hours))
        self.hours.setAccessibleName("Hours")
        form.addRow(note('Pages for staff say "away", and never why.'))
        form.addRow(self.problem)
        form.addRow(buttons)
        self.first.setAccessibleName("First day")
        self.last.setAccessibleName("Last day")
        self.setMinimumWidth(55 * self.fontMetrics().averageCharWidth())

    def accept(self) -> None:
        try:
            self.plan = self._with_absence()
        except InputError as error:
            self.problem.setText(str(error))
            self.problem.show()
        else:
            super().accept()

    def _with_absence(self) -> Plan:
        name, kind = self.who.currentText(), " ".join(self.why.currentText().split())
        first, last = self._day(self.first), self._day(self.last)
        typed = self.hours.text().strip() if self.hours.isEnabled() else ""
        readings = readings_of(typed) if typed else (ALL_DAY,)
        hours = None if readings == (ALL_DAY,) else readings[0]
        if not kind:
            raise InputError("Choose or type why they are away.")
        is_elsewhere = self._monday and not 0 <= first <= last < 7
        if half := self.part.currentIndex():
            if is_elsewhere:
                raise InputError("Half a shift needs its week on screen. Go to it, or give hours.")
            plan, line = self.plan, edits.all_lines(self.plan)[name]
            asked = [(first + later) % 7 for later in range((last - first) % 7 + 1)]
            for day in [day for day in asked if line.on(day)] or asked:
                plan = bookings.half_day(plan, name, day, kind, first_half=half == 1)
            return plan
        if self._monday and is_elsewhere:
            start, end = (self._monday + timedelta(day) for day in (first, last))
            return bookings.add_absence(
                self.plan, name, Absence(kind, first=start, last=end, hours=hours)
            )
        entry = Entry(bookings=(Booking(kind, readings, True),)) if hours else Entry(away=kind)
        days = ((first + later) % 7 for later in range((last - first) % 7 + 1))
        return enter(self.plan, {(name, day): entry for day in days})

    def _day_box(self, day: int) -> QComboBox | QDateEdit:
        """Dates where the plan has them, so that an absence can wait for its week."""
        if self._monday is None:
            days = QComboBox()
            days.addItems(DAY_NAMES)
            days.setCurrentIndex(day)
            days.currentIndexChanged.connect(self._keep_order)
            return days
        dates = QDateEdit(_qdate(self._monday).addDays(day))
        dates.setCalendarPopup(True)
        dates.setDisplayFormat(f"ddd {formats.date_pattern()}")
        dates.dateChanged.connect(self._keep_order)
        return dates

    def _day(self, box: QComboBox | QDateEdit) -> int:
        """Counted from the plan's Monday."""
        if isinstance(box, QComboBox):
            return box.currentIndex()
        assert self._monday
        return _qdate(self._monday).daysTo(box.date())

    def _keep_order(self) -> None:
        """The last day follows the first, so that one day takes one choice."""
        if self.sender() is self.first and self._day(self.last) < self._day(self.first):
            if isinstance(self.first, QComboBox) and isinstance(self.last, QComboBox):
                self.last.setCurrentIndex(self.first.currentIndex())
            elif isinstance(self.first, QDateEdit) and isinstance(self.last, QDateEdit):
                self.last.setDate(self.first.date())


def _qdate(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
