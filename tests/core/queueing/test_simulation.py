from dataclasses import astuple, replace
from math import inf

import numpy as np
import pytest

from core.model.forecast import Forecast
from core.model.plan import Plan
from core.model.roster import Break, Line, Pause, Roster, Shift
from core.model.rules import Rules
from core.model.week import WeekGrid
from core.queueing.erlang import erlang
from core.queueing.simulation import Centre, reach_calls

GRID = WeekGrid(30)
ALL_WEEK = ((-86_400.0, 8 * 86_400.0),)


def reached(calls, *shifts):
    """Each call is (arrival, patience, handle time)."""
    arrivals, patience, handles = np.array(calls, dtype=float).T
    return reach_calls(arrivals, arrivals + patience, handles, shifts).tolist()


def played(centre, rates, weeks):
    """Calls offered in a week, then the shares in time, abandoned early and abandoned."""
    rng = np.random.default_rng(0)
    offered, *rest = np.sum([astuple(centre.play(rates, rng))[:4] for _ in range(weeks)], axis=0)
    return offered / weeks, *(count / offered for count in rest)


def centre_with(*shifts, **rules):
    lines = tuple(Line(f"Sample {n}", "5x8", (shift,)) for n, shift in enumerate(shifts))
    return Centre.of(Plan(Forecast.blank(), Rules(**rules), roster=Roster(lines)))


def calls_in(intervals, calls):
    rates = np.zeros(GRID.size)
    rates[intervals] = calls
    return rates


def test_calls_are_answered_in_order_by_whoever_is_free():
    calls = [(0, 999, 100), (10, 999, 50), (20, 999, 70), (30, 999, 5), (200, 999, 5)]
    assert reached(calls, ALL_WEEK, ALL_WEEK) == [0, 10, 60, 100, 200]


def test_a_caller_who_hangs_up_takes_nobodys_time():
    assert reached([(0, 9, 100), (10, 30, 500), (20, 999, 5)], ALL_WEEK) == [0, 100, 100]


def test_an_agent_finishes_the_call_in_hand_and_takes_no_other():
    assert reached([(90, 999, 100), (95, 999, 5)], ((0, 100),)) == [90, inf]


def test_a_break_that_a_call_delays_is_still_taken_whole():
    assert reached([(90, 999, 40), (95, 999, 5)], ((0, 100), (160, 500))) == [90, 190]


def test_a_call_waits_for_the_next_shift_and_an_idle_agent_goes_home_on_time():
    assert reached([(150, 999, 5)], ((0, 100),), ((400, 500),)) == [400]


@pytest.mark.parametrize(
    ("calls", "agents", "handle", "patience"),
    [
        (12, 3, 300, 300),
        (120, 21, 300, 90),
        (100, 40, 780, 600),
        (90, 10, 300, 120),
        (60, 13, 300, None),
    ],
)
def test_in_steady_state_it_agrees_with_erlang_a_and_c(calls, agents, handle, patience):
    centre = Centre(GRID, (), 1, np.full(GRID.size, float(handle)), patience, 20)
    shifts = (((0.0, 7 * 86_400.0),),) * agents
    weeks = round(300_000 / calls / GRID.size)
    offered, *shares = played(replace(centre, shifts=shifts), np.full(GRID.size, calls), weeks)
    exact = erlang(calls * handle / 1800, agents, handle, patience, 20)
    assert offered == pytest.approx(calls * GRID.size, rel=0.01)
    assert shares[0] == pytest.approx(exact.answered_in_time, abs=0.012)
    assert shares[1] == pytest.approx(exact.abandoned_early, abs=0.004)
    assert shares[2] == pytest.approx(exact.abandoned, abs=0.004)


def test_a_queue_carries_into_the_next_interval():
    centre = centre_with(*[Shift(0, 0, 600)] * 5, patience_seconds=1e6)
    after_a_rush = played(centre, calls_in([2, 3], [90, 5]), 20)
    rush_alone = played(centre, calls_in(2, 90), 20)
    assert after_a_rush[0] * after_a_rush[1] < rush_alone[0] * rush_alone[1] + 2
    assert played(centre, calls_in(3, 5), 20)[1] > 0.95


def test_sunday_nights_shift_answers_monday_mornings_calls():
    centre = centre_with(*[Shift(6, 22 * 60, 480)] * 9)
    assert played(centre, calls_in(slice(0, 12), 3), 3)[1] == 1


def test_nobody_answers_during_a_placed_break():
    lunch = Shift(0, 0, 480, (Break("Lunch", 120, 60), Break("Rest", 180, 30)))
    centre = centre_with(*[lunch] * 9, patience_seconds=30)
    assert played(centre, calls_in(slice(4, 6), 9), 3)[1:4:2] == (0, 1)
    assert played(centre, calls_in(slice(7, 12), 3), 3)[1] == 1


def test_ten_people_at_thirty_percent_shrinkage_serve_like_seven():
    rates, shift = calls_in(slice(0, 48), 36), Shift(0, 0, 1440)
    shrunk = played(centre_with(*[shift] * 10, shrinkage_percent=30), rates, 30)[1]
    six, seven, eight = (played(centre_with(*[shift] * n), rates, 30)[1] for n in (6, 7, 8))
    assert six + 0.08 < shrunk < eight - 0.08
    assert shrunk == pytest.approx(seven, abs=0.02)


def test_callers_who_never_hang_up_do_not_hold_through_the_night():
    centre = centre_with(*[Shift(0, 480, 480)] * 9, patience_seconds=None)
    offered, in_time, _, abandoned = played(
        centre, calls_in(slice(0, 32), [200] * 16 + [9] * 16), 5
    )
    assert offered * in_time == pytest.approx(9 * 16, rel=0.1)
    assert abandoned == 0


@pytest.mark.parametrize("spread", [0.3, 1.2])
def test_lognormal_calls_wait_as_pollaczek_and_khinchine_say(spread):
    always = ((0.0, 7 * 86_400.0),)
    centre = Centre(GRID, (always,), 1, np.full(GRID.size, 30.0), None, 20, spread)
    rng = np.random.default_rng(0)
    weeks = [centre.play(np.full(GRID.size, 30.0), rng) for _ in range(12)]
    wait = sum(week.waited_seconds for week in weeks) / sum(week.offered for week in weeks)
    assert wait == pytest.approx(
        30 * (1 + spread**2) / 2, rel=0.06
    )  # the agent is busy half the time


@pytest.mark.parametrize("kind", Pause)
def test_nobody_answers_during_any_kind_of_pause(kind):
    shift = Shift(0, 480, 240, (Break("Off", 60, 60, kind=kind),))
    centre = centre_with(*[shift] * 5, patience_seconds=5)
    assert played(centre, calls_in([18, 19], 5), 20)[1] < 0.02
    assert played(centre, calls_in([17, 21], 1), 20)[1] == 1


def test_monday_night_is_staffed_by_last_weeks_shifts_where_those_are_known():
    night, rates = Shift(6, 1320, 480), calls_in(slice(0, 12), 1)

    def answered(roster_shift, carried_in):
        roster = Roster(tuple(Line(f"Sample {n}", "5x8", (roster_shift,)) for n in range(4)))
        plan = Plan(Forecast.blank(), roster=roster, carried_in=carried_in)
        return played(Centre.of(plan), rates, 10)[1]

    assert (answered(night, None), answered(night, ())) == (1, 0)
    assert answered(Shift(2, 480, 480), (night,) * 4) == 1
