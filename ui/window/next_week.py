"""Next week: asking where its forecast comes from, and saying what is carried forward."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from core.model.plan import Plan
from core.rostering.next_week import next_week
from ui.kit import formats
from ui.kit.places import usual_folder
from ui.kit.widgets import heading, label, note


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
        self.from_file = QRadioButton("&Import its forecast from a file")
        self.from_file.setChecked(True)
        self.same_calls = QRadioButton("Start from this week's &calls, to edit or paste over")
        self.keep_roster = QCheckBox("Start from this week's &roster, with its locks")
        self.keep_roster.setEnabled(this_week.roster is not None)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton("Continue", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

        monday = next_week(this_week).forecast.monday
        title = f"Plan the week of {formats.short_date(monday)}" if monday else "Plan next week"
        layout = QVBoxLayout(self)
        layout.setSpacing(9)
        for widget in (
            heading(title, 1.25),
            label(_what_carries(this_week), wrap=True),
            self.from_file,
            self.same_calls,
            self.keep_roster,
            note("It opens as a new plan, so this week's file stays as it is."),
            buttons,
        ):
            layout.addWidget(widget)
        self.setMinimumWidth(70 * self.fontMetrics().averageCharWidth())

    def accept(self) -> None:
        """Backing out of the import comes back here."""
        source = self._import() if self.from_file.isChecked() else self._this_week
        if source:
            carried = next_week(self._this_week, source.forecast, self.keep_roster.isChecked())
            self.plan = replace(carried, history=source.history or carried.history)
            super().accept()

    def _import(self) -> Plan | None:
        from ui.importing.dialog import import_forecast

        kinds = "Forecasts and histories (*.xlsx *.xlsm *.csv *.tsv *.txt);;All files (*)"
        name, _ = QFileDialog.getOpenFileName(
            self, "Next week's forecast", str(usual_folder()), kinds
        )
        return import_forecast(self, Path(name), self._this_week) if name else None


def _what_carries(plan: Plan) -> str:
    if not plan.team:
        return (
            "The rules carry forward. With no team named, rest after this week's final shifts "
            "cannot be followed from one week to the next."
        )
    team = formats.count(len(plan.team), "person", "people")
    rest = " Everyone gets their minimum rest after this week's final shift." * bool(plan.roster)
    return f"The rules and the team ({team}) carry forward, and leave is cleared.{rest}"
