"""What became of some calls, as sums that add up over intervals, days and weeks."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from core.model.agreement import Target
from core.model.plan import Plan
from core.model.week import Floats
from core.queueing.erlang import answer_seconds, erlang
from core.queueing.service import Queue, level_of

_LONGEST_WAIT_SECONDS = 1800  # stands for Erlang C's overload, where the wait has no mean


class Totals(NamedTuple):
    """Each has the same shape. As one array, they lie along its first axis."""

    offered: Floats
    good: Floats  # the service level's numerator
    counted: Floats  # and its denominator
    abandoned: Floats
    waited: Floats  # seconds, by the calls that were answered

    @property
    def level(self) -> Floats:
        """A period with no calls passes."""
        return np.where(self.offered > 0, level_of(self.good, self.counted), 1)

    @property
    def abandon_rate(self) -> Floats:
        return self.abandoned / np.maximum(self.offered, 1e-12)

    @property
    def answer_seconds(self) -> Floats:
        return self.waited / np.maximum(self.offered - self.abandoned, 1e-12)

    def measure(self, target: Target) -> Floats:
        if target is Target.LEVEL:
            return self.level
        return self.abandon_rate if target is Target.ABANDONS else self.answer_seconds

    def margin(self, plan: Plan, target: Target) -> Floats:
        """Zero or more meets the target.

        Every miss is in points of service level: a tenth over a limit is a tenth more late calls.
        """
        limit, measure = limit_of(plan, target), self.measure(target)
        if target is Target.LEVEL:
            return measure - limit
        return (1 - plan.rules.goal) * (1 - measure / limit)


def limit_of(plan: Plan, target: Target) -> float:
    """In the unit of `Totals.measure`."""
    return {
        Target.LEVEL: plan.rules.goal,
        Target.ABANDONS: (plan.agreement.max_abandon_percent or 0) / 100,
        Target.SPEED: plan.agreement.max_answer_seconds or 0,
    }[target]


def surplus_weights(plan: Plan, target: Target) -> Floats:
    """The weights on Totals whose sum has the sign of the margin, and is about margin × calls."""
    late, limit = 1 - plan.rules.goal, limit_of(plan, target)
    if target is Target.LEVEL:
        return np.array([0, 1, -limit, 0, 0])
    if target is Target.ABANDONS:
        return late * np.array([1, 0, 0, -1 / limit, 0])
    return late * np.array([1, 0, 0, -1, -1 / limit])


def losses(queue: Queue, load: ArrayLike, agents: ArrayLike, handle_seconds: ArrayLike) -> Floats:
    """Abandons and seconds waited for each call offered, stacked. Linear between whole agents."""
    patience = queue.patience_seconds

    def at(whole: Floats) -> Floats:
        abandoned = erlang(load, whole, handle_seconds, patience, 0).abandoned
        wait = answer_seconds(load, whole, handle_seconds, patience)
        if patience is None:
            wait = np.fmin(wait, _LONGEST_WAIT_SECONDS)
        return np.stack(np.broadcast_arrays(abandoned, (1 - abandoned) * np.nan_to_num(wait)))

    part, whole = np.modf(np.round(np.maximum(np.asarray(agents, dtype=float), 0), 9))
    below = at(whole)
    return below + part * (at(whole + 1) - below) if part.any() else below


def per_call(queue: Queue, load: ArrayLike, agents: ArrayLike, handle_seconds: ArrayLike) -> Floats:
    """The Totals of one call offered."""
    good, counted = queue.shares(load, agents, handle_seconds)
    lost = losses(queue, load, agents, handle_seconds)
    return np.stack([np.ones_like(good), good, counted, *lost])
