"""The Roster page: who works when, by the week or by the day."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QMenu, QSplitter, QStackedLayout, QStackedWidget, QVBoxLayout, QWidget

from core.model.week import DAYS
from core.rostering import edits
from core.rostering.checks import BrokenRule
from ui.charts.week_view import WeekView
from ui.kit import formats
from ui.kit.widgets import Card, EmptyPage, PlanView, Switch, button, row
from ui.pages.roster.commands import Commands
from ui.pages.roster.coverage import Coverage
from ui.pages.roster.listing import Listing
from ui.pages.roster.notes import Notes
from ui.pages.roster.sorting import Sorting
from ui.pages.roster.status import Status
from ui.pages.roster.swap_dialog import SwapDialog
from ui.pages.roster.timeline import Timeline
from ui.pages.roster.week_grid import WeekGridView
from ui.state.document import Document

_WEEK_HINT = (
    "Type 9-17:30, off or leave, or right-click. Pick a day above to drag shifts and breaks."
)
_DAY_HINT = "Drag a shift, an end or a break. Or Space picks the part, and ← → move it."


class RosterPage(PlanView):
    build_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._listing, self._days = Listing(), formats.day_order()
        self.grid = WeekGridView(document, self._listing)
        self.timeline = Timeline(document, self._listing)
        self.coverage, self.week_view, self.notes = (
            Coverage(self.timeline),
            WeekView(document),
            Notes(),
        )
        self.commands = Commands(
            document, lambda: self.view.selection(), lambda text: self.view.explain(text)
        )
        self.switch = Switch("Week or day", ["Week", *(DAYS[day] for day in self._days)])
        self.sorting, self.status = Sorting(self._listing), Status()
        self.lock = button("Lock", self.commands.toggle_lock)
        self.swap = button("Swap", self._swap)
        self._below = self._heatmap_and_notes()
        self._views, self._states = QStackedWidget(), QStackedLayout(self)
        self._states.addWidget(self._empty_page())
        self._states.addWidget(page := self._full_page())
        self._connect(page)

    @property
    def day(self) -> int | None:
        """The one on show; None for the week."""
        return self._days[self.switch.index - 1] if self.switch.index else None

    @property
    def view(self) -> WeekGridView | Timeline:
        return self.grid if self.day is None else self.timeline

    def refresh(self) -> None:
        plan = self.document.plan
        self._states.setCurrentIndex(int(plan.roster is not None))
        if plan.roster is None:
            return
        self._days = formats.day_order(plan.forecast.monday)
        for choice, day in zip(self.switch.buttons[1:], self._days, strict=True):
            choice.setText(DAYS[day])
        self._views.setCurrentIndex(int(self.day is not None))
        self._below.setVisible(self.day is None)
        if self.day is None:
            everyone = self._listing.everyone(plan).values()
            self.notes.show_plan(plan, [broken for row in everyone for broken in row.broken])
        else:
            self.coverage.show_plan(plan)
            self.timeline.show_day(self.day)
        self._describe_selection()

    def show_day(self, day: int | None) -> None:
        self.switch.choose(0 if day is None else self._days.index(day) + 1)

    def go_to(self, name: str, day: int | None) -> None:
        """Lifts the filter if that hides them."""
        if not self.view.go_to(name, day):
            self.sorting.show_everyone()
            self.view.go_to(name, day)
        self.view.setFocus()

    def add_open_line(self) -> None:
        plan = edits.add_open_line(self.document.plan)
        self.document.edit("Add an open line", plan)
        if plan.roster:
            self.go_to(plan.roster.lines[-1].name, None)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.invalidate()

    def _empty_page(self) -> QWidget:
        return EmptyPage(
            "No roster yet",
            "Build one from the forecast and the rules. Then change any shift by hand, and see at "
            "once what that does to the chance of meeting the target.",
            button("Build roster", self.build_requested.emit, primary=True),
            button("Start by hand", self.add_open_line),
        )

    def _heatmap_and_notes(self) -> QWidget:
        cards = _card(self.week_view), _card(self.notes)
        return _split(Qt.Orientation.Horizontal, (cards[0], 70), (cards[1], 30))

    def _full_page(self) -> QWidget:
        self.grid.setMinimumHeight(12 * self.fontMetrics().height())
        self._views.addWidget(self.grid)
        self._views.addWidget(_card(self.timeline, self.coverage))
        roster = QWidget()
        above = QVBoxLayout(roster)
        above.setContentsMargins(0, 0, 0, 0)
        above.setSpacing(4)
        above.addWidget(self._views, 1)
        above.addWidget(self.status)

        add = button("Add line", self.add_open_line)
        add.setToolTip("One more person, not yet named")
        self.lock.setToolTip("The next build keeps these shifts, or people, as they are (Ctrl+L)")
        self.swap.setToolTip("Trade these shifts, or weeks, with someone else's (Ctrl+T)")
        tools = row(self.switch, None, self.sorting, self.lock, self.swap, add)
        tools.setStretch(1, 1)
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(12, 8, 12, 8)
        layout.addLayout(tools)
        layout.addWidget(_split(Qt.Orientation.Vertical, (roster, 69), (self._below, 31)), 1)
        self.setTabOrder(add, self.grid)
        return page

    def _connect(self, page: QWidget) -> None:
        self.switch.switched.connect(self._change_view)
        self.sorting.changed.connect(self._rearrange)
        self.grid.selection_changed.connect(self._describe_selection)
        self.timeline.selection_changed.connect(self._describe_selection)
        self.grid.day_opened.connect(self.show_day)
        self.grid.menu_opening.connect(self._fill_menu)
        self.timeline.customContextMenuRequested.connect(self._show_timeline_menu)
        self.notes.rule_chosen.connect(self._go_to_rule)
        keys: dict[str, Callable[[], object]] = {
            "Ctrl+F": self.sorting.search.setFocus,
            "Ctrl+L": self.commands.toggle_lock,
            "Ctrl+T": self._swap,
            "Alt+Left": lambda: self.commands.move(-30),
            "Alt+Right": lambda: self.commands.move(30),
            "Ctrl+PgDown": lambda: self.switch.choose((self.switch.index + 1) % 8),
            "Ctrl+PgUp": lambda: self.switch.choose((self.switch.index - 1) % 8),
        }
        for key, command in keys.items():
            QShortcut(QKeySequence(key), page, command)

    def _change_view(self) -> None:
        """The person who was selected stays so."""
        leaving = self.timeline if self._views.currentIndex() else self.grid
        chosen, had_focus = leaving.selection(), leaving.hasFocus()
        self.refresh()
        if len(chosen.names) == 1 and leaving is not self.view:
            self.view.go_to(chosen.names[0], chosen.slots[0][1] if chosen.slots else None)
        if had_focus:
            self.view.setFocus()

    def _rearrange(self) -> None:
        self.grid.selectionModel().clear()
        self.grid.refresh()
        self.refresh()

    def _go_to_rule(self, broken: BrokenRule) -> None:
        self.go_to(broken.name, broken.day)

    def _describe_selection(self) -> None:
        plan, chosen = self.document.plan, self.view.selection()
        everyone, shown = self._listing.everyone(plan), self._listing.rows(plan)
        if not everyone.keys() >= set(chosen.names):
            return  # the view has yet to catch up with the plan
        self.lock.setText("Unlock" if self.commands.is_locked() else "Lock")
        one = None
        if len(chosen.names) == 1 and len(chosen.slots) <= 1:
            one = everyone[chosen.names[0]] if self.day is None else self.timeline.row_in_hand()
        day = chosen.slots[0][1] if chosen.slots else None
        hint = _DAY_HINT if self.day is not None else "" if one and day is not None else _WEEK_HINT
        self.status.describe(one, day, hint, len(shown), len(everyone))
        self.timeline.setAccessibleDescription(self.status.text())

    def _swap(self) -> None:
        """With one person's day or week selected, ask who takes it."""
        chosen = self.view.selection()
        if len(chosen.names) == 1 and len(chosen.slots) != 2:
            self._ask_who_swaps()
        else:
            self.commands.swap()

    def _ask_who_swaps(self) -> None:
        chosen = self.view.selection()
        days = tuple(day for _, day in chosen.slots) or None
        dialog = SwapDialog(self, self.document.plan, chosen.names[0], days)
        if dialog.exec():
            self.commands.swap_with(dialog.chosen)
        dialog.deleteLater()

    def _fill_menu(self, menu: QMenu) -> None:
        chosen = self.view.selection()
        if not chosen:
            return
        self.commands.fill_menu(menu)
        if len(chosen.names) == 2 or len(chosen.slots) == 2:
            menu.addAction("Swap the two\tCtrl+T", self.commands.swap)
        if len(chosen.names) == 1:
            menu.addAction("Swap with…", self._ask_who_swaps)
        if self.day is None and len(chosen.slots) == 1:
            menu.addAction("Show on the day's timeline", lambda: self.show_day(chosen.slots[0][1]))

    def _show_timeline_menu(self, at: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._fill_menu(menu)
        menu.popup(self.timeline.viewport().mapToGlobal(at))


def _card(main: QWidget, *below: QWidget) -> Card:
    card = Card()
    card.body.setContentsMargins(8, 6, 8, 6)
    for widget in (main, *below):
        card.body.addWidget(widget, 5 if widget is main else 2)
    return card


def _split(direction: Qt.Orientation, *shares: tuple[QWidget, int]) -> QSplitter:
    splitter = QSplitter(direction)
    splitter.setHandleWidth(6)
    for widget, _ in shares:
        splitter.addWidget(widget)
    splitter.setSizes([100 * share for _, share in shares])
    splitter.setCollapsible(0, False)
    return splitter
