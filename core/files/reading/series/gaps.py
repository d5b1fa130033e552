"""Tells an interval whose figure is missing from one in which the centre is closed.

Arrays are (days, intervals of a day), for one queue.
"""

import numpy as np

from core.model.week import Bools, Floats

_LONGEST_GAP_MINUTES = 180
_FEW_CALLS = 3


def usual_times(known: Bools) -> Bools:
    """Where at least half of the other days have a figure."""
    others = known.any(axis=1).sum() - known.any(axis=1, keepdims=True)
    return 2 * (known.sum(axis=0) - known) >= np.maximum(others, 1)


def missing_intervals(known: Bools, empty: Bools, weekdays: Bools, minutes: int) -> Bools:
    """Short holes within a day, at times when other days have calls; and a lone one at its edge.

    `empty` marks cells that are there but blank, as against rows that are not there at all.
    """
    usual = usual_times(known) | (known.any(axis=1).sum() == 1)
    slots = np.arange(known.shape[1])
    before = np.maximum.accumulate(np.where(known, slots, -1), axis=1)
    after = np.minimum.accumulate(np.where(known, slots, len(slots))[:, ::-1], axis=1)[:, ::-1]
    is_inside = (before >= 0) & (after < len(slots))
    is_short = (after - before - 1) * minutes < _LONGEST_GAP_MINUTES
    holes = ~known & usual
    # Weekends often open later than weekdays, so only a weekday's edge is suspect.
    is_alone = holes & (holes.sum(axis=1, keepdims=True) <= 2) & (known.sum(axis=0) > 1)
    is_alone &= ~np.roll(holes, 1, axis=1) & ~np.roll(holes, -1, axis=1)
    at_edge = is_alone & ((empty & weekdays[:, None]) | usual.all())
    return (holes & is_inside & is_short) | (at_edge & known.any(axis=1, keepdims=True))


def leaves_out_zeros(calls: Floats, holes: Bools) -> bool:
    """Many exports have no row for an interval with no calls. Then the holes are in quiet times."""
    beside = calls[np.roll(holes, 1, axis=1) | np.roll(holes, -1, axis=1)]
    beside = beside[beside >= 0]
    return len(beside) > 0 and not (calls == 0).any() and bool(np.median(beside) <= _FEW_CALLS)


def estimated(calls: Floats, missing: Bools) -> Floats:
    """The other days' calls at that time, scaled to the day's size; else its neighbours' mean."""
    known = ~np.isnan(calls)
    shape = np.nansum(calls, axis=0) / np.maximum(known.sum(axis=0), 1)
    filled = calls.copy()
    for day in np.flatnonzero(missing.any(axis=1)):
        usual, slots = shape[known[day]].sum(), np.flatnonzero(missing[day])
        guess = shape[slots] * (np.nansum(calls[day]) / usual if usual else 1)
        if known[day].any():
            between = np.interp(slots, np.flatnonzero(known[day]), calls[day, known[day]])
            guess = np.where(known[:, slots].any(axis=0), guess, between)
        filled[day, slots] = guess.round(2)
    return filled
