"""Erlang A (M/M/n+M) and Erlang C (M/M/n) in steady state, for whole numbers of agents.

Erlang A follows Mandelbaum & Zeltyn's form in incomplete gamma functions. It is worked in
logarithms, so it stays finite from no calls to thousands of agents, and in any overload.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import gammainc, gammaincc, gammaln

from core.model.week import Bools, Floats

_NO_LOAD = 1e-12
_UNDERFLOW = 1e-280


@dataclass(frozen=True)
class Outcomes:
    """Shares of offered calls. "In time" and "early" both mean within the threshold."""

    answered_in_time: Floats
    abandoned_early: Floats
    abandoned: Floats
    had_to_wait: Floats


def erlang(
    load: ArrayLike,
    agents: ArrayLike,
    handle_seconds: ArrayLike,
    patience_seconds: float | None,
    threshold_seconds: float,
) -> Outcomes:
    """Erlang A, or Erlang C where there is no patience. `load` is in erlangs; arrays broadcast."""
    if patience_seconds is None:
        return erlang_c(load, agents, handle_seconds, threshold_seconds)
    return erlang_a(load, agents, handle_seconds, patience_seconds, threshold_seconds)


def erlang_a(
    load: ArrayLike,
    agents: ArrayLike,
    handle_seconds: ArrayLike,
    patience_seconds: float,
    threshold_seconds: float,
) -> Outcomes:
    a, n, staffed = _prepared(load, agents)
    patience = patience_seconds / np.asarray(handle_seconds, dtype=float)
    x, y, t = n * patience, a * patience, threshold_seconds / patience_seconds

    # Weights of the queue's states, relative to the state with one agent free.
    log_free, log_queue = _log_free(n, a), _log_series(x, y)
    log_total = np.logaddexp(log_free, np.log(y) + log_queue)
    log_late = -y * np.expm1(-t) - x * t - log_total
    queue = np.exp(log_queue - log_total)
    late_queue = np.exp(_log_series(x, y * np.exp(-t)) + log_late)

    answered = np.exp(log_free - log_total) + x * queue - np.exp(-log_total)
    answered_late = x * late_queue - np.exp(log_late)
    in_time = np.where(staffed, answered - answered_late, 0)
    still_waiting = np.exp(-t) * np.where(staffed, y * late_queue, 1)
    return Outcomes(
        answered_in_time=_share(in_time),
        abandoned_early=_share(1 - in_time - still_waiting),
        abandoned=_share(np.where(staffed, 1 - answered, 1)),
        had_to_wait=_share(np.where(staffed, y * queue, 1)),
    )


def erlang_c(
    load: ArrayLike, agents: ArrayLike, handle_seconds: ArrayLike, threshold_seconds: float
) -> Outcomes:
    """In overload the queue grows without end, so every call waits and none is in time."""
    a, n, staffed = _prepared(load, agents)
    spare = np.maximum(n - a, _NO_LOAD)
    log_queue = np.log(a / spare)
    waits = np.exp(log_queue - np.logaddexp(_log_free(n, a), log_queue))
    stable = staffed & (n > a)
    late = waits * np.exp(-spare * threshold_seconds / np.asarray(handle_seconds, dtype=float))
    in_time = _share(np.where(stable, 1 - late, 0))
    nobody = np.zeros_like(in_time)
    return Outcomes(in_time, nobody, nobody, np.where(stable, waits, 1) + nobody)


def answer_seconds(
    load: ArrayLike, agents: ArrayLike, handle_seconds: ArrayLike, patience_seconds: float | None
) -> Floats:
    """The average speed of answer: the mean wait of the calls that are answered.

    It is NaN where there is no such mean: with no agents, and in Erlang C's overload.
    """
    a, n, staffed = _prepared(load, agents)
    handle = np.asarray(handle_seconds, dtype=float)
    if patience_seconds is None:
        wait = erlang_c(a, n, handle, 0).had_to_wait * handle / np.maximum(n - a, _NO_LOAD)
        return np.where(staffed & (n > a), wait, np.nan)
    x, y = n * patience_seconds / handle + 1, a * patience_seconds / handle
    log_waited = np.log(y) + _log_series(x, y)
    waited = np.exp(log_waited - np.logaddexp(_log_free(n, a), log_waited))
    # The mean wait is the slope of its Laplace transform, which is the series as a function of x.
    step = 1e-3 * np.sqrt(x)
    slope = (_log_series(x - step, y) - _log_series(x + step, y)) / (2 * step)
    return np.where(staffed, patience_seconds * waited * np.maximum(slope, 0), np.nan)


def _prepared(load: ArrayLike, agents: ArrayLike) -> tuple[Floats, Floats, Bools]:
    heads = np.asarray(agents, dtype=float)
    return np.maximum(np.asarray(load, dtype=float), _NO_LOAD), np.maximum(heads, 1), heads >= 1


def _log_free(n: Floats, a: Floats) -> Floats:
    """The log of 1 / Erlang B for n - 1 agents: the weight of all states with someone free."""
    mass = gammaincc(n, a)
    exact = np.log(np.maximum(mass, _UNDERFLOW)) + a + gammaln(n) - (n - 1) * np.log(a)
    if (mass > _UNDERFLOW).all():
        return exact
    excess = np.maximum(a - n + 1, 1)
    return np.where(mass > _UNDERFLOW, exact, np.log(a / excess) - (n - 1) / excess**2)


def _log_series(x: Floats, y: Floats) -> Floats:
    """The log of e^y y^-x γ(x, y). Where γ underflows, y is far below x and the sum geometric."""
    y = np.maximum(y, _UNDERFLOW)
    mass = gammainc(x, y)
    exact = np.log(np.maximum(mass, _UNDERFLOW)) + y - x * np.log(y) + gammaln(x)
    if (mass > _UNDERFLOW).all():
        return exact
    room = np.maximum(x + 1 - y, 1)
    return np.where(mass > _UNDERFLOW, exact, np.log((x + 1) / (x * room)) - y / room**2)


def _share(values: Floats) -> Floats:
    return np.clip(values, 0, 1)
