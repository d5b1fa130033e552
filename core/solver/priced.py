"""The covering program that is left once each week's margin has a price.

For any prices 0 ≤ w_k ≤ r/K, the expected penalty is at least -Σ w_k margin_k. That splits into one
curve for each interval, so the program's size does not depend on the number of weeks.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from core.model.week import Bools, Floats, Ints
from core.solver.objective import Objective
from core.solver.problem import IDLE, OPEN, Limits, Problem, Staffing, as_steps, differences
from core.solver.program import Program

_OFFSETS = np.array([-16, -8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8, 16])


@dataclass(frozen=True, eq=False)
class Columns:
    """The (group, tour) pairs that a program may use."""

    groups: Ints
    tours: Ints

    @classmethod
    def where(cls, chosen: Bools) -> "Columns":
        """From a mask by (group, tour). Every group may leave people idle."""
        mask = chosen.copy()
        mask[:, IDLE] = True
        mask[OPEN, IDLE] = False
        return cls(*np.nonzero(mask))

    def staffing(self, values: Floats) -> Staffing:
        """From a solution whose first entries are these columns."""
        counts = values[: len(self.tours)]
        used = (counts > 1e-6) & (self.tours != IDLE)
        return Staffing(self.groups[used], self.tours[used], counts[used])

    def values(self, problem: Problem, staffing: Staffing) -> Floats:
        """The reverse of `staffing`."""
        counts = np.zeros(problem.wages.shape)
        counts[staffing.groups, staffing.tours] = staffing.counts
        counts[:, IDLE] = problem.idle(staffing)
        return counts[self.groups, self.tours]

    def side_rows(self, problem: Problem, limits: Limits) -> tuple[sparse.sparray, Floats, Bools]:
        """One row for each limit, then one for each group: (matrix, limit, whether equal)."""
        count, groups = len(self.tours), len(problem.groups)
        members = sparse.csr_array((np.ones(count), (self.groups, range(count))), (groups, count))
        equal = np.append(np.zeros(len(limits.most), bool), np.arange(groups) != OPEN)
        matrix = sparse.vstack([limits.matrix[:, self.tours], members])
        return matrix, np.append(limits.most, problem.sizes), equal


@dataclass(frozen=True, eq=False)
class Priced:
    """Wages plus one curve for each row, within the limits."""

    objective: Objective
    curves: Floats  # (rows, heads)
    lowest: Ints  # by row, where its curve begins
    limits: Limits
    offset: float = 0  # the part of the priced margins that no staffing changes

    @classmethod
    def at(
        cls,
        objective: Objective,
        weights: Floats,
        limits: Limits,
        strict: bool,
        near: Floats | None = None,
    ) -> "Priced":
        """`strict` imposes the minimum staff, once it is known that it can be met."""
        problem, curves = objective.problem, objective.service_curves(weights, near)
        lowest = np.maximum(problem.kept, problem.implied_floors) if strict else problem.kept
        if not strict:
            curves += objective.floor_price * objective.understaffing
        lowest = np.minimum(lowest, curves.shape[1] - 1).astype(np.int64)
        return cls(objective, curves, lowest, limits, objective.table.offset(weights, near))

    def program(self, columns: Columns, near: Floats) -> Program:
        """The covering program over listed tours."""
        problem = self.objective.problem
        cover = problem.worked[columns.tours] @ problem.shifts
        costs = self.objective.costs[columns.groups, columns.tours]
        return self.covering(cover, costs, columns.side_rows(problem, self.limits), near)

    def covering(
        self,
        cover: sparse.csr_array,
        costs: Floats,
        side_rows: tuple[sparse.sparray, Floats, Bools],
        near: Floats,
    ) -> Program:
        """In fractions of people, on columns whose cover is (columns, rows).

        Each curve is cut into pieces along its convex envelope, finely around the levels `near`.
        Each covering row is taken from the next, which makes the matrix several times sparser.
        """
        problem = self.objective.problem
        points = self.points(near)
        heights = np.take_along_axis(self.curves, points, axis=1)
        lengths = np.diff(points, axis=1).astype(float)
        slopes = np.column_stack([_envelope_slopes(points, heights), np.zeros(len(points))])
        lengths = np.column_stack([lengths, np.full(len(points), np.inf)])
        rows, pieces = np.nonzero(lengths)

        change = differences(len(points))
        side, most, equal = side_rows
        covering = [as_steps(cover).T, -change[:, rows]]
        count = len(costs)
        return Program(
            cost=np.append(costs, slopes[rows, pieces]),
            matrix=sparse.block_array([covering, [side, None]], format="csc"),
            limit=np.append(change @ (points[:, 0] - problem.kept), most),
            equal=np.append(np.ones(len(points), bool), equal),
            most=np.append(np.full(count, np.inf), lengths[rows, pieces]),
            whole=np.zeros(count + len(rows), bool),
        )

    def prices(self, duals: Floats) -> Floats:
        """From the duals of `program`, the price of each row and then of each limit."""
        rows = len(self.curves)
        rents = -duals[rows : rows + len(self.limits.most)]
        return np.maximum(np.append(differences(rows).T @ duals[:rows], rents), 0)

    def bound(self, prices: Floats, ceiling: float) -> float:
        """The Lagrangian bound at these prices. `ceiling` is the cost of any staffing.

        It is worked over every tour and every head count, so it is true whatever the prices are,
        and never rests on CBC's word.
        """
        problem = self.objective.problem
        by_row, rents = np.split(prices, [len(self.curves)])
        reduced = self.objective.costs - (problem.worth(by_row) - rents @ self.limits.matrix)
        of_people = self.sizes(ceiling) @ reduced.min(axis=1) - rents @ self.limits.most
        return float(problem.kept_wages + of_people + self.of_rows(by_row))

    def of_rows(self, prices: Floats) -> float:
        """The rows' part in the bound, when each buys its people at its price."""
        heads = np.arange(self.curves.shape[1])
        totals = self.curves + prices[:, None] * (heads - self.objective.problem.kept[:, None])
        least = totals.min(axis=1, where=heads >= self.lowest[:, None], initial=np.inf)
        return float(least.sum()) - self.offset

    def sizes(self, ceiling: float) -> Floats:
        """By group, the most people in any staffing that costs less than `ceiling`."""
        problem = self.objective.problem
        sizes = problem.sizes.copy()
        if 0 < (least_wage := problem.wages[OPEN, IDLE + 1 :].min(initial=np.inf)) < np.inf:
            sizes[OPEN] = min(sizes[OPEN], ceiling / least_wage)
        return sizes

    def points(self, near: Floats) -> Ints:
        """By row, the head counts at which its curve is sampled."""
        problem, top = self.objective.problem, self.curves.shape[1] - 1
        stride = np.maximum(np.sqrt(near) // 8, 1)
        around = np.rint(near)[:, None] + stride[:, None] * _OFFSETS
        floors, lowest = problem.floors, self.lowest
        points = np.column_stack([around, lowest, floors, floors - 1, np.full(len(near), top)])
        points = np.clip(points, lowest[:, None], top)
        # A row that only holds the minimum staff is flat above it.
        flat = np.arange(len(near)) >= problem.plan.grid.size
        points[flat] = np.minimum(points[flat], np.maximum(floors, lowest)[flat, None])
        return np.sort(points.astype(np.int64), axis=1)


def _envelope_slopes(points: Ints, heights: Floats) -> Floats:
    """The slope of each row's lower convex envelope, from each point to the next."""
    run = points[:, None, :] - points[:, :, None]
    rise = heights[:, None, :] - heights[:, :, None]
    chords = np.divide(rise, run, out=np.full(run.shape, np.inf), where=run > 0)
    # Over a piece it is the largest, over earlier points, of the least chord to a later one.
    least_onward = np.minimum.accumulate(chords[..., ::-1], axis=2)[..., ::-1]
    earlier = np.triu(np.ones(run.shape[1:], bool), k=1)
    return np.minimum(np.where(earlier, least_onward, -np.inf).max(axis=1)[:, 1:], 0)
