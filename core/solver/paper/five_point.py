"""Fig. A.2's curves, and the subproblems (3.13)-(3.17) that stand on them, in closed form.

The curves are in margin, as everywhere in the solver: good calls less goal × counted calls, as a
share of the week's calls. That is the paper's TSF curve moved down by g, under any formula.
"""

from dataclasses import dataclass, replace

import numpy as np

from core.model.errors import Cancelled
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.week import Floats
from core.queueing.service import Queue
from core.queueing.staffing import heads_for, offered_load
from core.solver.objective import Costed, Objective
from core.solver.problem import Staffing

LEVELS = (0.3, 0.72, 0.9, 0.98, 0.995)
_CELLS_AT_ONCE = 4000  # between looks at the stop check


@dataclass(frozen=True, eq=False)
class Cut:
    """(3.9): the expected penalty is at least constant + slopes · (people on duty)."""

    constant: float
    slopes: Floats  # by interval


@dataclass(frozen=True, eq=False)
class FivePoint:
    """An interval's margin is the least of five lines. The last is level: (3.4)."""

    objective: Objective
    slopes: Floats  # (lines, weeks, intervals)
    intercepts: Floats

    @classmethod
    def over(cls, objective: Objective, weeks: Floats, stop: StopCheck = never) -> "FivePoint":
        plan, parts = objective.problem.plan, []
        for some in np.array_split(weeks, -(-weeks.size // _CELLS_AT_ONCE)):
            if stop():
                raise Cancelled
            shares = some / np.maximum(some.sum(axis=1, keepdims=True), 1e-300)
            parts.append(shares * _lines(plan, some))
        slopes, intercepts = np.concatenate(parts, axis=2)
        return cls(objective, slopes, intercepts)

    def margins(self, on_duty: Floats) -> Floats:
        """By week. Where negative, it is the shortfall S_k that solves the week's subproblem."""
        return (self.slopes * on_duty + self.intercepts).min(axis=0).sum(axis=1)

    def cut(self, on_duty: Floats) -> Cut:
        """In a week that falls short, the dual of each lowest line is r. All others are zero."""
        lowest = (self.slopes * on_duty + self.intercepts).argmin(axis=0)[None]
        slopes = np.take_along_axis(self.slopes, lowest, axis=0)[0]
        intercepts = np.take_along_axis(self.intercepts, lowest, axis=0)[0].sum(axis=1)
        duals = (slopes @ on_duty + intercepts < 0) * self.objective.rate / len(intercepts)
        return Cut(-float(duals @ intercepts), -duals @ slopes)

    def cost(self, staffing: Staffing) -> Costed:
        """As the objective costs it, but with service read off these curves."""
        exact = self.objective.cost(staffing)
        margins = self.margins(exact.levels[: self.slopes.shape[-1]])
        penalty = float(self.objective.risk(margins))
        total = exact.wages + penalty + exact.violation * self.objective.floor_price
        return replace(exact, margins=margins, penalty=penalty, total=total)


def staff_points(plan: Plan, weeks: Floats) -> Floats:
    """The whole head counts that reach each of LEVELS, as (levels, weeks, intervals).

    At low volume one person leaps several levels. Points that would coincide are moved apart.
    """
    heads = np.ceil(np.array([heads_for(plan, level, weeks) for level in LEVELS]) - 1e-9)
    heads[0] = np.maximum(np.minimum(heads[0], heads[1] - 1), 0)
    steps = np.arange(len(LEVELS))[:, None, None]
    return np.maximum.accumulate(heads - steps) + steps


def _lines(plan: Plan, weeks: Floats) -> Floats:
    """For one call: slopes then intercepts, as (2, lines, weeks, intervals)."""
    rules, heads = plan.rules, staff_points(plan, weeks)
    agents = heads * rules.productive_share
    good, counted = Queue.of(plan).shares(offered_load(plan, weeks), agents, plan.handle_seconds)
    margins = good - rules.goal * counted

    # Each line leaves the last one's end as steeply as any later point asks, so they are concave.
    lines, height = np.zeros((2, *heads.shape)), margins[0]
    for here in range(len(LEVELS) - 1):
        chords = (margins[here + 1 :] - height) / (heads[here + 1 :] - heads[here])
        slope = np.maximum(chords.max(axis=0), 0)
        lines[:, here] = slope, height - slope * heads[here]
        height = height + slope * (heads[here + 1] - heads[here])
    lines[1, -1] = 1 - rules.goal
    return lines
