from dataclasses import replace

import pytest

from core.model.errors import InputError
from core.model.forecast import Forecast
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.roster import Line, Shift
from core.model.rules import Rules
from core.model.shift_types import ShiftType
from core.model.solving import Bounds, Method, SolverSettings, Stopped
from core.model.study import Chart, Column, Study, Unit
from core.model.team import Person
from core.model.week import WeekGrid

STEADY = Forecast(WeekGrid(60), (10,) * 168, (120,) + (None,) * 167)
COLUMNS = (Column("set", "Set", Unit.TEXT), Column("cost", "Cost", Unit.MONEY))


def test_a_persons_wage_comes_before_the_shift_types_and_that_before_the_plans():
    kinds = ShiftType("Days", 5, 480), ShiftType("Nights", 5, 480, wage=15)
    team = Person("Own", wage=20), Person("Unpaid", wage=0), Person("Usual")
    plan = Plan(STEADY, Rules(wage=10, shift_types=kinds), team)
    names = "Own", "Unpaid", "Usual", "Open line"
    assert [plan.hourly_wage(name, "Nights") for name in names] == [20, 0, 15, 15]
    assert [plan.hourly_wage("Usual", kind) for kind in ("Days", "Since removed")] == [10, 10]
    assert plan.wages(Line("Own", "Days", (Shift(0, 0, 450),))) == 150


@pytest.mark.parametrize(("ignored", "calls"), [(False, 1680), (True, 30)])
def test_calls_while_closed_count_unless_ignored_and_a_part_open_hour_counts_whole(ignored, calls):
    hours = WeeklyHours((Span(510, 660),) + (None,) * 6)
    assert (
        Plan(STEADY, Rules(opening_hours=hours, ignore_closed_calls=ignored)).calls.sum() == calls
    )


def test_the_rules_handle_time_fills_the_gaps_in_the_forecasts():
    assert Plan(STEADY, Rules(handle_seconds=200)).handle_seconds[:2].tolist() == [120, 200]


def test_a_changed_plan_does_not_remember_the_old_team():
    plan = Plan(STEADY, team=(Person("A"),))
    assert plan.person("A")
    assert replace(plan, team=()).person("A") is None


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Plan(STEADY, team=(Person("Ann"), Person("ann"))), "Two people"),
        (
            lambda: Plan(STEADY, team=(Person("Ann", shift_types=("6x6",)),)),
            r'"6x6".*\(5x8, 4x10\)',
        ),
        (lambda: Plan(STEADY, team=(Person("Ann"),) * 5001), "people is 5,001"),
        (lambda: Person("Ann", leave=frozenset({7})), "days of the week"),
        (lambda: Person("Ann", preferred_start=1440), "preferred start of Ann"),
        (lambda: Person("Ann", team="A\nB"), "line break"),
        (lambda: SolverSettings(scenarios=20_001), "possible weeks"),
        (lambda: SolverSettings(seed=-1), "seed"),
        (lambda: Study("k", "Why?", "", COLUMNS, (("A",),)), "one value for each column"),
        (lambda: Study("k", "Why?", "", COLUMNS, (), Chart("set", ("x",))), "not there"),
    ],
)
def test_parts_that_do_not_fit_are_refused_with_the_reason(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_the_papers_methods_see_its_50_weeks_unless_told_otherwise():
    assert SolverSettings().weeks == 500
    assert SolverSettings(Method.L_SHAPED).weeks == 50
    assert SolverSettings(Method.L_SHAPED, scenarios=7).weeks == 7


@pytest.mark.parametrize(
    ("lower", "upper", "gap"), [(90, 100, 0.1), (100.001, 100, 0), (0, 0, 0), (90, None, None)]
)
def test_the_gap_is_a_share_of_the_rosters_cost_and_never_negative(lower, upper, gap):
    assert Bounds(1, lower, upper).gap == gap


def test_every_way_of_stopping_has_a_reason_of_its_own():
    assert len({stopped.reason for stopped in Stopped}) == len(Stopped)


def test_a_studys_values_are_found_by_key():
    assert Study("k", "Why?", "", COLUMNS, (("A", 3.0), ("B", None))).values("cost") == [3, None]
