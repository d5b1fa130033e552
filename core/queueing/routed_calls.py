"""A week of several queues, played call by call.

A call goes to whoever has been free longest among those with it as a main skill, and failing that
as a backup. Someone who comes free takes the longest wait in their main skills, and failing that in
their backups. People finish the call in hand before they leave.

It is compiled, since a large centre needs tens of millions of calls: see docs/queues.md.
"""

# ruff: noqa: NPY002

import numpy as np
from numba import njit

from core.model.week import Floats, Ints

OFFERED, IN_TIME, ABANDONED_EARLY, ABANDONED = range(4)
_MOST_WAITING = 2048  # in one queue. Beyond that, whoever has waited longest has long given up
_NEVER = 1e18


@njit(cache=True, nogil=True)
def _in_order(levels: Ints) -> tuple[Ints, Ints]:
    """Each row's columns with a main skill and then with a backup, and where those two runs end."""
    order, ends = np.zeros(levels.shape, np.int64), np.zeros((len(levels), 3), np.int64)
    for row in range(len(levels)):
        for level in (1, 2):
            ends[row, level] = ends[row, level - 1]
            for column in range(levels.shape[1]):
                if levels[row, column] == level:
                    order[row, ends[row, level]] = column
                    ends[row, level] += 1
    return order, ends


@njit(cache=True, nogil=True)
def play(
    rates: Floats,
    agents: Ints,
    levels: Ints,
    slowness: Floats,
    handle: Floats,
    habits: Floats,
    length: float,
    sigma: float,
    seed: int,
) -> tuple[Floats, Floats]:
    """Tallies by queue, and the seconds of work that each pool began in each interval.

    `rates` and `handle` are by (interval, queue), and `agents` by (interval, pool). `habits` has
    each queue's patience and threshold. Lengths are lognormal by `sigma`, or below 0 exponential.
    """
    np.random.seed(seed)
    intervals, queues, pools = len(rates), len(levels), levels.shape[1]
    takers, taker_ends = _in_order(levels)
    skills, skill_ends = _in_order(levels.T.copy())
    tallies, worked = np.zeros((queues, 4)), np.zeros((intervals, pools))
    came, gives_up = np.zeros((queues, _MOST_WAITING)), np.zeros((queues, _MOST_WAITING))
    front, back = np.zeros(queues, np.int64), np.zeros(queues, np.int64)
    room = 1
    while room <= agents.max():
        room *= 2
    free_since = np.zeros((pools, room))
    longest, latest, busy = (
        np.zeros(pools, np.int64),
        np.zeros(pools, np.int64),
        np.zeros(pools, np.int64),
    )
    ends_at, ended_by, calls = np.zeros(pools * room + 1), np.zeros(pools * room + 1, np.int64), 0

    for interval in range(intervals):
        now, until, rate = interval * length, (interval + 1) * length, 0.0
        for queue in range(queues):
            rate += rates[interval, queue]
        rings = now - np.log(1 - np.random.random()) * length / rate if rate > 0 else _NEVER
        arriving = 0  # the pools before this one have the people that the interval gives them
        while True:
            pool, queue = -1, -1
            if arriving < pools:
                spare = (
                    busy[arriving]
                    + latest[arriving]
                    - longest[arriving]
                    - agents[interval, arriving]
                )
                if spare >= 0:
                    longest[arriving] = min(longest[arriving] + spare, latest[arriving])
                    arriving += 1
                    continue
                pool = arriving
            elif calls and ends_at[0] < min(rings, until):
                now, pool, calls, at = ends_at[0], ended_by[0], calls - 1, 0
                while 2 * at + 1 < calls:
                    child = 2 * at + 1
                    if child + 1 < calls and ends_at[child + 1] < ends_at[child]:
                        child += 1
                    if ends_at[child] >= ends_at[calls]:
                        break
                    ends_at[at], ended_by[at], at = ends_at[child], ended_by[child], child
                ends_at[at], ended_by[at] = ends_at[calls], ended_by[calls]
                busy[pool] -= 1
                if busy[pool] + latest[pool] - longest[pool] >= agents[interval, pool]:
                    continue
            elif rings < until:
                now, queue, drawn = rings, 0, np.random.random() * rate
                while queue < queues - 1 and drawn >= rates[interval, queue]:
                    drawn, queue = drawn - rates[interval, queue], queue + 1
                rings -= np.log(1 - np.random.random()) * length / rate
                tallies[queue, OFFERED] += 1
            else:
                break

            since = _NEVER
            if pool < 0:  # a call looks for someone
                for place in range(taker_ends[queue, 2]):
                    if place == taker_ends[queue, 1] and pool >= 0:
                        break
                    other = takers[queue, place]
                    if (
                        longest[other] < latest[other]
                        and free_since[other, longest[other] & (room - 1)] < since
                    ):
                        pool, since = other, free_since[other, longest[other] & (room - 1)]
                if pool < 0:
                    holds = -np.log(1 - np.random.random()) * habits[0, queue]
                    front[queue] += back[queue] - front[queue] == _MOST_WAITING
                    came[queue, back[queue] % _MOST_WAITING] = now
                    gives_up[queue, back[queue] % _MOST_WAITING] = now + holds
                    back[queue] += 1
                    continue
                longest[pool], since = longest[pool] + 1, now
            else:  # someone looks for a call
                for place in range(skill_ends[pool, 2]):
                    if place == skill_ends[pool, 1] and queue >= 0:
                        break
                    other = skills[pool, place]
                    while front[other] < back[other]:
                        at = front[other] % _MOST_WAITING
                        if gives_up[other, at] >= now:
                            if came[other, at] < since:
                                queue, since = other, came[other, at]
                            break
                        front[other] += 1
                        tallies[other, ABANDONED] += 1
                        tallies[other, ABANDONED_EARLY] += (
                            gives_up[other, at] - came[other, at] <= habits[1, other]
                        )
                if queue < 0:
                    free_since[pool, latest[pool] & (room - 1)] = now
                    latest[pool] += 1
                    continue
                front[queue] += 1

            tallies[queue, IN_TIME] += now - since <= habits[1, queue]
            if sigma < 0:
                takes = -np.log(1 - np.random.random())
            else:
                takes = np.exp(sigma * np.random.standard_normal() - sigma**2 / 2)
            takes *= handle[interval, queue] * slowness[queue, pool]
            worked[interval, pool] += takes
            busy[pool], at, calls = busy[pool] + 1, calls, calls + 1
            while at and ends_at[(at - 1) // 2] > now + takes:
                ends_at[at], ended_by[at], at = (
                    ends_at[(at - 1) // 2],
                    ended_by[(at - 1) // 2],
                    (at - 1) // 2,
                )
            ends_at[at], ended_by[at] = now + takes, pool
    for queue in range(queues):
        tallies[queue, ABANDONED] += back[queue] - front[queue]
    return tallies, worked
