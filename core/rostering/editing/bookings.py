"""Booking and cancelling time off the phones, one person's day at a time."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta

from core.model.errors import InputError
from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Line, Pause
from core.model.team import Person
from core.model.time_off import Absence, Activity
from core.model.week import DAY_MINUTES
from core.rostering.editing import edits
from core.rostering.editing.day_text import LEAVE
from core.rostering.editing.edits import Slot
from core.rostering.time_off import with_time_off


@dataclass(frozen=True)
class Booked:
    """Something in one person's day. Only the scheduler may see `name`, which says why."""

    name: str
    day: int  # of the plan's week, on which it starts
    hours: Span | None  # None: the whole day
    source: Absence | Activity | None  # None: a day of the person's `leave`


def booked_on(plan: Plan, name: str, day: int, line: Line | None = None) -> list[Booked]:
    """Whole days first. The small hours of the next day count, where the day's shift has them.

    `line` is theirs, to save looking for it.
    """
    person, line = plan.person(name), line or (plan.roster.line(name) if plan.roster else None)
    if person is None:
        return []
    shift, following = line.on(day) if line else None, plan.edges().day(day + 1)
    found, monday = [Booked(LEAVE, day, None, None)] * (day in person.leave), plan.forecast.monday
    for absence in person.absences:
        days, hours = absence.days_in(monday), absence.hours
        days |= {7} if monday and absence.covers(monday + timedelta(7)) else set()
        if day in days:
            found.append(Booked(absence.kind, day, hours, absence))
        if following in days and shift and hours and hours.start + DAY_MINUTES < shift.span.end:
            found.append(Booked(absence.kind, following, hours, absence))
    pauses = [b for b in shift.pauses if b.kind is Pause.ACTIVITY] if shift else []
    for each in (a for a in plan.activities if a.takes_in(name, person.team)):
        laid = [shift.first_minute + b.offset for b in pauses if shift and b.name == each.name]
        starts = (divmod(plan.edges().minute(minute), DAY_MINUTES) for minute in laid)
        inside = [
            (on, at)
            for on, at in starts
            if on in each.days and each.window.start <= at < each.window.end
        ]
        if each.is_fixed and (inside or day in each.days):
            found.append(Booked(each.name, min(each.days), each.window, each))
        elif inside:
            on, at = inside[0]
            found.append(Booked(each.name, on, Span(at, at + each.minutes), each))
    return sorted(found, key=lambda one: (one.day != day, one.hours.start if one.hours else -1))


def set_away(plan: Plan, slots: Collection[Slot], kind: str, as_worked: bool = True) -> Plan:
    """Whole days, in place of any other reason. Each counts as the shift that it takes away.

    Without `as_worked` it counts as its share of the contract, as a day planned for does.
    """
    if kind == LEAVE and not as_worked:
        return edits.set_leave(cancel_days_away(plan, slots), slots)
    lines = edits.all_lines(plan)
    for name, day in slots:
        before = [one.source for one in booked_on(plan, name, day) if not one.hours]
        counts = shift.contract_minutes if (shift := lines[name].on(day)) else 0
        if before and not shift:
            counts_before = before[0].counts_minutes if isinstance(before[0], Absence) else None
            absence = Absence(kind, frozenset({day}), counts_minutes=counts_before)
        else:
            absence = Absence(kind, frozenset({day}), counts_minutes=counts if as_worked else None)
        plan = _with_absence(cancel_days_away(plan, [(name, day)]), name, absence)
    return edits.set_hours(plan, dict.fromkeys(slots))


def add_absence(plan: Plan, name: str, absence: Absence) -> Plan:
    """For this week or another. Whole days take their shifts away.

    Where they count as those shifts, this week's part of a run of dates is booked day by day.
    """
    _check_named(plan, [name])
    monday = plan.forecast.monday
    if absence.hours or plan.roster is None:
        return with_time_off(_with_absence(plan, name, absence))
    slots = [(name, day) for day in sorted(absence.days_in(monday))]
    if not (slots and absence.first and monday and counts_as_worked(plan, absence.kind)):
        return edits.set_hours(_with_absence(plan, name, absence), dict.fromkeys(slots))
    for rest in absence.without(monday, monday + timedelta(6)):
        plan = _with_absence(plan, name, rest)
    return set_away(plan, slots, absence.kind)


def half_day(plan: Plan, name: str, day: int, kind: str = LEAVE, first_half: bool = False) -> Plan:
    """Away for half of that day's shift, or of their usual one. They work the other half."""
    _check_named(plan, [name])
    whole = edits.usual_hours(plan, edits.all_lines(plan).get(name) or Line(name, ""), day)
    middle = whole.start + whole.minutes // 10 * 5
    start, end = (whole.start, middle) if first_half else (middle, whole.end)
    later, at = divmod(start, DAY_MINUTES)
    on, monday = plan.edges().day(day + later), plan.forecast.monday
    absence = Absence(kind, frozenset({min(on, 6)}), hours=Span(at, at + end - start))
    return add_absence(
        plan, name, absence.dated(monday + timedelta(1))[0] if on == 7 and monday else absence
    )


def counts_as_worked(plan: Plan, kind: str) -> bool:
    """Leave on a draft counts for its share. Once staff have the roster, it is the shift lost."""
    return kind != LEAVE or bool(plan.published)


def add_meeting(plan: Plan, title: str, names: Collection[str], day: int, hours: Span) -> Plan:
    """They join the one of that name and time, if there is one."""
    _check_named(plan, names)
    new = Activity(title, hours.minutes, frozenset({day}), hours, tuple(names))
    for old in plan.activities:
        if (old.name.casefold(), old.days, old.window) == (title.casefold(), new.days, hours):
            asked = _asked(plan, old)
            joining = tuple(name for name in names if name not in asked)
            return _with_activity(plan, old, replace(old, people=(*old.people, *joining)))
    return with_time_off(replace(plan, activities=(*plan.activities, new)))


def cancel(plan: Plan, name: str, booked: Booked) -> Plan:
    """For this person and day alone. A meeting goes when its last person does."""
    source = booked.source
    if isinstance(source, Activity):
        current = next((a for a in plan.activities if _is_same(a, source)), source)
        staying = tuple(other for other in _asked(plan, current) if other != name)
        without = replace(current, people=staying, teams=()) if staying else None
        return _with_activity(plan, current, without)
    if source is None:
        return edits.set_leave(plan, [(name, booked.day)], on_leave=False)

    def shortened(person: Person) -> Person:
        kept = [a for a in person.absences if a != source]
        return replace(person, absences=(*kept, *_less(source, booked.day, plan.forecast.monday)))

    return with_time_off(_with_person(plan, name, shortened))


def cancel_days_away(plan: Plan, slots: Iterable[Slot]) -> Plan:
    for name, day in slots:
        for booked in booked_on(plan, name, day) if day in plan.days_away(name) else ():
            plan = plan if booked.hours else cancel(plan, name, booked)
    return plan


def remove_meeting(plan: Plan, activity: Activity) -> Plan:
    return _with_activity(plan, activity, None)


def _less(absence: Absence, day: int, monday: date | None) -> list[Absence]:
    """What is left without one day. A run of dates may be cut in two."""
    if not (absence.first and absence.last and monday):
        return [replace(absence, days=days)] if (days := absence.days - {day}) else []
    return absence.without(monday + timedelta(day), monday + timedelta(day))


def _asked(plan: Plan, activity: Activity) -> list[str]:
    return [person.name for person in plan.team if activity.takes_in(person.name, person.team)]


def _is_same(one: Activity, other: Activity) -> bool:
    return (one.name, one.days, one.window) == (other.name, other.days, other.window)


def _with_activity(plan: Plan, old: Activity, new: Activity | None) -> Plan:
    kept = (new if activity == old else activity for activity in plan.activities)
    return with_time_off(replace(plan, activities=tuple(filter(None, kept))))


def _with_absence(plan: Plan, name: str, absence: Absence) -> Plan:
    def away(person: Person) -> Person:
        return replace(person, absences=tuple(dict.fromkeys((*person.absences, absence))))

    return _with_person(plan, name, away)


def _with_person(plan: Plan, name: str, change: Callable[[Person], Person]) -> Plan:
    return replace(plan, team=tuple(change(p) if p.name == name else p for p in plan.team))


def _check_named(plan: Plan, names: Iterable[str]) -> None:
    for name in names:
        if not plan.person(name):
            raise InputError(
                f"{name} is not in the team, so has no meetings or absences. "
                "Add people on the Team page first."
            )
