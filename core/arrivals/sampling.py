"""Possible weeks: Fig. A.1, times a factor that the whole week shares."""

import numpy as np
from scipy.special import ndtri, stdtrit

from core.model.forecast import Forecast, Spread, Uncertainty, filled
from core.model.plan import Plan
from core.model.week import Floats

FRESH_WEEKS = 3000
_FRESH_STREAM, _FIRST_SOLVER_STREAM = 0, 1
_HALTON_BASES = (19, 2, 3, 5, 7, 11, 13, 17)  # the week, then each day
_MOST_DEVIATIONS = 6  # heavy tails are cut here, which keeps a skewed factor's mean finite


def fresh_weeks(plan: Plan) -> Floats:
    """The weeks behind every reported figure. No solver optimises over them."""
    rng = np.random.default_rng([plan.settings.seed, _FRESH_STREAM])
    return sample_weeks(plan.forecast, FRESH_WEEKS, rng) * plan.counted


def solver_weeks(plan: Plan, count: int, batch: int = 0) -> Floats:
    """Weeks to optimise over. Batches are independent of each other and of the fresh weeks."""
    rng = np.random.default_rng([plan.settings.seed, _FIRST_SOLVER_STREAM + batch])
    return sample_weeks(plan.forecast, count, rng) * plan.counted


def sample_weeks(forecast: Forecast, count: int, rng: np.random.Generator) -> Floats:
    """Arrival rates in calls an interval, as (count, intervals)."""
    errors, grid = forecast.uncertainty, forecast.grid
    calls = np.reshape(forecast.calls, (7, grid.per_day))
    day_cv = filled(errors.by_day, errors.day_cv, 7)
    interval_cv = filled(errors.by_interval, errors.interval_cv, grid.size).reshape(calls.shape)

    chances = _evenly_spread(count, rng)
    degrees = errors.tail_degrees
    scores = ndtri(chances) if degrees is None else stdtrit(degrees, chances)
    week = _factor(scores[:, :1], np.array(errors.week_cv), errors)
    day_totals = calls.sum(axis=1) * week * _factor(scores[:, 1:], day_cv, errors)

    noise = _carried_over(rng.standard_normal((count, *calls.shape)), errors.carry_over)
    shares = calls * _factor(noise, interval_cv, errors)
    shares = np.where(shares.any(axis=2, keepdims=True), shares, calls)
    shares /= np.maximum(shares.sum(axis=2, keepdims=True), 1e-300)
    return (day_totals[..., None] * shares).reshape(count, grid.size)


def _factor(scores: Floats, cv: Floats, errors: Uncertainty) -> Floats:
    if errors.spread is Spread.NORMAL:
        return np.maximum(1 + cv * scores, 0)
    sigma = np.sqrt(np.log1p(cv**2))
    return np.exp(sigma * np.clip(scores, -_MOST_DEVIATIONS, _MOST_DEVIATIONS) - sigma**2 / 2)


def _carried_over(noise: Floats, correlation: float) -> Floats:
    """Turn independent noise into a first-order autoregression along the day."""
    if correlation:
        for interval in range(1, noise.shape[-1]):
            noise[..., interval] *= np.sqrt(1 - correlation**2)
            noise[..., interval] += correlation * noise[..., interval - 1]
    return noise


def _evenly_spread(count: int, rng: np.random.Generator) -> Floats:
    """Scrambled Halton points, (count, 8). Each is uniform, and together they leave few holes.

    The week's and the days' errors decide most of the risk. Spreading them evenly makes a few
    hundred weeks stand for the whole distribution far better than independent draws do.
    SciPy has the same in scipy.stats, whose import alone would delay the first roster.
    """
    points = np.zeros((count, len(_HALTON_BASES)))
    for column, base in enumerate(_HALTON_BASES):
        index, width = np.arange(count), 1.0
        while width * count > 1:
            width /= base
            index, digit = np.divmod(index, base)
            points[:, column] += width * rng.permutation(base)[digit]
        points[:, column] += width * rng.random(count)
    return np.clip(points, 1e-12, 1 - 1e-12)
