from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binomtest

from core.analysis.scoring import Score, Scorer, score_plan, week_detail
from core.model.errors import InputError
from core.model.forecast import Uncertainty
from core.model.roster import Roster
from core.queueing.erlang import erlang_a
from tests.plans import staffed_office


@pytest.fixture(autouse=True)
def _few_weeks(monkeypatch):
    monkeypatch.setattr("core.arrivals.sampling.FRESH_WEEKS", 40)


def score_of(levels):
    unused = np.empty(0)
    return Score(unused, np.array(levels), unused, unused, 0.8, 1000, 5000, 500, 12)


def test_the_penalty_is_paid_by_the_point_and_only_in_weeks_that_miss():
    score = score_of([0.77, 0.79, 0.8, 0.95])
    assert score.penalties == pytest.approx([3000, 1000, 0, 0])
    assert (score.confidence, score.expected_cost) == pytest.approx((0.5, 6000))


@pytest.mark.parametrize("passed", [0, 50, 180, 200])
def test_the_margin_is_half_of_wilsons_interval(passed):
    low, high = binomtest(passed, 200).proportion_ci(method="wilson")
    score = score_of([0.9] * passed + [0.7] * (200 - passed))
    assert score.confidence_margin == pytest.approx((high - low) / 2, abs=1e-4)


def test_wages_leave_out_the_unpaid_lunch():
    score = score_plan(staffed_office(12))
    assert (score.people, score.paid_hours, score.labor_cost) == (12, 12 * 5 * 8, 4800)


def test_with_no_uncertainty_every_week_has_the_forecasts_erlang_a_level():
    plan = staffed_office()
    lines = tuple(
        replace(
            line, shifts=tuple(replace(s, start=480, minutes=600, breaks=()) for s in line.shifts)
        )
        for line in plan.roster.lines
    )
    certain = replace(plan.forecast, uncertainty=Uncertainty(0, 0, 0))
    score = score_plan(replace(plan, forecast=certain, roster=Roster(lines)))
    in_time = erlang_a(plan.calls / 6, 12, 300, 300, 20).answered_in_time
    assert score.levels == pytest.approx(np.average(in_time, weights=plan.calls))


@pytest.mark.parametrize(
    "change",
    [
        lambda plan: {"roster": Roster(plan.roster.lines[1:])},
        lambda plan: {"rules": replace(plan.rules, shrinkage_percent=10)},
        lambda plan: {"rules": replace(plan.rules, handle_seconds=330)},
        lambda plan: {"rules": replace(plan.rules, target_seconds=60)},
        lambda plan: {"settings": replace(plan.settings, seed=2)},
        lambda plan: {"forecast": replace(plan.forecast, uncertainty=Uncertainty(0.2))},
    ],
)
def test_a_scorer_never_gives_the_last_plans_figures_for_a_changed_one(change):
    plan, scorer = staffed_office(), Scorer()
    changed = replace(plan, **change(plan))
    before, after = scorer.score(plan).levels, scorer.score(changed).levels
    assert np.array_equal(after, score_plan(changed).levels)
    assert not np.array_equal(after, before)


def test_a_plan_without_a_roster_is_refused_in_words():
    with pytest.raises(InputError, match="no roster yet"):
        score_plan(replace(staffed_office(), roster=None))


def test_an_interval_is_short_of_staff_exactly_where_it_misses_the_target():
    plan = staffed_office()
    detail, busy = week_detail(plan), plan.calls > 0
    short = detail.surplus[busy] < 0
    assert 0 < short.mean() < 1
    assert np.array_equal(short, detail.measures.service_level[busy] < 0.8)
