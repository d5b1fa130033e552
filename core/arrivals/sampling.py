"""Possible weeks: Fig. A.1, times a factor that the whole week shares."""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtr, ndtri

from core.arrivals.factors import day_factor, factor, week_factor
from core.arrivals.so_far import SoFar
from core.arrivals.strain import Strain, strained
from core.model.forecast import Forecast, filled
from core.model.plan import Plan
from core.model.week import Floats
from core.queueing.banked import Past

FRESH_WEEKS = 3000
_FRESH_STREAM, _FIRST_SOLVER_STREAM, _LATER_STREAM = 0, 1, 2**31 + 1
_HALTON_BASES = (19, 2, 3, 5, 7, 11, 13, 17)  # the week, then each day


def fresh_weeks(plan: Plan, count: int | None = None) -> Floats:
    """The weeks behind every reported figure. No solver optimises over them."""
    return _plan_weeks(plan, count or FRESH_WEEKS, _FRESH_STREAM)


def solver_weeks(plan: Plan, count: int, batch: int = 0) -> Floats:
    """Weeks to optimise over. Batches are independent of each other and of the fresh weeks."""
    return _plan_weeks(plan, count, _FIRST_SOLVER_STREAM + batch)


def later_weeks(plan: Plan, count: int) -> Floats:
    """Weeks like the plan's, of which nothing is known yet."""
    rng = np.random.default_rng([plan.settings.seed, _LATER_STREAM])
    return strained(plan, sample_weeks(plan.forecast, count, rng) * plan.counted, _LATER_STREAM)


def real_calls(plan: Plan, fresh: Floats) -> Floats:
    """Each fresh week's, without those that stand for longer calls and absent people."""
    strain = Strain.of(plan, len(fresh), _FRESH_STREAM).on_load(plan.grid.per_day)
    return (fresh / np.where(Past.of(plan).known == 1, 1, strain)).sum(axis=1)


def queue_weeks(plan: Plan, queues: Sequence[Plan], count: int, batch: int | None = None) -> Floats:
    """As (queues, weeks, intervals): fresh weeks, or a batch of the solver's, for each `for_queue`.

    Their errors in the week's and each day's total are correlated.
    """
    stream = _FRESH_STREAM if batch is None else _FIRST_SOLVER_STREAM + batch
    rng, shared = np.random.default_rng([plan.settings.seed, stream]), plan.rules.queue_correlation
    common, weeks = ndtri(_evenly_spread(count, rng)), []
    for queue in queues:
        scores = np.sqrt(shared) * common + np.sqrt(1 - shared) * ndtri(
            rng.permutation(_evenly_spread(count, rng))
        )
        weeks.append(_plan_weeks(queue, count, stream, rng, ndtr(scores).clip(1e-12, 1 - 1e-12)))
    return np.array(weeks)


def _plan_weeks(
    plan: Plan,
    count: int,
    stream: int,
    rng: np.random.Generator | None = None,
    chances: Floats | None = None,
) -> Floats:
    """Each agrees with the actuals, where there are any."""
    rng, past = rng or np.random.default_rng([plan.settings.seed, stream]), Past.of(plan)
    weeks = strained(plan, weeks_given(past, count, rng, chances) * plan.counted, stream)
    return np.where(past.known == 1, past.calls, weeks) if past.reports else weeks


def weeks_given(
    past: Past, count: int, rng: np.random.Generator, chances: Floats | None = None
) -> Floats:
    """As `sample_weeks`, for a plan with or without actuals. What is past is as it came."""
    plan = past.plan
    if not past.reports:
        return sample_weeks(plan.forecast, count, rng, None, chances)
    known = past.known * plan.counted
    weeks = sample_weeks(
        plan.forecast, count, rng, SoFar(plan.forecast, known, past.calls), chances
    )
    return np.where(known == 1, past.calls, weeks)


def sample_weeks(
    forecast: Forecast,
    count: int,
    rng: np.random.Generator,
    so_far: SoFar | None = None,
    chances: Floats | None = None,
) -> Floats:
    """Arrival rates in calls an interval, as (count, intervals).

    `chances` places the errors of each week and of its days, from 0 to 1, as (count, 8).
    """
    errors, grid = forecast.uncertainty, forecast.grid
    calls = np.reshape(forecast.calls, (7, grid.per_day))
    day_cv = filled(errors.by_day, errors.day_cv, 7)
    interval_cv = filled(errors.by_interval, errors.interval_cv, grid.size).reshape(calls.shape)

    chances = _evenly_spread(count, rng) if chances is None else chances
    own = day_factor(chances[:, 1:], day_cv, errors)
    noise = _carried_over(rng.standard_normal((count, *calls.shape)), errors.carry_over)
    if so_far:
        factors = so_far.factors(chances, own)
        day_totals, noise = calls.sum(axis=1) * factors, so_far.noise(noise, factors, rng)
    else:
        day_totals = calls.sum(axis=1) * week_factor(chances[:, :1], errors) * own

    shares = calls * factor(noise, interval_cv, errors)
    shares = np.where(shares.any(axis=2, keepdims=True), shares, calls)
    shares /= np.maximum(shares.sum(axis=2, keepdims=True), 1e-300)
    return (day_totals[..., None] * shares).reshape(count, grid.size)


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
