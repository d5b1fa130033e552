"""Released functions that the product no longer uses. `moved.py` leads programs to them."""

from collections.abc import Collection
from dataclasses import replace

from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import WEEK_MINUTES
from core.rostering.building.start import resolved, sound_lines, tidied_for_a_build  # noqa: F401
from core.rostering.editing.edits import with_lines
from core.rostering.patterns import pattern_lines


def with_patterns_held(plan: Plan) -> tuple[Plan, set[str]]:
    if not (lines := [replace(line, locked=True) for line in pattern_lines(plan)]):
        return plan, set()
    settings = replace(plan.settings, max_changes=resolved(plan).max_changes)
    return with_lines(replace(plan, settings=settings), lines), {line.name for line in lines}


def works_through_sunday_night(plan: Plan) -> bool:
    is_open = plan.rules.opening_hours.contain(WEEK_MINUTES - 1, 2)
    return not plan.edges().cover_wraps and bool(is_open)


def with_sunday_night_held(plan: Plan, on_a_circle: Roster) -> tuple[Plan, set[str]]:
    free = (line for line in on_a_circle.lines if not line.is_kept)
    late = [k for k in free if any(s.first_minute + s.minutes > WEEK_MINUTES for s in k.shifts)]
    held = with_lines(replace(plan, roster=on_a_circle), (replace(k, locked=True) for k in late))
    return held, {line.name for line in late}


def released(roster: Roster, names: Collection[str]) -> Roster:
    return Roster(tuple(replace(k, locked=k.locked and k.name not in names) for k in roster.lines))
