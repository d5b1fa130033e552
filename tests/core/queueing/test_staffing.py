from dataclasses import replace

import numpy as np
import pytest

from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.week import WeekGrid
from core.queueing.service import Queue
from core.queueing.staffing import heads_for, minimum_staff, offered_load
from tests.plans import FULL_TIME, OFFICE_HOURS, forecast


def flat(calls, minutes=30, **rules):
    grid = WeekGrid(minutes)
    return Plan(Forecast(grid, (calls,) * grid.size), Rules(**rules))


@pytest.mark.parametrize(("calls", "minutes"), [(50, 15), (100, 30), (200, 60)])
def test_200_three_minute_calls_an_hour_are_ten_erlangs(calls, minutes):
    plan = flat(calls, minutes, handle_seconds=180)
    assert offered_load(plan, plan.calls) == pytest.approx(10)


def test_ten_erlangs_need_the_fourteen_agents_of_the_usual_erlang_c_example():
    heads = heads_for(flat(100, handle_seconds=180, patience_seconds=None), 0.8)
    assert np.ceil(heads) == pytest.approx(14)


def test_shrinkage_divides_without_rounding():
    assert heads_for(flat(100, shrinkage_percent=30), 0.8) == pytest.approx(
        heads_for(flat(100), 0.8) / 0.7
    )


def test_the_minimum_is_the_larger_of_the_policy_and_the_staff_for_half_the_calls():
    plan = Plan(forecast(), Rules(opening_hours=OFFICE_HOURS, min_agents=4))
    by_agents = Queue(300, 20).level(plan.calls / 6, np.arange(30)[:, None], 300)
    for_service = (by_agents >= 0.5).argmax(axis=0)
    assert for_service[plan.calls > 0].min() < 4 < for_service.max()
    assert np.array_equal(minimum_staff(plan), np.maximum(for_service, 4) * (plan.calls > 0))


def test_the_minimum_allows_for_people_on_a_break():
    plan = flat(3000)
    with_breaks = replace(plan, rules=Rules(shift_types=(FULL_TIME,)))
    assert minimum_staff(with_breaks) == pytest.approx(minimum_staff(plan) * 510 / 465, abs=1.2)
