"""The Roster page: who works when, by the week or by the day."""

from collections.abc import Callable
from datetime import date

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import (
    QMenu,
    QSizePolicy,
    QSplitter,
    QStackedLayout,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import DAYS
from core.rostering.checks import BrokenRule
from core.rostering.editing import edits
from ui.grid.day_table import DayTable
from ui.kit import formats
from ui.kit.widgets import Card, EmptyPage, PlanView, Switch, button, row
from ui.pages.roster.all_weeks import AllWeeks
from ui.pages.roster.commands import Commands
from ui.pages.roster.day.coverage import Coverage
from ui.pages.roster.day.timeline import Timeline
from ui.pages.roster.errands import Errands
from ui.pages.roster.listing import Listing
from ui.pages.roster.prompts import Prompts
from ui.pages.roster.selection import Selection
from ui.pages.roster.side.notes import holds_in_words
from ui.pages.roster.side.side_panel import CHANGES, OVERVIEW, SidePanel
from ui.pages.roster.sorting import Sorting
from ui.pages.roster.status import Status
from ui.pages.roster.tools import Tools
from ui.pages.roster.week.colour_key import ColourKey
from ui.pages.roster.week.totals import DayTotals
from ui.pages.roster.week.week_grid import WeekGridView
from ui.pages.roster.week.week_sheet import HOW_TO_TYPE
from ui.state.document import Document
from ui.state.survey import Survey

_WEEK_HINT = f"{HOW_TO_TYPE}, or right-click."
_NO_TEAM_HINT = "Type 9-17:30 or off, or right-click. Pick a day above to drag shifts and breaks."
_DAY_HINT = "Drag a shift, an end or a break. Or Space picks the part, and ← → move it."
_BLOCKS_HINT = "Double-click under a shift for a block of chat or email. Drag it, or press Del."
_ALL_HINT = "Hours, weekend days and days away. Double-click to open a week."
_ALL_WEEKS = 8  # on the switch, after the week and its days
_LETTERS_FOR_BOTH = 148  # the width at which the panel fits beside the week


class RosterPage(PlanView):
    build_requested = Signal()
    open_requested = Signal()  # their own roster, from a file
    pasted = Signal(str)  # their own roster, as text

    def __init__(self, document: Document, survey: Survey | None = None) -> None:
        super().__init__(document)
        self._listing, self._days = Listing(), formats.day_order()
        self.grid = WeekGridView(document, self._listing)
        self.timeline = Timeline(document, self._listing)
        self.all_weeks = AllWeeks(document, self._listing, survey)
        self.coverage, self.side = Coverage(self.timeline), SidePanel(document, self._listing)
        self.totals, self.day_table = DayTotals(document, self.grid), DayTable(document)
        self.week_view, self.notes = self.side.week_view, self.side.notes
        self.prompts, self.status, self.key = Prompts(document), Status(), ColourKey()
        self.commands = Commands(document, self._selection, self._explain)
        self.errands = Errands(self, document, self.prompts, self.commands)
        self.switch = Switch(
            "Week or day", ["Week", *(DAYS[day] for day in self._days), "All weeks"]
        )
        self.sorting = Sorting(self._listing)
        self.meeting = button("Meeting…", self.errands.add_meeting)
        self.absence = button("Absence…", self.errands.add_absence)
        self.swap = button("Swap", self.errands.swap)
        self.lock = button("Lock", self.commands.toggle_lock)
        self.panel = button("Notes", self.refresh)
        self.release = button("", self.commands.unlock_all)
        self.release.setProperty("role", "link")
        self._is_wide: bool | None = None
        self._views, self._states = QStackedWidget(), QStackedLayout(self)
        self._states.addWidget(self._empty_page())
        self._states.addWidget(page := self._full_page())
        self._connect(page)

    @property
    def day(self) -> int | None:
        """The one on show; None for the week."""
        return self._days[self.switch.index - 1] if 0 < self.switch.index < _ALL_WEEKS else None

    @property
    def shows_all_weeks(self) -> bool:
        return self.switch.index == _ALL_WEEKS

    @property
    def view(self) -> WeekGridView | Timeline:
        return self.grid if self.day is None else self.timeline

    def refresh(self) -> None:
        plan = self.document.plan
        self.switch.buttons[_ALL_WEEKS].setVisible(self.document.has_weeks)
        if self.shows_all_weeks and not self.document.has_weeks:
            self.show_day(None)
        self._states.setCurrentIndex(int(plan.roster is not None or self.shows_all_weeks))
        for tool in (self.meeting, self.absence, self.swap, self.lock, self.panel):
            tool.setEnabled(not self.shows_all_weeks)
        if self.shows_all_weeks:
            self._show_all_weeks()
        if plan.roster is None or self.shows_all_weeks:
            return
        self._days = formats.day_order(plan.forecast.monday)
        for choice, day in zip(self.switch.buttons[1:_ALL_WEEKS], self._days, strict=True):
            choice.setText(DAYS[day])
        self._views.setCurrentIndex(int(self.day is not None))
        everyone = self._listing.everyone(plan).values()
        broken = sum(len(each.broken) for each in everyone)
        notes = (
            f"Notes ({len(plan.report.notes)})" if plan.report and plan.report.notes else "Notes"
        )
        notes = f"⚠ {formats.number(broken)}" if broken else notes
        self.panel.setText(notes if self.day is None else "Table")
        self.day_table.show_day(self.day if self.panel.isChecked() else None)
        self.side.setVisible(self.day is None and self.panel.isChecked())
        self.key.show_rows(everyone if self._is_wide else (), plan.rules)
        self.release.setVisible(bool(held := holds_in_words(plan)))
        self.release.setText(f"Unlock {held}" if self._is_wide else "Unlock all")
        if self.day is None:
            self.side.refresh()
        else:
            self.coverage.show_plan(plan, self.document.queue)
            self.timeline.show_day(self.day)
        self._describe_selection()

    def show_day(self, day: int | None) -> None:
        self.switch.choose(0 if day is None else self._days.index(day) + 1)

    def go_to(self, name: str, day: int | None) -> None:
        """Lifts the filter if that hides them."""
        if self.shows_all_weeks:
            self.show_day(None)
        if not self.view.go_to(name, day):
            self.sorting.show_everyone()
            self.view.go_to(name, day)
        self.view.setFocus()

    def add_open_line(self) -> None:
        plan = edits.add_open_line(self.document.plan)
        self.document.edit("Add an open line", plan)
        if plan.roster:
            self.go_to(plan.roster.lines[-1].name, None)

    def paste_roster(self) -> None:
        self.pasted.emit(QGuiApplication.clipboard().text())

    def introduce_own_roster(self) -> None:
        self._show_changes_from(None)
        self.show_day(None)
        self.prompts.introduce_own_roster()

    def shut_down(self) -> None:
        self.prompts.worker.shut_down()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.invalidate()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The week comes first: with no room for both, the panel waits to be asked for."""
        is_wide = self.width() >= _LETTERS_FOR_BOTH * self.fontMetrics().horizontalAdvance("0")
        if is_wide != self._is_wide:
            self._is_wide = is_wide
            self.panel.setChecked(is_wide)
            self.grid.sheet.is_narrow = not is_wide
            self.grid.refresh()
            self.invalidate()

    def _empty_page(self) -> QWidget:
        page = EmptyPage(
            "No roster yet",
            "Build one from the forecast and the rules. Or start from the roster that you already "
            "have, and see its chance beside what CallRoster gets from the same people and hours.",
            button("Build roster", self.build_requested.emit, primary=True),
            button("Open your roster…", self.open_requested.emit),
            button("Paste it", self.paste_roster),
            button("Start by hand", self.add_open_line),
        )
        QShortcut(QKeySequence(QKeySequence.StandardKey.Paste), page, self.paste_roster)
        return page

    def _tools(self) -> Tools:
        add = button("Add line", self.add_open_line)
        for tool, tip in [
            (self.meeting, "A meeting or training: at a set time, or placed where it costs least"),
            (self.absence, "Leave, sickness or an appointment, by the day or the hour"),
            (self.swap, "Trade these shifts, or weeks, with someone else's (Ctrl+T)"),
            (self.lock, "The next build keeps what is locked. Hand edits lock themselves (Ctrl+L)"),
            (self.release, "A build keeps hand edits and locks. This lets it change them all"),
            (add, "One more person, not yet named"),
            (self.panel, "Show or hide the heatmap, notes, time off and changes, or a day's table"),
        ]:
            tool.setToolTip(tip)
        self.panel.setCheckable(True)
        buttons = [self.meeting, self.absence, self.swap, self.lock, add, self.panel]
        return Tools(
            [self.switch, None, self.sorting, *buttons], [add, self.lock, self.swap, self.sorting]
        )

    def _full_page(self) -> QWidget:
        day = Card()
        day.body.setContentsMargins(8, 6, 8, 6)
        day.body.addWidget(self.timeline, 7)
        day.body.addWidget(self.coverage, 2)
        self._views.addWidget(self.grid)
        self._views.addWidget(day)
        self._views.addWidget(self.all_weeks)
        both = QSplitter(childrenCollapsible=False, handleWidth=6)
        for widget in (self._views, self.side, self.day_table):
            both.addWidget(widget)
        both.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        both.setStretchFactor(0, 1)
        both.setSizes([100_000, 1, 1])
        page, self._row = QWidget(), self._tools()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(12, 6, 12, 4)
        layout.setSpacing(4)
        layout.addWidget(self._row)
        layout.addWidget(self.prompts)
        layout.addWidget(both, 1)
        layout.addWidget(self.totals)
        layout.addLayout(below := row(self.status, self.release, self.key))
        below.setStretch(0, 1)
        self.setTabOrder(self.panel, self.grid)
        return page

    def _connect(self, page: QWidget) -> None:
        self.switch.switched.connect(self._change_view)
        self.sorting.changed.connect(self._rearrange)
        self.grid.selection_changed.connect(self._describe_selection)
        self.document.queue_chosen.connect(self.invalidate)
        self.timeline.selection_changed.connect(self._describe_selection)
        self.grid.day_opened.connect(self.show_day)
        self.all_weeks.opened.connect(self._open_week)
        self.grid.menu_opening.connect(self._fill_menu)
        self.timeline.customContextMenuRequested.connect(self._show_timeline_menu)
        self.notes.rule_chosen.connect(self._go_to_rule)
        self.side.time_off.chosen.connect(self.go_to)
        self.side.changes.chosen.connect(self.go_to)
        self.side.changes_kept.connect(lambda: self._show_changes_from(None))
        self.errands.changed_from.connect(self._show_changes_from)
        self.grid.sheet.read_roster = self._read_pasted
        keys: dict[str, Callable[[], object]] = {
            "Ctrl+F": self.sorting.search.setFocus,
            "Ctrl+L": self.commands.toggle_lock,
            "Ctrl+T": self.errands.swap,
            "Alt+Left": lambda: self.commands.move(-30),
            "Alt+Right": lambda: self.commands.move(30),
            "Ctrl+PgDown": lambda: self._step_view(1),
            "Ctrl+PgUp": lambda: self._step_view(-1),
        }
        for key, command in keys.items():
            QShortcut(QKeySequence(key), page, command)

    def _selection(self) -> Selection:
        return Selection() if self.shows_all_weeks else self.view.selection()

    def _step_view(self, step: int) -> None:
        self.switch.choose((self.switch.index + step) % (_ALL_WEEKS + self.document.has_weeks))

    def _show_all_weeks(self) -> None:
        self._views.setCurrentWidget(self.all_weeks)
        self.side.hide()
        self.day_table.hide()
        self.release.hide()
        self.key.show_rows(())
        self._describe_selection()

    def _open_week(self, monday: date, name: str) -> None:
        self.document.show_week(monday)
        self.go_to(name, None)

    def _explain(self, message: str) -> None:
        if self.shows_all_weeks:
            self.show_day(None)
        self.view.explain(message)

    def _read_pasted(self, text: str) -> Plan:
        self.pasted.emit(text)
        return self.document.plan

    def _show_changes_from(self, earlier: Roster | None) -> None:
        self._listing.compare_with(earlier)
        if earlier:
            self.show_day(None)
            self.panel.setChecked(True)
        if earlier or not self.document.plan.published:
            self.side.tabs.choose(CHANGES if earlier else OVERVIEW)
        self.grid.refresh()
        self.invalidate()

    def _change_view(self) -> None:
        """The person who was selected stays so."""
        leaving = self.timeline if self._views.currentIndex() == 1 else self.grid
        had_focus = leaving.hasFocus() or self.all_weeks.hasFocus()
        chosen = leaving.selection()
        self.refresh()
        if len(chosen.names) == 1 and leaving is not self.view:
            self.view.go_to(chosen.names[0], chosen.slots[0][1] if chosen.slots else None)
        if had_focus:
            (self.all_weeks if self.shows_all_weeks else self.view).setFocus()

    def _rearrange(self) -> None:
        self.grid.selectionModel().clear()
        self.grid.refresh()
        self.all_weeks.refresh()
        self.refresh()

    def _go_to_rule(self, broken: BrokenRule) -> None:
        self.go_to(broken.name, broken.day)

    def _describe_selection(self) -> None:
        plan, chosen = self.document.plan, self._selection()
        everyone, shown = self._listing.everyone(plan), self._listing.rows(plan)
        if not everyone.keys() >= set(chosen.names):
            return  # the view has yet to catch up with the plan
        self.lock.setText("Unlock" if self.commands.is_locked() else "Lock")
        one = None
        if len(chosen.names) == 1 and len(chosen.slots) <= 1:
            one = everyone[chosen.names[0]] if self.day is None else self.timeline.row_in_hand()
        day = chosen.slots[0][1] if chosen.slots else None
        hint = _DAY_HINT if self.day is not None else _WEEK_HINT if plan.team else _NO_TEAM_HINT
        if len({queue.channel for queue in plan.rules.queues}) > 1:
            hint = _BLOCKS_HINT if self.day is not None else f'{hint} A block: "chat 9-11".'
        hint = _ALL_HINT if self.shows_all_weeks else hint
        self.status.describe(one, day, hint, len(shown), len(everyone))
        self.timeline.setAccessibleDescription(self.status.text())

    def _fill_menu(self, menu: QMenu) -> None:
        chosen = self.view.selection()
        if not chosen:
            return
        self.commands.fill_menu(menu)
        self.errands.fill_menu(menu)
        if self.day is None and len(chosen.slots) == 1:
            menu.addAction("Show on the day's timeline", lambda: self.show_day(chosen.slots[0][1]))

    def _show_timeline_menu(self, at: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._fill_menu(menu)
        menu.popup(self.timeline.viewport().mapToGlobal(at))
