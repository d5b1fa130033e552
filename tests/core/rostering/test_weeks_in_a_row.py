from collections import defaultdict
from dataclasses import replace
from datetime import timedelta

import pytest

from core.model.contract_text import parse_pattern
from core.model.contracts import Terms, Weekends
from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.team import PastWeek, Person
from core.model.time_off import Absence
from core.queueing.staffing import minimum_staff
from core.rostering.build import build_roster
from core.rostering.checks import Rule, broken_rules
from core.rostering.fairness import standings
from core.rostering.next_week import next_week
from tests.by_hours import desk, week_of
from tests.plans import MONDAY
from tests.teams import CONTRACTS


def weeks(plan, count):
    for _ in range(count):
        yield (built := build_roster(plan))
        plan = next_week(built)


def like_people(count=9):
    return [Person(f"Sample {n}", terms=CONTRACTS[n % 2 + 2]) for n in range(count)]


def test_like_people_stay_within_one_saturday_for_no_more_than_the_limit():
    for built in weeks(desk(like_people(), 16), 5):
        assert (built.report.fairness_cost or 0) <= 0.01 * built.report.bounds.upper
    saturdays = defaultdict(list)
    for person, standing in zip(built.team, standings(built), strict=True):
        saturdays[person.terms].append(standing.saturdays)
    assert sum(map(sum, saturdays.values())) >= 5
    assert all(max(own) - min(own) <= 1 for own in saturdays.values())


def test_nobody_works_more_weekends_than_their_limit():
    for built in weeks(desk(like_people(), 16, max_weekends=Weekends(1, 3)), 3):
        assert broken_rules(built) == ()
    assert max(standing.weekends for standing in standings(built)) == 1


def test_a_rotation_advances_and_an_absence_waits_for_its_week():
    later = Absence(first=MONDAY + timedelta(14), last=MONDAY + timedelta(14))
    terms = Terms(pattern=parse_pattern("Mon-Tue 8-12 | Thu-Fri 14-18"))
    plan = desk([Person("Ann", terms=terms, absences=(later,))], 2)
    assert [[*week_of(built, "Ann")] for built in weeks(plan, 3)] == [[0, 1], [3, 4], [1]]


def test_days_in_a_row_count_from_last_week():
    tired = Person(
        "Ann", terms=CONTRACTS[3], record=(PastWeek(frozenset(range(2, 7))),), last_shift_end=-600
    )
    plan = desk([tired], 3, max_days_in_row=5)
    assert 0 not in week_of(build_roster(plan), "Ann")
    monday = Roster((Line("Ann", "", (Shift(0, 540, 480),)),))
    [reason] = [
        b.reason for b in broken_rules(replace(plan, roster=monday)) if b.rule is Rule.DAYS_IN_ROW
    ]
    assert reason == "Monday makes 6 days in a row, counting last week's; the most is 5."


def test_monday_morning_has_last_week_s_sunday_night_and_not_this_week_s():
    night = Roster((Line("Ann", "", (Shift(6, 22 * 60, 480),)),))
    plan = replace(desk([], opening_hours=WeeklyHours()), roster=night)
    following = next_week(plan)
    assert following.carried_in == night.lines[0].shifts
    evening = Roster((Line("Bob", "", (Shift(6, 20 * 60, 480),)),))
    on_duty = replace(following, roster=evening).roster.on_duty(plan.grid)
    assert on_duty[:14].tolist() == [1] * 12 + [0, 0]
    assert on_duty[-8:].tolist() == [1] * 8


@pytest.mark.parametrize("carried", [(), (Shift(6, 23 * 60, 480),)])
def test_a_week_that_follows_covers_its_monday_and_hands_on_a_sunday_night(carried):
    plan: Plan = desk([], 8, opening_hours=WeeklyHours(), min_agents=2)
    built = build_roster(replace(plan, carried_in=carried))
    assert (built.roster.on_shift(built.grid) >= minimum_staff(built)).all()
    assert not any(line.locked for line in built.roster.lines)
    circle = build_roster(plan).roster
    assert len(next_week(built).carried_in) >= sum(
        s.day == 6 and s.span.end > Span(0, 1440).end for s in circle.shifts()
    )
