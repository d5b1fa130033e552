"""Each day's calls, forecast one week ahead.

Centres differ in how long a busy spell lasts, and in whether bills and pay days give the month a
rhythm. So several simple forecasts run side by side, and each counts for as much as its record on
this centre has earned.
"""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date

import numpy as np

from core.arrivals.past_weeks import fading, ratio
from core.arrivals.unusual import MAD_TO_DEVIATION
from core.model.week import Floats

_WEEKDAY_HALF_LIFE_WEEKS = 10
_LEVEL_HALF_LIVES_DAYS = (3, 7, 14)
_TREND_HALF_LIFE_DAYS = 35
_TREND_DAMPING_DAYS = 5  # a slope seen over a much shorter time than this is mostly ignored
_MOST_TREND = 0.5  # in logarithms
_MONTH_DAYS, _MONTH_BLUR_DAYS, _MONTH_PRIOR_DAYS = 31, 1.5, 3
_RECORD_HALF_LIFE_WEEKS, _RECORD_DEGREES, _LEAST_ERROR = 20, 5, 0.01


def forecast_totals(totals: Floats, days: Sequence[date]) -> Floats:
    """From (weeks, 7) with NaN for unknown, (weeks + 1, 7): row w is made from the rows before it.

    So the last row is next week's forecast, and the others show how good such forecasts are.
    A day is NaN until its weekday has been seen. `days` has the date of each day of the result.
    """
    forecasts = np.full((len(totals) + 1, 7), np.nan)
    nearness = _nearness_in_month(days)
    record: list[Floats] = []  # for each week, each candidate's error in its log total
    for week in range(1, len(forecasts)):
        candidates = _candidates(totals[:week], nearness[: 7 * week + 7, : 7 * week])
        trust = _trust(np.array(record)) if record else None
        forecasts[week] = np.average(candidates, axis=0, weights=trust)
        if week < len(totals):
            both = ~np.isnan(totals[week] + forecasts[week])
            if forecasts[week, both].sum() > np.nansum(forecasts[week]) / 2:
                due = candidates[:, both].sum(axis=1)
                record.append(np.log((totals[week, both].sum() + 1) / (due + 1)))
    return forecasts


def _trust(errors: Floats) -> Floats:
    """The likelihood of each candidate's record, from (weeks, candidates).

    It is Student's, so that a shock which they all missed does not drown what followed it.
    """
    scale = max(MAD_TO_DEVIATION * float(np.median(np.abs(errors))), _LEAST_ERROR)
    surprise = (_RECORD_DEGREES + 1) / 2 * np.log1p((errors / scale) ** 2 / _RECORD_DEGREES)
    total = fading(len(errors), _RECORD_HALF_LIFE_WEEKS) @ surprise
    return np.exp(total.min() - total)


def _candidates(totals: Floats, nearness: Floats) -> Floats:
    """(candidates, 7): the usual week, with and without the month's rhythm, at each level."""
    weights = fading(len(totals), _WEEKDAY_HALF_LIFE_WEEKS)[:, None] * ~np.isnan(totals)
    usual = ratio(np.nansum(weights * totals, axis=0), weights.sum(axis=0), np.nan)
    came = np.nan_to_num(totals).ravel()
    due = np.where(np.isnan(totals), 0, usual).ravel()
    rhythm = _monthly_rhythm(came, due, nearness)
    plain = np.outer(_levels(came, due), usual)
    monthly = np.outer(_levels(came, due * rhythm[:-7]), usual * rhythm[-7:])
    return np.vstack([plain, monthly])


def _levels(came: Floats, due: Floats) -> list[float]:
    """Views of next week against the usual one: a recent spell is over, half over, or lasts."""
    recent = [fading(len(due), half_life) for half_life in _LEVEL_HALF_LIVES_DAYS]
    lasting = [float(ratio(weight @ came, weight @ due, 1)) for weight in recent]
    passing = [(1 + level) / 2 for level in lasting]
    return [1, *passing, *lasting, _trend(came, due) if came.any() else 1]


def _trend(came: Floats, due: Floats) -> float:
    """The level in the middle of next week, on a straight line through the recent days."""
    weights = fading(len(due), _TREND_HALF_LIFE_DAYS) * due
    weights /= weights.sum()
    days, levels = np.arange(len(due)) - len(due) - 3.0, ratio(came, due)
    centred = days - weights @ days
    slope = weights @ (centred * levels) / (weights @ centred**2 + _TREND_DAMPING_DAYS**2)
    level = weights @ levels
    change = np.clip(-(weights @ days) * slope / level, -_MOST_TREND, _MOST_TREND)
    return float(level * np.exp(change))


def _monthly_rhythm(came: Floats, due: Floats, nearness: Floats) -> Floats:
    """For each day so far and of next week, how its time of the month stands against the rest."""
    around = np.abs(np.subtract.outer(*[np.arange(len(due))] * 2)) <= _MONTH_DAYS // 2
    due = due * ratio(around @ came, around @ due)  # so that a drift is not taken for a rhythm
    prior = _MONTH_PRIOR_DAYS * due.mean()
    return ratio(nearness @ came + prior, nearness @ due + prior, 1)


def _nearness_in_month(days: Sequence[date]) -> Floats:
    """For each two days, from 1 on the same day of the month down to 0 a few days from it."""
    place = np.array([(day.day - 1) / monthrange(day.year, day.month)[1] for day in days])
    apart = _MONTH_DAYS * np.abs((place[:, None] - place + 0.5) % 1 - 0.5)
    return np.exp(-((apart / _MONTH_BLUR_DAYS) ** 2) / 2)
