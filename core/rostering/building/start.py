"""What a build starts from: its brief, and the lines that may stay as they are."""

from dataclasses import replace

import numpy as np

from core.model.plan import Plan
from core.model.roster import Line, Pause, Roster
from core.model.solving import Method
from core.rostering.breaks import breaks_due, with_breaks
from core.rostering.changes import changes_between
from core.rostering.checks import Rule, broken_by
from core.rostering.editing.edits import with_lines
from core.rostering.meetings import is_at_work
from core.rostering.obstacles import on_tours_alone
from core.rostering.patterns import pattern_lines
from core.rostering.time_off import with_time_off
from core.solver.brief import Brief, brief_of
from core.solver.off_phones import Sessions, off_phones


def resolved(plan: Plan) -> Brief:
    plan = tidied_for_a_build(plan)
    patterns = pattern_lines(plan)
    changes = changes_between(plan.roster, with_lines(plan, patterns).roster)
    return brief_of(plan, patterns, len(changes))


def tidied_for_a_build(plan: Plan) -> Plan:
    """Locked shifts have their time off, and the paper's own methods have tours to work on."""
    if plan.settings.method in (Method.L_SHAPED, Method.EXTENSIVE):
        plan = on_tours_alone(plan)
    return with_time_off(plan)


def sound_lines(plan: Plan, sessions: Sessions) -> set[str]:
    """The lines that hold their meetings, and would break no rule with their breaks afresh."""
    booked = off_phones(plan, sessions)

    def is_sound(line: Line) -> bool:
        shifts = tuple(
            s if s.locked else with_breaks(s, breaks_due(plan.rules, line.shift_type, s))
            for s in line.shifts
        )
        broken = {each.rule for each in broken_by(plan, replace(line, shifts=shifts))}
        meetings = (each for each in booked.get(line.name, ()) if each.kind is Pause.ACTIVITY)
        return broken <= {Rule.BREAK_WINDOW, Rule.NO_BREAK, Rule.MEETING} and all(
            is_at_work(line, np.array(each.first_minute), each.minutes, plan.edges())
            for each in meetings
        )

    return {line.name for line in (plan.roster or Roster()).lines if is_sound(line)}
