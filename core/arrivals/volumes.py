"""Each day's calls on an ordinary week, forecast some weeks ahead.

Centres differ in how long a busy spell lasts, and in whether bills and pay days give the month a
rhythm. So several simple forecasts run side by side, and each counts for as much as its record on
this centre, at that distance, has earned.
"""

from calendar import monthrange
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache

import numpy as np

from core.arrivals.growth import after_any_step, growth_over, steady_growth, unconfirmed
from core.arrivals.past_weeks import MOST_WEEKS, fading, origins, ratio
from core.arrivals.unusual import MAD_TO_DEVIATION
from core.model.week import Floats, Ints

_WEEKDAY_HALF_LIFE_WEEKS = 10
_LEVEL_HALF_LIVES_DAYS = (3, 7, 14)
_TREND_HALF_LIFE_DAYS = 35
_TREND_DAMPING_DAYS = 5  # a slope seen over a much shorter time than this is mostly ignored
_MOST_TREND = 0.5  # in logarithms
_MONTH_DAYS, _MONTH_BLUR_DAYS, _MONTH_PRIOR_DAYS = 31, 1.5, 3
_RECORD_HALF_LIFE_WEEKS, _RECORD_DEGREES, _LEAST_ERROR = 20, 5, 0.01

_APART = np.abs((np.subtract.outer(*[np.arange(_MONTH_DAYS)] * 2) + 15) % _MONTH_DAYS - 15)
_NEARNESS = np.exp(-((_APART / _MONTH_BLUR_DAYS) ** 2) / 2)  # of each two days of the month


@dataclass(frozen=True, eq=False)
class Volumes:
    """A row for each past week, with what would have been forecast, and one for the week wanted."""

    totals: Floats  # (weeks + 1, 7): NaN until that weekday has been seen
    growth: float  # the factors in the last row that are owed to a steady trend
    rhythm: Floats  # and, by day, to the time of the month


def forecast_totals(totals: Floats, days: Sequence[date]) -> Floats:
    """One week ahead. See `forecast_volumes`."""
    return forecast_volumes(totals, days, 1).totals


def forecast_volumes(totals: Floats, days: Sequence[date], ahead: int) -> Volumes:
    """`totals` is (weeks, 7), with NaN for unknown. `days` has their dates, then those wanted.

    Each past week is forecast from what was known `ahead` weeks before it, and the week wanted
    from everything. So the other rows show how good a forecast like the last one is.
    """
    numbers = np.array([(day - days[0]).days // 7 for day in days[::7]])
    places, known_by = _places(days), origins(numbers, ahead)
    views = _views(totals.astype(float).tobytes(), tuple(days[:-7]))
    forecasts = np.full((len(numbers), 7), np.nan)
    # By week, each candidate's error in its log total.
    errors, is_tried = np.zeros((len(numbers), 2 * len(views[0][0]))), np.zeros(len(numbers), bool)
    growth = rhythm = np.ones(7)
    for week in np.flatnonzero(known_by).tolist():
        seen = known_by[week]
        plain, monthly, by_place, rate = views[seen - 1]
        distance, rhythm = numbers[week] - numbers[seen - 1], by_place[places[week]]
        growth = np.exp(growth_over(rate, distance + (np.arange(7) - 3) / 7))
        candidates = np.vstack([plain, monthly * rhythm]) * growth

        record = errors[:seen][is_tried[:seen]]
        trust = _trust(record, ahead) if len(record) else np.ones(len(candidates))
        forecasts[week] = trust @ candidates / trust.sum()
        rhythm = 1 + (rhythm - 1) * trust[len(trust) // 2 :].sum() / trust.sum()
        if week < len(totals):
            both = ~np.isnan(totals[week] + forecasts[week])
            if forecasts[week, both].sum() > np.fmax(forecasts[week], 0).sum() / 2:
                due, is_tried[week] = candidates[:, both].sum(axis=1), True
                errors[week] = np.log((totals[week, both].sum() + 1) / (due + 1))
    return Volumes(forecasts, float(np.mean(growth)), rhythm)


@lru_cache(maxsize=2)
def _views(totals: bytes, days: tuple[date, ...]) -> list[tuple[Floats, Floats, Floats, float]]:
    """After each week, `_candidates` and the rate of growth. They serve for every distance."""
    past, places, views = np.frombuffer(totals).reshape(-1, 7).copy(), _places(days), []
    numbers = np.array([(day - days[0]).days // 7 for day in days[::7]])
    for seen in range(1, len(past) + 1):
        past[:seen] = after_any_step(past[:seen])
        recent = slice(max(seen - MOST_WEEKS, 0), seen)
        ages = numbers[seen - 1] - numbers[recent]
        usual = _usual_week(past[recent], ages)
        rate = steady_growth(past[recent], usual, ages)
        levelled = past[recent] * np.exp(growth_over(rate, ages[:, None] + (3 - np.arange(7)) / 7))
        levelled[-1] /= unconfirmed(levelled, usual)
        views.append((*_candidates(levelled, ages, places[recent]), rate))
    return views


def _trust(errors: Floats, ahead: int) -> Floats:
    """The likelihood of each candidate's record, from (weeks, candidates).

    It is Student's, so that a shock which they all missed does not drown what followed it.
    Forecasts far ahead overlap, and so prove less.
    """
    errors = errors[-2 * MOST_WEEKS :]
    sizes, half = np.sort(np.abs(errors), axis=None), errors.size // 2
    scale = max(MAD_TO_DEVIATION * float(sizes[half - 1] + sizes[half]) / 2, _LEAST_ERROR)
    surprise = (_RECORD_DEGREES + 1) / 2 * np.log1p((errors / scale) ** 2 / _RECORD_DEGREES)
    total = fading(len(errors), _RECORD_HALF_LIFE_WEEKS) @ surprise / np.sqrt(ahead)
    return np.exp(total.min() - total)


def _usual_week(totals: Floats, ages: Ints) -> Floats:
    """A weekday that is missing from a busy week is not thereby taken for a quiet weekday."""
    known = ~np.isnan(totals)
    came, weights = np.where(known, totals, 0), 0.5 ** (ages / _WEEKDAY_HALF_LIFE_WEEKS) + 1e-12
    plain = ratio(weights @ came, weights @ known)
    levels = ratio(came.sum(axis=1), known @ plain, 1)
    usual = ratio(weights @ came, (weights * levels) @ known)
    return np.where(known.any(axis=0), usual, np.nan)


def _candidates(totals: Floats, ages: Ints, places: Ints) -> tuple[Floats, Floats, Floats]:
    """The usual week at each level as (levels, 7), the same net of the month's rhythm, and that."""
    usual = _usual_week(totals, ages)
    came = np.nan_to_num(totals).ravel()
    due = np.where(np.isnan(totals), 0, usual).ravel()
    days_ago = (7.0 * ages[:, None] + np.arange(6, -1, -1)).ravel()
    rhythm = _monthly_rhythm(came, due, places.ravel())
    plain = np.outer(_levels(came, due, days_ago), usual)
    monthly = np.outer(_levels(came, due * rhythm[places.ravel()], days_ago), usual)
    return plain, monthly, rhythm


def _levels(came: Floats, due: Floats, days_ago: Floats) -> list[float]:
    """Views of the week against the usual one: a recent spell is over, half over, or lasts."""
    recent = 0.5 ** (days_ago / np.array(_LEVEL_HALF_LIVES_DAYS)[:, None])
    lasting = ratio(recent @ came, recent @ due, 1)
    return [1, *(1 + lasting) / 2, *lasting, _trend(came, due, days_ago) if came.any() else 1]


def _trend(came: Floats, due: Floats, days_ago: Floats) -> float:
    """The level in the middle of the next week, on a straight line through the recent days."""
    weights = (0.5 ** (days_ago / _TREND_HALF_LIFE_DAYS) + 1e-12) * due
    weights /= weights.sum()
    days, levels = -days_ago - 4, ratio(came, due)
    centred = days - weights @ days
    slope = weights @ (centred * levels) / (weights @ centred**2 + _TREND_DAMPING_DAYS**2)
    level = weights @ levels
    change = np.clip(-(weights @ days) * slope / level, -_MOST_TREND, _MOST_TREND)
    return float(level * np.exp(change))


def _monthly_rhythm(came: Floats, due: Floats, places: Ints) -> Floats:
    """For each time of the month, how it stands against the rest."""
    half = _MONTH_DAYS // 2
    around = [np.convolve(values, np.ones(_MONTH_DAYS))[half:-half] for values in (came, due)]
    due = due * ratio(around[0], around[1])  # so that a drift is not taken for a rhythm
    prior = _MONTH_PRIOR_DAYS * due.mean()
    came, due = (_NEARNESS @ np.bincount(places, values, _MONTH_DAYS) for values in (came, due))
    return ratio(came + prior, due + prior, 1)


def _places(days: Sequence[date]) -> Ints:
    return np.reshape([_place_in_month(day) for day in days], (-1, 7))


@lru_cache(maxsize=4096)
def _place_in_month(day: date) -> int:
    return round(_MONTH_DAYS * (day.day - 1) / monthrange(day.year, day.month)[1])
