"""Fig. A.1 as published: plain means and standard deviations of the last eight weeks."""

import numpy as np

from core.arrivals.past_weeks import PastWeeks, as_shares, ratio
from core.model.forecast import MAX_CV, Overrides, Uncertainty
from core.model.week import Floats

PAPER_WEEKS = 8


def fit_paper(weeks: PastWeeks) -> tuple[Floats, Uncertainty]:
    """Calls as (7, intervals), and their errors. What was seen only once keeps the default."""
    totals, day_cv = _mean_and_cv(weeks.totals)
    shares, interval_cv = _mean_and_cv(ratio(weeks.calls, weeks.totals[..., None], np.nan))
    calls = totals[:, None] * as_shares(shares)
    return calls, Uncertainty(week_cv=0, by_day=day_cv, by_interval=interval_cv)


def _mean_and_cv(values: Floats) -> tuple[Floats, Overrides]:
    """Over each place's last eight known values."""
    known = ~np.isnan(values)
    known &= np.cumsum(known[::-1], axis=0)[::-1] <= PAPER_WEEKS
    count = known.sum(axis=0)
    mean = ratio(np.where(known, values, 0).sum(axis=0), count)
    variance = ratio((np.where(known, values - mean, 0) ** 2).sum(axis=0), count - 1, np.nan)
    cvs = np.minimum(ratio(np.sqrt(variance), mean, np.nan), MAX_CV).ravel()
    return mean, tuple(None if np.isnan(cv) else round(float(cv), 3) for cv in cvs)
