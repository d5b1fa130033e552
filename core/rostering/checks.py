"""The working rules that a roster breaks, each with its reason."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from core.model.edges import Edges
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.roster import Line, Pause, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.model.text import duration, format_spans
from core.model.week import DAY_MINUTES, DAY_NAMES, WEEK_MINUTES, format_clock
from core.rostering.breaks import breaks_due
from core.rostering.contract_checks import hours_departures, shape_departures
from core.rostering.meetings import is_at_work, meeting_starts, possible_starts


class Rule(StrEnum):
    REST = "minimum rest"
    DAYS_IN_ROW = "days in a row"
    WEEKLY_HOURS = "weekly hours"
    AVAILABILITY = "availability"
    LEAVE = "leave"
    OPENING_HOURS = "opening hours"
    BREAK_WINDOW = "break window"
    NO_BREAK = "no break"
    CONTRACT_HOURS = "contract hours"
    CONTRACT = "contract"
    WEEKENDS = "weekends"
    MEETING = "meeting"
    DAILY_HOURS = "daily hours"


@dataclass(frozen=True)
class BrokenRule:
    name: str  # of the line
    day: int | None  # of the shift at fault; None where it is the week as a whole
    rule: Rule
    reason: str  # a sentence that can follow the name


_Faults = Iterator[tuple[int | None, Rule, str]]


def broken_rules(plan: Plan) -> tuple[BrokenRule, ...]:
    """Someone who is owed hours and has no line is under their contract too."""
    if plan.roster is None:
        return ()
    names = {line.name for line in plan.roster.lines}
    lines = (*plan.roster.lines, *(Line(p.name, "") for p in plan.team if p.name not in names))
    return tuple(broken for line in lines for broken in broken_by(plan, line))


def broken_by(plan: Plan, line: Line) -> list[BrokenRule]:
    """The line need not be in the plan's roster, so an edit can be tried before it is made."""
    rules, person = plan.rules, plan.person(line.name) or Person(line.name)
    edges = plan.edges(line.name)
    faults = [
        *_leave(plan, line, edges),
        *_availability(line, person),
        *_opening_hours(line, rules),
        *_rest(line, rules, edges),
        *_days_in_row(line, rules, edges),
        *_weekly_hours(line, person, rules),
        *_daily_hours(line, rules),
        *_contract(plan, line, edges),
        *_breaks(line, rules),
        *_meetings(plan, line, person, edges),
    ]
    return [BrokenRule(line.name, *fault) for fault in faults]


def _leave(plan: Plan, line: Line, edges: Edges) -> _Faults:
    away, person = plan.days_away(line.name), plan.person(line.name)
    gone = person.days_not_employed(plan.forecast.monday) if person else ()
    for shift in line.shifts:
        if shift.day in gone:
            yield shift.day, Rule.LEAVE, f"They are not employed on {DAY_NAMES[shift.day]}."
        elif shift.day in away:
            yield shift.day, Rule.LEAVE, f"{DAY_NAMES[shift.day]} is a day of leave."
        elif shift.span.end > DAY_MINUTES:
            whole = away - plan.days_counted_as_shifts(line.name)
            if edges.leave_after if shift.day == 6 else shift.day + 1 in whole:
                next_day = (*DAY_NAMES, "Monday")[shift.day + 1]
                yield shift.day, Rule.LEAVE, f"{_the(shift)} runs into leave on {next_day}."


def _availability(line: Line, person: Person) -> _Faults:
    if person.availability.always:
        return
    for shift in line.shifts:
        if not _within(shift, person.availability):
            day, hours = DAY_NAMES[shift.day], format_spans(person.availability.spans(shift.day))
            reason = _outside(shift, f"their availability ({hours})")
            yield shift.day, Rule.AVAILABILITY, reason if hours else f"Not available on {day}."


def _opening_hours(line: Line, rules: Rules) -> _Faults:
    for shift in line.shifts:
        if not _within(shift, rules.opening_hours):
            day, hours = DAY_NAMES[shift.day], rules.opening_hours.days[shift.day]
            reason = _outside(shift, f"opening hours ({hours})")
            yield shift.day, Rule.OPENING_HOURS, reason if hours else f"Closed on {day}."


def _rest(line: Line, rules: Rules, edges: Edges) -> _Faults:
    for index, shift in enumerate(line.shifts):
        if edges.last_end is not None:
            rest = edges.real(shift.first_minute) - edges.real(edges.last_end)
            yield from _short_rest(shift, rest, "last week's final shift", rules)
        if index or edges.wraps:
            before = line.shifts[index - 1]
            ended = before.first_minute + before.minutes - (WEEK_MINUTES if index == 0 else 0)
            earlier = f"{DAY_NAMES[before.day]}'s"
            yield from _short_rest(
                shift, edges.real(shift.first_minute) - edges.real(ended), earlier, rules
            )
        rest = edges.real(edges.next_start or 0) - edges.real(shift.first_minute + shift.minutes)
        if edges.next_start and rest < 60 * rules.min_rest_hours - 1e-9:
            least = duration(60 * rules.min_rest_hours)
            reason = f"{_the(shift)} leaves under {least} of rest before next week's first."
            yield shift.day, Rule.REST, reason


def _short_rest(shift: Shift, rest: int, earlier: str, rules: Rules) -> _Faults:
    if rest < 0:
        yield shift.day, Rule.REST, f"{_the(shift)} starts before {earlier} has ended."
    elif rest < 60 * rules.min_rest_hours - 1e-9:
        least = duration(60 * rules.min_rest_hours)
        reason = f"{_the(shift)} starts {duration(rest)} after {earlier} ends"
        yield shift.day, Rule.REST, f"{reason}; the minimum rest is {least}."


def _days_in_row(line: Line, rules: Rules, edges: Edges) -> _Faults:
    """The fault lies with the first day too many that is in this week."""
    days, most = {shift.day for shift in line.shifts}, rules.max_days_in_row
    edges = edges if edges.days_before is None else replace(edges, wraps=False)
    firsts = [day for day in sorted(days) if edges.day(day - 1) not in days] or [0][: len(days)]
    for first in firsts if most < 7 else ():
        run = next((n for n in range(7) if edges.day(first + n) not in days), 7)
        last = edges.day(first + run - 1)
        before, after = (
            (edges.days_before or 0) * (not first),
            (edges.days_after or 0) * (last == 6),
        )
        if before + run + after > most:
            day = edges.day(first + min(max(most - before, 0), run - 1))
            reason = f"{DAY_NAMES[first]} to {DAY_NAMES[last]} is {run} days in a row"
            if before or after:
                total = before + run + after if before + run <= most else before + day - first + 1
                whose = "last" if before + run > most else "next"
                reason = f"{DAY_NAMES[day]} makes {total} days in a row, counting {whose} week's"
            yield day, Rule.DAYS_IN_ROW, f"{reason}; the most is {most}."


def _weekly_hours(line: Line, person: Person, rules: Rules) -> _Faults:
    most = person.max_weekly_hours or rules.max_weekly_hours
    if line.paid_hours > most + 1e-9:
        paid = duration(60 * line.paid_hours)
        yield None, Rule.WEEKLY_HOURS, f"{paid} paid this week; the most is {duration(60 * most)}."


def _daily_hours(line: Line, rules: Rules) -> _Faults:
    for shift in line.shifts if (most := rules.max_daily_hours) else ():
        if most and shift.paid_minutes > 60 * most + 1e-9:
            reason = f"{_the(shift)} has {duration(shift.paid_minutes)} paid"
            yield (
                shift.day,
                Rule.DAILY_HOURS,
                f"{reason}; the most in a day is {duration(60 * most)}.",
            )


def _breaks(line: Line, rules: Rules) -> _Faults:
    """Each break that is due needs one of its own, as long and in its window, by any name."""
    for shift in line.shifts if rules.has_breaks else ():
        own = [pause for pause in shift.pauses if pause.kind is Pause.BREAK]
        due, missing = breaks_due(rules, line.shift_type, shift), []
        for rule in sorted(due, key=lambda rule: -rule.minutes):
            if not (enough := [pause for pause in own if pause.minutes >= rule.minutes]):
                missing.append(rule)
                continue
            off, _, nearest = min(
                (max(rule.earliest - b.offset, b.offset - rule.latest, 0), at, b)
                for at, b in enumerate(enough)
            )
            own.remove(nearest)
            if off:
                early, late = (
                    format_clock(shift.start + at) for at in (rule.earliest, rule.latest)
                )
                reason = (
                    f"{rule.name} on {DAY_NAMES[shift.day]} should start from {early} to {late}."
                )
                yield shift.day, Rule.BREAK_WINDOW, reason
        if missing and not any(pause.kind is Pause.BREAK for pause in shift.pauses):
            names = " and ".join(dict.fromkeys(rule.name for rule in due))
            yield shift.day, Rule.NO_BREAK, f"{_the(shift)} has no break, and is due {names}."
        elif missing:
            names = " and ".join(f"{rule.name} of {rule.minutes} min" for rule in missing)
            yield shift.day, Rule.NO_BREAK, f"{_the(shift)} is still due {names}."


def _contract(plan: Plan, line: Line, edges: Edges) -> _Faults:
    """An open line with no shifts is nobody's job yet."""
    if line.agreed_overtime is not None or not (line.shifts or plan.person(line.name)):
        return
    stated = plan.terms(line.name, line.shift_type)
    if owed := plan.owed(line.name, line.shift_type):
        for day, reason in hours_departures(line, owed):
            yield day, Rule.CONTRACT_HOURS, reason
        for day, reason in shape_departures(
            line, stated, owed, plan.days_away(line.name) | plan.closures, edges
        ):
            yield day, Rule.CONTRACT, reason
    allowed = [] if stated.pattern else [(span,) for span in plan.rules.hours_allowed(stated)]
    for shift in (s for s in line.shifts if allowed and s.parts not in allowed):
        names = ", ".join(stated.allowed_shifts or ())
        yield shift.day, Rule.CONTRACT, f"{_the(shift)} is not one of theirs ({names})."
    limit = stated.weekends or plan.rules.max_weekends
    weekend = [shift.day for shift in line.shifts if shift.day >= 5]
    if weekend and not edges.may_work_weekend(limit):
        yield weekend[0], Rule.WEEKENDS, f"This is one weekend too many; the most is {limit}."


def _meetings(plan: Plan, line: Line, person: Person, edges: Edges) -> _Faults:
    away = plan.days_away(line.name)
    for each in plan.activities if plan.person(line.name) else ():
        if each.takes_in(person.name, person.team) and not each.days & away:
            starts = possible_starts(each, edges)
            there = is_at_work(line, starts, each.minutes, edges).any()
            if not there or not (each.is_fixed or meeting_starts(line, each.name)):
                day = min(each.days) if len(each.days) == 1 else None
                when = f" on {DAY_NAMES[min(each.days)]}, {each.window}" if each.is_fixed else ""
                yield day, Rule.MEETING, f"Not at work for {each.name}{when}."


def _within(shift: Shift, hours: WeeklyHours) -> bool:
    return all(hours.contain(shift.first_minute + at, n) for at, n in shift.stretches)


def _the(shift: Shift) -> str:
    return f"{DAY_NAMES[shift.day]}'s shift"


def _outside(shift: Shift, limits: str) -> str:
    return f"{_the(shift)} ({shift.span}) is outside {limits}."
