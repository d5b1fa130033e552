"""Makes a roster that was read the plan's own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from math import ceil

from core.files.reading.findings import Findings, listed, quoted
from core.files.rosters import time_off
from core.files.rosters.contracts import (
    inferred_contract,
    loosened,
    usual_hours,
    usual_shift_minutes,
)
from core.files.rosters.customs import with_customs, with_unpaid_lunch
from core.files.rosters.joining import Worked
from core.files.rosters.layouts.entries import Who
from core.files.rosters.names import Stranger, match_names
from core.files.rosters.reader import RosterReading
from core.model.contracts import Terms
from core.model.errors import InputError
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.roster import Line, Pause, Roster, Shift
from core.model.team import Person
from core.model.week import DAYS
from core.rostering.impossible import fault_in
from core.rostering.next_week import next_week
from core.rostering.time_off import with_time_off

_NO_ANSWERS: Mapping[str, str] = {}


@dataclass(frozen=True)
class Adopted:
    plan: Plan
    added: tuple[str, ...]  # to the team
    inferred: tuple[str, ...]  # those whose contract was taken from what they work
    strangers: tuple[Stranger, ...]
    warnings: tuple[str, ...]
    completed: tuple[str, ...] = ()  # others, who took from it only the terms that they lacked


def adopt(
    plan: Plan,
    reading: RosterReading,
    answers: Mapping[str, str] = _NO_ANSWERS,
    stop: StopCheck = never,
) -> Adopted:
    """A name that is not in the team is added, unless `answers` says whose it is.

    A roster of another week gives its shifts by weekday, and none of its absences or meetings.
    """
    findings = Findings()
    names, strangers = match_names([each.who for each in reading.people], plan.team, answers)
    people = [
        replace(each, who=each.who._replace(name=name))
        for each in reading.people
        if (name := names[each.who.name])
    ]
    if not people:
        raise InputError("Everyone in the roster was left out, so there is nothing to import.")
    monday = plan.forecast.monday
    is_this_week = not (monday and reading.monday) or monday == reading.monday
    added = [_newcomer(plan, each.who) for each in people if _is_new(plan, each.who)]
    new = replace(plan, team=(*plan.team, *added), report=None, studies=())
    bare = [Line(each.who.name, _works(new, each.who), each.shifts) for each in people]
    if reading.gives_terms:
        whole = [line for line, each in zip(bare, people, strict=True) if not each.away]
        new = with_unpaid_lunch(new, whole, findings)
    has_breaks = reading.has_every_break and (
        not plan.rules.break_table or any(map(_breaks_in, bare))
    )
    lines = bare if has_breaks else time_off.with_breaks(new, bare, people, stop)
    new, inferred = _with_terms_and_absences(new, lines, people, is_this_week)
    completed: tuple[str, ...] = ()
    if reading.gives_terms:
        weeks = _weeks_worked(new, lines, reading, names)
        new, completed = with_customs(new, weeks, reading.codes, findings)
    if is_this_week:
        new = replace(new, activities=(*new.activities, *time_off.meetings_of(new, lines)))
    else:
        assert reading.monday
        new, lines = _from_another_week(new, lines, people, reading.monday, findings)
    new = with_time_off(replace(new, roster=_roster(new, lines, findings)))
    odd = (replace(cell, name=names[cell.name]) for cell in reading.odd if names.get(cell.name))
    new = replace(new, unresolved=(*(cell for cell in plan.unresolved if cell.day is None), *odd))
    _report_empty_days(new, findings)
    _report_hours(new, bare, inferred, findings)
    newcomers = tuple(person.name for person in added)
    warnings = (*reading.warnings, *findings.warnings)
    completed = tuple(name for name in completed if name not in inferred)
    return Adopted(new, newcomers, inferred, tuple(strangers), warnings, completed)


def _weeks_worked(
    plan: Plan, lines: Sequence[Line], reading: RosterReading, names: Mapping[str, str]
) -> dict[str, list[Sequence[Shift]]]:
    """This week, and the file's others, so that someone who rotates is not held to one turn."""
    weeks: dict[str, list[Sequence[Shift]]] = {line.name: [line.shifts] for line in lines}
    for worked in reading.other_weeks():
        if own := weeks.get(names.get(worked.who.name, "")):
            own.append([time_off.as_paid(plan.rules, each, worked) for each in worked.shifts])
    return weeks


def _is_new(plan: Plan, who: Who) -> bool:
    return not (who.is_open or plan.person(who.name))


def _newcomer(plan: Plan, who: Who) -> Person:
    """A roster that CallRoster wrote names each person's contract or shift type."""
    contract = who.contract if plan.rules.contract(who.contract) else ""
    shift_types = (who.contract,) if plan.rules.shift_type(who.contract) else ()
    return Person(who.name, who.team, shift_types, contract=contract, number=who.number)


def _stated(plan: Plan, person: Person) -> Terms:
    """Without the terms that a plan lends to someone of whom nothing is known."""
    contract = plan.rules.contract(person.contract)
    return person.terms.over(contract.terms) if contract else person.terms


def _works(plan: Plan, who: Who) -> str:
    """The shift type or the contract of someone's line."""
    rules, person = plan.rules, plan.person(who.name)
    named = who.contract if rules.shift_type(who.contract) or rules.contract(who.contract) else ""
    if person is None:
        return named or rules.open_contract or rules.shift_types[0].name
    if _stated(plan, person).by_hours or not (named or person.shift_types):
        return person.contract
    return named if named in person.shift_types or not person.shift_types else person.shift_types[0]


def _with_terms_and_absences(
    plan: Plan, lines: Sequence[Line], people: Sequence[Worked], is_this_week: bool
) -> tuple[Plan, tuple[str, ...]]:
    usual = usual_shift_minutes([shift for line in lines for shift in line.shifts])
    team, inferred = {person.name: person for person in plan.team}, []
    for line, worked in zip(lines, people, strict=True):
        if not (person := plan.person(line.name)):
            continue
        counts: Mapping[int, int] = {}
        has_terms = _stated(plan, person).by_hours or line.shift_type not in ("", person.contract)
        if not has_terms and (found := inferred_contract(line, list(worked.away), usual)):
            if not person.max_weekly_hours and line.paid_hours > plan.rules.max_weekly_hours:
                person = replace(person, max_weekly_hours=min(ceil(line.paid_hours), 168))
            terms = loosened(found.terms, plan.rules, person)
            person = replace(person, terms=_stated(plan, person).over(terms))
            within = replace(person, availability=usual_hours(line.shifts))
            if person.availability.always and not fault_in(person.terms, plan.rules, within):
                person = within
            inferred.append(person.name)
            counts = found.away_minutes
        if is_this_week:
            absences = time_off.absences_of(plan, person.name, worked, counts)
            person = replace(person, absences=(*person.absences, *absences))
        team[person.name] = person
    absences = tuple(absence for person in team.values() for absence in person.absences)
    rules = time_off.with_absence_kinds(plan.rules, absences)
    return replace(plan, rules=rules, team=tuple(team.values())), tuple(inferred)


def _from_another_week(
    plan: Plan, lines: list[Line], people: Sequence[Worked], monday: date, findings: Findings
) -> tuple[Plan, list[Line]]:
    """Last week's also says how much rest is owed, and who worked the weekend."""
    findings.say(
        f"The roster is for the week of {monday}, and the plan for that of "
        f"{plan.forecast.monday}. Each shift was put on the same day of the plan's week."
    )
    were_away = [each.who.name for each in people if each.away]
    lead = "Absences were not carried over, so these people lack shifts for those days"
    findings.point_at(lead, were_away, len(were_away))
    if monday + timedelta(7) == plan.forecast.monday and plan.carried_in is None:
        then = replace(plan.forecast, monday=monday)
        after = next_week(replace(plan, forecast=then, roster=Roster(tuple(lines)), actuals=None))
        team = tuple(
            person
            if person.record
            else replace(person, record=later.record, last_shift_end=later.last_shift_end)
            for person, later in zip(plan.team, after.team, strict=True)
        )
        plan = replace(plan, team=team, carried_in=after.carried_in)
    kept = []
    for line in lines:
        away = plan.days_away(line.name)
        lost = [f"{line.name} ({DAYS[shift.day]})" for shift in line.shifts if shift.day in away]
        findings.point_at("Shifts were left out for days away this week", lost, len(lost))
        kept.append(replace(line, shifts=tuple(s for s in line.shifts if s.day not in away)))
    return plan, kept


def _roster(plan: Plan, lines: Sequence[Line], findings: Findings) -> Roster:
    """The team in its own order, then the open lines."""
    by_name = {line.name: line for line in lines}
    absent = [person.name for person in plan.team if person.name not in by_name]
    findings.point_at("In the team but not in the roster, so with no shifts", absent, len(absent))
    own = [
        by_name.pop(person.name, Line(person.name, _works(plan, Who(person.name))))
        for person in plan.team
    ]
    return Roster((*own, *by_name.values()))


def _report_empty_days(plan: Plan, findings: Findings) -> None:
    """Such as those of a week that lie outside a month's roster."""
    at_work = (plan.roster or Roster()).on_shift(plan.grid).reshape(7, -1)
    days = zip(DAYS, plan.calls.reshape(7, -1), at_work, strict=True)
    empty = [day for day, calls, people in days if calls.any() and not people.any()]
    findings.point_at("There are calls, but nobody in the roster works, on", empty, len(empty))


def _report_hours(
    plan: Plan, bare: Sequence[Line], inferred: Sequence[str], findings: Findings
) -> None:
    """Breaks that the roster never had would put people under contract for no reason they see."""
    placed = {line.name: line for line in (plan.roster or Roster()).lines}
    given = [
        line
        for line in bare
        if _breaks_in(placed[line.name]) > _breaks_in(line) and plan.person(line.name)
    ]
    if given:
        findings.say("The roster does not time its breaks, so they were put where they cost least.")
    short = [
        quoted(line.name)
        for line in given
        if line.name not in inferred and (owed := plan.owed(line.name))
        if owed.minutes.holds(line.contract_minutes)
        and not owed.minutes.holds(placed[line.name].contract_minutes)
    ]
    if short:
        findings.say(
            f"Unpaid breaks take {listed(short)} under contract. If their breaks are paid, or they "
            "have none, change the breaks in the rules and import the roster again."
        )
    hours = plan.rules.opening_hours
    outside = [
        f"{line.name} ({DAYS[shift.day]})"
        for line in bare
        for shift in line.shifts
        if not all(hours.contain(shift.first_minute + at, n) for at, n in shift.stretches)
    ]
    lead = "These shifts run outside the plan's opening hours, which a build keeps to"
    findings.point_at(lead, outside, len(outside))


def _breaks_in(line: Line) -> int:
    return sum(pause.kind is Pause.BREAK for shift in line.shifts for pause in shift.pauses)
