"""How each day's calls fall over its intervals, on an ordinary day and on a special one.

A quiet centre's averages are ragged with counting noise, and staffing to the rags wastes hours.
So a weekday borrows from the days that look like it, and an interval from its neighbours, each
as far as the noise can explain the difference. A busy centre's shapes are left as they are.
"""

import numpy as np

from core.arrivals.past_weeks import MOST_WEEKS, PastWeeks, as_shares, fading, ratio
from core.model.week import Floats, Ints

_HALF_LIFE_WEEKS = 10
_ASSUMED_INTERVAL_CV = 0.08  # only to judge how noisy an average is
_DIFFERENCE_WEIGHT = 3  # like days differ from an unlike one in the same way, so it adds up
_LEAST_LIKENESS = 0.15
_RECENT_WEEKS, _CALLS_TO_PROVE_CLOSED = 4, 7
_NOISE_IN_ROUGHNESS = 0.375  # the variance of x[i]/2 - x[i-1]/4 - x[i+1]/4 for white noise
_SPECIAL_DAY_CV = 0.15  # of an interval, from one such day to the next


def forecast_shapes(weeks: PastWeeks, tempered_totals: Floats, known: Ints | None = None) -> Floats:
    """(rows, 7, intervals) of shares of the day, each made from so many of the first weeks.

    By default there is a row for each week and the next, made from the weeks before it.
    """
    scale = ratio(np.minimum(tempered_totals, weeks.totals), weeks.totals)  # a storm counts once
    calls = np.nan_to_num(weeks.calls * scale[..., None])
    exposure = weeks.known * np.nan_to_num(weeks.totals * scale)[..., None]
    counts = range(len(calls) + 1) if known is None else known
    years = [slice(max(count - MOST_WEEKS, 0), count) for count in counts]
    return np.array([_shape(calls[y], exposure[y]) if y.stop else 0 * calls[0] for y in years])


def special_shape(cases: Floats, ordinary: Floats) -> Floats:
    """From the calls of past holidays or events, (days, intervals), and an ordinary day's shares.

    It departs from the ordinary as far as there are calls to show it. Hours in which none came,
    where some were due, are closed.
    """
    known, calls = ~np.isnan(cases), np.nan_to_num(cases)
    totals = ratio(calls.sum(axis=1), known @ ordinary)
    own = as_shares(ratio(calls.sum(axis=0), totals @ known))
    own = np.where(known.any(axis=0), own, ordinary)
    noise = np.count_nonzero(ordinary) / (totals.sum() + 1e-9) + _SPECIAL_DAY_CV**2 / len(cases)
    distance = ratio((own - ordinary) ** 2, (own + ordinary) / 2).sum()
    real = max(distance - noise, 0)
    shape = ordinary + real / (real + noise) * (_smoothed(own[None], noise[None])[0] - ordinary)

    silent, due = calls.sum(axis=0) == 0, ordinary * (totals @ known)
    for end in (np.cumprod(silent) > 0, np.cumprod(silent[::-1])[::-1] > 0):
        if due[end].sum() >= _CALLS_TO_PROVE_CLOSED:
            shape = np.where(end, 0, shape)
    return as_shares(shape) if shape.any() else ordinary


def _shape(calls: Floats, exposure: Floats) -> Floats:
    """`exposure` is the day's total at each interval that is known, and 0 at the others."""
    weights = fading(len(calls), _HALF_LIFE_WEEKS)[:, None, None]
    own = as_shares(ratio((weights * calls).sum(axis=0), (weights * exposure).sum(axis=0)))

    # Noise is the expected chi-squared distance of an average shape from the true one.
    totals = exposure.max(axis=2)
    parts = ratio(weights[..., 0] * totals, (weights[..., 0] * totals).sum(axis=0))
    day_noise = ratio(np.count_nonzero(own, axis=1), totals) + _ASSUMED_INTERVAL_CV**2
    noise = (parts**2 * day_noise).sum(axis=0)

    pooled, noise = _pooled(own, noise)
    shape = _smoothed(pooled, noise)
    lately = slice(-_RECENT_WEEKS, None)
    due = shape * exposure[lately].sum(axis=0)
    closed = (calls[lately].sum(axis=0) == 0) & (due >= _CALLS_TO_PROVE_CLOSED)
    return as_shares(np.where(closed, 0, shape))


def _pooled(own: Floats, noise: Floats) -> tuple[Floats, Floats]:
    """Each weekday as a mean of all seven, weighted by 1 ÷ their squared error as its estimate."""
    distance = ratio((own[:, None] - own) ** 2, (own[:, None] + own) / 2).sum(axis=2)
    difference = np.maximum(distance - noise[:, None] - noise, 0)
    likeness = ratio(noise[:, None], noise + _DIFFERENCE_WEIGHT * difference) * (noise > 0)
    weights = as_shares(np.where(likeness >= _LEAST_LIKENESS, likeness, 0))
    return weights @ own, weights**2 @ noise


def _smoothed(shape: Floats, noise: Floats) -> Floats:
    before, here, after = shape[:, :-2], shape[:, 1:-1], shape[:, 2:]
    smooth = np.where((before > 0) & (after > 0), (before + 2 * here + after) / 4, here)
    roughness = ratio((here - smooth) ** 2, smooth).sum(axis=1)
    pull = np.minimum(ratio(_NOISE_IN_ROUGHNESS * noise, roughness), 1)
    return shape + np.pad(pull[:, None] * (smooth - here), [(0, 0), (1, 1)])
