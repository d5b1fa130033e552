from dataclasses import replace

import pytest

from core.model.forecast import Forecast, Uncertainty
from core.model.intervals import with_interval_minutes
from core.model.plan import Plan
from core.model.week import WeekGrid
from tests.plans import staffed_office


def half_hours(calls, handle_seconds=(), cvs=()):
    def week(values, rest):
        return (*values, *[rest] * (336 - len(values)))

    errors = Uncertainty(by_interval=week(cvs, None))
    return Plan(Forecast(WeekGrid(30), week(calls, 0), week(handle_seconds, None), errors))


def test_calls_are_split_evenly_and_keep_their_handle_time_and_uncertainty():
    forecast = with_interval_minutes(half_hours([10, 30], [200], [None, 0.2]), 15).forecast
    assert forecast.calls[:5] == (5, 5, 15, 15, 0)
    assert forecast.handle_seconds[:3] == (200, 200, None)
    assert forecast.uncertainty.by_interval[:5] == (None, None, 0.2, 0.2, None)


def test_joined_intervals_keep_the_workload():
    forecast = with_interval_minutes(half_hours([10, 30], [200]), 60).forecast
    assert forecast.calls[0] == 40
    assert forecast.handle_seconds[:2] == (pytest.approx((10 * 200 + 30 * 300) / 40), None)


def test_splitting_and_joining_again_gives_the_same_plan():
    plan = staffed_office()
    plan = replace(plan, forecast=replace(plan.forecast, handle_seconds=(240, None) * 168))
    assert with_interval_minutes(with_interval_minutes(plan, 15), 30) == plan
