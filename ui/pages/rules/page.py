"""The Rules page: the target, the costs, the hours, the shifts and how the build is run."""

from functools import partial

from PySide6.QtWidgets import (
    QHBoxLayout,
    QMenu,
    QPushButton,
    QSizePolicy,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.model.forecast import Spread
from core.model.rules import Formula
from core.model.shift_types import PRESETS
from core.model.solving import Method
from core.rostering.shift_type_edits import with_shift_types
from ui.grid.sheet import Sheet
from ui.grid.view import Grid
from ui.kit import formats
from ui.kit.form import CheckField, ChoiceField, Field, NumberField
from ui.kit.widgets import Card, button, heading, note, row, scrolling
from ui.pages.rules.fields import AimChoice, OpeningHours
from ui.pages.rules.sheets import BreaksSheet, ShiftTypesSheet, TourCapsSheet
from ui.state.document import Document

_FORMULAS = {formula: formula.capitalize() for formula in Formula}
_METHODS = {
    Method.FAST: "Fast (recommended)",
    Method.L_SHAPED: "L-shaped",
    Method.EXTENSIVE: "Extensive form",
    Method.MEAN_VALUE: "Mean value",
    Method.LOCAL_ERLANG_C: "Erlang C, each interval",
    Method.GLOBAL_ERLANG_C: "Erlang C, whole week",
}
_SPREADS = {Spread.NORMAL: "Even either side", Spread.SKEWED: "Further up than down"}
_BREAKS_NOTE = (
    "Each break is placed where it costs the least service, and is already taken off the people "
    "on the phones. Do not count these breaks again in shrinkage."
)


class RulesPage(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._number = partial(NumberField, document)
        self.grids: dict[str, Grid] = {}
        self.presets = QMenu(self)
        self.aim, self.hours = AimChoice(document), OpeningHours(document)
        self.tabBar().setAccessibleName("Kinds of rule")
        for title, columns in {
            "Target and costs": [[self._target(), self._aim()], [self._calls(), self._costs()]],
            "Hours and staffing": [[self._opening()], [self._minimums(), self._working_time()]],
            "Shifts and breaks": [[self._shift_types(), self._breaks()]],
            "Advanced": [[self._search(), self._errors()], [self._tour_caps()]],
        }.items():
            self.addTab(scrolling(_in_columns(columns)), title)

    def _target(self) -> Card:
        return _card(
            "Service level target for the week",
            self._number("rules.target_percent", "Answer this share of calls", "%"),
            self._number("rules.target_seconds", "Within", "seconds"),
            ChoiceField(self._document, "rules.formula", "Counted as", _FORMULAS).explained(
                "How your contract treats callers who hang up. An early abandon is one who hangs "
                "up within the threshold."
            ),
        )

    def _aim(self) -> Card:
        return _card("What the roster should aim for", self.aim)

    def _calls(self) -> Card:
        return _card(
            "Calls",
            self._number("rules.handle_seconds", "Average handle time (AHT)", "seconds").explained(
                "Talk plus wrap. It holds wherever the forecast gives no handle time of its own."
            ),
            self._number(
                "rules.patience_seconds", "Callers' average patience", "seconds", blank="endless"
            ),
            note("Leave patience empty if nobody hangs up, which is Erlang C."),
        )

    def _costs(self) -> Card:
        return _card(
            "Staff costs",
            self._number("rules.wage", "Wage an hour", formats.currency_symbol()).explained(
                "A shift type or a person may have a wage of their own."
            ),
            self._number("rules.shrinkage_percent", "Shrinkage", "%"),
            note(
                "Shrinkage is rostered time lost to sickness, meetings and the like. Breaks listed "
                "under Shifts and breaks are already allowed for: do not count them again here."
            ),
        )

    def _opening(self) -> Card:
        closed = CheckField(
            self._document, "rules.ignore_closed_calls", "Ignore calls while closed"
        )
        closed.explained("They then count neither for nor against the service level.")
        return _card("Opening hours", self.hours, closed)

    def _minimums(self) -> Card:
        return _card(
            "Staffing",
            self._number("rules.min_agents", "Always on shift while open", "people", whole=True),
            self._number(
                "rules.min_level_percent", "Lowest service level in an interval", "%"
            ).explained(
                "At the forecast's volume, so that no part of the day is given up for the rest."
            ),
            self._number(
                "rules.max_hires",
                "Extra hires beside the team",
                "people",
                blank="no limit",
                whole=True,
            ),
            note("Hires appear as open lines. With no team, the build takes as many as it needs."),
        )

    def _working_time(self) -> Card:
        return _card(
            "Working time",
            self._number("rules.min_rest_hours", "Least rest between shifts", "hours"),
            self._number("rules.max_days_in_row", "Most days in a row", "days", whole=True),
            self._number("rules.max_weekly_hours", "Most paid hours in a week", "hours"),
        )

    def _shift_types(self) -> Card:
        for letter, kinds in PRESETS.items():
            names = ", ".join(kind.name for kind in kinds)
            self.presets.addAction(f"Set &{letter}: {names}", partial(self._use_preset, letter))
        presets = QPushButton("Use a preset")
        presets.setToolTip(
            "Replaces the shift types and their breaks. 5x8 is five days of 8 hours."
        )
        presets.setMenu(self.presets)
        remark = "Where a shift type is removed, its people and lines take the nearest one left."
        return self._grid_card("Shift types", ShiftTypesSheet(), remark, presets)

    def _breaks(self) -> Card:
        return self._grid_card("Breaks", BreaksSheet(), _BREAKS_NOTE)

    def _tour_caps(self) -> Card:
        remark = "A tour is a shift type, a set of working days and one start time."
        card = self._grid_card("Caps on tours", TourCapsSheet(), remark)
        every = self._number(
            "rules.max_per_tour",
            "Most people on any one tour",
            "people",
            blank="no limit",
            whole=True,
        )
        every.align()
        card.body.addWidget(every)
        return card

    def _search(self) -> Card:
        return _card(
            "How the roster is built",
            ChoiceField(self._document, "settings.method", "Method", _METHODS).explained(
                "The others are there for comparison. The last three plan for the forecast alone."
            ),
            CheckField(self._document, "settings.thorough", "Thorough: keep looking for longer"),
            self._number("settings.time_limit_seconds", "Time limit", "seconds"),
            self._number(
                "settings.gap_percent", "Stop when this near the best", "%", blank="usual"
            ).explained("The gap between the upper and the lower bound."),
            self._number(
                "settings.scenarios",
                "Possible weeks to plan for",
                "weeks",
                blank="usual",
                whole=True,
            ).explained("The solver's scenarios. The figures on screen come from other weeks."),
            self._number("settings.seed", "Seed", whole=True).explained(
                "The same plan and seed give the same possible weeks, and the same roster."
            ),
        )

    def _errors(self) -> Card:
        path = "forecast.uncertainty"
        return _card(
            "Shape of the forecast's errors",
            ChoiceField(self._document, f"{path}.spread", "Errors fall", _SPREADS),
            self._number(
                f"{path}.carry_over", "Carry-over to the next interval", "%", share=True
            ).explained("The correlation between one interval's error and the next's."),
            self._number(f"{path}.tail_degrees", "Heavy tails", "degrees", blank="none").explained(
                "Degrees of freedom of Student's t. Fewer make extreme weeks more likely."
            ),
            note("Learning from a history sets these for you."),
        )

    def _grid_card(self, title: str, sheet: Sheet, remark: str, *buttons: QWidget) -> Card:
        grid = self.grids[title] = Grid(self._document, sheet, title)
        grid.setMinimumHeight(9 * self.fontMetrics().height())
        grid.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        remove = button("Remove row", grid.remove_rows)
        remove.setAccessibleName(f"Remove the selected rows from {sheet.subject}")
        card = Card()
        card.body.addLayout(row(heading(title), None, *buttons, remove))
        card.body.addWidget(grid, 1)
        card.body.addWidget(note(remark))
        return card

    def _use_preset(self, letter: str) -> None:
        plan = with_shift_types(self._document.plan, PRESETS[letter])
        self._document.edit(f"Use shift set {letter}", plan)


def _card(title: str, *parts: QWidget) -> Card:
    card = Card(title)
    for part in parts:
        if isinstance(part, Field):
            part.align()
        card.body.addWidget(part)
    return card


def _in_columns(columns: list[list[Card]]) -> QWidget:
    page = QWidget()
    page.setMaximumWidth(
        165 * page.fontMetrics().averageCharWidth()
    )  # captions stay by their boxes
    layout = QHBoxLayout(page)
    layout.setContentsMargins(12, 12, 12, 12)
    layout.setSpacing(12)
    for cards in columns:
        column = QVBoxLayout()
        for card in cards:
            column.addWidget(card, 1 if card.findChild(Grid) else 0)
        column.addStretch()
        layout.addLayout(column, 1)
    return page
