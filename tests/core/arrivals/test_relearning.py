from dataclasses import replace

import numpy as np
import pytest

from core.arrivals.learning import learn
from core.arrivals.relearning import basis_of, followed, for_week, under_calendar
from core.files.opening import into_plan
from core.model.calendar import CLOSED, Calendar, Event
from core.model.plan import Plan
from core.model.rules import Rules
from tests.histories import day_at, invented_history, usual_week
from tests.plans import OFFICE_HOURS, forecast

HISTORY = invented_history(12, usual_week(office=True, minutes=60), growth=0.02, day_cv=0.03)
MOVE = Calendar(events=(Event("Move", day_at(12, 1), effect=CLOSED),))
SALE = Calendar(events=(Event("Sale", day_at(12, 1), effect=0.25),))


@pytest.fixture(scope="module")
def learned():
    return Plan(learn(HISTORY).forecast, Rules(opening_hours=OFFICE_HOURS), history=HISTORY)


@pytest.fixture
def own():
    return Plan(forecast(monday=day_at(12)), Rules(opening_hours=OFFICE_HOURS))


def with_errors(plan, **errors):
    uncertainty = replace(plan.forecast.uncertainty, **errors)
    return replace(plan, forecast=replace(plan.forecast, uncertainty=uncertainty))


def test_another_week_is_forecast_afresh_and_still_follows_the_history(learned):
    later = for_week(learned, day_at(15, 4))
    assert later.forecast == learn(HISTORY, monday=day_at(15)).forecast
    basis = basis_of(later)
    assert (basis.own_calls, basis.own_uncertainty, basis.own_rules) == (False, False, False)


def test_what_the_user_set_survives_a_change_of_week(learned):
    assert (
        for_week(with_errors(learned, week_cv=0.5), day_at(15)).forecast.uncertainty.week_cv == 0.5
    )
    later = for_week(with_errors(learned, absence_cv=0.04), day_at(15))
    errors = learn(HISTORY, monday=day_at(15)).forecast.uncertainty
    assert later.forecast.uncertainty == replace(errors, absence_cv=0.04)


@pytest.mark.parametrize("name", ["learned", "own"])
def test_a_closure_closes_its_day_for_that_week_only(request, name):
    plan = request.getfixturevalue(name)
    closed = under_calendar(plan, MOVE)
    assert closed.rules.opening_hours == OFFICE_HOURS.with_day(1, ())
    assert not closed.calls.reshape(7, -1)[1].any()
    for reopened in (for_week(closed, day_at(13)), under_calendar(closed, Calendar())):
        assert reopened.rules.opening_hours == OFFICE_HOURS
        assert reopened.calls.reshape(7, -1)[1].any()


def test_a_typed_effect_changes_the_users_own_calls_and_leaves_with_its_event(own):
    sale = under_calendar(own, SALE)
    by_day = [np.reshape(plan.calls, (7, -1)).sum(axis=1)[:3] for plan in (sale, own)]
    assert by_day[0] / by_day[1] == pytest.approx([1, 1.25, 1])
    assert for_week(sale, day_at(13)).calls == pytest.approx(own.calls, abs=1e-5)


def test_an_imported_forecast_stands_as_given_and_an_imported_history_meets_the_events(
    own, learned
):
    current = under_calendar(own, SALE)
    assert into_plan(current, own).forecast.calls == own.forecast.calls
    assert into_plan(current, learned).forecast == learn(HISTORY, calendar=SALE).forecast


@pytest.mark.parametrize("calendar", [MOVE, SALE], ids=["closed", "busier"])
def test_calls_that_are_kept_for_the_next_week_leave_the_days_event_behind(learned, calendar):
    before = under_calendar(learned, calendar)
    moved = replace(before, forecast=replace(before.forecast, monday=day_at(13)))
    kept = followed(before, moved, keep_calls=True).calls.reshape(7, -1)
    fresh = for_week(learned, day_at(13)).calls.reshape(7, -1)
    assert np.array_equal(kept[1], fresh[1])
    assert np.array_equal(kept[2], before.calls.reshape(7, -1)[2])


def test_a_day_that_opens_again_has_its_calls_back_though_another_was_edited(learned):
    closed = under_calendar(learned, MOVE)
    calls = (*closed.forecast.calls[:10], 999.0, *closed.forecast.calls[11:])
    edited = replace(closed, forecast=replace(closed.forecast, calls=calls))
    reopened = under_calendar(edited, Calendar()).calls.reshape(7, -1)
    assert np.array_equal(reopened[1], learned.calls.reshape(7, -1)[1])
    assert reopened[0, 10] == 999
