"""The weeks of those who work a fixed pattern, which no solver chooses."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.week import DAY_MINUTES
from core.rostering.breaks import place_breaks
from core.rostering.editing.edits import with_lines
from core.rostering.time_off import with_time_off
from core.solver.brief import circumstances
from core.solver.tours import Circumstances, fitting_starts

_SHORTEST_MINUTES = 2 * 60  # of what is left of a pattern's shift


def pattern_lines(plan: Plan) -> list[Line]:
    """With their breaks and time off. A line that is locked whole is left out."""
    lines, fixed = {line.name: line for line in (plan.roster or Roster()).lines}, []
    for person in plan.team:
        line = lines.get(person.name) or Line(person.name, person.contract)
        owed = plan.terms(person.name).pattern and plan.owed(person.name)
        if owed and owed.pattern and not line.is_kept and plan.is_employed(person):
            who = circumstances(plan, person, line)
            shifts = (_what_fits(plan, who, day, owed.pattern.spans(day)) for day in range(7))
            own = (*who.locked, *filter(None, shifts))
            fixed.append(replace(line, shift_type=person.contract, shifts=own))
    laid = with_time_off(with_lines(plan, place_breaks(plan, fixed, 1))).roster if fixed else None
    return [done for each in fixed if laid and (done := laid.line(each.name))]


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
