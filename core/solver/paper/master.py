"""The master problem (3.8)-(3.12): wages plus θ, under the minimum staff, the caps and the cuts."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from core.model.week import Floats, Ints
from core.solver.objective import Costed, Objective
from core.solver.paper.five_point import Cut
from core.solver.priced import Columns
from core.solver.problem import differences
from core.solver.program import Program


class Master:
    """Its variables, in order: x, people by row, missing people, then θ.

    People by row have variables of their own, so a cut has a term for each interval and not for
    each tour. `strict` imposes (3.10). Otherwise a lack is charged for, as a short team needs.
    """

    def __init__(self, objective: Objective, strict: bool) -> None:
        problem = objective.problem
        self.objective, self.strict = objective, strict
        self.columns = columns = Columns.where(np.isfinite(objective.costs))
        self._base = problem.floors * strict  # where the variables for people by row count from
        count, rows = len(columns.tours), len(problem.floors)
        places, prices = missing_people(objective) if not strict else (np.zeros(0, int), [])
        missing = sparse.eye_array(rows, format="csc")[:, places]
        change = differences(rows)
        side, most, equal = columns.side_rows(problem, problem.limits)
        blocks = [
            [problem.steps[columns.tours].T, -change, None, sparse.csr_array((rows, 1))],
            [side, None, None, None],
            [None, -sparse.eye_array(rows), -missing, None],
        ]
        limit = np.concatenate([change @ (self._base - problem.kept), most, -problem.floors])
        used = slice(len(limit) - rows * strict)
        wages = objective.costs[columns.groups, columns.tours]
        self._relaxed = Program(
            cost=np.concatenate([wages, np.zeros(rows), prices, [1]]),
            matrix=sparse.block_array(blocks, format="csr")[used],
            limit=limit[used],
            equal=np.concatenate([np.ones(rows, bool), equal, np.zeros(rows, bool)])[used],
            most=np.concatenate([np.full(count + rows, np.inf), np.ones(len(places)), [np.inf]]),
            whole=np.zeros(count + rows + len(places) + 1, bool),
        )

    def add(self, cut: Cut) -> None:
        program, first, size = self._relaxed, len(self.columns.tours), len(cut.slopes)
        row = np.zeros(len(program.cost))
        row[first : first + size], row[-1] = cut.slopes, -1
        self._relaxed = replace(
            program,
            matrix=sparse.vstack([program.matrix, sparse.csr_array(row[None])], format="csr"),
            limit=np.append(program.limit, -cut.constant - cut.slopes @ self._base[:size]),
            equal=np.append(program.equal, False),
        )

    def program(self, whole: bool) -> Program:
        """Its cost leaves out the wages of whatever is locked."""
        is_x = np.arange(len(self._relaxed.cost)) < len(self.columns.tours)
        return replace(self._relaxed, whole=is_x & whole)

    def start(self, costed: Costed) -> Floats:
        """A whole staffing, for CBC to improve on."""
        return self.columns.values(self.objective.problem, costed.staffing)


def missing_people(objective: Objective) -> tuple[Ints, Floats]:
    """Each person by whom a row could fall below its minimum: the row, and the charge."""
    charges = -objective.floor_price * np.diff(objective.understaffing, axis=1)
    rows, heads = np.nonzero(charges)
    return rows, charges[rows, heads]
