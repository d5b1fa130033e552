"""A second opinion: the roster played call by call, in the weeks that the formula scored."""

from dataclasses import astuple, dataclass
from functools import partial
from math import ceil

import numpy as np

from core.analysis.processes import in_processes
from core.arrivals.sampling import FRESH_WEEKS, fresh_weeks
from core.model.errors import Cancelled, InputError, check_range
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from core.model.rules import Formula
from core.model.week import Floats
from core.queueing.erlang import Outcomes
from core.queueing.service import good_and_counted, level_of
from core.queueing.simulation import Centre
from core.queueing.weekly import WeeklyService

MAX_WEEKLY_CALLS = 5_000_000
_CALLS_TO_PLAY, _FEWEST_WEEKS, _MOST_WEEKS = 20_000_000, 100, 1000
_CALLS_IN_A_TASK, _MOST_WEEKS_IN_A_TASK = 100_000, 25
_STREAM = 2**31  # apart from every stream that samples weeks
_Z_95 = 1.96


@dataclass(frozen=True, eq=False)
class Simulation:
    levels: Floats  # each week's service level, as played
    formula_levels: Floats  # the formula's, for the same weeks
    goal: float
    calls: int
    abandon_rate: float
    complete: bool  # False if it was stopped early

    @property
    def confidence(self) -> float:
        return float((self.levels >= self.goal).mean())

    @property
    def formula_confidence(self) -> float:
        return float((self.formula_levels >= self.goal).mean())

    @property
    def difference(self) -> float:
        """The mean service level as played, less the formula's."""
        return float((self.levels - self.formula_levels).mean())

    @property
    def difference_margin(self) -> float:
        """Half the width of its 95% interval. Pairing the weeks takes their volume out of it."""
        if len(self.levels) < 2:
            return 1.0
        spread = np.std(self.levels - self.formula_levels, ddof=1)
        return float(_Z_95 * spread / np.sqrt(len(self.levels)))


def simulate(
    plan: Plan, weeks: int | None = None, progress: ShareDone = ignore, stop: StopCheck = never
) -> Simulation:
    """By default a busier centre plays fewer weeks. If stopped, it gives those played so far."""
    if plan.roster is None:
        raise InputError("This plan has no roster to simulate yet. Build one first.")
    check_range("The number of weeks to simulate", weeks, 1, FRESH_WEEKS)
    calls = max(plan.calls.sum(), 1)
    if calls > MAX_WEEKLY_CALLS:
        raise InputError(
            f"This week has {calls:,.0f} calls, and at most {MAX_WEEKLY_CALLS:,} can be simulated."
        )
    count = weeks or int(np.clip(_CALLS_TO_PLAY // calls, _FEWEST_WEEKS, _MOST_WEEKS))
    rates, batch = (
        fresh_weeks(plan)[:count],
        min(ceil(_CALLS_IN_A_TASK / calls), _MOST_WEEKS_IN_A_TASK),
    )
    tasks = [(first, rates[first : first + batch]) for first in range(0, count, batch)]

    tallies: list[tuple[int, ...]] = []
    for played in in_processes(partial(_play, Centre.of(plan), plan.settings.seed), tasks, stop):
        tallies += played
        progress(len(tallies) / count)
    if not tallies:
        raise Cancelled
    offered, in_time, early, abandoned = np.array(tallies, dtype=float).T
    by_formula = WeeklyService(plan, rates[: len(tallies)]).levels(plan.roster.on_duty(plan.grid))
    return Simulation(
        levels=_levels(offered, in_time, early, abandoned, plan.rules.formula),
        formula_levels=by_formula,
        goal=plan.rules.goal,
        calls=int(offered.sum()),
        abandon_rate=float(abandoned.sum() / max(offered.sum(), 1)),
        complete=len(tallies) == count,
    )


def _play(centre: Centre, seed: int, task: tuple[int, Floats]) -> list[tuple[int, ...]]:
    """Each week has its own random stream, so the result is the same on any number of cores."""
    first, weeks = task
    return [
        astuple(centre.play(rates, np.random.default_rng([seed, _STREAM, week])))
        for week, rates in enumerate(weeks, first)
    ]


def _levels(
    offered: Floats, in_time: Floats, early: Floats, abandoned: Floats, formula: Formula
) -> Floats:
    """A week with no calls passes, as it does by the formula."""
    calls = np.maximum(offered, 1)
    unused = np.full_like(calls, np.nan)
    outcomes = Outcomes(in_time / calls, early / calls, abandoned / calls, had_to_wait=unused)
    return np.where(offered > 0, level_of(*good_and_counted(outcomes, formula)), 1)
