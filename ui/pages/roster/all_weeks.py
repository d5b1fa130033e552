"""People by all the weeks, with their totals of hours and weekends, and any balance of hours."""

from collections.abc import Mapping, Sequence
from datetime import date

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent

from core.model.plan import Plan
from core.model.roster import Line
from core.model.team import Person
from core.model.week import DAYS
from core.schedule.week import Week
from ui.grid.delegate import faded
from ui.grid.pinned import PinnedColumn
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.grid.view import Grid
from ui.kit import formats, theme
from ui.pages.roster.listing import Listing
from ui.state.document import Document
from ui.state.survey import Survey

_TOTALS = {
    "Name": Column("Name", width=14, editable=False),
    "Hours": Column("Hours", "In all the weeks that have a roster.", 6, editable=False),
    "Weekends": Column("Weekends", "With a shift on Saturday or Sunday.", 7, editable=False),
    "Balance": Column(
        "Balance",
        "Hours over (+) or under (−) contract so far, in the weeks that are averaged with the "
        "chosen one.",
        6,
        editable=False,
    ),
}


class AllWeeks(Grid):
    """A double click or Enter opens that week."""

    opened = Signal(object, str)  # a Monday, and a name

    def __init__(self, document: Document, listing: Listing, survey: Survey | None) -> None:
        self.sheet = _AllWeeksSheet(document, listing, survey)
        super().__init__(document, self.sheet, "People by all the weeks")
        self.verticalHeader().hide()
        self.names = PinnedColumn(self)
        self.doubleClicked.connect(self._open)
        if survey:
            survey.changed.connect(self._follow)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.text() == "\r" and self.currentIndex().isValid():
            self._open(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        """With the chosen week in sight."""
        super().showEvent(event)
        later = len(self._document.centre.weeks) - self._document.centre.mondays.index(
            self._document.monday
        )
        self.scrollTo(self.cells.index(max(self.rowAt(0), 0), len(self.cells.columns) - later))

    def _open(self, index: QModelIndex) -> None:
        week = self.sheet.week_at(index.column())
        monday = week.monday if week else self._document.monday
        self.opened.emit(monday, self.sheet.names[index.row()])


class _AllWeeksSheet(Sheet):
    subject = "all the weeks"

    def __init__(self, document: Document, listing: Listing, survey: Survey | None) -> None:
        self._document, self._listing, self._survey = document, listing, survey
        self._centre, self._totals = document.centre, list(_TOTALS)
        self.names: list[str] = []

    def week_at(self, column: int) -> Week | None:
        at = column - len(self._totals)
        return self._centre.weeks[at] if at >= 0 else None

    def columns(self, plan: Plan) -> Sequence[Column]:
        self._centre = self._document.centre
        is_averaged = any(plan.terms(person.name).week_varies_by for person in plan.team)
        self._totals = [key for key in _TOTALS if key != "Balance" or is_averaged]
        tip = "Hours, weekend days worked, and days away. Double-click to open the week."
        weeks = (
            Column(formats.week(monday) if monday else "Week", tip, 14, editable=False)
            for monday in self._centre.mondays
        )
        return [*(_TOTALS[key] for key in self._totals), *weeks]

    def rows(self, plan: Plan) -> Sequence[str]:
        """In the week's order. Those only in other weeks come last, unless it is filtered."""
        self.names = [row.line.name for row in self._listing.rows(plan)]
        if len(self.names) == len(self._listing.everyone(plan)):
            others = (name for week in self._centre.weeks for name in week.lines)
            self.names = list(dict.fromkeys([*self.names, *others]))
        return [str(row + 1) for row in range(len(self.names))]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        name = self.names[row]
        if week := self.week_at(column):
            return self._week_cell(week, name)
        if column == 0:
            return Cell(name, tip=name)
        if self._totals[column] == "Balance":
            return self._balance(plan, plan.person(name))
        lines = [week.lines.get(name) for week in self._centre.weeks if week.roster]
        if self._totals[column] == "Hours":
            minutes = sum(_minutes(plan, line) for line in lines if line)
            return Cell(formats.hours(minutes), number=minutes / 60)
        worked = sum(bool(line and (line.on(5) or line.on(6))) for line in lines)
        return Cell(f"{worked} of {len(lines)}", str(worked), number=worked)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        return plan

    def _week_cell(self, week: Week, name: str) -> Cell:
        plan, line = self._centre.alone(week.monday), week.lines.get(name)
        person, away = plan.person(name), plan.days_away(name)
        if not (plan.is_employed(person) if person else line):
            return Cell("–", "", tip="Not on the team in this week.", muted=True)
        line, broken = (
            line or Line(name, ""),
            self._survey.broken(week.monday) if self._survey else (),
        )
        weekend = [DAYS[day] for day in (5, 6) if line.on(day)]
        hours = f"{formats.hours(_minutes(plan, line))} h" if week.roster else ""
        parts = [hours, " ".join(weekend), f"{len(away)} away" * bool(away)]
        days = (
            f"{DAYS[day]} {formats.spans(shift.parts) if shift else 'away'}"
            for day in range(7)
            if (shift := line.on(day)) or day in away
        )
        reasons = [formats.clocked(each.reason) for each in broken if each.name == name]
        return Cell(
            " · ".join(filter(None, parts)),
            tip="\n".join([*days, *reasons]),
            flagged=bool(reasons),
            tint=faded(theme.colours().accent, 0.12) if weekend else None,
        )

    def _balance(self, plan: Plan, person: Person | None) -> Cell:
        monday: date | None = plan.forecast.monday
        if not (person and monday and plan.terms(person.name).week_varies_by):
            return Cell()
        mondays = self._centre.averaged_with(person, monday)
        low, high = self._centre.balance(person, mondays)
        over = -min(max(0, low), high)
        text = f"{'+' if over > 0 else '−'}{formats.hours(abs(over))}" if over else "0"
        tip = f"Averaged over {formats.week(mondays[0], len(mondays))}."
        return Cell(text, number=over / 60, tip=tip)


def _minutes(plan: Plan, line: Line) -> int:
    """As the week's own column has them."""
    by_hours = plan.terms(line.name, line.shift_type).by_hours
    return line.contract_minutes if by_hours else round(60 * line.paid_hours)
