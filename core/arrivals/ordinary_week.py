"""The week wanted as it would be with no holiday or event, and how far off that may be."""

from dataclasses import dataclass, field, replace
from datetime import date, timedelta

import numpy as np

from core.arrivals.correlation import PastDays
from core.arrivals.growth import step_factors
from core.arrivals.own_record import fitted_to_record
from core.arrivals.past_errors import WIDENING_A_WEEK, uncertainty_from, week_weights
from core.arrivals.past_weeks import MOST_WEEKS, PastWeeks, as_shares, origins, ratio
from core.arrivals.seasons import season_factors
from core.arrivals.shapes import forecast_shapes
from core.arrivals.unusual import Screening
from core.arrivals.volumes import forecast_volumes
from core.model.forecast import MAX_CV, Forecast, Uncertainty
from core.model.history import History
from core.model.limits import MAX_CALLS
from core.model.week import Floats

_WEEKS_OF_ERRORS = 12  # that a distance should leave, for it to be tried
_FURTHEST_WIDENED_WEEKS = 26
_FEWEST_OWN_WEEKS = 3
_RECORD_HALF_LIFE = 52  # weeks


@dataclass(frozen=True, eq=False)
class OrdinaryWeek:
    calls: Floats  # (7, intervals)
    uncertainty: Uncertainty
    factors: dict[str, Floats]  # by day, what each named cause has multiplied the calls by
    tried_ahead: int = 1  # the distance in weeks of the errors behind the uncertainty
    past_days: PastDays = field(default_factory=dict)


def fit_ordinary(weeks: PastWeeks, monday: date) -> OrdinaryWeek:
    tempered = _tempered(weeks)
    days = weeks.days + [monday + timedelta(day) for day in range(7)]
    numbers = np.array([(day - days[0]).days // 7 for day in days[::7]])
    ahead, span = int(numbers[-1] - numbers[-2]), len(weeks.mondays)
    tried = max(min(ahead, max(span // 3, span - _WEEKS_OF_ERRORS)), 1)

    volumes = forecast_volumes(tempered, days, tried)
    seasons = season_factors(tempered, volumes.totals, days, tried)
    if tried < ahead:  # errors made at another distance hold another part of the season
        seasons[-1] = 1
    recent = slice(-MOST_WEEKS - 1, None)
    totals = (volumes.totals * seasons)[recent]
    shapes = forecast_shapes(weeks, tempered, origins(numbers, tried)[recent])
    calls = np.minimum(np.nan_to_num(totals[-1])[:, None] * shapes[-1], MAX_CALLS)

    errors = _uncertainty(weeks, calls, totals[:-1], shapes[:-1], tried)
    further = min(ahead - tried, _FURTHEST_WIDENED_WEEKS)
    widening = np.sqrt(1 + WIDENING_A_WEEK * further / (1 + WIDENING_A_WEEK * (tried - 1)))
    errors = replace(errors, week_cv=round(min(errors.week_cv * float(widening), MAX_CV), 3))
    factors = {
        "Steady growth" if volumes.growth > 1 else "Steady decline": np.full(7, volumes.growth),
        "Time of the month": volumes.rhythm,
        "Time of the year": seasons[-1],
    }
    latest = weeks.latest()
    pairs = zip(latest.days, latest.totals.flat, totals[:-1].flat, strict=True)
    past_days = {day: (came, due) for day, came, due in pairs if came + due >= 0}
    return OrdinaryWeek(calls, errors, factors, tried, past_days)


def _tempered(weeks: PastWeeks) -> Floats:
    """Day totals with the freaks drawn in. The days round a step are not freaks."""
    steps = step_factors(weeks.totals)
    levelled = replace(weeks, calls=weeks.calls * steps[..., None])
    return Screening(levelled).tempered_totals() / steps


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
    weeks: PastWeeks, calls: Floats, totals: Floats, shapes: Floats, ahead: int | None
) -> Uncertainty:
    """From the latest of the weeks. `ahead` is None for forecasts not made from this history."""
    older, weeks = len(weeks.mondays) - len(totals), weeks.latest()
    errors = uncertainty_from(weeks, totals, shapes, ahead, older)
    due = np.nan_to_num(totals)[..., None] * shapes
    both = weeks.known & (np.nan_to_num(totals * weeks.totals) > 0)[..., None]
    came, due = (np.where(both, each, 0).reshape(len(due), -1) for each in (weeks.calls, due))
    forecast = Forecast(weeks.grid, tuple(calls.ravel()), uncertainty=errors)
    weights = week_weights(weeks, totals, _RECORD_HALF_LIFE)
    return fitted_to_record(forecast, came, due, weights, ahead or 1)
