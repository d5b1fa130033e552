"""The strip of weeks: each with its dates, its chance, its stage, and any rules that it breaks."""

from datetime import date

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QFrame, QLabel, QMenu, QTabBar

from core.analysis.review import is_finished
from core.schedule.week import Week
from core.schedule.weeks import gaps_in
from ui.kit import formats
from ui.kit.widgets import button, label, row, set_role, tooltip
from ui.state.document import Document
from ui.state.survey import Survey

_MARK, _MOST_IN_TIP = QTabBar.ButtonPosition.RightSide, 4
_ROOMY_PIXELS = 560  # in a lower window, one week does not earn a strip


class WeekStrip(QFrame):
    """An undated plan has none."""

    add_requested = Signal()
    build_requested = Signal()
    remove_requested = Signal(object)  # a Monday
    gaps_chosen = Signal()

    def __init__(self, document: Document, survey: Survey) -> None:
        super().__init__()
        self._document, self._survey = document, survey
        self.setProperty("role", "weeks")
        self.tabs = QTabBar(expanding=False, drawBase=False, usesScrollButtons=True)
        self.tabs.setProperty("role", "weeks")
        self.tabs.setAccessibleName("Weeks")
        self.tabs.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.gaps = button("", self.gaps_chosen.emit)
        add, build = button("Add a week…", self._add), button("Build weeks…", self._build)
        build.setToolTip("Build up to 13 weeks together, adding any that are not here (Ctrl+F5)")
        for link in (self.gaps, add, build):
            set_role(link, "link")
        layout = row(self.tabs, self.gaps, add, build)
        layout.setContentsMargins(8, 2, 12, 2)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.tabs.currentChanged.connect(self._choose)
        self.tabs.customContextMenuRequested.connect(self._show_menu)
        for signal in (document.scored, survey.changed):
            signal.connect(self.refresh)
        self.hide()

    def refresh(self) -> None:
        document, tabs = self._document, self.tabs
        is_roomy = self.window().height() >= _ROOMY_PIXELS
        self.setVisible(document.has_weeks or (bool(document.monday) and is_roomy))
        if not document.monday:
            return
        weeks, gaps = document.centre.weeks, gaps_in(document.centre)
        with QSignalBlocker(tabs):
            while tabs.count() > len(weeks):
                tabs.removeTab(tabs.count() - 1)
            while tabs.count() < len(weeks):
                tabs.addTab("")
            for at, week in enumerate(weeks):
                self._describe(at, week)
            tabs.setCurrentIndex(document.centre.mondays.index(document.monday))
        self.gaps.setVisible(bool(gaps))
        self.gaps.setText(f"⚠ Add {formats.count(len(gaps), 'missing week')}")
        missing = ", ".join(map(formats.week, gaps[:_MOST_IN_TIP]))
        self.gaps.setToolTip(f"No rule is checked across a gap. Missing: {missing}")

    def _describe(self, at: int, week: Week) -> None:
        """Only what differs is set, as each setting lays out every tab again."""
        assert week.monday
        tabs, chance = self.tabs, self._survey.chance(week.monday)
        broken, stage = self._survey.broken(week.monday), week.stage()
        figure = "…" if chance is None else formats.chance(chance)
        plan = self._document.centre.alone(week.monday) if week.actuals else None
        if plan and plan.agreement.period == "week" and chance is not None and is_finished(plan):
            figure = "passed" if chance >= 0.5 else "missed"
        state = f"{figure}  ·  {stage}" if week.roster else "no roster"
        if (text := f"{formats.week(week.monday)}  ·  {state}") != tabs.tabText(at):
            tabs.setTabText(at, text)
        mark, words = tabs.tabButton(at, _MARK), f"⚠ {len(broken)}  " * bool(broken)
        if (mark.text() if isinstance(mark, QLabel) else "") != words:
            tabs.setTabButton(at, _MARK, label(words, "warning") if words else None)
            if mark:
                mark.deleteLater()
        faults = [f"⚠ {b.name}: {formats.clocked(b.reason)}" for b in broken[:_MOST_IN_TIP]]
        about = f"Week of {week.monday}: {stage}." + " The figure is its chance." * bool(
            week.roster
        )
        tabs.setTabToolTip(at, tooltip("\n".join([formats.clocked(about), *faults])))

    def _choose(self, at: int) -> None:
        self._document.show_week(self._document.centre.mondays[at])

    def _add(self) -> None:
        self.add_requested.emit()

    def _build(self) -> None:
        self.build_requested.emit()

    def _show_menu(self, where: QPoint) -> None:
        menu, at = QMenu(self), self.tabs.tabAt(where)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Add a week…", self._add)
        if at >= 0 and self._document.has_weeks:
            monday: date = self._document.centre.mondays[at]  # type: ignore[assignment]
            words = f"Remove {formats.week(monday)}"
            menu.addAction(words, lambda: self.remove_requested.emit(monday))
        menu.popup(self.tabs.mapToGlobal(where))
