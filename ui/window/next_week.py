"""A later week: asking which, and where its forecast comes from."""

from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtCore import QDate
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from core.arrivals.past_weeks import monday_of
from core.arrivals.relearning import with_learned_calls
from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.schedule.centre import WEEK, Centre
from core.schedule.editing import with_week
from core.schedule.weeks import add_week
from ui.kit import formats, widgets
from ui.kit.places import tables_filter, usual_folder
from ui.kit.week_dialog import monday_in, week_box
from ui.kit.widgets import heading, label, row
from ui.window.weeks import dated, follows_history


def ask_for_next_week(parent: QWidget, plan: Plan) -> Plan | None:
    """The week that follows, or None if the user thought better of it."""
    dialog = NextWeekDialog(parent, plan)
    dialog.exec()
    dialog.deleteLater()
    return dialog.plan


class NextWeekDialog(QDialog):
    """Once it is accepted, `centre` has the new week, which is `plan`."""

    def __init__(self, parent: QWidget | None, this_week: Plan | Centre) -> None:
        super().__init__(parent)
        self.plan: Plan | None = None
        self.centre = this_week if isinstance(this_week, Centre) else Centre.of(this_week)
        last = self.centre.mondays[-1]
        this_week = self._this_week = self.centre.week(last)
        self._proposed = (last or monday_of(date.today())) + WEEK
        self.setWindowTitle("Add a week")
        self._heading, self.week = heading(scale=1.25), week_box(self._proposed, "Week to plan")
        self.from_history = QRadioButton("Forecast it from the &history")
        self.from_file = QRadioButton("&Import its forecast from a file")
        self.same_calls = QRadioButton("Start from this week's &calls, to edit or paste over")
        self.keep_roster = QCheckBox("Start from this week's &roster, with its locked weeks")
        for choice in (self.same_calls, self.keep_roster) if len(self.centre.weeks) > 1 else ():
            choice.setText(choice.text().replace("this week's", "the last week's"))
        self.keep_roster.setEnabled(this_week.roster is not None)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Continue", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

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
            buttons,
        ):
            layout.addWidget(widget)
        self.from_history.setVisible(this_week.history is not None)
        (self.from_history if follows_history(this_week) else self.from_file).setChecked(True)
        self.setMinimumWidth(70 * self.fontMetrics().averageCharWidth())

    @property
    def monday(self) -> date:
        return monday_in(self.week)

    def accept(self) -> None:
        """Backing out of the import comes back here."""
        try:
            centre = self._imported() if self.from_file.isChecked() else self._carried_on()
        except InputError as error:
            widgets.tell(self, "That week could not be added.", formats.clocked(str(error)))
            return
        if centre:
            self.centre, self.plan = centre, centre.week(self.monday)
            super().accept()

    def _name_the_week(self) -> None:
        self._heading.setText(f"Plan the week of {formats.short_date(self.monday)}")

    def _carried_on(self) -> Centre:
        if self.same_calls.isChecked():
            return self._with_week(self._this_week.forecast)
        centre = self._with_week(None)
        if follows_history(self._this_week):
            return centre
        return with_week(centre, self.monday, with_learned_calls(centre.week(self.monday)))

    def _imported(self) -> Centre | None:
        """A forecast that is dated for a later week keeps its date, unless another was picked."""
        if not (imported := self._import()):
            return None
        own, last = imported.forecast.monday, self._this_week.forecast.monday
        if own and self.monday == self._proposed and own > (last or date.min):
            self.week.setDate(QDate(own.year, own.month, own.day))
        centre = self._with_week(imported.forecast)
        if imported.history == self._this_week.history:
            return centre
        plan = centre.week(self.monday)
        calendar = replace(plan.calendar, region=imported.calendar.region)
        plan = replace(plan, history=imported.history, calendar=calendar)
        return with_week(centre, self.monday, plan)

    def _with_week(self, forecast: Forecast | None) -> Centre:
        centre = dated(self.centre, self.monday - WEEK)
        return add_week(centre, self.monday, forecast, self.keep_roster.isChecked())

    def _import(self) -> Plan | None:
        from ui.importing.dialog import import_forecast

        kinds = tables_filter("Forecasts and histories")
        name, _ = QFileDialog.getOpenFileName(
            self, "Next week's forecast", str(usual_folder()), kinds
        )
        return import_forecast(self, Path(name), self._this_week) if name else None


def _what_carries(plan: Plan) -> str:
    team = formats.count(len(plan.team), "person", "people")
    words = f"It shares the rules and the team ({team}), with their leave."
    if not plan.team:
        words = "It shares the rules. With no team named, rest cannot be followed between weeks."
    undated = " The week that you have takes the dates before it."
    return words + undated * (not plan.forecast.monday)
