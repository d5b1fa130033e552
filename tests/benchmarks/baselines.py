"""Each deterministic method against CBC alone: python -m tests.benchmarks.baselines [SECONDS]

Both solve the method's own problem, and both rosters are costed on it. A baseline that CBC beats
would make the savings look larger than they are.
"""

import os
import sys

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from core.model.jobs import never
from core.solver import cbc
from core.solver.methods import DETERMINISTIC, stochastic_objective
from core.solver.paper.deterministic import solve_deterministic
from core.solver.paper.extensive import as_program, extensive_form
from core.solver.paper.five_point import FivePoint
from core.solver.priced import Columns
from core.solver.problem import problem_of
from core.solver.run import Run
from core.solver.table import read_off
from tests.benchmarks.savings import desks


def by_cbc(objective, seconds):
    """The extensive form of one week, with a line between every two head counts that matter."""
    floors = objective.problem.floors
    lines = 0 if objective.rate == 0 else int(3 * np.sqrt(floors.max())) + 5
    heads = floors + np.arange(lines + 1)[:, None]
    values = read_off(objective.table.curves(np.ones(1)), heads)
    slopes = np.diff(values, axis=0, append=values[-1:])
    model = FivePoint(objective, slopes[:, None], (values - slopes * heads)[:, None])
    columns = Columns.where(np.isfinite(objective.costs))
    program = as_program(extensive_form(model, columns, True, never), never)
    found = cbc.solve(program, seconds=seconds).values
    return np.inf if found is None else objective.cost(columns.staffing(np.rint(found))).cost


def check(name, plan, seconds):
    stochastic = stochastic_objective(problem_of(plan))
    for method, own_objective in DETERMINISTIC.items():
        objective, run = own_objective(stochastic), Run(plan.settings, lambda *_: None, never)
        solve_deterministic(objective, run)
        print(
            f"{name}, {method}: {run.best.cost:,.0f} in {run.bounds.seconds:.0f} s, proven within "
            f"{run.bounds.gap:.2%}; CBC {by_cbc(objective, seconds):,.0f}",
            flush=True,
        )


if __name__ == "__main__":
    for title, letter, plan in desks():
        check(f"{title}, set {letter}", plan, float(sys.argv[1]) if sys.argv[1:] else 30)
