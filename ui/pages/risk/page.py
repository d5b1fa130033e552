"""The Risk page: how the roster fares in each possible week, and how near the best it is."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QSizePolicy,
    QStackedLayout,
    QTabWidget,
    QWidget,
)

from core.analysis.scoring import Score
from core.analysis.verdict import agreement_name
from core.arrivals.sampling import real_calls
from core.model.plan import Plan
from core.model.week import Floats
from ui.charts.histogram import Histogram
from ui.charts.week_view import Layer, WeekView
from ui.kit import formats
from ui.kit.widgets import Card, EmptyPage, PlanView, button, heading, label, note, row
from ui.pages.risk.account import Account
from ui.pages.risk.backlog import BacklogPanel
from ui.pages.risk.last_build import BuildPanel
from ui.pages.risk.simulation import SimulationBar
from ui.pages.risk.weeks import WeeksTable
from ui.state.builder import Builder
from ui.state.document import Document

_BACKLOG = 3  # the tab
_PERCENTILES = {5: "Worst 1 in 20", 25: "Worst 1 in 4", 50: "Middle", 95: "Best 1 in 20"}


class RiskPage(PlanView):
    build_requested = Signal()

    def __init__(self, document: Document, builder: Builder) -> None:
        super().__init__(document, follows_score=True)
        self._builder = builder
        self._simulated: Floats | None = None
        self.verdict = label(wrap=True)
        self.histogram = Histogram()
        self.figures = [heading(scale=1) for _ in _PERCENTILES]
        self.account, self.tabs = Account(document), QTabWidget()
        self.simulation = SimulationBar(document)
        self.weeks, self.backlog, self.checked = WeeksTable(), BacklogPanel(document), note()
        self.week_view = WeekView(document, Layer.SERVICE)
        self.build_panel = BuildPanel(document, builder)
        self._to_forecast = button("Show the forecast", self.weeks.clearSelection)
        self._to_forecast.setProperty("role", "choice")
        self.empty = EmptyPage(
            "No roster to weigh up yet",
            "Build a roster, and this page shows how it fares in thousands of possible weeks: "
            "how often it meets the target, and what the bad weeks look like.",
            button("Build roster", self.build_requested.emit, primary=True),
        )
        self._faces = QStackedLayout(self)
        self._faces.addWidget(self.empty)
        self._faces.addWidget(self._lay_out())
        self.weeks.picked.connect(self._show_picked_week)
        self.simulation.simulated.connect(self._take_simulation)
        builder.busy_changed.connect(self.invalidate)
        document.queue_chosen.connect(self.invalidate)

    def refresh(self) -> None:
        plan, score = self.document.plan, self.document.score
        self._faces.setCurrentIndex(int(plan.roster is not None or self._builder.busy))
        self.verdict.setText(
            _verdict(score, plan, self.document.queue) if score else "Working it out…"
        )
        self.simulation.setVisible(not plan.rules.queues)
        self.checked.setVisible(bool(plan.rules.queues))
        self.checked.setText(_how_checked(plan, score) if score else "")
        self.tabs.setTabVisible(_BACKLOG, plan.rules.has_email)
        drawn = self._drawn()
        goal = drawn.goal if drawn else plan.rules.goal
        self.histogram.show_levels(drawn.levels if drawn else None, goal, self._simulated)
        texts = _figures(drawn) if drawn else ["–"] * len(self.figures)
        for figure, text in zip(self.figures, texts, strict=True):
            figure.setText(text)
        score = self.document.queue_score
        is_judged = score and (not score.outcome or score.outcome.checks)
        score = score if is_judged else score and replace(score, outcome=None, penalty_per_point=0)
        calls = real_calls(plan, score.weeks) if score and not plan.rules.queues else None
        self.weeks.show_score(score, calls)
        self._show_picked_week()

    def shut_down(self) -> None:
        self.simulation.shut_down()
        self.backlog.worker.shut_down()

    def _drawn(self) -> Score | None:
        """With all the queues chosen it is the weakest's, as their sum has no target."""
        score = self.document.score
        return score and score.queues.get(self.document.queue or score.weakest_queue, score)

    def _lay_out(self) -> QWidget:
        spread = Card()
        spread.setToolTip(
            "How the service level falls over thousands of possible weeks (scenarios), "
            "none of which the build saw"
        )
        spread.body.addWidget(self.verdict)
        spread.body.addWidget(self.histogram, 1)
        self.histogram.setMinimumHeight(80)
        figures = QGridLayout()
        figures.setVerticalSpacing(0)
        for column, (percent, caption) in enumerate(_PERCENTILES.items()):
            figures.addWidget(label(caption, "muted"), 0, column)
            figures.addWidget(self.figures[column], 1, column)
            tip = f"The {percent}th percentile: {percent}% of weeks fall below it"
            self.figures[column].setToolTip(tip)
        spread.body.addLayout(figures)
        spread.body.addWidget(self.simulation)
        spread.body.addWidget(self.checked)

        weeks, week, build, backlog = Card(), Card(), Card(), Card()
        backlog.body.addWidget(self.backlog)
        weeks.body.addLayout(row(heading("Pick a week"), None, self._to_forecast))
        weeks.body.addWidget(self.weeks)
        self.weeks.setMinimumHeight(100)
        self.weeks.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        week.body.addWidget(self.week_view)
        build.body.addWidget(self.build_panel)

        self.tabs.addTab(_side_by_side((spread, 2), (self.account, 1)), "Chance and cost")
        self.tabs.addTab(_side_by_side((week, 3), (weeks, 2)), "Bad weeks")
        self.tabs.addTab(_side_by_side((build, 1)), "How close to the best")
        self.tabs.addTab(_side_by_side((backlog, 1)), "Backlog")
        self.tabs.setTabVisible(_BACKLOG, False)
        self.tabs.tabBar().setAccessibleName("Views of the risk")
        return self.tabs

    def _show_picked_week(self) -> None:
        score, drawn, week = self.document.queue_score, self._drawn(), self.weeks.week
        self._to_forecast.setEnabled(week is not None)
        if score is None or drawn is None or week is None or week >= len(score.levels):
            self.histogram.mark_week(None)
            self.week_view.show_week(None)
            return
        level = float(score.levels[week])
        self.histogram.mark_week(float(drawn.levels[week]), f"Week {week + 1}")
        self.week_view.show_week(score.weeks[week], f"Week {week + 1}: {formats.percent(level, 1)}")

    def _take_simulation(self, levels: Floats | None) -> None:
        self._simulated = levels
        self.invalidate()


def _side_by_side(*cards: tuple[QWidget, int]) -> QWidget:
    """Each with its share of the width."""
    page = QWidget()
    layout = QHBoxLayout(page)
    layout.setContentsMargins(12, 8, 12, 8)
    layout.setSpacing(8)
    for card, share in cards:
        layout.addWidget(card, share)
    return page


def _how_checked(plan: Plan, score: Score) -> str:
    if plan.settings.formula_alone:
        return "By the formula alone, as the Rules ask. It can be some points off."
    if score.is_checked:
        return "Corrected by playing this roster call by call, routed by skill."
    return "Being checked again, call by call…"


def _verdict(score: Score, plan: Plan, queue: str | None = None) -> str:
    margin = formats.number(100 * score.confidence_margin, 1)
    if own := score.queues.get(name := queue or score.weakest_queue):
        has_target = own.outcome and own.outcome.checks
        alone = (
            f"its chance is {formats.chance(own.confidence)}" if has_target else "it has no target"
        )
        return (
            f"The chance that all pass is {formats.chance(score.confidence)}, give or take "
            f"{margin} points. Below is {name}{'' if queue else ', the weakest'}: {alone}."
        )
    return (
        f"The chance of meeting {agreement_name(plan)} is {formats.chance(score.confidence)}, "
        f"give or take {margin} points."
    )


def _figures(score: Score) -> list[str]:
    return [formats.percent(score.percentile(percent), 1) for percent in _PERCENTILES]
