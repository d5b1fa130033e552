"""The panel beside the week: its heatmap and notes, its time off, and its changes."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget

from core.model.plan import Plan
from core.rostering.editing.publishing import people_to_tell
from ui.charts.week_view import WeekView
from ui.kit import formats
from ui.kit.widgets import Card, Switch, button, row
from ui.pages.roster.listing import Listing
from ui.pages.roster.side import lists
from ui.pages.roster.side.notes import Notes
from ui.state.document import Document

OVERVIEW, TIME_OFF, CHANGES = range(3)


class SidePanel(Card):
    meeting_chosen = Signal(object)  # an Activity, to be changed
    changes_kept = Signal()

    def __init__(self, document: Document, listing: Listing) -> None:
        super().__init__()
        self._document, self._listing, self._identity = document, listing, document.plan.identity
        self.tabs = Switch("Beside the roster", ["Overview", "Time off", "Changes"])
        self.week_view, self.notes = WeekView(document, upright=True), Notes()
        self.time_off = lists.ItemList(document, "Meetings and absences", "Remove")
        self.changes = lists.ItemList(document, "Changes", "Refuse")
        self.changes.button.setToolTip("Put this day back as it was, and keep it so (Del)")
        self.keep = button("Keep the rest", self.changes_kept.emit)
        self.keep.setToolTip("Stop marking these changes")
        self.changes.buttons.insertWidget(1, self.keep)
        self.edit = button("Change…", self._edit_meeting)
        self.time_off.buttons.insertWidget(1, self.edit)
        self.time_off.list.currentRowChanged.connect(self._offer_editing)
        overview = QSplitter(Qt.Orientation.Vertical)
        for widget in (self.week_view, self.notes):
            overview.addWidget(widget)
        overview.setSizes([5500, 4500])
        self.notes.setMinimumHeight(2 * self.fontMetrics().height())
        self._pages = QStackedWidget()
        for page in (overview, self.time_off, self.changes):
            self._pages.addWidget(page)
        self.body.setContentsMargins(6, 6, 6, 6)
        self.body.addLayout(row(self.tabs, None))
        self.body.addWidget(self._pages, 1)
        self.tabs.switched.connect(self.refresh)

    def refresh(self) -> None:
        plan = self._document.plan
        if plan.identity != self._identity:
            self._identity = plan.identity
            self.tabs.choose(OVERVIEW)
        tab = self.tabs.index
        rows = list(self._listing.everyone(plan).values())
        changed = sum(len(each.changed_days) for each in rows)
        self.tabs.buttons[CHANGES].setText(f"Changes ({changed})" if changed else "Changes")
        self._pages.setCurrentIndex(tab)
        if tab == OVERVIEW:
            self.notes.show_plan(plan, [broken for each in rows for broken in each.broken])
        elif tab == TIME_OFF:
            items = lists.time_off(plan, rows)
            none = 'None yet. Use Meeting or Absence above, or type "sick" in a day.'
            self.time_off.show_items("Only you see why someone is away." if items else none, items)
            self._offer_editing()
        else:
            changes = lists.changes(plan, self._listing.earlier(plan))
            self.keep.setVisible(not self._listing.is_against_published)
            self.changes.show_items(self._about_changes(plan, len(changes)), changes)

    def _offer_editing(self) -> None:
        self.edit.setVisible(bool((item := self.time_off.current) and item.activity))

    def _edit_meeting(self) -> None:
        if (item := self.time_off.current) and item.activity:
            self.meeting_chosen.emit(item.activity)

    def _about_changes(self, plan: Plan, number: int) -> str:
        days = f"{formats.count(number, 'day')} changed" if number else "No hours have changed"
        if not self._listing.is_against_published:
            return f"{days} from the roster that you had. Refuse any that will not do."
        if not plan.published:
            return "Publish the roster when staff get it. Later changes are then listed here."
        told = len(people_to_tell(plan)) if number else 0
        slips = f" Publish again for new slips: {formats.count(told, 'person', 'people')}."
        return f"{days} since version {len(plan.published)} was published.{slips * bool(told)}"
