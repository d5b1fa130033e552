"""The Risk page: how the roster fares in each possible week, and how near the best it is."""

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
from ui.kit.widgets import Card, EmptyPage, PlanView, button, heading, label, row
from ui.pages.risk.account import Account
from ui.pages.risk.last_build import BuildPanel
from ui.pages.risk.simulation import SimulationBar
from ui.pages.risk.weeks import WeeksTable
from ui.state.builder import Builder
from ui.state.document import Document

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
        self.weeks = WeeksTable()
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

    def refresh(self) -> None:
        plan, score = self.document.plan, self.document.score
        self._faces.setCurrentIndex(int(plan.roster is not None or self._builder.busy))
        self.histogram.show_levels(
            score.levels if score else None, plan.rules.goal, self._simulated
        )
        self.verdict.setText(_verdict(score, plan) if score else "Working it out…")
        texts = _figures(score) if score else ["–"] * len(self.figures)
        for figure, text in zip(self.figures, texts, strict=True):
            figure.setText(text)
        self.weeks.show_score(score, real_calls(plan, score.weeks) if score else None)
        self._show_picked_week()

    def shut_down(self) -> None:
        self.simulation.shut_down()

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

        weeks, week, build = Card(), Card(), Card()
        weeks.body.addLayout(row(heading("Pick a week"), None, self._to_forecast))
        weeks.body.addWidget(self.weeks)
        self.weeks.setMinimumHeight(100)
        self.weeks.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        week.body.addWidget(self.week_view)
        build.body.addWidget(self.build_panel)

        self.tabs.addTab(_side_by_side((spread, 2), (self.account, 1)), "Chance and cost")
        self.tabs.addTab(_side_by_side((week, 3), (weeks, 2)), "Bad weeks")
        self.tabs.addTab(_side_by_side((build, 1)), "How close to the best")
        self.tabs.tabBar().setAccessibleName("Views of the risk")
        return self.tabs

    def _show_picked_week(self) -> None:
        score, week = self.document.score, self.weeks.week
        self._to_forecast.setEnabled(week is not None)
        if score is None or week is None:
            self.histogram.mark_week(None)
            self.week_view.show_week(None)
            return
        level = float(score.levels[week])
        self.histogram.mark_week(level, f"Week {week + 1}")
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


def _verdict(score: Score, plan: Plan) -> str:
    margin = formats.number(100 * score.confidence_margin, 1)
    return (
        f"The chance of meeting {agreement_name(plan)} is {formats.chance(score.confidence)}, "
        f"give or take {margin} points."
    )


def _figures(score: Score) -> list[str]:
    return [formats.percent(score.percentile(percent), 1) for percent in _PERCENTILES]
