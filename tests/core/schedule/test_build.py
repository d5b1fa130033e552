from dataclasses import replace
from datetime import timedelta
from itertools import product
from random import Random

import numpy as np
import pytest

from core.analysis.scoring import score_plan
from core.model.agreement import Agreement, Period
from core.model.break_table import BREAK_PRESETS
from core.model.contract_text import parse_pattern
from core.model.contracts import Range, Terms, Weekends
from core.model.edges import Edges, Worked
from core.model.hours import Span, WeeklyHours
from core.model.minimum import hours_under_minimum
from core.model.team import Person
from core.model.time_off import Absence, Activity
from core.rostering.build import is_as_built
from core.rostering.checks import broken_rules
from core.rostering.editing.edits import lock_shifts
from core.schedule.build import build_weeks, total_bounds
from core.schedule.editing import with_week
from core.solver.together.best_run import Outline, Runs
from tests.centres import MONDAYS, THIRTY_HOURS, small_centre, team_of
from tests.core.rostering.test_edges import check_by_the_calendar, night_team

AVERAGED = replace(THIRTY_HOURS, week_varies_by=240, weekends=Weekends(1, 2))


def plans(centre):
    return [centre.week(monday) for monday in centre.mondays]


def broken(centre):
    return [each for plan in plans(centre) for each in broken_rules(plan)]


def test_hours_move_into_the_busy_week_and_add_up_to_the_contract():
    shown = []
    centre = build_weeks(small_centre(team_of(8, AVERAGED)), MONDAYS, shown.append)
    hours = np.array([[line.paid_hours for line in plan.roster.lines] for plan in plans(centre)])
    assert (hours.sum(axis=0) == 120).all()
    assert (np.abs(hours - 30) <= 4).all()
    assert hours[3].sum() > 250
    assert not broken(centre)
    assert all(map(is_as_built, plans(centre)))
    assert shown[0].centre.week(MONDAYS[3]).roster
    assert 9600 <= total_bounds(centre, MONDAYS).lower <= total_bounds(centre, MONDAYS).upper


def test_one_week_is_built_again_between_the_others_as_they_are():
    centre = build_weeks(small_centre(team_of(8, AVERAGED)), MONDAYS)
    plan = centre.week(MONDAYS[1])
    busier = replace(plan.forecast, calls=tuple(2 * calls for calls in plan.forecast.calls))
    changed = with_week(centre, MONDAYS[1], replace(plan, forecast=busier, roster=None))
    for mondays in (MONDAYS[1:2], MONDAYS[1:3]):
        again = build_weeks(changed, mondays)
        assert again.own(MONDAYS[0]) == centre.own(MONDAYS[0])
        assert not broken(again)


@pytest.mark.parametrize("seed", range(2))
def test_night_teams_built_together_keep_every_rule_by_the_calendar(seed):
    team = night_team(Random(seed))
    centre = small_centre(team, (0.5,) * 3, WeeklyHours(), max_days_in_row=4)
    centre = build_weeks(centre, centre.mondays)
    for person in team:
        check_by_the_calendar(person, centre.common.rules, plans(centre))
    assert not broken(centre)


def test_each_monday_morning_is_covered_by_the_sunday_night_before_it():
    nights = replace(THIRTY_HOURS, shift_minutes=Range(360, 540))
    centre = small_centre(team_of(8, nights), (0.5,) * 3, WeeklyHours())
    centre = build_weeks(centre, centre.mondays)
    assert all(plan.carried_in for plan in plans(centre)[1:])
    assert [hours_under_minimum(plan) for plan in plans(centre)] == [0, 0, 0]


def test_breaks_meetings_patterns_locks_odd_hours_and_a_wanted_chance_all_hold():
    odd = replace(AVERAGED, weekly_minutes=Range(1810, 1810), days_off_together=True)
    leave = Absence(first=MONDAYS[1] + timedelta(3), last=MONDAYS[2] + timedelta(1))
    team = (
        *team_of(6, AVERAGED),
        Person("Odd", terms=odd, absences=(leave,)),
        Person("Turns", terms=Terms(pattern=parse_pattern("Mon-Thu 8-14 | Wed-Sat 12-18"))),
        Person("Typed", shift_types=("5x8",)),
        Person("Flexible", terms=Terms(Range(600, 1800))),
    )
    centre = small_centre(team, break_table=BREAK_PRESETS["uk"], confidence_percent=80)
    talk = Activity(
        "Talk", 30, frozenset({1, 2}), Span(600, 900), ("Sample 0", "Sample 1"), weekly=True
    )
    centre = with_week(centre, MONDAYS[0], replace(centre.week(MONDAYS[0]), activities=(talk,)))
    centre = build_weeks(centre, MONDAYS)
    assert not broken(centre)
    assert [plan.roster.line("Turns").shifts[0].day for plan in plans(centre)] == [0, 2, 0, 2]
    plan = centre.week(MONDAYS[2])
    kept = plan.roster.lines[0].shifts[0]
    centre = with_week(centre, MONDAYS[2], lock_shifts(plan, [("Sample 0", kept.day)]))
    again = build_weeks(centre, MONDAYS)
    assert again.week(MONDAYS[2]).roster.lines[0].on(kept.day) == replace(kept, locked=True)
    assert not broken(again)


def test_someone_who_can_only_work_weekends_gives_up_hours_and_not_the_limit():
    saturdays = WeeklyHours((None,) * 5 + (Span(480, 1080), None))
    terms = Terms(Range(480, 480), weekends=Weekends(1, 2))
    centre = small_centre([*team_of(6), Person("Sat", availability=saturdays, terms=terms)])
    worked = [bool(p.roster.line("Sat").shifts) for p in plans(build_weeks(centre, MONDAYS))]
    assert worked == [True, False, True, False]


def test_weeks_that_share_a_period_are_built_for_its_chance():
    flexible = replace(THIRTY_HOURS, weekly_minutes=Range(240, 2400), days=Range(1, 5))
    centre = small_centre(team_of(9, flexible), confidence_percent=80)
    first = replace(centre.week(MONDAYS[0]), agreement=Agreement(Period.WEEKS, 4, 4))
    built = build_weeks(with_week(centre, MONDAYS[0], first), MONDAYS)
    assert score_plan(built.week(MONDAYS[0])).confidence == pytest.approx(0.84, abs=0.05)
    by_week = build_weeks(centre, MONDAYS)
    wages = [sum(score_plan(plan).labor_cost for plan in plans(each)) for each in (built, by_week)]
    assert wages[0] < wages[1]


def test_open_lines_alone_are_built_a_week_at_a_time():
    centre = small_centre((), (8, 12))
    first, second = plans(build_weeks(centre, centre.mondays))
    assert 0 < len(first.roster.lines) < len(second.roster.lines)


@pytest.mark.parametrize("seed", range(6))
def test_the_best_run_of_weeks_is_that_which_trying_them_all_finds(seed):
    pick, limit = Random(seed), Weekends(2, 3)
    weeks = [
        [frozenset(pick.sample(range(7), pick.choice([4, 5]))) for _ in range(7)] for _ in range(3)
    ]
    tables = [np.array([[pick.random() for _ in range(3)] for _ in own]) for own in weeks]
    outer = Edges(False, days_before=pick.randrange(3), days_after=pick.randrange(3))

    def is_lawful(run):
        worked = [Worked(days, None, None, 0) for days in run]
        sides = [outer.between(worked[:n][::-1], worked[n + 1 :], False) for n in range(3)]
        return not all(each.weekend for each in worked) and all(
            edges.longest_run(days) <= 5 and edges.has_days_off_together(days)
            for edges, days in zip(sides, run, strict=True)
        )

    most = max(
        (
            sum(table[at, n] for table, at, n in zip(tables, places, hours, strict=True))
            for places in product(range(7), repeat=3)
            if is_lawful([own[at] for own, at in zip(weeks, places, strict=True)])
            for hours in product(range(3), repeat=3)
            if sum(hours) == 3
        ),
        default=-np.inf,
    )
    runs = Runs([tuple(Outline.of(days, True) for days in own) for own in weeks], outer, 5, limit)
    assert runs.best(tables, [None, None, range(3, 4)])[0] == pytest.approx(most)
