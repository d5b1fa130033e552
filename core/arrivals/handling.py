"""What a history says beside volume: handle time, absence, patience and the hours worked."""

import numpy as np

from core.arrivals.opening_hours import open_intervals
from core.arrivals.past_weeks import PastWeeks, fading, ratio
from core.model.forecast import MAX_HANDLE_SECONDS, MAX_STRAIN_CV, Overrides
from core.model.history import History
from core.model.week import Bools, Floats

_HALF_LIFE_WEEKS = 8
_PRIOR_CALLS = 100  # the mean of this many handle times is good to about 10%
_FEWEST_ABANDONS = 20
_LONGEST_PATIENCE_SECONDS = 1_000_000
_RECENT_WEEKS = 8
_LEAST_ANSWERED_SHARE = 0.2
_ERROR_HALF_LIFE_WEEKS, _FEWEST_WEEKS, _FEWEST_DAYS = 20, 3, 10


def handle_seconds(history: History, weeks: PastWeeks) -> Overrides:
    """By interval of the week, weighted by calls answered. An interval with few calls leans on
    the same time of day on other days, and that on the whole centre."""
    if history.handle_seconds is None:
        return ()
    seconds = weeks.laid_out(history, history.handle_seconds)
    recency = fading(len(seconds), _HALF_LIFE_WEEKS)[:, None, None]
    weights = np.where(seconds > 0, recency * _answered(history, weeks), 0)
    calls, work = weights.sum(axis=0), np.nansum(weights * seconds, axis=0)
    if not calls.any():
        return ()
    overall = work.sum() / calls.sum()
    by_time = (work.sum(axis=0) + _PRIOR_CALLS * overall) / (calls.sum(axis=0) + _PRIOR_CALLS)
    by_interval = (work + _PRIOR_CALLS * by_time) / (calls + _PRIOR_CALLS)
    return tuple(np.clip(by_interval, 1, MAX_HANDLE_SECONDS).round(1).ravel())


def handle_cv(history: History, weeks: PastWeeks, ahead: int = 1) -> float:
    """How far a week's mean handle time has been from the mean known `ahead` weeks before it.

    The luck of a week's few calls is taken out, as it is for their number.
    """
    if history.handle_seconds is None:
        return 0.0
    seconds = weeks.laid_out(history, history.handle_seconds)
    answered = np.where(seconds > 0, _answered(history, weeks), 0)
    calls, work = answered.sum(axis=(1, 2)), np.nansum(answered * seconds, axis=(1, 2))
    calls, work = calls[calls > 0], work[calls > 0]
    ahead = min(ahead, max(len(calls) // 3, 1))
    if len(calls) - ahead < _FEWEST_WEEKS:
        return 0.0
    recency = [fading(count, _HALF_LIFE_WEEKS) for count in range(1, len(calls) - ahead + 1)]
    known = np.array([each @ work[: len(each)] / (each @ calls[: len(each)]) for each in recency])
    excess = np.log(work[ahead:] / calls[ahead:] / known) ** 2 - 1 / calls[ahead:]
    return _strain_cv(np.average(excess, weights=fading(len(excess), _ERROR_HALF_LIFE_WEEKS)))


def absence_cv(history: History, weeks: PastWeeks) -> float:
    """How far the share of people present on a day has been from that weekday's mean."""
    if history.absence is None:
        return 0.0
    absence = weeks.laid_out(history, history.absence)
    calls = np.where(np.isnan(absence), 0, np.nan_to_num(weeks.calls))
    known = calls.any(axis=2)
    if known.sum() < _FEWEST_DAYS + known.any(axis=0).sum():
        return 0.0
    present = ratio(np.nansum(calls * (1 - absence), axis=2), calls.sum(axis=2))
    errors = ratio(present, ratio(present.sum(axis=0), known.sum(axis=0)), 1) - 1
    weights = fading(len(calls), _ERROR_HALF_LIFE_WEEKS)[:, None] * calls.sum(axis=2)
    freedom = known.sum() / (known.sum() - known.any(axis=0).sum())
    return _strain_cv(freedom * np.average(errors**2, weights=weights))


def _strain_cv(variance: float) -> float:
    return round(min(float(np.sqrt(max(variance, 0))), MAX_STRAIN_CV), 3)


def patience_seconds(history: History) -> float | None:
    """All waiting ÷ calls abandoned: the most likely mean of an exponential patience, given that
    most callers are answered before theirs runs out. None where the history cannot tell."""
    if history.abandoned is None or history.wait_seconds is None:
        return None
    wanted = np.array([day not in history.excluded for day in history.days])[:, None]
    both = wanted & ~np.isnan(history.abandoned + history.wait_seconds)
    abandoned, waited = history.abandoned[both].sum(), history.wait_seconds[both].sum()
    if abandoned < _FEWEST_ABANDONS or waited < abandoned:
        return None
    return float(min(round(waited / abandoned), _LONGEST_PATIENCE_SECONDS))


def worked_intervals(history: History, weeks: PastWeeks, calls: Floats) -> Bools:
    """By interval of the week, whether the centre takes calls. `calls` is the forecast.

    Some callers ring a closed centre. They show as a trickle, or as calls that nobody answers.
    """
    offered = np.nansum(weeks.calls[-_RECENT_WEEKS:], axis=0)
    answered = _answered(history, weeks)[-_RECENT_WEEKS:].sum(axis=0)
    return open_intervals(weeks.grid, calls, answered >= _LEAST_ANSWERED_SHARE * offered)


def _answered(history: History, weeks: PastWeeks) -> Floats:
    calls = np.nan_to_num(weeks.calls)
    if history.abandoned is None:
        return calls
    return np.maximum(calls - np.nan_to_num(weeks.laid_out(history, history.abandoned)), 0)
