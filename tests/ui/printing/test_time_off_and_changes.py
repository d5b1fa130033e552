import re
from dataclasses import replace

import pytest

from core.model.roster import Shift
from core.model.team import PastWeek
from core.rostering.editing.bookings import set_away
from core.rostering.editing.publishing import publish
from tests.lived_in import lived_in_office, with_shift
from tests.rostered_team import rostered_team
from ui.printing.options import WITHOUT_MONEY, Printout
from ui.printing.slips import day_details
from ui.printing.staff import staff_of

PLAN = lived_in_office()
CHANGED = with_shift(with_shift(publish(PLAN), "Sample 005", 0, (600, 1080)), "Sample 006", 4)


@pytest.mark.parametrize("printout", WITHOUT_MONEY)
def test_no_page_for_staff_says_why_someone_is_away(printed, printout):
    text = " ".join(printed(PLAN, printout))
    assert "Sample 001" in text
    assert not re.search("sick|dentist", text, re.IGNORECASE)


def test_the_wall_has_splits_time_away_meetings_and_head_counts(printed):
    (page,) = printed(PLAN, Printout.WALL)
    assert "Sample 001 Team A 08:00–16:30 Away 08:00–16:30 (A)" in page
    assert "(A) Wed: Team meeting 15:00–16:00" in page
    assert "Sample 003 Team A 08:00–12:00 14:00–18:00" in page
    assert "Away 14:00–16:00" in page
    assert "Coaching 15:00–15:30" in page
    assert "At work 8 7 8 8 8" in page
    assert "Sun 8 Mar Hours" not in page  # it is closed


def test_the_daily_sheet_lists_who_is_away_and_counts_the_heads(printed):
    _, tuesday, wednesday, *_ = printed(PLAN, Printout.DAILY)
    assert "7 at work, 0 off, 1 away. Away all day: Sample 001" in tuesday
    counts = re.search(r"On the phones ([\d ]+)", wednesday)[1].split()
    assert counts[:3] == ["2", "4", "6"]  # two arrive each half hour from 08:00
    assert counts[13:17] == ["8", "4", "4", "8"]  # Team A meets from 15:00 to 16:00
    assert wednesday.count("Team meeting 15:00–16:00") == 4


def test_last_sundays_night_shift_is_on_mondays_sheet(printed):
    monday = printed(replace(PLAN, carried_in=(Shift(6, 1320, 480),)), Printout.DAILY)[0]
    assert "From last week Sun 22:00–06:00" in monday


@pytest.mark.parametrize(
    ("plan", "version"), [(CHANGED, "Changed since version 1"), (publish(CHANGED), "Version 2")]
)
def test_only_those_whose_week_changed_get_a_new_slip_which_says_what_it_was(
    printed, plan, version
):
    (page,) = printed(plan, Printout.SLIPS, changed_only=True)
    assert re.findall(r"Sample \d+", page) == ["Sample 005", "Sample 006"]
    assert "Mon 2 Mar 10:00–18:00 Was 08:00–16:30" in page
    assert "Fri 6 Mar Off Was 08:30–17:00" in page
    assert version in page
    assert page.count("Replaces your earlier slip") == 2


def test_the_wall_marks_changes_only_once_there_are_some(printed):
    assert "has changed" in printed(CHANGED, Printout.WALL)[0]
    assert "has changed" not in printed(publish(PLAN), Printout.WALL)[0]


def test_the_fairness_table_counts_past_weeks_and_this_one(printed):
    record = PastWeek(frozenset({5}), lates=2), PastWeek(frozenset({5, 6}), earlies=1)
    plan = replace(PLAN, team=(replace(PLAN.team[0], record=record), *PLAN.team[1:]))
    (page,) = printed(plan, Printout.FAIRNESS)
    assert "the last 3 weeks" in page
    assert "Sample 001 Team A 3 2 2 1 1 2" in page


def test_a_training_day_is_named_for_the_slip_alone_and_no_other_reason_is():
    plan = set_away(rostered_team(2), [("Sample 001", 0)], "Training")
    member = staff_of(set_away(plan, [("Sample 001", 1)], "Sick"))[0]
    assert [member.day_text(day).text for day in (0, 1)] == ["Away", "Away"]
    assert [day_details(member, day) for day in (0, 1)] == ["Training", ""]
