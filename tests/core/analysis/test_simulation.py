from dataclasses import replace

import numpy as np
import pytest

from core.analysis.simulation import simulate
from core.model.errors import Cancelled, InputError
from core.model.forecast import Forecast, Uncertainty
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.rules import Formula, Rules
from core.model.week import WeekGrid
from tests.plans import forecast, staffed_office


@pytest.fixture
def in_this_process(monkeypatch):
    """Starting processes costs more than these small runs do."""
    monkeypatch.setattr(
        "core.analysis.simulation.in_processes", lambda work, tasks, _: map(work, tasks)
    )


@pytest.mark.usefixtures("in_this_process")
@pytest.mark.parametrize("formula", Formula)
def test_with_steady_calls_and_staff_each_formula_agrees_with_erlang_a(formula):
    shifts = tuple(Shift(day, 0, 1440) for day in range(7))
    roster = Roster(tuple(Line(f"Sample {n}", "5x8", shifts) for n in range(5)))
    steady = Forecast(WeekGrid(), (30,) * 336, uncertainty=Uncertainty(0, 0, 0))
    played = simulate(Plan(steady, Rules(formula=formula, patience_seconds=60), roster=roster), 12)
    assert played.levels.mean() == pytest.approx(played.formula_levels.mean(), abs=0.008)
    assert 0 < played.difference_margin < 0.008


def test_a_week_plays_the_same_however_many_are_played_and_a_stop_keeps_those_done():
    plan, shares = staffed_office(), []
    whole = simulate(plan, 30)
    stopped = simulate(plan, 1000, shares.append, stop=lambda: bool(shares))
    assert (whole.complete, stopped.complete, shares) == (True, False, [0.025])
    assert np.array_equal(stopped.levels, whole.levels[:25])
    assert np.corrcoef(whole.levels, whole.formula_levels)[0, 1] > 0.8


def test_a_stop_before_the_first_week_is_a_cancellation():
    with pytest.raises(Cancelled):
        simulate(staffed_office(), 1, stop=lambda: True)


@pytest.mark.usefixtures("in_this_process")
@pytest.mark.parametrize("patience", [300, None])
def test_an_empty_roster_fails_and_an_empty_week_passes(patience):
    plan = Plan(forecast(), Rules(patience_seconds=patience), roster=Roster())
    assert simulate(plan, 2).levels.tolist() == [0, 0]
    assert simulate(replace(plan, forecast=Forecast.blank()), 2).levels.tolist() == [1, 1]


@pytest.mark.parametrize(
    ("changes", "weeks", "message"),
    [
        ({"roster": None}, None, "no roster"),
        ({"forecast": forecast(peak=500_000)}, None, "at most 5,000,000"),
        ({}, 0, "weeks to simulate is 0"),
    ],
)
def test_what_cannot_be_simulated_is_refused_in_words(changes, weeks, message):
    with pytest.raises(InputError, match=message):
        simulate(replace(staffed_office(), **changes), weeks)
