"""When a centre is open, judged from its calls, of which a few come while it is closed."""

from statistics import median_low

import numpy as np

from core.model.hours import ALL_DAY, Span, WeeklyHours
from core.model.week import DAY_MINUTES, Bools, Floats, WeekGrid

_STRAY_SHARE_OF_PEAK, _STRAY_CALLS_AN_HOUR = 0.02, 2.0
_QUIETEST_OPEN_DAY = 0.25  # of the busiest, so that a day of nothing but strays has no peak
_SHOULDER_SHARE_OF_WEEK, _SHOULDER_SHARE_OF_DAY = 0.1, 0.25  # of their peaks; the lower holds
_MOST_TURNED_AWAY = 0.03
_CLOSURE_MINUTES, _NIGHT_MINUTES, _FEWEST_NIGHTS = 180, 300, 3
_SHORTEST_OPENING_MINUTES, _FLURRY_SHARE = 120, 0.01  # of the week's calls
_ALIKE_MINUTES = 60


def open_intervals(grid: WeekGrid, calls: Floats, answered: Bools) -> Bools:
    """By interval of the week. `calls` and whether they are `answered` are (7, intervals)."""
    hourly = calls * 60 / grid.interval_minutes
    peaks = np.maximum(hourly.max(axis=1, keepdims=True), _QUIETEST_OPEN_DAY * hourly.max())
    worked = answered & (hourly > np.minimum(_STRAY_SHARE_OF_PEAK * peaks, _STRAY_CALLS_AN_HOUR))
    if not worked.any():
        return (calls > 0).ravel()
    closures = _runs(~worked.ravel(), _CLOSURE_MINUTES // grid.interval_minutes)
    if sum(np.mean(calls.ravel()[run] > 0) > 0.5 for run in closures) < _FEWEST_NIGHTS:
        return worked.ravel()

    # Where strays ring all night, more ring just before opening and just after closing.
    shoulder = np.minimum(_SHOULDER_SHARE_OF_WEEK * hourly.max(), _SHOULDER_SHARE_OF_DAY * peaks)
    for share in (1, 0.7, 0.5, 0.35):
        tidy, quiet = worked.flatten(), (~worked | (hourly < share * shoulder)).ravel()
        for run in _runs(quiet, _NIGHT_MINUTES // grid.interval_minutes):
            tidy[run] = False
        for run in _runs(tidy, 1):  # nobody opens for a flurry of strays
            is_brief = len(run) * grid.interval_minutes < _SHORTEST_OPENING_MINUTES
            tidy[run] = not is_brief or calls.ravel()[run].sum() > _FLURRY_SHARE * calls.sum()
        if calls.ravel() @ (worked.ravel() & ~tidy) <= _MOST_TURNED_AWAY * calls.sum():
            return tidy
    return worked.ravel()


def tidy_hours(grid: WeekGrid, worked: Bools, calls: Floats) -> WeeklyHours:
    """Where strays blur the edges, days that open or close within an hour of each other agree."""
    hours = WeeklyHours.covering(grid, worked)
    if not calls.ravel()[hours.share(grid) == 0].any():
        return hours
    spans = [span for span in hours.days if span and span != ALL_DAY]

    def agreed(minute: int, others: list[int]) -> int:
        return median_low(other for other in others if abs(other - minute) <= _ALIKE_MINUTES)

    def tidied(span: Span | None) -> Span | None:
        if span is None or span == ALL_DAY:
            return span
        start = agreed(span.start, [each.start for each in spans])
        end = -agreed(-span.end, [-each.end for each in spans])
        return Span(start, end) if 0 < end - start <= DAY_MINUTES else span

    return WeeklyHours(tuple(map(tidied, hours.days)))


def _runs(chosen: Bools, shortest: int) -> list[list[int]]:
    """The unbroken runs of chosen intervals, round the week's circle."""
    order = np.roll(np.arange(len(chosen)), -int(chosen.argmin()))
    edges = np.flatnonzero(np.diff(chosen[order], prepend=False, append=False)).reshape(-1, 2)
    return [order[start:end].tolist() for start, end in edges if end - start >= shortest]
