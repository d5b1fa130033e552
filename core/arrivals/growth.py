"""Lasting changes of level: a steady trend, and a step such as a new contract brings."""

import numpy as np

from core.arrivals.past_weeks import ratio
from core.model.week import Floats, Ints

_HALF_LIFE_WEEKS, _FEWEST_WEEKS = 13, 4
_CONVINCING_T = 4.0  # a slope of this many standard errors is half believed
_LEAST_WEEK_CV, _MOST_WEEKLY_GROWTH = 0.01, 0.06
_DAMPING_WEEKS = 40  # no trend is carried further than this

_USUAL_CHANGES, _LEAST_CHANGE, _DOUBTED = 3, 0.08, 0.6  # the first is in medians

_WEEKS_BEFORE_STEP = 4
_STEPS = ((5, 2.0), (11, 1.35))  # so many days running, all off by this factor, make a step
_FEWEST_CALLS = 20  # a day with fewer says too little


def steady_growth(totals: Floats, usual: Floats, ages: Ints) -> float:
    """The weekly rate in logarithms, as far as the weeks bear it out. `totals` is (weeks, 7).

    One odd week cannot make a slope, since each is first drawn in towards its neighbours. Nor can
    a slow swing, which leaves runs on either side of the line and so counts as few weeks.
    """
    due = ~np.isnan(totals) @ np.nan_to_num(usual)
    counted = due > np.nansum(usual) / 2
    if counted.sum() < _FEWEST_WEEKS:
        return 0.0
    levels = np.log((np.nansum(totals, axis=1) + 1) / (due + 1))[counted]
    weights, times = 0.5 ** (ages[counted] / _HALF_LIFE_WEEKS) + 1e-12, -ages[counted].astype(float)
    slope, residuals = _line(times, levels, weights)
    limit = 3 * np.median(np.abs(residuals))
    slope, residuals = _line(times, levels - residuals + residuals.clip(-limit, limit), weights)

    scatter = weights @ residuals**2 + _LEAST_WEEK_CV**2
    runs = np.clip(weights[1:] @ (residuals[1:] * residuals[:-1]) / scatter, 0, 0.95)
    variance = scatter / max(weights.sum() - 2, 0.5) * (1 + runs) / (1 - runs)
    evidence = slope**2 * (weights @ (times - np.average(times, weights=weights)) ** 2) / variance
    believed = evidence**3 / (evidence**3 + _CONVINCING_T**6)
    return float(np.clip(slope * believed, -_MOST_WEEKLY_GROWTH, _MOST_WEEKLY_GROWTH))


def growth_over(rate: float, weeks: Floats) -> Floats:
    """In logarithms."""
    return rate * _DAMPING_WEEKS * np.tanh(weeks / _DAMPING_WEEKS)


def _line(times: Floats, levels: Floats, weights: Floats) -> tuple[float, Floats]:
    """The slope, and what is left over."""
    times, levels = (values - weights @ values / weights.sum() for values in (times, levels))
    slope = float(weights @ (times * levels) / (weights @ times**2))
    return slope, levels - slope * times


def unconfirmed(totals: Floats, usual: Floats) -> float:
    """What to divide the last week of (weeks, 7) by, if it alone is far from those before it.

    Most of what is beyond this centre's usual changes waits for a second week to bear it out.
    """
    due = ~np.isnan(totals) @ np.nan_to_num(usual)
    counted = due > np.nansum(usual) / 2
    if counted.sum() <= _FEWEST_WEEKS or not counted[-1]:
        return 1.0
    levels = np.log((np.nansum(totals, axis=1) + 1) / (due + 1))[counted]
    changes = levels[2:] - (levels[1:-1] + levels[:-2]) / 2
    limit = max(_USUAL_CHANGES * np.median(np.abs(changes[:-1])), _LEAST_CHANGE)
    if changes[-2] * np.sign(changes[-1]) > limit:
        return 1.0
    return float(np.exp(_DOUBTED * (changes[-1] - np.clip(changes[-1], -limit, limit))))


def step_factors(totals: Floats) -> Floats:
    """For each day of (weeks, 7), what brings it to the level after all the later steps."""
    moved = totals.copy()
    for seen in range(1, len(totals) + 1):
        moved[:seen] = after_any_step(moved[:seen])
    return ratio(moved, totals, 1)


def after_any_step(totals: Floats) -> Floats:
    """If the last days of (weeks, 7) show a step, all those before it are moved to its level.

    Should the level go back, that is a step too, and undoes this one.
    """
    for weeks_since, (days, factor) in enumerate(_STEPS, 1):
        before = totals[-weeks_since - _WEEKS_BEFORE_STEP - 1 : -weeks_since - 1]
        if len(before) < 2:
            break
        usual = ratio(np.nansum(before, axis=0), (~np.isnan(before)).sum(axis=0))
        lately = totals[-weeks_since - 1 :]
        places = np.flatnonzero((usual >= _FEWEST_CALLS) & (lately > 0))[::-1]
        offsets = np.log(ratio(lately, usual, 1).flat[places])
        run = int(np.cumprod(offsets * np.sign(offsets[:1]) > np.log(factor)).sum())
        if days <= run:
            step = lately.flat[places[:run]].sum() / usual[places[:run] % 7].sum()
            factors = np.full(totals.shape, step)
            # A day on the way to the new level is moved only the rest of the way.
            rest = np.clip(step / ratio(lately, usual, 1).clip(1e-9), min(step, 1), max(step, 1))
            is_before = np.arange(lately.size).reshape(-1, 7) < places[run - 1]
            factors[-len(lately) :] = np.where(is_before, np.nan_to_num(rest, nan=1), 1)
            return totals * factors
    return totals
