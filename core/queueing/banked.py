"""What is already in the bank: this week's actuals, and the period's weeks before it."""

from dataclasses import dataclass, replace

import numpy as np

from core.model.actuals import Actuals, Reported
from core.model.agreement import Standing
from core.model.forecast import MAX_HANDLE_SECONDS
from core.model.plan import Plan
from core.model.rules import Formula
from core.model.week import WEEK_MINUTES, Floats, Ints
from core.queueing.service import Queue
from core.queueing.staffing import heads_for, offered_load
from core.queueing.totals import Totals, per_call

# How far a week's handle time is taken to stray from the plan's, and a day's from the week's.
_WEEK_HANDLE_CV, _DAY_HANDLE_CV = 0.05, 0.04


def actuals_of(plan: Plan) -> Actuals | None:
    """None too where the plan has since been moved to another week."""
    actuals = plan.actuals
    return actuals if actuals and actuals.monday in (None, plan.forecast.monday) else None


def calls_by_minute(plan: Plan) -> Floats:
    return np.repeat(plan.calls, plan.grid.interval_minutes) / plan.grid.interval_minutes


@dataclass(frozen=True, eq=False)
class Past:
    """The reports, spread over the plan's intervals as its forecast is. A piece is where one
    report and one interval meet."""

    plan: Plan
    reports: tuple[Reported, ...]
    report: Ints  # by piece, as are the next three
    interval: Ints
    share: Floats  # of the interval
    piece_calls: Floats

    @classmethod
    def of(cls, plan: Plan) -> "Past":
        actuals, step = actuals_of(plan), plan.grid.interval_minutes
        reports = actuals.reports if actuals else ()
        owner = np.full(WEEK_MINUTES, -1)
        for index, each in enumerate(reports):
            owner[each.first_minute : each.end] = index
        minutes = np.flatnonzero(owner >= 0)
        keys, lengths = np.unique(
            owner[minutes] * WEEK_MINUTES + minutes // step, return_counts=True
        )
        report, interval = np.divmod(keys, WEEK_MINUTES)
        weight = lengths * (plan.calls[interval] + 1e-9)
        calls = np.array([each.calls for each in reports])[report] * plan.counted[interval]
        calls = calls * weight / np.bincount(report, weight)[report]
        return cls(plan, reports, report, interval, lengths / step, calls)

    @property
    def known(self) -> Floats:
        """By interval, the share of it that has been reported."""
        return self._by_interval(self.share).round(9)

    @property
    def calls(self) -> Floats:
        return self._by_interval(self.piece_calls)

    @property
    def handle_ratio(self) -> float | None:
        """The handle time so far, against the plan's. None where no report gives it."""
        seconds, calls = self._timed_calls()
        planned = calls @ self.plan.handle_seconds[self.interval]
        return float(calls @ seconds / planned) if planned else None

    @property
    def handle_factor(self) -> float:
        """The same for the rest of the week: that ratio, trusted the more as calls add up."""
        if (ratio := self.handle_ratio) is None:
            return 1
        _, calls = self._timed_calls()
        days = len(np.unique(self.interval[calls > 0] // self.plan.grid.per_day))
        noise = _DAY_HANDLE_CV**2 / days + 1 / calls.sum()
        doubt = max(_WEEK_HANDLE_CV, self.plan.forecast.uncertainty.handle_cv) ** 2
        return float(ratio ** (doubt / (doubt + noise)))

    def totals(self, on_duty: Floats) -> Floats:
        """Totals by interval. What a report leaves out, the formula fills in for these people."""
        plan, at = self.plan, self.interval
        if not self.reports:
            return np.zeros((len(Totals._fields), plan.grid.size))
        seconds = self._given("handle_seconds")[self.report]
        seconds = np.where(np.isnan(seconds), plan.handle_seconds[at], seconds)
        load = (
            (self.calls / np.maximum(self.known, 1e-9))[at] * seconds / plan.grid.interval_seconds
        )
        agents = on_duty[at] * plan.rules.productive_share
        pieces = self.piece_calls * per_call(Queue.of(plan), load, agents, seconds)
        estimated = np.array([np.bincount(self.report, row) for row in pieces])
        # Calls that do not count take their share of the report's other counts with them.
        counts = estimated[0] / np.maximum(self._given("calls"), 1e-12)
        reported = _completed(
            Totals(*estimated),
            self._early_share(load, agents, seconds),
            in_time=self._given("in_time") * counts,
            level=self._given("level_percent") / 100,
            abandoned=self._given("abandoned") * counts,
            speed=self._given("answer_seconds"),
        )
        weight = self.piece_calls / np.maximum(estimated[0], 1e-12)[self.report]
        return np.array([self._by_interval(row[self.report] * weight) for row in reported])

    def _timed_calls(self) -> tuple[Floats, Floats]:
        """By piece, the handle time reported and the calls that have one."""
        seconds = self._given("handle_seconds")[self.report]
        return np.nan_to_num(seconds), np.where(np.isnan(seconds), 0, self.piece_calls)

    def _early_share(self, load: Floats, agents: Floats, seconds: Floats) -> float:
        """Of the abandons, those that the agreement counts as answered in time."""
        queue = Queue.of(self.plan)
        if queue.formula is not Formula.EARLY_ABANDONS_GOOD:
            return 0
        strict = replace(queue, formula=Formula.OFFERED).shares(load, agents, seconds)[0]
        _, good, _, abandoned, _ = per_call(queue, load, agents, seconds)
        return float(self.piece_calls @ (good - strict) / max(self.piece_calls @ abandoned, 1e-12))

    def _given(self, figure: str) -> Floats:
        """By report; NaN where it does not say."""
        return np.array([getattr(each, figure) for each in self.reports], dtype=float)

    def _by_interval(self, pieces: Floats) -> Floats:
        return np.bincount(self.interval, pieces, self.plan.grid.size).astype(float)


def with_handle_time_ahead(plan: Plan) -> Plan:
    """The plan whose queue serves the rest of the week."""
    if (factor := Past.of(plan).handle_factor) == 1:
        return plan
    seconds = np.clip(plan.handle_seconds * factor, 1, MAX_HANDLE_SECONDS)
    return replace(plan, forecast=replace(plan.forecast, handle_seconds=tuple(seconds)))


def standing_totals(plan: Plan, standing: Standing | None) -> Floats:
    """Abandons and waits that it does not give are those of a week at its service level."""
    if not standing or not standing.calls:
        return np.zeros(len(Totals._fields))
    level, calls = standing.level_percent / 100, plan.calls + 1e-9
    agents = heads_for(plan, min(level, 0.999), calls) * plan.rules.productive_share
    like = per_call(Queue.of(plan), offered_load(plan, calls), agents, plan.handle_seconds)
    rate, speed = np.array([standing.abandon_percent, standing.answer_seconds], dtype=float)
    estimated = Totals(*(like @ calls * standing.calls / calls.sum()))
    given = np.array([np.nan, level, rate / 100 * standing.calls, speed])
    return np.array(_completed(estimated, 0, *given))


def _completed(
    estimated: Totals,
    early_share: float,
    in_time: Floats,
    level: Floats,
    abandoned: Floats,
    speed: Floats,
) -> Totals:
    """The figures given, which are NaN where not. Abandons and waits that are not given are the
    estimate's, scaled by how many more calls were late than it expected."""
    offered, expected = estimated.offered, estimated.level
    seen = np.where(np.isnan(level), in_time / np.maximum(offered, 1e-12), level)
    seen = np.where(np.isnan(seen), expected, seen)
    worse = (offered * (1 - seen)).sum() / max((offered * (1 - expected)).sum(), 1e-9)
    lost = np.where(
        np.isnan(abandoned), np.minimum(estimated.abandoned * worse, offered), abandoned
    )
    # Reports seldom count early abandons, so they keep their estimated part in all abandons.
    left_out = (offered - estimated.counted) / np.maximum(estimated.abandoned, 1e-12)
    counted = np.maximum(offered - lost * left_out, np.nan_to_num(in_time))
    good = np.where(np.isnan(in_time), seen * counted, in_time + early_share * lost)
    good = np.where(np.isnan(level), good, level * counted)
    waited = np.where(np.isnan(speed), estimated.waited * worse, speed * (offered - lost))
    return Totals(offered, np.minimum(good, counted), counted, lost, waited)
