"""What the calls so far say of the rest of the week: Bayes' rule on the plan's own uncertainty.

Reweighting possible weeks would leave a large desk too few of them. So the week's factor and
today's are conditioned on a grid, and the weeks are sampled afresh.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaincinv, gammaln, logsumexp, ndtr

from core.arrivals.factors import day_factor, week_factor
from core.model.forecast import Forecast, filled
from core.model.week import Floats

_SCORES = np.linspace(-5.5, 5.5, 177)
_CHANCES = ndtr(_SCORES)
_LOG_PRIOR = -(_SCORES**2) / 2 - logsumexp(-(_SCORES**2) / 2)
# One day in a hundred is like no other, such as a holiday that nobody named. It may have anything
# up to three times its calls, and says nothing of the week.
_ODD_DAYS, _ODD_RANGE = 0.01, 3


@dataclass(frozen=True, eq=False)
class _Day:
    """The reported part of one day."""

    index: int
    due: float  # by the forecast
    came: float
    is_over: bool
    cv: float
    lean: Floats  # by interval, what its noise adds to the reported part's share of the day
    spread: Floats  # the covariance of each interval's noise with that share
    blur: float  # the variance of the count, as a multiple of Poisson's

    def log_likelihood(self, factors: Floats) -> Floats:
        """Quasi-Poisson, as a density over the day's whole factor."""
        shape, rate = self.came / self.blur + 1, self.due / self.blur
        factors = np.maximum(factors, 1e-9)
        return (
            shape * np.log(rate) - gammaln(shape) + (shape - 1) * np.log(factors) - rate * factors
        )


class SoFar:
    """`known` is the reported share of each interval, and `calls` those that came in it."""

    def __init__(self, forecast: Forecast, known: Floats, calls: Floats) -> None:
        self._forecast, self._errors = forecast, forecast.uncertainty
        self._known, self._calls = known, calls
        days = (self._day(index) for index in range(7))
        self._days = [day for day in days if day]

    def factors(self, chances: Floats, own: Floats) -> Floats:
        """Each day's whole factor, as (weeks, 7). `own` is the days' own, were nothing known."""
        nodes = week_factor(_CHANCES, self._errors)
        log_weights = _LOG_PRIOR.copy()
        for day in self._days:
            ordinary = logsumexp(self._log_weights(day, nodes)[1], axis=1)
            log_weights += np.logaddexp(ordinary, np.log(_ODD_DAYS / _ODD_RANGE))
        weights = np.exp(log_weights - logsumexp(log_weights))
        week = np.interp(chances[:, 0], np.cumsum(weights) - weights / 2, nodes)
        factors = week[:, None] * own
        for day in self._days:
            if not day.is_over:
                factors[:, day.index] = self._today(day, week, chances[:, 1 + day.index])
        return factors

    def noise(self, noise: Floats, factors: Floats, rng: np.random.Generator) -> Floats:
        """The intervals' noise, moved to agree with today's count (Matheron's rule)."""
        for day in (day for day in self._days if not day.is_over):
            due = np.maximum(day.due * factors[:, day.index], 1e-6)
            drawn = noise[:, day.index] @ day.lean + rng.standard_normal(len(due)) / np.sqrt(due)
            surprise = (day.came / due - 1 - drawn) / (day.lean @ day.spread + 1 / due)
            noise[:, day.index] += surprise[:, None] * day.spread
        return noise

    def _today(self, day: _Day, week: Floats, chances: Floats) -> Floats:
        factors, log_weights = self._log_weights(day, week)
        top = np.maximum(log_weights.max(axis=1, keepdims=True), -50)
        running = np.cumsum(np.exp(log_weights - top), axis=1)
        odd = _ODD_DAYS / _ODD_RANGE * np.exp(-top[:, 0])
        beyond = chances * (running[:, -1] + odd)
        node = (running < beyond[:, None]).sum(axis=1)
        drawn = factors[np.arange(len(week)), np.minimum(node, len(_SCORES) - 1)]
        is_odd = node == len(_SCORES)
        within = ((beyond - running[:, -1]) / odd)[is_odd].clip(1e-9, 1 - 1e-9)
        by_itself = gammaincinv(day.came / day.blur + 1, within) * day.blur / day.due
        drawn[is_odd] = np.minimum(by_itself, max(_ODD_RANGE, day.came / (day.due + 1)))
        return drawn

    def _log_weights(self, day: _Day, week: Floats) -> tuple[Floats, Floats]:
        """The day's whole factors and their weights, as (week factors, the day's own)."""
        factors = week[:, None] * day_factor(_CHANCES, np.array(day.cv), self._errors)
        return factors, _LOG_PRIOR + day.log_likelihood(factors)

    def _day(self, index: int) -> _Day | None:
        errors, grid = self._errors, self._forecast.grid
        own = slice(index * grid.per_day, (index + 1) * grid.per_day)
        calls = np.array(self._forecast.calls[own])
        reported = calls * self._known[own]
        if (due := float(reported.sum())) <= 0:
            return None
        noise_cv = filled(errors.by_interval, errors.interval_cv, grid.size)[own]
        lean = noise_cv * (reported / due - calls / calls.sum())
        steps = np.arange(grid.per_day)
        spread = errors.carry_over ** np.abs(steps[:, None] - steps) @ lean
        cv = float(filled(errors.by_day, errors.day_cv, 7)[index])
        # A large desk's count is sharper than the grid is fine.
        coarse = (_SCORES[1] - _SCORES[0]) * max(cv, errors.week_cv) / 2
        came = float(self._calls[own][reported > 0].sum())
        blur = 1 + max(came, due / 2) * (lean @ spread + coarse**2)
        return _Day(index, due, came, due > calls.sum() - 1e-9, cv, lean, spread, float(blur))
