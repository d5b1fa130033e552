from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

from core.arrivals.sampling import solver_weeks
from core.model.errors import InputError
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.shift_types import BreakRule
from core.model.solving import Method, SolverSettings, Stopped
from core.model.team import Person
from core.queueing.erlang import erlang, erlang_c
from core.queueing.staffing import minimum_staff
from core.rostering.build import build_roster
from core.rostering.checks import broken_rules
from core.solver import cbc
from core.solver.methods import stochastic_objective
from core.solver.paper.extensive import as_program, extensive_form
from core.solver.paper.five_point import FivePoint
from core.solver.priced import Columns
from core.solver.problem import problem_of
from tests.plans import forecast
from tests.small_desks import LONG, SHORT, small_desk, with_settings

PAPER_METHODS = [method for method in Method if method is not Method.FAST]
DECOMPOSED = [Method.L_SHAPED, Method.EXTENSIVE]


def built(plan, method, **settings):
    return build_roster(with_settings(plan, method=method, **{"gap_percent": 0, **settings}))


def keeps_minimum(plan):
    return (plan.roster.on_shift(plan.grid) >= minimum_staff(plan)).all()


def five_point(plan):
    objective = stochastic_objective(problem_of(plan))
    return FivePoint.over(objective, solver_weeks(plan, plan.settings.weeks))


def every_staffing(plan, most):
    """People by interval and wages, for each way to put up to `most` on each tour."""
    problem = problem_of(plan)
    counts = np.array(list(product(range(most + 1), repeat=len(problem.kinds) - 1)))
    return (counts @ problem.cover[1:].toarray()).astype(int), counts @ problem.wages[0, 1:]


def mixed_team():
    """Breaks, a cap, leave, a locked line and a hire."""
    paused = replace(LONG, breaks=(BreakRule("Lunch", 30, 120, 180, paid=False),))
    plan = small_desk(50, shift_types=(paused, replace(SHORT, max_people=3)), max_hires=2)
    team = (
        *(Person(f"Sample {n}") for n in range(5)),
        Person("Sample on leave", leave=frozenset({0}), wage=12),
        Person("Sample locked"),
    )
    locked = Line("Sample locked", "Short", (Shift(0, 540, 180), Shift(1, 540, 180)), locked=True)
    return replace(plan, team=team, roster=Roster((locked,)))


def short_team():
    return replace(small_desk(), team=tuple(Person(f"Sample {n}") for n in range(3)))


@pytest.mark.parametrize("method", DECOMPOSED)
def test_the_paper_s_methods_find_what_brute_force_finds_on_their_curves(method):
    plan = small_desk(40, shift_types=(SHORT,), penalty_per_point=15)
    model, (levels, wages) = five_point(plan), every_staffing(plan, 7)
    allowed = (levels >= minimum_staff(plan)).all(axis=1)
    penalties = [model.objective.risk(model.margins(people)) for people in levels[allowed]]
    report = built(plan, method).report
    assert report.bounds.upper == pytest.approx((wages[allowed] + penalties).min())
    assert report.bounds.lower == pytest.approx(report.bounds.upper, rel=1e-5)
    assert report.stopped is Stopped.GAP


@pytest.mark.parametrize(
    "plan",
    [small_desk(), small_desk(8, shrinkage_percent=25, max_per_tour=2), mixed_team()],
    ids=["open", "quiet and capped", "team"],
)
def test_the_extensive_form_solved_from_nothing_agrees_with_l_shaped(plan):
    model = five_point(plan)
    columns = Columns.where(np.isfinite(model.objective.costs))
    program = as_program(extensive_form(model, columns, True, lambda: False), lambda: False)
    optimum = program.cost @ cbc.solve(program).values + model.objective.problem.kept_wages
    assert built(plan, Method.L_SHAPED).report.bounds.upper == pytest.approx(optimum)


def test_they_also_agree_where_the_team_is_too_small_for_the_minimum():
    first, second = (built(short_team(), method) for method in DECOMPOSED)
    assert first.report.bounds.upper == pytest.approx(second.report.bounds.upper)
    assert first.report.notes[0].startswith("Below the minimum staff")


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_every_method_keeps_the_team_s_rules_and_locks(method):
    plan = mixed_team()
    result = built(plan, method, gap_percent=1)
    assert broken_rules(result) == ()
    assert keeps_minimum(result)
    assert result.roster.line("Sample locked") == plan.roster.lines[0]
    assert all(result.roster.line(person.name).shifts for person in plan.team)
    assert sum(line.shift_type == "Short" for line in result.roster.lines) <= 3


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_every_method_gives_a_short_team_a_roster(method):
    lines = built(short_team(), method, gap_percent=1).roster.lines
    assert [line.shift_type for line in lines] == ["Long"] * 3


@pytest.mark.parametrize("method", DECOMPOSED)
def test_live_bounds_only_close_and_never_cross(method):
    seen = []
    plan = with_settings(small_desk(), method=method, gap_percent=0)
    build_roster(plan, lambda progress: seen.append(progress.bounds))
    lower, upper = np.array([(b.lower, b.upper) for b in seen if b.upper]).T
    assert len(set(lower)) > 3
    assert (np.diff(lower) >= 0).all()
    assert (np.diff(upper) <= 0).all()
    assert (lower <= upper).all()


def test_l_shaped_adds_one_cut_a_round_and_relaxes_before_it_takes_whole_numbers(monkeypatch):
    masters, solve = [], cbc.solve

    def watched(program, *arguments, **options):
        masters.append((len(program.limit), bool(program.whole.any())))
        return solve(program, *arguments, **options)

    monkeypatch.setattr(cbc, "solve", watched)
    built(small_desk(), Method.L_SHAPED)
    rows, whole = zip(*masters, strict=True)
    assert set(np.diff(rows)) <= {0, 1}
    assert rows[-1] - rows[0] >= len(rows) - 2  # the last relaxed round may need no cut
    assert list(whole) == sorted(whole)
    assert set(whole) == {False, True}


@pytest.mark.parametrize("method", DECOMPOSED)
def test_there_is_a_valid_roster_when_time_runs_out(method):
    settings = SolverSettings(method, scenarios=10, time_limit_seconds=0.1)
    plan = build_roster(Plan(forecast(hours=Rules().opening_hours), settings=settings))
    assert plan.report.stopped is Stopped.TIME
    assert keeps_minimum(plan)
    assert broken_rules(plan) == ()


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_there_is_a_valid_roster_when_the_user_stops(method):
    shown = []
    plan = build_roster(
        with_settings(small_desk(), method=method, gap_percent=0),
        lambda progress: shown.append(progress.roster),
        lambda: any(shown),
    )
    assert plan.report.stopped is Stopped.USER
    assert keeps_minimum(plan)


def test_an_extensive_form_too_large_to_build_is_refused_with_a_size_that_fits():
    settings = SolverSettings(Method.EXTENSIVE, scenarios=400)
    plan = Plan(forecast(hours=Rules().opening_hours), Rules(confidence_percent=None))
    with pytest.raises(InputError, match=r"537,600 rows.*at most 223 possible weeks"):
        build_roster(replace(plan, settings=settings))


def fewest_by_erlang_c(plan, level):
    heads = np.arange(40)[:, None]
    enough = erlang_c(plan.calls / 12, heads, 300, 20).answered_in_time >= level
    return np.where(plan.calls > 0, np.maximum(enough.argmax(axis=0), 2), 0)


@pytest.mark.parametrize("peak", [10, 70, 200])
def test_local_erlang_c_is_the_cheapest_cover_of_each_interval_s_requirement(peak):
    plan = small_desk(peak)
    problem, needed = problem_of(plan), fewest_by_erlang_c(plan, 0.8)
    covering = LinearConstraint(problem.cover[1:].T, needed)
    cheapest = milp(problem.wages[0, 1:], constraints=covering, integrality=1).fun
    result = built(plan, Method.LOCAL_ERLANG_C)
    assert (result.roster.on_duty(plan.grid) >= needed).all()
    assert sum(map(plan.wages, result.roster.lines)) == pytest.approx(cheapest)


@pytest.mark.parametrize(
    ("method", "patience"), [(Method.MEAN_VALUE, 300), (Method.GLOBAL_ERLANG_C, None)]
)
def test_the_mean_value_methods_find_what_brute_force_finds_for_the_forecast(method, patience):
    plan = small_desk(45, shift_types=(SHORT,), penalty_per_point=15)
    levels, wages = every_staffing(plan, 8)
    by_heads = erlang(plan.calls / 12, np.arange(40)[:, None], 300, patience, 20).answered_in_time
    service = by_heads[levels, np.arange(plan.grid.size)]
    allowed = ((service >= 0.5) & (levels >= 2))[:, plan.calls > 0].all(axis=1)
    costs = wages + 1500 * np.maximum(0.8 - service @ plan.calls / plan.calls.sum(), 0)
    assert built(plan, method).report.bounds.upper == pytest.approx(costs[allowed].min(), rel=1e-3)


@pytest.mark.parametrize("method", PAPER_METHODS)
def test_notes_say_whose_bounds_they_are_and_that_no_chance_was_aimed_at(method):
    notes = " ".join(built(small_desk(confidence_percent=90), method, gap_percent=5).report.notes)
    assert f"bounds of the {method} method are on its own model" in notes
    assert "cannot aim at a 90% chance" in notes
