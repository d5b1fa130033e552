"""Many weeks' forecasts at once, and how their errors grow with the distance."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from statistics import fmean

import numpy as np

from core.arrivals.factors import week_factor
from core.arrivals.learning import SortedHistory
from core.arrivals.ordinary_week import fit_ordinary, ordinary_totals
from core.arrivals.past_weeks import as_shares
from core.arrivals.this_week import ThisWeek
from core.arrivals.week_hours import OpenWithin
from core.model.calendar import Calendar
from core.model.forecast import Uncertainty
from core.model.history import History
from core.model.week import Floats

_FITTED = (0, 3, 8, 13, 26, 39, 52)  # weeks on, at which the errors are measured
_DECILES, _DECILE_DEVIATIONS = np.array([0.1, 0.9]), 2.563


@dataclass(frozen=True, eq=False)
class FarWeek:
    calls: Floats  # by interval
    uncertainty: Uncertainty  # as it is for the first of the weeks, but with this one's holidays
    added_variance: float  # of the logarithm of its calls, for being further off than that
    open_within: OpenWithin
    is_unseen: bool  # it has a holiday or an event that the history has not


def weeks_ahead(history: History, calendar: Calendar, mondays: Sequence[date]) -> Iterator[FarWeek]:
    """For weeks in a row after the history. Each day's total is the one that `learn` gives."""
    past = SortedHistory.of(history, calendar, mondays[-1])
    places = [*(at for at in _FITTED if at < len(mondays) - 1), len(mondays) - 1]
    fitted = [fit_ordinary(past.ordinary, mondays[at]) for at in places]
    variances = _never_falling([_variance(each.uncertainty) for each in fitted])
    first, shapes = fitted[0], as_shares(fitted[0].calls)
    for at, monday in enumerate(mondays):
        totals = np.nan_to_num(ordinary_totals(past.ordinary, monday)[0][-1])
        week = ThisWeek(replace(first, calls=totals[:, None] * shapes), past.effects, monday)
        added = float(np.interp(at, places, variances - variances[0]))
        errors = week.widened(first.uncertainty)
        yield FarWeek(
            week.calls.ravel(), errors, added, week.open_within(history.grid), bool(week.warnings())
        )


def unknown_season(history: History, last: date) -> str:
    """A warning where the history is too short to tell the time of year up to that day."""
    days = history.days_with_calls or history.days
    weeks, ahead = ((days[-1] - days[0]).days + 7) // 7, last - days[-1]
    if weeks <= 52 and ahead > timedelta(weeks=4):
        return (
            f"The history has {weeks} weeks, and it takes over a year to know a season. "
            "Busy and quiet times of year are not in this forecast."
        )
    if weeks <= 104 and ahead > timedelta(weeks=52):
        return (
            f"The history has {weeks} weeks, too few to know the season over a year ahead. "
            "Busy and quiet times of year are not in the forecast of the last months."
        )
    return ""


def _variance(errors: Uncertainty) -> float:
    low, high = np.log(np.maximum(week_factor(_DECILES, errors), 1e-3))
    return float(((high - low) / _DECILE_DEVIATIONS) ** 2 + np.log1p(errors.day_cv**2) / 5)


def _never_falling(values: list[float]) -> Floats:
    """The nearest such series that keeps the first value: a later week is never better known."""
    later = range(1, len(values))
    pooled = (
        max(min(fmean(values[a : b + 1]) for b in later[at - 1 :]) for a in later[:at])
        for at in later
    )
    return np.maximum([values[0], *pooled], values[0])
