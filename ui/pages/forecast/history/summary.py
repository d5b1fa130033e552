"""What the history says, and which parts of it the plan follows."""

import numpy as np
from PySide6.QtWidgets import QComboBox, QFormLayout, QPushButton

from core.arrivals.learning import ArrivalModel, Learned
from core.arrivals.relearning import Basis
from core.model.forecast import filled
from core.model.hours import ALL_DAY, Span, WeeklyHours
from ui.kit import formats
from ui.kit.widgets import Card, heading, label, note, row, tooltip
from ui.pages.forecast.history.table import days_text, full_date

MODEL_NAMES = {
    ArrivalModel.LEARNED: "Learn from past errors (recommended)",
    ArrivalModel.PAPER: "Plain 8-week averages",
}
_MODEL_TIP = (
    "The recommended way follows recent weeks, growth and seasons, and lets busy days come "
    "together. Plain averages, which are Fig. A.1 of Robbins and Harrison (2010), do not."
)
_FACTS = ("History", "Forecast", "May be off", "Handle time", "Open", "Patience")


class SummaryCard(Card):
    """Each button shows only while the plan differs from the history in that part."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Learned from the history")
        self.model = QComboBox()
        self.model.addItems(list(MODEL_NAMES.values()))
        self.model.setAccessibleName("How to learn")
        self.model.setToolTip(tooltip(_MODEL_TIP))
        self.model.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.facts = {name: label(wrap=True) for name in _FACTS}
        self.standing = note()
        self.use_calls = QPushButton("Use forecast")
        self.use_uncertainty = QPushButton("Use uncertainty")
        self.use_rules = QPushButton("Use hours")
        self.replace_history = QPushButton("Another history…")
        self._form = QFormLayout()
        self._form.setVerticalSpacing(3)
        for name, fact in self.facts.items():
            self._form.addRow(label(name, "muted"), fact)
        self.body.addLayout(row(heading("Learned"), None, self.replace_history))
        self.body.addWidget(self.model)
        self.body.addLayout(self._form)
        self.body.addWidget(self.standing)
        self.body.addStretch()
        self.body.addLayout(row(self.use_calls, self.use_uncertainty, self.use_rules, None))

    def show_basis(self, basis: Basis) -> None:
        self.model.setCurrentIndex(list(MODEL_NAMES).index(basis.model))
        for name, text in zip(_FACTS, _facts(basis), strict=True):
            self.facts[name].setText(text)
            self._form.setRowVisible(self.facts[name], bool(text))
        notes = [text for text in basis.learned.notes if text not in basis.learned.unseen]
        self.standing.setText(" ".join([_standing(basis), *notes]))
        self.use_calls.setVisible(basis.own_calls)
        self.use_uncertainty.setVisible(basis.own_uncertainty)
        self.use_rules.setVisible(basis.own_rules)
        patience = " and patience" if basis.learned.patience_seconds else ""
        self.use_rules.setText(f"Use hours{patience}")


def _facts(basis: Basis) -> tuple[str, ...]:
    days, learned = basis.history.days_with_calls, basis.learned
    forecast, patience = learned.forecast, learned.patience_seconds
    handle_time = ""
    if forecast.handle_seconds:
        seconds = filled(forecast.handle_seconds, 0, forecast.grid.size)
        mean = np.average(seconds, weights=np.add(forecast.calls, 1e-9))
        handle_time = f"{formats.number(mean)} s on average, set by interval"
    week = f" from {full_date(forecast.monday)}" if forecast.monday else ""
    return (
        f"{full_date(days[0])} to {full_date(days[-1])}",
        f"{formats.number(sum(forecast.calls))} calls{week}",
        _uncertainty(basis.for_own_calls or learned, forecast.calls),
        handle_time,
        _hours(learned.opening_hours),
        f"{formats.number(patience)} s" if patience else "",
    )


def _uncertainty(learned: Learned, expected: tuple[float, ...]) -> str:
    """Where it differs by day or by interval, the mean over the calls."""
    errors, calls = learned.forecast.uncertainty, np.add(expected, 1e-9)
    day = np.average(filled(errors.by_day, errors.day_cv, 7), weights=calls.reshape(7, -1).sum(1))
    interval = np.average(filled(errors.by_interval, errors.interval_cv, len(calls)), weights=calls)
    sizes = {"week": errors.week_cv, "day": day, "interval": interval}
    strain = {"handle time": errors.handle_cv, "absence": errors.absence_cv}
    sizes |= {name: size for name, size in strain.items() if size}
    text = ", ".join(f"{name} ±{formats.percent(size, 1)}" for name, size in sizes.items())
    return f"{text}, by your own past forecasts" if learned.from_own_forecasts else text


def _hours(hours: WeeklyHours) -> str:
    if hours.always:
        return "24x7"
    days: dict[Span, list[int]] = {}
    for day, span in enumerate(hours.days):
        if span:
            days.setdefault(span, []).append(day)
    return "; ".join(
        f"{days_text(alike)} {'all day' if span == ALL_DAY else formats.span(span)}"
        for span, alike in days.items()
    )


def _standing(basis: Basis) -> str:
    return {
        (False, False): "The plan uses this forecast and this uncertainty.",
        (True, False): "The plan keeps your own forecast, with this uncertainty.",
        (False, True): "The plan uses this forecast, with your own uncertainty.",
        (True, True): "The plan keeps your own forecast and your own uncertainty.",
    }[basis.own_calls, basis.own_uncertainty]
