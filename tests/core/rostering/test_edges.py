"""A dated week has a before and an after. The oracle here has dates, and nothing wraps round."""

import re
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import groupby, pairwise
from pathlib import Path
from random import Random

import pytest

from core.model.contracts import Range, Terms, Weekends
from core.model.edges import Edges
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.model.time_off import Absence, Activity
from core.rostering.build import build_roster
from core.rostering.checks import Rule, broken_rules
from core.rostering.editing.day_entries import enter
from core.rostering.editing.day_text import parse_entry
from core.rostering.next_week import next_week
from core.rostering.time_off import with_time_off
from tests.by_hours import QUICK
from tests.plans import MONDAY, forecast

NIGHTS = WeeklyHours((Span(22 * 60, 30 * 60),) * 7)
SUNDAY_NIGHT = Shift(6, 22 * 60, 480)
NEXT_MONDAY = MONDAY + timedelta(7)


def terms(days, **more):
    return Terms(Range(480 * days, 480 * days), Range(days, days), Range(480, 480), 1440, **more)


def desk(*team, shifts=None, monday=MONDAY, **rules):
    calls = forecast(0.5, WeeklyHours(), monday=monday)
    roster = shifts and Roster((Line(team[0].name, "", shifts),))
    rules = Rules(min_agents=1, min_level_percent=0, confidence_percent=None, **rules)
    return Plan(calls, rules, team, roster, settings=QUICK)


def away(day, **more):
    return (Absence(first=day, last=day, **more),)


def test_no_night_runs_into_leave_that_starts_next_monday():
    weekend = WeeklyHours((None,) * 5 + (Span(22 * 60, 30 * 60),) * 2)
    ann = Person("Ann", availability=weekend, terms=terms(1), absences=away(NEXT_MONDAY))
    ann = replace(ann, preferred_days_off=frozenset({5}))
    assert [shift.day for shift in build_roster(desk(ann)).roster.shifts()] == [5]
    (broken,) = broken_rules(desk(ann, shifts=(SUNDAY_NIGHT,)))
    assert (broken.rule, broken.day) == (Rule.LEAVE, 6)


def test_leave_on_monday_bars_sunday_night_only_on_a_circle():
    ann = Person("Ann", terms=terms(2), leave=frozenset({0}))
    assert not broken_rules(desk(ann, shifts=(SUNDAY_NIGHT,)))
    assert broken_rules(desk(ann, shifts=(SUNDAY_NIGHT,), monday=None))[0].rule is Rule.LEAVE


def test_mondays_time_off_is_not_in_the_sunday_night_six_days_later():
    hours = Span(60, 180)
    ann = Person("Ann", terms=terms(1), absences=away(MONDAY, kind="Unpaid leave", hours=hours))
    talk = Activity("Talk", 60, frozenset({0}), Span(240, 300))
    plan = with_time_off(replace(desk(ann, shifts=(SUNDAY_NIGHT,)), activities=(talk,)))
    assert plan.roster.lines[0].shifts == (SUNDAY_NIGHT,)
    assert plan.wages(plan.roster.lines[0]) == 80


def test_hours_away_typed_after_midnight_on_sunday_are_next_mondays():
    plan = desk(Person("Ann", terms=terms(1)), shifts=(SUNDAY_NIGHT,))
    plan = enter(plan, {("Ann", 6): parse_entry("dentist 02:00-03:00")})
    assert plan.team[0].absences[0].first == NEXT_MONDAY
    assert [(b.offset, b.minutes) for b in plan.roster.lines[0].shifts[0].pauses] == [(240, 60)]


def test_a_locked_sunday_night_leaves_monday_morning_free():
    hours = WeeklyHours((Span(6 * 60, 14 * 60), *(None,) * 5, Span(22 * 60, 30 * 60)))
    ann = Person("Ann", availability=hours, terms=terms(2))
    plan = replace(desk(ann, shifts=(replace(SUNDAY_NIGHT, locked=True),)), carried_in=())
    built = build_roster(plan)
    assert [shift.day for shift in built.roster.shifts()] == [0, 6]
    assert not broken_rules(built)


@pytest.mark.parametrize(("weeks_on", "is_barred"), [(1, True), (2, False), (4, False)])
def test_weeks_that_are_skipped_age_the_record_of_weekends(weeks_on, is_barred):
    saturday = (Shift(5, 540, 480),)
    plan = desk(Person("Ann", terms=terms(1, weekends=Weekends(1, 2))), shifts=saturday)
    later = next_week(plan, replace(plan.forecast, monday=MONDAY + timedelta(weeks=weeks_on)))
    assert bool(broken_rules(replace(later, roster=plan.roster))) == is_barred


def test_edges_count_runs_days_off_and_weekends_on_both_sides():
    edges = Edges(wraps=False, days_before=3, days_after=2, weekends_after=(False, True))
    assert [edges.longest_run(days) for days in ({0, 1}, {3, 4, 5, 6}, {1, 5})] == [5, 6, 1]
    assert not edges.has_days_off_together({1, 2, 3, 4, 5})
    assert replace(edges, days_after=0).has_days_off_together({1, 2, 3, 4, 5})
    assert edges.may_work_weekend(Weekends(1, 2))
    assert not edges.may_work_weekend(Weekends(1, 3))


def night_team(pick):
    def person(number):
        first = MONDAY + timedelta(pick.choice([7, 14, pick.randrange(21)]))
        return Person(
            f"Sample {number}",
            availability=pick.choice([NIGHTS, WeeklyHours()]),
            terms=terms(pick.choice([3, 4]), weekends=pick.choice([None, Weekends(2, 3)])),
            absences=(Absence(first=first, last=first + timedelta(pick.randrange(2))),),
        )

    return [person(number) for number in range(9)]


def check_by_the_calendar(person, rules, weeks):
    worked = [
        (start, start + timedelta(minutes=shift.minutes))
        for plan in weeks
        for shift in plan.roster.line(person.name).shifts
        for start in [
            datetime.combine(plan.forecast.monday, time()) + timedelta(0, 60 * shift.first_minute)
        ]
    ]
    rest = timedelta(hours=rules.min_rest_hours)
    assert all(start - end >= rest for (_, end), (start, _) in pairwise(worked))
    touched = {at.date() for start, end in worked for at in (start, end - timedelta(0, 1))}
    assert not any(each.first <= day <= each.last for each in person.absences for day in touched)
    days = [(start.date() - MONDAY).days for start, _ in worked]
    runs = [len([*run]) for _, run in groupby(enumerate(days), lambda pair: pair[1] - pair[0])]
    assert max(runs) <= rules.max_days_in_row
    weekends = {day // 7 for day in days if day % 7 > 4}
    assert len(weekends) <= (2 if person.terms.weekends else 3)


@pytest.mark.parametrize("seed", range(2))
def test_random_night_teams_keep_every_rule_over_three_weeks_in_a_row(seed):
    pick = Random(seed)
    team = night_team(pick)
    weeks = [build_roster(desk(*team, max_days_in_row=pick.choice([4, 5])))]
    for _ in range(2):
        weeks.append(build_roster(next_week(weeks[-1])))
    for person in team:
        check_by_the_calendar(person, weeks[0].rules, weeks)
    firm = {Rule.REST, Rule.LEAVE, Rule.DAYS_IN_ROW, Rule.WEEKENDS}
    assert not firm & {each.rule for plan in weeks for each in broken_rules(plan)}


def test_only_the_edges_decide_whether_a_week_wraps():
    core, wraps = Path(__file__).parents[3] / "core", re.compile(r"% ?(7|WEEK_MIN)|carried_in is")
    folders = ("rostering", "solver", "analysis/rescue")
    files = [path for folder in folders for path in (core / folder).rglob("*.py")]
    assert files
    assert [path.name for path in files if wraps.search(path.read_text("utf-8"))] == []
