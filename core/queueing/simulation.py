"""One week of a roster, played call by call.

Calls are answered first come, first served, by the agent who has been free for longest. So the
moment at which an agent would reach a call depends only on the calls before it, and one pass over
the calls with a heap of agents does the work of an event list. Times are in seconds from Monday
00:00.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heapreplace
from math import inf

import numpy as np

from core.model.plan import Plan
from core.model.roster import Shift
from core.model.week import WEEK_MINUTES, Floats, WeekGrid

Stints = tuple[tuple[float, float], ...]
"""The (start, end) of each stretch that one shift spends on the phones, in order."""

_WEEK_SECONDS = 60 * WEEK_MINUTES
_WARM_UP_SECONDS = 6 * 3600  # of Sunday evening, so that Monday starts with Sunday's queue


@dataclass(frozen=True)
class Tally:
    """A week's calls. "In time" and "early" both mean within the threshold."""

    offered: int
    answered_in_time: int
    abandoned_early: int
    abandoned: int


@dataclass(frozen=True, eq=False)
class Centre:
    """What stays the same from one played week to the next."""

    grid: WeekGrid
    shifts: tuple[Stints, ...]  # like shifts lie side by side
    productive_share: float
    handle_seconds: Floats  # by interval
    patience_seconds: float | None
    threshold_seconds: float

    @classmethod
    def of(cls, plan: Plan) -> "Centre":
        rostered = plan.roster.shifts() if plan.roster else ()
        shifts = sorted(rostered, key=lambda shift: (shift.minutes, shift.first_minute))
        rules = plan.rules
        return cls(
            plan.grid,
            tuple(stints for shift in shifts if (stints := _stints(shift))),
            rules.productive_share,
            plan.handle_seconds,
            rules.patience_seconds,
            rules.target_seconds,
        )

    def play(self, rates: Floats, rng: np.random.Generator) -> Tally:
        """`rates` is in calls an interval. Handle time and patience are exponential, as in
        Erlang A, and a call takes the handle time of the interval in which it came."""
        length = self.grid.interval_seconds
        intervals = np.arange(-_WARM_UP_SECONDS // length, self.grid.size)
        intervals = np.repeat(intervals, rng.poisson(rates[intervals]))
        arrivals = np.sort(intervals + rng.random(len(intervals))) * length
        handles = rng.exponential(self.handle_seconds[intervals])
        if self.patience_seconds is None:
            deadlines = self._next_closing(arrivals)
        else:
            deadlines = arrivals + rng.exponential(self.patience_seconds, len(arrivals))
        reached = reach_calls(arrivals, deadlines, handles, _round_the_circle(self._present(rng)))

        counts, answered = arrivals >= 0, reached <= deadlines
        in_time = answered & (reached - arrivals <= self.threshold_seconds)
        abandoned = ~answered & (self.patience_seconds is not None)
        early = abandoned & (deadlines - arrivals <= self.threshold_seconds)
        return Tally(*(int(calls[counts].sum()) for calls in (counts, in_time, early, abandoned)))

    def _present(self, rng: np.random.Generator) -> list[Stints]:
        """Shrinkage takes whole shifts, evenly through the week and different ones each week."""
        taken = np.floor(rng.random() + self.productive_share * np.arange(len(self.shifts) + 1))
        return [self.shifts[index] for index in np.flatnonzero(np.diff(taken))]

    def _next_closing(self, arrivals: Floats) -> Floats:
        """Callers who never hang up are still cut off once nobody is on shift. Otherwise the
        night's calls would all be holding when the centre opens."""
        spans = [(stints[0][0], stints[-1][1]) for stints in _round_the_circle(self.shifts)]
        starts, ends = np.array(sorted([(-inf, -inf), *spans])).T
        ends = np.maximum.accumulate(ends)
        is_last = np.append(starts[1:] > ends[:-1], True)
        closings = np.minimum.accumulate(np.where(is_last, ends, inf)[::-1])[::-1]
        return np.maximum(closings[np.searchsorted(starts, arrivals, side="right") - 1], arrivals)


def reach_calls(
    arrivals: Floats, deadlines: Floats, handles: Floats, shifts: Sequence[Stints]
) -> Floats:
    """When an agent is free for each call; infinite if none ever is. `arrivals` is ascending.

    The call is answered if that is no later than its deadline, and otherwise takes nobody's time.
    An agent finishes the call in hand, and then takes the whole of a break or goes home.
    """
    ends, breaks, agents = [inf], [inf], [(inf, 0)]  # stint 0 stands for "nobody is left"
    for stints in shifts:
        agents.append((stints[0][0], len(ends)))
        ends += [end for _, end in stints]
        resumes = [start for start, _ in stints[1:]] + [inf]
        breaks += [resume - end for resume, (_, end) in zip(resumes, stints, strict=True)]
    heapify(agents)  # of (free from, stint)

    reached = []
    for arrival, deadline, handle in zip(
        *map(_floats, (arrivals, deadlines, handles)), strict=True
    ):
        while True:
            free, stint = agents[0]
            start = free if free > arrival else arrival  # max() is much slower
            if start <= ends[stint]:
                break
            if breaks[stint] == inf:
                heappop(agents)
            else:
                heapreplace(agents, (max(free, ends[stint]) + breaks[stint], stint + 1))
        if start <= deadline:
            heapreplace(agents, (start + handle, stint))
        reached.append(start)
    return np.array(reached)


def _floats(values: Floats) -> Iterator[float]:
    """Python's own floats, which are faster one at a time than NumPy's, without a list of them."""
    return iter(memoryview(np.ascontiguousarray(values, dtype=float)))  # type: ignore[arg-type]


def _stints(shift: Shift) -> Stints:
    starts = [0, *(pause.offset + pause.minutes for pause in shift.breaks)]
    ends = [*(pause.offset for pause in shift.breaks), shift.minutes]
    first = shift.first_minute
    pairs = zip(starts, ends, strict=True)
    return tuple((60.0 * (first + a), 60.0 * (first + b)) for a, b in pairs if b > a)


def _round_the_circle(shifts: Sequence[Stints]) -> list[Stints]:
    """With last week's shifts that reach the warm-up, and next week's that take the last calls."""

    def moved(stints: Stints, seconds: float) -> Stints:
        return tuple((start + seconds, end + seconds) for start, end in stints)

    late = _WEEK_SECONDS - _WARM_UP_SECONDS
    before = [moved(stints, -_WEEK_SECONDS) for stints in shifts if stints[-1][1] > late]
    after = [moved(stints, _WEEK_SECONDS) for stints in shifts if stints[0][0] < _WARM_UP_SECONDS]
    return [*before, *shifts, *after]
