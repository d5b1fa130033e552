"""Against invented histories, whose true rates and errors are known."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.arrivals.learning import ArrivalModel, learn
from core.arrivals.sampling import sample_weeks
from core.model.errors import InputError
from core.model.forecast import Spread
from tests.histories import day_at, history_of, invented_calls, invented_history, usual_week
from tests.plans import OFFICE_HOURS, forecast

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def learned_calls(history, model=ArrivalModel.LEARNED):
    return np.reshape(learn(history, model).forecast.calls, (7, -1))


def learned_errors(weeks, usual=None, **sizes):
    return learn(invented_history(weeks, usual, **sizes)).forecast.uncertainty


@pytest.mark.parametrize("model", ArrivalModel)
def test_a_week_that_repeats_is_forecast_to_repeat(model):
    usual = usual_week(20_000, office=True)
    learned = learn(history_of(np.tile(usual, (6, 1))), model)
    assert learned.forecast.calls == pytest.approx(usual.ravel(), rel=0.02)
    assert learned.forecast.monday == day_at(6)
    assert learned.opening_hours == OFFICE_HOURS


def test_counting_noise_is_not_taken_for_uncertainty():
    history = invented_history(40, usual_week(500))  # ten calls an interval vary by 30%
    errors = learn(history).forecast.uncertainty
    assert max(errors.week_cv, errors.day_cv) < 0.03
    assert errors.interval_cv < 0.08
    assert np.median(learn(history, ArrivalModel.PAPER).forecast.uncertainty.by_interval) > 0.25


@pytest.mark.parametrize("kind", ["week_cv", "day_cv", "interval_cv"])
def test_each_kind_of_error_is_recovered_and_not_blamed_on_another(kind):
    errors = learned_errors(52, usual_week(5000), **{kind: 0.12})
    sizes = {name: getattr(errors, name) for name in ("week_cv", "day_cv", "interval_cv")}
    assert sizes.pop(kind) == pytest.approx(0.12, abs=0.025)
    assert max(sizes.values()) < 0.06


@pytest.mark.parametrize("carry_over", [0, 0.4, 0.8])
def test_the_carry_over_between_intervals_is_recovered(carry_over):
    errors = learned_errors(30, usual_week(5000), interval_cv=0.15, carry_over=carry_over)
    assert errors.carry_over == pytest.approx(carry_over, abs=0.11)
    assert errors.interval_cv == pytest.approx(0.15, abs=0.02)


def test_busy_days_that_come_together_widen_the_week():
    apart, together = (learned_errors(52, day_cv=0.15, day_carry_over=c) for c in (0, 0.85))
    assert together.week_cv > 1.5 * apart.week_cv


def test_a_short_history_is_less_sure_of_itself_and_says_so():
    short, long = (learn(invented_history(weeks, day_cv=0.03)) for weeks in (2, 30))
    assert short.forecast.uncertainty.week_cv > 2 * long.forecast.uncertainty.week_cv
    assert short.forecast.uncertainty.tail_degrees < long.forecast.uncertainty.tail_degrees
    assert "rough guess" in short.notes[0]
    assert not long.notes


def test_steady_growth_is_carried_into_next_week():
    history = invented_history(26, growth=0.02, day_cv=0.02)
    due = usual_week().sum() * np.exp(0.02 * 26.5)
    assert learned_calls(history).sum() == pytest.approx(due, rel=0.03)
    assert learned_calls(history, ArrivalModel.PAPER).sum() < 0.93 * due


@pytest.mark.parametrize("factor", [0.6, 1.6])
@pytest.mark.parametrize("days_since", [14, 21, 25, 40])
def test_a_lasting_change_of_level_is_followed(factor, days_since):
    calls = invented_calls(20, day_cv=0.03)
    calls[-days_since:] *= factor
    due = factor * usual_week().sum()
    assert learned_calls(history_of(calls)).sum() == pytest.approx(due, rel=0.08)


def test_a_rush_at_the_start_of_each_month_is_foreseen():
    calls = invented_calls(34, day_cv=0.02)
    calls[[day_at(0, day).day <= 4 for day in range(len(calls))]] *= 1.2
    assert day_at(34).day == 1
    against_usual = learned_calls(history_of(calls)).sum(axis=1) / usual_week().sum(axis=1)
    assert against_usual[1] > 1.1 > 1.05 > against_usual[6]


def test_a_quiet_centres_shape_is_nearer_the_truth_than_its_plain_average():
    usual = usual_week(150)
    calls = invented_calls(8, usual)
    plain = calls.reshape(8, 7, -1).mean(axis=0)
    assert np.std(learned_calls(history_of(calls)) - usual) < 0.55 * np.std(plain - usual)


def test_a_day_that_closes_early_borrows_no_calls_from_the_others():
    usual = usual_week(400, office=True)
    usual[4, 32:] = 0
    assert np.array_equal(learned_calls(invented_history(8, usual)) > 0, usual > 0)


def test_a_gap_is_not_taken_for_zero_but_hours_that_are_never_listed_are():
    usual = usual_week(20_000, office=True)
    calls = np.tile(np.where(usual > 0, usual, np.nan), (5, 1))
    calls[-7, 20:26] = calls[-6] = np.nan
    assert learned_calls(history_of(calls)) == pytest.approx(usual, rel=0.02)


@pytest.mark.parametrize("when_closed", [0, np.nan])
def test_one_special_saturday_does_not_open_every_saturday(when_closed):
    usual = usual_week(office=True)
    calls = np.tile(np.where(usual > 0, usual, when_closed), (12, 1))
    calls[7 * 5 + 5] = calls[0]
    assert learn(history_of(calls)).opening_hours == OFFICE_HOURS


def test_two_saturdays_running_do_open_the_next():
    usual = usual_week(office=True)
    calls = np.tile(np.where(usual > 0, usual, np.nan), (12, 1))
    calls[[-9, -2]] = calls[0]
    assert learned_calls(history_of(calls))[5] == pytest.approx(usual[0], rel=0.02)


def test_fig_a1_takes_plain_means_and_deviations_of_the_last_eight_weeks():
    calls = invented_calls(12, day_cv=0.05)
    mondays = calls[7 * 4 :: 7]
    totals = mondays.sum(axis=1)
    shares = mondays[:, 20] / totals
    fitted = learn(history_of(calls), ArrivalModel.PAPER).forecast
    errors = fitted.uncertainty
    assert fitted.calls[20] == pytest.approx(totals.mean() * shares.mean(), abs=0.01)
    assert errors.by_day[0] == pytest.approx(totals.std(ddof=1) / totals.mean(), abs=1e-3)
    assert errors.by_interval[20] == pytest.approx(shares.std(ddof=1) / shares.mean(), abs=1e-3)
    assert (errors.week_cv, errors.spread, errors.tail_degrees) == (0, Spread.NORMAL, None)


@pytest.mark.parametrize("model", ArrivalModel)
@pytest.mark.parametrize("minutes", [15, 30, 60])
def test_the_users_own_forecast_is_kept_and_only_its_uncertainty_learned(model, minutes):
    history, own = invented_history(10, day_cv=0.1), forecast(interval_minutes=minutes)
    kept = learn(history, model, own).forecast
    assert replace(kept, uncertainty=own.uncertainty) == own
    learned = learn(history, model).forecast.uncertainty
    assert (kept.uncertainty.day_cv, kept.uncertainty.by_day) == (learned.day_cv, learned.by_day)
    assert kept.uncertainty != own.uncertainty


def test_a_history_without_calls_is_refused_in_words():
    with pytest.raises(InputError, match="no calls to learn from"):
        learn(history_of(np.zeros((14, 48))))


@settings(max_examples=60)
@given(
    days=st.integers(1, 45),
    per_day=st.sampled_from([24, 96]),
    volume=st.sampled_from([0.002, 0.3, 50, 1e5]),
    wildness=st.sampled_from([0, 0.3, 3]),
    missing=st.sampled_from([0, 0.2, 0.8]),
    open_intervals=st.sampled_from([1, 2, 24]),
    seed=st.integers(0, 1000),
)
def test_any_history_gives_finite_weeks_or_our_own_error(
    days, per_day, volume, wildness, missing, open_intervals, seed
):
    rng = np.random.default_rng(seed)
    calls = rng.poisson(volume * rng.lognormal(0, wildness, (days, 1)), (days, per_day)) * 1.0
    calls[:, open_intervals:] = 0
    calls[rng.random(calls.shape) < missing] = np.nan
    calls[rng.random(days) < missing] = np.nan
    calls[0, 0] = 1
    history = history_of(calls, handle_seconds=calls * 3, abandoned=calls, wait_seconds=calls * 9)
    for model in ArrivalModel:
        try:
            learned = learn(history, model)
        except InputError as error:
            assert "no calls to learn from" in str(error)  # noqa: PT017
        else:
            assert np.isfinite(sample_weeks(learned.forecast, 5, rng)).all()


@pytest.mark.parametrize(("calls", "opens"), [(16, False), (200, True)])
def test_a_flurry_of_strays_on_sunday_opens_no_centre_but_a_busy_hour_does(calls, opens):
    usual = usual_week(1000, office=True) + 0.3
    usual[6, 24:26] = calls
    hours = learn(history_of(np.tile(usual, (6, 1)))).opening_hours
    assert hours.days[:6] == OFFICE_HOURS.days[:6]
    assert bool(hours.days[6]) == opens
