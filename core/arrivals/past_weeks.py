"""A history laid out week by week, which is how every model reads it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from core.model.history import History
from core.model.week import Bools, Floats, Ints, WeekGrid

MOST_WEEKS = 52  # for the level, the shapes and the errors
ALL_WEEKS = 10 * 52  # for the seasons and the holidays
_WEEKS_TO_TELL_CLOSED = 5


def monday_of(day: date) -> date:
    return day - timedelta(day.weekday())


def ratio(top: Floats, bottom: Floats, otherwise: float = 0.0) -> Floats:
    """top ÷ bottom, or `otherwise` where there is nothing to divide by."""
    result = np.full(np.broadcast_shapes(np.shape(top), np.shape(bottom)), float(otherwise))
    return np.divide(top, bottom, out=result, where=bottom > 0)


def as_shares(rows: Floats) -> Floats:
    """Each row as parts of its sum. A row of zeros stays so."""
    return ratio(rows, rows.sum(axis=-1, keepdims=True))


def fading(count: int, half_life: float) -> Floats:
    """Weights for `count` things in time order. The last has 1."""
    return 0.5 ** (np.arange(count)[::-1] / half_life)


def origins(numbers: Ints, ahead: int) -> Ints:
    """For each week, how many were over `ahead` weeks before it. The last has them all."""
    return np.append(np.searchsorted(numbers, numbers[:-1] - ahead, "right"), len(numbers) - 1)


@dataclass(frozen=True, eq=False)
class PastWeeks:
    """The latest weeks that have any data, oldest first."""

    grid: WeekGrid
    mondays: tuple[date, ...]
    calls: Floats  # (weeks, 7, intervals of a day): NaN where unknown, 0 where closed

    @classmethod
    def of(cls, history: History, most: int = MOST_WEEKS) -> "PastWeeks":
        days = history.days_with_calls or history.days
        mondays = tuple(sorted({monday_of(day) for day in days}))[-most:]
        weeks = cls(history.grid, mondays, np.empty(0))
        calls = weeks.laid_out(history, history.calls)
        spanned = np.array([days[0] <= day <= days[-1] for day in weeks.days])
        return replace(weeks, calls=_zero_where_closed(calls, spanned.reshape(-1, 7)))

    @cached_property
    def days(self) -> list[date]:
        """Seven for each week."""
        return [monday + timedelta(day) for monday in self.mondays for day in range(7)]

    @property
    def next_monday(self) -> date:
        return self.mondays[-1] + timedelta(weeks=1)

    def laid_out(self, history: History, measure: Floats) -> Floats:
        """One of the history's arrays, in the shape of `calls`."""
        rows = {day: row for row, day in enumerate(history.days)}
        padded = np.vstack([measure, np.full(self.grid.per_day, np.nan)])
        return padded[[rows.get(day, -1) for day in self.days]].reshape(len(self.mondays), 7, -1)

    def latest(self, count: int = MOST_WEEKS) -> "PastWeeks":
        return replace(self, mondays=self.mondays[-count:], calls=self.calls[-count:])

    def without(self, days: Iterable[date]) -> "PastWeeks":
        unwanted = set(days)
        dropped = np.reshape([day in unwanted for day in self.days], (-1, 7, 1))
        return replace(self, calls=np.where(dropped, np.nan, self.calls))

    @cached_property
    def known(self) -> Bools:
        return ~np.isnan(self.calls)

    @cached_property
    def totals(self) -> Floats:
        """Calls by (week, day), made up for gaps. NaN where over half of a day is missing."""
        usual = ratio(np.nansum(self.calls, axis=0), self.known.sum(axis=0))
        covered = ratio((usual * self.known).sum(axis=2), usual.sum(axis=1), otherwise=1)
        totals = ratio(np.nansum(self.calls, axis=2), covered)
        return np.where(self.known.any(axis=2) & (covered >= 0.5), totals, np.nan)


def _zero_where_closed(calls: Floats, spanned: Bools) -> Floats:
    """Exports leave out the hours and days when the centre is shut. Any other gap stays unknown."""
    known = ~np.isnan(calls)
    listed = known.sum(axis=2) > 0
    year = slice(-MOST_WEEKS, None)
    seldom = 2 * known[year].sum(axis=0) < listed[year].sum(axis=0)[:, None]
    calls = np.where(~known & seldom & listed[..., None], 0, calls)
    lately = slice(-_WEEKS_TO_TELL_CLOSED, None)
    shut = 2 * listed[lately].sum(axis=0) < np.maximum(spanned[lately].sum(axis=0), 1)
    newly_open = listed[-2:].all(axis=0)
    return np.where((shut & ~newly_open)[:, None], 0, calls)
