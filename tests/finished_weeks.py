"""A week that has been played out, with one thing or another not as it was planned."""

from dataclasses import replace

import numpy as np

from core.model.actuals import Actuals, Reported
from core.queueing.service import Queue
from core.queueing.staffing import offered_load


def finished(plan, calls=1.0, handle=1.0, present=1.0, seed=None):
    """With `seed`, the calls have the luck of real ones."""
    rates, step = calls * plan.calls, plan.grid.interval_minutes
    came = rates if seed is None else np.random.default_rng(seed).poisson(rates).astype(float)
    seconds = handle * plan.handle_seconds
    agents = present * plan.roster.on_duty(plan.grid) * plan.rules.productive_share
    good = came * Queue.of(plan).level(handle * offered_load(plan, came), agents, seconds)
    reports = (
        Reported(step * at, step, came[at], good[at], handle_seconds=seconds[at])
        for at in range(plan.grid.size)
    )
    return replace(plan, actuals=Actuals(tuple(reports), plan.forecast.monday))
