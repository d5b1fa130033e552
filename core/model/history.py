"""Calls that really came, day by day."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import compress

import numpy as np

from core.model.errors import InputError
from core.model.week import Floats, WeekGrid

MEASURES = ("calls", "handle_seconds", "abandoned", "wait_seconds")  # in History's own order
ALL_MEASURES = (*MEASURES, "forecasts", "absence")


@dataclass(frozen=True, eq=False)
class History:
    """Each array is (days, intervals of a day), with NaN where the source had no value."""

    grid: WeekGrid
    days: tuple[date, ...]  # ascending; a day with no data at all is absent
    calls: Floats  # offered
    handle_seconds: Floats | None = None  # the mean for a call
    abandoned: Floats | None = None
    wait_seconds: Floats | None = None  # the total over all calls, answered or not
    excluded: frozenset[date] = frozenset()  # days not to learn from
    included: frozenset[date] = frozenset()  # days to learn from, however unusual they look
    forecasts: Floats | None = None  # the user's own, which may run on past the last calls
    absence: Floats | None = None  # unplanned, as a share of the people rostered, from 0 to 1
    parts: tuple[tuple[str, "History"], ...] = ()  # each queue's, by name. The rest is of them all

    def __post_init__(self) -> None:
        if not self.days or list(self.days) != sorted(set(self.days)):
            raise InputError("A history needs at least one day, each once and in order.")
        for measure in ALL_MEASURES:
            if getattr(self, measure) is None:
                continue
            values = np.array(getattr(self, measure), dtype=float)
            if values.shape != (len(self.days), self.grid.per_day):
                raise InputError("A history needs one value for each interval of each day.")
            if (values < 0).any() or np.isinf(values).any():
                raise InputError("A history cannot hold negative or infinite values.")
            values.flags.writeable = False
            object.__setattr__(self, measure, values)
        if self.absence is not None and (self.absence > 1).any():
            raise InputError("A history's absence cannot be over 100% of the people rostered.")

    @cached_property
    def days_with_calls(self) -> tuple[date, ...]:
        """Those whose calls are known, if only in part. Others may have just a forecast."""
        return tuple(compress(self.days, np.isfinite(self.calls).sum(axis=1)))

    def before(self, day: date) -> "History":
        """Raises InputError if that leaves nothing."""
        count = bisect_left(self.days, day)
        measures = {name: getattr(self, name) for name in ALL_MEASURES}
        earlier = {name: values[:count] for name, values in measures.items() if values is not None}
        parts = tuple((name, own.before(day)) for name, own in self.parts if own.days[0] < day)
        return replace(self, days=self.days[:count], parts=parts, **earlier)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, History)
            and (self.grid, self.days, self.parts) == (other.grid, other.days, other.parts)
            and (self.excluded, self.included) == (other.excluded, other.included)
            and all(_same(getattr(self, name), getattr(other, name)) for name in ALL_MEASURES)
        )

    def __hash__(self) -> int:
        return hash((self.grid, self.days, self.excluded))


def on_days(values: Floats, own: Sequence[date], days: Sequence[date]) -> Floats:
    """A row for each of `days`, from values whose first rows are `own`. The rest are not known."""
    rows, unknown = dict(zip(own, values, strict=False)), np.full(values.shape[1], np.nan)
    return np.array([rows.get(day, unknown) for day in days])


def _same(first: Floats | None, second: Floats | None) -> bool:
    if first is None or second is None:
        return first is second
    return np.array_equal(first, second, equal_nan=True)
