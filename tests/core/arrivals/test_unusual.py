import numpy as np
import pytest

from core.arrivals.learning import ArrivalModel, learn
from core.arrivals.unusual import Kind, with_choice
from core.model.hours import Span
from tests.histories import day_at, history_of, invented_calls, invented_history, usual_week

TUESDAY = 7 * 9 + 1  # of the last of ten weeks


def with_odd_tuesday(factor, intervals=slice(None), weeks=10):
    calls = invented_calls(weeks, day_cv=0.05, interval_cv=0.1)
    calls[7 * weeks - 6, intervals] *= factor
    return history_of(calls)


def tuesdays_calls(history, model=ArrivalModel.LEARNED):
    return sum(learn(history, model).forecast.calls[48:96])


@pytest.mark.parametrize(
    ("factor", "intervals", "kind", "hours", "included"),
    [
        (0.3, slice(None), Kind.HOLIDAY, None, False),
        (0, slice(None), Kind.HOLIDAY, None, False),
        (0, slice(33, None), Kind.HOLIDAY, Span(990, 1440), False),
        (0, slice(20, 23), Kind.OUTAGE, Span(600, 690), False),
        (2, slice(None), Kind.SPIKE, None, True),
        (5, slice(28, 29), Kind.SPIKE, Span(840, 870), True),
    ],
)
def test_an_odd_day_is_flagged_as_what_it_is(factor, intervals, kind, hours, included):
    (day,) = learn(with_odd_tuesday(factor, intervals)).unusual
    assert (day.day, day.kind, day.hours, day.included) == (day_at(9, 1), kind, hours, included)
    assert day.usual_calls == pytest.approx(usual_week()[1].sum(), rel=0.1)


@pytest.mark.parametrize(("daily_calls", "day_cv"), [(60, 0.1), (2000, 0.05), (2000, 0.3)])
def test_ordinary_days_are_seldom_flagged_however_quiet_or_wild_the_centre(daily_calls, day_cv):
    history = invented_history(52, usual_week(daily_calls), day_cv=day_cv, interval_cv=0.15)
    assert len(learn(history).unusual) <= 0.02 * len(history.days)


def test_in_two_weeks_the_holiday_is_flagged_and_not_the_day_beside_it():
    (day,) = learn(with_odd_tuesday(0.2, weeks=2)).unusual
    assert (day.day, day.kind) == (day_at(1, 1), Kind.HOLIDAY)


def test_a_drop_that_lasts_to_the_end_is_a_new_level_and_is_learned_from():
    calls = invented_calls(10, day_cv=0.03)
    calls[-6:] *= 0.5
    unusual = learn(history_of(calls)).unusual
    assert [(day.kind, day.included) for day in unusual] == [(Kind.NEW_LEVEL, True)] * 6


@pytest.mark.parametrize("model", ArrivalModel)
def test_a_holiday_lowers_the_forecast_only_once_the_user_includes_it(model):
    history = with_odd_tuesday(0.1)
    included = with_choice(history, day_at(9, 1), include=True)
    assert tuesdays_calls(history, model) == pytest.approx(usual_week()[1].sum(), rel=0.08)
    assert tuesdays_calls(included, model) < 0.98 * tuesdays_calls(history, model)
    assert learn(history, model).notes[0].startswith("1 unusual day was left out")
    assert not learn(included, model).notes


def test_one_storm_barely_moves_the_forecast_and_excluding_it_narrows_the_risk():
    history = with_odd_tuesday(10)
    excluded = with_choice(history, day_at(9, 1), include=False)
    assert tuesdays_calls(history) < 1.1 * tuesdays_calls(excluded)
    with_storm, without = (learn(h).forecast.uncertainty.day_cv for h in (history, excluded))
    assert with_storm > without


def test_any_day_can_be_left_out_and_taken_back():
    history = invented_history(10, day_cv=0.05)
    left_out = with_choice(history, day_at(9, 1), include=False)
    as_if_missing = np.array(history.calls)
    as_if_missing[TUESDAY] = np.nan
    assert [(day.kind, day.included) for day in learn(left_out).unusual] == [(Kind.CHOSEN, False)]
    assert learn(left_out).forecast == learn(history_of(as_if_missing)).forecast
    assert learn(with_choice(left_out, day_at(9, 1), include=True)) == learn(history)
