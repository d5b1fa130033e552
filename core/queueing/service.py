"""The centre's queue under its contract: service level, and what else a scheduler watches."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.model.plan import Plan
from core.model.rules import Formula
from core.model.week import Floats
from core.queueing.erlang import Outcomes, answer_seconds, erlang


def good_and_counted(outcomes: Outcomes, formula: Formula) -> tuple[Floats, Floats]:
    """The service level's numerator and denominator, each as a share of offered calls."""
    good, everyone = outcomes.answered_in_time, np.ones_like(outcomes.answered_in_time)
    match formula:
        case Formula.OFFERED:
            return good, everyone
        case Formula.EARLY_ABANDONS_GOOD:
            return good + outcomes.abandoned_early, everyone
        case Formula.EARLY_ABANDONS_LEFT_OUT:
            return good, everyone - outcomes.abandoned_early
        case Formula.ANSWERED:
            return good, everyone - outcomes.abandoned


def level_of(good: Floats, counted: Floats) -> Floats:
    """The service level. Where no call counts, because none is answered, it is zero."""
    return np.minimum(good / np.maximum(counted, 1e-12), 1)


@dataclass(frozen=True)
class Measures:
    service_level: Floats
    abandon_rate: Floats
    answer_seconds: Floats  # NaN where no call is answered
    occupancy: Floats


@dataclass(frozen=True)
class Queue:
    """Loads are in erlangs. Agents may be fractional: service is linear between whole ones."""

    patience_seconds: float | None
    threshold_seconds: float
    formula: Formula = Formula.OFFERED
    lift: float = 0  # what an adopted simulation adds, as `Verdict.lift`

    @classmethod
    def of(cls, plan: Plan) -> "Queue":
        rules = plan.rules
        return cls(rules.patience_seconds, rules.target_seconds, rules.formula, plan.simulated.lift)

    def shares(
        self, load: ArrayLike, agents: ArrayLike, handle_seconds: ArrayLike
    ) -> tuple[Floats, Floats]:
        """Good calls and counted calls, as shares of those offered."""
        whole, part = _split(agents)
        good, counted = self._whole_shares(load, whole, handle_seconds)
        if not part.any():
            return good, counted
        above = self._whole_shares(load, whole + 1, handle_seconds)
        return good + part * (above[0] - good), counted + part * (above[1] - counted)

    def level(self, load: ArrayLike, agents: ArrayLike, handle_seconds: ArrayLike) -> Floats:
        return level_of(*self.shares(load, agents, handle_seconds))

    def measures(self, load: Floats, agents: Floats, handle_seconds: Floats) -> Measures:
        whole, part = _split(agents)
        both, weights = np.stack([whole, whole + 1]), np.stack([1 - part, part])
        abandoned = self._outcomes(load, both, handle_seconds).abandoned
        waits = answer_seconds(load, both, handle_seconds, self.patience_seconds)
        answered = np.where(np.isnan(waits), 0, weights * (1 - abandoned))
        busy = (weights * np.minimum(load * (1 - abandoned), both)).sum(axis=0)
        with np.errstate(invalid="ignore"):
            speed = (answered * np.nan_to_num(waits)).sum(axis=0) / answered.sum(axis=0)
        return Measures(
            service_level=self.level(load, agents, handle_seconds),
            abandon_rate=(weights * abandoned).sum(axis=0),
            answer_seconds=speed,
            occupancy=busy / np.maximum(agents, 1e-12),
        )

    def agents_for(self, level: float, load: Floats, handle_seconds: Floats) -> Floats:
        """The fewest agents, with no rounding, who give `level`. None are needed for no calls."""
        low, high = np.zeros_like(load), np.ceil(load + 8 * np.sqrt(load) + 8)
        while (high - low > 1).any():
            middle = np.ceil((low + high) / 2)
            enough = self.level(load, middle, handle_seconds) >= level
            low, high = np.where(enough, low, middle), np.where(enough, middle, high)
        # Good calls less `level` times counted calls is linear between the two, and crosses zero.
        good, counted = self.shares(load, np.stack([low, high]), handle_seconds)
        below, above = good - level * counted
        part = np.where(counted[0] > 0, -below / np.maximum(above - below, 1e-300), 1)
        return np.where((load > 0) & (level > 0), low + np.clip(part, 0, 1), 0)

    def _whole_shares(
        self, load: ArrayLike, agents: Floats, handle_seconds: ArrayLike
    ) -> tuple[Floats, Floats]:
        good, counted = good_and_counted(self._outcomes(load, agents, handle_seconds), self.formula)
        if self.lift:
            good = good + self.lift * good * (1 - level_of(good, counted))
        return good, counted

    def _outcomes(self, load: ArrayLike, agents: Floats, handle_seconds: ArrayLike) -> Outcomes:
        return erlang(load, agents, handle_seconds, self.patience_seconds, self.threshold_seconds)


def _split(agents: ArrayLike) -> tuple[Floats, Floats]:
    """Whole agents and the fraction beyond. 100 × 0.7 is 70, whatever floating point makes it."""
    part, whole = np.modf(np.round(np.maximum(np.asarray(agents, dtype=float), 0), 9))
    return whole, part
