"""How often the arrival models' promises come true at invented centres of several kinds.

python -m tests.benchmarks.promises [KIND ...] [--speed]
"""

import sys
import time
from unittest.mock import patch

import numpy as np

from core.analysis.backtest import PROMISES, Backtest, backtest
from core.analysis.processes import in_processes
from core.arrivals.learning import ArrivalModel, learn
from core.arrivals.public_holidays import holidays_of
from core.model.calendar import Calendar
from core.model.jobs import never
from core.model.plan import Plan
from tests.histories import day_at, history_of, invented_calls, invented_history, usual_week
from tests.plans import forecast
from ui.cli.terminal import table

KINDS = {
    "Steady": (2000, {"week_cv": 0.02, "day_cv": 0.04, "interval_cv": 0.05}),
    "Small": (200, {"week_cv": 0.08, "day_cv": 0.15, "interval_cv": 0.15}),
    "Volatile": (2000, {"day_cv": 0.2, "day_carry_over": 0.7, "drift": 0.08, "interval_cv": 0.15}),
    "Growing": (2000, {"growth": 0.02, "week_cv": 0.03, "day_cv": 0.06, "interval_cv": 0.08}),
    "Seasonal": (2000, {"drift": 0.02, "week_cv": 0.03, "day_cv": 0.06, "interval_cv": 0.08}),
}
# Weeks in a history, how many of its last are counted, and how many histories.
LENGTHS = {"8 to 26": (27, 19, 6), "3 or 4": (5, 2, 50), "104 to 155": (156, 52, 2)}
FIRST_SEED = 1000  # the model's constants were chosen on other seeds
FRANCE = Calendar("FR")


def with_seasons(calls):
    """A summer that is 60% busier, and French holidays at 40% with a rush the day after."""
    days = [day_at(0, day) for day in range(len(calls))]
    holidays = holidays_of("FR", days[0].year, days[-1].year)
    is_holiday = np.array([day in holidays for day in days])
    summer = np.exp(-(((np.array([day.timetuple().tm_yday for day in days]) - 215) / 25) ** 2))
    factors = (1 + 0.6 * summer) * np.where(is_holiday, 0.4, 1 + 0.2 * np.roll(is_holiday, 1))
    return (calls * factors[:, None]).round()


def cases(kind):
    """Each is (kind, length, weeks ahead, model)."""
    if kind == "Seasonal":
        return [(kind, "104 to 155", ahead, model) for ahead in (1, 3) for model in ArrivalModel]
    tried = ("8 to 26", 1), ("8 to 26", 3), ("3 or 4", 1)
    return [(kind, length, ahead, model) for length, ahead in tried for model in ArrivalModel]


def row(case):
    kind, length, ahead, model = case
    (daily_calls, sizes), (weeks, counted, histories) = KINDS[kind], LENGTHS[length]
    tried = []
    with patch("core.analysis.backtest.in_processes", lambda work, tasks, _: map(work, tasks)):
        for seed in range(FIRST_SEED, FIRST_SEED + histories):
            usual = usual_week(daily_calls, minutes=60)
            calls = invented_calls(weeks + ahead - 1, usual, seed=seed, **sizes)
            plan = Plan(forecast(), history=history_of(calls))
            if kind == "Seasonal":
                plan = Plan(forecast(), history=history_of(with_seasons(calls)), calendar=FRANCE)
            tried += backtest(plan, model, ahead=ahead).weeks[-counted:]
    result = Backtest(model, tuple(tried), complete=True)
    shares = [f"{share:.0%}" for share in (*map(result.achieved, PROMISES), result.in_range)]
    misses = f"{result.daily_miss:.1%}", f"{result.plain_daily_miss:.1%}"
    return kind, length, model, str(ahead), str(len(tried)), *shares, *misses


def speed():
    for minutes in (30, 15):
        history = invented_history(156, usual_week(minutes=minutes), **KINDS["Seasonal"][1])
        started = time.process_time()
        learn(history, calendar=FRANCE, monday=day_at(158))
        print(f"Three years of {minutes} minutes: {time.process_time() - started:.2f} s of CPU")


if __name__ == "__main__":
    if "--speed" in sys.argv:
        sys.exit(speed())
    wanted = [case for kind in sys.argv[1:] or KINDS for case in cases(kind)]
    promises = [f"{promise:.0%}" for promise in PROMISES]
    headings = "Centre", "Weeks known", "Model", "Ahead", "Weeks tried", *promises, "In 80% range"
    headings += "Days missed by", "By 4-week average"
    print(table([headings, *in_processes(row, wanted, never)], left=3))
