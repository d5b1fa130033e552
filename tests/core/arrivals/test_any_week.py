"""Distance, seasons, growth and the centre's own record, against invented histories."""

from dataclasses import replace

import numpy as np
import pytest

from core.arrivals.learning import learn
from core.arrivals.own_record import fitted_to_record
from core.arrivals.sampling import sample_weeks
from core.model.errors import InputError
from core.model.forecast import Forecast, Spread, Uncertainty
from core.model.week import WeekGrid
from tests.histories import day_at, history_of, invented_calls, usual_week
from tests.plans import forecast

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

USUAL = usual_week(minutes=60)


def level(calls, week=None):
    learned = learn(history_of(calls), monday=week and day_at(week))
    return sum(learned.forecast.calls) / USUAL.sum()


def week_cv(history, week):
    return learn(history, monday=day_at(week)).forecast.uncertainty.week_cv


def test_distance_widens_the_week_where_the_level_drifts_and_hardly_where_it_does_not():
    drifting = history_of(invented_calls(60, USUAL, drift=0.08))
    steady = history_of(invented_calls(60, USUAL, week_cv=0.08))
    assert week_cv(drifting, 65) > 1.5 * week_cv(drifting, 60)
    assert week_cv(steady, 65) < 1.3 * week_cv(steady, 60)


def test_a_week_further_off_than_a_short_history_can_try_is_widened_and_says_so():
    history = history_of(invented_calls(5, USUAL, day_cv=0.05))
    assert week_cv(history, 12) > 1.5 * week_cv(history, 5)
    assert "8 weeks after the history" in learn(history, monday=day_at(12, 3)).notes[-1]


def test_a_week_within_the_history_is_forecast_from_those_before_it():
    calls = invented_calls(10, USUAL, day_cv=0.05)
    assert learn(history_of(calls), monday=day_at(7)) == learn(history_of(calls[:49]))
    with pytest.raises(InputError, match="Choose a later week"):
        learn(history_of(calls), monday=day_at(0))


def test_a_rush_that_came_in_both_past_years_is_foreseen_four_weeks_before():
    calls = invented_calls(132, USUAL, day_cv=0.03)
    for week in (30, 82):
        calls[7 * week : 7 * week + 14] *= 1.3
    assert level(calls, 135) == pytest.approx(1.27, abs=0.06)
    assert level(calls[7 * 84 :], 135 - 84) == pytest.approx(1, abs=0.04)


@pytest.mark.parametrize("growth", [0.02, -0.02])
def test_a_steady_trend_is_carried_on_to_a_later_week(growth):
    calls = invented_calls(26, USUAL, growth=growth, day_cv=0.04)
    assert level(calls, 31) == pytest.approx(np.exp(growth * 31.5), rel=0.04)


@pytest.mark.parametrize("growth", [0, 0.02])
def test_under_a_third_of_a_single_busy_week_is_carried_on(growth):
    calls = invented_calls(26, USUAL, growth=growth, week_cv=0.03, day_cv=0.04)
    calls[-7:] *= 1.4
    assert level(calls, 28) == pytest.approx(np.exp(growth * 28.5), rel=0.4 / 3)


def test_calls_that_treble_on_a_wednesday_are_followed_from_the_next_monday():
    calls = invented_calls(20, USUAL, day_cv=0.04)
    calls[-5:] *= 3
    days = np.reshape(learn(history_of(calls)).forecast.calls, (7, -1)).sum(axis=1)
    assert days == pytest.approx(3 * USUAL.sum(axis=1), rel=0.1)


def test_a_record_that_leans_upwards_leans_the_possible_weeks():
    errors = Uncertainty(0.08, 0.02, 0.02, spread=Spread.SKEWED, tail_degrees=12)
    usual = Forecast(WeekGrid(60), tuple(USUAL.ravel()), uncertainty=errors)
    rng = np.random.default_rng(0)
    scores = rng.standard_normal((400, 1))
    due = np.tile(usual.calls, (400, 1))
    came = rng.poisson(due * np.exp(np.where(scores > 0, 0.16, 0.05) * scores))
    fitted = fitted_to_record(usual, came, due, np.ones(400))
    possible = sample_weeks(replace(usual, uncertainty=fitted), 2000, rng).sum(axis=1)
    real = np.percentile(came.sum(axis=1), [10, 50, 90])
    assert np.percentile(possible, [10, 50, 90]) == pytest.approx(real, rel=0.025)
    assert fitted.week_lean > 0.25


def with_own_forecasts(weeks_of_calls):
    """Weeks that swing by 20%, which the user's forecasts foresaw."""
    swings = np.repeat(np.random.default_rng(1).lognormal(0, 0.2, 21), 7)[:, None]
    forecasts = np.tile(USUAL, (21, 1)) * swings
    calls = np.random.default_rng(2).poisson(forecasts).astype(float)
    history = history_of(calls, forecasts=forecasts)
    calls[7 * weeks_of_calls :] = np.nan
    return replace(history, calls=calls)


def test_the_users_own_forecast_takes_the_errors_of_their_past_ones():
    history = with_own_forecasts(21)
    theirs, ours = learn(history, own_forecast=forecast()), learn(history)
    assert (theirs.from_own_forecasts, ours.from_own_forecasts) == (True, False)
    assert theirs.forecast.uncertainty.week_cv < 0.03 < 0.09 < ours.forecast.uncertainty.week_cv


def test_a_history_whose_forecasts_run_on_gives_the_coming_weeks():
    history = with_own_forecasts(20)
    learned = learn(history)
    assert learned.forecast.monday == day_at(20)
    assert learned.forecast.calls == pytest.approx(history.forecasts[-7:].ravel(), abs=0.01)
    assert learned.forecast.uncertainty.week_cv < 0.03


def test_the_error_within_a_day_is_the_same_however_far_ahead_a_long_history_looks():
    history = history_of(invented_calls(130, USUAL, interval_cv=0.15))
    near, far = (learn(history, monday=day_at(130 + n)).forecast.uncertainty for n in (0, 50))
    assert far.interval_cv == pytest.approx(near.interval_cv, abs=0.01)


def test_the_usual_opening_hours_do_not_depend_on_the_week_picked():
    usual = usual_week(4000, office=True, minutes=60)
    usual[6, 12] = 0.6  # strays, which growth takes past what would open a centre
    history = history_of(invented_calls(30, usual, growth=0.03))
    near, far = (learn(history, monday=day_at(30 + n)).opening_hours for n in (0, 20))
    assert far == near
