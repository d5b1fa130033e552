"""Which intervals each tour covers: a_ij in the paper, with and without its breaks."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy import sparse

from core.model.hours import WeeklyHours
from core.model.shift_types import BreakRule, ShiftType
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Bools, Floats, Ints, WeekGrid
from core.solver.tours import OFF
from core.solver.week import Stretches


@lru_cache(256)
def break_offsets(rule: BreakRule) -> Ints:
    """The minutes into a shift at which the break may be placed."""
    step = 5 if rule.minutes % 15 else 15
    return np.unique([*range(rule.earliest, rule.latest, step), rule.latest])


def duty_by_minute(kind: ShiftType) -> Floats:
    """The chance of being on duty in each minute of a shift, before its breaks are placed."""
    return duty_in(kind.minutes, kind.breaks)


def duty_in(minutes: int, breaks: Sequence[BreakRule]) -> Floats:
    """As `duty_by_minute`, for a shift of no type."""
    duty = np.ones(minutes)
    for rule in breaks:
        offsets = break_offsets(rule)
        for offset in offsets:
            duty[offset : offset + rule.minutes] -= 1 / len(offsets)
    return duty


def shifts_worked(kinds: Ints, starts: Ints) -> tuple[list[tuple[int, int]], sparse.csr_array]:
    """Every (shift type, first minute) that some tour works, and which, as (tours, shifts)."""
    tours, days = np.nonzero(starts != OFF)
    codes = kinds[tours] * WEEK_MINUTES + days * DAY_MINUTES + starts[tours, days]
    codes, which = np.unique(codes, return_inverse=True)
    worked = sparse.csr_array((np.ones(len(tours)), (tours, which)), (len(starts), len(codes)))
    return [divmod(code, WEEK_MINUTES) for code in codes.tolist()], worked


def coverage(
    grid: WeekGrid,
    profiles: Sequence[Floats],
    shifts: list[tuple[int, int]],
    circle: bool = True,
    whole: WeeklyHours | None = None,
) -> sparse.csr_array:
    """As (shifts, intervals). `profiles` has each shift type's presence by minute of a shift.

    With `whole`, the opening hours, an interval counts only if it is worked throughout.
    """
    cover = np.zeros((len(shifts), grid.size))
    for row, (kind, first_minute) in zip(cover, shifts, strict=True):
        first, lead = divmod(first_minute, grid.interval_minutes)
        intervals = (lead + np.arange(len(profiles[kind]))) // grid.interval_minutes
        sums = np.bincount(intervals, profiles[kind])
        if whole:
            sums *= worked_throughout(grid, whole, lead, ((0, len(profiles[kind])),))
        sums = sums if circle else sums[: grid.size - first]
        row[(first + np.arange(len(sums))) % grid.size] = sums / grid.interval_minutes
    return sparse.csr_array(cover.round(9))


@lru_cache(4096)
def worked_throughout(
    grid: WeekGrid, opening: WeeklyHours, lead: int, stretches: Stretches
) -> Bools:
    """By interval of a shift that starts `lead` minutes into one. So the minimum staff holds in
    every minute. Part of an interval will do, where the centre opens or closes at that point."""
    step = grid.interval_minutes
    spans = [span for day in range(7) for span in opening.spans(day)]
    counts = np.ones(-(-(lead + sum(stretches[-1])) // step), bool)
    for offset, minutes in stretches:
        for at, edges in (
            (lead + offset, [s.start for s in spans]),
            (lead + offset + minutes, [s.end for s in spans]),
        ):
            if at % step and all((edge - at) % step for edge in edges):
                counts[at // step] = False
    return counts
