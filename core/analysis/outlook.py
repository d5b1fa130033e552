"""Where the week is heading: its calls forecast afresh, and its running service level."""

from dataclasses import dataclass

import numpy as np

from core.arrivals.periods import PeriodService, usual_on_duty
from core.arrivals.sampling import fresh_weeks
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.roster import Roster
from core.model.week import Floats
from core.queueing.banked import standing_totals
from core.queueing.service import level_of

BAND_PERCENTILES = (10, 50, 90)
_WEEKS = 500
_COUNTS_STREAM = 2**31 + 3


@dataclass(frozen=True, eq=False)
class Outlook:
    """Each band is (low, middle, high) along its first axis."""

    known: Floats  # by interval, the share that has been reported
    calls: Floats  # a band by interval, of no width where they are known
    running: Floats  # the period's service level at each interval's end; NaN outside the period
    later: Floats  # the same at the end of each later week
    weight: Floats  # by interval, the share of the period's calls that `running` has seen


def outlook(plan: Plan, stop: StopCheck = never, on_duty: Floats | None = None) -> Outlook:
    """Of the period that ends first. `on_duty` stands in for the roster's people."""
    on_duty = (plan.roster or Roster()).on_duty(plan.grid) if on_duty is None else on_duty
    per_day = plan.grid.per_day
    service = PeriodService(plan, fresh_weeks(plan, _WEEKS))
    term, past = service.horizon.periods[0], service.horizon.past
    rng = np.random.default_rng([plan.settings.seed, _COUNTS_STREAM])
    counts = past.calls + rng.poisson(service.weeks * (1 - past.known))

    own = slice(term.days.start * per_day, term.days.stop * per_day)
    totals = service.rest.totals(on_duty, stop) + past.totals(on_duty)[:, :, None]
    sums = totals[:3, own].cumsum(axis=1) + standing_totals(plan, term.before)[:3, None, None]
    running, weight = np.full((3, plan.grid.size), np.nan), np.zeros(plan.grid.size)
    running[:, own] = np.where(sums[0].any(axis=1), _band(sums), np.nan)
    weight[own] = sums[0].mean(axis=1) / max(sums[0, -1].mean(), 1e-9)

    ends = [sums[:, -1]]
    for left in range(term.later_days, 0, -7):
        usual = service.later.totals(usual_on_duty(plan, on_duty), stop)
        ends.append(ends[-1] + usual[:3, : left * per_day].sum(axis=1)[:, rng.permutation(_WEEKS)])
    later = _band(np.stack(ends, axis=1))[:, 1:]
    return Outlook(
        past.known, np.percentile(counts, BAND_PERCENTILES, axis=0), running, later, weight
    )


def _band(sums: Floats) -> Floats:
    """From the first three Totals by (time, week)."""
    return np.percentile(level_of(sums[1], sums[2]), BAND_PERCENTILES, axis=1)
