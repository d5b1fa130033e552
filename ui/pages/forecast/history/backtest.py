"""The backtest in the window: ranges against what came, and promised against achieved."""

from functools import partial

from PySide6.QtWidgets import (
    QGridLayout,
    QSizePolicy,
    QSpinBox,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from core.analysis.backtest import (
    MOST_AHEAD,
    PROMISES,
    RANGE_CHANCE,
    Backtest,
    Verdict,
    WeekTried,
    backtest,
    weeks_ahead,
)
from core.arrivals.learning import ArrivalModel
from core.model.errors import CallRosterError
from core.model.plan import Plan
from ui.kit import formats
from ui.kit.job_button import JobButton
from ui.kit.widgets import Card, EmptyPage, Switch, heading, label, note, row, set_role, tooltip
from ui.pages.forecast.history.range_chart import RangeChart
from ui.pages.forecast.history.table import TextTable, full_date
from ui.state.worker import Job

_WEEK_HEADINGS = ("Week of", "Days", "Low", "Forecast", "High", "Came", "Chance needed")
_PROMISE_HEADINGS = ("Promised", "Came true", "Luck allows", "Verdict")
_CHANCE_TIP = "Staffing for this chance, or any higher, would have met the target in that week."
_INVITATION = (
    "The test forecasts each past week from the weeks before it, staffs it for a 50%, 75% and "
    "90% chance, and counts how often the calls that really came would have been served on target."
)


class BacktestCard(Card):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Backtest")
        self._plan: Plan | None = None
        self._model = ArrivalModel.LEARNED
        self._inputs: object = None
        self.job = JobButton("Test on past weeks", self._make_job)
        self.ahead = QSpinBox(minimum=1, maximum=MOST_AHEAD)
        self.ahead.setAccessibleName("Weeks ahead")
        self.ahead.setToolTip(tooltip("How long before each week its forecast is made."))
        self.ahead.valueChanged.connect(self._start_afresh)
        self.invitation = EmptyPage("Not tested yet", _INVITATION)
        self.invitation.explanation.setFixedWidth(48 * self.fontMetrics().averageCharWidth())
        self.view = Switch("Show the weeks as", ["Chart", "Table"])
        self.chart, self.weeks = RangeChart(), TextTable("Past weeks", _WEEK_HEADINGS)
        if chance_needed := self.weeks.horizontalHeaderItem(len(_WEEK_HEADINGS) - 1):
            chance_needed.setToolTip(tooltip(_CHANCE_TIP))
        self.caption = note()
        self.achieved = [heading(scale=1) for _ in PROMISES]
        self.verdicts = [label() for _ in PROMISES]
        self._luck = [label() for _ in PROMISES]
        self._faces = QStackedWidget()
        self._faces.addWidget(self.invitation)
        self._faces.addWidget(self._lay_out_result())
        self.body.addLayout(row(self.job, self.ahead, label("weeks ahead"), None, self.view))
        self.body.addWidget(self._faces, 1)
        self.job.worker.succeeded.connect(self._show_result)
        self.job.worker.failed.connect(self._show_failure)
        self._invite(_INVITATION)

    def follow(self, plan: Plan, model: ArrivalModel) -> None:
        """A result stays only for as long as it describes the plan."""
        forecast = plan.forecast.handle_seconds, plan.forecast.monday, plan.calendar
        inputs = plan.history, plan.rules, forecast, plan.simulated.lift, plan.settings.seed, model
        self._plan, self._model = plan, model
        if inputs != self._inputs:
            self._inputs = inputs
            self.ahead.setValue(weeks_ahead(plan))
            self._start_afresh()

    def _start_afresh(self) -> None:
        self.job.worker.abandon()
        self._invite(_INVITATION)

    def _lay_out_result(self) -> QWidget:
        views = QStackedWidget()
        views.addWidget(self.chart)
        views.addWidget(self.weeks)
        for each in (views, self.chart, self.weeks):
            each.setMinimumHeight(4 * self.fontMetrics().height())
        views.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.view.switched.connect(views.setCurrentIndex)
        promises = QGridLayout()
        promises.setVerticalSpacing(2)
        headings = [label(text, "muted") for text in _PROMISE_HEADINGS]
        promised = [heading(formats.percent(promise), 1) for promise in PROMISES]
        lines = zip(promised, self.achieved, self._luck, self.verdicts, strict=True)
        for line, cells in enumerate([headings, *lines]):
            for column, cell in enumerate(cells):
                promises.addWidget(cell, line, column)
        result = QWidget()
        layout = QVBoxLayout(result)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(promises)
        layout.addSpacing(6)
        layout.addWidget(self.caption)
        layout.addWidget(views, 1)
        return result

    def _make_job(self) -> Job:
        assert self._plan, "the card is shown only once it follows a plan"
        return partial(backtest, self._plan, self._model, ahead=self.ahead.value())

    def _invite(self, text: str) -> None:
        self.invitation.explanation.setText(text)
        self._faces.setCurrentIndex(0)
        self.view.hide()

    def _show_failure(self, error: CallRosterError) -> None:
        self._invite(str(error))

    def _show_result(self, result: Backtest) -> None:
        inside = sum(week.in_range for week in result.weeks)
        self.caption.setText(
            f"Days were missed by {formats.percent(result.daily_miss, 1)}"
            f"{' in your forecasts' * result.own_forecasts}, against "
            f"{formats.percent(result.plain_daily_miss, 1)} for the last four weeks' average. "
            f"Calls (marks) fell in the {formats.percent(RANGE_CHANCE)} range (bars) in {inside} "
            f"of {len(result.weeks)} weeks{'' if result.complete else ' before you stopped'}."
        )
        self.chart.show_weeks(result.weeks)
        self.weeks.show_rows([_texts(week) for week in reversed(result.weeks)])
        for line, promise in enumerate(PROMISES):
            verdict = result.verdict(promise)
            self.achieved[line].setText(formats.percent(result.achieved(promise)))
            self._luck[line].setText("–".join(map(formats.percent, result.luck(promise))))
            self.verdicts[line].setText(verdict.capitalize())
            set_role(self.verdicts[line], "" if verdict is Verdict.HOLDS else "warning")
        self._faces.setCurrentIndex(1)
        self.view.show()


def _texts(week: WeekTried) -> tuple[str, ...]:
    calls = map(formats.number, (week.low, week.forecast, week.high, week.came))
    return full_date(week.monday), str(week.days), *calls, formats.chance(week.promise_needed)
