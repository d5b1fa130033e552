"""Would the model's promises have come true? Each past week is forecast from those before it."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from enum import StrEnum
from functools import partial

import numpy as np
from scipy.special import bdtr

from core.analysis.adopting import mean_handle_seconds, with_verdict
from core.analysis.processes import in_processes
from core.arrivals.learning import ArrivalModel, learn
from core.arrivals.past_weeks import PastWeeks, ratio
from core.arrivals.relearning import basis_of
from core.arrivals.sampling import sample_weeks
from core.arrivals.strain import Strain
from core.arrivals.week_hours import with_usual_hours
from core.model.errors import Cancelled, InputError, check_range
from core.model.forecast import Forecast
from core.model.history import History
from core.model.jobs import ShareDone, StopCheck, ignore, never
from core.model.plan import Plan
from core.model.week import Bools, Floats
from core.queueing.service import Queue, level_of

PROMISES = (0.5, 0.75, 0.9)
RANGE_CHANCE = 0.8
WEEKS_TO_LEARN_FROM = 3
MOST_AHEAD = 26
PLAIN_WEEKS = 4  # the plain forecast to beat is the mean of each weekday over so many weeks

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
    missed: float = 0.0  # calls by which the forecast was off, summed over days
    plain_missed: float = 0.0  # the same for "same weekday, last four weeks"

    @property
    def in_range(self) -> bool:
        return self.low <= self.came <= self.high


@dataclass(frozen=True)
class Backtest:
    model: ArrivalModel
    weeks: tuple[WeekTried, ...]
    complete: bool  # False if it was stopped early
    ahead: int = 1  # weeks from the last one known to the one forecast
    own_forecasts: bool = False  # whether those tested were the user's, where the history has them

    @property
    def daily_miss(self) -> float:
        """The forecast's errors in the days' totals, as a share of the calls that came."""
        return sum(week.missed for week in self.weeks) / max(sum(w.came for w in self.weeks), 1)

    @property
    def plain_daily_miss(self) -> float:
        return sum(w.plain_missed for w in self.weeks) / max(sum(w.came for w in self.weeks), 1)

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
    ahead: int | None = None,
) -> Backtest:
    """Up to a year of weeks, under the plan's target, queue and calendar. If stopped, the latest.

    Each is forecast `ahead` weeks before it: by default, as far as the plan's week is.
    """
    history = plan.history
    if history is None:
        raise InputError("A backtest needs a history: calls by date and time over several weeks.")
    ahead = weeks_ahead(plan) if ahead is None else ahead
    check_range("The number of weeks ahead", ahead, 1, MOST_AHEAD)
    unusual = learn(history, model, calendar=plan.calendar).unusual
    weeks = PastWeeks.of(history).without(day.day for day in unusual if not day.included)
    first = PastWeeks.of(history, len(history.days)).mondays[WEEKS_TO_LEARN_FROM + ahead - 1 :][:1]
    tasks = [
        (monday, calls.ravel())
        for monday, calls in zip(weeks.mondays, weeks.calls, strict=True)
        if first and monday >= first[0]
    ][::-1]

    tested = []
    desk = _Desk.of(plan, history, ahead)
    test = partial(_test_week, desk, model)
    for done, week in enumerate(in_processes(test, tasks, stop), 1):
        tested.append(week)
        progress(done / len(tasks))
    found, complete = tuple(week for week in reversed(tested) if week), len(tested) == len(tasks)
    if not found and not complete:
        raise Cancelled
    if not found:
        later = f", {ahead} weeks later" if ahead > 1 else ""
        raise InputError(
            f"A backtest needs at least {WEEKS_TO_LEARN_FROM + ahead} weeks of history: "
            f"{WEEKS_TO_LEARN_FROM} to learn from, and most of one to test{later}."
        )
    return Backtest(model, found, complete, ahead, desk.own_forecasts)


def weeks_ahead(plan: Plan) -> int:
    """How far the plan's week lies from the end of its history. The week straight after is 1.

    It is 1 too where that distance would leave no week to test.
    """
    if not (plan.history and plan.forecast.monday):
        return 1
    last = PastWeeks.of(plan.history, 1).mondays[-1]
    ahead = (plan.forecast.monday - last).days // 7
    room = (last - plan.history.days[0]).days // 7 - WEEKS_TO_LEARN_FROM
    return ahead if 1 <= ahead <= min(MOST_AHEAD, room + 1) else 1


@dataclass(frozen=True, eq=False)
class _Desk:
    history: History
    queue: Queue
    goal: float
    handle_seconds: float
    counted: Bools  # by interval of the history's grid
    plan: Plan
    ahead: int
    own_forecasts: bool

    @classmethod
    def of(cls, plan: Plan, history: History, ahead: int) -> "_Desk":
        rules = with_usual_hours(plan).rules
        counted = (rules.opening_hours.share(history.grid) > 0) | (not rules.ignore_closed_calls)
        basis = basis_of(plan) if history.forecasts is not None else None
        own = bool(basis and (basis.for_own_calls or basis.learned).from_own_forecasts)
        queue, seconds = Queue.of(plan), mean_handle_seconds(plan)
        return cls(history, queue, rules.goal, seconds, counted, plan, ahead, own)

    def load(self, calls: Floats) -> Floats:
        return calls * self.handle_seconds / self.history.grid.interval_seconds

    def service(self, calls: Floats, agents: Floats) -> Floats:
        """Good calls and counted calls, stacked."""
        return calls * np.array(self.queue.shares(self.load(calls), agents, self.handle_seconds))


def _test_week(desk: _Desk, model: ArrivalModel, task: tuple[date, Floats]) -> WeekTried | None:
    """None where under half of the week is known, or nothing could be learned before it."""
    monday, came = task
    try:
        earlier = desk.history.before(monday - timedelta(weeks=desk.ahead - 1))
        own = _own_forecast(desk.history, monday, came) if desk.own_forecasts else None
        forecast = learn(earlier, model, own, desk.plan.calendar, monday).forecast
    except InputError:
        return None
    known = ~np.isnan(came) * desk.counted
    came, expected = np.nan_to_num(came) * known, np.array(forecast.calls) * known
    if expected.sum() <= np.dot(forecast.calls, desk.counted) / 2:
        return None
    # What came is counts, so the possible weeks must be counts too.
    rng = np.random.default_rng([desk.plan.settings.seed, monday.toordinal()])
    possible = rng.poisson(sample_weeks(forecast, _SAMPLED_WEEKS, rng) * known).astype(float)
    low, high = np.quantile(possible.sum(axis=1), [(1 - RANGE_CHANCE) / 2, (1 + RANGE_CHANCE) / 2])
    alone = with_verdict(replace(desk.plan, forecast=forecast, roster=None), None)
    possible *= Strain.of(alone, _SAMPLED_WEEKS, monday.toordinal()).on_load(forecast.grid.per_day)
    borne = came * _real_strain(desk.history, earlier, forecast, monday, came)
    levels = _levels(desk, possible, _just_enough_staff(desk, expected, borne))
    return WeekTried(
        monday=monday,
        days=int((expected.reshape(7, -1) > 0).any(axis=1).sum()),
        low=float(low),
        forecast=float(expected.sum()),
        high=float(high),
        came=float(came.sum()),
        promise_needed=float((levels >= desk.goal).mean()),
        missed=_missed(expected, came),
        plain_missed=_missed(_plain_forecast(earlier) * known, came),
    )


def _in_week(history: History, measure: Floats, monday: date) -> Floats:
    """By interval of that week; NaN where it is not known."""
    return PastWeeks(history.grid, (monday,), measure).laid_out(history, measure).ravel()


def _own_forecast(history: History, monday: date, came: Floats) -> Forecast | None:
    assert history.forecasts is not None
    own = _in_week(history, history.forecasts, monday)
    if np.nansum(came[np.isnan(own)]) > 0.05 * np.nansum(came):
        return None
    return Forecast(history.grid, tuple(np.nan_to_num(own)), monday=monday)


def _real_strain(
    history: History, earlier: History, forecast: Forecast, monday: date, came: Floats
) -> Floats:
    """By interval, what the week's real handle times and absence did to its load."""
    strain = np.ones_like(came)
    if history.handle_seconds is not None and forecast.handle_seconds:
        seconds = _in_week(history, history.handle_seconds, monday)
        calls = np.where(seconds > 0, came, 0)
        due = calls @ np.array(forecast.handle_seconds)
        strain *= np.nansum(calls * seconds) / due if due else 1
    if history.absence is not None and forecast.uncertainty.absence_cv:
        assert earlier.absence is not None
        absent = _in_week(history, history.absence, monday)
        strain *= np.nan_to_num((1 - np.nanmean(earlier.absence)) / (1 - absent).clip(0.1), nan=1)
    return strain


def _plain_forecast(history: History) -> Floats:
    weeks = PastWeeks.of(history, PLAIN_WEEKS)
    return ratio(np.nansum(weeks.calls, axis=0), weeks.known.sum(axis=0)).ravel()


def _missed(forecast: Floats, came: Floats) -> float:
    return float(np.abs((forecast - came).reshape(7, -1).sum(axis=1)).sum())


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
