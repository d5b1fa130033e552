"""Days of far more calls that nobody foresees, as a storm or a failure of the service brings.

They are taken out of the history that ordinary weeks are learned from, and come back as a long
upper tail of the week's error.
"""

from dataclasses import replace

import numpy as np

from core.arrivals.own_record import staff_needs
from core.arrivals.past_weeks import PastWeeks, fading, ratio
from core.model.forecast import MAX_STORM_CHANCE, MAX_STORM_SIZE
from core.model.week import Floats

_UNFORESEEN = 1.3  # times the forecast: a peak that comes every year is no storm
_HALF_LIFE_WEEKS, _CALM_PRIOR_WEEKS = 78, 3


def without_storms(weeks: PastWeeks, calm: Floats, due: Floats) -> tuple[PastWeeks, float, float]:
    """With the chance that a week has one, and the logarithm of the staff that it then adds.

    `calm` has each day's total as it would have been with no storm, and `due` its forecast.
    """
    stormy = (calm < weeks.totals - 1) & ~(weeks.totals < _UNFORESEEN * due)
    if not (hit := stormy.any(axis=1)).any():
        return weeks, 0.0, 0.0
    calls = weeks.calls * np.where(stormy, ratio(calm, weeks.totals), 1)[..., None]
    came, usual = (np.nan_to_num(each[hit]).reshape(hit.sum(), -1) for each in (weeks.calls, calls))
    added = staff_needs(came, usual, weeks.grid) - staff_needs(usual, usual, weeks.grid)
    weights = fading(len(calm), _HALF_LIFE_WEEKS) + 1e-12
    chance = min(weights[hit].sum() / (weights.sum() + _CALM_PRIOR_WEEKS), MAX_STORM_CHANCE)
    size = np.clip(np.average(added, weights=weights[hit]), 0, MAX_STORM_SIZE)
    return replace(weeks, calls=calls), round(float(chance), 3), round(float(size), 2)
