"""A later week: asking which, and where its forecast comes from."""

from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDateEdit,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from core.arrivals.past_weeks import monday_of
from core.arrivals.relearning import basis_of, followed, with_learned_calls
from core.arrivals.week_hours import with_usual_hours
from core.model.agreement import Period
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.rostering.next_week import next_week
from ui.kit import formats, widgets
from ui.kit.places import tables_filter, usual_folder
from ui.kit.widgets import heading, label, note, row


def ask_for_next_week(parent: QWidget, plan: Plan) -> Plan | None:
    """A new plan, or None if the user thought better of it. `plan` is left as it is."""
    dialog = NextWeekDialog(parent, plan)
    dialog.exec()
    dialog.deleteLater()
    return dialog.plan


class NextWeekDialog(QDialog):
    def __init__(self, parent: QWidget | None, this_week: Plan) -> None:
        super().__init__(parent)
        self.plan: Plan | None = None
        self._this_week = this_week
        self.setWindowTitle("Next week")
        self._heading = heading(scale=1.25)
        self.week = QDateEdit()
        self.week.setCalendarPopup(True)
        self.week.setAccessibleName("Week to plan")
        self.week.setDisplayFormat(formats.date_pattern())
        self.week.calendarWidget().setFirstDayOfWeek(Qt.DayOfWeek.Monday)
        self.from_history = QRadioButton("Forecast it from the &history")
        self.from_file = QRadioButton("&Import its forecast from a file")
        self.same_calls = QRadioButton("Start from this week's &calls, to edit or paste over")
        self.keep_roster = QCheckBox("Start from this week's &roster, with its locked weeks")
        self.keep_roster.setEnabled(this_week.roster is not None)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Continue", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        monday = this_week.forecast.monday
        first = (monday or monday_of(date.today())) + timedelta(weeks=1)
        self.week.setDate(QDate(first.year, first.month, first.day))
        if monday:
            self.week.setMinimumDate(self.week.date())
        self._proposed = first
        self._name_the_week()
        self.week.dateChanged.connect(self._name_the_week)

        layout = QVBoxLayout(self)
        layout.setSpacing(9)
        layout.addLayout(row(self._heading, None, self.week))
        for widget in (
            label(_what_carries(this_week), wrap=True),
            self.from_history,
            self.from_file,
            self.same_calls,
            self.keep_roster,
            note("It opens as a new plan, so this week's file stays as it is."),
            buttons,
        ):
            layout.addWidget(widget)
        self.from_history.setVisible(this_week.history is not None)
        (self.from_history if _follows_history(this_week) else self.from_file).setChecked(True)
        self.setMinimumWidth(70 * self.fontMetrics().averageCharWidth())

    @property
    def monday(self) -> date:
        day = self.week.date()
        return monday_of(date(day.year(), day.month(), day.day()))

    def accept(self) -> None:
        """Backing out of the import comes back here."""
        try:
            self.plan = self._imported() if self.from_file.isChecked() else self._carried_on()
        except InputError as error:
            widgets.tell(self, "That week could not be started.", str(error))
        if self.plan:
            super().accept()

    def _name_the_week(self) -> None:
        self._heading.setText(f"Plan the week of {formats.short_date(self.monday)}")

    def _carried_on(self) -> Plan:
        plan, relearn = (
            self._carried(self._this_week.forecast, self.monday),
            self.from_history.isChecked(),
        )
        if relearn and not _follows_history(self._this_week):
            return with_learned_calls(plan)
        return followed(self._this_week, plan, keep_calls=not relearn)

    def _imported(self) -> Plan | None:
        """A forecast that is dated for a later week keeps its date, unless another was picked."""
        if not (imported := self._import()):
            return None
        dated, this_week = imported.forecast.monday, self._this_week.forecast.monday
        keeps = dated and self.monday == self._proposed and dated > (this_week or date.min)
        plan = self._carried(imported.forecast, dated if dated and keeps else self.monday)
        if imported.history != self._this_week.history:
            calendar = replace(plan.calendar, region=imported.calendar.region)
            plan = replace(plan, history=imported.history, calendar=calendar)
        return followed(imported, plan, as_given=True)

    def _carried(self, forecast: Forecast, monday: date) -> Plan:
        dated = replace(forecast, monday=monday)
        return with_usual_hours(next_week(self._this_week, dated, self.keep_roster.isChecked()))

    def _import(self) -> Plan | None:
        from ui.importing.dialog import import_forecast

        kinds = tables_filter("Forecasts and histories")
        name, _ = QFileDialog.getOpenFileName(
            self, "Next week's forecast", str(usual_folder()), kinds
        )
        return import_forecast(self, Path(name), self._this_week) if name else None


def _follows_history(plan: Plan) -> bool:
    try:
        basis = basis_of(plan)
    except InputError:
        return False
    return basis is not None and not basis.own_calls


def _what_carries(plan: Plan) -> str:
    counted = ["the history"] * bool(plan.history)
    counted += ["the period's standing"] * (plan.agreement.period is not Period.WEEK)
    actuals = f" This week's actuals are added to {' and '.join(counted)}."
    return _who_carries(plan) + (actuals if plan.actuals and counted else "")


def _who_carries(plan: Plan) -> str:
    if not plan.team:
        return (
            "The rules carry forward. With no team named, rest after this week's final shifts "
            "cannot be followed from one week to the next."
        )
    team = formats.count(len(plan.team), "person", "people")
    rest = " Everyone gets their minimum rest after this week's final shift." * bool(plan.roster)
    return f"The rules and the team ({team}) carry forward, with time off still to come.{rest}"
