"""Sizes and shapes the week's error so that this centre's past promises would have held.

What matters of a week is how much more staff it needed than its forecast. That need is measured
for each past week and for a sample of possible weeks. The week's error is then stretched, leaned
and shifted until the possible weeks need what the past ones did, as far as there are enough of
those to go by.
"""

from dataclasses import replace

import numpy as np
from scipy.special import expit, stdtrit

from core.arrivals.past_weeks import ratio
from core.arrivals.sampling import sample_weeks
from core.model.forecast import MAX_CV, MAX_LEAN, MAX_SHIFT, Forecast, Uncertainty
from core.model.week import Floats, WeekGrid

_PRIOR_WEEKS = 15
_TELLING_WEEKS = (16, 32)  # the record starts to count, and counts in full: a tenth is few weeks
_CHANCES = np.array([0.1, 0.3, 0.5, 0.7, 0.8, 0.9])
_SAMPLED_WEEKS, _SCORES = 200, 60
_STEPS, _NUDGE, _RESTRAINT = 5, 0.1, 0.15
_NARROWEST, _WIDEST = 0.6, 3.0  # against the week's error as it was

# The need is that of a typical queue: five-minute calls, of which 80% are to find an agent free.
_HANDLE_SECONDS, _GOAL, _SLACK, _LOGISTIC_SCALE = 300, 0.8, 0.85, 1.7


def fitted_to_record(
    forecast: Forecast, came: Floats, due: Floats, weights: Floats, ahead: float = 1
) -> Uncertainty:
    """`came` and `due` are past weeks' calls, (weeks, intervals), with 0 in both where unknown.

    `weights` says how much each of those weeks counts, up to 1. So many as `ahead` of their errors
    in a row share their surprises.
    """
    errors, used = forecast.uncertainty, (weights > 0) & came.any(axis=1)
    evidence = weights[used].sum() * np.interp(weights[used].sum(), _TELLING_WEEKS, (0, 1))
    if evidence <= 0 or not any(forecast.calls) or not errors.tail_degrees:
        return errors
    needs = staff_needs(came[used], due[used], forecast.grid)

    rng = np.random.default_rng(0)
    steady = replace(forecast, uncertainty=replace(errors, week_cv=0))
    possible = rng.poisson(sample_weeks(steady, _SAMPLED_WEEKS, rng)).astype(float)
    rest = staff_needs(possible, np.array(forecast.calls), forecast.grid)
    scores = stdtrit(errors.tail_degrees, (np.arange(_SCORES) + 0.5) / _SCORES)
    size = max(float(np.sqrt(np.log1p(errors.week_cv**2))), 0.01)

    def quantiles(change: Floats) -> Floats:
        """`change` is to the quiet side's width, the middle and the busy side's, in `size`s."""
        quiet, middle, busy = change
        week = size * (middle + scores * (1 + np.where(scores > 0, busy, quiet)) - size / 2)
        return np.quantile(week[:, None] + rest, _CHANCES)

    modelled, recorded = quantiles(np.zeros(3)), _quantiles(needs, weights[used], ahead)
    wanted = modelled + evidence / (evidence + _PRIOR_WEEKS) * (recorded - modelled)
    change = np.zeros(3)
    for _ in range(_STEPS):  # Gauss-Newton, held back where the record cannot tell them apart
        now = quantiles(change)
        slopes = np.array([quantiles(change + _NUDGE * unit) - now for unit in np.eye(3)])
        slopes /= _NUDGE * size
        normal = slopes @ slopes.T + _RESTRAINT**2 * np.eye(3)
        change += np.linalg.solve(normal, slopes @ (wanted - now) / size - _RESTRAINT**2 * change)
        change[::2] = change[::2].clip(_NARROWEST - 1, _WIDEST - 1)
    return _reshaped(
        errors, size * (1 + change[0]), size * change[1] - size**2 / 2, size * (1 + change[2])
    )


def _reshaped(errors: Uncertainty, quiet: float, middle: float, busy: float) -> Uncertainty:
    """From the logarithm of the middle week's factor, and its deviation on either side."""
    size = (quiet + busy) / 2
    return replace(
        errors,
        week_cv=round(min(float(np.sqrt(np.expm1(size**2))), MAX_CV), 3),
        week_lean=round(float(np.clip((busy - quiet) / (2 * size), -MAX_LEAN, MAX_LEAN)), 2),
        week_shift=round(float(np.clip(middle / size + size / 2, -MAX_SHIFT, MAX_SHIFT)), 2),
    )


def staff_needs(came: Floats, due: Floats, grid: WeekGrid) -> Floats:
    """For each week, log m such that square-root staffing for m × `due` just serves what `came`.

    An interval's service level is taken as a logistic curve in its spare agents.
    """
    came, due = (calls * _HANDLE_SECONDS / grid.interval_seconds for calls in (came, due))
    shares = ratio(came, came.sum(axis=1, keepdims=True))
    steepness = _LOGISTIC_SCALE / np.sqrt(np.maximum(came, 1e-3))
    needs = np.log((came.sum(axis=1) + 1e-3) / (due.sum(axis=-1) + 1e-3))
    for step in range(8):  # Newton's method, in ever shorter steps at most
        load = np.exp(needs)[:, None] * due
        slack = _SLACK * np.sqrt(load)
        levels = expit((load + slack - came) * steepness)
        slope = (shares * levels * (1 - levels) * steepness * (load + slack / 2)).sum(axis=1)
        move, longest = (_GOAL - (shares * levels).sum(axis=1)) / (slope + 1e-9), 0.4 * 0.6**step
        needs += move.clip(-longest, longest)
    return needs


def _quantiles(values: Floats, weights: Floats, overlap: float) -> Floats:
    """Placed so that a new value would fall below each with its chance.

    It may lie beyond them all, which is likelier where every `overlap` of them count as one.
    """
    order = np.argsort(values)
    unseen = overlap * (weights @ weights) / weights.sum()
    below = np.cumsum(weights[order]) - weights[order] / 2
    return np.interp(_CHANCES, (below + unseen / 2) / (weights.sum() + unseen), values[order])
