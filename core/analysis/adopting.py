"""Turns a simulation into a correction of the formula, which scoring and building then use.

Two things are measured, on the played weeks that lie nearest the target. The lift makes the
formula's service levels right on average. The scatter is the luck of the calls themselves, which
the formula leaves out, and goes into the possible weeks.
"""

from dataclasses import replace

import numpy as np

from core.model.plan import Plan
from core.model.simulated import MAX_LIFT, MAX_SCATTER, Verdict
from core.model.week import Floats
from core.queueing.weekly import WeeklyService

FEWEST_WEEKS = 30
_NEAR_POINTS, _NUDGE = 0.05, 0.02
_STALE_HANDLE_SHARE = 0.15


def with_verdict(plan: Plan, verdict: Verdict | None) -> Plan:
    """None goes back to the formula alone."""
    return replace(plan, simulated=replace(plan.simulated, adopted=verdict))


def is_stale(plan: Plan) -> bool:
    """Whether handle time has moved so far since the verdict that it should be measured again."""
    verdict = plan.simulated.adopted
    moved = abs(mean_handle_seconds(plan) / verdict.handle_seconds - 1) if verdict else 0
    return moved > _STALE_HANDLE_SHARE


def mean_handle_seconds(plan: Plan) -> float:
    return float(np.average(plan.handle_seconds, weights=plan.calls + 1e-9))


def measured(plan: Plan, weeks: Floats, played: Floats) -> Verdict | None:
    """From the possible `weeks` and their `played` levels. None where they cannot tell."""
    if plan.roster is None or len(played) < FEWEST_WEEKS:
        return None
    on_duty, handle_seconds = plan.roster.on_duty(plan.grid), round(mean_handle_seconds(plan), 1)

    def by_formula(lift: float, load: float = 1) -> Floats:
        lifted = with_verdict(plan, Verdict(lift, 0, handle_seconds))
        return WeeklyService(lifted, weeks * load).levels(on_duty)

    plain = by_formula(0)
    gain = by_formula(1) - plain  # a week's level is linear in the lift
    distances = np.abs(plain + (played - plain).mean() - plan.rules.goal)
    width = max(_NEAR_POINTS, np.sort(distances)[FEWEST_WEEKS - 1])
    weights = np.exp(-((distances / width) ** 2) / 2)
    if np.average(gain, weights=weights) < 1e-3:  # next to nobody waits, or everybody does
        return None
    lift = float(np.clip(weights @ (played - plain) / (weights @ gain), -MAX_LIFT, MAX_LIFT))

    lifted = plain + lift * gain
    slope = np.average(lifted - by_formula(lift, 1 + _NUDGE), weights=weights) / _NUDGE
    luck = np.sqrt(np.average((played - lifted) ** 2, weights=weights))
    scatter = float(min(luck / max(slope, 1e-6), MAX_SCATTER))
    difference = float(lift * gain.mean())
    return Verdict(round(lift, 4), round(difference, 4), handle_seconds, round(scatter, 4))
