"""From a file to the leave of the people in a plan's team."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from core.files.leave.calendars import find_charts, read_charts
from core.files.leave.requests import LeaveList, LeaveRequest
from core.files.reading.account import Account, not_understood, set_aside
from core.files.reading.choices import Choices, Question
from core.files.reading.findings import Findings, quoted
from core.files.reading.language.vocabulary import Words
from core.files.reading.layout.tables import chosen_sheets
from core.files.reading.sources.cells import Sheet
from core.files.rosters.layouts.by_shift import names_in_cell
from core.files.rosters.layouts.entries import Who
from core.files.rosters.names import match_names
from core.files.staff.accounting import claim_table
from core.files.staff.columns import Column
from core.files.staff.layout import Layout, headed_layout, side_by_side
from core.files.staff.leave import leave_in
from core.files.staff.opening import staff_sheets
from core.files.staff.pointed import LEAVE_ROLES, pointed_layout
from core.files.staff.rows import people_rows
from core.files.staff.spelling import Spelling, in_either_order
from core.files.staff.words import text_of, yes_or_no
from core.model.errors import InputError
from core.model.odd_cells import OddCell
from core.model.plan import Plan
from core.model.time_off import Absence

_says_refused = Words(
    "refused rejected declined denied cancel* withdrawn deleted not_approved abgelehnt storniert "
    "refuse* annul* rechazad* denegad* anulad* recusad* reprovad* rifiutat* respint* afgewezen"
)
_says_pending = Words(
    "pending requested submitted awaiting waiting open draft unapproved beantragt offen attente "
    "demande pendiente solicitad* pendente attesa richiest* aangevraagd"
)
_KEYS = {key for _, key in LEAVE_ROLES.values()}
_OF_CHARTS = ("=dates", "=shifts")
_LONGEST_DAYS = 400  # a year's parental leave
_READERS_CHOICE = Choices()

_Found = tuple[Who, Absence | OddCell, str]  # with its place


def open_leave(
    path: Path, plan: Plan, choices: Choices = _READERS_CHOICE, as_requests: bool = False
) -> LeaveList:
    """Raises a Question where its dates could be day first or month first.

    `as_requests`, none of it is approved yet, so what the file marks as pending is read too.
    """
    leave = read_leave(staff_sheets(path, choices.encoding), plan, choices, as_requests)
    return leave.from_file(path.name)


def read_leave(
    sheets: list[Sheet], plan: Plan, choices: Choices = _READERS_CHOICE, as_requests: bool = False
) -> LeaveList:
    if not plan.team:
        raise InputError("Leave is added to the team, and this plan has none. Bring that in first.")
    return in_either_order(
        lambda order: _Reader(plan, replace(choices, date_order=order), as_requests).read(sheets),  # type: ignore[arg-type]
        choices.date_order,
    )


class _Reader:
    def __init__(self, plan: Plan, choices: Choices, as_requests: bool) -> None:
        self._plan, self._choices, self._as_requests = plan, choices, as_requests
        self._findings, self._account = Findings(), Account()
        self._pending: set[str] = set()  # places
        self._rows: dict[str, tuple[Layout, int]] = {}  # by place

    def read(self, sheets: list[Sheet]) -> LeaveList:
        chosen = chosen_sheets(sheets, self._choices)
        self._account = Account(chosen)
        if layouts := self._layouts(chosen):
            found = [each for layout in layouts for each in self._listed(layout)]
        elif charts := find_charts(chosen, self._of_charts()):
            reading = (self._plan, self._choices, self._findings, self._account)
            found = list(read_charts(charts, sheets, *reading))
        else:
            raise InputError(
                "No leave was found. It needs names, and either columns such as From and To with "
                "dates in them, or a column for each date with a mark in it."
            )
        return self._of_the_team(found)

    def _of_charts(self) -> Choices:
        is_pointed = any(each.endswith(_OF_CHARTS) for each in self._choices.columns)
        return self._choices if is_pointed else replace(self._choices, columns=())

    def _layouts(self, sheets: Sequence[Sheet]) -> list[Layout]:
        if self._of_charts().columns:
            return []
        if self._choices.columns:
            layouts = [pointed_layout(sheets[0], self._choices.columns, is_of_leave=True)]
        else:
            wholes = (headed_layout(sheet, is_of_leave=True) for sheet in sheets)
            layouts = [each for whole in wholes if whole for each in side_by_side(whole)]
        return [
            replace(each, columns=tuple(c for c in each.columns if c.key in (*_KEYS, "away")))
            for each in layouts
            if each.of("leave", "away")
        ]

    def _listed(self, layout: Layout) -> Iterator[_Found]:
        """A name may be written once, for the rows of leave below it."""
        view, who = layout.view, None
        known = {person.name.casefold() for person in self._plan.team}
        rows = people_rows(layout, known, self._findings, self._account)
        claim_table(self._account, layout, rows)
        for row in (row.number for row in rows):
            cells = view.rows[row]
            number = "".join(text_of(cells[column.at]) for column in layout.of("number"))
            if name := layout.name_in(row) or number:
                who = Who(name, number)
            status = " ".join(text_of(cells[column.at]) for column in layout.of("status"))
            for column in layout.of("leave", "away"):
                place = view.place(row, column.at)
                self._rows[place] = layout, row
                for each in self._read_cells(layout, row, column, who):
                    if not who:
                        self._account.doubt("This leave has no name beside it", [place])
                    elif _says_refused(status) or yes_or_no(status) is False:
                        self._leave_out(place, f"its status is {quoted(status)}")
                        self._findings.point_at("Left out, as refused or cancelled", [place])
                    else:
                        self._pending |= {place} if _says_pending(status) else set()
                        yield from ((one, each, place) for one in self._each_of(who))

    def _each_of(self, who: Who) -> list[Who]:
        """A cell may list several of the team."""
        several = [Who(name) for name in names_in_cell(who.name)]
        is_list = len(several) > 1 and not match_names(several, self._plan.team, {})[1]
        return several if is_list else [who]

    def _read_cells(
        self, layout: Layout, row: int, column: Column, who: Who | None
    ) -> Sequence[Absence | OddCell]:
        spelling, view = Spelling(date_order=self._choices.date_order), layout.view
        try:
            return leave_in(layout, row, column, self._plan, spelling, self._findings)
        except Question:
            raise
        except InputError as error:
            ats = [at for at in (column.at, column.until) if at is not None]
            text = " to ".join(filter(None, (text_of(view.rows[row][at]) for at in ats)))
            place = view.place(row, column.at)
            self._account.claim(view, row, ats, not_understood(str(error)))
            self._account.doubt(f"{place}: {error}")
            return [OddCell(who.name if who else "", "Leave", text, "away", source=place)]

    def _leave_out(self, place: str, why: str) -> None:
        if place in self._rows:
            layout, row = self._rows[place]
            columns = layout.within or range(len(layout.view.rows[row]))
            self._account.claim(layout.view, row, columns, set_aside(why))

    def _of_the_team(self, found: list[_Found]) -> LeaveList:
        plan, account = self._plan, self._account
        people = dict.fromkeys(who for who, _, _ in found)
        matches = {who: match_names([who], plan.team, {}) for who in people}
        requests, pending, odd = [], [], []
        for who, each, place in found:
            names, strangers = matches[who]
            if strangers or not plan.person(name := names[who.name]):
                alike = [f", perhaps {s.alike[0]}" for s in strangers if s.alike]
                self._leave_out(place, "nobody in the team is called so")
                lead = "Nobody in the team has these names, so their leave was not added"
                account.doubt(lead, [f"{quoted(who.name)} ({place}{''.join(alike)})"])
            elif isinstance(each, OddCell):
                odd.append(replace(each, name=name))
            elif place in self._pending and not self._as_requests:
                pending.append(LeaveRequest(name, each, place))
                self._leave_out(place, "it is not approved yet")
                self._findings.point_at("Left out, as not approved yet", [f"{name} ({place})"])
            else:
                requests.append(LeaveRequest(name, each, place))
        self._check(requests, bool(found))
        warnings = (*account.close().doubts, *self._findings.warnings)
        return LeaveList(tuple(requests), tuple(pending), tuple(odd), warnings, account)

    def _check(self, requests: list[LeaveRequest], has_any: bool) -> None:
        plan, monday = self._plan, self._plan.forecast.monday
        if not has_any:
            self._account.doubt("The file has names, and no leave for any of them.")
        for name, absence, place in requests:
            if absence.first and absence.last:
                if (absence.last - absence.first).days > _LONGEST_DAYS:
                    self._account.doubt("This leave lasts over a year", [f"{name} ({place})"])
                if not monday:
                    self._findings.say("The forecast has no dates, so leave waits until it has.")
        lines = {line.name: line for line in plan.roster.lines} if plan.roster else {}
        lost = {
            name: None
            for name, absence, _ in requests
            if name in lines and not (absence.hours or self._as_requests)
            if any(map(lines[name].on, absence.days_in(monday)))
        }
        self._findings.point_at("These lose their shifts on days of leave", lost, len(lost))
