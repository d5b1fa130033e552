"""The History tab. It lays out the three cards, and turns what they ask for into edits."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from pathlib import Path

from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QStackedLayout,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from core.arrivals.learning import ArrivalModel
from core.arrivals.relearning import (
    Basis,
    basis_of,
    relearned,
    with_history,
    with_learned_calls,
    with_learned_rules,
)
from core.arrivals.unusual import with_choice
from core.model.errors import InputError
from core.model.history import History
from core.model.plan import Plan
from ui.kit import widgets
from ui.kit.places import tables_filter
from ui.kit.widgets import EmptyPage, PlanView, Switch, button, row
from ui.pages.forecast.history.backtest import BacktestCard
from ui.pages.forecast.history.summary import MODEL_NAMES, SummaryCard
from ui.pages.forecast.history.table import full_date
from ui.pages.forecast.history.unusual_days import UnusualDaysCard
from ui.state.document import Document

KEEP_FORECAST, REPLACE_FORECAST, CANCEL = "Keep my forecast", "Replace it", "Cancel"

_INVITATION = (
    "Open an export of past weeks' calls, by date and time. CallRoster learns from it how far a "
    "real week strays from its forecast, which is what the chance of meeting the target rests on. "
    "It can make the forecast too, or leave yours as it is."
)


class HistoryPanel(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._basis: Basis | None = None
        opener = button("Open a history…", self._choose_file, primary=True)
        self.empty = EmptyPage("No history yet", _INVITATION, opener)
        self.summary, self.unusual, self.backtest = SummaryCard(), UnusualDaysCard(), BacktestCard()
        self.switch = Switch("Show", ["Unusual days", "Do the promises come true?"])
        self._faces = QStackedLayout(self)
        self._faces.addWidget(self.empty)
        self._faces.addWidget(self._lay_out())
        self.summary.model.activated.connect(self._choose_model)
        self.summary.use_calls.clicked.connect(self._use_calls)
        self.summary.use_uncertainty.clicked.connect(self._use_uncertainty)
        self.summary.use_rules.clicked.connect(self._use_rules)
        self.summary.replace_history.clicked.connect(self._choose_file)
        self.unusual.chosen.connect(self._choose_day)

    def refresh(self) -> None:
        explanation = _INVITATION
        try:
            self._basis = basis_of(self.document.plan)
        except InputError as error:
            self._basis, explanation = None, str(error)
        self.empty.explanation.setText(explanation)
        self._faces.setCurrentIndex(int(self._basis is not None))
        if self._basis:
            self.summary.show_basis(self._basis)
            self.unusual.show_basis(self._basis)
            self.backtest.follow(self.document.plan, self._basis.model)

    def open_history(self, path: Path) -> None:
        """Take only the history from the file. The rules, the team and the roster stay."""
        from ui.importing.dialog import import_forecast

        imported = import_forecast(self, path, None)
        if imported and imported.history:
            self.take_history(imported.history, imported.calendar.region)
        elif imported:
            widgets.tell(
                self,
                f"{path.name} was read as one week's forecast, not as a history.",
                "A history has dates, and calls for more than one week.",
            )

    def take_history(self, history: History, region: str = "") -> None:
        """`region` is whose holidays to allow for, if the plan names none."""
        plan, answer = self.document.plan, REPLACE_FORECAST
        plan = replace(plan, calendar=replace(plan.calendar, region=plan.calendar.region or region))
        if any(plan.forecast.calls) and (self._basis is None or self._basis.own_calls):
            answer = widgets.ask(
                self,
                "Keep your own forecast?",
                "If you keep it, only the uncertainty is learned from the history.",
                [KEEP_FORECAST, REPLACE_FORECAST, CANCEL],
            )
        if answer != CANCEL:
            model = self._basis.model if self._basis else ArrivalModel.LEARNED
            keep = answer == KEEP_FORECAST
            self._edit("Learn from a history", lambda: with_history(plan, history, model, keep))

    def shut_down(self) -> None:
        self.backtest.job.worker.shut_down()

    def _lay_out(self) -> QWidget:
        cards = QStackedWidget()
        cards.addWidget(self.unusual)
        cards.addWidget(self.backtest)
        self.switch.switched.connect(cards.setCurrentIndex)
        right = QVBoxLayout()
        right.addLayout(row(self.switch, None))
        right.addWidget(cards, 1)
        page = QWidget()
        columns = QHBoxLayout(page)
        columns.setContentsMargins(12, 10, 12, 10)
        columns.setSpacing(12)
        columns.addWidget(self.summary, 5)
        columns.addLayout(right, 6)
        return page

    def _choose_file(self) -> None:
        kinds = tables_filter("Workbooks and text files")
        if name := QFileDialog.getOpenFileName(self, "Open a history", "", kinds)[0]:
            self.open_history(Path(name))

    def _choose_model(self, index: int) -> None:
        self._relearn("Change how the history is learned", model=list(MODEL_NAMES)[index])

    def _choose_day(self, day: date, include: bool) -> None:
        if self._basis:
            description = f"{'Learn from' if include else 'Leave out'} {full_date(day)}"
            self._relearn(description, with_choice(self._basis.history, day, include))

    def _use_uncertainty(self) -> None:
        self._relearn("Use the learned uncertainty")

    def _use_calls(self) -> None:
        if basis := self._basis:
            plan = self.document.plan
            self._edit("Use the learned forecast", lambda: with_learned_calls(plan, basis.model))

    def _use_rules(self) -> None:
        if basis := self._basis:
            self.document.edit(
                "Use the learned rules", with_learned_rules(self.document.plan, basis)
            )

    def _relearn(
        self, description: str, history: History | None = None, model: ArrivalModel | None = None
    ) -> None:
        if basis := self._basis:
            choices = history or basis.history, model or basis.model
            self._edit(description, lambda: relearned(self.document.plan, basis, *choices))

    def _edit(self, description: str, new_plan: Callable[[], Plan]) -> None:
        try:
            self.document.edit(description, new_plan())
        except InputError as error:
            self.refresh()
            widgets.tell(self, "Nothing was changed.", str(error))
