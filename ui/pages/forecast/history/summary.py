"""What the history says, and which parts of it the plan follows."""

import numpy as np
from PySide6.QtWidgets import QComboBox, QFormLayout, QPushButton

from core.arrivals.learning import ArrivalModel, Learned
from core.arrivals.relearning import Basis
from core.model.forecast import filled
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.text import format_days
from ui.kit import formats
from ui.kit.widgets import Card, heading, label, note, row, tooltip
from ui.pages.forecast.history.table import full_date

MODEL_NAMES = {
    ArrivalModel.LEARNED: "Model: from past errors (recommended)",
    ArrivalModel.PAPER: "Model: 8-week averages (Fig. A.1)",
}
_MODEL_TIP = (
    "The recommended model follows recent weeks, and lets busy days come together. Fig. A.1 of "
    "Robbins and Harrison (2010) does neither. The backtest shows which suits your centre."
)
_FACTS = ("History", "Next week", "Uncertainty", "Handle time", "Open", "Patience")


class SummaryCard(Card):
    """Each button shows only while the plan differs from the history in that part."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Learned from the history")
        self.model = QComboBox()
        self.model.addItems(list(MODEL_NAMES.values()))
        self.model.setAccessibleName("Arrival model")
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
        self.body.addLayout(row(heading("Learned from the history"), None, self.replace_history))
        self.body.addWidget(self.model)
        self.body.addLayout(self._form)
        self.body.addWidget(self.standing)
        self.body.addLayout(row(self.use_calls, self.use_uncertainty, self.use_rules, None))

    def show_basis(self, basis: Basis) -> None:
        self.model.setCurrentIndex(list(MODEL_NAMES).index(basis.model))
        for name, text in zip(_FACTS, _facts(basis), strict=True):
            self.facts[name].setText(text)
            self._form.setRowVisible(self.facts[name], bool(text))
        self.standing.setText(" ".join([_standing(basis), *basis.learned.notes]))
        self.use_calls.setVisible(basis.own_calls)
        self.use_uncertainty.setVisible(basis.own_uncertainty)
        self.use_rules.setVisible(basis.own_rules)
        patience = " and patience" if basis.learned.patience_seconds else ""
        self.use_rules.setText(f"Use hours{patience}")


def _facts(basis: Basis) -> tuple[str, ...]:
    days, learned = basis.history.days, basis.learned
    forecast, patience = learned.forecast, learned.patience_seconds
    handle_time = ""
    if forecast.handle_seconds:
        seconds = filled(forecast.handle_seconds, 0, forecast.grid.size)
        mean = np.average(seconds, weights=np.add(forecast.calls, 1e-9))
        handle_time = f"{formats.number(mean)} s on average, set by interval"
    weeks = "1 week" if learned.weeks == 1 else f"{learned.weeks} weeks"
    return (
        f"{full_date(days[0])} to {full_date(days[-1])}; {weeks} used",
        f"{formats.number(sum(forecast.calls))} calls",
        _uncertainty(learned),
        handle_time,
        _hours(learned.opening_hours),
        f"{formats.number(patience)} s" if patience else "",
    )


def _uncertainty(learned: Learned) -> str:
    """Where it differs by day or by interval, the mean over the calls."""
    errors, calls = learned.forecast.uncertainty, np.add(learned.forecast.calls, 1e-9)
    day = np.average(filled(errors.by_day, errors.day_cv, 7), weights=calls.reshape(7, -1).sum(1))
    interval = np.average(filled(errors.by_interval, errors.interval_cv, len(calls)), weights=calls)
    sizes = {"week": errors.week_cv, "day": day, "interval": interval}
    return ", ".join(f"{name} {formats.percent(size, 1)}" for name, size in sizes.items())


def _hours(hours: WeeklyHours) -> str:
    if hours.always:
        return "24x7"
    days: dict[Span, list[int]] = {}
    for day, span in enumerate(hours.days):
        if span:
            days.setdefault(span, []).append(day)
    return "; ".join(
        f"{format_days(tuple(alike))} {'all day' if span == ALL_DAY else formats.span(span)}"
        for span, alike in days.items()
    )


def _standing(basis: Basis) -> str:
    return {
        (False, False): "The plan uses this forecast and this uncertainty.",
        (True, False): "The plan keeps your own forecast, with this uncertainty.",
        (False, True): "The plan uses this forecast, with your own uncertainty.",
        (True, True): "The plan keeps your own forecast and your own uncertainty.",
    }[basis.own_calls, basis.own_uncertainty]
