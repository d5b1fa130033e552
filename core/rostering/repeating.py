"""This week's roster as the start of another's, without what was arranged for one week only."""

from dataclasses import replace

from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.queueing.banked import actuals_of
from core.rostering.checks import broken_by
from core.rostering.editing.edits import all_lines, set_hours, with_lines
from core.rostering.editing.locks import CONTRACT_RULES
from core.rostering.patterns import pattern_lines


def repeated(plan: Plan, following: Plan) -> Roster:
    """A week that sickness or overtime took off its contract goes back to a published one.

    Fixed patterns have their shifts for the week to come.
    """

    def keeps_contract(line: Line) -> bool:
        return not any(fault.rule in CONTRACT_RULES for fault in broken_by(following, line))

    def usual(line: Line) -> Line:
        published = filter(None, (each.line(line.name) for each in reversed(plan.published)))
        weeks = [_freed(each, line.locked) for each in (line, *published)]
        return weeks[0] if line.locked else next(filter(keeps_contract, weeks), weeks[0])

    lines = map(usual, (_without_rescue(plan).roster or Roster()).lines)
    following = replace(following, roster=Roster(tuple(lines)))
    return with_lines(following, pattern_lines(following)).roster or Roster()


def _without_rescue(plan: Plan) -> Plan:
    """A split shift stays, since only the ends that it had are known."""
    actuals, lines, hours = actuals_of(plan), all_lines(plan), {}
    for day in actuals.agreed if actuals else ():
        shift = lines[day.name].on(day.day) if day.name in lines else None
        if day.name in lines and not (shift and len(shift.parts) > 1):
            end = day.start_before + day.minutes_before
            hours[day.name, day.day] = Span(day.start_before, end) if day.minutes_before else None
    return set_hours(plan, hours) if hours else plan


def _freed(line: Line, locked: bool) -> Line:
    """Of its agreed overtime, and of the locks of hand edits."""
    shifts = tuple(replace(shift, locked=False) for shift in line.shifts)
    return Line(line.name, line.shift_type, shifts, locked)
