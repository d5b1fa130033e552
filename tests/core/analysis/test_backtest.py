from dataclasses import replace

import numpy as np
import pytest

from core.analysis.backtest import Backtest, Verdict, WeekTried, backtest
from core.arrivals.learning import ArrivalModel
from core.model.calendar import Calendar, Event
from core.model.errors import InputError
from core.model.plan import Plan
from tests.histories import day_at, history_of, invented_calls, usual_week
from tests.plans import forecast

OFFICE = usual_week(office=True, minutes=60)


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    """Starting processes costs more than these small runs do. The window's tests start them."""
    monkeypatch.setattr(
        "core.analysis.backtest.in_processes", lambda work, tasks, _: map(work, tasks)
    )


def tried(calls, model=ArrivalModel.LEARNED):
    return backtest(Plan(forecast(), history=history_of(calls)), model)


def test_a_week_is_forecast_only_from_the_weeks_before_it():
    calls = invented_calls(6, OFFICE, day_cv=0.05)
    busier = np.vstack([calls[:28], 1.25 * calls[28:]])
    (fourth, fifth, sixth), changed = tried(calls).weeks, tried(busier).weeks
    assert (fourth.monday, fifth.came) == (day_at(3), calls[28:35].sum())
    assert changed[0] == fourth
    assert (changed[1].low, changed[1].high) == (fifth.low, fifth.high)
    assert changed[2].forecast > sixth.forecast


def test_a_week_far_busier_than_forecast_breaks_every_promise_and_a_quiet_one_keeps_them():
    calls = invented_calls(6, OFFICE, day_cv=0.03)
    busy, quiet = (tried(np.vstack([calls[:-7], f * calls[-7:]])).weeks[-1] for f in (1.25, 0.8))
    assert busy.promise_needed > 0.98
    assert quiet.promise_needed < 0.02
    assert (busy.in_range, quiet.in_range) == (False, False)


def test_missing_days_and_holidays_are_on_neither_side():
    calls = np.tile(OFFICE, (6, 1))
    calls[35], calls[36] = np.nan, 0
    last = tried(calls).weeks[-1]
    assert last.days == 3
    assert (last.forecast, last.came) == pytest.approx((OFFICE[2:].sum(),) * 2, rel=0.001)


def test_where_the_level_drifts_the_default_model_keeps_its_promise_and_fig_a1_does_not():
    calls = invented_calls(43, OFFICE, day_cv=0.12, day_carry_over=0.7, drift=0.08)
    learned, paper = tried(calls), tried(calls, ArrivalModel.PAPER)
    assert learned.verdict(0.9) is Verdict.HOLDS
    assert learned.in_range > 0.7 > paper.in_range
    assert paper.verdict(0.9) is Verdict.TOO_HOPEFUL


@pytest.mark.parametrize(
    ("met", "verdict"),
    [(5, Verdict.TOO_HOPEFUL), (6, Verdict.HOLDS), (14, Verdict.HOLDS), (15, Verdict.TOO_CAUTIOUS)],
)
def test_the_verdict_is_the_sign_test_whose_limits_for_twenty_are_five_and_fifteen(met, verdict):
    week = WeekTried(day_at(0), 7, 0, 0, 0, 0, promise_needed=0.2)
    weeks = (week,) * met + (replace(week, promise_needed=0.7),) * (20 - met)
    result = Backtest(ArrivalModel.LEARNED, weeks, complete=True)
    assert (result.achieved(0.5), result.verdict(0.5)) == (met / 20, verdict)


def test_too_little_history_is_refused_in_words():
    with pytest.raises(InputError, match="at least 4 weeks"):
        tried(invented_calls(4, OFFICE)[:-6])
    with pytest.raises(InputError, match="needs a history"):
        backtest(Plan(forecast()))


def test_three_weeks_ahead_the_two_weeks_between_are_not_seen():
    calls = invented_calls(8, OFFICE, day_cv=0.05)
    busier = np.vstack([calls[:35], 1.25 * calls[35:49], calls[49:]])
    plans = (Plan(forecast(monday=day_at(10)), history=history_of(c)) for c in (calls, busier))
    first, second = map(backtest, plans)
    assert (first.ahead, first.weeks[0].monday) == (3, day_at(5))
    assert first.weeks[-1] == second.weeks[-1]


def test_the_last_four_weeks_average_lags_a_growing_centre_by_two_and_a_half_weeks():
    result = tried(np.tile(OFFICE, (12, 1)) * np.exp(0.03 * np.arange(84) / 7)[:, None])
    last = result.weeks[-1]
    assert last.plain_missed / last.came == pytest.approx(1 - np.exp(-0.075), abs=0.002)
    assert result.daily_miss < result.plain_daily_miss / 2


def test_an_event_that_the_calendar_names_is_forecast_and_tested():
    calls = np.tile(OFFICE, (5, 1))
    calls[29] *= 0.3
    calendar = Calendar(events=(Event("Fair", day_at(4, 1), effect=-0.7),))
    last = backtest(Plan(forecast(), history=history_of(calls), calendar=calendar)).weeks[-1]
    assert (last.days, last.forecast) == (5, pytest.approx(last.came, rel=0.002))


def test_a_week_of_long_calls_breaks_the_promise_that_its_volume_would_have_kept():
    calls = np.tile(OFFICE, (6, 1))
    seconds = np.full_like(calls, 300)
    seconds[-7:] = 400
    plan = Plan(forecast(), history=history_of(calls, handle_seconds=seconds))
    assert (
        backtest(plan).weeks[-1].promise_needed > 0.98 > 0.6 > tried(calls).weeks[-1].promise_needed
    )
