"""Each day's calls, forecast one week ahead.

Centres differ in how long a busy spell lasts, so several simple forecasts run side by side, and
each counts for as much as its record on this centre has earned.
"""

import numpy as np

from core.arrivals.past_weeks import fading, ratio
from core.model.week import Floats

_WEEKDAY_HALF_LIFE_WEEKS = 10
_LEVEL_HALF_LIVES_DAYS = (3, 7, 14)
_TREND_HALF_LIFE_DAYS = 35
_TREND_DAMPING_DAYS = 10  # a slope seen over a much shorter time than this is mostly ignored
_RECORD_HALF_LIFE_WEEKS = 20
_MOST_TREND = 0.5  # in logarithms


def forecast_totals(totals: Floats) -> Floats:
    """From (weeks, 7) with NaN for unknown, (weeks + 1, 7): row w is made from the rows before it.

    So the last row is next week's forecast, and the others show how good such forecasts are.
    A day is NaN until its weekday has been seen.
    """
    forecasts = np.full((len(totals) + 1, 7), np.nan)
    misses: Floats | float = 0.0  # each candidate's fading sum of squared errors
    evidence, fade = 0.0, 0.5 ** (1 / _RECORD_HALF_LIFE_WEEKS)
    for week in range(1, len(forecasts)):
        candidates = _candidates(totals[:week])
        # The likelihood of each record under normal errors, a week counting as one observation.
        record = np.zeros(len(candidates)) + misses + 1e-9
        trust = (record.min() / record) ** (evidence / 2)
        forecasts[week] = trust @ candidates / trust.sum()
        if week < len(totals):
            errors = np.log((totals[week] + 1) / (candidates + 1))
            shares = ratio(forecasts[week], np.nansum(forecasts[week]))
            misses = fade * misses + np.nansum(shares * errors**2, axis=1)
            evidence = fade * evidence + np.nansum(shares * np.isfinite(errors[0]))
    return forecasts


def _candidates(totals: Floats) -> Floats:
    """(candidates, 7): the usual week, at each of several views of where the level now stands."""
    weights = fading(len(totals), _WEEKDAY_HALF_LIFE_WEEKS)[:, None] * ~np.isnan(totals)
    usual = ratio(np.nansum(weights * totals, axis=0), weights.sum(axis=0), np.nan)
    came = np.nan_to_num(totals).ravel()
    due = np.nan_to_num(np.where(np.isnan(totals), 0, usual)).ravel()
    if not due.any():
        return np.tile(usual, (2 * len(_LEVEL_HALF_LIVES_DAYS) + 2, 1))
    recent = [fading(len(due), half_life) for half_life in _LEVEL_HALF_LIVES_DAYS]
    lasting = [float(ratio(weight @ came, weight @ due, 1)) for weight in recent]
    passing = [(1 + level) / 2 for level in lasting]
    return np.outer([1, *passing, *lasting, _trend(came, due)], usual)


def _trend(came: Floats, due: Floats) -> float:
    """The level in the middle of next week, on a straight line through the recent days."""
    weights = fading(len(due), _TREND_HALF_LIFE_DAYS) * due
    weights /= weights.sum()
    days, levels = np.arange(len(due)) - len(due) - 3.0, ratio(came, due)
    centred = days - weights @ days
    slope = weights @ (centred * levels) / (weights @ centred**2 + _TREND_DAMPING_DAYS**2)
    level = weights @ levels
    change = np.clip(-(weights @ days) * slope / max(level, 1e-9), -_MOST_TREND, _MOST_TREND)
    return float(level * np.exp(change))
