"""The size of next week's errors, from the errors of the forecasts made for past weeks.

Each size has the counting (Poisson) noise taken out, since the queue model puts it back, and is
drawn towards a typical centre's for as long as the history is short.
"""

import numpy as np

from core.arrivals.past_weeks import PastWeeks, as_shares, fading, ratio
from core.arrivals.unusual import MAD_TO_DEVIATION
from core.model.forecast import MAX_CV, Spread, Uncertainty
from core.model.week import Bools, Floats

WIDENING_A_WEEK = 0.4  # of a typical week's variance, for each further week ahead, if errors last

_HALF_LIFE_WEEKS = 20
_TYPICAL_DAY_CV, _TYPICAL_INTERVAL_CV = 0.10, 0.10
_CALMEST_WEEK_CV, _WEEK_TO_DAY_VARIANCE = 0.03, 0.75
_WEEK_PRIOR_WEEKS, _DAY_PRIOR_WEEKS, _INTERVAL_PRIOR_WEEKS = 2.0, 0.5, 0.25
_MOST_DEVIATIONS = 3.0  # for an error in a day's total
_MOST_MEDIAN_DAYS = 2.0  # for the errors within a day, taken together
_FEWEST_DEGREES, _MOST_DEGREES = 3, 12
_LASTING_PRIOR_WEEKS = 3
_CARRY_OVER_MINUTES = 120
_CARRY_OVERS = np.linspace(0, 0.9, 19)


def week_weights(weeks: PastWeeks, totals: Floats, half_life: float = _HALF_LIFE_WEEKS) -> Floats:
    """A week counts by its age, and by the part of its calls that was both forecast and seen."""
    due = np.where(np.isnan(weeks.totals), 0, totals)
    return fading(len(due), half_life) * ratio(np.nansum(due, axis=1), np.nansum(totals, axis=1))


def lasting_share(came: Floats, due: Floats) -> float:
    """How much of one week's error the next has too, from day totals as (weeks, 7).

    Near 1 where the level wanders, so that errors grow with the distance and many in a row are
    one surprise. Near 0 at a calm centre, where each week's is its own.
    """
    tried = (due > 0) & ~np.isnan(came)
    came, due = (np.where(tried, each, 0).sum(axis=1)[tried.any(axis=1)] for each in (came, due))
    errors = np.log((came + 1) / (due + 1))
    errors = _drawn_in(
        errors, np.ones(len(errors)), errors != 0, _MOST_DEVIATIONS * MAD_TO_DEVIATION
    )
    pairs, sizes = errors[1:] @ errors[:-1], (errors[1:] ** 2 + errors[:-1] ** 2).sum() / 2
    seen = max(float(pairs), 0) / max(float(sizes), 1e-12) * len(errors[1:])
    return _steadied(seen, len(errors[1:]), 1, _LASTING_PRIOR_WEEKS)


def overlap_of(lasting: float, ahead: int) -> float:
    """How many errors in a row count as one, of forecasts made so many weeks ahead."""
    # Were all of it to last, neighbours would still share only (ahead - 1) / ahead.
    return min(1 + lasting**2 * ahead, ahead)


def uncertainty_from(
    weeks: PastWeeks,
    totals: Floats,
    shapes: Floats,
    ahead: int | None = 1,
    older: int = 0,
    lasting: float = 1,
) -> Uncertainty:
    """`totals` (weeks, 7) and `shapes` (weeks, 7, intervals) are what was forecast for each.

    They were made from the history up to `ahead` weeks before; None: they are the user's own.
    That history had so many `older` weeks before the first of these. See `lasting_share`.
    """
    tried = (totals > 0) & ~np.isnan(weeks.totals)
    due, weights = np.where(tried, totals, 0), week_weights(weeks, totals)
    # A forecast made from k weeks carries 1/k of their noise, so early errors overstate the next.
    earlier = np.maximum(older + np.arange(len(due)) + 1 - (ahead or 1), 1)
    maturity = (1 + 1 / (older + len(due))) / (1 + 1 / earlier) if ahead else np.ones(len(due))

    came, distance = np.where(tried, weeks.totals, 0), overlap_of(lasting, ahead or 1)
    week, day = _week_and_day_variances(came, due, weights, maturity, distance)
    evidence = float(weights.sum()) / distance  # errors made several weeks ahead overlap
    interval, carry_over = _within_days(weeks, shapes * tried[..., None], weights, maturity)
    return Uncertainty(
        week_cv=_cv(week),
        day_cv=_cv(day),
        interval_cv=_cv(np.log1p(interval)),
        spread=Spread.SKEWED,
        tail_degrees=round(min(_FEWEST_DEGREES + evidence, _MOST_DEGREES), 1),
        carry_over=round(carry_over, 2),
    )


def _week_and_day_variances(
    came: Floats, due: Floats, weights: Floats, maturity: Floats, ahead: float
) -> tuple[float, float]:
    """Of log volume: a one-way analysis of variance, in which a day weighs as its calls do."""
    shares = as_shares(due)
    errors = np.log((came + 0.5) / (due + 0.5))
    usual_sizes = np.sqrt(_TYPICAL_DAY_CV**2 + 1 / (due + 0.5))
    errors = _drawn_in(errors, usual_sizes, due > 0, _MOST_DEVIATIONS * MAD_TO_DEVIATION)
    common = (shares * errors).sum(axis=1)
    overlap = (shares**2).sum(axis=1)  # the part of a day's variance that shows in its week's mean
    counting = ratio(shares, due)

    scatter = maturity * (shares * (errors - common[:, None]) ** 2).sum(axis=1)
    scatter -= (counting * (1 - shares)).sum(axis=1)
    day = _steadied(
        weights @ scatter, weights @ (1 - overlap), _TYPICAL_DAY_CV**2, _DAY_PRIOR_WEEKS
    )

    # Days are seen many times more often than weeks, and a centre with wild days has wild weeks.
    typical = _CALMEST_WEEK_CV**2 + _WEEK_TO_DAY_VARIANCE * day
    typical *= 1 + WIDENING_A_WEEK * (ahead - 1)
    shared = maturity * common**2 - overlap * day - (counting * shares).sum(axis=1)
    return _steadied(weights @ shared, weights.sum(), typical, _WEEK_PRIOR_WEEKS * ahead), day


def _within_days(
    weeks: PastWeeks, shapes: Floats, weights: Floats, maturity: Floats
) -> tuple[float, float]:
    """The variance of an interval's relative error, and its correlation with the next one's."""
    calls = np.where(weeks.known & (shapes > 0), weeks.calls, 0)
    totals = calls.sum(axis=2, keepdims=True)
    shapes = as_shares(shapes * weeks.known * (totals > 0))
    if not (np.count_nonzero(shapes, axis=2) > 1).any():
        return _TYPICAL_INTERVAL_CV**2, 0.0
    errors = ratio(calls - totals * shapes, np.sqrt(totals))
    sizes = np.sqrt((errors**2).sum(axis=2, keepdims=True))
    usual_sizes = np.sqrt(1 + _TYPICAL_INTERVAL_CV**2 * totals * (shapes**2).sum(2, keepdims=True))
    errors *= ratio(_drawn_in(sizes, usual_sizes, totals > 0, _MOST_MEDIAN_DAYS), sizes)

    counting = np.diag(weights @ shapes.sum(axis=1)) - _products(shapes, weights)
    seen = _products(errors, weights * maturity) - counting
    volume = _products(shapes * np.sqrt(totals), weights)
    variance, carry_over = _autoregression(seen, volume, weeks.grid.interval_minutes)
    evidence = weights.sum()
    typical = _TYPICAL_INTERVAL_CV**2
    return _steadied(variance * evidence, evidence, typical, _INTERVAL_PRIOR_WEEKS), carry_over


def _products(values: Floats, weights: Floats) -> Floats:
    """For each two times of day, the weighted sum over all days of their values' product."""
    rows = (values * np.sqrt(weights)[:, None, None]).reshape(-1, values.shape[2])
    return rows.T @ rows


def _autoregression(seen: Floats, volume: Floats, interval_minutes: int) -> tuple[float, float]:
    """The variance and carry-over under which intervals would vary, and vary together with their
    neighbours, as much as was `seen`. `volume` is the same sum of products for the calls due."""
    places = np.arange(len(seen))
    lags = np.abs(places[:, None] - places)
    near = (lags > 0) & (lags * interval_minutes <= _CARRY_OVER_MINUTES)
    shape = as_shares(volume.sum(axis=0))
    fits = []
    for carry_over in _CARRY_OVERS:
        model = volume * _about_the_days_mean(carry_over**lags, shape)
        variance = max(np.trace(seen) / np.trace(model), 0)
        fits.append((abs((variance * model - seen)[near].sum()), carry_over, variance))
    _, carry_over, variance = min(fits)
    return float(variance), float(carry_over)


def _about_the_days_mean(correlations: Floats, shape: Floats) -> Floats:
    """What is left of the intervals' covariances once the day's total is given, as in sampling."""
    with_total = correlations @ shape
    return correlations - with_total[:, None] - with_total + shape @ with_total


def _drawn_in(errors: Floats, usual_sizes: Floats, counted: Bools, most_medians: float) -> Floats:
    """One freak day must not widen every week. The sampler's heavy tails stand for such days."""
    if not counted.any():
        return errors
    limit = most_medians * usual_sizes * np.median(np.abs(errors / usual_sizes)[counted])
    return np.clip(errors, -limit, limit)


def _steadied(total: float, weeks: float, typical: float, prior_weeks: float) -> float:
    """The mean of `weeks` observed variances and `prior_weeks` typical ones."""
    return float((max(total, 0) + prior_weeks * typical) / (weeks + prior_weeks))


def _cv(log_variance: float) -> float:
    return round(min(float(np.sqrt(np.expm1(min(log_variance, 10)))), MAX_CV), 3)
