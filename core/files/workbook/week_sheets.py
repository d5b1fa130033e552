"""A centre's other weeks. The ordinary sheets hold what all share, and the week in front.

A hidden sheet keeps each other week whole. Their rosters and calls also stand on two sheets that
can be read and changed, and what is changed there goes before what was kept.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace
from datetime import date, timedelta
from hashlib import sha256
from typing import Any

from core.files.workbook import kinds
from core.files.workbook.book import Book
from core.files.workbook.contract_sheets import TERMS, read_terms
from core.files.workbook.packing import PACKED
from core.files.workbook.records import (
    HEADING_ROW,
    Field,
    Record,
    Sheets,
    Table,
    check_each_once,
    values_of,
)
from core.files.workbook.roster_sheets import (
    HIDDEN,
    ROSTER,
    roster_in,
    roster_row,
    with_leave_in,
)
from core.files.workbook.shift_cells import hours_and_pauses
from core.model.digest import digest
from core.model.errors import InputError
from core.model.forecast import MAX_HANDLE_SECONDS, Forecast
from core.model.limits import MAX_CALLS
from core.model.plan import Plan
from core.model.roster import Shift
from core.model.team import Person
from core.model.week import DAY_MINUTES, INTERVAL_CHOICES, format_clock
from core.rostering.time_off import with_time_off
from core.schedule.centre import Centre, Earlier
from core.schedule.week import Week

_WEEK = Field("Week starting", kinds.DATE, note="A Monday")
_FRONT, _OTHER = "The week in front", "Another week"
_WHAT = Field("What", kinds.one_of({word: word for word in (_FRONT, _OTHER)}), width=18)
_KEPT = Field("Kept", PACKED, width=60)
_ROWS = Field("Roster when saved", kinds.TEXT.or_blank(""), width=20)
WEEKS = Table(
    "Weeks", "CallRoster keeps each week here. Leave it as it is.", (_WEEK, _WHAT, _ROWS, _KEPT)
)

OTHER_ROSTERS = Table(
    "Other rosters",
    "Every week but the one on the Roster sheet. Change them as you would that one.",
    (_WEEK, *ROSTER.fields),
)

_DATE = Field("Date", kinds.DATE)
_MEASURES = {"Calls": "calls", "Handle time (seconds)": "handle_seconds"}
_MEASURE = Field("Measure", kinds.one_of(_MEASURES), width=22)
_AMOUNTS = {
    "calls": kinds.NUMBER.within(0, MAX_CALLS),
    "handle_seconds": kinds.SECONDS.within(1, MAX_HANDLE_SECONDS).or_blank(),
}
_TIMES = {
    minute: Field(format_clock(minute), kinds.NUMBER.shown_as("0.0"), width=8, optional=True)
    for minute in range(0, DAY_MINUTES, min(INTERVAL_CHOICES))
}
OTHER_FORECASTS = Table(
    "Other forecasts",
    "Every week but the one on the Forecast sheet.",
    (_DATE, _MEASURE, *_TIMES.values()),
)

_UNTIL = Field("Before the week of", kinds.DATE, "until", "A Monday")
_WAGE = Field("Wage an hour", kinds.MONEY.or_blank(), "wage")
_WHOSE = Field("Whose", kinds.TEXT, width=28, optional=True)
EARLIER = Table(
    "Earlier terms",
    "What held before a change. The Team and Rules sheets have what holds from the last one on.",
    (_UNTIL, _WHOSE, _WAGE, *TERMS, _KEPT),
)
WEEK_SHEETS = (WEEKS, OTHER_ROSTERS, OTHER_FORECASTS, EARLIER)


def in_front(centre: Centre, monday: date | None) -> Plan:
    """What the ordinary sheets hold. The Rules sheet says what is usual, holiday or not."""
    usual = centre.common.rules.ignore_closed_calls
    front = replace(centre.own(monday), ignores_lost_calls=usual).within(centre.common)
    return replace(front, unresolved=centre.common.unresolved)  # those of every week


def write_weeks(book: Book, centre: Centre, front: Plan) -> None:
    own, shown = centre.own(front.forecast.monday), Week.of(front)
    parts = ((field.name, getattr(own, field.name)) for field in fields(Week))
    unshown = tuple((name, part) for name, part in parts if part != getattr(shown, name))
    about = (centre.common.forecast.monday, _time_off(centre.common), unshown)
    kept: list[dict[Field, Any]] = [{_WEEK: own.monday, _WHAT: _FRONT, _KEPT: about}]
    others, rosters = [week for week in centre.weeks if week is not own], []
    for week in others:
        plan = centre.alone(week.monday)
        rows = [{_WEEK: week.monday} | roster_row(plan, line) for line in week.lines.values()]
        cells = ([f.kind.to_cell(row[f]) for f in ROSTER.fields] for row in rows)
        kept.append({_WEEK: week.monday, _WHAT: _OTHER, _ROWS: _mark(cells), _KEPT: week})
        rosters += rows
    if rosters:
        sheet, last = book.table(OTHER_ROSTERS, rosters, boxed=False), len(ROSTER.fields)
        sheet.autofilter(HEADING_ROW, 0, HEADING_ROW + len(rosters), last)
        sheet.set_column(last + 1 - len(HIDDEN), last, options={"hidden": True})
        sheet.freeze_panes(HEADING_ROW + 1, 2)
    if others:
        step = min(week.forecast.grid.interval_minutes for week in others)
        table = replace(OTHER_FORECASTS, fields=(_DATE, _MEASURE, *_times(step)))
        book.table(table, (row for w in others for row in _day_rows(w.forecast)), boxed=False)
    if centre.earlier:
        sheet = book.table(EARLIER, map(_earlier_row, centre.earlier), boxed=False)
        sheet.set_column(*[EARLIER.fields.index(_KEPT)] * 2, options={"hidden": True})
    book.table(WEEKS, kept, boxed=False).hide()


def mondays_in(sheets: Sheets) -> list[date]:
    """Empty for a plan of one week."""
    return sorted(row[_WEEK] for row in WEEKS.read_if_there(sheets))


def read_weeks(sheets: Sheets, front: Plan) -> tuple[Centre, list[Record]]:
    """The centre, and the rows of those other rosters that were changed in Excel."""
    check_each_once(kept := WEEKS.read(sheets), _WEEK, lambda row: row[_WEEK])
    fronts = [row[_KEPT] for row in kept if row[_WHAT] == _FRONT]
    if len(fronts) != 1 or not isinstance(fronts[0], tuple):
        raise InputError(f"{WEEKS.sheet}: a row is missing. Open an earlier copy of the plan.")
    (stated_at, time_off, unshown), alone = fronts[0], Centre.of(front)
    others = {row[_WEEK]: row for row in kept if row[_WHAT] == _OTHER}
    days = _by_week(OTHER_FORECASTS.read_if_there(sheets), _DATE, others)
    weeks = [_with_calls(row[_KEPT], days[monday]) for monday, row in others.items()]
    stated = replace(alone.common.forecast, monday=stated_at)
    centre = Centre(
        replace(alone.common, forecast=stated, unresolved=front.unresolved),
        (replace(alone.weeks[0], **dict(unshown)), *weeks),
        tuple(map(_earlier, EARLIER.read_if_there(sheets))),
    )
    rosters = _by_week(OTHER_ROSTERS.read_if_there(sheets), _WEEK, others)
    changed = {
        monday: rosters[monday]
        for monday, row in others.items()
        if OTHER_ROSTERS.sheet in sheets
        and row[_ROWS] != _mark([*map(each.cell, ROSTER.fields)] for each in rosters[monday])
    }
    centre = _with_typed_leave(centre, changed)
    moved = others if time_off != _time_off(centre.common) else changed
    weeks = [
        _as_changed(centre, week, changed.get(week.monday)) if week.monday in moved else week
        for week in centre.weeks
    ]
    rows = [row for each in changed.values() for row in each]
    return replace(centre, weeks=tuple(weeks)), rows


def _mark(rows: Iterable[Sequence[Any]]) -> str:
    """The same for the same cells, in whatever order the rows are."""
    return sha256("".join(sorted(map(ascii, rows))).encode()).hexdigest()[:16]


def _time_off(common: Plan) -> str:
    people = sorted((p.name, p.team, digest(p.absences)) for p in common.team)
    return digest(common.rules.absence_kinds, tuple(people))


def _by_week(rows: list[Record], day: Field, mondays: Iterable[date]) -> dict[Any, list[Record]]:
    found, known = defaultdict(list), set(mondays)
    for row in rows:
        if (monday := row[day] - timedelta(row[day].weekday())) not in known:
            raise row.refusal(
                day,
                f"The week of {monday} is not one of this plan's other weeks. Correct the date, "
                "or remove the row. A week is added in CallRoster.",
            )
        found[monday].append(row)
    return found


def _times(interval_minutes: int) -> list[Field]:
    return [field for minute, field in _TIMES.items() if minute % interval_minutes == 0]


def _day_rows(forecast: Forecast) -> Iterator[dict[Field, Any]]:
    times = _times(forecast.grid.interval_minutes)
    for measure in _MEASURES.values():
        values = getattr(forecast, measure)
        for day in range(7) if values and forecast.monday else ():
            row = {_DATE: (forecast.monday or date.min) + timedelta(day), _MEASURE: measure}
            yield row | dict(zip(times, values[day * len(times) :], strict=False))


def _with_calls(week: Week, rows: list[Record]) -> Week:
    check_each_once(rows, _DATE, lambda row: (row[_DATE], row[_MEASURE]))
    forecast, times = week.forecast, _times(week.forecast.grid.interval_minutes)
    values: dict[str, Any] = {
        m: [*getattr(forecast, m)] or [None] * forecast.grid.size for m in _AMOUNTS
    }
    for row in rows:
        own, kind = values[row[_MEASURE]], _AMOUNTS[row[_MEASURE]]
        for at, time in enumerate(times, row[_DATE].weekday() * len(times)):
            if (cell := row.cell(time)) != own[at]:
                with row.blaming(time):
                    own[at] = kind.from_cell(cell)
    return replace(week, forecast=replace(forecast, **values))


def _with_typed_leave(centre: Centre, rosters: dict[Any, list[Record]]) -> Centre:
    team = centre.common.team
    for monday, rows in rosters.items():
        typed = with_leave_in(rows, team, centre.common.rules)
        team = tuple(person.with_dated_leave(monday) for person in typed)
    return replace(centre, common=replace(centre.common, team=team))


def _as_changed(centre: Centre, week: Week, rows: list[Record] | None) -> Week:
    saved = {(name.casefold(), s.day): s for name, k in week.lines.items() for s in k.shifts}

    def with_breaks(name: str, shift: Shift) -> Shift | None:
        was = saved.get((name.casefold(), shift.day))
        is_same = was and hours_and_pauses(was)[0] == shift.parts
        return replace(shift, pauses=was.pauses, blocks=was.blocks) if was and is_same else None

    plan = centre.alone(week.monday)
    if rows is not None:
        plan = replace(plan, roster=roster_in(rows, plan, with_breaks))
    elif week.has_begun:
        return week
    return replace(week, roster=with_time_off(plan).roster)


def _earlier_row(earlier: Earlier) -> dict[Field, Any]:
    row = {_UNTIL: earlier.until, _WHOSE: "(the rules)", _KEPT: earlier}
    if isinstance(person := earlier.value, Person):
        row |= {_WHOSE: person.name, _WAGE: person.wage} | values_of(person.terms, TERMS)
    return row


def _earlier(row: Record) -> Earlier:
    if isinstance(value := row[_KEPT].value, Person):
        value = row.build(value, [_WAGE], terms=read_terms(row))
    return Earlier(row[_UNTIL], value)
