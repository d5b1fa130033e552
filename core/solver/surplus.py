"""Each day's calls beyond what a target needs, as a quick function of the people on duty.

One table of the queue, over load, head count and handle time, serves every interval of every
possible week by cubic interpolation.
"""

import numpy as np
from scipy import sparse

from core.model.agreement import Target
from core.model.errors import InputError
from core.model.limits import MAX_AGENTS
from core.model.plan import Plan
from core.model.week import Bools, Floats, Ints
from core.queueing.service import Queue
from core.queueing.staffing import offered_load
from core.queueing.totals import per_call, surplus_weights

# A queue changes over about √load agents, so nodes are evenly spaced in the square root.
_ROOT_STEP = 1 / 16
_MOST_NODES = 320
_LOG_HANDLE_STEP = 0.35


class Surplus:
    """`weeks` is (weeks, intervals) of calls, of which `share` of each interval is counted."""

    def __init__(
        self, plan: Plan, weeks: Floats, share: Floats | float = 1, least_heads: float = 0
    ) -> None:
        loads = offered_load(plan, weeks)
        _check_size(plan, loads)
        most_agents = loads.max() + 6 * np.sqrt(loads.max()) + 8
        step = max(_ROOT_STEP, np.sqrt(most_agents) / _MOST_NODES)
        load_nodes = (step * np.arange(int(np.sqrt(loads.max()) / step) + 4)) ** 2
        handle_nodes, self._handle_weights = _handle_nodes(
            plan.handle_seconds, loads.sum(axis=0) > 0
        )
        self.heads = int(max(most_agents / plan.rules.productive_share, least_heads)) + 2
        self.mean_loads = loads.mean(axis=0)
        calls = weeks * share
        self.calls = calls.reshape(7 * len(weeks), -1).sum(axis=1)  # by week × day
        self._queues = _tabulate(plan, handle_nodes, self.heads, load_nodes, step)
        self._mass = _mass(calls, np.sqrt(loads) / step, len(load_nodes))

    def by_day(self, on_duty: Floats) -> Floats:
        """As (week × day, target)."""
        whole, part = split_heads(on_duty, self.heads)
        by_target = []
        for queue in self._queues:
            below, above = queue[:, whole], queue[:, whole + 1]
            by_node = np.einsum(
                "ih,hin->in", self._handle_weights, below + part[:, None] * (above - below)
            )
            by_target.append(self._mass @ by_node.ravel())
        return np.stack(by_target, axis=1)

    def curves(self, weights: Floats) -> Floats:
        """Each interval's part in the sum of weights × by_day, as (intervals, heads)."""
        curves = np.zeros((len(self._handle_weights), self.heads))
        for own, queues in zip(weights.T, self._queues, strict=True):
            if own.any():
                mass = (own @ self._mass).reshape(len(self._handle_weights), -1)
                for share, queue in zip(self._handle_weights.T, queues, strict=True):
                    curves += (share[:, None] * mass) @ queue.T
        return curves


def split_heads(levels: Floats, heads: int) -> tuple[Ints, Floats]:
    """Where levels fall on a curve of `heads` points, which is flat beyond its ends."""
    inside = np.minimum(np.maximum(levels, 0), heads - 1 - 1e-9)
    whole = inside.astype(np.int64)
    return whole, inside - whole


def _check_size(plan: Plan, loads: Floats) -> None:
    usual = loads.mean(axis=0)
    if usual.max() > MAX_AGENTS:
        raise InputError(
            f"{plan.grid.label(int(usual.argmax()))} would need about {usual.max():,.0f} agents, "
            f"and the limit is {MAX_AGENTS:,}. Check its calls, and that handle time is in seconds."
        )


def _tabulate(plan: Plan, handle_nodes: Floats, heads: int, loads: Floats, step: float) -> Floats:
    """The surplus of one call, as (targets, handle times, heads, loads)."""
    agents = np.arange(heads) * plan.rules.productive_share
    nodes = np.unique(np.round((step * np.arange(np.sqrt(agents[-1] + 4) / step + 2)) ** 2))
    whole = np.floor(agents + 1e-9)
    part = (agents - whole)[:, None]
    spread = (1 - part) * _cubic_weights(nodes, whole) + part * _cubic_weights(nodes, whole + 1)
    where, targets = (loads, nodes[:, None], handle_nodes[:, None, None]), plan.agreement.targets
    if targets == (Target.LEVEL,):
        good, counted = Queue.of(plan).shares(*where)
        return (spread @ (good - plan.rules.goal * counted))[None]
    weights = np.array([surplus_weights(plan, target) for target in targets])
    return spread @ np.tensordot(weights, per_call(Queue.of(plan), *where), 1)


def _handle_nodes(handle_seconds: Floats, busy: Bools) -> tuple[Floats, Floats]:
    """The handle times to tabulate, and each interval's weight on each."""
    logs = np.log(handle_seconds)
    nodes = np.unique(logs[busy] if busy.any() else logs)
    wanted = int((nodes[-1] - nodes[0]) / _LOG_HANDLE_STEP) + 3
    if len(nodes) > wanted:
        nodes = np.linspace(nodes[0], nodes[-1], wanted)
    return np.exp(nodes), _cubic_weights(nodes, np.clip(logs, nodes[0], nodes[-1]))


def _cubic_weights(nodes: Floats, points: Floats) -> Floats:
    """Lagrange's weights on the nearest four nodes, as (points, nodes)."""
    order = min(4, len(nodes))
    first = np.clip(np.searchsorted(nodes, points) - 2, 0, len(nodes) - order)
    near = first[:, None] + np.arange(order)
    weights = np.zeros((len(points), len(nodes)))
    for own in range(order):
        others = nodes[np.delete(near, own, axis=1)]
        ratios = (points[:, None] - others) / (nodes[near[:, [own]]] - others)
        weights[np.arange(len(points)), near[:, own]] = ratios.prod(axis=1)
    return weights


def _mass(calls: Floats, positions: Floats, nodes: int) -> sparse.csr_array:
    """Each day's calls on each (interval, load node), as (weeks × days, intervals × nodes)."""
    count, intervals = calls.shape
    first = np.maximum(positions.astype(np.int32) - 1, 0)
    t = positions - first
    left, right = calls * t * (t - 1), calls * (t - 2) * (t - 3)
    weights = np.stack(
        [right * (1 - t) / 6, right * t / 2, left * (3 - t) / 2, left * (t - 2) / 6], axis=-1
    )
    first += np.arange(intervals, dtype=np.int32) * nodes
    columns = first[..., None] + np.arange(4, dtype=np.int32)
    edges = np.arange(7 * count + 1, dtype=np.int32) * (4 * intervals // 7)
    shape = 7 * count, intervals * nodes
    mass = sparse.csr_array((weights.ravel(), columns.ravel(), edges), shape)
    mass.eliminate_zeros()  # closed hours, and the past
    return mass
