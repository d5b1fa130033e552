"""The Absences, Kinds of absence and Meetings sheets. The first says why people are away."""

from collections.abc import Sequence
from dataclasses import replace

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.contract_sheets import HOURS_AND_MINUTES
from core.files.workbook.kinds import DATE, DAY_SET, NAMES, TEXT
from core.files.workbook.records import Field, Record, Sheets, Table, check_each_once, values_of
from core.files.workbook.team_sheet import rows_by_person
from core.model.digest import digest
from core.model.hours import ALL_DAY
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.team import Person
from core.model.time_off import USUAL_ABSENCES, Absence, AbsenceKind, Activity

_NAME = Field("Name", TEXT, width=28)
_FIRST = Field("From", DATE.or_blank(), "first")
_LAST = Field("To", DATE.or_blank(), note="Empty: only that day")
ABSENCES = Table(
    "Absences",
    "Not for the staff to see. Give either days of this week, or dates.",
    (
        _NAME,
        Field("Kind", TEXT.or_blank(Absence.kind), "kind", width=18),
        Field("Days", DAY_SET, "days", "Like Mon, Wed or Thu-Fri", 16),
        _FIRST,
        _LAST,
        Field("Hours", kinds.WORKING_HOURS.or_blank(), "hours", "Empty: the whole day", 13),
        Field(
            "A day counts as",
            HOURS_AND_MINUTES.or_blank(),
            "counts_minutes",
            "Hours. Empty: its share of the contract",
        ),
    ),
)

_KIND = Field("Kind", TEXT, "name", width=24)
ABSENCE_KINDS = Table(
    "Kinds of absence", "", (_KIND, Field("Paid", kinds.YES_NO.or_blank(True), "paid"))
)

PEOPLE = Field("People", NAMES, "people", "With semicolons between", 40)
TEAMS = Field("Teams", NAMES, "teams", "With semicolons between", 24)
MEETINGS = Table(
    "Meetings",
    "Each is held on one of its days, within its hours. With no people or teams, all attend.",
    (
        Field("Meeting", TEXT, "name", width=24),
        Field("Length (minutes)", kinds.MINUTES, "minutes"),
        Field("Days", DAY_SET, "days", "Like Wed or Mon-Fri", 24),
        Field("Within", kinds.some(kinds.WORKING_HOURS), "window", "Like 10-11", 13),
        PEOPLE,
        TEAMS,
        Field("At a time", kinds.WHOLE.or_blank(), "at_once", "Empty: all together"),
        Field("Every week", kinds.TICK, "weekly"),
    ),
)


def write_time_off(book: Book, plan: Plan) -> None:
    absences = [
        {_NAME: person.name, _LAST: absence.last} | values_of(absence, ABSENCES.fields)
        for person in plan.team
        for absence in person.absences
    ]
    if absences:
        book.table(ABSENCES, absences)
    if (named := plan.rules.absence_kinds) != USUAL_ABSENCES:
        book.table(ABSENCE_KINDS, (values_of(kind, ABSENCE_KINDS.fields) for kind in named))
    if plan.activities:
        book.table(MEETINGS, (values_of(each, MEETINGS.fields) for each in plan.activities))


def read_absence_kinds(sheets: Sheets) -> tuple[AbsenceKind, ...]:
    if ABSENCE_KINDS.sheet not in sheets:
        return USUAL_ABSENCES
    check_each_once(rows := ABSENCE_KINDS.read(sheets), _KIND)
    return tuple(row.build(AbsenceKind("Any"), ABSENCE_KINDS.fields) for row in rows)


def with_absences(sheets: Sheets, team: Sequence[Person]) -> tuple[Person, ...]:
    rows = rows_by_person(ABSENCES.read_if_there(sheets), _NAME, team)
    return tuple(replace(each, absences=tuple(map(_absence, rows[each.name]))) for each in team)


def _absence(row: Record) -> Absence:
    return row.build(Absence(days=frozenset({0})), ABSENCES.fields, last=row[_LAST] or row[_FIRST])


def read_activities(sheets: Sheets) -> tuple[Activity, ...]:
    sample = Activity("Any", 5, frozenset({0}), ALL_DAY)
    return tuple(row.build(sample, MEETINGS.fields) for row in MEETINGS.read_if_there(sheets))


def time_off_digest(plan: Plan) -> str:
    """Of all that decides the meetings and hours away within shifts. Empty if there are none."""
    hours_away = tuple((p.name, a) for p in plan.team for a in p.absences if a.hours)
    if not (hours_away or plan.activities):
        return ""
    people = sorted((p.name, p.team, sorted(plan.days_away(p.name))) for p in plan.team)
    lines = (plan.roster or Roster()).lines
    shifts = sorted((line.name, s.first_minute, s.stretches) for line in lines for s in line.shifts)
    rules, monday = plan.rules, plan.forecast.monday
    return digest(plan.activities, hours_away, rules.absence_kinds, monday, people, shifts)
