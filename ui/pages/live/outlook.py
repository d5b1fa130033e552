"""Where the week is heading: three figures, why the chance moved, and two charts."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout

from core.analysis.outlook import Outlook
from core.analysis.queue_outlook import heading_of
from core.analysis.reasons import Reasons
from core.analysis.review import is_finished, result_of
from core.analysis.scoring import Score
from core.analysis.verdict import assumed, binding, level_needed, period_name
from core.model.actuals import moment
from core.model.agreement import Period
from core.model.plan import Plan
from core.queueing.banked import actuals_of
from ui.kit import formats, theme
from ui.kit.outcome import STYLE
from ui.kit.widgets import Card, PlanView, heading, label, note, row, set_role
from ui.pages.live.charts import CallsChart, LevelChart
from ui.state.document import Document
from ui.state.worker import Worker

_BAND_TIP = "Eight possible weeks in ten stay within the band. The thin line is the middle one."


class Figures(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_score=True)
        self.values = self.so_far, self.needed, self.chance = [heading(scale=1.4) for _ in range(3)]
        self.captions = [label(role="muted") for _ in self.values]
        document.queue_chosen.connect(self.invalidate)
        layout = QGridLayout(self)
        layout.setContentsMargins(2, 0, 0, 0)
        layout.setVerticalSpacing(0)
        layout.setHorizontalSpacing(24)
        for column, pair in enumerate(zip(self.values, self.captions, strict=True)):
            for place, text in enumerate(pair):
                layout.addWidget(text, place, column)

    def refresh(self) -> None:
        plan, score = self.document.queue_plan, self.document.queue_score
        actuals, is_over = actuals_of(self.document.plan), is_finished(self.document.plan)
        for part in (*self.values[1:], *self.captions[1:]):
            part.setVisible(not is_over or plan.agreement.period is not Period.WEEK)
        set_role(self.so_far, "")
        if not (actuals and score and score.outcome):
            for value in self.values:
                value.setText("…")
            return
        banked, needed = score.outcome.banked[0], level_needed(plan, score.outcome)
        estimate = "estimated " if actuals.is_estimated else ""
        now = formats.clocked(moment(actuals.now))
        name = period_name(plan, score.outcome.periods[0])
        self.so_far.setText(formats.percent(float(banked.level), 1) if banked.offered else "–")
        self.so_far.setToolTip(f"Over the {formats.number(float(banked.offered))} calls of {name}")
        self.needed.setText(_needed(needed if plan.agreement.has_level else None))
        self.chance.setText(formats.chance(score.confidence))
        wanted = (plan.rules.confidence_percent or 0) / 100
        set_role(self.chance, "warning" if score.is_clearly_below(wanted) else "")
        of = "service level" if plan.agreement.period is Period.WEEK else f"in {name}"
        captions = f"{estimate}{of} to {now}", "the rest must average", "chance now"
        for caption, text in zip(self.captions, captions, strict=True):
            caption.setText(text)
        if is_over and plan.agreement.period is Period.WEEK:
            result = result_of(self.document.plan)
            self.so_far.setText(result.words(STYLE))
            self.captions[0].setText("The week is over")
            set_role(self.so_far, "" if result.passed else "warning")


def _needed(level: float | None) -> str:
    if level is None:
        return "–"
    return "over 100%" if level > 1 else formats.percent(max(level, 0), 1)


class OutlookView(PlanView):
    worked_out = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document, follows_score=True)
        self.why, self.assumptions = label(wrap=True), note()
        self.calls, self.level = CallsChart(), LevelChart()
        self._keys = [label(), label()]
        self._worker = Worker(self)
        self._worker.succeeded.connect(self._show)
        self._asked: Plan | None = None
        self._queue = ""
        document.queue_chosen.connect(self.invalidate)
        cards, self._cards = QHBoxLayout(), list[Card]()
        titles = "Calls an hour", "Running service level"
        for title, key, chart in zip(titles, self._keys, (self.calls, self.level), strict=True):
            self._cards.append(card := Card())
            card.setToolTip(_BAND_TIP)
            card.body.setContentsMargins(10, 6, 10, 4)
            card.body.setSpacing(0)
            key.setTextFormat(Qt.TextFormat.RichText)
            key.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            key.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            top = row(heading(title, 1), key)
            top.setStretch(1, 1)
            card.body.addLayout(top)
            card.body.addWidget(chart, 1)
            cards.addWidget(card, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.why)
        layout.addLayout(cards, 1)
        layout.addWidget(self.assumptions)
        self.calls.restyled.connect(self._draw_keys)
        self._draw_keys()

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def refresh(self) -> None:
        """It waits for the score, so that the chance itself comes first."""
        plan, score = self.document.plan, self.document.score
        queue = self.document.queue or ""
        if plan is self._asked and queue == self._queue:
            return
        self._worker.abandon()
        self._asked, self._queue = None, queue
        self.why.setText("Working it out…")
        if score and actuals_of(plan):
            self._asked = plan
            self._worker.start(lambda _, stop: (plan, score, *heading_of(plan, score, queue, stop)))

    def shut_down(self) -> None:
        self._worker.shut_down()

    def _show(self, result: tuple[Plan, Score, Plan, Outlook, Reasons]) -> None:
        plan, score, own, ahead, why = result
        assert score.outcome
        self.why.setText(
            "For all the queues. " * bool(self._queue) + why.sentence(score.confidence, STYLE)
        )
        words = (
            "" if score.queues else binding(plan, score.outcome, STYLE),
            assumed(plan, score.outcome),
        )
        self.assumptions.setText(" ".join(filter(None, words)))
        self.assumptions.setVisible(any(words))
        for chart in (self.calls, self.level):
            chart.show_outlook(own, ahead)
        queue = plan.rules.queue(self._queue) if self._queue else None
        self._cards[1].setVisible(not queue or queue.is_live)  # the formula is not for email
        self.worked_out.emit()

    def _draw_keys(self) -> None:
        for key, name in zip(self._keys, ("forecast", "target"), strict=True):
            _write_key(key, name)


def _write_key(key: QLabel, dashed: str) -> None:
    scheme = theme.colours()
    parts = (
        (scheme.accent, "━", "so far"),
        (scheme.ramp[1], "■", "likely"),
        (scheme.series[1], "╍", dashed),
    )
    key.setText("&nbsp; ".join(f"<font color='{c}'>{mark}</font>&nbsp;{w}" for c, mark, w in parts))
