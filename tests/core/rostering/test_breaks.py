from dataclasses import replace

import numpy as np

from core.analysis.scoring import score_plan
from core.model.plan import Plan
from core.model.roster import Line, Roster, Shift
from core.model.rules import Rules
from core.model.shift_types import BreakRule, ShiftType
from core.rostering.breaks import BreakPlacer, breaks_for, place_breaks
from tests.plans import FULL_TIME, OFFICE_HOURS, forecast, staffed_office


def monday(people, rule, calls):
    kind = ShiftType("Day", 1, 480, breaks=(rule,))
    plan = Plan(calls, Rules(opening_hours=OFFICE_HOURS, shift_types=(kind,)))
    lines = [Line(f"Sample {n}", "Day", (Shift(0, 540, 480),)) for n in range(people)]
    return [540 + line.shifts[0].pauses[0].offset for line in place_breaks(plan, lines)]


def test_a_break_goes_to_the_lull_in_its_window():
    calls = list(forecast(30).calls)
    calls[26] = 1  # Monday 13:00
    lull = replace(forecast(), calls=tuple(calls))
    assert monday(6, BreakRule("Lunch", 30, 180, 300), lull).count(13 * 60) >= 3


def test_two_people_alone_never_rest_together_even_within_one_interval():
    assert sorted(monday(2, BreakRule("Tea", 15, 120, 135), forecast(60))) == [660, 675]


def test_placed_breaks_give_better_service_than_a_plain_stagger():
    staggered = staffed_office(12)
    bare = [
        replace(line, shifts=tuple(replace(shift, breaks=()) for shift in line.shifts))
        for line in staggered.roster.lines
    ]
    placed = replace(staggered, roster=Roster(tuple(place_breaks(staggered, bare))))
    assert np.sum(placed.roster.on_duty(placed.grid)) == np.sum(
        staggered.roster.on_duty(placed.grid)
    )
    assert score_plan(placed).mean_tsf > score_plan(staggered).mean_tsf


def test_a_shorter_shift_keeps_only_the_breaks_that_fit():
    rules = Rules(shift_types=(FULL_TIME,))
    names = {
        hours: [b.name for b in breaks_for(rules, "Full time", 60 * hours)] for hours in (1, 4, 6)
    }
    assert names == {1: [], 4: ["Break"], 6: ["Break", "Lunch"]}


def test_a_hand_made_shift_gets_its_breaks_within_their_windows():
    plan = staffed_office()
    tea, lunch = BreakPlacer(plan).place(Shift(0, 570, 510), FULL_TIME.breaks).breaks
    assert 90 <= tea.offset <= 150
    assert 210 <= lunch.offset <= 300
    assert not lunch.paid


def test_in_overload_no_half_hour_takes_most_of_the_lunches():
    calls = replace(forecast(), calls=tuple(1260.0 * (c > 0) for c in forecast().calls))
    starts = monday(200, BreakRule("Lunch", 30, 180, 300), calls)  # for 210 people's work
    at_once = [sum(start <= minute < start + 30 for start in starts) for minute in starts]
    assert max(at_once) <= 50  # an even spread over five half hours is 40
