"""What a build starts from: the lines that may stay, and those that it holds still for a while."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Break, Line, Pause, Roster, Shift
from core.model.solving import Method
from core.model.week import DAY_MINUTES, WEEK_MINUTES
from core.rostering.breaks import breaks_due, place_breaks
from core.rostering.changes import changes_between
from core.rostering.checks import Rule, broken_by
from core.rostering.meetings import is_at_work
from core.rostering.obstacles import on_tours_alone
from core.rostering.time_off import with_time_off
from core.solver.groups import circumstances
from core.solver.off_phones import Sessions, off_phones
from core.solver.tours import Circumstances, fitting_starts

_SHORTEST_MINUTES = 2 * 60  # of what is left of a pattern's shift


def with_patterns_held(plan: Plan) -> tuple[Plan, set[str]]:
    """Those with a fixed pattern get its shifts, on a locked line. Returns their names too."""
    lines = {line.name: line for line in (plan.roster or Roster()).lines}
    fixed = {}
    for person in plan.team:
        line = lines.get(person.name) or Line(person.name, person.contract)
        owed = plan.terms(person.name).pattern and plan.owed(person.name)
        if owed and owed.pattern and not line.is_kept:
            who = circumstances(plan, person, line)
            shifts = (_what_fits(plan, who, day, owed.pattern.spans(day)) for day in range(7))
            own = (*who.locked, *filter(None, shifts))
            fixed[person.name] = replace(line, shift_type=person.contract, shifts=own)
    if not fixed:
        return plan, set()
    lines |= {
        line.name: replace(line, locked=True) for line in place_breaks(plan, [*fixed.values()], 1)
    }
    roster, limit = Roster(tuple(lines.values())), plan.settings.max_changes
    if limit is not None:
        limit = max(limit - len(changes_between(plan.roster, roster)), 0) if plan.roster else None
    held = replace(plan, roster=roster, settings=replace(plan.settings, max_changes=limit))
    return with_time_off(held), set(fixed)


def _what_fits(plan: Plan, who: Circumstances, day: int, parts: Sequence[Span]) -> Shift | None:
    """A pattern gives way to rest, leave and short opening hours, by as little as it can."""
    if not parts:
        return None
    whole = Shift.in_parts(day, parts)
    if fitting_starts(plan.rules, whole.stretches, np.array([whole.start]), who)[day, 0]:
        return whole
    first = parts[0]
    for minutes in range(first.minutes, _SHORTEST_MINUTES - 1, -15):
        starts = np.arange(first.start, min(first.end - minutes + 1, DAY_MINUTES), 15)
        if (fits := fitting_starts(plan.rules, ((0, minutes),), starts, who)[day]).any():
            return Shift(day, int(starts[fits.argmax()]), minutes)
    return None


def works_through_sunday_night(plan: Plan) -> bool:
    """Whether a week that follows another has shifts to hand on to the next."""
    return plan.carried_in is not None and bool(
        plan.rules.opening_hours.contain(WEEK_MINUTES - 1, 2)
    )


def with_sunday_night_held(plan: Plan, on_a_circle: Roster) -> tuple[Plan, set[str]]:
    """Those shifts do nothing for this week's calls after midnight, but next week needs them."""
    late = {
        line.name
        for line in on_a_circle.lines
        if not line.is_kept and any(s.first_minute + s.minutes > WEEK_MINUTES for s in line.shifts)
    }
    lines = (
        replace(line, locked=True) if line.name in late else line for line in on_a_circle.lines
    )
    return replace(plan, roster=Roster(tuple(lines))), late


def released(roster: Roster, names: Collection[str]) -> Roster:
    lines = [replace(line, locked=False) if line.name in names else line for line in roster.lines]
    return Roster(tuple(lines))


def tidied_for_a_build(plan: Plan) -> Plan:
    """Locked shifts have their time off, and the paper's own methods have tours to work on."""
    if plan.settings.method in (Method.L_SHAPED, Method.EXTENSIVE):
        plan = on_tours_alone(plan)
    return with_time_off(plan)


def sound_lines(plan: Plan, sessions: Sessions) -> set[str]:
    """The lines that hold their meetings, and would break no rule with their breaks afresh."""
    booked = off_phones(plan, sessions)

    def is_sound(line: Line) -> bool:
        shifts = tuple(s if s.locked else _with_earliest_breaks(plan, line, s) for s in line.shifts)
        broken = {each.rule for each in broken_by(plan, replace(line, shifts=shifts))}
        meetings = (each for each in booked.get(line.name, ()) if each.kind is Pause.ACTIVITY)
        return broken <= {Rule.BREAK_WINDOW, Rule.NO_BREAK, Rule.MEETING} and all(
            is_at_work(line, np.array(each.first_minute), each.minutes) for each in meetings
        )

    return {line.name for line in (plan.roster or Roster()).lines if is_sound(line)}


def _with_earliest_breaks(plan: Plan, line: Line, shift: Shift) -> Shift:
    breaks, free_from = [pause for pause in shift.pauses if pause.kind is Pause.SPLIT], 0
    for rule in breaks_due(plan.rules, line.shift_type, shift):
        breaks.append(Break(rule.name, max(rule.earliest, free_from), rule.minutes, rule.paid))
        free_from = breaks[-1].offset + rule.minutes
    return replace(shift, pauses=tuple(breaks))
