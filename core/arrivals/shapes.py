"""How each day's calls fall over its intervals, forecast one week ahead.

A quiet centre's averages are ragged with counting noise, and staffing to the rags wastes hours.
So a weekday borrows from the days that look like it, and an interval from its neighbours, each
as far as the noise can explain the difference. A busy centre's shapes are left as they are.
"""

import numpy as np

from core.arrivals.past_weeks import PastWeeks, as_shares, fading, ratio
from core.model.week import Floats

_HALF_LIFE_WEEKS = 10
_ASSUMED_INTERVAL_CV = 0.08  # only to judge how noisy an average is
_DIFFERENCE_WEIGHT = 3  # like days differ from an unlike one in the same way, so it adds up
_LEAST_LIKENESS = 0.15
_RECENT_WEEKS, _CALLS_TO_PROVE_CLOSED = 4, 7
_NOISE_IN_ROUGHNESS = 0.375  # the variance of x[i]/2 - x[i-1]/4 - x[i+1]/4 for white noise


def forecast_shapes(weeks: PastWeeks, tempered_totals: Floats) -> Floats:
    """(weeks + 1, 7, intervals) of shares of the day: row w is made from the weeks before it."""
    scale = ratio(np.minimum(tempered_totals, weeks.totals), weeks.totals)  # a storm counts once
    calls = np.nan_to_num(weeks.calls * scale[..., None])
    exposure = weeks.known * np.nan_to_num(weeks.totals * scale)[..., None]
    shapes = [_shape(calls[:week], exposure[:week]) for week in range(1, len(calls) + 1)]
    return np.array([np.zeros_like(shapes[0]), *shapes])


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
