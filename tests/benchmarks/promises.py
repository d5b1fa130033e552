"""How often each arrival model's promises come true at invented centres of several kinds.

python -m tests.benchmarks.promises
"""

from itertools import product
from unittest.mock import patch

from core.analysis.backtest import PROMISES, Backtest, backtest
from core.analysis.processes import in_processes
from core.arrivals.learning import ArrivalModel
from core.model.jobs import never
from core.model.plan import Plan
from tests.histories import invented_history, usual_week
from tests.plans import forecast
from ui.cli.terminal import table

KINDS = {
    "Steady": (2000, {"week_cv": 0.02, "day_cv": 0.04, "interval_cv": 0.05}),
    "Small": (200, {"week_cv": 0.08, "day_cv": 0.15, "interval_cv": 0.15}),
    "Volatile": (2000, {"day_cv": 0.2, "day_carry_over": 0.7, "drift": 0.08, "interval_cv": 0.15}),
    "Growing": (2000, {"growth": 0.02, "week_cv": 0.03, "day_cv": 0.06, "interval_cv": 0.08}),
}
# Weeks in a history, how many of its last are counted, and how many histories.
LENGTHS = {"8 to 26": (27, 19, 6), "3 or 4": (5, 2, 50)}
FIRST_SEED = 1000  # the model's constants were chosen on other seeds


def row(case):
    kind, length, model = case
    (daily_calls, sizes), (weeks, counted, histories) = KINDS[kind], LENGTHS[length]
    tried = []
    with patch("core.analysis.backtest.in_processes", lambda work, tasks, _: map(work, tasks)):
        for seed in range(FIRST_SEED, FIRST_SEED + histories):
            history = invented_history(
                weeks, usual_week(daily_calls, minutes=60), seed=seed, **sizes
            )
            tried += backtest(Plan(forecast(), history=history), model).weeks[-counted:]
    result = Backtest(model, tuple(tried), complete=True)
    shares = [*map(result.achieved, PROMISES), result.in_range]
    return kind, length, model, str(len(tried)), *(f"{share:.0%}" for share in shares)


if __name__ == "__main__":
    cases = list(product(KINDS, LENGTHS, ArrivalModel))
    promises = [f"{promise:.0%}" for promise in PROMISES]
    headings = "Centre", "Weeks known", "Model", "Weeks tried", *promises, "In 80% range"
    print(table([headings, *in_processes(row, cases, never)], left=3))
