from dataclasses import replace
from datetime import date

from core.model.roster import Line, Roster, Shift
from core.rostering.checks import Rule, broken_rules
from core.rostering.next_week import next_week
from tests.plans import forecast, staffed_office


def test_rules_and_team_carry_forward_without_leave_or_roster():
    plan = staffed_office(2)
    away = replace(plan.team[0], leave=frozenset({5}), wage=14, preferred_start=480)
    following = next_week(replace(plan, team=(away, plan.team[1])), forecast(peak=99))
    assert (following.rules, following.title, following.roster) == (plan.rules, plan.title, None)
    assert following.forecast == forecast(peak=99, monday=date(2026, 3, 9))
    friday_1630 = -(2 * 24 + 7.5) * 60
    assert replace(following.team[0], record=()) == replace(
        away, leave=frozenset(), last_shift_end=friday_1630
    )


def test_a_sunday_night_shift_makes_monday_morning_too_soon():
    plan = staffed_office(2)
    nights = Roster((Line("Sample 001", "Full time", (Shift(6, 22 * 60, 480),)),))
    following = next_week(replace(plan, roster=nights))
    assert [person.last_shift_end for person in following.team] == [6 * 60, None]
    [broken] = broken_rules(replace(following, roster=plan.roster))
    assert (broken.name, broken.day, broken.rule) == ("Sample 001", 0, Rule.REST)


def test_no_rest_is_owed_after_a_week_is_skipped():
    following = next_week(staffed_office(1), forecast(monday=date(2026, 3, 16)))
    assert following.forecast.monday == date(2026, 3, 16)
    assert following.team[0].last_shift_end is None


def test_the_calls_and_roster_can_be_kept_as_a_start():
    plan = staffed_office(2)
    following = next_week(plan, keep_roster=True)
    assert (following.forecast.calls, following.roster) == (plan.forecast.calls, plan.roster)
