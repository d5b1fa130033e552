"""How close the last build came to the best possible roster, and why it stopped."""

from PySide6.QtWidgets import QVBoxLayout

from core.model.plan import Plan
from core.model.solving import Bounds, BuildReport
from ui import formats, theme
from ui.charts.bounds import BoundsPlot, GapPlot
from ui.document import Document
from ui.widgets import PlanView, label, note, row
from ui.window.builder import Builder


class BuildPanel(PlanView):
    def __init__(self, document: Document, builder: Builder) -> None:
        super().__init__(document)
        self._builder = builder
        self.bounds_plot, self.gap_plot = BoundsPlot(), GapPlot()
        self.key, self.outcome, self.basis = label(wrap=True), label(wrap=True), note()
        self.key.setTextFormat(self.key.textFormat().RichText)
        self.key.setToolTip("The upper bound, the lower bound and the optimality gap")
        plots = row(self.bounds_plot, self.gap_plot)
        plots.setStretch(0, 3)
        plots.setStretch(1, 2)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.key)
        layout.addLayout(plots, 1)
        layout.addWidget(self.outcome)
        layout.addWidget(self.basis)
        layout.addStretch()
        builder.progressed.connect(self.invalidate)
        builder.busy_changed.connect(self.invalidate)
        self.gap_plot.restyled.connect(self.invalidate)

    def refresh(self) -> None:
        plan, builder = self.document.plan, self._builder
        report = None if builder.busy else plan.report
        current = builder.busy or bool(report and builder.trace[-1:] == [report.bounds])
        trace = builder.trace if current else []
        for plot in (self.bounds_plot, self.gap_plot):
            plot.setVisible(current)
            plot.show_trace(trace)
        bounds = trace[-1] if trace else report.bounds if report else None
        self.key.setText(_key(bounds) if bounds else "")
        self.key.setVisible(bool(bounds))
        self.outcome.setText("Building…" if builder.busy else _outcome(report))
        self.basis.setText(_basis(plan) if bounds else "")


def _key(bounds: Bounds) -> str:
    """The chart's legend, with the latest figures."""
    upper, lower, gap = theme.colours().series[:3]
    parts = [(lower, f"No roster can cost less than {formats.money(bounds.lower)}")]
    if bounds.upper is not None and bounds.gap is not None:
        best = (upper, f"Best roster so far {formats.money(bounds.upper)}")
        parts = [best, *parts, (gap, f"Gap {formats.percent(bounds.gap, 2)}")]
    dots = [
        f"<font color='{colour}'>●</font>\xa0{text.replace(' ', chr(160))}"
        for colour, text in parts
    ]
    return "&nbsp; ".join(dots)


def _outcome(report: BuildReport | None) -> str:
    if report is None:
        return "This roster is not the end of a build. Build again to see how good it is."
    seconds = formats.number(report.bounds.seconds, 1)
    return " ".join([f"Stopped after {seconds} s because {report.stopped.reason}.", *report.notes])


def _basis(plan: Plan) -> str:
    rate = "" if plan.rules.confidence_percent is None else " at the rate that your chance implies"
    return (
        f"The bounds are wages plus expected penalty{rate}, on the solver's own weeks, with breaks "
        "spread over their windows. They describe the plan as built, before any later edit."
    )
