"""The plan's week as a heatmap of calls, staff, service level or over- and under-staffing."""

from enum import IntEnum
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout

from core.analysis.scoring import WeekDetail, week_detail
from core.model.week import Floats
from ui.charts.heatmap import Heatmap
from ui.charts.scales import Scale, amount_scale, service_scale, surplus_scale
from ui.kit import formats
from ui.kit.widgets import PlanView, Switch, label, row, tooltip
from ui.state.document import Document


class Layer(IntEnum):
    CALLS = 0
    STAFF = 1
    SERVICE = 2
    SURPLUS = 3


class WeekView(PlanView):
    """Shows the forecast's week until `show_week` names another."""

    def __init__(
        self, document: Document, layer: Layer = Layer.SURPLUS, upright: bool = False
    ) -> None:
        """`upright` is for a narrow place: the days run across, as they do in a roster."""
        super().__init__(document)
        self._calls: Floats | None = None
        self.heatmap = Heatmap(upright=upright)
        self.caption = label(_FORECAST_WEEK, "muted")
        self.caption.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._caption = _FORECAST_WEEK
        service = "Service" if upright else "Service level"
        self.switch = Switch("Heatmap of", ["Calls", "Staff", service, "Over/under"])
        self.switch.choose(layer)
        self.switch.switched.connect(self.invalidate)
        self.switch.setToolTip(_FORECAST_WEEK if upright else "")
        top = row(self.switch, None if upright else self.caption)
        top.setStretch(1, 1)
        top.setSpacing(_GAP)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.heatmap, 1)
        document.queue_chosen.connect(self.invalidate)

    def show_week(self, calls: Floats | None, caption: str = "") -> None:
        """One possible week, by its calls; None goes back to the forecast's."""
        if calls is not None or self._calls is not None:
            self._calls = calls
            self._caption = caption or _FORECAST_WEEK
            self._fit_caption()
            self.invalidate()

    def refresh(self) -> None:
        plan = self.document.plan
        queue = plan.rules.queue(self.document.queue or "")
        service = self.switch.buttons[Layer.SERVICE]
        service.setEnabled(queue is None or queue.is_live)  # email has no level by interval
        if service.isChecked() and not service.isEnabled():
            self.switch.choose(Layer.SURPLUS)
        fits = self._calls is not None and len(self._calls) == plan.grid.size
        week = week_detail(plan, self._calls if fits else None, self.document.queue or "")
        self._fit_caption()
        values, scale = self._layer(week)
        describe = partial(_describe, week)
        self.heatmap.show_values(plan.grid, values, scale, plan.forecast.monday, describe)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_caption()

    def _fit_caption(self) -> None:
        room = self.width() - self.switch.sizeHint().width() - _GAP
        queue = self.document.queue or "All queues as one"
        caption = f"{queue}. {self._caption}" if self.document.plan.rules.queues else self._caption
        fitted = self.fontMetrics().elidedText(caption, Qt.TextElideMode.ElideRight, room)
        self.caption.setText(fitted)
        self.caption.setToolTip(tooltip(caption))

    def _layer(self, week: WeekDetail) -> tuple[Floats, Scale]:
        in_use = np.where((week.calls > 0) | (week.on_duty > 0), 1, np.nan)
        match Layer(self.switch.index):
            case Layer.CALLS:
                return week.calls * in_use, amount_scale("Calls", week.calls)
            case Layer.STAFF:
                return week.on_duty * in_use, amount_scale("People on duty", week.on_duty)
            case Layer.SERVICE:
                levels = np.where(week.calls > 0, week.measures.service_level, np.nan)
                return levels, service_scale(self.document.queue_plan.rules.goal)
            case Layer.SURPLUS:
                return week.surplus * in_use, surplus_scale(week.surplus)


_FORECAST_WEEK = "If calls come as forecast"
_GAP = 12


def _describe(week: WeekDetail, interval: int) -> str:
    calls, measures = week.calls[interval], week.measures
    lines = [
        f"Calls: {formats.number(calls, 1)}",
        f"On duty: {formats.number(week.on_duty[interval], 1)}",
    ]
    if calls > 0 and np.isnan(measures.service_level[interval]):  # email, which can wait
        lines.append(f"Needed to do them as they come: {formats.number(week.needed[interval], 1)}")
    elif calls > 0:
        lines += [
            f"Needed for the target: {formats.number(week.needed[interval], 1)}",
            f"Service level: {formats.percent(measures.service_level[interval], 1)}",
            f"Abandoned: {formats.percent(measures.abandon_rate[interval], 1)}",
            f"Occupancy: {formats.percent(measures.occupancy[interval])}",
        ]
        if np.isfinite(measures.answer_seconds[interval]):
            lines.append(f"Speed of answer: {formats.number(measures.answer_seconds[interval])} s")
    return "\n".join(lines)
