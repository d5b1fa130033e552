"""Asking for leave, and approving, refusing or withdrawing it, in any weeks of a centre."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby

from core.arrivals.past_weeks import monday_of
from core.model.errors import InputError
from core.model.leave import Request, Status
from core.model.plan import Plan
from core.model.team import Person
from core.model.time_off import Absence
from core.rostering.editing.day_text import SICK
from core.rostering.editing.edits import all_lines, set_hours
from core.rostering.time_off import with_time_off
from core.schedule.centre import Centre
from core.schedule.editing import with_week


def person_of(plan: Plan, request: Request) -> Person:
    if not (person := next((p for p in plan.team if p.identity == request.person), None)):
        raise InputError("Whoever asked for this leave is no longer in the team.")
    return person


def request_for(plan: Plan, name: str, absence: Absence) -> list[Request]:
    """Days of the week are those of the plan's, and make a request for each run of them."""
    if not (monday := plan.forecast.monday):
        raise InputError("Leave needs dates, and this plan has none. Give its week a date first.")
    person = next((p for p in plan.team if p.name.casefold() == name.strip().casefold()), None)
    if not person:
        raise InputError(f'Nobody in the team is called "{name}". Add them on the Team page first.')
    runs = absence.dated(monday)
    return [
        Request(person.identity, a.first or monday, a.last or monday, a.kind, a.hours) for a in runs
    ]


def all_requests(plan: Plan) -> list[Request]:
    """The pending first, each kind by date. Any absence but sickness counts as approved."""
    team = {person.identity for person in plan.team}
    asked = [each for each in plan.leave_book.requests if each.person in team]
    every = [*asked, *(each for person in plan.team for each in _approved(person))]
    return sorted(every, key=lambda each: ([*Status].index(each.status), each.first))


def with_requests(plan: Plan, requests: Iterable[Request]) -> Plan:
    """One that is there already, whatever became of it, is not added again."""
    had = {replace(each, status=Status.PENDING) for each in all_requests(plan)}
    new = [each for each in dict.fromkeys(requests) if each not in had]
    book = replace(plan.leave_book, requests=(*plan.leave_book.requests, *new))
    return replace(plan, leave_book=book) if new else plan


def decided(centre: Centre, request: Request, status: Status | None) -> Centre:
    """None removes it. Approval takes its shifts away, and nothing later gives them back."""
    if status is request.status:
        return centre
    book, person = centre.common.leave_book, person_of(centre.common, request)
    kept = [each for each in book.requests if each != request]
    kept += [replace(request, status=status)] if status and status is not Status.APPROVED else []
    absences = person.absences
    if status is Status.APPROVED:
        absences = tuple(dict.fromkeys((*absences, *_absences(centre, person, request))))
    elif request.status is Status.APPROVED:
        absences = tuple(rest for each in absences for rest in _without(each, request))
    team = (replace(p, absences=absences) if p is person else p for p in centre.common.team)
    common = replace(
        centre.common, team=tuple(team), leave_book=replace(book, requests=tuple(kept))
    )
    centre = replace(centre, common=common)
    touched = {*request.mondays, monday_of(request.first - timedelta(1))}  # a night may run into it
    for week in centre.weeks if absences is not person.absences else ():
        if week.roster and week.monday in touched:
            plan = centre.week(week.monday)
            centre = with_week(centre, week.monday, without_shifts(plan, person.name, request))
    return centre


def without_shifts(plan: Plan, name: str, request: Request) -> Plan:
    """The roster of a plan whose team has the request's absence, or no longer has."""
    days = request.absence.days_in(plan.forecast.monday) & plan.days_away(name)
    days = days if name in all_lines(plan) else frozenset()
    return with_time_off(set_hours(plan, {(name, day): None for day in days}))


def _absences(centre: Centre, person: Person, request: Request) -> Iterator[Absence]:
    """In a week with a roster, each day counts as the shift that it takes away."""
    weeks, whole = {w.monday: w for w in centre.weeks}, [a for a in person.absences if not a.hours]

    def counts(day: date) -> int | None:
        if any(each.covers(day) for each in whole):
            return -1
        if request.hours or not ((week := weeks.get(monday_of(day))) and week.roster):
            return None
        shift = line.on(day.weekday()) if (line := week.lines.get(person.name)) else None
        return shift.contract_minutes if shift else 0

    days = (request.first + timedelta(n) for n in range((request.last - request.first).days + 1))
    for minutes, run in groupby(days, counts):
        own = [*run]
        if minutes != -1:
            yield replace(request.absence, first=own[0], last=own[-1], counts_minutes=minutes)


def _without(absence: Absence, request: Request) -> list[Absence]:
    is_its = absence.first and (absence.kind, absence.hours) == (request.kind, request.hours)
    return absence.without(request.first, request.last) if is_its else [absence]


def _approved(person: Person) -> list[Request]:
    """Absences of one kind that follow on are one request."""
    found: list[Request] = []
    for each in sorted(person.absences, key=lambda a: (a.kind, str(a.hours), str(a.first))):
        if each.kind == SICK or not (each.first and each.last):
            continue
        first, last, before = each.first, each.last, found[-1] if found else None
        is_alike = before and (before.kind, before.hours) == (each.kind, each.hours)
        if before and is_alike and (first - before.last).days <= 1:
            first, last = found.pop().first, max(last, before.last)
        found.append(Request(person.identity, first, last, each.kind, each.hours, Status.APPROVED))
    return found
