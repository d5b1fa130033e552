"""A second opinion: the roster played call by call, in the weeks that the formula scored."""

from dataclasses import astuple, dataclass, replace
from functools import partial
from math import ceil

import numpy as np

from core.analysis.adopting import measured, with_verdict
from core.analysis.processes import in_processes
from core.arrivals.sampling import FRESH_WEEKS, fresh_weeks
from core.arrivals.strain import Strain
from core.model.errors import Cancelled, InputError, check_range
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from core.model.rules import Formula
from core.model.simulated import Verdict
from core.model.week import Bools, Floats
from core.queueing.erlang import Outcomes
from core.queueing.service import good_and_counted
from core.queueing.simulation import Centre
from core.queueing.totals import Totals
from core.queueing.weekly import WeeklyService

MAX_WEEKLY_CALLS = 5_000_000
_CALLS_TO_PLAY, _FEWEST_WEEKS, _MOST_WEEKS = 20_000_000, 100, 1000
_CALLS_IN_A_TASK, _MOST_WEEKS_IN_A_TASK = 100_000, 25
_STREAM = 2**31  # apart from every stream that samples weeks
_Z_95 = 1.96


@dataclass(frozen=True)
class Further:
    """What else is watched, over all the weeks."""

    passed: float  # the share of weeks that met every target of the agreement
    abandon_rate: float
    answer_seconds: float  # the mean wait of the calls that were answered
    occupancy: float


@dataclass(frozen=True, eq=False)
class Simulation:
    levels: Floats  # each week's service level, as played
    formula_levels: Floats  # the formula's, for the same weeks, with any verdict adopted
    goal: float
    calls: int
    abandon_rate: float
    complete: bool  # False if it was stopped early
    further: Further | None = None
    formula_further: Further | None = None
    verdict: Verdict | None = None  # to adopt; None where too few weeks were played to tell

    @property
    def confidence(self) -> float:
        return self.further.passed if self.further else float((self.levels >= self.goal).mean())

    @property
    def formula_confidence(self) -> float:
        if self.formula_further:
            return self.formula_further.passed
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
    """By default a busier centre plays fewer weeks. If stopped, it gives those played so far.

    Each is a whole week by itself, whatever actuals or longer period the plan has.
    """
    if plan.roster is None:
        raise InputError("This plan has no roster to simulate yet. Build one first.")
    if plan.rules.queues:
        raise InputError(
            "This second opinion is for one queue, and this plan has several. Their figures "
            "already come from playing the calls by skill, unless the formula alone was asked for."
        )
    check_range("The number of weeks to simulate", weeks, 1, FRESH_WEEKS)
    calls = max(plan.calls.sum(), 1)
    if calls > MAX_WEEKLY_CALLS:
        raise InputError(
            f"This week has {calls:,.0f} calls, and at most {MAX_WEEKLY_CALLS:,} can be simulated."
        )
    count = weeks or int(np.clip(_CALLS_TO_PLAY // calls, _FEWEST_WEEKS, _MOST_WEEKS))
    on_duty, plan = plan.roster.on_duty(plan.grid), replace(plan, actuals=None)
    as_shown, strain = fresh_weeks(plan)[:count], Strain.of(plan, count, stream=0)
    rates = as_shown / strain.on_load(plan.grid.per_day)
    each = list(zip(range(count), rates, strain.handle, strain.present, strict=True))
    batch = min(ceil(_CALLS_IN_A_TASK / calls), _MOST_WEEKS_IN_A_TASK)
    tasks = [each[first : first + batch] for first in range(0, count, batch)]

    tallies: list[tuple[float, ...]] = []
    for done in in_processes(partial(_play, Centre.of(plan), plan.settings.seed), tasks, stop):
        tallies += done
        progress(len(tallies) / count)
    if not tallies:
        raise Cancelled
    offered, in_time, early, abandoned, waited, handled = np.array(tallies).T
    played = _totals(offered, in_time, early, abandoned, waited, plan.rules.formula)
    as_shown, luck = as_shown[: len(tallies)], strain.luck[: len(tallies), None]
    by_interval = WeeklyService(plan, as_shown).totals(on_duty)
    by_formula = Totals(*by_interval.sum(axis=1))
    work = plan.handle_seconds @ (by_interval[0] - by_interval[3])
    seconds = on_duty.sum() * plan.grid.interval_seconds * plan.rules.productive_share
    present = np.average(strain.present[: len(tallies)], 1, on_duty.reshape(7, -1).sum(1) + 1e-9)
    further = _further(plan, played, handled.sum() / max(seconds * present.sum(), 1))
    return Simulation(
        levels=played.level,
        formula_levels=by_formula.level,
        goal=plan.rules.goal,
        calls=int(offered.sum()),
        abandon_rate=further.abandon_rate,
        complete=len(tallies) == count,
        further=further,
        formula_further=_further(plan, by_formula, work.mean() / max(seconds, 1)),
        verdict=measured(with_verdict(plan, None), as_shown / luck, played.level),
    )


_Week = tuple[int, Floats, float, Floats]  # its number, its rates, and its strain


def _play(centre: Centre, seed: int, weeks: list[_Week]) -> list[tuple[float, ...]]:
    """Each week has its own random stream, so the result is the same on any number of cores."""
    return [
        astuple(centre.play(rates, np.random.default_rng([seed, _STREAM, week]), longer, present))
        for week, rates, longer, present in weeks
    ]


def _totals(
    offered: Floats,
    in_time: Floats,
    early: Floats,
    abandoned: Floats,
    waited: Floats,
    formula: Formula,
) -> Totals:
    calls = np.maximum(offered, 1)
    unused = np.full_like(calls, np.nan)
    outcomes = Outcomes(in_time / calls, early / calls, abandoned / calls, had_to_wait=unused)
    good, counted = good_and_counted(outcomes, formula)
    return Totals(offered, good * offered, counted * offered, abandoned, waited)


def _further(plan: Plan, weeks: Totals, occupancy: float) -> Further:
    margins = [weeks.margin(plan, target) for target in plan.agreement.targets]
    passed: Bools = np.min(margins, axis=0) >= 0
    whole = Totals(*np.sum(weeks, axis=1))
    figures = passed.mean(), whole.abandon_rate, whole.answer_seconds, occupancy
    return Further(*map(float, figures))
