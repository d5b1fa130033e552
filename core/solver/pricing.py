"""The service that fits a plan."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from core.arrivals.all_queues import FRESH_QUEUE_WEEKS
from core.arrivals.sampling import fresh_weeks, solver_weeks
from core.model.agreement import Agreement
from core.model.by_queue import for_queue
from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.pools import Pools, pools_of
from core.model.rules import Rules
from core.model.simulated import Simulated
from core.model.week import Floats, Ints
from core.queueing.routing import Routing
from core.queueing.staffing import minimum_staff, offered_load
from core.solver.service import Service, Worth
from core.solver.skills import SkillService
from core.solver.surplus import Surplus
from core.solver.table import Curves, ServiceTable

_BUSIER = np.array([[1.0], [1.1], [1.25]])  # the weeks that fail are busier than the forecast


def solver_service(plan: Plan, count: int, least_heads: float = 0, batch: int = 0) -> Service:
    """Over so many weeks to optimise on, for covers of at least so many people."""
    pooled = ServiceTable(plan, solver_weeks(plan, count, batch), least_heads)
    return SkillService(plan, count, batch, pooled) if plan.rules.queues else pooled


def fresh_service(plan: Plan, least_heads: float = 0) -> Service:
    """Over the weeks that every reported figure comes from."""
    if plan.rules.queues:
        return SkillService(plan, FRESH_QUEUE_WEEKS, None)
    return ServiceTable(plan, fresh_weeks(plan), least_heads)


def forecast_worth(plan: Plan) -> Worth:
    """In calls answered in time. It is quick, for when a build's prices are not at hand."""
    if plan.rules.queues:
        return _by_skill(plan.forecast, plan.rules, plan.agreement, pools_of(plan))
    return _at_forecast(plan.forecast, plan.rules, plan.agreement, plan.simulated)[0]


def least_staff(plan: Plan) -> Floats:
    """By interval, the people on shift whom the minimum staff and the service floor ask for."""
    return _at_forecast(plan.forecast, plan.rules, plan.agreement, plan.simulated)[1]


@lru_cache(128)
def _at_forecast(
    forecast: Forecast, rules: Rules, agreement: Agreement, simulated: Simulated
) -> tuple[Curves, Floats]:
    plan = replace(Plan(forecast, rules), agreement=agreement, simulated=simulated)
    weights = np.ones((7 * len(_BUSIER), len(agreement.targets))) / len(_BUSIER)
    gains = np.diff(Curves(Surplus(plan, _BUSIER * plan.calls).curves(weights)).concave().heights)
    # The deeper in overload, the more a person counts, so that no interval is given up for lost.
    agents = np.arange(1, gains.shape[1] + 1) * rules.productive_share
    gains *= np.maximum(offered_load(plan, plan.calls)[:, None] / agents, 1) ** 2
    return Curves(np.pad(gains.cumsum(axis=1), ((0, 0), (1, 0)))), minimum_staff(plan)


@lru_cache(16)
def _by_skill(forecast: Forecast, rules: Rules, agreement: Agreement, pools: Pools) -> Worth:
    plans = [for_queue(Plan(forecast, rules), queue.name) for queue in rules.queues]
    live = [(at, queue) for at, queue in enumerate(rules.queues) if queue.is_live]
    work = np.array(
        [offered_load(plans[at], plans[at].calls) / queue.at_once for at, queue in live]
    ).reshape(-1, forecast.grid.size)
    claims = Routing(pools).takes[pools.is_live, :, None] * work[:, None]
    at_once = np.array([queue.at_once for _, queue in live])[:, None, None]
    curves = [
        _at_forecast(plans[at].forecast, plans[at].rules, agreement, Simulated())[0]
        for at, _ in live
    ]
    return _SharedOut(curves, at_once * claims / np.maximum(claims.sum(axis=0), 1e-12))


class _SharedOut(Worth):
    """Each pool is split among its queues by their work, as (queues, pools, intervals)."""

    def __init__(self, curves: list[Curves], splits: Floats) -> None:
        self._curves, self._splits = curves, splits

    def total(self, cover: Floats) -> float:
        return sum(
            own.total(cover * split) for own, split in zip(self._curves, self._splits, strict=True)
        )

    def gain(
        self, cover: Floats, pool: int, people: Floats | float = 1, intervals: Ints | None = None
    ) -> Floats:
        at = np.arange(cover.shape[1]) if intervals is None else intervals
        return self.gain_among(cover[:, at], pool, people, at)

    def gain_among(
        self, others: Floats, pool: int, people: Floats | float, intervals: Ints
    ) -> Floats:
        gains = np.zeros(np.broadcast(people, intervals).shape)
        for queue in np.flatnonzero(self._splits[:, pool].any(axis=1)):
            split = self._splits[queue][:, intervals]
            gains += self._curves[queue].gain_among(
                others * split, 0, people * split[pool], intervals
            )
        return gains

    def concave(self) -> Worth:
        return self
