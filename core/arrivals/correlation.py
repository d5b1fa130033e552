"""How far the queues' forecasts go wrong together."""

from collections.abc import Mapping, Sequence
from datetime import date
from itertools import combinations

import numpy as np

from core.model.rules import Rules

PastDays = Mapping[date, tuple[float, float]]
"""The calls that came on each day, and those that would have been forecast."""

_FEWEST_DAYS, _PRIOR_DAYS, _FEWEST_CALLS = 20, 20, 10
_MOST_MEDIANS = 4.5  # one storm must not decide it


def queue_correlation(queues: Sequence[PastDays]) -> float:
    """Of their errors in a day's total, less counting noise: the mean over every two queues."""
    usual, found = Rules().queue_correlation, []
    for one, other in combinations(queues, 2):
        both = np.reshape([(one[day], other[day]) for day in one if day in other], (-1, 2, 2))
        came, due = both[(both[..., 1] >= _FEWEST_CALLS).all(axis=1)].T  # each (queue, day)
        if (days := came.shape[1]) < _FEWEST_DAYS:
            continue
        errors = np.log((came + 0.5) / (due + 0.5))
        errors -= np.median(errors, axis=1, keepdims=True)
        limit = _MOST_MEDIANS * np.median(np.abs(errors), axis=1, keepdims=True)
        products = np.cov(errors.clip(-limit, limit))
        whole = np.diag(products) + 1e-12
        real = np.maximum(whole - (1 / due).mean(axis=1), whole / 10)
        found.append((products[0, 1] / np.sqrt(real.prod()), days * (real / whole).prod()))
    if not found:
        return usual
    values, weights = np.transpose(found)
    mean = np.average(
        [np.average(values, weights=weights), usual], weights=[weights.mean(), _PRIOR_DAYS]
    )
    return round(float(np.clip(mean, 0, 1)), 2)
