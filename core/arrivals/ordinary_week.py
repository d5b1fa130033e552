"""The week wanted as it would be with no holiday or event, and how far off that may be."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from core.arrivals.correlation import PastDays
from core.arrivals.growth import step_factors
from core.arrivals.own_record import fitted_to_record
from core.arrivals.past_errors import (
    WIDENING_A_WEEK,
    lasting_share,
    overlap_of,
    uncertainty_from,
    week_weights,
)
from core.arrivals.past_weeks import MOST_WEEKS, PastWeeks, as_shares, origins, ratio
from core.arrivals.seasons import season_factors
from core.arrivals.shapes import forecast_shapes
from core.arrivals.storms import without_storms
from core.arrivals.unusual import Screening
from core.arrivals.volumes import forecast_volumes
from core.model.forecast import MAX_CV, Forecast, Uncertainty
from core.model.history import History
from core.model.limits import MAX_CALLS
from core.model.week import Floats

_WEEKS_OF_ERRORS = 12  # that a distance should leave, for it to be tried
_FURTHEST_WIDENED_WEEKS = 26
_FEWEST_OWN_WEEKS = 3
_STORM_DEVIATIONS = 2
_RECORD_HALF_LIFE = 52  # weeks


@dataclass(frozen=True, eq=False)
class OrdinaryWeek:
    calls: Floats  # (7, intervals)
    uncertainty: Uncertainty
    factors: dict[str, Floats]  # by day, what each named cause has multiplied the calls by
    tried_ahead: int = 1  # the distance in weeks of the errors behind the uncertainty
    past_days: PastDays = field(default_factory=dict)


def fit_ordinary(weeks: PastWeeks, monday: date) -> OrdinaryWeek:
    every, factors, tried = ordinary_totals(weeks, monday)
    _, calm = _tempered(weeks)
    numbers = np.array([(each - monday).days // 7 for each in (*weeks.mondays, monday)])
    recent, ahead = slice(-MOST_WEEKS - 1, None), int(-numbers[-2])
    totals = every[recent]
    shapes = forecast_shapes(weeks, calm, origins(numbers, tried)[recent])
    calls = np.minimum(np.nan_to_num(totals[-1])[:, None] * shapes[-1], MAX_CALLS)

    errors = _uncertainty(weeks, calls, totals[:-1], shapes[:-1], tried, (calm, every[:-1]))
    further = min(ahead - tried, _FURTHEST_WIDENED_WEEKS)
    rate = WIDENING_A_WEEK / (1 + WIDENING_A_WEEK * (tried - 1))
    widening = np.sqrt(1 + lasting_share(calm, every[:-1]) * rate * further)
    errors = replace(errors, week_cv=round(min(errors.week_cv * float(widening), MAX_CV), 3))
    latest = weeks.latest()
    pairs = zip(latest.days, latest.totals.flat, totals[:-1].flat, strict=True)
    past_days = {day: (came, due) for day, came, due in pairs if came + due >= 0}
    return OrdinaryWeek(calls, errors, factors, tried, past_days)


def ordinary_totals(weeks: PastWeeks, monday: date) -> tuple[Floats, dict[str, Floats], int]:
    """The day totals forecast for each past week and then for that one, as (weeks + 1, 7).

    With the last's named factors, and how many weeks ahead the others were forecast.
    """
    tempered, calm = _tempered(weeks)
    days = weeks.days + [monday + timedelta(day) for day in range(7)]
    ahead, span = (monday - weeks.mondays[-1]).days // 7, len(weeks.mondays)
    tried = max(min(ahead, max(span // 3, span - _WEEKS_OF_ERRORS)), 1)

    volumes = forecast_volumes(calm, days, tried)
    seasons = season_factors(tempered, volumes.totals, days, tried)
    if tried < ahead:  # errors made at another distance hold another part of the season
        seasons[-1] = 1
    factors = {
        "Steady growth" if volumes.growth > 1 else "Steady decline": np.full(7, volumes.growth),
        "Time of the month": volumes.rhythm,
        "Time of the year": seasons[-1],
    }
    return volumes.totals * seasons, factors, tried


@lru_cache(maxsize=1)
def _tempered(weeks: PastWeeks) -> tuple[Floats, Floats]:
    """Day totals with the freaks drawn in, and with no storms. Days round a step are neither."""
    steps = step_factors(weeks.totals)
    screening = Screening(replace(weeks, calls=weeks.calls * steps[..., None]))
    return screening.tempered_totals() / steps, screening.calm_totals() / steps


def errors_of_own_forecasts(
    history: History, weeks: PastWeeks, calls: Floats
) -> Uncertainty | None:
    """From the user's past forecasts, for a week of these calls. None where there are too few."""
    if history.forecasts is None:
        return None
    weeks = weeks.latest()
    due = weeks.laid_out(history, history.forecasts)
    covered = ratio(np.nansum(weeks.calls * ~np.isnan(due), axis=2), np.nansum(weeks.calls, axis=2))
    due = np.nan_to_num(due) * (covered > 0.9)[..., None]
    if due.any(axis=(1, 2)).sum() < _FEWEST_OWN_WEEKS:
        return None
    return _uncertainty(weeks, calls, due.sum(axis=2), as_shares(due), ahead=None)


def _uncertainty(
    weeks: PastWeeks,
    calls: Floats,
    totals: Floats,
    shapes: Floats,
    ahead: int | None,
    whole: tuple[Floats, Floats] | None = None,
) -> Uncertainty:
    """From the latest of the weeks. `ahead` is None for forecasts not made from this history.

    `whole` has every week's day totals without storms, and as they were forecast.
    """
    calm, chance, size = without_storms(weeks, *whole) if whole else (weeks, 0, 0)
    lasting = lasting_share(*whole) if whole else 1
    older, weeks = len(weeks.mondays) - len(totals), weeks.latest()
    errors = uncertainty_from(calm.latest(), totals, shapes, ahead, older, lasting)
    if size > _STORM_DEVIATIONS * errors.week_cv:  # smaller ones are part of the ordinary errors
        weeks, errors = calm.latest(), replace(errors, storm_chance=chance, storm_size=size)
    due = np.nan_to_num(totals)[..., None] * shapes
    both = weeks.known & (np.nan_to_num(totals * weeks.totals) > 0)[..., None]
    came, due = (np.where(both, each, 0).reshape(len(due), -1) for each in (weeks.calls, due))
    forecast = Forecast(weeks.grid, tuple(calls.ravel()), uncertainty=errors)
    weights = week_weights(weeks, totals, _RECORD_HALF_LIFE)
    return fitted_to_record(forecast, came, due, weights, overlap_of(lasting, ahead or 1))
