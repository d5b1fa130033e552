"""How close the last build came to the best possible roster, and why it stopped."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.model.plan import Plan
from core.model.solving import Bounds, BuildReport, Method, Stopped
from ui.charts.bounds import BoundsPlot, GapPlot
from ui.kit import formats, theme
from ui.kit.outcome import is_loose, nearness
from ui.kit.widgets import PlanView, label, note, row
from ui.state.builder import Builder
from ui.state.document import Document

_LOOSE = (
    "Do not expect to save the gap: it is a ceiling. With breaks or too few people, the lower "
    "figure can lie well below any real roster."
)
_UNPROVEN = "With several queues no lower bound is proven, so there is no gap to show."


class BuildPanel(PlanView):
    def __init__(self, document: Document, builder: Builder) -> None:
        super().__init__(document)
        self._builder = builder
        self.bounds_plot, self.gap_plot = BoundsPlot(), GapPlot()
        self.key, self.outcome, self.basis = label(wrap=True), label(wrap=True), note()
        self.key.setTextFormat(self.key.textFormat().RichText)
        self.key.setToolTip("The upper bound, the lower bound and the optimality gap")
        self._plots, plots = QWidget(), row(self.bounds_plot, self.gap_plot)
        self._plots.setLayout(plots)
        plots.setContentsMargins(0, 0, 0, 0)
        plots.setStretch(0, 3)
        plots.setStretch(1, 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.key)
        layout.addWidget(self._plots, 1)
        layout.addWidget(self.outcome)
        layout.addWidget(self.basis)
        layout.addStretch()
        builder.progressed.connect(self.invalidate)
        builder.busy_changed.connect(self.invalidate)
        self.gap_plot.restyled.connect(self.invalidate)

    def refresh(self) -> None:
        plan, builder = self.document.plan, self._builder
        report = None if builder.busy else plan.report
        together = len(builder.mondays) > 1 and self.document.monday in builder.mondays
        is_last = builder.built and builder.built.report is report if together else False
        current = builder.busy or bool(
            report and (is_last or builder.trace[-1:] == [report.bounds])
        )
        trace = builder.trace if current else []
        self._plots.setVisible(current)
        for plot in (self.bounds_plot, self.gap_plot):
            plot.show_trace(trace)
        bounds = trace[-1] if trace else None  # the solver's figures stand only by its chart
        self.gap_plot.setVisible(not plan.rules.queues)
        self.key.setText(_key(bounds, builder.busy) if bounds else "")
        self.key.setVisible(bool(bounds))
        self.outcome.setText("Building…" if builder.busy else _outcome(plan, report))
        weeks = f" They are for the {len(builder.mondays)} weeks together." * together
        self.basis.setText(_basis(plan) + weeks if bounds else "")


def _key(bounds: Bounds, building: bool) -> str:
    """The chart's legend, with the latest figures."""
    upper, lower, gap = theme.colours().series[:3]
    parts = [(lower, f"No roster can cost less than {formats.money(bounds.lower)}")]
    if bounds.upper is not None and bounds.gap is not None:
        name = "Best roster so far" if building else "Roster as built"
        best = (upper, f"{name} {formats.money(bounds.upper)}")
        parts = [best, *parts, (gap, f"Gap {formats.percent(bounds.gap, 2)}")]
    if not bounds.is_proven:
        parts = [part for part in parts if part[0] == upper]
    dots = [
        f"<font color='{colour}'>●</font>\xa0{text.replace(' ', chr(160))}"
        for colour, text in parts
    ]
    return "&nbsp; ".join(dots)


def _outcome(plan: Plan, report: BuildReport | None) -> str:
    if report is None:
        return "This roster is not the end of a build. Build again to see how good it is."
    seconds = formats.number(report.bounds.seconds, 1)
    sentences = [f"Stopped after {seconds} s because {report.stopped.reason}."]
    if near := nearness(plan, report.bounds):
        sentences.append(f"As built, the roster was {near}.")
    elif plan.rules.queues:
        sentences.append(_UNPROVEN)
    if report.method is not Method.FAST or report.stopped is Stopped.FAILURE:
        sentences += report.notes  # these bear on the bounds; the Roster page lists all notes
    elif report.stopped is Stopped.STALLED and is_loose(report.bounds):
        sentences.append(_LOOSE)
    return formats.clocked(" ".join(sentences))


def _basis(plan: Plan) -> str:
    rate = "" if plan.rules.confidence_percent is None else " at the rate that your chance implies"
    breaks = ", with breaks spread over their windows" if plan.rules.has_breaks else ""
    return (
        f"These are the search's own yardstick, not costs to quote: wages plus a penalty{rate}, "
        f"on its own possible weeks{breaks}. Later edits are not counted."
    )
