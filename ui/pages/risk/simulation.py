"""Check by simulation: the button, its progress and its verdict, under the Risk histogram."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QWidget

from core.analysis.simulation import Simulation, simulate
from core.model.errors import CallRosterError, Cancelled
from core.model.plan import Plan
from ui.kit import formats
from ui.kit.job_button import JobButton
from ui.kit.widgets import note, set_role, tooltip
from ui.state.document import Document
from ui.state.worker import Job

_INVITATION = "A second opinion: plays this roster call by call, with no queue formula."
_EXPLANATION = (
    "The formula takes each interval by itself. In the simulation, queues carry over, callers "
    "hang up, agents finish the call in hand, and shrinkage takes whole shifts. The count of "
    "calls also varies by luck, which widens the spread at a small centre."
)


class SimulationBar(QWidget):
    """`simulated` carries each played week's service level, and None once they are out of date."""

    simulated = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._inputs = _inputs(document.plan)
        self.job = JobButton("Check by simulation", self._make_job)
        self.verdict = note()
        self.setToolTip(tooltip(_EXPLANATION))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.job, 0, Qt.AlignmentFlag.AlignVCenter)
        layout.addWidget(self.verdict, 1)
        self.job.worker.succeeded.connect(self._show_result)
        self.job.worker.failed.connect(self._show_failure)
        document.changed.connect(self._follow_plan)
        self._start_afresh()

    def shut_down(self) -> None:
        self.job.worker.shut_down()

    def _make_job(self) -> Job:
        self._say("Stop keeps the weeks played so far.")
        return partial(simulate, self._document.plan, None)

    def _follow_plan(self) -> None:
        if (inputs := _inputs(self._document.plan)) != self._inputs:
            self._inputs = inputs
            self._start_afresh()

    def _start_afresh(self) -> None:
        self.job.worker.abandon()
        self.job.setEnabled(self._document.plan.roster is not None)
        self._say(_INVITATION)
        self.simulated.emit(None)

    def _show_result(self, played: Simulation) -> None:
        self._say(_verdict(played, self._document.plan.rules.target), role="")
        self.simulated.emit(played.levels)

    def _show_failure(self, error: CallRosterError) -> None:
        self._say(str(error), "muted" if isinstance(error, Cancelled) else "warning")
        self.simulated.emit(None)

    def _say(self, text: str, role: str = "muted") -> None:
        self.verdict.setText(text)
        set_role(self.verdict, role)


def _inputs(plan: Plan) -> object:
    return plan.forecast, plan.rules, plan.roster, plan.settings.seed


def _verdict(played: Simulation, target: str) -> str:
    points = formats.number(100 * abs(played.difference), 1)
    if abs(played.difference) <= max(played.difference_margin, 0.0005):
        against = "as by the formula, within luck"
    else:
        against = f"{points} points {'above' if played.difference > 0 else 'below'} the formula"
    return (
        f"Simulated (the outline): {formats.chance(played.confidence)} of "
        f"{formats.number(len(played.levels))} weeks met {target}. The average service level was "
        f"{formats.percent(played.levels.mean(), 1)}, {against}."
    )
