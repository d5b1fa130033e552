"""What a roster costs and how likely it is to pass, on weeks that the solver did not see."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from core.arrivals.periods import Outcome, PeriodService
from core.arrivals.sampling import fresh_weeks
from core.model.errors import InputError
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.week import Floats
from core.queueing.banked import actuals_of
from core.queueing.service import Measures, Queue
from core.queueing.staffing import heads_for, offered_load

_Z_95 = 1.96


@dataclass(frozen=True, eq=False)
class Score:
    """Service is over the agreement's period, its past included. Money is this week's."""

    weeks: Floats  # (weeks, intervals) of calls
    levels: Floats  # the service level (TSF) of the period that each week is part of
    interval_levels: Floats  # each interval's, over all the weeks; NaN where no calls come
    on_duty: Floats  # by interval, net of breaks and before shrinkage
    goal: float
    penalty_per_point: float
    labor_cost: float
    paid_hours: float
    people: int  # with at least one shift
    outcome: Outcome | None = None  # every target in every period; the Scorer always gives it

    @property
    def margins(self) -> Floats:
        """Each week's, on the target that it misses by most. Zero or more passes."""
        return self.outcome.margins if self.outcome else self.levels - self.goal

    @property
    def confidence(self) -> float:
        """The chance of meeting the agreement."""
        return float((self.margins >= 0).mean())

    @property
    def confidence_margin(self) -> float:
        """Half the width of Wilson's 95% interval: sampling error, not error in the inputs."""
        count, chance = len(self.levels), self.confidence
        spread = sqrt(chance * (1 - chance) / count + (_Z_95 / (2 * count)) ** 2)
        return _Z_95 * spread / (1 + _Z_95**2 / count)

    @property
    def mean_tsf(self) -> float:
        return float(self.levels.mean())

    @property
    def penalties(self) -> Floats:
        """Each week's. A longer period's penalty is spread over the weeks that it has left."""
        weeks = self.outcome.periods[0].weeks_sharing if self.outcome else 1
        return 100 * self.penalty_per_point * np.maximum(-self.margins, 0) / weeks

    @property
    def expected_penalty(self) -> float:
        return float(self.penalties.mean())

    @property
    def expected_cost(self) -> float:
        return self.labor_cost + self.expected_penalty

    def figures(self) -> dict[str, float]:
        """By their names in JSON."""
        figures = {
            "people": self.people,
            "paid_hours": self.paid_hours,
            "labor_cost": self.labor_cost,
            "expected_penalty": self.expected_penalty,
            "expected_cost": self.expected_cost,
            "mean_tsf": self.mean_tsf,
            "confidence": self.confidence,
        }
        if self.outcome:
            figures["mean_abandon_rate"] = float(self.outcome.totals[0].abandon_rate.mean())
            figures["mean_asa_seconds"] = float(self.outcome.totals[0].answer_seconds.mean())
        return figures

    def is_clearly_below(self, chance: float) -> bool:
        """Whether the chance of passing is under this one by more than its margin of error."""
        return self.confidence + self.confidence_margin < chance

    def percentile(self, percent: float) -> float:
        """The service level that this percentage of weeks falls below."""
        return float(np.percentile(self.levels, percent))


class Scorer:
    """Scores one plan after another, redoing only what has changed. For one thread at a time."""

    def __init__(self) -> None:
        self._inputs: object = None
        self._service: PeriodService | None = None

    def is_ready_for(self, plan: Plan) -> bool:
        """Whether the last plan had the same weeks and queue, so that scoring will be quick."""
        return self._inputs == _service_inputs(plan)

    def score(self, plan: Plan, stop: StopCheck = never) -> Score:
        if plan.roster is None:
            raise InputError("This plan has no roster yet. Build one first.")
        if self._service is None or not self.is_ready_for(plan):
            self._service = PeriodService(plan, fresh_weeks(plan))
            self._inputs = _service_inputs(plan)
        on_duty, lines = plan.roster.on_duty(plan.grid), plan.roster.lines
        outcome = self._service.outcome(on_duty, stop, plan)
        by_interval = outcome.by_interval
        return Score(
            weeks=self._service.weeks,
            levels=outcome.levels,
            interval_levels=np.where(by_interval.offered > 0, by_interval.level, np.nan),
            on_duty=on_duty,
            goal=plan.rules.goal,
            penalty_per_point=plan.rules.penalty_per_point,
            labor_cost=float(sum(plan.wages(line) for line in lines)),
            paid_hours=float(
                sum(line.paid_hours + plan.clock_minutes(line) / 60 for line in lines)
            ),
            people=sum(1 for line in lines if line.shifts),
            outcome=outcome,
        )


def score_plan(plan: Plan) -> Score:
    return Scorer().score(plan)


def _service_inputs(plan: Plan) -> object:
    rules = plan.rules
    queue = Queue.of(plan), rules.handle_seconds, rules.shrinkage_percent
    actuals = actuals_of(plan)
    period = plan.agreement.periods(plan.forecast.monday), actuals and actuals.reports
    others = [(each.forecast, each.rules, each.roster, each.actuals) for each in plan.other_weeks]
    return plan.forecast, plan.settings.seed, plan.counted.tobytes(), queue, period, others


@dataclass(frozen=True, eq=False)
class WeekDetail:
    """One week, interval by interval."""

    calls: Floats
    on_duty: Floats
    needed: Floats  # on duty, for the interval to reach the target by itself
    measures: Measures

    @property
    def surplus(self) -> Floats:
        """Over-staffing, or under-staffing where negative."""
        return self.on_duty - self.needed


def week_detail(plan: Plan, calls: Floats | None = None) -> WeekDetail:
    """The roster in the week with these calls; by default the forecast's."""
    calls = plan.calls if calls is None else calls
    on_duty = plan.roster.on_duty(plan.grid) if plan.roster else np.zeros(plan.grid.size)
    agents = on_duty * plan.rules.productive_share
    measures = Queue.of(plan).measures(offered_load(plan, calls), agents, plan.handle_seconds)
    return WeekDetail(calls, on_duty, heads_for(plan, plan.rules.goal, calls), measures)
