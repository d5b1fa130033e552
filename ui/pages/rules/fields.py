"""The settings of the Rules page that are more than a number: the aim, hours and times."""

from zoneinfo import available_timezones

from PySide6.QtWidgets import QGridLayout, QRadioButton, QVBoxLayout, QWidget

from core.files.staff.cells import read_term
from core.files.staff.spelling import Spelling
from core.model.contracts import Weekends
from core.model.errors import InputError
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.text import parse_clock, parse_span
from core.model.week import DAY_NAMES
from core.rostering.defaults import hours_with_calls, with_jobs_that_fit
from ui.kit import formats
from ui.kit.form import ChoiceField, NumberField, TextField, with_value
from ui.kit.widgets import PlanView, button, note, row
from ui.state.document import Document


class AimChoice(PlanView):
    """Either the chance wanted steers the build, or the penalty does."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._last_chance = Rules().confidence_percent
        self.by_chance = QRadioButton("The chance I want, at the lowest wages")
        self.by_penalty = QRadioButton("The lowest expected cost: wages plus penalty")
        self.chance = NumberField(
            document,
            "rules.confidence_percent",
            "Chance wanted",
            "%",
            blank="none",
        )
        self.penalty = NumberField(
            document,
            "rules.penalty_per_point",
            "Penalty a point short",
            formats.currency_symbol(),
        )
        self.chance.explained("90% means that the agreement should be met nine times in ten.")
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
            "The build weighs each extra hour against the penalty that it is likely to save."
            if chance is None
            else "While you ask for a chance, the penalty only prices the risk that is left."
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
        self.always = button("Always open", lambda: self._set(WeeklyHours()))
        self.with_calls = button(
            "Open when calls come", lambda: self._set(hours_with_calls(document.plan.forecast))
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        for field in self.days.values():
            layout.addWidget(field)
        layout.addSpacing(2)
        layout.addLayout(row(self.always, self.with_calls, None))

    def _set(self, hours: WeeklyHours) -> None:
        plan = with_shaping_rule(self._document.plan, "opening_hours", hours)
        self._document.edit("Set the opening hours", plan)


class SpanField(TextField):
    """Hours of any day, such as those that count as night."""

    def __init__(self, document: Document, path: str, caption: str) -> None:
        super().__init__(document, path, caption, characters=14)

    def as_text(self, value: Span) -> str:
        return formats.span(value)

    def read(self, text: str) -> Span:
        if not (hours := parse_span(text)):
            raise InputError("Hours are needed here, like 18-22 or 22:00-06:00.")
        return hours


class ClockField(TextField):
    def as_text(self, value: int) -> str:
        return formats.clock(value)

    def read(self, text: str) -> int:
        return parse_clock(text)


class WeekendsField(TextField):
    def __init__(self, document: Document, path: str, caption: str) -> None:
        super().__init__(document, path, caption)
        self.entry.setPlaceholderText("no limit")

    def as_text(self, value: Weekends | None) -> str:
        return str(value or "")

    def read(self, text: str) -> object:
        return read_term("weekends", text, Spelling())


class OpenLinesField(ChoiceField):
    """The shift types, or one of the contracts that have hours."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, "rules.open_contract", "Open lines work", {})

    def refresh(self) -> None:
        contracts = (
            each.name for each in self.document.plan.rules.contracts if each.terms.by_hours
        )
        self.offer({"": "The shift types", **{name: f"The contract {name}" for name in contracts}})
        super().refresh()


class TimeZoneField(ChoiceField):
    def __init__(self, document: Document) -> None:
        super().__init__(document, "time_zone", "Time zone", {})
        self._zones: list[str] = []  # listed when first shown, as that takes a while

    def refresh(self) -> None:
        self._zones = self._zones or sorted(zone for zone in available_timezones() if "/" in zone)
        zones = (*self._zones, self.value)
        self.offer({"": "This computer's", **{zone: zone for zone in zones if zone}})
        super().refresh()


def with_shaping_rule(plan: Plan, rule: str, value: object) -> Plan:
    """For the opening hours and the breaks. Jobs that nobody has chosen yet follow them."""
    changed: Plan = with_value(plan, f"rules.{rule}", value)
    if with_jobs_that_fit(plan).rules != plan.rules:
        return changed
    fitted = with_jobs_that_fit(changed)
    is_in_use = plan.roster and plan.rules.open_contract and not fitted.rules.open_contract
    return changed if is_in_use else fitted


class _DayField(TextField):
    def __init__(self, document: Document, day: int) -> None:
        super().__init__(document, "rules.opening_hours", DAY_NAMES[day], characters=22)
        self._day = day
        self.write = self._with_hours
        self.entry.setPlaceholderText("closed")
        self.explained(
            "Such as 8-18, 22:00-06:00, all day or closed. With a lunch hour: 8-12, 13-17."
        )
        self.unit.hide()

    def as_text(self, value: WeeklyHours) -> str:
        spans = value.spans(self._day)
        return "all day" if spans == (ALL_DAY,) else formats.spans(spans)

    def read(self, text: str) -> list[Span]:
        return [span for part in text.split(",") if (span := parse_span(part))]

    def _with_hours(self, plan: Plan, spans: list[Span]) -> Plan:
        hours = plan.rules.opening_hours.with_day(self._day, spans)
        return with_shaping_rule(plan, "opening_hours", hours)
