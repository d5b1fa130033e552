"""What a roster costs and how likely it is to pass, on weeks that the solver did not see."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import sqrt

import numpy as np

from core.arrivals.all_queues import FRESH_QUEUE_WEEKS, AllQueues, together
from core.arrivals.periods import Outcome, PeriodService
from core.arrivals.sampling import fresh_weeks
from core.model.by_queue import for_queue
from core.model.errors import InputError
from core.model.jobs import StopCheck, never
from core.model.plan import Plan
from core.model.pools import cover_of, pools_of
from core.model.roster import Roster
from core.model.week import Floats
from core.queueing.banked import actuals_of
from core.queueing.routing import Routing
from core.queueing.service import Measures, Queue
from core.queueing.staffing import heads_for, offered_load

_Z_95 = 1.96
_STALE = 0.02  # the share of the hours that may move before several queues are played again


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
    # With several queues, each one's by name, and each group's. The rest is then of all the calls
    # and chats together, but the chance and the penalty are those of every agreement.
    queues: Mapping[str, "Score"] = field(default_factory=dict)
    is_checked: bool = True  # False: by a simulation of the roster before its last small edits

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
        if self.queues:
            return np.sum([each.penalties for each in self.queues.values()], axis=0)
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

    @property
    def weakest_queue(self) -> str:
        """Of those with a target, the least likely to meet it. Empty with one queue."""
        judged = {
            name: own for name, own in self.queues.items() if own.outcome and own.outcome.checks
        }
        return min(
            judged, key=lambda n: (judged[n].confidence, judged[n].margins.mean()), default=""
        )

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
        self._queues: AllQueues | None = None

    def is_ready_for(self, plan: Plan) -> bool:
        """Whether the last plan had the same weeks and queue, so that scoring will be quick."""
        return self._inputs == _service_inputs(plan)

    def score(self, plan: Plan, stop: StopCheck = never, check: bool | None = None) -> Score:
        """Several queues are played call by call if `check`, and by default once much has moved."""
        if plan.roster is None:
            raise InputError("This plan has no roster yet. Build one first.")
        if plan.rules.queues:
            return self._of_queues(plan, plan.roster, stop, check)
        if self._service is None or not self.is_ready_for(plan):
            self._service = PeriodService(plan, fresh_weeks(plan))
            self._inputs = _service_inputs(plan)
        on_duty = plan.roster.on_duty(plan.grid)
        outcome = self._service.outcome(on_duty, stop, plan)
        return _score(plan, self._service.weeks, on_duty, outcome)

    def _of_queues(self, plan: Plan, roster: Roster, stop: StopCheck, check: bool | None) -> Score:
        if self._queues is None or not self.is_ready_for(plan):
            self._queues, self._inputs = AllQueues(plan, FRESH_QUEUE_WEEKS), _service_inputs(plan)
        queues, cover = self._queues, cover_of(plan, roster)
        if queues.moved(cover) > (_STALE if check is None else 0 if check else 0.999):
            queues.correct(cover, stop)
        outcomes, rules, calls = queues.outcomes(cover, stop), plan.rules, queues.calls.T
        live = [outcomes[queue.name] for queue in rules.queues if queue.is_live]
        checks = tuple(check for outcome in outcomes.values() for check in outcome.checks)
        whole = replace(together(live or [*outcomes.values()]), checks=checks)
        score = _score(plan, calls[:, queues.pools.is_live].sum(axis=1), cover.sum(axis=0), whole)
        usual = rules.penalty_per_point / sum(bool(each.checks) for each in outcomes.values())

        def part(name: str, members: list[int], percent: float, penalty: float | None) -> Score:
            outcome = outcomes[name]
            return replace(
                score,
                weeks=calls[:, members].sum(axis=1),
                levels=outcome.levels,
                interval_levels=_interval_levels(outcome),
                on_duty=queues.pools.levels[members].any(axis=0) @ cover,
                goal=percent / 100,
                penalty_per_point=usual if penalty is None else penalty,
                outcome=outcome,
            )

        names = [queue.name for queue in rules.queues]
        parts = {
            q.name: part(q.name, [at], queues.plans[at].rules.target_percent, q.penalty_per_point)
            for at, q in enumerate(rules.queues)
        }
        for group in rules.queue_groups:
            members = [names.index(name) for name in queues.members(group)]
            parts[group.name] = part(
                group.name, members, group.target_percent, group.penalty_per_point
            )
        return replace(score, queues=parts, is_checked=not queues.moved(cover))


def _score(plan: Plan, weeks: Floats, on_duty: Floats, outcome: Outcome) -> Score:
    lines = (plan.roster or Roster()).lines
    return Score(
        weeks=weeks,
        levels=outcome.levels,
        interval_levels=_interval_levels(outcome),
        on_duty=on_duty,
        goal=plan.rules.goal,
        penalty_per_point=plan.rules.penalty_per_point,
        labor_cost=float(sum(plan.wages(line) for line in lines)),
        paid_hours=float(sum(line.paid_hours + plan.clock_minutes(line) / 60 for line in lines)),
        people=sum(1 for line in lines if line.shifts),
        outcome=outcome,
    )


def _interval_levels(outcome: Outcome) -> Floats:
    return np.where(outcome.by_interval.offered > 0, outcome.by_interval.level, np.nan)


def score_plan(plan: Plan) -> Score:
    return Scorer().score(plan)


def _service_inputs(plan: Plan) -> object:
    rules = plan.rules
    if rules.queues:  # each has its own targets and actuals, so any change counts
        others = [
            (each.forecast, each.rules, each.roster, each.actuals) for each in plan.other_weeks
        ]
        reports = plan.actuals and (plan.actuals.reports, plan.actuals.parts, plan.actuals.monday)
        return (
            plan.forecast,
            plan.backlogs_in,
            rules,
            plan.settings,
            plan.agreement,
            plan.simulated,
            reports,
            pools_of(plan),
            others,
        )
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


def week_detail(plan: Plan, calls: Floats | None = None, queue: str = "") -> WeekDetail:
    """The roster in the week with these calls; by default the forecast's. `queue` names one."""
    if queue:
        return _queue_detail(plan, queue, calls)
    calls = plan.calls if calls is None else calls
    on_duty = plan.roster.on_duty(plan.grid) if plan.roster else np.zeros(plan.grid.size)
    agents = on_duty * plan.rules.productive_share
    measures = Queue.of(plan).measures(offered_load(plan, calls), agents, plan.handle_seconds)
    return WeekDetail(calls, on_duty, heads_for(plan, plan.rules.goal, calls), measures)


def _queue_detail(plan: Plan, name: str, calls: Floats | None) -> WeekDetail:
    """It has each pool's people by the share of their work that it gives them."""
    queues, cover = plan.rules.queues, cover_of(plan, plan.roster or Roster())
    own, at = for_queue(plan, name), [each.name for each in queues].index(name)
    calls, share, pools = (
        own.calls if calls is None else calls,
        plan.rules.productive_share,
        pools_of(plan),
    )
    loads = [offered_load(each, each.calls) for each in (for_queue(plan, q.name) for q in queues)]
    loads[at] = offered_load(own, calls)
    work = np.array([load / q.at_once * q.is_live for load, q in zip(loads, queues, strict=True)])
    routed = Routing(pools).settle(cover * share, work)
    if not queues[at].is_live:
        spare = (plan.rules.busiest_percent / 100 - routed.busy).clip(0)
        nothing = np.full(plan.grid.size, np.nan)
        return WeekDetail(
            calls,
            (pools.levels[at] > 0) @ (cover * spare),
            loads[at] / share,
            Measures(*[nothing] * 4),
        )
    agents, at_once = routed.people[at] * queues[at].at_once, queues[at].at_once
    load = np.maximum(agents * routed.occupancy[at], loads[at] * (agents < 1e-6))
    formula, part = Queue.of(own), loads[at] / np.maximum(load, 1e-9) / at_once / share
    needed = formula.agents_for(own.rules.goal, load, own.handle_seconds)
    return WeekDetail(
        calls, agents * part, needed * part, formula.measures(load, agents, own.handle_seconds)
    )
