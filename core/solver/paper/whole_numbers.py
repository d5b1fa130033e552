"""What the paper's methods share: CBC's branch and bound, run on a build's clock."""

from math import inf

from core.model.solving import Stopped
from core.model.week import Floats
from core.solver import cbc
from core.solver.program import Program
from core.solver.run import Run

_USUAL_GAP, _THOROUGH_GAP = 0.005, 0.0005  # the paper does not give its tolerances
CLOSED = 1e-5  # a gap that only rounding leaves
_OVERTIME_SECONDS = 3  # CBC looks at its clock only between steps, and a killed CBC says nothing


def wanted_gap(run: Run, usual: float = _USUAL_GAP) -> float:
    if run.settings.gap_percent is not None:
        return max(run.settings.gap_percent / 100, CLOSED)
    return _THOROUGH_GAP if run.settings.thorough else usual


def branch_and_bound(
    program: Program, run: Run, gap: float, start: Floats | None, seconds: float = inf
) -> cbc.Answer:
    """Until it is within `gap`, as a share of the run's lower bound, or the time is up."""

    def stop() -> bool:
        return run.interruption is Stopped.USER or run.seconds_left < -_OVERTIME_SECONDS

    # A ratio would be taken of a total that may include a huge charge for a short team.
    allowance, seconds = gap * run.bounds.lower, min(seconds, run.seconds_left)
    return cbc.solve(program, stop, seconds=seconds, allowance=allowance, start=start)
