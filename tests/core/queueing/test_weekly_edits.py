from dataclasses import replace

import numpy as np

from core.arrivals.sampling import solver_weeks
from core.model.rules import Formula
from core.queueing.service import Queue
from core.queueing.staffing import offered_load
from core.queueing.weekly import WeeklyService
from tests.plans import staffed_office


def test_after_any_run_of_edits_the_levels_are_those_worked_out_afresh():
    plan = staffed_office()
    plan = replace(plan, rules=replace(plan.rules, shrinkage_percent=30, formula=Formula.ANSWERED))
    weeks, rng = solver_weeks(plan, 10), np.random.default_rng(1)
    service, on_duty = WeeklyService(plan, weeks), np.full(plan.grid.size, 10.0)
    for _ in range(4):
        good, counted = Queue.of(plan).shares(
            offered_load(plan, weeks), 0.7 * on_duty, plan.handle_seconds
        )
        afresh = (good * weeks).sum(axis=1) / (counted * weeks).sum(axis=1)
        np.testing.assert_allclose(service.levels(on_duty), afresh, rtol=1e-12)
        on_duty = on_duty + rng.choice([-1, 0, 0.5, 2], plan.grid.size)
