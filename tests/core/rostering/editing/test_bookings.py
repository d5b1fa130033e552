from dataclasses import replace
from datetime import timedelta

import pytest

from core.model.contract_text import parse_pattern
from core.model.contracts import Terms
from core.model.hours import WeeklyHours
from core.model.time_off import Absence
from core.rostering.build import build_roster
from core.rostering.checks import Rule, broken_by
from core.rostering.editing.bookings import add_absence, set_away
from core.rostering.editing.publishing import publish
from core.rostering.next_week import next_week
from tests.by_hours import week_of
from tests.nights import night_desk
from tests.plans import MONDAY
from tests.rostered_team import rostered_team

ONE = "Sample 001"


def faults(plan, name):
    return {each.rule for each in broken_by(plan, plan.roster.line(name))}


def test_dates_of_leave_from_a_published_week_count_for_its_shifts_and_not_its_days_off():
    team = rostered_team(4)
    plan = publish(replace(team, rules=replace(team.rules, opening_hours=WeeklyHours())))
    thursday_to_tuesday = Absence(first=MONDAY + timedelta(3), last=MONDAY + timedelta(8))
    away = add_absence(plan, ONE, thursday_to_tuesday)
    assert away.owed(ONE).minutes.high == 3 * 480
    assert not faults(away, ONE)
    assert (away.days_away(ONE), next_week(away).days_away(ONE)) == ({3, 4, 5, 6}, {0, 1})


def test_a_sick_night_leaves_the_night_before_alone_but_a_day_of_leave_is_free_from_midnight():
    sick = set_away(night_desk(), [("Ann", 2)], "Sick")
    assert not faults(sick, "Ann")
    assert faults(set_away(night_desk(), [("Ann", 2)], "Leave", False), "Ann") == {Rule.LEAVE}


@pytest.mark.parametrize(("kind", "as_worked"), [("Sick", True), ("Leave", False)])
def test_a_day_away_takes_one_night_from_a_pattern(kind, as_worked):
    plan = night_desk(Terms(pattern=parse_pattern("Mon-Fri 22-6")))
    built = build_roster(set_away(plan, [("Ann", 2)], kind, as_worked))
    assert week_of(built, "Ann") == dict.fromkeys((0, 1, 3, 4), "22:00-06:00")
    assert not faults(built, "Ann")
