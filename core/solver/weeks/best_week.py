"""The best choice of days and lengths for a total of hours: an exact dynamic program.

Lengths are counted in steps above the shortest. Monday to Thursday and Friday to Sunday are each
worked out for every set of days and every total, and the halves are then joined. Every array has a
last axis of anchors, the windows within which the starts must lie, and all are solved at once.
"""

from collections.abc import Mapping, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.model.week import Bools, Floats, Ints

Values = NDArray[np.float32]
Days = tuple[bool, ...]
"""Whether each day is worked."""

_HALVES = (range(4), range(4, 7))


class Choice(NamedTuple):
    value: float
    anchor: int
    pair: int
    halves: tuple[list[Values], ...]


class _Half:
    """The sets of days are built up a day at a time, and only those that some pattern has."""

    def __init__(self, days: range, patterns: Sequence[Days], lengths: int) -> None:
        self._days, self._lengths = days, lengths
        self._levels: list[tuple[Ints, Ints]] = []  # the earlier sets that rest, and that work
        self.sets: dict[Days, int] = {(): 0}
        for day in days:
            wanted = sorted(
                {each[days.start : day + 1] for each in patterns}, key=lambda s: s[::-1]
            )
            parents = np.array([self.sets[each[:-1]] for each in wanted], np.int64)
            resting = sum(not each[-1] for each in wanted)
            self._levels.append((parents[:resting], parents[resting:]))
            self.sets = {each: place for place, each in enumerate(wanted)}
        self.totals = len(days) * (lengths - 1) + 1

    def tables(self, worth: Values) -> list[Values]:
        """Before each day and after the last, the best worth by (set of days, total, anchor)."""
        extra, anchors = self._lengths - 1, worth.shape[2]
        tables = [np.zeros((1, 1, anchors), np.float32)]
        for day, (resting, working) in zip(self._days, self._levels, strict=True):
            before = tables[-1]
            totals = before.shape[1]
            after = np.full(
                (len(resting) + len(working), totals + extra, anchors), -np.inf, np.float32
            )
            after[: len(resting), :totals] = before[resting]
            if len(working):
                # Each length's sums are written one place further along than the last one's.
                sums = np.full(
                    (extra + 1, len(working), totals + extra, anchors), -np.inf, np.float32
                )
                strides = (sums.strides[0] + sums.strides[2], *sums.strides[1:])
                slanted = np.ndarray(
                    (extra + 1, len(working), totals, anchors), np.float32, sums, 0, strides
                )
                np.add(before[working], worth[day, :, None, None], out=slanted)
                sums.max(axis=0, out=after[len(resting) :])
            tables.append(after)
        return tables

    def traced(self, tables: list[Values], worth: Values, row: int, anchor: int) -> dict[int, int]:
        """By day worked, the length behind one entry of the last table."""
        place, total = divmod(row, self.totals)
        lengths = {}
        for level in reversed(range(len(self._days))):
            resting, working = self._levels[level]
            if place < len(resting):
                place = resting[place]
                continue
            place, day = working[place - len(resting)], self._days[level]
            before, own = tables[level][place, :, anchor].tolist(), worth[day, :, anchor].tolist()
            fitting = range(max(total - len(before) + 1, 0), min(total + 1, self._lengths))
            lengths[day] = max((before[total - n] + own[n], n) for n in fitting)[1]
            total -= lengths[day]
        return lengths


class WeekProgram:
    """`totals` has, by number of days, the totals allowed and a charge for each."""

    def __init__(
        self, patterns: Sequence[Days], lengths: int, totals: Mapping[int, Mapping[int, float]]
    ) -> None:
        patterns = [each for each in patterns if totals.get(sum(each))]
        self._halves = tuple(_Half(days, patterns, lengths) for days in _HALVES)
        first, second = self._halves
        rows: list[Ints] = [np.empty((2, 0), np.int64)]
        charges = [np.empty(0)]
        kinds = [np.empty((2, 0), np.int64)]
        for pattern in patterns:
            early, late = pattern[: len(_HALVES[0])], pattern[len(_HALVES[0]) :]
            allowed = totals[sum(pattern)]
            rest = np.array([*allowed])[:, None] - np.arange(sum(early) * (lengths - 1) + 1)
            which, own = np.nonzero((rest >= 0) & (rest <= sum(late) * (lengths - 1)))
            starts = first.sets[early] * first.totals, second.sets[late] * second.totals
            rows.append(np.stack([starts[0] + own, starts[1] + rest[which, own]]))
            charges.append(np.array([*allowed.values()])[which])
            days = sum(worked << day for day, worked in enumerate(pattern))
            kinds.append(np.stack([np.full(len(which), days), np.array([*allowed])[which]]))
        # By pair: its days as bits, and its total. Pairs with the same two lie together.
        self.days, self.totals = np.hstack(kinds)
        self._rows = np.hstack(rows)  # (2, pairs), into the last table of each half
        self._charges = np.concatenate(charges).astype(np.float32)[:, None]
        self._is_charged = bool(self._charges.any())

    def solve(self, worth: Values, wage: float = 1) -> Choice | None:
        """For worth by (day, length, anchor). Charges are in hours of `wage`."""
        if not (self._rows.size and worth.size):
            return None
        values, halves = self._values(worth, wage)
        pair, anchor = divmod(int(values.argmax()), worth.shape[2])
        value = float(values[pair, anchor])
        return Choice(value, anchor, pair, halves) if value > -np.inf else None

    def best_of_each(self, worth: Values, wage: float, firsts: Ints) -> Values:
        """For each run of pairs that starts at one of `firsts`."""
        if not (self._rows.size and worth.size):
            return np.full(len(firsts), -np.inf, np.float32)
        values = self._values(worth, wage)[0]
        return np.maximum.reduceat(values.ravel(), firsts * worth.shape[2])

    def narrowed(self, kept: Bools, charges: Floats) -> "WeekProgram":
        """With only these pairs, and these charges for them."""
        other = copy(self)
        other._rows, other.days, other.totals = (
            self._rows[:, kept],
            self.days[kept],
            self.totals[kept],
        )
        other._charges = charges[kept].astype(np.float32)[:, None]
        other._is_charged = bool(other._charges.any())
        return other

    def _values(self, worth: Values, wage: float) -> tuple[Values, tuple[list[Values], ...]]:
        """By (pair, anchor)."""
        halves = tuple(half.tables(worth) for half in self._halves)
        first, second = (tables[-1].reshape(-1, worth.shape[2]) for tables in halves)
        values = first.take(self._rows[0], axis=0)
        values += second.take(self._rows[1], axis=0)
        if self._is_charged:
            values -= np.float32(wage) * self._charges
        return values, halves

    def lengths(self, choice: Choice, worth: Values) -> dict[int, int]:
        """By day worked."""
        lengths: dict[int, int] = {}
        rows = self._rows[:, choice.pair].tolist()
        for half, tables, row in zip(self._halves, choice.halves, rows, strict=True):
            lengths |= half.traced(tables, worth, row, choice.anchor)
        return dict(sorted(lengths.items()))
