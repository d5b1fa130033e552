"""Places the meetings that have a window, where they cost the least service.

Sessions of one activity never overlap, as whoever leads them cannot be in two.
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from math import ceil, gcd
from typing import cast

import numpy as np
from scipy import sparse

from core.model.edges import CIRCLE, Edges
from core.model.plan import Plan
from core.model.pools import cover_of, pools_of
from core.model.roster import Line, Pause, Roster
from core.model.time_off import Activity
from core.model.week import DAY_MINUTES, Bools, Floats, Ints
from core.solver import cbc
from core.solver.off_phones import Sessions, attendees, fixed_sessions, off_phones
from core.solver.pricing import forecast_worth, least_staff
from core.solver.program import Program
from core.solver.service import Worth
from core.solver.table import Curves

CouldAttend = Callable[[str, Ints, int], Floats]
"""For a name, starts and a length: the cost of rostering them in for each; inf if none could."""

_ROUNDS = 4
_SECONDS = 10
_BELOW_MINIMUM = 100  # times what anyone else is worth


class MeetingPlacer:
    """`curves` is what people on duty are worth, or else their cost by (interval, heads)."""

    def __init__(
        self, plan: Plan, curves: Worth | Floats, could: CouldAttend | None = None
    ) -> None:
        self._plan, self._edges, self._could = plan, plan.edges(), could
        self._worth = curves if isinstance(curves, Worth) else Curves(-curves)
        self._lines = {line.name: line for line in (plan.roster or Roster()).lines}
        bare = Roster(tuple(map(_without_meetings, self._lines.values())), plan.carried_in)
        self._cover = cover_of(plan, bare) if plan.rules.queues else bare.on_duty(plan.grid)[None]

    def best(self) -> Sessions:
        """Each in turn takes the best times beside the others, until none would move."""
        sessions = fixed_sessions(self._plan)
        free = [activity for activity in self._plan.activities if not activity.is_fixed]
        for _ in range(_ROUNDS if len(free) > 1 else 1):
            before = dict(sessions)
            for activity in free:
                sessions[activity] = {}
                sessions[activity] = self.place(activity, attendees(self._plan, activity), sessions)
            if sessions == before:
                break
        return sessions

    def place(self, activity: Activity, names: list[str], sessions: Sessions) -> dict[str, int]:
        """Times for as many of these people as can attend, beside the sessions there are."""
        starts, minutes = possible_starts(activity, self._edges), activity.minutes
        for taken in set(sessions.get(activity, {}).values()):
            starts = starts[np.abs(starts - taken) >= minutes]
        booked = off_phones(self._plan, sessions)
        extra = np.full((len(names), len(starts)), np.inf)
        for row, name in zip(extra, names, strict=True):
            row[:] = self._could(name, starts, minutes) if self._could else np.inf
            row[is_at_work(self._lines.get(name), starts, minutes, self._edges)] = 0
            for other in booked.get(name, ()):
                clash = (starts < other.first_minute + other.minutes) & (
                    other.first_minute < starts + minutes
                )
                row[clash] = np.inf
        able = np.isfinite(extra)
        if not able.any():
            return {}
        most = min(activity.at_once or len(names), len(names))
        losses = self._losses(starts, minutes, most, sessions, names)
        if activity.at_once is None:
            chosen = _together(losses, extra)
        else:
            chosen = _a_few_at_a_time(
                losses, extra, self._edges.minute(starts[:, None] - starts), minutes
            )
        return {name: int(starts[at]) for name, at in zip(names, chosen, strict=True) if at >= 0}

    def _losses(
        self, starts: Ints, minutes: int, most: int, sessions: Sessions, names: list[str]
    ) -> Floats:
        """As (starts, people attending): what their absence from the phones costs."""
        grid = self._plan.grid
        pool_of = pools_of(self._plan).of if self._plan.rules.queues else lambda _: 0
        cover, pools = self._cover.copy(), Counter(map(pool_of, names))
        for each, times in sessions.items():
            for (pool, first), count in Counter(
                (pool_of(n), at) for n, at in times.items()
            ).items():
                cover[pool] -= count * grid.cover([(first, each.minutes)])
        gone, spare = np.arange(most + 1)[:, None], cover.sum(axis=0) - least_staff(self._plan)
        dear = _BELOW_MINIMUM * max(
            np.abs(self._worth.gain(cover, pool, -1)).max() for pool in pools
        )
        losses = np.empty((len(starts), most + 1))
        for row, start in zip(losses, starts.tolist(), strict=True):
            share = grid.cover([(start, minutes)])
            at = np.flatnonzero(share)
            missing, off = (
                np.maximum(gone * share[at] - spare[at], 0),
                gone * share[at] / len(names),
            )
            lost = -sum(
                self._worth.gain(cover, pool, -count * off, at) for pool, count in pools.items()
            )
            row[:] = (lost + (dear + 1e-6) * missing * (1 + missing)).sum(axis=1)
        return losses - losses[:, :1]


def completed_sessions(plan: Plan) -> Sessions:
    """The times that the roster has, and a time for whoever has none and could have."""
    sessions, edges, placer = sessions_in(plan), plan.edges(), None
    lines = {line.name: line for line in (plan.roster or Roster()).lines}
    for activity in (each for each in plan.activities if not each.is_fixed):
        own, starts = sessions[activity], possible_starts(activity, edges)
        if own and activity.at_once is None:
            starts = np.array([next(iter(own.values()))])
        missing = [
            name
            for name in attendees(plan, activity)
            if name not in own
            and is_at_work(lines.get(name), starts, activity.minutes, edges).any()
        ]
        if own and activity.at_once is None:
            own.update(dict.fromkeys(missing, int(starts[0])))
        elif missing:
            placer = placer or MeetingPlacer(plan, forecast_worth(plan))
            own.update(placer.place(activity, missing, sessions))
    return sessions


def sessions_in(plan: Plan) -> Sessions:
    """As the roster has them, less any that no longer fit their activity or their shift."""
    sessions, edges = fixed_sessions(plan), plan.edges()
    lines = {line.name: line for line in (plan.roster or Roster()).lines}
    for activity in (each for each in plan.activities if not each.is_fixed):
        allowed, own = possible_starts(activity, edges).tolist(), dict[str, int]()
        for name in attendees(plan, activity):
            line = lines.get(name) or Line(name, "")
            for start in meeting_starts(line, activity.name, edges):
                if start in allowed and is_at_work(line, np.array(start), activity.minutes, edges):
                    own.setdefault(name, start)
        times = list(own.values())
        if activity.at_once is None and times:  # a shift that is moved takes its pauses along
            usual = max(times, key=times.count)
            own = {name: start for name, start in own.items() if start == usual}
        elif activity.at_once:
            own = {
                name: start
                for at, (name, start) in enumerate(own.items())
                if times[:at].count(start) < activity.at_once
                and not any(0 < abs(start - other) < activity.minutes for other in times[:at])
            }
        sessions[activity] = own
    return sessions


def meeting_starts(line: Line, name: str, edges: Edges = CIRCLE) -> list[int]:
    return [
        edges.minute(shift.first_minute + pause.offset)
        for shift in line.shifts
        for pause in shift.pauses
        if pause.kind is Pause.ACTIVITY and pause.name == name
    ]


def possible_starts(activity: Activity, edges: Edges = CIRCLE) -> Ints:
    """On the half hour, or more finely where its length or its window is."""
    window, last = activity.window, activity.window.end - activity.minutes
    times = np.unique(
        [*range(window.start, last, max(gcd(30, activity.minutes, window.start), 5)), last]
    )
    return edges.minute(
        np.concatenate([day * DAY_MINUTES + times for day in sorted(activity.days)])
    )


def is_at_work(line: Line | None, starts: Ints, minutes: int, edges: Edges = CIRCLE) -> Bools:
    """For the whole of that time, from each of these minutes of the week."""
    within = np.zeros(starts.shape, bool)
    for shift in line.shifts if line else ():
        for offset, length in shift.stretches:
            into = edges.minute(starts - shift.first_minute - offset)
            within |= (into >= 0) & (into + minutes <= length)
    return within


def forecast_curves(plan: Plan) -> Floats:
    """One queue's `forecast_worth`, as a cost by (interval, heads)."""
    return -cast(Curves, forecast_worth(plan)).heights


def _without_meetings(line: Line) -> Line:
    """Breaks make way for a meeting, so they are left out too."""
    kept = (Pause.SPLIT, Pause.ABSENCE)
    shifts = (replace(s, pauses=tuple(b for b in s.pauses if b.kind in kept)) for s in line.shifts)
    return replace(line, shifts=tuple(shifts))


def _together(losses: Floats, extra: Floats) -> Ints:
    """Each person's start, or -1: the time that most can attend, and of those the cheapest."""
    able = np.isfinite(extra)
    counts = able.sum(axis=0)
    costs = losses[np.arange(len(losses)), counts] + extra.sum(axis=0, where=able)
    best = np.lexsort((costs, -counts))[0]
    return np.where(able[:, best], best, -1)


def _a_few_at_a_time(losses: Floats, extra: Floats, apart: Ints, minutes: int) -> Ints:
    """Each person's start, or -1: as many as can attend, in the fewest sessions, at least cost.

    `apart` has the minutes from each start to each other. The columns are each (person, start)
    and then each (start, size of the session).
    """
    people, times = np.nonzero(np.isfinite(extra))
    count, most = len(apart), losses.shape[1] - 1
    at, sizes = np.divmod(np.arange(count * most), most)
    dear = 1 + np.ptp(losses) * ceil(len(extra) / most) + extra[people, times].max() * len(extra)
    attends = np.ones(len(people))
    by_person = sparse.csr_array((attends, (people, range(len(people)))), (len(extra), len(people)))
    by_start = sparse.csr_array((attends, (times, range(len(people)))), (count, len(people)))
    held = sparse.csr_array((np.ones(len(at)), (at, range(len(at)))))
    under_way = sparse.csr_array((apart >= 0) & (apart < minutes)) @ held
    program = Program(
        cost=np.append(extra[people, times] / dear - 3, losses[at, sizes + 1] / dear + 1),
        matrix=sparse.block_array(
            [[by_person, None], [by_start, -held.multiply(sizes + 1.0)], [None, under_way]],
            format="csc",
        ),
        limit=np.concatenate([np.ones(len(extra)), np.zeros(count), np.ones(count)]),
        equal=np.repeat([False, True, False], [len(extra), count, count]),
        most=np.ones(len(people) + len(at)),
        whole=np.ones(len(people) + len(at), bool),
    )
    program = replace(program, cost=1e4 * program.cost)  # CBC's tolerances are absolute
    values = cbc.solve(program, seconds=_SECONDS, options=("-maxNodes", "200")).values
    chosen = np.full(len(extra), -1)
    if values is not None:
        taken = values[: len(people)] > 0.5
        chosen[people[taken]] = times[taken]
    return chosen
