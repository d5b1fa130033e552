"""The sheets of what went before: published versions, past weeks and last Sunday night."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.kinds import WHOLE
from core.files.workbook.records import Field, Record, Sheets, Table, check_each_once, values_of
from core.files.workbook.roster_sheets import LINE, NAME, line_row, read_line
from core.files.workbook.shift_cells import DAY, PAUSE, SHIFT, pause_rows, shift_in, with_pauses
from core.files.workbook.team_sheet import rows_by_person
from core.model.contracts import RECORD_WEEKS
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.team import PastWeek, Person

_VERSION = Field("Version", WHOLE, width=9)
_AS_BEFORE = Field("As in the version before", kinds.TICK, width=15)
PUBLISHED = Table(
    "Published",
    "Each version that the staff were given. Changes are counted from it, so leave it as it is.",
    (_VERSION, *LINE, _AS_BEFORE),
)
PUBLISHED_BREAKS = Table("Published breaks", "", (_VERSION, NAME, DAY, SHIFT, *PAUSE))

_WEEKS_AGO = Field("Weeks ago", WHOLE.within(1, RECORD_WEEKS), width=9)
PAST_WEEKS = Table(
    "Past weeks",
    "What each person worked, for sharing out weekends and early and late shifts.",
    (
        NAME,
        _WEEKS_AGO,
        Field("Days worked", kinds.DAY_SET, "days", width=32),
        Field("Early shifts", WHOLE.or_blank(0), "earlies"),
        Field("Late shifts", WHOLE.or_blank(0), "lates"),
        Field("Wishes", WHOLE.or_blank(0), "wishes"),
        Field("Wishes met", WHOLE.or_blank(0), "wishes_met"),
    ),
)

_NUMBER = Field("Number", WHOLE, note="The rows of one shift have the same number", width=9)
CARRIED_IN = Table(
    "From last week",
    "The shifts that run into this Monday. Without this sheet, this week's Sunday night does.",
    (_NUMBER, DAY, SHIFT, *PAUSE),
)


def write_past(book: Book, plan: Plan) -> None:
    if plan.published:
        _write_published(book, plan.published)
    weeks = [
        {NAME: person.name, _WEEKS_AGO: ago} | values_of(week, PAST_WEEKS.fields)
        for person in plan.team
        for ago, week in enumerate(reversed(person.record), 1)
    ]
    if weeks:
        book.table(PAST_WEEKS, weeks, boxed=False)
    if plan.carried_in is not None:
        numbered = enumerate(plan.carried_in, 1)
        rows = ({_NUMBER: n} | row for n, s in numbered for row in pause_rows(s, at_least_one=True))
        book.table(CARRIED_IN, rows)


def _write_published(book: Book, versions: Sequence[Roster]) -> None:
    """A line that did not change is only named, so that a version costs little."""
    rows: list[dict[Field, Any]] = []
    pauses: list[dict[Field, Any]] = []
    for number, (before, roster) in enumerate(pairwise((Roster(), *versions)), 1):
        earlier = {line.name: line for line in before.lines}
        for line in roster.lines:
            key = {_VERSION: number, NAME: line.name}
            if line == earlier.get(line.name):
                rows.append(key | {_AS_BEFORE: True})
            else:
                rows.append(key | line_row(line))
                pauses += (key | row for shift in line.shifts for row in pause_rows(shift))
        if not roster.lines:
            rows.append({_VERSION: number})
    book.table(PUBLISHED, rows, boxed=False).hide()
    if pauses:
        book.table(PUBLISHED_BREAKS, pauses, boxed=False).hide()


def read_published(sheets: Sheets) -> tuple[Roster, ...]:
    pauses = _grouped(PUBLISHED_BREAKS.read_if_there(sheets), _VERSION, NAME, DAY)
    versions: list[Roster] = []
    earlier: dict[str, Line] = {}

    def read(row: Record) -> Line:
        if row[_AS_BEFORE]:
            if row[NAME] not in earlier:
                raise row.refusal(NAME, "The version before has no such name. Remove this row.")
            return earlier[row[NAME]]
        line = read_line(row)
        shifts = (with_pauses(s, pauses[row[_VERSION], line.name, s.day]) for s in line.shifts)
        return replace(line, shifts=tuple(shifts))

    for _, rows in sorted(_grouped(PUBLISHED.read_if_there(sheets), _VERSION).items()):
        check_each_once(named := [row for row in rows if row.cell(NAME) is not None], NAME)
        versions.append(Roster(tuple(map(read, named))))
        earlier = {line.name: line for line in versions[-1].lines}
    return tuple(versions)


def with_records(sheets: Sheets, team: Sequence[Person]) -> tuple[Person, ...]:
    rows = rows_by_person(PAST_WEEKS.read_if_there(sheets), NAME, team)
    return tuple(replace(person, record=_record(rows[person.name])) for person in team)


def _record(rows: Sequence[Record]) -> tuple[PastWeek, ...]:
    """A week that has no row, after one that has, was not worked."""
    check_each_once(rows, _WEEKS_AGO, lambda row: row[_WEEKS_AGO])
    weeks = {row[_WEEKS_AGO]: row.build(PastWeek(), PAST_WEEKS.fields) for row in rows}
    return tuple(weeks.get(ago, PastWeek()) for ago in range(max(weeks, default=0), 0, -1))


def read_carried_in(sheets: Sheets) -> tuple[Shift, ...] | None:
    if CARRIED_IN.sheet not in sheets:
        return None
    shifts = []
    for _, rows in sorted(_grouped(CARRIED_IN.read(sheets), _NUMBER).items()):
        if shift := shift_in(rows[0], SHIFT, rows[0][DAY]):
            shifts.append(with_pauses(shift, rows))
    return tuple(shifts)


def _grouped(rows: Iterable[Record], *fields: Field) -> dict[tuple[Any, ...], list[Record]]:
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[field] for field in fields)].append(row)
    return groups
