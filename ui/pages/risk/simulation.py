"""Check by simulation, under the Risk histogram: the button, what it found, and adopting that."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.analysis.adopting import is_stale, with_verdict
from core.analysis.simulation import Further, Simulation, simulate
from core.model.agreement import Period
from core.model.errors import CallRosterError, Cancelled
from core.model.plan import Plan
from core.queueing.banked import actuals_of
from ui.kit import formats
from ui.kit.form import NumberField
from ui.kit.job_button import JobButton
from ui.kit.widgets import button, note, row, set_role, tooltip
from ui.state.document import Document
from ui.state.worker import Job

_INVITATION = "A second opinion: plays this roster call by call, with no queue formula."
_EXPLANATION = (
    "The formula takes each interval by itself. In the simulation, queues carry over, callers "
    "hang up, agents finish the call in hand, and shrinkage takes whole shifts. The count of "
    "calls also varies by luck, which widens the spread at a small centre."
)
_ADOPTING = (
    "Corrects the formula by what the simulation found. Every chance and every build then follows "
    "the simulation, and the correction is saved with the plan."
)
_SPREAD = (
    "How far one simulated call's length is from the average: the standard deviation of a "
    "lognormal. Left empty, lengths are exponential, as the formula assumes."
)


class SimulationBar(QWidget):
    """`simulated` carries each played week's service level, and None once they are out of date."""

    simulated = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._inputs = _inputs(document.plan)
        self._played: Simulation | None = None
        self.job = JobButton("Check by simulation", self._make_job)
        self.job.setToolTip(tooltip(_EXPLANATION))
        self.adopt = button("Go by the simulation", self._adopt)
        self.adopt.setToolTip(tooltip(_ADOPTING))
        self.drop = button("Go by the formula", self._drop)
        self.spread = NumberField(
            document,
            "simulated.call_spread",
            "Calls differ in length by",
            "%",
            blank="100",
            share=True,
            characters=3,
        ).explained(_SPREAD)
        self.verdict = note()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(row(self.job, self.adopt, self.drop, None, self.spread))
        layout.addWidget(self.verdict)
        self.job.worker.succeeded.connect(self._show_result)
        self.job.worker.failed.connect(self._show_failure)
        self.job.worker.busy_changed.connect(self._offer)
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
        elif not self.job.worker.busy:
            self._describe()

    def _start_afresh(self) -> None:
        self.job.worker.abandon()
        self.job.setEnabled(self._document.plan.roster is not None)
        self._played = None
        self._describe()
        self.simulated.emit(None)

    def _show_result(self, played: Simulation) -> None:
        self._played = played
        self._describe()
        self.simulated.emit(None if _left_out(self._document.plan) else played.levels)

    def _show_failure(self, error: CallRosterError) -> None:
        self._say(str(error), "muted" if isinstance(error, Cancelled) else "warning")
        self.simulated.emit(None)

    def _adopt(self) -> None:
        if self._played:
            plan = with_verdict(self._document.plan, self._played.verdict)
            self._document.edit("Go by the simulation", plan)

    def _drop(self) -> None:
        self._document.edit("Go by the formula", with_verdict(self._document.plan, None))

    def _describe(self) -> None:
        plan, played = self._document.plan, self._played
        if played and not (played.verdict and played.verdict == plan.simulated.adopted):
            self._say(_verdict(played, plan), role="")
        elif plan.simulated.adopted:
            self._say(_adopted(plan, bool(played)), "warning" if is_stale(plan) else "muted")
        else:
            self._say(_INVITATION)
        self._offer()

    def _offer(self) -> None:
        adopted, idle = self._document.plan.simulated.adopted, not self.job.worker.busy
        is_new = bool(self._played and self._played.verdict not in (None, adopted))
        self.adopt.setVisible(idle and is_new)
        self.drop.setVisible(idle and adopted is not None and not is_new)

    def _say(self, text: str, role: str = "muted") -> None:
        self.verdict.setText(text)
        set_role(self.verdict, role)


def _inputs(plan: Plan) -> object:
    played = plan.simulated.call_spread, plan.carried_in, plan.agreement, _left_out(plan)
    return plan.forecast, plan.rules, plan.roster, plan.settings.seed, played


def _left_out(plan: Plan) -> str:
    """What the chance shown counts, and a simulation of whole weeks does not."""
    if actuals_of(plan):
        return "what has happened so far"
    return "" if plan.agreement.period is Period.WEEK else "the rest of the period"


def _adopted(plan: Plan, just_now: bool) -> str:
    verdict = plan.simulated.adopted
    assert verdict
    points = f"{formats.signed(100 * verdict.difference, 1)} points of service level"
    text = f"The chance and each build go by the simulation: {points}."
    if is_stale(plan):
        return f"{text} That was at {formats.number(verdict.handle_seconds)} s a call. Check again."
    return f"{text} Build again to make use of it." if just_now else text


def _verdict(played: Simulation, plan: Plan) -> str:
    assert played.further
    assert played.formula_further
    met = plan.rules.target if len(plan.agreement.targets) == 1 else "every target"
    names = "service level", "abandoned", "speed of answer", "occupancy"
    simulated = _figures(played.levels.mean(), played.further)
    by_formula = _figures(played.formula_levels.mean(), played.formula_further)
    figures = ", ".join(map("{} {} ({})".format, names, simulated, by_formula))
    if left_out := _left_out(plan):
        return (
            f"The simulation plays whole weeks, without {left_out}, so it gives no chance of its "
            f"own. Go by it to correct the chance above. On average, with the formula's in "
            f"brackets: {figures}."
        )
    return (
        f"Simulated (the outline): {formats.chance(played.confidence)} of "
        f"{formats.number(len(played.levels))} weeks met {met}. "
        f"On average, with the formula's in brackets: {figures}."
    )


def _figures(level: float, further: Further) -> tuple[str, ...]:
    return (
        formats.percent(level, 1),
        formats.percent(further.abandon_rate, 1),
        f"{formats.number(further.answer_seconds)} s",
        formats.percent(further.occupancy),
    )
