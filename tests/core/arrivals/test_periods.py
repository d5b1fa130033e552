from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from core.analysis.rehearsal import with_actuals_like
from core.analysis.scoring import score_plan
from core.analysis.verdict import level_needed
from core.arrivals.periods import PeriodService
from core.arrivals.sampling import fresh_weeks
from core.model.actuals import Actuals, Reported
from core.model.agreement import Agreement, Period, Standing, Target
from core.model.forecast import Uncertainty
from core.model.hours import WeeklyHours
from core.model.rules import Formula
from core.model.solving import SolverSettings
from core.queueing.service import Queue
from core.queueing.staffing import heads_for_occupancy, minimum_staff, offered_load
from core.queueing.weekly import WeeklyService
from core.rostering.build import build_roster
from core.rostering.defaults import new_plan
from core.solver.table import ServiceTable, read_off
from tests.plans import forecast, staffed_office

OFFICE = staffed_office(12)
CERTAIN = replace(OFFICE, forecast=replace(OFFICE.forecast, uncertainty=Uncertainty(0, 0, 0)))
ON_DUTY, CALLS = OFFICE.roster.on_duty(OFFICE.grid), OFFICE.calls.sum()
MEASURES = Queue.of(OFFICE).measures(
    offered_load(OFFICE, OFFICE.calls), ON_DUTY, OFFICE.handle_seconds
)
LEVEL = OFFICE.calls @ MEASURES.service_level / CALLS
MARCH_AND_APRIL = replace(
    OFFICE,
    forecast=replace(OFFICE.forecast, monday=date(2026, 3, 30)),
    agreement=Agreement(Period.MONTH, so_far=Standing(4 * CALLS, 80.5), max_answer_seconds=16),
)


def outcome(plan, count=3, **changes):
    plan = replace(plan, **changes)
    return PeriodService(plan, fresh_weeks(plan, count)).outcome(ON_DUTY)


def test_a_period_is_its_standing_and_the_weeks_left_by_their_calls():
    found = outcome(CERTAIN, agreement=Agreement(Period.WEEKS, 4, 3, Standing(CALLS, 60)))
    assert found.levels == pytest.approx((0.6 + 3 * LEVEL) / 4)
    assert level_needed(CERTAIN, found) == pytest.approx((4 * 0.8 - 0.6) / 3)


def test_later_weeks_have_errors_of_their_own():
    one, four = (outcome(OFFICE, 500, agreement=Agreement(Period.WEEKS, n, n)) for n in (1, 4))
    assert four.levels.std() == pytest.approx(one.levels.std() / 2, rel=0.12)


def test_a_week_that_straddles_two_months_is_shared_between_them():
    march, april = outcome(
        MARCH_AND_APRIL, forecast=replace(CERTAIN.forecast, monday=date(2026, 3, 30))
    ).totals
    assert march.offered == pytest.approx(4 * CALLS + 2 * CALLS / 5)
    assert april.offered == pytest.approx(22 * CALLS / 5)  # the weekdays of April 2026


def test_a_month_that_has_ended_no_longer_counts():
    live = with_actuals_like(MARCH_AND_APRIL, 1)
    assert [term.month for term in outcome(live).terms] == [date(2026, 4, 1)]


def test_abandons_and_waits_are_those_of_the_queue():
    [week] = outcome(CERTAIN).totals
    answered = OFFICE.calls * (1 - MEASURES.abandon_rate)
    assert week.abandon_rate == pytest.approx(1 - answered.sum() / CALLS, rel=1e-4)
    speed = answered @ np.nan_to_num(MEASURES.answer_seconds) / answered.sum()
    assert week.answer_seconds == pytest.approx(speed, rel=1e-4)


def test_the_agreement_passes_only_when_every_target_does():
    found = outcome(OFFICE, 300, agreement=Agreement(max_abandon_percent=5, max_answer_seconds=30))
    [week] = found.totals
    passes = (week.level >= 0.8) & (week.abandon_rate <= 0.05) & (week.answer_seconds <= 30)
    assert 0 < found.chance == passes.mean() < (week.level >= 0.8).mean()
    assert found.binding.target is Target.ABANDONS


def test_a_further_target_can_stand_alone():
    alone = Agreement(has_level=False, max_abandon_percent=15)
    assert outcome(OFFICE, 100).chance < 0.6 < 0.99 < outcome(OFFICE, 100, agreement=alone).chance


@pytest.mark.parametrize(("formula", "level"), [(Formula.OFFERED, 0.72), (Formula.ANSWERED, 0.8)])
def test_a_report_is_banked_by_the_agreements_formula(formula, level):
    actuals = Actuals((Reported(0, 1440, 1000, in_time=720, abandoned=100),))
    found = outcome(OFFICE, actuals=actuals, rules=replace(OFFICE.rules, formula=formula))
    assert found.banked[0].level == pytest.approx(level)


def test_calls_alone_get_the_service_that_the_roster_would_give():
    found = outcome(OFFICE, actuals=Actuals((Reported(0, 1440, CALLS / 5),)))
    assert found.banked[0].level == pytest.approx(LEVEL)


def test_a_report_that_ends_inside_an_interval_leaves_the_rest_of_it_to_come():
    due = OFFICE.calls[:24].sum() + OFFICE.calls[24] / 2
    found = outcome(CERTAIN, actuals=Actuals((Reported(0, 735, due),)))
    assert found.totals[0].offered == pytest.approx(CALLS, rel=1e-3)


def test_longer_calls_so_far_are_expected_to_go_on():
    usual, longer = (
        outcome(CERTAIN, actuals=Actuals((Reported(0, 2880, 1500, 1200, handle_seconds=s),)))
        for s in (300, 345)
    )
    assert longer.levels[0] < usual.levels[0] - 0.03


def test_the_quick_service_agrees_with_the_exact_one():
    weeks = fresh_weeks(OFFICE, 200)
    exact, quick = (WeeklyService(OFFICE, weeks, exact=e).levels(ON_DUTY) for e in (True, False))
    assert quick == pytest.approx(exact, abs=1e-5)


@pytest.mark.parametrize("begun", [False, True])
def test_the_solvers_table_has_the_exact_margins_and_bounds_them(begun):
    plan = with_actuals_like(MARCH_AND_APRIL, 1.05, now=720) if begun else MARCH_AND_APRIL
    weeks, weights = fresh_weeks(plan, 60), np.random.default_rng(0).random(60)
    table, exact = ServiceTable(plan, weeks), PeriodService(plan, weeks).outcome(ON_DUTY).margins
    assert table.margins(ON_DUTY) == pytest.approx(exact, rel=0.08, abs=1e-4)
    for people in (0.5 * ON_DUTY, ON_DUTY, ON_DUTY + 3):
        most = read_off(table.curves(weights), people).sum() + table.offset(weights)
        assert weights @ table.margins(people) <= most + 1e-9


def test_prices_near_a_staffing_are_exact_there_whichever_target_decides():
    plan = replace(OFFICE, agreement=Agreement(Period.WEEKS, 4, 2, Standing(CALLS, 77), True, 5.5))
    table, weights = ServiceTable(plan, fresh_weeks(plan, 60)), np.random.default_rng(0).random(60)
    near = read_off(table.curves(weights, ON_DUTY), ON_DUTY).sum() + table.offset(weights, ON_DUTY)
    assert near == pytest.approx(weights @ table.margins(ON_DUTY))


def test_a_build_gives_both_months_of_a_straddling_week_their_chance(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 400)
    plan = new_plan(forecast(120, WeeklyHours(), 60, monday=date(2026, 3, 30)))
    behind = Agreement(Period.MONTH, so_far=Standing(4 * plan.calls.sum(), 79.3))
    score = score_plan(
        build_roster(replace(plan, agreement=behind, settings=SolverSettings(scenarios=150)))
    )
    monday, *_, thursday = score.on_duty.reshape(7, -1).sum(axis=1)[:4]
    assert score.confidence >= 0.9
    assert monday > thursday


def test_the_cap_on_occupancy_takes_the_fewest_people_who_keep_it():
    plan = replace(OFFICE, agreement=Agreement(max_occupancy_percent=65))
    heads, load = heads_for_occupancy(plan), offered_load(plan, plan.calls)
    enough, fewer = (
        Queue.of(plan).measures(load, n, plan.handle_seconds).occupancy for n in (heads, heads - 1)
    )
    assert enough.max() <= 0.65 < fewer[heads > 1].min()
    assert (minimum_staff(plan) >= heads).all()
