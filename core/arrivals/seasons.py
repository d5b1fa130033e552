"""The time of year: what a forecast that knows no seasons missed then, in the years before.

Since those errors were made at the same distance, they hold just the part of the season that the
recent level does not. They are trusted as far as such errors have repeated at this centre.
"""

from collections.abc import Sequence
from datetime import date

import numpy as np

from core.arrivals.past_weeks import origins, ratio
from core.model.week import Floats

_YEAR_DAYS, _BLUR_DAYS, _REACH_DAYS = 365.25, 2.5, 6
_YEARLY_FADING = 0.75
_PRIOR_YEARS = 0.3  # of no error, so that one stray day does not make a season
_MOST_ERROR = 0.7  # in logarithms
_USUAL_TRUST, _PRIOR_WEEKS = 0.6, 10


def season_factors(came: Floats, due: Floats, days: Sequence[date], ahead: int) -> Floats:
    """In the shape of `due`, (weeks + 1, 7), whose last week is the one wanted."""
    numbers = np.array([(day - days[0]).days for day in days])
    tried = (due[:-1] > 0) & ~np.isnan(came)
    errors = np.where(tried, np.log((came + 1) / (due[:-1] + 1)), 0).clip(-_MOST_ERROR, _MOST_ERROR)
    sizes = np.where(tried, due[:-1], 0)
    weights = ratio(sizes, np.nansum(due[:-1], axis=1, keepdims=True) / 7)
    signal = _in_earlier_years(errors.ravel(), weights.ravel(), numbers).reshape(-1, 7)

    # By week, from the weeks known at the time: the regression of the errors on the signal.
    weights *= signal[:-1] != 0
    shown, claimed = (weights * signal[:-1] * each for each in (errors, signal[:-1]))
    sums = [np.append(0, np.cumsum(each.sum(axis=1))) for each in (shown, claimed, weights)]
    agreement, size, count = (each[origins(numbers[::7] // 7, ahead)] for each in sums)
    trust = (count * ratio(agreement, size) + 7 * _PRIOR_WEEKS * _USUAL_TRUST) / (
        count + 7 * _PRIOR_WEEKS
    )
    return np.exp(trust.clip(0, 1)[:, None] * signal)


def _in_earlier_years(errors: Floats, weights: Floats, numbers: Floats) -> Floats:
    """For each day of `numbers`, the mean error round the same date. The last seven have none."""
    kernel = np.exp(-((np.arange(-_REACH_DAYS, _REACH_DAYS + 1) / _BLUR_DAYS) ** 2) / 2)
    past = numbers[: len(errors)]
    smoothed = np.array(
        [
            np.convolve(np.bincount(past, values), kernel / kernel.sum())[_REACH_DAYS:]
            for values in (weights * errors, weights)
        ]
    )
    total = np.zeros((2, len(numbers)))
    for years in range(1, int(numbers[-1] / _YEAR_DAYS) + 1):
        then = numbers - round(years * _YEAR_DAYS)
        inside = (then >= 0) & (then < smoothed.shape[1])
        total[:, inside] += _YEARLY_FADING ** (years - 1) * smoothed[:, then[inside]]
    return total[0] / (total[1] + _PRIOR_YEARS)
