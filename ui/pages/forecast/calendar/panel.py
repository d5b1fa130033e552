"""The tab itself: the region, this week's reasons, and the events."""

from dataclasses import replace
from datetime import date, timedelta
from functools import partial

from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QSizePolicy, QVBoxLayout

from core.arrivals.public_holidays import other_days, regions_of, usual_region
from core.arrivals.relearning import under_calendar
from core.arrivals.special_days import named_days
from core.model.calendar import CLOSED, Calendar, Event
from core.model.errors import InputError
from ui.grid.view import Grid
from ui.kit import formats, widgets
from ui.kit.region import country_names, proposed_calendar
from ui.kit.widgets import Card, PlanView, button, heading, label, literal, note, row
from ui.pages.forecast.calendar.events import EventsSheet
from ui.pages.forecast.calendar.why import HEADINGS, why_of
from ui.pages.forecast.history.table import TextTable
from ui.state.document import Document


class CalendarPanel(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.country, self.region = _box("Country", 20), _box("Region", 18)
        self.country.activated.connect(
            lambda: self._choose(usual_region(self.country.currentData()))
        )
        self.region.activated.connect(lambda: self._choose(self.region.currentData()))
        self.propose = button("", lambda: self._choose(proposed_calendar().region))
        self.others = QPushButton("Other days")
        self.others.setMenu(QMenu(self.others))
        self.others.setToolTip("Optional and customary days. Tick those that act as holidays here.")
        self.close_day = QPushButton("Close a day")
        self.close_day.setMenu(QMenu(self.close_day))
        self.note, self.warning = label(role="muted"), label(role="warning", wrap=True)
        self.reasons = TextTable("Why this week differs", HEADINGS, left=3, stretched=2)
        self.events = Grid(document, EventsSheet(), "Events")
        for view in (self.note, self.reasons, self.events):  # they shrink to a small screen
            view.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        for table in (self.reasons, self.events):
            table.setMinimumHeight(4 * self.fontMetrics().height())

        week, events = Card(), Card()
        top = row(heading("This week"), self.note, self.close_day)
        top.setStretch(1, 1)
        week.body.addLayout(top)
        week.body.addWidget(self.reasons, 1)
        week.body.addWidget(self.warning)
        top = row(heading("Your events"), note("Name past ones too, and their effect is learned."))
        top.setStretch(1, 1)
        events.body.addLayout(top)
        events.body.addWidget(self.events, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 10, 12, 12)
        caption = label("Public holidays of")
        layout.addLayout(row(caption, self.country, self.region, self.others, self.propose, None))
        layout.addWidget(week, 6)
        layout.addWidget(events, 5)

    def refresh(self) -> None:
        why = why_of(self.document.plan)
        self.reasons.show_rows(why.rows)
        rows = sum(map(self.reasons.rowHeight, range(min(len(why.rows), 7))))
        self.reasons.setMinimumHeight(
            rows + self.reasons.horizontalHeader().sizeHint().height() + 4
        )
        self.note.setText(why.note)
        self.warning.setText(" ".join((*why.warnings, *why.doubts)))
        self.warning.setVisible(bool(self.warning.text()))
        try:
            self._show_region(self.document.plan.calendar.region)
            self._offer_other_days()
            self._offer_closures()
        except InputError:  # an unknown region, which the warning names
            self.region.hide()

    def _show_region(self, region: str) -> None:
        country, names = region[:2], country_names()
        _fill(self.country, {"": "No country", **names}, country)
        regions = regions_of(country) if country else {}
        _fill(self.region, {country: "The whole country", **regions}, region)
        self.region.setVisible(bool(regions))
        proposed = "" if region else proposed_calendar().region
        self.propose.setVisible(bool(proposed))
        self.propose.setText(f"Use {names[proposed[:2]]}" if proposed else "")

    def _offer_other_days(self) -> None:
        plan, menu = self.document.plan, self.others.menu()
        chosen, year = plan.calendar.other_holidays, (plan.forecast.monday or date.today()).year
        days = other_days(plan.calendar.region, year)
        menu.clear()
        for name in dict.fromkeys((*days, *chosen)):
            text = f"{name}\t{formats.short_date(days[name])}" if name in days else name
            action = menu.addAction(literal(text), partial(self._toggle, name))
            action.setCheckable(True)
            action.setChecked(name in chosen)
        self.others.setText(f"Other days ({len(chosen)})" if chosen else "Other days")
        self.others.setVisible(not menu.isEmpty())

    def _toggle(self, name: str) -> None:
        calendar = self.document.plan.calendar
        chosen = tuple(sorted({*calendar.other_holidays} ^ {name}))
        self._edit("Choose the holidays", replace(calendar, other_holidays=chosen))

    def _offer_closures(self) -> None:
        plan, menu = self.document.plan, self.close_day.menu()
        menu.clear()
        self.close_day.setVisible(plan.forecast.monday is not None)
        if monday := plan.forecast.monday:
            names = named_days(replace(plan.calendar, events=()), monday, monday + timedelta(6))
            for index in range(7):
                day = monday + timedelta(index)
                text = f"{formats.day_heading(index, monday)}  {names.get(day, '')}".strip()
                close = partial(self._close, day, names.get(day, "Closed"))
                action = menu.addAction(literal(text), close)
                action.setEnabled(plan.rules.opening_hours.days[index] is not None)

    def _close(self, day: date, name: str) -> None:
        calendar = self.document.plan.calendar
        others = (event for event in calendar.events if event != Event(name, day))
        events = (*others, Event(name, day, effect=CLOSED))
        self._edit(f"Close on {formats.short_date(day)}", replace(calendar, events=events))

    def _choose(self, region: str) -> None:
        self._edit("Choose the holidays", replace(self.document.plan.calendar, region=region))

    def _edit(self, description: str, calendar: Calendar) -> None:
        try:
            self.document.edit(description, under_calendar(self.document.plan, calendar))
        except InputError as error:
            self.refresh()
            widgets.tell(self, "Nothing was changed.", str(error))


def _box(name: str, characters: int) -> QComboBox:
    box = QComboBox()
    box.setAccessibleName(name)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    box.setMinimumContentsLength(characters)
    box.setMaxVisibleItems(20)
    return box


def _fill(box: QComboBox, names: dict[str, str], chosen: str) -> None:
    if [box.itemData(index) for index in range(box.count())] != list(names):
        box.clear()
        for code, name in names.items():
            box.addItem(name, code)
    box.setCurrentIndex(box.findData(chosen))
