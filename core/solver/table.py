"""Each possible week's service level as a quick function of the people on duty.

A week's margin is its good calls less goal × its counted calls, as a share of all its calls. It is
zero at the target, and a sum over intervals. One table of the queue, over load, head count and
handle time, serves every interval of every week by cubic interpolation.
"""

import numpy as np
from scipy import sparse

from core.model.errors import InputError
from core.model.limits import MAX_AGENTS
from core.model.plan import Plan
from core.model.week import Bools, Floats, Ints
from core.queueing.service import Queue
from core.queueing.staffing import offered_load

# A queue changes over about √load agents, so nodes are evenly spaced in the square root.
_ROOT_STEP = 1 / 16
_MOST_NODES = 320
_LOG_HANDLE_STEP = 0.35


class ServiceTable:
    """`weeks` is (weeks, intervals) of calls. Service is linear between whole head counts."""

    def __init__(self, plan: Plan, weeks: Floats, least_heads: float = 0) -> None:
        loads = offered_load(plan, weeks)
        _check_size(plan, loads)
        most_agents = loads.max() + 6 * np.sqrt(loads.max()) + 8
        step = max(_ROOT_STEP, np.sqrt(most_agents) / _MOST_NODES)
        load_nodes = (step * np.arange(int(np.sqrt(loads.max()) / step) + 4)) ** 2
        handle_nodes, self._handle_weights = _handle_nodes(
            plan.handle_seconds, loads.sum(axis=0) > 0
        )
        self.heads = int(max(most_agents / plan.rules.productive_share, least_heads)) + 2
        self.count = len(weeks)
        self._queue = _tabulate(plan, handle_nodes, self.heads, load_nodes, step)
        self._mass = _mass(weeks, np.sqrt(loads) / step, len(load_nodes))

    def margins(self, on_duty: Floats) -> Floats:
        """By week."""
        whole, part = split_heads(on_duty, self.heads)
        below, above = self._queue[:, whole], self._queue[:, whole + 1]
        by_node = np.einsum(
            "ih,hin->in", self._handle_weights, below + part[:, None] * (above - below)
        )
        return self._mass @ by_node.ravel()

    def curves(self, weights: Floats) -> Floats:
        """Each interval's part in weights · margins, as (intervals, heads)."""
        mass = (weights @ self._mass).reshape(len(self._handle_weights), -1)
        pairs = zip(self._handle_weights.T, self._queue, strict=True)
        return np.sum([(share[:, None] * mass) @ queue.T for share, queue in pairs], axis=0)


def split_heads(levels: Floats, heads: int) -> tuple[Ints, Floats]:
    """Where levels fall on a curve of `heads` points, which is flat beyond its ends."""
    inside = np.minimum(np.maximum(levels, 0), heads - 1 - 1e-9)
    whole = inside.astype(np.int64)
    return whole, inside - whole


def read_off(curves: Floats, levels: Floats) -> Floats:
    """Each row's curve at its level. `levels` is by row, or by (anything, row)."""
    whole, part = split_heads(levels, curves.shape[1])
    whole += np.arange(0, curves.size, curves.shape[1])
    below = curves.take(whole)
    return below + part * (curves.take(whole + 1) - below)


def _check_size(plan: Plan, loads: Floats) -> None:
    usual = loads.mean(axis=0)
    if usual.max() > MAX_AGENTS:
        raise InputError(
            f"{plan.grid.label(int(usual.argmax()))} would need about {usual.max():,.0f} agents, "
            f"and the limit is {MAX_AGENTS:,}. Check its calls, and that handle time is in seconds."
        )


def _tabulate(plan: Plan, handle_nodes: Floats, heads: int, loads: Floats, step: float) -> Floats:
    """The margin of one call, as (handle times, heads, loads)."""
    agents = np.arange(heads) * plan.rules.productive_share
    nodes = np.unique(np.round((step * np.arange(np.sqrt(agents[-1] + 4) / step + 2)) ** 2))
    whole = np.floor(agents + 1e-9)
    part = (agents - whole)[:, None]
    spread = (1 - part) * _cubic_weights(nodes, whole) + part * _cubic_weights(nodes, whole + 1)
    good, counted = Queue.of(plan).shares(loads, nodes[:, None], handle_nodes[:, None, None])
    return spread @ (good - plan.rules.goal * counted)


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


def _mass(weeks: Floats, positions: Floats, nodes: int) -> sparse.csr_array:
    """Each week's share of calls on each (interval, load node), as (weeks, intervals × nodes)."""
    count, intervals = weeks.shape
    share = weeks / np.maximum(weeks.sum(axis=1, keepdims=True), 1e-300)
    first = np.maximum(positions.astype(np.int32) - 1, 0)
    t = positions - first
    left, right = share * t * (t - 1), share * (t - 2) * (t - 3)
    weights = np.stack(
        [right * (1 - t) / 6, right * t / 2, left * (3 - t) / 2, left * (t - 2) / 6], axis=-1
    )
    first += np.arange(intervals, dtype=np.int32) * nodes
    columns = first[..., None] + np.arange(4, dtype=np.int32)
    edges = np.arange(count + 1, dtype=np.int32) * 4 * intervals
    return sparse.csr_array((weights.ravel(), columns.ravel(), edges), (count, intervals * nodes))
