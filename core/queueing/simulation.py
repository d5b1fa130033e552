"""One week of a roster, played call by call.

Calls are answered first come, first served, by the agent who has been free for longest. So the
moment at which an agent would reach a call depends only on the calls before it, and one pass over
the calls with a heap of agents does the work of an event list. Times are in seconds from Monday
00:00.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heapify, heappop, heapreplace
from math import inf

import numpy as np

from core.model.plan import Plan
from core.model.roster import Pause, Shift
from core.model.week import DAY_MINUTES, WEEK_MINUTES, Floats, WeekGrid

Stints = tuple[tuple[float, float], ...]
"""The (start, end) of each stretch that one shift spends on the phones, with breaks between."""

_WEEK_SECONDS = 60 * WEEK_MINUTES
_WARM_UP_SECONDS = 6 * 3600  # of Sunday evening, so that Monday starts with Sunday's queue


@dataclass(frozen=True)
class Tally:
    """A week's calls. "In time" and "early" both mean within the threshold."""

    offered: int
    answered_in_time: int
    abandoned_early: int
    abandoned: int
    waited_seconds: float = field(default=0.0, compare=False)  # by the calls that were answered
    handled_seconds: float = field(default=0.0, compare=False)


@dataclass(frozen=True, eq=False)
class Centre:
    """What stays the same from one played week to the next."""

    grid: WeekGrid
    shifts: tuple[Stints, ...]  # like shifts lie side by side
    productive_share: float
    handle_seconds: Floats  # by interval
    patience_seconds: float | None
    threshold_seconds: float
    call_spread: float | None = None  # of lognormal handle times; None: exponential
    carried_in: tuple[Stints, ...] | None = None  # last week's, in its own time; None: a circle

    @classmethod
    def of(cls, plan: Plan) -> "Centre":
        rules = plan.rules
        return cls(
            plan.grid,
            _sittings(plan.roster.shifts() if plan.roster else ()),
            rules.productive_share,
            plan.handle_seconds,
            rules.patience_seconds,
            rules.target_seconds,
            plan.simulated.call_spread,
            None if plan.carried_in is None else _sittings(plan.carried_in),
        )

    def play(
        self,
        rates: Floats,
        rng: np.random.Generator,
        longer: float = 1,
        present: Floats | None = None,
    ) -> Tally:
        """`rates` is in calls an interval. A call's mean length is that of the interval in which
        it came, times `longer`. `present` multiplies, by day, the people whom shrinkage leaves."""
        length = self.grid.interval_seconds
        intervals = np.arange(-_WARM_UP_SECONDS // length, self.grid.size)
        intervals = np.repeat(intervals, rng.poisson(rates[intervals]))
        arrivals = np.sort(intervals + rng.random(len(intervals))) * length
        handles = self._lengths(longer * self.handle_seconds[intervals], rng)
        if self.patience_seconds is None:
            deadlines = self._next_closing(arrivals)
        else:
            deadlines = arrivals + rng.exponential(self.patience_seconds, len(arrivals))
        shares = self.productive_share * (np.ones(7) if present is None else present)
        carried_in = self.carried_in and _present(self.carried_in, shares[[0] * 7], rng)
        shifts = _round_the_circle(_present(self.shifts, shares, rng), carried_in)
        reached = reach_calls(arrivals, deadlines, handles, shifts)

        counts, answered = arrivals >= 0, reached <= deadlines
        in_time = answered & (reached - arrivals <= self.threshold_seconds)
        abandoned = ~answered & (self.patience_seconds is not None)
        early = abandoned & (deadlines - arrivals <= self.threshold_seconds)
        taken = counts & answered
        return Tally(
            offered=int(counts.sum()),
            answered_in_time=int(in_time[counts].sum()),
            abandoned_early=int(early[counts].sum()),
            abandoned=int(abandoned[counts].sum()),
            waited_seconds=float((reached - arrivals)[taken].sum()),
            handled_seconds=float(handles[taken].sum()),
        )

    def _lengths(self, means: Floats, rng: np.random.Generator) -> Floats:
        if self.call_spread is None:
            return rng.exponential(means)
        sigma = np.sqrt(np.log1p(self.call_spread**2))
        return means * rng.lognormal(-(sigma**2) / 2, sigma, len(means))

    def _next_closing(self, arrivals: Floats) -> Floats:
        """Callers who never hang up are still cut off once nobody is on shift. Otherwise the
        night's calls would all be holding when the centre opens."""
        spans = [
            (stints[0][0], stints[-1][1])
            for stints in _round_the_circle(self.shifts, self.carried_in)
        ]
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


def _sittings(shifts: Iterable[Shift]) -> tuple[Stints, ...]:
    """With like ones side by side.

    A break that starts late ends late. A meeting, the gap of a split shift and hours away end on
    time, so each parts a shift into two sittings.
    """
    sittings = []
    for shift in shifts:
        first, start = shift.first_minute, 0
        sitting: list[tuple[float, float]] = []
        for pause in (*shift.pauses, None):
            end = pause.offset if pause else shift.minutes
            if end > start:
                sitting.append((60.0 * (first + start), 60.0 * (first + end)))
            if sitting and not (pause and pause.kind is Pause.BREAK):
                sittings.append(tuple(sitting))
                sitting = []
            start = end + (pause.minutes if pause else 0)
    return tuple(sorted(sittings, key=lambda stints: (stints[-1][1] - stints[0][0], stints[0][0])))


def _present(shifts: Sequence[Stints], shares: Floats, rng: np.random.Generator) -> list[Stints]:
    """Whole shifts are lost, evenly and different ones each week. `shares` stay, by day."""
    days = [int(stints[0][0] // (60 * DAY_MINUTES)) % 7 for stints in shifts]
    kept = np.floor(rng.random() + np.cumsum([0, *shares[days]]).round(9))
    return [shifts[index] for index in np.flatnonzero(np.diff(kept)).tolist()]


def _round_the_circle(
    shifts: Sequence[Stints], carried_in: Sequence[Stints] | None = None
) -> list[Stints]:
    """With last week's shifts that reach the warm-up, and next week's that take the last calls.

    This week's stand in for those, except where the shifts that run into Monday are known.
    """

    def moved(stints: Stints, seconds: float) -> Stints:
        return tuple((start + seconds, end + seconds) for start, end in stints)

    earlier = list(shifts)
    if carried_in is not None:
        earlier = [*(stints for stints in shifts if stints[-1][1] <= _WEEK_SECONDS), *carried_in]
    late = _WEEK_SECONDS - _WARM_UP_SECONDS
    before = [moved(stints, -_WEEK_SECONDS) for stints in earlier if stints[-1][1] > late]
    after = [moved(stints, _WEEK_SECONDS) for stints in shifts if stints[0][0] < _WARM_UP_SECONDS]
    return [*before, *shifts, *after]
