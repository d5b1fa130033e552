from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.model.hours import Span, WeeklyHours
from core.model.plan import Plan
from core.model.roster import Break, Line, Roster, Shift
from core.model.rules import Rules
from core.model.team import Person
from core.rostering.checks import Rule, broken_rules
from tests.plans import FULL_TIME, OFFICE_HOURS, forecast, staffed_office

MON, TUE, WED, THU, FRI, SAT, SUN = range(7)
CALLS, NO_BREAKS = forecast(), replace(FULL_TIME, breaks=())


def shift(day, start_hour, hours=8, *breaks):
    return Shift(day, round(60 * start_hour), round(60 * hours), breaks)


def check(*shifts, rules=None, kind=NO_BREAKS, **person):
    roster = Roster((Line("Ann", FULL_TIME.name, shifts),))
    rules = Rules(shift_types=(kind,), **(rules or {}))
    return broken_rules(Plan(CALLS, rules, (Person("Ann", **person),), roster))


def faults(*shifts, **settings):
    return [(broken.day, broken.rule) for broken in check(*shifts, **settings)]


def test_a_sound_roster_breaks_nothing():
    assert broken_rules(staffed_office()) == ()
    assert broken_rules(replace(staffed_office(), roster=None)) == ()


def test_exactly_the_minimum_rest_is_enough():
    assert faults(shift(MON, 14), shift(TUE, 9)) == []
    [broken] = check(shift(MON, 14.5), shift(TUE, 9))
    assert broken.reason == (
        "Tuesday's shift starts 10 h 30 min after Monday's ends; the minimum rest is 11 h."
    )


def test_rest_is_checked_from_sunday_round_to_monday():
    assert faults(shift(MON, 9), shift(SUN, 22)) == [(MON, Rule.REST)]


def test_overlapping_shifts_are_flagged_even_with_no_minimum_rest():
    [broken] = check(shift(MON, 22), shift(TUE, 5), rules={"min_rest_hours": 0})
    assert "before Monday's has ended" in broken.reason


def test_rest_is_owed_after_last_weeks_final_shift():
    assert faults(shift(MON, 16), last_shift_end=6 * 60) == [(MON, Rule.REST)]
    assert faults(shift(MON, 17), last_shift_end=6 * 60) == []
    assert faults(shift(MON, 8), last_shift_end=-120) == [(MON, Rule.REST)]


def test_days_in_a_row_run_over_the_weekend():
    shifts = [shift(day, 9) for day in (FRI, SAT, SUN, MON, TUE)]
    [broken] = check(*shifts, rules={"max_days_in_row": 4})
    assert (broken.day, broken.reason) == (
        TUE,
        "Friday to Tuesday is 5 days in a row; the most is 4.",
    )


def test_a_week_with_no_day_off_needs_a_limit_of_seven():
    shifts = [shift(day, 9, 4) for day in range(7)]
    assert faults(*shifts) == [(SUN, Rule.DAYS_IN_ROW)]
    assert faults(*shifts, rules={"max_days_in_row": 7}) == []


def test_weekly_hours_leave_out_unpaid_breaks_and_follow_the_person():
    shifts = [shift(day, 9, 8.5, Break("Lunch", 240, 30, paid=False)) for day in range(5)]
    assert faults(*shifts, rules={"max_weekly_hours": 40}) == []
    assert faults(*shifts, max_weekly_hours=39) == [(None, Rule.WEEKLY_HOURS)]
    assert faults(*shifts, rules={"max_weekly_hours": 20}, max_weekly_hours=40) == []


@pytest.mark.parametrize(("start", "expected"), [(16, []), (16.25, [(SUN, Rule.LEAVE)])])
def test_a_night_shift_may_not_touch_the_next_days_leave(start, expected):
    assert faults(shift(SUN, start), leave=frozenset({MON})) == expected


def test_a_shift_must_lie_wholly_within_availability_and_opening_hours():
    mornings = WeeklyHours((Span(360, 840),) * 6 + (None,))
    [late, sunday] = check(shift(MON, 7), shift(TUE, 6), shift(SUN, 6), availability=mornings)
    assert "(07:00-15:00) is outside their availability (06:00-14:00)" in late.reason
    assert sunday.reason == "Not available on Sunday."
    assert faults(shift(FRI, 10), shift(SAT, 9), rules={"opening_hours": OFFICE_HOURS}) == [
        (SAT, Rule.OPENING_HOURS)
    ]


def test_a_break_moved_out_of_its_window_is_flagged():
    broken, missing = check(shift(MON, 9, 8.5, Break("Lunch", 120, 30)), kind=FULL_TIME)
    assert missing.reason == "Monday's shift is still due Break of 15 min."
    assert broken.reason == "Lunch on Monday should start from 12:30 to 14:00."


def test_an_open_line_keeps_the_plans_rules():
    roster = Roster((Line("Open 1", "5x8", (shift(MON, 16), shift(TUE, 6))),))
    assert [broken.rule for broken in broken_rules(Plan(CALLS, roster=roster))] == [Rule.REST]


@given(
    st.dictionaries(st.integers(0, 6), st.tuples(st.integers(0, 23), st.integers(1, 16))),
    st.integers(1, 30),
    st.integers(1, 6),
    st.frozensets(st.integers(0, 6), max_size=2),
)
def test_the_verdicts_agree_with_walking_the_week_hour_by_hour(week, rest, in_a_row, leave):
    hours = {
        day: {(24 * day + start + n) % 168 for n in range(length)}
        for day, (start, length) in week.items()
    }
    resting = {
        day: {(24 * day + start + n) % 168 for n in range(length + rest)}
        for day, (start, length) in week.items()
    }
    expected = {
        Rule.REST: any(
            resting[one] & hours[other] for one in week for other in week if one != other
        ),
        Rule.DAYS_IN_ROW: any(
            all((first + n) % 7 in week for n in range(in_a_row + 1)) for first in range(7)
        ),
        Rule.LEAVE: any(hour // 24 in leave for day in week for hour in hours[day]),
        Rule.WEEKLY_HOURS: sum(map(len, hours.values())) > 48,
    }
    shifts = [shift(day, *times) for day, times in week.items()]
    rules = {"min_rest_hours": rest, "max_days_in_row": in_a_row}
    found = {rule for _, rule in faults(*shifts, rules=rules, leave=leave)}
    assert found == {rule for rule, broken in expected.items() if broken}
