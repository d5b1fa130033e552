"""What a history says beside volume: handle time, absence, patience and the hours worked."""

from statistics import median_low

import numpy as np

from core.arrivals.past_weeks import PastWeeks, fading, ratio
from core.model.forecast import MAX_HANDLE_SECONDS, MAX_STRAIN_CV, Overrides
from core.model.history import History
from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.week import DAY_MINUTES, Bools, Floats, WeekGrid

_HALF_LIFE_WEEKS = 8
_PRIOR_CALLS = 100  # the mean of this many handle times is good to about 10%
_FEWEST_ABANDONS = 20
_LONGEST_PATIENCE_SECONDS = 1_000_000
_RECENT_WEEKS = 8
_STRAY_SHARE_OF_PEAK, _STRAY_CALLS_AN_HOUR = 0.02, 2.0
_QUIETEST_OPEN_DAY = 0.25  # of the busiest, so that a day of nothing but strays has no peak
_LEAST_ANSWERED_SHARE = 0.2
_SHOULDER_SHARE_OF_WEEK, _SHOULDER_SHARE_OF_DAY = 0.1, 0.25  # of their peaks; the lower holds
_MOST_TURNED_AWAY = 0.03
_CLOSURE_MINUTES = 180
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
    hourly = calls * 60 / weeks.grid.interval_minutes
    trickle = np.minimum(_STRAY_SHARE_OF_PEAK * _peaks(hourly), _STRAY_CALLS_AN_HOUR)
    offered = np.nansum(weeks.calls[-_RECENT_WEEKS:], axis=0)
    answered = _answered(history, weeks)[-_RECENT_WEEKS:].sum(axis=0)
    worked = (hourly > trickle) & (answered >= _LEAST_ANSWERED_SHARE * offered)
    if not worked.any():
        return (calls > 0).ravel()
    return _without_shoulders(worked.ravel(), calls, weeks.grid.interval_minutes)


def _peaks(calls: Floats) -> Floats:
    return np.maximum(calls.max(axis=1, keepdims=True), _QUIETEST_OPEN_DAY * calls.max())


def _without_shoulders(worked: Bools, calls: Floats, minutes: int) -> Bools:
    """Where strays ring all night, more ring just before opening and just after closing.

    So each closure that has strays takes in the quiet intervals on either side of it.
    """
    shoulder = np.minimum(
        _SHOULDER_SHARE_OF_WEEK * calls.max(), _SHOULDER_SHARE_OF_DAY * _peaks(calls)
    )
    quiet, calls = (calls < shoulder).ravel() | ~worked, calls.ravel()
    if quiet.all():
        return worked
    order = np.roll(np.arange(len(quiet)), -int(quiet.argmin()))  # no run is cut by the week's end
    edges = np.flatnonzero(np.diff(quiet[order], prepend=False, append=False)).reshape(-1, 2)
    tidy = worked.copy()
    for run in (order[start:end] for start, end in edges):
        shut = run[~worked[run]]
        if len(shut) * minutes >= _CLOSURE_MINUTES and np.mean(calls[shut] > 0) > 0.5:
            tidy[run] = False
    return tidy if calls[worked & ~tidy].sum() <= _MOST_TURNED_AWAY * calls.sum() else worked


def tidy_hours(grid: WeekGrid, worked: Bools, calls: Floats) -> WeeklyHours:
    """Where strays blur the edges, days that open or close within an hour of each other agree."""
    hours = WeeklyHours.covering(grid, worked)
    if not calls.ravel()[hours.share(grid) == 0].any():
        return hours
    spans = [span for span in hours.days if span and span != ALL_DAY]

    def agreed(minute: int, others: list[int]) -> int:
        return median_low(other for other in others if abs(other - minute) <= 60)

    def tidied(span: Span) -> Span:
        start = agreed(span.start, [each.start for each in spans])
        end = -agreed(-span.end, [-each.end for each in spans])
        return Span(start, end) if 0 < end - start <= DAY_MINUTES else span

    return WeeklyHours(
        tuple(tidied(span) if span and span in spans else span for span in hours.days)
    )


def _answered(history: History, weeks: PastWeeks) -> Floats:
    calls = np.nan_to_num(weeks.calls)
    if history.abandoned is None:
        return calls
    return np.maximum(calls - np.nan_to_num(weeks.laid_out(history, history.abandoned)), 0)
