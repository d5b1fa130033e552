"""Would the model's promises have come true? Each past week is forecast from those before it."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from functools import partial

import numpy as np
from scipy.special import bdtr

from core.analysis.processes import in_processes
from core.arrivals.learning import ArrivalModel, learn
from core.arrivals.past_weeks import PastWeeks
from core.arrivals.sampling import sample_weeks
from core.model.errors import Cancelled, InputError
from core.model.history import MEASURES, History
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from core.model.week import Bools, Floats
from core.queueing.service import Queue, level_of

PROMISES = (0.5, 0.75, 0.9)
RANGE_CHANCE = 0.8
WEEKS_TO_LEARN_FROM = 3

_SAMPLED_WEEKS, _NODES = 1000, 24
_SLACKS, _HALVINGS = (-10.0, 30.0), 14


class Verdict(StrEnum):
    HOLDS = "holds"
    TOO_HOPEFUL = "too hopeful"
    TOO_CAUTIOUS = "too cautious"


@dataclass(frozen=True)
class WeekTried:
    """Calls are totals over the days and intervals that were known and not left out."""

    monday: date
    days: int
    low: float
    forecast: float
    high: float
    came: float
    promise_needed: float  # staffing for any higher chance would have met the target

    @property
    def in_range(self) -> bool:
        return self.low <= self.came <= self.high


@dataclass(frozen=True)
class Backtest:
    model: ArrivalModel
    weeks: tuple[WeekTried, ...]
    complete: bool  # False if it was stopped early

    @property
    def in_range(self) -> float:
        """The share of weeks whose calls fell in the range. It should be near RANGE_CHANCE."""
        return float(np.mean([week.in_range for week in self.weeks]))

    def achieved(self, promise: float) -> float:
        """The share of weeks that would have met the target, if staffed for this chance of it."""
        return float(np.mean([week.promise_needed <= promise for week in self.weeks]))

    def luck(self, promise: float) -> tuple[float, float]:
        """Where a true promise would leave `achieved` 19 times in 20, over this many weeks."""
        count = len(self.weeks)
        low, high = np.searchsorted(bdtr(np.arange(count + 1), count, promise), [0.025, 0.975])
        return low / count, high / count

    def verdict(self, promise: float) -> Verdict:
        low, high = self.luck(promise)
        if self.achieved(promise) < low:
            return Verdict.TOO_HOPEFUL
        return Verdict.TOO_CAUTIOUS if self.achieved(promise) > high else Verdict.HOLDS


def backtest(
    plan: Plan,
    model: ArrivalModel = ArrivalModel.LEARNED,
    progress: ShareDone = ignore,
    stop: StopCheck = never,
) -> Backtest:
    """Up to a year of weeks, under the plan's target and queue. If stopped, the latest of them."""
    history = plan.history
    if history is None:
        raise InputError("A backtest needs a history: calls by date and time over several weeks.")
    left_out = [day.day for day in learn(history, model).unusual if not day.included]
    weeks = PastWeeks.of(history).without(left_out)
    first = PastWeeks.of(history, len(history.days)).mondays[WEEKS_TO_LEARN_FROM:][:1]
    tasks = [
        (monday, calls.ravel())
        for monday, calls in zip(weeks.mondays, weeks.calls, strict=True)
        if first and monday >= first[0]
    ][::-1]

    tested = []
    test = partial(_test_week, _Desk.of(plan, history), model)
    for done, week in enumerate(in_processes(test, tasks, stop), 1):
        tested.append(week)
        progress(done / len(tasks))
    found, complete = tuple(week for week in reversed(tested) if week), len(tested) == len(tasks)
    if not found and not complete:
        raise Cancelled
    if not found:
        raise InputError(
            f"A backtest needs at least {WEEKS_TO_LEARN_FROM + 1} weeks of history: "
            f"{WEEKS_TO_LEARN_FROM} to learn from, and most of one more to test."
        )
    return Backtest(model, found, complete)


@dataclass(frozen=True, eq=False)
class _Desk:
    history: History
    queue: Queue
    goal: float
    handle_seconds: float
    counted: Bools  # by interval of the history's grid
    seed: int

    @classmethod
    def of(cls, plan: Plan, history: History) -> "_Desk":
        rules = plan.rules
        counted = (rules.opening_hours.share(history.grid) > 0) | (not rules.ignore_closed_calls)
        handle_seconds = float(np.average(plan.handle_seconds, weights=plan.calls + 1e-9))
        return cls(history, Queue.of(plan), rules.goal, handle_seconds, counted, plan.settings.seed)

    def load(self, calls: Floats) -> Floats:
        return calls * self.handle_seconds / self.history.grid.interval_seconds

    def service(self, calls: Floats, agents: Floats) -> Floats:
        """Good calls and counted calls, stacked."""
        return calls * np.array(self.queue.shares(self.load(calls), agents, self.handle_seconds))


def _test_week(desk: _Desk, model: ArrivalModel, task: tuple[date, Floats]) -> WeekTried | None:
    """None where under half of the week is known, or nothing could be learned before it."""
    monday, came = task
    try:
        forecast = learn(_before(desk.history, monday), model).forecast
    except InputError:
        return None
    known = ~np.isnan(came) * desk.counted
    came, expected = np.nan_to_num(came) * known, np.array(forecast.calls) * known
    if expected.sum() <= np.dot(forecast.calls, desk.counted) / 2:
        return None
    # What came is counts, so the possible weeks must be counts too.
    rng = np.random.default_rng([desk.seed, monday.toordinal()])
    possible = rng.poisson(sample_weeks(forecast, _SAMPLED_WEEKS, rng) * known).astype(float)
    low, high = np.quantile(possible.sum(axis=1), [(1 - RANGE_CHANCE) / 2, (1 + RANGE_CHANCE) / 2])
    levels = _levels(desk, possible, _just_enough_staff(desk, expected, came))
    return WeekTried(
        monday=monday,
        days=int((expected.reshape(7, -1) > 0).any(axis=1).sum()),
        low=float(low),
        forecast=float(expected.sum()),
        high=float(high),
        came=float(came.sum()),
        promise_needed=float((levels >= desk.goal).mean()),
    )


def _before(history: History, monday: date) -> History:
    count = bisect_left(history.days, monday)
    measures = {name: getattr(history, name) for name in MEASURES}
    earlier = {name: values[:count] for name, values in measures.items() if values is not None}
    return replace(history, days=history.days[:count], **earlier)


def _just_enough_staff(desk: _Desk, expected: Floats, came: Floats) -> Floats:
    """The least square-root staffing of the forecast with which the real week meets the target."""
    load = desk.load(expected)
    low, high = _SLACKS
    for _ in range(_HALVINGS):
        slack = (low + high) / 2
        level = level_of(*desk.service(came, load + slack * np.sqrt(load)).sum(axis=1))
        low, high = (low, slack) if level >= desk.goal or not came.any() else (slack, high)
    return load + high * np.sqrt(load)


def _levels(desk: _Desk, weeks: Floats, agents: Floats) -> Floats:
    """Each week's service level, interpolated over the volume of each interval."""
    nodes = weeks.min(axis=0) + np.linspace(0, 1, _NODES)[:, None] * (np.ptp(weeks, axis=0) + 1)
    good, counted = (
        sum(np.interp(*curve) for curve in zip(weeks.T, nodes.T, calls.T, strict=True))
        for calls in desk.service(nodes, agents)
    )
    return np.where(weeks.any(axis=1), level_of(np.array(good), np.array(counted)), 1)
