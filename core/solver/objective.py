"""What a staffing costs over the solver's own weeks: (3.1)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.model.plan import Plan
from core.model.pools import EVERY_SKILL
from core.model.week import Floats
from core.solver.problem import IDLE, Problem, Staffing
from core.solver.service import Service
from core.solver.table import ServiceTable, read_off

_FULL_WEEK = 40 * 60
_IDLE_VIOLATION = 10  # one of the team without shifts, counted in people missing from an interval


@dataclass(frozen=True, eq=False)
class Costed:
    staffing: Staffing
    levels: Floats  # people by row
    margins: Floats  # by week, above the target
    wages: float
    penalty: float
    violation: (
        float  # how far it is from the minimum staff and the contracts; 0 where it keeps them
    )
    total: float  # what staffings are ranked by: the cost, a charge for the lack, and a tie-break
    cover: Floats | None = None  # by (pool, interval), where there are several queues

    @property
    def cost(self) -> float:
        return self.wages + self.penalty


@dataclass(frozen=True, eq=False)
class Objective:
    """Wages plus `rate` times the mean shortfall.

    The minimum staff and the team's contracts are charged for rather than imposed, at a price
    that no saving can repay. So a team that is too small still gets its best roster.
    """

    problem: Problem
    table: ServiceTable
    rate: float  # r in the paper: a hundred times the penalty a point
    lenient: bool = False  # a far lower charge, which keeps a linear program well scaled
    charges: Floats | None = None  # by tour: they steer the search, and are no part of the cost
    queues: Service | None = None  # where there are several. `table` then has them added together

    @classmethod
    def over(cls, problem: Problem, weeks: Floats, queue_of: Plan | None = None) -> "Objective":
        """`queue_of` lends its queue model in place of the problem's own plan."""
        table = ServiceTable(queue_of or problem.plan, weeks, problem.floors.max())
        return cls(problem, table, table.rate)

    def risk(self, margins: Floats) -> Floats:
        """The expected penalty, for margins by week or by (anything, week)."""
        return self.rate * np.maximum(-margins, 0).mean(axis=-1)

    def spare(self, margins: Floats) -> Floats:
        """A trifle, by which the better service wins between two staffings that cost the same."""
        return self.spare_worth * margins.mean(axis=-1)

    def cost(self, staffing: Staffing) -> Costed:
        problem = self.problem
        levels = problem.levels(staffing)
        cover, short = self._by_pool(staffing) if self.queues else (None, 0)
        margins = self.service.margins(levels[: problem.plan.grid.size] if cover is None else cover)
        unplaced = problem.idle(staffing) @ np.isinf(problem.wages[:, IDLE])
        violation = round(
            float(read_off(self.understaffing, levels).sum() + short + _IDLE_VIOLATION * unplaced),
            4,
        )
        wages, penalty = problem.wage_bill(staffing), float(self.risk(margins))
        total = wages + penalty + violation * self.floor_price - float(self.spare(margins))
        total += (
            0 if self.charges is None else float(self.charges[staffing.tours] @ staffing.counts)
        )
        return Costed(staffing, levels, margins, wages, penalty, violation, total, cover)

    @property
    def service(self) -> Service:
        return self.queues or self.table

    @cached_property
    def given(self) -> Floats:
        """The cover that is not to be chosen, on duty and then on shift. Whoever is handed on from
        another week counts as having every skill."""
        problem, size = self.problem, self.problem.plan.grid.size
        both = np.array(
            [self.service.cover_of(problem.brief.given, each) for each in (False, True)]
        )
        both[:, EVERY_SKILL] += problem.kept[:size] - both[0].sum(axis=0)
        return both

    def _by_pool(self, staffing: Staffing) -> tuple[Floats, float]:
        """The cover, and the people missing from the minimums by skill."""
        service, size, (on_duty, on_shift) = (
            self.service,
            self.problem.plan.grid.size,
            self.given.copy(),
        )
        for pool, week in ((service.pool_of(name), week) for name, week in staffing.weeks if week):
            on_duty[pool] += week.cover[:size]
            on_shift[pool] += week.cover[-size:]
        return on_duty, 2 * float((service.least - service.skilled @ on_shift).clip(0).sum())

    def service_curves(self, weights: Floats, near: Floats | None = None) -> Floats:
        """By (row, heads), minus the worth of the service when each week's margin has a price."""
        curves = np.zeros(self.understaffing.shape)
        curves[: self.problem.plan.grid.size] = -self.table.curves(weights, near)
        return curves

    @cached_property
    def dearest_tour(self) -> float:
        if self.problem.by_person:
            return self.problem.interval_wage * _FULL_WEEK / self.problem.plan.grid.interval_minutes
        wages = self.problem.wages
        return max(float(wages[np.isfinite(wages)].max()), self.problem.plan.rules.wage)

    @cached_property
    def spare_worth(self) -> float:
        return 1e-3 * self.dearest_tour

    @cached_property
    def floor_price(self) -> float:
        return 2 * self.dearest_tour if self.lenient else 100 * self.dearest_tour + self.rate

    @cached_property
    def understaffing(self) -> Floats:
        """By (row, heads). Each missing person counts for more than the one before."""
        floors = self.problem.floors[:, None]
        missing = np.maximum(floors - np.arange(self.table.heads), 0)
        return missing + missing**2 / np.maximum(floors, 1)

    @cached_property
    def costs(self) -> Floats:
        """The problem's wages, with a charge for leaving one of the team without shifts."""
        costs = self.problem.wages + (0 if self.charges is None else self.charges)
        costs[np.isinf(costs[:, IDLE]), IDLE] = _IDLE_VIOLATION * self.floor_price
        return costs
