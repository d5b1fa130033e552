"""Invented histories whose true arrival rates are known, made without the code under test."""

from datetime import date, timedelta

import numpy as np

from core.model.history import History
from core.model.week import WeekGrid

FIRST_MONDAY = date(2025, 1, 6)
WEEKDAY_FACTORS = np.array([1.25, 1.05, 1.0, 0.95, 0.9, 0.5, 0.35])


def day_at(week, weekday=0):
    return FIRST_MONDAY + timedelta(7 * week + weekday)


def usual_week(daily_calls=2000, office=False, minutes=30):
    """(7, intervals) of rates with two peaks a day. An office opens 08:00-18:00 on weekdays."""
    hour = np.arange(0, 24, minutes / 60)
    shape = 0.06 + np.exp(-(((hour - 10.5) / 2.5) ** 2)) + 0.8 * np.exp(-(((hour - 15) / 3) ** 2))
    shape *= (hour >= 8) & (hour < 18) if office else 1
    days = WEEKDAY_FACTORS * (np.arange(7) < 5 if office else 1)
    return daily_calls * np.outer(days, shape / shape.sum())


def autoregression(rng, shape, deviation, correlation):
    """Along the last axis, and stationary from its start."""
    values = rng.standard_normal(shape)
    for step in range(1, values.shape[-1]):
        values[..., step] *= np.sqrt(1 - correlation**2)
        values[..., step] += correlation * values[..., step - 1]
    return deviation * values


def invented_calls(
    weeks,
    usual=None,
    *,
    week_cv=0.0,
    day_cv=0.0,
    interval_cv=0.0,
    day_carry_over=0.0,
    carry_over=0.0,
    drift=0.0,
    growth=0.0,
    seed=0,
):
    """(days, intervals) of Poisson counts. `drift` is a random walk's size over one week."""
    rng, days = np.random.default_rng(seed), 7 * weeks
    rates = np.tile(usual_week() if usual is None else usual, (weeks, 1))
    level = np.repeat(rng.normal(0, week_cv, weeks), 7)
    level += autoregression(rng, days, day_cv, day_carry_over)
    level += np.cumsum(rng.normal(growth / 7, drift / np.sqrt(7), days))
    within = autoregression(rng, rates.shape, interval_cv, carry_over) - interval_cv**2 / 2
    return rng.poisson(rates * np.exp(level[:, None] + within)).astype(float)


def history_of(calls, **fields):
    """A day of nothing but NaN is left out, as a reader leaves it."""
    listed = np.flatnonzero(~np.isnan(calls).all(axis=1))
    measures = {k: v[listed] if isinstance(v, np.ndarray) else v for k, v in fields.items()}
    days = tuple(day_at(0, int(day)) for day in listed)
    return History(WeekGrid(1440 // calls.shape[1]), days, calls[listed], **measures)


def invented_history(weeks, usual=None, **sizes):
    return history_of(invented_calls(weeks, usual, **sizes))
