"""The first tab: the week as it was read, its totals, and the reader's notes."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QVBoxLayout, QWidget

from core.files.opening import Opened
from core.files.reading.language.roles import FIGURES
from core.model.plan import Plan
from core.model.week import DAYS
from ui.charts.heatmap import Heatmap
from ui.charts.scales import amount_scale
from ui.importing.controls import Notes
from ui.importing.preview import Preview
from ui.importing.sheet_view import Table
from ui.kit import formats, widgets


class Outcome(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.heatmap = Heatmap()
        # On a small screen the heatmap gives way, so that the things to check stay in view.
        self.heatmap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self.heatmap.setMinimumHeight(self.heatmap.minimumSizeHint().height())
        self.days = [(widgets.label(role="muted"), widgets.label()) for _ in range(8)]
        self.taken = widgets.note()
        self._to_check = Notes()
        self.notes, self.notes_title = self._to_check.text, self._to_check.title

        totals = QGridLayout()
        totals.setVerticalSpacing(0)
        for column, labels in enumerate(self.days):
            for row, text in enumerate(labels):
                totals.addWidget(text, row, column, Qt.AlignmentFlag.AlignCenter)
        layout = QVBoxLayout(self)
        layout.addWidget(self.heatmap, 1)
        layout.addLayout(totals)
        for part in (self.taken, self._to_check):
            layout.addWidget(part)

    def show_preview(self, preview: Preview, opened: Opened) -> None:
        self._show_week(opened.plan)
        used = (taken for taken in preview.taken if taken.role in FIGURES)
        sources = (
            f"{t.role.label}: “{t.heading}”" if t.heading else f"{t.role.label}: {t.place}"
            for t in used
        )
        self.taken.setText("  ·  ".join(list(dict.fromkeys(sources))[:6]))
        self._to_check.show_warnings(opened.warnings)

    def _show_week(self, plan: Plan) -> None:
        calls, monday = np.array(plan.forecast.calls), plan.forecast.monday

        def describe(interval: int) -> str:
            count = f"{formats.number(calls[interval], 1)} calls"
            seconds = formats.number(plan.handle_seconds[interval])
            return f"{count}, AHT {seconds} s" if plan.forecast.handle_seconds else count

        shown = np.where(calls > 0, calls, np.nan)
        self.heatmap.show_values(plan.grid, shown, amount_scale("Calls", calls), monday, describe)
        by_day = calls.reshape(7, -1).sum(axis=1)
        totals = [
            (formats.day_heading(day, monday), by_day[day]) for day in formats.day_order(monday)
        ]
        for (name, figure), (text, total) in zip(
            self.days, [*totals, ("Week", calls.sum())], strict=True
        ):
            name.setText(text)
            figure.setText(formats.number(total))


def days_read(plan: Plan) -> Table:
    """The calls of each day that the file has."""
    if history := plan.history:
        days = [
            f"{DAYS[day.weekday()]} {formats.short_date(day)} {day.year}" for day in history.days
        ]
        totals = np.nansum(history.calls, axis=1)
    else:
        days = [formats.day_heading(day, plan.forecast.monday) for day in range(7)]
        totals = np.reshape(plan.forecast.calls, (7, -1)).sum(axis=1)
    return [("Day", "Calls"), *zip(days, map(formats.number, totals), strict=True)]


def headline(preview: Preview, plan: Plan) -> str:
    """What kind of file it is, in a sentence."""
    monday = plan.forecast.monday
    week = f"the week of {formats.short_date(monday)} {monday.year}" if monday else "one week"
    minutes = f"{plan.grid.interval_minutes}-minute intervals"
    if plan.history and (reading := (preview.opened and preview.opened.reading) or preview.reading):
        days, total = len(plan.history.days), formats.number(reading.total_calls)
        source = "your own forecast" if preview.request.own_forecast else "what they forecast"
        size = f"{formats.count(days, 'day')} and {total} calls"
        return f"A history of {size}, in {minutes}. Below is {source} for {week}."
    if monday and preview.opened and (centre := preview.opened.centre):
        total = formats.number(sum(sum(each.forecast.calls) for each in centre.weeks))
        weeks = formats.count(len(centre.weeks), "week")
        return f"A forecast of {weeks}: {total} calls in {minutes}. Below is {week}."
    total = formats.number(sum(plan.forecast.calls))
    handle = f"AHT {formats.number(plan.rules.handle_seconds)} s"
    if plan.rules.queues:
        queues = formats.count(len(plan.rules.queues), "queue")
        return f"A forecast for {week}: {total} calls in {minutes}, in {queues}."
    given = handle if plan.forecast.handle_seconds else "no handle times"
    return f"A forecast for {week}: {total} calls in {minutes}, {given}."
