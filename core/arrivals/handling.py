"""What a history says beside volume: handle time, callers' patience and the hours worked."""

import numpy as np

from core.arrivals.past_weeks import PastWeeks, fading
from core.model.forecast import MAX_HANDLE_SECONDS, Overrides
from core.model.history import History
from core.model.week import Bools, Floats

_HALF_LIFE_WEEKS = 8
_PRIOR_CALLS = 100  # the mean of this many handle times is good to about 10%
_FEWEST_ABANDONS = 20
_LONGEST_PATIENCE_SECONDS = 1_000_000
_RECENT_WEEKS = 8
_STRAY_SHARE_OF_PEAK, _STRAY_CALLS_AN_HOUR = 0.02, 2.0
_QUIETEST_OPEN_DAY = 0.25  # of the busiest, so that a day of nothing but strays has no peak
_LEAST_ANSWERED_SHARE = 0.2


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
    hourly = calls * 60 / weeks.grid.interval_minutes
    peaks = np.maximum(hourly.max(axis=1, keepdims=True), _QUIETEST_OPEN_DAY * hourly.max())
    trickle = np.minimum(_STRAY_SHARE_OF_PEAK * peaks, _STRAY_CALLS_AN_HOUR)
    offered = np.nansum(weeks.calls[-_RECENT_WEEKS:], axis=0)
    answered = _answered(history, weeks)[-_RECENT_WEEKS:].sum(axis=0)
    worked = (hourly > trickle) & (answered >= _LEAST_ANSWERED_SHARE * offered)
    return (worked if worked.any() else calls > 0).ravel()


def _answered(history: History, weeks: PastWeeks) -> Floats:
    calls = np.nan_to_num(weeks.calls)
    if history.abandoned is None:
        return calls
    return np.maximum(calls - np.nan_to_num(weeks.laid_out(history, history.abandoned)), 0)
