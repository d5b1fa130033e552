"""The copy is worked out, read back as any roster is, and only then written."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from core.files.reading.choices import Question
from core.files.reading.findings import Findings, listed
from core.files.reading.sources.cells import Sheet
from core.files.rosters.choices import RosterChoices
from core.files.rosters.copying.cells import (
    Address,
    Edit,
    Scribe,
    is_same,
    state_planned,
    state_read,
)
from core.files.rosters.copying.files import Original
from core.files.rosters.copying.values import has_month_first, redated
from core.files.rosters.names import match_names
from core.files.rosters.opening import open_roster
from core.files.rosters.reader import RosterReading, read_roster
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Pause, Roster
from core.model.week import DAYS

_AS_READ = RosterChoices()
_MOST_WRONG = 0.1  # of the days, beyond which a copy would mislead more than it saves
_OWN_CELLS = (
    "Shifts can only be written where each person's day has cells of its own. "
    "Export them as CSV instead."
)


def write_copy(
    plans: Sequence[Plan],
    original: Path,
    path: Path,
    choices: RosterChoices = _AS_READ,
    answers: Mapping[str, str] | None = None,
) -> tuple[str, ...]:
    """Says what could not be written. `choices` and `answers` are those that it was read with.

    Each plan goes into the week of its dates. If the file has none of them, the first plan takes
    the place of the file's own week, and the dates are changed.
    """
    if path.exists() and original.exists() and path.samefile(original):
        raise InputError(
            f"{original.name} is your own file, which is never changed. Give the copy another name."
        )
    source = open_roster(original, choices.encoding)
    if source.saved or not all(plan.roster for plan in plans):
        raise InputError(
            f"{original.name} is a saved plan, and not a roster of your own. Choose another file."
            if source.saved
            else "This plan has no roster to write yet. Build one first."
        )
    file, findings, sheets = (
        Original(original, source.sheets, choices.encoding),
        Findings(),
        source.sheets,
    )
    weeks = _weeks(sheets, choices, plans)
    left_out = [str(p.forecast.monday) for p in plans if not any(p is own for own, _ in weeks)]
    findings.point_at("The file has no place for the weeks of", left_out, len(left_out))
    for plan, reading in weeks:
        names = _names(plan, reading, answers or {}, findings)
        scribe = Scribe(reading)
        edits = scribe.edits(plan, names)
        old, new = reading.monday, plan.forecast.monday
        if old and new and old != new:
            edits |= _new_dates(sheets, edits, old, new)
            file.rename_sheet(lambda name, old=old, new=new: str(redated(name, _moves(old, new))))  # type: ignore[misc]
        sheets = _edited(sheets, file.write(edits, scribe.colours_by_state(), findings))
        _check(
            sheets,
            replace(choices, week=new if old and new else reading.week),
            plan,
            names,
            findings,
        )
    file.save(path, sheets, findings)
    return findings.warnings


def _weeks(
    sheets: list[Sheet], choices: RosterChoices, plans: Sequence[Plan]
) -> list[tuple[Plan, RosterReading]]:
    mondays = [plan.forecast.monday for plan in plans]
    try:
        first = read_roster(sheets, choices, mondays[0])
    except Question as question:
        if question.field != "week":
            raise
        own = next((day for day in question.answers.values() if day in mondays), None)
        if not own:
            raise
        first = read_roster(sheets, replace(choices, week=own))  # type: ignore[arg-type]
    if any(each.entry.is_piece or not each.entry.spans for each in first.entries):
        raise InputError(
            "This roster marks times, lists activities, or puts names under shifts. " + _OWN_CELLS
        )
    has = {day for _, day in first.weeks} if first.monday else set()
    found = [
        (plan, read_roster(sheets, replace(choices, week=monday)))
        for plan, monday in zip(plans, mondays, strict=True)
        if monday in has
    ]
    return found or [
        (next((p for p in plans if p.forecast.monday == first.monday), plans[0]), first)
    ]


def _names(
    plan: Plan, reading: RosterReading, answers: Mapping[str, str], findings: Findings
) -> dict[str, str]:
    """The plan's name for each of the file's that it has."""
    lines = {line.name: line for line in (plan.roster or Roster()).lines}
    known = {written: name for written, name in answers.items() if not name or plan.person(name)}
    matched, _ = match_names([each.who for each in reading.people], plan.team, known)
    names = {w: name for w, name in matched.items() if name in lines or plan.person(name)}
    if not names:
        raise InputError("Nobody in this roster is in the plan. Choose the roster of this team.")
    strangers = [written for written in matched if written not in names]
    findings.point_at(
        "These are not in the plan, and were left as they were", strangers, len(strangers)
    )
    missing = [name for name, line in lines.items() if line.shifts and name not in names.values()]
    lead = "The file has no place for these people, so their shifts were not written"
    findings.point_at(lead, missing, len(missing))
    off_phones = [
        f"{name} ({DAYS[shift.day]})"
        for name in names.values()
        for shift in (lines[name].shifts if name in lines else ())
        if any(pause.kind in (Pause.ACTIVITY, Pause.ABSENCE) for pause in shift.pauses)
    ]
    findings.point_at("Meetings and hours away were not written, for", off_phones, len(off_phones))
    return names


def _moves(old: date, new: date) -> list[tuple[date, date]]:
    """With the days either side, for a week from Sunday and for the end of a night."""
    return [(old + timedelta(day), new + timedelta(day)) for day in (*range(7), -1, 7)]


def _new_dates(
    sheets: list[Sheet], edits: dict[Address, Edit], old: date, new: date
) -> dict[Address, Edit]:
    cells = {
        (sheet.name, row, column): Edit(value)
        for sheet in sheets
        for row, values in enumerate(sheet.rows)
        for column, value in enumerate(values)
        if value is not None
    }
    moves, every = _moves(old, new), cells | edits
    values = {edit.value for edit in every.values()}
    month_first = has_month_first(values, [day for day, _ in moves])
    dated = {value: redated(value, moves, month_first) for value in values}
    return {
        address: edit._replace(value=dated[edit.value])
        for address, edit in every.items()
        if dated[edit.value] != edit.value
    }


def _edited(sheets: list[Sheet], edits: Mapping[Address, Edit]) -> list[Sheet]:
    rows = {sheet.name: [list(row) for row in sheet.rows] for sheet in sheets}
    for (name, row, column), edit in edits.items():
        own = rows[name]
        own += [[None] * len(own[0]) for _ in range(row + 1 - len(own))]
        own[row][column] = edit.value
    return [replace(sheet, rows=rows[sheet.name]) for sheet in sheets]


def _check(
    sheets: list[Sheet],
    choices: RosterChoices,
    plan: Plan,
    names: Mapping[str, str],
    findings: Findings,
) -> None:
    monday = plan.forecast.monday
    try:
        reading = read_roster(sheets, choices, monday)
    except InputError:
        try:
            reading = read_roster(sheets, replace(choices, week=None), monday)
        except InputError as error:
            raise InputError(f"The shifts do not fit this roster's layout. {_OWN_CELLS}") from error
    if monday and reading.monday not in (None, monday):
        findings.say(f"Its dates could not be changed. Make them those of the week of {monday}.")
    people = {each.who.name: each for each in reading.people}
    wrong = [
        f"{name} ({DAYS[day]}{f' {monday + timedelta(day)}' if monday else ''}: "
        f"{'away' if isinstance(due, str) else listed(map(str, due)) or 'off'})"
        for written, name in names.items()
        for day in range(7)
        if not is_same(
            read := state_read(people[written], day) if written in people else (),
            due := state_planned(plan, name, day),
        )
        if not (read == () and isinstance(due, str) and not plan.rules.opening_hours.days[day])
    ]
    if len(wrong) > _MOST_WRONG * 7 * len(names):
        raise InputError(f"{len(wrong):,} days do not fit this roster's layout. {_OWN_CELLS}")
    findings.point_at("These days could not be written. Type them in", wrong, len(wrong))
