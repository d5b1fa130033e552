from dataclasses import replace

import numpy as np
import pytest

from core.arrivals.sampling import solver_weeks
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.rules import Formula, Rules
from core.queueing.service import Queue
from core.queueing.staffing import heads_for, offered_load
from core.solver.table import ServiceTable, read_off
from tests.plans import forecast

HANDLE_TIMES = tuple(200 + (37 * interval) % 300 for interval in range(336))


def exact_margins(plan, weeks, on_duty):
    agents = on_duty * plan.rules.productive_share
    good, counted = Queue.of(plan).shares(offered_load(plan, weeks), agents, plan.handle_seconds)
    return (weeks * (good - plan.rules.goal * counted)).sum(axis=1) / weeks.sum(axis=1)


@pytest.mark.parametrize(
    ("plan", "error"),
    [
        (Plan(forecast(3)), 1e-5),
        (Plan(forecast(12_000)), 2e-4),
        (Plan(forecast(), Rules(shrinkage_percent=30)), 1e-5),
        (Plan(forecast(), Rules(formula=Formula.ANSWERED)), 1e-5),
        (Plan(forecast(), Rules(patience_seconds=None)), 3e-4),
        (Plan(forecast(handle_seconds=HANDLE_TIMES)), 1e-5),
    ],
    ids=["tiny", "2,000 agents", "shrinkage", "another formula", "Erlang C", "AHT by interval"],
)
def test_the_table_agrees_with_the_exact_queue(plan, error):
    weeks, on_duty = solver_weeks(plan, 20), np.ceil(heads_for(plan, 0.8))
    margins = ServiceTable(plan, weeks).margins(on_duty)
    assert margins == pytest.approx(exact_margins(plan, weeks, on_duty), abs=error)


def test_the_intervals_curves_add_up_to_the_priced_margins():
    plan = Plan(forecast(handle_seconds=HANDLE_TIMES))
    table, rng = ServiceTable(plan, solver_weeks(plan, 20)), np.random.default_rng(0)
    weights, on_duty = rng.random(20), 12 * rng.random(336)
    total = read_off(table.curves(weights), on_duty).sum()
    assert total == pytest.approx(weights @ table.margins(on_duty))


def test_a_load_past_the_limit_names_its_interval():
    calls = [0.0] * 336
    calls[66] = 900_000
    plan = Plan(replace(forecast(), calls=tuple(calls)))
    with pytest.raises(InputError, match=r"Tue 09:00 would need about .* the limit is 10,000"):
        ServiceTable(plan, solver_weeks(plan, 5))
