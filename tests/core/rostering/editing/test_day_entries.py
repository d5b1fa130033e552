from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.model.errors import InputError
from core.model.hours import Span
from core.model.roster import Pause
from core.model.time_off import Absence, Activity
from core.rostering.checks import Rule, broken_rules
from core.rostering.editing import bookings, edits
from core.rostering.editing.day_entries import enter
from core.rostering.editing.day_text import parse_entry
from core.rostering.editing.publishing import publish
from core.rostering.time_off import with_time_off
from tests.plans import MONDAY
from tests.rostered_team import rostered_team

ONE, TWO, THREE, PART_TIMER = (f"Sample 00{n}" for n in range(1, 5))
PLAN = rostered_team(4)


def typed(plan, text, *slots):
    return enter(plan, dict.fromkeys(slots, parse_entry(text)))


def pauses(plan, name, day, kind):
    """Each one's name, and its hours by the clock."""
    shift = plan.roster.line(name).on(day)
    return [
        (b.name, (shift.start + b.offset) / 60, (shift.start + b.offset + b.minutes) / 60)
        for b in shift.pauses
        if b.kind is kind
    ]


def test_a_meeting_typed_for_several_is_one_meeting_that_takes_them_off_the_phones():
    plan = typed(typed(PLAN, "meeting 10-11", (ONE, 1), (TWO, 1)), "Meeting 10-11", (THREE, 1))
    assert [activity.people for activity in plan.activities] == [(ONE, TWO, THREE)]
    lost = PLAN.roster.on_duty(PLAN.grid) - plan.roster.on_duty(plan.grid)
    assert {PLAN.grid.label(at): lost[at] for at in lost.nonzero()[0]} == {
        "Tue 10:00": 3,
        "Tue 10:30": 3,
    }


def test_a_meeting_keeps_its_time_and_its_person_through_a_move_and_a_swap():
    plan = typed(typed(PLAN, "meeting 10-11", (ONE, 1)), "9:00", (ONE, 1))
    assert pauses(plan, ONE, 1, Pause.ACTIVITY) == [("Meeting", 10, 11)]
    plan = edits.swap_shifts(plan, [((ONE, 1), (TWO, 1))])
    assert pauses(plan, ONE, 1, Pause.ACTIVITY) == [("Meeting", 10, 11)]
    assert pauses(plan, TWO, 1, Pause.ACTIVITY) == []


def test_a_meeting_that_was_placed_in_a_window_does_not_move_with_the_shift():
    coaching = Activity("Coaching", 30, frozenset({1}), Span(600, 900), (ONE,))
    plan = with_time_off(replace(PLAN, activities=(coaching,)))
    placed = pauses(plan, ONE, 1, Pause.ACTIVITY)
    assert len(placed) == 1
    assert pauses(typed(plan, "8:30", (ONE, 1)), ONE, 1, Pause.ACTIVITY) == placed


def test_the_roster_says_away_and_only_the_person_says_why():
    plan = typed(PLAN, "dentist 11-13", (ONE, 2))
    assert pauses(plan, ONE, 2, Pause.ABSENCE) == [("Away", 11, 13)]
    assert [absence.kind for absence in plan.person(ONE).absences] == ["Dentist"]
    assert len(pauses(plan, ONE, 2, Pause.BREAK)) == 1  # lunch was at 11, and made way
    assert broken_rules(plan) == ()


def test_two_to_four_is_the_night_for_someone_on_nights():
    plan = typed(typed(PLAN, "22-06", (ONE, 1)), "training 2-4", (ONE, 1))
    assert (plan.activities[0].days, plan.activities[0].window) == ({2}, Span(120, 240))
    assert pauses(plan, ONE, 1, Pause.ACTIVITY) == [("Training", 26, 28)]
    assert typed(plan, "no training", (ONE, 1)).activities == ()


def test_a_sick_day_counts_as_the_shift_lost_so_the_contract_holds():
    uneven = typed(typed(PLAN, "8-17:30", (ONE, 0)), "8-15:30", (ONE, 1))
    assert broken_rules(uneven) == ()
    sick = typed(uneven, "sick", (ONE, 0), (ONE, 5))
    assert sick.roster.line(ONE).contract_minutes == 31 * 60
    assert broken_rules(sick) == ()


def test_leave_counts_for_its_share_on_a_draft_and_for_the_shift_once_published():
    uneven = typed(typed(PLAN, "8-17:30", (ONE, 0)), "8-15:30", (ONE, 1))
    assert typed(uneven, "leave", (ONE, 0)).owed(ONE).minutes.high == 32 * 60
    assert typed(publish(uneven), "leave", (ONE, 0)).owed(ONE).minutes.high == 31 * 60


def test_another_reason_for_the_same_day_replaces_the_first_and_counts_the_same():
    plan = typed(typed(PLAN, "sick", (PART_TIMER, 0)), "unpaid leave", (PART_TIMER, 0))
    (absence,) = plan.person(PART_TIMER).absences
    assert (absence.kind, absence.counts_minutes) == ("Unpaid leave", 240)


def test_breaks_follow_the_new_length_and_each_part_of_a_split_shift():
    def breaks(text):
        return [name for name, *_ in pauses(typed(PLAN, text, (ONE, 0)), ONE, 0, Pause.BREAK)]

    assert [breaks(text) for text in ("8-12", "8-18", "8-12, 14-18")] == [[], ["Lunch", "Rest"], []]
    split = typed(typed(PLAN, "8-12, 14-17", (ONE, 0)), "9", (ONE, 0)).roster.line(ONE).on(0)
    assert (split.parts, split.paid_minutes) == ((Span(540, 780), Span(900, 1080)), 420)


def test_hours_under_contract_are_a_broken_rule():
    assert [fault.rule for fault in broken_rules(typed(PLAN, "8-16", (ONE, 0)))] == [
        Rule.CONTRACT_HOURS
    ]


def test_the_last_person_out_of_a_meeting_ends_it_and_does_not_invite_everyone():
    plan = typed(PLAN, "meeting 15-16", (ONE, 1), (TWO, 1))
    assert typed(plan, "no meeting", (ONE, 1)).activities[0].people == (TWO,)
    assert typed(plan, "no meeting", (ONE, 1), (TWO, 1), (THREE, 1)) == PLAN
    with pytest.raises(InputError, match='Sample 003 has no "meeting" on Tuesday'):
        typed(plan, "no meeting", (THREE, 1))


def test_one_person_can_be_let_off_their_teams_meeting():
    huddle = Activity("Huddle", 30, frozenset({0}), Span(900, 930), teams=("Team A",))
    plan = typed(with_time_off(replace(PLAN, activities=(huddle,))), "no huddle", (ONE, 0))
    assert [bool(pauses(plan, name, 0, Pause.ACTIVITY)) for name in (ONE, TWO, THREE)] == [0, 0, 1]


def test_one_day_comes_out_of_a_run_of_dates_and_the_rest_stay():
    fortnight = Absence(first=MONDAY + timedelta(1), last=MONDAY + timedelta(11))
    plan = typed(bookings.add_absence(PLAN, ONE, fortnight), "no leave", (ONE, 3))
    assert plan.days_away(ONE) == {1, 2, 4, 5, 6}
    assert max(absence.last for absence in plan.person(ONE).absences) == fortnight.last


def test_an_open_line_cannot_have_a_dentist():
    with pytest.raises(InputError, match="Open 1 is not in the team"):
        typed(edits.add_open_line(PLAN), "dentist 11-13", ("Open 1", 0))


HOURS = ["9-17", "8-12, 15-18", "22-06", "23:30", "off", "sick", "leave", "training all day"]
WORDS = [*HOURS, "meeting 10-11", "dentist 10:30-13", "dentist 1-3", "no meeting", "no dentist"]


@settings(max_examples=25)
@given(st.lists(st.tuples(st.sampled_from(WORDS), st.sampled_from([0, 1, 6])), max_size=8))
def test_whatever_is_typed_leaves_time_off_laid_in_and_other_people_alone(entries):
    plan = PLAN
    for text, day in entries:
        with suppress(InputError):
            plan = typed(plan, text, (ONE, day))
    assert (plan.roster.lines[1:], plan.team[1:]) == (PLAN.roster.lines[1:], PLAN.team[1:])
    assert with_time_off(plan) == plan
    assert "Dentist" not in repr(plan.roster)
