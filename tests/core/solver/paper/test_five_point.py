import numpy as np
import pytest
from scipy.optimize import linprog

from core.arrivals.sampling import solver_weeks
from core.model.errors import Cancelled
from core.model.rules import Formula
from core.queueing.erlang import erlang_a
from core.solver.objective import Objective
from core.solver.paper.five_point import LEVELS, FivePoint, staff_points
from core.solver.problem import problem_of
from tests.small_desks import small_desk

NOON = 12


def model_of(plan):
    weeks = solver_weeks(plan, plan.settings.weeks)
    return FivePoint.over(Objective.over(problem_of(plan), weeks), weeks), weeks


def curve(model, weeks, heads, goal=0.8):
    """The paper's TSF at noon on Monday of the first week."""
    lines = model.slopes[:, 0, NOON, None] * heads + model.intercepts[:, 0, NOON, None]
    return lines.min(axis=0) * weeks[0].sum() / weeks[0, NOON] + goal


def exact(weeks, heads):
    return erlang_a(weeks[0, NOON] * 300 / 3600, heads, 300, 300, 20).answered_in_time


def test_the_points_are_the_fewest_whole_agents_who_reach_each_level():
    plan = small_desk(peak=600)
    weeks = solver_weeks(plan, 1)
    heads = staff_points(plan, weeks)[:, 0, NOON]
    assert (exact(weeks, heads) >= LEVELS).all()
    assert (exact(weeks, heads - 1) < LEVELS).all()


def test_the_curve_passes_through_the_points_and_ends_at_full_service():
    plan = small_desk(peak=600)
    model, weeks = model_of(plan)
    heads = staff_points(plan, weeks)[:, 0, NOON]
    assert curve(model, weeks, heads) == pytest.approx(exact(weeks, heads))
    assert curve(model, weeks, np.array([500])) == pytest.approx(1)


@pytest.mark.parametrize("peak", [0.2, 2, 5, 12])
def test_at_low_volume_the_curve_still_follows_the_queue(peak):
    model, weeks = model_of(small_desk(peak))
    heads = np.arange(1, 7)
    assert curve(model, weeks, heads) == pytest.approx(exact(weeks, heads), abs=0.02)
    assert curve(model, weeks, np.zeros(1)) < 0.2


@pytest.mark.parametrize("formula", Formula)
@pytest.mark.parametrize("peak", [0.2, 5, 70])
@pytest.mark.parametrize("patience", [None, 30, 3000])
def test_each_line_is_no_steeper_than_the_one_before(peak, formula, patience):
    model, _ = model_of(
        small_desk(peak, formula=formula, patience_seconds=patience, shrinkage_percent=30)
    )
    assert (np.diff(model.slopes, axis=0) <= 1e-12).all()


def subproblem(model, week, calls, on_duty):
    """(3.13)-(3.17) as printed, in calls, for HiGHS: its value and its slope in each interval."""
    goal, busy = 0.8, np.flatnonzero(calls)
    slopes = model.slopes[:-1, week, busy] * calls.sum()  # n_ik m_ikh
    intercepts = model.intercepts[:-1, week, busy] * calls.sum() + goal * calls[busy]
    under_lines = np.tile(np.eye(len(busy), len(busy) + 1), (len(slopes), 1))
    result = linprog(
        np.append(np.zeros(len(busy)), model.objective.rate),
        np.vstack([under_lines, np.append(-np.ones(len(busy)), -calls.sum())]),
        np.append(slopes * on_duty[busy] + intercepts, -goal * calls.sum()),
        bounds=[*((None, n) for n in calls[busy]), (0, None)],
    )
    slope = np.zeros(len(calls))
    slope[busy] = (result.ineqlin.marginals[:-1].reshape(slopes.shape) * slopes).sum(axis=0)
    return result.fun, slope


@pytest.mark.parametrize("seed", range(4))
def test_closed_form_values_and_cuts_are_those_of_the_linear_program_and_its_duals(seed):
    plan = small_desk(scenarios=12)
    model, weeks = model_of(plan)
    on_duty = plan.calls / 12 + np.random.default_rng(seed).uniform(0, 3.6, plan.grid.size)
    values, slopes = zip(
        *(subproblem(model, week, calls, on_duty) for week, calls in enumerate(weeks)), strict=True
    )
    assert any(values), "some weeks must fall short"
    shortfalls = np.maximum(-model.margins(on_duty), 0)
    assert model.objective.rate * shortfalls == pytest.approx(values, abs=1e-6)
    cut = model.cut(on_duty)
    assert cut.slopes == pytest.approx(np.mean(slopes, axis=0), abs=1e-6)
    assert cut.constant + cut.slopes @ on_duty == pytest.approx(np.mean(values))


def test_a_cut_is_nowhere_above_the_expected_penalty():
    plan = small_desk()
    model, _ = model_of(plan)
    points = np.random.default_rng(1).uniform(0, 12, (30, plan.grid.size))
    penalties = np.array([model.objective.risk(model.margins(point)) for point in points])
    for cut in map(model.cut, points):
        assert (cut.constant + points @ cut.slopes <= penalties + 1e-9).all()


def test_making_the_curves_can_be_stopped():
    model, weeks = model_of(small_desk())
    with pytest.raises(Cancelled):
        FivePoint.over(model.objective, weeks, lambda: True)
