"""How far on a week is, and so what can still be changed."""

from contextlib import suppress
from datetime import datetime, time
from zoneinfo import ZoneInfo

import numpy as np

from core.model.plan import Plan
from core.model.week import DAY_MINUTES, WEEK_MINUTES
from core.queueing.banked import actuals_of


def now_of(plan: Plan) -> int:
    """In minutes from Monday 00:00: the end of its actuals. With none, the clock's time if the
    week is published and under way. Otherwise 0."""
    if actuals := actuals_of(plan):
        return actuals.now
    return clock_minute(plan) or 0 if plan.published else 0


def clock_minute(plan: Plan) -> int | None:
    """None unless today is in the plan's week."""
    if not plan.forecast.monday:
        return None
    now = datetime.now()
    with suppress(KeyError, ValueError, OSError):
        now = datetime.now(ZoneInfo(plan.time_zone)).replace(tzinfo=None) if plan.time_zone else now
    minute = int((now - datetime.combine(plan.forecast.monday, time())).total_seconds() // 60)
    return minute if 0 <= minute < WEEK_MINUTES else None


def free_from(plan: Plan) -> int:
    """The first minute that leaves people the notice that they are due."""
    return min(now + plan.rescue.notice_minutes, WEEK_MINUTES) if (now := now_of(plan)) else 0


def today_of(plan: Plan) -> int:
    """That of the next calls after its actuals, or the calendar's, or else the first with calls."""
    now = now_of(plan) or (clock_minute(plan) or 0) // DAY_MINUTES * DAY_MINUTES
    busy = np.flatnonzero(plan.calls)
    ahead = busy[busy >= now // plan.grid.interval_minutes]
    return int(ahead[0] if len(ahead) else busy[-1] if len(busy) else 0) // plan.grid.per_day
