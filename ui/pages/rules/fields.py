"""The settings of the Rules page that are more than one box: the aim, and the opening hours."""

from PySide6.QtWidgets import QGridLayout, QRadioButton, QVBoxLayout, QWidget

from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.text import parse_span
from core.model.week import DAY_NAMES
from core.rostering.defaults import hours_with_calls
from ui.kit import formats
from ui.kit.form import NumberField, TextField, with_value
from ui.kit.widgets import PlanView, button, note, row
from ui.state.document import Document


class AimChoice(PlanView):
    """Either the chance wanted steers the build, or the penalty does."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._last_chance = Rules().confidence_percent
        self.by_chance = QRadioButton("The chance I want, at the lowest wages")
        self.by_penalty = QRadioButton("The lowest wages plus penalty")
        self.chance = NumberField(
            document, "rules.confidence_percent", "Chance of meeting the target", "%", blank="none"
        )
        self.penalty = NumberField(
            document,
            "rules.penalty_per_point",
            "Penalty for each point short",
            formats.currency_symbol(),
        )
        self.chance.explained("90% means that nine weeks in ten should meet the target.")
        self.penalty.explained("A week at 78% against a target of 80% costs twice this.")
        self._remark = note()
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setColumnMinimumWidth(0, 14)
        pairs = [(self.by_chance, self.chance), (self.by_penalty, self.penalty)]
        for nth, (choice, field) in enumerate(pairs):
            layout.addWidget(choice, 2 * nth, 0, 1, 2)
            layout.addWidget(field, 2 * nth + 1, 1)
            choice.clicked.connect(self._choose)
            field.align()
        layout.addWidget(self._remark, 4, 1)
        layout.setColumnStretch(1, 1)

    def refresh(self) -> None:
        chance = self.document.plan.rules.confidence_percent
        self._last_chance = chance or self._last_chance
        (self.by_penalty if chance is None else self.by_chance).setChecked(True)
        self._remark.setText(
            "The build weighs each extra shift against the penalty that it is likely to save."
            if chance is None
            else "While you ask for a chance, the penalty only prices the risk on the Risk page."
        )

    def _choose(self) -> None:
        chance = self._last_chance if self.by_chance.isChecked() else None
        plan = with_value(self.document.plan, "rules.confidence_percent", chance)
        self.document.edit("Change what to aim for", plan)


class OpeningHours(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.days = {day: _DayField(document, day) for day in formats.day_order()}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(note("Type hours such as 8-18, 22:00-06:00, all day or closed."))
        for field in self.days.values():
            layout.addWidget(field)
        self.always = button("Always open", lambda: self._set(WeeklyHours()))
        self.with_calls = button(
            "Open when calls come", lambda: self._set(hours_with_calls(document.plan.forecast))
        )
        layout.addSpacing(4)
        layout.addLayout(row(self.always, self.with_calls, None))

    def _set(self, hours: WeeklyHours) -> None:
        plan = with_value(self._document.plan, "rules.opening_hours", hours)
        self._document.edit("Set the opening hours", plan)


class _DayField(TextField):
    def __init__(self, document: Document, day: int) -> None:
        super().__init__(document, "rules.opening_hours", DAY_NAMES[day], characters=18)
        self._day = day
        self.write = self._with_hours
        self.entry.setPlaceholderText("closed")
        self.unit.hide()

    def as_text(self, value: WeeklyHours) -> str:
        hours = value.days[self._day]
        return "" if hours is None else "all day" if hours == ALL_DAY else formats.span(hours)

    def read(self, text: str) -> Span | None:
        return parse_span(text)

    def _with_hours(self, plan: Plan, hours: Span | None) -> Plan:
        days = list(plan.rules.opening_hours.days)
        days[self._day] = hours
        return with_value(plan, self.path, WeeklyHours(tuple(days)))
