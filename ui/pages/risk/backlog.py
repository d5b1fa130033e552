"""The emails that are waiting through the week, with their likely range."""

from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QVBoxLayout

from core.analysis.backlog import Backlog, backlogs
from core.model.jobs import StopCheck
from core.model.plan import Plan
from core.model.week import DAY_MINUTES, DAY_NAMES
from ui.charts.plot import Plot
from ui.kit import formats, theme
from ui.kit.widgets import PlanView, label, note
from ui.state.document import Document
from ui.state.worker import Worker

_KEY = (
    "The line is the middle week, and 8 weeks in 10 stay within the shade. Emails pile up while "
    "the centre is closed, but only open hours count against the target."
)


class BacklogPanel(PlanView):
    """Of the chosen queue, or else of the first that is email."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._found: dict[str, Backlog] = {}
        self._worked_on: Plan | None = None
        self.verdict, self.plot = label(wrap=True), Plot("Emails waiting through the week")
        self.low, self.middle, self.high = (pg.PlotCurveItem() for _ in range(3))
        self._range = pg.FillBetweenItem(self.low, self.high)
        self._cleared = pg.InfiniteLine(label="Cleared", labelOpts={"position": 0.92})
        for item in (self._range, self.middle, self._cleared):
            self.plot.addItem(item)
        self._midnights = [pg.InfiniteLine(day * DAY_MINUTES) for day in range(1, 7)]
        for line in self._midnights:
            self.plot.addItem(line)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.verdict)
        layout.addWidget(self.plot, 1)
        layout.addWidget(note(_KEY))
        self.worker = Worker(self)
        self.worker.succeeded.connect(self._take)
        self.worker.failed.connect(lambda error: self.verdict.setText(str(error)))
        self.plot.restyled.connect(self._draw)
        document.queue_chosen.connect(self._draw)
        self._cleared.hide()

    def refresh(self) -> None:
        """One job at a time, so that a burst of edits costs two."""
        plan = self.document.plan
        if not self.worker.busy and plan.rules.has_email:
            self._worked_on = plan
            self.verdict.setText("Working it out…")
            self.worker.start(partial(_backlogs, plan))

    def _take(self, found: dict[str, Backlog]) -> None:
        if self._worked_on is self.document.plan:
            self._found = found
            self._draw()
        else:
            self.invalidate()

    def _draw(self) -> None:
        if not (self._found and (plan := self._worked_on)) or self.worker.busy:
            return
        own = self._found.get(self.document.queue or "") or next(iter(self._found.values()))
        scheme = theme.colours()
        minutes = plan.grid.interval_minutes * np.arange(own.first, plan.grid.size + 1)
        for curve, values in (self.low, own.low), (self.middle, own.middle), (self.high, own.high):
            curve.setData(minutes, np.append(own.at_first, values))
        shade = QColor(scheme.series[0])
        shade.setAlphaF(0.2)
        self._range.setBrush(shade)
        self.middle.setPen(scheme.series[0], width=2)
        for line in self._midnights:
            line.setPen(scheme.line)
        self._cleared.setPen(scheme.text, width=1.5, style=Qt.PenStyle.DashLine)
        self._cleared.label.setColor(scheme.text)
        self._cleared.setValue(own.cleared or 0)
        self._cleared.setVisible(own.cleared is not None)
        monday = plan.forecast.monday
        days = [((day + 0.5) * DAY_MINUTES, formats.day_heading(day, monday)) for day in range(7)]
        self.plot.getAxis("bottom").setTicks([days])
        top = 1.1 * max(own.high.max(), own.at_first, 10)
        self.plot.setRange(xRange=(0, 7 * DAY_MINUTES), yRange=(-0.02 * top, top), padding=0)
        self.verdict.setText(_verdict(own))


def _backlogs(plan: Plan, _progress: object, stop: StopCheck) -> dict[str, Backlog]:
    return backlogs(plan, stop)


def _verdict(own: Backlog) -> str:
    start = f"{own.queue} {'now has' if own.first else 'starts with'}"
    cleared = "It is unlikely to be cleared this week"
    if own.cleared is not None:
        cleared = f"The backlog should first be cleared by {_moment(own.cleared)}"
        if own.surely_cleared not in (None, own.cleared):
            cleared += f", and 9 times in 10 by {_moment(own.surely_cleared or 0)}"
    low, middle, high = (formats.number(each[-1]) for each in (own.low, own.middle, own.high))
    return (
        f"{start} {formats.number(own.at_first)} waiting. {cleared}. "
        f"The week ends with about {middle}{f' ({low} to {high})' * (low != high)}."
    )


def _moment(minute: int) -> str:
    day = (minute - 1) // DAY_MINUTES
    return f"{DAY_NAMES[day]} {formats.clock(minute - day * DAY_MINUTES)}"
