"""Section 3.3: one cut a round, on the relaxed master first and in whole numbers after."""

import numpy as np

from core.model.errors import SolverError
from core.model.solving import Stopped
from core.model.week import Floats
from core.solver import cbc
from core.solver.objective import Costed, Objective
from core.solver.paper.five_point import Cut, FivePoint
from core.solver.paper.master import Master
from core.solver.paper.mending import Mender
from core.solver.paper.whole_numbers import CLOSED, branch_and_bound, wanted_gap
from core.solver.run import Run

_FIRST_MASTER_SECONDS = 5.0
_UNSOLVED = "The solver (CBC) could not solve the master problem. Try the fast method."


def solve_l_shaped(objective: Objective, weeks: Floats, run: Run) -> Stopped:
    rounds = Rounds(FivePoint.over(objective, weeks, run.interrupted), run)
    gap = wanted_gap(run)
    while rounds.relaxed_gap > gap and not run.interrupted():
        rounds.relaxed()
    while not rounds.is_within(gap):
        if interruption := run.interruption:
            return interruption
        if not rounds.whole(gap / 2) and not rounds.is_within(gap):
            return Stopped.STALLED
    return Stopped.GAP


class Rounds:
    """Each solves the master, then the subproblems at its answer, and adds their cut."""

    def __init__(self, model: FivePoint, run: Run) -> None:
        self.master = Master(model.objective, strict=True)
        self.relaxed_gap = np.inf
        self._model, self._run, self._mender = model, run, Mender(model.objective)
        self._cuts: list[Cut] = []
        self._basis: str | None = ""
        self._relaxed_upper = np.inf
        self._seconds = _FIRST_MASTER_SECONDS

    def is_within(self, gap: float) -> bool:
        """A staffing below the minimum is no answer while the minimum may yet be met."""
        best = self._run.best
        return (
            best is not None
            and self._run.within(gap)
            and not (best.violation and self.master.strict)
        )

    def relaxed(self) -> None:
        """Each better answer is also rounded, so that there is a roster whenever the run ends."""
        run, program = self._run, self.master.program(whole=False)
        answer = cbc.solve(program, run.interrupted, basis=self._basis)
        if answer.bound == np.inf:
            self._allow_lack()
            return
        if answer.values is None:
            raise SolverError(_UNSOLVED)
        self._basis = answer.basis
        costed = self._model.cost(self.master.columns.staffing(answer.values))
        lower, is_cut_off = self._prove(answer.bound), self._cut_off(costed)
        if costed.total < self._relaxed_upper:
            self._relaxed_upper = costed.total
            run.offer(self._model.cost(self._mender.whole(costed.staffing, run.interrupted)))
        self.relaxed_gap = (self._relaxed_upper - lower) / max(costed.cost, 1) if is_cut_off else 0

    def whole(self, gap: float) -> bool:
        """Says whether another round could do more."""
        run, master = self._run, self.master
        assert run.best
        start = None if run.best.violation and master.strict else master.start(run.best)
        answer = branch_and_bound(master.program(whole=True), run, gap, start, self._seconds)
        if answer.bound == np.inf:
            self._allow_lack()
            return True
        self._prove(answer.bound)
        if answer.values is not None:
            costed = self._model.cost(master.columns.staffing(np.rint(answer.values)))
            run.offer(costed)
            if self._cut_off(costed):
                return True
        self._seconds *= 2  # the cuts are right here, so it is the master that needs longer
        return not answer.finished

    def _prove(self, bound: float) -> float:
        objective = self._model.objective
        self._run.prove(bound + objective.problem.kept_wages, objective.floor_price)
        return bound + objective.problem.kept_wages

    def _cut_off(self, costed: Costed) -> bool:
        """Add the subproblems' cut, unless θ already has their penalty. Says whether it did."""
        on_duty = costed.levels[: self._model.objective.problem.plan.grid.size]
        theta = max([0.0, *(cut.constant + float(cut.slopes @ on_duty) for cut in self._cuts)])
        if costed.penalty <= theta + CLOSED / 4 * costed.cost:
            return False
        self._cuts.append(self._model.cut(on_duty))
        self.master.add(self._cuts[-1])
        return True

    def _allow_lack(self) -> None:
        """No staffing keeps the minimum. With a lack allowed, some staffing always exists."""
        if not self.master.strict:
            raise SolverError(_UNSOLVED)
        self.master, self._basis = Master(self._model.objective, strict=False), ""
        for cut in self._cuts:
            self.master.add(cut)
