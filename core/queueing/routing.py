"""Which pools a queue's work goes to, and the Erlang A pool that the queue then behaves as.

A queue sends each pool a share of its work in proportion to heads × exp(−occupancy ÷ 0.12), and
less to a backup. It then has 1 ÷ Σ share² ÷ heads people, as busy as they are on average.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from core.model.pools import BACKUP, MAIN, Pools
from core.model.week import Floats
from core.queueing.service import Queue
from core.queueing.totals import per_call

_EVENNESS, _BACKUP_SHARE, _MOST_OCCUPANCY = 0.12, 0.3, 2.5
_COLD_ROUNDS, _WARM_ROUNDS = 24, 5
_AGENTS = np.concatenate([np.arange(1, 40), (40 * 1.12 ** np.arange(36)).round()])
_SLACKS = np.linspace(-7, 9, 129)  # load less agents, in square roots of the agents


@dataclass(frozen=True, eq=False)
class Routed:
    """Each array's last axis is the intervals that were asked about."""

    people: Floats  # by queue: the size of its pool
    occupancy: Floats  # by queue
    busy: Floats  # by pool: its occupancy
    pull: Floats  # by pool: what each of its heads draws
    drawn: Floats  # by queue: what all its people draw


class Routing:
    """Work is in people kept busy, by (queue, interval), and heads are by (pool, interval)."""

    def __init__(self, pools: Pools) -> None:
        takes = (pools.levels == MAIN) + _BACKUP_SHARE * (pools.levels == BACKUP)
        self.takes = takes * pools.is_live[:, None]
        self._slowly = (self.takes * pools.slowness).T.copy()

    def settle(self, heads: Floats, work: Floats, near: Floats | None = None) -> Routed:
        """`near` is how busy each pool was with a like cover, from which a few rounds will do."""
        if (busy := near) is None:
            busy = np.broadcast_to(work.sum(axis=0) / (heads.sum(axis=0) + 1e-9), heads.shape)
        for turn in range((_COLD_ROUNDS if near is None else _WARM_ROUNDS) + 1):
            busy = busy.clip(0.01, _MOST_OCCUPANCY)
            pull = np.exp(busy / -_EVENNESS)
            drawn = self.takes @ (heads * pull) + 1e-30
            found = pull * (self._slowly @ (work / drawn * (drawn > 1e-29)))
            if turn < (_COLD_ROUNDS if near is None else _WARM_ROUNDS):  # Newton's, on the logs
                busy = busy + np.log(found / busy + 1e-9) * busy * _EVENNESS / (busy + _EVENNESS)
        people = drawn**2 / (self.takes**2 @ (heads * pull**2) + 1e-45)
        return Routed(people, self.takes @ (heads * pull * found) / drawn, found, pull, drawn)

    def busy_with(self, routed: Routed, work: Floats) -> Floats:
        """With the shares held: by (interval, pool, week), for work by (interval, queue, week)."""
        per_unit = ((routed.drawn > 1e-29) / routed.drawn).T[:, None]
        return (routed.pull.T[..., None] * self._slowly * per_unit).astype(work.dtype) @ work

    def occupancy_with(self, routed: Routed, heads: Floats, work: Floats) -> Floats:
        """The same for each queue's pool, by (interval, queue, week)."""
        per_unit = ((routed.drawn > 1e-29) / routed.drawn).T
        shares = self.takes * (heads * routed.pull).T[:, None] * per_unit[..., None]
        mixing = shares @ (routed.pull.T[..., None] * self._slowly * per_unit[:, None])
        return mixing.astype(work.dtype) @ work


@lru_cache(128)
def pool_table(queue: Queue, handle_seconds: float, with_losses: bool) -> Floats:
    """A call's Totals but the first, or only its good share, by (figure, agents, slack)."""
    where = (_AGENTS[:, None] + _SLACKS * np.sqrt(_AGENTS[:, None])).clip(1e-6), _AGENTS[:, None]
    if with_losses:
        return per_call(queue, *where, handle_seconds)[1:].astype(np.float32)
    return queue.shares(*where, handle_seconds)[0][None].astype(np.float32)


def read_tables(tables: Floats, agents: Floats, occupancy: Floats) -> Floats:
    """By (figure, interval, queue, week). `tables` has a `pool_table` for each queue, along its
    second axis, and `agents` is by (interval, queue). Less than one agent counts as one."""
    agents = np.maximum(agents, 1)
    row, down = np.divmod(np.interp(agents, _AGENTS, np.arange(len(_AGENTS)) * (1 - 1e-9)), 1)
    first = (np.arange(agents.shape[1]) * len(_AGENTS) + row.astype(np.int64)) * len(_SLACKS)
    steps = (np.sqrt(agents) / (_SLACKS[1] - _SLACKS[0])).astype(np.float32)[..., None]
    place = (occupancy.astype(np.float32) - 1) * steps + np.float32(
        -_SLACKS[0] / (_SLACKS[1] - _SLACKS[0])
    )
    place = place.clip(0, len(_SLACKS) - 1.001)
    at = place.astype(np.int32)
    place -= at
    at += first.astype(np.int32)[..., None]
    flat, below = tables.reshape(len(tables), -1), down.astype(np.float32)[..., None]

    def along(row: np.ndarray) -> Floats:
        left = flat.take(row, axis=1)
        return left + place * (flat.take(row + 1, axis=1) - left)

    fewer = along(at)
    return fewer + below * (along(at + len(_SLACKS)) - fewer)
