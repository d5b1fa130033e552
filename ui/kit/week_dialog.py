"""Asking for several weeks in a row."""

from collections.abc import Callable
from datetime import date, timedelta

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import QDateEdit, QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from core.arrivals.past_weeks import monday_of
from core.model.errors import InputError
from ui.kit import formats
from ui.kit.widgets import heading, note, set_role


def week_box(monday: date, name: str) -> QDateEdit:
    box = QDateEdit(QDate(monday.year, monday.month, monday.day))
    box.setCalendarPopup(True)
    box.setAccessibleName(name)
    box.setDisplayFormat(formats.date_pattern())
    box.calendarWidget().setFirstDayOfWeek(Qt.DayOfWeek.Monday)
    return box


def monday_in(box: QDateEdit) -> date:
    """Any day of the week will do."""
    return monday_of(date(box.date().year(), box.date().month(), box.date().day()))


class WeekRangeDialog(QDialog):
    """`describe` says what would be done to the weeks, or raises InputError to say why not."""

    def __init__(
        self,
        parent: QWidget,
        verb: str,
        first: date,
        count: int,
        most: int,
        describe: Callable[[list[date]], str],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{verb} weeks")
        self._verb, self._describe = verb, describe
        self.title, self.remark = heading(scale=1.25), note()
        self.first, self.count = week_box(first, "First week"), QSpinBox(minimum=1, maximum=most)
        self.count.setValue(count)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.remark.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.remark.setAlignment(Qt.AlignmentFlag.AlignTop)
        form = QFormLayout(self)
        form.setVerticalSpacing(9)
        form.addRow(self.title)
        form.addRow("&From the week of", self.first)
        form.addRow("&Weeks", self.count)
        form.addRow(self.remark)
        form.addRow(buttons)
        self.setMinimumWidth(64 * self.fontMetrics().averageCharWidth())
        self.first.dateChanged.connect(self._refresh)
        self.count.valueChanged.connect(self._refresh)
        self.count.setFocus()
        self._refresh()

    @property
    def mondays(self) -> list[date]:
        return [monday_in(self.first) + timedelta(weeks=n) for n in range(self.count.value())]

    def chosen(self) -> list[date]:
        """Asks. Empty if the user thought better of it."""
        mondays = self.mondays if self.exec() else []
        self.deleteLater()
        return mondays

    def _refresh(self) -> None:
        mondays = self.mondays
        self.title.setText(f"{self._verb} {formats.week(mondays[0], len(mondays))}")
        try:
            remark, is_possible = self._describe(mondays), True
        except InputError as error:
            remark, is_possible = str(error), False
        self.remark.setText(formats.clocked(remark))
        set_role(self.remark, "muted" if is_possible else "warning")
        self.go.setEnabled(is_possible)
