"""Which intervals each tour covers: a_ij in the paper, with and without its breaks."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from core.model.shift_types import BreakRule, ShiftType
from core.model.week import DAY_MINUTES, Floats, Ints, WeekGrid
from core.solver.tours import OFF


def break_offsets(rule: BreakRule) -> Ints:
    """The minutes into a shift at which the break may be placed."""
    step = 5 if rule.minutes % 15 else 15
    return np.unique([*range(rule.earliest, rule.latest, step), rule.latest])


def duty_by_minute(kind: ShiftType) -> Floats:
    """The chance of being on duty in each minute of a shift, before its breaks are placed."""
    duty = np.ones(kind.minutes)
    for rule in kind.breaks:
        offsets = break_offsets(rule)
        for offset in offsets:
            duty[offset : offset + rule.minutes] -= 1 / len(offsets)
    return duty


def by_interval(grid: WeekGrid, first_minute: int, by_minute: Floats) -> tuple[Ints, Floats]:
    """The intervals under a stretch of minutes, and its mean over each."""
    first, lead = divmod(first_minute, grid.interval_minutes)
    sums = np.bincount((lead + np.arange(len(by_minute))) // grid.interval_minutes, by_minute)
    return (first + np.arange(len(sums))) % grid.size, sums / grid.interval_minutes


def coverage(
    grid: WeekGrid, profiles: Sequence[Floats], kinds: Ints, starts: Ints
) -> sparse.csr_array:
    """As (tours, intervals). `profiles` has each shift type's presence by minute of a shift."""
    tours, days = np.nonzero(starts != OFF)
    keys = np.column_stack([kinds[tours], days * DAY_MINUTES + starts[tours, days]])
    codes, which = np.unique(keys @ [7 * DAY_MINUTES, 1], return_inverse=True)
    shifts = np.zeros((len(codes), grid.size))
    for row, code in zip(shifts, codes.tolist(), strict=True):
        kind, first_minute = divmod(code, 7 * DAY_MINUTES)
        intervals, shares = by_interval(grid, first_minute, profiles[kind])
        row[intervals] = shares
    worked = sparse.csr_array((np.ones(len(tours)), (tours, which)), (len(starts), len(codes)))
    return worked @ sparse.csr_array(shifts.round(9))
