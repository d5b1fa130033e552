"""The figures above every page: the roster on screen, under the inputs on screen."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from core.analysis.payroll import paid_absence
from core.analysis.review import is_finished, result_of
from core.analysis.scoring import Score
from core.analysis.verdict import agreement_name
from core.model.actuals import moment
from core.model.digest import inputs_of
from core.model.plan import Plan
from core.queueing.banked import actuals_of
from core.rostering.build import is_as_built
from ui.charts.bounds import BoundsPlot
from ui.kit import formats
from ui.kit.numbers import number_entry
from ui.kit.outcome import lines_to_fill, nearness, queue_rows
from ui.kit.widgets import heading, label, note, set_role, tooltip
from ui.state.builder import Builder
from ui.state.document import Document
from ui.window.assumed import AssumedLink
from ui.window.queue_picker import QueuePicker


@dataclass(frozen=True)
class _Measure:
    caption: str
    meaning: str
    value: Callable[[Score], float]
    text: Callable[[float], str]
    change: Callable[[float], str]
    worse: str = "−"  # the sign of a change for the worse


def _points(change: float) -> str:
    return formats.signed(100 * change, 1)


def _more_money(change: float) -> str:
    return ("+" if change > 0 else "−") + formats.money(abs(change)) if round(change) else "0"


_MEASURES = (
    _Measure(
        "chance",
        "The share of possible weeks (scenarios) in which this roster meets the agreement",
        lambda score: score.confidence,
        formats.chance,
        _points,
    ),
    _Measure(
        "service level",
        "The service level (TSF) of the agreement's period, on average, with what is past",
        lambda score: score.mean_tsf,
        lambda level: formats.percent(level, 1),
        _points,
    ),
    _Measure(
        "wages",
        "For the week's paid hours",
        lambda score: score.labor_cost,
        formats.money,
        _more_money,
        "+",
    ),
    _Measure(
        "people",
        "With at least one shift",
        lambda score: score.people,
        formats.number,
        formats.signed,
        "+",
    ),
)


class Figure(QWidget):
    """A value, how the last edit changed it, and what it is."""

    def __init__(self, measure: _Measure) -> None:
        super().__init__()
        self._measure, self._width = measure, 0
        self.value, self.change = heading(scale=1.7), label(role="accent")
        self.caption = label(measure.caption, "muted")
        self.setToolTip(measure.meaning)
        self.change.setToolTip("Since your last change")
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setVerticalSpacing(0)
        layout.addWidget(self.value, 0, 0)
        layout.addWidget(self.change, 0, 1, Qt.AlignmentFlag.AlignVCenter)
        layout.addWidget(self.caption, 1, 0, 1, 2)
        layout.setColumnStretch(1, 1)

    def show_score(self, score: Score | None, before: Score | None) -> None:
        measure = self._measure
        self.setMinimumWidth(0 if score else self._width)  # its neighbours wait where they are
        self.value.setText(measure.text(measure.value(score)) if score else "…")
        change = (
            measure.change(measure.value(score) - measure.value(before)) if score and before else ""
        )
        self.change.setText(change if change.startswith(("+", "−")) else "")
        set_role(self.change, "warning" if change.startswith(measure.worse) else "accent")
        self.setAccessibleName(f"{self.value.text()} {self.caption.text()} {self.change.text()}")
        self._width = max(self.sizeHint().width(), self.minimumWidth())

    def show_fact(self, value: str, caption: str, is_bad: bool = False) -> None:
        """In place of a figure, once the week is over."""
        for text, words in ((self.value, value), (self.caption, caption), (self.change, "")):
            text.setText(words)
        set_role(self.value, "warning" if is_bad else "")
        self.setAccessibleName(f"{value} {caption}")


class Headline(QFrame):
    def __init__(self, document: Document, builder: Builder) -> None:
        super().__init__()
        self._document, self._builder = document, builder
        self.setProperty("role", "strip")
        self.setAccessibleName("Headline figures")
        self.figures = [Figure(measure) for measure in _MEASURES]
        self._checked: Plan | None = None
        self._matches = False
        self.prompt, self.picker = note(), QueuePicker(document)
        self.assumed = AssumedLink(document)
        self.status, self.detail = heading(scale=1), label(role="muted")
        self.bounds = BoundsPlot()
        self.bounds.setFixedSize(120, 42)
        self.bounds.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        for side in ("left", "bottom"):
            self.bounds.hideAxis(side)
        self.bounds.plotItem.layout.setContentsMargins(0, 0, 0, 0)

        build = QVBoxLayout()
        build.setSpacing(0)
        for text, edge in [(self.status, "AlignBottom"), (self.detail, "AlignTop")]:
            text.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag[edge])
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            build.addWidget(text)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(18, 4, 14, 6)
        layout.setSpacing(18)
        for figure in self.figures:
            layout.addWidget(figure)
        layout.addWidget(self.assumed)
        layout.addWidget(self.prompt, 2)
        layout.addLayout(build, 1)
        layout.addWidget(self.bounds)
        layout.addWidget(self.picker)
        self.picker.refresh()
        self.assumed.refresh()
        self.setFixedHeight(self.figures[0].sizeHint().height() + 12)

        document.scored.connect(self._show_figures)
        document.scored.connect(self._show_queues)
        for signal in (document.changed, builder.progressed, builder.busy_changed):
            signal.connect(self._show_build)
        self._show_figures()
        self._show_queues()
        self._show_build()

    def _show_queues(self) -> None:
        """With several, the chance is that all pass, and the weakest is named under it."""
        plan, score, chance = self._document.plan, self._document.score, self.figures[0]
        rows = queue_rows(plan, score) if score else []
        lines = [
            f"{name}: target {goal}, expected {mean}, chance {own}"
            for name, goal, mean, own in rows
        ]
        chance.setToolTip(tooltip("\n".join([_MEASURES[0].meaning, *lines])))
        if not chance.caption.text().startswith("chance") or not plan.rules.queues:
            return
        caption = "chance that all pass"
        if score:
            room = 14 * self.fontMetrics().averageCharWidth()
            name = self.fontMetrics().elidedText(
                score.weakest_queue, Qt.TextElideMode.ElideRight, room
            )
            caption += f" (weakest: {name})"
            if not score.is_checked:
                chance.change.setText(f"{chance.change.text()} checking…".strip())
        chance.caption.setText(caption)
        chance.setAccessibleName(f"{chance.value.text()} {caption} {chance.change.text()}")

    def _show_figures(self) -> None:
        plan, score = self._document.plan, self._document.score
        chance, wanted = self.figures[0], plan.rules.confidence_percent
        short = bool(score and wanted and score.is_clearly_below(wanted / 100))
        reminder = f" (you want {number_entry(wanted or 0)}%)" if short else ""
        chance.caption.setText(f"chance of {agreement_name(plan)}{reminder}")
        set_role(chance.value, "warning" if short else "")
        self.figures[1].caption.setText(
            "expected service level" if actuals_of(plan) else "service level"
        )
        to_hire = lines_to_fill(plan)
        self.figures[-1].caption.setText(
            f"people ({formats.number(to_hire)} to hire)" if to_hire else "people"
        )
        for figure in self.figures:
            figure.setVisible(plan.roster is not None)
            figure.show_score(score, self._document.previous_score)
        absence = paid_absence(plan).pay if plan.roster else 0
        self.figures[2].caption.setText(
            "wages" + f" (+ {formats.money(absence)} absence)" * bool(absence)
        )
        if is_finished(plan) and plan.agreement.period == "week":
            result = result_of(plan)
            chance.show_fact(
                "Passed" if result.passed else "Missed", agreement_name(plan), not result.passed
            )
            self.figures[1].show_fact(formats.percent(result.level, 1), "service level")

    def _show_build(self) -> None:
        plan, builder = self._document.plan, self._builder
        status = detail = why = ""
        if builder.busy:
            status = (
                f"Building {weeks} weeks…" if (weeks := len(builder.mondays)) > 1 else "Building…"
            )
            detail = nearness(plan, builder.trace[-1]) if builder.trace else ""
            self.bounds.show_trace(builder.trace)
        elif plan.roster and (actuals := actuals_of(plan)):
            status, detail = (
                "Finished" if is_finished(plan) else "Live",
                f"up to {formats.clocked(moment(actuals.now))}",
            )
        elif plan.report and self._is_as_built(plan):
            status = f"Built in {formats.number(plan.report.bounds.seconds, 1)} s"
            detail = nearness(plan, plan.report.bounds) or "no proven bound" * bool(
                plan.rules.queues
            )
            why = f"It stopped because {plan.report.stopped.reason}. The Risk page says more."
        elif plan.roster and (builder.built or plan.report):
            status, detail = "Changed since it was built", "F5 builds again from here"
        self.bounds.setVisible(builder.busy and not plan.rules.queues)
        for text, words in [(self.status, status), (self.detail, detail)]:
            text.setText(words)
            text.setToolTip(tooltip(why or f"{status}\n{detail}".strip()))
        self.prompt.setVisible(plan.roster is None)
        is_ours = builder.busy and self._document.monday in builder.mondays
        self.prompt.setText("Looking for a first roster…" if is_ours else _next_step(plan))

    def _is_as_built(self, plan: Plan) -> bool:
        """A reopened plan is checked against its report, once: that is too slow for every edit."""
        if self._builder.built and self._builder.built.report is plan.report:
            return self._builder.is_as_built
        first = self._checked
        if first is None or first.report is not plan.report:
            first = self._checked = plan
            self._matches = is_as_built(plan)
        return self._matches and (plan.roster, inputs_of(plan)) == (first.roster, inputs_of(first))


def _next_step(plan: Plan) -> str:
    calls = sum(plan.forecast.calls)
    if not calls:
        return "No calls yet. Type or paste them on the Forecast page, or import a file."
    if queues := plan.rules.queues:
        count = formats.count(len(queues), "queue")
        return (
            f"{count}. Check them in the Rules, give the Team its skills, then Build roster (F5)."
        )
    usual = f", taken to last {formats.number(plan.rules.handle_seconds)} seconds each"
    return (
        f"{formats.number(calls)} calls{'' if plan.forecast.handle_seconds else usual}. "
        "Check the Rules, then Build roster (F5)."
    )
