from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from core.arrivals.sampling import fresh_weeks, sample_weeks, solver_weeks
from core.model.forecast import Spread, Uncertainty
from core.model.hours import WeeklyHours
from core.model.plan import Plan
from core.model.rules import Rules
from core.model.solving import SolverSettings
from tests.plans import OFFICE_HOURS, forecast


def sampled(count=4000, **errors):
    """(weeks, 7, 48) as multiples of the forecast, and the forecast."""
    certain = Uncertainty(0, 0, 0)
    week = forecast(hours=WeeklyHours(), uncertainty=replace(certain, **errors))
    calls = np.reshape(week.calls, (7, 48))
    return sample_weeks(week, count, np.random.default_rng(0)).reshape(-1, 7, 48) / calls, calls


def test_with_no_week_factor_the_weeks_are_those_of_fig_a1():
    factors, calls = sampled(day_cv=0.5, interval_cv=0.6)
    rng = np.random.default_rng(1)
    totals = np.maximum(rng.normal(calls[0].sum(), 0.5 * calls[0].sum(), 4000), 0)
    shares = np.maximum(rng.normal(calls[0], 0.6 * calls[0], (4000, 48)), 0)
    by_the_paper = totals[:, None] * shares / shares.sum(axis=1, keepdims=True)
    ours = factors[:, 0] * calls[0]
    assert stats.ks_2samp(ours[:, 26], by_the_paper[:, 26]).pvalue > 0.05
    assert stats.ks_2samp(ours.sum(axis=1), by_the_paper.sum(axis=1)).pvalue > 0.05


@pytest.mark.parametrize("spread", Spread)
def test_days_move_together_by_the_weeks_share_of_their_variance(spread):
    days = sampled(week_cv=0.06, day_cv=0.08, spread=spread)[0][:, :, 0]
    assert days.mean(axis=0) == pytest.approx(1, abs=0.002)
    assert days.std(axis=0) == pytest.approx(0.1, abs=0.002)
    assert np.corrcoef(days.T)[np.triu_indices(7, 1)] == pytest.approx(0.36, abs=0.02)


def test_errors_within_a_day_leave_its_total_alone():
    factors, calls = sampled(50, interval_cv=3)
    assert (factors * calls).sum(axis=2) / calls.sum(axis=1) == pytest.approx(1)
    assert factors.min() == 0


def test_a_day_or_an_interval_can_have_its_own_uncertainty():
    by_interval = (None,) * 96 + (0.2,) + (None,) * 239
    factors, _ = sampled(by_day=(0.1, *(None,) * 6), by_interval=by_interval)
    assert factors[:, :3, 0].std(axis=0) == pytest.approx([0.1, 0, 0.2], abs=0.006)


def test_heavy_tails_follow_students_t():
    weeks = sampled(week_cv=0.05, tail_degrees=4)[0][:, 0, 0]
    assert np.quantile(weeks, [0.9, 0.99]) == pytest.approx([1.0767, 1.1874], abs=0.003)


def test_an_error_carries_over_to_the_next_interval():
    factors, _ = sampled(interval_cv=0.1, carry_over=0.6)
    assert np.corrcoef(factors[:, 0, 1], factors[:, 0, 2])[0, 1] == pytest.approx(0.6, abs=0.07)


def test_a_few_hundred_weeks_stand_for_the_distribution_far_better_than_independent_draws():
    days = sampled(300, day_cv=0.1)[0][:, :, 0]
    distances = [stats.kstest(day, stats.norm(1, 0.1).cdf).statistic for day in days.T]
    assert max(distances) < 0.02  # independent draws give about 0.05


def test_the_seed_fixes_the_weeks_and_the_solver_never_sees_the_fresh_ones():
    plan = Plan(forecast())
    reseeded = replace(plan, settings=SolverSettings(seed=2))
    assert np.array_equal(solver_weeks(plan, 20), solver_weeks(plan, 20))
    assert len(fresh_weeks(plan)) >= 2000
    sets = [
        fresh_weeks(plan),
        *(solver_weeks(*a) for a in [(plan, 50), (plan, 50, 1), (reseeded, 50)]),
    ]
    totals = np.concatenate([weeks.sum(axis=1) for weeks in sets])
    assert len(set(totals)) == len(totals)


def test_calls_that_do_not_count_are_not_sampled():
    rules = Rules(opening_hours=OFFICE_HOURS, ignore_closed_calls=True)
    weeks = solver_weeks(Plan(forecast(hours=WeeklyHours()), rules), 5)
    assert np.array_equal(weeks.any(axis=0), np.array(forecast().calls) > 0)
