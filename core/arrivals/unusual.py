"""Holidays, outages and spikes: the days that stand out from the same weekday in nearby weeks."""

from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from core.arrivals.past_weeks import PastWeeks, ratio
from core.model.history import History
from core.model.hours import Span
from core.model.week import Bools, Floats

MAD_TO_DEVIATION = 1.4826

_NEARBY_WEEKS = 4  # on each side
_DEVIATIONS = 3.0  # a day stands out beyond this many, and beyond the factor below
_LEAST_FACTOR = 1.3
_ASSUMED_SPREAD, _ASSUMED_DAYS = 0.15, 5  # steadies the spread of a short history
_NEW_LEVEL_DAYS = 4
_STORM_LIMITS = 2, 3  # times the edge of the usual, in logarithms
_SILENT_SHARE, _LEAST_MISSED_CALLS, _LEAST_MISSED_SHARE = 0.1, 20, 0.03
_LEAST_SHORTENING = 0.1  # the share of its calls that a late start or an early close costs a day
_BURST_FACTOR, _LEAST_BURST_CALLS, _LEAST_BURST_SHARE = 3, 30, 0.1


class Kind(StrEnum):
    HOLIDAY = "holiday"  # far fewer calls, or shorter hours
    OUTAGE = "outage"  # calls stopped, and came back
    SPIKE = "spike"
    NEW_LEVEL = "new level"  # every day since has been off in the same direction
    CHOSEN = "your choice"  # nothing odd was seen, but the user left it out


_LEFT_OUT_UNASKED = (Kind.HOLIDAY, Kind.OUTAGE)


@dataclass(frozen=True)
class UnusualDay:
    day: date
    kind: Kind
    calls: float
    usual_calls: float
    hours: Span | None  # where only part of the day was odd
    included: bool


def with_choice(history: History, day: date, include: bool) -> History:
    """The history with the user's decision on one day."""
    included, excluded = history.included - {day}, history.excluded - {day}
    if include:
        return replace(history, included=included | {day}, excluded=excluded)
    return replace(history, included=included, excluded=excluded | {day})


class Screening:
    """Each day against what is usual for it. Arrays are by (week, day) unless they say more."""

    def __init__(self, weeks: PastWeeks) -> None:
        self._weeks = weeks
        self._usual = nearby_median(weeks.totals)
        self._open = self._usual + weeks.totals > 0
        self._offset = np.where(self._open, np.log((weeks.totals + 1) / (self._usual + 1)), 0)
        self._deviation = np.sqrt(self._spread() ** 2 + 1 / (np.nan_to_num(self._usual) + 1))
        self._limit = np.maximum(_DEVIATIONS * self._deviation, np.log(_LEAST_FACTOR))
        self._new_level = self._closing_run()

    def tempered_totals(self) -> Floats:
        """Day totals drawn in to the edge of the usual, so that one storm moves no forecast."""
        excess = self._offset - np.clip(self._offset, -self._limit, self._limit)
        tempered = (self._weeks.totals + 1) * np.exp(-excess) - 1
        return np.where((excess == 0) | self._new_level, self._weeks.totals, tempered)

    def calm_totals(self) -> Floats:
        """As `tempered_totals`, but a day far beyond the edge counts as a usual one.

        One just beyond it may be the start of a rise, so the change from one to the other is even.
        """
        storm = np.interp(self._offset / self._limit, _STORM_LIMITS, (0, 1)) * ~self._new_level
        storm[-1] = 0  # nothing shows yet that it has passed
        tempered = self.tempered_totals()
        return np.where(storm > 0, tempered + storm * (self._usual - tempered), tempered)

    def unusual_days(self, history: History) -> tuple[UnusualDay, ...]:
        """Holidays and outages are left out unless the user says otherwise. A spike is kept:
        nobody knows of the next one in advance, so it belongs to the risk."""
        weeks, found = self._weeks, []
        shapes = nearby_median(ratio(weeks.calls, weeks.totals[..., None], np.nan))
        expected = np.nan_to_num(shapes * np.fmin(weeks.totals, self._usual)[..., None])
        doubtful = self._open & self._worth_a_look(expected)
        for day, at in zip(weeks.days, np.ndindex(self._open.shape), strict=True):
            kind, hours = self._judge(at, expected[at]) if doubtful[at] else (None, None)
            if kind or day in history.excluded:
                wanted = day in history.included or kind not in _LEFT_OUT_UNASKED
                figures = float(np.nansum(weeks.calls[at])), float(np.nan_to_num(self._usual[at]))
                included = wanted and day not in history.excluded
                found.append(UnusualDay(day, kind or Kind.CHOSEN, *figures, hours, included))
        return tuple(found)

    def _worth_a_look(self, expected: Floats) -> Bools:
        """Rules out at once the many days in which `_judge` could find nothing."""
        calls = self._weeks.calls
        missed = (expected * (calls <= _SILENT_SHARE * expected)).sum(axis=2)
        extra = np.where(calls > _BURST_FACTOR * (expected + 1), calls - expected, 0).sum(axis=2)
        stands_out = np.abs(self._offset) > self._limit
        return stands_out | (missed >= _LEAST_MISSED_CALLS) | (extra >= _LEAST_BURST_CALLS)

    def _judge(self, at: tuple[int, ...], expected: Floats) -> tuple[Kind | None, Span | None]:
        calls, offset = self._weeks.calls[at], self._offset[at]
        stands_out = abs(offset) > self._limit[at]
        if stands_out and self._new_level[at]:
            return Kind.NEW_LEVEL, None
        silence, missed = _heaviest_run(calls <= _SILENT_SHARE * expected, expected)
        if missed >= max(_LEAST_MISSED_CALLS, _LEAST_MISSED_SHARE * self._usual[at]):
            sides = np.nansum(calls[: silence.start]), np.nansum(calls[silence.stop :])
            if min(sides) > _SILENT_SHARE * missed:
                return Kind.OUTAGE, self._hours(silence, expected)
            if not stands_out and missed >= _LEAST_SHORTENING * self._usual[at]:
                return Kind.HOLIDAY, self._hours(silence, expected)
        if stands_out:
            return (Kind.SPIKE if offset > 0 else Kind.HOLIDAY), None
        burst, extra = _heaviest_run(calls > _BURST_FACTOR * (expected + 1), calls - expected)
        if extra >= max(_LEAST_BURST_CALLS, _LEAST_BURST_SHARE * self._usual[at]):
            return Kind.SPIKE, self._hours(burst, calls)
        return None, None

    def _hours(self, run: slice, calls: Floats) -> Span:
        """The run as times of day, less any closed hours at its ends."""
        first, last = run.start + np.flatnonzero(calls[run])[[0, -1]]
        minutes = self._weeks.grid.interval_minutes
        return Span(int(first) * minutes, int(last + 1) * minutes)

    def _spread(self) -> float:
        """Of a day's log volume. A day that is its own median says nothing of it."""
        sizes = np.abs(self._offset[(self._offset != 0) & (self._usual > 0)])
        seen = MAD_TO_DEVIATION * float(np.median(sizes)) if len(sizes) else 0.0
        return float(np.average([seen, _ASSUMED_SPREAD], weights=[len(sizes), _ASSUMED_DAYS]))

    def _closing_run(self) -> Bools:
        """The last days, if they are all off in one direction: the level may have moved.

        They are held against the weeks before, since the nearby weeks include the change.
        """
        totals = self._weeks.totals
        before = totals[: max(len(totals) - _NEARBY_WEEKS, 1)][-_NEARBY_WEEKS:]
        offsets = np.log((totals + 1) / (_upper_median(before.T) + 1))
        places = np.flatnonzero(self._open & ~np.isnan(offsets))[::-1]
        offsets, deviations = offsets.flat[places], self._deviation.flat[places]
        length = int(np.cumprod(offsets * np.sign(offsets[:1]) > deviations / 2).sum())
        run = np.zeros(totals.shape, dtype=bool)
        if length >= _NEW_LEVEL_DAYS:
            level = np.median(offsets[: _NEW_LEVEL_DAYS + 1])
            run.flat[places[:length]] = (np.abs(offsets - level) < self._limit.flat[places])[
                :length
            ]
        return run


def nearby_median(values: Floats) -> Floats:
    """For each week, along the first axis."""
    margin = np.full((_NEARBY_WEEKS, *values.shape[1:]), np.nan)
    padded = np.concatenate([margin, values, margin])
    return _upper_median(sliding_window_view(padded, 2 * _NEARBY_WEEKS + 1, axis=0))


def _upper_median(values: Floats) -> Floats:
    """Along the last axis, passing over NaN. Of two middle values it takes the higher, so that
    in a history of two weeks a holiday is the odd one, and not the normal day beside it."""
    middle = (~np.isnan(values)).sum(axis=-1, keepdims=True) // 2
    return np.take_along_axis(np.sort(values), middle, axis=-1)[..., 0]


def _heaviest_run(chosen: Bools, weights: Floats) -> tuple[slice, float]:
    """Of the unbroken runs of chosen intervals, the one with most weight, and that weight."""
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False)).reshape(-1, 2)
    runs = [(slice(start, end), float(weights[start:end].sum())) for start, end in edges]
    return max(runs, key=lambda run: run[1], default=(slice(0, 0), 0.0))
