"""The working rules that a roster breaks, each with its reason. The week is a circle."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from core.model.plan import Plan
from core.model.roster import Line, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.model.week import DAY_MINUTES, DAY_NAMES, WEEK_MINUTES, format_clock


class Rule(StrEnum):
    REST = "minimum rest"
    DAYS_IN_ROW = "days in a row"
    WEEKLY_HOURS = "weekly hours"
    AVAILABILITY = "availability"
    LEAVE = "leave"
    OPENING_HOURS = "opening hours"
    BREAK_WINDOW = "break window"


@dataclass(frozen=True)
class BrokenRule:
    name: str  # of the line
    day: int | None  # of the shift at fault; None where it is the week as a whole
    rule: Rule
    reason: str  # a sentence that can follow the name


_Faults = Iterator[tuple[int | None, Rule, str]]


def broken_rules(plan: Plan) -> tuple[BrokenRule, ...]:
    lines = plan.roster.lines if plan.roster else ()
    return tuple(broken for line in lines for broken in broken_by(plan, line))


def broken_by(plan: Plan, line: Line) -> list[BrokenRule]:
    """The line need not be in the plan's roster, so an edit can be tried before it is made."""
    rules, person = plan.rules, plan.person(line.name) or Person(line.name)
    faults = [
        *_leave(line, person),
        *_availability(line, person),
        *_opening_hours(line, rules),
        *_rest_after_last_week(line, person, rules),
        *_rest(line, rules),
        *_days_in_row(line, rules),
        *_weekly_hours(line, person, rules),
        *_break_windows(line, rules),
    ]
    return [BrokenRule(line.name, *fault) for fault in faults]


def duration(minutes: float) -> str:
    """Such as "7 h 30 min"."""
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest} min" if hours and rest else f"{hours} h" if hours else f"{rest} min"


def _leave(line: Line, person: Person) -> _Faults:
    for shift in line.shifts:
        next_day = (shift.day + 1) % 7
        if shift.day in person.leave:
            yield shift.day, Rule.LEAVE, f"{DAY_NAMES[shift.day]} is a day of leave."
        elif shift.span.end > DAY_MINUTES and next_day in person.leave:
            yield shift.day, Rule.LEAVE, f"{_the(shift)} runs into leave on {DAY_NAMES[next_day]}."


def _availability(line: Line, person: Person) -> _Faults:
    if person.availability.always:
        return
    for shift in line.shifts:
        if not person.availability.contain(shift.first_minute, shift.minutes):
            day, hours = DAY_NAMES[shift.day], person.availability.days[shift.day]
            reason = _outside(shift, f"their availability ({hours})")
            yield shift.day, Rule.AVAILABILITY, reason if hours else f"Not available on {day}."


def _opening_hours(line: Line, rules: Rules) -> _Faults:
    for shift in line.shifts:
        if not rules.opening_hours.contain(shift.first_minute, shift.minutes):
            day, hours = DAY_NAMES[shift.day], rules.opening_hours.days[shift.day]
            reason = _outside(shift, f"opening hours ({hours})")
            yield shift.day, Rule.OPENING_HOURS, reason if hours else f"Closed on {day}."


def _rest_after_last_week(line: Line, person: Person, rules: Rules) -> _Faults:
    if person.last_shift_end is not None:
        for shift in line.shifts:
            rest = shift.first_minute - person.last_shift_end
            yield from _short_rest(shift, rest, "last week's final shift", rules)


def _rest(line: Line, rules: Rules) -> _Faults:
    for index, shift in enumerate(line.shifts):
        before = line.shifts[index - 1]
        ended = before.first_minute + before.minutes - (WEEK_MINUTES if index == 0 else 0)
        earlier = f"{DAY_NAMES[before.day]}'s"
        yield from _short_rest(shift, shift.first_minute - ended, earlier, rules)


def _short_rest(shift: Shift, rest: int, earlier: str, rules: Rules) -> _Faults:
    if rest < 0:
        yield shift.day, Rule.REST, f"{_the(shift)} starts before {earlier} has ended."
    elif rest < 60 * rules.min_rest_hours - 1e-9:
        least = duration(60 * rules.min_rest_hours)
        reason = f"{_the(shift)} starts {duration(rest)} after {earlier} ends"
        yield shift.day, Rule.REST, f"{reason}; the minimum rest is {least}."


def _days_in_row(line: Line, rules: Rules) -> _Faults:
    """The fault lies with the first day too many."""
    days, most = {shift.day for shift in line.shifts}, rules.max_days_in_row
    firsts = [0] if len(days) == 7 else sorted(day for day in days if (day - 1) % 7 not in days)
    for first in firsts:
        run = next((n for n in range(7) if (first + n) % 7 not in days), 7)
        if run > most:
            stretch = f"{DAY_NAMES[first]} to {DAY_NAMES[(first + run - 1) % 7]}"
            reason = f"{stretch} is {run} days in a row; the most is {most}."
            yield (first + most) % 7, Rule.DAYS_IN_ROW, reason


def _weekly_hours(line: Line, person: Person, rules: Rules) -> _Faults:
    most = person.max_weekly_hours or rules.max_weekly_hours
    if line.paid_hours > most + 1e-9:
        paid = duration(60 * line.paid_hours)
        yield None, Rule.WEEKLY_HOURS, f"{paid} paid this week; the most is {duration(60 * most)}."


def _break_windows(line: Line, rules: Rules) -> _Faults:
    """A shift type's windows say nothing of a shift of some other length."""
    kind = rules.shift_type(line.shift_type)
    if kind is None:
        return
    for shift in (shift for shift in line.shifts if shift.minutes == kind.minutes):
        for pause in shift.breaks:
            windows = [(r.earliest, r.latest) for r in kind.breaks if r.name == pause.name]
            if windows and not any(early <= pause.offset <= late for early, late in windows):
                nearest = min(windows, key=lambda window: abs(sum(window) / 2 - pause.offset))
                early, late = (format_clock(shift.start + offset) for offset in nearest)
                reason = (
                    f"{pause.name} on {DAY_NAMES[shift.day]} should start from {early} to {late}."
                )
                yield shift.day, Rule.BREAK_WINDOW, reason


def _the(shift: Shift) -> str:
    return f"{DAY_NAMES[shift.day]}'s shift"


def _outside(shift: Shift, limits: str) -> str:
    return f"{_the(shift)} ({shift.span}) is outside {limits}."
