"""The extensive form: (3.1)-(3.7) as one mixed-integer program, modelled with PuLP."""

from collections.abc import Iterable

import numpy as np
import pulp
from scipy import sparse

from core.model.errors import Cancelled, InputError, SolverError
from core.model.jobs import StopCheck
from core.model.solving import Stopped
from core.model.week import Floats
from core.solver.objective import Objective
from core.solver.paper.five_point import LEVELS, FivePoint
from core.solver.paper.l_shaped import Rounds
from core.solver.paper.master import missing_people
from core.solver.paper.whole_numbers import branch_and_bound, wanted_gap
from core.solver.priced import Columns
from core.solver.problem import differences
from core.solver.program import Program
from core.solver.run import Run

MOST_ROWS = 300_000
MOST_COLUMNS = 100_000


def solve_extensive(objective: Objective, weeks: Floats, run: Run) -> Stopped:
    """CBC says nothing until it ends, and at 50 weeks it can spend minutes on the relaxation.

    So that is first solved by decomposition, for an early bound and a roster to start from.
    """
    _check_size(objective, weeks)
    model, gap = FivePoint.over(objective, weeks, run.interrupted), wanted_gap(run)
    rounds, half_time = Rounds(model, run), run.seconds_left / 2
    while run.best is None or (rounds.relaxed_gap > gap and run.seconds_left > half_time):
        rounds.relaxed()
    if rounds.is_within(gap):
        return Stopped.GAP  # as CBC would find at its root

    columns = rounds.master.columns
    for strict in (True, False) if rounds.master.strict else (False,):
        form = extensive_form(model, columns, strict, run.interrupted)
        start = None if strict and run.best.violation else rounds.master.start(run.best)
        answer = branch_and_bound(as_program(form, run.interrupted), run, gap, start)
        if answer.bound < np.inf:
            break
    else:
        raise SolverError("The solver (CBC) could not solve the extensive form. Build again.")
    if answer.values is not None:
        run.offer(model.cost(columns.staffing(np.rint(answer.values))))
    run.prove(answer.bound + objective.problem.kept_wages, objective.floor_price)
    return Stopped.GAP if answer.finished else Stopped.TIME


def extensive_form(
    model: FivePoint, columns: Columns, strict: bool, stop: StopCheck
) -> pulp.LpProblem:
    """x comes first in the objective. `strict` imposes (3.5), where otherwise a lack is charged.

    In place of y, which is free below, stands how far y is below its cap (3.4).
    """
    objective, problem = model.objective, model.objective.problem
    form = pulp.LpProblem("extensive")
    x = form.add_variable_matrix("x", range(len(columns.tours)), 0, cat=pulp.LpInteger)  # (3.7)
    staff = form.add_variable_matrix("staff", range(len(problem.floors)), 0)
    cost = _sum(x, objective.costs[columns.groups, columns.tours])

    # Σ a_ij x_j, with each row less the one before, which is several times sparser.
    changes = _products(differences(len(staff)), staff)
    arrivals = _products(problem.steps[columns.tours].T, x)
    for change, arriving, kept in zip(
        changes, arrivals, np.diff(problem.kept, prepend=0).tolist(), strict=True
    ):
        form += change == arriving + kept

    side, limits, equal = columns.side_rows(problem, problem.limits)
    for people, limit, exact in zip(_products(side, x), limits.tolist(), equal, strict=True):
        form += people == limit if exact else people <= limit  # (3.6)

    present = [pulp.LpAffineExpression(people) for people in staff]
    for n, (row, charge) in enumerate(
        () if strict else zip(*missing_people(objective), strict=True)
    ):
        present[row] += (missing := form.add_variable(f"missing_{n}", 0, 1))
        cost += float(charge) * missing
    for people, floor in zip(present, problem.floors.tolist(), strict=True):
        form += people >= floor  # (3.5)

    _, count, size = model.slopes.shape
    for k in range(count):
        if stop():
            raise Cancelled
        # In average intervals' worth of calls, which keeps the coefficients near 1.
        slopes, intercepts = size * model.slopes[:, k], size * model.intercepts[:, k]
        caps, lost = intercepts[-1], []
        for i in np.flatnonzero(caps).tolist():
            lost.append(form.add_variable(f"lost_{k}_{i}", 0))
            for m, b in zip(slopes[:-1, i].tolist(), intercepts[:-1, i].tolist(), strict=True):
                form += _sum([lost[-1], staff[i]], [1, m]) >= float(caps[i] - b)  # (3.2)
        shortfall = form.add_variable(f"shortfall_{k}", 0)
        form += size * shortfall >= pulp.lpSum(lost) - float(caps.sum())  # (3.3)
        cost += objective.rate / count * shortfall
    form += cost  # (3.1)
    return form


def _check_size(objective: Objective, weeks: Floats) -> None:
    rows = (len(LEVELS) - 1) * np.count_nonzero(weeks)
    if rows > MOST_ROWS:
        raise InputError(
            f"The extensive form of {len(weeks):,} possible weeks would have {rows:,} rows, and "
            f"the limit is {MOST_ROWS:,}. Use at most {MOST_ROWS * len(weeks) // rows:,} possible "
            "weeks, or the fast method."
        )
    if (choices := np.isfinite(objective.costs).sum()) > MOST_COLUMNS:
        raise InputError(
            f"The extensive form would have {choices:,} ways to put the team on tours, and the "
            f"limit is {MOST_COLUMNS:,}. Use fewer shift types, or the fast method."
        )


def _sum(variables: list[pulp.LpVariable], weights: Iterable[float]) -> pulp.LpAffineExpression:
    return pulp.LpAffineExpression(zip(variables, map(float, weights), strict=True))


def _products(
    matrix: sparse.sparray, variables: list[pulp.LpVariable]
) -> list[pulp.LpAffineExpression]:
    """matrix · variables, row by row."""
    rows = sparse.lil_array(matrix)
    pairs = zip(rows.rows, rows.data, strict=True)
    return [_sum([variables[j] for j in places], weights) for places, weights in pairs]


def as_program(form: pulp.LpProblem, stop: StopCheck) -> Program:
    """Its columns are the variables in order of first use, starting with the objective's."""
    numbers = {variable: number for number, variable in enumerate(form.objective)}
    places: list[int] = []
    weights: list[float] = []
    edges, constraints = [0], form.constraints()
    for constraint in constraints:
        if stop():
            raise Cancelled
        for variable, weight in constraint.items():
            places.append(numbers.setdefault(variable, len(numbers)))
            weights.append(weight)
        edges.append(len(places))
    senses = np.array([constraint.sense for constraint in constraints])
    signs = np.where(senses == pulp.LpConstraintGE, -1.0, 1.0)
    matrix = sparse.csr_array((weights, places, edges), (len(constraints), len(numbers)))
    return Program(
        cost=np.array([form.objective.get(variable, 0.0) for variable in numbers]),
        matrix=sparse.diags_array(signs) @ matrix,
        limit=-signs * [constraint.constant for constraint in constraints],
        equal=senses == pulp.LpConstraintEQ,
        most=np.array([np.inf if v.upBound is None else v.upBound for v in numbers]),
        whole=np.array([variable.cat == pulp.LpInteger for variable in numbers]),
    )
