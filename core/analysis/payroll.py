"""Hours and pay for a range of dates, by the minute. A shift belongs to the day that it starts."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from core.analysis.leave.days import days_counted
from core.model.errors import InputError
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.premiums import Premiums
from core.model.roster import Line, Pause, Shift
from core.model.time_off import AWAY, Absence
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Ints
from core.rostering.editing.bookings import booked_on
from core.rostering.editing.day_text import SICK
from core.rostering.editing.edits import all_lines
from core.schedule.centre import Centre

_PREMIUMS = ("Night", "Evening", "Sunday", "Saturday")  # of two that are equal, the first is paid


class Part(StrEnum):
    BASIC = "Basic"
    OVERTIME = "Overtime"
    PREMIUM = "premium"  # its hours are among the basic or the overtime, and its pay is the extra
    ABSENCE = "paid absence"
    UNPAID = "Unpaid"


class Element(NamedTuple):
    part: Part
    name: str = ""  # of the premium, or the kind of absence

    def __str__(self) -> str:
        return f"{self.name} premium" if self.part is Part.PREMIUM else self.name or self.part.value


BASIC, OVERTIME, UNPAID = map(Element, (Part.BASIC, Part.OVERTIME, Part.UNPAID))


class Amount(NamedTuple):
    minutes: float = 0
    pay: float = 0


_Day = dict[Element, Amount]


@dataclass(frozen=True)
class PayRow:
    """One person's day, or all their days. Pay is in whole pennies, which add up either way."""

    name: str
    number: str
    amounts: _Day
    day: date | int | None = None  # in a week with no date, 0 is Monday

    @property
    def pay(self) -> float:
        return round(sum(each.pay for each in self.amounts.values()), 2)

    def hours(self, part: Part) -> float:
        return sum(a.minutes for element, a in self.amounts.items() if element.part is part) / 60

    @property
    def sick_hours(self) -> float:
        """Those that are paid."""
        return self.amounts.get(Element(Part.ABSENCE, SICK), Amount()).minutes / 60


@dataclass(frozen=True)
class Payroll:
    first: date | None
    last: date | None
    elements: tuple[Element, ...]  # the three that are always there, and any other in use
    people: tuple[PayRow, ...]
    days: tuple[PayRow, ...]
    notes: tuple[str, ...] = ()  # what was left out

    @property
    def pay(self) -> float:
        return round(sum(row.pay for row in self.people), 2)


def payroll(centre: Centre, first: date | None = None, last: date | None = None) -> Payroll:
    """By default, for every week that has a roster."""
    mondays, first, last, notes = _weeks(centre, first, last)
    found: dict[str, dict[date | int, _Day]] = defaultdict(dict)
    numbers, unnamed = {}, 0.0
    for monday in mondays:
        plan = centre.week(monday)
        for name, line in all_lines(plan).items():
            person = plan.person(name)
            for day, own in week_pay(plan, line).items():
                on = monday + timedelta(day) if monday else day
                if isinstance(on, date) and first and last and not first <= on <= last:
                    continue
                if person or not plan.team:
                    found[name][on] = own
                else:
                    unnamed += sum(own.get(each, Amount()).minutes for each in (BASIC, OVERTIME))
            if person:
                numbers[name] = person.number
    if unnamed:
        notes.append(f"Open lines have {unnamed / 60:g} hours, which were left out. Name them.")
    used = {element for days in found.values() for own in days.values() for element in own}
    elements = sorted(used | {BASIC, OVERTIME, UNPAID}, key=lambda e: ([*Part].index(e.part), e))
    people, days = [], []
    for name in dict.fromkeys((*numbers, *found)):
        rounded = _in_pennies(found[name], elements)
        days += [PayRow(name, numbers.get(name, ""), own, on) for on, own in rounded.items()]
        people.append(PayRow(name, numbers.get(name, ""), _added(rounded.values())))
    return Payroll(first, last, tuple(elements), tuple(people), tuple(days), tuple(notes))


def week_pay(plan: Plan, line: Line) -> dict[int, _Day]:
    """By day, with no rounding. Absence is paid at the plain wage, and earns no premium."""
    wage, premiums = plan.hourly_wage(line.name, line.shift_type) / 60, plan.rules.premiums
    minutes: dict[int, dict[Element, float]] = defaultdict(lambda: defaultdict(float))
    for shift in line.shifts:
        for element, count in _shift_minutes(plan, line, shift):
            minutes[shift.day][element] += count
    for day, count in _overtime(plan, line, {d: own[BASIC] for d, own in minutes.items()}).items():
        minutes[day][BASIC] -= count
        minutes[day][OVERTIME] += count
    person = plan.person(line.name)
    for day, (kind, share) in days_counted(plan, person).items() if person else ():
        minutes[day][_absence(plan, kind)] += share

    def rate(element: Element) -> float:
        if element.part is Part.PREMIUM:
            return _percent(premiums, element.name) / 100
        return {OVERTIME: 1 + premiums.overtime_percent / 100, UNPAID: 0}.get(element, 1)

    return {
        day: {element: Amount(n, n * wage * rate(element)) for element, n in own.items() if n}
        for day, own in sorted(minutes.items())
    }


def paid_absence(plan: Plan) -> Amount:
    """The week's whole days away that are paid. They come on top of the wages of its shifts."""
    minutes = pay = 0.0
    for name, line in all_lines(plan).items():
        if (person := plan.person(name)) and (plan.closures or plan.days_away(name)):
            own = sum(n for k, n in days_counted(plan, person).values() if plan.rules.is_paid(k))
            minutes, pay = minutes + own, pay + own / 60 * plan.hourly_wage(name, line.shift_type)
    return Amount(minutes, pay)


def _weeks(
    centre: Centre, first: date | None, last: date | None
) -> tuple[list[date | None], date | None, date | None, list[str]]:
    rostered = [week.monday for week in centre.weeks if week.roster]
    if not rostered:
        raise InputError("This plan has no roster to pay for yet. Build one first.")
    if not (dated := [*filter(None, rostered)]):
        if first or last:
            raise InputError("This plan has no dates, so it is paid as one whole week.")
        return rostered, None, None, []
    start, end = dated[0], dated[-1] + timedelta(6)
    if first and last and last < first:
        raise InputError(f"The dates end on {last}, before they start on {first}.")
    first, last = first or min(start, last or start), last or max(end, first or end)
    chosen: list[date | None] = [m for m in dated if m <= last and first <= m + timedelta(6)]
    if not chosen:
        raise InputError(
            f"There is no roster from {first} to {last}. The rosters run from {start} to {end}."
        )
    had = sum(first <= m + timedelta(day) <= last for m in dated for day in range(7))
    missing = (last - first).days + 1 - had
    note = f"With no roster, {missing} of these days have no hours and no pay, even for leave."
    return chosen, first, last, [note] * bool(missing)


def _shift_minutes(plan: Plan, line: Line, shift: Shift) -> Iterator[tuple[Element, float]]:
    """All the time worked counts as basic here."""
    clock = shift.first_minute + np.arange(shift.minutes)
    elements: list[Element | None] = [BASIC, None]  # None is an unpaid break
    spent = np.zeros(shift.minutes, int)
    for pause in shift.pauses:
        during = slice(pause.offset, pause.offset + pause.minutes)
        spent[during] = len(elements) if pause.kind is Pause.ABSENCE else not pause.paid
        if pause.kind is Pause.ABSENCE:
            elements.append(_absence(plan, AWAY) if pause.paid else UNPAID)
    away = spent > 1
    for each in booked_on(plan, line.name, shift.day, line) if away.any() else ():
        if each.hours and isinstance(each.source, Absence):
            into = (clock - each.day * DAY_MINUTES - each.hours.start) % WEEK_MINUTES
            own = away & (into < each.hours.minutes)
            spent[own], away = len(elements), away & ~own
            elements.append(_absence(plan, each.name))
    clock, spent, weight = _really(plan, shift, clock, spent)
    for element, count in zip(elements, np.bincount(spent, weight, len(elements)), strict=True):
        if element:
            yield element, float(count)
    paid = _premium_at(plan.rules.premiums, clock)
    for at, name in enumerate(_PREMIUMS):
        yield Element(Part.PREMIUM, name), float(weight[(spent == 0) & (paid == at)].sum())


def _really(plan: Plan, shift: Shift, clock: Ints, spent: Ints) -> tuple[Ints, Ints, Ints]:
    """With the hour that the clocks repeat, or less the one they skip. A break stays whole."""
    at, jump = plan.edges().clock_change
    offset, weight = at - shift.first_minute, np.ones(len(clock), int)
    if not (jump and any(first <= offset < first + n for first, n in shift.stretches)):
        return clock, spent, weight
    hour = np.arange(min(at, at + jump), max(at, at + jump))
    as_then = np.full(len(hour), spent[offset] * (spent[offset] > 1))
    signs = np.full(len(hour), -np.sign(jump))
    return np.append(clock, hour), np.append(spent, as_then), np.append(weight, signs)


def _premium_at(premiums: Premiums, clock: Ints) -> Ints:
    """For each minute, the place of the highest that holds then, or -1."""
    clock = clock % WEEK_MINUTES
    holds = (
        *(WeeklyHours((span,) * 7).by_minute[clock] for span in (premiums.night, premiums.evening)),
        *(clock // DAY_MINUTES == day for day in (6, 5)),
    )
    percents = np.array(holds) * [[_percent(premiums, name)] for name in _PREMIUMS]
    return np.where(percents.any(axis=0), percents.argmax(axis=0), -1)


def _percent(premiums: Premiums, name: str) -> float:
    return float(getattr(premiums, f"{name.lower()}_percent"))


def _overtime(plan: Plan, line: Line, worked: dict[int, float]) -> dict[int, float]:
    """By day. A long day's is its own, and the rest is the week's last hours."""
    left, days = float(plan.overtime_minutes(line)), dict.fromkeys(worked, 0.0)
    daily = [(s.day, plan.rules.premiums.daily_overtime(s.paid_minutes)) for s in line.shifts]
    for day, most in (*daily, *((day, DAY_MINUTES) for day in reversed(worked))):
        taken = max(min(left, most, worked[day] - days[day]), 0)
        days[day], left = days[day] + taken, left - taken
    return days


def _absence(plan: Plan, kind: str) -> Element:
    known = (SICK, *(each.name for each in plan.rules.absence_kinds))
    name = next((each for each in known if each.casefold() == kind.casefold()), kind)
    return Element(Part.ABSENCE, name) if plan.rules.is_paid(kind) else UNPAID


def _in_pennies(days: dict[date | int, _Day], elements: list[Element]) -> dict[date | int, _Day]:
    """It is the running total that is rounded, so no penny is lost or gained on the way."""
    rounded: dict[date | int, _Day] = {on: {} for on in days}
    exact, paid = 0.0, 0
    for element in elements:
        for on, own in days.items():
            if element in own:
                exact += 100 * own[element].pay
                pennies = int(exact + 0.5 + 1e-6) - paid
                rounded[on][element], paid = (
                    Amount(own[element].minutes, pennies / 100),
                    paid + pennies,
                )
    return rounded


def _added(days: Iterable[_Day]) -> _Day:
    total: _Day = {}
    for own in days:
        for element, (minutes, pay) in own.items():
            before = total.get(element, Amount())
            total[element] = Amount(before.minutes + minutes, round(before.pay + pay, 2))
    return total
