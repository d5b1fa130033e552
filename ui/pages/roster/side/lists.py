"""Beside the grid: the week's time off, and its changes. Each item can be taken back."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QListWidget, QVBoxLayout, QWidget

from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.text import duration, format_days
from core.model.time_off import Activity
from core.model.week import DAYS
from core.rostering.changes import changes_between
from core.rostering.editing import bookings, locks
from ui.kit import formats
from ui.kit.widgets import button, note, row
from ui.pages.roster.drawing import booked_text
from ui.pages.roster.listing import Row
from ui.state.document import Document

_MOST_NAMES = 3


@dataclass(frozen=True)
class Item:
    words: str
    name: str  # with `day`, where it is in the grid; empty for nowhere
    day: int | None
    take_back: Callable[[Plan], Plan]
    activity: Activity | None = None  # which can be changed, as well as removed


class ItemList(QWidget):
    chosen = Signal(str, object)  # a name, and a day or None

    def __init__(self, document: Document, name: str, verb: str) -> None:
        super().__init__()
        self._document, self._verb = document, verb
        self._items: Sequence[Item] = ()
        self.about, self.list = note(), QListWidget()
        self.list.setAccessibleName(name)
        self.list.setProperty("role", "contents")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setWordWrap(True)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemClicked.connect(self._lead_there)
        self.list.itemActivated.connect(self._lead_there)
        self.button = button(verb, self.take_back)
        self.buttons = row(self.button, None)
        delete = QShortcut(QKeySequence(QKeySequence.StandardKey.Delete), self.list, self.take_back)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.about)
        layout.addWidget(self.list, 1)
        layout.addLayout(self.buttons)

    def show_items(self, about: str, items: Sequence[Item]) -> None:
        """The cursor keeps its place, so that several can be taken back in a row."""
        words, place = [item.words for item in items], max(self.list.currentRow(), 0)
        if words != [item.words for item in self._items]:
            self.list.clear()
            self.list.addItems(words)
            self.list.setCurrentRow(min(place, len(items) - 1))
        self._items = items
        self.about.setText(about)
        self.button.setEnabled(bool(items))

    @property
    def current(self) -> Item | None:
        place = self.list.currentRow()
        return self._items[place] if 0 <= place < len(self._items) else None

    def take_back(self) -> None:
        if item := self.current:
            try:
                self._document.edit(
                    f"{self._verb}: {item.words}", item.take_back(self._document.plan)
                )
            except InputError as error:
                self.about.setText(str(error))

    def _lead_there(self) -> None:
        if (item := self.current) and item.name:
            self.chosen.emit(item.name, item.day)


def changes(plan: Plan, earlier: Roster | None) -> list[Item]:
    if earlier is None:
        return []
    return [
        Item(
            each.words(formats.span),
            each.name,
            each.day,
            partial(locks.refuse, earlier=earlier, change=each),
        )
        for each in changes_between(earlier, plan.roster)
    ]


def time_off(plan: Plan, rows: Sequence[Row]) -> list[Item]:
    """The meetings, and then the absences by day."""
    absences = sorted(_absences(rows), key=lambda item: item.day or 0)
    return [*(_meeting(activity) for activity in plan.activities), *absences]


def _meeting(activity: Activity) -> Item:
    when = f"{format_days(activity.days)} {formats.span(activity.window)}"
    when = when if activity.is_fixed else f"{duration(activity.minutes)} within {when}"
    people = activity.people
    who = [
        *activity.teams,
        *(
            people
            if len(people) <= _MOST_NAMES
            else [formats.count(len(people), "person", "people")]
        ),
    ]
    return Item(
        f"{activity.name}, {when}: {', '.join(who) or 'everyone'}",
        next(iter(people), ""),
        min(activity.days),
        partial(bookings.remove_meeting, activity=activity),
        activity,
    )


def _absences(rows: Sequence[Row]) -> Iterator[Item]:
    for each in rows:
        name = each.line.name
        for one in dict.fromkeys(one for day in each.booked.values() for one in day):
            if not isinstance(one.source, Activity):
                words = f"{name}, {DAYS[one.day]}: {booked_text(one)}"
                yield Item(words, name, one.day, partial(bookings.cancel, name=name, booked=one))
