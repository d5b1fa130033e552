"""The formula against the simulation, where handle time, absence and long calls come in."""

from dataclasses import replace

import numpy as np
import pytest

from core.analysis.adopting import is_stale, with_verdict
from core.analysis.scoring import score_plan
from core.analysis.simulation import simulate
from core.model.forecast import Forecast, Uncertainty
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.simulated import Verdict
from core.model.week import WeekGrid


@pytest.fixture(autouse=True)
def _in_this_process(monkeypatch):
    monkeypatch.setattr(
        "core.analysis.simulation.in_processes", lambda work, tasks, _: map(work, tasks)
    )


def mornings(people, calls, errors, **rules):
    """Open 08:00-12:00 on weekdays."""
    week = np.zeros((7, 24))
    week[:5, 8:12] = calls
    shifts = tuple(Shift(day, 480, 240) for day in range(5))
    roster = Roster(tuple(Line(f"Sample {n}", "5x8", shifts) for n in range(people)))
    forecast = Forecast(WeekGrid(60), tuple(week.ravel()), uncertainty=errors)
    return Plan(forecast, Rules(**rules), roster=roster)


def test_with_long_calls_the_adopted_chance_is_a_fresh_simulations_and_the_formulas_is_not():
    plan = mornings(15, 60, Uncertainty(), handle_seconds=780)
    adopted = with_verdict(plan, simulate(plan, 500).verdict)
    fresh = simulate(replace(adopted, settings=replace(plan.settings, seed=99)), 800)
    assert score_plan(adopted).confidence == pytest.approx(fresh.confidence, abs=0.04)
    assert score_plan(plan).confidence < fresh.confidence - 0.15
    assert fresh.verdict.lift == pytest.approx(adopted.simulated.lift, abs=0.03)


@pytest.mark.parametrize("kind", ["handle_cv", "absence_cv"])
def test_longer_calls_and_absence_spread_the_formulas_weeks_as_they_do_the_simulated(kind):
    steady = mornings(40, 900, Uncertainty(0, 0, 0), handle_seconds=120, shrinkage_percent=20)
    errors = Uncertainty(0, 0, 0, **{kind: 0.06})
    played = simulate(replace(steady, forecast=replace(steady.forecast, uncertainty=errors)), 25)
    assert np.ptp(score_plan(steady).levels) < 1e-9
    assert np.corrcoef(played.levels, played.formula_levels)[0, 1] > 0.9
    assert played.formula_levels.std() == pytest.approx(played.levels.std(), rel=0.2)


def test_speed_of_answer_abandons_and_occupancy_agree_with_the_formula_at_short_calls():
    played = simulate(mornings(6, 300, Uncertainty(0, 0, 0), handle_seconds=60), 30)
    for name in ("abandon_rate", "answer_seconds", "occupancy"):
        by_formula = getattr(played.formula_further, name)
        assert getattr(played.further, name) == pytest.approx(by_formula, rel=0.07)


def test_too_few_weeks_or_no_waiting_give_nothing_to_adopt():
    assert simulate(mornings(6, 50, Uncertainty()), 10).verdict is None
    assert simulate(mornings(60, 50, Uncertainty()), 30).verdict is None


def test_a_verdict_goes_stale_when_handle_time_moves():
    plan = with_verdict(mornings(6, 50, Uncertainty()), Verdict(0.1, 0.01, 310))
    assert not is_stale(plan)
    assert is_stale(replace(plan, rules=Rules(handle_seconds=400)))
