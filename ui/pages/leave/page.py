"""The Leave page: who has asked for what, whether they can have it, and the room for more."""

from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, Qt, QTimer
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFileDialog,
    QLineEdit,
    QProgressBar,
    QSpinBox,
    QSplitter,
    QStackedLayout,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from core.analysis.leave.requests import (
    all_requests,
    decided,
    person_of,
    request_for,
    with_requests,
)
from core.analysis.leave.verdicts import Answer, Verdict
from core.analysis.leave.words import HEADINGS, days
from core.files.staff.absences import read_when
from core.files.staff.spelling import Spelling
from core.model.errors import InputError
from core.model.leave import Request, Status
from ui.grid.readout import Readout
from ui.grid.sheet import Cell, Column
from ui.grid.view import Grid
from ui.kit import formats
from ui.kit.banner import Banner, Offer
from ui.kit.outcome import STYLE
from ui.kit.places import tables_filter, usual_folder
from ui.kit.widgets import EmptyPage, PlanView, Switch, button, label, row, yielding
from ui.pages.leave.entitlements import EntitlementSheet
from ui.pages.leave.findings import Findings, approved
from ui.pages.leave.swap import SwapDialog
from ui.pages.leave.verdict import VerdictCard, dates
from ui.pages.leave.year import WEEKS, Year
from ui.state.document import Document

_COLUMNS = Column("Who", width=9), Column("When", width=13), Column("Verdict", width=9)
_HOW = "Type a request above, or select days in someone's row and press Add request."


class LeavePage(PlanView):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.findings, self.requests = Findings(self), list[Request]()
        self.chosen: Request | None = None
        self._touched: list[date] = []  # the weeks whose allowances are wanted first
        self.who, self.when, self.kind = QComboBox(editable=True), QLineEdit(), QComboBox()
        self.add_button = button("Add request", self.add)
        self.switch, self.banner = Switch("What to show", ["Days", "Balances"]), Banner()
        self.year, self._balances = Year(document, self.findings), EntitlementSheet(self.findings)
        self.balances = Grid(document, self._balances, "Entitlements")
        self.leave_year, self.first_month = QSpinBox(minimum=1971, maximum=2999), QComboBox()
        self.list, self.card = Readout(document, "Requests"), VerdictCard()
        self.progress = QProgressBar(maximum=WEEKS, format="Allowances: %v of %m weeks")
        self._empty, self._faces = EmptyPage("", ""), QStackedLayout(self)
        self._faces.addWidget(self._empty)
        self._faces.addWidget(self._lay_out())
        self._first: date | None = None
        self._is_listing = False
        self.findings.found.connect(self._show_findings)
        self.when.returnPressed.connect(self.add)
        self.leave_year.valueChanged.connect(lambda _: self.invalidate())
        self.first_month.activated.connect(self._set_first_month)
        self.year.people.selectionModel().selectionChanged.connect(self._follow_days)
        self.list.selectionModel().currentRowChanged.connect(self._follow_list)

    @property
    def busy(self) -> bool:
        return self.findings.worker.busy

    def refresh(self) -> None:
        plan, first = self.document.plan, self.document.centre.current()
        self._faces.setCurrentIndex(int(bool(plan.team and first)))
        if not (plan.team and first):
            self.findings.worker.abandon()
            self._empty.title.setText("Leave needs dates" if plan.team else "No team yet")
            need = (
                "Give the week a date on the Forecast page"
                if plan.team
                else "Name the team on the Team page"
            )
            self._empty.explanation.setText(f"{need}. Each request then gets a verdict here.")
            return
        if first != self._first:
            self._first = first
            self.leave_year.setValue(plan.leave_book.year_of(first + timedelta(6)))
        self.first_month.setCurrentIndex(plan.leave_book.first_month - 1)
        _offer(self.who, [person.name for person in plan.team])
        _offer(self.kind, [kind.name for kind in plan.rules.absence_kinds] or [Request.kind])
        self.when.setPlaceholderText(f"Like {formats.week(first + timedelta(35))}")
        every = all_requests(self.document.centre.common)
        self.requests = [r for r in every if r.status is Status.PENDING or r.last >= first]
        if self.chosen not in self.requests:
            self.chosen = next((r for r in self.requests if r.status is Status.PENDING), None)
        self._ask()

    def add(self) -> None:
        plan, text = self.document.plan, self.when.text().strip()
        order = "mdy" if formats.date_pattern().startswith("M") else "dmy"
        try:
            if not text:
                raise InputError(_HOW)
            absences = read_when(text, self.kind.currentText(), plan, Spelling(date_order=order))
            asked = [
                r for each in absences for r in request_for(plan, self.who.currentText(), each)
            ]
        except InputError as error:
            self.banner.say(formats.clocked(str(error)), alert=True)
            return
        self.banner.hide()
        self.when.clear()
        self.document.edit("Add a request", with_requests(plan, asked))
        had = (r for r in self.requests if replace(r, status=Status.PENDING) == asked[0])
        self.choose(next(had, None))

    def choose(self, request: Request | None) -> None:
        self.chosen = request
        self._ask()
        if request:
            self.year.go_to(request)

    def decide(self, status: Status | None) -> None:
        """An approval makes the changes that its verdict lists."""
        if not (request := self.chosen):
            return
        centre, verdict = self.document.centre, self.findings.verdict(request)
        if status is Status.APPROVED and isinstance(verdict, Verdict):
            after = approved(centre, request, verdict)
        else:
            after = decided(centre, request, status)
        self._touched = request.mondays
        verb = {Status.APPROVED: "Approve", Status.REFUSED: "Refuse", None: "Remove"}.get(
            status, "Reopen"
        )
        self.document.edit_centre(f"{verb} a request", after)
        self.banner.hide()
        if request.status is Status.APPROVED and any(
            w.roster and w.monday in self._touched for w in centre.weeks
        ):
            self.banner.say(
                "Their shifts do not come back by themselves. Build again, or type them."
            )
        if self.chosen:
            self.year.go_to(self.chosen)

    def move_to(self, first: date, last: date) -> None:
        if old := self.chosen:
            self.chosen = new = replace(old, first=first, last=last)
            centre = decided(self.document.centre, old, None)
            common = with_requests(centre.common, [new])
            self.document.edit_centre("Move a request", replace(centre, common=common))
            self.year.go_to(new)

    def choose_file(self) -> None:
        title, kinds = "Requests for leave, or a list with balances", tables_filter("Lists")
        name, _ = QFileDialog.getOpenFileName(self, title, str(usual_folder()), kinds)
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        from ui.pages.leave.importing import import_file  # would slow the window's start

        try:
            said = import_file(self, self.document, path, self.leave_year.value())
        except InputError as error:
            self.banner.say(formats.clocked(f"{path.name} was not imported. {error}"), alert=True)
        else:
            if said:
                self.banner.say(formats.clocked(said))

    def swap(self) -> None:
        dialog = SwapDialog(self, self.document.centre, self.who.currentText())
        if dialog.exec():
            self.document.edit_centre("Swap shifts", dialog.centre)
        dialog.deleteLater()

    def shut_down(self) -> None:
        self.findings.worker.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        self._stale = True  # its work stopped when it was hidden
        super().showEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.findings.worker.abandon()

    def _lay_out(self) -> QWidget:
        self.who.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.who.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.who.setMinimumContentsLength(9)
        self.first_month.addItems([QLocale().monthName(month) for month in range(1, 13)])
        named = self.who, self.when, self.kind, self.leave_year, self.first_month, self.progress
        for box, name in zip(
            named, ("Who", "When", "Kind", "Leave year", "First month", "Allowances"), strict=True
        ):
            box.setAccessibleName(name)
        self.list.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
        self.progress.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.progress.setFixedHeight(self.fontMetrics().height() + 2)
        importing, swapping = button("Import…", self.choose_file), button("Swap…", self.swap)
        importing.setToolTip("A list of requests (Name, From, To), or a staff list with balances")
        swapping.setToolTip("Two people trade shifts, in one week or across two")
        lower = QSplitter(childrenCollapsible=False)
        both = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        for splitter, parts in ((lower, (self.list, self.card)), (both, (self.year, lower))):
            for part in parts:
                splitter.addWidget(part)
        lower.setSizes([4500, 5500])
        both.setSizes([5200, 4800])
        balances, views = QWidget(), QStackedWidget()
        column = QVBoxLayout(balances)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row(label("The leave year from"), self.first_month, self.leave_year, None))
        column.addWidget(self.balances)
        views.addWidget(both)
        views.addWidget(balances)
        self.switch.switched.connect(views.setCurrentIndex)
        layout = QVBoxLayout(page := QWidget())
        layout.setContentsMargins(12, 6, 12, 4)
        layout.setSpacing(4)
        layout.addLayout(
            row(self.who, self.when, self.kind, self.add_button, importing, swapping, self.switch)
        )
        layout.addWidget(self.banner)
        layout.addWidget(yielding(views), 1)
        layout.addWidget(self.progress)
        return page

    def _ask(self) -> None:
        assert self._first
        self.year.show_from(self._first, self.leave_year.value())
        waiting = [r for r in (self.chosen, *self.requests) if r and r.status is Status.PENDING]
        near = {*self._touched, *(monday for each in waiting for monday in each.mondays)}
        mondays = sorted(self.year.mondays, key=lambda monday: monday not in near)
        self.findings.ask(self.document.centre, self.leave_year.value(), waiting, mondays)
        self._show_findings()

    def _show_findings(self) -> None:
        assert self._first
        self._balances.year = self.leave_year.value()
        self.year.show_from(self._first, self._balances.year)
        self.balances.refresh()
        self.progress.setValue(sum(self.findings.room(monday)[1] for monday in self.year.mondays))
        self.progress.setVisible(self.progress.value() < WEEKS)
        chosen, self._is_listing = self.chosen, True
        self.list.show_cells(_COLUMNS, [*map(self._cells, self.requests)])
        if chosen in self.requests and self.list.currentIndex().row() != self.requests.index(
            chosen
        ):
            self.list.selectRow(self.requests.index(chosen))
        elif not chosen:
            self.list.selectionModel().clear()
        self._is_listing = False
        self._show_verdict()

    def _cells(self, request: Request) -> list[Cell]:
        verdict, is_done = self.findings.verdict(request), request.status is not Status.PENDING
        answer = (
            HEADINGS[verdict.answer] if isinstance(verdict, Verdict) else "?" if verdict else "…"
        )
        when = dates(request.first, request.last, with_days=False) + (
            f", {formats.span(request.hours)}" if request.hours else ""
        )
        name = person_of(self.document.centre.common, request).name
        texts = name, when, request.status.capitalize() if is_done else answer
        return [Cell(text, tip=f"{text}: {request.kind}", muted=is_done) for text in texts]

    def _show_verdict(self) -> None:
        if not (request := self.chosen):
            self.card.say("No request is waiting", None, _HOW)
            return
        name, when, state = (cell.text for cell in self._cells(request))
        verdict, note = self.findings.verdict(request), ""
        offers: list[Offer] = [("Remove", partial(self.decide, None))]
        if request.status is not Status.PENDING:
            offers += [("Reopen", partial(self.decide, Status.PENDING))]
            self.card.say(f"{state}: {name}, {when}", None, request.kind, offers)
            return
        offers.insert(0, ("Refuse", partial(self.decide, Status.REFUSED)))
        approve = partial(self.decide, Status.APPROVED)
        if not isinstance(verdict, Verdict):
            offers += [("Approve anyway", approve)] * bool(verdict)
            self.card.say(f"{name}, {when}", None, verdict or "Working it out…", offers)
            return
        if verdict.answer is not Answer.NO:
            offers.insert(0, ("Approve", approve))
        else:
            offers.insert(1, ("Approve anyway", approve))
            note = "No dates nearby would do either."
            if verdict.nearest:
                note = f"These would do: {', or '.join(dates(*ends) for ends in verdict.nearest)}."
                first = formats.short_date(verdict.nearest[0][0])
                offers.append((f"Move to {first}", partial(self.move_to, *verdict.nearest[0])))
            elif self.findings.is_searching(request):
                note = "Looking for dates that would do…"
        self.card.say(
            f"{state}: {name}, {when} ({days(verdict.days, STYLE)})", verdict, note, offers
        )

    def _follow_list(self) -> None:
        if not self._is_listing and 0 <= (at := self.list.currentIndex().row()) < len(
            self.requests
        ):
            QTimer.singleShot(0, self, partial(self.choose, self.requests[at]))

    def _follow_days(self) -> None:
        """A request that is there is shown. Otherwise the days are ready to be asked for."""
        if (request := self.year.request_selected()) in self.requests:
            self.chosen = request
            QTimer.singleShot(0, self, self._ask)
        elif chosen := self.year.selection():
            self.who.setCurrentText(chosen[0].name)
            ends = (f"{day.day} {day:%b %Y}" for day in chosen[1:])
            self.when.setText(" to ".join(dict.fromkeys(ends)))

    def _set_first_month(self, at: int) -> None:
        plan = self.document.plan
        book, self._first = replace(plan.leave_book, first_month=at + 1), None
        self.document.edit("Change the leave year", replace(plan, leave_book=book))
        self.invalidate()


def _offer(box: QComboBox, texts: list[str]) -> None:
    if texts != [box.itemText(at) for at in range(box.count())]:
        box.clear()
        box.addItems(texts)
