"""The size of next week's errors, from the errors of the forecasts made for past weeks.

Each size has the counting (Poisson) noise taken out, since the queue model puts it back, and is
drawn towards a typical centre's for as long as the history is short.
"""

import numpy as np

from core.arrivals.past_weeks import PastWeeks, fading, ratio
from core.arrivals.unusual import MAD_TO_DEVIATION
from core.model.forecast import MAX_CV, Spread, Uncertainty
from core.model.week import Floats

_HALF_LIFE_WEEKS = 20
_TYPICAL_WEEK_CV, _TYPICAL_DAY_CV, _TYPICAL_INTERVAL_CV = 0.08, 0.10, 0.10
_WEEK_PRIOR_WEEKS, _DAY_PRIOR_WEEKS, _INTERVAL_PRIOR_WEEKS = 2.0, 0.5, 0.25
_MOST_DEVIATIONS = 3.0  # a larger error counts as this large; the sampler's tails stand for it
_FEWEST_DEGREES, _MOST_DEGREES = 3, 12
_CARRY_OVER_MINUTES = 120
_CARRY_OVERS = np.linspace(0, 0.9, 19)


def uncertainty_from(weeks: PastWeeks, totals: Floats, shapes: Floats) -> Uncertainty:
    """`totals` (weeks, 7) and `shapes` (weeks, 7, intervals) are what was forecast for each."""
    tried = (totals > 0) & ~np.isnan(weeks.totals)
    due = np.where(tried, totals, 0)
    # A week counts by its age, and by the part of its calls that was both forecast and seen.
    recency = fading(len(due), _HALF_LIFE_WEEKS)
    weights = recency * ratio(due.sum(axis=1), np.nansum(totals, axis=1))
    # A forecast made from k weeks carries 1/k of their noise, so early errors overstate the next.
    earlier = np.maximum(np.arange(len(due) + 1), 1)
    maturity = (1 + 1 / earlier[-1]) / (1 + 1 / earlier[:-1])

    week, day = _week_and_day_variances(np.where(tried, weeks.totals, 0), due, weights, maturity)
    interval, carry_over = _within_days(weeks, shapes * tried[..., None], weights, maturity)
    return Uncertainty(
        week_cv=_cv(week),
        day_cv=_cv(day),
        interval_cv=_cv(np.log1p(interval)),
        spread=Spread.SKEWED,
        tail_degrees=round(min(_FEWEST_DEGREES + float(weights.sum()), _MOST_DEGREES), 1),
        carry_over=round(carry_over, 2),
    )


def _week_and_day_variances(
    came: Floats, due: Floats, weights: Floats, maturity: Floats
) -> tuple[float, float]:
    """Of log volume: a one-way analysis of variance, in which a day weighs as its calls do."""
    shares = ratio(due, due.sum(axis=1, keepdims=True))
    errors = np.log((came + 0.5) / (due + 0.5))
    usual_size = np.sqrt(_TYPICAL_DAY_CV**2 + 1 / (due + 0.5))
    errors = usual_size * _drawn_in(errors / usual_size, due > 0)
    common = (shares * errors).sum(axis=1)
    overlap = (shares**2).sum(axis=1)  # the part of a day's variance that shows in its week's mean
    counting = ratio(shares, due)

    scatter = maturity * (shares * (errors - common[:, None]) ** 2).sum(axis=1)
    scatter -= (counting * (1 - shares)).sum(axis=1)
    day = _steadied(
        weights @ scatter, weights @ (1 - overlap), _TYPICAL_DAY_CV**2, _DAY_PRIOR_WEEKS
    )

    # Days are seen many times more often than weeks, and a centre with wild days has wild weeks.
    typical = (_TYPICAL_WEEK_CV**2 + day) / 2
    shared = common**2 - overlap * day / maturity - (counting * shares).sum(axis=1) / maturity
    return _steadied(weights @ shared, weights.sum(), typical, _WEEK_PRIOR_WEEKS), day


def _within_days(
    weeks: PastWeeks, shapes: Floats, weights: Floats, maturity: Floats
) -> tuple[float, float]:
    """The variance of an interval's relative error, and its correlation with the next one's."""
    shapes = shapes * weeks.known
    calls = np.where(shapes > 0, weeks.calls, 0)
    totals = calls.sum(axis=2, keepdims=True)
    shapes = ratio(shapes, shapes.sum(axis=2, keepdims=True)) * (totals > 0)
    due = totals * shapes
    if not due.any():
        return _TYPICAL_INTERVAL_CV**2, 0.0
    usual_size = np.sqrt(1 + _TYPICAL_INTERVAL_CV**2 * due)
    errors = ratio(calls - due, np.sqrt(due))
    sizes = np.sqrt(ratio(((errors / usual_size) ** 2).sum(axis=2), (due > 0).sum(axis=2)))
    errors *= np.minimum(ratio(2 * np.median(sizes[sizes > 0] if sizes.any() else 0), sizes), 1)[
        ..., None
    ]

    # Sums of products of two intervals' errors, less what counting alone would give.
    def products(values: Floats, week_weights: Floats) -> Floats:
        rows = (values * np.sqrt(week_weights)[:, None, None]).reshape(-1, values.shape[2])
        return rows.T @ rows

    counting = np.diag(weights @ (due > 0).sum(axis=1)) - products(np.sqrt(shapes), weights)
    seen = products(errors, weights * maturity) - counting
    volume = products(np.sqrt(due), weights)

    lags = np.abs(np.subtract.outer(*[np.arange(weeks.grid.per_day)] * 2))
    near = (lags > 0) & (lags * weeks.grid.interval_minutes <= _CARRY_OVER_MINUTES)
    shape = np.diag(volume) / np.trace(volume)
    models = [volume * _about_the_days_mean(carry_over**lags, shape) for carry_over in _CARRY_OVERS]
    if np.trace(models[-1]) <= 1e-9:  # calls come in one interval only
        return 0.0, 0.0
    misfits = [abs(np.trace(seen) / np.trace(m) * m[near].sum() - seen[near].sum()) for m in models]
    best = int(np.argmin(misfits)) if np.trace(seen) > 0 else 0
    variance, evidence = np.trace(seen) / np.trace(models[best]), weights.sum()
    steadied = _steadied(
        variance * evidence, evidence, _TYPICAL_INTERVAL_CV**2, _INTERVAL_PRIOR_WEEKS
    )
    return steadied, float(_CARRY_OVERS[best])


def _about_the_days_mean(correlations: Floats, shape: Floats) -> Floats:
    """What is left of the intervals' covariances once the day's total is given, as in sampling."""
    with_total = correlations @ shape
    return correlations - with_total[:, None] - with_total + shape @ with_total


def _drawn_in(errors: Floats, counted: Floats) -> Floats:
    if not counted.any():
        return errors
    limit = _MOST_DEVIATIONS * MAD_TO_DEVIATION * np.median(np.abs(errors[counted]))
    return np.clip(errors, -limit, limit)


def _steadied(total: float, weeks: float, typical: float, prior_weeks: float) -> float:
    """The mean of `weeks` observed variances and `prior_weeks` typical ones."""
    return float((max(total, 0) + prior_weeks * typical) / (weeks + prior_weeks))


def _cv(log_variance: float) -> float:
    return round(min(float(np.sqrt(np.expm1(min(log_variance, 10)))), MAX_CV), 3)
