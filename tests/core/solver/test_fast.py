"""The fast method against brute force, on weeks small enough to try every roster."""

from dataclasses import replace
from itertools import combinations, pairwise, product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from core.arrivals.sampling import solver_weeks
from core.model.forecast import Forecast, Uncertainty
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.rules import Formula, Rules
from core.model.shift_types import PRESETS, ShiftType
from core.model.solving import SolverSettings, Stopped
from core.model.team import Person
from core.model.week import WeekGrid
from core.queueing.service import Queue
from core.queueing.staffing import minimum_staff, offered_load
from core.rostering.build import build_roster
from tests.plans import forecast

OPENS, HOURS, MOST_ON_A_TOUR = 9, 4, 5
OPEN_INTERVALS = [24 * day + OPENS + hour for day in (0, 1) for hour in range(HOURS)]


@st.composite
def tiny_plans(draw):
    """Open on Monday and Tuesday for four hours, with at most six tours."""
    calls = np.zeros(168)
    calls[OPEN_INTERVALS] = draw(st.lists(st.integers(1, 30), min_size=8, max_size=8))
    shapes = draw(st.sampled_from([[(2, 2)], [(1, 2)], [(2, 2), (2, 3)], [(1, 3), (2, 3)]]))
    rules = Rules(
        confidence_percent=None,
        penalty_per_point=draw(st.sampled_from([0, 2, 20, 500])),
        formula=draw(st.sampled_from(Formula)),
        shrinkage_percent=draw(st.sampled_from([0, 0, 25])),
        min_agents=draw(st.integers(1, 2)),
        min_level_percent=draw(st.sampled_from([0, 30])),
        opening_hours=WeeklyHours((Span(60 * OPENS, 60 * (OPENS + HOURS)),) * 2 + (None,) * 5),
        shift_types=tuple(ShiftType(f"{d}x{h}", d, 60 * h, step_minutes=60) for d, h in shapes),
        max_per_tour=MOST_ON_A_TOUR,
    )
    uncertainty = Uncertainty(0.1, draw(st.sampled_from([0, 0.25])), 0.2)
    effort = SolverSettings(scenarios=12, seed=draw(st.integers(0, 99)), gap_percent=0.01)
    return Plan(Forecast(WeekGrid(60), tuple(calls), (), uncertainty), rules, settings=effort)


def every_roster(plan):
    """(people on duty in the open intervals, people in all) for each choice of counts."""
    covers = [
        [day in days and start <= hour < start + kind.minutes // 60 for day, hour in SLOTS]
        for kind in plan.rules.shift_types
        for days in combinations((0, 1), kind.days)
        for start in range(HOURS - kind.minutes // 60 + 1)
    ]
    counts = np.array(list(product(range(MOST_ON_A_TOUR + 1), repeat=len(covers))))
    on_duty = counts @ np.array(covers)
    enough = (on_duty >= minimum_staff(plan)[OPEN_INTERVALS]).all(axis=1)
    return on_duty[enough], counts[enough].sum(axis=1)


SLOTS = list(product((0, 1), range(HOURS)))


def costs(plan, on_duty):
    """Wages and expected penalty by the exact queue, for (rosters, open intervals)."""
    rules, weeks = plan.rules, solver_weeks(plan, plan.settings.weeks)
    agents = np.arange(on_duty.max() + 1)[:, None, None] * rules.productive_share
    loads = offered_load(plan, weeks)[:, OPEN_INTERVALS]
    good, counted = Queue.of(plan).shares(loads, agents, rules.handle_seconds)
    shares = weeks[:, OPEN_INTERVALS] / weeks.sum(axis=1, keepdims=True)
    shortfalls = (shares * (rules.goal * counted - good))[on_duty, :, range(8)].sum(axis=1)
    penalty = 100 * rules.penalty_per_point * shortfalls.clip(0).mean(axis=1)
    return rules.wage * on_duty.sum(axis=1) + penalty


def check_against(plan, on_duty):
    least, seen = costs(plan, on_duty).min(), []
    built = build_roster(plan, lambda step: seen.append(step.bounds))
    own = costs(plan, built.roster.on_duty(plan.grid)[None, OPEN_INTERVALS].astype(int))[0]
    slack = 1e-4 * least + 1e-2 * plan.rules.penalty_per_point  # the table's own error
    assert built.report.bounds.upper == pytest.approx(own, abs=slack)
    assert max(bounds.lower for bounds in seen) <= least + slack
    assert least - 1e-6 <= own <= 1.02 * least + slack


@given(tiny_plans())
@settings(max_examples=25)
def test_the_bounds_hold_the_true_optimum_and_the_roster_is_near_it(plan):
    on_duty, _ = every_roster(plan)
    assume(len(on_duty))
    check_against(plan, on_duty)


@given(tiny_plans(), st.integers(6, 12), st.integers(0, 2))
@settings(max_examples=12)
def test_the_same_holds_for_a_named_team_with_hires(plan, size, hires):
    team = tuple(Person(f"Sample {number}") for number in range(size))
    on_duty, people = every_roster(plan)
    possible = (size <= people) & (people <= size + hires)
    assume(possible.any())
    check_against(
        replace(plan, team=team, rules=replace(plan.rules, max_hires=hires)), on_duty[possible]
    )


@pytest.fixture(scope="module")
def desk():
    rules = Rules(confidence_percent=None, shift_types=PRESETS["A"])
    calls = forecast(60, WeeklyHours(), interval_minutes=60)
    return Plan(calls, rules, settings=SolverSettings(scenarios=60))


def test_the_bounds_only_close_and_the_same_seed_gives_the_same_roster(desk):
    seen = []
    built = build_roster(desk, lambda step: seen.append(step.bounds))
    assert len(seen) > 2
    for before, after in pairwise(seen):
        assert before.lower <= after.lower <= after.upper <= before.upper + 0.5
    assert build_roster(desk).roster == built.roster


def test_a_loose_gap_ends_the_run_and_says_so(desk):
    report = build_roster(replace(desk, settings=replace(desk.settings, gap_percent=20))).report
    assert report.stopped is Stopped.GAP
    assert report.bounds.gap <= 0.2


def test_a_time_limit_still_waits_for_a_first_roster(desk):
    hurried = replace(desk.settings, time_limit_seconds=0.1, gap_percent=0, thorough=True)
    built = build_roster(replace(desk, settings=hurried))
    assert built.report.stopped is Stopped.TIME
    assert (built.roster.on_shift(desk.grid) >= minimum_staff(desk)).all()
