from datetime import date

import numpy as np
import pytest

from core.arrivals.far_ahead import unknown_season, weeks_ahead
from core.arrivals.learning import learn
from core.arrivals.public_holidays import holiday_doubts, other_days, usual_region
from core.arrivals.sampling import sample_weeks
from core.arrivals.special_days import named_days
from core.model.calendar import Calendar
from tests.histories import day_at, history_of, invented_calls, invented_history, usual_week

USUAL, CALM = usual_week(minutes=60), {"week_cv": 0.03, "day_cv": 0.04}


def week_cvs(ahead, **sizes):
    histories = (invented_history(70, USUAL, seed=seed, **sizes) for seed in range(3))
    return [learn(h, monday=day_at(69 + ahead)).forecast.uncertainty.week_cv for h in histories]


def test_errors_grow_with_the_distance_only_where_the_level_wanders():
    assert np.mean(week_cvs(13, **CALM)) < 0.045
    walk = 0.04 * 13**0.5  # no forecast can do better
    assert 0.8 * walk < np.mean(week_cvs(13, drift=0.04, **CALM)) < 1.6 * walk


def test_storms_lengthen_the_upper_tail_and_leave_the_forecast_and_the_middle():
    calls = invented_calls(60, USUAL, **CALM)
    calm = learn(history_of(calls)).forecast
    for day in range(15, len(calls), 64):
        calls[day : day + 2] *= 5
    stormy = learn(history_of(calls)).forecast
    totals = sample_weeks(stormy, 1000, np.random.default_rng(0)).sum(axis=1) / USUAL.sum()
    assert sum(stormy.calls) == pytest.approx(sum(calm.calls), rel=0.01)
    assert np.median(totals) == pytest.approx(1, abs=0.03)
    assert (totals > 1.4).mean() == pytest.approx(7 / 60, abs=0.04)


def test_many_weeks_at_once_have_the_calls_that_each_would_be_given():
    history, calendar = invented_history(30, USUAL, growth=0.01, **CALM), Calendar("FR")
    weeks = [*weeks_ahead(history, calendar, [day_at(week) for week in range(30, 45)])]
    for at in (0, 2, 14):
        alone = learn(history, calendar=calendar, monday=day_at(30 + at)).forecast
        assert weeks[at].calls.sum() == pytest.approx(sum(alone.calls), rel=1e-3)
    assert weeks[0].added_variance == 0 < weeks[-1].added_variance


@pytest.mark.parametrize(
    ("weeks", "ahead", "words"),
    [(30, 20, "over a year to know"), (30, 2, ""), (60, 40, ""), (60, 70, "over a year ahead")],
)
def test_a_history_too_short_for_a_season_says_so(weeks, ahead, words):
    said = unknown_season(invented_history(weeks, USUAL), day_at(weeks + ahead))
    assert words in said
    assert bool(said) == bool(words)


@pytest.mark.parametrize("country", ["GB", "CH", "CA", "AU"])
def test_a_country_that_lacks_regional_days_says_so_and_proposes_a_region(country):
    year = date(2026, 1, 1), date(2026, 12, 31)
    region = usual_region(country)
    assert f"({region})" in holiday_doubts(Calendar(country), *year)[0]
    assert holiday_doubts(Calendar(region), *year) == holiday_doubts(Calendar("FR"), *year) == []
    assert len(named_days(Calendar(region), *year)) > len(named_days(Calendar(country), *year))


def test_carnival_counts_once_it_is_chosen():
    days = date(2027, 2, 8), date(2027, 2, 9)
    assert other_days("BR", 2027)["Carnival"] == days[0]
    assert named_days(Calendar("BR"), *days) == {}
    chosen = Calendar("BR", other_holidays=("Carnival",))
    assert named_days(chosen, *days) == dict.fromkeys(days, "Carnival")


def test_years_with_no_data_are_named():
    (doubt,) = holiday_doubts(Calendar("FR"), date(2100, 6, 1), date(2102, 6, 1))
    assert doubt.startswith("For 2101 to 2102, none of the holidays of France")
