import numpy as np
import pytest

from core.arrivals.learning import learn
from core.files.opening import open_file
from core.model.rules import Rules
from tests.histories import history_of, invented_calls, invented_history, usual_week
from tests.plans import OFFICE_HOURS


def test_handle_time_follows_the_time_of_day_and_is_weighted_by_calls():
    calls = np.tile(usual_week(20_000, office=True), (4, 1))
    seconds = np.where(np.arange(48) < 26, 200.0, 400.0) + 0 * calls
    calls[0, 20], seconds[0, 20] = 1, 3000
    learned = learn(history_of(calls, handle_seconds=seconds)).forecast.handle_seconds
    assert (learned[20], learned[30]) == pytest.approx((200, 400), abs=2)


def test_one_long_call_at_night_does_not_set_that_intervals_handle_time():
    calls = np.tile(usual_week(), (2, 1))
    seconds = np.full_like(calls, 300)
    calls[:, 4], seconds[:, 4] = 0, np.nan
    calls[0, 4], seconds[0, 4] = 1, 3000
    assert learn(history_of(calls, handle_seconds=seconds)).forecast.handle_seconds[4] < 360


def test_patience_is_recovered_although_most_callers_are_answered_first():
    rng = np.random.default_rng(0)
    patience, until_answer = rng.exponential(240, (14, 48, 60)), rng.exponential(30, (14, 48, 60))
    history = history_of(
        np.full((14, 48), 60.0),
        abandoned=(patience < until_answer).sum(axis=2),
        wait_seconds=np.minimum(patience, until_answer).sum(axis=2),
    )
    assert learn(history).applied_to(Rules()).patience_seconds == pytest.approx(240, rel=0.04)


def test_without_abandons_and_waits_the_plans_patience_stays():
    learned = learn(invented_history(3))
    assert learned.patience_seconds is None
    assert learned.applied_to(Rules(patience_seconds=77)).patience_seconds == 77


def test_the_technion_callers_patience_is_387_seconds(shared):
    history = open_file(shared / "data" / "technion-1999-detail.csv").plan.history
    assert learn(history).patience_seconds == 387


def test_stray_calls_to_a_closed_centre_neither_open_it_nor_count():
    learned = learn(invented_history(12, usual_week(office=True) + 0.1))
    assert learned.opening_hours == OFFICE_HOURS
    assert learned.applied_to(Rules()).ignore_closed_calls
    assert "seems to be closed" in learned.notes[-1]


def test_hours_in_which_nobody_answers_are_closed():
    calls = invented_calls(4)
    unanswered = calls * np.tile(usual_week(office=True) == 0, (4, 1))
    assert learn(history_of(calls, abandoned=unanswered)).opening_hours == OFFICE_HOURS


@pytest.mark.parametrize("daily_calls", [60, 2000])
def test_a_quiet_night_is_still_open(daily_calls):
    learned = learn(invented_history(8, usual_week(daily_calls)))
    assert learned.opening_hours.always
    assert not learned.applied_to(Rules()).ignore_closed_calls


def test_the_rush_before_opening_and_after_closing_does_not_stretch_the_hours():
    usual = usual_week(office=True) + 0.2
    usual[:5, [14, 15, 36]] = 4
    usual[2, 37] = 4
    assert learn(invented_history(12, usual)).opening_hours == OFFICE_HOURS


def test_the_technion_centre_keeps_the_same_hours_from_sunday_to_thursday(shared):
    days = open_file(shared / "data" / "technion-1999.csv").plan.rules.opening_hours.days
    assert {str(days[day]) for day in (6, 0, 1, 2, 3)} == {"07:00-24:00"}


@pytest.mark.parametrize("cv", [0, 0.08])
def test_the_weekly_swing_of_handle_time_is_recovered_without_the_luck_of_few_calls(cv):
    rng, calls = np.random.default_rng(0), invented_calls(52, usual_week(60, minutes=60))
    means = 300 * np.repeat(rng.lognormal(0, cv, 52), 7)[:, None]
    seconds = rng.gamma(calls, means) / np.maximum(calls, 1)
    errors = learn(history_of(calls, handle_seconds=seconds)).forecast.uncertainty
    assert errors.handle_cv == pytest.approx(cv, abs=0.03)


def test_absence_is_learned_where_the_history_has_it_and_is_otherwise_zero():
    calls = invented_calls(20, usual_week(minutes=60))
    absence = np.random.default_rng(0).normal(0.2, 0.04, (140, 1)) + 0 * calls
    errors = learn(history_of(calls, absence=absence)).forecast.uncertainty
    assert (errors.absence_cv, errors.handle_cv) == pytest.approx((0.04 / 0.8, 0), abs=0.008)
    assert learn(history_of(calls)).forecast.uncertainty.absence_cv == 0
