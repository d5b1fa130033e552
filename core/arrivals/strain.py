"""Longer calls and absent people: the errors of a possible week that are not in its volume.

The queue formula takes both as load. Calls that are 5% longer, or 5% fewer people on the phones,
act on a service level very nearly as 5% more calls do. The simulation plays them as what they are.
"""

from dataclasses import dataclass

import numpy as np

from core.model.plan import Plan
from core.model.week import Floats

_STREAM = 2**30  # apart from the streams of the calls, which it therefore leaves as they were
_ABSENCE_SHARED_BY_WEEK = 0.5  # of its variance: an illness lasts for days
_MOST_DEVIATIONS = 4


@dataclass(frozen=True, eq=False)
class Strain:
    handle: Floats  # (weeks,): times the forecast's handle time
    present: Floats  # (weeks, 7): times the people whom shrinkage leaves
    luck: Floats  # (weeks,): times the load, for what an adopted simulation found left to chance

    @classmethod
    def of(cls, plan: Plan, count: int, stream: int) -> "Strain":
        errors = plan.forecast.uncertainty
        rng = np.random.default_rng([plan.settings.seed, _STREAM, stream])
        scores = rng.standard_normal((count, 10)).clip(-_MOST_DEVIATIONS, _MOST_DEVIATIONS)
        shared = _ABSENCE_SHARED_BY_WEEK
        away = np.sqrt(shared) * scores[:, 1:2] + np.sqrt(1 - shared) * scores[:, 2:9]
        everyone = 1 / plan.rules.productive_share
        present = np.minimum(_lognormal(-away, errors.absence_cv), everyone)
        luck = _lognormal(scores[:, 9], plan.simulated.scatter)
        return cls(_lognormal(scores[:, 0], errors.handle_cv), present, luck)

    def on_load(self, per_day: int) -> Floats:
        """What multiplies each possible week's calls, as (weeks, intervals)."""
        return np.repeat((self.handle * self.luck)[:, None] / self.present, per_day, axis=1)


def strained(plan: Plan, weeks: Floats, stream: int) -> Floats:
    """Possible weeks, as the calls that would bring the same load with nothing else amiss."""
    errors = plan.forecast.uncertainty
    if not (errors.handle_cv or errors.absence_cv or plan.simulated.scatter):
        return weeks
    return weeks * Strain.of(plan, len(weeks), stream).on_load(plan.grid.per_day)


def _lognormal(scores: Floats, cv: float) -> Floats:
    sigma = np.sqrt(np.log1p(cv**2))
    return np.exp(sigma * scores - sigma**2 / 2)
