"""The first tab: the roster as it was read, and the things to check."""

from collections.abc import Mapping, Sequence
from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from core.files.rosters.adoption import Adopted
from core.files.rosters.joining import Worked
from core.files.rosters.reader import RosterReading
from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Line
from core.model.week import DAYS
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.grid.view import Grid
from ui.importing.controls import Choice, Notes, captioned
from ui.importing.sheet_view import Table
from ui.kit import formats, widgets
from ui.state.document import Document


class Week(QWidget):
    picked = Signal(object)  # a Monday

    def __init__(self) -> None:
        super().__init__()
        self.week = Choice(self.picked.emit)
        self.week.setMinimumContentsLength(24)
        self._caption = captioned("&Week", self.week)
        self.grid = Grid(Document(parent=self), _WeekSheet(None), "The roster as it was read")
        self.grid.setTabKeyNavigation(False)
        self.notes = Notes()
        layout = QVBoxLayout(self)
        layout.addLayout(widgets.row(self._caption, self.week, None))
        layout.addWidget(self.grid, 1)
        layout.addWidget(self.notes)

    def show_roster(self, reading: RosterReading, adopted: Adopted) -> None:
        self.week.offer(reading.weeks, reading.week)
        for part in (self._caption, self.week):
            part.setVisible(bool(reading.weeks))
        self.grid.set_sheet(_WeekSheet(adopted.plan))
        self.notes.show_warnings(adopted.warnings)


def shifts_read(reading: RosterReading) -> Table:
    """As short as they can be, to stand beside the file's own cells."""

    def day_of(worked: Worked, day: int) -> str:
        shifts = (_hours(shift.parts) for shift in worked.shifts if shift.day == day)
        return next(shifts, worked.away.get(day, ""))

    rows = [(each.who.name, *(day_of(each, day) for day in range(7))) for each in reading.people]
    return [("Name", *DAYS), *rows]


def headline(reading: RosterReading, adopted: Adopted) -> str:
    """What was read, and what importing it does to the team."""
    lines = _lines(adopted.plan)
    people = formats.count(len(reading.people), "person", "people")
    shifts = formats.count(sum(len(line.shifts) for line in lines), "shift")
    hours = formats.hours(60 * sum(line.paid_hours for line in lines))
    text = f"A roster for {_week(reading.monday)}: {people}, {shifts}, {hours} paid hours."
    if added := len(adopted.added):
        who = "All" if 1 < added == len(reading.people) else formats.number(added)
        text += f" {who} will be added to the team."
    if adopted.inferred:
        text += " Contracts are taken from what people work: check them on their tab."
    elif adopted.completed:
        text += " Terms that nobody stated are taken from it: check them under Contracts."
    return text


def _week(monday: date | None) -> str:
    return f"the week of {formats.short_date(monday)} {monday.year}" if monday else "one week"


def _hours(parts: Sequence[Span]) -> str:
    return ", ".join(map(formats.short_span, parts)).replace("am", "a").replace("pm", "p")


def _lines(plan: Plan | None) -> Sequence[Line]:
    return plan.roster.lines if plan and plan.roster else ()


class _WeekSheet(Sheet):
    """It shows a plan of its own, which a document would set about scoring."""

    def __init__(self, shown: Plan | None) -> None:
        self._shown = shown
        self._monday = shown.forecast.monday if shown else None
        self._days = formats.day_order(self._monday)

    def columns(self, plan: Plan) -> Sequence[Column]:
        """Wide enough for their longest hours, which are what there is to check."""
        days = (
            Column(formats.day_heading(day, self._monday), width=self._width(day), editable=False)
            for day in self._days
        )
        return [*days, Column("Hours", "Paid hours", width=5, editable=False)]

    def _width(self, day: int) -> int:
        parts = {shift.parts for line in _lines(self._shown) if (shift := line.on(day))}
        return max([6, *(len(_hours(each)) - 1 for each in parts)])

    def rows(self, plan: Plan) -> Sequence[str]:
        return [line.name for line in _lines(self._shown)]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        assert self._shown
        line = _lines(self._shown)[row]
        if column == len(self._days):
            return Cell(formats.hours(60 * line.paid_hours), number=line.paid_hours)
        if shift := line.on(day := self._days[column]):
            return Cell(_hours(shift.parts), tip=formats.spans(shift.parts))
        person = self._shown.person(line.name)
        whole = (a for a in (person.absences if person else ()) if not a.hours)
        kind = next((a.kind for a in whole if day in a.days_in(self._monday)), "Leave")
        return Cell(kind) if day in self._shown.days_away(line.name) else Cell("off", muted=True)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        return plan
