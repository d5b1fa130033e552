"""What the agreement asks for, over what period, and how that period stands so far."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.model.agreement import Period, Standing
from core.model.plan import Plan
from core.model.rules import Formula
from ui.kit.form import CheckField, ChoiceField, NumberField, with_value
from ui.kit.widgets import PlanView, note
from ui.pages.rules.cards import card, in_columns
from ui.pages.rules.fields import AimChoice
from ui.state.document import Document

_FORMULAS = {formula: formula.capitalize() for formula in Formula}
_PERIODS = {Period.WEEK: "Each week", Period.MONTH: "Each month", Period.WEEKS: "Several weeks"}


def target_tab(document: Document, aim: AimChoice) -> QWidget:
    level = card(
        "Service level",
        NumberField(document, "rules.target_percent", "Answer this share of calls", "%"),
        NumberField(document, "rules.target_seconds", "Within", "seconds"),
        ChoiceField(document, "rules.formula", "Counted as", _FORMULAS).explained(
            "How your agreement treats callers who hang up. An early abandon is one who hangs up "
            "within the threshold."
        ),
    )
    further = card(
        "Further targets",
        NumberField(
            document, "agreement.max_abandon_percent", "Abandon rate, at most", "%", blank="none"
        ),
        NumberField(
            document,
            "agreement.max_answer_seconds",
            "Speed of answer, at most",
            "seconds",
            blank="none",
        ).explained("ASA: the average wait of the calls that are answered."),
        CheckField(document, "agreement.has_level", "The service level counts too").explained(
            "Clear this where the agreement has only these further targets."
        ),
    )
    return in_columns([level, further], [card("What the roster should aim for", aim)])


class PeriodTab(PlanView):
    """It shows only what the chosen period needs."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._weeks = NumberField(document, "agreement.weeks", "Weeks in the period", whole=True)
        self._weeks.write = _with_weeks
        self._left = NumberField(
            document, "agreement.weeks_left", "Weeks left, with this one", whole=True
        )
        self._left.write = _with_weeks_left
        self._remark = note()
        period = ChoiceField(document, "agreement.period", "The targets must hold over", _PERIODS)
        self._so_far = card(
            "The period so far, before this week",
            _SoFarField(document, "calls", "Calls offered", "", "none"),
            _SoFarField(document, "level_percent", "Service level", "%", "none"),
            _SoFarField(document, "abandon_percent", "Abandon rate", "%", "estimated"),
            _SoFarField(document, "answer_seconds", "Speed of answer", "seconds", "estimated"),
            note("A good start leaves room to spare, and a poor one must be made up."),
        )
        policy = self._so_far.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self._so_far.setSizePolicy(policy)
        judged = card("Period", period, self._weeks, self._left, self._remark)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(in_columns([judged], [self._so_far]))

    def refresh(self) -> None:
        period, is_dated = self.document.plan.agreement.period, self.document.plan.forecast.monday
        self._weeks.setVisible(period is Period.WEEKS)
        self._left.setVisible(period is Period.WEEKS or (period is Period.MONTH and not is_dated))
        self._so_far.setVisible(period is not Period.WEEK)
        remark = "The chance is for the whole period, with later weeks staffed like this one."
        if period is Period.WEEK:
            remark = "Each week stands alone. Choose a longer period if your agreement has one."
        elif period is Period.MONTH and not is_dated:
            remark += " The forecast has no dates, so say how many weeks are left."
        self._remark.setText(remark)


class _SoFarField(NumberField):
    """The calls and their service level come and go together."""

    def __init__(self, document: Document, part: str, caption: str, unit: str, blank: str) -> None:
        super().__init__(document, f"agreement.so_far.{part}", caption, unit, blank=blank)
        self._part = part
        self.write = self._with_figure

    @property
    def value(self) -> Any:
        return getattr(self.document.plan.agreement.so_far, self._part, None)

    def _with_figure(self, plan: Plan, figure: Any) -> Plan:
        so_far = plan.agreement.so_far
        if figure is None and (so_far is None or self._part in ("calls", "level_percent")):
            return with_value(plan, "agreement.so_far", None)
        so_far = so_far or Standing(0, plan.rules.target_percent)
        return with_value(plan, "agreement.so_far", replace(so_far, **{self._part: figure}))


def _with_weeks(plan: Plan, weeks: int) -> Plan:
    """A period that has not begun stays so."""
    old = plan.agreement
    left = weeks if old.weeks_left == old.weeks else min(old.weeks_left, weeks)
    return replace(plan, agreement=replace(old, weeks=weeks, weeks_left=left))


def _with_weeks_left(plan: Plan, left: int) -> Plan:
    weeks = max(plan.agreement.weeks, left)
    return replace(plan, agreement=replace(plan.agreement, weeks=weeks, weeks_left=left))
