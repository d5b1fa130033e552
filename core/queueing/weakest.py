"""Where a roster is weakest. The notes, the window and the printouts all name the same hours."""

from typing import NamedTuple

import numpy as np

from core.model.hours import Span
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import DAYS, Bools, Floats
from core.queueing.banked import actuals_of
from core.queueing.service import Queue
from core.queueing.staffing import offered_load


class Weakest(NamedTuple):
    day: int
    hours: Span
    intervals: slice

    def __str__(self) -> str:
        return f"{DAYS[self.day]} {self.hours}"


def weakest_hours(plan: Plan) -> Weakest | None:
    """The run of hours still to come, within a day, that loses most calls against the target.

    It goes by the forecast's calls. None where every interval is at the target.
    """
    grid, actuals, minutes = plan.grid, actuals_of(plan), plan.grid.interval_minutes
    ahead = np.arange(grid.size) * minutes >= (actuals.now if actuals else 0)
    lost = (ahead * plan.calls * (plan.rules.goal - _levels(plan))).reshape(7, -1)
    if lost.max() <= 0:
        return None
    ended = np.where(lost > 0, lost, -lost.sum(where=lost > 0))  # a good interval ends a run
    so_far = np.pad(ended.cumsum(axis=1), ((0, 0), (1, 0)))
    runs = np.triu(so_far[:, None, :] - so_far[:, :, None])  # (day, first, end)
    day, first, end = map(int, np.unravel_index(runs.argmax(), runs.shape))
    midnight = day * grid.per_day
    return Weakest(
        day, Span(first * minutes, end * minutes), slice(midnight + first, midnight + end)
    )


def intervals_under(plan: Plan, level: float) -> Bools:
    """Those whose service level is below this one, at the forecast's calls."""
    return (plan.calls > 0) & (_levels(plan) < level)


def _levels(plan: Plan) -> Floats:
    agents = (plan.roster or Roster()).on_duty(plan.grid) * plan.rules.productive_share
    return Queue.of(plan).level(offered_load(plan, plan.calls), agents, plan.handle_seconds)
