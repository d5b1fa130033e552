from dataclasses import replace

import numpy as np
import pytest

from core.arrivals.sampling import fresh_weeks
from core.model.actuals import Actuals, Reported
from core.model.forecast import Uncertainty
from core.model.plan import Plan
from tests.plans import forecast

PLAN = Plan(forecast(400, uncertainty=Uncertainty(0.08, 0.1, 0.1)))
DAY = PLAN.calls[:48].sum()


def after(*ratios, plan=PLAN):
    days = (Reported(1440 * day, 1440, ratio * DAY) for day, ratio in enumerate(ratios))
    return replace(plan, actuals=Actuals(tuple(days)))


def friday(plan):
    return fresh_weeks(plan)[:, 4 * 48 : 5 * 48].sum(axis=1) / DAY


def test_whole_days_move_the_week_as_the_normal_posterior_does():
    share = 0.08**2 / (0.08**2 + (0.1**2 + 1 / DAY) / 2)
    days = friday(after(1.1, 1.14))
    assert days.mean() == pytest.approx(1 + 0.12 * share, abs=0.008)
    assert days.std() == pytest.approx(np.hypot(0.08 * (1 - share) ** 0.5, 0.1 * 1.07), rel=0.06)


def test_the_rest_of_today_agrees_with_weeks_that_are_kept_if_their_morning_matches():
    plan = replace(
        PLAN, forecast=forecast(30, uncertainty=Uncertainty(0.08, 0.1, 0.2, carry_over=0.6))
    )
    came = round(1.2 * plan.calls[:24].sum())
    every = fresh_weeks(plan, 20_000)
    mornings = np.random.default_rng(0).poisson(every[:, :24].sum(axis=1))
    kept = every[abs(mornings - came) <= 3, 24:48].sum(axis=1)
    live = replace(plan, actuals=Actuals((Reported(0, 720, came),)))
    rest = fresh_weeks(live)[:, 24:48].sum(axis=1)
    assert rest.mean() == pytest.approx(kept.mean(), rel=0.012)
    assert rest.std() == pytest.approx(kept.std(), rel=0.1)


def test_a_holiday_that_nobody_named_is_not_read_as_a_quiet_week():
    assert friday(after(0.05, 1)).mean() == pytest.approx(1, abs=0.01)


def test_a_plan_with_no_uncertainty_learns_nothing():
    certain = replace(PLAN, forecast=forecast(400, uncertainty=Uncertainty(0, 0, 0)))
    assert friday(after(1.3, plan=certain)) == pytest.approx(1)


def test_every_possible_week_has_the_calls_that_came():
    assert fresh_weeks(after(1.2), 50)[:, :48].sum(axis=1) == pytest.approx(1.2 * DAY)
