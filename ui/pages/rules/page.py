"""The Rules page: the agreement, the costs, the hours, the shifts and how the build is run."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import cast

from PySide6.QtWidgets import (
    QMenu,
    QPushButton,
    QScrollArea,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from core.model.break_table import BREAK_PRESETS, PRESET_TITLES, LengthBreak
from core.model.plan import Plan
from core.model.shift_types import PRESETS
from core.rostering.editing.queue_edits import with_second_queue
from core.rostering.editing.shift_type_edits import with_shift_types
from ui.grid.sheet import Sheet
from ui.grid.view import Grid
from ui.kit.form import ChoiceField, NumberField
from ui.kit.widgets import Switch, button, note, row, scrolling, tooltip, yielding
from ui.pages.rules.agreement import PeriodTab, target_tab
from ui.pages.rules.analysts import solver_settings
from ui.pages.rules.fields import AimChoice, OpeningHours, OpenLinesField, with_shaping_rule
from ui.pages.rules.named_shifts import NamedShiftsSheet
from ui.pages.rules.queue_sheets import GroupsSheet, QueuesSheet
from ui.pages.rules.queues import QueueSettings
from ui.pages.rules.sheets import BreaksSheet, BreakTableSheet, ShiftTypesSheet, TourCapsSheet
from ui.pages.rules.work import opening_tab, pay_tab, working_time_tab
from ui.state.document import Document


class RulesPage(QTabWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.grids: dict[str, Grid] = {}
        self.presets, self.break_presets = QMenu(self), _BreakPresets(document)
        self.aim, self.hours = AimChoice(document), OpeningHours(document)
        self.tabBar().setAccessibleName("Kinds of rule")
        shifts = {
            "Breaks": self._break_table(),
            "Your own shifts": self._named_shifts(),
            "Shift types": self._shift_types(),
            "Breaks by shift type": self._breaks(),
        }
        self._period, agreement = PeriodTab(document), QWidget()
        both = QVBoxLayout(agreement)
        both.setContentsMargins(0, 0, 0, 0)
        both.setSpacing(0)
        both.addWidget(target_tab(document, self.aim))
        both.addWidget(self._period, 1)
        analysts = {"Solver": solver_settings(document), "Caps on tours": self._tour_caps()}
        self.add_queue = button("Add a second queue, chat or email", self._add_queue)
        self.add_queue.setProperty("role", "link")
        for title, tab in {
            "Target": agreement,
            "Calls and pay": pay_tab(document, self.add_queue),
            "Opening": opening_tab(document, self.hours),
            "Working time": working_time_tab(document),
            "Breaks and shifts": _one_of("Breaks and shifts", shifts),
            "Analysts": _one_of("For analysts", analysts),
        }.items():
            self.addTab(scrolling(tab), title)
        self._queues = scrolling(self._queue_views())
        self.addTab(self._queues, "Queues")
        document.changed.connect(self._offer_queues)
        self._offer_queues()

    def show_agreement(self) -> None:
        """The tab with the agreement's period and its standing so far."""
        self.setCurrentIndex(0)
        cast(QScrollArea, self.currentWidget()).ensureWidgetVisible(self._period)

    def _offer_queues(self) -> None:
        has_queues = bool(self._document.plan.rules.queues)
        self.add_queue.setVisible(not has_queues)
        if self.isTabVisible(at := self.indexOf(self._queues)) != has_queues:
            self.setTabVisible(at, has_queues)

    def _add_queue(self) -> None:
        self._document.edit("Add a queue", with_second_queue(self._document.plan))
        self.setCurrentWidget(self._queues)
        self.grids["Queues"].setFocus()
        self.grids["Queues"].select((1, 0))

    def _queue_views(self) -> QWidget:
        each = (
            "Grey cells follow the other tabs. For a queue's calls, choose it at the top of the "
            "window and go to Forecast. Who takes it is on the Team page, under Skills."
        )
        groups = (
            "An agreement on the calls of several queues together, each within its own threshold. "
            "It must pass as well as the queues' own targets."
        )
        views = {
            "Each queue": self._table("Queues", QueuesSheet(), each, None),
            "Groups": self._table("Groups of queues", GroupsSheet(), groups, None),
            "Settings": QueueSettings(self._document),
        }
        return _one_of("About the queues", views)

    def _break_table(self) -> QWidget:
        remark = (
            "Presets are a starting point, not legal advice: check them against your own law and "
            "agreements. A build places each break where it costs the least service."
        )
        return self._table(
            "Breaks by length", BreakTableSheet(), remark, self.break_presets.in_a_row(), None
        )

    def _breaks(self) -> QWidget:
        remark = "A shift type that has breaks here takes these, and none by its length."
        return self._table("Breaks", BreaksSheet(), remark, None)

    def _shift_types(self) -> QWidget:
        for letter, kinds in PRESETS.items():
            names = ", ".join(kind.name for kind in kinds)
            action = self.presets.addAction(names, partial(self._use_preset, letter, names))
            action.setToolTip(f"Set {letter} of Robbins and Harrison, and of --shifts")
        self.presets.setToolTipsVisible(True)
        presets = QPushButton("Presets")
        presets.setToolTip(tooltip("These replace the shift types. 5x8 is five days of 8 hours."))
        presets.setMenu(self.presets)
        jobs = OpenLinesField(self._document).explained(
            "An open line is a job with no name on it yet. A contract lets its starts and lengths "
            "differ by day; set its terms on the Team page, under Contracts."
        )
        hires = NumberField(
            self._document,
            "rules.max_hires",
            "Extra hires",
            blank="no limit",
            whole=True,
            characters=7,
        ).explained("Open lines beside a named team. With no team, a build takes all it needs.")
        remark = (
            "A shift type has one start and one length all week. It is for those with no hours a "
            "week. If one is removed, its people and lines take the nearest that is left."
        )
        return self._table(
            "Shift types",
            ShiftTypesSheet(),
            remark,
            jobs.in_a_row(),
            hires.in_a_row(),
            None,
            presets,
        )

    def _named_shifts(self) -> QWidget:
        remark = (
            "Name the shifts that your centre works, such as Early 8-16. The roster then shows "
            "and takes their names. Hold people to some of them on the Team page: Allowed shifts."
        )
        return self._table("Your own shifts", NamedShiftsSheet(), remark, None)

    def _tour_caps(self) -> QWidget:
        remark = "A tour is a shift type, a set of working days and one start time."
        every = NumberField(
            self._document,
            "rules.max_per_tour",
            "Most people on any one tour",
            blank="no limit",
            whole=True,
        )
        return self._table("Caps on tours", TourCapsSheet(), remark, every.in_a_row(), None)

    def _table(self, title: str, sheet: Sheet, remark: str, *controls: QWidget | None) -> QWidget:
        grid = self.grids[title] = Grid(self._document, sheet, title)
        remove = button("Remove", grid.remove_rows)
        remove.setAccessibleName(f"Remove the selected rows from {sheet.subject}")
        tab = QWidget()
        layout = QVBoxLayout(tab)
        layout.setContentsMargins(12, 8, 12, 6)
        layout.addLayout(row(*controls, remove))
        layout.addWidget(yielding(grid), 1)
        layout.addWidget(note(remark))
        return tab

    def _use_preset(self, letter: str, names: str) -> None:
        plan = with_shift_types(self._document.plan, PRESETS[letter])
        self._document.edit(f"Use the shift types {names}", plan)


class _BreakPresets(ChoiceField):
    """It names the preset that the table is, until a cell is changed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document, "rules.break_table", "Start from", {})
        self.write = _with_break_table

    def refresh(self) -> None:
        presets = {table: PRESET_TITLES[name] for name, table in BREAK_PRESETS.items()}
        self.offer(presets | {self.value: presets.get(self.value, "Your own table")})
        super().refresh()


def _with_break_table(plan: Plan, table: tuple[LengthBreak, ...]) -> Plan:
    """A preset brings its limits on a day."""
    preset = next((name for name, own in BREAK_PRESETS.items() if own == table), None)
    rules = plan.rules if preset is None else plan.rules.with_break_preset(preset)
    shaped = with_shaping_rule(plan, "break_table", table)
    limits = replace(shaped.rules, max_daily_hours=rules.max_daily_hours, premiums=rules.premiums)
    return replace(shaped, rules=limits)


def _one_of(name: str, views: Mapping[str, QWidget]) -> QWidget:
    switch, stack, tab = Switch(name, list(views)), QStackedWidget(), QWidget()
    for view in views.values():
        stack.addWidget(view)
    switch.switched.connect(stack.setCurrentIndex)
    choices = row(switch, None)
    choices.setContentsMargins(12, 6, 12, 0)
    layout = QVBoxLayout(tab)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    layout.addLayout(choices)
    layout.addWidget(stack, 1)
    return tab
