"""How many more people can be off on each day, with the chance wanted still kept."""

from bisect import bisect_left
from datetime import date

import numpy as np

from core.analysis.leave.drafts import Drafts, with_any_week
from core.analysis.now import now_of
from core.analysis.review import is_finished
from core.model.errors import InputError
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.roster import Line, Roster
from core.model.week import DAY_MINUTES
from core.schedule.centre import Centre
from core.solver.pricing import fresh_service, least_staff


def allowances(
    centre: Centre, monday: date, drafts: Drafts, stop: StopCheck = never
) -> tuple[int | None, ...]:
    """By day, each taken alone: so many average shifts can go, and nobody works any more.

    None for a day that has no shifts, or is past. A week that cannot be rostered has room for none.
    """
    plan = with_any_week(centre, monday).week(monday)
    return drafts.remembered(plan, allowances, lambda: _room(plan, drafts, stop))


def _room(plan: Plan, drafts: Drafts, stop: StopCheck) -> tuple[int | None, ...]:
    if is_finished(plan):
        return (None,) * 7
    try:
        plan = drafts.rostered(plan, stop)
    except InputError:
        return tuple(0 if hours else None for hours in plan.rules.opening_hours.days)
    assert plan.roster
    grid, roster = plan.grid, plan.roster
    service = fresh_service(plan, roster.on_duty(grid).max())
    cover, spare = service.cover_of(roster), roster.on_shift(grid) - least_staff(plan)
    service.refine(cover, stop)

    def room(day: int) -> int | None:
        lines = [Line(k.name, k.shift_type, (s,)) for k in roster.lines if (s := k.on(day))]
        if not lines or day < now_of(plan) // DAY_MINUTES:
            return None
        own = Roster(tuple(lines), roster.carried_in and ())
        each, there = service.cover_of(own) / len(lines), own.on_shift(grid) / len(lines)
        most = min(int(spare[there > 0].sum() / there.sum() + 1e-6), len(lines))

        def is_too_many(people: int) -> bool:
            return service.chance(np.maximum(cover - people * each, 0)) < plan.rules.wanted_chance

        return bisect_left(range(1, most + 1), True, key=is_too_many)

    return tuple(map(room, range(7)))
