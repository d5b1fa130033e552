"""Asks what a meeting is, who attends, and when it may be."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QRadioButton,
    QWidget,
)

from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.text import parse_working_hours
from core.model.time_off import Activity
from core.model.week import DAY_MINUTES, DAYS
from core.rostering.editing.team_edits import with_activities
from core.rostering.meetings import is_at_work
from ui.kit import formats
from ui.kit.form import read_amount
from ui.kit.widgets import label, row

_TICKED, _CLEAR = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_USUAL_HOUR, _USUAL_WINDOW = Span(10 * 60, 11 * 60), Span(9 * 60, 17 * 60)
_AFTERNOON_BEFORE = 7 * 60  # "2-3" is in the afternoon, and "02:00-03:00" at night


def _hour_for_most(plan: Plan, names: Sequence[str], day: int) -> Span:
    """The hour in which most of them are at work, and of those the nearest to the usual one."""
    lines = [line for line in (plan.roster or Roster()).lines if line.name in names or not names]
    starts = np.roll(np.arange(0, DAY_MINUTES, 60), -_USUAL_HOUR.start // 60)
    at_work = sum((is_at_work(line, day * DAY_MINUTES + starts, 60) for line in lines), 0 * starts)
    start = int(starts[at_work.argmax()])
    return Span(start, start + 60)


class MeetingDialog(QDialog):
    """Once it is accepted, `activities` has one meeting, or a fixed one for each of its days."""

    def __init__(self, parent: QWidget | None, plan: Plan) -> None:
        super().__init__(parent)
        self.setWindowTitle("Meeting, training or one-to-one")
        self._plan = plan
        self.activities: list[Activity] = []
        self.name, self.hours = QLineEdit("Team meeting"), QLineEdit(formats.span(_USUAL_HOUR))
        self.minutes, self.at_once = QLineEdit("30"), QLineEdit(placeholderText="all together")
        self.fixed = QRadioButton("At a fixed time")
        self.placed = QRadioButton("Wherever it costs least")
        self.days = {day: _day_button(day) for day in formats.day_order(plan.forecast.monday)}
        self.weekly = QCheckBox("Carry it into next week too")
        self.everyone = QCheckBox("Everyone attends")
        self.who, self.problem = _Attendees(plan), label(role="warning", wrap=True)
        self._days_caption, self._hours_caption = label(), label()
        self._form = QFormLayout()
        self._lay_out()
        ways = QButtonGroup(self)
        for way in (self.fixed, self.placed):
            ways.addButton(way)
        self.fixed.toggled.connect(self._show_way)
        self.fixed.setChecked(True)
        self.placed.clicked.connect(self._widen)
        self.who.itemChanged.connect(lambda: self.everyone.setChecked(False))
        self.everyone.clicked.connect(self._tick_everyone)
        self.name.selectAll()

    def propose(self, names: Sequence[str], day: int | None) -> None:
        opening = self._plan.rules.opening_hours.days
        day = next((d for d in range(7) if opening[d]), 0) if day is None else day
        self._tick_days({day})
        self.hours.setText(formats.span(_hour_for_most(self._plan, names, day)))
        self.who.tick([name for name in names if self._plan.person(name)], ())
        self.everyone.setChecked(self.who.ticked() == ((), ()))

    def show_activity(self, activity: Activity) -> None:
        self.name.setText(activity.name)
        (self.fixed if activity.is_fixed else self.placed).setChecked(True)
        self._tick_days(activity.days)
        self.hours.setText(formats.span(activity.window))
        self.hours.setModified(True)
        self.minutes.setText(str(activity.minutes))
        self.at_once.setText(str(activity.at_once or ""))
        self.weekly.setChecked(activity.weekly)
        self.who.tick(activity.people, activity.teams)
        self.everyone.setChecked(not activity.people and not activity.teams)

    def accept(self) -> None:
        try:
            self.activities = self._read()
            with_activities(self._plan, self.activities)
        except InputError as error:
            self.problem.setText(formats.clocked(str(error)))
        else:
            super().accept()

    def _read(self) -> list[Activity]:
        name, window = " ".join(self.name.text().split()), self._window()
        days = frozenset(day for day, choice in self.days.items() if choice.isChecked())
        people, teams = ((), ()) if self.everyone.isChecked() else self.who.ticked()
        if not (people or teams or self.everyone.isChecked()):
            raise InputError("Tick the teams or the people who attend.")
        whole = Activity(name, window.minutes, days, window, people, teams)
        whole = replace(whole, weekly=self.weekly.isChecked())
        if self.fixed.isChecked():
            return [replace(whole, days=frozenset({day})) for day in sorted(days)]
        if not (minutes := read_amount(self.minutes.text(), whole=True, optional=True)):
            raise InputError("Say how many minutes it takes.")
        at_once = read_amount(self.at_once.text(), whole=True, optional=True)
        return [replace(whole, minutes=int(minutes), at_once=int(at_once) if at_once else None)]

    def _window(self) -> Span:
        text = self.hours.text().strip().lower()
        if not (hours := parse_working_hours(text)):
            raise InputError("Give its hours, like 10-11 or 14:30-15:00.")
        is_plain = not text.startswith("0") and "a" not in text
        if is_plain and 60 <= hours.start < _AFTERNOON_BEFORE and hours.end < 12 * 60:
            return Span(hours.start + 12 * 60, hours.end + 12 * 60)
        return hours

    def _show_way(self, is_fixed: bool) -> None:
        self._days_caption.setText("On" if is_fixed else "On one of")
        self._hours_caption.setText("From and to" if is_fixed else "Between")
        for entry in (self.minutes, self.at_once):
            entry.setEnabled(not is_fixed)
            self._form.labelForField(entry).setEnabled(not is_fixed)

    def _widen(self) -> None:
        """To the opening hours, unless the user has typed others."""
        opening = self._plan.rules.opening_hours.days
        if not self.hours.isModified():
            first = next((hours for hours in opening if hours and hours != ALL_DAY), _USUAL_WINDOW)
            self.hours.setText(formats.span(first))
            self._tick_days({day for day in range(5) if opening[day]})

    def _tick_days(self, days: Collection[int]) -> None:
        for day, choice in self.days.items():
            choice.setChecked(day in days)

    def _tick_everyone(self, is_on: bool) -> None:
        self.who.tick((), ())
        self.everyone.setChecked(is_on)

    def _lay_out(self) -> None:
        days = row(*self.days.values(), None)
        days.setSpacing(2)
        form = self._form
        form.setSpacing(8)
        form.addRow("Name", self.name)
        form.addRow("When", self.fixed)
        form.addRow("", self.placed)
        form.addRow(self._days_caption, days)
        form.addRow(self._hours_caption, self.hours)
        form.addRow("Minutes each", self.minutes)
        form.addRow("People at a time", self.at_once)
        form.addRow("", self.weekly)
        self.hours.setAccessibleName("Hours")
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QGridLayout(self)
        layout.setHorizontalSpacing(18)
        layout.addLayout(form, 0, 0, 2, 1)
        layout.addWidget(self.everyone, 0, 1)
        layout.addWidget(self.who, 1, 1)
        layout.addWidget(self.problem, 2, 0)
        layout.addWidget(buttons, 2, 1)


class _Attendees(QListWidget):
    """The teams and then the people, each with a box to tick."""

    def __init__(self, plan: Plan) -> None:
        super().__init__()
        self.setAccessibleName("Who attends")
        self.setUniformItemSizes(True)
        teams = sorted({person.team for person in plan.team} - {""})
        self._teams = {team: self._box(f"All of {team}") for team in teams}
        self._people = {person.name: self._box(person.name) for person in plan.team}

    def tick(self, people: Collection[str], teams: Collection[str]) -> None:
        for boxes, chosen in ((self._people, set(people)), (self._teams, teams)):
            for name, box in boxes.items():
                box.setCheckState(_TICKED if name in chosen else _CLEAR)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        people, teams = self.ticked()
        if people and not teams:
            self.scrollToItem(self._people[people[0]], self.ScrollHint.PositionAtCenter)

    def ticked(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The people, and the teams."""
        people, teams = (
            tuple(name for name, box in boxes.items() if box.checkState() == _TICKED)
            for boxes in (self._people, self._teams)
        )
        return people, teams

    def _box(self, text: str) -> QListWidgetItem:
        box = QListWidgetItem(text, self)
        box.setCheckState(_CLEAR)
        return box


def _day_button(day: int) -> QPushButton:
    choice = QPushButton(DAYS[day], autoDefault=False)
    choice.setCheckable(True)
    choice.setProperty("role", "choice")
    return choice
