"""People by days for a year, under a row that says how many more can be off."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QVBoxLayout, QWidget

from core.analysis.leave.requests import all_requests, with_requests
from core.files.staff.absences import kind_named
from core.model.errors import InputError
from core.model.leave import Request, Status
from core.model.plan import Plan
from core.model.team import Person
from core.model.week import DAYS
from core.rostering.editing.day_text import LEAVE
from ui.grid.delegate import faded
from ui.grid.sheet import Cell, Column, Place, Sheet
from ui.grid.view import Grid
from ui.kit import formats, theme
from ui.pages.leave.findings import Findings
from ui.state.document import Document

WEEKS = 53
_ROOM = "More can be off"
_ROOM_TIP = "can be off that day with the chance wanted, and no overtime. Each day is taken alone."


class _Days(Sheet):
    is_typed_in = False

    def __init__(self, findings: Findings) -> None:
        self.findings, self.first, self.year = findings, date.min, 0

    def day(self, column: int) -> date:
        return self.first + timedelta(column)

    def columns(self, plan: Plan) -> Sequence[Column]:
        days = map(self.day, range(7 * WEEKS))
        return [
            Column(f"{DAYS[d.weekday()]}\n{formats.short_date(d)}", editable=self.is_typed_in)
            for d in days
        ]

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        return plan


class _Room(_Days):
    def rows(self, plan: Plan) -> Sequence[str]:
        return [_ROOM]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        week, is_fresh = self.findings.room(self.day(column - column % 7))
        if week is None or isinstance(week, str):
            return Cell("?" if week else "…", tip=week or "Not worked out yet", muted=True)
        if (room := week[column % 7]) is None:
            return Cell()
        tint = faded(theme.colours().accent if room else theme.colours().warning, 0.16)
        tip = f"{formats.count(room, 'more person', 'more people')} {_ROOM_TIP}"
        return Cell(formats.number(room), number=room, tip=tip, muted=not is_fresh, tint=tint)


class _People(_Days):
    subject, is_typed_in = "the leave", True
    people: Sequence[Person] = ()
    _asked: Sequence[Request] = ()

    def rows(self, plan: Plan) -> Sequence[str]:
        self.people, self._asked = plan.team, plan.leave_book.requests
        known = self.findings.balances(self.year)
        left = (own.left if (own := known.get(p.identity)) else None for p in plan.team)
        return [
            p.name if days is None else f"{p.name} ({formats.hours(60 * days)} left)"
            for p, days in zip(plan.team, left, strict=True)
        ]

    def cell(self, plan: Plan, row: int, column: int) -> Cell:
        person, day, scheme = self.people[row], self.day(column), theme.colours()
        for absence in (each for each in person.absences if each.covers(day)):
            hours = f" {formats.span(absence.hours)}" if absence.hours else ""
            text, strength = ("Part", 0.16) if hours else (absence.kind, 0.3)
            tint = faded(scheme.accent if absence.kind == LEAVE else scheme.series[3], strength)
            return Cell(text, absence.kind, tip=absence.kind + hours, tint=tint)
        own = (r for r in self._asked if r.person == person.identity and r.first <= day <= r.last)
        for request in sorted(own, key=lambda each: each.status):
            tip = f"{request.kind}, {request.status}"
            if request.status is Status.REFUSED:
                return Cell("No", "", tip=tip, muted=True)
            return Cell("Asked", request.kind, tip=tip, tint=faded(scheme.series[1], 0.3))
        is_closed = not plan.usual_rules.opening_hours.days[day.weekday()]
        is_idle = is_closed or not (person.starts or day) <= day <= (person.leaves or day)
        return Cell(tint=faded(scheme.faint, 0.2) if is_idle else None)

    def write(self, plan: Plan, entries: Mapping[Place, str]) -> Plan:
        """What is typed is asked for. Days side by side make one request."""
        asked: list[Request] = []
        for (row, column), text in entries.items():
            who, day = self.people[row].identity, self.day(column)
            if not text and self.cell(plan, row, column).text:
                raise InputError("To take this away, press Remove below.")
            kind = LEAVE if text.lower() in ("l", "x", "?") else kind_named(text, plan)
            if text and not kind:
                kinds = ", ".join(each.name for each in plan.rules.absence_kinds)
                raise InputError(f'"{text}" is not a kind of absence. Type one of {kinds}.')
            if asked and (asked[-1].person, asked[-1].kind, asked[-1].last) == (
                who,
                kind,
                day - timedelta(1),
            ):
                asked[-1] = replace(asked[-1], last=day)
            elif kind:
                asked.append(Request(who, day, day, kind))
        return with_requests(plan, asked)


class _DayGrid(Grid):
    def least_widths(self) -> list[int]:
        return [self.fontMetrics().horizontalAdvance("30 May") + 12] * len(self.cells.columns)


class Year(QWidget):
    def __init__(self, document: Document, findings: Findings) -> None:
        super().__init__()
        self._document, self._sheets = document, (_Room(findings), _People(findings))
        self.room = _DayGrid(document, self._sheets[0], "How many more can be off")
        self.people = _DayGrid(document, self._sheets[1], "People by days")
        self.people.horizontalHeader().hide()
        self.people.setMinimumHeight(60)
        self.room.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.room.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.room.horizontalHeader().setStyleSheet("QHeaderView::section { padding: 1px 0 }")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for grid, other in ((self.room, self.people), (self.people, self.room)):
            grid.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
            grid.horizontalScrollBar().valueChanged.connect(other.horizontalScrollBar().setValue)
            layout.addWidget(grid)

    @property
    def mondays(self) -> list[date]:
        return [self._sheets[0].day(7 * week) for week in range(WEEKS)]

    def show_from(self, monday: date, year: int) -> None:
        for sheet, grid in zip(self._sheets, (self.room, self.people), strict=True):
            sheet.first, sheet.year = monday, year
            grid.refresh()
        widest = max(
            map(self.fontMetrics().horizontalAdvance, (_ROOM, *self.people.cells.headings))
        )
        for grid in (self.room, self.people):
            grid.verticalHeader().setFixedWidth(min(widest + 22, 230))
            grid.updateGeometries()
        header = self.room.horizontalHeader().sizeHint().height()
        self.room.setFixedHeight(header + self.room.rowHeight(0) + 2 * self.room.frameWidth())

    def selection(self) -> tuple[Person, date, date] | None:
        """The first person selected, with the first and the last of the days."""
        if not (places := self.people.selected()):
            return None
        days = [self._sheets[1].day(column) for _, column in places]
        return self._sheets[1].people[places[0][0]], min(days), max(days)

    def request_selected(self) -> Request | None:
        if not (chosen := self.selection()):
            return None
        person, first, last = chosen
        own = (r for r in all_requests(self._document.plan) if r.person == person.identity)
        return next((r for r in own if r.first <= first and last <= r.last), None)

    def go_to(self, request: Request) -> None:
        people = [person.identity for person in self._sheets[1].people]
        first, last = ((day - self._sheets[1].first).days for day in (request.first, request.last))
        if request.person in people and last >= 0 and first < 7 * WEEKS:
            row = people.index(request.person)
            for column in (min(last + 2, 7 * WEEKS - 1), max(first - 2, 0)):
                self.people.scrollTo(self.people.cells.index(row, column))
