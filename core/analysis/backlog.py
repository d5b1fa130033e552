"""How many emails are waiting through the week, and when there are first none."""

from dataclasses import dataclass

import numpy as np

from core.arrivals.all_queues import AllQueues
from core.model.by_queue import backlog_of
from core.model.errors import InputError
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.pools import cover_of
from core.model.roster import Roster
from core.model.week import Floats
from core.queueing import email
from core.queueing.banked import actuals_of

_WEEKS = 400


@dataclass(frozen=True, eq=False)
class Backlog:
    """At the end of each interval from `first` on. Eight weeks in ten lie within the range."""

    queue: str
    first: int  # now, where the backlog has been reported
    at_first: float
    low: Floats
    middle: Floats
    high: Floats
    cleared: int | None  # the minute of the week by which half the weeks have had none waiting
    surely_cleared: int | None  # and nine in ten


def backlogs(plan: Plan, stop: StopCheck = never) -> dict[str, Backlog]:
    """By email queue, under the plan's roster."""
    if not plan.rules.has_email:
        raise InputError("This plan has no email queue, so it has no backlog.")
    queues, cover = AllQueues(plan, _WEEKS), cover_of(plan, plan.roster or Roster())
    return {queues.queues[at].name: _of(queues, at, cover) for at in queues.emails if not stop()}


def _of(queues: AllQueues, at: int, cover: Floats) -> Backlog:
    plan, name, is_open = queues.plan, queues.queues[at].name, queues.is_open(at)
    step, first, at_first = plan.grid.interval_minutes, 0, backlog_of(plan, name)
    if actuals := actuals_of(plan):
        for part in actuals.parts:
            if part.queue == name and part.backlog is not None:
                first, at_first = min(actuals.now // step, plan.grid.size - 1), part.backlog
    room = np.zeros((queues.count, plan.grid.size))
    room[:, is_open] = queues.room(at, cover)
    # Unlike the target's clock, the pile grows while the centre is closed.
    came = email.arrivals(queues.calls[:, at].T.astype(float), is_open | True, at_first, first)
    waiting = email.waiting(came, room)[:, first:]
    was_clear = np.maximum.accumulate((waiting < 0.5) & is_open[first:], axis=1).mean(axis=0)
    cleared, surely = (
        (first + int(np.argmax(was_clear >= share)) + 1) * step if was_clear[-1] >= share else None
        for share in (0.5, 0.9)
    )
    low, middle, high = np.percentile(waiting, (10, 50, 90), axis=0)
    return Backlog(name, first, at_first, low, middle, high, cleared, surely)
