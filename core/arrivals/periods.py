"""Possible periods: what is banked, plus the rest of this week, plus later weeks like it.

A week with a roster of its own counts as it is. Other later weeks have this week's forecast and
staff, and errors of their own. They are the same possible
weeks shuffled, so a month costs no more queue arithmetic than a week.
"""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property, lru_cache

import numpy as np
from scipy import sparse

from core.arrivals.sampling import fresh_weeks, later_weeks
from core.model.actuals import Actuals
from core.model.agreement import OpenPeriod, Target
from core.model.forecast import Forecast
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.simulated import Simulated
from core.model.solving import SolverSettings
from core.model.week import DAY_MINUTES, Floats, Ints
from core.queueing.banked import Past, actuals_of, standing_totals, with_handle_time_ahead
from core.queueing.totals import Totals
from core.queueing.weekly import WeeklyService

_SHUFFLE_STREAM = 2**31 + 2


def open_periods(plan: Plan) -> tuple[OpenPeriod, ...]:
    """The periods still to be decided. A month that ended earlier this week is not among them."""
    terms, actuals = plan.agreement.periods(plan.forecast.monday), actuals_of(plan)
    ended = actuals and len(terms) > 1 and actuals.now >= terms[0].days.stop * DAY_MINUTES
    return tuple(_beside_others(plan, each) for each in (terms[1:] if ended else terms))


def _beside_others(plan: Plan, period: OpenPeriod) -> OpenPeriod:
    days = [(each, len(_days_in(plan, period, each))) for each in plan.other_weeks]
    later = sum(n for each, n in days if str(each.forecast.monday) > str(plan.forecast.monday))
    return replace(period, later_days=period.later_days - later, other_days=sum(n for _, n in days))


def _days_in(plan: Plan, period: OpenPeriod, other: Plan) -> range:
    """Those of the other week that lie in this period of the plan's."""
    assert plan.forecast.monday and other.forecast.monday  # noqa: PT018
    ends = plan.agreement.dates_of(period, plan.forecast.monday)
    return range(*(min(max((end - other.forecast.monday).days, 0), 7) for end in ends))


def _order(plan: Plan, count: int) -> Ints:
    """A week's own shuffle of its possible weeks, so that all who share a period see the same."""
    day = (plan.forecast.monday or date.min).toordinal()
    return np.random.default_rng([plan.settings.seed, _SHUFFLE_STREAM, day]).permutation(count)


def _totals_by_day(plan: Plan, count: int) -> Floats:
    """As (figures, days, possible weeks), with the week's own roster and actuals."""
    assert plan.roster
    on_duty = tuple(plan.roster.on_duty(plan.grid).round(6))
    return _worked_out(
        plan.forecast, plan.rules, plan.actuals, plan.simulated, plan.settings.seed, on_duty, count
    )


@lru_cache(32)
def _worked_out(
    forecast: Forecast,
    rules: Rules,
    actuals: Actuals | None,
    simulated: Simulated,
    seed: int,
    on_duty: tuple[float, ...],
    count: int,
) -> Floats:
    settings = SolverSettings(seed=seed)
    plan = Plan(forecast, rules, settings=settings, actuals=actuals, simulated=simulated)
    service = PeriodService(plan, fresh_weeks(plan, count), exact=False)
    return np.array(service.outcome(np.array(on_duty)).by_day)


def usual_on_duty(plan: Plan, on_duty: Floats) -> Floats:
    """The staff of later weeks: this week's, without its rescue."""
    actuals = actuals_of(plan)
    kept = np.array(actuals.usual_on_duty if actuals else ())
    return kept if kept.shape == on_duty.shape else on_duty


class Horizon:
    """How the days of `count` possible weeks add up to each open period.

    `own` and `later` turn a sum by (week, day) into one by (period, possible period).
    """

    def __init__(self, plan: Plan, count: int, adds_others: bool = True) -> None:
        self.periods, self.past, self._count = open_periods(plan), Past.of(plan), count
        # A period's penalty is spread over its weeks left, so a later one's margin weighs less.
        self.weights = np.array([self.periods[0].weeks_left / t.weeks_left for t in self.periods])
        self.has_later = any(term.later_days for term in self.periods)
        rng = np.random.default_rng([plan.settings.seed, _SHUFFLE_STREAM])
        self.own = sparse.vstack(
            [self._picking(np.arange(count), term.days) for term in self.periods], format="csr"
        )
        self.later = sparse.vstack([self._later(term, rng) for term in self.periods], format="csr")
        self._before = np.array([standing_totals(plan, term.before) for term in self.periods])
        # What the real weeks beside this one add, as (period, possible period, figure).
        self.others = np.zeros((len(self.periods), count, len(Totals._fields)))
        for other in plan.other_weeks if adds_others else ():
            self.add_week(plan, other, _totals_by_day(other, count))

    def banked(self, past: Floats) -> Floats:
        """Totals by period, from the past's by interval."""
        by_day = past.reshape(len(past), 7, -1).sum(axis=2)
        return self._before.T + np.array([by_day[:, t.days].sum(axis=1) for t in self.periods]).T

    def add_week(self, plan: Plan, other: Plan, by_day: Floats) -> None:
        """Count another week of the period, from its Totals by (day, possible week)."""
        by_day = by_day[..., _order(other, self._count)[_order(plan, self._count).argsort()]]
        for totals, period in zip(self.others, self.periods, strict=True):
            totals += by_day[:, _days_in(plan, period, other)].sum(axis=1).T

    def outcome(
        self, plan: Plan, past: Floats, rest: Floats, later: Floats | None = None
    ) -> "Outcome":
        """From Totals: the past's by interval, and the rest's by (interval, possible week).

        Later weeks have Totals of their own, or else the rest's.
        """
        by_day = _by_day(rest)
        own_days = by_day.reshape(self._count, 7, -1).T
        own_days = own_days + past.reshape(len(past), 7, -1).sum(axis=2, keepdims=True)
        sums = self.own @ by_day + self.later @ (by_day if later is None else _by_day(later))
        sums, banked = sums.reshape(self.others.shape) + self.others, self.banked(past).T
        totals = tuple(Totals(*(each + more).T) for each, more in zip(sums, banked, strict=True))
        checks = tuple(
            Check(period, target, own.measure(target), weight * own.margin(plan, target))
            for period, own, weight in zip(self.periods, totals, self.weights, strict=True)
            for target in plan.agreement.targets
        )
        by_interval = Totals(*(past + rest.mean(axis=2)))
        so_far = tuple(Totals(*each) for each in banked)
        return Outcome(self.periods, totals, so_far, checks, by_interval, Totals(*own_days))

    def _later(self, term: OpenPeriod, rng: np.random.Generator) -> sparse.csr_array:
        total = sparse.csr_array((self._count, 7 * self._count))
        for left in range(term.later_days, 0, -7):
            total += self._picking(rng.permutation(self._count), range(min(left, 7)))
        return total

    def _picking(self, weeks: np.ndarray, days: range) -> sparse.csr_array:
        columns = (7 * weeks[:, None] + np.array(days)).ravel()
        edges = len(days) * np.arange(self._count + 1)
        shape = self._count, 7 * self._count
        return sparse.csr_array((np.ones(len(columns)), columns, edges), shape)


@dataclass(frozen=True)
class Check:
    """One target in one period, by possible period."""

    period: OpenPeriod
    target: Target
    measures: Floats
    margins: Floats

    @property
    def chance(self) -> float:
        return float((self.margins >= 0).mean())


@dataclass(frozen=True, eq=False)
class Outcome:
    """How each possible period ends."""

    periods: tuple[OpenPeriod, ...]
    totals: tuple[Totals, ...]  # for each of them, by possible period
    banked: tuple[Totals, ...]  # for each of them, what is already past
    checks: tuple[Check, ...]
    by_interval: Totals  # this week's, on average
    by_day: Totals  # this week's, as (days, possible weeks)

    @cached_property
    def margins(self) -> Floats:
        """Of the target that is missed by most. Zero or more passes, as does having no target."""
        if not self.checks:
            return self.levels
        return np.min([check.margins for check in self.checks], axis=0)

    @property
    def chance(self) -> float:
        return float((self.margins >= 0).mean())

    @property
    def levels(self) -> Floats:
        """The service levels of the period that ends first."""
        return self.totals[0].level

    @property
    def binding(self) -> Check:
        """The one that is hardest to meet."""
        return min(self.checks, key=lambda check: (check.chance, check.margins.mean()))

    @property
    def day_levels(self) -> Floats:
        """This week's, averaged as `week_level` is; NaN for a day with no calls."""
        return np.where(self.by_day.offered.any(axis=1), self.by_day.level.mean(axis=1), np.nan)

    @property
    def week_level(self) -> float:
        """This week's own service level, on average over the possible weeks."""
        return float(Totals(*np.sum(self.by_day, axis=1)).level.mean())


class PeriodService:
    """The agreement's outcome by the exact formula. `weeks` are the plan's possible weeks."""

    def __init__(self, plan: Plan, weeks: Floats, exact: bool = True) -> None:
        self.weeks, self._plan, self.horizon = weeks, plan, Horizon(plan, len(weeks))
        past = self.horizon.past
        # Once the week has begun, each report needs a new chance at once.
        ahead, exact = with_handle_time_ahead(plan), exact and not past.reports
        self.rest = self.later = WeeklyService(ahead, weeks, 1 - past.known, exact)
        if past.reports and self.horizon.has_later:
            self.later = WeeklyService(plan, later_weeks(plan, len(weeks)), exact=False)

    def outcome(
        self, on_duty: Floats, stop: StopCheck = never, plan: Plan | None = None
    ) -> Outcome:
        """`plan` may differ from the first in its targets' limits and in its rescue."""
        plan, horizon = plan or self._plan, self.horizon
        past, rest = horizon.past.totals(on_duty), self.rest.totals(on_duty, stop)
        later = None
        if self.later is not self.rest:
            later = self.later.totals(usual_on_duty(plan, on_duty), stop)
        return horizon.outcome(plan, past, rest, later)


def _by_day(totals: Floats) -> Floats:
    """From (figure, interval, week) to (week × day, figure)."""
    figures, _, weeks = totals.shape
    return totals.reshape(figures, 7, -1, weeks).sum(axis=2).T.reshape(-1, figures)
